"""TOML as people type and paste it, read in bounded time."""

import re
import tomllib
from typing import Any

from core.base.running.errors import InputError

MAX_DEPTH = 8  # of nested tables and lists; no tool needs more than four
MAX_MARKS = 60_000  # commas, points, brackets and equals signs; the longest tables of all tools together have 15 000

# Every alternative consumes what it starts on, closed or not, so no text is scanned twice.
_TOKEN = re.compile(
    r"""(?P<quoted_twice>(?<=[=\s])""[^"\n]*+""(?=[ \t]*+(?:[,}#\n]|\Z)))"""
    r'''|"""(?:\\.|[^"\\]|"(?!""))*+(?:"{3,5})?'''
    r"""|'''(?:[^']|'(?!''))*+(?:'{3,5})?"""
    r"""|(?P<string>"(?:\\.|[^"\\\n])*+"?)|'[^'\n]*+'?|\#[^\n]*+|(?P<space>[\u00a0\u202f])""",
    re.DOTALL,
)
_FILE_KEY = re.compile(r"file[\"']?\s*=\s*$", re.IGNORECASE)
_DRIVE = re.compile(r"[A-Za-z]:\\")
_MEANT_ESCAPE = re.compile(r"""\\(?:[\\"]|u[0-9A-Fa-f]{4}|U000[0-9A-Fa-f]{5})""")


def mended(text: str) -> str:
    """The text as strict TOML: without pasted no-break spaces, and with the backslashes of Windows paths doubled."""

    def mend(token: re.Match[str]) -> str:
        if token["space"]:
            return " "
        if not (token["quoted_twice"] or (token["string"] and "\\" in token[0] and token[0].endswith('"'))):
            return token[0]
        inside = token[0].strip('"') if token["quoted_twice"] else token[0][1:-1]
        is_path = _DRIVE.match(inside) or _FILE_KEY.search(text[max(token.start() - 40, 0) : token.start()])
        if not (is_path and inside):
            return token[0]
        return '"' + (inside.replace("\\", "\\\\") if "\\" in _MEANT_ESCAPE.sub("", inside) else inside) + '"'

    return _TOKEN.sub(mend, text)


def tables_of(text: str) -> dict[str, Any]:
    """The data, with keys in lower case. Raises `InputError`."""
    bare = _TOKEN.sub("s", text)
    if sum(map(bare.count, ",.=[{")) > MAX_MARKS:
        raise InputError("", f"this is not a design file: it has more than {MAX_MARKS} keys and values")
    if any(piece.count(".") > MAX_DEPTH for piece in re.split(r"[=,\n\[\]{}]+", bare)):
        raise InputError("", f"this is not a design file: a key is nested more than {MAX_DEPTH} deep")
    try:
        tables: dict[str, Any] = _lowered(tomllib.loads(text), "", 0)
    except tomllib.TOMLDecodeError as error:
        raise InputError("", _syntax_message(text, str(error))) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("", "this is not a design file: a value is too long or too deeply nested") from None
    return tables


def _lowered(value: Any, path: str, depth: int) -> Any:
    if depth > MAX_DEPTH:
        raise InputError(path.rstrip("."), f"is nested more than {MAX_DEPTH} deep")
    if isinstance(value, list):
        return [_lowered(member, f"{path}{index}.", depth + 1) for index, member in enumerate(value)]
    if not isinstance(value, dict):
        return value
    table: dict[str, Any] = {}
    for spelling, member in value.items():
        key = spelling.strip().lower()
        member = _lowered(member, f"{path}{key}.", depth + 1)
        if key in table:
            # [Hob] followed by [[hob.gears]] is one table.
            if not (isinstance(member, dict) and isinstance(table[key], dict)):
                raise InputError(path + key, "is given twice, in different letter case")
            if twice := sorted(member.keys() & table[key].keys()):
                raise InputError(f"{path}{key}.{twice[0]}", "is given twice, in different letter case")
            member = table[key] | member
        table[key] = member
    return table


def _syntax_message(text: str, complaint: str) -> str:
    """Quote the line that is not TOML, with the fix where it is a usual slip."""
    lines = text.split("\n")
    place = re.search(r"\(at line (\d+)", complaint)
    number = int(place[1]) if place else len(text.rstrip().split("\n"))
    line = lines[number - 1].strip()[:120]
    key, _, value = (part.strip() for part in line.partition("#")[0].partition("="))
    if re.fullmatch(r"[+\-−]?\d+,\d+([eE][+-]?\d+)?", value):
        fix = f'a decimal comma needs quotes: write {key} = {value.replace(",", ".")} or {key} = "{value}"'
    elif complaint.startswith(("Invalid value", "Expected newline")) and value and value[0] not in "[{\"'":
        quote = "'" if '"' in value and "'" not in value else '"'
        quoted = value.replace('"', '\\"') if quote == '"' else value
        fix = f"this value needs quotes: write {key} = {quote}{quoted}{quote}"
    elif "\\" in value and complaint.startswith(("Invalid hex", "Unescaped", "Escaped")):
        fix = "text with a backslash goes in single quotes"
    else:
        fix = re.sub(r" \(at .*\)", "", complaint)
    return f"line {number} ({line}): {fix}"

"""Standard output and error: their encoding, and a reader that has left.

Redirected text is UTF-8. The exception is a pipe under a Windows console, whose reader (`more`, PowerShell) takes the
bytes to be in the console's code page. There symbols are spelt in ASCII, which every code page reads alike.
"""

import codecs
import ctypes
import errno
import functools
import io
import json
import os
import re
import stat
import sys
import tomllib
import unicodedata
from pathlib import Path
from typing import TextIO

_SPELLINGS = {
    "°": "deg", "µ": "u", "μ": "u", "λ": "lambda", "Ø": "dia ", "⌀": "dia ", "√": "sqrt", "→": "->",
    "·": "*", "×": "x", "−": "-", "–": "-", "—": "-", "±": "+/-", "≤": "<=", "≥": ">=", "≈": "~",
    "′": "'", "″": '"', "’": "'", "“": '"', "”": '"', "²": "^2", "³": "^3", "⁴": "^4", "⁻": "^-",
}  # fmt: skip
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")
_TOML_TEXT = re.compile(  # a comment, or one of the four kinds of string
    "|".join(["#.*", r'"""(?:\\[\s\S]|[^\\])*?"{3,5}', r"'''[\s\S]*?'{3,5}", r'"(?:\\.|[^"\\])*"', "'[^']*'"])
)
_SPELT = "mechdesk-spelt"


def prepare_streams() -> None:
    """Choose the encodings. No character can stop the output."""
    for stream in (sys.stdout, sys.stderr):
        if not isinstance(stream, io.TextIOWrapper):
            continue
        if code_page := _reader_code_page(stream):
            codecs.register_error(_SPELT, functools.partial(_spelt, code_page))
            stream.reconfigure(encoding="ascii", errors=_SPELT)
        else:
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")


def write(stream: TextIO | None, text: str) -> None:
    """Write at once. If the reader has seen enough, as `head` does, the rest goes nowhere and the work goes on."""
    if stream is None:  # a Windows program without a console
        return
    if os.linesep == "\r\n":  # the stream adds a carriage return to each line, and two would spoil CSV and TOML
        text = text.replace("\r\n", "\n")
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows calls a closed pipe an invalid argument
            raise
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())


def write_design(text: str) -> None:
    """Print a design file. Where a code page would garble it, its strings are escaped, so that it means the same."""
    if sys.stdout is not None and sys.stdout.errors == _SPELT:
        text = _TOML_TEXT.sub(_escaped, text)
    write(sys.stdout, text)


def console_code_page() -> int:
    """The code page in which a Windows console shows bytes; 0 where there is none."""
    if sys.platform == "win32":
        return int(ctypes.windll.kernel32.GetConsoleOutputCP())
    return 0


def _reader_code_page(stream: TextIO) -> str | None:
    if not (number := console_code_page()):
        return None
    try:
        name, mode = codecs.lookup(f"cp{number}").name, os.fstat(stream.fileno()).st_mode
    except (LookupError, OSError):
        return None
    return name if name != "utf-8" and stat.S_ISFIFO(mode) else None


def _spelt(code_page: str, error: UnicodeError) -> tuple[bytes, int]:
    """Symbols in ASCII; letters, as of a file's name, in the code page; and what that lacks as an escape."""
    assert isinstance(error, UnicodeEncodeError)
    text = "".join(map(_spelling, error.object[error.start : error.end]))
    return text.encode(code_page, "backslashreplace"), error.end


def _spelling(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if greek := _GREEK.fullmatch(unicodedata.name(character, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    plain = unicodedata.normalize("NFKC", character)
    return plain if plain.isascii() else character


def _escaped(match: re.Match[str]) -> str:
    """A comment or a string of TOML, in ASCII."""
    text = match[0]
    if text.isascii():
        return text
    if text.startswith("#"):
        return "".join(map(_spelling, text)).encode("ascii", "backslashreplace").decode()
    quoted = json.dumps(tomllib.loads(f"text = {text}")["text"], ensure_ascii=False)
    return "".join(character if character < "\x7f" else _escape(ord(character)) for character in quoted)


def _escape(code: int) -> str:
    return f"\\u{code:04X}" if code <= 0xFFFF else f"\\U{code:08X}"

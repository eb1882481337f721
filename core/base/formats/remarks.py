"""What a title, a remark or a name says of a table's fields: "module 2.5", "PA 14.5°", "L.H.", "internal"."""

import contextlib
import functools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from core.base.inputs.fields import Field, fields_of
from core.base.inputs.quantities import parse_quantity
from core.base.inputs.validation import Inputs
from core.base.inputs.words import squeezed, word_meaning

_LONGEST = 300  # characters of one text that are looked at
_QUOTED = 60  # and that are shown
_ENDING = re.compile(
    r"(?<=[а-я]{3})(?:[иы]ми|[ое]го|[аяуюоеиы][яюеймх]|[аыи])$|(?<=verzahnt|steigend)e[mnrs]?$|(?<=ung)en$"
)
_WORD = re.compile(r"\b[LR][./ ]?H\b|[^\W\d_]{4,}", re.IGNORECASE)  # shorter ones count only as a whole cell
_OF_THE_TOOL = re.compile(r"(?:basic|reference|standard) rack", re.IGNORECASE)
_YES = ("yes", "y", "x", "true", "1", "+", "✓", "ja", "j", "wahr", "да", "х", "истина")
_NO = ("no", "n", "false", "0", "-", "–", "nein", "falsch", "нет", "ложь")

_NUMBER = r"\d+(?:[.,]\d+)?(?:(?: \d)?/\d+)?(?:°\s*\d+['′])?"
_DEGREES = r"\s*(?:°|deg\w*|grad\b|град\w*)"
_AFTER = re.compile(rf"\.?\s*(?P<sign>[=:]|of\b|is\b)?\s*(?P<number>[+-]?{_NUMBER})(?P<rest>.*)", re.IGNORECASE)
_BEFORE = re.compile(rf"(?<![\w.,/])(?P<number>{_NUMBER})(?P<degrees>{_DEGREES})?[ -]?$", re.IGNORECASE)
_COUNTED = re.compile(r"\s*(?:t|teeth|zähne|зуб\w*|d\.?p)\b", re.IGNORECASE)  # the number before it is another's
_PITCH_NAMES = (r"n?d\.?p", "diametral pitch", "питч")
_THREAD_OR_FIT = re.compile(
    r"thread|\btap|screw|bolt|\bnut|hole|bore|\bfit|gewinde|schraub|bohrung|резьб|винт|болт|отв|[ø⌀]|\d ?m[5-7]\b"
    r"|[mм]\d+ ?[x×х] ?\d",
    re.IGNORECASE,
)
_POLYAMIDE = re.compile(r"\bPA[ -]?(?:6|11|12|46|66)(?![\d°])")


@dataclass(frozen=True)
class Remark:
    """Text that is not read as data. One in a left-out `column` speaks of its own line, and any other of all."""

    line: int  # 0 for a sheet's name
    text: str
    column: str = ""

    def __str__(self) -> str:
        place = f"line {self.line}" if self.line else "the sheet's name"
        text = self.text if len(self.text) <= _QUOTED else self.text[:_QUOTED] + "…"
        return place + (f", column '{self.column}'," if self.column else "") + f" says '{text}'"


def words_in(text: str, words: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """The keys of the listed words that a text has, in any grammatical form, each with the word as it stands."""
    stems = {_stem(word): key for key, listed in words.items() for word in (key, *listed)}
    found = [text, *_WORD.findall(_OF_THE_TOOL.sub("", text[:_LONGEST]))]
    return {stems[_stem(word)]: word for word in found if _stem(word) in stems}


def is_flag(cell: str) -> bool:
    """Whether a cell is a yes, a no or a tick."""
    return cell.casefold() in (*_YES, *_NO)


def choice_under(heading: str, cell: str, field: Field) -> str:
    """A choice from its cell, which may be a yes or a no under "Internal", or an initial under "Int/Ext"."""
    if known := word_meaning(cell, field.words):
        return known
    named = {key: word for word in re.findall(r"[^\W\d_]+", heading) if (key := word_meaning(word, field.words))}
    if len(named) == 1 and cell.casefold() in _YES:
        return next(iter(named))
    if len(named) == 1 and cell.casefold() in _NO and field.default not in named:
        return ""
    begun = [key for key, word in named.items() if cell and word.casefold().startswith(cell.casefold())]
    return begun[0] if len(begun) == 1 else cell


def values_in(model: type[Inputs], text: str) -> Iterator[tuple[Field, float | str]]:
    """The choices, modules, angles and coefficients that a text gives for the fields of a row."""
    plain = _POLYAMIDE.sub("", text[:_LONGEST].replace("_", " ").replace("−", "-"))
    for field in fields_of(model).values():
        if field.words:
            yield from ((field, key) for key in words_in(plain, field.words) if key != field.default)
        elif field.kind == "number" and (field.is_module or field.unit in ("°", "")):
            for name in _names_of(model, field.key).finditer(plain):
                with contextlib.suppress(ValueError):
                    yield field, parse_quantity(_number_at(name, field), field)


@functools.lru_cache(maxsize=4096)
def _stem(word: str) -> str:
    return _ENDING.sub("", squeezed(word))


@functools.cache
def _names_of(model: type[Inputs], key: str) -> re.Pattern[str]:
    field = fields_of(model)[key]
    names = sorted(filter(None, (field.label, field.symbol, *field.names)), key=len, reverse=True)
    forms = [re.sub("ь$", "(?:ь|я|ем)", re.escape(name)) for name in names]
    forms += ["м", f"(?P<pitch>{'|'.join(_PITCH_NAMES)})"] if field.is_module else []
    forms += [r"(?P<hand>[LR]\.?H|helical)"] if field.handed else []
    return re.compile(rf"(?<![^\W\d])(?:{'|'.join(forms)})(?![^\W\d])", re.IGNORECASE)


def _number_at(name: re.Match[str], field: Field) -> str:
    """The number that belongs to a name, which may stand on either side of it; empty if there is none."""
    text = name.string
    before, after = _BEFORE.search(text[: name.start()]), _AFTER.match(text, name.end())
    if name.lastgroup == "pitch":
        side = after if after and (after["sign"] or not before) else before
        return f"{side['number']} DP" if side else ""
    if name.lastgroup == "hand":
        return before["number"] if before and before["degrees"] else ""
    if after and after["sign"]:
        return after["number"]
    if len(name[0]) == 1 or name[0].casefold() in ("mn", "xn"):  # "m3", but not "3 m", "M8 thread" or "2 x 45°"
        is_code = re.search(r"\w-?$", text[: name.start()]) or (after and after["number"][0] in "+-")
        is_sure = after and field.unit and not is_code and not _THREAD_OR_FIT.search(text)
        return after["number"] if after and is_sure else ""
    taken = after and (_COUNTED.match(after["rest"]) or (field.is_module and re.match(_DEGREES, after["rest"])))
    side = before if before and field.unit and (taken or not after) else after
    return side["number"] if side else ""

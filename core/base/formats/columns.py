"""The columns of a table of inputs, and the headings that people give them."""

import functools
import re
from dataclasses import dataclass
from typing import Any

from core.base.inputs.fields import Field, fields_of
from core.base.inputs.units import is_unit
from core.base.inputs.validation import Inputs
from core.base.inputs.words import BOOKKEEPING, NUMBERING, QUANTITY, squeezed

_MEMBERS = {"min": ("min", "minimum", "from", "мин", "от", "von"), "max": ("max", "maximum", "to", "макс", "до", "bis")}
_PASSED_OVER = {"numbering": NUMBERING, "a quantity": QUANTITY, "bookkeeping": BOOKKEEPING}
_DIAMETRAL_PITCH = ("diametralpitch", "diametralpitchdp", "normaldiametralpitch", "ndp", "питч", "диаметральныйпитч")
_BRACKETED = re.compile(r"(.*?)[\s,]*[(\[]\s*(?:in\s+(?=\S)|в\s+)?(.*?)\s*[)\]]")
_BEFORE_A_UNIT = re.compile(r",?\s+(?:in|в)\s+|\s*[,/]\s*|[\s_]+|(?=[°\"″%]$)")


@dataclass(frozen=True, eq=False)
class Column:
    """One column of a table of inputs: a field, or one member of a tuple."""

    field: Field
    member: int | None = None

    @property
    def key(self) -> str:
        """The field's key, with the member's name."""
        return self.field.key if self.member is None else f"{self.field.key}.{self.field.parts[self.member]}"

    @property
    def label(self) -> str:
        """The field's label, with the member's name."""
        return self.field.label if self.member is None else f"{self.field.label} {self.field.parts[self.member]}"

    @property
    def title(self) -> str:
        """The label, with the member's name and the unit."""
        return self.label + (f", {self.field.unit}" if self.field.unit else "")

    def get(self, row: dict[str, Any]) -> Any:
        """This column's cell in a row, or None."""
        value = row.get(self.field.key)
        if self.member is None:
            return value
        return value[self.member] if isinstance(value, list) and self.member < len(value) else None

    def put(self, row: dict[str, Any], cell: Any) -> None:
        """Set this column's cell in a row; an empty cell leaves the key out."""
        if self.member is not None:
            members = [Column(self.field, n).get(row) for n in range(self.field.size)]
            members[self.member] = cell
            cell = ["" if m is None else m for m in members] if any(m not in (None, "") for m in members) else ""
        if cell == "":
            row.pop(self.field.key, None)
        else:
            row[self.field.key] = cell

    @functools.cached_property
    def _names(self) -> set[str]:
        field = self.field
        stem = field.key.removesuffix("_" + squeezed(field.unit))
        return {squeezed(name) for name in (field.key, stem, field.label, field.symbol, *field.names)} - {""}

    def is_called(self, name: str) -> bool:
        """Whether a heading without its unit names this column, once or twice, as "Teeth z" does."""
        text = squeezed(name)
        if self.member is not None:
            part = self.field.parts[self.member]
            words = [squeezed(word) for word in _MEMBERS.get(part, (part,))]
            texts = {rest for word in words for rest in (text.removesuffix(word), text.removeprefix(word))} - {text}
            return bool(texts & self._names)
        if self.field.pattern and re.fullmatch(self.field.pattern, name.replace("_", " "), re.IGNORECASE):
            return True
        twice = (text.startswith(first) and text[len(first) :] in self._names for first in self._names)
        return text in self._names or (len(re.findall(r"[^\W_]+", name)) > 1 and any(twice))


@dataclass(frozen=True)
class Heading:
    """What a heading says. Several `columns` mean that it is ambiguous, and none that it is unknown or passed over."""

    columns: tuple[Column, ...] = ()
    unit: str = ""
    passed_over: str = ""  # why


@functools.cache
def _columns(model: type[Inputs]) -> tuple[Column, ...]:
    return tuple(Column(field, n) for field in fields_of(model).values() for n in range(field.size) or [None])


def columns_of(model: type[Inputs]) -> list[Column]:
    """The columns of a table whose rows are `model`."""
    return list(_columns(model))


@functools.lru_cache(maxsize=1024)
def read_heading(model: type[Inputs], text: str) -> Heading:
    """Match a heading, with or without a unit, against the keys, labels, symbols and usual names of the fields."""
    text = " ".join(text.split())[:200]
    if squeezed(text) in _DIAMETRAL_PITCH:
        return Heading(tuple(column for column in _columns(model) if column.field.is_module), "DP")
    for name, unit in _splits(text):
        named = [column for column in _columns(model) if column.is_called(name)]
        doubted = [column for column in _columns(model) if squeezed(name) in map(squeezed, column.field.doubtful)]
        exact = [column for column in named if name in (column.field.symbol, column.field.key)]
        if any(column.is_called(unit) for column in named if unit):  # the m of "Module m" is no metre
            return Heading(tuple(named))
        if found := exact or list(dict.fromkeys(named + doubted)):
            alone_in_doubt = len(found) == 1 and doubted and not exact
            return Heading(tuple(found) * 2 if alone_in_doubt else tuple(found), unit)
    for name, _ in _splits(text):
        for reason, words in _PASSED_OVER.items():
            if squeezed(name) and squeezed(name) in map(squeezed, words):
                return Heading(passed_over=reason)
    return Heading()


def _splits(text: str) -> list[tuple[str, str]]:
    """The ways to read a heading as a name and a unit. What stands in brackets is taken for a unit last of all."""
    bracketed = _BRACKETED.fullmatch(text)
    if bracketed and bracketed[2] in ("", "-", "–", "1"):
        return [(bracketed[1], "")]
    cuts = [(text[: cut.start()], text[cut.end() :]) for cut in _BEFORE_A_UNIT.finditer(text)]
    last = [(bracketed[1], bracketed[2])] if bracketed else []
    known = [(name, unit) for name, unit in (*last, *cuts) if name and unit and is_unit(unit)]
    return [*known, (text, ""), *last]

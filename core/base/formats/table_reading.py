"""A table whose columns have been given their meanings: its rows, and the account of how it was read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from core.base.formats.columns import Column, columns_of
from core.base.formats.remarks import Remark, choice_under
from core.base.formats.table_layout import TextTable
from core.base.inputs.fields import Field
from core.base.inputs.quantities import names_a_hand, unit_of
from core.base.inputs.units import same_unit
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError

SKIP = "skip"
NO_UNIT = "has no unit"


@dataclass(frozen=True)
class Meaning:
    """How one column is read. Without a `column` it is left out, for the `reason`; a `doubt` forbids reading at all."""

    name: str
    column: Column | None = None
    unit: str = ""
    reason: str = ""
    doubt: str = ""
    stated: str = ""  # the unit, if it is this column's own and not that of the whole file


@dataclass(frozen=True)
class Reading:
    """A table, and the meaning of each of its columns.

    `remarks` is the text that is not read, unless the user skipped it. A `fault` can be mended only in the file.
    """

    model: type[Inputs]
    table: TextTable
    meanings: Sequence[Meaning]
    remarks: Sequence[Remark] = ()
    fault: str = ""

    @property
    def number_places(self) -> list[int]:
        """The columns that are read as numbers."""
        return [n for n, each in enumerate(self.meanings) if each.column and each.column.field.kind == "number"]

    @property
    def doubts(self) -> list[str]:
        """What must be settled before the rows can be had."""
        alike: dict[str, list[str]] = {}
        for meaning in self.meanings:
            alike.setdefault(meaning.doubt, []).append(f"'{meaning.name}'")
        found = [f"column {', '.join(names)}: {doubt}" for doubt, names in alike.items() if doubt]
        taken = {each.column.field.key for each in self.meanings if each.column}
        missing = [each.label for each in columns_of(self.model) if each.field.required and each.field.key not in taken]
        found = found or [f"no column is known to hold '{label}'" for label in missing]
        return [self.fault] if self.fault else found

    def require_settled(self, key: str = "", unit_key: str = "") -> None:
        """Raise an `InputError` with an empty key if there is a doubt. The keys are where a design settles it."""
        if doubts := self.doubts:
            name = next((each.name for each in self.meanings if each.doubt), self.meanings[0].name)
            known = ", ".join([*(each.key for each in columns_of(self.model)), SKIP])
            how = f'. Settle it with Columns…, or write {key} = "{name} = MEANING [UNIT]" with one of {known}'
            if unit_key and any(each.doubt.startswith(NO_UNIT) for each in self.meanings):
                how += f"; the key {unit_key} gives the unit of the whole file"
            raise InputError("", "; ".join(doubts[:3]) + (how if key and not self.fault else ""))

    def rows(self) -> list[dict[str, Any]]:
        """The rows by field key, as text. A cell without a unit of its own gets its column's."""
        rows: list[dict[str, Any]] = [{} for _ in self.table.rows]
        for row, cells in zip(rows, self.table.rows, strict=True):
            for meaning, cell in zip(self.meanings, cells, strict=True):
                if meaning.column:
                    meaning.column.put(row, _value(cell, meaning.column.field, meaning.unit, meaning.name))
        return rows

    def account(self) -> str:
        """How the table was read, and what was left out."""
        table = self.table
        read = [
            f"'{each.name}' as {each.column.label}"
            + (f" in {worded(unit)}" if (unit := each.unit or each.column.field.unit) else "")
            for each in self.meanings
            if each.column
        ]
        left = [f"'{each.name}' ({each.reason})" for each in self.meanings if not each.column]
        if table.passed_over:
            lines = ", ".join(map(str, table.passed_over[:5])) + ("…" if table.passed_over[5:] else "")
            left.append(f"the comments or totals on lines {lines}")
        how = f"{table.source}, from line {table.lines[0]}" + ("" if table.heading else ", with no heading")
        return f"{how}: {'; '.join(read)}." + (f" Left out: {', '.join(left)}." if left else "")


def worded(unit: str) -> str:
    """A unit as it reads after "in"."""
    return {"in": "inches", '"': "inches", "°": "degrees"}.get(unit, unit)


def _value(cell: str, field: Field, unit: str, heading: str) -> str:
    if cell in ("-", "–", "—") and not field.required:
        return ""
    if field.kind == "choice":
        return choice_under(heading, cell, field)
    if field.kind not in ("number", "whole") or not unit or same_unit(unit, field.unit):
        return cell
    if field.handed and names_a_hand(cell) and "°" not in cell:
        return re.sub(r"([\d.,]*\d)", rf"\1 {unit} ", cell, count=1)
    return f"{cell} {unit}" if unit_of(cell) == "" else cell

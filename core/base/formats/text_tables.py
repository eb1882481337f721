"""Tables from and to spreadsheets: CSV files and the clipboard."""

import csv
import difflib
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from core.base.formats.files import decode, read_bytes
from core.base.inputs.fields import Field, fields_of
from core.base.inputs.numbers import parse_number
from core.base.inputs.validation import Inputs, unknown_key_message
from core.base.results.result import plain
from core.base.running.errors import InputError

MAX_TABLE_BYTES = 32 * 2**20
_TOTAL = re.compile(r"(total|sum|итого|всего):?", re.IGNORECASE)
_UNIT = re.compile(r"[(\[].*[)\]]|[-–°%]?|mm|deg|мм|град", re.IGNORECASE)
_MISSPELT = 0.75  # a column's name that is this like a known key is an error, not a remark


@dataclass(frozen=True)
class TextTable:
    """The heading (empty if there is none), the rows below it, and the line on which each row stood."""

    heading: list[str]
    rows: list[list[str]]
    lines: list[int]


def read_table(path: Path | str) -> TextTable:
    """Read a CSV file in any common encoding. Raises an `InputError` with an empty key."""
    return parse_table(decode(read_bytes(path, MAX_TABLE_BYTES)))


def parse_table(text: str) -> TextTable:
    """Split text at tabs, semicolons, commas or spaces. Titles, comments, totals and empty rows are left out.

    The data begin at the first row that holds a number and is not a title; the row above it is the heading,
    or else the heading's units.
    """
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE)
    lines = ["" if line.lstrip().startswith("#") or (declared and n == 0) else line for n, line in enumerate(lines)]
    delimiter = declared[1] if declared else _delimiter(lines)
    reader = csv.reader((line.strip(" ") + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    try:
        found = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except (csv.Error, ValueError) as error:
        raise InputError("", f"line {reader.line_num} is not a row of a table: {error}") from None
    found = [(line, row) for line, row in found if any(row) and not _TOTAL.fullmatch(next(filter(None, row)))]
    first = next((n for n, (_, row) in enumerate(found) if any(map(_is_number, row))), None)
    if first is None:
        raise InputError("", "the table has no row with a number in it")
    heading, body = found[first - 1][1] if first else [], found[first:]
    if first > 1 and all(map(_UNIT.fullmatch, heading)):
        names = itertools.zip_longest(found[first - 2][1], heading, fillvalue="")
        heading = [f"{name} {unit.strip('-–')}".strip() for name, unit in names]
    width = max(len(row) for _, row in body)
    if sum(map(bool, heading)) == 1 and sum(map(bool, body[0][1])) > 1:
        heading = []  # a title
    rows = [row + [""] * (max(width, len(heading)) - len(row)) for row in [heading, *(row for _, row in body)]]
    # Only the margins go: without a heading, an empty column in between still says which column is which.
    used = [n for n in range(len(rows[0])) if any(row[n] for row in rows)]
    kept = used if heading else range(used[0], used[-1] + 1)
    rows = [[row[n] for n in kept] for row in rows]
    return TextTable(rows[0] if heading else [], rows[1:], [line for line, _ in body])


def rows_for(model: type[Inputs], table: TextTable) -> list[dict[str, Any]]:
    """A table's rows by field key. Columns are matched by key, label or symbol, or else taken in the declared order."""
    columns = columns_of(model)
    if table.heading:
        table = _without_remarks(table, columns)
        columns = [_column_named(name, columns) for name in table.heading]
        if twice := [column.title for column, count in Counter(columns).items() if count > 1]:
            raise InputError("", f"the column '{twice[0]}' is given twice")
    elif len(table.rows[0]) > len(columns):
        titles = ", ".join(column.title for column in columns)
        raise InputError("", f"the table has {len(table.rows[0])} columns; at most {len(columns)} are known: {titles}")
    rows: list[dict[str, Any]] = [{} for _ in table.rows]
    for row, cells in zip(rows, table.rows, strict=True):
        for column, cell in zip(columns, cells, strict=False):
            column.put(row, cell)
    return rows


@dataclass(frozen=True, eq=False)
class Column:
    """One column of a table of inputs: a field, or one member of a tuple."""

    field: Field
    member: int | None = None

    @property
    def title(self) -> str:
        """The label, with the member's name and the unit."""
        part = "" if self.member is None else f" {self.field.parts[self.member]}"
        return self.field.label + part + (f", {self.field.unit}" if self.field.unit else "")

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


def columns_of(model: type[Inputs]) -> list[Column]:
    """The columns of a table whose rows are `model`."""
    return [Column(field, n) for field in fields_of(model).values() for n in range(field.size) or [None]]


def csv_bytes(heading: Sequence[str], rows: Iterable[Iterable[Any]]) -> bytes:
    """A CSV file that spreadsheets open as UTF-8, in which no text can run as a formula."""
    return table_text([heading, *rows], ",").encode("utf-8-sig")


def table_text(rows: Iterable[Iterable[Any]], delimiter: str = "\t") -> str:
    """Rows as delimited text; with tabs, as the clipboard carries a table."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows([_cell(c) for c in row] for row in rows)
    return text.getvalue()


def _cell(value: Any) -> Any:
    value = plain(value)
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")) and not _is_number(value):
        return "'" + value
    return f"{value:.10g}" if isinstance(value, float) else value


def _is_number(text: str) -> bool:
    try:
        parse_number(text, angle=True)
    except ValueError:
        return False
    return True


def _delimiter(lines: Sequence[str]) -> str:
    """The first of tab, semicolon, comma and space that most rows with numbers contain."""
    sample = [re.sub(r'"[^"]*"', "0", line.strip(" ")) for line in lines[:200] if re.search(r"\d", line)]
    for delimiter in "\t;":
        if 2 * sum(delimiter in line for line in sample) >= max(len(sample), 1):
            return delimiter
    spaced = sum(
        len(words := line.split()) > 1 and all(_is_number(w) and w[-1] != "," for w in words) for line in sample
    )
    return " " if 2 * spaced > len(sample) else ","


def _without_remarks(table: TextTable, columns: Sequence[Column]) -> TextTable:
    """Leave out columns of mere text under an unknown name. One with numbers is never dropped unsaid."""
    keys, kept = [column.field.key for column in columns], []
    for index, name in enumerate(table.heading):
        try:
            _column_named(name, columns)
            kept.append(index)
        except InputError:
            misspelt = difflib.get_close_matches(name.lower(), keys, cutoff=_MISSPELT)
            if misspelt or any(_is_number(row[index]) for row in table.rows):
                raise
    return TextTable([table.heading[n] for n in kept], [[row[n] for n in kept] for row in table.rows], table.lines)


def _column_named(name: str, columns: Sequence[Column]) -> Column:
    def squeezed(text: str) -> str:
        return re.sub(r"[\W_]+", "", text.replace("°", "deg").casefold())

    for column in columns:
        field, part = column.field, "" if column.member is None else column.field.parts[column.member]
        stems = [
            field.label + part,
            field.symbol and field.symbol + part,
            field.key.removesuffix("_" + squeezed(field.unit)) + part,
        ]
        names = [field.key + part, *(stem + unit for stem in stems if stem for unit in ("", field.unit))]
        if squeezed(name) in map(squeezed, names):
            return column
    if not name:
        raise InputError("", "a row has more cells than the heading; with decimal commas, separate cells by semicolons")
    known = unknown_key_message(name.lower(), [column.field.key for column in columns])
    raise InputError("", f"column '{name}': {known}")

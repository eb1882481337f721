"""Tables as text: CSV files and the clipboard."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from core.base.formats.columns import Column, columns_of
from core.base.formats.table_files import MAX_TABLE_BYTES, SplitText, read_text
from core.base.formats.table_import import interpret
from core.base.formats.table_layout import TextTable, table_in
from core.base.inputs.validation import Inputs
from core.base.results.result import plain

__all__ = [
    "MAX_TABLE_BYTES",
    "Column",
    "TextTable",
    "columns_of",
    "csv_bytes",
    "csv_rows",
    "parse_table",
    "read_table",
    "rows_for",
    "table_text",
    "with_semicolons",
]

_PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?(e[+-]?\d+)?")
# A spreadsheet may split at another separator than ours, so a formula can begin after any of them.
_FORMULA = re.compile(
    r"""(^|[;,\t\r\n])(?=[\s"]*(?:[=@]|[+-](?![\d.]+(?:e[+-]?\d+)?(?: to -?[\d.]+)?\s*(?:[;,]|$))))"""
)


def read_table(path: Path | str) -> TextTable:
    """Read a CSV file in any common encoding. Raises an `InputError` with an empty key."""
    return table_in(read_text(path).grid())


def parse_table(text: str) -> TextTable:
    """Split text at tabs, semicolons, commas or spaces. Titles, comments, totals and empty rows are left out."""
    return table_in(SplitText(text).grid())


def rows_for(model: type[Inputs], table: TextTable) -> list[dict[str, Any]]:
    """A table's rows by field key. Raises an `InputError` with an empty key if a column is in doubt."""
    reading = interpret(model, table)
    reading.require_settled()
    return reading.rows()


def csv_bytes(heading: Sequence[str], rows: Iterable[Iterable[Any]]) -> bytes:
    """A CSV file that spreadsheets open as UTF-8, in which no text can run as a formula."""
    return table_text([heading, *rows], ",").encode("utf-8-sig")


def csv_rows(content: bytes) -> list[list[Any]]:
    """The rows of a file that `csv_bytes` wrote, with numbers as numbers."""
    rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    return [[float(cell) if _PLAIN_NUMBER.fullmatch(cell) else cell for cell in row] for row in rows]


def with_semicolons(content: bytes) -> bytes:
    """A file that `csv_bytes` wrote, with semicolons between cells and decimal commas."""
    rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    return table_text(rows, ";", decimal_mark=",").encode("utf-8-sig")


def table_text(rows: Iterable[Iterable[Any]], delimiter: str = "\t", decimal_mark: str = ".") -> str:
    """Rows as delimited text; with tabs, as the clipboard carries a table."""
    text = io.StringIO()
    cells = ([_cell(value, decimal_mark) for value in row] for row in rows)
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(cells)
    return text.getvalue()


def _cell(value: Any, decimal_mark: str) -> Any:
    value = plain(value)
    if isinstance(value, float):
        return f"{value:.10g}".replace(".", decimal_mark)
    if not isinstance(value, str):
        return value
    return value.replace(".", decimal_mark) if _PLAIN_NUMBER.fullmatch(value) else _FORMULA.sub(r"\1'", value)

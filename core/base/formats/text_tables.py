"""Tables as text: CSV files and the clipboard."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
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
    "Formatted",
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


class Formatted(str):
    """A value that is already written out. Unlike other text, it counts as a number if it reads as one."""


class _CsvFile(bytes):
    """CSV cannot tell the name 1.10 from a number, so the row and place of each such text are kept beside it."""

    texts: frozenset[tuple[int, int]] = frozenset()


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
    table = [list(row) for row in (heading, *rows)]
    content = _CsvFile(table_text(table, ",").encode("utf-8-sig"))
    content.texts = frozenset(
        (number, place)
        for number, row in enumerate(table)
        for place, cell in enumerate(row)
        if isinstance(cell, str) and not isinstance(cell, Formatted) and _PLAIN_NUMBER.fullmatch(cell)
    )
    return content


def csv_rows(content: bytes) -> list[list[Any]]:
    """The rows of a file that `csv_bytes` wrote, with numbers as numbers."""
    return _with_numbers_as(float, content)


def with_semicolons(content: bytes) -> bytes:
    """A file that `csv_bytes` wrote, with semicolons between cells and decimal commas."""
    text = io.StringIO()  # `csv_bytes` has guarded the text against every separator already
    rows = _with_numbers_as(lambda cell: cell.replace(".", ","), content)
    csv.writer(text, delimiter=";", lineterminator="\n").writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def _with_numbers_as(convert: Callable[[str], Any], content: bytes) -> list[list[Any]]:
    texts = content.texts if isinstance(content, _CsvFile) else frozenset()
    rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    return [
        [
            convert(cell) if _PLAIN_NUMBER.fullmatch(cell) and (number, place) not in texts else cell
            for place, cell in enumerate(row)
        ]
        for number, row in enumerate(rows)
    ]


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

"""Excel workbooks, in and out."""

import contextlib
import datetime
import functools
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from core.base.formats.files import read_bytes, unpacked_size
from core.base.formats.table_files import MAX_TABLE_BYTES, Grid, is_number
from core.base.inputs.quantities import names_a_hand
from core.base.running.errors import InputError

MAX_UNPACKED_BYTES = 300 * 2**20
_WHOLE_BYTES = 4 * 2**20  # unpacked; a larger workbook is streamed, which does not show its merged cells
_MOST_COLUMNS = 200
_WIDEST_COLUMN = 70  # characters
_NOT_IN_A_TITLE = re.compile(r"[\[\]:*?/\\']")
_FORMAT_PIECE = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(General|E[+-]|.)', re.IGNORECASE)
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def read_sheets(path: Path | str) -> dict[str, Grid]:
    """The visible sheets that are not empty, by name. Raises an `InputError` with an empty key."""
    import openpyxl

    content, name = read_bytes(path, MAX_TABLE_BYTES), Path(path).name
    try:
        if (size := unpacked_size(content)) > MAX_UNPACKED_BYTES:
            raise InputError("", f"{name} unpacks to more than {MAX_UNPACKED_BYTES >> 20} MB; save the sheet as CSV")
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that openpyxl does not know
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=streamed, data_only=only, keep_links=False)
                for streamed, only in ((size > _WHOLE_BYTES, True), (True, False))
            )
            visible = (sheet for sheet in values.worksheets if sheet.sheet_state == "visible")
            grids = {sheet.title: _grid(sheet, formulas[sheet.title]) for sheet in visible}
    except InputError:
        raise
    except Exception as error:  # a damaged file fails in zipfile, in the XML parser or anywhere in openpyxl
        reason = (
            "it is damaged, has a password or is of another format" if isinstance(error, zipfile.BadZipFile) else error
        )
        raise InputError("", f"{name} cannot be read as a workbook: {reason}") from None
    return {title: grid for title, grid in grids.items() if grid.rows}


def workbook_bytes(sheets: Mapping[str, Iterable[Sequence[Any]]]) -> bytes:
    """Sheets whose first row is a heading. Numbers are true numbers, and no text can run as a formula."""
    import openpyxl
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook()
    del book[book.sheetnames[0]]
    for title, rows in sheets.items():
        sheet, widths = book.create_sheet(_NOT_IN_A_TITLE.sub(" ", title)[:29]), dict[int, int]()
        for number, row in enumerate(rows, 1):
            for place, value in enumerate(row, 1):
                if value is None or value == "" or (isinstance(value, float) and not math.isfinite(value)):
                    continue
                cell = sheet.cell(number, place, _NOT_IN_XML.sub("", value) if isinstance(value, str) else value)
                if isinstance(value, str):
                    cell.data_type = "s"
                    widths[place] = max(widths.get(place, 0), min(len(value), _WIDEST_COLUMN))
                if number == 1:
                    cell.font = Font(bold=True)
        for place, width in widths.items():
            sheet.column_dimensions[get_column_letter(place)].width = max(width, 11) + 2
        sheet.freeze_panes = "A2"
        sheet.sheet_properties.pageSetUpPr.fitToPage = True  # printed one page wide
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    book.save(content := io.BytesIO())
    return content.getvalue()


def _grid(sheet: Any, with_formulas: Any) -> Grid:
    with_formulas.reset_dimensions()  # the size that a file states is often wrong, either way
    streamed = hasattr(sheet, "reset_dimensions")
    if streamed:
        sheet.reset_dimensions()
    computed = sheet.iter_rows() if streamed else None
    rows: dict[int, list[str]] = {}
    for line, written in enumerate(with_formulas.iter_rows(values_only=True), 1):
        places = range(min(len(written), _MOST_COLUMNS))
        cells = next(computed) if computed else [sheet.cell(line, place + 1) for place in places]
        if any(texts := [_text(cells[place], written[place]) for place in places]):
            rows[line] = texts
    if not streamed:
        _fill_merged(rows, sheet.merged_cells.ranges)
    hidden = 0 if streamed else sum(sheet.row_dimensions[line].hidden for line in rows)
    source = f"sheet '{sheet.title}'" + (f", with its {hidden} hidden rows" if hidden else "")
    return Grid(list(rows.items()), source, title=sheet.title)


def _text(cell: Any, written: Any) -> str:
    value = cell.value
    if value is None:  # a formula that no spreadsheet has computed yet must not pass for an empty cell
        return f"{written} (not computed)" if written is not None and cell.data_type not in ("s", "str") else ""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return f"the date {value}"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    before, after, is_percentage = _shown_with(cell.number_format, value < 0)
    if is_percentage:
        return f"{100 * value:.15g} %"
    number = f"{value:.15g}" if isinstance(value, float) else str(value)
    return f"{before} {number}{after}".strip()


@functools.lru_cache(maxsize=256)
def _shown_with(number_format: str, negative: bool) -> tuple[str, str, bool]:
    """The unit or hand that a format such as `0"° LH"` puts before and after a number, and whether it is in %."""
    sections = [""]
    for quoted, escaped, code in _FORMAT_PIECE.findall(number_format):
        if code == ";":
            sections.append("")
        else:  # a line feed stands for the number, and a tab for the sign that multiplies it by 100
            is_digit = len(code) > 1 or code in tuple("0#?")
            sections[-1] += "\n" if is_digit else "\t" if code == "%" else quoted + escaped + code
    section = sections[1] if negative and len(sections) > 1 else sections[0]
    before, after = section.partition("\n")[0].strip(" -("), section.rpartition("\n")[2].rstrip(" .,)")
    shown = f"{before} 1{after}".strip()
    if "\n" in section and (names_a_hand(shown) or re.search(r"\bD\.?P\b", shown, re.IGNORECASE)):
        return before, after, False
    return "", after if is_number(f"1{after}") and "\n" in section else "", "\t" in section


def _fill_merged(rows: dict[int, list[str]], merges: Iterable[Any]) -> None:
    """A cell merged down a column holds for every row that it covers."""
    for merge in merges:
        place = merge.min_col - 1
        with contextlib.suppress(LookupError):
            value = rows[merge.min_row][place]
            for cells in _covered(rows, merge):
                cells += [""] * (place + 1 - len(cells))
                cells[place] = value


def _covered(rows: dict[int, list[str]], merge: Any) -> Iterator[list[str]]:
    return (cells for line, cells in rows.items() if merge.min_row < line <= merge.max_row)

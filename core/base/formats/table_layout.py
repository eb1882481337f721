"""Where in a grid of cells the heading and the data lie."""

import contextlib
import itertools
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from core.base.formats.remarks import Remark
from core.base.formats.table_files import Grid, is_number
from core.base.inputs.numbers import parse_number
from core.base.inputs.units import is_unit
from core.base.running.errors import InputError

Row = tuple[int, list[str]]

_TOTAL_WORD = r"(?:(?:sub)?totals?|sum|\w*summe|(?:ins)?gesamt|итог[ои]?|всего)"
_TOTAL = re.compile(rf"{_TOTAL_WORD}\b.*|.*\b{_TOTAL_WORD}\W*", re.IGNORECASE)
_DEEPEST_HEADING = 60  # rows from the top


@dataclass(frozen=True)
class TextTable:
    """The heading (empty if there is none), the rows below it, and the line on which each row stood.

    `remarks` are the titles, comments and totals, `passed_over` the lines of those below the heading, and `places` each
    column's place in the file, from 0.
    """

    heading: list[str]
    rows: list[list[str]]
    lines: list[int]
    remarks: list[Remark] = field(default_factory=list)
    passed_over: list[int] = field(default_factory=list)
    places: list[int] = field(default_factory=list)
    source: str = ""
    heading_line: int = 0


def table_in(
    grid: Grid, knows: Callable[[str], bool] = lambda _: False, needs: Callable[[str], bool] = lambda _: False
) -> TextTable:
    """The table without its titles, comments and totals.

    The heading is the first row in which `knows` recognises the most cells. If it recognises none, the data begin at
    the first row that holds a number, and the row above is the heading. `needs` tells the columns that no row lacks.
    """
    heading, start = _known_heading(grid.rows, knows) or _heading_above_numbers(grid.rows)
    needed = [place for place, name in enumerate(heading) if needs(name)]
    body: list[Row] = []
    passed_over: list[Row] = []
    for line, row in grid.rows[start:]:
        is_comment = _is_comment(row) and not _is_numbered(row, heading)
        if is_comment or row == heading or _is_total(row, needed, body, passed_over[-1][0] if passed_over else 0):
            passed_over.append((line, row))
        else:
            body.append((line, row))
    if not body:
        raise InputError("", "the table has no row with a number in it")
    width = max(len(heading), *(len(row) for _, row in body))
    rows = [row + [""] * (width - len(row)) for row in [heading, *(row for _, row in body)]]
    # Only the margins go: without a heading, an empty column in between still says which column is which.
    used = [place for place in range(width) if any(row[place] for row in rows)]
    places = used if heading else list(range(used[0], used[-1] + 1))
    if len(places) < width:
        rows = [[row[place] for place in places] for row in rows]
    titles = [(line, row) for line, row in grid.rows[:start] if not _is_part_of(row, heading)]
    texts = [(0, [grid.title]), *titles, *passed_over]
    remarks = [Remark(line, " ".join(filter(None, row))) for line, row in texts if any(row) and row != heading]
    lines, others = [line for line, _ in body], [line for line, _ in passed_over]
    heading_line = min({line for line, _ in grid.rows[:start]} - {line for line, _ in titles}, default=lines[0])
    return TextTable(rows[0] if heading else [], rows[1:], lines, remarks, others, places, grid.source, heading_line)


def is_total_label(text: str) -> bool:
    """Whether a text begins or ends with a word for a total."""
    return bool(_TOTAL.fullmatch(text[:100]))


def _is_total(row: list[str], needed: list[int], above: Sequence[Row], last_break: int) -> bool:
    """Whether a row is called a total and is one: where a row needs a number, it has none, or a sum or a count."""
    texts = [cell for cell in row if cell and cell[0] not in "0123456789+-.,"]
    if not texts or not is_total_label(texts[0]):
        return False
    places = [place for place in needed or range(len(row)) if place < len(row) and is_number(row[place])]
    if not places:
        return True
    spans = ([cells for _, cells in above], [cells for line, cells in above if line > last_break])
    return len(texts) == 1 and any(all(_sums_up(row, place, rows) for place in places) for rows in spans)


def _sums_up(row: list[str], place: int, rows: Sequence[list[str]]) -> bool:
    with contextlib.suppress(ValueError):
        values = [parse_number(cells[place]) for cells in rows if place < len(cells) and cells[place]]
        return any(math.isclose(parse_number(row[place]), total) for total in (sum(values), len(rows)))
    return False


def _is_part_of(row: list[str], heading: list[str]) -> bool:
    """Whether a row is the heading, or one of the two that were joined into it."""
    cells = [cell for cell in (row[0].lstrip("# "), *row[1:]) if cell.strip("-–()[]")]
    return all(any(name.startswith(cell) or name.endswith(cell) for name in heading) for cell in cells)


def _is_comment(row: list[str]) -> bool:
    return row[0].startswith("#") and not row[0].startswith(("#N/A", "#REF", "#VALUE", "#DIV", "#NAME", "#NUM"))


def _is_numbered(row: list[str], heading: list[str]) -> bool:
    """Whether a row that begins with `#` is a whole row all the same, as one named "#12" or "#A12" is."""
    is_whole = len(row) == len(heading) or (len(row) < len(heading) and any(map(str.isdigit, row[0])))
    return is_whole and bool(re.match(r"#[^\s#]", row[0])) and any(map(is_number, row[1:]))


def _known_heading(rows: Sequence[Row], knows: Callable[[str], bool]) -> tuple[list[str], int] | None:
    """The heading, and the index of the first row below it."""
    best, most = None, 0
    for index, (_, row) in enumerate(rows[:_DEEPEST_HEADING]):
        cells = list(filter(None, [row[0].lstrip("# ") or row[0], *row[1:]]))
        numbers = sum(map(is_number, cells))
        if best is not None and numbers and most > 1:
            break
        count = 0 if numbers or (_is_comment(row) and len(cells) < 2) else sum(map(knows, cells))
        if count > most:
            best, most = index, count
    if best is None:
        return None
    first, *others = rows[best][1]
    below = rows[best + 1][1] if best + 1 < len(rows) else []
    is_mark = first == "#" and len(others) == len(below)  # of a comment, and not a column of numbering
    heading = others if is_mark else [first.lstrip("# ") or first, *others]
    if below and all(_is_subheading(cell, knows) for cell in below):
        return _joined(heading, below), best + 2
    if most == 1 and sum(map(bool, heading)) == 1 < sum(map(bool, below)):
        return None  # a title
    return heading, best + 1


def _heading_above_numbers(rows: Sequence[Row]) -> tuple[list[str], int]:
    plain = [index for index, (_, row) in enumerate(rows) if not _is_comment(row)]
    first = next((n for n, index in enumerate(plain) if any(map(is_number, rows[index][1]))), None)
    if first is None:
        raise InputError("", "the table has no row with a number in it")
    heading = rows[plain[first - 1]][1] if first else []
    if first > 1 and all(_is_subheading(cell, lambda _: False) for cell in heading):
        heading = _joined(rows[plain[first - 2]][1], heading)
    if sum(map(bool, heading)) == 1 < sum(map(bool, rows[plain[first]][1])):
        heading = []  # a title
    return heading, plain[first]


def _is_subheading(cell: str, knows: Callable[[str], bool]) -> bool:
    """Whether a cell below the heading is a unit or a symbol."""
    return cell in ("", "-", "–") or cell[0] in "([" or (not is_number(cell) and (is_unit(cell) or knows(cell)))


def _joined(names: list[str], units: list[str]) -> list[str]:
    pairs = itertools.zip_longest(names, units, fillvalue="")
    return [name if unit in (name, "-", "–", "[-]", "(-)") else f"{name} {unit}".strip() for name, unit in pairs]

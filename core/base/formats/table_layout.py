"""Where in a grid of cells the heading and the data lie."""

import itertools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from core.base.formats.table_files import Grid, is_number
from core.base.inputs.units import is_unit
from core.base.running.errors import InputError

Row = tuple[int, list[str]]

_TOTAL = re.compile(r"(totals?|sum|summe|gesamt|итого|всего):?", re.IGNORECASE)
_DEEPEST_HEADING = 60  # rows from the top


@dataclass(frozen=True)
class TextTable:
    """The heading (empty if there is none), the rows below it, and the line on which each row stood.

    `titles` is the text above the data, `passed_over` the lines of comments and totals among them, and `places` each
    column's place in the file, from 0.
    """

    heading: list[str]
    rows: list[list[str]]
    lines: list[int]
    titles: list[str] = field(default_factory=list)
    passed_over: list[int] = field(default_factory=list)
    places: list[int] = field(default_factory=list)
    source: str = ""


def table_in(grid: Grid, knows: Callable[[str], bool] = lambda _: False) -> TextTable:
    """The table without its titles, comments and totals.

    The heading is the first row in which `knows` recognises the most cells. If it recognises none, the data begin at
    the first row that holds a number, and the row above is the heading.
    """
    heading, start = _known_heading(grid.rows, knows) or _heading_above_numbers(grid.rows)
    body, passed_over = [], []
    for line, row in grid.rows[start:]:
        first = next(filter(None, row))
        if _TOTAL.fullmatch(first) or row == heading or (_is_comment(row) and not _is_numbered(row, heading)):
            passed_over.append(line)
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
    above = grid.rows[:start]
    titles = [" ".join(filter(None, row)) for _, row in above if not any(cell and cell in heading for cell in row)]
    lines = [line for line, _ in body]
    return TextTable(rows[0] if heading else [], rows[1:], lines, titles, passed_over, places, grid.source)


def _is_comment(row: list[str]) -> bool:
    return row[0].startswith("#") and not row[0].startswith(("#N/A", "#REF", "#VALUE", "#DIV", "#NAME", "#NUM"))


def _is_numbered(row: list[str], heading: list[str]) -> bool:
    """Whether a row that begins with `#` is a whole row all the same, as one named "#12" is."""
    return len(row) == len(heading) > 1 and bool(re.fullmatch(r"#\d\S*", row[0])) and any(map(is_number, row[1:]))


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

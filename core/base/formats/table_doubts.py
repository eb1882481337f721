"""Signs that a table does not mean what its known columns alone say."""

import re
from collections.abc import Sequence

from core.base.formats.remarks import Remark, is_flag, words_in
from core.base.formats.stated_units import units_declared, units_mentioned
from core.base.formats.table_layout import TextTable
from core.base.inputs.fields import Field

_WORDED = re.compile(r"(?![eE][+-]?\d)[^\W\d_]|[\"″]")
_MARKED = re.compile(r"[^\d.,]*\d*([.,])\d")
_THOUSANDS = re.compile(r"[^\d.,]*[1-9]\d{0,2}([.,])\d{3}(?![\d.,eE])")


def column_remarks(table: TextTable, place: int, name: str) -> list[Remark]:
    """The cells of a column that have words in them."""
    cells = ((line, row[place]) for line, row in zip(table.lines, table.rows, strict=True))
    return [Remark(line, cell, name) for line, cell in cells if _WORDED.search(cell)]


def units_listed(cells: Sequence[str]) -> set[str]:
    """The units of length in a column that holds nothing else."""
    units: set[str] = set()
    for cell in cells:
        if len(cell.split()) > 1 or not (found := units_declared(f"unit: {cell}") or units_mentioned(cell)):
            return set()
        units |= found
    return units


def telltale(fields: Sequence[Field], heading: str, cells: Sequence[str]) -> str:
    """Why a column that would be left out may matter: it has several units, or a word of one of the fields."""
    if len(units_listed(cells)) > 1:
        return "holds several units; write each number's own unit in its cell"
    texts = [cell for cell in cells if _WORDED.search(cell)]
    for field in (each for each in fields if each.words):
        for text in [heading, *(part for part in heading.split("/") if len(part) > 1), *texts]:
            asks = text == heading and all(map(is_flag, cells))  # a no under "External" tells as much as "internal"
            for key, word in words_in(text, field.words).items():
                if key != field.default or asks:
                    return f"has the word '{word}', so it may hold '{field.label}'"
    return ""


def decimal_marks(table: TextTable, places: Sequence[int]) -> dict[str, str]:
    """Which of the point and the comma these columns use, each with a cell that does."""
    return {match[1]: row[place] for row in table.rows for place in places if (match := _MARKED.match(row[place]))}


def mixed_marks(table: TextTable, places: Sequence[int]) -> str:
    """Why the numbers cannot be read: they have both marks, and one of those may set off thousands."""
    marks = decimal_marks(table, places)
    for place in places if len(marks) > 1 else ():
        marked = [
            (line, row[place]) for line, row in zip(table.lines, table.rows, strict=True) if _MARKED.match(row[place])
        ]
        doubted = [(line, cell, match[1]) for line, cell in marked if (match := _THOUSANDS.match(cell))]
        if doubted and (len(doubted) == len(marked) or len(decimal_marks(table, [place])) > 1):
            line, cell, mark = doubted[0]
            other = marks["." if mark == "," else ","]
            return (
                f"line {line}: '{cell}' is ambiguous in a table that also has '{other}'; "
                "use one decimal mark throughout, and no thousands separator"
            )
    return ""

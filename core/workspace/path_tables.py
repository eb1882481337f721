"""The points of a tool path, from a table whose columns are known."""

import numpy as np
from numpy.typing import NDArray

from core.base.formats.table_doubts import decimal_marks
from core.base.formats.table_files import SplitText
from core.base.formats.table_import import Reading
from core.base.inputs.quantities import parse_quantity
from core.base.inputs.units import convert
from core.base.running.errors import InputError
from core.workspace.covering import Floats


def cell_by_cell(reading: Reading) -> tuple[Floats, NDArray[np.int64]]:
    """The points in mm, and the line of each."""
    table, points = reading.table, np.zeros((len(reading.table.rows), 3))
    for place, meaning in enumerate(reading.meanings):
        if meaning.column:
            field = meaning.column.field
            axis, scale = "xyz".index(field.key[0]), convert(1, meaning.unit or "mm", "mm")
            for index, row in enumerate(table.rows):
                try:
                    value = parse_quantity(row[place], field)
                except ValueError as error:
                    raise InputError("", f"line {table.lines[index]}, column '{meaning.name}': {error}") from None
                points[index, axis] = value * scale if row[place][-1] in "0123456789.," else value
    return points, np.array(table.lines, np.int64)


def all_at_once(text: SplitText, sample: Reading) -> tuple[Floats, NDArray[np.int64]]:
    """A long table of plain numbers, laid out all through as its first rows are. Raises ValueError for any other."""
    if len(decimal_marks(sample.table, sample.number_places)) > 1:
        raise ValueError("two decimal marks")
    if any(text.lines[line - 1].startswith("#") for line in sample.table.lines):
        raise ValueError("rows that begin as comments do")
    first, separator = sample.table.lines[0], text.separator
    numbers = [
        n for n, line in enumerate(text.lines[first - 1 :], first) if line.strip(separator + " ") and line[0] != "#"
    ]
    rows = [text.lines[number - 1] for number in numbers]
    if separator != " " and len({row.count(separator) for row in rows}) > 1:
        raise ValueError("rows of different lengths")
    if separator != ",":
        rows = [row.replace(",", ".") for row in rows]
    used = [(place, each) for place, each in zip(sample.table.places, sample.meanings, strict=True) if each.column]
    values = np.loadtxt(
        rows,
        delimiter=separator.strip(" ") or None,
        usecols=[place for place, _ in used],
        ndmin=2,
        quotechar='"',
        comments=None,
    )
    points = np.zeros((len(rows), 3))
    for column, (_, each) in zip(values.T, used, strict=True):
        assert each.column is not None
        points[:, "xyz".index(each.column.field.key[0])] = column * convert(1, each.unit or "mm", "mm")
    return points, np.array(numbers, np.int64)

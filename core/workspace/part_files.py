"""Reads a part from a mesh file, or a tool path from G-code or a table."""

import contextlib
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from core.base.formats.gcode import GCODE_SUFFIXES, is_gcode, read_gcode
from core.base.formats.gcode.arcs import CHORD_ERROR_MM
from core.base.formats.mesh_files import MAX_MESH_BYTES, MESH_SUFFIXES, read_mesh
from core.base.formats.remarks import Remark
from core.base.formats.stated_units import names_another_unit
from core.base.formats.table_files import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, Grid, read_text
from core.base.formats.table_import import Reading, choose_sheet, find_table, interpret, parse_settled
from core.base.formats.workbooks import read_sheets
from core.base.inputs.units import convert
from core.base.running.errors import InputError
from core.workspace.covering import Floats
from core.workspace.inputs import MM_PER_UNIT, PartInputs
from core.workspace.mechanisms.remote_motion import turned
from core.workspace.path_columns import INCREMENTS, MAX_COORDINATE_MM, PathPoint
from core.workspace.path_tables import all_at_once, cell_by_cell

MAX_STL_BYTES = MAX_MESH_BYTES
_SAMPLE_LINES = 300  # of a long table, from which its layout is found
_PROGRAM_HEAD = 5000  # characters, in whose comments a unit is looked for
_KNOWN = (
    f"parts as {', '.join(MESH_SUFFIXES)}; paths as G-code ({', '.join(GCODE_SUFFIXES[:7])}) "
    "or as tables (.csv, .tsv, .txt, .xlsx)"
)


@dataclass(frozen=True, eq=False)
class Shape:
    """(n, 3, 3) triangles of a surface or (n, 2, 3) segments of a path, in millimetres."""

    pieces: Floats
    lines: NDArray[np.int64] | None = None  # of a path: the file's line for each of its n + 1 points
    account: str = ""  # how the file was read
    stated_mm: float | None = None  # the length of the file's unit, if the file says what that is
    unfollowed: Sequence[str] = ()  # what in the file may move the tool, and is not in the path
    left_out: Sequence[str] = ()  # the headings of a table's other columns of numbers, unless the user skipped them
    is_table: bool = False
    increments: Sequence[Remark] = ()  # the text in a table that speaks of steps, where positions were read

    @property
    def is_path(self) -> bool:
        """Whether the pieces are segments."""
        return self.pieces.shape[1] == 2

    def weights(self) -> Floats:
        """Each piece's share of the length or the area; equal shares if there is none."""
        sides = self.pieces[:, 1:] - self.pieces[:, :1]
        sizes = np.linalg.norm(sides[:, 0] if self.is_path else np.cross(sides[:, 0], sides[:, 1]), axis=1)
        return sizes / sizes.sum() if sizes.any() else np.full(len(sizes), 1 / len(sizes))


def load_shape(part: PartInputs, *, planar: bool) -> Shape:
    """The part, placed. Raises an `InputError` for the key `part.file`."""
    try:
        shape = _read(part, planar)
    except InputError as error:
        raise error.under("part.file") from None
    if not (np.abs(shape.pieces) <= MAX_COORDINATE_MM).all():
        raise InputError("part.file", f"has a coordinate that is not a number within ±{MAX_COORDINATE_MM:.0f} mm")
    rotation = turned("zyx", np.radians(part.turn_deg[::-1]))
    placed = (shape.pieces.reshape(-1, 3) @ rotation.T + part.shift_mm).reshape(shape.pieces.shape)
    return replace(shape, pieces=placed, account=f"{Path(part.file).name} was read as {shape.account}")


def _read(part: PartInputs, planar: bool) -> Shape:
    suffix = Path(part.file).suffix.lower()
    if suffix in MESH_SUFFIXES:
        mesh = read_mesh(part.file)
        if not mesh.unit:
            _require_unit(mesh.comments, part)
        stated = mesh.millimetres if mesh.unit else None
        account = f"{mesh.kind}: {len(mesh.corners)} triangles, {_unit_words(mesh.unit, part)}."
        return Shape(mesh.corners * (stated or MM_PER_UNIT[part.unit]), None, account, stated)
    if suffix in WORKBOOK_SUFFIXES:
        sheets = read_sheets(part.file)
        reading = _interpreted(sheets[choose_sheet(PathPoint, sheets, part.sheet, "sheet")], part, planar)
        return _tabled(reading, *cell_by_cell(reading))
    try:
        text = read_text(part.file)
        program = "\n".join(text.lines)
        if suffix in GCODE_SUFFIXES or (suffix != ".csv" and is_gcode(program)):
            return _programmed(program, part)
        sample = _interpreted(text.sample(_SAMPLE_LINES), part, planar)
    except InputError:
        if suffix in (*TEXT_SUFFIXES, *GCODE_SUFFIXES) or not Path(part.file).is_file():
            raise
        raise InputError("", f"{Path(part.file).name} is in no known format. Those are {_KNOWN}") from None
    if len(text.lines) > _SAMPLE_LINES:
        with contextlib.suppress(ValueError):
            return _tabled(sample, *all_at_once(text, sample))
        sample = _interpreted(text.grid(), part, planar)
    return _tabled(sample, *cell_by_cell(sample))


def _unit_words(stated: str, part: PartInputs) -> str:
    return f"in {stated}, as the file states" if stated else f"taken to be in {part.unit}, as the file states no unit"


def _require_unit(comments: Sequence[str], part: PartInputs) -> None:
    """Refuse a file without a unit of its own if a comment may give one, and the user has not."""
    if "unit" not in part.model_fields_set and (text := next(filter(names_another_unit, comments), "")):
        raise InputError("", f"a comment says '{text.strip()[:60]}'; give the file's unit with the key unit")


def _programmed(program: str, part: PartInputs) -> Shape:
    path = read_gcode(program, MM_PER_UNIT[part.unit])
    if not path.unit:
        _require_unit(re.findall(r"\([^)\n]*\)?|;.*", program[:_PROGRAM_HEAD]), part)
    account = f"G-code, {_unit_words(path.unit, part)}. The path begins on line {path.lines[0]}"
    account += f", with {' and '.join(path.assumed)} taken as 0." if path.assumed else "."
    account += f" Its {path.arcs} arcs are chords within {CHORD_ERROR_MM:g} mm." if path.arcs else ""
    return replace(
        _path(path.points, path.lines),
        account=account,
        stated_mm=MM_PER_UNIT.get(path.unit),
        unfollowed=path.unfollowed,
    )


def _interpreted(grid: Grid, part: PartInputs, planar: bool) -> Reading:
    typed_unit = part.unit if "unit" in part.model_fields_set else ""
    reading = interpret(PathPoint, find_table(PathPoint, grid), parse_settled(part.columns), unit=typed_unit)
    reading.require_settled("columns", unit_key="unit")
    if not planar and sum(each.column is not None for each in reading.meanings) < 3:
        raise InputError(
            "", "a tool path needs the columns x, y and z; Columns…, or the key columns, says which they are"
        )
    return reading


def _tabled(reading: Reading, points: Floats, lines: NDArray[np.int64]) -> Shape:
    units = {each.stated for each in reading.meanings if each.column}
    stated = convert(1, units.pop(), "mm") if len(units) == 1 and "" not in units else None
    left_out = [each.name for each in reading.meanings if each.reason == "not needed"]
    return replace(
        _path(points, lines),
        account=reading.account(),
        stated_mm=stated,
        left_out=left_out,
        is_table=True,
        increments=[remark for remark in reading.remarks if INCREMENTS.search(remark.text)][:1],
    )


def _path(points: Floats, lines: NDArray[np.int64]) -> Shape:
    if len(points) == 1:
        points, lines = points.repeat(2, axis=0), lines.repeat(2)
    return Shape(np.stack([points[:-1], points[1:]], axis=1), lines)

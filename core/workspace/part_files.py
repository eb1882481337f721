"""Reads a part from an STL file, or a tool path from a table."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from core.base.formats.files import decode, read_bytes
from core.base.formats.text_tables import read_table
from core.base.inputs.numbers import parse_number
from core.base.running.errors import InputError
from core.workspace.covering import Floats
from core.workspace.inputs import MM_PER_UNIT, PartInputs
from core.workspace.mechanisms.remote_motion import turned

MAX_STL_BYTES = 100 * 2**20  # Two million triangles in a binary file.
MAX_COORDINATE_MM = 1e7  # Far enough that a wrong unit still gives a result that shows it.
_STL_HEADER, _STL_FACE = 84, np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


@dataclass(frozen=True, eq=False)
class Shape:
    """(n, 3, 3) triangles of a surface or (n, 2, 3) segments of a path, in millimetres."""

    pieces: Floats
    lines: NDArray[np.int64] | None = None  # of a path: the file's line for each of its n + 1 points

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
        is_stl = Path(part.file).suffix.lower() == ".stl"
        pieces, lines = (_triangles(part.file), None) if is_stl else _segments(part.file, planar)
    except InputError as error:
        raise error.under("part.file") from None
    if not (np.abs(pieces) <= MAX_COORDINATE_MM / MM_PER_UNIT[part.unit]).all():
        raise InputError("part.file", f"has a coordinate that is not a number within ±{MAX_COORDINATE_MM:.0f} mm")
    rotation = turned("zyx", np.radians(part.turn_deg[::-1]))
    return Shape(MM_PER_UNIT[part.unit] * pieces @ rotation.T + part.shift_mm, lines)


def _triangles(path: str) -> Floats:
    """The length tells a binary file from a text: many binary ones begin with the word "solid" too."""
    content = read_bytes(path, MAX_STL_BYTES)
    faces = int.from_bytes(content[_STL_HEADER - 4 : _STL_HEADER], "little")
    spare = len(content) - _STL_HEADER - faces * _STL_FACE.itemsize
    if faces and 0 <= spare < _STL_FACE.itemsize:
        with np.errstate(invalid="ignore"):  # a NaN is refused by the caller
            return np.frombuffer(content, _STL_FACE, faces, _STL_HEADER)["corners"].astype(float)
    text = decode(content).lower().replace(",", ".")
    corners = re.findall(r"\bvertex\s+(\S+)\s+(\S+)\s+(\S+)", text)
    if not corners or len(corners) % 3 or "endsolid" not in text[text.rfind("vertex") :]:
        raise InputError("", f"{Path(path).name} is not a whole STL file with at least one triangle")
    try:
        return np.array(corners, float).reshape(-1, 3, 3)
    except ValueError:
        raise InputError("", f"{Path(path).name} has a vertex that is not three numbers") from None


def _segments(path: str, planar: bool) -> tuple[Floats, NDArray[np.int64]]:
    table = read_table(path)
    names = [re.findall(r"(?<![a-z])[xyz](?![a-z])", title.lower()) for title in table.heading]
    columns = [names.index([axis]) for axis in "xyz" if [axis] in names]
    if ["x"] not in names or ["y"] not in names:
        columns = list(range(min(len(table.rows[0]), 3)))
    if len(columns) < (2 if planar else 3):
        raise InputError("", f"a tool path needs the columns {'x and y' if planar else 'x, y and z'}")
    points = np.zeros((len(table.rows), 3))
    for point, row, line in zip(points, table.rows, table.lines, strict=True):
        try:
            point[: len(columns)] = [parse_number(row[column]) for column in columns]
        except ValueError as error:
            raise InputError("", f"line {line}: {error}") from None
    lines = np.array(table.lines, np.int64)
    if len(points) == 1:
        points, lines = points.repeat(2, axis=0), lines.repeat(2)
    return np.stack([points[:-1], points[1:]], axis=1), lines

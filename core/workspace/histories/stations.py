"""A path as the row of boxes that it passes through, and the answer to whether it can be driven."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.base.running.compiled import kernel
from core.workspace.covering import INSIDE, WORD, Bits, Floats, Grid
from core.workspace.covering.compiling import helper

Boxes = NDArray[np.int16]  # One (i, j, k) per row; a grid has at most 3000 boxes in a row.
Cells = NDArray[np.int32]

WITHIN = 1e-9  # In box sides: keeps a point on the grid's far face in the last box.


@dataclass(frozen=True, eq=False)
class Drive:
    """INSIDE if one continuous history of poses surely follows a path, OUTSIDE if none does, or else UNDECIDED.

    Unless it is INSIDE, the rest tells where the motion stops, and the pose there of one that came that far.
    """

    state: int = INSIDE
    move: int | None = None
    point: Floats | None = None
    pose: Floats | None = None


@dataclass(frozen=True, eq=False)
class Stations:
    """The boxes in the order of travel. Each shares a face with the next."""

    grid: Grid
    start: Floats  # the path's first point
    boxes: Boxes
    ends: NDArray[np.int64]  # the last station of each move

    def centre(self, station: int) -> Floats:
        """The middle of a station's box."""
        return self.grid.origin + (self.boxes[station] + 0.5) * self.grid.step

    def stop(self, state: int, station: int, pose: Floats | None) -> Drive:
        """A motion that cannot enter a station."""
        return Drive(state, int(np.searchsorted(self.ends, station)), self.centre(station), pose)


def _in_boxes(points: Floats, grid: Grid) -> Floats:
    """What lies beyond the grid is out of reach anyway, and the fit says so."""
    places = (points - grid.origin) / [step or math.inf for step in grid.step]
    return np.clip(places, 0, np.array(grid.shape) - WITHIN)


def crossings(points: Floats, grid: Grid) -> NDArray[np.int64]:
    """How many box faces a path has crossed by the end of each move."""
    return np.abs(np.diff(_in_boxes(points, grid).astype(np.int64), axis=0)).sum(axis=1).cumsum()


@kernel
def _walk(places: Floats, boxes: Boxes) -> None:
    """Always cross the face that the move meets first (Amanatides and Woo, 1987)."""
    station = 0
    for move in range(len(places) - 1):
        while True:
            first, soonest, sense = -1, math.inf, 0
            for axis in range(3):
                start, end, box = places[move, axis], places[move + 1, axis], boxes[station, axis]
                if int(end) != box:
                    share = (box + (end > start) - start) / (end - start)
                    if share < soonest:
                        first, soonest, sense = axis, share, 1 if end > start else -1
            if first < 0:
                break
            station += 1
            for axis in range(3):
                boxes[station, axis] = boxes[station - 1, axis] + (sense if axis == first else 0)


def stations_of(points: Floats, grid: Grid) -> Stations:
    """The stations of straight moves between points. A flat grid ignores z."""
    places, ends = _in_boxes(points, grid), crossings(points, grid)
    boxes = np.empty((ends[-1] + 1, 3), np.int16)
    boxes[0] = places[0]
    _walk(places, boxes)
    return Stations(grid, points[0], boxes, ends)


@helper
def has_layer(heights: Bits, cell: int, layer: int) -> bool:
    """Whether a row of bits holds a layer."""
    return bool(heights[cell, layer // WORD] >> np.uint64(layer % WORD) & np.uint64(1))


@helper
def neighbour(cell: int, face: int, shape: tuple[int, int, int], wraps: bool) -> int:
    """The cell beyond one of six faces, or the cell itself at the grid's end. The last axis may close to a ring."""
    axis, sense = face // 2, 1 if face % 2 else -1
    stride = shape[1] * shape[2] if axis == 0 else shape[2] if axis == 1 else 1
    place = cell // stride % shape[axis]
    if 0 <= place + sense < shape[axis]:
        return cell + sense * stride
    return cell - sense * (shape[2] - 1) if wraps and axis == 2 else cell

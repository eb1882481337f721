"""From the tripod's covered poses (ψ, θ, tool height) to its covered tool points.

Outer set: a column takes the heights of every tilt cell whose image may touch it.

Inner set: take a connected group of all the tilt cells whose images may touch a column's square. If the group
does not reach the end of the tilt range, the map's degree is the same at every point of the square. If the
Jacobian keeps one sign on the group and one tilt maps into the square, that degree is not zero. Then every
point of the square is reached from within the group, at each height that all of its cells allow.
"""

import math

import numpy as np
from numpy.typing import NDArray

from core.base.running.compiled import kernel, parallel_map, thread_count
from core.base.running.job import Job
from core.workspace.covering import Bits, Covering, Floats, Grid, Mask
from core.workspace.covering.bisection import span
from core.workspace.covering.compiling import helper, register_formulas
from core.workspace.mechanisms.tripod_rules import TripodDesign, plan_determinant, tool_axis, tool_plan

INDEX_ROUNDING = 1e-9  # Outweighs the rounding of a coordinate turned into a box index, which is below 1e6.
ROWS_AT_ONCE = 32


@kernel
def _image_rows(design: TripodDesign, grid: Grid, start: int, used: Mask, images: Floats, regular: Mask) -> None:
    for i in range(start, min(start + ROWS_AT_ONCE, grid.shape[0])):
        for j in range(grid.shape[1]):
            for which in range(2 if used[i, j] else 1):
                inset = 0.5 * which
                n = tool_axis(span(grid, 0, i + inset, i + 1 - inset), span(grid, 1, j + inset, j + 1 - inset))
                x, y = tool_plan(design, n)
                images[which, i, j, 0], images[which, i, j, 1] = x.lo, y.lo
                images[which, i, j, 2], images[which, i, j, 3] = x.hi, y.hi
                if which == 0 and used[i, j]:
                    determinant = plan_determinant(design, n)
                    regular[i, j] = determinant.lo > 0.0 or determinant.hi < 0.0


def tool_images(design: TripodDesign, poses: Covering) -> tuple[Floats, Floats, Mask]:
    """Boxes (x0, y0, x1, y1) round the tool's plan position for each tilt cell and for its centre.

    The last array tells where the map is proved regular. It and the centres are set only where some height is sure.
    """
    register_formulas()
    rows, columns, _ = poses.grid.shape
    images, regular = np.zeros((2, rows, columns, 4)), np.zeros((rows, columns), np.bool_)
    used = np.asarray(poses.inner.any(axis=2))
    parallel_map(lambda i: _image_rows(design, poses.grid, i, used, images, regular), range(0, rows, ROWS_AT_ONCE))
    return images[0], images[1], regular


@helper
def _touched(box: Floats, grid: Grid, axis: int) -> tuple[int, int]:
    """The first and the last column along an axis that a box may touch."""
    low, high = (box[axis] - grid.origin[axis]) / grid.step[axis], (box[axis + 2] - grid.origin[axis]) / grid.step[axis]
    return math.floor(low - INDEX_ROUNDING), math.floor(high + INDEX_ROUNDING)


@kernel
def touched_columns(boxes: Floats, grid: Grid) -> NDArray[np.int32]:
    """The first and the last column (i0, j0, i1, j1) that each box (x0, y0, x1, y1) may touch."""
    found = np.empty(boxes.shape, np.int32)
    for n in range(len(boxes)):
        found[n, 0], found[n, 2] = _touched(boxes[n], grid, 0)
        found[n, 1], found[n, 3] = _touched(boxes[n], grid, 1)
    return found


@kernel
def _spread(touched: NDArray[np.int32], heights: Bits, first: int, stop: int, outer: Bits) -> None:
    for cell in range(len(touched)):
        for a in range(max(touched[cell, 0], first), min(touched[cell, 2] + 1, stop)):
            for b in range(max(touched[cell, 1], 0), min(touched[cell, 3] + 1, outer.shape[1])):
                for word in range(outer.shape[2]):
                    outer[a, b, word] |= heights[cell, word]


@kernel
def _prove(
    touched: NDArray[np.int32],
    seeds: NDArray[np.int32],
    usable: Mask,
    heights: Bits,
    width: int,
    first: int,
    stop: int,
    inner: Bits,
) -> None:
    """Flood-fill from each tilt whose image lies in a column from `first` to `stop`."""
    cells, words = heights.shape
    mark, done = np.full(cells, -1, np.int32), np.zeros(cells, np.bool_)
    waiting, common = np.empty(cells, np.int32), np.empty(words, np.uint64)
    for seed in range(cells):
        a, b = seeds[seed, 0], seeds[seed, 1]
        if done[seed] or not usable[seed] or seeds[seed, 2] != a or seeds[seed, 3] != b:
            continue
        if not (first <= a < stop and 0 <= b < inner.shape[1]):
            continue
        for word in range(words):
            common[word] = heights[seed, word]
        mark[seed], waiting[0], top, sound = seed, seed, 1, True
        while top and sound:
            top -= 1
            cell = waiting[top]
            sound = usable[cell]
            done[cell] |= seeds[cell, 0] == a and seeds[cell, 1] == b
            for word in range(words):
                common[word] &= heights[cell, word]
            for n in range(9 if sound else 0):
                near = cell + (n // 3 - 1) * width + n % 3 - 1
                if (
                    mark[near] != seed
                    and touched[near, 0] <= a <= touched[near, 2]
                    and touched[near, 1] <= b <= touched[near, 3]
                ):
                    mark[near], waiting[top] = seed, near
                    top += 1
        for word in range(words if sound else 0):
            inner[a, b, word] |= common[word]


def project(design: TripodDesign, poses: Covering, grid: Grid, job: Job) -> Covering:
    """The covering of tool points on `grid`, whose layers are those of `poses`."""
    cells, centres, usable = tool_images(design, poses)
    usable[[0, -1]] = usable[:, [0, -1]] = False
    touched, seeds = touched_columns(cells.reshape(-1, 4), grid), touched_columns(centres.reshape(-1, 4), grid)
    del cells, centres
    sure, possible = (bits.reshape(len(touched), -1) for bits in poses.sets)
    inner, outer = grid.empty_set(), grid.empty_set()
    cuts = np.linspace(0, grid.shape[0], min(thread_count(), 4) + 1).astype(int).tolist()

    def strip(n: int) -> None:
        job.progress(0.5, "Proving the inner set")
        _spread(touched, possible, cuts[n], cuts[n + 1], outer)
        _prove(touched, seeds, usable.ravel(), sure, usable.shape[1], cuts[n], cuts[n + 1], inner)

    parallel_map(strip, range(len(cuts) - 1))
    return Covering(grid, inner, outer)

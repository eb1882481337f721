"""Covers the tripod's poses (ψ, θ, tool height).

At a given tilt, leg length and z >= 0 allow intervals of height in closed form, which saves bisecting along z.
The other rules then trim what is left.
"""

import math

from core.base.running.compiled import kernel, parallel_map
from core.base.running.job import Job
from core.workspace.covering import WORD, Bits, Covering, Grid
from core.workspace.covering.bisection import Rules, layer_bits, span, trim
from core.workspace.covering.compiling import helper, register_formulas
from core.workspace.covering.interval import Interval, enclose, root, square
from core.workspace.limits import BASE, TRAVEL
from core.workspace.mechanisms.tripod_rules import TripodDesign, platform_joint, tool_axis

FAR_MM = 1e12  # Beyond every grid, and still a whole number of layers that fits an integer.
ROWS_AT_ONCE = 16
PARTS = 2  # The determinant's bounds are loose, so an undecided cell is tried again in eight pieces.


@helper
def _clear(bits: Bits, i: int, j: int, start: int, stop: int) -> None:
    start, stop = max(start, 0), min(stop, WORD * bits.shape[2])
    for word in range(start // WORD, (stop - 1) // WORD + 1 if start < stop else 0):
        bits[i, j, word] &= ~layer_bits(max(start - word * WORD, 0), min(stop - word * WORD, WORD))


@helper
def _forbid(
    tripod: TripodDesign, grid: Grid, i: int, j: int, low: Interval, high: Interval, inner: Bits, outer: Bits
) -> None:
    """Remove the tool heights strictly between two bounds, each of which varies over the tilt cell."""
    if tripod.sense < 0:
        low, high = high, low
    first = ((low - tripod.datum) * tripod.sense - grid.origin[2]) / grid.step[2]
    last = ((high - tripod.datum) * tripod.sense - grid.origin[2]) / grid.step[2]
    _clear(inner, i, j, math.floor(first.lo), math.floor(last.hi) + 1)
    _clear(outer, i, j, math.floor(first.hi) + 1, math.ceil(last.lo) - 1)


@kernel
def _trim_rows(tripod: TripodDesign, shortest: float, grid: Grid, start: int, inner: Bits, outer: Bits) -> None:
    """A leg's length is l where the tool is at h n_z - rise ± sqrt(l² - (radius - R)²)."""
    above, below = enclose(FAR_MM), enclose(-FAR_MM)
    for i in range(start, min(start + ROWS_AT_ONCE, grid.shape[0])):
        for j in range(grid.shape[1]):
            n = tool_axis(span(grid, 0, i, i + 1), span(grid, 1, j, j + 1))
            lift = n[2] * tripod.offset
            _forbid(tripod, grid, i, j, below, lift, inner, outer)
            for leg in range(3):
                radius, rise = platform_joint(tripod, n, leg)
                level, across = lift - rise, square(radius - tripod.base)
                long, short = square(enclose(tripod.longest)) - across, square(enclose(shortest)) - across
                _forbid(tripod, grid, i, j, level + root(long) if long.hi >= 0 else below, above, inner, outer)
                _forbid(tripod, grid, i, j, below, level - root(long), inner, outer)
                if short.hi > 0 and shortest > 0:
                    _forbid(tripod, grid, i, j, level - root(short), level + root(short), inner, outer)


def cover_poses(tripod: TripodDesign, rules: Rules, grid: Grid, job: Job) -> Covering:
    """The cells of `grid` that keep all rules."""
    register_formulas()
    poses = Covering.whole(grid)
    shortest = tripod.shortest if TRAVEL in rules[:, 0] else 0.0

    def rows(start: int) -> None:
        job.progress(0.4 * start / grid.shape[0], "Covering the tripod's poses")
        _trim_rows(tripod, shortest, grid, start, poses.inner, poses.outer)

    parallel_map(rows, range(0, grid.shape[0], ROWS_AT_ONCE))
    return trim(poses, tripod, rules[(rules[:, 0] > TRAVEL) & (rules[:, 0] != BASE)], job.part(0.4, 1), PARTS)

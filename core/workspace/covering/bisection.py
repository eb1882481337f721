"""Covers the tripod's poses: bisect a box until each rule is proved kept, or one is proved broken.

The scheme is that of Gaponenko, Rybak and Malyshev (2020), with interval bounds in place of their
sampling. A rule that a box keeps is not asked again of its parts.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.running.compiled import kernel, parallel_map
from core.base.running.job import Job
from core.workspace.covering import WORD, Bits, Covering, Grid
from core.workspace.covering.compiling import helper, margin, register_formulas
from core.workspace.covering.interval import Interval

Rules = NDArray[np.int64]  # One (rule, leg) per row, 62 rows at most: they are tracked as bits.
Index = tuple[int, int, int]

BROKEN = -1
TILE = 32  # Columns along the side of a first box. Threads own whole columns, so they share no word.
STACK = 64  # Five halvings of a tile leave at most seven siblings waiting each.
FACE_ROUNDING = 2.0**-48  # Outweighs the rounding of origin + index * step, and of degrees to radians.
ALL_BITS = np.uint64(2**WORD - 1)


@helper
def span(grid: Grid, axis: int, start: float, stop: float) -> Interval:
    """The coordinates between two box faces."""
    pad = FACE_ROUNDING * (abs(grid.origin[axis]) + grid.shape[axis] * grid.step[axis])
    return Interval(grid.origin[axis] + start * grid.step[axis] - pad, grid.origin[axis] + stop * grid.step[axis] + pad)


@helper
def _judge(design: Any, rules: Rules, pending: int, grid: Grid, low: Index, high: Index, parts: int) -> int:
    """The pending rules that stay undecided on a box, or BROKEN.

    With several `parts`, an undecided box is tried again as parts³ pieces, on which the bounds are tighter.
    It is settled only if they all agree.
    """
    agreed = pending
    for piece in range(-1, parts**3 if parts > 1 else 0):
        i, j, k, share = float(low[0]), float(low[1]), float(low[2]), 1.0
        if piece >= 0:
            share = 1 / parts
            i, j, k = i + piece % parts * share, j + piece // parts % parts * share, k + piece // parts**2 * share
        x = span(grid, 0, i, i + share * (high[0] - low[0]))
        y = span(grid, 1, j, j + share * (high[1] - low[1]))
        z = span(grid, 2, k, k + share * (high[2] - low[2]))
        verdict = pending
        for row in range(len(rules)):
            if pending >> row & 1:
                value = margin(design, rules[row, 0], rules[row, 1], x, y, z)
                if value.hi < 0.0:
                    verdict = BROKEN
                    break
                if value.lo >= 0.0:
                    verdict ^= 1 << row
        if piece < 0:
            if verdict <= 0:
                return verdict
            pending = verdict
        elif verdict > 0 or (piece > 0 and verdict != agreed):
            return pending
        agreed = verdict
    return agreed


@helper
def layer_bits(start: int, stop: int) -> np.uint64:
    """The bits of one word from `start` to before `stop`, where 0 <= start < stop <= 64."""
    return ALL_BITS >> np.uint64(WORD - (stop - start)) << np.uint64(start)


@kernel
def _trim_strip(design: Any, rules: Rules, grid: Grid, parts: int, start: int, inner: Bits, outer: Bits) -> None:
    """In one row of tiles, clear boxes that may break a rule from `inner`, and those that do from `outer`."""
    nx, ny, nz = grid.shape
    stack = np.empty((STACK, 5), np.int64)
    layers = -(-nz // TILE)
    for tile in range(-(-ny // TILE) * layers):
        stack[0, 0], stack[0, 1], stack[0, 2] = start, tile // layers * TILE, tile % layers * TILE
        stack[0, 3], stack[0, 4] = TILE, (1 << len(rules)) - 1
        top = 1
        while top:
            top -= 1
            i, j, k, side, pending = stack[top, 0], stack[top, 1], stack[top, 2], stack[top, 3], stack[top, 4]
            i1, j1, k1 = min(i + side, nx), min(j + side, ny), min(k + side, nz)
            word, run, left = k // WORD, layer_bits(k % WORD, k % WORD + k1 - k), np.uint64(0)
            for a in range(i, i1):
                for b in range(j, j1):
                    left |= outer[a, b, word] & run
            if not left:
                continue
            pending = _judge(design, rules, pending, grid, (i, j, k), (i1, j1, k1), parts if side == 1 else 1)
            if pending > 0 and side > 1:
                half = side // 2
                for child in range(8):
                    a, b, c = i + (child >> 2) * half, j + (child >> 1 & 1) * half, k + (child & 1) * half
                    if a < nx and b < ny and c < nz:
                        stack[top, 0], stack[top, 1], stack[top, 2], stack[top, 3], stack[top, 4] = (
                            a,
                            b,
                            c,
                            half,
                            pending,
                        )
                        top += 1
            elif pending:
                for a in range(i, i1):
                    for b in range(j, j1):
                        inner[a, b, word] &= ~run
                        if pending == BROKEN:
                            outer[a, b, word] &= ~run


def trim(covering: Covering, design: Any, rules: Rules, job: Job, parts: int = 1) -> Covering:
    """Narrow a covering, in place, to the points that also keep all `rules` of a design tuple."""
    register_formulas()
    grid = covering.grid

    def strip(start: int) -> None:
        job.progress(start / grid.shape[0], "Covering the workspace")
        _trim_strip(design, rules, grid, parts, start, covering.inner, covering.outer)

    parallel_map(strip, range(0, grid.shape[0] if len(rules) else 0, TILE))
    return covering

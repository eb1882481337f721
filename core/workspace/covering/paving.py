"""Covers the set that a tape describes, bounds its share of each undecided box, and judges boxes of any shape."""

import itertools
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from core.base.running.compiled import kernel, parallel_map
from core.base.running.job import Job
from core.workspace.covering import INSIDE, UNDECIDED, WORD, Bits, Covering, Floats, Grid
from core.workspace.covering.affine import CENTRE, ERROR, RADIUS, ROUNDING, set_range
from core.workspace.covering.bisection import FACE_ROUNDING, layer_bits
from core.workspace.covering.box_sets import count_layers
from core.workspace.covering.cells import LEVELS, Desk, desk_for, judge
from core.workspace.covering.compiling import helper
from core.workspace.covering.terms import GIVEN, INPUTS, Tape

States = NDArray[np.uint8]

TILES, LEAST_TILE = 8, 16  # Tiles to a side, and their least side. Threads own whole columns, so they share no word.
CONTRACTION_BOXES = 14  # To a side of each grid that narrows the bounds.
WORTH_REPEATING, MOST_CONTRACTIONS = 0.6, 30  # It is repeated while less than this share of the volume is left.
SMALLEST_CELL_MM = 1e-3  # The free coordinates are not cut finer, even for a single point.


@helper
def _settle(inner: Bits, outer: Bits, i: int, j: int, start: int, stop: int, state: int) -> None:
    for word in range(start // WORD, (stop - 1) // WORD + 1):
        run = layer_bits(max(start - word * WORD, 0), min(stop - word * WORD, WORD))
        if state == INSIDE:
            inner[i, j, word] |= run & outer[i, j, word]
        else:
            outer[i, j, word] &= ~run | inner[i, j, word]


@helper
def _undecided(inner: Bits, outer: Bits, i: int, j: int, start: int, stop: int) -> int:
    return count_layers(outer, i, j, start, stop) - count_layers(inner, i, j, start, stop)


@kernel
def _pave_tile(
    tape: Tape, desk: Desk, grid: Grid, taper: float, stack: NDArray[np.int64], inner: Bits, outer: Bits, rim: Floats
) -> None:
    """A row of the stack is a box's first and one-past-last indices, its parent's cells, and the axes that matter.

    A box is not halved along an axis on which no row in doubt depends.
    """
    top, box = 1, stack[-1]
    while top:
        top -= 1
        for n in range(len(box)):
            box[n] = stack[top, n]
        i0, j0, k0, i1, j1, k1 = box[0], box[1], box[2], box[3], box[4], box[5]
        left = column = 0
        while not left and column < (i1 - i0) * (j1 - j0):
            left = _undecided(inner, outer, i0 + column // (j1 - j0), j0 + column % (j1 - j0), k0, k1)
            column += 1
        if not left:
            continue
        last = left > 0  # true; a constant would compile `judge` a second time
        for axis in range(3):
            origin, step = grid.origin[axis], grid.step[axis]
            pad = FACE_ROUNDING * (abs(origin) + grid.shape[axis] * step)
            set_range(desk.forms, axis, origin + box[axis] * step, origin + box[axis + 3] * step, pad)
            last &= box[axis + 3] - box[axis] == 1 or not box[8] >> axis & 1
        state, stop, in_doubt, _ = judge(tape, desk, box[6], box[7], max(desk.forms[0, 0], desk.forms[1, 1]), last)
        if state != UNDECIDED or last:
            for i in range(i0, i1):
                for j in range(j0, j1):
                    if state != UNDECIDED:
                        _settle(inner, outer, i, j, k0, k1, state)
                    else:
                        left = _undecided(inner, outer, i, j, k0, k1)
                        rim[i, 0], rim[i, 1] = rim[i, 0] + left * desk.shares[0], rim[i, 1] + left * desk.shares[1]
            continue
        axes, longest, halved = 0, 0.0, 0
        for row in range(len(tape.rows)):
            axes |= tape.rows[row, 1] if in_doubt >> row & 1 else 0
        for n in range(6):  # first find the longest side, then those that are over half as long
            axis, count = n % 3, box[n % 3 + 3] - box[n % 3]
            if axes >> axis & 1 and count > 1:
                length = count * (taper * i1 if taper and axis == 2 else 1.0)
                longest = max(longest, length)
                halved |= 1 << axis if n > 2 and 2 * length > longest else 0
        for child in range(8):
            if not child & ~halved:
                for axis in range(3):
                    stack[top, axis], stack[top, axis + 3] = box[axis], box[axis + 3]
                    if halved >> axis & 1:
                        stack[top, axis + (0 if child >> axis & 1 else 3)] = (box[axis] + box[axis + 3]) // 2
                stack[top, 6], stack[top, 7], stack[top, 8] = box[7], stop, axes
                top += 1


def sharpen(covering: Covering, tape: Tape, job: Job, taper: float = 0.0) -> tuple[Covering, Floats]:
    """Decide, in place, what can be decided of the undecided boxes, and bound the set's share of the others.

    The array has the bounds on the whole set, in boxes, for each layer across x. If z is an angle about the first of
    those layers, `taper` is its step, so that boxes are halved by their true shape.
    """
    grid = covering.grid
    width = max(-(-max(grid.shape[:2]) // TILES), LEAST_TILE)
    tiles = list(itertools.product(range(0, grid.shape[0], width), range(0, grid.shape[1], width)))

    def tile(n: int) -> Floats:
        job.progress(n / len(tiles), "Covering the workspace")
        (i, j), stack, rim = tiles[n], np.empty((8 * LEVELS, 9), np.int64), np.zeros((grid.shape[0], 2))
        stack[0] = i, j, 0, min(i + width, grid.shape[0]), min(j + width, grid.shape[1]), grid.shape[2], 0, 1, 7
        _pave_tile(tape, desk_for(tape), grid, taper, stack, covering.inner, covering.outer, rim)
        return rim

    rim = np.sum(parallel_map(tile, range(len(tiles))), axis=0) if tiles[1:] else tile(0)
    rim += np.bitwise_count(covering.inner).sum(axis=(1, 2), dtype=np.int64)[:, None]
    return replace(covering, content=tuple(rim.sum(axis=0).tolist())), rim


def pave(tape: Tape, grid: Grid, job: Job) -> Covering:
    """The covering of a tape's set on a grid."""
    return sharpen(Covering.unknown(grid), tape, job)[0]


def contract(tape: Tape, bounds: Floats, job: Job) -> Floats:
    """Narrow the two corners of a box to the part of the set that it holds. For an empty set it stops early."""
    for _ in range(MOST_CONTRACTIONS):
        sides = bounds[1] - bounds[0]
        shape = np.where(sides > 0, CONTRACTION_BOXES, 1)
        grid = Grid(tuple(bounds[0].tolist()), tuple((sides / shape).tolist()), tuple(shape.tolist()))
        covering = pave(tape, grid, job.quiet())
        if covering.is_empty:
            break
        pad = ROUNDING * np.abs(bounds).max(axis=0) * (sides > 0)
        bounds = covering.bounds(covering.outer) + np.outer((-1, 1), pad)
        if np.prod(np.diff(covering.index_range(covering.outer), axis=0) / shape) > WORTH_REPEATING:
            break
    return bounds


@kernel
def _judge_each(tape: Tape, desk: Desk, shapes: Floats, given: Floats, budget: float, states: States) -> int:
    forms, tried = desk.forms, 0
    for n in range(len(shapes)):
        if tried >= budget:
            break
        size = SMALLEST_CELL_MM
        for axis in range(3):
            radius = 0.0
            for i in range(3):
                forms[axis, i] = shapes[n, 1 + i, axis]
                radius += abs(forms[axis, i])
            error = ROUNDING * (abs(shapes[n, 0, axis]) + radius)
            forms[axis, CENTRE], forms[axis, ERROR], forms[axis, RADIUS] = shapes[n, 0, axis], error, radius + error
            size = max(size, radius / 2)
        for i in range(INPUTS - GIVEN):
            forms[GIVEN + i, CENTRE] = given[n, i]
        states[n], _, _, cells = judge(tape, desk, n - n, n - n + 1, size, n >= 0)  # constants would compile it again
        tried += cells
    return tried


def states_of(
    tape: Tape, centres: Floats, spans: Floats | None = None, given: Floats | None = None, budget: float = np.inf
) -> tuple[States, int]:
    """The state of each set centre + Σ u_i span_i, for three spans, and the work that it took, in cells tried.

    `given` has nine numbers for each. Once the work passes the budget, the rest are left UNDECIDED.
    """
    shapes, states = np.zeros((len(centres), 4, 3)), np.full(len(centres), UNDECIDED, np.uint8)
    shapes[:, 0], shapes[:, 1:] = centres, 0.0 if spans is None else spans
    numbers = np.zeros((len(centres), INPUTS - GIVEN)) if given is None else np.ascontiguousarray(given, float)
    return states, _judge_each(tape, desk_for(tape), shapes, numbers, float(budget), states)

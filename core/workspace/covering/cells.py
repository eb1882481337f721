"""Judges one box by a tape, over the cells of the free coordinates that its parent box left in doubt."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.running.compiled import kernel
from core.workspace.covering import INSIDE, OUTSIDE, UNDECIDED, Floats
from core.workspace.covering.affine import FORM, evaluate, set_range
from core.workspace.covering.compiling import helper
from core.workspace.covering.elimination import DOUBT, EXCLUDED, PLANE, planes_of, size_of
from core.workspace.covering.half_spaces import COLUMNS, PIECES, POSSIBLE, SURE, Pieces, clip, common_share, piece_count
from core.workspace.covering.terms import FREE, MAX_ROWS, Tape

MOST_CELLS = 600  # In doubt for one box. Beyond it no cell is halved, which loosens the bounds and bounds the time.
QUEUE = 12 * MOST_CELLS  # Cells tried for one box.
LEVELS = 40  # Of boxes, each with its own cells: twelve halvings of each axis.
OVERLAP = 0.25  # Of a cell's side, on each side: solutions of equations are proved across the seams.
# A cell is halved while its error is above this share of what the box itself varies: for a last box, and for others.
FINE, ROUGH = 0.1, 0.3
FOR_EVERY = 0.4  # Of that share. Few cells stay in doubt where every one must serve, so finer ones are cheap.


class Desk(NamedTuple):
    """One thread's working arrays."""

    forms: Floats
    planes: Floats
    cells: Floats  # (n, 3, 2) ranges of the free coordinates
    pending: NDArray[np.int64]  # for each cell, the rows that are in doubt
    core: Floats  # a cell within its overlapping one, from -1 to 1
    pieces: Pieces  # the sure and the possible pieces of the box; the same for one cell
    shares: Floats  # bounds on the share of the box that is in the set


def desk_for(tape: Tape) -> Desk:
    """Working arrays whose first cell is the whole range of the free coordinates."""
    room = LEVELS * MOST_CELLS + QUEUE + 2
    cells, pending = np.empty((room, 3, 2)), np.empty(room, np.int64)
    cells[0], pending[0] = tape.free[:, :2], (1 << len(tape.rows)) - 1
    forms, planes = np.zeros((len(tape.steps), FORM)), np.zeros((MAX_ROWS + 4, PLANE))
    return Desk(forms, planes, cells, pending, np.zeros((3, 2)), np.zeros((4, COLUMNS), np.uint8), np.zeros(2))


@helper
def _enter(tape: Tape, desk: Desk, cell: int) -> tuple[int, float]:
    """Set the free coordinates to a cell. Returns its longest axis, and half of that in mm."""
    longest, reach = 0, 0.0
    for i in range(3):
        low, high = desk.cells[cell, i, 0], desk.cells[cell, i, 1]
        if (high - low) * tape.free[i, 2] > reach:
            longest, reach = i, (high - low) * tape.free[i, 2]
        extra = OVERLAP * (high - low) if tape.equations else 0.0
        start, end = max(low - extra, tape.free[i, 0]), min(high + extra, tape.free[i, 1])
        set_range(desk.forms, FREE + i, start, end, 0.0)
        if tape.equations:
            scale = 2 / (end - start) if end > start else 0.0
            desk.core[i, 0], desk.core[i, 1] = (low - start) * scale - 1, 1 - (end - high) * scale
    return longest, reach / 2


@helper
def _copy(desk: Desk, source: int, target: int, pending: int) -> None:
    for i in range(3):
        desk.cells[target, i, 0], desk.cells[target, i, 1] = desk.cells[source, i, 0], desk.cells[source, i, 1]
    desk.pending[target] = pending


@helper
def _gather(desk: Desk, count: int, every: bool, first: bool) -> None:
    """Join the pieces that one cell allows to those of the box."""
    pieces, planes = desk.pieces, desk.planes
    for kind in range(2):
        row = kind if every or first else 2 + kind
        for n in range(COLUMNS if first or not every else 0):
            pieces[row, n] = 255
        for n in range(count):
            clip(
                pieces,
                row,
                planes[n, 0],
                planes[n, 1],
                planes[n, 2],
                planes[n, POSSIBLE if kind else SURE],
                2.0 * kind - 1,
            )
        for n in range(0 if row == kind else COLUMNS):
            pieces[kind, n] |= pieces[row, n]


@kernel
def judge(tape: Tape, desk: Desk, start: int, stop: int, size: float, last: bool) -> tuple[int, int, int, int]:
    """Judge the box that the first three forms hold, of about `size` from its middle, by the cells start to stop.

    Returns its state; the end of its own cells, which follow `stop`; the rows in doubt; and how many cells were tried.
    If it is a `last` box, which will not be halved, `desk.shares` is set.
    """
    planes, every, in_doubt, count = desk.planes, tape.every, 0, 0
    for cell in range(start, stop):
        _copy(desk, cell, stop + cell - start, desk.pending[cell])
    read, kept, end = stop, stop, 2 * stop - start
    by_pieces, one_cell = last or tape.equations > 0, False
    smallest = size * (2.0 if tape.equations else 0.7 if last else 1.5)
    tolerance = (FINE if last else ROUGH) * (FOR_EVERY if every else 1.0)
    while read < end:
        cell, read = read, read + 1
        axis, reach = _enter(tape, desk, cell)
        evaluate(tape, desk.pending[cell], desk.forms)
        count, pending = planes_of(tape, desk.pending[cell], desk.forms, desk.core, planes)
        if count == EXCLUDED:
            if every:
                return OUTSIDE, stop, 0, read - stop
            continue
        whole, coarse = True, False
        for n in range(count):
            if not planes[n, SURE] >= size_of(planes, n):
                whole = False
                coarse |= not planes[n, DOUBT] <= tolerance * size_of(planes, n)
        if whole:
            if not every:
                return INSIDE, stop, 0, read - stop
        elif coarse and reach > smallest and end - read + kept - stop + 2 <= MOST_CELLS and end - stop < QUEUE:
            _copy(desk, cell, end, pending)
            _copy(desk, cell, end + 1, pending)
            middle = (desk.cells[cell, axis, 0] + desk.cells[cell, axis, 1]) / 2
            desk.cells[end, axis, 1] = desk.cells[end + 1, axis, 0] = middle
            end += 2
        else:
            _copy(desk, cell, kept, pending)
            kept, in_doubt = kept + 1, in_doubt | pending
            one_cell = every and end == stop + 1
            by_pieces &= not (one_cell and count == 1)  # the share that one plane leaves is known exactly
            if by_pieces:
                _gather(desk, count, every, kept == stop + 1)
    if kept == stop:
        return INSIDE if every else OUTSIDE, stop, 0, read - stop
    low, high = 0.0, 1.0
    if by_pieces:
        sure, possible = piece_count(desk.pieces, 0), piece_count(desk.pieces, 1)
        if sure == PIECES or possible == 0:
            return INSIDE if possible else OUTSIDE, stop, 0, read - stop
        low, high = sure / PIECES, possible / PIECES
    if last:
        least, most = common_share(planes, count) if one_cell else (0.0, 1.0)
        desk.shares[0], desk.shares[1] = max(low, least), min(high, most)
    return UNDECIDED, kept, in_doubt, read - stop

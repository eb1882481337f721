"""Tests a whole surface or path against a covering, piece by piece and without sampling."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from core.base.running.compiled import kernel, parallel_map
from core.base.running.job import Job
from core.workspace.covering import INSIDE, OUTSIDE, UNDECIDED, Bits, Covering, Floats
from core.workspace.covering.box_sets import count_layers
from core.workspace.covering.compiling import helper
from core.workspace.covering.terms import Tape
from core.workspace.part_files import Shape
from core.workspace.refinement import refined

MIXED = 3
SMALLEST_PIECE = 0.5  # In box sides. A smaller piece that still touches unlike boxes counts as undecided.
PLACING_ERROR = 1e-6  # In box sides; outweighs the rounding of a corner, placed and halved.
STACK = 400  # Three cuts at most halve a piece, and no piece is 2^100 boxes long.
PIECES_AT_ONCE = 256


@dataclass(frozen=True, eq=False)
class Fit:
    """Shares of the area or the length, and whether there is any such piece, for OUTSIDE, UNDECIDED and INSIDE."""

    shares: tuple[float, ...]
    found: tuple[bool, ...]
    pieces: tuple[int, ...]  # how many triangles or moves have some part in each state
    first_piece: int  # the first with a part in the worst state
    first_point: Floats  # in that part

    @property
    def state(self) -> int:
        """The worst state that any of the shape is in."""
        return self.found.index(True)


@helper
def _boxes_under(piece: Floats, axis: int) -> tuple[int, int]:
    a, b, c = piece[0, axis], piece[1, axis], piece[-1, axis]
    return math.floor(min(a, b, c) - PLACING_ERROR), math.floor(max(a, b, c) + PLACING_ERROR) + 1


@helper
def _state(piece: Floats, inner: Bits, outer: Bits, layers: int) -> int:
    """What all boxes under a piece's bounding box are, or MIXED."""
    (i0, i1), (j0, j1), (k0, k1) = _boxes_under(piece, 0), _boxes_under(piece, 1), _boxes_under(piece, 2)
    out = min(i0, j0, k0) < 0 or i1 > inner.shape[0] or j1 > inner.shape[1] or k1 > layers
    undecided = within = False
    k0, k1 = max(k0, 0), min(k1, layers)
    for i in range(max(i0, 0), min(i1, inner.shape[0]) if k0 < k1 else 0):
        for j in range(max(j0, 0), min(j1, inner.shape[1])):
            sure, possible = count_layers(inner, i, j, k0, k1), count_layers(outer, i, j, k0, k1)
            out, undecided, within = out or possible < k1 - k0, undecided or possible > sure, within or sure > 0
            if out + undecided + within > 1:
                return MIXED
    return INSIDE if within else UNDECIDED if undecided else OUTSIDE


@kernel
def _tally(pieces: Floats, inner: Bits, outer: Bits, layers: int, totals: Floats, firsts: Floats) -> None:
    """Halve each piece across its longest edge until it has one state, and add up its shares of the states.

    `firsts`, which starts as NaN, gets the first point met in each state.
    """
    corners = pieces.shape[1]
    stack, shares = np.empty((STACK, corners, 3)), np.empty(STACK)
    for n in range(len(pieces)):
        for at in range(3 * corners):
            stack[0, at // 3, at % 3] = pieces[n, at // 3, at % 3]
        shares[0], top = 1.0, 0
        while top >= 0:
            piece = stack[top]
            state, longest, start = _state(piece, inner, outer, layers), 0.0, 0
            for a in range(corners if state == MIXED else 0):
                size = 0.0
                for axis in range(3):
                    size += (piece[a, axis] - piece[a - 1, axis]) ** 2
                if size > longest:
                    longest, start = size, a
            if longest < SMALLEST_PIECE**2:
                state = UNDECIDED if state == MIXED else state
                totals[n, state] += shares[top]
                for axis in range(3 if math.isnan(firsts[state, 0]) else 0):
                    firsts[state, axis] = (piece[0, axis] + piece[-1, axis]) / 2
                top -= 1
                continue
            for axis in range(3):
                for a in range(corners):
                    stack[top + 1, a, axis] = piece[a, axis]
                piece[start, axis] = stack[top + 1, start - 1, axis] = (piece[start, axis] + piece[start - 1, axis]) / 2
            shares[top] = shares[top + 1] = shares[top] / 2
            top += 1


def _tallied(covering: Covering, job: Job, pieces: Floats) -> tuple[Floats, Floats]:
    """Each piece's shares of the states; and the first point in each state, of the first few pieces."""
    grid = covering.grid
    pieces = (pieces - grid.origin) / [step or math.inf for step in grid.step]
    if not grid.step[2]:
        pieces[..., 2] = 0.5
    starts = range(0, len(pieces), PIECES_AT_ONCE)
    totals, firsts = np.zeros((len(pieces), 3)), np.full((len(starts), 3, 3), np.nan)

    def some(start: int) -> None:
        job.progress(start / len(pieces), "Testing the part")
        rows = slice(start, start + PIECES_AT_ONCE)
        _tally(pieces[rows], *covering.sets, grid.shape[2], totals[rows], firsts[start // PIECES_AT_ONCE])

    parallel_map(some, starts)
    return totals, grid.origin + firsts[0] * grid.step


def fit_of(
    shape: Shape, covering: Covering | None, job: Job, tape: Tape | None = None, given: Floats | None = None
) -> Fit:
    """How much of a shape is unreachable, undecided and reachable. A flat covering ignores z.

    What the covering leaves undecided is refined by the tape, which takes a row of `given` for each piece.
    """
    tally = functools.partial(_tallied, covering, job) if covering else None
    shares, firsts = refined(shape.pieces, (lambda pieces: tally(pieces)[0]) if tally else None, tape, given, job)
    counts = np.count_nonzero(shares, axis=0)
    worst = int(np.flatnonzero(counts)[0])
    number, piece = firsts[worst]
    point = tally(piece[None])[1][worst] if tally else np.full(3, np.nan)
    point = piece.mean(axis=0) if np.isnan(point).any() else point
    totals = shape.weights() @ shares
    return Fit(tuple(totals.tolist()), tuple((counts > 0).tolist()), tuple(counts.tolist()), number, point)


def spread_points(shape: Shape, count: int) -> Floats:
    """Points spread evenly over a shape, the same each time."""
    random = np.random.default_rng(0)
    pieces = shape.pieces[random.choice(len(shape.pieces), count, p=shape.weights())]
    return np.einsum("nc,nck->nk", random.dirichlet(np.ones(pieces.shape[1]), count), pieces)


def outermost_points(shape: Shape) -> Floats:
    """The corners of a shape that lie farthest along the axes and the diagonals of a cube, both ways."""
    corners = shape.pieces.reshape(-1, 3)
    directions = np.vstack([np.eye(3), [(1, 1, 1), (1, -1, 1), (-1, 1, 1), (-1, -1, 1)]])
    ends = [end for along in map(corners.dot, directions) for end in (along.argmin(), along.argmax())]
    return np.unique(corners[ends], axis=0)

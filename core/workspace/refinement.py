"""Halves the undecided pieces of a part or a path, and judges them by a tape, until they are decided."""

from collections.abc import Callable

import numpy as np

from core.base.running.job import Job
from core.workspace.covering import INSIDE, OUTSIDE, UNDECIDED, Floats
from core.workspace.covering.paving import states_of
from core.workspace.covering.terms import Tape

FINEST_MM = 0.01  # A piece with no longer edge is not halved again.
WORK = 3e8  # Steps of a tape that one question may run: two or three seconds' worth.
AFTER_FAILURE = 0.05  # The share of that which goes into the shares alone, once some piece is out of reach.
MOST_PIECES = 400_000  # Halved at once.


def longest_edge_first(pieces: Floats) -> tuple[Floats, Floats]:
    """The pieces with their corners turned so that the first two end the longest edge, and its length."""
    edges = np.linalg.norm(np.roll(pieces, -1, axis=1) - pieces, axis=2)
    order = (edges.argmax(axis=1)[:, None] + np.arange(pieces.shape[1])) % pieces.shape[1]
    return np.take_along_axis(pieces, order[..., None], axis=1), edges.max(axis=1)


def halved(pieces: Floats) -> Floats:
    """Each piece as two in a row, cut across its first edge."""
    halves = pieces.repeat(2, axis=0)
    halves[::2, 1] = halves[1::2, 0] = pieces[:, :2].mean(axis=1)
    return halves


def _spans(pieces: Floats) -> Floats:
    """From the middle of the first edge: along a segment, or over the parallelogram that doubles a triangle."""
    spans = np.zeros((len(pieces), 3, 3))
    spans[:, :2] = (pieces[:, :2] - pieces[:, -1:]) / 2
    return spans


def refined(
    pieces: Floats, tally: Callable[[Floats], Floats] | None, tape: Tape | None, given: Floats | None, job: Job
) -> tuple[Floats, dict[int, tuple[int, Floats]]]:
    """Each piece's shares of the three states; and for each state, the first piece and its first part that has it.

    `tally` gives the shares that a covering knows of. The work is bounded, and what it leaves stays undecided.
    """
    totals, owners, starts = np.zeros((len(pieces), 3)), np.arange(len(pieces)), np.zeros(len(pieces))
    budget, work, size = WORK / len(tape.steps) if tape else 0.0, 0, 1.0
    firsts: dict[int, tuple[int, float, Floats]] = {}
    failed = False
    while len(pieces):
        job.check()
        shares = tally(pieces) if tally else np.tile(np.eye(3)[UNDECIDED], (len(pieces), 1))
        doubted = np.flatnonzero(shares[:, UNDECIDED])
        turned, lengths = longest_edge_first(pieces[doubted])
        if tape:
            asked = (shares[doubted, INSIDE] == 0) | (shares[doubted, OUTSIDE] == 0)
            some, numbers = turned[asked], None if given is None else given[owners[doubted[asked]]]
            states, spent = states_of(tape, some[:, :2].mean(axis=1), _spans(some), numbers, budget - work)
            shares[doubted[asked][states != UNDECIDED]] = np.eye(3)[states[states != UNDECIDED]]
            work += spent + len(pieces)
        failed = failed or bool(shares[:, OUTSIDE].any())
        affordable = work < budget * (AFTER_FAILURE if failed else 1) / 2 and len(doubted) <= MOST_PIECES
        going = (shares[doubted, UNDECIDED] > 0) & (lengths > FINEST_MM) & affordable
        shares[doubted[going]] = 0
        np.add.at(totals, owners, size * shares)
        for state in np.flatnonzero(shares.any(axis=0)).tolist():
            n = np.flatnonzero(shares[:, state])[0]
            found = int(owners[n]), float(starts[n]), pieces[n]
            firsts[state] = min(firsts.get(state, found), found, key=lambda each: each[:2])
        pieces, owners, size = halved(turned[going]), owners[doubted[going]].repeat(2), size / 2
        starts = (starts[doubted[going], None] + (0, size)).ravel()
    return totals, {state: (owner, piece) for state, (owner, _, piece) in firsts.items()}

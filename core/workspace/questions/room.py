"""Bounds on the distance from a point, a part or a path to the nearest point that is out of reach."""

import itertools
import math

import numpy as np
from numpy.typing import NDArray

from core.base.running.job import Job
from core.workspace.covering import INSIDE, OUTSIDE, UNDECIDED, Covering, Floats
from core.workspace.covering.box_sets import states_under
from core.workspace.covering.paving import states_of
from core.workspace.covering.terms import Tape
from core.workspace.refinement import FINEST_MM, WORK, halved, longest_edge_first

ENOUGH = 0.01  # Of the distance: boxes that could lower it by no more than this, or FINEST_MM, are left alone.
MOST_BOXES, MOST_PIECES = 24_000, 50_000
SHARE_OF_WORK = 0.25


def _known(covering: Covering, corners: Floats, width: float) -> NDArray[np.uint8]:
    """The covering's states for cubes, given in its own boxes."""
    sides = np.where(covering.grid.step, width, 1)  # a flat grid has one layer
    ranges = np.stack([np.floor(corners), np.ceil(corners + sides)], axis=1)
    states = np.empty(len(corners), np.uint8)
    states_under(ranges.astype(np.int32), *covering.sets, states)
    return states


def _cut_to(pieces: Floats, radius: float) -> tuple[Floats, float]:
    """The pieces, halved until they lie within about a radius of their middles, and the radius that they have."""
    while True:
        radii = np.linalg.norm(pieces - pieces.mean(axis=1, keepdims=True), axis=2).max(axis=1)
        large = radii > radius
        if not large.any() or large.sum() > MOST_PIECES:
            return pieces, float(radii.max())
        pieces = np.vstack([pieces[~large], halved(longest_edge_first(pieces[large])[0])])


def room_round(pieces: Floats, covering: Covering, tape: Tape, job: Job) -> tuple[float, float]:
    """Branch and bound over pairs of a box that is not proved inside and a piece. A point is a piece of no length."""
    from scipy.spatial import KDTree

    grid = covering.grid
    step, width = np.array(grid.step), float(1 << (max(grid.shape) + 3).bit_length())
    children = np.array(list(itertools.product(*([0, 1] if side else [0] for side in step))))
    corners = (children - 0.5) * width * (step > 0)  # these reach beyond the grid
    pieces = np.where(step > 0, pieces, grid.origin)  # a flat grid may lie at any height
    low, high, retired, budget = 0.0, math.inf, math.inf, SHARE_OF_WORK * WORK / len(tape.steps)
    while True:
        job.check()
        centres, radius = grid.origin + (corners + width / 2) * step, float(np.linalg.norm(step)) * width / 2
        pieces, slack = _cut_to(pieces, radius / 2)
        states, middles = _known(covering, corners, width), pieces.mean(axis=1)
        corners, centres, states = (each[states != INSIDE] for each in (corners, centres, states))
        distances = KDTree(middles).query(centres)[0]
        if width <= 1:
            asked = np.flatnonzero((states == UNDECIDED) & (distances - radius - slack < high))
            asked = asked[np.argsort(distances[asked])]
            states[asked], spent = states_of(tape, centres[asked], np.diag(step * width / 2), budget=budget)
            budget -= spent
        high = min(high, float(distances[states == OUTSIDE].min(initial=math.inf)))
        nearest = np.where(states == INSIDE, math.inf, distances - radius - slack)
        low = max(low, min(retired, float(nearest.min(initial=math.inf)), high))
        going = nearest < min((1 - ENOUGH) * high, high - FINEST_MM)
        retired = min(retired, float(nearest[~going].min(initial=math.inf)))
        if not going.any() or going.sum() * len(children) > MOST_BOXES or budget <= 0 or radius < FINEST_MM / 8:
            return low, high
        pieces = pieces[KDTree(centres[going]).query(middles)[0] - radius - slack <= high]
        width /= 2
        corners = (corners[going, None] + children * width).reshape(-1, 3)

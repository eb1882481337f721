"""The blocking contour: the part of the plane of shifts in which the pair works."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.gear_pair.criteria import ADVISED_CONTACT_RATIO, ADVISED_TIP_THICKNESS
from core.gear_pair.inputs import SHIFT_RANGE
from core.gear_pair.involute import Real
from core.gear_pair.meshing import SIDES, Engagement, Pair
from core.gear_pair.outline import Points

#: Nodes along each axis: a coarse grid finds the region, and a fine one draws it.
COARSE_NODES, FINE_NODES = 81, 181
#: The window shows this much shift round the region.
BORDER = 0.25
#: A limit's line runs on past the region until another limit is broken by this much.
OVERRUN = 0.2
HARDENED_TIP_THICKNESS = 0.4  # modules


@dataclass(frozen=True)
class BlockingContour:
    """The outlines of the region, and each limit's line as points broken at NaN."""

    region: list[Points]
    lines: dict[str, Points]
    window: tuple[tuple[float, float], ...]


@lru_cache(maxsize=4)
def blocking_contour(pair: Pair) -> BlockingContour:
    """The contour of a pair that is mounted, at every point, at the distance which its nominal shifts give."""
    from contourpy import contour_generator

    window = _window(pair)
    axes = [np.linspace(*limits, FINE_NODES) for limits in window]
    mesh = Engagement(pair, (axes[0][None, :], axes[1][:, None]))
    shape = (FINE_NODES, FINE_NODES)
    far_outside = mesh.margin < -OVERRUN

    def zero_line(values: Real, hidden: Real = False) -> Points:
        masked = np.ma.array(np.broadcast_to(values, shape), mask=far_outside | hidden)
        pieces: Real = contour_generator(axes[0], axes[1], masked, line_type="Separate").lines(0)
        return np.vstack([np.empty((0, 2)), *(np.vstack([piece, (np.nan, np.nan)]) for piece in pieces)])

    def both(values: list[Real], hidden: list[Real] | None = None) -> Points:
        return np.vstack([zero_line(values[side], hidden[side] if hidden else False) for side in SIDES])

    tips = [mesh.tip_thickness(side) / pair.rack.module for side in SIDES]
    roots = [mesh.root_margin(side) for side in SIDES]
    undercut = [cut.naturally_undercut for cut in mesh.cuts]
    outside = mesh.margin < 0
    lines = {
        "undercut": both(roots, [~flag for flag in undercut]),
        "interference": both(roots, undercut),
        "pointed": both([mesh.land(side) for side in SIDES]),
        "contact": zero_line(mesh.contact_ratio - 1),
        "clearance": both([mesh.tip_clearance(side) for side in SIDES]),
        "advised_contact": zero_line(mesh.contact_ratio - ADVISED_CONTACT_RATIO, outside),
        "advised_tip": zero_line(np.minimum(*tips) - ADVISED_TIP_THICKNESS, outside),
        "hardened_tip": zero_line(np.minimum(*tips) - HARDENED_TIP_THICKNESS, outside),
        "equal_sliding": zero_line(mesh.sliding(0) - mesh.sliding(1), outside),
    }
    if pair.internal:
        lines["tips"] = zero_line(mesh.tips.leaving_margin)
    if shaped := [side for side in SIDES if pair.shapers[side]]:
        lines["cutter"] = np.vstack([zero_line(mesh.cutting_margin(side)) for side in shaped])
    filled: Real = contour_generator(axes[0], axes[1], mesh.margin, fill_type="OuterOffset").filled(0, np.inf)
    region = [loop for points, starts in zip(*filled, strict=True) for loop in np.split(points, starts[1:-1])]
    return BlockingContour(region, lines, window)


def _window(pair: Pair) -> tuple[tuple[float, float], ...]:
    axis = np.linspace(*SHIFT_RANGE, COARSE_NODES)
    inside = np.nonzero(Engagement(pair, (axis[:, None], axis[None, :])).margin >= 0)
    if not inside[0].size:
        return SHIFT_RANGE, SHIFT_RANGE
    low, high = SHIFT_RANGE
    return tuple((max(axis[i.min()] - BORDER, low), min(axis[i.max()] + BORDER, high)) for i in inside)

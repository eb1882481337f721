"""The diameter that a feed leaves on a part that gives way (Kashtalyan), and the steps of feed that hold it."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.machines.feed_schedule.inputs import FeedScheduleInput

Array = NDArray[Any]
CELLS = 240
_BAND_SHARES = (0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1)  # of the allowed spread
_FEED_DECIMALS = 3


@dataclass(frozen=True, eq=False)
class Give:
    """Oversize in mm at distances from the free end: `base` with no force, and `spring` more at the largest feed."""

    distances: Array
    base: Array
    spring: Array
    largest_feed: float
    exponent: float

    def oversize(self, feed: ArrayLike) -> Array:
        """At each distance."""
        return np.asarray(self.base + self.spring * np.divide(feed, self.largest_feed) ** self.exponent)

    def feed_for(self, excess: float) -> Array:
        """The feed that leaves `excess` over the smallest diameter at the largest feed. With 0 it is the ideal feed."""
        room = np.maximum((self.base + self.spring).min() + excess - self.base, 0)
        return np.asarray(self.largest_feed * np.minimum(room / self.spring, 1) ** (1 / self.exponent))

    def stepped(self, feeds: Array) -> Array:
        """The oversize at the start and the end of each cell, in order, for one feed per cell."""
        starts, ends = self.oversize(np.r_[feeds, feeds[-1]])[:-1], self.oversize(np.r_[feeds[0], feeds])[1:]
        return np.column_stack([starts, ends]).ravel()

    @property
    def cell_ends(self) -> Array:
        """The distances that go with `stepped`."""
        return np.repeat(self.distances, 2)[1:-1]


@dataclass(frozen=True, eq=False)
class Schedule:
    """One feed per cell, and the oversize that they leave."""

    give: Give
    feeds: Array
    oversize: Array
    worst_spread: float

    @property
    def spread(self) -> float:
        return float(np.ptp(self.oversize))

    @property
    def revolutions(self) -> float:
        return float((np.diff(self.give.distances) / self.feeds).sum())

    def steps(self) -> list[tuple[float, float, float]]:
        """The start, end and feed of each run of one feed."""
        starts = np.r_[0, np.flatnonzero(np.diff(self.feeds)) + 1]
        places = self.give.distances[np.r_[starts, -1]].tolist()
        return list(zip(places[:-1], places[1:], self.feeds[starts].tolist(), strict=True))


def radial_force(inputs: FeedScheduleInput, feed: float) -> float:
    """P = C t^x s^y v^z, in newtons."""
    law = inputs.radial_force
    assert law is not None
    cut = inputs.depth_mm**law.depth_exponent * inputs.speed_m_min**law.speed_exponent
    return float(law.constant_n * cut * feed**inputs.feed_exponent)


def give_of(inputs: FeedScheduleInput) -> Give:
    """From the trial cut, or from a cantilever of the uncut bar, which is what lies between tool and chuck."""
    distances = np.linspace(0, inputs.length_mm, CELLS + 1).round(3)
    if inputs.source == "trial":
        places, cut, passed = np.transpose([(r.distance_mm, r.cut_mm, r.spring_pass_mm) for r in inputs.sections])
        distances = np.union1d(distances, places[places < distances[-1]].round(3))
        base, spring = np.interp(distances, places, passed - passed.min()), np.interp(distances, places, cut - passed)
    else:
        assert inputs.stiffness_kn_mm is not None
        rigidity = inputs.youngs_modulus_mpa * math.pi * inputs.diameter_mm**4 / 64
        compliance = 1e-3 / inputs.stiffness_kn_mm + np.maximum(inputs.overhang_mm - distances, 0) ** 3 / (3 * rigidity)
        base, spring = np.zeros_like(distances), 2 * radial_force(inputs, inputs.largest_feed_mm_rev) * compliance
    return Give(distances, base, spring, inputs.largest_feed_mm_rev, inputs.feed_exponent)


def _curved(inputs: FeedScheduleInput, give: Give) -> Give:
    """A trial's give with a spline through its sections, which four of them make exact for a plain cantilever."""
    if inputs.source == "beam":
        return give
    from scipy.interpolate import CubicSpline

    places, springs = np.transpose([(row.distance_mm, row.cut_mm - row.spring_pass_mm) for row in inputs.sections])
    return replace(give, spring=CubicSpline(places, springs)(give.distances.clip(places[0], places[-1])))


def schedule_of(inputs: FeedScheduleInput) -> Schedule:
    """The widest band that holds the spread even with the model's error; if none does, the one that comes nearest."""
    give = give_of(inputs)
    curved = _curved(inputs, give)
    tried = [_within(inputs, give, curved.spring, share * inputs.tolerance_um / 1000) for share in _BAND_SHARES]
    return min(tried, key=lambda each: [max(1000 * s, inputs.tolerance_um) for s in (each.spread, each.worst_spread)])


def _within(inputs: FeedScheduleInput, give: Give, curved: Array, band: float) -> Schedule:
    """The fewest steps that keep the diameter in a band, each at the highest feed that does so."""
    low, high, scale = give.feed_for(0), give.feed_for(band), 10**_FEED_DECIMALS
    highest = np.floor(np.minimum(high[:-1], high[1:]) * scale + 1e-9) / scale
    highest = np.maximum(highest, inputs.least_feed_mm_rev)
    lowest = np.minimum(np.maximum(low[:-1], low[1:]), highest)
    feeds, start, floor, ceiling = highest.copy(), 0, 0.0, math.inf
    for cell, (least, most) in enumerate(zip(lowest.tolist(), highest.tolist(), strict=True)):
        floor, ceiling = max(floor, least), min(ceiling, most)
        if ceiling < floor:
            start, floor, ceiling = cell, least, most
        feeds[start : cell + 1] = ceiling

    error, stiffest = inputs.model_error_percent / 100, give.spring.min()
    springs = (
        force * (stiffest + change * (shape - stiffest))
        for shape in (give.spring, curved)
        for force in (1 - error, 1 + error)
        for change in (1 - error, 1 + error)
    )
    oversize = give.stepped(feeds)
    worst = max(np.ptp(oversize), *(np.ptp(replace(give, spring=spring).stepped(feeds)) for spring in springs))
    return Schedule(give, feeds, oversize, float(worst))

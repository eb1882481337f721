"""Design one hob for several gears: the largest tip radius that meets every limit.

The search is over the addendum and the tip radius. A larger protuberance helps no limit but the width of the tip, so
it is n = n_d + q, as in Antonyuk et al., or the least that the radius needs. The protuberance height comes last.
Only sizes rounded as a drawing gives them are tried, so the hob that was checked is the hob that is printed.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.base.running.job import Job
from core.gear_pair import Rack, Real, full_tip_radius, ramp_angle
from core.hob.demands import Demand
from core.hob.inputs import HobInput
from core.hob.margins import Fit, Tolerances, addendum_window, protuberance_window, settled
from core.hob.profile import datum_offset, longest_addendum

USUAL_LEAST_RADIUS = 0.1  # modules
#: Sizes tried at a time along each axis; each round then narrows the range fourfold.
TRIED = 9
#: Smaller protuberances tried, down to the stock, when n = n_d + q fails and natural undercut may make up for them.
FALLBACK_PROTUBERANCES = 4
#: In a score, this weight lets the protuberance, and then the form margin, decide only between equal tip radii.
TIE_WEIGHT = 1e-8
#: The score of a tooth that cannot exist is below this.
IMPOSSIBLE = -1e6

Range = tuple[float, float]


class Sizes(NamedTuple):
    addendum: Real
    tip_radius: Real
    protuberance: Real
    height: Real


@dataclass(frozen=True)
class Rules:
    """What a designed hob must keep to, whichever gears it cuts. Sizes in `fixed` are None where they are free."""

    module: float
    angle: float
    fixed: Sizes
    least_radius: float
    least_ramp: float
    tolerances: Tolerances

    @classmethod
    def of(cls, given: HobInput) -> "Rules":
        offset = datum_offset(given, given.tooth_thickness_mm)
        addendum = None if given.addendum_mm is None else given.addendum_mm + offset
        least = given.least_tip_radius_mm
        return cls(
            given.module_mm,
            math.radians(given.pressure_angle_deg),
            Sizes(addendum, given.tip_radius_mm, given.protuberance_mm, given.protuberance_height_mm),
            USUAL_LEAST_RADIUS * given.module_mm if least is None else least,
            math.radians(given.least_protuberance_angle_deg),
            Tolerances(given.stock_tolerance_mm, given.protuberance_tolerance_mm, given.addendum_tolerance_mm),
        )

    @property
    def step(self) -> float:
        """The last digit of the sizes on the drawing."""
        return 0.01 if self.module >= 3 else 0.001

    @property
    def basic(self) -> Rack:
        return Rack(self.module, self.angle, self.module, 0.0)

    @property
    def sharpest(self) -> float:
        return self.up(self.least_radius) if self.fixed.tip_radius is None else self.fixed.tip_radius

    def up(self, size: Real) -> Real:
        return settled(np.ceil(settled(size / self.step)) * self.step)

    def down(self, size: Real) -> Real:
        return -self.up(-size) + 0.0

    def spread(self, low: Real, high: Real, count: int = TRIED) -> Real:
        """Rounded sizes from `low` to `high`, along a new last axis."""
        sizes = settled(np.round(np.linspace(low, high, count) / self.step) * self.step)
        return np.moveaxis(np.clip(sizes, low, high), 0, -1)

    def sizes(self, addendum: Real, radius: Real, protuberance: Real, ramp: Real = None) -> Sizes:
        """Complete a tooth. What is free is set: n no less than the radius needs, and h_p for the ramp angle."""
        if self.fixed.protuberance is None:
            lacking = (radius - full_tip_radius(self.module, self.angle, addendum)) * (1 - math.sin(self.angle))
            protuberance = np.minimum(np.maximum(protuberance, self.up(lacking)), self.module / 2)
        rack = Rack(self.module, self.angle, addendum, radius, protuberance, self.least_ramp if ramp is None else ramp)
        height = self.up(rack.protuberance_height + 1e-6) if self.fixed.height is None else self.fixed.height
        return Sizes(*np.broadcast_arrays(addendum, radius, protuberance, height, rack.ramp_angle)[:4])

    def rack(self, sizes: Sizes) -> Rack:
        """The teeth, with a new last axis for the gears."""
        addendum, radius, protuberance, height = (np.asarray(size)[..., None] for size in sizes)
        slope = np.maximum(ramp_angle(self.angle, radius, protuberance, height), 1e-4)
        return Rack(self.module, self.angle, addendum, radius, protuberance, slope)

    def misfit(self, sizes: Sizes) -> Real:
        """By how many mm the tip radius or the height is impossible; zero for a tooth that can exist."""
        full = full_tip_radius(self.module, self.angle, sizes.addendum, sizes.protuberance)
        lowest = Rack(self.module, self.angle, *sizes[:3]).protuberance_height + 1e-7
        return np.maximum(sizes.tip_radius - full, 0) + np.maximum(lowest - sizes.height, 0) * (sizes.protuberance > 0)

    def ramp_shortfall(self, rack: Rack) -> Real:
        """In radians; only a fixed height can cause one."""
        return np.maximum(settled(self.least_ramp - rack.ramp_angle[..., 0]), 0)


@dataclass(frozen=True)
class Proposal:
    """The best tooth found. If it does not pass, it is the one that breaks the limits least."""

    sizes: Sizes
    score: float

    @property
    def passes(self) -> bool:
        return self.score >= 0


def design(rules: Rules, gears: Demand, job: Job) -> Proposal:
    """The tooth with the largest tip radius that passes, and of those the one with the least protuberance."""
    no_notch, needed, most = protuberance_window(gears, rules.tolerances)
    least = float(rules.up(needed.max()))
    allowed = max(rules.down(most.min()), least) if least else 0.0  # gears that need no protuberance get none
    if rules.fixed.protuberance is not None:
        least = allowed = rules.fixed.protuberance
    best = _search(rules, gears, (least, allowed), job)
    if (
        not best.passes
        and rules.fixed.protuberance is None
        and gears.cut(rules.rack(best.sizes)).naturally_undercut.any()
    ):
        for smaller in np.unique(rules.spread(rules.up(no_notch.max()), least, FALLBACK_PROTUBERANCES + 1))[-2::-1]:
            if (other := _search(rules, gears, (smaller, allowed), job)).passes:
                return steepen(rules, gears, other.sizes)
    return steepen(rules, gears, best.sizes) if best.passes else best


def steepen(rules: Rules, gears: Demand, sizes: Sizes) -> Proposal:
    """Spend what room is left on a steeper ramp, up to half the pressure angle, for more side relief."""
    ramps = np.linspace(rules.least_ramp, max(rules.least_ramp, rules.angle / 2), 2 * TRIED)
    tried = rules.sizes(*sizes[:3], ramps)
    scores = _scores(rules, gears, tried)
    best = np.flatnonzero(scores >= 0).max(initial=0)
    return Proposal(Sizes(*(float(size[best]) for size in tried)), float(scores[best]))


def _addendum_range(rules: Rules, gears: Demand, protuberance: float) -> Range:
    """The addenda that suit every root and leave room for the tip radius; failing that, the nearest to doing so."""
    if rules.fixed.addendum is not None:
        return rules.fixed.addendum, rules.fixed.addendum
    lows, highs = addendum_window(rules.basic, gears, rules.tolerances)
    low, high = lows.max(), highs.min()
    if rules.up(low) <= rules.down(high):
        low, high = rules.up(low), rules.down(high)
    elif low > high:
        low = high = rules.up((low + high) / 2)
    longest = rules.down(longest_addendum(rules.module, rules.angle, rules.sharpest, protuberance))
    shortest = rules.up(rules.module / 2)
    return max(min(low, longest), shortest), max(min(high, longest), shortest)


def _search(rules: Rules, gears: Demand, protuberances: Range, job: Job) -> Proposal:
    """Search for a few gears, and add those that break a limit most with the result, until no new one does.

    Two or three gears decide a design, so the cost hardly grows with the family.
    """
    limits = _addendum_range(rules, gears, protuberances[1])
    deciding: set[int] = set()
    middle = sum(limits) / 2
    sizes = rules.sizes(middle, np.mean(_radius_range(rules, middle, protuberances)), protuberances[0])
    while True:
        margins = Fit(rules.rack(sizes), gears, rules.tolerances).margins
        worst = {int(np.argmin(margin)) for margin in margins.values() if margin.min() < 0}
        if deciding and worst <= deciding:
            return Proposal(sizes, float(_scores(rules, gears, sizes)))
        deciding |= worst or {int(np.argmin(margins["form"]))}
        sizes = _best_sizes(rules, gears.take(sorted(deciding)), protuberances, limits, job)


def _best_sizes(rules: Rules, gears: Demand, protuberances: Range, limits: Range, job: Job) -> Sizes:
    """Narrow the addendum round its best value; for each addendum tried, narrow the tip radius likewise."""
    low, high = limits
    best = None
    while True:
        job.check()
        addenda = np.unique(rules.spread(low, high))
        radii, scores = _best_radii(rules, gears, addenda, protuberances)
        index = int(np.argmax(scores))
        if best is None or scores[index] >= best.score:
            best = Proposal(rules.sizes(addenda[index], radii[index], protuberances[0]), scores[index])
        if high - low < TRIED * rules.step - rules.step / 2:
            return Sizes(*map(float, best.sizes))
        low, high = addenda[max(index - 1, 0)], addenda[min(index + 1, len(addenda) - 1)]


def _radius_range(rules: Rules, addendum: Real, protuberances: Range) -> tuple[Real, Real]:
    low = np.full(np.shape(addendum), rules.sharpest)
    full = rules.down(full_tip_radius(rules.module, rules.angle, addendum, protuberances[1]))
    return low, low if rules.fixed.tip_radius is not None else np.maximum(full, low)


def _best_radii(rules: Rules, gears: Demand, addenda: Real, protuberances: Range) -> tuple[Real, Real]:
    low, high = _radius_range(rules, addenda, protuberances)
    rows, best_radii, best_scores = np.arange(len(addenda)), low, np.full(len(addenda), -np.inf)
    while True:
        radii = rules.spread(low, high)
        scores = _scores(rules, gears, rules.sizes(addenda[:, None], radii, protuberances[0]))
        index = np.argmax(scores, axis=1)
        best_radii = np.where(scores[rows, index] > best_scores, radii[rows, index], best_radii)
        best_scores = np.maximum(best_scores, scores[rows, index])
        if np.all(high - low < TRIED * rules.step - rules.step / 2):
            return best_radii, best_scores
        low = np.where(best_scores >= 0, best_radii, radii[rows, np.maximum(index - 1, 0)])
        high = np.maximum(low, radii[rows, np.minimum(index + 1, TRIED - 1)])


def _scores(rules: Rules, gears: Demand, sizes: Sizes) -> Real:
    """The tip radius of a tooth that passes; else minus the sum of its worst breach of each limit."""
    rack = rules.rack(sizes)
    least = {limit: margin.min(axis=-1) for limit, margin in Fit(rack, gears, rules.tolerances).margins.items()}
    breach = sum(np.maximum(-margin, 0) for margin in least.values()) + rules.module * rules.ramp_shortfall(rack)
    tie_break = (rules.module - sizes.protuberance) / rules.step + np.tanh(least["form"] / rules.module)
    score = np.where(breach > 0, -breach, sizes.tip_radius + TIE_WEIGHT * tie_break)
    misfit = settled(rules.misfit(sizes))
    return np.where(misfit > 0, IMPOSSIBLE - misfit, score)

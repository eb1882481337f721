"""The fewest hobs for a family of gears, as a set cover over candidate teeth."""

from dataclasses import dataclass

import numpy as np

from core.base.running.job import Job
from core.gear_pair import Real, full_tip_radius
from core.hob.demands import Demand
from core.hob.designer import Proposal, Rules, Sizes, design, steepen
from core.hob.margins import Fit, addendum_window, protuberance_window

#: Candidate tip radii, as shares of the way from the sharpest allowed to the full radius.
RADIUS_SHARES = (0.0, 0.25, 0.5, 0.75, 1.0)
#: Candidate addenda spread evenly, besides the ends of every gear's own range.
EVEN_ADDENDA = 17
#: Pairs of a tooth and a gear judged in one call: enough to hide numpy's overhead, few enough to cancel at once.
BATCH = 4000
#: Each solve of the set cover stops after this many seconds with the best cover so far.
SOLVER_SECONDS = 10


@dataclass(frozen=True)
class Group:
    """Gears that share a hob: a new one, or else the existing one with this index."""

    gears: list[int]
    proposal: Proposal | None = None
    existing: int | None = None


@dataclass(frozen=True)
class Family:
    """`least_possible` counts the hobs that the root and undercut limits alone demand of the gears that are served."""

    groups: list[Group]
    least_possible: int


def unify(rules: Rules, gears: Demand, existing_suits: Real, job: Job, roots: Real = None) -> Family:
    """Cover the gears with the fewest hobs, and of those the fewest new ones. `existing_suits` is [hob, gear].

    `roots` is [choice, gear]: a new hob's root serves the gears of one of its rows.
    A gear that no hob can serve gets a group of its own, with the proposal that fails least.
    """
    everyone, stocked = list(range(len(gears.teeth))), len(existing_suits)
    if (serves_all := np.flatnonzero(existing_suits.all(axis=1))).size:
        return Family([Group(everyone, existing=int(serves_all[0]))], 1)
    teeth, in_window = _candidates(rules, gears)
    roots = np.ones((1, len(everyone)), bool) if roots is None else roots[_undominated(roots)]
    if in_window.all(axis=1).any() and roots.all(axis=1).any() and (single := design(rules, gears, job)).passes:
        return Family([Group(everyone, single)], 1)

    by_tooth = _judge(rules, gears, teeth, in_window, job.part(0, 0.6))
    found = [Sizes(*map(float, sizes)) for sizes in zip(*teeth, strict=True)]
    unserved, in_stock = [], existing_suits.any(axis=0)
    for gear in everyone:
        job.progress(0.6, "Gears that need a hob of their own")
        if not (in_stock[gear] or (by_tooth[:, gear].any() and roots[:, gear].any())):
            alone = design(rules, gears.take([gear]), job)
            if alone.passes and roots[:, gear].any():
                found.append(alone.sizes)
                by_tooth = np.vstack([by_tooth, Fit(rules.rack(alone.sizes), gears, rules.tolerances).suits])
            else:
                unserved.append(Group([gear], alone))

    kept = _undominated(by_tooth) if len(by_tooth) else np.zeros(0, int)
    found = [found[index] for index in kept for _ in roots]
    suits = np.vstack([existing_suits, (by_tooth[kept, None] & roots).reshape(-1, len(everyone))])
    served: Real = suits.any(axis=0)
    chosen = least_cover(suits[:, served], cheaper=stocked)
    groups, waiting = [], served.copy()
    for done, row in enumerate(chosen):
        job.progress(0.6 + 0.4 * done / len(chosen), f"Designing hob {done + 1} of {len(chosen)}")
        members = np.flatnonzero(suits[row] & waiting).tolist()
        waiting[members] = False
        if row < stocked:
            groups.append(Group(members, existing=row))
        else:
            some = gears.take(members)
            options = (design(rules, some, job), steepen(rules, some, found[row - stocked]))
            groups.append(Group(members, max(options, key=lambda option: option.score)))
    return Family(groups + unserved, _least_possible(rules, gears.take(served), suits[:stocked, served]))


def least_cover(suits: Real, cheaper: int = 0) -> list[int]:
    """The fewest rows that hold a true in every column. Among such covers, the first `cheaper` rows are preferred."""
    if not suits.size:
        return []
    from scipy.optimize import Bounds, LinearConstraint, milp

    rows = np.r_[np.arange(cheaper), cheaper + _undominated(suits[cheaper:])]
    costs = np.where(rows < cheaper, 1.0, 1 + 1 / (suits.shape[1] + 1))
    covers = LinearConstraint(suits[rows].T.astype(float), lb=1)
    options = {"time_limit": SOLVER_SECONDS, "mip_rel_gap": 0}
    solution = milp(costs, constraints=covers, integrality=1, bounds=Bounds(0, 1), options=options)
    return rows[solution.x > 0.5].tolist()


def _undominated(suits: Real) -> Real:
    """One row for each set of columns that no other row's set contains."""
    sets, first = np.unique(suits, axis=0, return_index=True)
    kept: list[int] = []
    for index in np.argsort(-sets.sum(axis=1), kind="stable"):
        if not (sets[kept] >= sets[index]).all(axis=1).any():
            kept.append(index)
    return first[kept]


def _candidates(rules: Rules, gears: Demand) -> tuple[Sizes, Real]:
    """Teeth that can exist, and for each the gears whose root and undercut limits it could meet."""
    fixed = rules.fixed
    low, high = addendum_window(rules.basic, gears, rules.tolerances)
    no_notch, needed, most = protuberance_window(gears, rules.tolerances)
    even = rules.spread(low.min(), max(high.max(), low.min()), EVEN_ADDENDA)
    addenda = np.unique(np.r_[rules.up(low), rules.down(high), even] if fixed.addendum is None else fixed.addendum)
    protuberances = np.unique(rules.up(needed) if fixed.protuberance is None else fixed.protuberance)
    addendum, protuberance, share = (axis.ravel() for axis in np.meshgrid(addenda, protuberances, RADIUS_SHARES))
    room = full_tip_radius(rules.module, rules.angle, addendum, protuberance) - rules.sharpest
    radius = rules.sharpest + rules.down(share * np.maximum(room, 0)) * (fixed.tip_radius is None)
    sizes = rules.sizes(*np.unique([addendum, radius.round(8), protuberance], axis=1))
    possible = (rules.misfit(sizes) <= 0) & (rules.ramp_shortfall(rules.rack(sizes)) <= 0)
    possible &= (sizes.addendum >= rules.module / 2) & (sizes.protuberance <= rules.module / 2)
    sizes = Sizes(*(size[possible] for size in sizes))
    return sizes, _within(sizes.addendum, low, high) & _within(sizes.protuberance, no_notch, most)


def _within(sizes: Real, low: Real, high: Real) -> Real:
    return (sizes[:, None] >= low) & (sizes[:, None] <= high)


def _judge(rules: Rules, gears: Demand, teeth: Sizes, worth_trying: Real, job: Job) -> Real:
    suits, pairs = np.zeros_like(worth_trying), np.argwhere(worth_trying)
    batch = BATCH // len(rules.tolerances.corners())
    for start in range(0, len(pairs), batch):
        job.progress(start / len(pairs), "Trying candidate hobs")
        tooth, gear = pairs[start : start + batch].T
        rack = rules.rack(Sizes(*(size[tooth] for size in teeth)))
        suits[tooth, gear] = Fit(rack, gears.take(gear[:, None]), rules.tolerances).suits[:, 0]
    return suits


def _least_possible(rules: Rules, gears: Demand, existing_suits: Real) -> int:
    """A lower bound: every hob is a point (h_a, n) that must lie in the window of each gear that it cuts."""
    low, high = addendum_window(rules.basic, gears, rules.tolerances)
    least, _, most = protuberance_window(gears, rules.tolerances)
    addendum, protuberance = (axis.ravel() for axis in np.meshgrid(np.unique(low), np.unique(least)))
    return len(
        least_cover(np.vstack([existing_suits, _within(addendum, low, high) & _within(protuberance, least, most)]))
    )

"""What each limit costs, and which one leaves no workspace."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.base.running.job import Job
from core.workspace.covering import OUTSIDE, Covering, Floats, Grid
from core.workspace.covering.margins import Vector
from core.workspace.covering.surfaces import filling_of
from core.workspace.covering.terms import Number, least, record
from core.workspace.limits import SWITCH_OF
from core.workspace.mechanisms.base import Mechanism
from core.workspace.sizing import usual_resolution


@dataclass(frozen=True, eq=False)
class Cost:
    """The workspace that switching one limit off would add, in the mechanism's measure."""

    switch: str
    bounds: tuple[float, float]
    estimate: float  # from the middles of the brackets; no guarantee
    share: float  # the estimate over the workspace without this limit
    removed: Callable[[], tuple[Grid, Floats]] | None  # the filling of what is surely removed, for drawing


def _side_for(free: Mechanism, kept: Mechanism, side: float) -> float:
    """Boxes that give the larger workspace as many as the smaller has; up to twice as large, if that is fine."""
    side *= max(free.grid(side).boxes / kept.grid(side).boxes, 1) ** (1 / 3)
    side = (
        max(side, 2 * min(side, usual_resolution(free) * free.box_share))
        if free.grid(side).boxes > free.usual_boxes / 8
        else side
    )
    while free.load(side) > 1:
        side *= 1.2
    return side


def _breaking(mechanism: Mechanism, switch: str, free: Mechanism, grid: Grid, job: Job) -> Covering:
    """Where a point has one pose: the points that keep all other limits and break this one, covered directly."""
    from core.workspace.covering.paving import pave

    def rows(point: Vector, *_: Vector) -> list[Number]:
        margin = mechanism.margin_of(point)
        own = [margin(rule) for rule in mechanism.rules() if SWITCH_OF.get(rule.kind) == switch]
        return [*map(margin, free.rules()), -least(*own)]

    return pave(record(rows), grid, job)


def _beyond(free: Covering, kept: Covering) -> tuple[Grid, Floats]:
    grid, filling = filling_of(Covering(free.grid, free.inner, free.inner).solid())
    centres = np.stack(np.meshgrid(*map(grid.centres, range(3)), indexing="ij"), axis=-1).reshape(-1, 3)
    return grid, filling * (kept.classify(centres) == OUTSIDE).reshape(grid.shape)


def limit_costs(mechanism: Mechanism, covering: Covering, side: float, job: Job) -> list[Cost]:
    """Cover the workspace without each limit in turn."""
    switches, kept, costs = mechanism.switches(), mechanism.measure(covering).bounds, []
    for n, switch in enumerate(switches):
        stage = job.part(n / len(switches), (n + 1) / len(switches))
        free = mechanism.without(switch).contracted(stage)
        coarse = _side_for(free, mechanism, side)
        larger = free.sharpened(free.cover(coarse, stage.part(0, 0.5)), stage.part(0.5, 0.6))
        least_free, most_free = free.measure(larger).bounds
        low, high = max(least_free - kept[1], 0.0), max(most_free - kept[0], 0.0)
        estimate = (least_free + most_free - sum(kept)) / 2
        if mechanism.has_one_pose:
            direct = free.measure(_breaking(mechanism, switch, free, larger.grid, stage.part(0.6, 1))).bounds
            low, high = max(low, direct[0]), min(high, direct[1])
        estimate = min(max(estimate, low), high)
        removed = functools.partial(_beyond, larger, covering) if low > 0 and larger.inner.any() else None
        costs.append(Cost(switch, (low, high), estimate, 2 * estimate / (least_free + most_free or math.inf), removed))
    return costs


def emptying_limit(mechanism: Mechanism, side: float, job: Job) -> str:
    """For an empty workspace: the first limit, in the form's order, that leaves nothing; "reach" if none is needed."""
    free = mechanism
    for switch in reversed(mechanism.switches()):
        free = free.without(switch).contracted(job)
        if not free.cover(_side_for(free, mechanism, side), job).is_empty:
            return switch
    return "reach"

"""What each limit costs, and which one leaves no workspace."""

from dataclasses import dataclass

from core.base.running.job import Job
from core.workspace.covering import Covering, Floats, Grid
from core.workspace.covering.surfaces import filling_of
from core.workspace.mechanisms.base import Mechanism
from core.workspace.sizing import usual_resolution


@dataclass(frozen=True, eq=False)
class Cost:
    """The workspace that switching one limit off would add, in the mechanism's measure."""

    switch: str
    bounds: tuple[float, float]
    estimate: float  # from the middles of the two brackets; no guarantee
    share: float  # the estimate over the workspace without this limit
    removed: tuple[Grid, Floats] | None  # the filling of what is surely removed, for drawing


def limit_costs(mechanism: Mechanism, covering: Covering, side: float, job: Job) -> list[Cost]:
    """Cover the workspace without each limit in turn. A fine covering is compared at up to twice its box size."""
    switches = mechanism.switches()
    stages = [job.part(n / (len(switches) + 1), (n + 1) / (len(switches) + 1)) for n in range(len(switches) + 1)]
    coarser = min(2 * side, usual_resolution(mechanism) * mechanism.box_share)
    if switches and coarser > 1.2 * side:
        side, covering = coarser, mechanism.cover(coarser, stages[0])
    kept, costs = sum(mechanism.measure(covering).bounds) / 2, []
    for switch, stage in zip(switches, stages[1:], strict=True):
        free = mechanism.without(switch).cover(side, stage.part(0, 0.8))
        spared = mechanism.spared_by(switch, free, covering, stage.part(0.8, 1))
        whole = sum(mechanism.measure(free).bounds) / 2
        lost = Covering(free.grid, free.inner & ~spared.outer, free.outer & ~spared.inner)
        low, high = mechanism.measure(lost).bounds
        estimate = min(max(whole - kept, low), high)
        removed = filling_of(Covering(free.grid, lost.inner, lost.inner).solid()) if low > 0 else None
        costs.append(Cost(switch, (low, high), estimate, estimate / whole if whole else 0.0, removed))
    return costs


def emptying_limit(mechanism: Mechanism, side: float, job: Job) -> str:
    """For an empty workspace: the first limit, in the form's order, that leaves nothing; "reach" if none is needed."""
    for switch in reversed(mechanism.switches()):
        mechanism = mechanism.without(switch)
        if not mechanism.cover(side, job).is_empty:
            return switch
    return "reach"

"""From the input to everything that is computed; the figures, checks and views only show it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from core.base.running.job import Job
from core.bushing import estimate_errors
from core.bushing.accuracy import at_worst, mesh_bounds
from core.bushing.estimate_errors import Bounds
from core.bushing.friction import Friction, find_friction
from core.bushing.inputs import BushingInput
from core.bushing.passes import Stage, by_estimate, by_simulation, die_set, wall_elements
from core.bushing.pressing.record import SimulationError
from core.bushing.pressing.resolution import CONVERGED_COLUMNS, converged_columns
from core.bushing.process import Die
from core.bushing.sizing import Sizer, Sizing
from core.bushing.tooling import ToolSet, design_tools, loaded

COARSER = 0.75  # of the elements through the wall, for the check of the mesh
RESIZINGS = 2  # of a die whose bore turns out less certain than the sizing allowed for


@dataclass(frozen=True)
class Analysis:
    """`stages` is the best knowledge of the passes, and is empty when there are no sizes to give."""

    inputs: BushingInput
    friction: Friction
    estimated: Sequence[Stage] = ()
    stages: Sequence[Stage] = ()
    sizing: Sizing | None = None
    mesh_change: float | None = None  # mm: the most that a size of the bore moves on a coarser mesh
    stopped: str = ""  # why the simulation gave no sizes
    tried_simulation: bool = False
    mesh_bounds: Sequence[Bounds] = ()  # for each pass, if a coarser mesh gave them

    @property
    def simulated(self) -> bool:
        return bool(self.stages) and self.stages[-1].pressing is not None

    @property
    def half_angle(self) -> float | None:
        return self.estimated[0].die.half_angle if self.estimated else self.inputs.die_half_angle_deg

    @property
    def peak_force(self) -> float:
        return max(stage.outcome.peak_force for stage in self.stages)

    @cached_property
    def estimate_doubts(self) -> list[str]:
        """Why the estimate's measured error does not hold for this design; empty if it does."""
        first = self.estimated[0]
        doubts = estimate_errors.untested(first.before, first.die, self.inputs.material.curve)
        if len(self.estimated) > 1:
            doubts.append("number of passes")
        if self.inputs.trial and not self.tried_simulation:
            doubts.append("way of finding the friction")
        return doubts

    @cached_property
    def estimate_bounds(self) -> Bounds | None:
        first = self.estimated[0]
        return (
            None
            if self.estimate_doubts
            else estimate_errors.bounds(first.before, first.die, self.inputs.material.curve)
        )

    @property
    def bounds(self) -> Sequence[Bounds]:
        """How far out each of the `stages` can be; empty if that is not known."""
        if self.simulated:
            return self.mesh_bounds
        return [self.estimate_bounds] if self.estimate_bounds else []

    @cached_property
    def tools(self) -> list[ToolSet]:
        errors = [bounds["radial_force"] for bounds in self.bounds] or [0.0] * len(self.stages)
        return [
            design_tools(stage, self.inputs.tooling, error) for stage, error in zip(self.stages, errors, strict=True)
        ]

    def at_worst(self) -> tuple[list[Stage], list[ToolSet]]:
        """The passes at the worse end of their `bounds`, and the same tools under those loads."""
        stages = [at_worst(*pair) for pair in zip(self.stages, self.bounds, strict=True)]
        pairs = zip(self.tools, stages, strict=True)
        return stages, [loaded(tools.ring, stage, self.inputs.tooling) for tools, stage in pairs]


def _sizer(inputs: BushingInput, friction: Friction) -> Sizer | None:
    """None if the die is given, or the worn bore already has the stock that the repair needs."""
    if inputs.die_diameter_mm is not None or inputs.repair is None:
        return None
    required = inputs.repair.required_bore
    return Sizer(inputs, required, friction.value) if required < inputs.inner_diameter_mm else None


def _given_dies(inputs: BushingInput, friction: Friction) -> list[Die]:
    if inputs.die_diameter_mm is None or inputs.die_half_angle_deg is None:
        return []
    last = inputs.die(inputs.die_diameter_mm, inputs.die_half_angle_deg, friction.value)
    return die_set(inputs.outer_diameter_mm, last, inputs.passes or 1)


def _sized_stages(sizing: Sizing) -> Sequence[Stage]:
    return () if sizing.chosen.fault else sizing.chosen.stages


def analyse_quickly(inputs: BushingInput, job: Job) -> Analysis:
    """Everything by the estimate."""
    quiet = job.part(0, 0)
    friction = find_friction(inputs, by_estimate(inputs), quiet)
    sizing = sizer.estimated(quiet) if (sizer := _sizer(inputs, friction)) else None
    stages = _sized_stages(sizing) if sizing else by_estimate(inputs)(_given_dies(inputs, friction), quiet)
    return Analysis(inputs, friction, stages, stages, sizing)


def analyse_fully(quick: Analysis, job: Job) -> Analysis:
    """Everything by simulation, with the estimate for the same dies beside it."""
    inputs, calibrated = quick.inputs, 0.5 if quick.inputs.trial else 0.0
    known = replace(quick, stages=(), sizing=None, tried_simulation=True)
    try:
        friction = find_friction(inputs, by_simulation(inputs), job.part(0, calibrated))
        known = replace(known, friction=friction)
        if sizer := _sizer(inputs, friction):
            sizing = sizer.simulated(job.part(calibrated, 0.9))
            if sizing.chosen.stopped:
                return replace(known, stopped=sizing.chosen.fault)
            known = replace(known, sizing=sizing, stages=_sized_stages(sizing))
            calibrated = 0.9
        dies = [stage.die for stage in known.stages] or _given_dies(inputs, friction)
        if not dies:
            return replace(known, estimated=())
        known = _simulate_and_check(known, dies, job.part(calibrated, 0.95 if sizer else 1))
        return _with_room_for_error(known, sizer, job.part(0.95, 1)) if sizer else known
    except SimulationError as error:
        return replace(known, stages=(), stopped=str(error))


def _with_room_for_error(known: Analysis, sizer: Sizer, job: Job) -> Analysis:
    """Take a smaller die while the mesh's error could keep the bore from cleaning up, and the limits allow one."""
    for done in range(RESIZINGS):
        last, share = known.stages[-1], job.part(done / RESIZINGS, (done + 1) / RESIZINGS)
        error = known.bounds[-1]["bore_max"] if known.bounds else 0.0
        if (excess := last.outcome.bore_max + error - sizer.required_bore) <= 0:
            break
        method, passes, start = by_simulation(known.inputs), len(known.stages), last.die.diameter - excess
        smaller = sizer.leaving(error).attempt(method, last.die.half_angle, passes, share.part(0, 0.8), start)
        if smaller.fault:
            break
        assert known.sizing is not None
        known = replace(known, sizing=replace(known.sizing, chosen=smaller), stages=smaller.stages)
        known = _simulate_and_check(known, [stage.die for stage in smaller.stages], share.part(0.8, 1))
    return known


def _simulate_and_check(known: Analysis, dies: Sequence[Die], job: Job) -> Analysis:
    """Simulate the dies, unless the sizing has, while a second thread repeats it on a coarser mesh."""
    inputs, columns = known.inputs, wall_elements(known.inputs, dies[0])
    known = replace(known, estimated=by_estimate(inputs)(dies, job))

    def fine() -> Sequence[Stage]:
        return known.stages or by_simulation(inputs)(dies, job)

    def coarse() -> Sequence[Stage]:
        watched = job if known.stages else Job(lambda *_: job.check())  # only one thread moves the progress bar
        try:
            return by_simulation(inputs, round(COARSER * columns))(dies, watched)
        except SimulationError:
            return ()

    if columns < CONVERGED_COLUMNS[0]:
        return replace(known, stages=fine())
    from core.base.running.compiled import parallel_map

    stages, rough = parallel_map(lambda task: task(), [fine, coarse])
    if not rough:
        return replace(known, stages=stages, mesh_change=math.inf, mesh_bounds=())
    best, other = stages[-1].outcome, rough[-1].outcome
    change = max(abs(getattr(best, size) - getattr(other, size)) for size in ("bore_min", "bore_mid", "bore_max"))
    coarseness = max(converged_columns(inputs.tube, dies[0]) / columns, 1.0)
    bounds = [mesh_bounds(stages[index], rough[index], index + 1, coarseness) for index in range(len(stages))]
    return replace(known, stages=stages, mesh_change=change, mesh_bounds=bounds)

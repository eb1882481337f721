"""From the input to everything that is computed; the figures, checks and views only show it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from core.base.running.job import Job
from core.bushing.friction import Friction, find_friction
from core.bushing.inputs import BushingInput
from core.bushing.passes import Stage, by_estimate, by_simulation, die_set, wall_elements
from core.bushing.pressing.record import SimulationError
from core.bushing.pressing.resolution import CONVERGED_COLUMNS
from core.bushing.process import Die
from core.bushing.sizing import Sizer, Sizing
from core.bushing.tooling import ToolSet, design_tools

COARSER = 0.75  # of the elements through the wall, for the check of the mesh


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

    @property
    def simulated(self) -> bool:
        return bool(self.stages) and self.stages[-1].pressing is not None

    @property
    def half_angle(self) -> float | None:
        return self.estimated[0].die.half_angle if self.estimated else self.inputs.die_half_angle_deg

    @property
    def peak_force(self) -> float:
        return max(stage.outcome.peak_force for stage in self.stages)

    @property
    def hardest(self) -> Stage:
        """The pass nearest to the strain limit. If the simulation stopped, the estimate's."""
        return max(self.stages or self.estimated, key=lambda stage: stage.strain_percent / stage.strain_limit)

    @cached_property
    def tools(self) -> list[ToolSet]:
        return [design_tools(stage, self.inputs.tooling) for stage in self.stages]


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
        known = replace(known, estimated=by_estimate(inputs)(dies, job))
        return _simulate_and_check(known, dies, job.part(calibrated, 1)) if dies else known
    except SimulationError as error:
        return replace(known, stages=(), stopped=str(error))


def _simulate_and_check(known: Analysis, dies: Sequence[Die], job: Job) -> Analysis:
    """Simulate the dies, unless the sizing has, while a second thread repeats it on a coarser mesh."""
    inputs, columns = known.inputs, wall_elements(known.inputs, dies[0])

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
    change = math.inf
    if rough:
        best, other = stages[-1].outcome, rough[-1].outcome
        change = max(abs(getattr(best, size) - getattr(other, size)) for size in ("bore_min", "bore_mid", "bore_max"))
    return replace(known, stages=stages, mesh_change=change)

"""From the input to everything that is computed, by the estimate or by simulation."""

import math
from collections.abc import Sequence
from dataclasses import replace

from core.base.running.job import Job
from core.bushing.accuracy import fit_bounds, mesh_bounds
from core.bushing.calibration import fit_trials
from core.bushing.friction import Friction, find_friction
from core.bushing.inputs import BushingInput
from core.bushing.knowledge import Analysis as Analysis
from core.bushing.passes import by_estimate, die_set
from core.bushing.pressing.record import SimulationError
from core.bushing.pressing.resolution import converged_columns
from core.bushing.process import Die
from core.bushing.simulator import Simulator
from core.bushing.sizing import Sizer, Sizing
from core.bushing.stage import Stage

RESIZING_MARGIN = 1.1  # on the error, which changes a little with the die
RESIZINGS = 2  # of a die whose bore turns out less certain than the sizing allowed for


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


def analyse_fully(quick: Analysis, job: Job, *, glance: bool = False) -> Analysis:
    """Everything by simulation, with the estimate for the same dies beside it.

    A `glance` is a preview that keeps the estimate's angle and passes.
    """
    inputs, done = quick.inputs, 0.5 if quick.inputs.trial or quick.inputs.calibration else 0.0
    known, simulator = (
        replace(quick, stages=(), sizing=None, tried_simulation=True),
        Simulator(inputs, previewing=glance),
    )
    try:
        known = replace(known, friction=_simulated_friction(simulator, job.part(0, done)))
        simulator = replace(simulator, strength=known.strength)
        if sizer := _sizer(inputs, known.friction):
            sizing = (sizer.glanced if glance else sizer.simulated)(job.part(done, 0.9), simulator)
            if sizing.chosen.stopped:
                return replace(known, stopped=sizing.chosen.fault)
            known, done = replace(known, sizing=sizing, stages=_sized_stages(sizing)), 0.9
        dies = [stage.die for stage in known.stages] or _given_dies(inputs, known.friction)
        if not dies:
            return replace(known, estimated=())
        known = _simulate_and_check(known, simulator, dies, job.part(done, 0.95 if sizer else 1))
        known = _with_room_for_error(known, simulator, sizer, job.part(0.95, 1)) if sizer else known
    except SimulationError as error:
        return replace(known, stages=(), stopped=str(error))
    return replace(known, without_mandrel=_without_mandrel(known.stages, simulator, job.quiet()))


def _simulated_friction(simulator: Simulator, job: Job) -> Friction:
    friction = find_friction(simulator.inputs, replace(simulator, bare=True), job)
    if simulator.inputs.calibration is None:
        return friction
    fit = fit_trials(simulator.inputs.calibration, friction.value, simulator, job)
    return Friction(round(fit.friction, 4), f"fitted to the trials, from a first guess of {friction.value:g}", fit=fit)


def _without_mandrel(stages: Sequence[Stage], simulator: Simulator, job: Job) -> Stage | None:
    if stages[-1].mandrel is None:
        return None
    if stages[-1].plug:
        return replace(stages[-1], mandrel=None, plug=None)
    try:
        return replace(simulator, bare=True)([stage.die for stage in stages], job)[-1]
    except SimulationError:
        return None


def _with_room_for_error(known: Analysis, simulator: Simulator, sizer: Sizer, job: Job) -> Analysis:
    """Take a smaller die while the error could keep the bore from cleaning up, and the limits allow one."""
    for done in range(RESIZINGS):
        last, share = known.stages[-1], job.part(done / RESIZINGS, (done + 1) / RESIZINGS)
        error = known.bounds[-1]["bore_max"] if known.bounds else 0.0
        if known.final.bore_max + error <= sizer.required_bore:
            break
        if last.plug and known.inputs.mandrel and known.inputs.mandrel.diameter_mm:
            break  # the plug that was entered sets the bore, whatever the die
        error = RESIZING_MARGIN * error + max(known.final.bore_max - last.outcome.bore_max, 0.0)
        passes, start = len(known.stages), last.die.diameter - (last.outcome.bore_max + error - sizer.required_bore)
        smaller = sizer.leaving(error).attempt(
            simulator.checked, last.die.half_angle, passes, share.part(0, 0.8), start
        )
        if smaller.fault:
            break
        assert known.sizing is not None
        known = replace(known, sizing=replace(known.sizing, chosen=smaller), stages=smaller.stages)
        known = _simulate_and_check(known, simulator, [stage.die for stage in smaller.stages], share.part(0.8, 1))
    return known


def _simulate_and_check(known: Analysis, simulator: Simulator, dies: Sequence[Die], job: Job) -> Analysis:
    """Simulate the dies, unless the sizing has, then the plug; and bound the errors by a coarser mesh."""
    inputs, coarser = known.inputs, simulator.coarser(dies[0])
    stages = simulator.plugged(known.stages or simulator.checked(dies, job), job.quiet())
    known = replace(known, estimated=by_estimate(inputs)(dies, job), stages=stages)
    if coarser is None:
        return known
    if mandrel := stages[-1].mandrel:
        coarser = replace(coarser, mandrel_diameter=mandrel.diameter)
    try:
        rough = coarser.plugged(stages[-1].coarse, job.quiet()) if stages[-1].coarse else []
    except SimulationError:
        rough = []
    if not rough:
        return replace(known, mesh_change=math.inf, mesh_bounds=(), fit_bounds=())
    best, other = stages[-1].last.outcome, rough[-1].last.outcome
    change = max(abs(getattr(best, size) - getattr(other, size)) for size in ("bore_min", "bore_mid", "bore_max"))
    coarseness = max(converged_columns(inputs.tube, dies[0]) / simulator.resolution(dies[0]).columns, 1.0)
    bounds = [mesh_bounds(stages[index], rough[index], index + 1, coarseness) for index in range(len(stages))]
    if known.friction.fit is None:
        return replace(known, mesh_change=change, mesh_bounds=bounds)
    added = fit_bounds(known.friction.fit, coarser, rough, job.quiet())
    bounds = [{name: one[name] + more[name] for name in one} for one, more in zip(bounds, added, strict=False)]
    return replace(known, mesh_change=change, mesh_bounds=bounds, fit_bounds=added)

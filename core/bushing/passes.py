"""A bushing through one die or several in turn, by the quick estimate or by simulation."""

from collections.abc import Sequence
from dataclasses import replace

from core.base.running.job import Job
from core.bushing import estimate
from core.bushing.inputs import LEAST_STEP, BushingInput
from core.bushing.process import Die
from core.bushing.simulator import Simulator
from core.bushing.stage import SWELLING_LIMIT as SWELLING_LIMIT
from core.bushing.stage import Method as Method
from core.bushing.stage import Stage as Stage
from core.bushing.stage import entering
from core.bushing.stage import hardest as hardest


def die_set(outer: float, last: Die, passes: int) -> list[Die]:
    """Dies that reduce the diameter in equal ratios, the earlier ones rounded to the sizing grid."""
    diameters = [outer * (last.diameter / outer) ** (index / passes) for index in range(1, passes)]
    rounded = [min(round(diameter / LEAST_STEP) * LEAST_STEP, outer - LEAST_STEP) for diameter in diameters]
    return [*(replace(last, diameter=max(round(diameter, 6), last.diameter)) for diameter in rounded), last]


def by_estimate(inputs: BushingInput) -> Method:
    """The quick estimate, pass by pass. The unevenness of the bore adds up."""
    curve = inputs.material.curve

    def run(dies: Sequence[Die], job: Job) -> list[Stage]:
        job.check()
        stages, prestrain = list[Stage](), 0.0
        for die in dies:
            tube = entering(stages[-1].outcome, die) if stages else inputs.tube
            outcome = estimate.estimate(tube, die, curve, prestrain)
            if stages:
                flare = stages[-1].outcome.bore_max - stages[-1].outcome.bore_mid
                outcome = replace(outcome, bore_max=min(outcome.bore_max + flare, outcome.outer_min))
            stages.append(Stage(tube, die, outcome))
            prestrain += 0.0 if inputs.anneal else estimate.total_strain(tube, die)
        return stages

    return run


def wall_elements(inputs: BushingInput, first: Die) -> int:
    """Elements through the wall at the quality asked for."""
    return Simulator(inputs).resolution(first).columns


def require_affordable(inputs: BushingInput, first: Die) -> None:
    """Refuse a simulation that would take more than a few minutes."""
    Simulator(inputs).require_affordable(first)


def by_simulation(inputs: BushingInput, columns: int | None = None) -> Method:
    """Finite elements, with the input's mandrel. May raise `SimulationError`."""
    return Simulator(inputs, columns).whole

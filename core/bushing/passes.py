"""A bushing through one die or several in turn, by the quick estimate or by simulation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from core.base.running.errors import InputError
from core.base.running.job import Job
from core.bushing import article, estimate
from core.bushing.inputs import LEAST_STEP, BushingInput
from core.bushing.pressing.record import Pressing
from core.bushing.pressing.resolution import MOST_COST, PREVIEW_COLUMNS, converged_columns, resolve
from core.bushing.process import Die, Outcome, Tube

# The wall always humps by about 0.5 % just before the cone. Beyond this limit the whole free length is yielding.
SWELLING_LIMIT = 0.015


@dataclass(frozen=True)
class Stage:
    """One pass. `pressing` is there if it was simulated."""

    before: Tube
    die: Die
    outcome: Outcome
    pressing: Pressing | None = None

    @property
    def ratio(self) -> float:
        """The article's K."""
        return self.before.mean_diameter / self.outcome.mean_diameter

    @property
    def strain_percent(self) -> float:
        return article.strain_percent(self.ratio)

    @property
    def strain_limit(self) -> float:
        return article.strain_limit(self.die.half_angle, self.die.friction)

    @property
    def fault(self) -> str:
        """The limit that this pass breaks, in words; empty if none."""
        if self.before.wall / self.before.outer < article.min_relative_wall(self.die.half_angle):
            return "the wall folds"
        if self.strain_percent > self.strain_limit:
            return f"the strain of {self.strain_percent:.1f} % is over the limit of {self.strain_limit:.1f} %"
        return "the bushing upsets before the die" if self.outcome.swelling > SWELLING_LIMIT else ""


Method = Callable[[Sequence[Die], Job], list[Stage]]


def hardest(stages: Sequence[Stage]) -> Stage:
    """The pass nearest to the strain limit."""
    return max(stages, key=lambda stage: stage.strain_percent / stage.strain_limit)


def die_set(outer: float, last: Die, passes: int) -> list[Die]:
    """Dies that reduce the diameter in equal ratios, the earlier ones rounded to the sizing grid."""
    diameters = [outer * (last.diameter / outer) ** (index / passes) for index in range(1, passes)]
    rounded = [min(round(diameter / LEAST_STEP) * LEAST_STEP, outer - LEAST_STEP) for diameter in diameters]
    return [*(replace(last, diameter=max(round(diameter, 6), last.diameter)) for diameter in rounded), last]


def _entering(outcome: Outcome, die: Die) -> Tube:
    """The plain bushing that stands for a pressed one, large enough to touch the next die."""
    return replace(outcome.tube, outer=max(outcome.outer_mid, die.diameter + LEAST_STEP / 10))


def by_estimate(inputs: BushingInput) -> Method:
    """The quick estimate, pass by pass. The unevenness of the bore adds up."""
    curve = inputs.material.curve

    def run(dies: Sequence[Die], job: Job) -> list[Stage]:
        job.check()
        stages, prestrain = list[Stage](), 0.0
        for die in dies:
            tube = _entering(stages[-1].outcome, die) if stages else inputs.tube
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
    by_quality = PREVIEW_COLUMNS if inputs.quality == "preview" else converged_columns(inputs.tube, first)
    return inputs.wall_elements or by_quality


def require_affordable(inputs: BushingInput, first: Die) -> None:
    """Refuse a simulation that would take more than a few minutes."""
    tube, columns = inputs.tube, wall_elements(inputs, first)
    if (cost := resolve(tube, columns).cost(tube, first)) <= MOST_COST:
        return
    fitting = [n for n in range(PREVIEW_COLUMNS, columns) if resolve(tube, n).cost(tube, first) <= MOST_COST]
    size = f"needs {cost:.1e} element steps, over the limit of {MOST_COST:.0e}"
    if fitting:
        raise InputError("wall_elements", f"must be at most {fitting[-1]} for this bushing: {columns} {size}")
    raise InputError("simulate", f"must be off for so long and thin a bushing, which {size}; the estimate still works")


def by_simulation(inputs: BushingInput, columns: int | None = None) -> Method:
    """Finite elements, with one mesh carried through all the passes. May raise `SimulationError`."""

    def run(dies: Sequence[Die], job: Job) -> list[Stage]:
        require_affordable(inputs, dies[0])
        job.progress(0, "Loading the solver")
        from core.bushing.pressing.simulation import press
        from core.bushing.pressing.workpiece import mesh_tube

        resolution = resolve(inputs.tube, columns or wall_elements(inputs, dies[0]))
        piece = mesh_tube(inputs.tube, inputs.material.curve, resolution.rows, resolution.columns)
        stages = list[Stage]()
        for index, die in enumerate(dies):
            if stages and inputs.anneal:
                piece.anneal()
            pressing = press(piece, die, resolution, job.part(index / len(dies), (index + 1) / len(dies)))
            tube = _entering(stages[-1].outcome, die) if stages else inputs.tube
            stages.append(Stage(tube, die, pressing.outcome, pressing))
        return stages

    return run

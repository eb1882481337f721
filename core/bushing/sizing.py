"""Size the dies for a repair: the fewest passes, and the largest die with which the whole bore cleans up."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.base.running.job import Job
from core.bushing import article
from core.bushing.accuracy import least_size_error
from core.bushing.inputs import LEAST_STEP, MOST_PASSES, BushingInput, smallest_die
from core.bushing.passes import Method, Stage, by_estimate, by_simulation, die_set
from core.bushing.pressing.record import SimulationError
from core.bushing.pressing.resolution import PREVIEW_COLUMNS
from core.bushing.search import Search

ANGLES = (5.0, 7.5, 10.0, 12.5, 15.0, 20.0, 25.0, 30.0)  # the span of the article's table
BORE_TOLERANCE = 0.015  # mm that the widest bore may lie under the required one: about one step of the die
BORE_SLOPE = 1.1  # widest bore gained for die diameter gained, typically
DEEPEST_PASS = 0.2  # of the mean diameter: well past the article's limit, so no search need go further


@dataclass(frozen=True)
class Attempt:
    """The dies found for one angle and number of passes, or the reason why there are none that work."""

    half_angle: float
    passes: int
    stages: Sequence[Stage]
    fault: str
    stopped: bool = False  # the fault is the simulation's own reason, and proves nothing about the bushing

    @property
    def diameter(self) -> float:
        return self.stages[-1].die.diameter


@dataclass(frozen=True)
class Sizing:
    """The chosen attempt (with a fault if the bushing cannot be restored), and the estimate for every angle."""

    chosen: Attempt
    angles: Sequence[Attempt]


@dataclass(frozen=True)
class Sizer:
    inputs: BushingInput
    required_bore: float
    friction: float

    @property
    def pass_counts(self) -> Sequence[int]:
        return [self.inputs.passes] if self.inputs.passes else range(1, MOST_PASSES + 1)

    def attempt(self, method: Method, half_angle: float, passes: int, job: Job, start: float | None = None) -> Attempt:
        """Find the die for one angle and number of passes, and judge every pass by the limits."""
        tube, found = self.inputs.tube, dict[float, list[Stage]]()
        if tube.wall / tube.outer < article.min_relative_wall(half_angle):
            return Attempt(half_angle, passes, (), "the wall folds")

        def excess(diameter: float, share: Job) -> float:
            last = self.inputs.die(diameter, half_angle, self.friction)
            found[diameter] = method(die_set(tube.outer, last, passes), share)
            return found[diameter][-1].outcome.bore_max - self.required_bore

        closing, deepest = smallest_die(tube) + LEAST_STEP, tube.outer - passes * DEEPEST_PASS * tube.mean_diameter
        search = Search(max(closing, deepest), tube.outer - passes * LEAST_STEP, LEAST_STEP, BORE_SLOPE, BORE_TOLERANCE)
        try:
            diameter = search.largest_safe(excess, start or tube.outer - (tube.bore - self.required_bore), job)
        except SimulationError as error:
            return Attempt(half_angle, passes, (), str(error), stopped=True)
        if diameter is None:
            why = "the bore would close up first" if closing > deepest else "the strain is far over its limit"
            return Attempt(half_angle, passes, (), why)
        faults = [stage.fault for stage in found[diameter] if stage.fault]
        return Attempt(half_angle, passes, found[diameter], faults[0] if faults else "")

    def survey(self, passes: int, job: Job) -> list[Attempt]:
        """Every angle, by the estimate."""
        angles = [self.inputs.die_half_angle_deg] if self.inputs.die_half_angle_deg else ANGLES
        return [self.attempt(by_estimate(self.inputs), angle, passes, job) for angle in angles]

    def estimated(self, job: Job) -> Sizing:
        for passes in self.pass_counts:
            angles = self.survey(passes, job)
            if not (best := _ranked(angles)[0]).fault:
                break
        return Sizing(best, angles)

    def simulated(self, job: Job) -> Sizing:
        """Let the estimate rank the angles, then simulate the promising ones until one keeps within the limits."""
        fewest = self.estimated(job).chosen.passes
        done = 0.0
        for passes in (count for count in self.pass_counts if count >= fewest):
            angles = self.survey(passes, job)
            for guess in _shortlist(angles):
                last = self._refine(guess, job.part(done, done + 0.8 * (1 - done)))
                if not last.fault:
                    return Sizing(last, angles)
                done += 0.8 * (1 - done)
        return Sizing(last, angles)

    def _refine(self, guess: Attempt, job: Job) -> Attempt:
        """From the estimate through the preview mesh to the quality asked for, leaving room for that mesh's error."""
        if not guess.stages:
            return guess
        angle, passes = guess.half_angle, guess.passes
        preview = by_simulation(self.inputs, PREVIEW_COLUMNS)
        sizer = self.leaving(least_size_error(self.inputs.outer_diameter_mm, passes))
        rough = sizer.attempt(preview, angle, passes, job.part(0, 0.2), guess.diameter)
        if passes < self.pass_counts[-1] and (not rough.stages or (rough.fault and guess.fault)):
            return rough  # the preview may ask for another pass, but it does not give the bushing up
        start = rough.diameter if rough.stages else guess.diameter
        return sizer.attempt(by_simulation(self.inputs), angle, passes, job.part(0.2, 1), start)

    def leaving(self, error: float) -> "Sizer":
        """The sizer whose dies clean up even if the widest bore is wider by `error`."""
        return replace(self, required_bore=self.required_bore - error)


def _ranked(attempts: Sequence[Attempt]) -> list[Attempt]:
    """Sound attempts by falling die size, then the others by rising force, then those with no die at all."""

    def order(attempt: Attempt) -> tuple[int, float]:
        if not attempt.stages:
            return 2, attempt.half_angle
        return (1, _force(attempt)) if attempt.fault else (0, -attempt.diameter)

    return sorted(attempts, key=order)


def _force(attempt: Attempt) -> float:
    return max(stage.outcome.peak_force for stage in attempt.stages)


def _shortlist(attempts: Sequence[Attempt]) -> list[Attempt]:
    """The best attempt, and the sound one with the least force, which is the least likely to upset."""
    best = _ranked(attempts)[0]
    gentlest = min((attempt for attempt in attempts if not attempt.fault), key=_force, default=best)
    return [best] if gentlest is best else [best, gentlest]

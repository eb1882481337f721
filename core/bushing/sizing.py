"""Size the dies for a repair: the fewest passes, and the largest die with which the whole bore cleans up."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.base.running.job import Job
from core.bushing import article
from core.bushing.accuracy import least_size_error
from core.bushing.inputs import LEAST_STEP, MOST_PASSES, BushingInput, smallest_die
from core.bushing.passes import by_estimate, die_set
from core.bushing.pressing.record import SimulationError
from core.bushing.search import Search
from core.bushing.simulator import PLUG_WIDENING, Simulator
from core.bushing.stage import Method, Stage

ANGLES = (5.0, 7.5, 10.0, 12.5, 15.0, 20.0, 25.0, 30.0)  # the span of the article's table
BORE_TOLERANCE = 0.015  # mm that the widest bore may lie under the required one: about one step of the die
SIMULATED_TOLERANCE = 0.0006  # of the diameter, if that is more: under a third of the mesh's least error
BORE_SLOPE = 1.1  # widest bore gained for die diameter gained, typically
DEEPEST_PASS = 0.2  # of the mean diameter: well past the article's limit, so no search need go further
SURVEY_TOLERANCE = 0.003  # of the diameter, either way: a preview whose bore is so near is corrected by `BORE_SLOPE`
LEAST_CONTACT = 1.5  # elements of a preview along the cone
HOPELESS_STRAIN = 1.3  # times the limit: an estimate beyond it is not worth a preview
SAFE_DAMAGE = 0.65  # on a preview, which understates it; an angle under this goes before one with a larger die


@dataclass(frozen=True)
class Attempt:
    """The dies found for one angle and number of passes, or the reason why there are none that work."""

    half_angle: float
    passes: int
    stages: Sequence[Stage]
    fault: str
    stopped: bool = False  # the fault is the simulation's own reason, and proves nothing about the bushing
    trim: float = 0.0  # mm from the last die of `stages` to the one that would hit the size

    @property
    def simulated(self) -> bool:
        return self.stopped or any(stage.pressing for stage in self.stages)

    @property
    def diameter(self) -> float:
        return round(self.stages[-1].die.diameter + self.trim, 9)


@dataclass(frozen=True)
class Sizing:
    """The chosen attempt (with a fault if the bushing cannot be restored), and the survey of the angles."""

    chosen: Attempt
    angles: Sequence[Attempt]


@dataclass(frozen=True)
class Sizer:
    inputs: BushingInput
    required_bore: float
    friction: float
    tolerance: float = BORE_TOLERANCE

    @property
    def pass_counts(self) -> Sequence[int]:
        return [self.inputs.passes] if self.inputs.passes else range(1, MOST_PASSES + 1)

    def attempt(
        self, method: Method, half_angle: float, passes: int, job: Job, start: float | None = None, slack: float = 0.0
    ) -> Attempt:
        """Find the die for one angle and number of passes, and judge every pass by the limits.

        With `slack`, a bore that is so far out either way will do, and the attempt's `trim` makes up the rest.
        """
        tube, found = self.inputs.tube, dict[float, list[Stage]]()
        if tube.wall / tube.outer < article.min_relative_wall(half_angle):
            return Attempt(half_angle, passes, (), "the wall folds")

        def excess(diameter: float, share: Job) -> float:
            last = self.inputs.die(diameter, half_angle, self.friction)
            found[diameter] = method(die_set(tube.outer, last, passes), share)
            return found[diameter][-1].outcome.bore_max - self.required_bore - slack

        closing, deepest = smallest_die(tube) + LEAST_STEP, tube.outer - passes * DEEPEST_PASS * tube.mean_diameter
        tolerance = max(self.tolerance, 2 * slack)
        search = Search(max(closing, deepest), tube.outer - passes * LEAST_STEP, LEAST_STEP, BORE_SLOPE, tolerance)
        try:
            diameter = search.largest_safe(excess, start or tube.outer - (tube.bore - self.required_bore), job)
        except SimulationError as error:
            return Attempt(half_angle, passes, (), str(error), stopped=True)
        if diameter is None:
            why = "the bore would close up first" if closing > deepest else "the strain is far over its limit"
            return Attempt(half_angle, passes, (), why)
        faults = [stage.fault for stage in found[diameter] if stage.fault]
        short = self.required_bore - found[diameter][-1].outcome.bore_max
        trim = min(max(short, -slack), slack) / BORE_SLOPE
        return Attempt(half_angle, passes, found[diameter], faults[0] if faults else "", trim=trim)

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

    def simulated(self, job: Job, simulator: Simulator | None = None) -> Sizing:
        """Preview every angle, for one pass and then more, and search the best at the simulator's own quality."""
        simulator, done = simulator or Simulator(self.inputs), 0.0
        for passes in self.pass_counts:
            sizer, share = self._with_room(passes), job.part(done, done := done + 0.8 * (1 - done))
            angles = sizer._previews(replace(simulator, previewing=True), passes, share.part(0, 0.3))
            for index, guess in enumerate(_shortlist([each for each in angles if each.simulated] or angles)):
                last = guess  # the preview may ask for another pass, but it does not give the bushing up
                if not guess.fault or (passes == self.pass_counts[-1] and (guess.stages or guess.stopped)):
                    # The preview's die lies on the limit. The middle of the tolerance is likelier to need one run.
                    start = guess.diameter - sizer.tolerance / 2 / BORE_SLOPE if guess.stages else None
                    part = ((0.3, 0.9), (0.9, 1))[index]
                    last = sizer.attempt(simulator.checked, guess.half_angle, passes, share.part(*part), start)
                if not last.fault:
                    return Sizing(last, angles)
        return Sizing(last, angles)

    def glanced(self, job: Job, simulator: Simulator) -> Sizing:
        """Only the angle and the passes that the estimate chose."""
        guess = self.estimated(job).chosen
        if not guess.stages:
            return Sizing(guess, ())
        sizer = self._with_room(guess.passes)
        return Sizing(sizer.attempt(simulator, guess.half_angle, guess.passes, job, guess.diameter), ())

    def _previews(self, simulator: Simulator, passes: int, job: Job) -> list[Attempt]:
        from core.base.running.compiled import parallel_map

        def previewed(guess: Attempt) -> Attempt:
            if not guess.stages or any(s.strain_percent > HOPELESS_STRAIN * s.strain_limit for s in guess.stages):
                return guess
            slack = SURVEY_TOLERANCE * self.inputs.outer_diameter_mm
            return self.attempt(simulator, guess.half_angle, passes, job.quiet(), guess.diameter, slack)

        def is_resolved(guess: Attempt) -> bool:
            """A cone that touches too few elements gives noise, and is previewed only if no other will do."""
            if not guess.stages or guess.half_angle == ANGLES[0]:
                return True
            first, tube = guess.stages[0].die, self.inputs.tube
            return first.entry(tube.outer) >= LEAST_CONTACT * tube.length / simulator.resolution(first).rows

        job.progress(0, "Previewing the angles")
        guesses = self.survey(passes, job)
        found = parallel_map(lambda guess: previewed(guess) if is_resolved(guess) else guess, guesses)
        if any(attempt.simulated and not attempt.fault for attempt in found):
            return found
        return parallel_map(
            lambda pair: pair[1] if is_resolved(pair[0]) else previewed(pair[0]), zip(guesses, found, strict=True)
        )

    def _with_room(self, passes: int) -> "Sizer":
        """Leaving room for the least error of the mesh, and for what a plug may add."""
        plug = self.inputs.mandrel is not None and self.inputs.mandrel.position == "after"
        return self.leaving(least_size_error(self.inputs.outer_diameter_mm, passes) + (PLUG_WIDENING if plug else 0))

    def leaving(self, error: float) -> "Sizer":
        """The sizer whose simulated dies clean up even if the widest bore is wider by `error`."""
        tolerance = max(BORE_TOLERANCE, SIMULATED_TOLERANCE * self.inputs.outer_diameter_mm)
        return replace(self, required_bore=self.required_bore - error, tolerance=tolerance)


def _ranked(attempts: Sequence[Attempt]) -> list[Attempt]:
    """The sound by falling die size, those that may crack by damage, the faulty by force, and those with no die."""

    def order(attempt: Attempt) -> tuple[int, float]:
        if not attempt.stages:
            return 3, attempt.half_angle
        if attempt.fault:
            return 2, _force(attempt)
        damage = attempt.stages[-1].outcome.damage
        return (1, damage) if damage > SAFE_DAMAGE else (0, -attempt.diameter)

    return sorted(attempts, key=order)


def _force(attempt: Attempt) -> float:
    return max(stage.outcome.peak_force for stage in attempt.stages)


def _is_safe(attempt: Attempt) -> bool:
    return not attempt.fault and attempt.stages[-1].outcome.damage <= SAFE_DAMAGE


def _shortlist(attempts: Sequence[Attempt]) -> list[Attempt]:
    """The best attempt, and the sound one with the least force, which is the least likely to upset.

    Of dies that previews cannot tell apart, the best is the one with the least force.
    """
    best = _ranked(attempts)[0]
    if _is_safe(best):
        least = best.diameter - SURVEY_TOLERANCE * best.stages[0].before.outer
        best = min((attempt for attempt in attempts if _is_safe(attempt) and attempt.diameter >= least), key=_force)
    gentlest = min((attempt for attempt in attempts if not attempt.fault), key=_force, default=best)
    return [best] if gentlest is best else [best, gentlest]

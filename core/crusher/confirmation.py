"""Trials of one point, or of one speed over the gaps, by plain integration with the true rotors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.base.running.compiled import parallel_map
from core.base.running.job import Job
from core.crusher.dynamics import locking, motion
from core.crusher.dynamics.integrator import TIME
from core.crusher.dynamics.tasks import alone
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine
from core.crusher.mismatch import mismatched, tolerated_mismatch
from core.crusher.scaling import Setup
from core.crusher.simulation import Duty, Simulation, simulate
from core.crusher.stability_map import Cell, Finding, classify, examine

STARTS = tuple(math.radians(angle) for angle in (170, 90, 10))
CONFIRMING_GAPS = 5
LONGER_WAIT = 2  # times the slowest start's lock time, which other charges are given
SWEEP_DECAY_TIMES = 60  # over which the gap crosses its range: slow enough to dwell in each regime


@dataclass(frozen=True, eq=False)
class Starts:
    """The runs from each start at one speed and gap; none if one of them diverged."""

    runs: tuple[Simulation, ...]
    by_luck: bool = False  # they end in antiphase, but with other charges a start does not

    @property
    def cell(self) -> Cell:
        """What the runs amount to."""
        cell = classify({run.regime for run in self.runs}, any(run.stuck for run in self.runs))
        if self.by_luck:
            return Cell.LATE
        drifting = cell == Cell.CRUSHING and not all(run.phase_settled for run in self.runs)
        return Cell.UNDECIDED if drifting or not self.runs else cell

    @property
    def lock_time(self) -> float | None:
        """Of the slowest start; None unless all of them lock in antiphase."""
        return max(run.lock_time or 0.0 for run in self.runs) if self.cell == Cell.CRUSHING else None

    @property
    def least_force(self) -> float:
        """The crushing force of the run that strikes most lightly."""
        return min(run.crushing_force for run in self.runs)

    @property
    def motions(self) -> list[Simulation]:
        """One run for each different motion that the starts end in."""
        found: list[Simulation] = []
        alike = 0.1 if self.runs[0].machine.scattered else 0.02  # other charges alone move the stroke by a few per cent
        for run in self.runs:
            if not any(math.isclose(run.duty.stroke, other.duty.stroke, rel_tol=alike) for other in found):
                found.append(run)
        return found

    def mismatch(self, tolerance: float, required: float, job: Job) -> float:
        """The step in one motor's speed that every one of the motions bears."""
        return min(tolerated_mismatch(run.machine, run.history[-1], tolerance, required, job) for run in self.motions)


@dataclass(frozen=True, eq=False)
class SetPoint:
    """How firmly a simulation that ended in antiphase holds it."""

    starts: Starts  # the simulation itself, and the usual starts
    mismatch: float
    range_ends: tuple[Finding, ...]  # at the fullest and the emptiest gap


@dataclass(frozen=True)
class Service:
    """The machine at one speed and gap. Mismatches are shares of the speed."""

    gap: float
    duty: Duty  # of the start that strikes hardest
    least_force: float
    motor_load: float | None  # the largest of the starts
    repeats: bool
    lock_time: float
    mismatch: float  # that keeps the phase within tolerance


@dataclass(frozen=True, eq=False)
class Trial:
    """One speed over the gaps. `service` and `run_up` are there only if no gap is at fault."""

    faults: tuple[tuple[float, Cell], ...]  # the gaps that do not hold antiphase
    starts: tuple[Starts, ...] = ()
    service: tuple[Service, ...] = ()
    run_up: Simulation | None = None  # with the emptiest chamber


def run_starts(machines: Sequence[Machine], tolerance: float, job: Job) -> list[Starts]:
    """Run each machine from every start. Unlike rotors are also started with the other one ahead.

    Each start has charges of its own.
    """
    phases = STARTS if machines[0].symmetric else (*STARTS, *(-phase for phase in STARTS))
    problems = [(machine.reseeded(number), phase) for machine in machines for number, phase in enumerate(phases)]
    try:
        runs = parallel_map(lambda problem: simulate(*problem, tolerance, job), problems)
    except motion.DivergedError:
        return [Starts(())] * len(machines)
    found = [Starts(tuple(runs[first : first + len(phases)])) for first in range(0, len(runs), len(phases))]
    return parallel_map(lambda starts: _with_other_charges(starts, tolerance, job), found)


def _with_other_charges(starts: Starts, tolerance: float, job: Job) -> Starts:
    machine = starts.runs[0].machine
    if not machine.scattered or (time := starts.lock_time) is None:
        return starts
    wait = min(LONGER_WAIT * max(time, locking.HOLD * machine.memory), locking.longest_approach(machine))
    arrive = all(alone(locking.arriving(machine, run.start_phase, tolerance, wait), job) for run in starts.runs)
    return Starts(starts.runs, by_luck=not arrive)


def try_set_point(run: Simulation, setup: Setup, job: Job) -> SetPoint:
    """Try the final speed and gap of a run from other starts, with unlike motors, and at the ends of the gap range."""
    machine, tolerance = run.machine, setup.phase_tolerance
    (others,) = run_starts([machine], tolerance, job)
    starts = Starts((run, *others.runs) if others.runs else (), others.by_luck)
    locked = starts if starts.cell == Cell.CRUSHING else Starts((run,))
    ends = parallel_map(
        lambda gap: examine(machine.at(machine.speed, gap), tolerance, job, setup.lock_time), setup.gap_range
    )
    return SetPoint(starts, locked.mismatch(tolerance, setup.required_mismatch, job), tuple(ends))


def loading_runs(run: Simulation, point: SetPoint | None, setup: Setup, job: Job) -> list[Simulation]:
    """The steady motions that the parts must bear: those of the starts, and that with the mismatch required.

    Like rotors in antiphase shake the frame far less than real ones. A mismatch that the lock does not tolerate
    is lowered to one that it does.
    """
    if point is None:
        return [run]
    runs = list(point.starts.runs) if point.starts.cell == Cell.CRUSHING else [run]
    step = min(setup.required_mismatch, point.mismatch)
    for sign in (-1,) if run.machine.symmetric else (-1, 1):
        machine = mismatched(run.machine, sign * step)
        runs.append(simulate(machine, math.pi, setup.phase_tolerance, job, start=run.history[-1]))
    return runs


def gaps_that_flip(full: Machine, empty: Machine, tolerance: float, job: Job) -> list[float]:
    """Fill the chamber, and empty it. For each way that takes the rotors out of antiphase, the gap where they leave."""

    def sweep(ends: tuple[Machine, Machine]) -> list[float]:
        change = ends[1].gap, max(SWEEP_DECAY_TIMES * full.memory, 20 * full.period)
        run = simulate(ends[0], STARTS[0], tolerance, job, gap_change=change)
        assert run.gap_change is not None
        time, phase = run.history[:, TIME], motion.folded(motion.phase_difference(run.history))
        outside = time[(time >= run.gap_change[0]) & (phase < math.pi - tolerance)]
        return np.interp(outside[:1], run.gap_change, [machine.gap for machine in ends]).tolist()

    return [gap for gaps in parallel_map(sweep, [(full, empty), (empty, full)]) for gap in gaps]


def _service(starts: Starts, setup: Setup, job: Job) -> Service:
    hardest, lock_time = max(starts.runs, key=lambda run: run.duty.peak_force), starts.lock_time
    loads = [setup.motor_load(run.duty.motor_torque, max(run.duty.speeds)) for run in starts.runs]
    assert lock_time is not None
    return Service(
        hardest.machine.gap,
        hardest.duty,
        starts.least_force,
        max((load for load in loads if load is not None), default=None),
        hardest.settled,
        lock_time,
        starts.mismatch(setup.phase_tolerance, setup.required_mismatch, job),
    )


def try_speed(speed: float, gaps: Sequence[float], setup: Setup, job: Job) -> Trial:
    """Try a speed from every start at each of the rising `gaps`, and with the gap moving through them both ways."""
    machines, tolerance = [setup.machine.at(speed, gap) for gap in gaps], setup.phase_tolerance
    found = run_starts(machines, tolerance, job)
    faults = [(gap, starts.cell) for gap, starts in zip(gaps, found, strict=True) if starts.cell != Cell.CRUSHING]
    faults = faults or [(gap, Cell.OTHER) for gap in gaps_that_flip(machines[0], machines[-1], tolerance, job)]
    if faults:
        return Trial(tuple(faults))
    service = parallel_map(lambda starts: _service(starts, setup, job), found)
    return Trial((), tuple(found), tuple(service), simulate(machines[-1], STARTS[0], tolerance, job, from_rest=True))


def try_set_speed(setup: Setup, job: Job) -> Trial:
    """Try the set speed itself, which may lie between the map's, over the gap range and at the set gap."""
    gaps = np.union1d(np.linspace(*setup.gap_range, CONFIRMING_GAPS), [setup.machine.gap])
    return try_speed(setup.machine.speed, gaps.tolist(), setup, job)


def at_the_limit(starts: Starts, mismatch: float, tolerance: float, job: Job) -> tuple[float, Floats]:
    """The step that breaks the lock, and the loads into the foundation at the tolerated `mismatch`."""
    run = max(starts.runs, key=lambda run: run.duty.peak_force)
    pull_out = tolerated_mismatch(run.machine, run.history[-1], math.pi / 2, 0.0, job)
    skewed = simulate(mismatched(run.machine, -mismatch), math.pi, tolerance, job, start=run.history[-1])
    return max(mismatch, pull_out), np.maximum(run.duty.foundation, skewed.duty.foundation)

"""Run-up from rest and coast-down, sampled finely enough to catch the greatest stroke and forces on the way."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.base.running.compiled import parallel_map
from core.base.running.job import Job
from core.crusher import loads
from core.crusher.confirmation import STARTS
from core.crusher.dynamics import locking, motion, settling
from core.crusher.dynamics.integrator import PHI2, TIME, W1, W2
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine, Regime
from core.crusher.scaling import Setup
from core.crusher.simulation import RUN_UP_TIMES

SAMPLES = 48  # a revolution; they find the peak of a swing to 0.2 %
CHUNK_REVOLUTIONS, MAX_CHUNKS = 20, 400  # of one passage
TOLERANCE = 1e-6
UP_TO_SPEED = 0.95  # of the final speed
LINGERING = 2  # times the run-up of a bare rotor; one decay time is allowed on top
RING_DOWN = 10  # decay times for which a run-up is followed after that
RUNNING = 100  # decay times for which the machine runs before it is switched off, unless it settles sooner
PAST_RESONANCE = 0.7  # of the lowest natural speed: a coast-down is followed to here


@dataclass(frozen=True, eq=False)
class Passage:
    """One run-up or coast-down. The arrays have a row for about each revolution."""

    time: Floats
    speeds: Floats  # mean, of each rotor
    lowest: Floats  # position of each jaw
    highest: Floats
    foundation: Floats  # the largest of each of `loads.foundation_loads`
    power: Floats  # the greatest of either motor
    springs: Floats  # the least and the greatest of each of `loads.spring_travels`, over the whole passage
    finished: bool

    @property
    def stroke(self) -> float:
        """The whole range that the jaw which moves further covers."""
        return float((self.highest.max(axis=0) - self.lowest.min(axis=0)).max())


@dataclass(frozen=True, eq=False)
class Cycle:
    """A start and a stop at one gap."""

    gap: float
    run_up: Passage
    run_up_time: float | None  # None if a rotor sticks
    final_speed: float  # of the slower rotor
    coast_down: Passage
    regime: Regime | None  # that the run-up ends in; None while the phase still drifts
    lock_time: float | None  # from rest; None outside antiphase


def _follow(
    machine: Machine, start: Floats, pace: Callable[[Floats], float], done: Callable[[Floats], bool], job: Job
) -> Passage:
    """Sample in chunks, each for the speed that `pace` reads from its first row, until `done` says so of one."""
    parts: list[tuple[Floats, ...]] = []
    springs, row, finished = [], start, False
    while not finished and len(parts) < MAX_CHUNKS:
        job.check()
        rows = motion.sample(machine, row, CHUNK_REVOLUTIONS * SAMPLES, math.tau / pace(row) / SAMPLES, TOLERANCE)
        speeds, travels = rows[:, [W1, W2]], loads.spring_travels(machine, rows)
        jaws, forces, powers, means = (
            values.reshape(CHUNK_REVOLUTIONS, SAMPLES, -1)
            for values in (
                np.column_stack(loads.positions(machine, rows)[1:]),
                np.abs(loads.foundation_loads(machine, rows)),
                loads.motor_torques(machine, rows) * speeds,
                speeds,
            )
        )
        time, power = rows[SAMPLES // 2 :: SAMPLES, TIME] - start[TIME], powers.max(axis=(1, 2))
        parts.append((time, means.mean(axis=1), jaws.min(axis=1), jaws.max(axis=1), forces.max(axis=1), power))
        springs += [travels.min(axis=0), travels.max(axis=0)]
        row, finished = rows[-1], done(rows)
    time, speeds, lowest, highest, forces, power = map(np.concatenate, zip(*parts, strict=True))
    extremes = np.array([np.min(springs, axis=0), np.max(springs, axis=0)])
    return Passage(time, speeds, lowest, highest, forces, power, extremes, finished)


def coast_down(machine: Machine, start: Floats, lowest_resonance: float, job: Job) -> Passage:
    """With the motors switched off, until both rotors are past the lowest resonance, or only swing to and fro."""
    effects = machine.effects._replace(pull_up=0.0) if machine.effects else None
    return _follow(
        machine._replace(motor_slope=0.0, effects=effects),
        start,
        lambda row: max(abs(row[W1]), abs(row[W2]), 2 * lowest_resonance),
        lambda rows: max(map(abs, motion.mean_speeds(rows))) < PAST_RESONANCE * lowest_resonance,
        job,
    )


def cycle(machine: Machine, phase: float, setup: Setup, job: Job) -> Cycle:
    """Start from rest, settle, and switch off with the rotors a little apart, as real ones are."""
    start = motion.at_rest(machine, phase, spinning=False)
    wait = RUN_UP_TIMES * machine.run_up_time
    longest = wait + max(RUNNING * machine.memory, setup.lock_time)
    end = settling.settle(machine, start, setup.phase_tolerance, job, wait, longest)
    final, history = min(motion.mean_speeds(end.tail)), end.rows
    fast = history[history[:, [W1, W2]].min(axis=1) >= UP_TO_SPEED * final, TIME]
    reached = wait if end.stuck or not len(fast) else float(fast[0])
    until = reached + RING_DOWN * machine.memory
    run_up = _follow(machine, start, lambda _: machine.speed, lambda rows: rows[-1, TIME] > until, job)
    last = history[-1].copy()
    last[PHI2] += motion.HANGING_SKEW * (math.pi - phase)
    stop = coast_down(machine, last, setup.natural_speeds[0], job)
    locked = locking.lock_time(machine, history, setup.phase_tolerance) if end.regime == Regime.ANTIPHASE else None
    regime = end.regime if end.phase_settled or end.regime == Regime.UNLOCKED else None
    return Cycle(machine.gap, run_up, None if end.stuck else reached, final, stop, regime, locked)


def cycles(setup: Setup, job: Job) -> list[Cycle]:
    """From each of the usual starts, at the set gap and at both ends of the gap range."""
    machine, quiet = setup.machine, job.quiet()
    cases = [(gap, phase) for gap in sorted({machine.gap, *setup.gap_range}) for phase in STARTS]

    def run(number: int) -> Cycle:
        job.progress(number / len(cases), "Starting and stopping")
        gap, phase = cases[number]
        return cycle(machine.at(machine.speed, gap), phase, setup, quiet)

    return parallel_map(run, range(len(cases)))


def lingers(machine: Machine, cycle: Cycle) -> bool:
    """Whether a run-up that got through took much longer than that of a bare rotor: a resonance held it for a while."""
    if cycle.run_up_time is None:
        return False
    speeds = np.linspace(0, UP_TO_SPEED * min(cycle.final_speed, machine.speed), 200)
    bare = np.trapezoid(1 / machine.torque(machine.speed - speeds), speeds) / min(1.0, machine.torque_ratio)
    return bool(cycle.run_up_time > LINGERING * bare + machine.memory)


def lifting_margin(machine: Machine) -> float | None:
    """The least of the motors' torques at standstill over the moment of their unbalance's weight, if it has any."""
    if not (machine.effects and machine.effects.gravity):
        return None
    second = machine.torque(machine.speed * machine.speed_ratio) * machine.torque_ratio / machine.unbalance_ratio
    return float(min(machine.torque(machine.speed), second) / machine.rotor_coupling / machine.effects.gravity)

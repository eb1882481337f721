"""The regime over speed and gap, from the full equations and from two starts.

The eased search proposes each cell. One that it finds in antiphase is run again with the true rotors, which decide.
"""

import copy
import math
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from core.base.running.job import Job
from core.crusher import harmonic
from core.crusher.dynamics import drift, locking, motion
from core.crusher.dynamics.tasks import Task, alone
from core.crusher.harmonic import Flags, Floats
from core.crusher.machine import Machine, Regime

STARTS = (math.radians(170), math.radians(10))
LONGEST_WAIT = 10  # times the lock time allowed, while the phase closes in, so that a slow lock is told from none ...
WAIT_STEPS = 300_000  # ... as far as this many steps go
START_SHIFTS = (0.0, 1e-4, 2e-4, 3e-4)  # rad; a phase that wanders may lock by luck, so it is run from each of these
SAME_TIME = 1.1  # ratio up to which the lock times of such starts agree


class Cell(IntEnum):
    """What happens at one speed and gap."""

    CRUSHING = 0
    IDLE = 1  # antiphase without useful impact
    IN_PHASE = 2
    BOTH = 3
    OTHER = 4
    STUCK = 5  # a motor stalls at a resonance
    UNDECIDED = 6
    LATE = 7  # the drift points to antiphase, but the true rotors did not get there in time, or did not stay


class Finding(NamedTuple):
    """The outcome of one cell, with the worst figures of its starts."""

    cell: Cell
    peak_force: float
    slip: float
    lock_time: float = math.nan


@dataclass(frozen=True, eq=False)
class StabilityMap:
    """Arrays have a row per gap and a column per speed, and hold NaN until their cell is computed.

    `outcome` calls every antiphase cell CRUSHING; `cells` tells the idle ones apart.
    """

    speeds: Floats
    gaps: Floats
    outcome: Floats
    peak_force: Floats  # the smaller of the starts
    slip: Floats  # the larger of the starts
    lock_time: Floats  # the longer of the starts; NaN outside antiphase
    inferred: Flags  # from the cells around, with no run and so no figures; never a cell in antiphase

    @classmethod
    def empty(cls, speeds: Floats, gaps: Floats) -> "StabilityMap":
        """A map that is still to be filled."""
        outcome, peak_force, slip, lock_time = np.full((4, len(gaps), len(speeds)), np.nan)
        return cls(speeds, gaps, outcome, peak_force, slip, lock_time, np.zeros(outcome.shape, bool))

    def copy(self) -> "StabilityMap":
        """The map as it is now."""
        return copy.deepcopy(self)

    @property
    def done(self) -> float:
        """The share of the cells that are computed."""
        return float(np.isfinite(self.outcome).mean())

    def cells(self, useful_force: float) -> Floats:
        """The `Cell` of each cell."""
        return np.where((self.outcome == Cell.CRUSHING) & (self.peak_force <= useful_force), Cell.IDLE, self.outcome)


def classify(regimes: set[Regime], stuck: bool) -> Cell:
    """The cell in which different starts end in these regimes."""
    if stuck:
        return Cell.STUCK
    if not regimes <= {Regime.ANTIPHASE, Regime.IN_PHASE}:
        return Cell.OTHER
    if len(regimes) > 1:
        return Cell.BOTH
    return Cell.CRUSHING if Regime.ANTIPHASE in regimes else Cell.IN_PHASE


def _proposing(machine: Machine, tolerance: float) -> Task[Finding]:
    locks = []
    for phase in STARTS:
        locks.append((yield from drift.search(machine, motion.at_rest(machine, phase), tolerance)))
    cell = classify({lock.regime for lock in locks}, any(lock.stuck for lock in locks))
    if cell != Cell.STUCK and not all(lock.decided for lock in locks):
        cell = Cell.UNDECIDED
    return Finding(cell, min(lock.peak_force for lock in locks), max(lock.slip for lock in locks))


def proposed(machine: Machine, tolerance: float, job: Job) -> Finding:
    """One cell by the eased search alone."""
    return alone(_proposing(machine, tolerance), job)


def _confirming(machine: Machine, tolerance: float, lock_time: float) -> Task[Finding]:
    affordable = machine.period * WAIT_STEPS / machine.steps_per_revolution
    wait = min(max(lock_time, min(LONGEST_WAIT * lock_time, affordable)), locking.longest_approach(machine))
    ends: list[locking.Approach] = []
    longest = 0.0
    for phase in sorted(STARTS):  # the start furthest from antiphase is the likelier to fail
        times = []
        for shift in START_SHIFTS:
            start, charged = motion.at_rest(machine, phase + shift), machine.reseeded(len(ends))
            end = yield from locking.approaching(charged, start, tolerance, wait, implicit=True, due=lock_time)
            if end.stuck or end.lock_time is None:
                return Finding(Cell.STUCK if end.stuck else Cell.LATE, end.peak_force, end.slip)
            ends.append(end)
            times.append(end.lock_time)
            if max(times) > max(lock_time, SAME_TIME * min(times)):  # late, and by chance: it may be later still
                return Finding(Cell.LATE, end.peak_force, end.slip)
            if not (shift or end.wandered):
                break
        if machine.scattered and not (yield from locking.arriving(machine, phase, tolerance, wait)):
            return Finding(Cell.LATE, end.peak_force, end.slip)
        longest = max(longest, *times)
    return Finding(Cell.CRUSHING, min(end.peak_force for end in ends), max(end.slip for end in ends), longest)


def examining(machine: Machine, tolerance: float, lock_time: float, likely: bool = False) -> Task[Finding]:
    """One cell. The true rotors are given at least `lock_time` to lock, within the limit of work.

    Where antiphase is `likely` they go first, and the eased search is wanted only to name what they do instead.
    """
    try:
        true = (yield from _confirming(machine, tolerance, lock_time)) if likely else None
        if true and true.cell == Cell.CRUSHING:
            return true
        proposal = yield from _proposing(machine, tolerance)
        if proposal.cell != Cell.CRUSHING:
            return proposal
        return true or (yield from _confirming(machine, tolerance, lock_time))
    except motion.DivergedError:
        return Finding(Cell.UNDECIDED, 0.0, 0.0)


def examine(machine: Machine, tolerance: float, job: Job, lock_time: float = math.inf) -> Finding:
    """`examining`, on its own."""
    return alone(examining(machine, tolerance, lock_time), job)


def disagreement(machine: Machine, chart: StabilityMap) -> Flags:
    """The cells in which one harmonic names other regimes than the full equations do."""
    antiphase, in_phase = harmonic.verdicts(machine, chart.speeds, chart.gaps)
    expected = np.array([Cell.OTHER, Cell.CRUSHING, Cell.IN_PHASE, Cell.BOTH])[antiphase + 2 * in_phase]
    return np.asarray((chart.outcome < Cell.UNDECIDED) & (chart.outcome != expected))

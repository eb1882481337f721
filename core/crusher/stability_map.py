"""The regime over speed and gap, from the full equations and from two starts."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from core.base.running.compiled import parallel_map
from core.base.running.job import Job
from core.crusher.dynamics import drift, motion
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine, Regime

STARTS = (math.radians(170), math.radians(10))
BATCH = 160  # cells between two looks at the growing map


class Cell(IntEnum):
    """What happens at one speed and gap."""

    CRUSHING = 0
    IDLE = 1  # antiphase without useful impact
    IN_PHASE = 2
    BOTH = 3
    OTHER = 4
    STUCK = 5  # a motor stalls at a resonance
    UNDECIDED = 6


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

    @classmethod
    def empty(cls, speeds: Floats, gaps: Floats) -> "StabilityMap":
        """A map that is still to be filled."""
        return cls(speeds, gaps, *np.full((3, len(gaps), len(speeds)), np.nan))

    def copy(self) -> "StabilityMap":
        """The map as it is now."""
        return StabilityMap(self.speeds, self.gaps, self.outcome.copy(), self.peak_force.copy(), self.slip.copy())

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


def examine(machine: Machine, tolerance: float, job: Job) -> tuple[Cell, float, float]:
    """The outcome, peak force and slip of one cell."""
    try:
        locks = [drift.find_lock(machine, motion.at_rest(machine, phase), tolerance, job) for phase in STARTS]
    except motion.DivergedError:
        return Cell.UNDECIDED, 0.0, 0.0
    cell = classify({lock.regime for lock in locks}, any(lock.stuck for lock in locks))
    if cell != Cell.STUCK and not all(lock.decided for lock in locks):
        cell = Cell.UNDECIDED
    return cell, min(lock.peak_force for lock in locks), max(lock.slip for lock in locks)


def fill(chart: StabilityMap, machine: Machine, tolerance: float, job: Job, show: Callable[[], None]) -> None:
    """Compute the cells that are still missing, every eighth speed first, and call `show` as the map grows."""
    missing = np.argwhere(np.isnan(chart.outcome)).tolist()
    missing.sort(key=lambda cell: (-math.gcd(cell[1], 8), -cell[1]))

    def compute(cell: list[int]) -> None:
        row, column = cell
        job.progress(chart.done, "Mapping the regimes")
        outcome, force, slip = examine(machine.at(chart.speeds[column], chart.gaps[row]), tolerance, job)
        chart.peak_force[row, column], chart.slip[row, column] = force, slip
        chart.outcome[row, column] = outcome  # last, since it marks the cell as done

    for first in range(0, len(missing), BATCH):
        parallel_map(compute, missing[first : first + BATCH])
        show()

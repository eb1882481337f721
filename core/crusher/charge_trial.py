"""The share of the time that the rotors spend in antiphase under a changing charge, with its confidence interval."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import rel_entr

from core.base.running.compiled import parallel_map
from core.base.running.job import Job
from core.crusher.dynamics import motion, settling
from core.crusher.dynamics.integrator import PEAK_FORCE, PHI2, TIME, TURNED
from core.crusher.dynamics.real_integrator import DRAWN
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine

CONFIDENCE = 0.95


@dataclass(frozen=True, eq=False)
class ChargeTrial:
    """Each array has a value per run."""

    shares: Floats  # of the time in antiphase and at speed
    peak_forces: Floats
    charges: Floats  # drawn per revolution

    @property
    def share(self) -> float:
        """The mean over the runs."""
        return float(self.shares.mean())

    @property
    def interval(self) -> tuple[float, float]:
        """Of that mean."""
        return confidence_interval(self.share, len(self.shares))


def confidence_interval(mean: float, count: int) -> tuple[float, float]:
    """For the mean of independent values from 0 to 1, whatever their distribution: the Chernoff-Hoeffding bound.

    Student's interval would shrink to nothing when no run happens to leave antiphase. This one is then Clopper and
    Pearson's.
    """
    allowed, tiny = math.log(2 / (1 - CONFIDENCE)) / count, 1e-12

    def excess(share: float) -> float:
        return float(rel_entr(mean, share) + rel_entr(1 - mean, 1 - share)) - allowed

    low = brentq(excess, tiny, min(mean, 1 - tiny)) if mean > tiny and excess(tiny) > 0 else 0.0
    high = brentq(excess, max(mean, tiny), 1 - tiny) if mean < 1 - tiny and excess(1 - tiny) > 0 else 1.0
    return low, high


def runs_needed(share: float) -> int:
    """The fewest runs whose interval can reach this share: when none of them leaves antiphase."""
    return math.ceil(math.log((1 - CONFIDENCE) / 2) / math.log(share)) if share else 1


def try_charges(machine: Machine, start: Floats, runs: int, time: float, tolerance: float, job: Job) -> ChargeTrial:
    """Go on from the row `start` with other charges in each run. A nudge keeps like rotors from balancing at 180°."""
    start, count = start.copy(), math.ceil(time / machine.period)
    start[PHI2] += settling.NUDGE

    def run(number: int) -> tuple[float, float, float]:
        job.progress(number / runs, "Trying other charges")
        rows = settling.revolve_in_chunks(machine.reseeded(number + 1), start, count, job)
        inside = motion.folded(motion.phase_difference(rows)) >= math.pi - tolerance
        times = np.diff(rows[:, TIME], prepend=start[TIME])
        share = np.average(inside & (rows[:, TURNED] > (1 - motion.STUCK_SLIP) * machine.speed * times), weights=times)
        return float(share), float(rows[:, PEAK_FORCE].max()), float(rows[-1, DRAWN] - start[DRAWN]) / count

    return ChargeTrial(*np.array(parallel_map(run, range(runs))).T)

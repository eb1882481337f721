"""A root search for a costly, slightly noisy, rising function of a size that is made in steps."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from core.base.running.job import Job

SECANT_TRIES = 6  # then halving, which always ends
SLOPE_TRUST = 4  # a secant that differs from the expected slope by more than this factor is noise
PROGRESS_LEFT = 0.6  # the number of tries is not known, so each fills a fixed share of what is left


@dataclass(frozen=True)
class Search:
    """The range and grid of the unknown, the expected slope, and how far below zero the function may stay."""

    low: float
    high: float
    grid: float
    slope: float
    tolerance: float

    def largest_safe(self, excess: Callable[[float, Job], float], start: float, job: Job) -> float | None:
        """The largest value on the grid with `excess` not above zero; None if even `low` has too much.

        The answer is always a value that was tried. A bracketing solver would begin at the two ends of the range,
        where a simulation is slowest or fails; this begins at the estimate and usually needs two or three tries.
        """
        first, last = math.ceil(self.low / self.grid - 1e-6), math.floor(self.high / self.grid + 1e-6)
        safe, unsafe = first - 1, last + 1
        wanted, slope, tried = start / self.grid, self.slope * self.grid, list[tuple[int, float]]()
        while unsafe - safe > 1:
            step = min(max(round(wanted), safe + 1), unsafe - 1) if len(tried) < SECANT_TRIES else (safe + unsafe) // 2
            share = job.part(1 - PROGRESS_LEFT ** len(tried), 1 - PROGRESS_LEFT ** (len(tried) + 1))
            value = excess(self._at(step), share)
            if -self.tolerance <= value <= 0:
                return self._at(step)
            safe, unsafe = (step, unsafe) if value < 0 else (safe, step)
            if tried:
                secant, expected = (value - tried[-1][1]) / (step - tried[-1][0]), self.slope * self.grid
                slope = min(max(secant, expected / SLOPE_TRUST), expected * SLOPE_TRUST)
            tried.append((step, value))
            wanted = step - (value + self.tolerance / 2) / slope
        return self._at(safe) if safe >= first else None

    def _at(self, step: int) -> float:
        return round(step * self.grid, 9)

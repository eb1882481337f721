"""The law T = a + c h², fitted by least squares, and the band in which a further reading is expected."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.running.errors import InputError
from core.machines.wear_life.inputs import Reading, WearLifeInput

Array = NDArray[Any]


@dataclass(frozen=True)
class Line:
    """A weighted least-squares line, with the sums that its prediction interval needs."""

    intercept: float
    slope: float
    squares: float  # of the residuals
    weight: float
    centre: float
    spread: float

    @classmethod
    def through(cls, x: Array, y: Array, weights: Array | None = None) -> "Line":
        """The line of y on x."""
        weights = np.ones_like(x) if weights is None else weights
        centre, level = np.average(x, weights=weights), np.average(y, weights=weights)
        spread = weights @ (x - centre) ** 2
        slope = weights @ ((x - centre) * (y - level)) / spread
        squares = weights @ (y - level - slope * (x - centre)) ** 2
        return cls(*map(float, (level - slope * centre, slope, squares, weights.sum(), centre, spread)))

    def at(self, x: Any) -> Any:
        return self.intercept + self.slope * x

    def leverage(self, x: Any) -> Any:
        """The variance of the line at x, in variances of a point of unit weight."""
        return 1 / self.weight + (x - self.centre) ** 2 / self.spread


@dataclass(frozen=True, eq=False)
class Fit:
    """Readings, and the line of their time on the square of their wear."""

    times: Array
    wear: Array
    line: Line

    def life(self, wear: Any) -> Any:
        """The time at which a wear is reached."""
        return self.line.at(np.square(wear))

    def wear_at(self, time: float) -> float | None:
        """None before the curve begins."""
        return math.sqrt((time - self.line.intercept) / self.line.slope) if time > self.line.intercept else None

    def band(self, wear: Any, confidence_percent: float, resolution: float) -> tuple[Array, Array] | None:
        """Student's prediction interval; None for two readings.

        The scatter may lie in the times, or in the wear, where it weighs as 1/h². The band covers both cases.
        """
        from scipy.special import stdtrit

        if (freedom := len(self.times) - 2) < 1:
            return None
        factor, x = stdtrit(freedom, 0.5 + confidence_percent / 200), np.square(wear)
        weighted = Line.through(self.wear**2, self.times, self.wear**-2.0)
        rounding = (2 * weighted.slope * resolution) ** 2 / 12
        in_time = factor * np.sqrt(self.line.squares / freedom * (1 + self.line.leverage(x)))
        in_wear = factor * np.sqrt(max(weighted.squares / freedom, rounding) * (x + weighted.leverage(x)))
        low = np.minimum(self.line.at(x) - in_time, weighted.at(x) - in_wear)
        return np.maximum(low, 0), np.maximum(self.line.at(x) + in_time, weighted.at(x) + in_wear)

    def slows(self, resolution: float) -> bool:
        """Whether the parabola fits no worse than steady wear, and the last rate is not above the mean before it."""
        rate = (self.wear[-2] - self.wear[0]) / (self.times[-2] - self.times[0])
        quickens = self.wear[-1] - self.wear[-2] > rate * (self.times[-1] - self.times[-2]) + resolution
        return not quickens and self.line.squares <= Line.through(self.wear, self.times).squares


def fit_of(inputs: WearLifeInput, key: str) -> Fit:
    """The fit of the rows at `key`. Refuses wear that does not grow, and a limit that the curve never has."""
    rows: Sequence[Reading] = getattr(inputs, key)
    times, wear = np.transpose([(row.time_h, row.wear_mm) for row in rows])
    fit = Fit(times, wear, Line.through(wear**2, times))
    if fit.line.slope <= 0:
        raise InputError(key, "must show wear that grows with time")
    if fit.life(inputs.limit_mm) <= 0:
        least = math.sqrt(-fit.line.intercept / fit.line.slope)
        raise InputError("limit_mm", f"must be above {least:.4g} mm, the wear that the fitted curve has when new")
    return fit

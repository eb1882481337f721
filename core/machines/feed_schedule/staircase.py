"""A swinging feed as a staircase of feed rates, each held over the same length (Kashtalyan, with the exact sum)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.running.errors import InputError
from core.machines.feed_schedule.inputs import Modulation

MOST_STEPS = 5000
_CRITERION = 1.41 * 1.1  # the lower end of its factor of 1.1 to 1.15, which asks for the higher frequency


@dataclass(frozen=True, eq=False)
class Staircase:
    """`rates` in mm/min, up and down through one period. Lengths are in mm."""

    rates: NDArray[Any]
    exact_length: float
    length: float  # in whole steps of the axis

    @property
    def durations(self) -> NDArray[Any]:
        """Seconds at each rate."""
        return 60 * self.length / self.rates


def rate_limits(swing: Modulation, spindle_rpm: float) -> tuple[float, float]:
    """The feed rates at which the force is at either end of its swing."""
    mean, share, power = swing.feed_mm_rev * spindle_rpm, swing.swing_percent / 100, 1 / swing.feed_exponent
    return mean * (1 - share) ** power, mean * (1 + share) ** power


def staircase_of(swing: Modulation, spindle_rpm: float) -> Staircase:
    """The stairs that come nearest to the wanted swing and period."""
    low, high = rate_limits(swing, spindle_rpm)
    count = round((high - low) / swing.step_mm_min)
    if not 1 <= count <= MOST_STEPS:
        limits = f"from {(high - low) / MOST_STEPS:.3g} to {high - low:.3g} mm/min"
        raise InputError("modulation.step_mm_min", f"must be {limits} for this swing")
    rates = max(round(low, 1), 0.1) + swing.step_mm_min * np.r_[np.arange(count), np.arange(count, 0, -1)]
    exact, resolution = swing.period_s / (60 * float((1 / rates).sum())), swing.resolution_um / 1000
    return Staircase(rates, exact, resolution * max(round(exact / resolution), 1))


def lowest_frequency(swing: Modulation) -> float:
    """The least frequency of modulation, in Hz, by the source's unproved criterion; 0 if it sets none."""
    push = _CRITERION * swing.swing_percent / 100 * swing.force_n / (1e-6 * swing.chatter_um * swing.modal_mass_kg)
    return math.sqrt(max(swing.chatter_hz**2 - push / (2 * math.pi) ** 2, 0))

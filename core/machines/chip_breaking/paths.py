"""The paths of a cutter with a triangular feed oscillation (Sheleg and Danilchik), and the tuning that parts the chip.

A phase counts cycles from a trough. `cycles` is their number in one revolution.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.base.running.errors import InputError
from core.machines.chip_breaking.inputs import HIGHEST_FREQUENCY_HZ, LONGEST_STROKE_IN_FEEDS, ChipBreakingInput

Array = NDArray[Any]
_PHASES, _DRIFTS = 500, 81


@dataclass(frozen=True)
class Oscillation:
    """A setting. `rise` is the share of a cycle in which the cutter advances."""

    feed: float
    stroke: float
    rise: float
    cycles: float

    def wave(self, phase: ArrayLike) -> Array:
        """The cutter's lead over its steady feed."""
        return np.asarray(np.interp(np.mod(phase, 1), [0, self.rise, 1], [0, self.stroke, 0]))

    def thickness(self, phase: Array) -> Array:
        """The lead over the furthest of all earlier passes; negative in the air."""
        back = np.arange(1, math.ceil(self.stroke / self.feed) + 2)[:, None]
        return np.asarray(self.wave(phase) + (back * self.feed - self.wave(phase - back * self.cycles)).min(axis=0))

    def thickest(self) -> float:
        """The greatest thickness, sought on a grid and at the corners of the last two paths."""
        corners = [self.rise, self.cycles, self.cycles + self.rise]
        return float(self.thickness(np.r_[np.linspace(0, 1, _PHASES), corners]).max())

    def least_spacing(self) -> float:
        """Between successive paths. The chip parts at zero; no older path is met sooner."""
        return round(self.feed - self.stroke * useful_share(self.cycles, self.rise), 12)


@dataclass(frozen=True)
class Setting:
    """The oscillation as set, and its worst over the frequency error and the lost stroke."""

    nominal: Oscillation
    frequency: float
    least_spacing: float
    thickest: float
    chip_length: float


def useful_share(cycles: float, rise: float, error: float = 0.0) -> float:
    """The least share of the stroke by which successive paths close up, while `cycles` drifts by the share `error`."""
    whole = math.floor(cycles)
    low, high = cycles * (1 - error) - whole, cycles * (1 + error) - whole
    return max(min(low / (1 - rise), (1 - high) / rise), 0.0)


def tuned_cycles(whole: int, rise: float, error: float) -> float:
    """The tuning at which both ends of the drift need the same stroke. Without drift it is z + 1/(1 + ξ)."""
    fall = 1 - rise
    share = max(1 - error - 2 * whole * error, 0) / (fall * (1 + error) + rise * (1 - error))
    return (whole + fall * share) / (1 - error)


def _rounded_up(value: float, digits: int) -> float:
    """To significant digits, so that the setting still works when it is typed in as shown."""
    step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    return float(f"{step * math.ceil(value / step - 1e-9):.{digits}g}")


def setting_of(inputs: ChipBreakingInput) -> Setting:
    """The lowest frequency that gives the chip length, and the least stroke that parts the chip, unless typed."""
    feed, rise = inputs.feed_mm_rev, inputs.asymmetry / (1 + inputs.asymmetry)
    error, kept = inputs.frequency_error_percent / 100, 1 - inputs.stroke_loss_percent / 100
    chip_per_turn = math.pi * inputs.diameter_mm / inputs.chip_compression / (1 - error)
    if (frequency := inputs.frequency_hz) is None:
        wanted = chip_per_turn / inputs.chip_length_mm
        whole = math.floor(wanted * (1 - error))
        tuned = tuned_cycles(whole if tuned_cycles(whole, rise, error) >= wanted else whole + 1, rise, error)
        frequency = _rounded_up(tuned * inputs.spindle_rpm / 60, 5)
    cycles = 60 * frequency / inputs.spindle_rpm
    share = useful_share(cycles, rise, error)
    if inputs.frequency_hz is None and frequency > HIGHEST_FREQUENCY_HZ:
        raise InputError("chip_length_mm", f"needs {frequency:.0f} Hz; the limit is {HIGHEST_FREQUENCY_HZ:g} Hz")
    if inputs.stroke_mm is None and share * kept * LONGEST_STROKE_IN_FEEDS < 1:
        raise InputError(
            "frequency_error_percent" if inputs.frequency_hz is None else "frequency_hz",
            f"lets {cycles:.4g} cycles per revolution come so near a whole number that no stroke up to "
            f"{LONGEST_STROKE_IN_FEEDS} feeds parts the chip; "
            f"the error must stay well below {50 / (cycles + 0.5):.2g} %",
        )
    nominal = Oscillation(feed, inputs.stroke_mm or _rounded_up(feed / (share * kept), 3), rise, cycles)
    drifted = (replace(nominal, cycles=cycles * (1 + drift)) for drift in np.linspace(-error, error, _DRIFTS))
    least = round(feed - nominal.stroke * kept * share, 9)
    return Setting(nominal, frequency, least, max(each.thickest() for each in drifted), chip_per_turn / cycles)

"""Slip torque of a disc clutch whose ball ramp relieves the spring (Shishkarev, corrected).

The gain is C = (R/r) tan α, z counts the interfaces, and f is the friction coefficient.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.machines.friction_clutch.inputs import MOST_INTERFACES, FrictionClutchInput

ROUNDING = 1 + 1e-12  # a ramp sized for a limit meets it


def capacity(z: int, gain: Any, friction: Any) -> Any:
    """The slip torque over F R."""
    return z * friction / (1 + z * gain * friction)


def ideal_gain(z: int, least: float, friction: Any) -> Any:
    """The gain that holds the slip torque at its value for the least friction."""
    return (1 - least / friction) / (z * least)


def positive_gain(z: int, greatest: float, friction: Any) -> Any:
    """The same for a ramp that adds to the spring, set at the greatest friction."""
    return (greatest / friction - 1) / (z * greatest)


def slip_gain(z: int, least: float, greatest: float, start: float, slope: float) -> float:
    """The gain at which the load T_set (start + slope C) meets the capacity, after friction rose unnoticed."""
    a, b, c = slope * z * greatest, slope + start * z * greatest, start - greatest / least
    return max(-2 * c / (b + math.sqrt(b * b - 4 * a * c)), 0.0)


def overshoot(z: int, least: float, greatest: float, start: float, slope: float) -> float:
    """The slip torque at `slip_gain`, over the set torque."""
    return capacity(z, slip_gain(z, least, greatest, start, slope), greatest) / (z * least)


@dataclass(frozen=True)
class Clutch:
    """One sizing. `gain` and `ramp_deg` are the greatest, and `pressure` is at the least friction."""

    interfaces: int
    gain: float
    ramp_deg: float
    spring_n: float
    pressure_mpa: float
    accuracy: float
    shock_accuracy: float


def ramp_angle(inputs: FrictionClutchInput, gain: Any) -> Any:
    """In degrees."""
    return np.degrees(np.arctan(gain * inputs.ball_circle_radius_mm / inputs.friction_radius_mm))


def clutch_with(inputs: FrictionClutchInput, z: int) -> Clutch:
    """The ramp and the spring for a number of interfaces."""
    (least, greatest), spread, radius = inputs.friction, inputs.friction_spread, inputs.friction_radius_mm
    clamp = 1000 * inputs.set_torque_nm / (z * radius * least)
    if inputs.ramp == "fixed":
        gain = max(spread - inputs.accuracy, 0) / (z * greatest * (inputs.accuracy - 1))
        spring = clamp * (1 + z * gain * least)
        accuracy = shock = capacity(z, gain, greatest) / capacity(z, gain, least)
    else:
        gain, spring, shock = ideal_gain(z, least, greatest), clamp, spread
        accuracy = overshoot(z, least, greatest, inputs.load_steepness, inputs.load_steepness)
    pressure = spring / (2 * math.pi * radius * inputs.width_mm)  # at rest the ramp relieves nothing
    return Clutch(z, gain, float(ramp_angle(inputs, gain)), spring, pressure, accuracy, shock)


def sized(inputs: FrictionClutchInput) -> Clutch:
    """With the typed interfaces, or the fewest that meet the limits. If none do, the most, which come nearest."""
    if inputs.interfaces:
        return clutch_with(inputs, inputs.interfaces)

    def meets_limits(clutch: Clutch) -> bool:
        return (
            clutch.accuracy <= inputs.accuracy * ROUNDING
            and clutch.ramp_deg <= inputs.greatest_ramp_deg
            and clutch.pressure_mpa <= (inputs.allowed_pressure_mpa or math.inf)
        )

    options = [clutch_with(inputs, z) for z in range(1, MOST_INTERFACES + 1)]
    return next((clutch for clutch in options if meets_limits(clutch)), options[-1])


def gain_at(inputs: FrictionClutchInput, clutch: Clutch, friction: NDArray[Any]) -> NDArray[Any]:
    """Of the sized ramp, once it has adapted."""
    if inputs.ramp == "fixed":
        return np.full_like(friction, clutch.gain)
    return ideal_gain(clutch.interfaces, inputs.friction[0], friction)


def slip_torque(inputs: FrictionClutchInput, clutch: Clutch, friction: NDArray[Any]) -> NDArray[Any]:
    """In N·m, once the ramp has adapted."""
    share = capacity(clutch.interfaces, gain_at(inputs, clutch, friction), friction)
    return clutch.spring_n * inputs.friction_radius_mm / 1000 * share

"""The force of shaft pairs at 1, 2, 3… times one speed (Balitsky, corrected), and its best split."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.machines.inertial_vibrator.inputs import MOST_PAIRS, InertialVibratorInput

Array = NDArray[Any]

CYCLE = np.linspace(-np.pi, np.pi, 2881)
HUB = 0.25  # the hub's radius over the weight's
_SAMPLED = 1e-5  # the share by which a peak between two samples of `CYCLE` may be missed


def best_split(pairs: int) -> Array:
    """Each pair's share of the forward peak: Fejér's weights, for which the reverse peak is 1/N of it."""
    return 2 * np.arange(pairs, 0, -1) / (pairs * (pairs + 1))


def waves(forces: Array, phases: Array | float = 0.0) -> Array:
    """The force of each pair as [angle of `CYCLE`, pair]."""
    return forces * np.cos(np.outer(CYCLE, np.arange(1, len(forces) + 1)) + phases)


def least_force(forces: Array, error: float) -> Array:
    """At each angle, the least sum that any phases within ± error of the faster pairs give."""
    from_peak = np.arccos(waves(np.ones(len(forces))))
    from_peak[:, 1:] += error
    return np.cos(np.minimum(from_peak, np.pi)) @ forces


@dataclass(frozen=True, eq=False)
class Vibrator:
    """Forces in kN, unbalances in kg·m for a whole pair, radii in mm. `worst_reverse` allows for the phase error."""

    forces: Array
    unbalances: Array
    radii: Array
    reverse: float
    worst_reverse: float
    least_forward: float


def vibrator_with(inputs: InertialVibratorInput, pairs: int) -> Vibrator:
    """Each weight is a half disc on a round hub, with the unbalance 2/3 ρ t (r³ − r_hub³)."""
    forces = inputs.force_kn * best_split(pairs)
    unbalances = 1000 * forces / (np.arange(1, pairs + 1) * inputs.speed_rpm * np.pi / 30) ** 2
    radii = 1000 * np.cbrt(750 * unbalances / (inputs.density_kg_m3 * inputs.thickness_mm * (1 - HUB**3)))
    least, reverse = least_force(forces, math.radians(inputs.phase_error_deg)), inputs.force_kn / pairs
    worst = max(-float(least.min()) * (1 + _SAMPLED), reverse) if inputs.phase_error_deg and pairs > 1 else reverse
    return Vibrator(forces, unbalances, radii, reverse, worst, float(least.max()))


def sized(inputs: InertialVibratorInput) -> Vibrator:
    """With the typed pairs, or the fewest that do not reverse the blade, or else those that come nearest."""
    if inputs.pairs:
        return vibrator_with(inputs, inputs.pairs)
    options = [vibrator_with(inputs, pairs) for pairs in range(1, MOST_PAIRS + 1)]
    return min(options, key=lambda each: max(each.worst_reverse, inputs.resistance_kn))


def weight_mass(inputs: InertialVibratorInput, radius: float) -> float:
    """Of one weight with its hub, in kg."""
    return inputs.density_kg_m3 * inputs.thickness_mm * np.pi / 2 * radius**2 * (1 + HUB**2) / 1e9

"""One mass on a damped spring under a changing cutting force (Kolesnikov, corrected).

Time is in radians of the natural frequency, force in true peaks, and `ratio` is the forcing over the natural frequency.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.machines.dynamometer.inputs import DynamometerInput

Array = NDArray[Any]
_STEPS, _TAIL_STEPS = 600, 200
_SPEEDS = 100
SLOWEST_SHARE = 0.003  # of the steady wave's usable speed: the search for the bump's begins here


@dataclass(frozen=True, eq=False)
class Reading:
    """What is shown at the cutting speed. Errors are shares, times are in ms and speeds in m/min."""

    gain_error: float
    lag: float
    peak_error: float
    peak_delay: float
    wave_speed: float
    usable_speed: float | None


def steady(ratio: ArrayLike, damping: float) -> tuple[Array, Array]:
    """The gain and the time lag under a sine wave."""
    stiffness = 1 - np.square(ratio) + 2j * damping * np.asarray(ratio)
    return 1 / np.abs(stiffness), np.angle(stiffness) / ratio


def bump(ratios: Array, damping: float, exponent: float) -> tuple[Array, Array, Array]:
    """Time, true force and shown force as [step, ratio], from rest, through one bump and one natural period more.

    Each of the two modes q' = λq + f is stepped exactly for a force that is straight between the steps.
    """
    fast = -damping - np.sqrt(complex(damping**2 - 1 or 1e-10))  # the roots must differ at critical damping too
    roots = np.array([[1 / fast], [fast]])
    force, step = np.sin(np.linspace(0, np.pi, _STEPS + 1)).clip(0) ** exponent, np.pi / ratios / _STEPS
    z = roots * step
    decay, late = np.exp(z), step * (np.expm1(z) - z) / z**2
    early = step * np.expm1(z) / z - late
    modes = np.zeros((_STEPS + 1, *z.shape), complex)
    for n in range(_STEPS):
        modes[n + 1] = decay * modes[n] + early * force[n] + late * force[n + 1]
    after = np.linspace(0, 2 * np.pi, _TAIL_STEPS + 1)[1:, None]
    modes = np.concatenate([modes, modes[-1] * np.exp(roots * after[..., None])])
    times = np.vstack([np.arange(_STEPS + 1)[:, None] * step, _STEPS * step + after])
    true = np.broadcast_to(np.r_[force, np.zeros(_TAIL_STEPS)][:, None], times.shape)
    return times, true, ((modes[:, 0] - modes[:, 1]) / (roots[0] - roots[1])).real


def peak_errors(ratios: Array, damping: float, exponent: float) -> Array:
    """The shown peak of one bump, less the true one."""
    return np.asarray(bump(ratios, damping, exponent)[2].max(axis=0) - 1)


def wave_limit(damping: float, allowed: float) -> float:
    """The lowest ratio at which the gain is off by `allowed`: a root of (1 − r²)² + 4ζ²r² = 1/gain²."""
    half = 1 - 2 * damping**2
    high, low = 1 - (1 + allowed) ** -2, (1 - allowed) ** -2 - 1
    if half > 0 and half**2 >= high:
        return math.sqrt(half - math.sqrt(half**2 - high))
    return math.sqrt(half + math.sqrt(half**2 + low))


def usable_ratio(damping: float, exponent: float, allowed: float) -> float | None:
    """The ratio up to which neither error passes `allowed`; None if the slowest that is tried already does."""
    slow = np.geomspace(SLOWEST_SHARE, 0.25, _SPEEDS, endpoint=False)
    ratios = wave_limit(damping, allowed) * np.r_[slow, np.geomspace(0.25, 1, _SPEEDS)]
    for _ in range(2):
        beyond = np.flatnonzero(np.abs(peak_errors(ratios, damping, exponent)) > allowed)
        if not len(beyond):
            return float(ratios[-1])
        if beyond[0] == 0:
            return None
        ratios = np.linspace(ratios[beyond[0] - 1], ratios[beyond[0]], 41)
    return float(ratios[0])


def reading_of(inputs: DynamometerInput) -> Reading:
    """The errors at the cutting speed, and the speed up to which they are allowed."""
    damping, allowed, in_ms = inputs.damping_ratio, inputs.allowed_error_percent / 100, 1000 / inputs.natural_rad_s
    ratio = inputs.speed_m_min / inputs.resonant_speed
    gain, lag = steady(ratio, damping)
    times, _, shown = (each[:, 0] for each in bump(np.array([ratio]), damping, inputs.depth_exponent))
    top = int(np.clip(shown.argmax(), 1, len(shown) - 2))
    near = slice(top - 1, top + 2)
    slopes, middles = np.diff(shown[near]) / np.diff(times[near]), times[near][:-1] + np.diff(times[near]) / 2
    delay = np.interp(0, -slopes, middles) - np.pi / 2 / ratio
    usable = usable_ratio(damping, inputs.depth_exponent, allowed)
    return Reading(
        float(gain - 1),
        float(lag * in_ms),
        float(shown.max() - 1),
        float(delay * in_ms),
        wave_limit(damping, allowed) * inputs.resonant_speed,
        usable and usable * inputs.resonant_speed,
    )

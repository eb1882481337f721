"""The shape g(p) of a ratio law over one lobe, with the wheel angle p from −π/N to π/N."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.running.errors import InputError
from core.machines.noncircular_gears.inputs import NoncircularGearsInput

Array = NDArray[Any]

SAMPLES = 3601  # per lobe; the closure is then right to about 1e-7
_WIDEST_RATIO = 100.0


def lobe_angles(lobes: int) -> Array:
    """The wheel angles at which a law is sampled."""
    return np.linspace(-np.pi / lobes, np.pi / lobes, SAMPLES)


def walking_wheel(p: Array, swing: float, blend: float = 0.0) -> Array:
    """g = 1 + e cos 2p (Skoibeda, Komyak and Zhukovets).

    Within `blend` of a corner it becomes the parabola that meets it smoothly and is level at the corner.
    """
    edge = np.pi / 4 - blend
    rounded = math.cos(2 * edge) + math.sin(2 * edge) * ((np.pi / 4 - np.abs(p)) ** 2 - blend**2) / (blend or 1)
    return 1 + swing * np.where(np.abs(p) <= edge, np.cos(2 * p), rounded)


def elliptical(p: Array, eccentricity: float, lobes: int) -> Array:
    """g = 1/(1 + κ cos Np) makes the pinion an ellipse about its focus, with e = N κ / (N + sqrt(1 − κ²))."""
    kappa = math.sin(
        math.atan2(eccentricity, lobes) + math.asin(eccentricity * lobes / math.hypot(lobes, eccentricity))
    )
    return 1 / (1 + kappa * np.cos(lobes * p))


def tabulated(p: Array, positions: Array, ratios: Array, lobes: int) -> Array:
    """A periodic cubic spline through ln g, which keeps g positive. Position 0 is at p = 0."""
    from scipy.interpolate import CubicSpline

    spline = CubicSpline(np.r_[positions, positions[0] + 100], np.log(np.r_[ratios, ratios[0]]), bc_type="periodic")
    logarithm = spline(100 * p * lobes / (2 * np.pi))
    if np.ptp(logarithm) > math.log(_WIDEST_RATIO):
        raise InputError(
            "ratios",
            f"swing by more than {_WIDEST_RATIO:g} to 1 when joined smoothly; spread the steps over more of the lobe",
        )
    return np.exp(logarithm)


def law_of(inputs: NoncircularGearsInput, *, blended: bool) -> Array:
    """The samples of the chosen law. Only the walking wheel's has corners to blend."""
    p = lobe_angles(inputs.wheel_lobes)
    if inputs.law == "walking_wheel":
        return walking_wheel(
            p, 3 * inputs.crank_mm / inputs.ride_height_mm, math.radians(inputs.blend_deg) if blended else 0
        )
    if inputs.law == "elliptical":
        return elliptical(p, inputs.eccentricity, inputs.lobes)
    positions, ratios = np.array([(point.position_percent, point.ratio) for point in inputs.ratios]).T
    return tabulated(p, positions, ratios, inputs.lobes)

"""The quick estimate: handbook mechanics with bending and shear added, then corrected to match the simulation.

Each quantity is a simple formula times a correction. The corrections are quadratics in the dimensionless groups
of `describe`; `benchmarks/bushing_fit.py` fits them, and `estimate_errors` bounds what remains. Outside the fitted
range a group is held at its edge, so that only the formula goes on changing.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

from core.bushing.process import Die, FlowCurve, Outcome, Tube
from resources import read_data

PLANE_STRAIN = 2 / math.sqrt(3)
LEAST_BORE = 0.02  # of the original: the estimate is far outside its range before it gets there
MOST_SWELLING = 0.03  # pressings that swell more are left out of the fit
MOST_STRESS = 1.5  # `base_stress` over yield; harder pressings mostly upset, and are not fitted
UPSET_STRAINS = np.linspace(0, 0.7, 71) ** 2
FITTED_ANGLES = (5.0, 30.0)  # the span of the article's table; steeper cones scrape the leading edge
GROUPS = (
    "wall thickness",
    "reduction",
    "cone angle",
    "friction",
    "length",
    "corner radius",
    "strain hardening",
    "land length",
    "length of contact",
)


@dataclass(frozen=True)
class Fit:
    """The corrections, and the range of each group that they were fitted over."""

    low: np.ndarray
    high: np.ndarray
    weights: dict[str, np.ndarray]


@functools.cache
def stored_fit() -> Fit:
    data = read_data("bushing_fit")
    weights = {name: np.array(values) for name, values in data["weights"].items()}
    return Fit(np.array(data["low"]), np.array(data["high"]), weights)


def bore_limits(tube: Tube, die: Die) -> tuple[float, float]:
    """The bore if the outside took the die's size: with the length unchanged, and with the wall unchanged."""
    return math.sqrt(max(die.diameter**2 - tube.outer**2 + tube.bore**2, 0.0)), die.diameter - 2 * tube.wall


def hoop_strain(tube: Tube, die: Die) -> float:
    """ln K with the wall unchanged."""
    return math.log(tube.mean_diameter / (die.diameter - tube.wall))


def mean_slope(tube: Tube, die: Die) -> float:
    """The tangent of the cone's angle, averaged over the contact, which takes in the corner radius."""
    return (tube.outer - die.diameter) / 2 / die.entry(tube.outer)


def slab_force(tube: Tube, die: Die, curve: FlowCurve) -> float:
    """The handbook force for a thin wall, in N: 1.1 σ (1 + μ cot α)(1 - 1/K) times the section."""
    strain = hoop_strain(tube, die)
    friction = 1 + die.friction / math.tan(math.radians(die.half_angle))
    return 1.1 * curve.mean_stress(0, strain) * friction * (1 - math.exp(-strain)) * tube.area


def redundant_strain(tube: Tube, die: Die) -> float:
    """The strain of turning the wall into the cone and back, which changes no size.

    Shear: a turn through the angle α takes tan α / √3, and there are two. Bending: the wall follows an arc of
    radius sqrt(D S) / (2 sin α) at each turn, for a mean strain of S / 4 over that radius, in and out.
    """
    slope = mean_slope(tube, die)
    shear = 2 * slope / math.sqrt(3)
    bending = 2 * PLANE_STRAIN * math.sin(math.atan(slope)) * math.sqrt(tube.wall / tube.mean_diameter)
    return 1 / (1 / shear + 1 / bending)  # the easier mechanism does most of the turning


def total_strain(tube: Tube, die: Die) -> float:
    return PLANE_STRAIN * hoop_strain(tube, die) + redundant_strain(tube, die)


def base_stress(tube: Tube, die: Die, curve: FlowCurve, prestrain: float) -> float:
    """Punch force over section from the work of hoop strain, bending, shear and friction."""
    strain = total_strain(tube, die)
    return curve.mean_stress(prestrain, prestrain + strain) * strain * (1 + die.friction / mean_slope(tube, die))


def free_swelling(curve: FlowCurve, prestrain: float, stress: float) -> float:
    """Growth of the diameter of a free tube under an axial stress: half its plastic strain."""
    return float(np.interp(stress, curve.stress(prestrain + UPSET_STRAINS), UPSET_STRAINS)) / 2


def describe(tube: Tube, die: Die, curve: FlowCurve, prestrain: float = 0.0) -> np.ndarray:
    """The dimensionless groups named in `GROUPS`."""
    bending_length = math.sqrt(tube.mean_diameter * tube.wall)
    early, late = curve.stress(prestrain + np.array([0.01, 0.2]))
    return np.array(
        [
            math.log(tube.wall / tube.mean_diameter),
            math.sqrt(hoop_strain(tube, die)),
            mean_slope(tube, die),
            die.friction,
            -bending_length / tube.length,
            math.log(die.corner / bending_length),
            math.log(late / early),
            math.log(1 + die.land / bending_length),
            math.log(die.entry(tube.outer) / bending_length),
        ]
    )


def terms(groups: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """The terms of a full quadratic in the groups, each scaled to run from -1 to 1."""
    scaled = np.append(1.0, np.clip(2 * (groups - low) / (high - low) - 1, -1, 1))
    return np.asarray(np.outer(scaled, scaled)[np.triu_indices(len(scaled))])


def corrections(tube: Tube, die: Die, curve: FlowCurve, outcome: Outcome) -> dict[str, float]:
    """The corrections that would make the estimate give `outcome`: the inverse of `estimate`, for fitting."""
    step, force = tube.outer - die.diameter, base_stress(tube, die, curve, 0.0) * tube.area
    return {
        "peak_force": math.log(outcome.peak_force / force),
        "radial_force": math.log(outcome.radial_force * (mean_slope(tube, die) + die.friction) / force),
        "swelling": math.log(outcome.swelling),
        "bore_min": (outcome.bore_mid - outcome.bore_min) / step,
        "bore_mid": (tube.bore - outcome.bore_mid) / step,
        "bore_max": (tube.bore - outcome.bore_max) / step,
        "outer_min": (outcome.outer_mid - outcome.outer_min) / step,
        "outer_mid": (die.diameter - outcome.outer_mid) / step,
        "length": math.log(outcome.length / tube.length) / hoop_strain(tube, die),
    }


def estimate(tube: Tube, die: Die, curve: FlowCurve, prestrain: float = 0.0, fit: Fit | None = None) -> Outcome:
    """The sizes and forces of one pressing of a plain bushing that already has `prestrain`."""
    fit = fit or stored_fit()
    row = terms(describe(tube, die, curve, prestrain), fit.low, fit.high)
    by = {name: float(weights @ row) for name, weights in fit.weights.items()}
    step, force = tube.outer - die.diameter, base_stress(tube, die, curve, prestrain) * tube.area
    least = LEAST_BORE * tube.bore
    bore_mid = max(tube.bore - step * max(by["bore_mid"], 0.0), least)
    outer_mid = max(die.diameter - step * by["outer_mid"], bore_mid + tube.wall)
    peak_force = force * math.exp(by["peak_force"])
    return Outcome(
        peak_force=peak_force,
        radial_force=force * math.exp(by["radial_force"]) / (mean_slope(tube, die) + die.friction),
        swelling=max(math.exp(by["swelling"]), free_swelling(curve, prestrain, peak_force / tube.area)),
        bore_min=max(bore_mid - step * max(by["bore_min"], 0.0), least),
        bore_mid=bore_mid,
        bore_max=max(tube.bore - step * by["bore_max"], bore_mid),
        outer_min=outer_mid - min(step * max(by["outer_min"], 0.0), tube.wall / 2),
        outer_mid=outer_mid,
        length=tube.length * math.exp(by["length"] * hoop_strain(tube, die)),
    )

"""Where the quick estimate was tested, and how far out it can be there.

Its error grows with the reduction, the cone's angle, the swelling and the distance from the fitted designs.
`benchmarks/bushing_fit.py` fits that trend to tests against converged simulations, and raises it over the worst.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

from core.bushing import estimate
from core.bushing.process import Die, FlowCurve, Tube
from resources import read_data

RANGE_SLACK = 0.02  # of a group's tested span: the random designs stop a little short of the range's true edges
FORCES = ("peak_force", "radial_force")
SIZES = ("bore_min", "bore_mid", "bore_max", "outer_min", "outer_mid", "length")
#: The fit's own groups, then all else that a pressing depends on.
GROUPS = (
    *estimate.GROUPS,
    "ratio of yield stress to Young's modulus",
    "strain hardening",
    "hardening exponent",
    "Poisson's ratio",
    "relief angle",
)

#: By the name of a field of `Outcome`: mm for a size, and else a share of the force or of the diameter that swells.
Bounds = dict[str, float]


@dataclass(frozen=True)
class Tests:
    """The range of each group, the fit's (XᵀX)⁻¹, the greatest leverage tested, and the weights of each bound."""

    low: np.ndarray
    high: np.ndarray
    inverse_normal: np.ndarray
    most_leverage: float
    weights: dict[str, np.ndarray]


@functools.cache
def stored_tests() -> Tests:
    data = read_data("bushing_errors")
    low, high, inverse = (np.array(data[key]) for key in ("low", "high", "inverse_normal"))
    weights = {name: np.array(values) for name, values in data["weights"].items()}
    return Tests(low, high, inverse, data["most_leverage"], weights)


def all_groups(tube: Tube, die: Die, curve: FlowCurve) -> np.ndarray:
    """The dimensionless groups named in `GROUPS`."""
    metal = (curve.yield_stress / curve.youngs_modulus, curve.hardening / curve.yield_stress, curve.exponent)
    return np.r_[estimate.describe(tube, die, curve), metal, curve.poisson_ratio, die.relief_angle]


def leverage(tube: Tube, die: Die, curve: FlowCurve, inverse_normal: np.ndarray) -> float:
    """xᵀ (XᵀX)⁻¹ x: small among the fitted designs, and large for a combination of groups that none of them had."""
    fit = estimate.stored_fit()
    row = estimate.terms(estimate.describe(tube, die, curve), fit.low, fit.high)
    return float(row @ inverse_normal @ row)


def trend_terms(tube: Tube, die: Die, curve: FlowCurve, inverse_normal: np.ndarray) -> np.ndarray:
    """The logarithm of a bound is linear in these."""
    reduction, swelling = 1 - die.diameter / tube.outer, estimate.estimate(tube, die, curve).swelling
    return np.log([math.e, reduction, die.half_angle, swelling, leverage(tube, die, curve, inverse_normal)])


def untested(tube: Tube, die: Die, curve: FlowCurve) -> list[str]:
    """What takes this pressing out of the tested range; empty if nothing does."""
    if curve.points:
        return ["measured flow curve"]
    tests, groups = stored_tests(), all_groups(tube, die, curve)
    slack = RANGE_SLACK * (tests.high - tests.low)
    outside = (groups < tests.low - slack) | (groups > tests.high + slack)
    outside[GROUPS.index("cone angle")] |= not estimate.FITTED_ANGLES[0] <= die.half_angle <= estimate.FITTED_ANGLES[1]
    names = list(dict.fromkeys(name for name, beyond in zip(GROUPS, outside, strict=True) if beyond))
    if estimate.base_stress(tube, die, curve, 0.0) >= estimate.MOST_STRESS * curve.yield_stress:
        names.append("punch stress")
    if estimate.estimate(tube, die, curve).swelling > estimate.MOST_SWELLING:
        names.append("upsetting")
    if not names and leverage(tube, die, curve, tests.inverse_normal) > tests.most_leverage:
        names.append("combination of proportions")
    return names


def bounds(tube: Tube, die: Die, curve: FlowCurve) -> Bounds:
    """How far out the estimate can be, either way. They hold only where nothing is `untested`."""
    tests = stored_tests()
    terms = trend_terms(tube, die, curve, tests.inverse_normal)
    shares = {name: math.exp(weights @ terms) for name, weights in tests.weights.items()}
    return {name: share * tube.outer if name in SIZES else share for name, share in shares.items()}

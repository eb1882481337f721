"""Hertz pressure between a ball and its tracks. Lengths are in mm, forces in N and stresses in MPa."""

import math

from core.machines.ball_reducer.inputs import BallReducerInput, Stage
from core.machines.ball_reducer.kinematics import ratio

POISSON_RATIO = 0.3
CONTACT_ANGLE = math.radians(45)  # out of the ball circle's cylinder, as in a ball screw; no value is published
CLOSEST_GROOVE = 0.52  # groove radius over ball diameter; the contact ellipse would overrun a closer one


def hertz_pressure(force: float, along: float, across: float, modulus: float) -> float:
    """The peak pressure of an elliptical contact (Johnson, Contact Mechanics, eqs. 4.26 and 4.27).

    `along` ≥ `across` are the summed curvatures of both bodies, and `modulus` is E* = 1 / Σ (1 − ν²)/E.
    """
    from scipy.optimize import brentq
    from scipy.special import ellipe, ellipk

    if math.isclose(along, across):
        return float((6 * force * (modulus * along) ** 2) ** (1 / 3) / math.pi)

    def curvature_ratio(m: float) -> float:  # m = 1 − b²/a²
        return float((ellipe(m) / (1 - m) - ellipk(m)) / (ellipk(m) - ellipe(m)))

    m = brentq(lambda m: curvature_ratio(m) - along / across, 1e-6, 1 - 1e-9)
    long_axis = (3 * force * (ellipk(m) - ellipe(m)) / (math.pi * m * modulus * across)) ** (1 / 3)
    return float(3 * force / (2 * math.pi * long_axis**2 * math.sqrt(1 - m))) if force else 0.0


def contact_pressure(inputs: BallReducerInput, stage: Stage, axial_force: float) -> float:
    """The greater of the pressures on a slot's flat wall and in the outer groove, where the groove is steepest."""
    modulus = 1 / sum((1 - POISSON_RATIO**2) / each for each in inputs.youngs_modulus_mpa)
    ball, slope = 2 / stage.ball_diameter_mm, stage.amplitude_mm / stage.radius_mm
    groove = 1 / (stage.ball_diameter_mm * max(0.5 + inputs.clearance_share, CLOSEST_GROOVE))
    on_slot = axial_force * slope * ratio(stage)
    on_groove = axial_force * math.hypot(1, slope * stage.outer_waves) / math.cos(CONTACT_ANGLE)
    return max(hertz_pressure(on_slot, ball, ball, modulus), hertz_pressure(on_groove, ball, ball - groove, modulus))

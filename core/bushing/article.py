"""The limits of the article: Vestnik Mashinostroeniya, 2021, no. 7, on dies for reducing tin bronze bushings."""

import math

import numpy as np

# The article's table for bronze O5Ts5S5: a row for each friction, a column for each half-angle.
# It prints the last two strain limits for castor oil as 1.35, a misprint for 13.5.
ANGLES = (5.0, 10.0, 15.0, 20.0, 25.0, 30.0)
FRICTIONS = (0.05, 0.075)
STRAIN_LIMITS = ((12, 13, 13.5, 13.5, 13.5, 13.5), (10.5, 12.5, 13, 13.2, 13.2, 13.2))
RATIO_LIMITS = ((1.36, 1.37, 1.38, 1.38, 1.38, 1.38), (1.35, 1.36, 1.37, 1.37, 1.37, 1.37))
ADVISED_ANGLES = (25.0, 45.0)


def _look_up(table: tuple[tuple[float, ...], ...], half_angle: float, friction: float) -> float:
    """Linear between the entries, and the nearest entry outside them."""
    return float(np.interp(friction, FRICTIONS, [np.interp(half_angle, ANGLES, row) for row in table]))


def strain_limit(half_angle: float, friction: float) -> float:
    """The largest strain ψ, in percent (the article's table)."""
    return _look_up(STRAIN_LIMITS, half_angle, friction)


def ratio_limit(half_angle: float, friction: float) -> float:
    """The largest reduction ratio K (the article's table). It allows twice the strain of `strain_limit`."""
    return _look_up(RATIO_LIMITS, half_angle, friction)


def strain_percent(ratio: float) -> float:
    """ψ = 100 (1 - 1/K), where K is the mean diameter before over the mean diameter after."""
    return 100 * (1 - 1 / ratio)


def min_relative_wall(half_angle: float) -> float:
    """The least S/D that does not fold: 0.125 tan α + sin α / 12 (the article's equation 2)."""
    angle = math.radians(half_angle)
    return 0.125 * math.tan(angle) + math.sin(angle) / 12


def max_half_angle(relative_wall: float) -> float:
    """The steepest cone that the folding rule allows, in degrees.

    The rule is solved for tan α by substitution, which contracts by at least 2/3 a round and so needs no solver.
    """
    tangent = 0.0
    for _ in range(80):
        tangent = (relative_wall - math.sin(math.atan(tangent)) / 12) / 0.125
    return math.degrees(math.atan(tangent))

"""The involute function, and the one root finder that tooth geometry needs."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

#: A float or an array of floats. All geometry broadcasts, so one call can judge many designs.
Real: TypeAlias = Any

#: Halvings that leave 2e-10 of a bracket: under 0.01 µm on the flank of the largest gear.
HALVINGS = 32
#: Newton steps that invert the involute function to rounding error for angles up to 85°.
NEWTON_STEPS = 6


def involute(angle: Real) -> Real:
    """inv α = tan α - α."""
    return np.tan(angle) - angle


def inverse_involute(value: Real) -> Real:
    """The angle whose involute is `value`; practically zero where `value` is not positive."""
    value = np.maximum(value, 1e-15)
    # Both guesses lie above the root, from where Newton's method descends without overshoot.
    angle = np.minimum(np.cbrt(3 * value), np.arctan(value + np.pi / 2))
    for _ in range(NEWTON_STEPS):
        tangent = np.tan(angle)
        angle = angle - (tangent - angle - value) / tangent**2
    return angle


def roll_length(radius: Real, base_radius: Real) -> Real:
    """The involute's curvature radius at `radius`; zero inside the base circle. A ring's is negative, as its radii."""
    return np.copysign(np.sqrt(np.maximum(radius**2 - base_radius**2, 0.0)), base_radius)


def radius_at(length: Real, base_radius: Real) -> Real:
    """The inverse of `roll_length`."""
    return np.copysign(np.hypot(base_radius, length), base_radius)


def boundary(holds: Callable[[Real], Real], inside: Real, outside: Real) -> Real:
    """Where `holds` stops being true between `inside` and `outside`, for whole arrays at once.

    If it holds everywhere the answer is `outside`, and if nowhere, `inside`. Tooth geometry leans
    on that, and a bracketing solver would refuse both cases.
    """
    step = outside - inside
    if not np.any(step):
        return inside + step
    for _ in range(HALVINGS):
        step = step / 2
        inside = inside + step * holds(inside + step)
    return inside + step / 2

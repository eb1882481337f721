"""A particle that is carried, slides and flies in a smooth drum (Larchenkov and Protasenya, corrected).

β is measured from the bottom in the sense of rotation, and φ is the friction angle. k = ω² r/g is the drum's
speed, and K the particle's. Speeds are in units of sqrt(g r), and lengths in units of r.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.machines.rotating_drum.inputs import RotatingDrumInput

GRAVITY = 9.81
HARDEST_RELEASE = math.pi / 2 + math.asin(math.sqrt(3 / 8))
RIDING_MARGIN = 1.1  # on k, above that at which the least friction just holds


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(function, low, high, xtol=1e-13))


def slip_angle(k: float, phi: float) -> float:
    """Where the particle starts to slip, if k sin φ is below 1."""
    return phi + math.asin(k * math.sin(phi))


def sliding_speed(k: float, phi: float, beta: Any) -> Any:
    """K while it slides."""
    f, start = math.tan(phi), slip_angle(k, phi)

    def periodic(angle: Any) -> Any:
        return (2 * (1 - 2 * f * f) * np.cos(angle) + 6 * f * np.sin(angle)) / (1 + 4 * f * f)

    return periodic(beta) + (k - periodic(start)) * np.exp(2 * f * (beta - start))


def lift_angle(k: float, phi: float) -> float:
    """Where it stops, below 90°, or leaves the wall, above; π if it does neither. It rises with k.

    K and the wall's force K + cos β can each pass zero only downward before the top, so each has one root.
    """
    if k * math.sin(phi) >= 1 or sliding_speed(k, phi, math.pi) >= 1:
        return math.pi
    return _root(lambda beta: sliding_speed(k, phi, beta) + min(math.cos(beta), 0), slip_angle(k, phi), math.pi)


def riding_speed(phi: float) -> float:
    """The k above which it passes the top on the wall."""
    return _root(lambda k: sliding_speed(k, phi, math.pi) - 1, 1e-9, (1 - 1e-12) / math.sin(phi))


def speed_for(lift: float, phi: float) -> float:
    """The k that gives a `lift_angle`."""
    return _root(lambda k: lift_angle(k, phi) - lift, 1e-12, riding_speed(phi) * (1 + 1e-9))


def landing_speed(release: float) -> float:
    """After a flight from the angle β."""
    return math.sqrt(-math.cos(release) * (5 - 4 * math.cos(2 * release)))


def releases_for(impact: float) -> tuple[float, float]:
    """The low and the high release that land at a speed; the hardest if none does."""
    if impact >= landing_speed(HARDEST_RELEASE):
        return HARDEST_RELEASE, HARDEST_RELEASE

    def excess(beta: float) -> float:
        return landing_speed(beta) - impact

    low = _root(excess, math.pi / 2 + 1e-15, HARDEST_RELEASE)
    return low, _root(excess, HARDEST_RELEASE, math.pi) if impact > 1 else math.nan


@dataclass(frozen=True)
class Path:
    """The first pass from the bottom. `slip` and `end`, the angles of the sliding, are None if it never slips."""

    k: float
    regime: str
    slip: float | None
    end: float | None

    @property
    def release(self) -> float | None:
        """Where it leaves the wall."""
        return self.end if self.regime == "thrown" else None

    @property
    def impact(self) -> float:
        """The landing speed; zero without a flight."""
        return landing_speed(self.release) if self.release else 0.0


def path_of(k: float, phi: float) -> Path:
    """A particle that passes the top always regains the wall's speed within that turn."""
    if k * math.sin(phi) >= 1:
        return Path(k, "riding", None, None)
    slip, lift = slip_angle(k, phi), lift_angle(k, phi)
    if lift < math.pi:
        return Path(k, "thrown" if lift > math.pi / 2 else "sliding", slip, lift)
    slowest = math.pi + 2 * phi - slip  # from here on, friction could hold it again
    if sliding_speed(k, phi, slowest) >= k:  # the slip is lost in rounding
        return Path(k, "riding", slip, slowest)
    return Path(k, "riding", slip, _root(lambda beta: sliding_speed(k, phi, beta) - k, slowest, slip + 2 * math.pi))


def flight(release: float) -> NDArray[Any]:
    """Points from the drum's axis, which turns anticlockwise, until the particle meets the wall."""
    speed, start = math.sqrt(-math.cos(release)), np.array([math.sin(release), -math.cos(release)])
    time = np.linspace(0, 4 * speed * math.sin(release), 80)
    return start + np.outer(time, speed * np.array([-start[1], start[0]])) - np.outer(time**2 / 2, (0, 1))


def unit_speed(inputs: RotatingDrumInput) -> float:
    """sqrt(g r), in m/s."""
    return math.sqrt(GRAVITY * inputs.radius_mm / 1000)


def rpm(inputs: RotatingDrumInput, k: Any) -> Any:
    """The drum's speed."""
    return 30_000 / math.pi * np.sqrt(k) * unit_speed(inputs) / inputs.radius_mm


def needed_speed(inputs: RotatingDrumInput) -> float:
    """The k for what is wanted."""
    least, phi, _ = inputs.frictions
    if inputs.regime == "riding":
        return RIDING_MARGIN / math.sin(least)
    if inputs.regime == "sliding":
        return speed_for(math.radians(inputs.lift_deg or (inputs.friction_deg + 90) / 2), phi)
    return speed_for(releases_for((inputs.impact_m_s or math.inf) / unit_speed(inputs))[0], phi)

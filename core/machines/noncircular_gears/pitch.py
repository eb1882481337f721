"""Pitch curves that roll on each other exactly, and the article's approximate closure beside them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.base.geometry.rolling.pitch_curve import PitchCurve as PitchCurve
from core.base.geometry.shapes import rotated
from core.machines.noncircular_gears.laws import Array, lobe_angles


@dataclass(frozen=True, eq=False)
class PitchPair:
    """The wheel stands at the origin and turns clockwise; the pinion stands on the x axis and turns anticlockwise."""

    centre_distance: float
    constant: float
    ratio: Array
    obliquity: Array
    wheel: PitchCurve
    pinion: PitchCurve

    @property
    def perimeter(self) -> float:
        """Of the pinion, and of each lobe of the wheel."""
        return float(self.wheel.length[-1])

    def wheel_angle(self, pinion_angle: float) -> float:
        """p(θ), for any number of turns."""
        turns, rest = divmod(pinion_angle - self.pinion.angle[0], 2 * np.pi)
        within = np.interp(rest + self.pinion.angle[0], self.pinion.angle, self.wheel.angle)
        return float(within + turns * 2 * np.pi / self.wheel.lobes)

    def placed(self, pinion: Array, wheel: Array, pinion_angle: float) -> tuple[Array, Array]:
        """Points of the two gears, each in its own frame, in mesh."""
        return rotated(pinion, pinion_angle) + np.array([self.centre_distance, 0]), rotated(
            wheel, -self.wheel_angle(pinion_angle)
        )


def mirrored(points: Array) -> Array:
    """A pinion's points in its own frame. Its curve is worked out anticlockwise, but it meets the wheel clockwise."""
    return points[::-1] * np.array([-1, 1])


def _integral(values: Array, over: Array) -> Array:
    return np.r_[0, np.cumsum((values[1:] + values[:-1]) / 2 * np.diff(over))]


def pitch_pair(law: Array, lobes: int, centre_distance: float) -> PitchPair:
    """R = i g, r = L/(1 + R), and dθ/dp = R, with i such that a lobe turns the pinion once."""
    p = lobe_angles(lobes)
    turned = _integral(law, p)
    constant = 2 * np.pi / turned[-1]
    theta, ratio = constant * (turned - turned[len(p) // 2]), constant * law
    wheel = centre_distance * ratio / (1 + ratio)
    slope = np.gradient(wheel, p, edge_order=2)
    length, obliquity = _integral(np.hypot(wheel, slope), p), np.arctan2(slope, wheel)
    return PitchPair(
        centre_distance,
        float(constant),
        ratio,
        obliquity,
        PitchCurve(lobes, length, p, wheel, p + np.pi / 2 - obliquity),
        PitchCurve(1, length, theta, centre_distance - wheel, theta + np.pi / 2 + obliquity),
    )


def article_constant(law: Array, lobes: int) -> float:
    """The article's i: it sets θ = N p, and makes the pinion as long as a lobe. Such curves do not roll exactly."""
    from scipy.optimize import brentq

    p = lobe_angles(lobes)

    def surplus(constant: float) -> Any:
        pinion = 1 / (1 + constant * law)
        slope = np.gradient(pinion, p, edge_order=2)
        return np.trapezoid(np.hypot(1 - pinion, slope) - np.hypot(lobes * pinion, slope), p)

    return float(brentq(surplus, lobes / law.max() / 2, 2 * lobes / law.min(), xtol=1e-10))


Outlines = tuple[Array, Array]  # of the pinion and the wheel, each in its own frame


def pitch_outlines(pair: PitchPair) -> Outlines:
    """The two pitch curves."""
    return mirrored(pair.pinion.outline()), pair.wheel.outline()

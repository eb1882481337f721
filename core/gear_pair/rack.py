"""The tooth of a rack-type cutter in its normal section.

x runs from the tooth's centre line, y from the datum line towards the tip. From the tip, the edge
is a flat, an arc, the protuberance ramp and the main flank (Antonyuk et al., Mashinostroenie 27).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.base.running.errors import InputError
from core.gear_pair.involute import Real

#: A tip radius may exceed the full radius by this many modules, and is then taken as the full
#: radius. Drawings and standards print it rounded.
RADIUS_ROUNDING = 5e-4


def full_tip_radius(module: Real, angle: Real, addendum: Real, protuberance: Real = 0.0) -> Real:
    """ρ = (S/2 cos α + n - h_a sin α) / (1 - sin α): the radius that leaves no flat."""
    width = np.pi * module / 4 * np.cos(angle) + protuberance - addendum * np.sin(angle)
    return width / (1 - np.sin(angle))


def fitted_tip_radius(radius: float, full: float, module: float, key: str, unit: str = "mm") -> float:
    """`radius`, or the `full` one if that is what it stands for. Refuses a radius that does not fit."""
    if radius > full + RADIUS_ROUNDING * module:
        raise InputError(key, f"must be at most {full:.4f} {unit}, the full radius of this tooth, not {radius:g}")
    return min(radius, full)


def ramp_angle(angle: Real, tip_radius: Real, protuberance: Real, height: Real) -> Real:
    """α_p = 90° - asin(ρ / hypot(h_p - ρ, u)) - atan((h_p - ρ)/u).

    Antonyuk et al. print a sine for the last tangent; only the tangent gives their 8°0'17".
    """
    u = height * np.tan(angle) - protuberance / np.cos(angle) + tip_radius * np.tan(np.pi / 4 - angle / 2)
    reach = np.maximum(np.hypot(height - tip_radius, u), np.maximum(tip_radius, 1e-12))
    slope = np.arctan2(u, height - tip_radius) - np.arcsin(tip_radius / reach)
    return np.where(protuberance > 0, slope, angle)


@dataclass(frozen=True)
class Rack:
    """A cutter tooth that is π m / 2 thick on its datum line. Lengths in mm, angles in radians."""

    module: Real
    pressure_angle: Real
    addendum: Real
    tip_radius: Real
    protuberance: Real = 0.0
    least_ramp_angle: Real = 0.0

    @cached_property
    def ramp_angle(self) -> Real:
        """The angle asked for, or the arc's own where that meets the main flank first."""
        share = np.minimum(self.protuberance / np.maximum(self.tip_radius, 1e-12), 1.0)
        return np.maximum(self.least_ramp_angle, self.pressure_angle - np.arccos(1 - share))

    @cached_property
    def centre(self) -> tuple[Real, Real]:
        """Of the tip arc: y_c = h_a - ρ, x_c = S/2 + (n - ρ)/cos α - y_c tan α."""
        y = self.addendum - self.tip_radius
        offset = (self.protuberance - self.tip_radius) / np.cos(self.pressure_angle)
        return self.flank_x(y) + offset, y

    @cached_property
    def kink_y(self) -> Real:
        """Where the ramp meets the main flank; with no protuberance, where the arc does."""
        turn = self.pressure_angle - self.ramp_angle
        proud = self.protuberance - self.tip_radius * (1 - np.cos(turn))
        length = np.maximum(proud, 0.0) / np.maximum(np.sin(turn), 1e-12)
        return self.arc_point(self.ramp_angle)[1] - length * np.cos(self.ramp_angle)

    @property
    def protuberance_height(self) -> Real:
        return self.addendum - self.kink_y

    def flank_x(self, y: Real) -> Real:
        """The main flank: x = S/2 - y tan α."""
        return np.pi * self.module / 4 - y * np.tan(self.pressure_angle)

    def arc_point(self, slope: Real) -> tuple[Real, Real]:
        """The point of the tip arc whose local pressure angle is `slope`; 90° is the tip."""
        x, y = self.centre
        return x + self.tip_radius * np.cos(slope), y + self.tip_radius * np.sin(slope)

    def half_profile(self, dedendum: float, tolerance: float) -> NDArray[np.float64]:
        """Points (x, y) from the middle of the tip to the middle of the gap beside it."""
        slopes = arc_angles(np.pi / 2, float(self.ramp_angle), float(self.tip_radius), tolerance)
        points: list[Real] = [
            [(0.0, self.addendum)],
            np.column_stack(self.arc_point(slopes)),
            [(self.flank_x(y), y) for y in (float(self.kink_y), -dedendum)],
            [(np.pi * self.module / 2, -dedendum)],
        ]
        return spaced(np.vstack(points), tolerance / 10)

    def profile(self, dedendum: float, tolerance: float, teeth: int = 1) -> NDArray[np.float64]:
        """Whole teeth side by side, centred on x = 0, from left to right."""
        half = self.half_profile(dedendum, tolerance)
        tooth = np.vstack([half[:0:-1] * (-1, 1), half])
        offsets = (np.arange(teeth) - (teeth - 1) / 2) * np.pi * self.module
        row = tooth + offsets[:, None, None] * (1, 0)
        return np.vstack([row[0, :1], *row[:, 1:]])


def arc_angles(start: float, end: float, radius: float, tolerance: float) -> NDArray[np.float64]:
    """Even steps whose chords stay within `tolerance` of the arc: sag = r Δ² / 8."""
    steps = int(np.ceil(abs(end - start) * np.sqrt(radius / (8 * tolerance))))
    return np.linspace(start, end, max(steps, 1) + 1)


def spaced(points: NDArray[np.float64], gap: float) -> NDArray[np.float64]:
    """The polyline without the inner points that lie within `gap` of the one before or the end."""
    first, *inner, last = (complex(x, y) for x, y in points.tolist())
    kept = [first]
    for point in inner:
        if abs(point - kept[-1]) > gap and abs(point - last) > gap:
            kept.append(point)
    return np.array([(point.real, point.imag) for point in [*kept, last]])

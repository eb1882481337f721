"""Paths on which a satellite rolls on both gears at once, with whole teeth on each lobe. Lengths are in modules.

The satellite's centre has moved through α1 and s1 on the rotor, and through α2 and s2 on the stator, when the rotor has
turned by α1 + α2. Its working radii are ρ1 and ρ2, and it slips on neither gear if

    s1/ρ1 − s2/ρ2 = α1 + α2.

The layout's two waves obey this only on average. So the rotor's is kept, and the stator's follows from it.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import brentq

from core.base.geometry.rolling.pitch_curve import Array, PitchCurve
from core.base.geometry.shapes import polar
from core.machines.rotary_pump.layout import Layout

_SAMPLES = 4001  # of a lobe


@dataclass(frozen=True, eq=False)
class Track:
    """The satellite's centre over one lobe of a gear, from crest to crest, in that gear's own frame."""

    lobes: int
    side: int  # on which the gear lies: -1 inside, for the rotor, and 1 outside
    rolling_radius: float
    angle: Array
    radius: Array
    length: Array
    normal: Array  # the direction of the outward normal

    def wall(self, distance: float) -> Array:
        """The closed line at a distance from the track, towards the gear."""
        lobes = 2 * math.pi / self.lobes * np.arange(self.lobes)[:, None]
        points = polar(self.radius, self.angle + lobes) + polar(self.side * distance, self.normal + lobes)
        return points[:, :-1].reshape(-1, 2)

    def follows(self, distance: float) -> bool:
        """Whether that line has no cusp."""
        return bool((np.diff(self.length + self.side * distance * self.normal) > 0).all())

    @property
    def pitch_curve(self) -> PitchCurve:
        """The line on which the satellite's working circle rolls."""
        x, y = self.wall(self.rolling_radius)[: len(self.angle) - 1].T
        angle, radius = np.r_[np.unwrap(np.arctan2(y, x)), self.angle[-1]], np.r_[np.hypot(x, y), x[0]]
        length, sense = self.length + self.side * self.rolling_radius * self.normal, -self.side
        return PitchCurve(self.lobes, length, sense * angle, radius, sense * (self.normal + np.pi / 2), self.side > 0)


@dataclass(frozen=True, eq=False)
class Rolling:
    """Both tracks, sampled at the same moments."""

    lobe_teeth: int
    rotor: Track
    stator: Track

    @property
    def cycle(self) -> float:
        """The rotor's turn in which a satellite passes a lobe of each gear."""
        return float(self.rotor.angle[-1] + self.stator.angle[-1])

    def _at(self, turn: ArrayLike, values: Array) -> Array:
        """Of every satellite, on the last axis. Each is the first one, a lobe of the stator further on."""
        cycles, rest = np.divmod(np.asarray(turn)[..., None] - self._offsets, self.cycle)
        return np.interp(rest, self.rotor.angle + self.stator.angle, values) + cycles * (values[-1] - values[0])

    @property
    def _offsets(self) -> Array:
        return 2 * math.pi / self.stator.lobes * np.arange(self.rotor.lobes + self.stator.lobes)

    def centres(self, turn: ArrayLike) -> Array:
        """The satellites' centres, with the rotor turned anticlockwise."""
        return polar(self._at(turn, self.stator.radius), self._at(turn, self.stator.angle) + self._offsets)

    def spins(self, turn: ArrayLike) -> Array:
        """The angles through which the satellites have turned."""
        return self._offsets - self._at(turn, self.stator.length) / self.stator.rolling_radius

    def flow(self, mid_radius: float) -> Array:
        """The ideal flow over a cycle, as `chambers.ideal_flow` gives it for the layout's paths."""
        swept = sum(
            cumulative_trapezoid(track.radius**2 / 2, track.angle, initial=0) + track.side * mid_radius * track.length
            for track in (self.rotor, self.stator)
        )
        turns = np.linspace(0, self.cycle, _SAMPLES // 2)
        ends = np.diff(self._at(turns, np.asarray(swept)), axis=0) / turns[1]
        return np.asarray(np.maximum(ends - np.roll(ends, -1, axis=1), 0).sum(axis=1))

    def normals(self, turn: float) -> tuple[Array, Array]:
        """The directions from each satellite's centre to where it rolls on the rotor and on the stator."""
        on_rotor = turn + math.pi - self._at(turn, self.rotor.normal)
        return on_rotor, self._at(turn, self.stator.normal) + self._offsets


def _track(lobes: int, side: int, rolling_radius: float, own: Array, radius: Array, slope: Array, rate: Array) -> Track:
    """`slope` and `rate` are the derivatives of the radius and of the track's angle by the rotor's `own` angle."""
    angle, length = (cumulative_trapezoid(each, own, initial=0) for each in (rate, np.hypot(slope, radius * rate)))
    return Track(lobes, side, rolling_radius, angle, radius, length, angle - np.arctan2(slope, radius * rate))


def rolling_of(layout: Layout, satellite_teeth: int, lobe_teeth: int) -> Rolling | None:
    """ρ1 fits the teeth on a lobe of the rotor, and ρ2 closes the stator. None if no such stator exists.

    By the law of rolling, a lobe of the stator then holds as many teeth.
    """
    m, n = layout.rotor_lobes, layout.stator_lobes
    own = np.linspace(0, 2 * math.pi / m, _SAMPLES)
    radius, slope = layout.path(m, own)
    speed = np.hypot(radius, slope)
    first = float(np.trapezoid(speed, own)) / (2 * math.pi * (lobe_teeth / satellite_teeth + 1 / m))
    if (spin := speed / first - 1).min() <= 0:
        return None

    def rate(second: float) -> Array:
        """q = dα2/dα1, the positive root of ρ2² (spin − q)² = r'² + r² q²."""
        surplus = np.maximum((spin * second) ** 2 - slope**2, 0)
        half = spin * second**2
        return np.asarray(surplus / (half + np.sqrt(np.maximum(half**2 + (radius**2 - second**2) * surplus, 0))))

    def overrun(second: float) -> float:
        return float(np.trapezoid(rate(second), own)) - 2 * math.pi / n

    least, most = 1.001 * float((np.abs(slope) / spin).max()), float(radius.min())
    if least >= most or not overrun(least) < 0 < overrun(most):
        return None
    second = float(brentq(overrun, least, most, xtol=1e-13))
    rotor = _track(m, -1, first, own, radius, slope, np.ones(_SAMPLES))
    return Rolling(lobe_teeth, rotor, _track(n, 1, second, own, radius, slope, rate(second)))

"""A brute-force sweep of a round cutter, or of a pinion, through a gear or a ring.

It shares no code with the product, and knows nothing of envelopes. Sizes are magnitudes in the transverse section.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import brentq


@dataclass(frozen=True)
class Wheel:
    """An involute gear. Negative teeth make a ring, whose shift thickens its teeth."""

    module: float
    angle_deg: float
    helix_deg: float
    teeth: int
    shift: float

    @property
    def pitch_radius(self) -> float:
        return self.module * abs(self.teeth) / (2 * math.cos(math.radians(self.helix_deg)))

    @property
    def angle(self) -> float:
        return math.atan(math.tan(math.radians(self.angle_deg)) / math.cos(math.radians(self.helix_deg)))

    @property
    def base_radius(self) -> float:
        return self.pitch_radius * math.cos(self.angle)

    def half_tooth(self, radii: Any) -> Any:
        """The half-angle of a tooth between its involutes."""
        profile = np.arccos(np.minimum(self.base_radius / radii, 1))
        on_pitch = (math.pi / 2 + 2 * self.shift * math.tan(math.radians(self.angle_deg))) / abs(self.teeth)
        return on_pitch + np.sign(self.teeth) * (math.tan(self.angle) - self.angle - np.tan(profile) + profile)

    def half_gap(self, radii: Any) -> Any:
        return math.pi / abs(self.teeth) - self.half_tooth(radii)


@dataclass(frozen=True)
class RoundSweep:
    """`cutter` has tips of `tip_radius` that are rounded by `rounding`, and rolls on `gear` at `distance`."""

    cutter: Wheel
    tip_radius: float
    rounding: float
    gear: Wheel
    distance: float = 0.0

    @cached_property
    def _edges(self) -> list[Callable[[Any], Any]]:
        """The tip's arc and the involute, each from 0..1 to points with the tooth along the real axis."""
        base = self.cutter.base_radius

        def flank(radii: Any) -> Any:
            return radii * np.exp(1j * self.cutter.half_tooth(radii))

        def centre(radius: float) -> complex:
            along = flank(radius + 1e-6) - flank(radius - 1e-6)
            return complex(flank(radius) - 1j * self.rounding * along / abs(along))

        end = brentq(lambda r: abs(centre(r)) + self.rounding - self.tip_radius, base + 1e-3, self.tip_radius + 1)
        middle = centre(end)
        first, last = np.angle(middle), np.angle(flank(end) - middle)
        return [
            lambda t: middle + self.rounding * np.exp(1j * (first + t * (last - first))),
            lambda t: flank(base + t**2 * (end - base)),
        ]

    @property
    def root_radius(self) -> float:
        return self.distance - np.sign(self.gear.teeth) * self.tip_radius

    def cleared(self, radii: Any) -> Any:
        """The widest half-angle that any point of the cutter clears at each radius."""
        radii = np.atleast_1d(radii)[:, None]
        return np.max([self._widest(edge, radii, way) for edge in self._edges for way in (1, -1)], axis=0)

    def _widest(self, edge: Callable[[Any], Any], radii: Any, way: int) -> Any:
        """Try points all along the edge, then ever more closely round the best; on the way in, or out."""
        inward, distance = np.sign(self.gear.teeth), self.distance
        tried, step = np.tile(np.linspace(0, 1, 101), (len(radii), 1)), 0.01
        for _ in range(5):
            points = edge(tried)
            reach = np.abs(points)
            cosine = inward * (distance**2 + reach**2 - radii**2) / (2 * distance * reach)
            swung = way * np.arccos(np.clip(cosine, -1, 1))
            seen = np.arctan2(reach * np.sin(swung), distance - inward * reach * np.cos(swung))
            cleared = seen - (swung - np.angle(points)) * self.cutter.teeth / abs(self.gear.teeth)
            cleared[np.abs(cosine) > 1] = -np.inf
            best = np.take_along_axis(tried, cleared.argmax(axis=1)[:, None], axis=1)
            tried, step = np.clip(best + step * np.linspace(-1, 1, 21), 0, 1), step / 10
        return cleared.max(axis=1)

    def fed_in(self, radius: float) -> "RoundSweep":
        """At the distance where it leaves the gear's own gap at a radius on the flank."""

        def excess(distance: float) -> float:
            return max(float(replace(self, distance=distance).cleared(radius)[0] - self.gear.half_gap(radius)), -1.0)

        side, module = np.sign(self.gear.teeth), self.gear.module
        deep, shallow = (radius + side * (self.tip_radius - depth * module) for depth in (2.6, 0.4))
        return replace(self, distance=brentq(excess, deep, shallow, xtol=1e-8))

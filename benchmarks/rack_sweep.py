"""A brute-force sweep of the rack. It shares no code with the product, and knows nothing of envelopes."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

Edge = Callable[[Any], Any]


def rack_edges(
    module: float, angle_deg: float, addendum: float, radius: float, protuberance: float = 0.0, height: float = 0.0
) -> list[Edge]:
    """The edges of half a tooth from the tip down, each a function from 0..1 to the point x + iy.

    The ramp is found as the line from the kink that just grazes the arc.
    """
    angle, centre_y = math.radians(angle_deg), addendum - radius
    centre = math.pi * module / 4 + (protuberance - radius) / math.cos(angle) + centre_y * (1j - math.tan(angle))

    def arc(turn: Any) -> Any:
        return centre + radius * np.exp(1j * turn)

    def on_flank(y: float) -> complex:
        return math.pi * module / 4 + y * (1j - math.tan(angle))

    def line(start: complex, end: complex) -> Edge:
        return lambda t: start + t * (end - start)

    last, kink = angle, arc(angle)
    if protuberance:
        kink, turns = on_flank(addendum - height), np.linspace(0, angle, 20001)
        turns = turns[arc(turns).imag > kink.imag]
        last = turns[np.argmin(np.angle((arc(turns) - kink) / 1j))]
    return [
        lambda t: arc(math.pi / 2 + t * (last - math.pi / 2)),
        line(arc(last), kink),
        line(kink, on_flank(-4 * module)),
    ]


@dataclass
class Sweep:
    edges: list[Edge]
    module: float
    angle_deg: float
    teeth: int
    shift: float
    helix_deg: float = 0.0
    stock: float = 0.0

    def __post_init__(self) -> None:
        self.angle, self.helix = math.radians(self.angle_deg), math.radians(self.helix_deg)
        self.pitch_radius = self.module * self.teeth / (2 * math.cos(self.helix))
        self.transverse = math.atan(math.tan(self.angle) / math.cos(self.helix))
        self.base_radius = self.pitch_radius * math.cos(self.transverse)
        self.datum = self.pitch_radius + self.shift * self.module + self.stock / math.sin(self.angle)
        self.root_radius = self.datum - self.edges[0](0.0).imag

    def hobbed(self, radii: Any) -> Any:
        """The widest half-angle that any point of the rack clears at each radius."""
        radii = np.asarray(radii, float)[:, None]
        return np.max([self._widest(edge, radii, way) for edge in self.edges for way in (1, -1)], axis=0)

    def _widest(self, edge: Edge, radii: Any, way: int) -> Any:
        """Try points all along the edge, then four times more closely round the best; on the way in, or out."""
        tried, step = np.tile(np.linspace(0, 1, 101), (len(radii), 1)), 0.01
        for _ in range(5):
            points = edge(tried)
            heights = self.datum - points.imag
            along = np.sqrt(np.maximum(radii**2 - heights**2, 0))
            swing = way * (np.arctan2(along, heights) - along / self.pitch_radius)
            cleared = points.real / (math.cos(self.helix) * self.pitch_radius) + swing
            cleared[heights > radii] = -np.inf
            best = np.take_along_axis(tried, cleared.argmax(axis=1)[:, None], axis=1)
            tried, step = np.clip(best + step * np.linspace(-1, 1, 21), 0, 1), step / 10
        return cleared.max(axis=1)

    def involute(self, radii: Any) -> Any:
        """The half-angle of the gap between the ground flanks; above the base circle only."""
        profile = np.arccos(np.minimum(self.base_radius / np.asarray(radii), 1))
        gap = (math.pi / 2 - 2 * self.shift * math.tan(self.angle)) / self.teeth
        return gap + np.tan(profile) - profile - math.tan(self.transverse) + self.transverse

    def depth(self, radii: Any) -> Any:
        """Of the hobbed surface behind the ground flank, normal to it."""
        normal = math.sqrt(1 - (math.sin(self.helix) * math.cos(self.angle)) ** 2)
        return (self.hobbed(radii) - self.involute(radii)) * self.base_radius * normal

    @cached_property
    def _radii(self) -> Any:
        lowest = max(self.base_radius, self.root_radius + 1e-6 * self.module)
        return lowest + 3.5 * self.module * np.linspace(0, 1, 120) ** 2

    @cached_property
    def undercut(self) -> float:
        peak = int(np.argmax(self.depth(self._radii)))
        around = self._radii[max(peak - 1, 0) : peak + 2]
        return self.depth(np.linspace(around[0], around[-1], 60)).max()

    @cached_property
    def form_radius(self) -> float:
        """The highest radius that is cut behind the ground flank; for a gear with stock and undercut."""
        radii = self._radii
        for _ in range(5):
            last = np.flatnonzero(self.depth(radii) > 0)[-1]
            radii = np.linspace(radii[last], radii[last + 1], 12)
        return radii[0]

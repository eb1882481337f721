"""The cams, the sleeve and the balls of one stage, about the z axis, at input angle zero.

A groove is a sphere swept along its centre line. Seen along a radius it is the nearest hit of any of those spheres,
so a cam is a surface r(t, z), which cannot cross itself even where the groove's wall comes to a point.
"""

import functools
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import extrude, placement, polar, rectangle, revolve, sphere, wall_faces
from core.base.running.errors import InputError
from core.machines.ball_reducer.inputs import BallReducerInput, Stage
from core.machines.ball_reducer.kinematics import ball_places, groove_height, ratio

_SPHERES = 161  # along the part of the centre line that a radius can meet
_REFINEMENTS = (1, 1.5, 2.25, 3.4, 5)
_MOST_FACES = 1_500_000
#: Lays a prism along x, with its section's y on z.
ALONG_X = np.array([[0, 0, 1, 0], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1]])


class Parts:
    """Each part is built when it is first wanted."""

    def __init__(self, inputs: BallReducerInput, stage: Stage) -> None:
        self.stage, diameter = stage, stage.ball_diameter_mm
        self.clearance, self.half_wall = inputs.clearance_share * diameter, inputs.sleeve_share * diameter / 2
        self.groove = diameter / 2 + self.clearance
        self.half_length = stage.amplitude_mm + self.groove + diameter / 3
        gap = self.half_wall + self.clearance
        # A wider cam would overhang its groove.
        self.inner_radius = min(stage.radius_mm - gap, math.sqrt(stage.radius_mm**2 - self.groove**2))
        self.inner_bore_radius = (stage.radius_mm - self.groove) / 2
        self.bore_radius, self.outside_radius = stage.radius_mm + gap, stage.radius_mm + self.groove + diameter / 3

    @functools.cached_property
    def inner_cam(self) -> Mesh:
        """With a bore of half the radius below the groove."""
        return self._cam(1, self.inner_radius, self.inner_bore_radius)

    @functools.cached_property
    def outer_cam(self) -> Mesh:
        """In one piece; a real one is split, or has a filling hole, to take the balls."""
        return self._cam(self.stage.outer_waves, self.bore_radius, self.outside_radius)

    @functools.cached_property
    def ball(self) -> Mesh:
        """One ball, about the origin."""
        return sphere(self.stage.ball_diameter_mm / 2, 72)

    @functools.cached_property
    def sleeve(self) -> Mesh:
        """A tube with a round-ended slot of length 2A + d for each ball."""
        radius, amplitude, count = self.stage.radius_mm, self.stage.amplitude_mm, ratio(self.stage)
        tube = rectangle(radius - self.half_wall, -self.half_length, radius + self.half_wall, self.half_length)
        end = polar(self.groove, np.linspace(0, np.pi, 33)) + np.array([0, amplitude])
        slot = extrude(np.vstack([end, -end]), self.outside_radius).placed(ALONG_X).to_manifold()
        solid = revolve(tube, count * math.ceil(240 / count)).to_manifold()
        for index in range(count):
            solid -= slot.rotate((0, 0, 360 * index / count))
        return Mesh.of_manifold(solid)

    def ball_placements(self, input_angle: float) -> list[NDArray[Any]]:
        """Where each ball is."""
        return [
            placement((*polar(self.stage.radius_mm, t), z))
            for t, z in zip(*ball_places(self.stage, input_angle), strict=True)
        ]

    @functools.cached_property
    def balls(self) -> Mesh:
        """All the balls in their places."""
        return Mesh.joined(self.ball.placed(place) for place in self.ball_placements(0))

    def _cam(self, waves: int, surface: float, back: float) -> Mesh:
        """The coarsest of several meshes that takes no more than half the clearance from the ball's path."""
        stage = self.stage
        travel = 2 * math.pi * math.hypot(stage.radius_mm / waves, stage.amplitude_mm) / self.groove  # in groove radii
        density = 0.9 / math.sqrt(self.clearance / self.groove)
        for refinement in _REFINEMENTS:
            columns, rows = (
                math.ceil(max(refinement * density * travel, 180 / waves)),
                math.ceil(4 * refinement * density),
            )
            if 2 * waves * columns * rows > _MOST_FACES:
                break
            angles = np.linspace(0, 2 * np.pi / waves, columns + 1)
            radii, heights = self._groove(waves, surface, angles, rows)
            if self._intrusion(waves, np.dstack([polar(radii, angles[:, None]), heights])) <= self.clearance / 2:
                return self._closed(waves, radii[:-1], heights[:-1], surface, back)
        raise InputError(
            "clearance_share",
            f"is too small to mesh this groove with {_MOST_FACES} triangles: raise it, or use larger balls",
        )

    def _groove(self, waves: int, surface: float, angles: NDArray[Any], rows: int) -> tuple[NDArray[Any], NDArray[Any]]:
        """Radius and height [angle, row], from the groove's lower edge to its upper."""
        radius, side = self.stage.radius_mm, math.copysign(1, surface - self.stage.radius_mm)
        widest = math.acos((radius**2 + surface**2 - self.groove**2) / (2 * radius * surface))
        offsets = widest * np.sin(np.linspace(-np.pi / 2, np.pi / 2, _SPHERES))
        centres = groove_height(self.stage, waves, angles[:, None] + offsets)
        reach = np.sqrt(np.maximum(self.groove**2 - radius**2 - surface**2 + 2 * radius * surface * np.cos(offsets), 0))
        low, high = (centres - reach).min(axis=1, keepdims=True), (centres + reach).max(axis=1, keepdims=True)
        even = np.linspace(0, 1, rows + 1)
        heights = low + (high - low) * (even + np.sin(np.pi * even / 2) ** 2) / 2  # closer at the steep edges
        depth = np.full(heights.shape, side * surface)
        for offset, centre in zip(offsets, centres.T, strict=True):
            chord = self.groove**2 - (radius * math.sin(offset)) ** 2 - (heights - centre[:, None]) ** 2
            hit = side * radius * math.cos(offset) + np.sqrt(np.maximum(chord, 0))
            depth = np.where(chord > 0, np.maximum(depth, hit), depth)
        return side * depth, heights

    def _intrusion(self, waves: int, grid: NDArray[Any]) -> float:
        """How far the middles of the mesh's edges reach into the swept sphere."""
        from scipy.spatial import KDTree

        step = self.groove / 40 / math.hypot(self.stage.radius_mm, self.stage.amplitude_mm * waves)
        angles = np.arange(-np.pi / 2, 2 * np.pi / waves + np.pi / 2, step)
        line = KDTree(np.column_stack([polar(self.stage.radius_mm, angles), groove_height(self.stage, waves, angles)]))
        pairs = ((grid[1:], grid[:-1]), (grid[:, 1:], grid[:, :-1]), (grid[1:, 1:], grid[:-1, :-1]))
        middles = np.vstack([(one + other).reshape(-1, 3) / 2 for one, other in pairs])
        return self.groove - float(line.query(middles, distance_upper_bound=self.groove)[0].min())

    def _closed(self, waves: int, radii: NDArray[Any], heights: NDArray[Any], surface: float, back: float) -> Mesh:
        """One wave of the groove, repeated, with the lands, the ends and the back."""
        rest = np.array([(surface, 1), (back, 1), (back, -1), (surface, -1)]) * (1, self.half_length)
        radii, heights = (
            np.tile(np.hstack([wave, np.broadcast_to(extra, (len(wave), 4))]), (waves, 1)).T
            for wave, extra in zip((radii, heights), rest.T, strict=True)
        )
        angles = np.linspace(0, 2 * np.pi, radii.shape[1], endpoint=False)
        faces = wall_faces(*radii.shape, loop=True)
        return Mesh(
            np.dstack([polar(radii, angles), heights]).reshape(-1, 3), faces if back < surface else faces[:, ::-1]
        )

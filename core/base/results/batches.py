"""A scene as arrays for OpenGL. This is the slow half of drawing, so a worker does it."""

import itertools
import secrets
import weakref
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.mesh import Mesh
from core.base.results.plots import Colour
from core.base.results.shading import (
    corner_normals,
    part_colour,
    scene_legend,
    scene_scale,
    sharp_edges,
    vertex_colours,
)
from core.base.results.views import Part, Scene, Trace

_MOST_EDGES = 150_000  # more creases than this would only blacken the picture
_SAMPLE_POINTS = 1500
# The axes and the diagonals: the furthest points along them include the corners of a plate, which a sample can miss.
_DIRECTIONS = np.array([*np.eye(3), (1, 1, 1), (1, 1, -1), (1, -1, 1), (1, -1, -1)], np.float32)


@dataclass(frozen=True, eq=False)
class Surface:
    """Position and normal per corner, the ends of the creases, and points enough to fit the view to."""

    key: str
    corners: NDArray[np.float32]
    edges: NDArray[np.float32]
    sample: NDArray[Any]


@dataclass(frozen=True, eq=False)
class Body:
    """A surface in its place. `colours`, one per corner, take precedence over `colour`."""

    surface: Surface
    placement: NDArray[Any]
    normal_matrix: NDArray[Any]
    mirrored: bool
    colour: tuple[float, float, float]
    opacity: float
    colours: NDArray[np.float32] | None


@dataclass(frozen=True, eq=False)
class Strokes:
    """The ends of line segments, or dots."""

    points: NDArray[np.float32]
    colour: Colour
    dots: bool


@dataclass(frozen=True, eq=False)
class Batches:
    """Everything to draw, opaque bodies first, and points that outline it all."""

    bodies: list[Body]
    strokes: list[Strokes]
    outline: NDArray[Any]
    caption: str
    legend: list[tuple[str, Colour]]
    scale: tuple[str, tuple[float, float]] | None

    @property
    def surfaces(self) -> dict[str, Surface]:
        """Those of the bodies, by key."""
        return {body.surface.key: body.surface for body in self.bodies}

    def without(self, keys: Collection[str]) -> "Batches":
        """With nothing but the key of these surfaces, for a receiver that has them."""
        nothing = np.zeros(0, np.float32)
        return self.completed({key: Surface(key, nothing, nothing, nothing) for key in keys})

    def completed(self, surfaces: Mapping[str, Surface]) -> "Batches":
        """With these surfaces in place of those of the same keys."""
        bodies = [replace(body, surface=surfaces.get(body.surface.key, body.surface)) for body in self.bodies]
        return replace(self, bodies=bodies)


_surfaces: "weakref.WeakKeyDictionary[Mesh, Surface]" = weakref.WeakKeyDictionary()


def batches_of(scene: Scene) -> Batches:
    """Prepare a scene. A mesh that was prepared before, as in an animation, costs nothing."""
    bodies = sorted((_body(part) for part in scene.parts if len(part.mesh.faces)), key=lambda body: -body.opacity)
    strokes = [_strokes(trace) for trace in scene.traces]
    placed = (body.surface.sample @ body.placement[:3, :3].T + body.placement[:3, 3] for body in bodies)
    clouds = [cloud for cloud in itertools.chain(placed, (_sample(each.points) for each in strokes)) if len(cloud)]
    outline = np.vstack(clouds) if clouds else np.array([[-1.0] * 3, [1.0] * 3])
    return Batches(bodies, strokes, outline, scene.caption, scene_legend(scene), scene_scale(scene))


def _body(part: Part) -> Body:
    mesh = part.mesh
    if (surface := _surfaces.get(mesh)) is None:
        vertices, creases = mesh.vertices.astype(np.float32), sharp_edges(mesh)
        edges = vertices[creases.ravel() if len(creases) <= _MOST_EDGES else []]
        corners = np.hstack([vertices[mesh.faces.ravel()], corner_normals(mesh)])
        surface = _surfaces[mesh] = Surface(secrets.token_hex(8), corners, edges, _sample(vertices))
    colours = None if part.values is None else vertex_colours(part)[mesh.faces.ravel()].astype(np.float32)
    placement = np.eye(4) if part.placement is None else np.asarray(part.placement, float)
    normal_matrix, mirrored = np.linalg.pinv(placement[:3, :3]).T, bool(np.linalg.det(placement) < 0)
    return Body(surface, placement, normal_matrix, mirrored, part_colour(part), part.opacity, colours)


def _strokes(trace: Trace) -> Strokes:
    points = np.asarray(trace.points, np.float32).reshape(-1, 3)
    pieces = points[:, None] if trace.dots else np.stack([points[:-1], points[1:]], axis=1)
    return Strokes(pieces[np.isfinite(pieces).all(axis=(1, 2))].reshape(-1, 3), trace.colour, trace.dots)


def _sample(points: NDArray[Any]) -> NDArray[Any]:
    if not len(points):
        return points
    along = _DIRECTIONS @ points.T
    extremes = np.r_[along.argmin(axis=1), along.argmax(axis=1)]
    return np.vstack([points[:: len(points) // _SAMPLE_POINTS + 1], points[extremes]]).astype(float)

"""Simple solids and placements, from which the tools build their own."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.base.geometry.mesh import Mesh


def signed_area(outline: ArrayLike) -> float:
    """The area of a polygon by the shoelace formula; positive if it runs anticlockwise."""
    x, y = np.asarray(outline, float).T
    return float(np.sum(x * np.roll(y, -1) - y * np.roll(x, -1)) / 2)


def anticlockwise(outline: ArrayLike) -> NDArray[Any]:
    """A polygon running anticlockwise, with no point repeated next to itself."""
    points = np.asarray(outline, float)
    points = points[(points != np.roll(points, 1, axis=0)).any(axis=1)]
    return points if signed_area(points) > 0 else points[::-1]


def circle(radius: float, centre: Sequence[float] = (0, 0), count: int = 96) -> NDArray[Any]:
    """(count, 2) points round a circle."""
    return polar(radius, np.linspace(0, 2 * np.pi, count, endpoint=False)) + np.asarray(centre)


def polar(radius: ArrayLike, angle: ArrayLike) -> NDArray[Any]:
    """Points (..., 2) from radii and angles in radians."""
    return np.stack([np.multiply(radius, np.cos(angle)), np.multiply(radius, np.sin(angle))], axis=-1)


def rectangle(left: float, bottom: float, right: float, top: float) -> NDArray[Any]:
    """The four corners, anticlockwise."""
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)], float)


def rotated(points: ArrayLike, angle: float) -> NDArray[Any]:
    """Points in the plane, turned anticlockwise about the origin by an angle in radians."""
    cos, sin = math.cos(angle), math.sin(angle)
    return np.asarray(points, float) @ np.array([[cos, sin], [-sin, cos]])


def segments_for(radius: float, tolerance: float) -> int:
    """How many chords keep a full circle within the tolerance."""
    return max(12, math.ceil(math.pi / math.acos(1 - min(tolerance / radius, 1))))


def placement(shift: ArrayLike = (0, 0, 0), angle: float = 0.0, axis: ArrayLike = (0, 0, 1)) -> NDArray[Any]:
    """The 4 x 4 transform that turns about an axis through the origin (Rodrigues' formula), then shifts."""
    cross = np.cross(np.eye(3), np.asarray(axis, float) / np.linalg.norm(axis))
    matrix = np.eye(4)
    matrix[:3, :3] += math.sin(angle) * cross + (1 - math.cos(angle)) * cross @ cross
    matrix[:3, 3] = shift
    return matrix


def between(start: ArrayLike, end: ArrayLike) -> NDArray[Any]:
    """The transform that stretches and turns a part lying along z from 0 to 1 so that it joins two points."""
    along = np.asarray(end, float) - np.asarray(start, float)
    length = max(float(np.linalg.norm(along)), 1e-9)
    axis = (-along[1], along[0], 0) if math.hypot(along[0], along[1]) > 1e-12 * length else (1, 0, 0)
    return placement(start, math.acos(np.clip(along[2] / length, -1, 1)), axis) @ np.diag([1, 1, length, 1])


def wall_faces(rings: int, count: int, *, loop: bool = False) -> NDArray[Any]:
    """Faces that join rising rings of `count` anticlockwise points; with `loop`, the last ring joins the first."""
    ring, point = np.meshgrid(np.arange(rings if loop else rings - 1), np.arange(count), indexing="ij")
    lower, upper, following = ring * count, (ring + 1) % rings * count, (point + 1) % count
    a, b, c, d = lower + point, lower + following, upper + following, upper + point
    return np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


def extrude(outline: ArrayLike, height: float, holes: Sequence[ArrayLike] = ()) -> Mesh:
    """A prism from z = 0 to `height`."""
    import manifold3d

    loops = [anticlockwise(outline), *(anticlockwise(hole)[::-1] for hole in holes)]
    flat = np.vstack(loops)
    total = len(flat)
    cap = np.asarray(manifold3d.triangulate([np.ascontiguousarray(loop) for loop in loops]), np.int64)
    faces, first = [cap[:, ::-1], cap + total], 0
    for loop in loops:
        index = first + np.arange(len(loop))
        faces.append(np.r_[index, index + total][wall_faces(2, len(loop))])
        first += len(loop)
    return Mesh(np.column_stack([np.tile(flat, (2, 1)), np.repeat([0.0, height], total)]), np.vstack(faces))


def revolve(profile: ArrayLike, segments: int = 128) -> Mesh:
    """A closed (radius, z) outline turned about the z axis. Points with radius 0 lie on the axis."""
    radius, z = anticlockwise(profile).T
    angle = np.linspace(0, 2 * np.pi, segments, endpoint=False)
    vertices = np.stack(
        np.broadcast_arrays(np.outer(radius, np.cos(angle)), np.outer(radius, np.sin(angle)), z[:, None]), -1
    )
    index = np.arange(len(z) * segments).reshape(len(z), segments)
    index[radius == 0] = index[radius == 0, :1]
    faces = index.ravel()[wall_faces(len(z), segments, loop=True)]
    used, faces = np.unique(faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)], return_inverse=True)
    return Mesh(vertices.reshape(-1, 3)[used], faces.reshape(-1, 3))


def cylinder(radius: float, height: float = 1.0, segments: int = 32) -> Mesh:
    """A cylinder along z from 0 to `height`."""
    return revolve([(0, 0), (radius, 0), (radius, height), (0, height)], segments)


def sphere(radius: float, segments: int = 32) -> Mesh:
    """A ball about the origin."""
    latitude = np.linspace(0, np.pi, segments // 2 + 1)
    across = np.r_[0, np.sin(latitude[1:-1]), 0]
    return revolve(radius * np.column_stack([across, -np.cos(latitude)]), segments)


def box(low: Sequence[float], high: Sequence[float]) -> Mesh:
    """A box between two opposite corners."""
    outline = rectangle(low[0], low[1], high[0], high[1])
    vertices = np.array([(x, y, z) for z in (low[2], high[2]) for x, y in outline], float)
    return Mesh(vertices, np.vstack([wall_faces(2, 4), [(0, 2, 1), (0, 3, 2), (4, 5, 6), (4, 6, 7)]]))

"""A posed mechanism as bars and plates, and the plain geometry that mechanisms share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.base.results.plots import Area, Curve, Layer
from core.workspace.covering import Floats

NO_SIGN = 1e-9  # Nearer than this to a singularity, the determinant is only what the joints' rounding left.


@dataclass(frozen=True, eq=False)
class Linkage:
    """A posed mechanism in the workspace's frame. Plates are (k, 3) outlines, bars are (n, 2, 3) ends."""

    frames: Sequence[Floats]
    platforms: Sequence[Floats]
    legs: Floats
    links: Floats  # bars that no rule concerns, such as the tool
    point: Floats  # the point whose workspace is covered


def inverse_condition(jacobians: Floats) -> Floats:
    """The relative distance of each matrix from the nearest singular one (Eckart and Young, 1936)."""
    values = np.linalg.svd(jacobians, compute_uv=False)
    return values[..., -1] / np.maximum(values[..., 0], np.finfo(float).tiny)


def unit(vectors: Floats) -> Floats:
    """Vectors scaled to length one; zero stays zero."""
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), np.finfo(float).tiny)


def wrenches(arms: Floats, forces: Floats) -> Floats:
    """Unit forces with their moments about the platform's centre; `arms` are in platform radii."""
    return np.concatenate([unit(forces), np.cross(arms, unit(forces))], axis=-1)


def ring(radius: float, degrees: Any) -> Floats:
    """Points at a radius in the plane z = 0."""
    angles = np.radians(degrees)
    return radius * np.stack([np.cos(angles), np.sin(angles), np.zeros_like(angles)], axis=-1)


def bars(starts: Any, ends: Any) -> Floats:
    """Bars from each start to its end."""
    return np.stack(np.broadcast_arrays(np.atleast_2d(starts), np.atleast_2d(ends)), axis=1).astype(float)


def broken_line(segments: Floats) -> Floats:
    """Segments as one line with NaN between them."""
    gaps = np.full((len(segments), 1, segments.shape[2]), np.nan)
    return np.concatenate([segments, gaps], axis=1).reshape(-1, segments.shape[2])


def flat_linkage(linkage: Linkage, axes: tuple[int, int]) -> list[Layer]:
    """A linkage seen along the axis that is not in `axes`."""

    def seen(points: Floats) -> Floats:
        return points[..., list(axes)]

    def curve(points: Floats, **style: Any) -> Curve:
        return Curve(points[:, 0], points[:, 1], **style)

    return [
        *(curve(seen(np.vstack([frame, frame[:1]])), colour="grey", width=1.2) for frame in linkage.frames),
        Area([seen(plate) for plate in linkage.platforms], colour="purple", opacity=0.6),
        curve(broken_line(seen(np.vstack([linkage.legs, linkage.links]))), colour="ink", width=2.0),
        curve(seen(linkage.legs).reshape(-1, 2), colour="ink", style="points"),
    ]


def stacked(numbers: Sequence[Any]) -> Floats:
    """Numbers and arrays side by side, along a last axis."""
    return np.stack(np.broadcast_arrays(*numbers), axis=-1).astype(float)

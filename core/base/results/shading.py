"""How a scene's parts look, for both the window's 3-D view and the report's picture."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.mesh import Mesh
from core.base.results.plots import Colour, rgb, scale_colours, value_range
from core.base.results.views import Part, Scene, Trace

CREASE_DEG = 28.0  # faces that meet at more than this form a sharp edge
STEEL = (0.66, 0.70, 0.75)  # "grey" in a scene: lighter than in a plot, since the lighting darkens it

# Brightness = AMBIENT + HEADLIGHT |n · towards the viewer| + n · KEY_LIGHT, with the key light above the left shoulder.
AMBIENT, HEADLIGHT, KEY_LIGHT = 0.42, 0.36, (-0.17, 0.27, 0.2)


def view_axes(azimuth_deg: float, elevation_deg: float) -> NDArray[Any]:
    """Rows: to the right, up, and towards a viewer who looks from that direction with z up."""
    azimuth, elevation = math.radians(azimuth_deg), math.radians(elevation_deg)
    flat = math.cos(elevation)
    toward = np.array([flat * math.cos(azimuth), flat * math.sin(azimuth), math.sin(elevation)])
    right = np.array([-math.sin(azimuth), math.cos(azimuth), 0])
    return np.array([right, np.cross(toward, right), toward])


def corner_normals(mesh: Mesh) -> NDArray[np.float32]:
    """A normal for each corner of each face: smooth across gentle edges, and the face's own at sharp ones."""
    faces = mesh.face_normals().astype(np.float32)
    corners = mesh.faces.ravel()
    repeated = np.repeat(faces, 3, axis=0)
    summed = np.column_stack([np.bincount(corners, repeated[:, axis], len(mesh.vertices)) for axis in range(3)])
    smooth = (summed / np.maximum(np.linalg.norm(summed, axis=1, keepdims=True), 1e-30)).astype(np.float32)[corners]
    sharp = np.zeros(len(mesh.vertices), bool)
    sharp[corners[np.einsum("ij,ij->i", smooth, repeated) < math.cos(math.radians(CREASE_DEG / 2))]] = True
    return np.where(sharp[corners, None], repeated, smooth)


def sharp_edges(mesh: Mesh) -> NDArray[Any]:
    """(n, 2) vertex indices of the creases."""
    start, end = mesh.faces.ravel().astype(np.int64), np.roll(mesh.faces, -1, axis=1).ravel().astype(np.int64)
    keys = np.minimum(start, end) * len(mesh.vertices) + np.maximum(start, end)
    order = np.argsort(keys)
    shared = np.flatnonzero(np.diff(keys[order]) == 0)
    first, second, normals = order[shared], order[shared + 1], mesh.face_normals()
    cosine = np.einsum("ij,ij->i", normals[first // 3], normals[second // 3])
    has_area = normals[first // 3].any(axis=1) & normals[second // 3].any(axis=1)
    creases = first[has_area & (cosine < math.cos(math.radians(CREASE_DEG)))]
    return np.column_stack([start[creases], end[creases]])


def part_colour(part: Part) -> tuple[float, float, float]:
    """The colour of a part without values."""
    return STEEL if part.colour == "grey" else rgb(part.colour)


def vertex_colours(part: Part) -> NDArray[Any]:
    """RGB per vertex."""
    if part.values is None:
        return np.broadcast_to(part_colour(part), (len(part.mesh.vertices), 3))
    return scale_colours(part.values, value_range(part.values, part.value_range))[:, :3]


def scene_legend(scene: Scene) -> list[tuple[str, Colour]]:
    """(label, colour) of the labelled parts and traces."""
    items: list[Part | Trace] = [*(part for part in scene.parts if part.values is None), *scene.traces]
    return list({item.label: item.colour for item in items if item.label}.items())


def scene_scale(scene: Scene) -> tuple[str, tuple[float, float]] | None:
    """The label and the ends of the colour scale, if a part has values."""
    for part in scene.parts:
        if part.values is not None:
            return part.label, value_range(part.values, part.value_range)
    return None

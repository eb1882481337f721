"""A picture of a 3-D scene without OpenGL: an orthographic view through a depth buffer."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.results.plots import rgb
from core.base.results.shading import (
    AMBIENT,
    HEADLIGHT,
    KEY_LIGHT,
    corner_normals,
    scene_legend,
    scene_scale,
    sharp_edges,
    vertex_colours,
    view_axes,
)
from core.base.results.views import Scene
from core.base.running.compiled import kernel
from core.export.report.plot_image import captioned_image

_WIDTH, _HEIGHT = 1800, 1100
_ROWS_RUN_DOWN = np.array([1, -1, 1])
_EDGE_COLOUR = (0.15, 0.17, 0.2)


def scene_image(scene: Scene, azimuth_deg: float = -55, elevation_deg: float = 28) -> bytes:
    """The scene as PNG, seen from a direction."""
    camera = view_axes(azimuth_deg, elevation_deg) * _ROWS_RUN_DOWN[:, None]

    parts = sorted((part for part in scene.parts if len(part.mesh.faces)), key=lambda part: -part.opacity)
    meshes = [part.mesh if part.placement is None else part.mesh.placed(part.placement) for part in parts]
    traces = [np.asarray(trace.points, float).reshape(-1, 3) @ camera.T for trace in scene.traces]
    seen = [mesh.vertices @ camera.T for mesh in meshes]
    everything = np.vstack([np.empty((0, 3)), *seen, *traces])
    everything = everything[np.isfinite(everything).all(axis=1)]
    low, high = (everything.min(axis=0), everything.max(axis=0)) if len(everything) else (np.zeros(3), np.ones(3))
    zoom = 0.95 / max((high[0] - low[0]) / _WIDTH, (high[1] - low[1]) / _HEIGHT, 1e-12)
    shift = np.array([_WIDTH / 2, _HEIGHT / 2, 0]) - zoom * (low + high) / 2

    image, depth = np.ones((_HEIGHT, _WIDTH, 3), np.float32), np.full((_HEIGHT, _WIDTH), -np.inf)
    for part, mesh, points in zip(parts, meshes, seen, strict=True):
        pixels, normals = zoom * points + shift, corner_normals(mesh) @ camera.T
        light = AMBIENT + HEADLIGHT * np.abs(normals[:, 2]) + np.maximum(normals @ (_ROWS_RUN_DOWN * KEY_LIGHT), 0)
        colours = np.minimum(vertex_colours(part)[mesh.faces] * light.reshape(-1, 3, 1), 1)
        if part.opacity >= 1:
            _fill(image, depth, pixels[mesh.faces], colours)
            _stroke(image, depth, pixels[sharp_edges(mesh)], np.array(_EDGE_COLOUR), 0)
        else:
            glass = image.copy()
            _fill(glass, depth.copy(), pixels[mesh.faces], colours)
            image += np.float32(part.opacity) * (glass - image)
    for trace, points in zip(scene.traces, traces, strict=True):
        pixels = zoom * points + shift
        segments = np.stack([pixels, pixels] if trace.dots else [pixels[:-1], pixels[1:]], axis=1)
        _stroke(
            image,
            depth,
            segments[np.isfinite(segments).all(axis=(1, 2))],
            np.array(rgb(trace.colour)),
            3 if trace.dots else 1,
        )
    return captioned_image((255 * image).astype(np.uint8), scene_legend(scene), scene_scale(scene))


@kernel
def _fill(image: NDArray[Any], depth: NDArray[Any], corners: NDArray[Any], colours: NDArray[Any]) -> None:
    """Paint each triangle where it is nearer than what is there, blending its corners' colours."""
    for face in range(len(corners)):
        x0, y0, z0 = corners[face, 0, 0], corners[face, 0, 1], corners[face, 0, 2]
        x1, y1, z1 = corners[face, 1, 0], corners[face, 1, 1], corners[face, 1, 2]
        x2, y2, z2 = corners[face, 2, 0], corners[face, 2, 1], corners[face, 2, 2]
        area = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)
        if area == 0:
            continue
        for y in range(max(int(min(y0, y1, y2)), 0), min(int(max(y0, y1, y2)) + 1, depth.shape[0])):
            for x in range(max(int(min(x0, x1, x2)), 0), min(int(max(x0, x1, x2)) + 1, depth.shape[1])):
                b = ((x - x0) * (y2 - y0) - (x2 - x0) * (y - y0)) / area
                c = ((x1 - x0) * (y - y0) - (x - x0) * (y1 - y0)) / area
                a = 1 - b - c
                z = a * z0 + b * z1 + c * z2
                if min(a, b, c) >= -1e-9 and z > depth[y, x]:
                    depth[y, x] = z
                    for k in range(3):
                        image[y, x, k] = a * colours[face, 0, k] + b * colours[face, 1, k] + c * colours[face, 2, k]


@kernel
def _stroke(image: NDArray[Any], depth: NDArray[Any], segments: NDArray[Any], colour: NDArray[Any], reach: int) -> None:
    """Draw the visible part of each segment. A line on a surface counts as in front of it."""
    for n in range(len(segments)):
        dx, dy = segments[n, 1, 0] - segments[n, 0, 0], segments[n, 1, 1] - segments[n, 0, 1]
        steps = int(max(abs(dx), abs(dy))) + 1
        for step in range(steps + 1):
            share = step / steps
            column, row = int(segments[n, 0, 0] + share * dx), int(segments[n, 0, 1] + share * dy)
            z = segments[n, 0, 2] + share * (segments[n, 1, 2] - segments[n, 0, 2])
            for y in range(max(row - reach, 0), min(row + reach + 2, depth.shape[0])):
                for x in range(max(column - reach, 0), min(column + reach + 2, depth.shape[1])):
                    if z + 3 + reach > depth[y, x]:
                        for k in range(3):
                            image[y, x, k] = colour[k]

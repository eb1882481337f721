"""A spur or helical gear, ring or rack as a closed mesh."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import extrude, wall_faces
from core.base.running.errors import InputError
from core.gear_pair.generation import Cut
from core.gear_pair.outline import Points, ToothForm, tooth_form
from core.gear_pair.rack import spaced

#: About 150 MB as an STL file, and what a desktop's 3-D view still turns smoothly.
MOST_TRIANGLES = 3_000_000
COARSER_TOLERANCES = (0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)  # mm
#: An STL file holds 24 bits, so points nearer than this share of the radius could merge in it.
STL_RESOLUTION = 3e-7


def default_mesh_tolerance(module: float) -> float:
    """Facets too fine to see, and no finer than 3 µm, which nothing that reads an STL file would reproduce."""
    return max(module / 400, 0.003)


def refuse_large_mesh(triangles: Callable[[float], float], tolerance: float) -> None:
    """Refuse a mesh before it is built, and name a tolerance that fits. `triangles` counts them for a tolerance."""
    if (count := triangles(tolerance)) > MOST_TRIANGLES:
        enough = next(
            (size for size in COARSER_TOLERANCES if size > tolerance and triangles(size) <= MOST_TRIANGLES), 0
        )
        raise InputError(
            "mesh_tolerance_mm",
            f"{tolerance:.3g} mm needs {count:.0f} triangles, and the limit is {MOST_TRIANGLES}; "
            + (f"{enough:g} mm would fit" if enough else "shorten the part"),
        )


def gear_solid(cut: Cut, tip_radius: float, face_width: float, tolerance: float, ground: bool = True) -> Mesh:
    """The gear that a rack cuts, with sharp tips; see `toothed_solid`."""
    twist = face_width * math.tan(cut.helix_angle) / cut.pitch_radius
    return toothed_solid(partial(tooth_form, cut, tip_radius, ground), tip_radius, face_width, twist, tolerance)


def toothed_solid(
    form_within: Callable[[float], ToothForm],
    tip_radius: float,
    face_width: float,
    twist: float,
    tolerance: float,
    *,
    plain: Points | None = None,
    ring: bool = False,
) -> Mesh:
    """The gear on the z axis from 0 to `face_width`, with a tooth on +y at z = 0. `form_within` takes a tolerance.

    A helical gear spends half of the tolerance on its outline, and half on the steps of its twist.
    `plain` is an anticlockwise outline that does not twist: the bore, or the outside of a `ring`.
    """

    @cache
    def section(tolerance: float) -> tuple[ToothForm, int]:
        form = form_within(tolerance / 2 if twist else tolerance)
        half = spaced(form.half, STL_RESOLUTION * tip_radius)
        longest = float(np.hypot(*np.diff(half, axis=0).T).max())
        return replace(form, half=half), _layers(twist, tip_radius, longest, tolerance / 2)

    def triangles(tolerance: float) -> int:
        form, layers = section(tolerance)
        return 4 * form.teeth * (len(form.half) - 1) * (layers + 1)

    refuse_large_mesh(triangles, tolerance)
    form, layers = section(tolerance)
    outline = form.gear() @ (1, 1j)
    share = np.linspace(0, 1, layers + 1)
    turned = np.outer(np.exp(1j * twist * share), outline).ravel()
    walls = np.column_stack([turned.real, turned.imag, np.repeat(face_width * share, len(outline))])
    if plain is not None:
        return _hollow(walls, len(outline), plain, ring)
    ring_points, top_ring = np.arange(len(outline)), np.arange(len(walls) - len(outline), len(walls))
    cap = _cap_faces(form.teeth, len(form.half))
    bottom, top = np.append(ring_points, len(walls))[cap[:, ::-1]], np.append(top_ring, len(walls) + 1)[cap]
    vertices = np.vstack([walls, [(0, 0, 0), (0, 0, face_width)]])
    return Mesh(vertices, np.vstack([wall_faces(layers + 1, len(outline)), bottom, top]))


def rack_solid(outline_within: Callable[[float], Points], face_width: float, slant: float, tolerance: float) -> Mesh:
    """A prism from z = 0 to `face_width`, whose section moves by `slant` along x. Its ends follow the teeth."""
    refuse_large_mesh(lambda tolerance: 4 * len(outline_within(tolerance)), tolerance)
    shear = np.eye(4)
    shear[0, 2] = slant / face_width
    return extrude(outline_within(tolerance), face_width).placed(shear)


def _hollow(walls: Points, count: int, plain: Points, ring: bool) -> Mesh:
    """Close the layers of a toothed outline, of `count` points each, against a straight wall inside or outside it."""
    import manifold3d

    straight = np.column_stack([np.tile(plain, (2, 1)), np.repeat(walls[[0, -1], 2], len(plain))])
    vertices = np.vstack([walls, straight])
    toothed, smooth = wall_faces(len(walls) // count, count), wall_faces(2, len(plain)) + len(walls)
    faces = [toothed[:, ::-1], smooth] if ring else [toothed, smooth[:, ::-1]]
    for top in (0, 1):
        loops = [np.arange(count) + top * (len(walls) - count), np.arange(len(plain)) + len(walls) + top * len(plain)]
        outer, inner = loops[::-1] if ring else loops
        cap = manifold3d.triangulate([np.ascontiguousarray(vertices[loop, :2]) for loop in (outer, inner[::-1])])
        cap = np.r_[outer, inner[::-1]][np.asarray(cap, np.int64)]
        faces.append(cap if top else cap[:, ::-1])
    return Mesh(vertices, np.vstack(faces))


def _layers(twist: float, radius: float, longest_edge: float, tolerance: float) -> int:
    """A step Δ sags by r Δ²/8 along the helix, and the diagonal of an edge L by L Δ/4."""
    step = (math.sqrt(longest_edge**2 + 8 * radius * tolerance) - longest_edge) / radius
    return max(1, math.ceil(abs(twist) / step))


def _cap_faces(teeth: int, half_count: int) -> NDArray[np.int64]:
    """Each tooth as a ladder of rungs between its mirrored flanks, and a fan to the centre, which is numbered last."""
    pitch = 2 * half_count - 2
    right = np.arange(half_count - 1)
    left = pitch - right
    ladder = np.vstack([np.column_stack([right, right + 1, left]), np.column_stack([right + 1, left - 1, left])[:-1]])
    starts = pitch * np.arange(teeth)
    fan = np.column_stack([starts, np.roll(starts, -1), np.full(teeth, pitch * teeth)])
    return np.vstack([(ladder + starts[:, None, None]).reshape(-1, 3) % (pitch * teeth), fan])

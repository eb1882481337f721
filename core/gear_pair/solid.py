"""A spur or helical gear as a closed mesh."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError
from core.gear_pair.generation import Cut
from core.gear_pair.outline import tooth_form
from core.gear_pair.rack import spaced
from core.mesh import Mesh
from core.shapes import wall_faces

#: About 150 MB as an STL file, and what a desktop's 3-D view still turns smoothly.
MOST_TRIANGLES = 3_000_000
#: An STL file holds 24 bits, so points nearer than this share of the radius could merge in it.
STL_RESOLUTION = 3e-7


def default_mesh_tolerance(module: float) -> float:
    """Facets too fine to see, and no finer than 3 µm, which nothing that reads an STL file would reproduce."""
    return max(module / 400, 0.003)


def refuse_large_mesh(triangles: float, tolerance: float) -> None:
    """Refuse a mesh before it is built. Its count falls at least as fast as the root of the tolerance grows."""
    if triangles > MOST_TRIANGLES:
        enough = 1.2 * tolerance * (triangles / MOST_TRIANGLES) ** 2
        raise InputError(
            "mesh_tolerance_mm",
            f"{tolerance:.3g} mm needs {triangles:.0f} triangles, and the limit is {MOST_TRIANGLES}; "
            f"give {enough:.2g} mm, or shorten the part",
        )


def gear_solid(cut: Cut, tip_radius: float, face_width: float, tolerance: float, ground: bool = True) -> Mesh:
    """The gear on the z axis from 0 to `face_width`, with a tooth on +y at z = 0.

    A helical gear spends half of the tolerance on its outline, and half on the steps of its twist.
    """
    twist = face_width * math.tan(cut.helix_angle) / cut.pitch_radius
    form = tooth_form(cut, tip_radius, ground, tolerance / 2 if twist else tolerance)
    half = spaced(form.half, STL_RESOLUTION * tip_radius)
    ring = replace(form, half=half).gear() @ (1, 1j)
    layers = _layers(twist, tip_radius, float(np.hypot(*np.diff(half, axis=0).T).max()), tolerance / 2)
    refuse_large_mesh(2 * len(ring) * (layers + 1), tolerance)

    share = np.linspace(0, 1, layers + 1)
    turned = np.outer(np.exp(1j * twist * share), ring).ravel()
    walls = np.column_stack([turned.real, turned.imag, np.repeat(face_width * share, len(ring))])
    ring_points, top_ring = np.arange(len(ring)), np.arange(len(walls) - len(ring), len(walls))
    cap = _cap_faces(form.teeth, len(half))
    bottom, top = np.append(ring_points, len(walls))[cap[:, ::-1]], np.append(top_ring, len(walls) + 1)[cap]
    vertices = np.vstack([walls, [(0, 0, 0), (0, 0, face_width)]])
    return Mesh(vertices, np.vstack([wall_faces(layers + 1, len(ring)), bottom, top]))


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

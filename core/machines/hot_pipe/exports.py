"""The pipe's solids."""

import numpy as np

from core.base.geometry.curves import polygon
from core.base.geometry.exact import exact_revolved
from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import polar, rectangle, revolve, wall_faces
from core.base.results.result import Solid
from core.machines.hot_pipe.wall import Wall

CUT_AWAY_SEGMENTS = 90


def cut_away(wall: Wall) -> Mesh:
    """Three quarters of a short length. Its vertices run through the wall's points and back, ring after ring."""
    count, angles = len(wall.radii), np.linspace(0, 1.5 * np.pi, CUT_AWAY_SEGMENTS + 1)
    radii, heights = np.r_[wall.radii, wall.radii[::-1]], np.repeat([0.8 * wall.radii[-1], 0], count)
    flat = polar(radii, angles[:, None])
    vertices = np.dstack([flat, np.broadcast_to(heights, flat.shape[:2])]).reshape(-1, 3)
    top = np.arange(count - 1)
    bottom = 2 * count - 1 - top
    cap = np.vstack([np.column_stack([top, bottom, top + 1]), np.column_stack([top + 1, bottom, bottom - 1])])
    faces = [wall_faces(len(angles), 2 * count), cap, cap[:, ::-1] + 2 * count * CUT_AWAY_SEGMENTS]
    return Mesh(vertices, np.vstack(faces))


def solids(wall: Wall) -> list[Solid]:
    """The cut-away, and a whole length of one diameter."""
    whole = rectangle(wall.radii[0], 0, wall.radii[-1], 2 * wall.radii[-1])
    short = rectangle(wall.radii[0], 0, wall.radii[-1], 0.8 * wall.radii[-1])
    return [
        Solid("cut-away", "Cut-away", lambda: cut_away(wall), lambda: exact_revolved(polygon(short), 1.5 * np.pi)),
        Solid("pipe", "Pipe, one diameter long", lambda: revolve(whole, 240), lambda: exact_revolved(polygon(whole))),
    ]

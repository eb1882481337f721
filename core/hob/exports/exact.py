"""The hob as an exact solid, for STEP. One tooth's faces are fitted, and screwed into every place.

Only the faces that cross an end are cut, so no Boolean operation sees the whole hob.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from core.base.geometry import brep
from core.base.geometry.brep.solids import refuse_many_faces
from core.base.geometry.curves import FIT_TOLERANCE, Loop, fitted_net, fitted_spline, keyed_bore, line, round_loop
from core.base.geometry.shapes import placement
from core.gear_pair import Real
from core.hob.body import HobBody
from core.hob.edge import Run, edge_runs, flattened
from core.hob.gashes import Gashes

#: The teeth may be moved along the axis by these distances, in mm, to keep their corners out of the end faces.
_NUDGES = np.linspace(-0.004, 0.004, 17)
#: A face that comes this near to an end, as a share of the pitch, is cut with those that cross it.
_NEAR = 0.02
_MARGIN = 0.02  # by which a trimmed surface overhangs its face, as a share of its size


class _Face(NamedTuple):
    shape: brep.Shape
    heights: Real  # z of its corners


def exact_hob(body: HobBody) -> brep.Shape:
    """Placed like its mesh."""
    gashes, runs, half = Gashes(body), edge_runs(body), body.length / 2
    refuse_many_faces(round((len(runs) + 3) * body.gashes * body.length / body.axial_pitch))
    whole = list(_tooth(gashes, runs))
    taken_off = list(_tooth(gashes, flattened(runs, body))) if body.thin_teeth_removed else []

    reach = math.ceil(half / gashes.along_thread / body.axial_pitch) + 2
    placed: list[tuple[_Face, float, float]] = []
    for pitch in range(-reach - body.starts, reach + 1):
        for gash in range(body.gashes):
            angle, z = gashes.cylindrical(pitch * body.axial_pitch, gash * gashes.pitch)
            placed += [(face, angle, z) for face in (taken_off if gashes.is_removed(gash, pitch) else whole)]
    corners = np.concatenate([face.heights + z for face, _, z in placed])
    clearances = np.abs(np.abs(corners[:, None] + _NUDGES) - half).min(axis=0)
    nudge = _NUDGES[np.argmax(np.minimum(clearances, 0.01) - 1e-3 * np.abs(_NUDGES))]

    inside, crossing, near = list[brep.Shape](), list[brep.Shape](), _NEAR * body.axial_pitch
    for face, angle, z in placed:
        low, high = face.heights.min() + z - near, face.heights.max() + z + near
        if low < half and high > -half:
            shape = brep.placed(face.shape, np.diag([1, 1, body.hand, 1]) @ placement((0, 0, z + nudge), angle))
            (inside if -half < low and high < half else crossing).append(shape)
    cut, ends = brep.between_planes(crossing, half)
    return brep.sewn([*inside, *cut, *_ends_and_bore(body, ends)])


def _ends_and_bore(body: HobBody, ends: list[list[brep.Shape]]) -> Iterator[brep.Shape]:
    bore, hub = keyed_bore(body.bore, body.keyway_width, body.keyway_depth), round_loop(body.hub_diameter / 2)
    half, whole = body.length / 2, body.length / 2 + body.hub_length
    yield from brep.walls(bore, -whole, whole)
    for side, (outline, *islands) in zip((-1, 1), ends, strict=True):
        yield brep.flat_face(outline, [hub if body.hub_length else bore], side * half)
        yield from (brep.flat_face(island, height=side * half) for island in islands)
        if body.hub_length:
            yield from brep.walls(hub, *sorted((side * half, side * whole)))
            yield brep.flat_face(hub, [bore], side * whole)


def _tooth(gashes: Gashes, runs: list[Run]) -> Iterator[_Face]:
    """One pitch of one row: the relieved faces, the cutting face, the back, and the floor of the gash behind."""
    start, pitch = float(runs[0].at(0.0)[1]), gashes.body.axial_pitch

    def land(run: Run, across: Real, along: Real) -> Real:
        radius, w = run.at(across)
        radius, g = gashes.relieved(radius, along * gashes.land(radius))
        return gashes.point(radius, w, g)

    def floor(across: Real, along: Real) -> Real:
        radius, g = gashes.floor(along)
        return gashes.point(radius, start + pitch * across, g)

    def heel(run: Run, share: Real) -> tuple[Real, Real]:
        radius, w = run.at(share)
        return radius - gashes.sink * gashes.land(radius), w

    surfaces: list[Callable[[Real, Real], Real]] = [*(partial(land, run) for run in runs), floor]
    for surface in surfaces:
        net = fitted_net(surface)
        yield _Face(brep.net_face(net), net.poles[[0, 0, -1, -1], [0, -1, 0, -1], 2])
    yield _wall(gashes, gashes.face, runs)
    yield _wall(gashes, gashes.back, [Run(run.name, partial(heel, run)) for run in runs])


def _wall(gashes: Gashes, g_at: Callable[[Real], Real], runs: list[Run]) -> _Face:
    """A side of the gash, from the rim of its floor up to the runs. That of a straight gash is a plane."""
    ends = np.array([run.points(2) for run in runs]).reshape(-1, 2)
    feet = np.array([(gashes.rim, ends[-1, 1]), (gashes.rim, ends[0, 1])])
    outline = [
        *(run.at for run in runs),
        *(partial(_between, *pair) for pair in ((ends[-1], feet[0]), feet, (feet[1], ends[0]))),
    ]

    def point(radius: Real, w: Real) -> Real:
        return gashes.point(radius, w, g_at(radius))

    heights = point(*np.vstack([ends, feet]).T)[:, 2]
    low, size = feet[1], np.array([gashes.body.outside_diameter / 2 - gashes.rim, gashes.body.axial_pitch])
    if not gashes.twist:
        return _Face(_flat_wall(point, outline, low, size), heights)
    low, size = low - _MARGIN * size, (1 + 2 * _MARGIN) * size
    net = fitted_net(lambda across, along: point(low[0] + size[0] * across, low[1] + size[1] * along))

    def in_net(curve: Any, share: Real) -> Real:
        return (np.column_stack(np.broadcast_arrays(*curve(share))) - low) / size

    curves = [fitted_spline(partial(in_net, each), 0, 1, FIT_TOLERANCE / size.max()) for each in outline]
    return _Face(brep.face_on_net(net, curves), heights)


def _flat_wall(point: Callable[[Real, Real], Real], outline: list[Any], low: Real, size: Real) -> brep.Shape:
    origin, outward = point(*low) * (1, 1, 0), (point(low[0] + size[0], low[1]) - point(*low)) * (1, 1, 0)
    axes = np.array([outward / np.linalg.norm(outward), (0, 0, 1)])

    def in_plane(curve: Any, share: Real) -> Real:
        return (point(*curve(share)) - origin) @ axes.T

    curves = [fitted_spline(partial(in_plane, each), 0, 1) for each in outline]
    curves[-2] = line(curves[-2].poles[0], curves[-2].poles[-1])
    frame = np.vstack([np.column_stack([*axes, np.cross(*axes), origin]), (0, 0, 0, 1)])
    return brep.placed(brep.flat_face(Loop(curves)), frame)


def _between(start: Real, end: Real, share: Real) -> tuple[Real, Real]:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share

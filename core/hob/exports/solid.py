"""The hob as a closed mesh: threaded, gashed and relieved, with its hubs, bore and keyway.

The cutting edge lies on the gash's helicoid, and projects exactly to the profile on the plane normal to the thread.
The rest is that edge screwed along the thread while it sinks by the cam's Archimedean spiral. So the whole toothed
surface is one grid, whose rows follow the thread and whose columns follow the gashes.
"""

import math
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import segments_for
from core.gear_pair import refuse_large_mesh
from core.hob.body import HobBody
from core.hob.worm import edge_point

#: The share of a gash pitch that the tooth takes, and the share over which its back then falls to the gash's floor.
LAND_SHARE, BACK_SHARE = 0.62, 0.14
#: A tooth's back leans no further from the radius than this.
MOST_LEAN = math.radians(35)
#: Passes of the fixed-point iteration for the tooth's back; each gains at least a factor of four.
PASSES = 12
#: The end cones are this many times as long as a hub, so that they narrow by less than its wall.
CONE_LENGTH = 1000
#: Moves the teeth along the axis by this share of the tolerance, so that no grid point lies exactly in an end face.
NUDGE = 1e-3 * math.e

Array = NDArray[np.float64]


def hob_solid(body: HobBody, tolerance: float) -> Mesh:
    """The hob, centred on the origin along z, with the cutting face of one tooth centred on +x."""
    refuse_large_mesh(partial(_triangles, body), tolerance)
    return _cut_from_blank(body, tolerance)


def _cut_from_blank(body: HobBody, tolerance: float) -> Mesh:
    from manifold3d import Manifold

    def cylinder(diameter: float, length: float) -> Any:
        return Manifold.cylinder(length, diameter / 2, quality=segments_for(diameter / 2, tolerance), center=True)

    whole = body.length + 2 * body.hub_length
    blank = Manifold.cube((2 * body.outside_diameter, 2 * body.outside_diameter, body.length), center=True)
    if body.hub_length:
        blank += cylinder(body.hub_diameter, whole)
    blank -= cylinder(body.bore, 2 * whole)
    if body.keyway_width:
        reach = body.bore / 2 + body.keyway_depth
        blank -= Manifold.cube((reach, body.keyway_width, 3 * whole), center=True).translate((reach / 2, 0, 0))
    solid = _toothed_tube(body, tolerance).to_manifold() ^ blank
    # Removing slivers costs more than all the rest, so it is done only if an STL file would need it.
    plain = solid.to_mesh64()
    mesh = Mesh(np.array(plain.vert_properties[:, :3]), np.array(plain.tri_verts, dtype=np.int64))
    if mesh.as_stored().fault():
        mesh = Mesh.of_manifold(solid)
    return mesh.placed(np.diag([1, 1, body.hand, 1]))


def _triangles(body: HobBody, tolerance: float) -> float:
    """About how many the toothed tube has. The land is longest in the root."""
    rows = len(_cutting_edge(body, tolerance)[0]) * (body.length / body.axial_pitch + body.starts)
    columns = _gash_section(body, np.array([body.root_diameter / 2]), tolerance)[0].size * body.gashes
    return 2 * rows * columns


def _toothed_tube(body: HobBody, tolerance: float) -> Mesh:
    """A right-hand hob that just overhangs both end faces, closed at each ragged end by a cone that holds the hub."""
    lead, squared = body.starts * body.axial_pitch, math.cos(body.lead_angle) ** 2
    edge_angle, edge_z, edge_radius = _cutting_edge(body, tolerance)
    turn, radius = _gash_section(body, edge_radius, tolerance)
    turn = np.hstack([turn + gash * _gash_pitch(body) for gash in range(body.gashes)])
    radius = np.tile(radius, body.gashes)

    reach = math.ceil(body.length / 2 / (body.axial_pitch * squared)) + 1
    pitches = np.arange(-reach - body.starts, reach + 1)
    row_z = (edge_z + pitches[:, None] * body.axial_pitch * squared).ravel() + NUDGE * tolerance
    first, last = np.searchsorted(row_z, [-body.length / 2 - lead * squared, body.length / 2])
    rows = np.arange(first - 2, last + 2)

    pitch, point = np.divmod(rows, len(edge_z))
    angle = (edge_angle[point] - pitches[pitch] * 2 * math.pi * (1 - squared) / body.starts)[:, None] + turn[point]
    z = row_z[rows, None] + lead * turn[point] / (2 * math.pi)
    points = np.stack([radius[point] * np.cos(angle), radius[point] * np.sin(angle), z], axis=-1).reshape(-1, 3)
    apex = body.length + CONE_LENGTH * (body.hub_length + lead)
    faces = _tube_faces(len(rows), turn.shape[1], body.starts * len(edge_z))
    return Mesh(np.vstack([points, [(0, 0, -apex), (0, 0, apex)]]), faces)


def _gash_pitch(body: HobBody) -> float:
    """Along the thread, gash follows gash after 2π cos²γ / i, because the gashes wind the other way."""
    return 2 * math.pi * math.cos(body.lead_angle) ** 2 / body.gashes


def _cutting_edge(body: HobBody, tolerance: float) -> tuple[Array, Array, Array]:
    """Angle, z and radius along one pitch of the edge; the last point is left to the next pitch."""
    rack, pitch_radius = body.hob.rack, body.pitch_diameter / 2
    sin = math.sin(body.lead_angle)
    profile = rack.profile(body.hob.dedendum, tolerance / 3)
    # A facet of the twisted cutting face strays by a quarter of its height times the angle that it spans.
    height = (body.outside_diameter - body.gash_diameter) / 2
    across = 2 * tolerance * pitch_radius / (height * sin)
    steps = np.diff(profile, axis=0)
    counts = np.ceil(np.abs(steps[:, 0]) / across + 1e-9).astype(int)
    pieces = zip(profile, steps, counts, strict=False)
    x, y = np.vstack([start + np.outer(np.arange(count) / count, step) for start, step, count in pieces]).T
    return edge_point(body, x, y)


def _gash_section(body: HobBody, edge_radius: Array, tolerance: float) -> tuple[Array, Array]:
    """Turn and radius from each point of the edge to the next tooth: over the land, down its back, round the floor."""
    pitch, outside, rack = _gash_pitch(body), body.outside_diameter / 2, body.hob.rack
    sink = outside * math.tan(body.tip_relief)
    rim, bottom = body.root_diameter / 2 - body.cam_rise, body.gash_diameter / 2
    half_width = (1 - LAND_SHARE - BACK_SHARE) * pitch / 2

    # The back is one straight line in every section of the gash, leaning from the floor's rim to the tip's heel.
    heel = (outside - sink * LAND_SHARE * pitch) * np.exp(1j * BACK_SHARE * pitch)
    lean = min(float(np.angle(heel - rim)), MOST_LEAN)
    land = np.full(len(edge_radius), LAND_SHARE * pitch)
    for _ in range(PASSES):
        swing = lean - np.arcsin(rim * math.sin(lean) / (edge_radius - sink * land))
        land = pitch - 2 * half_width - swing * math.cos(body.lead_angle) ** 2

    # Half of the tolerance goes to the sag of a chord, r Δ²/8, and to the twist of a facet on the flank.
    twist = (rack.addendum + body.hob.dedendum) * math.sin(body.lead_angle)
    step = (math.sqrt(twist**2 + 4 * outside * tolerance) - twist) / outside
    over_land = np.outer(land, np.linspace(0, 1, math.ceil(land.max() / step) + 1))
    sweep = np.linspace(0, math.pi, segments_for(max(rim * half_width, rim - bottom), tolerance) // 2 + 1)
    rows = np.ones((len(land), 1))
    return (
        np.hstack([over_land, rows * (pitch - half_width * (1 + np.cos(sweep)))]),
        np.hstack([edge_radius[:, None] - sink * over_land, rows * (rim - (rim - bottom) * np.sin(sweep))]),
    )


def _tube_faces(rows: int, columns: int, shift: int) -> NDArray[np.int64]:
    """A grid whose last column joins its first one `shift` rows up, and a fan to the apex at each end."""
    grid = np.arange(rows * columns).reshape(rows, columns)
    faces = []
    for block in (grid, np.column_stack([grid[:-shift, -1], grid[shift:, 0]])):
        a, b, c, d = block[:-1, :-1], block[:-1, 1:], block[1:, 1:], block[1:, :-1]
        faces.append(np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3))
    low = np.r_[grid[0], grid[shift:0:-1, 0]]
    high = np.r_[grid[-1], grid[-2 : -shift - 2 : -1, -1]]
    faces.append(np.column_stack([np.roll(low, -1), low, np.full(len(low), grid.size)]))
    faces.append(np.column_stack([high, np.roll(high, -1), np.full(len(high), grid.size + 1)]))
    return np.vstack(faces)

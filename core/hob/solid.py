"""The hob as a closed mesh: threaded, gashed and relieved, with its hubs, bore and keyway.

The cutting edge lies on the gash's helicoid, and projects exactly to the profile on the plane normal to the thread.
The rest is that edge screwed along the thread while it sinks by the cam's Archimedean spiral. So the whole toothed
surface is one grid, whose rows follow the thread and whose columns follow the gashes.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.gear_pair import refuse_large_mesh
from core.hob.body import HobBody
from core.mesh import Mesh
from core.shapes import segments_for

#: The share of a gash pitch that the tooth takes, and the share over which its back then falls to the gash's floor.
LAND_SHARE, BACK_SHARE = 0.62, 0.14
#: Each of these passes shrinks the edge's error by about sin²γ y / r_0, which is below 0.05.
EDGE_PASSES = 6
#: Moves the teeth along the axis by this share of the tolerance, so that no grid point lies exactly in an end face.
NUDGE = 1e-3 * math.e

Array = NDArray[np.float64]


def hob_solid(body: HobBody, tolerance: float) -> Mesh:
    """The hob, centred on the origin along z, with the cutting face of one tooth centred on +x."""
    from manifold3d import Manifold

    def cylinder(diameter: float, length: float) -> Any:
        return Manifold.cylinder(length, diameter / 2, quality=segments_for(diameter / 2, tolerance), center=True)

    whole = body.length + 2 * body.hub_length
    slab = Manifold.cube((2 * body.outside_diameter, 2 * body.outside_diameter, body.length), center=True)
    solid = _toothed_tube(body, tolerance).to_manifold() ^ slab
    if body.hub_length:
        solid += cylinder(body.hub_diameter, whole)
    hole = cylinder(body.bore, 2 * whole)
    if body.keyway_width:
        reach = body.bore / 2 + body.keyway_depth
        hole += Manifold.cube((reach, body.keyway_width, 3 * whole), center=True).translate((reach / 2, 0, 0))
    mesh = Mesh.of_manifold(solid - hole)
    return mesh.placed(np.diag([1, 1, body.hand, 1]))


def _toothed_tube(body: HobBody, tolerance: float) -> Mesh:
    """A right-hand hob that overhangs both end faces, closed by a cone at each ragged end."""
    lead, cos = body.starts * body.axial_pitch, math.cos(body.lead_angle)
    edge_angle, edge_z, edge_radius = _cutting_edge(body, tolerance)
    turn, sink, floor = _gash_section(body, tolerance)

    # Along the thread, gash follows gash after 2π cos²γ / i, because the gashes wind the other way.
    gash_pitch = 2 * math.pi * cos**2 / body.gashes
    turn = (turn + gash_pitch * np.arange(body.gashes)[:, None]).ravel()
    sink, floor = np.tile(sink, body.gashes), np.tile(floor, body.gashes)
    reach = math.ceil(body.length / 2 / (body.axial_pitch * cos**2)) + 1
    pitches = np.arange(-reach - body.starts, reach + 1)[:, None]
    refuse_large_mesh(2 * len(turn) * len(edge_z) * len(pitches), tolerance)
    row_z = (edge_z + pitches * body.axial_pitch * cos**2).ravel()
    row_angle = (edge_angle - pitches * 2 * math.pi * (1 - cos**2) / body.starts).ravel()
    row_radius = np.tile(edge_radius, len(pitches))

    angle = row_angle[:, None] + turn
    radius = np.where(np.isnan(floor), row_radius[:, None] - sink, floor)
    z = row_z[:, None] + lead * turn / (2 * math.pi) + NUDGE * tolerance
    points = np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1).reshape(-1, 3)
    apexes = [(0, 0, z.min() - lead), (0, 0, z.max() + lead)]
    return Mesh(np.vstack([points, apexes]), _tube_faces(len(row_z), len(turn), body.starts * len(edge_z)))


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

    screw = body.gash_lead / (2 * math.pi)
    angle = -x * sin / pitch_radius
    for _ in range(EDGE_PASSES):
        angle = -(x + sin * ((pitch_radius + y) * np.tan(angle) - pitch_radius * angle)) * sin / pitch_radius
    return angle, -screw * angle, (pitch_radius + y) / np.cos(angle)


def _gash_section(body: HobBody, tolerance: float) -> tuple[Array, Array, Array]:
    """For each column from one cutting edge to the next: its turn, the relief there, and its radius if in the gash."""
    pitch = 2 * math.pi * math.cos(body.lead_angle) ** 2 / body.gashes
    outside, rack = body.outside_diameter / 2, body.hob.rack
    # Half of the tolerance goes to the sag of a chord, r Δ²/8, and to the twist of a facet on the flank.
    twist = (rack.addendum + body.hob.dedendum) * math.sin(body.lead_angle)
    step = (math.sqrt(twist**2 + 4 * outside * tolerance) - twist) / outside
    land = np.linspace(0, LAND_SHARE * pitch, math.ceil(LAND_SHARE * pitch / step) + 1)

    rim, bottom = body.root_diameter / 2 - body.cam_rise, body.gash_diameter / 2
    half_width = (1 - LAND_SHARE - BACK_SHARE) * pitch / 2
    sweep = np.linspace(0, math.pi, segments_for(max(rim * half_width, rim - bottom), tolerance) // 2 + 1)
    turn = np.r_[land, pitch - half_width * (1 + np.cos(sweep))]
    floor = np.r_[np.full(len(land), np.nan), rim - (rim - bottom) * np.sin(sweep)]
    return turn, turn * outside * math.tan(body.tip_relief), floor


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

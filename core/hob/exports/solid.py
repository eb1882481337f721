"""The hob as a closed mesh: threaded, gashed and relieved, with its hubs, bore and keyway.

The whole toothed surface is one grid, whose rows follow the thread and whose columns follow the gashes.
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
from core.hob.edge import Run, edge_runs
from core.hob.gashes import Gashes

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
    rows = len(_cutting_edge(body, tolerance)) * (body.length / body.axial_pitch + body.starts)
    columns = _gash_section(Gashes(body), np.array([body.root_diameter / 2]), tolerance)[0].size * body.gashes
    return 2 * rows * columns


def _toothed_tube(body: HobBody, tolerance: float) -> Mesh:
    """A right-hand hob that just overhangs both end faces, closed at each ragged end by a cone that holds the hub."""
    gashes, (edge_radius, edge_w) = Gashes(body), _cutting_edge(body, tolerance).T
    count, lead = len(edge_w), body.starts * body.axial_pitch
    # The last row stands for every point of a tooth that is taken off.
    radius, g = _gash_section(gashes, np.append(edge_radius, edge_radius[0]), tolerance)

    half = body.length / 2 / gashes.along_thread
    lowest, highest = -half - lead - body.screw * max(g.max() - gashes.pitch, 0), half - body.screw * min(g.min(), 0)
    pitches = np.arange(math.floor(lowest / body.axial_pitch) - 2, math.ceil(highest / body.axial_pitch) + 3)
    row_w = (edge_w + pitches[:, None] * body.axial_pitch).ravel() + NUDGE * tolerance
    first, last = np.searchsorted(row_w, [lowest, highest])
    rows = np.arange(first - 2, last + 2)

    pitch, point = np.divmod(rows, count)
    numbers = np.arange(body.gashes)
    point = np.where(gashes.is_removed(numbers, pitches[pitch, None]), count, point[:, None])
    points = gashes.point(radius[point], row_w[rows, None, None], g[point] + numbers[:, None] * gashes.pitch)
    apex = body.length + CONE_LENGTH * (body.hub_length + lead)
    faces = _tube_faces(len(rows), body.gashes * radius.shape[1], body.starts * count)
    return Mesh(np.vstack([points.reshape(-1, 3), [(0, 0, -apex), (0, 0, apex)]]), faces)


def _cutting_edge(body: HobBody, tolerance: float) -> Array:
    """(r, w) along one pitch of the edge; the last point is left to the next pitch."""
    # A facet of the twisted cutting face strays by a quarter of its height times the angle that it spans.
    height = (body.outside_diameter - body.gash_diameter) / 2
    twist = height * Gashes(body).twist / (2 * tolerance)
    return np.vstack([run.points(_chords(run, tolerance / 3, twist) + 1)[:-1] for run in edge_runs(body)])


def _chords(run: Run, tolerance: float, per_width: float) -> int:
    """The tip gets a point in its middle."""
    count = max(run.chords(tolerance), math.ceil(np.ptp(run.points(2)[:, 1]) * per_width))
    return count + (count % 2 if run.name == "tip" else 0)


def _gash_section(gashes: Gashes, edge_radius: Array, tolerance: float) -> tuple[Array, Array]:
    """Radius and g from each point of the edge to the next tooth: over the land, down its back, round the floor."""
    body, land = gashes.body, gashes.land(edge_radius)
    # Half of the tolerance goes to the sag of a chord, r Δ²/8, and to the twist of a facet on the flank.
    outside = body.outside_diameter / 2
    twist = (body.hob.rack.addendum + body.hob.dedendum) * math.sin(body.lead_angle)
    step = (math.sqrt(twist**2 + 4 * outside * tolerance) - twist) / outside
    turns = np.outer(land, np.linspace(0, 1, math.ceil(land.max() / step) + 1))
    (rim, start), (bottom, middle) = gashes.floor(0.0), gashes.floor(0.5)
    chords = segments_for(max(rim * (middle - start), rim - bottom), tolerance) // 2
    over_land, floor = gashes.relieved(edge_radius[:, None], turns), gashes.floor(np.linspace(0, 1, chords + 1))
    radius, g = (np.hstack([a, np.tile(b, (len(land), 1))]) for a, b in zip(over_land, floor, strict=True))
    return radius, g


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

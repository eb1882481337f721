"""The choice of whole teeth, their generation, and the proof that the satellites mesh. Lengths are in modules."""

import functools
import math
from dataclasses import dataclass

import numpy as np
import shapely

from core.base.geometry.rolling.clearance import Body, least_gaps
from core.base.geometry.rolling.envelope import exact_count, gaps_of, largest_piece
from core.base.geometry.rolling.pitch_curve import Array
from core.base.geometry.shapes import polar, rotated
from core.base.running.job import Job
from core.machines.rotary_pump.chambers import Delivery
from core.machines.rotary_pump.inputs import MOST_LOBE_TEETH
from core.machines.rotary_pump.layout import Layout
from core.machines.rotary_pump.rolling import Rolling, Track, rolling_of
from core.machines.rotary_pump.satellite import ADDENDUM, CLEARANCE, Satellite

WORKING_ANGLES = (14.0, 40.0)  # degrees; the teeth are undercut below, and come to a point above
POSITIONS_PER_TOOTH = 7
_POINTS = 24  # on each stretch of an edge
_TOLERANCE = 3e-4  # of the outlines
_TRIED = 0.15  # the share by which the teeth on a lobe may differ from the layout's, or else by three


@dataclass(frozen=True, eq=False)
class Teeth:
    """The outlines, each in its own frame, and how they run.

    `gaps[gear, kind, position]` is of rotor and stator; on one flank, the other, and anywhere; at the rotor's `turns`.
    """

    satellite: Satellite
    rolling: Rolling
    outlines: tuple[Array, Array, Array]  # of rotor, stator and satellite
    tip_land: float  # the least, of rotor and stator
    turns: Array
    gaps: Array
    chambers: tuple[float, float]  # the smallest and the largest area

    @functools.cached_property
    def delivery(self) -> Delivery:
        """As cut. The satellites are not evenly spaced, so it differs from the layout's."""
        flow = self.rolling.flow(self.satellite.mid_radius)
        return Delivery(*self.chambers[::-1], 2 * math.pi * float(flow.mean()), float(np.ptp(flow) / flow.mean()))

    @property
    def working_angles(self) -> list[float]:
        """On the rotor and on the stator, in degrees."""
        return working_angles(self.rolling, self.satellite)

    @property
    def flank_error(self) -> float:
        """How far the nearest pair of flanks ever is from its nominal gap."""
        return float(np.abs(self.gaps[:, :2] - self.satellite.nominal_gap).max())

    @property
    def satellite_gap(self) -> float:
        """The least distance between the tip circles of neighbours."""
        centres = self.rolling.centres(np.linspace(0, self.rolling.cycle, 361))
        return float(np.linalg.norm(centres[:, 1] - centres[:, 0], axis=-1).min()) - 2 * self.satellite.tip_radius

    def exact_outline(self, index: int, module_mm: float) -> Array:
        """One of `outlines`, dense enough for an exact solid of that module."""
        count, tracks = exact_count(module_mm), (self.rolling.rotor, self.rolling.stator)
        if index == len(tracks):
            return self.satellite.outline(count)
        return generated(self.rolling, tracks[index], self.satellite, count)[0]


def working_angles(rolling: Rolling, satellite: Satellite) -> list[float]:
    """The pressure angles on the rotor and on the stator, in degrees; 0 for a circle inside the base circle."""
    radii = rolling.rotor.rolling_radius, rolling.stator.rolling_radius
    return [math.degrees(math.acos(min(satellite.base_radius / radius, 1))) for radius in radii]


def closed_rolling(layout: Layout, satellite: Satellite, lobe_teeth: int) -> Rolling | None:
    """None unless the satellite can roll so, on its involutes, and follow both lobes."""
    rolling = rolling_of(layout, satellite.teeth, lobe_teeth)
    if rolling is None or min(working_angles(rolling, satellite)) == 0:
        return None
    reach = satellite.mid_radius - ADDENDUM
    smooth = all(track.follows(max(track.rolling_radius, reach)) for track in (rolling.rotor, rolling.stator))
    return rolling if smooth else None


def chosen_rolling(layout: Layout, satellite: Satellite) -> Rolling | None:
    """The whole count nearest the layout's whose working angles are in range; failing that, the least outside it."""
    wanted, found = layout.rotor_teeth / layout.rotor_lobes, []
    spread, (low, high) = max(_TRIED * wanted, 3), WORKING_ANGLES
    counts = range(max(math.ceil(wanted - spread), 2), min(math.floor(wanted + spread), MOST_LOBE_TEETH) + 1)
    for count in sorted(counts, key=lambda count: abs(count - wanted)):
        if rolling := closed_rolling(layout, satellite, count):
            angles = working_angles(rolling, satellite)
            if (outside := max(low - min(angles), max(angles) - high)) <= 0:
                return rolling
            found.append((outside, rolling))
    return min(found, key=lambda pair: pair[0])[1] if found else None


def generated(rolling: Rolling, track: Track, satellite: Satellite, count: int) -> tuple[Array, float]:
    """The outline of the rotor or the stator, and its least tip land."""
    first_gap = 0.5 if track.side > 0 and satellite.teeth % 2 else 0.0
    gaps = gaps_of(track.pitch_curve, satellite.cutter(track.rolling_radius), rolling.lobe_teeth, first_gap, count)
    blank = shapely.Polygon(track.wall(satellite.mid_radius - ADDENDUM)[:: max(1, 100 // count)])
    lands = shapely.length(shapely.get_parts(shapely.line_merge(blank.exterior.difference(gaps))))
    land = float(lands.min()) if len(lands) == rolling.lobe_teeth * track.lobes else 0.0
    cut = blank.union(gaps) if track.side > 0 else blank.difference(gaps)
    return largest_piece(blank if cut.is_empty else cut), land


def _gaps(rolling: Rolling, outlines: tuple[Array, Array, Array], turns: Array, job: Job) -> Array:
    """Of the first satellite. The others repeat its motion."""
    satellite, gears = Body(outlines[2], 1), (Body(outlines[0], 1), Body(outlines[1], 1, internal=True))
    gaps = np.zeros((2, 3, len(turns)))
    places = zip(turns, rolling.centres(turns)[:, 0], rolling.spins(turns)[:, 0], strict=True)
    for index, (turn, centre, spin) in enumerate(places):
        job.progress(index / len(turns), "Turning the rotor")
        for side, (gear, angle) in enumerate(zip(gears, (turn, 0.0), strict=True)):
            axis = rotated(centre, -angle)
            near = gear.points[gear.tree.query_ball_point(axis, satellite.reach)]
            gap, on_gear = gear.gaps(rotated(satellite.points, spin - angle) + axis, axis)
            more, on_satellite = satellite.gaps(rotated(near - axis, angle - spin))
            gaps[side, :, index] = least_gaps(np.r_[gap, more], np.r_[-on_gear, on_satellite], 1)
    return gaps


def chamber_area(rolling: Rolling, outlines: tuple[Array, Array, Array], reach: float, turn: float) -> float:
    """What the teeth leave free between the first two satellites, up to the lines through their rolling points."""
    centres, spins, normals = rolling.centres(turn)[:2], rolling.spins(turn), rolling.normals(turn)
    inner, outer = (centres + polar(reach, normal[:2]) for normal in normals)
    first, second = np.arctan2(outer[:, 1], outer[:, 0])
    far = polar(4 * rolling.stator.radius.max(), first + np.linspace(0, (second - first) % (2 * math.pi), 12))
    wedge = shapely.Polygon(np.vstack([(0, 0), inner[0], centres[0], outer[0], far, outer[1], centres[1], inner[1]]))
    free = wedge.buffer(0).intersection(shapely.Polygon(outlines[1]))
    satellites = [rotated(outlines[2], spin) + centre for centre, spin in zip(centres, spins, strict=False)]
    for body in (rotated(outlines[0], turn), *satellites):
        free = free.difference(shapely.Polygon(body))
    return float(free.area)


def teeth_of(layout: Layout, satellite: Satellite, lobe_teeth: int | None, job: Job) -> Teeth | None:
    """None if the outlines cannot be closed. The lobes are symmetric, so half a cycle is measured and mirrored."""
    job.progress(0, "Cutting teeth")
    rolling = closed_rolling(layout, satellite, lobe_teeth) if lobe_teeth else chosen_rolling(layout, satellite)
    if rolling is None:
        return None
    cut, lands = zip(
        *(generated(rolling, track, satellite, _POINTS) for track in (rolling.rotor, rolling.stator)), strict=True
    )
    rotor, stator, pinion = (
        shapely.get_coordinates(shapely.Polygon(outline).simplify(_TOLERANCE))[:-1]
        for outline in (*cut, satellite.outline(_POINTS))
    )
    outlines = rotor, stator, pinion
    turns = np.linspace(0, rolling.cycle, 2 * math.ceil(POSITIONS_PER_TOOTH * rolling.lobe_teeth / 2) + 1)
    half = _gaps(rolling, outlines, turns[: len(turns) // 2 + 1], job)
    reach = satellite.mid_radius + ADDENDUM + CLEARANCE
    centred = -math.pi / layout.rotor_lobes + np.array([0, rolling.cycle / 2])  # on a crest, and on a trough
    areas = [chamber_area(rolling, outlines, reach, turn) for turn in centred]
    gaps = np.concatenate([half, half[:, [1, 0, 2], -2::-1]], axis=2)
    return Teeth(satellite, rolling, outlines, min(lands), turns, gaps, (min(areas), max(areas)))

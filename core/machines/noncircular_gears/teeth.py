"""Teeth cut by an involute cutter that rolls without slip along the pitch curve.

Any such cutter is conjugate to the basic rack, so the two gears' flanks are conjugate to each other.
Each gap is the union of one cutter tooth's positions, which includes any undercut.
"""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from core.base.geometry.rolling.cutter import Cutter as Cutter
from core.base.geometry.rolling.cutter import half_angle
from core.base.geometry.rolling.envelope import exact_count, gaps_of, largest_piece
from core.base.geometry.shapes import polar, rotated
from core.base.running.job import Job
from core.machines.noncircular_gears.laws import Array
from core.machines.noncircular_gears.pitch import PitchCurve

# In modules. The gaps are deeper than usual, since the tips of a hollow mate reach further down the flank.
ADDENDUM, DEDENDUM = 1.0, 1.3
_TIP_RADIUS = 0.2  # of the cutter, in modules
_FINE_REACH, _FINE_STEP, _COARSE_STEP = 5.0, 0.2, 0.5  # of the roll, in modules; the flank is cut within the fine reach
_OUTLINE_TOLERANCE = 3e-4  # in modules
_CRUMB = 0.02  # in square modules: a smaller loose piece is a sliver between two positions of the cutter


@dataclass(frozen=True, eq=False)
class Gear:
    """An outline, anticlockwise. `severed` says that the cutter cut a tooth off."""

    outline: Array
    severed: bool


def cutter_of(module: float, teeth: int, pressure_angle: float, thickening: float) -> Cutter:
    """An unshifted cutter, thickened on its pitch circle."""
    radius = module * teeth / 2
    base, tip = radius * math.cos(pressure_angle), radius + DEDENDUM * module
    on_base = (math.pi * module + 2 * thickening) / (4 * radius) + math.tan(pressure_angle) - pressure_angle
    corner = min(_TIP_RADIUS * module, 1.2 * tip * float(half_angle(base, on_base, tip)))
    return Cutter(module, radius, base, on_base, radius - 1.2 * module, tip, corner)


def _tooth(cutter: Cutter) -> Array:
    """One tooth as a polygon of few points, which reaches well into the cutter's body."""
    base, root = cutter.base_radius, cutter.radius - 1.5 * cutter.module
    roll = np.linspace(math.sqrt(max(root / base, 1) ** 2 - 1), math.sqrt((cutter.tip_radius / base) ** 2 - 1), 28)
    radii = base * np.hypot(1, roll)
    half = half_angle(base, cutter.base_half_angle, radii)
    flank = polar(np.r_[root - cutter.module, radii], np.r_[half[0], half])
    tooth = shapely.Polygon(np.vstack([flank * (1, -1), flank[::-1]]))
    return shapely.get_coordinates(tooth.buffer(-cutter.corner).buffer(cutter.corner, quad_segs=6))


def cutter_positions(curve: PitchCurve, cutter: Cutter, tooth: Array, gap_length: float) -> Array:
    """[position, point] of the cutter tooth that cuts the gap at a length along the curve."""
    m = cutter.module
    leaving = 1 / cutter.radius + float(curve.curvature.min())
    reach = min(1.2 * math.sqrt(2 * (ADDENDUM + DEDENDUM) * m / leaving), 2 * cutter.radius) / m
    ahead = (
        m
        * np.r_[np.arange(_FINE_STEP, min(_FINE_REACH, reach), _FINE_STEP), np.arange(_FINE_REACH, reach, _COARSE_STEP)]
    )
    rolled = np.r_[-ahead[::-1], 0, ahead]
    points, heading = curve.at(gap_length + rolled)
    centres, pointing = points + polar(cutter.radius, heading - np.pi / 2), heading + np.pi / 2 + rolled / cutter.radius
    along, across = polar(1, pointing)[:, None], polar(1, pointing + np.pi / 2)[:, None]
    return centres[:, None] + tooth[:, :1] * along + tooth[:, 1:] * across


def cut_gear(curve: PitchCurve, cutter: Cutter, teeth: int, first_gap: float, job: Job) -> Gear:
    """The gear with `teeth` on each lobe, whose first gap lies `first_gap` pitches from the lobe's start."""
    m, tooth, gaps = cutter.module, _tooth(cutter), []
    for index in range(teeth):
        job.progress(index / teeth, "Cutting teeth")
        positions = cutter_positions(curve, cutter, tooth, (index + first_gap) * math.pi * m)
        swept = shapely.union_all(shapely.polygons(positions))
        gaps += [
            shapely.get_coordinates(part.exterior.simplify(_OUTLINE_TOLERANCE * m)) for part in shapely.get_parts(swept)
        ]
    every = [
        shapely.Polygon(rotated(gap, 2 * np.pi * lobe / curve.lobes)).buffer(0)
        for lobe in range(curve.lobes)
        for gap in gaps
    ]
    blank = shapely.Polygon(curve.outline(40 * teeth)).buffer(ADDENDUM * m)
    pieces = sorted(shapely.get_parts(blank.difference(shapely.union_all(every))), key=lambda piece: -piece.area)
    outline = shapely.orient_polygons(pieces[0]).exterior.simplify(_OUTLINE_TOLERANCE * m)
    return Gear(shapely.get_coordinates(outline)[:-1], any(piece.area > _CRUMB * m**2 for piece in pieces[1:]))


def exact_outline(curve: PitchCurve, cutter: Cutter, teeth: int, first_gap: float) -> Array:
    """The outline of `cut_gear` as a dense polygon, anticlockwise."""
    count = exact_count(cutter.module)
    blank = shapely.Polygon(curve.outline(count * teeth)).buffer(ADDENDUM * cutter.module, quad_segs=count)
    return largest_piece(blank.difference(gaps_of(curve, cutter, teeth, first_gap, count)))

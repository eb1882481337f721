"""The gears' outlines by the law of gearing, without the scallops that single positions of the cutter leave."""

import math

import numpy as np
import shapely

from core.base.geometry.shapes import polar, rotated
from core.machines.noncircular_gears.laws import Array
from core.machines.noncircular_gears.pitch import PitchCurve
from core.machines.noncircular_gears.teeth import ADDENDUM, Cutter

#: On each stretch of the cutter's edge, for a module of 1 mm. The chords then stray by less than 0.1 µm.
_POINTS = 150


def exact_outline(curve: PitchCurve, cutter: Cutter, teeth: int, first_gap: float) -> Array:
    """The outline of `cut_gear` as a dense polygon, anticlockwise."""
    m, count = cutter.module, math.ceil(_POINTS * math.sqrt(max(cutter.module, 1)))
    points, normals = _edge(cutter, count)
    # Each point cuts when its normal passes through the point at which the cutter rolls.
    along = (points * normals.conj()).real
    pitch_points = (
        points - (along - np.sqrt(np.maximum(along**2 - np.abs(points) ** 2 + cutter.radius**2, 0))) * normals
    )
    rolled = -cutter.radius * np.angle(pitch_points)
    gaps = []
    for index in range(teeth):
        touching, heading = curve.at((index + first_gap) * math.pi * m + rolled)
        cut = touching @ (1, 1j) + (points - pitch_points) * np.exp(
            1j * (heading + math.pi / 2 + rolled / cutter.radius)
        )
        ends = cut[[-1, 0]] - 3j * m * np.exp(1j * heading[len(heading) // 2])
        ring = shapely.LinearRing(np.column_stack([np.r_[cut, ends].real, np.r_[cut, ends].imag]))
        # Where the envelope turns back on itself, its loop lies inside the gap.
        gaps.append(shapely.union_all(shapely.get_parts(shapely.polygonize([shapely.node(ring)]))))
    every = [
        shapely.transform(gap, lambda flat, turn=2 * math.pi * lobe / curve.lobes: rotated(flat, turn))
        for lobe in range(curve.lobes)
        for gap in gaps
    ]
    blank = shapely.Polygon(curve.outline(count * teeth)).buffer(ADDENDUM * m, quad_segs=count)
    body = max(shapely.get_parts(blank.difference(shapely.union_all(every))), key=lambda piece: piece.area)
    return shapely.get_coordinates(shapely.orient_polygons(body).exterior)[:-1]


def _edge(cutter: Cutter, count: int) -> tuple[Array, Array]:
    """Points of the cutter's tooth and their outward normals, as complex numbers, from one root to the other."""
    base, corner, shares = cutter.base_radius, cutter.corner, np.linspace(0, 1, count, endpoint=False)
    root, centre_roll = cutter.radius - 1.2 * cutter.module, math.sqrt((cutter.tip_radius - corner) ** 2 - base**2)

    def on_involute(length: Array, back: float = 0.0) -> tuple[Array, Array]:
        start = np.exp(1j * (cutter.base_half_angle - length / base))
        return start * (base + 1j * (length - back)), 1j * start

    lowest = math.sqrt(max(root**2 - base**2, 0))
    stretches = [on_involute(lowest + (centre_roll + corner - lowest) * shares)]
    if root < base:
        outward = np.exp(1j * cutter.base_half_angle)
        stretches.insert(0, (outward * (root + (base - root) * shares), np.full(count, 1j * outward)))
    (centre,), (normal,) = on_involute(np.array([centre_roll + corner]), corner)
    land = max(float(np.angle(centre)), 0.0)
    turning = np.exp(1j * (np.angle(normal) + (land - np.angle(normal)) * shares))
    across = polar(1, land * (1 - shares[::10])) @ (1, 1j)
    stretches += [(centre + corner * turning, turning), (cutter.tip_radius * across, across)]
    points, normals = (np.concatenate(part) for part in zip(*stretches, strict=True))
    return np.r_[points, points[::-1].conj()], np.r_[normals, normals[::-1].conj()]

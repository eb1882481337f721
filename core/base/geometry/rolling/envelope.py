"""A gear's outline by the law of gearing, without the scallops that single positions of the cutter leave."""

import math

import numpy as np
import shapely

from core.base.geometry.rolling.cutter import Cutter, edge_of
from core.base.geometry.rolling.pitch_curve import Array, PitchCurve
from core.base.geometry.shapes import rotated

#: On each stretch of the cutter's edge, for a module of 1 mm. The chords then stray by less than 0.1 µm.
_EXACT_POINTS = 150


def exact_count(module: float) -> int:
    """The points on a stretch of the edge that an exact solid needs."""
    return math.ceil(_EXACT_POINTS * math.sqrt(max(module, 1)))


def gaps_of(curve: PitchCurve, cutter: Cutter, teeth: int, first_gap: float, count: int) -> shapely.Geometry:
    """All that the cutter takes away. A lobe has `teeth` gaps, the first `first_gap` pitches from its start.

    What the cutter's tips graze as they enter or leave a tight hollow is not included.
    """
    m, (points, normals) = cutter.module, edge_of(cutter, count)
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
    return shapely.union_all(every)


def largest_piece(shape: shapely.Geometry) -> Array:
    """Its outer outline, anticlockwise."""
    body = max(shapely.get_parts(shape), key=lambda piece: piece.area)
    return shapely.get_coordinates(shapely.orient_polygons(body).exterior)[:-1]

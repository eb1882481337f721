"""The proof that the cut outlines mesh: both are turned by the ratio law, and the gaps between them are measured."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from core.base.geometry.shapes import rotated
from core.base.running.job import Job
from core.machines.noncircular_gears.laws import Array
from core.machines.noncircular_gears.pitch import PitchPair

POSITIONS_PER_TOOTH = 7
SEARCH = 0.4  # in modules: a wider gap is reported as this
_SPACING = 0.06  # of the points that are measured, in modules
_LEAST_LEVER = 0.1  # sine of the angle between a surface's normal and the radius, below which it is a tip or a root


@dataclass(frozen=True, eq=False)
class Meshing:
    """At each pinion angle, the least gap on the driving flanks, on the coasting flanks and anywhere, in mm.

    A negative gap is an overlap. One turn of the pinion covers the whole cycle, since the wheel's lobes are alike.
    """

    pinion_angles: Array
    driving: Array
    coasting: Array
    least: Array


class _Body:
    """An outline as closely spaced points, from which signed distances are measured."""

    def __init__(self, outline: Array, module: float) -> None:
        self.polygon, self.search = shapely.Polygon(outline), SEARCH * module
        shapely.prepare(self.polygon)
        self.points = shapely.get_coordinates(self.polygon.segmentize(_SPACING * module))[:-1]
        self.reach, self.tree = np.hypot(*self.points.T).max() + self.search, KDTree(self.points)

    def gaps(self, points: Array) -> tuple[Array, Array]:
        """For the points that are near: the signed distance, and the moment of a push from there about the axis."""
        _, nearest = self.tree.query(points, distance_upper_bound=self.search)
        points, nearest = points[nearest < len(self.points)], nearest[nearest < len(self.points)]
        offsets = []
        for first in (nearest - 1, nearest):
            start = self.points[first]
            edge, to_point = self.points[(first + 1) % len(self.points)] - start, points - start
            share = np.clip((to_point * edge).sum(axis=1) / (edge**2).sum(axis=1), 0, 1)
            offsets.append(to_point - share[:, None] * edge)
        offset = np.where((np.hypot(*offsets[0].T) < np.hypot(*offsets[1].T))[:, None], *offsets)
        sign, distance = np.where(shapely.contains_xy(self.polygon, *points.T), -1, 1), np.hypot(*offset.T)
        moment = -sign * (points[:, 0] * offset[:, 1] - points[:, 1] * offset[:, 0])
        return sign * distance, moment / np.maximum(distance * np.hypot(*points.T), 1e-300)


def _within(points: Array, radius: float) -> Array:
    return np.einsum("ij,ij->i", points, points) < radius**2


def meshing_of(
    pair: PitchPair, pinion_outline: Array, wheel_outline: Array, module: float, teeth: int, job: Job
) -> Meshing:
    """Measure from each gear's points to the other's outline, at even steps along the pitch curve."""
    pinion, wheel = _Body(pinion_outline, module), _Body(wheel_outline, module)
    lengths = np.linspace(0, pair.perimeter, POSITIONS_PER_TOOTH * teeth + 1)
    angles, gaps = np.interp(lengths, pair.pinion.length, pair.pinion.angle), np.zeros((3, len(lengths)))
    shaft, search = np.array([pair.centre_distance, 0]), SEARCH * module
    for index, theta in enumerate(angles):
        job.progress(index / len(angles), "Turning the pair")
        p = pair.wheel_angle(theta)
        of_pinion, of_wheel = pair.placed(pinion.points, wheel.points, theta)
        of_pinion = of_pinion[_within(of_pinion, wheel.reach)]
        of_wheel = of_wheel[_within(of_wheel - shaft, pinion.reach)]
        # The driving flank pushes the wheel clockwise, and is itself pushed back clockwise.
        gap, moment = np.hstack([wheel.gaps(rotated(of_pinion, p)), pinion.gaps(rotated(of_wheel - shaft, -theta))])
        gaps[:, index] = [
            gap[chosen].min(initial=search) for chosen in (moment < -_LEAST_LEVER, moment > _LEAST_LEVER, slice(None))
        ]
    return Meshing(angles, gaps[0], gaps[1], gaps[2])

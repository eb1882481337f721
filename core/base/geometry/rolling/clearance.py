"""The gaps between two toothed outlines, measured from the points of each to the other."""

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from core.base.geometry.rolling.pitch_curve import Array

SEARCH = 0.4  # in modules: a wider gap is reported as this
_SPACING = 0.06  # of the points that are measured, in modules
_LEAST_LEVER = 0.1  # sine of the angle between a surface's normal and the radius, below which it is a tip or a root


class Body:
    """An outline as close points, from which signed distances are measured. An internal gear lies outside it."""

    def __init__(self, outline: Array, module: float, *, internal: bool = False) -> None:
        self.internal = internal
        self.polygon, self.search = shapely.Polygon(outline), SEARCH * module
        shapely.prepare(self.polygon)
        self.points = shapely.get_coordinates(self.polygon.segmentize(_SPACING * module))[:-1]
        self.reach, self.tree = np.hypot(*self.points.T).max() + self.search, KDTree(self.points)

    def gaps(self, points: Array, axis: ArrayLike = (0, 0)) -> tuple[Array, Array]:
        """For the points that are near: the signed distance, and the moment of a push from there about `axis`."""
        _, nearest = self.tree.query(points, distance_upper_bound=self.search)
        points, nearest = points[nearest < len(self.points)], nearest[nearest < len(self.points)]
        offsets = []
        for first in (nearest - 1, nearest):
            start = self.points[first]
            edge, to_point = self.points[(first + 1) % len(self.points)] - start, points - start
            share = np.clip((to_point * edge).sum(axis=1) / (edge**2).sum(axis=1), 0, 1)
            offsets.append(to_point - share[:, None] * edge)
        offset = np.where((np.hypot(*offsets[0].T) < np.hypot(*offsets[1].T))[:, None], *offsets)
        sign = np.where(shapely.contains_xy(self.polygon, *points.T) != self.internal, -1, 1)
        distance, arm = np.hypot(*offset.T), points - axis
        moment = -sign * (arm[:, 0] * offset[:, 1] - arm[:, 1] * offset[:, 0])
        return sign * distance, moment / np.maximum(distance * np.hypot(*arm.T), 1e-300)


def least_gaps(gap: Array, moment: Array, module: float) -> list[float]:
    """Of `Body.gaps`: on the flanks that are pushed clockwise, on those pushed anticlockwise, and anywhere."""
    chosen = moment < -_LEAST_LEVER, moment > _LEAST_LEVER, slice(None)
    return [float(gap[each].min(initial=SEARCH * module)) for each in chosen]

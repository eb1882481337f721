"""Interval vectors, and the margins of the angle and collision limits that all mechanisms share."""

import math

from core.workspace.covering.interval import Interval, enclose, formula, least, middle, root, square

Vector = tuple[Interval, Interval, Interval]
Point = tuple[float, float, float]

PARALLEL = 1e-12  # Squared sine below which two legs count as parallel in the search for their nearest points.
TOUCHING_MM = 1e-9  # Nearer than this, two legs have no direction that separates them.


def direction(degrees: float) -> tuple[float, float]:
    """Cosine and sine of a fixed angle of the design."""
    return math.cos(math.radians(degrees)), math.sin(math.radians(degrees))


@formula
def vector(point: Point) -> Vector:
    """A point as an interval vector."""
    return enclose(point[0]), enclose(point[1]), enclose(point[2])


@formula
def minus(a: Vector, b: Vector) -> Vector:
    """a - b."""
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@formula
def dot(a: Vector, b: Vector) -> Interval:
    """The scalar product."""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@formula
def cross(a: Vector, b: Vector) -> Vector:
    """The vector product."""
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@formula
def length(a: Vector) -> Interval:
    """|a|."""
    return root(square(a[0]) + square(a[1]) + square(a[2]))


@formula
def outside_cone(a: Vector, axis: Vector, half_angle: tuple[float, float]) -> Interval:
    """|a| sin(angle to the unit `axis` - half angle): above zero outside the cone.

    The half angle is given by its cosine and sine. The value changes no faster than `a` does.
    """
    return length(cross(a, axis)) * half_angle[0] - dot(a, axis) * half_angle[1]


@formula
def _middle_dot(a: Vector, b: Vector) -> float:
    return middle(a[0]) * middle(b[0]) + middle(a[1]) * middle(b[1]) + middle(a[2]) * middle(b[2])


@formula
def _nearest_shares(u: Vector, v: Vector, w: Vector) -> tuple[float, float]:
    """The s and t in [0, 1] that make |w + s u - t v| least, for the vectors' middles."""
    uu, uv, vv = _middle_dot(u, u) + PARALLEL, _middle_dot(u, v), _middle_dot(v, v) + PARALLEL
    uw, vw = _middle_dot(u, w), _middle_dot(v, w)
    s = min(max((uv * vw - vv * uw) / max(uu * vv - uv * uv, PARALLEL * uu * vv), 0.0), 1.0)
    t = min(max((uv * s + vw) / vv, 0.0), 1.0)
    return min(max((uv * t - uw) / uu, 0.0), 1.0), t


@formula
def segment_distance(a0: Vector, a1: Vector, b0: Vector, b1: Vector) -> Interval:
    """The distance between two segments.

    Any pair of their points bounds it from above, and the gap along any direction from below.
    Both are chosen in plain arithmetic, so a poor choice widens the interval but cannot falsify it.
    """
    u, v, w = minus(a1, a0), minus(b1, b0), minus(a0, b0)
    s, t = _nearest_shares(u, v, w)
    link = (w[0] + u[0] * s - v[0] * t, w[1] + u[1] * s - v[1] * t, w[2] + u[2] * s - v[2] * t)
    normal = vector((middle(link[0]), middle(link[1]), middle(link[2])))
    size = length(normal)
    if size.lo < TOUCHING_MM:
        return Interval(0.0, length(link).hi)
    gap = least(dot(a0, normal), dot(a1, normal)) + least(-dot(b0, normal), -dot(b1, normal))
    return Interval(max((gap / size).lo, 0.0), length(link).hi)

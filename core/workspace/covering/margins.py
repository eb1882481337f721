"""The margins that mechanisms share, as formulas for `terms`. A margin is below zero where its rule is broken."""

import functools
import math
from collections.abc import Sequence

from core.workspace.covering.terms import (
    Free,
    Number,
    between,
    cos,
    frozen,
    greatest,
    inverse,
    least,
    root,
    sin,
    square,
)
from core.workspace.covering.vectors import direction
from core.workspace.limits import FOOT, TOP

Vector = Sequence[Number]
Bar = tuple[Vector, Vector]

TINY = 1e-12  # Keeps the divisors above zero in the search for two bars' nearest points.
AMPLE = 1e9  # The margin of a rule that cannot be broken.


def plus(a: Vector, b: Vector, times: Number = 1.0) -> Vector:
    """a + times b."""
    return [p + times * q for p, q in zip(a, b, strict=True)]


def minus(a: Vector, b: Vector) -> Vector:
    """a - b."""
    return [p - q for p, q in zip(a, b, strict=True)]


def dot(a: Vector, b: Vector) -> Number:
    """The scalar product."""
    return sum(p * q for p, q in zip(a, b, strict=True))


def cross(a: Vector, b: Vector) -> Vector:
    """The vector product."""
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def squared(a: Vector) -> Number:
    """|a|²."""
    return sum(map(square, a))


def spun(a: Vector, cosine: Number, sine: Number, axis: int = 2) -> Vector:
    """A vector turned about a coordinate axis."""
    i, j, turned = (axis + 1) % 3, (axis + 2) % 3, list(a)
    turned[i], turned[j] = a[i] * cosine - a[j] * sine, a[i] * sine + a[j] * cosine
    return turned


def shorter(a: Vector, length: float) -> Number:
    """About length - |a|, from the squares."""
    return (length**2 - squared(a)) / (2 * length or 1.0)


def longer(a: Vector, length: float) -> Number:
    """About |a| - length; nothing is shorter than zero."""
    return -shorter(a, length) if length else AMPLE


def outside_cone(a: Vector, axis: Vector, degrees: float) -> Number:
    """|a| sin(angle to the unit `axis` - half angle)."""
    cosine, sine = direction(degrees)
    return root(squared(cross(a, axis))) * cosine - dot(a, axis) * sine


def inside_cone(a: Vector, axis: Vector, degrees: float) -> Number:
    """|a| (cos angle to the unit `axis` - cos half angle)."""
    return dot(a, axis) - root(squared(a)) * direction(degrees)[0]


def within_arc(x: Number, y: Number, degrees: Sequence[float], datum: Vector = (1.0, 0.0)) -> Number:
    """Whether the angle from `datum` to the direction (x, y) lies in a range, give or take whole turns."""
    low, high = degrees
    if high - low >= 360:
        return AMPLE
    normals = direction(low + 90), direction(high - 90), direction((low + high) / 2)
    sides = (dot(spun((x, y, 0.0), cosine, -sine)[:2], datum) for cosine, sine in normals)
    return (least if high - low <= 180 else greatest)(*sides)


def free_in_cone(degrees: float, lever: float) -> list[Free]:
    """The two coordinates of `axis_in_cone`, for a tool that moves things by `lever` for each radian of tilt."""
    half = math.radians(degrees)
    return [Free(0.0, half, lever), Free(0.0, 2 * math.pi * (half > 0), lever * math.sin(min(half, math.pi / 2)))]


def axis_in_cone(axes: Vector, lean: Number, bearing: Number) -> Vector:
    """The unit vector that leans from the first of three unit axes, towards a bearing between the other two."""
    aside = plus([part * cos(bearing) for part in axes[3:6]], axes[6:9], sin(bearing))
    return plus([part * cos(lean) for part in axes[:3]], aside, sin(lean))


def determinant(rows: Sequence[Vector]) -> Number:
    """By Laplace's expansion, with each minor found once."""

    @functools.cache
    def minor(columns: tuple[int, ...]) -> Number:
        row = rows[-len(columns)]
        terms = ((-1) ** n * row[c] * minor(columns[:n] + columns[n + 1 :]) for n, c in enumerate(columns))
        return sum(terms) if columns else 1.0

    return minor(tuple(range(len(rows))))


def _share(value: Number) -> Number:
    return least(greatest(frozen(value), 0.0), 1.0)


def bar_distance(a: Bar, b: Bar) -> Number:
    """Any pair of their points bounds it from above, and the gap along any direction from below.

    Both are chosen for the middle of the box, so a poor choice widens the bounds but cannot falsify them.
    """
    u, v, w = minus(a[1], a[0]), minus(b[1], b[0]), minus(a[0], b[0])
    u0, v0, w0 = ([frozen(part) for part in vector] for vector in (u, v, w))
    uu, uv, vv, uw, vw = squared(u0) + TINY, dot(u0, v0), squared(v0) + TINY, dot(u0, w0), dot(v0, w0)
    s = _share((uv * vw - vv * uw) * inverse(frozen(uu * vv * (1 + TINY) - square(uv))))
    t = _share((uv * s + vw) * inverse(vv))
    link = plus(plus(w, u, _share((uv * t - uw) * inverse(uu))), v, -t)
    across = [frozen(part) for part in link]
    gap = least(*(dot(minus(p, q), across) for p in a for q in b)) * inverse(root(squared(across) + TINY))
    return between(greatest(gap, 0.0), root(squared(link)))


def clear_of_each_other(index: int, bars: Sequence[Bar], diameter: float) -> Number:
    """The margin of one of the `collision_rules`."""
    count = len(bars)
    end, (foot, top), other = index // count**2, bars[index // count % count], bars[index % count]
    return bar_distance((top if end == TOP else foot, foot if end == FOOT else top), other) - diameter


class Crank:
    """A crank that turns in a plane and ends in a rod, whose far end is u outward, w along and v beside that plane.

    Its angle from outward is θ = β - acos(k / ρ), where (ρ, β) is (u, w) in polar form: u cos θ + w sin θ = k.
    """

    def __init__(self, u: Number, v: Number, w: Number, crank: float, rod: float) -> None:
        self._planar, self._size = square(u) + square(w), crank + rod
        k = (self._planar + square(v) + (crank**2 - rod**2)) / (2 * crank)
        self._spare = self._planar - square(k)
        side = root(self._spare)
        self._scaled = k * u + side * w, k * w - side * u

    def reaches(self) -> Number:
        """The margin by which the rod can be joined."""
        return self._spare / self._size

    def within(self, degrees: Sequence[float]) -> Number:
        """The margin by which θ lies in a range."""
        return within_arc(*self._scaled, degrees) / self._size

    def direction(self) -> tuple[Number, Number]:
        """cos θ and sin θ."""
        return self._scaled[0] * inverse(self._planar), self._scaled[1] * inverse(self._planar)

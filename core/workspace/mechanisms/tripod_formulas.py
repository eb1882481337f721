"""The tripod's tool point and margins as formulas for `terms`. They are derived in `tripod_rules`."""

import math
from collections.abc import Sequence

from core.workspace.covering.margins import (
    Vector,
    clear_of_each_other,
    determinant,
    dot,
    longer,
    minus,
    outside_cone,
    plus,
    shorter,
    spun,
    squared,
    within_arc,
)
from core.workspace.covering.terms import Number, cos, inverse, least, root, sin, square
from core.workspace.covering.vectors import direction
from core.workspace.limits import BASE, COLLISION, REACH, SINGULAR, TRAVEL, Rule
from core.workspace.mechanisms.tripod_rules import RAYS, TripodDesign


def axis_of(psi: Number, theta: Number) -> Vector:
    """The tool's direction."""
    return sin(theta) * cos(psi), -sin(psi), cos(theta) * cos(psi)


def halves_of(axis: Vector) -> Vector:
    """The unit vector (a, b, w) that is tilted half as far as the tool's direction."""
    w = root((axis[2] + 1.0) / 2)
    return axis[0] * inverse(2 * w), axis[1] * inverse(2 * w), w


def doubled(halves: Vector) -> Vector:
    """The tool's direction again."""
    a, b, w = halves
    return 2 * w * a, 2 * w * b, 1.0 - 2 * squared((a, b))


def within_tilts(axis: Vector, psi: Sequence[float], theta: Sequence[float]) -> Number:
    """The margin by which the tool's direction keeps two ranges, in degrees."""
    ends = [sense * (axis[1] + direction(end)[1]) for sense, end in zip((-1, 1), psi, strict=True) if sense * end < 90]
    return least(axis[2] if theta[1] - theta[0] == 180 else within_arc(axis[2], axis[0], theta), *ends)


class TripodFormulas:
    """The tripod with its tool at a height, and tilted twice as far as the unit vector `halves`."""

    def __init__(self, design: TripodDesign, edge_angle: float, halves: Vector, tool_height: Number) -> None:
        self._design, self._edge_angle, self._halves = design, edge_angle, halves
        self._height = tool_height - doubled(halves)[2] * design.offset
        self._tilts = [spun(halves, ray[0], -ray[1]) for ray in RAYS]  # along each leg's plane, and across it
        self._legs = [self._in_plane(*tilt) for tilt in self._tilts]

    def _in_plane(self, along: Number, across: Number, w: Number) -> Vector:
        """A leg in its vertical plane: outward, and up."""
        radius = (square(across) - 3 * square(along) + 1.0) * self._design.platform
        return radius - self._design.base, self._height - along * w * (2 * self._design.platform)

    def plan(self) -> Vector:
        """The tool's x and y."""
        (a, b, w), r, h = self._halves, self._design.platform, self._design.offset
        return (square(b) - square(a)) * r + 2 * h * w * a, 2 * b * (a * r + w * h)

    def _bar(self, leg: int) -> tuple[Vector, Vector]:
        (out, up), base = self._legs[leg], self._design.base
        return spun((base, 0.0, 0.0), *RAYS[leg]), spun((base + out, 0.0, up), *RAYS[leg])

    def _edge(self, leg: int, other: int) -> Vector:
        level = [part / math.sqrt(3) for part in minus(RAYS[other], RAYS[leg])]
        along = 2 * dot(self._halves[:2], level)
        return plus((*level, 0.0), self._halves, -along)

    def _row(self, leg: int) -> Vector:
        """A positive multiple of ∂leg/∂(z, a, b)."""
        (along, across, w), (out, up) = self._tilts[leg], self._legs[leg]
        radial = -up * (square(w) - square(along)) - 3 * along * w * out
        x, y, _ = spun((radial, across * (up * along + w * out), 0.0), *RAYS[leg])
        return up, x, y

    def margin(self, rule: Rule) -> Number:
        """The margin of one rule."""
        design, leg = self._design, rule.index
        if rule.kind == BASE:
            return self._height
        if rule.kind in (REACH, TRAVEL):
            return (
                shorter(self._legs[leg], design.longest)
                if rule.kind == REACH
                else longer(self._legs[leg], design.shortest)
            )
        if rule.kind == SINGULAR:
            return determinant([self._row(n) for n in range(3)]) / (design.longest**2 or 1.0)
        if rule.kind == COLLISION:
            return clear_of_each_other(leg, [self._bar(n) for n in range(3)], design.diameter)
        to_base = minus(*self._bar(leg))
        return least(*(outside_cone(to_base, self._edge(leg, (leg + n) % 3), self._edge_angle) for n in (1, 2)))

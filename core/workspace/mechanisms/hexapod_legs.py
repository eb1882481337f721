"""A hexapod's legs in one pose, and their margins, as formulas for `terms`."""

import functools
from collections.abc import Callable

import numpy as np

from core.workspace.covering.margins import (
    Crank,
    Vector,
    clear_of_each_other,
    cross,
    determinant,
    dot,
    inside_cone,
    longer,
    minus,
    plus,
    shorter,
    spun,
    squared,
)
from core.workspace.covering.terms import Number, cos, inverse, root, sin, square
from core.workspace.covering.vectors import direction
from core.workspace.limits import BASE, COLLISION, FRAME, JOINT, REACH, SINGULAR, Rule
from core.workspace.mechanisms.hexapod_inputs import HexapodInputs

Angle = tuple[Number, Number]  # cosine and sine
Turn = Callable[[Vector], Vector]

UP = (0.0, 0.0, 1.0)


def _turn(roll: Angle, pitch: Angle, yaw: Angle) -> Turn:
    """The matrix is formed once, as many vectors are turned by it."""
    columns = [spun(spun(spun(axis, *roll, 0), *pitch, 1), *yaw, 2) for axis in np.eye(3).tolist()]
    return lambda vector: [dot(row, vector) for row in zip(*columns, strict=True)]


def turn_by(roll: Number, pitch: Number, yaw: Number) -> Turn:
    """Rz(yaw) Ry(pitch) Rx(roll), in radians."""
    return _turn(*((cos(angle), sin(angle)) for angle in (roll, pitch, yaw)))


def turn_towards(axis: Vector, yaw: Number) -> Turn:
    """The same turn, with the roll and the pitch that bring z to a unit `axis` above the horizon."""
    x, y, z = spun(axis, cos(yaw), -sin(yaw))
    level = root(1.0 - square(y))
    return _turn((level, -y), (z * inverse(level), x * inverse(level)), (cos(yaw), sin(yaw)))


class Legs:
    """The legs with the tool at a point and the platform turned about it."""

    def __init__(self, hexapod: HexapodInputs, point: Vector, turn: Turn) -> None:
        self._inputs, self._point, self._turn = hexapod, point, turn
        self._tops = [plus(point, turn(minus(leg.platform_mm, hexapod.tool_mm))) for leg in hexapod.legs]
        self._spans = [minus(top, leg.base_mm) for top, leg in zip(self._tops, hexapod.legs, strict=True)]
        self._bearings = [direction(leg.horn_bearing_deg or 0.0) for leg in hexapod.legs]
        self._horns = []
        if hexapod.drive == "horns":
            assert hexapod.horn_mm and hexapod.rod_mm
            for span, (x, y) in zip(self._spans, self._bearings, strict=True):
                out, aside, up = spun(span, x, -y)
                self._horns.append(Crank(out, aside, up, hexapod.horn_mm, hexapod.rod_mm))

    @functools.cached_property
    def bars(self) -> list[tuple[Vector, Vector]]:
        """The two ends of each strut or rod."""
        feet: list[Vector] = [leg.base_mm for leg in self._inputs.legs]
        for n, (out, up) in enumerate(map(Crank.direction, self._horns)):
            feet[n] = plus(feet[n], spun((out, 0.0, up), *self._bearings[n]), self._inputs.horn_mm)
        return list(zip(feet, self._tops, strict=True))

    def drive_values(self) -> list[Number]:
        """The struts' lengths, or the horns' angles in degrees. For numbers and arrays only."""
        angles = [np.degrees(np.arctan2(up, out)) for out, up in map(Crank.direction, self._horns)]
        return angles or [root(squared(span)) for span in self._spans]

    def determinant(self) -> Number:
        """Of the legs' lines. Moments are taken about the base, whose joints vary least, in units of its size."""
        pivots = np.array([leg.base_mm for leg in self._inputs.legs])
        centre, size = pivots.mean(axis=0).tolist(), float(np.ptp(pivots, axis=0).max()) or 1.0
        lines = [([part / size for part in minus(top, foot)], minus(foot, centre)) for foot, top in self.bars]
        return determinant([(*along, *(part / size for part in cross(arm, along))) for along, arm in lines]) * size

    def margin(self, rule: Rule, diameter: float, side: float) -> Number:
        """The margin of one rule. `side` is the sign that the determinant must keep."""
        h, leg = self._inputs, rule.index
        if rule.kind == BASE:
            lowest = min(each.base_mm[2] for each in h.legs)
            return self._point[2] - lowest if rule.index else sum(span[2] for span in self._spans) / 6
        if rule.kind == SINGULAR:
            return side * self.determinant() if side else -1.0
        if rule.kind == COLLISION:
            return clear_of_each_other(rule.index, self.bars, diameter)
        if rule.kind in (JOINT, FRAME):
            axis, angle = (self._turn(UP), h.swing_deg) if rule.kind == JOINT else (UP, 90 - h.frame_angle_deg)
            return inside_cone(minus(*self.bars[leg][::-1]), axis, angle)
        if self._horns:
            return self._horns[leg].reaches() if rule.kind == REACH else self._horns[leg].within(h.horn_deg)
        shortest, longest = h.legs[leg].length_mm or (0.0, 0.0)
        return shorter(self._spans[leg], longest) if rule.kind == REACH else longer(self._spans[leg], shortest)

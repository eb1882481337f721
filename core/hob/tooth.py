"""The side of the hob's tooth in the normal section, stretch by stretch. x and y are as in `Rack`."""

import math
from dataclasses import dataclass

import numpy as np

from core.base.geometry.curves import Array
from core.gear_pair import Real
from core.hob.profile import Hob

Point = tuple[float, float]


@dataclass(frozen=True)
class Straight:
    """A line at the pressure angle `slope`, from its upper end to its lower."""

    name: str
    top: Point
    bottom: Point
    slope: float

    def at(self, share: Real) -> tuple[Real, Real, Real]:
        """x, y and the pressure angle."""
        x, y = (high + (low - high) * share for high, low in zip(self.top, self.bottom, strict=True))
        return x, y, self.slope


@dataclass(frozen=True)
class Round:
    """An arc between two pressure angles. A hollow one has a negative radius."""

    name: str
    centre: Point
    radius: float
    slopes: tuple[float, float]

    def at(self, share: Real) -> tuple[Real, Real, Real]:
        """x, y and the pressure angle."""
        slope = self.slopes[0] + (self.slopes[1] - self.slopes[0]) * share
        return self.centre[0] + self.radius * np.cos(slope), self.centre[1] + self.radius * np.sin(slope), slope


def tip_round(hob: Hob) -> Round:
    """From the flat on the tip to the protuberance ramp, or to the flank."""
    rack = hob.rack
    x, y = rack.centre
    return Round("tip radius", (float(x), float(y)), rack.tip_radius, (math.pi / 2, float(rack.ramp_angle)))


def straights(hob: Hob) -> list[Straight]:
    """The flank, after the protuberance ramp and before the chamfer ramp where there are such."""
    rack, foot = hob.rack, hob.rounding_height - hob.dedendum

    def on_edge(y: float) -> Point:
        return hob.edge_x(y), y

    kink, end = on_edge(float(rack.kink_y)), on_edge(-hob.chamfer.start if hob.chamfer else foot)
    x, y, slope = tip_round(hob).at(1.0)
    found = [Straight("protuberance", (float(x), float(y)), kink, slope)] if rack.protuberance else []
    found.append(Straight("flank", kink, end, rack.pressure_angle))
    return found + ([Straight("chamfer", end, on_edge(foot), hob.chamfer.angle)] if hob.chamfer else [])


def root_round(hob: Hob) -> Round:
    """From the last straight stretch to the root. A sharp root has a radius of zero."""
    x = straights(hob)[-1].bottom[0] + hob.root_radius * math.cos(hob.root_slope)
    return Round("root radius", (x, hob.root_radius - hob.dedendum), -hob.root_radius, (hob.root_slope, math.pi / 2))


def stretches(hob: Hob) -> list[Straight | Round]:
    """From the tip to the root."""
    return [tip_round(hob), *straights(hob), root_round(hob)]


def outline(hob: Hob, tolerance: float, teeth: int = 1) -> Array:
    """Whole teeth side by side, centred on x = 0, from left to right."""
    pitch, runs = math.pi * hob.rack.module, [np.array([(0.0, hob.rack.addendum)])]
    for each in stretches(hob):
        turn = abs(each.slopes[1] - each.slopes[0]) * math.sqrt(abs(each.radius)) if isinstance(each, Round) else 0
        runs.append(np.column_stack(each.at(np.linspace(0, 1, 2 + int(turn / math.sqrt(8 * tolerance))))[:2]))
    half = np.vstack([*runs, (pitch / 2, -hob.dedendum)])
    half = half[np.r_[True, np.hypot(*np.diff(half, axis=0).T) > 1e-9 * pitch]]
    tooth = np.vstack([half[:0:-1] * (-1, 1), half])
    row = tooth + ((np.arange(teeth) - (teeth - 1) / 2) * pitch)[:, None, None] * (1, 0)
    return np.vstack([row[0, :1], *row[:, 1:]])

"""The planar 3-RPR table of Gaponenko, Rybak and Malyshev (2020). Its covering is of (x, y, r φ)."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.results.plots import Dimension, Layer, Plot, Text
from core.base.results.views import Slider
from core.base.running.errors import InputError
from core.workspace.covering import Covering, Floats, Grid, division, grid_of, lattice
from core.workspace.covering.interval import (
    Interval,
    Turn,
    cos_sin,
    enclose,
    formula,
    least,
    magnitude,
    root,
    square,
    turn_of,
)
from core.workspace.covering.vectors import Vector, direction, minus, outside_cone, segment_distance, vector
from core.workspace.limits import (
    COLLISION,
    FRAME,
    JOINT,
    REACH,
    SINGULAR,
    TRAVEL,
    TURN,
    Rule,
    collision_rules,
    length_rules,
    per_leg,
    singular_rule,
)
from core.workspace.mechanisms.base import (
    Linkage,
    Measure,
    Mechanism,
    bars,
    declare_edge_angle,
    declare_legs,
    declare_length,
    declare_range,
    flat_linkage,
    inverse_condition,
    ring,
    wrenches,
)

JOINT_DEGREES = (210.0, 330.0, 90.0)
RAYS = tuple(direction(angle) for angle in JOINT_DEGREES)
EDGES = tuple((direction(angle + 150), direction(angle - 150)) for angle in JOINT_DEGREES)
STEEP_MM = 1e9  # Scales a margin that does not depend on position, so that no allowance for position outweighs it.
REACH_TRIALS = 1441  # Angles tried for a pose at a point: a quarter of a degree apart over a full turn.


class PlanarInputs(Inputs):
    """The table's dimensions."""

    base_radius_mm: float = declare_length("Base radius", "R", "The circle of the three base joints.")
    platform_radius_mm: float = declare_length("Platform radius", "r", "The circle of the three platform joints.")
    leg_mm: tuple[float, float] = declare_legs()
    angle_deg: tuple[float, float] = declare_range(
        "Angle",
        "φ",
        "°",
        "The platform's turn. Give one value twice to fix it.",
        default=(-180.0, 180.0),
        ge=-360,
        le=360,
    )
    joint_angle_deg: float = declare_edge_angle()
    frame_angle_deg: float = declare(
        "Least angle to the frame",
        unit="°",
        default=25.4,
        ge=0,
        lt=90,
        help="For the frame limit: between a leg and the tangent to the base circle, on either side.",
    )

    def check(self) -> None:
        if self.angle_deg[1] - self.angle_deg[0] > 360:
            raise InputError("angle_deg", "must span at most 360°")


class TableDesign(NamedTuple):
    """The table as kernels see it. Angles are (cosine, sine); `side` is the sign that sin φ must keep."""

    base: float
    platform: float
    shortest: float
    longest: float
    joint_cone: tuple[float, float]
    frame_cone: tuple[float, float]
    diameter: float
    side: float

    def margin(self, rule: int, leg: int, x: Interval, y: Interval, z: Interval) -> Interval:
        return table_margin(self, rule, leg, x, y, turn_of(z / self.platform))


@formula
def _turned(ray: tuple[float, float], cos: Interval, sin: Interval) -> Vector:
    return cos * ray[0] - sin * ray[1], sin * ray[0] + cos * ray[1], enclose(0.0)


@formula
def _ends(
    table: TableDesign, leg: int, x: Interval, y: Interval, cos: Interval, sin: Interval
) -> tuple[Vector, Vector]:
    arm = _turned(RAYS[leg], cos, sin)
    base = vector((table.base * RAYS[leg][0], table.base * RAYS[leg][1], 0.0))
    return base, (x + arm[0] * table.platform, y + arm[1] * table.platform, arm[2])


@formula
def _leg_length(table: TableDesign, leg: int, x: Interval, y: Interval, turn: Turn) -> Interval:
    """|d + r e(γ + φ)| with d = (x, y) - R e(γ), by Taylor's theorem for its square about the middle angle."""
    (cos, sin), r = RAYS[leg], table.platform
    ex, ey, _ = _turned(RAYS[leg], turn.cos, turn.sin)
    dx, dy = x - table.base * cos, y - table.base * sin
    slope, bend = magnitude(dy * ex - dx * ey) * 2.0, magnitude(dx) + magnitude(dy)
    change = ((bend * turn.half + slope) * turn.half * r).hi
    return root(square(dx + ex * r) + square(dy + ey * r) + Interval(-change, change))


@formula
def table_margin(table: TableDesign, rule: int, leg: int, x: Interval, y: Interval, turn: Turn) -> Interval:
    """The margin of one rule in mm, with leg_i = (x, y) + r e(γ_i + φ) - R e(γ_i).

    det J is proportional to sin φ (R² - 2 R r cos φ + r² - x² - y²). No margin changes faster than
    (x, y) moves; the covering of the whole robot relies on that.
    """
    if rule <= TRAVEL:
        size = _leg_length(table, leg, x, y, turn)
        return -size + table.longest if rule == REACH else size - table.shortest
    cos, sin = cos_sin(turn)
    if rule == TURN:
        return sin * (table.side * STEEP_MM) if table.side else enclose(-STEEP_MM)
    if rule == SINGULAR:
        offset = root(square(cos * table.platform - table.base) + square(sin * table.platform))
        return offset - root(square(x) + square(y))
    base, top = _ends(table, leg // 3 if rule == COLLISION else leg, x, y, cos, sin)
    if rule == COLLISION:
        other_base, other_top = _ends(table, leg % 3, x, y, cos, sin)
        return segment_distance(base, top, other_base, other_top) - table.diameter
    to_base = minus(base, top)
    if rule == FRAME:
        return -outside_cone(to_base, vector((RAYS[leg][0], RAYS[leg][1], 0.0)), table.frame_cone)
    first, second = _turned(EDGES[leg][0], cos, sin), _turned(EDGES[leg][1], cos, sin)
    return least(outside_cone(to_base, first, table.joint_cone), outside_cone(to_base, second, table.joint_cone))


@dataclass(frozen=True)
class Planar(Mechanism):
    """A pose is (x, y, φ)."""

    table: PlanarInputs
    held_side: float | None = None  # in a slice at one angle, the sign of sin φ that the whole range keeps

    needs = ("planar",)
    axis_labels = ("x", "y", "r φ")
    is_planar = True
    pose_is_point = False
    box_share = 0.7  # so that in the plane even a box's diagonal is within the resolution
    parts = 1  # the bounds are nearly exact already

    def all_rules(self) -> list[Rule]:
        return [
            *length_rules(3),
            *per_leg(JOINT, 3, "leg {} is too near a platform edge"),
            *per_leg(FRAME, 3, "leg {} is too near the frame"),
            *collision_rules(3),
            Rule(TURN, 0, (0, 1, 2), "φ is past its singular value, 0° or 180°"),
            singular_rule(3),
        ]

    def sine_sign(self) -> float:
        """The sign of sin φ in the middle of the range, or else positive; zero for a fixed singular angle."""
        low, high = self.table.angle_deg
        middle = (low + high) / 2 % 360
        if middle % 180 == 0:
            return float(high > low)
        if self.held_side is not None:
            return self.held_side
        return 1.0 if middle < 180 else -1.0

    def turns_fully(self) -> bool:
        """Whether the two ends of the range are one angle, so that the table can turn on through it."""
        return self.table.angle_deg[1] - self.table.angle_deg[0] == 360

    def design(self) -> TableDesign:
        table = self.table
        cones = direction(table.joint_angle_deg), direction(90 - table.frame_angle_deg)
        radii = table.base_radius_mm, table.platform_radius_mm
        return TableDesign(*radii, *table.leg_mm, *cones, float(self.limits.leg_diameter_mm), self.sine_sign())

    def radius(self) -> float:
        """A bound on |(x, y)|: the mean square of the legs is x² + y² + |r e(φ) - R e(0)|²."""
        offset = self.table.base_radius_mm - self.table.platform_radius_mm
        return math.sqrt(max(self.table.leg_mm[1] ** 2 - offset**2, 0.0))

    def lever(self) -> float:
        """The length that turns an angle into a distance; the angle limits feel the leg as well as the platform."""
        return max(self.table.platform_radius_mm, self.table.leg_mm[1] / 10)

    def _plan_bounds(self) -> tuple[Floats, Floats]:
        joints = ring(self.table.base_radius_mm, JOINT_DEGREES)[:, :2]
        reach = self.table.leg_mm[1] + self.table.platform_radius_mm
        low, high = (joints - reach).max(axis=0), (joints + reach).min(axis=0)
        return np.clip(low, -self.radius(), 0), np.clip(high, 0, self.radius())

    def grid(self, side: float) -> Grid:
        low, high = self._plan_bounds()
        radius = self.table.platform_radius_mm
        first, last = radius * np.radians(self.table.angle_deg)
        angles = division(first, last, side * radius / self.lever())
        return grid_of(lattice(low[0], high[0], side), lattice(low[1], high[1], side), angles)

    def pose_axes(self) -> list[Slider]:
        low, high = self._plan_bounds()
        size = max(self.radius(), self.table.platform_radius_mm) / 20
        x, y = (Slider(name, name, low[n] - size, high[n] + size, 0.0, "mm") for n, name in enumerate("xy"))
        return [x, y, *self.orientation_axes()]

    def orientation_axes(self) -> list[Slider]:
        low, high = self.table.angle_deg
        middle = (low + high) / 2
        aside = min(30, (high - low) / 4)  # from a singular middle, to where sin φ is positive
        home = middle + {0.0: aside, 180.0: -aside}.get(middle % 360, 0)
        return [Slider("phi", "φ", low, high, home, "°", steps=360)]

    def oriented(self, **angles: float) -> Planar:
        return replace(self, table=self.table.replace(angle_deg=(angles["phi"],) * 2), held_side=self.sine_sign())

    def measure(self, covering: Covering) -> Measure:
        if not covering.grid.step[2]:
            return Measure("area_mm2", "Area", covering.area(), "mm²")
        inner, outer = (volume / self.table.platform_radius_mm for volume in covering.volume())
        return Measure("pose_volume_mm2_rad", "Pose set (x, y, φ)", (inner, outer), "mm²·rad")

    def engine_points(self, poses: Floats) -> Floats:
        return poses * (1, 1, math.radians(self.table.platform_radius_mm))

    def candidates(self, point: Floats) -> Floats:
        angles = np.unique(np.linspace(*self.table.angle_deg, REACH_TRIALS))
        return np.column_stack(np.broadcast_arrays(point[0], point[1], angles))

    def joints(self, poses: Floats) -> tuple[Floats, Floats]:
        """The base joints, and the platform joints in each pose, in the plane z = 0."""
        arms = ring(self.table.platform_radius_mm, poses[..., 2:] + JOINT_DEGREES)
        return ring(self.table.base_radius_mm, JOINT_DEGREES), arms + (poses * (1, 1, 0))[..., None, :]

    def linkage(self, pose: Floats) -> Linkage:
        point = self.engine_points(pose)
        base, top = (joints + point * (0, 0, 1) for joints in self.joints(pose))
        return Linkage([base], [top], bars(base, top), np.empty((0, 2, 3)), point)

    def singular_distance(self, poses: Floats) -> Floats:
        base, top = self.joints(poses)
        return inverse_condition(wrenches(ring(1.0, poses[:, 2:] + JOINT_DEGREES), top - base)[..., [0, 1, 5]])

    def sketch(self) -> Plot:
        shown = replace(self, table=PlanarInputs(base_radius_mm=400, platform_radius_mm=130, leg_mm=(0, 1)))
        linkage = shown.linkage(np.array([0.0, 0.0, 30.0]))
        notes: list[Layer] = [
            Dimension((0, 0), (0, 400), "R", 330),
            Dimension((0, 0), (130, 0), "r", 190),
            Text((270, -80), "l"),
            Text((40, -150), "x, y, φ", "purple"),
        ]
        return Plot([*flat_linkage(linkage, (0, 1)), *notes], equal=True)

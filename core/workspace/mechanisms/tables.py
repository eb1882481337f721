"""What all planar 3-RPR tables share. A pose is (x, y, φ), and the covering is of (x, y, r φ)."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from core.base.results.views import Slider
from core.base.running.errors import InputError
from core.base.running.job import Job
from core.workspace.covering import Covering, Floats, Grid, division, grid_of, lattice
from core.workspace.covering.margins import (
    Vector,
    clear_of_each_other,
    longer,
    minus,
    outside_cone,
    plus,
    shorter,
    spun,
)
from core.workspace.covering.terms import Free, Number, Tape, cos, least, record, sin
from core.workspace.limits import COLLISION, REACH, TRAVEL, Rule
from core.workspace.mechanisms.base import Measure, Mechanism
from core.workspace.mechanisms.declarations import (
    declare_range,
)
from core.workspace.mechanisms.kinematics import Margins
from core.workspace.mechanisms.linkage import (
    Linkage,
    bars,
    inverse_condition,
    stacked,
    unit,
    wrenches,
)

REACH_TRIALS = 1441  # Angles tried for a pose at a point: a quarter of a degree apart over a full turn.


def declare_turn() -> Any:
    """Declare the range of a table's angle."""
    help = "The platform's turn. Give one value twice to fix it."
    return declare_range("Angle", "φ", "°", help, default=(-180.0, 180.0), ge=-360, le=360)


def check_turn(angles: tuple[float, float]) -> None:
    """Refuse more than a full turn."""
    if angles[1] - angles[0] > 360:
        raise InputError("angle_deg", "must span at most 360°")


class Layout(NamedTuple):
    """A table's dimensions. Joints are rows (x, y, 0), the platform's from its own centre."""

    feet: Floats
    arms: Floats
    lengths: Floats
    radius: float  # turns the angle into a length
    angles: tuple[float, float]
    edge_angle: float


@dataclass(frozen=True)
class Table(Mechanism):
    """Three telescopic legs that move a platform in a plane."""

    unjudged = ("Collisions with the workpiece, fixtures and cables",)
    axis_labels = ("x", "y", "r φ")
    is_planar = True
    pose_is_point = False
    box_share = 0.7  # so that in the plane even a box's diagonal is within the resolution

    @property
    @abstractmethod
    def layout(self) -> Layout:
        """Its dimensions."""

    def turns_fully(self) -> bool:
        """Whether the two ends of the range are one angle, so that the table can turn on through it."""
        return self.layout.angles[1] - self.layout.angles[0] == 360

    def lever(self) -> float:
        """The length that turns an angle into a distance; the angle limits feel the leg as well as the platform."""
        return max(self.layout.radius, float(self.layout.lengths.max()) / 10)

    def _turned(self, vector: Vector, pose: Vector) -> Vector:
        phi = pose[2] / self.layout.radius
        return spun(vector, cos(phi), sin(phi))

    def legs(self, pose: Vector) -> list[tuple[Vector, Vector]]:
        """The two ends of each leg, as formulas."""
        tops = [plus((pose[0], pose[1], 0.0), self._turned(arm, pose)) for arm in self.layout.arms.tolist()]
        return list(zip(self.layout.feet.tolist(), tops, strict=True))

    def margin_of(self, pose: Vector) -> Margins:
        """Of the lengths, the collisions and the joint angles."""
        legs, layout = self.legs(pose), self.layout

        def margin(rule: Rule) -> Number:
            if rule.kind == COLLISION:
                return clear_of_each_other(rule.index, legs, self.limits.leg_diameter_mm)
            to_base, (shortest, longest) = minus(*legs[rule.index]), layout.lengths[rule.index]
            if rule.kind in (REACH, TRAVEL):
                return shorter(to_base[:2], longest) if rule.kind == REACH else longer(to_base[:2], shortest)
            edges = [edge for edge in unit(layout.arms - layout.arms[rule.index]).tolist() if any(edge)]
            return least(*(outside_cone(to_base, self._turned(edge, pose), layout.edge_angle) for edge in edges))

        return margin

    def point_tape(self, *, every: bool = False) -> Tape:
        """The points reached at some angle, or at every one."""
        first, last = self.extent()[:, 2].tolist()
        turn = Free(first, last, self.lever() / self.layout.radius)
        return record(lambda point, free, _: self.margin_list([*point[:2], *free]), [turn], every=every)

    def plan_of(self, covering: Covering, *, every: bool = False) -> Covering:
        """The covering of those points, from that of the poses."""
        from core.workspace.covering.paving import sharpen

        return sharpen(covering.plan(every_layer=every), self.point_tape(every=every), Job())[0]

    def extent(self) -> Floats:
        feet, arms, lengths, radius, angles, _ = self.layout
        reach = (lengths[:, 1] + np.linalg.norm(arms, axis=1))[:, None]
        plan = np.sort([(feet - reach).max(axis=0), (feet + reach).min(axis=0)], axis=0)
        return np.column_stack([plan[:, :2], radius * np.radians(angles)])

    def held_within(self, bounds: Floats) -> Self:
        return super().held_within(np.column_stack([bounds[:, :2], self.extent()[:, 2]]))

    def grid(self, side: float) -> Grid:
        (x, y, _), (first, last) = self.bounds().T, self.extent()[:, 2]
        angles = division(first, last, side * self.layout.radius / self.lever())
        return grid_of(lattice(x[0], x[1], side), lattice(y[0], y[1], side), angles)

    def pose_axes(self) -> list[Slider]:
        centre = (self.layout.feet - self.layout.arms).mean(axis=0).round(9) + 0.0
        return [*self.position_axes(centre)[:2], *self.orientation_axes()]

    def pose_limits(self) -> Floats:
        return super().pose_limits() + np.outer((-1, 1), (0, 0, np.inf if self.turns_fully() else 0))

    def measure(self, covering: Covering) -> Measure:
        if not covering.grid.step[2]:
            return Measure("area_mm2", "Area", covering.size(), "mm²")
        inner, outer = (volume / self.layout.radius for volume in covering.size())
        return Measure("pose_volume_mm2_rad", "Pose set (x, y, φ)", (inner, outer), "mm²·rad")

    def engine_points(self, poses: Floats) -> Floats:
        return poses * (1, 1, math.radians(self.layout.radius))

    def points(self, poses: Floats) -> Floats:
        return poses * (1, 1, 0)

    def candidates(self, point: Floats) -> Floats:
        return stacked([point[0], point[1], np.unique(np.linspace(*self.layout.angles, REACH_TRIALS))])

    def joints(self, poses: Floats) -> tuple[Floats, Floats]:
        """The base joints, and the platform joints in each pose, in the plane z = 0."""
        legs = self.legs(list(self.engine_points(poses).T))
        return self.layout.feet, np.stack([stacked(top) for _, top in legs], axis=-2)

    def drive_values(self, poses: Floats) -> Floats:
        return np.linalg.norm(np.subtract(*self.joints(poses)), axis=-1)

    def linkage(self, pose: Floats) -> Linkage:
        point = self.engine_points(pose)
        base, top = (joints + point * (0, 0, 1) for joints in self.joints(pose))
        return Linkage([base], [top], bars(base, top), np.empty((0, 2, 3)), point)

    def jacobians(self, poses: Floats) -> Floats:
        """The legs' unit forces, with their moments about the middle of the platform's joints, free of units."""
        base, top = self.joints(poses)
        return wrenches((top - top.mean(axis=-2, keepdims=True)) / self.layout.radius, top - base)[..., [0, 1, 5]]

    def singular_distance(self, poses: Floats) -> Floats:
        return inverse_condition(self.jacobians(poses))

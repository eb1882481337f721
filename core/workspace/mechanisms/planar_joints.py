"""A planar 3-RPR table of any shape, by the coordinates of its joints."""

from __future__ import annotations

import functools
from dataclasses import dataclass, replace

import numpy as np

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.results.plots import Plot, Text
from core.base.results.views import Slider
from core.base.running.errors import InputError
from core.workspace.covering import Floats
from core.workspace.covering.margins import (
    Vector,
    cross,
    determinant,
    minus,
    spun,
)
from core.workspace.covering.terms import Number
from core.workspace.limits import JOINT, SINGULAR, Rule, collision_rules, length_rules, per_leg, singular_rule
from core.workspace.mechanisms.declarations import (
    SMALLEST_MM,
    declare_edge_angle,
    declare_legs,
    declare_place,
)
from core.workspace.mechanisms.kinematics import Margins
from core.workspace.mechanisms.linkage import (
    NO_SIGN,
    flat_linkage,
    stacked,
)
from core.workspace.mechanisms.tables import Layout, Table, check_turn, declare_turn

NEARLY_SINGULAR = 0.02  # A middle angle as near as this to a singularity does not serve as the home pose.


class TableLeg(Inputs):
    """One leg."""

    base_mm: tuple[float, float] = declare_place("Base", "The leg's joint on the base.", "xy")
    platform_mm: tuple[float, float] = declare_place(
        "Platform", "Its joint on the platform, from the tool point.", "xy"
    )
    length_mm: tuple[float, float] = declare_legs()


class PlanarJointsInputs(Inputs):
    """The table's legs and its range of angles."""

    legs: tuple[TableLeg, ...] = declare(
        "Legs",
        rows=(3, 3),
        start={"base_mm": [0, 400], "platform_mm": [0, 80], "length_mm": [200, 500]},
        help="The platform's joints are given at φ = 0.",
    )
    angle_deg: tuple[float, float] = declare_turn()
    joint_angle_deg: float = declare_edge_angle()

    def check(self) -> None:
        check_turn(self.angle_deg)
        if np.ptp([leg.platform_mm for leg in self.legs], axis=0).max() < SMALLEST_MM:
            raise InputError("legs", f"must have platform joints at least {SMALLEST_MM} mm apart, to set its angle")


@dataclass(frozen=True)
class PlanarJoints(Table):
    """The table whose joints lie anywhere."""

    table: PlanarJointsInputs
    held_side: float | None = None  # in a slice at one angle, the determinant's sign in the home pose of the range

    title, needs = "3-RPR table by coordinates", ("planar_joints",)
    switch_needed = (("joint_angle_deg", "joint_angles"),)

    @functools.cached_property
    def layout(self) -> Layout:
        t = self.table
        feet, arms = np.array([[(*leg.base_mm, 0), (*leg.platform_mm, 0)] for leg in t.legs]).swapaxes(0, 1)
        radius = float(np.linalg.norm(arms - arms.mean(axis=0), axis=1).max())
        return Layout(feet, arms, np.array([leg.length_mm for leg in t.legs]), radius, t.angle_deg, t.joint_angle_deg)

    def all_rules(self) -> list[Rule]:
        edges = per_leg(JOINT, 3, "leg {} is too near a platform edge")
        collisions = collision_rules(3, self.layout.feet.tolist(), self.layout.arms.tolist())
        return [*length_rules(3), *edges, *collisions, singular_rule(3)]

    @functools.cached_property
    def _home(self) -> Floats:
        """The platform over the middle of the base, at the middle angle or, if that is singular, a little above."""
        (low, high), feet, arms = self.table.angle_deg, self.layout.feet, self.layout.arms
        angles = (low + high) / 2 + np.array([0, min(30, (high - low) / 4)])
        x, y, _ = minus(
            feet.mean(axis=0), spun(arms.mean(axis=0), np.cos(np.radians(angles)), np.sin(np.radians(angles)))
        )
        poses = stacked([x, y, angles])
        return poses[int(self.singular_distance(poses)[0] < NEARLY_SINGULAR)]

    def _side(self) -> float:
        if self.held_side is not None:
            return self.held_side
        value = float(np.linalg.det(self.jacobians(self._home)))
        return float(np.sign(value)) if abs(value) > NO_SIGN else 0.0

    def margin_of(self, pose: Vector) -> Margins:
        general = super().margin_of(pose)

        def margin(rule: Rule) -> Number:
            if rule.kind != SINGULAR:
                return general(rule)
            legs = [(minus(top, foot), minus(foot, (pose[0], pose[1], 0.0))) for foot, top in self.legs(pose)]
            value = determinant([(*along[:2], cross(arm, along)[2]) for along, arm in legs])
            return value * (self._side() / (self.layout.lengths.max() or 1.0) ** 3) if self._side() else -1.0

        return margin

    def pose_axes(self) -> list[Slider]:
        return [*self.position_axes(self.engine_points(self._home))[:2], *self.orientation_axes()]

    def orientation_axes(self) -> list[Slider]:
        return [Slider("phi", "φ", *self.table.angle_deg, float(self._home[2]), "°", steps=360)]

    def oriented(self, **angles: float) -> PlanarJoints:
        return replace(self, table=self.table.replace(angle_deg=(angles["phi"],) * 2), held_side=self._side())

    def sketch(self) -> Plot:
        linkage = self.linkage(self._home)
        numbers = [Text(tuple(leg.mean(axis=0)[:2]), f" {n}", anchor=(0, 0)) for n, leg in enumerate(linkage.legs, 1)]
        return Plot([*flat_linkage(linkage, (0, 1)), *numbers], "x, mm", "y, mm", equal=True)

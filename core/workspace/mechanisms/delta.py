"""The Delta robot (Clavel, 1988), with its elbows outward. The base is at z = 0 and the platform hangs below."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused
from core.base.results.plots import Dimension, Layer, Plot, Text
from core.base.results.result import Figure
from core.base.results.views import Slider
from core.workspace.covering import Floats
from core.workspace.covering.margins import (
    Crank,
    Vector,
    clear_of_each_other,
    determinant,
    minus,
    plus,
    shorter,
    spun,
)
from core.workspace.covering.terms import Number
from core.workspace.covering.vectors import direction
from core.workspace.limits import (
    BASE,
    COLLISION,
    FRAME,
    JOINT,
    REACH,
    SINGULAR,
    TRAVEL,
    Rule,
    collision_rules,
    per_leg,
    singular_rule,
)
from core.workspace.mechanisms.base import Analysis, Mechanism
from core.workspace.mechanisms.declarations import (
    declare_length,
    declare_range,
)
from core.workspace.mechanisms.kinematics import Margins
from core.workspace.mechanisms.linkage import (
    Linkage,
    bars,
    flat_linkage,
    inverse_condition,
    ring,
    unit,
)

ARM_DEGREES = (0.0, 120.0, 240.0)
RAYS = tuple(direction(angle) for angle in ARM_DEGREES)


class DeltaInputs(Inputs):
    """The Delta robot's dimensions."""

    base_radius_mm: float = declare_length("Base radius", "R", "From the axis to each arm's pivot.")
    platform_radius_mm: float = declare_length("Platform radius", "r", "From the centre to each pair of rods.", ge=0)
    arm_mm: float = declare_length("Arm", "a", "From the pivot to the elbow.")
    rod_mm: float = declare_length("Rod", "l", "From the elbow to the platform.")
    arm_deg: tuple[float, float] = declare_range(
        "Arm angle", "θ", "°", "Below the outward horizontal.", default=(0.0, 90.0), ge=-120, le=150
    )
    swing_deg: float = declare(
        "Greatest rod swing",
        unit="°",
        default=45.0,
        gt=0,
        le=90,
        help="For the joint-angle limit: how far the ball joints let a rod leave its arm's plane.",
    )
    clearance_mm: float = declare_length(
        "Least depth", "c", "For the frame limit: the platform stays this far below the base.", default=0.0, ge=0
    )


@dataclass(frozen=True)
class Delta(Mechanism):
    """A pose is the platform's centre."""

    delta: DeltaInputs

    title, needs = "Delta robot", ("delta",)
    unjudged = ("Collisions of the arms, and with the workpiece and cables",)
    switch_needed = (("arm_deg", "leg_travel"), ("swing_deg", "joint_angles"), ("clearance_mm", "frame_clearance"))
    tool_axis, drive_unit = (0.0, 0.0, -1.0), "°"

    def idle(self) -> Iterator[Unused]:
        if not self.delta.clearance_mm:
            yield Unused("limits.frame_clearance", 'It counts only when the Delta\'s "Least depth" is above 0.')

    def all_rules(self) -> list[Rule]:
        frame = [Rule(FRAME, 0, (), "the platform is too near the frame")] if self.delta.clearance_mm else []
        return [
            Rule(BASE, 0, (), "the platform is above the base"),
            *frame,
            *per_leg(REACH, 3, "arm {} cannot reach"),
            *per_leg(TRAVEL, 3, "arm {} is past its stop"),
            *per_leg(JOINT, 3, "rod {} swings too far"),
            *collision_rules(3, tops=ring(self.delta.platform_radius_mm, ARM_DEGREES).tolist()),
            singular_rule(3),
        ]

    def margin_of(self, pose: Vector) -> Margins:
        d, depth = self.delta, -pose[2]
        ends = [spun(pose, ray[0], -ray[1]) for ray in RAYS]  # outward and sideways, in each arm's plane
        arms = [Crank(u + d.platform_radius_mm - d.base_radius_mm, v, depth, d.arm_mm, d.rod_mm) for u, v, _ in ends]

        @functools.cache
        def rods() -> list[tuple[Vector, Vector]]:
            elbows = [
                (d.base_radius_mm + d.arm_mm * out, 0.0, -d.arm_mm * down) for out, down in map(Crank.direction, arms)
            ]
            joints = [plus(pose, (*ray, 0.0), d.platform_radius_mm) for ray in RAYS]
            return [(spun(elbow, *ray), joint) for elbow, joint, ray in zip(elbows, joints, RAYS, strict=True)]

        def margin(rule: Rule) -> Number:
            if rule.kind in (BASE, FRAME):
                return depth - (d.clearance_mm if rule.kind == FRAME else 0.0)
            if rule.kind == JOINT:
                return shorter([ends[rule.index][1]], d.rod_mm * direction(d.swing_deg)[1])
            if rule.kind == SINGULAR:
                return -determinant([minus(joint, elbow) for elbow, joint in rods()]) / d.rod_mm**2
            if rule.kind == COLLISION:
                return clear_of_each_other(rule.index, rods(), self.limits.leg_diameter_mm)
            return arms[rule.index].reaches() if rule.kind == REACH else arms[rule.index].within(d.arm_deg)

        return margin

    def _radius(self) -> float:
        """Some arm's plane is at least 60° from any direction, and no rod leaves its plane by more than its length."""
        return self.delta.rod_mm / direction(60)[1]

    def extent(self) -> Floats:
        radius = self._radius()
        return np.array([[-radius, -radius, -self.delta.arm_mm - self.delta.rod_mm], [radius, radius, 0.0]])

    def pose_axes(self) -> list[Slider]:
        d, (out, down) = self.delta, direction(sum(self.delta.arm_deg) / 2)
        inward = d.base_radius_mm - d.platform_radius_mm + d.arm_mm * out
        home = min(-d.arm_mm * down - max(d.rod_mm**2 - inward**2, 0) ** 0.5, 0)
        x, y = (Slider(name, name, -self._radius(), self._radius(), 0.0, "mm") for name in "xy")
        return [x, y, Slider("z", "z", -d.arm_mm - d.rod_mm, 0.0, home, "mm")]

    def home(self) -> Floats:
        """On the axis with the arms nearly stretched, where the platform is below the elbows whatever their stops."""
        d = self.delta
        reach = d.arm_mm + d.rod_mm - min(d.arm_mm, d.rod_mm) / 10
        return np.array([0.0, 0.0, -(max(reach**2 - (d.base_radius_mm - d.platform_radius_mm) ** 2, 0) ** 0.5)])

    def arm_angles(self, poses: Floats) -> Floats:
        """θ of each arm in radians; an arm that cannot reach comes as near as it can."""
        d = self.delta
        to_joint = poses[..., None, :] + ring(d.platform_radius_mm - d.base_radius_mm, ARM_DEGREES)
        u, depth = (to_joint * ring(1.0, ARM_DEGREES)).sum(axis=-1), -to_joint[..., 2]
        k = ((to_joint**2).sum(axis=-1) + d.arm_mm**2 - d.rod_mm**2) / (2 * d.arm_mm)
        planar = np.hypot(u, depth)
        return np.arctan2(depth, u) - np.arctan2(np.sqrt(np.maximum(planar**2 - k**2, 0)), k)

    def _rods(self, poses: Floats) -> tuple[Floats, Floats]:
        d, theta = self.delta, self.arm_angles(poses)[..., None]
        elbows = ring(1.0, ARM_DEGREES) * (d.base_radius_mm + d.arm_mm * np.cos(theta))
        elbows = elbows - np.eye(3)[2] * d.arm_mm * np.sin(theta)
        return elbows, poses[..., None, :] + ring(d.platform_radius_mm, ARM_DEGREES)

    def linkage(self, pose: Floats) -> Linkage:
        base, (elbows, joints) = ring(self.delta.base_radius_mm, ARM_DEGREES), self._rods(pose)
        return Linkage([base], [joints], bars(elbows, joints), bars(base, elbows), pose)

    def drive_values(self, poses: Floats) -> Floats:
        return np.degrees(self.arm_angles(poses))

    def drives(self, pose: Floats) -> Figure:
        return Figure("point.arm_deg", "Arm angles", np.degrees(self.arm_angles(pose)), "°", decimals=2)

    def singular_distance(self, poses: Floats) -> Floats:
        elbows, joints = self._rods(poses)
        return inverse_condition(unit(joints - elbows))

    def analysis(self) -> Analysis:
        return Analysis(notes=["Only poses with the elbows outward count. For collisions, a pair of rods is one bar."])

    def sketch(self) -> Plot:
        shown = DeltaInputs(base_radius_mm=250, platform_radius_mm=110, arm_mm=330, rod_mm=640)
        linkage = replace(self, delta=shown).linkage(np.array([0.0, 0.0, -620.0]))
        elbow, joint = linkage.legs[0][:, ::2]
        notes: list[Layer] = [
            Dimension((0, 0), (250, 0), "R", 50),
            Dimension((0, -620), (110, -620), "r", -50),
            Dimension((250, 0), tuple(elbow), "a, θ", 60),
            Dimension(tuple(elbow), tuple(joint), "l", 60),
            Text((0, -420), "x, y, z", "purple"),
        ]
        return Plot([*flat_linkage(linkage, (0, 2)), *notes], equal=True)

"""The Delta robot (Clavel, 1988), with its elbows outward. The base is at z = 0 and the platform hangs below."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.results.plots import Dimension, Layer, Plot, Text
from core.base.results.result import Figure
from core.base.results.views import Slider
from core.workspace.covering import Floats, Grid, grid_of, lattice
from core.workspace.covering.interval import Interval, enclose, formula, least, magnitude, root, square
from core.workspace.covering.vectors import Vector, cross, direction, dot, minus, segment_distance
from core.workspace.limits import (
    BASE,
    COLLISION,
    FOOT,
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
from core.workspace.mechanisms.base import (
    Analysis,
    Linkage,
    Mechanism,
    bars,
    declare_length,
    declare_range,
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


class DeltaDesign(NamedTuple):
    """The Delta robot as kernels see it. Angles are (cosine, sine)."""

    base: float
    platform: float
    arm: float
    rod: float
    upper_stop: tuple[float, float]
    lower_stop: tuple[float, float]
    side_reach: float
    clearance: float
    diameter: float

    def margin(self, rule: int, leg: int, x: Interval, y: Interval, z: Interval) -> Interval:
        if rule == BASE:
            return -z
        if rule == FRAME:
            return -z - self.clearance
        if rule == JOINT:
            return -magnitude(y * RAYS[leg][0] - x * RAYS[leg][1]) + self.side_reach
        if rule == SINGULAR:
            a, b, c = _rod(self, 0, x, y, z), _rod(self, 1, x, y, z), _rod(self, 2, x, y, z)
            return -dot(minus(a[1], a[0]), cross(minus(b[1], b[0]), minus(c[1], c[0])))
        if rule == COLLISION:
            a, b = _rod(self, leg // 3 % 3, x, y, z), _rod(self, leg % 3, x, y, z)
            return segment_distance(a[0], a[0] if leg // 9 == FOOT else a[1], b[0], b[1]) - self.diameter
        u, v = _in_arm_frame(self, leg, x, y)
        if rule == REACH:
            planar = root(square(u) + square(z))
            nearest, farthest = root(square(planar - self.arm) + square(v)), root(square(planar + self.arm) + square(v))
            return least(-nearest + self.rod, farthest - self.rod)
        return least(_past(self, self.upper_stop, u, v, z), -_past(self, self.lower_stop, u, v, z))


@formula
def _in_arm_frame(delta: DeltaDesign, leg: int, x: Interval, y: Interval) -> tuple[Interval, Interval]:
    """A rod's platform end from its arm's pivot: outward, and sideways."""
    cos, sin = RAYS[leg]
    return x * cos + y * sin + delta.platform - delta.base, y * cos - x * sin


@formula
def _past(delta: DeltaDesign, stop: tuple[float, float], u: Interval, v: Interval, z: Interval) -> Interval:
    """Above zero where the arm's angle θ = β - acos(k / ρ) is greater than a stop's, with β the bearing of (u, -z).

    That is so if β is up to a half turn past the stop and the rod is too short for an elbow at the stop,
    or if β is further past it, which only a stop above the horizontal allows.
    """
    gap = root(square(u - delta.arm * stop[0]) + square(v) + square(z + delta.arm * stop[1])) - delta.rod
    bearing = -(z * stop[0]) - u * stop[1]
    return least(gap, bearing) if stop[1] >= 0 else -least(-gap, bearing)


@formula
def _rod(delta: DeltaDesign, leg: int, x: Interval, y: Interval, z: Interval) -> tuple[Vector, Vector]:
    """The elbow and the platform end of a rod, from its length: u cos θ - z sin θ = k."""
    u, v = _in_arm_frame(delta, leg, x, y)
    planar = square(u) + square(z)
    k = (planar + square(v) + square(enclose(delta.arm)) - square(enclose(delta.rod))) / (2.0 * delta.arm)
    s = root(planar - square(k))
    outward = up = Interval(-1.0, 1.0)
    if planar.lo > 0.0:
        outward, up = (k * u - s * z) / planar, (k * z + s * u) / planar
    (cos, sin), radius = RAYS[leg], outward * delta.arm + delta.base
    return (radius * cos, radius * sin, up * delta.arm), (x + delta.platform * cos, y + delta.platform * sin, z)


@dataclass(frozen=True)
class Delta(Mechanism):
    """A pose is the platform's centre."""

    delta: DeltaInputs

    needs = ("delta",)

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

    def design(self) -> DeltaDesign:
        d, (low, high) = self.delta, self.delta.arm_deg
        sizes = d.base_radius_mm, d.platform_radius_mm, d.arm_mm, d.rod_mm
        angles = direction(low), direction(high)
        swing = d.rod_mm * direction(d.swing_deg)[1]
        return DeltaDesign(*sizes, *angles, swing, d.clearance_mm, self.limits.leg_diameter_mm)

    def _radius(self) -> float:
        """Some arm's plane is at least 60° from any direction, and no rod leaves its plane by more than its length."""
        return self.delta.rod_mm / direction(60)[1]

    def grid(self, side: float) -> Grid:
        across = lattice(-self._radius(), self._radius(), side)
        return grid_of(across, across, lattice(-self.delta.arm_mm - self.delta.rod_mm, 0, side))

    def pose_axes(self) -> list[Slider]:
        d, (cos, sin) = self.delta, direction(sum(self.delta.arm_deg) / 2)
        inward = d.base_radius_mm - d.platform_radius_mm + d.arm_mm * cos
        home = min(-d.arm_mm * sin - max(d.rod_mm**2 - inward**2, 0) ** 0.5, 0)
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

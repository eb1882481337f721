"""The 3-RPS tripod of Gaponenko, Rybak and Malyshev (2020)."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.base.results.plots import Dimension, Layer, Plot, Text
from core.base.results.views import Slider
from core.base.running.job import Job
from core.workspace.covering import WORD, Axis, Covering, Floats, Grid, division, grid_of, lattice
from core.workspace.covering.margins import (
    Vector,
    minus,
    shorter,
    squared,
)
from core.workspace.covering.terms import Free, Number, Tape, record, root
from core.workspace.covering.vectors import direction
from core.workspace.limits import (
    BASE,
    JOINT,
    Rule,
    collision_rules,
    length_rules,
    per_leg,
    singular_rule,
)
from core.workspace.mechanisms.base import ANY_DIRECTION, Mechanism
from core.workspace.mechanisms.kinematics import Margins
from core.workspace.mechanisms.linkage import (
    Linkage,
    bars,
    flat_linkage,
    inverse_condition,
    ring,
    wrenches,
)
from core.workspace.mechanisms.tripod_formulas import TripodFormulas, axis_of, doubled, halves_of, within_tilts
from core.workspace.mechanisms.tripod_inputs import TripodInputs
from core.workspace.mechanisms.tripod_rules import JOINT_DEGREES, TripodDesign

TILT_BYTES = 80  # Kept for each tilt cell besides its heights: two enclosures and the marks of the flood fill.
MAX_TILT_BYTES = 450 * 2**20
BORDER = 0.03  # Of a contracted range, on each side.
NEWTON_STARTS, NEWTON_STEPS = 15, 25  # Per side, and each; the tool's map has at most a few well-spaced roots.
ON_POINT = 1e-9  # Relative to the mechanism's size: a root of Newton's method is this near, a failure is not.


@dataclass(frozen=True)
class Tripod(Mechanism):
    """A pose is (ψ, θ, z), with z the height of the platform's centre."""

    tripod: TripodInputs

    title, needs = "Tripod", ("tripod",)
    unjudged = ("Collisions with the frame, workpiece and cables", ANY_DIRECTION)
    switch_needed, tool_axis = (("joint_angle_deg", "joint_angles"),), (0.0, 0.0, 1.0)
    has_one_pose = pose_is_point = False

    @property
    def usual_boxes(self) -> int:
        return 5_000_000

    @property
    def usual_gap(self) -> float:
        return 0.05

    def all_rules(self) -> list[Rule]:
        joints = per_leg(JOINT, 3, "leg {} is too near a platform edge")
        base = Rule(BASE, 0, (), "the platform's centre is behind the base")
        return [*length_rules(3), base, *joints, *collision_rules(3), singular_rule(3)]

    def formulas(self, halves: Vector, tool_height: Number) -> TripodFormulas:
        """Its tool point and margins with the tool tilted twice as far as a unit vector."""
        return TripodFormulas(self.design(), self.tripod.joint_angle_deg, halves, tool_height)

    def margin_of(self, pose: Vector) -> Margins:
        return self.formulas(halves_of(axis_of(*pose[:2])), pose[2]).margin

    def free_tilts(self) -> list[Free]:
        """ψ and θ, in radians."""
        speed = abs(self.tripod.tool_offset_mm) + self.tripod.platform_radius_mm
        return [Free(math.radians(low), math.radians(high), speed) for low, high in self._tilts()]

    def _tape(self, cone: float | None) -> Tape:
        """The free coordinates are a and b of `halves_of`, in which the formulas are the simplest."""
        t, lever = self.tripod, 2 * self.free_tilts()[0].lever

        def rows(point: Vector, free: Vector, given: Vector) -> list[Number]:
            halves = (*free, root(1.0 - squared(free)))
            formulas, axis = self.formulas(halves, point[2]), doubled(halves)
            aim = [] if cone is None else [shorter(minus(axis, given[:3]), 2 * direction(cone / 2)[1])]
            margins = [*map(formulas.margin, self.rules()), within_tilts(axis, t.psi_deg, t.theta_deg), *aim]
            return [*minus(formulas.plan(), point[:2]), *margins]

        most = (1 + BORDER) * math.sqrt((1 - self._upright()) / 2) + ON_POINT
        return record(rows, [Free(-most, most, lever)] * 2, equations=2)

    def point_tape(self) -> Tape:
        return self._tape(None)

    def aim_tape(self, cone: float) -> Tape:
        return self._tape(cone)

    def extent(self) -> Floats:
        """Of its poses (ψ, θ, tool height), which is what is contracted. The centre is at the joints' mean height."""
        t = self.tripod
        heights = min(t.tool_offset_mm, 0), t.leg_mm[1] + max(t.tool_offset_mm, 0)
        return np.column_stack([*np.radians([t.psi_deg, t.theta_deg]), heights])

    def contracted(self, job: Job) -> Self:
        """With a border, since no tilt at the end of a grid can be proved."""
        low, high = super().contracted(job).bounds()
        return self.held_within(np.clip([low - (high - low) * BORDER, high + (high - low) * BORDER], *self.extent()))

    def design(self, datum: float = 0.0, sense: float = 1.0) -> TripodDesign:
        t = self.tripod
        sizes = t.base_radius_mm, t.platform_radius_mm, *t.leg_mm, t.tool_offset_mm
        return TripodDesign(*sizes, direction(t.joint_angle_deg), float(self.limits.leg_diameter_mm), datum, sense)

    def _upright(self) -> float:
        """The cosine of the greatest tilt."""
        return math.prod(math.cos(math.radians(max(map(abs, ends)))) for ends in self._tilts())

    def radius(self) -> float:
        """A bound on the tool's distance from the axis: the centre strays by r (1 - cos tilt) / 2."""
        upright = self._upright()
        sideways = abs(self.tripod.tool_offset_mm) * math.sqrt(1 - upright**2)
        return sideways + self.tripod.platform_radius_mm * (1 - upright) / 2

    def heights(self) -> tuple[float, float]:
        """Bounds on the tool's height."""
        low, high = self.bounds()[:, 2].tolist()
        return low, high

    def _tilts(self) -> list[list[float]]:
        ranges = np.array([self.tripod.psi_deg, self.tripod.theta_deg])
        return list(np.clip(np.degrees(self.bounds()[:, :2].T), ranges[:, :1], ranges[:, 1:]).tolist())

    def grid(self, side: float) -> Grid:
        across = lattice(-self.radius(), self.radius(), side)
        return grid_of(across, across, lattice(*self.heights(), side))

    def tilt_grid(self, stride: float, layers: Axis) -> Grid:
        """Cells of (ψ, θ, z), across each of which the tool moves by about `stride`."""
        speed = abs(self.tripod.tool_offset_mm) + self.tripod.platform_radius_mm
        psi, theta = (division(math.radians(low), math.radians(high), stride / speed) for low, high in self._tilts())
        return grid_of(psi, theta, layers)

    def poses_grid(self, side: float) -> Grid:
        """The cells of (ψ, θ, tool height) behind a covering with boxes of this side."""
        return self.tilt_grid(side / 2, lattice(*self.heights(), side))

    def load(self, side: float) -> float:
        return max(super().load(side), tilt_load(self.poses_grid(side)))

    def cover(self, side: float, job: Job) -> Covering:
        from core.workspace.mechanisms.tripod_heights import cover_poses
        from core.workspace.mechanisms.tripod_projection import project

        poses = cover_poses(self.design(), self.rule_array(), self.poses_grid(side), job.part(0, 0.7))
        return project(self.design(), poses, self.grid(side), job.part(0.7, 1))

    def sharpened(self, covering: Covering, job: Job) -> Covering:
        from core.workspace.covering.paving import sharpen

        return sharpen(covering, self.point_tape(), job)[0]

    def points(self, poses: Floats) -> Floats:
        return self.placement(poses)[2]

    def drive_values(self, poses: Floats) -> Floats:
        return np.linalg.norm(self.placement(poses)[1] - ring(self.tripod.base_radius_mm, JOINT_DEGREES), axis=-1)

    def pose_axes(self) -> list[Slider]:
        t = self.tripod
        home = math.sqrt(max((sum(t.leg_mm) / 2) ** 2 - (t.base_radius_mm - t.platform_radius_mm) ** 2, 0))
        psi, theta = (
            Slider(key, label, low, high, min(max(0.0, low), high), "°", steps=180)
            for key, label, (low, high) in (("psi", "ψ", t.psi_deg), ("theta", "θ", t.theta_deg))
        )
        return [psi, theta, Slider("z", "z", 0.0, t.leg_mm[1], home or t.leg_mm[1] / 4, "mm")]

    def home(self) -> Floats:
        return np.array([0.0, 0.0, self.pose_axes()[2].value])  # level, whatever the ranges of tilt

    def placement(self, poses: Floats) -> tuple[Floats, Floats, Floats]:
        """The platform's centre, its joints and the tool point in each pose."""
        psi, theta, r = np.radians(poses[..., 0]), np.radians(poses[..., 1]), self.tripod.platform_radius_mm
        n = np.stack([np.sin(theta) * np.cos(psi), -np.sin(psi), np.cos(theta) * np.cos(psi)], axis=-1)
        nx, ny, lift = n[..., 0], n[..., 1], 1 + n[..., 2]
        centre = np.stack([r * (ny**2 - nx**2) / (2 * lift), r * nx * ny / lift, poses[..., 2]], axis=-1)
        level = ring(r, JOINT_DEGREES)
        arms = level - (n @ level.T)[..., None] * ((n + np.eye(3)[2]) / lift[..., None])[..., None, :]
        return centre, centre[..., None, :] + arms, centre + self.tripod.tool_offset_mm * n

    def engine_points(self, poses: Floats) -> Floats:
        return np.column_stack([np.radians(poses[:, :2]), self.placement(poses)[2][:, 2]])

    def at_height(self, tilts: Floats, height: float) -> Floats:
        """The poses with these (ψ, θ) that put the tool at a height."""
        poses = np.column_stack([tilts, np.zeros(len(tilts))])
        poses[:, 2] = height - self.placement(poses)[2][:, 2]
        return poses

    def tilt_samples(self, count: int) -> Floats:
        """Evenly spaced (ψ, θ), `count` to a side."""
        lines = [np.unique(np.linspace(low, high, count)) for low, high in self._tilts()]
        return np.stack(np.meshgrid(*lines), axis=-1).reshape(-1, 2)

    def candidates(self, point: Floats) -> Floats:
        def miss(tilts: Floats) -> Floats:
            return self.placement(self.at_height(tilts, 0))[2][:, :2] - point[:2]

        tilts, (low, high) = self.tilt_samples(NEWTON_STARTS), np.transpose(self._tilts())
        for _ in range(NEWTON_STEPS):
            slopes = np.stack([miss(tilts + step) - miss(tilts - step) for step in 1e-4 * np.eye(2)], axis=-1) / 2e-4
            step = (np.linalg.pinv(slopes) @ miss(tilts)[..., None])[..., 0]
            tilts = np.clip(tilts - np.clip(step, -15, 15), low, high)
        size = self.tripod.platform_radius_mm + abs(self.tripod.tool_offset_mm)
        return self.at_height(tilts[np.hypot(*miss(tilts).T) <= ON_POINT * size], point[2])

    def linkage(self, pose: Floats) -> Linkage:
        base, (centre, top, tool) = ring(self.tripod.base_radius_mm, JOINT_DEGREES), self.placement(pose)
        return Linkage([base], [top], bars(base, top), bars(centre, tool), tool)

    def singular_distance(self, poses: Floats) -> Floats:
        """From the three leg forces, and the three forces with which the hinges hold the legs in their planes."""
        centre, top, _ = self.placement(poses)
        arms = (top - centre[:, None]) / self.tripod.platform_radius_mm
        hinges = np.broadcast_to(ring(1.0, np.add(JOINT_DEGREES, 90)), arms.shape)
        legs = top - ring(self.tripod.base_radius_mm, JOINT_DEGREES)
        return inverse_condition(np.concatenate([wrenches(arms, legs), wrenches(arms, hinges)], axis=1))

    def sketch(self) -> Plot:
        shown = TripodInputs(base_radius_mm=400, platform_radius_mm=150, leg_mm=(0, 1), tool_offset_mm=160)
        linkage = replace(self, tripod=shown).linkage(np.array([0.0, 0.0, 330.0]))
        notes: list[Layer] = [
            Dimension((0, 0), (400, 0), "R", -45),
            Dimension((0, 330), (150, 330), "r", 50),
            Dimension((0, 330), (0, 490), "h", 90),
            Text((320, 190), "l"),
            Text((40, 230), "ψ, θ, z", "purple"),
        ]
        return Plot([*flat_linkage(linkage, (0, 2)), *notes], equal=True)


def tilt_load(grid: Grid) -> float:
    """The share of the allowed memory that a grid of tilts takes."""
    return (grid.stored_boxes * 16 // WORD + grid.shape[0] * grid.shape[1] * TILT_BYTES) / MAX_TILT_BYTES

"""A serial arm. With three moving joints its bounds are guaranteed; with more, its workspace is sampled."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.base.geometry.mesh import Mesh
from core.base.inputs.validation import Unused
from core.base.results.plots import Plot, Text
from core.base.results.result import Check, Figure
from core.base.results.views import Slider
from core.base.running.errors import InputError
from core.base.running.job import Job
from core.workspace.covering import Covering, Floats
from core.workspace.covering.margins import (
    AMPLE,
    Vector,
)
from core.workspace.covering.terms import Number, Tape, least
from core.workspace.limits import BASE, FRAME, REACH, TRAVEL, Rule
from core.workspace.mechanisms.arms.chain import Chain, unplaced
from core.workspace.mechanisms.arms.inputs import SerialInputs
from core.workspace.mechanisms.arms.sampling import SAMPLED_BOXES, drawn_poses, greatest_over, sampled_covering
from core.workspace.mechanisms.arms.sweeping import Sweep
from core.workspace.mechanisms.base import MAX_STORED_BOXES, Analysis, Mechanism
from core.workspace.mechanisms.inverse import onto, slopes
from core.workspace.mechanisms.kinematics import Margins
from core.workspace.mechanisms.linkage import (
    Linkage,
    bars,
    flat_linkage,
    inverse_condition,
    ring,
    stacked,
)

STARTS, STEPS = 200, 40  # Of the search for the poses at a point.
BORDER = 0.02  # Of its size: round a workspace whose ends were only searched for.
SWEPT_MEMORY = 4  # The swept boxes are copied for three turns.


@dataclass(frozen=True)
class Serial(Mechanism):
    """A pose is the value of each joint that moves the point."""

    arm: SerialInputs

    title, needs = "Serial arm", ("serial",)
    unjudged = ("Collisions of the links with each other, the floor and the workpiece", "The tool's direction")
    switch_needed = (("floor_mm", "frame_clearance"),)
    near_singularity = "slow motions of the tool need fast joints"
    at_singularity = "Its joints cannot move the point in every direction."
    map_axes = (1, 2)
    has_one_pose = pose_is_point = False

    @functools.cached_property
    def _as_given(self) -> Chain:
        try:
            return self.arm.chain()
        except InputError as error:
            raise error.under("serial") from None

    @functools.cached_property
    def chain(self) -> Chain:
        """With the ranges that are in force."""
        chain, limited = self._as_given, self.limits.leg_travel
        return replace(chain, joints=[j if j.slides or limited else replace(j, limits=None) for j in chain.joints])

    @property
    def is_sampled(self) -> bool:
        return self.chain.moving > 3

    @property
    def usual_boxes(self) -> int:
        return SAMPLED_BOXES if self.is_sampled else 700_000

    @property
    def usual_gap(self) -> float:
        return 0.05

    def idle(self) -> Iterator[Unused]:
        for row in range(0 if self.limits.leg_travel else len(self.arm.joints)):
            reason = 'It counts only when "Leg travel" is on.'
            if (ends := self.arm.joints[row].range_deg) and ends[0] < ends[1]:
                yield Unused(
                    f"serial.joints.{row}.range_deg", reason, 'Switch "Leg travel" on', {"limits.leg_travel": True}
                )

    def all_rules(self) -> list[Rule]:
        joints = enumerate(self._as_given.joints[: self.chain.moving])
        stops = [
            Rule(REACH if j.slides else TRAVEL, n, (n,), f"joint {j.name} is past its stop")
            for n, j in joints
            if j.limits
        ]
        return [Rule(BASE, 0, (), ""), *stops, Rule(FRAME, 0, (), "the point is below the floor")]

    def margin_of(self, pose: Vector) -> Margins:
        def margin(rule: Rule) -> Number:
            if rule.kind in (BASE, FRAME):  # the first always holds, so that an arm without limits has a margin
                return self.chain.point(pose)[2] - self.arm.floor_mm if rule.kind == FRAME else AMPLE
            joint, value = self.chain.joints[rule.index], pose[rule.index]
            lever = 1.0 if joint.slides else self.chain.levers()[rule.index]
            return least(value - joint.ends[0] * joint.scale, joint.ends[1] * joint.scale - value) * lever

        return margin

    def _sweep(self) -> Sweep:
        return Sweep(self.chain, self.arm.floor_mm if self.limits.frame_clearance else None)

    def tape(self) -> Tape:
        return self._sweep().point_tape()

    def extent(self) -> Floats:
        return self.chain.joints[0].frame[:3, 3] + np.array([[-1.001], [1.001]]) * self.chain.levers()[0]

    def contracted(self, job: Job) -> Self:
        if not self.is_sampled:
            return super().contracted(job)

        def farthest(way: Floats) -> float:
            return self._greatest(lambda points: points @ way)

        ends = np.array([[sense * farthest(sense * axis) for axis in np.eye(3)] for sense in (-1, 1)])
        return self.held_within(ends + np.array([[-BORDER], [BORDER]]) * np.ptp(ends, axis=0).max())

    def load(self, side: float) -> float:
        if self.is_sampled:
            return self.grid(side).boxes / (4 * SAMPLED_BOXES)
        swept = self._sweep().swept_grid(self.bounds(), side)
        return max(8 * super().load(side), SWEPT_MEMORY * swept.stored_boxes / MAX_STORED_BOXES)

    def cover(self, side: float, job: Job) -> Covering:
        if self.is_sampled:
            return sampled_covering(self, self.grid(side), job)
        return self._sweep().cover(self.grid(side), self.bounds(), job)

    def _ranges(self) -> Floats:
        return np.transpose([joint.ends for joint in self.chain.joints[: self.chain.moving]])

    def pose_axes(self) -> list[Slider]:
        """At home the joints are a little off their middles, where most arms are stretched and singular."""
        return [
            Slider(f"q{n}", f"q{n}", low, high, (low + high) / 2 + min(high - low, 360) / 6 * (n > 1), unit, steps=360)
            for n, ((low, high), unit) in enumerate(zip(self._ranges().T.tolist(), self.drive_units(), strict=True), 1)
        ]

    def pose_limits(self) -> Floats:
        return np.transpose([joint.limits or (-np.inf, np.inf) for joint in self.chain.joints[: self.chain.moving]])

    def engine_points(self, poses: Floats) -> Floats:
        return poses * [joint.scale for joint in self.chain.joints[: self.chain.moving]]

    def points(self, poses: Floats) -> Floats:
        return stacked(self.chain.point(list(self.engine_points(poses).T)))

    def candidates(self, point: Floats) -> Floats:
        poses, arrived = onto(self, drawn_poses(self._ranges(), STARTS, np.random.default_rng(0)), point, STEPS)
        return np.where(np.isinf(self.pose_limits()[0]), (poses + 180) % 360 - 180, poses)[arrived]

    def drive_values(self, poses: Floats) -> Floats:
        return poses

    def drive_units(self) -> list[str]:
        return ["mm" if joint.slides else "°" for joint in self.chain.joints[: self.chain.moving]]

    def drives(self, pose: Floats) -> Figure:
        return Figure("point.joints", "Joints, in ° or mm", pose, decimals=2)

    def singular_distance(self, poses: Floats) -> Floats:
        """Of the point's motion. A turn counts as the way that it moves the stretched arm's end."""
        lengths = [
            j.scale * (1.0 if j.slides else self.chain.levers()[0]) for j in self.chain.joints[: self.chain.moving]
        ]
        return inverse_condition(slopes(self.points, poses) / lengths)

    def linkage(self, pose: Floats) -> Linkage:
        frames, point = self.chain.frames(pose), self.points(pose[None])[0]
        knees = np.array([*(frame[:3, 3] for frame in frames[: self.chain.moving + 1]), point])
        plate = ring(self.chain.levers()[0] / 12, np.arange(0.0, 360, 30))
        return Linkage([plate], [], bars(knees[1:-1], knees[2:]), bars(knees[0], knees[1]), point)

    def bodies(self, pose: Floats) -> list[tuple[Mesh, Floats]]:
        frames = self.chain.frames(pose)
        return [(mesh, frames[body.joints] @ body.frame) for body in self.chain.bodies if (mesh := body.load())]

    def _greatest(self, measure: Callable[[Floats], Floats]) -> float:
        return greatest_over(lambda poses: measure(self.points(poses)), self._ranges())

    def reach_from_axis(self) -> float:
        """The point's greatest distance from the first joint's axis, within the joints' ranges."""
        first = self.chain.joints[0].frame
        return self._greatest(lambda points: np.hypot(*unplaced(first, list(points.T))[:2]))

    def load_doubt(self) -> str:
        return "The load is taken at the wrist's centre, and has more leverage at the tool." * (
            self.arm.out_to == "wrist"
        )

    def analysis(self) -> Analysis:
        chain, whole = self.chain, self.arm.whole_chain()
        figures = [
            Figure("arm.moving_joints", "Joints that move the point", chain.moving, group="Arm"),
            Figure("arm.reach_mm", "Reach from the first axis", self.reach_from_axis(), "mm", decimals=1),
        ]
        notes = [chain.account] if chain.account else []
        if self.arm.out_to == "wrist":
            notes.append("The workspace, the point and the part are those of the wrist's centre, not of the tool.")
        if not self.is_sampled:
            return Analysis(figures, notes=notes)
        advice = f"{chain.moving} joints move the point, so its workspace is sampled: no bound is guaranteed."
        check = Check("guaranteed", "The bounds are guaranteed", "warn", advice=advice)
        if (wrist := whole.to_wrist()) and wrist.moving == 3:
            check = check.offering("Cover the wrist's centre", {"serial.out_to": "wrist"})
        return Analysis(figures, [check], notes=notes)

    def sketch(self) -> Plot:
        linkage = self.linkage(self.home())
        across = int(np.ptp(linkage.legs[..., 1]) > np.ptp(linkage.legs[..., 0]))
        places: dict[tuple[float, ...], list[str]] = {}
        for n, leg in enumerate(linkage.legs, 1):
            places.setdefault(tuple(leg[0, [across, 2]].round().tolist()), []).append(f"q{n}")
        names = [Text((x, z), ", ".join(joints), anchor=(-0.3, 1.2)) for (x, z), joints in places.items()]
        return Plot([*flat_linkage(linkage, (across, 2)), *names], f"{'xy'[across]}, mm", "z, mm", equal=True)

"""A hexapod of any shape, over ranges of orientation (Merlet, Parallel Robots, 2006, chapter 7)."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from core.base.inputs.validation import Unused
from core.base.results.plots import Plot, Text
from core.base.results.result import Figure
from core.base.results.views import Slider
from core.workspace.covering import Floats
from core.workspace.covering.margins import (
    Vector,
    axis_in_cone,
    free_in_cone,
)
from core.workspace.covering.terms import Free, Number, Tape, record
from core.workspace.limits import (
    BASE,
    FRAME,
    JOINT,
    REACH,
    TRAVEL,
    Rule,
    collision_rules,
    length_rules,
    per_leg,
    singular_rule,
)
from core.workspace.mechanisms.base import Analysis, Mechanism
from core.workspace.mechanisms.declarations import (
    SMALLEST_MM,
)
from core.workspace.mechanisms.hexapod_inputs import HexapodInputs
from core.workspace.mechanisms.hexapod_legs import Legs, turn_by, turn_towards
from core.workspace.mechanisms.kinematics import Margins
from core.workspace.mechanisms.linkage import (
    NO_SIGN,
    Linkage,
    bars,
    flat_linkage,
    inverse_condition,
    ring,
    stacked,
    wrenches,
)

TRIED = {0: 1, 1: 361, 2: 41, 3: 15}  # Values of each angle tried for a pose at a point, by the number that vary.
ANGLES = ("roll", "pitch", "yaw")


@dataclass(frozen=True)
class Hexapod(Mechanism):
    """A pose is the tool point, and roll, pitch and yaw."""

    hexapod: HexapodInputs

    title, needs = "Hexapod by coordinates", ("hexapod",)
    unjudged = ("Collisions with the workpiece and cables", "Orientations beyond the ranges entered")
    switch_needed = (("swing_deg", "joint_angles"), ("frame_angle_deg", "frame_clearance"))
    tool_axis, late_axes = (0.0, 0.0, 1.0), 3
    has_one_pose = pose_is_point = False

    def _varied(self) -> int:
        return sum(low < high for low, high in self.hexapod.angles)

    @property
    def needs_every_pose(self) -> bool:
        return self.hexapod.orientations == "every" or not self._varied()

    @property
    def usual_boxes(self) -> int:
        return (2_000_000, 2_000_000, 1_500_000, 1_000_000)[self._varied()] // (
            1 if self.needs_every_pose else 3 ** self._varied()
        )

    @property
    def usual_gap(self) -> float:
        return 0.1 if self._varied() else 0.02

    def idle(self) -> Iterator[Unused]:
        if self.hexapod.drive == "horns" and not self.limits.leg_travel:
            yield Unused("hexapod.horn_deg", 'It counts only when "Leg travel" is on.')

    def all_rules(self) -> list[Rule]:
        struts, (feet, arms) = self.hexapod.drive == "struts", self._joints
        horns = per_leg(REACH, 6, "rod {} cannot reach") + per_leg(TRAVEL, 6, "horn {} is past its stop")
        return [
            Rule(BASE, 0, (), "the platform is below the base"),
            Rule(BASE, 1, (), "the tool is below the base"),
            *(length_rules(6) if struts else horns),
            *per_leg(JOINT, 6, "the joint of leg {} swings too far"),
            *per_leg(FRAME, 6, "leg {} lies too flat"),
            *collision_rules(6, feet.tolist() if struts else (), arms.tolist()),
            singular_rule(6),
        ]

    @functools.cached_property
    def _joints(self) -> Floats:
        """The base joints, and the platform joints from the tool point."""
        h = self.hexapod
        return np.array([[leg.base_mm for leg in h.legs], [np.subtract(leg.platform_mm, h.tool_mm) for leg in h.legs]])

    def _legs(self, poses: Floats) -> Legs:
        x, y, z, *angles = self.engine_points(poses).T
        return Legs(self.hexapod, (x, y, z), turn_by(*angles))

    @functools.cached_property
    def _side(self) -> float:
        """The determinant's sign in the home pose; zero if it has none."""
        if not self.limits.singularity_free or self.singular_distance(self.home()[None])[0] <= NO_SIGN:
            return 0.0
        return float(np.sign(self._legs(self.home()).determinant()))

    def margin_of(self, pose: Vector) -> Margins:
        legs = Legs(self.hexapod, pose[:3], turn_by(*pose[3:]))
        return lambda rule: legs.margin(rule, self.limits.leg_diameter_mm, self._side)

    def _lever(self) -> float:
        return float(np.linalg.norm(self._joints[1], axis=1).max())

    def _free_angles(self) -> list[Free]:
        return [Free(math.radians(low), math.radians(high), self._lever()) for low, high in self.hexapod.angles]

    def tape(self) -> Tape:
        return record(
            lambda point, angles, _: self.margin_list([*point, *angles]),
            self._free_angles(),
            every=self.needs_every_pose,
        )

    def aim_tape(self, cone: float) -> Tape:
        """At some yaw of its range. The tool's direction takes the place of roll and pitch, whatever their ranges."""

        def rows(point: Vector, angles: Vector, given: Vector) -> list[Number]:
            axis = axis_in_cone(given, *angles[1:])
            legs = Legs(self.hexapod, point, turn_towards(axis, angles[0]))
            margins = [legs.margin(rule, self.limits.leg_diameter_mm, self._side) for rule in self.rules()]
            return [*margins, axis[2] * self._lever()]

        return record(rows, [self._free_angles()[2], *free_in_cone(cone, self._lever())])

    def tilting(self) -> Mechanism:
        return self

    def _lengths(self) -> Floats:
        """Bounds on the distance from each base joint, or pivot, to its platform joint."""
        h = self.hexapod
        if h.drive == "struts":
            return np.array([leg.length_mm for leg in h.legs])
        assert h.horn_mm and h.rod_mm
        return np.tile([abs(h.rod_mm - h.horn_mm), h.rod_mm + h.horn_mm], (6, 1))

    def extent(self) -> Floats:
        feet, arms = self._joints
        reach = (self._lengths()[:, 1] + np.linalg.norm(arms, axis=1))[:, None]
        return np.array([(feet - reach).min(axis=0), (feet + reach).max(axis=0)])

    def home(self) -> Floats:
        """Level and centred, at the height where the drives are about half-way."""
        feet, arms = self._joints
        lengths = self._lengths()
        if (h := self.hexapod).drive == "horns":
            angle = math.radians(sum(h.horn_deg) / 2)
            level = ring(math.cos(angle), [leg.horn_bearing_deg for leg in h.legs])
            feet, lengths = feet + (level + np.array([0, 0, math.sin(angle)])) * h.horn_mm, np.full((6, 2), h.rod_mm)
        centre = (feet - arms).mean(axis=0)
        spread = np.square(feet - arms - centre).sum(axis=1).mean()
        rise = math.sqrt(max(np.square(lengths.mean(axis=1)).mean() - spread, 0)) or lengths.max() / 4
        return np.r_[centre[:2].round(9), centre[2] + rise, 0, 0, 0] + 0.0

    def pose_axes(self) -> list[Slider]:
        ranges = zip(ANGLES, self.hexapod.angles, strict=True)
        angles = [
            Slider(key, key.capitalize(), low, high, min(max(0.0, low), high), "°") for key, (low, high) in ranges
        ]
        return [*self.position_axes(self.home()[:3]), *angles]

    def orientation_axes(self) -> list[Slider]:
        return [] if self.needs_every_pose else self.pose_axes()[3:]

    def oriented(self, **angles: float) -> Hexapod:
        return replace(self, hexapod=self.hexapod.replace(**{f"{key}_deg": (angles[key],) * 2 for key in ANGLES}))

    def engine_points(self, poses: Floats) -> Floats:
        return poses * np.repeat([1, math.radians(1)], 3)

    def candidates(self, point: Floats) -> Floats:
        lines = [np.unique(np.linspace(low, high, TRIED[self._varied()])) for low, high in self.hexapod.angles]
        return stacked([*point, *np.transpose(list(itertools.product(*lines)))])

    def drive_values(self, poses: Floats) -> Floats:
        return stacked(self._legs(poses).drive_values())

    def drive_units(self) -> list[str]:
        return ["mm" if self.hexapod.drive == "struts" else "°"] * 6

    def drives(self, pose: Floats) -> Figure:
        if self.hexapod.drive == "struts":
            return super().drives(pose)
        return Figure("point.horn_deg", "Horn angles", self.drive_values(pose), "°", decimals=2)

    def _bars(self, poses: Floats) -> tuple[Floats, Floats]:
        feet, tops = (np.stack([stacked(bar[end]) for bar in self._legs(poses).bars], axis=-2) for end in (0, 1))
        return feet, tops

    def linkage(self, pose: Floats) -> Linkage:
        (feet, tops), pivots = self._bars(pose), self._joints[0]
        links = np.vstack([bars(pivots, feet), bars(tops.mean(axis=0), pose[:3])])
        links = links[np.linalg.norm(links[:, 1] - links[:, 0], axis=1) > SMALLEST_MM]
        return Linkage([pivots], [tops], bars(feet, tops), links, pose[:3])

    def singular_distance(self, poses: Floats) -> Floats:
        feet, tops = self._bars(poses)
        arms = tops - tops.mean(axis=-2, keepdims=True)
        return inverse_condition(
            wrenches(arms / np.linalg.norm(arms, axis=-1).max(initial=SMALLEST_MM / 10), tops - feet)
        )

    def analysis(self) -> Analysis:
        notes = ["A horn that rises lifts its rod; the horn's other position does not count."] * (
            self.hexapod.drive == "horns"
        )
        if self._varied():
            notes.append(
                f"The workspace is what the tool reaches at {self.hexapod.orientations} orientation in the ranges."
            )
        return Analysis(notes=notes)

    def sketch(self) -> Plot:
        linkage = self.linkage(self.home())
        numbers = [Text(tuple(leg.mean(axis=0)[:2]), f" {n}", anchor=(0, 0)) for n, leg in enumerate(linkage.legs, 1)]
        return Plot([*flat_linkage(linkage, (0, 1)), *numbers], "x, mm", "y, mm", equal=True)

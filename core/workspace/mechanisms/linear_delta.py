"""The linear delta of printers: three carriages on upright towers, with the effector hanging below them on rods."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.results.plots import Dimension, Layer, Plot, Text
from core.base.results.result import Check, Figure
from core.base.results.views import Slider
from core.workspace.covering import Floats
from core.workspace.covering.margins import (
    Vector,
    determinant,
    longer,
    minus,
    shorter,
    squared,
)
from core.workspace.covering.terms import Number, greatest, least, root
from core.workspace.covering.vectors import direction
from core.workspace.limits import BASE, CONE, FRAME, JOINT, REACH, SINGULAR, Rule, per_leg, singular_rule
from core.workspace.mechanisms.base import Analysis, Mechanism
from core.workspace.mechanisms.declarations import (
    LARGEST_MM,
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

TOWER_DEGREES = (210.0, 330.0, 90.0)
RADII, BEARINGS = 2000, 120  # Tried for the printable cylinder, and round each for a singularity.


class LinearDeltaInputs(Inputs):
    """The linear delta's dimensions."""

    radius_mm: float = declare_length("Delta radius", "R", "Level, from a carriage's joint to the centred effector's.")
    rod_mm: float = declare_length("Rod", "l", "Between the centres of its joints.")
    carriage_mm: tuple[float, float] = declare_range(
        "Carriage height", "c", "mm", "Of its joints, at the two stops.", ge=-LARGEST_MM, le=LARGEST_MM
    )
    print_diameter_mm: float | None = declare_length(
        "Printing diameter", "D", "Of the printable cylinder.", default=None, blank="greatest volume"
    )
    rod_angle_deg: float = declare(
        "Least rod slope", unit="°", default=20.0, gt=0, lt=90, help="For the joint-angle limit: from the horizontal."
    )
    bed_mm: float = declare_length(
        "Bed height", "", "For the frame limit: the effector's joints stay above it.", default=0.0, ge=-LARGEST_MM
    )


@dataclass(frozen=True)
class LinearDelta(Mechanism):
    """A pose is the centre of the effector's joints. A carriage is at z + sqrt(l² - d²), for the level distance d."""

    delta: LinearDeltaInputs

    title, needs = "Linear delta", ("linear_delta",)
    unjudged = ("Collisions of the effector and the rods with the towers, the belts and the print",)
    switch_needed = (("rod_angle_deg", "joint_angles"), ("bed_mm", "frame_clearance"))
    tool_axis = (0.0, 0.0, -1.0)

    def all_rules(self) -> list[Rule]:
        return [
            *per_leg(REACH, 3, "rod {} is too short"),
            *per_leg(CONE, 3, "carriage {} is past its upper stop"),
            *per_leg(BASE, 3, "carriage {} is past its lower stop"),
            *per_leg(JOINT, 3, "rod {} lies too flat"),
            Rule(FRAME, 0, (), "the effector is below the bed"),
            singular_rule(3),
        ]

    def _towers(self) -> Floats:
        return ring(self.delta.radius_mm, TOWER_DEGREES)

    def margin_of(self, pose: Vector) -> Margins:
        d, levels = self.delta, [minus(tower[:2], pose[:2]) for tower in self._towers().tolist()]
        lower, upper = (stop - pose[2] for stop in d.carriage_mm)

        def margin(rule: Rule) -> Number:
            level = levels[rule.index]
            if rule.kind == CONE:
                return least(upper, longer([*level, upper], d.rod_mm))
            if rule.kind == BASE:
                return greatest(-lower, shorter([*level, lower], d.rod_mm))
            if rule.kind == FRAME:
                return pose[2] - d.bed_mm
            if rule.kind == SINGULAR:
                return determinant([(*each, root(d.rod_mm**2 - squared(each))) for each in levels]) / d.rod_mm**2
            return shorter(level, d.rod_mm * (direction(d.rod_angle_deg)[0] if rule.kind == JOINT else 1.0))

        return margin

    def extent(self) -> Floats:
        (low, high), rod = self.delta.carriage_mm, self.delta.rod_mm
        return np.array([[-rod, -rod, low - rod], [rod, rod, high]])

    def _drop(self, distance: Floats | float) -> Floats:
        return np.sqrt(np.maximum(self.delta.rod_mm**2 - np.square(distance), 0))

    def pose_axes(self) -> list[Slider]:
        return self.position_axes(np.array([0, 0, sum(self.delta.carriage_mm) / 2 - self._drop(self.delta.radius_mm)]))

    def drive_values(self, poses: Floats) -> Floats:
        return poses[..., 2:] + self._drop(np.linalg.norm((poses[..., None, :] - self._towers())[..., :2], axis=-1))

    def drives(self, pose: Floats) -> Figure:
        return Figure("point.carriage_mm", "Carriage heights", self.drive_values(pose), "mm", decimals=2)

    def _carriages(self, poses: Floats) -> Floats:
        return self._towers() + self.drive_values(poses)[..., None] * (0, 0, 1)

    def linkage(self, pose: Floats) -> Linkage:
        """The effector is drawn with a size, which moves the towers out by as much."""
        rim, (bottom, top) = self._towers() / 5, self.extent()[:, 2]
        feet, heads = (self._towers() + rim + (0, 0, height) for height in (bottom, top))
        return Linkage(
            [feet, heads], [pose + rim], bars(self._carriages(pose) + rim, pose + rim), bars(feet, heads), pose
        )

    def singular_distance(self, poses: Floats) -> Floats:
        return inverse_condition(unit(self._carriages(poses) - poses[:, None]))

    def _printable(self, radii: Floats) -> tuple[Floats, Floats]:
        """The bottom and the top of the cylinders round the axis; NaN for one that breaks a limit or is singular."""
        d = self.delta
        bottom = d.carriage_mm[0] - self._drop(d.radius_mm + radii)
        bottom = np.maximum(bottom, d.bed_mm) if self.limits.frame_clearance else bottom
        top = d.carriage_mm[1] - self._drop(np.maximum(d.radius_mm - radii, 0))
        farthest = d.rod_mm * (direction(d.rod_angle_deg)[0] if self.limits.joint_angles else 1.0)
        rims = radii[:, None, None] * ring(1.0, np.linspace(30.0, 90.0, BEARINGS // 6 + 1))  # the rest is symmetric
        regular = (self.margin_of(list(np.moveaxis(rims, -1, 0)))(singular_rule(3)) > 0).all(axis=1)
        sound = np.logical_and.accumulate(regular) & (d.radius_mm + radii <= farthest) & (top > bottom)
        return np.where(sound, bottom, np.nan), np.where(sound, top, np.nan)

    def analysis(self) -> Analysis:
        wanted, note = self.delta.print_diameter_mm, "The point is the middle of the effector's joints, not the nozzle."
        radii = np.linspace(0, wanted / 2 if wanted else max(self.delta.rod_mm - self.delta.radius_mm, 0), RADII)
        bottom, top = self._printable(radii)
        widest = 2 * float(radii[np.isfinite(top)].max(initial=0))
        best = -1 if wanted else int(np.nan_to_num(radii**2 * (top - bottom)).argmax())
        group = "Printable cylinder, round the axis"
        figures = [
            Figure("printable.diameter_mm", "Printable diameter", 2 * radii[best], "mm", decimals=1, group=group),
            Figure("printable.height_mm", "Printable height", top[best] - bottom[best], "mm", decimals=1),
            Figure("printable.z_mm", "From z", [bottom[best], top[best]], "mm", decimals=1, joiner=" to "),
        ]
        advice = f"The widest cylinder has {widest:.1f} mm. Lengthen the rods, or print a smaller diameter."
        check = Check(
            "printable", "The printing diameter is reached", "pass" if np.isfinite(top[best]) else "fail", advice=advice
        )
        return Analysis(figures if np.isfinite(top[best]) else [], [check] if wanted else [], notes=[note])

    def sketch(self) -> Plot:
        shown = replace(self, delta=LinearDeltaInputs(radius_mm=150, rod_mm=290, carriage_mm=(290, 480)))
        linkage = shown.linkage(np.array([0.0, 0.0, 130.0]))
        carriage, joint = linkage.legs[2][:, 1:]
        notes: list[Layer] = [
            Dimension(tuple(joint), (carriage[0], joint[1]), "R", -50),
            Dimension(tuple(joint), tuple(carriage), "l", 35),
            Dimension((carriage[0], 0), tuple(carriage), "c", -50),
            Text((-10, 95), "x, y, z", "purple"),
        ]
        return Plot([*flat_linkage(linkage, (1, 2)), *notes], equal=True)

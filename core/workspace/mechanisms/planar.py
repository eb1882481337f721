"""The planar 3-RPR table of Gaponenko, Rybak and Malyshev (2020). Its covering is of (x, y, r φ)."""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.results.plots import Dimension, Layer, Plot, Text
from core.base.results.views import Slider
from core.workspace.covering import Floats
from core.workspace.covering.margins import (
    Vector,
    minus,
    outside_cone,
    squared,
)
from core.workspace.covering.terms import Number, cos, sin
from core.workspace.covering.vectors import direction
from core.workspace.limits import (
    FRAME,
    JOINT,
    SINGULAR,
    TURN,
    Rule,
    collision_rules,
    length_rules,
    per_leg,
    singular_rule,
)
from core.workspace.mechanisms.declarations import (
    declare_edge_angle,
    declare_legs,
    declare_length,
)
from core.workspace.mechanisms.kinematics import Margins
from core.workspace.mechanisms.linkage import (
    flat_linkage,
    ring,
)
from core.workspace.mechanisms.table_rules import JOINT_DEGREES, RAYS, STEEP_MM, TableDesign
from core.workspace.mechanisms.tables import Layout, Table, check_turn, declare_turn


class PlanarInputs(Inputs):
    """The table's dimensions."""

    base_radius_mm: float = declare_length("Base radius", "R", "The circle of the three base joints.")
    platform_radius_mm: float = declare_length("Platform radius", "r", "The circle of the three platform joints.")
    leg_mm: tuple[float, float] = declare_legs()
    angle_deg: tuple[float, float] = declare_turn()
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
        check_turn(self.angle_deg)


@dataclass(frozen=True)
class Planar(Table):
    """The table whose joints lie on two circles, 120° apart."""

    table: PlanarInputs
    held_side: float | None = None  # in a slice at one angle, the sign of sin φ that the whole range keeps

    title, needs = "3-RPR table", ("planar",)
    switch_needed = (("joint_angle_deg", "joint_angles"), ("frame_angle_deg", "frame_clearance"))

    @functools.cached_property
    def layout(self) -> Layout:
        t = self.table
        feet, arms = (ring(radius, JOINT_DEGREES) for radius in (t.base_radius_mm, t.platform_radius_mm))
        return Layout(feet, arms, np.tile(t.leg_mm, (3, 1)), t.platform_radius_mm, t.angle_deg, t.joint_angle_deg)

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

    def margin_of(self, pose: Vector) -> Margins:
        """det J is proportional to sin φ (R² - 2 R r cos φ + r² - x² - y²)."""
        general, (big, small) = super().margin_of(pose), (self.table.base_radius_mm, self.table.platform_radius_mm)
        phi, side = pose[2] / small, self.sine_sign()

        def margin(rule: Rule) -> Number:
            if rule.kind == TURN:
                return sin(phi) * (side * STEEP_MM) if side else -STEEP_MM
            if rule.kind == SINGULAR:
                return (big**2 + small**2 - 2 * big * small * cos(phi) - squared(pose[:2])) / (2 * big)
            if rule.kind == FRAME:
                along = minus(*self.legs(pose)[rule.index])
                return -outside_cone(along, (*RAYS[rule.index], 0.0), 90 - self.table.frame_angle_deg)
            return general(rule)

        return margin

    def design(self) -> TableDesign:
        table = self.table
        cones = direction(table.joint_angle_deg), direction(90 - table.frame_angle_deg)
        radii = table.base_radius_mm, table.platform_radius_mm
        return TableDesign(*radii, *table.leg_mm, *cones, float(self.limits.leg_diameter_mm), self.sine_sign())

    def radius(self) -> float:
        """A bound on |(x, y)|: the mean square of the legs is x² + y² + |r e(φ) - R e(0)|²."""
        offset = self.table.base_radius_mm - self.table.platform_radius_mm
        return math.sqrt(max(self.table.leg_mm[1] ** 2 - offset**2, 0.0))

    def extent(self) -> Floats:
        return np.clip(
            super().extent(),
            [[-self.radius()] * 2 + [-np.inf], [0, 0, -np.inf]],
            [[0, 0, np.inf], [self.radius()] * 2 + [np.inf]],
        )

    def orientation_axes(self) -> list[Slider]:
        low, high = self.table.angle_deg
        middle = (low + high) / 2
        aside = min(30, (high - low) / 4)  # from a singular middle, to where sin φ is positive
        home = middle + {0.0: aside, 180.0: -aside}.get(middle % 360, 0)
        return [Slider("phi", "φ", low, high, home, "°", steps=360)]

    def oriented(self, **angles: float) -> Planar:
        return replace(self, table=self.table.replace(angle_deg=(angles["phi"],) * 2), held_side=self.sine_sign())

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

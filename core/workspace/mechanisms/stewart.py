"""The Gough-Stewart platform at a fixed orientation (Gosselin, 1990). The base is at z = 0, the platform above."""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from core.base.geometry.shapes import placement
from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.results.plots import Dimension, Layer, Plot, Text
from core.base.results.views import Slider
from core.workspace.covering import Floats, Mask
from core.workspace.covering.margins import (
    Vector,
)
from core.workspace.covering.terms import Tape
from core.workspace.limits import (
    BASE,
    SINGULAR,
    Rule,
)
from core.workspace.mechanisms.base import Mechanism
from core.workspace.mechanisms.declarations import (
    declare_legs,
    declare_length,
    declare_slope,
    declare_swing,
)
from core.workspace.mechanisms.hexapod import Hexapod
from core.workspace.mechanisms.hexapod_inputs import HexapodInputs
from core.workspace.mechanisms.kinematics import WAYS, Margins
from core.workspace.mechanisms.linkage import (
    NO_SIGN,
    Linkage,
    bars,
    flat_linkage,
    inverse_condition,
    ring,
    wrenches,
)
from core.workspace.mechanisms.stewart_determinant import PER_MM, POWERS, cubic_value, determinant_cubic

ODD_PLACES = np.array([(0.31, 0.17, 1.0), (-0.53, 0.29, 0.71), (0.13, -0.61, 1.37)])  # On no symmetry; in base radii.


class StewartInputs(Inputs):
    """The platform's dimensions. Both rings of joints are three pairs, 120° apart."""

    base_radius_mm: float = declare_length("Base radius", "R", "The circle of the six base joints.")
    platform_radius_mm: float = declare_length("Platform radius", "r", "The circle of the six platform joints.")
    leg_mm: tuple[float, float] = declare_legs()
    base_pair_deg: float = declare(
        "Base pair angle", unit="°", default=20.0, ge=0, le=120, help="Between the joints of a pair; one pair is on +x."
    )
    platform_pair_deg: float = declare(
        "Platform pair angle",
        unit="°",
        default=20.0,
        ge=0,
        le=120,
        help="The same; these pairs lie between the base's.",
    )
    orientation_deg: tuple[float, float, float] = declare(
        "Orientation",
        unit="°",
        default=(0.0, 0.0, 0.0),
        ge=-180,
        le=180,
        parts=("roll", "pitch", "yaw"),
        help="The platform is turned by Rz(yaw) Ry(pitch) Rx(roll).",
    )
    swing_deg: float = declare_swing()
    frame_angle_deg: float = declare_slope()


@dataclass(frozen=True)
class Stewart(Mechanism):
    """A pose is the platform's centre."""

    stewart: StewartInputs

    title, needs = "Gough-Stewart platform", ("stewart",)
    unjudged = ("Collisions with the workpiece and cables", "Other orientations than the one entered")
    switch_needed, tool_axis = Hexapod.switch_needed, Hexapod.tool_axis

    def all_rules(self) -> list[Rule]:
        return [rule for rule in self._hexapod.all_rules() if rule.kind != BASE or not rule.index]

    @functools.cached_property
    def _hexapod(self) -> Hexapod:
        """The same platform by the coordinates of its joints, held at its orientation."""
        s, joints = self.stewart, zip(*self._turned_by(0).joints(), strict=True)
        legs = [{"base_mm": base, "platform_mm": arm, "length_mm": s.leg_mm} for base, arm in joints]
        angles = {key: (a, a) for key, a in zip(("roll_deg", "pitch_deg", "yaw_deg"), s.orientation_deg, strict=True)}
        limits = {"swing_deg": s.swing_deg, "frame_angle_deg": s.frame_angle_deg}
        return Hexapod(self.limits, HexapodInputs.parse({"legs": legs, **angles, **limits}))

    def tilting(self) -> Mechanism:
        return self._hexapod

    def aim_tape(self, cone: float) -> Tape:
        return self._hexapod.aim_tape(cone)

    def in_full(self, poses: Floats) -> tuple[Mechanism, Floats]:
        return self._hexapod, np.hstack([poses, np.tile(self.stewart.orientation_deg, (len(poses), 1))])

    def drive_values(self, poses: Floats) -> Floats:
        return self._hexapod.drive_values(self.in_full(poses)[1])

    def _rotation(self) -> Floats:
        roll, pitch, yaw = (
            placement(angle=math.radians(angle), axis=axis)[:3, :3]
            for angle, axis in zip(self.stewart.orientation_deg, np.eye(3), strict=True)
        )
        return yaw @ pitch @ roll

    def joints(self) -> tuple[Floats, Floats]:
        """The base joints, and the platform joints from the platform's centre, leg by leg."""
        s, pairs, side = self.stewart, np.repeat([0.0, 120.0, 240.0], 2), np.tile([-1, 1], 3)
        bases = ring(s.base_radius_mm, pairs + side * s.base_pair_deg / 2)
        arms = ring(s.platform_radius_mm, pairs + side * (60 - s.platform_pair_deg / 2)) @ self._rotation().T
        return np.round(bases * PER_MM) / PER_MM, np.round(arms * PER_MM) / PER_MM

    def _height(self, leg: float) -> float:
        """The distance from the origin at which the legs have this root-mean-square length."""
        bases, arms = self.joints()
        return math.sqrt(max(leg**2 - ((arms - bases) ** 2).sum(axis=1).mean(), 0))

    def _home(self) -> float:
        return self._height(sum(self.stewart.leg_mm) / 2) or self._height(self.stewart.leg_mm[1]) / 2

    def _turned_by(self, share: float) -> Stewart:
        """The platform at a share of each of its angles; level at zero."""
        angles = tuple(share * angle for angle in self.stewart.orientation_deg)
        return replace(self, stewart=self.stewart.model_copy(update={"orientation_deg": angles}))

    def _has_a_sign(self) -> bool:
        return bool(self.singular_distance(ODD_PLACES * self.stewart.base_radius_mm).max() > NO_SIGN)

    @functools.cached_property
    def _cubic(self) -> tuple[float, ...]:
        """The determinant of a level platform is c z³, and the sign of c is the side to keep."""
        level = self._turned_by(0)
        if not (self.limits.singularity_free and level._has_a_sign() and self._has_a_sign()):
            return tuple(-float(not any(powers)) for powers in POWERS)
        side = math.copysign(1, determinant_cubic(*level.joints())[POWERS.index((0, 0, 3))])
        return tuple(side * c for c in determinant_cubic(*self.joints()))

    def home(self) -> Floats:
        return np.array([0.0, 0.0, self._turned_by(0)._home() or self.stewart.base_radius_mm])

    def joined_to_home(self, poses: Floats) -> Mask:
        """From the level home pose, the platform moves and turns together, or does one after the other."""
        bases, home, joined = self.joints()[0], self.home(), np.zeros(len(poses), np.bool_)
        for moved, turned in WAYS:
            if joined.all():
                break
            arms = np.array([self._turned_by(share).joints()[1] for share in turned])
            centres = home + moved[:, None] * (poses[:, None] - home)
            determinants = np.linalg.det(wrenches(arms, centres[..., None, :] + arms - bases))
            joined |= (determinants * determinants[:, :1] > 0).all(axis=1)
        return joined

    def margin_of(self, pose: Vector) -> Margins:
        """The hexapod's, but for the determinant, which at one orientation is an exact cubic."""
        general = self._hexapod.margin_of([*pose, *np.radians(self.stewart.orientation_deg)])
        return lambda rule: cubic_value(self._cubic, pose) if rule.kind == SINGULAR else general(rule)

    def extent(self) -> Floats:
        radius = self._height(self.stewart.leg_mm[1]) * (1 + 1e-9)  # the joints' rounding moves their mean a little
        return np.array([[-1, -1, 0], [1, 1, 1]]) * (radius or self.stewart.platform_radius_mm)

    def pose_axes(self) -> list[Slider]:
        return self.position_axes(np.array([0.0, 0.0, self._home()]))

    def linkage(self, pose: Floats) -> Linkage:
        bases, arms = self.joints()
        return Linkage([bases], [pose + arms], bars(bases, pose + arms), np.empty((0, 2, 3)), pose)

    def singular_distance(self, poses: Floats) -> Floats:
        bases, arms = self.joints()
        return inverse_condition(wrenches(arms / self.stewart.platform_radius_mm, poses[:, None] + arms - bases))

    def sketch(self) -> Plot:
        shown = StewartInputs(base_radius_mm=400, platform_radius_mm=190, leg_mm=(0, 1))
        linkage = replace(self, stewart=shown).linkage(np.zeros(3))
        notes: list[Layer] = [
            Dimension((0, 0), (400, 0), "R", -400),
            Dimension((-190, 0), (0, 0), "r", -400),
            Text((280, 160), "l"),
            Text((0, 0), "x, y, z"),
        ]
        return Plot([*flat_linkage(linkage, (0, 1)), *notes], equal=True)

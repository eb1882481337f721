"""The Gough-Stewart platform at a fixed orientation (Gosselin, 1990). The base is at z = 0, the platform above."""

from __future__ import annotations

import functools
import itertools
import math
from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.base.geometry.shapes import placement
from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.results.plots import Dimension, Layer, Plot, Text
from core.base.results.views import Slider
from core.workspace.covering import Floats, Grid, grid_of, lattice
from core.workspace.covering.interval import Interval, enclose, formula, middle, outward, square
from core.workspace.covering.vectors import (
    Point,
    Vector,
    direction,
    length,
    minus,
    outside_cone,
    segment_distance,
    vector,
)
from core.workspace.limits import (
    BASE,
    COLLISION,
    FRAME,
    JOINT,
    REACH,
    SINGULAR,
    Rule,
    collision_rules,
    length_rules,
    per_leg,
    singular_rule,
)
from core.workspace.mechanisms.base import (
    Linkage,
    Mechanism,
    bars,
    declare_legs,
    declare_length,
    flat_linkage,
    inverse_condition,
    ring,
    wrenches,
)

POWERS = tuple(powers for powers in itertools.product(range(4), repeat=3) if sum(powers) <= 3)
PER_MM = 2**36  # Joints lie on a lattice this fine, so that the determinant can be expanded in whole numbers.
SINGULAR_HOME = 1e-9  # A home pose nearer than this to a singularity has no sign to keep.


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
    swing_deg: float = declare(
        "Greatest joint swing",
        unit="°",
        default=45.0,
        gt=0,
        le=150,
        help="For the joint-angle limit: between a leg and the platform's normal.",
    )
    frame_angle_deg: float = declare(
        "Least angle to the base", unit="°", default=30.0, ge=0, lt=90, help="For the frame limit: a leg's slope."
    )


class StewartDesign(NamedTuple):
    """The platform as kernels see it. `cubic` is its determinant, signed to be positive in the home pose."""

    bases: tuple[Point, ...]
    arms: tuple[Point, ...]
    normal: Point
    shortest: float
    longest: float
    joint_cone: tuple[float, float]
    frame_cone: tuple[float, float]
    diameter: float
    cubic: tuple[float, ...]

    def margin(self, rule: int, leg: int, x: Interval, y: Interval, z: Interval) -> Interval:
        if rule == BASE:
            return z
        if rule == SINGULAR:
            return _cubic_range(self.cubic, x, y, z)
        base, top = _ends(self, leg // 6 if rule == COLLISION else leg, x, y, z)
        if rule == COLLISION:
            other_base, other_top = _ends(self, leg % 6, x, y, z)
            return segment_distance(base, top, other_base, other_top) - self.diameter
        along = minus(top, base)
        if rule == JOINT:
            return -outside_cone(along, vector(self.normal), self.joint_cone)
        if rule == FRAME:
            return -outside_cone(along, vector((0.0, 0.0, 1.0)), self.frame_cone)
        return -length(along) + self.longest if rule == REACH else length(along) - self.shortest


@formula
def _ends(design: StewartDesign, leg: int, x: Interval, y: Interval, z: Interval) -> tuple[Vector, Vector]:
    arm = design.arms[leg]
    return vector(design.bases[leg]), (x + arm[0], y + arm[1], z + arm[2])


@formula
def _powers(a: Interval) -> tuple[Interval, Interval, Interval, Interval]:
    return enclose(1.0), a, square(a), square(a) * a


@formula
def _cubic_range(cubic: tuple[float, ...], x: Interval, y: Interval, z: Interval) -> Interval:
    """The mean-value form: the value in the middle, plus the gradient over the box times the offset."""
    px, py, pz = _powers(x), _powers(y), _powers(z)
    mx, my, mz = _powers(enclose(middle(x))), _powers(enclose(middle(y))), _powers(enclose(middle(z)))
    value = along_x = along_y = along_z = enclose(0.0)
    for term in range(len(POWERS)):
        (i, j, k), c = POWERS[term], outward(cubic[term], cubic[term])
        value = value + c * mx[i] * my[j] * mz[k]
        if i:
            along_x = along_x + c * i * px[i - 1] * py[j] * pz[k]
        if j:
            along_y = along_y + c * j * px[i] * py[j - 1] * pz[k]
        if k:
            along_z = along_z + c * k * px[i] * py[j] * pz[k - 1]
    return value + along_x * (x - mx[1]) + along_y * (y - my[1]) + along_z * (z - mz[1])


def determinant_cubic(bases: Floats, arms: Floats) -> list[float]:
    """det [leg_i, base_i × leg_i] as a polynomial in the platform's position, expanded exactly, then scaled."""
    rows = []
    for base, offset in zip((bases * PER_MM).tolist(), ((arms - bases) * PER_MM).tolist(), strict=True):
        b = [round(value) for value in base]
        leg = [[round(offset[n]), *(PER_MM * (n == m) for m in range(3))] for n in range(3)]  # constant, x, y, z
        moment = [[b[n - 2] * leg[n - 1][m] - b[n - 1] * leg[n - 2][m] for m in range(4)] for n in range(3)]
        rows.append(leg + moment)

    @functools.cache
    def minor(columns: tuple[int, ...]) -> Counter[tuple[int, ...]]:
        total: Counter[tuple[int, ...]] = Counter({} if columns else {(0, 0, 0): 1})
        for place, column in enumerate(columns):
            for (i, j, k), value in minor(columns[:place] + columns[place + 1 :]).items():
                raised = (i, j, k), (i + 1, j, k), (i, j + 1, k), (i, j, k + 1)
                for powers, factor in zip(raised, rows[-len(columns)][column], strict=True):
                    total[powers] += (-1) ** place * factor * value
        return total

    terms = minor(tuple(range(6)))
    scale = max(map(abs, terms.values())) or 1
    return [terms[powers] / scale for powers in POWERS]


@dataclass(frozen=True)
class Stewart(Mechanism):
    """A pose is the platform's centre."""

    stewart: StewartInputs

    needs = ("stewart",)
    parts = 2

    def all_rules(self) -> list[Rule]:
        return [
            Rule(BASE, 0, (), "the platform is below the base"),
            *length_rules(6),
            *per_leg(JOINT, 6, "the joint of leg {} swings too far"),
            *per_leg(FRAME, 6, "leg {} lies too flat"),
            *collision_rules(6),
            singular_rule(6),
        ]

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

    @functools.cached_property
    def _cubic(self) -> tuple[float, ...]:
        if not self.limits.singularity_free or self.singular_distance(np.array([[0, 0, self._home()]])) < SINGULAR_HOME:
            return tuple(-float(not any(powers)) for powers in POWERS)
        cubic = determinant_cubic(*self.joints())
        at_home = sum(c * self._home() ** k for c, (i, j, k) in zip(cubic, POWERS, strict=True) if i == j == 0)
        return tuple(math.copysign(1, at_home) * c for c in cubic)

    def design(self) -> StewartDesign:
        s = self.stewart
        bases, arms = (tuple(map(tuple, points.tolist())) for points in self.joints())
        normal = tuple(self._rotation()[:, 2].tolist())
        cones = direction(s.swing_deg), direction(90 - s.frame_angle_deg)
        return StewartDesign(bases, arms, normal, *s.leg_mm, *cones, self.limits.leg_diameter_mm, self._cubic)

    def grid(self, side: float) -> Grid:
        radius = self._height(self.stewart.leg_mm[1]) * (1 + 1e-9)  # the joints' rounding moves their mean a little
        return grid_of(lattice(-radius, radius, side), lattice(-radius, radius, side), lattice(0, radius, side))

    def pose_axes(self) -> list[Slider]:
        radius = self._height(self.stewart.leg_mm[1]) or self.stewart.platform_radius_mm
        x, y = (Slider(name, name, -radius, radius, 0.0, "mm") for name in "xy")
        return [x, y, Slider("z", "z", 0.0, radius, self._home(), "mm")]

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

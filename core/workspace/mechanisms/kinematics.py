"""A mechanism pose by pose: its rules, its drives, and the poses that reach a point."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.mesh import Mesh
from core.base.results.result import Figure
from core.base.results.views import Slider
from core.workspace.covering import Floats, Mask
from core.workspace.covering.margins import Vector
from core.workspace.covering.terms import Number
from core.workspace.limits import SINGULARITIES, SWITCH_OF, SWITCHES, Limits, Rule
from core.workspace.mechanisms.linkage import Linkage, stacked

Margins = Callable[[Rule], Number]

ON_LIMIT = 1e-9  # A single pose is judged in plain arithmetic, whose rounding must not break a rule that is just kept.
_STEADY = np.linspace(0.0, 1.0, 121)  # Along a way from the home pose: at most 3° a step, even over a full turn.
_EARLY, _LATE = np.minimum(2 * _STEADY, 1), np.maximum(2 * _STEADY - 1, 0)
WAYS = ((_STEADY, _STEADY), (_LATE, _EARLY), (_EARLY, _LATE))  # The shares done of two motions: together, or in turn.


@dataclass(frozen=True)
class Kinematics(ABC):
    """A mechanism with its dimensions and limits. A pose is an array in the order and units of `pose_axes`.

    The defaults suit a mechanism whose pose is the point itself.
    """

    limits: Limits
    within: tuple[tuple[float, ...], ...] | None = field(default=None, kw_only=True)  # see `contracted`

    near_singularity: ClassVar[str] = "small loads need large drive forces"
    at_singularity: ClassVar[str] = "It moves even with its drives locked."
    tool_axis: ClassVar[tuple[float, float, float] | None] = None  # where the tool points in the home pose
    drive_unit: ClassVar[str] = "mm"
    pose_is_point: ClassVar[bool] = True  # or else a point leaves some coordinates of the pose free
    late_axes: ClassVar[int] = 1  # the last coordinates of the pose, which a way from home may change on their own

    @abstractmethod
    def all_rules(self) -> list[Rule]:
        """Every rule that the mechanism has, in force or not."""

    @abstractmethod
    def margin_of(self, pose: Vector) -> Margins:
        """Each rule's margin, roughly in mm, as a formula of the pose in the coordinates of `engine_points`."""

    @abstractmethod
    def drive_values(self, poses: Floats) -> Floats:
        """What each drive (columns) is set to in each pose (rows)."""

    @abstractmethod
    def pose_axes(self) -> list[Slider]:
        """The pose's coordinates, each with its range and its value in the home pose."""

    @abstractmethod
    def linkage(self, pose: Floats) -> Linkage:
        """The mechanism in a pose."""

    @abstractmethod
    def singular_distance(self, poses: Floats) -> Floats:
        """For each pose, the least over the greatest singular value of the unit-free Jacobian."""

    @property
    def needs_every_pose(self) -> bool:
        """Whether a point counts only if all of its `candidates` are allowed."""
        return self.pose_is_point

    def rules(self) -> list[Rule]:
        """The rules in force."""
        return [rule for rule in self.all_rules() if self.limits.admits(rule)]

    def rule_array(self) -> NDArray[np.int64]:
        """The rules in force, as kernels take them."""
        return np.array([rule[:2] for rule in self.rules()], np.int64)

    def switches(self) -> list[str]:
        """The limits that are on and that this mechanism has."""
        used = {SWITCH_OF.get(rule.kind) for rule in self.rules()}
        return [switch for switch in SWITCHES if switch in used]

    def without(self, *switches: str) -> Self:
        """The same mechanism with some limits off."""
        return replace(self, limits=self.limits.replace(**dict.fromkeys(switches, False)), within=None)

    def regular(self) -> Self:
        """The same mechanism, kept on its home pose's side of every singularity."""
        return replace(self, limits=self.limits.replace(singularity_free=True))

    def margin_list(self, pose: Vector) -> list[Number]:
        """The margins of the rules in force."""
        return list(map(self.margin_of(pose), self.rules()))

    def engine_points(self, poses: Floats) -> Floats:
        """Poses in the coordinates that `margin_of` takes."""
        return poses

    def points(self, poses: Floats) -> Floats:
        """Where the tool is in each pose."""
        return poses[:, :3]

    def pose_limits(self) -> Floats:
        """The least and the greatest value of each coordinate that no rule limits."""
        return np.transpose([(a.low, a.high) if a.unit == "°" else (-np.inf, np.inf) for a in self.pose_axes()])

    def margins(self, poses: Floats) -> Floats:
        """The margin of each rule in force (columns) in each pose (rows); below zero where it is broken."""
        columns = self.engine_points(np.atleast_2d(poses)).T
        return stacked([columns[0], *self.margin_list(list(columns))])[:, 1:] + ON_LIMIT

    def broken(self, pose: Floats) -> list[Rule]:
        """The rules that a pose breaks."""
        return [rule for rule, value in zip(self.rules(), self.margins(pose)[0], strict=True) if not value >= 0]

    def candidates(self, point: Floats) -> Floats:
        """Poses that put the mechanism at a point, whatever rules they break."""
        return np.atleast_2d(point)

    def reach(self, point: Floats) -> Floats | None:
        """A pose that reaches a point and breaks no rule: of those with ample room, the farthest from singularity."""
        poses = self.candidates(np.asarray(point, float))
        room = self.margins(poses).min(axis=1) if len(poses) else np.array([-1.0])
        if not (room.min() if self.needs_every_pose else room.max()) >= 0:
            return None
        ample = poses[room >= room.max() / 2]
        return ample[self.singular_distance(ample).argmax()]

    def home(self) -> Floats:
        """A pose in the assembly mode that the mechanism is built in."""
        return np.array([axis.value for axis in self.pose_axes()])

    def joined_to_home(self, poses: Floats) -> Mask:
        """Whether a sampled way leads from the home pose to each pose and meets no singularity.

        The sign of a determinant cannot tell this: beyond two singularities it is the home pose's again.
        The ways are straight, or change the `late_axes` first or last. Other limits are ignored.
        """
        bare, home = self.without(*SWITCHES).regular(), self.home()
        signs = [rule.kind in SINGULARITIES for rule in bare.rules()]
        joined = np.zeros(len(poses), np.bool_)
        for most, last in WAYS:
            shares = np.column_stack([most] * (len(home) - self.late_axes) + [last] * self.late_axes)
            ways = home + shares * (poses[~joined, None] - home)
            clear = (bare.margins(ways.reshape(-1, len(home)))[:, signs] >= 0).all(axis=1)
            joined[~joined] = clear.reshape(-1, len(most)).all(axis=1)
        return joined

    def bodies(self, pose: Floats) -> list[tuple[Mesh, Floats]]:
        """The links' own shapes, if it has any, each with its placement."""
        return []

    def drives(self, pose: Floats) -> Figure:
        """What the drives must be set to for a pose."""
        return Figure("point.leg_mm", "Leg lengths", self.drive_values(pose[None])[0], "mm", decimals=2)

    def drive_units(self) -> list[str]:
        """The unit of each drive's value: mm or °."""
        return [self.drive_unit] * self.drive_values(self.home()[None]).shape[1]

"""What the covering engine and the views need to know of a mechanism."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from core.base.inputs.fields import declare
from core.base.results.plots import Area, Curve, Layer, Plot
from core.base.results.result import Check, Figure
from core.base.results.views import Slider, View
from core.base.running.job import Job
from core.workspace.covering import Covering, Floats, Grid, Mask
from core.workspace.covering.vectors import vector
from core.workspace.limits import SINGULARITIES, SWITCH_OF, SWITCHES, Limits, Rule

LARGEST_MM = 100_000  # Any length of a design; a hundred metres is beyond the largest cable robots' frames.
SMALLEST_MM = 0.01
MAX_STORED_BOXES = 800_000_000  # Two bits each: 200 MB, which leaves room for meshes and views within 1 GB.
MAX_BOXES_IN_A_ROW = 3000  # Bounds the sections and layers, which are unpacked to a byte or more for each box.

_STEADY = np.linspace(0.0, 1.0, 121)  # Along a way from the home pose: at most 3° a step, even over a full turn.
_EARLY, _LATE = np.minimum(2 * _STEADY, 1), np.maximum(2 * _STEADY - 1, 0)
WAYS = ((_STEADY, _STEADY), (_LATE, _EARLY), (_EARLY, _LATE))  # The shares done of two motions: together, or in turn.


def declare_length(label: str, symbol: str, help: str, **details: Any) -> Any:
    """Declare a length of a mechanism."""
    return declare(label, symbol=symbol, unit="mm", help=help, **({"ge": SMALLEST_MM, "le": LARGEST_MM} | details))


def declare_range(label: str, symbol: str, unit: str, help: str, **details: Any) -> Any:
    """Declare a least and a greatest value."""
    return declare(label, symbol=symbol, unit=unit, help=help, parts=("min", "max"), ordered=True, **details)


def declare_legs() -> Any:
    """Declare the travel of telescopic legs."""
    return declare_range("Leg length", "l", "mm", "Between joint centres, retracted and extended.", ge=0, le=LARGEST_MM)


def declare_edge_angle() -> Any:
    """Declare the joint-angle limit of a triangular platform."""
    return declare(
        "Least angle to an edge",
        unit="°",
        default=5.0,
        gt=0,
        le=150,
        help="For the joint-angle limit: between a leg and each adjoining edge of the platform.",
    )


@dataclass(frozen=True, eq=False)
class Linkage:
    """A posed mechanism in the workspace's frame. Plates are (k, 3) outlines, bars are (n, 2, 3) ends."""

    frames: Sequence[Floats]
    platforms: Sequence[Floats]
    legs: Floats
    links: Floats  # bars that no rule concerns, such as the tool
    point: Floats  # the point whose workspace is covered


@dataclass(frozen=True)
class Measure:
    """The inner and the outer size of a covering, with the name and the unit that suit its mechanism."""

    key: str
    label: str
    bounds: tuple[float, float]
    unit: str


@dataclass(frozen=True)
class Analysis:
    """What a mechanism adds to the result besides its workspace."""

    figures: Sequence[Figure] = ()
    checks: Sequence[Check] = ()
    views: Sequence[View] = ()
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Mechanism(ABC):
    """A mechanism with its dimensions and limits. A pose is an array in the order and units of `pose_axes`.

    The defaults suit a mechanism whose pose is the point itself.
    """

    limits: Limits

    needs: ClassVar[tuple[str, ...]]  # the inputs that follow `limits`, by key
    axis_labels: ClassVar[tuple[str, str, str]] = ("x", "y", "z")
    is_planar: ClassVar[bool] = False
    has_one_pose: ClassVar[bool] = True  # for each point of its covering
    pose_is_point: ClassVar[bool] = True  # or else a point leaves some coordinates of the pose free
    box_share: ClassVar[float] = 1.0  # a box's side as a share of the resolution
    parts: ClassVar[int] = 3  # pieces along each side with which an undecided smallest box is tried again
    usual_boxes: ClassVar[int] = 3_000_000  # in the grid, when no resolution is given

    @abstractmethod
    def all_rules(self) -> list[Rule]:
        """Every rule that the mechanism has, in force or not."""

    @abstractmethod
    def design(self) -> Any:
        """A named tuple of numbers with the method `margin(rule, leg, x, y, z)`, which kernels compile."""

    @abstractmethod
    def grid(self, side: float) -> Grid:
        """A grid of boxes of this side that is sure to hold the whole workspace."""

    @abstractmethod
    def pose_axes(self) -> list[Slider]:
        """The pose's coordinates, each with its range and its value in the home pose."""

    @abstractmethod
    def linkage(self, pose: Floats) -> Linkage:
        """The mechanism in a pose."""

    @abstractmethod
    def singular_distance(self, poses: Floats) -> Floats:
        """For each pose, the least over the greatest singular value of the unit-free Jacobian."""

    @abstractmethod
    def sketch(self) -> Plot:
        """A drawing of the input symbols."""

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
        return replace(self, limits=self.limits.replace(**dict.fromkeys(switches, False)))

    def regular(self) -> Self:
        """The same mechanism, kept on its home pose's side of every singularity."""
        return replace(self, limits=self.limits.replace(singularity_free=True))

    def load(self, side: float) -> float:
        """The share of the allowed size that a covering with boxes of this side takes."""
        grid = self.grid(side)
        return max(grid.stored_boxes / MAX_STORED_BOXES, max(grid.shape) / MAX_BOXES_IN_A_ROW)

    def cover(self, side: float, job: Job) -> Covering:
        """The inner and the outer set, with boxes of this side."""
        from core.workspace.covering.bisection import trim

        return trim(Covering.whole(self.grid(side)), self.design(), self.rule_array(), job, self.parts)

    def spared_by(self, switch: str, free: Covering, kept: Covering, job: Job) -> Covering:
        """A covering that tells, within the workspace without a limit (`free`), where that limit is kept.

        The workspace with the limit (`kept`) always does. Where a point has just one pose, the limit's own
        rules tell more, since they are not in doubt along the other limits' boundaries.
        """
        if not self.has_one_pose:
            return kept
        from core.workspace.covering.bisection import trim

        rules = self.rule_array()[[SWITCH_OF.get(rule.kind) == switch for rule in self.rules()]]
        return trim(Covering(free.grid, free.outer.copy(), free.outer.copy()), self.design(), rules, job, self.parts)

    def measure(self, covering: Covering) -> Measure:
        """How large a covering of this mechanism is."""
        return Measure("volume_mm3", "Volume", covering.volume(), "mm³")

    def engine_points(self, poses: Floats) -> Floats:
        """Poses in the coordinates that `margin` takes."""
        return poses

    def margins(self, poses: Floats) -> Floats:
        """The margin of each rule in force (columns) in each pose (rows); below zero where it is broken."""
        design, points = self.design(), self.engine_points(np.atleast_2d(poses))
        if len(points) == 1:  # quick enough in Python, and a posed mechanism need not wait for the compiler
            box = vector(points[0].tolist())
            return np.array([[design.margin(rule.kind, rule.index, *box).hi for rule in self.rules()]])
        from core.workspace.covering.bisection import point_margins

        return point_margins(design, self.rule_array(), points)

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
        if not room.max() >= 0:
            return None
        ample = poses[room >= room.max() / 2]
        return ample[self.singular_distance(ample).argmax()]

    def home(self) -> Floats:
        """A pose in the assembly mode that the mechanism is built in."""
        return np.array([axis.value for axis in self.pose_axes()])

    def joined_to_home(self, poses: Floats) -> Mask:
        """Whether a sampled way leads from the home pose to each pose and meets no singularity.

        The sign of a determinant cannot tell this: beyond two singularities it is the home pose's again.
        The ways are straight, or change the last coordinate first or last. Other limits are ignored.
        """
        bare, home = self.without(*SWITCHES).regular(), self.home()
        signs = [rule.kind in SINGULARITIES for rule in bare.rules()]
        joined = np.zeros(len(poses), np.bool_)
        for most, last in WAYS:
            ways = home + np.column_stack([most, most, last]) * (poses[~joined, None] - home)
            clear = (bare.margins(ways.reshape(-1, 3))[:, signs] >= 0).all(axis=1)
            joined[~joined] = clear.reshape(-1, len(most)).all(axis=1)
        return joined

    def modules(self) -> dict[str, Mechanism]:
        """The mechanisms that this one is made of, by name; each has singularities of its own."""
        return {"": self}

    def drives(self, pose: Floats) -> Figure:
        """What the drives must be set to for a pose."""
        legs = self.linkage(pose).legs
        return Figure("point.leg_mm", "Leg lengths", np.linalg.norm(legs[:, 1] - legs[:, 0], axis=1), "mm", decimals=2)

    def orientation_axes(self) -> list[Slider]:
        """The angles that `oriented` can fix; none if there is no such slice."""
        return []

    def oriented(self, **angles: float) -> Mechanism:
        """The same mechanism held at one orientation."""
        return self

    def analysis(self) -> Analysis:
        """Figures, checks, views and notes of this mechanism alone."""
        return Analysis()


def inverse_condition(jacobians: Floats) -> Floats:
    """The relative distance of each matrix from the nearest singular one (Eckart and Young, 1936)."""
    values = np.linalg.svd(jacobians, compute_uv=False)
    return values[..., -1] / np.maximum(values[..., 0], np.finfo(float).tiny)


def unit(vectors: Floats) -> Floats:
    """Vectors scaled to length one; zero stays zero."""
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), np.finfo(float).tiny)


def wrenches(arms: Floats, forces: Floats) -> Floats:
    """Unit forces with their moments about the platform's centre; `arms` are in platform radii."""
    return np.concatenate([unit(forces), np.cross(arms, unit(forces))], axis=-1)


def ring(radius: float, degrees: Any) -> Floats:
    """Points at a radius in the plane z = 0."""
    angles = np.radians(degrees)
    return radius * np.stack([np.cos(angles), np.sin(angles), np.zeros_like(angles)], axis=-1)


def bars(starts: Any, ends: Any) -> Floats:
    """Bars from each start to its end."""
    return np.stack(np.broadcast_arrays(np.atleast_2d(starts), np.atleast_2d(ends)), axis=1).astype(float)


def broken_line(segments: Floats) -> Floats:
    """Segments as one line with NaN between them."""
    gaps = np.full((len(segments), 1, segments.shape[2]), np.nan)
    return np.concatenate([segments, gaps], axis=1).reshape(-1, segments.shape[2])


def flat_linkage(linkage: Linkage, axes: tuple[int, int]) -> list[Layer]:
    """A linkage seen along the axis that is not in `axes`."""

    def seen(points: Floats) -> Floats:
        return points[..., list(axes)]

    def curve(points: Floats, **style: Any) -> Curve:
        return Curve(points[:, 0], points[:, 1], **style)

    return [
        *(curve(seen(np.vstack([frame, frame[:1]])), colour="grey", width=1.2) for frame in linkage.frames),
        Area([seen(plate) for plate in linkage.platforms], colour="purple", opacity=0.6),
        curve(broken_line(seen(np.vstack([linkage.legs, linkage.links]))), colour="ink", width=2.0),
        curve(seen(linkage.legs).reshape(-1, 2), colour="ink", style="points"),
    ]

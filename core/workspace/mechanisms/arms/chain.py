"""An open chain of joints, each of which turns about, or slides along, the z axis of its own frame."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import placement
from core.workspace.covering import Floats
from core.workspace.covering.margins import Vector, dot, plus, spun
from core.workspace.covering.terms import Number, cos, sin, square

ROUNDED_ZERO = 1e-14  # In a frame: what cos 90° leaves. As a true zero, it spares the tape a step.
ON_AXIS_MM = 1e-6  # A joint does not move a point that is nearer than this to its axis.
WRIST_MM = 0.05  # Three axes that pass this near one point are a spherical wrist; files round their angles.
SPREAD = 0.01  # Of the least eigenvalue that fixes that point: axes nearer to parallel meet nowhere in particular.


@dataclass(frozen=True, eq=False)
class Joint:
    """`frame` is the joint's at zero, seen from the moved frame of the joint before. Its range is in ° or mm."""

    name: str
    frame: Floats
    slides: bool
    limits: tuple[float, float] | None  # none for one that turns without end

    @property
    def ends(self) -> tuple[float, float]:
        """Its range, or one whole turn."""
        return self.limits or (-180.0, 180.0)

    @property
    def scale(self) -> float:
        """From its unit to radians or mm."""
        return 1.0 if self.slides else math.radians(1)

    @property
    def rest(self) -> float:
        """The value nearest to zero."""
        return min(max(0.0, self.ends[0]), self.ends[1])

    def moving(self, point: Vector, value: Number) -> Vector:
        """A point after the joint's motion by a value in radians or mm."""
        return plus(point, (0, 0, 1), value) if self.slides else spun(point, cos(value), sin(value))

    def moved(self, value: float) -> Floats:
        """Its frame at a value."""
        return self.frame @ (placement((0, 0, value)) if self.slides else placement(angle=math.radians(value)))


@dataclass(frozen=True, eq=False)
class Body:
    """A link's shape, which is fixed in the frame after so many joints. `load` gives none if it cannot be read."""

    joints: int
    frame: Floats
    load: Callable[[], Mesh | None]


def placed(frame: Floats, point: Vector) -> Vector:
    """A point of a frame, seen from outside it."""
    rows = np.where(np.abs(frame[:3]) < ROUNDED_ZERO, 0.0, frame[:3]).tolist()
    return [dot(row[:3], point) + row[3] for row in rows]


def unplaced(frame: Floats, point: Vector) -> Vector:
    """A point, seen from a frame."""
    return placed(np.asarray(np.linalg.inv(frame), float), point)


@dataclass(frozen=True, eq=False)
class Chain:
    """The first `moving` joints place the point `tip`, which is given in the last of their frames."""

    joints: Sequence[Joint]
    tip: Floats
    moving: int
    bodies: Sequence[Body] = ()
    account: str = ""  # how its file was read

    def frames(self, values: Sequence[float] | Floats = ()) -> list[Floats]:
        """The base's frame, and that after each joint. Joints beyond the values are at rest."""
        frames = [np.eye(4)]
        for n, joint in enumerate(self.joints):
            frames.append(frames[-1] @ joint.moved(values[n] if n < len(values) else joint.rest))
        return frames

    def point(self, values: Sequence[Number], first: int = 0) -> Vector:
        """The tip, as a formula of the joints from `first` on in radians or mm, in the frame before them."""
        point: Vector = self.tip.tolist()
        for joint, value in reversed(list(zip(self.joints[first : self.moving], values, strict=True))):
            point = placed(joint.frame, joint.moving(point, value))
        return point

    def squared_distance(self, values: Sequence[Number], first: int, origin: Floats) -> Number:
        """From `origin` to that same `point`. Turns keep lengths, which leaves a formula with far tighter bounds."""
        total: Number = float(self.tip @ self.tip)
        for n in reversed(range(first, self.moving)):
            joint, value, before = self.joints[n], values[n - first], self.point(values[n - first + 1 :], n + 1)
            if joint.slides:
                total = total + 2 * value * before[2] + square(value)
            shift = joint.frame[:3, 3] - (origin if n == first else 0.0)
            total = (
                total
                + 2 * dot((shift @ joint.frame[:3, :3]).round(11).tolist(), joint.moving(before, value))
                + shift @ shift
            )
        return total

    def levers(self) -> list[float]:
        """For each moving joint, a bound on the tip's distance from it."""
        steps = [np.linalg.norm(joint.frame[:3, 3]) for joint in self.joints[1 : self.moving]] + [
            np.linalg.norm(self.tip)
        ]
        slides = [max(map(abs, joint.ends)) * joint.slides for joint in self.joints[: self.moving]]
        return list(np.add(steps, slides)[::-1].cumsum()[::-1].tolist())

    def trimmed(self) -> Chain:
        """Without the last joints, as long as they turn about the tip and so do not move it."""
        last = self.joints[self.moving - 1]
        if self.moving == 1 or last.slides or math.hypot(*self.tip[:2]) > ON_AXIS_MM:
            return self
        return replace(self, tip=np.array(placed(last.frame, self.tip.tolist())), moving=self.moving - 1).trimmed()

    def to_wrist(self) -> Chain | None:
        """The chain out to where its last three axes meet, if they do."""
        if len(self.joints) < 4 or any(joint.slides for joint in self.joints[-3:]):
            return None
        before, *frames = self.frames()[-4:]
        across = np.array([np.eye(3) - np.outer(frame[:3, 2], frame[:3, 2]) for frame in frames])
        origins = np.array([frame[:3, 3] for frame in frames])[..., None]
        if np.linalg.eigvalsh(across.sum(axis=0))[0] < SPREAD:
            return None
        centre = np.linalg.solve(across.sum(axis=0), (across @ origins).sum(axis=0))
        if np.linalg.norm(across @ (centre - origins), axis=1).max() > WRIST_MM:
            return None
        return replace(self, tip=np.array(unplaced(before, centre[:, 0].tolist())), moving=len(self.joints) - 3)


class ChainBuilder:
    """Collects fixed frames and joints, from the base outward."""

    def __init__(self) -> None:
        self.joints: list[Joint] = []
        self.frame = np.eye(4)  # since the last joint

    def fix(self, frame: Floats) -> None:
        """Go on through a fixed frame."""
        self.frame = self.frame @ frame

    def join(self, name: str, slides: bool, limits: tuple[float, float] | None) -> None:
        """Go on through a joint on the present z axis. One without travel is fixed."""
        joint = Joint(name, self.frame, slides, limits)
        if limits and limits[0] == limits[1]:
            self.frame = joint.moved(limits[0])
        else:
            self.joints.append(joint)
            self.frame = np.eye(4)

    def chain(self, tool: Sequence[float], bodies: Sequence[Body] = (), account: str = "") -> Chain:
        """The chain out to a point of the present frame."""
        return Chain(self.joints, (self.frame @ np.r_[tool, 1])[:3], len(self.joints), bodies, account)

"""Plain kinematics of the six mechanisms, pose by pose, with none of the product's code.

A design is the plain table of a design file. Every limit whose value is typed is enforced, switched on or not.
"""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

Array = NDArray[Any]
Values = dict[str, Any]

STEP = 1e-4  # Of central differences, in mm or degrees.
TABLE_JOINTS, THIRDS = np.array([210.0, 330, 90]), np.array([0.0, 120, 240])


def norm(vectors: Array) -> Array:
    return np.sqrt((vectors * vectors).sum(axis=-1))


def ring(radius: float, degrees: Array) -> Array:
    angle = np.radians(degrees)
    return radius * np.stack([np.cos(angle), np.sin(angle), 0 * angle], axis=-1)


def angle_between(a: Array, b: Array) -> Array:
    return np.degrees(np.arccos(np.clip((a * b).sum(axis=-1) / norm(a) / norm(b), -1, 1)))


def to_segment(point: Array, start: Array, end: Array) -> Array:
    share = np.clip(((point - start) * (end - start)).sum(axis=-1) / norm(end - start) ** 2, 0, 1)
    return norm(point - start - share[:, None] * (end - start))


def leg_gap(a0: Array, a1: Array, b0: Array, b1: Array) -> Array:
    """The least of the four ends' distances and the common perpendicular. A shared joint is left out."""
    feet = np.minimum(to_segment(a0, b0, b1), to_segment(b0, a0, a1))
    tops = np.minimum(to_segment(a1, b0, b1), to_segment(b1, a0, a1))
    across = np.cross(a1 - a0, b1 - b0)
    size = np.maximum(norm(across), 1e-30)
    s, t = ((np.cross(b0 - a0, along) * across).sum(axis=-1) / size**2 for along in (b1 - b0, a1 - a0))
    between = np.where((s > 0) & (s < 1) & (t > 0) & (t < 1), abs(((b0 - a0) * across).sum(axis=-1)) / size, np.inf)
    apart = np.minimum(np.minimum(feet, tops), between)
    return np.where(norm(a0 - b0) < 1e-6, tops, np.where(norm(a1 - b1) < 1e-6, feet, apart))


def jacobian(lengths: Callable[[Array], Array], poses: Array) -> Array:
    steps = STEP * np.eye(poses.shape[1])
    return np.stack([lengths(poses + step) - lengths(poses - step) for step in steps], axis=-1) / (2 * STEP)


class Module:
    """One mechanism. `regular` adds the singularity limit, whether it is switched on or not."""

    key = ""
    home: Array

    def __init__(self, design: Values, regular: bool = False) -> None:
        self.sizes, self.limits = design[self.key], design["limits"]
        self.regular = regular or self.limits.get("singularity_free", False)

    def limit(self, key: str, switch: str, default: float) -> float | None:
        return self.sizes.get(key, default if self.limits.get(switch) else None)

    def legs(self, poses: Array) -> tuple[Array, Array]:
        raise NotImplementedError

    def own_rules(self, poses: Array, feet: Array, tops: Array) -> Array:
        raise NotImplementedError

    def box(self) -> Array:
        """The lowest and the highest pose worth drawing."""
        raise NotImplementedError

    def points(self, poses: Array) -> Array:
        return poses

    def matrix(self, poses: Array) -> Array:
        return jacobian(lambda p: norm(np.subtract(*self.legs(p))), poses)

    def on_home_side(self, poses: Array) -> Array:
        return np.linalg.det(self.matrix(poses)) * np.linalg.det(self.matrix(self.home[None])) > 0

    def joined_to_home(self, pose: Array) -> bool:
        """Along a straight line, or with the third coordinate moved first or last."""
        corners = (self.home + pose) / 2, np.r_[self.home[:2], pose[2]], np.r_[pose[:2], self.home[2]]
        ways = (np.vstack([np.linspace(self.home, via, 200), np.linspace(via, pose, 200)]) for via in corners)
        return any(self.on_home_side(way).all() for way in ways)

    def allowed(self, poses: Array) -> Array:
        feet, tops = np.broadcast_arrays(*self.legs(poses))
        shortest, longest = self.sizes.get("leg_mm", (0, np.inf))
        good = ((norm(tops - feet) >= shortest) & (norm(tops - feet) <= longest)).all(axis=1)
        good[good] = self.own_rules(poses[good], feet[good], tops[good])
        diameter = self.limits.get("leg_diameter_mm", 20 if self.limits.get("leg_collisions") else 0)
        for a, b in itertools.combinations(range(tops.shape[1] if diameter else 0), 2):
            good[good] = leg_gap(feet[good, a], tops[good, a], feet[good, b], tops[good, b]) >= diameter
        if self.regular:
            good[good] = self.on_home_side(poses[good])
        return good

    def edges_clear(self, feet: Array, tops: Array) -> Array:
        least = self.limit("joint_angle_deg", "joint_angles", 5) or 0
        angles = [angle_between(feet - tops, np.roll(tops, n, axis=1) - tops) for n in (1, 2)]
        return np.asarray((np.array(angles) >= least).all(axis=(0, 2)))


class Table(Module):
    """Poses are (x, y, φ)."""

    key = "planar"

    def __init__(self, design: Values, regular: bool = False) -> None:
        super().__init__(design, regular)
        self.side = -1 if np.sin(np.radians(np.mean(self.sizes["angle_deg"]))) < -1e-9 else 1
        self.home = np.array([0, 0, 45.0 * self.side])

    def box(self) -> Array:
        reach = self.sizes["leg_mm"][1]
        return np.transpose([(-reach, reach), (-reach, reach), self.sizes["angle_deg"]])

    def points(self, poses: Array) -> Array:
        return poses * (1, 1, 0)

    def legs(self, poses: Array) -> tuple[Array, Array]:
        arms = ring(self.sizes["platform_radius_mm"], TABLE_JOINTS + poses[:, 2:])
        return ring(self.sizes["base_radius_mm"], TABLE_JOINTS), self.points(poses)[:, None] + arms

    def on_home_side(self, poses: Array) -> Array:
        return super().on_home_side(poses) & (self.side * np.sin(np.radians(poses[:, 2])) > 0)

    def own_rules(self, poses: Array, feet: Array, tops: Array) -> Array:
        least = self.limit("frame_angle_deg", "frame_clearance", 25.4)
        inward = angle_between(tops - feet, -feet) <= (180 if least is None else 90 - least)
        return self.edges_clear(feet, tops) & inward.all(axis=1)


class Tripod(Module):
    """Poses are (ψ, θ, z)."""

    key = "tripod"
    home = np.array([0, 0, 300.0])

    def box(self) -> Array:
        return np.transpose([self.sizes["psi_deg"], self.sizes["theta_deg"], (0, self.sizes["leg_mm"][1])])

    def _platform(self, poses: Array) -> tuple[Array, Array]:
        psi, theta = np.radians(poses[:, :2]).T
        alpha = np.arctan2(np.sin(psi) * np.sin(theta), np.cos(psi) + np.cos(theta))
        m = Rotation.from_euler("YXZ", np.column_stack([theta, psi, alpha])).as_matrix()
        r = self.sizes["platform_radius_mm"]
        return np.column_stack([r * (m[:, 0, 0] - m[:, 1, 1]) / 2, -r * m[:, 1, 0], poses[:, 2]]), m

    def points(self, poses: Array) -> Array:
        centre, m = self._platform(poses)
        return centre + self.sizes["tool_offset_mm"] * m[:, :, 2]

    def at_height(self, tilts: Array, heights: Array | float) -> Array:
        poses = np.column_stack([tilts, np.zeros(len(tilts))])
        return np.column_stack([tilts, heights - self.points(poses)[:, 2]])

    def legs(self, poses: Array) -> tuple[Array, Array]:
        centre, m = self._platform(poses)
        arms = np.einsum("nij,kj->nki", m, ring(self.sizes["platform_radius_mm"], THIRDS))
        return ring(self.sizes["base_radius_mm"], THIRDS), centre[:, None] + arms

    def own_rules(self, poses: Array, feet: Array, tops: Array) -> Array:
        low, high = self.box()
        return self.edges_clear(feet, tops) & ((poses >= low) & (poses <= high)).all(axis=1)


class Delta(Module):
    key = "delta"

    def __init__(self, design: Values, regular: bool = False) -> None:
        super().__init__(design, regular)
        self.home = np.array([0, 0, -self.sizes["rod_mm"]])

    def box(self) -> Array:
        reach = self.sizes["arm_mm"] + self.sizes["rod_mm"]
        return np.array([(-reach, -reach, -reach), (reach, reach, 0)])

    def _arm_angles(self, poses: Array) -> Array:
        s, rays = self.sizes, ring(1, THIRDS)
        offset = poses[:, None] + (s["platform_radius_mm"] - s["base_radius_mm"]) * rays
        u, depth = (offset * rays).sum(axis=-1), -offset[..., 2]
        cosine = (norm(offset) ** 2 + s["arm_mm"] ** 2 - s["rod_mm"] ** 2) / (2 * s["arm_mm"] * np.hypot(u, depth))
        return np.arctan2(depth, u) - np.arccos(np.clip(cosine, -1, 1))

    def legs(self, poses: Array) -> tuple[Array, Array]:
        s, rays, theta = self.sizes, ring(1, THIRDS), self._arm_angles(poses)[..., None]
        elbows = rays * (s["base_radius_mm"] + s["arm_mm"] * np.cos(theta)) - np.sin(theta) * (0, 0, s["arm_mm"])
        return elbows, poses[:, None] + s["platform_radius_mm"] * rays

    def matrix(self, poses: Array) -> Array:
        return np.subtract(*self.legs(poses))

    def own_rules(self, poses: Array, feet: Array, tops: Array) -> Array:
        low, high = self.sizes.get("arm_deg", (-np.inf, np.inf))
        theta, swing = np.degrees(self._arm_angles(poses)), abs(angle_between(tops - feet, ring(1, THIRDS + 90)) - 90)
        good = (abs(norm(tops - feet) - self.sizes["rod_mm"]) < 1e-6) & (theta >= low) & (theta <= high)
        good &= swing <= (self.limit("swing_deg", "joint_angles", 45) or 90)
        return good.all(axis=1) & (poses[:, 2] <= -self.sizes.get("clearance_mm", 0))


class Stewart(Module):
    """Poses are the centre; with three more columns, the turns about x, y and z are those and not the design's."""

    key = "stewart"

    def __init__(self, design: Values, regular: bool = False) -> None:
        super().__init__(design, regular)
        self.home = np.array([0, 0, self.sizes["leg_mm"][1] / 2, 0, 0, 0])

    def box(self) -> Array:
        return self.sizes["leg_mm"][1] * np.array([(-1.0, -1, 0), (1, 1, 1)])

    def _turn(self, poses: Array) -> Array:
        angles = poses[:, 3:] if poses.shape[1] > 3 else [self.sizes["orientation_deg"]]
        return Rotation.from_euler("xyz", angles, degrees=True).as_matrix()

    def legs(self, poses: Array) -> tuple[Array, Array]:
        s = self.sizes
        b, p = s["base_pair_deg"] / 2, 60 - s["platform_pair_deg"] / 2
        feet = ring(s["base_radius_mm"], np.array([-b, b, 120 - b, 120 + b, 240 - b, 240 + b]))
        arms = ring(s["platform_radius_mm"], np.array([-p, p, 120 - p, 120 + p, 240 - p, 240 + p]))
        return feet, poses[:, None, :3] + np.einsum("nij,kj->nki", self._turn(poses), arms)

    def matrix(self, poses: Array) -> Array:
        feet, tops = self.legs(poses)
        arms = (tops - poses[:, None, :3]) / self.sizes["platform_radius_mm"]
        return np.concatenate([tops - feet, np.cross(arms, tops - feet)], axis=-1)

    def joined_to_home(self, pose: Array) -> bool:
        end = np.r_[pose, self.sizes["orientation_deg"]]
        corners = (self.home + end) / 2, np.r_[self.home[:3], end[3:]], np.r_[pose, 0, 0, 0]
        ways = (np.vstack([np.linspace(self.home, via, 200), np.linspace(via, end, 200)]) for via in corners)
        return any(self.on_home_side(way).all() for way in ways)

    def own_rules(self, poses: Array, feet: Array, tops: Array) -> Array:
        swing, slope = self.limit("swing_deg", "joint_angles", 45), self.limit("frame_angle_deg", "frame_clearance", 30)
        good = angle_between(tops - feet, self._turn(poses)[0, :, 2]) <= (swing or 180)
        good &= angle_between(tops - feet, np.eye(3)[2]) <= (180 if slope is None else 90 - slope)
        return good.all(axis=1) & (poses[:, 2] >= 0)


class RemoteCentre(Module):
    key = "remote_centre"

    def box(self) -> Array:
        return self.sizes["insertion_mm"][1] * np.array([(-1.0, -1, -1), (1, 1, 0)])

    def matrix(self, poses: Array) -> Array:
        """Of the tip's position to its two angles, over the insertion, and to the insertion."""
        return np.eye(3) * np.column_stack([norm(poses[:, 1:]), norm(poses), norm(poses)])[:, None]

    def joined_to_home(self, pose: Array) -> bool:
        return bool(pose[2] < 0)

    def allowed(self, poses: Array) -> Array:
        shortest, longest = self.sizes["insertion_mm"]
        within = angle_between(poses, -np.eye(3)[2]) <= self.sizes["half_angle_deg"]
        return within & (norm(poses) >= shortest) & (norm(poses) <= longest)


MODULES: dict[str, list[type[Module]]] = {
    "planar_3rpr": [Table],
    "tripod": [Tripod],
    "relative": [Table, Tripod],
    "delta": [Delta],
    "stewart": [Stewart],
    "remote_centre": [RemoteCentre],
}

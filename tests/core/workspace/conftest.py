"""Designs, and an oracle that tests poses straight from the articles' formulas, with none of the product's code."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from core.workspace import WorkspaceInput, WorkspaceModel

ARTICLE = {
    "height_mm": 700,
    "planar": {"base_radius_mm": 400, "platform_radius_mm": 50, "leg_mm": [200, 500]},
    "tripod": {"base_radius_mm": 400, "platform_radius_mm": 100, "leg_mm": [300, 600], "tool_offset_mm": 100},
    "delta": {"base_radius_mm": 250, "platform_radius_mm": 200, "arm_mm": 750, "rod_mm": 950},
    "stewart": {"base_radius_mm": 400, "platform_radius_mm": 250, "leg_mm": [500, 800]},
    "remote_centre": {"half_angle_deg": 30, "insertion_mm": [50, 120]},
    "limits": {"costs": False},
}


@pytest.fixture(scope="session")
def model():
    """The articles' designs, with some values changed."""

    def build(mechanism, resolution=None, **changes):
        values = ARTICLE | {k: ARTICLE.get(k, {}) | v if isinstance(v, dict) else v for k, v in changes.items()}
        return WorkspaceModel(WorkspaceInput(mechanism=mechanism, resolution_mm=resolution, **values))

    return build


def ring(radius, degrees):
    angle = np.radians(degrees)
    return radius * np.stack([np.cos(angle), np.sin(angle), 0 * angle], axis=-1)


def norm(vectors):
    return np.linalg.norm(vectors, axis=-1)


def angle_between(a, b):
    return np.degrees(np.arccos(np.clip((a * b).sum(axis=-1) / norm(a) / norm(b), -1, 1)))


def segment_gap(a0, a1, b0, b1):
    """Ternary search along one segment for the distance to the other, which is convex."""

    def gap(s):
        point, along = a0 + s[:, None] * (a1 - a0), b1 - b0
        share = np.clip(((point - b0) * along).sum(axis=-1) / norm(along) ** 2, 0, 1)
        return norm(point - b0 - share[:, None] * along)

    low, high = np.zeros(len(a1)), np.ones(len(a1))
    for _ in range(30):
        left, right = (2 * low + high) / 3, (low + 2 * high) / 3
        falls = gap(left) > gap(right)
        low, high = np.where(falls, left, low), np.where(falls, high, right)
    return gap(low)


def legs_allowed(base, top, travel, limits):
    lengths = norm(top - base)
    good = ((lengths <= travel[1]) & (lengths >= travel[0] * limits.leg_travel)).all(axis=1)
    base = np.broadcast_to(base, top.shape)
    for i in range(top.shape[1] if limits.leg_collisions else 0):
        for j in range(i):
            good[good] = segment_gap(base[good, i], top[good, i], base[good, j], top[good, j]) >= limits.leg_diameter_mm
    return good


def edges_allowed(base, top, least):
    return np.all([angle_between(base - top, np.roll(top, n, axis=1) - top) >= least for n in (1, 2)], axis=(0, 2))


def determinant(lengths, poses):
    """det ∂lengths/∂pose by central differences."""
    steps = 1e-4 * np.eye(poses.shape[1])
    return np.linalg.det(np.stack([lengths(poses + step) - lengths(poses - step) for step in steps], axis=-1))


def table_allowed(inputs, poses):
    """Poses are (x, y, φ in degrees)."""
    table, limits, gamma = inputs.planar, inputs.limits, np.array([210.0, 330, 90])
    base = ring(table.base_radius_mm, gamma)

    def tops(poses):
        return (poses * (1, 1, 0))[:, None] + ring(table.platform_radius_mm, gamma + poses[:, 2:])

    top = tops(poses)
    good = legs_allowed(base, top, table.leg_mm, limits)
    if limits.joint_angles:
        good &= edges_allowed(base, top, table.joint_angle_deg)
    if limits.frame_clearance:
        to_tangent = angle_between(top - base, ring(1, gamma + 90))
        inward = ((top - base) * base).sum(axis=-1) < 0
        good &= (inward & (abs(to_tangent - 90) <= 90 - table.frame_angle_deg)).all(axis=1)
    if limits.singularity_free:
        home = np.array([[0, 0, np.mean(table.angle_deg) or 1.0]])
        here, at_home = (determinant(lambda p: norm(tops(p) - base), p) for p in (poses, home))
        good &= (here * at_home > 0) & (np.sin(np.radians(poses[:, 2])) * np.sin(np.radians(home[0, 2])) > 0)
    return good


def tripod_geometry(tripod, poses):
    """The platform joints and the tool for poses (ψ, θ in degrees, z)."""
    psi, theta = np.radians(poses[:, :2]).T
    alpha = np.arctan2(np.sin(psi) * np.sin(theta), np.cos(psi) + np.cos(theta))
    m, r = Rotation.from_euler("YXZ", np.column_stack([theta, psi, alpha])).as_matrix(), tripod.platform_radius_mm
    centre = np.column_stack([r * (m[:, 0, 0] - m[:, 1, 1]) / 2, -r * m[:, 1, 0], poses[:, 2]])
    top = centre[:, None] + np.einsum("nij,kj->nki", m, ring(r, np.array([0.0, 120, 240])))
    return top, centre + tripod.tool_offset_mm * m[:, :, 2]


def tripod_allowed(inputs, poses):
    tripod, limits = inputs.tripod, inputs.limits
    base, top = ring(tripod.base_radius_mm, np.array([0.0, 120, 240])), tripod_geometry(tripod, poses)[0]
    good = legs_allowed(base, top, tripod.leg_mm, limits) & (poses[:, 2] >= 0)
    for values, (low, high) in zip(poses.T, (tripod.psi_deg, tripod.theta_deg), strict=False):
        good &= (low <= values) & (values <= high)
    if limits.joint_angles:
        good &= edges_allowed(base, top, tripod.joint_angle_deg)
    if limits.singularity_free:
        home = np.array([[0, 0, 100.0]])
        here, at_home = (determinant(lambda p: norm(tripod_geometry(tripod, p)[0] - base), p) for p in (poses, home))
        good &= here * at_home > 0
    return good


def delta_allowed(inputs, points):
    delta, limits, rays = inputs.delta, inputs.limits, ring(1, np.array([0.0, 120, 240]))

    def rods(points):
        joints = points[:, None] + delta.platform_radius_mm * rays
        offset = joints - delta.base_radius_mm * rays
        u, depth = (offset * rays).sum(axis=-1), -offset[..., 2]
        cosine = (norm(offset) ** 2 + delta.arm_mm**2 - delta.rod_mm**2) / (2 * delta.arm_mm * np.hypot(u, depth))
        theta = (np.arctan2(depth, u) - np.arccos(np.clip(cosine, -1, 1)))[..., None]
        elbows = rays * (delta.base_radius_mm + delta.arm_mm * np.cos(theta)) - (0, 0, delta.arm_mm) * np.sin(theta)
        return elbows, joints, np.degrees(theta[..., 0])

    elbows, joints, theta = rods(points)
    good = (abs(norm(joints - elbows) - delta.rod_mm) < 1e-6).all(axis=1) & (points[:, 2] <= 0)
    good &= legs_allowed(elbows, joints, (0, np.inf), limits)
    if limits.leg_travel:
        good &= ((theta >= delta.arm_deg[0]) & (theta <= delta.arm_deg[1])).all(axis=1)
    if limits.joint_angles:
        good &= (abs(angle_between(joints - elbows, np.cross(rays, (0, 0, 1))) - 90) <= delta.swing_deg).all(axis=1)
    if limits.frame_clearance:
        good &= points[:, 2] <= -delta.clearance_mm
    if limits.singularity_free:
        home = rods(np.array([[0, 0, -delta.rod_mm]]))
        good &= np.linalg.det(joints - elbows) * np.linalg.det(home[1] - home[0]) > 0
    return good


def stewart_allowed(inputs, points):
    s, limits = inputs.stewart, inputs.limits
    b, p = s.base_pair_deg / 2, 60 - s.platform_pair_deg / 2
    base = ring(s.base_radius_mm, np.array([-b, b, 120 - b, 120 + b, 240 - b, 240 + b]))
    turn = Rotation.from_euler("xyz", s.orientation_deg, degrees=True)
    arms = turn.apply(ring(s.platform_radius_mm, np.array([-p, p, 120 - p, 120 + p, 240 - p, 240 + p])))
    legs = points[:, None] + arms - base
    good = legs_allowed(base, base + legs, s.leg_mm, limits) & (points[:, 2] >= 0)
    if limits.joint_angles:
        good &= (angle_between(legs, turn.apply([0.0, 0, 1])) <= s.swing_deg).all(axis=1)
    if limits.frame_clearance:
        good &= (angle_between(legs, np.array([0.0, 0, 1])) <= 90 - s.frame_angle_deg).all(axis=1)
    if limits.singularity_free:
        home = np.add(turn.inv().apply(arms), (0, 0, s.leg_mm[1])) - base
        here, at_home = (np.linalg.det(np.concatenate([v, np.cross(base, v)], axis=-1)) for v in (legs, home))
        good &= here * at_home > 0
    return good


def workpiece_points(inputs, tables, tools):
    """Solve the article's relation between a workpiece point and the tool point for the former."""
    cos, sin = np.cos(np.radians(tables[:, 2])), np.sin(np.radians(tables[:, 2]))
    matrices = np.moveaxis(np.array([[-cos, sin], [sin, cos]]), 2, 0)
    plan = np.linalg.solve(matrices, (tools[:, :2] + tables[:, :2] * (1, -1))[..., None])[..., 0]
    return np.column_stack([plan, inputs.height_mm - tools[:, 2]])


@pytest.fixture(scope="session")
def oracle():
    return SimpleNamespace(
        table=table_allowed,
        tripod=tripod_allowed,
        tripod_geometry=tripod_geometry,
        delta=delta_allowed,
        stewart=stewart_allowed,
        workpiece_points=workpiece_points,
        segment_gap=segment_gap,
    )


@pytest.fixture(scope="session")
def random_design():
    """Changes for `model`: seeded geometry of every mechanism, with each limit on or off."""

    def draw(seed):
        rng = np.random.default_rng(seed)
        u = rng.uniform

        def module(platform, reach):
            base = u(200, 500)
            return {"base_radius_mm": base, "platform_radius_mm": base * u(*platform)} | {
                "leg_mm": [base * u(0.2, 0.8), base * u(*reach)]
            }

        def angles(most):
            return [-most, most] if rng.random() < 0.4 else [-most * u(0.2, 1), most * u(0.2, 1)]

        switches = ("joint_angles", "frame_clearance", "leg_collisions", "singularity_free")
        return {
            "height_mm": u(400, 900),
            "planar": module((0.1, 0.6), (1.2, 1.9))
            | {"angle_deg": angles(180), "joint_angle_deg": u(3, 25), "frame_angle_deg": u(10, 50)},
            "tripod": module((0.2, 0.7), (1.3, 2))
            | {
                "tool_offset_mm": u(-120, 200),
                "psi_deg": angles(90),
                "theta_deg": angles(90),
                "joint_angle_deg": u(5, 50),
            },
            "delta": {"base_radius_mm": u(100, 300), "platform_radius_mm": u(30, 150), "arm_mm": u(250, 500)}
            | {
                "rod_mm": u(450, 1000),
                "arm_deg": [u(-110, 20), u(70, 150)],
                "swing_deg": u(30, 80),
                "clearance_mm": u(0, 400),
            },
            "stewart": module((0.4, 0.9), (1.6, 2.4))
            | {"orientation_deg": u(-25, 25, 3), "base_pair_deg": u(15, 50), "platform_pair_deg": u(25, 50)}
            | {"swing_deg": u(70, 100), "frame_angle_deg": u(5, 30)},
            "limits": {switch: rng.random() < 0.5 for switch in switches}
            | {"leg_travel": rng.random() < 0.8, "leg_diameter_mm": u(10, 35)},
        }

    return draw

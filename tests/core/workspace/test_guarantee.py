"""Inner set ⊆ workspace ⊆ outer set, on seeded random geometries, against the oracle."""

import numpy as np
import pytest

from core.workspace import INSIDE, OUTSIDE
from core.workspace.covering import unpack

SEEDS = range(8)


def inner_points(covering, rng, count):
    """Points of inner boxes that border on a box that is not inner, where a fault would show; many at corners."""
    inner = unpack(covering.inner, covering.grid.shape[2])
    deep = np.all([np.roll(inner, shift, axis) for axis in range(3) for shift in (1, -1)], axis=0)
    boxes = np.argwhere(inner & ~deep)
    within = np.clip(rng.uniform(-0.5, 1.5, (count, 3)), 0, 1)
    return covering.grid.origin + (boxes[rng.integers(len(boxes), size=count)] + within) * covering.grid.step


def table_poses(inputs, rng, count):
    reach, (low, high) = inputs.planar.leg_mm[1], inputs.planar.angle_deg
    return rng.uniform((-reach, -reach, low), (reach, reach, high), (count, 3))


def tripod_poses(inputs, rng, count):
    t = inputs.tripod
    return rng.uniform(*np.transpose([t.psi_deg, t.theta_deg, (0, t.leg_mm[1])]), (count, 3))


def poses_at_height(inputs, oracle, tilts, heights):
    poses = np.column_stack([tilts, np.zeros(len(tilts))])
    poses[:, 2] = heights - oracle.tripod_geometry(inputs.tripod, poses)[1][:, 2]
    return poses


@pytest.mark.parametrize("seed", SEEDS)
def test_table(model, oracle, random_design, seed):
    tool, rng = model("planar_3rpr", 10, **random_design(seed)), np.random.default_rng(seed)
    covering, scale = tool.cover(), (1, 1, np.radians(tool.inputs.planar.platform_radius_mm))
    poses = table_poses(tool.inputs, rng, 40_000)
    reached = poses[oracle.table(tool.inputs, poses)]
    assert len(reached) > 100
    assert OUTSIDE not in covering.classify(reached * scale)
    assert oracle.table(tool.inputs, inner_points(covering, rng, 4000) / scale).all()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("mechanism", "resolution"), [("delta", 30), ("stewart", 18)])
def test_mechanisms_whose_pose_is_a_point(model, oracle, random_design, mechanism, resolution, seed):
    tool, rng = model(mechanism, resolution, **random_design(seed)), np.random.default_rng(seed)
    covering, allowed = tool.cover(), getattr(oracle, mechanism)
    low, high = covering.bounds(covering.outer)
    points = rng.uniform(low - 0.2 * (high - low), high + 0.2 * (high - low), (20_000, 3))
    reached = points[allowed(tool.inputs, points)]
    assert len(reached) > 100
    assert OUTSIDE not in covering.classify(reached)
    assert allowed(tool.inputs, inner_points(covering, rng, 3000)).all()


@pytest.mark.parametrize("seed", SEEDS)
def test_tripod(model, oracle, random_design, seed):
    tool, rng = model("tripod", 5, **random_design(seed)), np.random.default_rng(seed)
    inputs, covering = tool.inputs, tool.cover()
    poses = tripod_poses(inputs, rng, 15_000)
    reached = oracle.tripod_geometry(inputs.tripod, poses[oracle.tripod(inputs, poses)])[1]
    assert len(reached) > 100
    assert OUTSIDE not in covering.classify(reached)

    def plan(tilts):
        return oracle.tripod_geometry(inputs.tripod, np.column_stack([tilts, np.zeros(len(tilts))]))[1][:, :2]

    points, starts = inner_points(covering, rng, 100), 30
    seeds = plan(poses[:, :2])
    nearest = np.argsort(np.linalg.norm(seeds - points[:, None, :2], axis=-1), axis=1)[:, :starts]
    tilts, targets = poses[nearest.ravel(), :2], points.repeat(starts, axis=0)
    for _ in range(8):
        slopes = np.stack([plan(tilts + step) - plan(tilts) for step in 1e-5 * np.eye(2)], axis=-1) / 1e-5
        tilts = tilts - np.clip(np.linalg.solve(slopes, (plan(tilts) - targets[:, :2])[..., None])[..., 0], -5, 5)
    solved = np.linalg.norm(plan(tilts) - targets[:, :2], axis=1) < 1e-6
    allowed = oracle.tripod(inputs, poses_at_height(inputs, oracle, tilts, targets[:, 2]))
    assert (solved & allowed).reshape(-1, starts).any(axis=1).all()


@pytest.mark.parametrize("seed", SEEDS[:5])
def test_robot(model, oracle, random_design, seed):
    tool, rng = model("relative", 30, **random_design(seed)), np.random.default_rng(seed)
    inputs, covering = tool.inputs, tool.cover()
    tables, heads = table_poses(inputs, rng, 30_000), tripod_poses(inputs, rng, 8000)
    tables, heads = tables[oracle.table(inputs, tables)], heads[oracle.tripod(inputs, heads)]
    tools = oracle.tripod_geometry(inputs.tripod, heads)[1]
    reached = oracle.workpiece_points(inputs, rng.choice(tables, 200_000), rng.choice(tools, 200_000))
    assert OUTSIDE not in covering.classify(reached)

    def is_reached(point):
        poses = poses_at_height(inputs, oracle, tripod_poses(inputs, rng, 1000)[:, :2], inputs.height_mm - point[2])
        tools = oracle.tripod_geometry(inputs.tripod, poses[oracle.tripod(inputs, poses)])[1].repeat(5, axis=0)
        phi = rng.uniform(*inputs.planar.angle_deg, len(tools))
        cos, sin = np.cos(np.radians(phi)), np.sin(np.radians(phi))
        x0, y0 = point[1] * sin - point[0] * cos - tools[:, 0], tools[:, 1] - point[0] * sin - point[1] * cos
        return oracle.table(inputs, np.column_stack([x0, y0, phi])).any()

    for point in inner_points(covering, rng, 20):
        assert any(is_reached(point) for _ in range(200))


@pytest.mark.parametrize(
    ("mechanism", "coarse"),
    [("planar_3rpr", 8), ("tripod", 6), ("relative", 28), ("delta", 40), ("stewart", 12), ("remote_centre", 3)],
)
def test_bracket_narrows_in_proportion_to_the_resolution(model, mechanism, coarse):
    wide, narrow = (np.diff(model(mechanism, size).cover().volume())[0] for size in (coarse, coarse / 2))
    assert 1.75 < wide / narrow < 2.3


@pytest.mark.parametrize("mechanism", ["planar_3rpr", "tripod", "relative"])
def test_the_pose_found_for_a_point_reaches_it(model, oracle, random_design, mechanism):
    tool, rng = model(mechanism, 25 if mechanism == "relative" else 8, **random_design(1)), np.random.default_rng(1)
    inputs, covering = tool.inputs, tool.cover()
    for point in inner_points(covering, rng, 6):
        pose = inputs.build().reach(point)[None]
        if mechanism == "planar_3rpr":
            assert oracle.table(inputs, pose)[0]
            assert pose[0, :2] == pytest.approx(point[:2])
            continue
        assert oracle.tripod(inputs, pose[:, -3:])[0]
        reached = oracle.tripod_geometry(inputs.tripod, pose[:, -3:])[1]
        if mechanism == "relative":
            assert oracle.table(inputs, pose[:, :3])[0]
            reached = oracle.workpiece_points(inputs, pose[:, :3], reached)
        assert reached[0] == pytest.approx(point, abs=1e-6)
        assert inputs.build().linkage(pose[0]).point == pytest.approx(point, abs=1e-6)


def test_tripod_joints_follow_the_article_and_stay_in_their_planes(model, oracle):
    inputs = model("tripod").inputs
    poses = tripod_poses(inputs, np.random.default_rng(0), 200)
    top = inputs.build().placement(poses)[1]
    assert top == pytest.approx(oracle.tripod_geometry(inputs.tripod, poses)[0], abs=1e-9)
    gamma = np.radians([0, 120, 240])
    assert top[..., 1] * np.cos(gamma) - top[..., 0] * np.sin(gamma) == pytest.approx(0, abs=1e-9)


def test_legs_that_cross_are_excluded(model, oracle):
    """Long legs and a large platform, so that collisions do occur."""
    planar = {"platform_radius_mm": 200, "leg_mm": [100, 900]}
    free, tool = (model("planar_3rpr", 7, planar=planar, limits={"leg_collisions": on}) for on in (False, True))
    poses = table_poses(tool.inputs, np.random.default_rng(0), 20_000)
    colliding = poses[oracle.table(free.inputs, poses) & ~oracle.table(tool.inputs, poses)]
    states = tool.cover().classify(colliding * (1, 1, np.radians(200)))
    assert len(colliding) > 100
    assert INSIDE not in states
    assert (states == OUTSIDE).mean() > 0.3

"""Designs that once passed without a word: singular ones, the far side, shared joints and idle values."""

import numpy as np
import pytest
import trimesh

from benchmarks.passes_workspace_poses import Delta, Stewart, Tripod
from core.design import Design
from core.design.examples import example
from core.workspace import INSIDE, OUTSIDE

FAR_SIDE = {"base_radius_mm": 500, "platform_radius_mm": 150, "leg_mm": [420, 700]}


def statuses(result):
    return {check.key: check.status for check in result.checks}


@pytest.mark.parametrize(
    ("mechanism", "changes", "status"),
    [
        ("stewart", {"stewart": {"base_pair_deg": 60, "platform_pair_deg": 60}}, "fail"),
        ("stewart", {"stewart": {"base_pair_deg": 30, "platform_pair_deg": 90, "orientation_deg": [9, 4, 20]}}, "fail"),
        ("stewart", {"stewart": {"orientation_deg": [0, 0, 90]}}, "fail"),
        ("stewart", {"stewart": {"base_pair_deg": 60, "platform_pair_deg": 59}}, "warn"),
        ("stewart", {}, "pass"),
        ("planar_3rpr", {"planar": {"angle_deg": [0, 0]}}, "fail"),
        ("planar_3rpr", {"planar": {"angle_deg": [-0.2, 0.2]}}, "warn"),
        ("planar_3rpr", {"planar": {"angle_deg": [0, 360]}}, "pass"),
        ("relative", {"planar": {"angle_deg": [0, 0]}}, "fail"),
    ],
)
def test_a_mechanism_that_is_singular_at_every_pose(model, mechanism, changes, status):
    result = model(mechanism, 30, **changes).compute()
    assert statuses(result)["regular"] == status
    assert ("singular at every pose" in result.summary) == (status == "fail")


@pytest.mark.parametrize(("pitch", "near"), [(-30, True), (-55, False)])
def test_the_stewart_platform_keeps_the_level_poses_side(model, pitch, near):
    design = {"stewart": FAR_SIDE | {"orientation_deg": [0, pitch, 0]}, "point_mm": [0, 0, 370]}
    kept, free = (model("stewart", 20, limits={"singularity_free": on}, **design).compute() for on in (True, False))
    assert kept["point.state"] == ("reachable" if near else "unreachable")
    assert (free["point.state"], statuses(free)["point_singularity"]) == ("reachable", "pass" if near else "warn")


def test_a_platform_turned_past_ninety_degrees_has_no_singularity_free_workspace(model):
    stewart = {"orientation_deg": [0, 0, 120], "leg_mm": [500, 1000]}
    assert model("stewart", 30, stewart=stewart, limits={"singularity_free": True}).cover().is_empty
    assert statuses(model("stewart", 30, stewart=stewart).compute())["home_side"] == "warn"


def test_a_part_across_a_singularity_is_warned_of(model, tmp_path):
    stewart = FAR_SIDE | {"leg_mm": [200, 900], "orientation_deg": [0, -47, 0]}
    plain = Stewart({"stewart": stewart | {"base_pair_deg": 20, "platform_pair_deg": 20}, "limits": {}})
    block = trimesh.creation.box((100, 100, 100))
    block.export(tmp_path / "block.stl")
    assert set(plain.on_home_side(np.add(block.vertices, (0, 0, 370)))) == {True, False}
    part = {"file": str(tmp_path / "block.stl"), "shift_mm": [0, 0, 370]}
    found = statuses(model("stewart", 20, stewart=stewart, part=part).compute())
    assert (found["part"], found["part_singularity"]) == ("pass", "warn")


def test_a_tripod_pose_beyond_two_singularities_is_not_joined_to_home(model):
    tripod = model("tripod").inputs.build()
    plain = Tripod({"tripod": tripod.tripod.model_dump(), "limits": {}})
    poses = np.random.default_rng(0).uniform((-90, -90, 20), (90, 90, 400), (120, 3))
    poses = poses[plain.on_home_side(poses)]
    joined = tripod.joined_to_home(poses)
    assert set(joined) == {True, False}
    assert list(joined) == [plain.joined_to_home(pose) for pose in poses]


@pytest.mark.parametrize(
    ("mechanism", "sizes", "resolution"),
    [
        ("stewart", {"platform_pair_deg": 0}, 20),
        ("stewart", {"base_pair_deg": 0}, 20),
        ("stewart", {"base_pair_deg": 0, "platform_pair_deg": 0}, 20),
        ("stewart", {"base_pair_deg": 40, "platform_pair_deg": 120}, 20),
        ("delta", {"platform_radius_mm": 0}, 60),
    ],
)
def test_legs_that_share_a_joint_do_not_collide_there(model, mechanism, sizes, resolution):
    tool = model(mechanism, resolution, limits={"leg_collisions": True}, **{mechanism: sizes})
    design = {mechanism: getattr(tool.inputs, mechanism).model_dump(exclude={"swing_deg", "frame_angle_deg"})}
    plain = {"stewart": Stewart, "delta": Delta}[mechanism](design | {"limits": {"leg_collisions": True}})
    points = np.random.default_rng(0).uniform(*plain.box(), (20_000, 3))
    states, allowed = tool.cover().classify(points), plain.allowed(points)
    assert (states == INSIDE).sum() > allowed.sum() / 2 > 100
    assert allowed[states == INSIDE].all()
    assert not allowed[states == OUTSIDE].any()


def test_legs_that_share_a_joint_collide_when_their_far_ends_touch(model):
    """Each pair shares a platform joint, and its feet are 2 R sin 1° = 14 mm apart."""
    stewart = {"base_pair_deg": 2, "platform_pair_deg": 120}
    thin, thick = (
        model("stewart", 30, stewart=stewart, limits={"leg_collisions": True, "leg_diameter_mm": d}) for d in (5, 20)
    )
    pose = np.array([0.0, 0, 600])
    assert thin.inputs.build().broken(pose) == []
    assert {rule.legs for rule in thick.inputs.build().broken(pose)} == {(0, 1), (2, 3), (4, 5)}


def test_a_typed_swing_is_reported_and_its_button_makes_the_point_unreachable():
    delta = {"base_radius_mm": 200, "platform_radius_mm": 45, "arm_mm": 350, "rod_mm": 800, "arm_deg": [-47, 98]}
    values = {"mechanism": "delta", "resolution_mm": 60, "point_mm": [0, 600, -600], "limits": {"costs": False}}
    design = Design({"workspace": values | {"delta": delta | {"swing_deg": 25}}})
    (check,) = (check for check in design.compute("workspace").checks if check.key == "unused.delta.swing_deg")
    mended = design.edited({f"workspace.{key}": value for key, value in check.fixes[0].edits.items()})
    (point,) = (check for check in mended.compute("workspace").checks if check.key == "point")
    assert point.status == "fail"
    assert "swings too far" in point.advice


def test_another_mechanisms_table_is_reported_only_once_it_is_edited():
    design = Design.parse(example("workspace").text)
    assert design.compute("workspace").verdict == "pass"
    edited = design.edited({"workspace.delta.arm_mm": 700}).compute("workspace")
    assert [key for key in statuses(edited) if key.startswith("unused.")] == ["unused.delta"]


def test_limits_that_are_off_are_listed_as_not_checked(model):
    listed = model("delta", 90, limits={"joint_angles": True}).compute().not_checked
    assert listed[0] == "Limits not in force: frame clearance, leg collisions, singularity-free"

"""Tilt, aim, the best place, loads and motion, against plain kinematics and statics."""

import csv
import io
import math

import numpy as np
import pytest
import trimesh
from scipy.spatial.transform import Rotation

from benchmarks.passes_workspace_own import arm_points, draw, hexapod_allows, hexapod_legs
from core import Job
from core.workspace import WorkspaceInput, WorkspaceModel
from core.workspace.questions.aiming import BEARINGS, tilts_at

G = 9.80665
OFF = dict.fromkeys(["joint_angles", "frame_clearance", "leg_collisions", "singularity_free", "costs"], False)
ELBOW = {"joints": [{"d_mm": 300, "alpha_deg": 90}, {"a_mm": 400}, {"a_mm": 250}]}


def computed(**values):
    return WorkspaceModel(WorkspaceInput(**values)).compute()


def statuses(result):
    return {check.key: check.status for check in result.checks}


def drive_rows(result):
    (table,) = (document for document in result.documents if document.name == "drives.csv")
    return list(csv.DictReader(io.StringIO(table.build().decode("utf-8-sig"))))


def test_a_hexapod_tilts_as_far_as_it_says_and_no_further():
    design = draw("every", 0) | {"limits": OFF}
    design["hexapod"]["yaw_deg"] = [10, 10]
    hexapod = WorkspaceInput(**design).build()
    point = hexapod.home()[:3] + np.array([30, -20, 10])
    for bearing, tilt in zip(np.radians(BEARINGS), tilts_at(hexapod, point, Job()), strict=True):
        for more, allowed in ((0, True), (0.11, False)):
            lean = math.radians(tilt + more)
            axis = math.sin(lean) * math.cos(bearing), math.sin(lean) * math.sin(bearing), math.cos(lean)
            x, y, z = Rotation.from_euler("z", -10, degrees=True).apply(axis)
            angles = -math.degrees(math.asin(y)), math.degrees(math.atan2(x, z)), 10
            assert hexapod_allows(design, point[None], angles, hexapod.home())[0] == allowed


@pytest.mark.parametrize(
    ("lean", "cone", "status"), [(13, 0, "pass"), (16, 0, "fail"), (22, 10, "pass"), (27, 10, "fail")]
)
def test_the_robot_holds_an_axis_within_its_tripods_tilts(model, lean, cone, status):
    """Tilts of ±10° about two axes allow 14.1° along a diagonal, which the table can turn to any bearing."""
    aim = {"axis": [math.sin(math.radians(lean)), 0, -math.cos(math.radians(lean))], "cone_deg": cone}
    tripod = {"psi_deg": [-10, 10], "theta_deg": [-10, 10]}
    result = model("relative", 80, tripod=tripod, point_mm=[10, 0, 200], aim=aim).compute()
    assert statuses(result)["aim_point"] == status
    assert result["tilt.every_way_deg"] == pytest.approx(14.1, abs=0.15)


def test_the_robot_serves_the_top_of_a_block_along_its_normals_but_not_the_walls(model, tmp_path):
    trimesh.creation.box((20, 20, 10)).export(tmp_path / "block.stl")
    design = {"part": {"file": str(tmp_path / "block.stl"), "shift_mm": [0, 0, 200]}}
    design["tripod"] = {"psi_deg": [-30, 30], "theta_deg": [-30, 30]}
    walls, top = (
        model("relative", 80, aim={"along": "normals", "steepest_deg": s}, **design).compute() for s in (90, 45)
    )
    assert (statuses(walls)["aim_part"], statuses(top)["aim_part"]) == ("fail", "pass")
    assert walls["aim.part.reachable_percent"] == pytest.approx(100 / 3)
    assert (walls["aim.part.left_out_percent"], top["aim.part.left_out_percent"]) == pytest.approx((25, 75))


def test_the_best_place_of_a_small_part_in_the_cone_is_at_its_largest_ball(model, tmp_path):
    """A ball of 35 mm touches the two spheres, 85 mm from the centre."""
    trimesh.creation.box((2, 2, 2)).export(tmp_path / "cube.stl")
    part = {"file": str(tmp_path / "cube.stl"), "shift_mm": [300, 0, 0], "turn_deg": [0, 0, 170], "find_place": True}
    result = model("remote_centre", 2, part=part).compute()
    assert 32 < result["place.clearance_mm"][0] < 34.01
    edits = {key.removeprefix("part."): value for key, value in result.actions[1].edits().items()}
    moved = model("remote_centre", 2, part=part | edits | {"find_place": False}).compute()
    assert moved["part.clearance_mm"] == pytest.approx(result["place.clearance_mm"], abs=0.05)


def test_a_hexapods_leg_forces_balance_the_load():
    design = draw("some", 0) | {"limits": OFF}
    point, load = WorkspaceInput(**design).build().home()[:3], {"payload_kg": 30, "force_n": [100, -50, 0]}
    result = computed(**design, resolution_mm=80, point_mm=point, load=load | {"drive_force_n": 20})
    feet, tops, _ = hexapod_legs(design["hexapod"], point[None], list(result["point.pose"].values())[3:])
    pushes = (
        (tops - feet)[0] / np.linalg.norm(tops - feet, axis=-1).T * np.array(result["loads.point.force_n"])[:, None]
    )
    assert pushes.sum(axis=0) == pytest.approx([-100, 50, 30 * G], rel=1e-6)
    assert np.cross(tops[0] - point, pushes).sum(axis=0) == pytest.approx(np.zeros(3), abs=1e-2)
    assert statuses(result)["force_point"] == "fail"


def test_an_arms_shoulder_holds_the_weight_at_its_reach():
    result = computed(
        mechanism="serial", serial=ELBOW, resolution_mm=150, point_mm=[300, 400, 300], load={"payload_kg": 2}
    )
    assert np.abs(result["loads.point.torque_nm"][:2]) == pytest.approx([0, 2 * G * 0.5], abs=1e-6)
    assert result["loads.workspace.greatest_torque_nm"] == pytest.approx(2 * G * 0.65, rel=0.01)


@pytest.mark.parametrize(("least", "status"), [(0.3, "pass"), (0.8, "fail")])
def test_a_least_distance_from_singularity_is_a_limit(model, least, status):
    """For the remote-centre arm the distance is cos q2: 0.71 at 45° towards x."""
    arm, limits = {"half_angle_deg": 60}, {"singular_distance": least}
    result = model("remote_centre", 10, remote_centre=arm, limits=limits, point_mm=[60, 0, -60]).compute()
    assert statuses(result)["point_singularity"] == status
    assert (result["regular_percent"] == 100) == (status == "pass")


def test_the_exported_joints_of_an_arm_follow_the_path_without_a_jump(tmp_path):
    (tmp_path / "path.csv").write_text("400,0,400\n0,400,500\n-400,0,400\n0,-400,200\n400,-10,400")
    result = computed(mechanism="serial", serial=ELBOW, resolution_mm=150, part={"file": str(tmp_path / "path.csv")})
    rows = drive_rows(result)
    joints = np.array([[float(row[f"drive_{n}_deg"]) for n in (1, 2, 3)] for row in rows])
    points = np.array([[float(row[f"{axis}_mm"]) for axis in "xyz"] for row in rows])
    assert statuses(result)["drive"] == "pass"
    assert arm_points(ELBOW, joints) == pytest.approx(points, abs=1e-3)
    assert np.abs(np.diff(joints, axis=0)).max() < 1 < 350 < np.ptp(joints[:, 0])
    assert [rows[0]["line"], rows[-1]["line"]] == ["1", "5"]
    assert all(view.picture() for view in result.views)


def test_an_arm_cannot_be_driven_through_its_waists_stop(tmp_path):
    (tmp_path / "path.csv").write_text("-400,200,400\n-400,-200,400")
    joints = [{"d_mm": 300, "alpha_deg": 90, "range_deg": [-179.9, 179.9]}, {"a_mm": 400, "range_deg": [0, 90]}]
    serial = {"joints": [*joints, {"a_mm": 250, "range_deg": [-150, 0]}]}
    result = computed(
        mechanism="serial", serial=serial, resolution_mm=200, part={"file": str(tmp_path / "path.csv")}, limits=OFF
    )
    assert result.verdict == "fail"
    assert {row["allowed"] for row in drive_rows(result)} == {"yes", "no"}


def test_a_linear_deltas_carriages_along_a_path(tmp_path):
    (tmp_path / "path.csv").write_text("0,0,50\n0,60,50")
    delta = {"radius_mm": 120, "rod_mm": 250, "carriage_mm": [100, 500]}
    part = {"file": str(tmp_path / "path.csv")}
    rows = drive_rows(
        computed(mechanism="linear_delta", linear_delta=delta, resolution_mm=40, part=part, load={"payload_kg": 3})
    )
    assert float(rows[-1]["drive_3_mm"]) == pytest.approx(50 + math.sqrt(250**2 - 60**2))
    assert float(rows[0]["force_1_n"]) == pytest.approx(G)


def test_a_long_raster_is_followed_and_its_one_far_point_loads_the_drives(tmp_path):
    rows = [f"{x},{y},500" for n, y in enumerate(np.linspace(-100, 100, 150)) for x in (300, 500)[:: 1 - n % 2 * 2]]
    (tmp_path / "path.csv").write_text("\n".join([*rows[:151], "600,0,400", *rows[151:]]))
    load = {"payload_kg": 5, "drive_torque_nm": 28}
    result = computed(
        mechanism="serial", serial=ELBOW, resolution_mm=150, part={"file": str(tmp_path / "path.csv")}, load=load
    )
    assert (statuses(result)["drive"], statuses(result)["torque_path"]) == ("pass", "fail")
    assert result["loads.path.greatest_torque_nm"] == pytest.approx(5 * G * 0.6, rel=1e-3)


def test_a_rating_does_not_pass_in_a_pose_that_the_direction_excludes(model):
    design = {"point_mm": [0, 0, 580], "load": {"payload_kg": 1, "drive_force_n": 1000}}
    level, tilted = (model("stewart", 60, **design, **aim).compute() for aim in ({}, {"aim": {"axis": [0, 0.1, 1]}}))
    assert (statuses(level)["force_point"], statuses(tilted)["force_point"]) == ("pass", "warn")


@pytest.mark.parametrize("angle", [0, 45])
def test_a_table_s_clearance_at_a_fixed_angle_is_that_of_its_legs(model, angle):
    result = model("planar_3rpr", 10, planar={"angle_deg": [angle, angle]}, point_mm=[35, -134, 0]).compute()
    room = min(min(leg - 200, 500 - leg) for leg in result["point.leg_mm"])
    low, high = result["point.clearance_mm"]
    assert room - 0.3 < low <= room <= high < room + 0.3


def test_a_floor_at_zero_with_its_switch_off_is_reported():
    result = computed(mechanism="serial", serial=ELBOW | {"floor_mm": 0}, resolution_mm=300, limits={"costs": False})
    assert statuses(result)["unused.serial.floor_mm"] == "warn"

"""Robots by coordinates, by rows and from URDF files, against plain kinematics and closed forms."""

import math

import numpy as np
import pytest
import trimesh
from scipy.spatial.transform import Rotation

from benchmarks.passes_workspace_own import KINDS, arm_points, contradictions, draw, hexapod_legs, linear_delta_allows
from core import InputError
from core.workspace import WorkspaceInput, WorkspaceModel

RESOLUTIONS = {"linear_delta": 20, "planar_joints": 40, "serial": 120}
ELBOW = [{"d_mm": 300, "alpha_deg": 90}, {"a_mm": 400}, {"a_mm": 250}]
WRIST = [*ELBOW[:2], {"alpha_deg": 90}, {"d_mm": 250, "alpha_deg": -90}, {"alpha_deg": 90}, {"d_mm": 80}]
SHELL = 4 * math.pi / 3 * (650**3 - 150**3)


def arm(resolution, limits=None, **serial):
    limits = {"costs": False} | (limits or {})
    return WorkspaceModel(WorkspaceInput(mechanism="serial", resolution_mm=resolution, serial=serial, limits=limits))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_no_sampled_point_contradicts_the_bounds(kind, seed):
    wrong, decided = contradictions(kind, seed, 600, RESOLUTIONS.get(kind, 40))
    assert wrong == 0
    assert decided > 300


@pytest.mark.parametrize(
    ("joints", "exact"),
    [
        (ELBOW, SHELL),
        (
            [{"range_deg": [0, 90]}, {"alpha_deg": -90, "range_mm": [0, 500]}, {"range_mm": [200, 700]}],
            math.pi / 4 * (700**2 - 200**2) * 500,
        ),
        ([{"range_mm": [0, 600]}, {"a_mm": 400}, {"a_mm": 250}], math.pi * (650**2 - 150**2) * 600),
        ([{"a_mm": 400}, {"a_mm": 250}, {"range_mm": [0, 600]}, {"d_mm": 50}], math.pi * (650**2 - 150**2) * 600),
    ],
    ids=["elbow", "cylindrical", "lift-first", "scara"],
)
def test_volumes_in_closed_form(joints, exact):
    low, high = arm(40, joints=joints).cover().size()
    assert 0.85 * exact < low < exact < high < 1.1 * exact


def test_a_longer_chain_is_labelled_as_sampled_and_offers_its_wrist():
    result = arm(100, joints=WRIST).compute()
    (check,) = (check for check in result.checks if check.key == "guaranteed")
    assert (result["guaranteed"], result.verdict, "no guarantee" in result.summary) == (False, "warn", True)
    assert [solid.key for solid in result.solids] == ["sampled-approximate"]
    assert result["estimated_volume_mm3"] == pytest.approx(4 * math.pi / 3 * (730**3 - 70**3), rel=0.04)
    assert result["arm.reach_mm"] == pytest.approx(730, abs=0.05)
    assert check.fixes[0].edits == {"serial.out_to": "wrist"}
    wrist = arm(80, joints=WRIST, out_to="wrist").compute()
    assert wrist["guaranteed"]
    assert wrist["volume_mm3"][0] < SHELL < wrist["volume_mm3"][1]


def test_the_pose_at_a_point_puts_the_arm_there():
    design = draw("serial", 0)
    point = arm_points(design["serial"], np.array([[20.0, -30, 40]]))[0]
    result = WorkspaceModel(WorkspaceInput(**design, resolution_mm=200, point_mm=point)).compute()
    assert arm_points(design["serial"], np.array([result["point.joints"]]))[0] == pytest.approx(point, abs=1e-4)


def test_horn_angles_follow_the_usual_formula():
    design = draw("horns", 0)
    hexapod = WorkspaceInput(**design).build()
    pose = hexapod.home() + np.array([10, -5, 8, 2, -3, 4])
    assert hexapod.drive_values(pose[None]) == pytest.approx(
        hexapod_legs(design["hexapod"], pose[None, :3], pose[3:])[2]
    )


@pytest.mark.parametrize("seed", range(3))
def test_the_printable_cylinder_is_reached_and_no_taller_one_is(seed):
    design = draw("linear_delta", seed)
    found = WorkspaceModel(WorkspaceInput(**design, resolution_mm=60)).compute()["printable"]
    plan = (
        np.linspace(0, found["diameter_mm"] / 2 - 1e-6, 200)[:, None] * np.exp(1j * np.radians(np.arange(0, 360, 5)))
    ).ravel()
    for height, inward in zip(found["z_mm"], (1, -1), strict=True):
        within, beyond = (
            np.column_stack([plan.real, plan.imag, 0 * plan.real + height + s * inward]) for s in (0.01, -0.01)
        )
        assert linear_delta_allows(design, within).all()
        assert not linear_delta_allows(design, beyond).all()


def joint(name, kind, parent, inside='<limit lower="-1" upper="1"/>'):
    return f'<joint name="{name}" type="{kind}"><parent link="{parent}"/><child link="{name}"/>{inside}</joint>'


def urdf(folder, *elements):
    (path := folder / "рука.urdf").write_text(f'<?xml version="1.0"?>\n<robot name="r">{"".join(elements)}</robot>')
    return str(path)


THREE = [
    joint(name, "revolute", parent, '<origin xyz="0 0.3 0.1" rpy="0 0 1"/><limit lower="-1" upper="1"/>')
    for parent, name in ("0a", "ab", "bc")
]


def test_a_urdf_chain_follows_its_origins_and_axes(tmp_path):
    random, kinds = np.random.default_rng(0), ["revolute", "fixed", "prismatic", "continuous"]
    origins, angles, axes = random.uniform(-1, 1, (3, 4, 3))
    values, frame, elements = [0.4, 0, 0.25, -2.0], np.eye(4), []
    for n, kind in enumerate(kinds):
        xyz, rpy, axis = (" ".join(map(str, numbers[n])) for numbers in (origins, angles, axes))
        inside = f'<origin xyz="{xyz}" rpy="{rpy}"/><axis xyz="{axis}"/><limit lower="-1" upper="1"/>'
        elements.append(joint(n + 1, kind, n, inside))
        step, move, motion = np.eye(4), np.eye(4), values[n] * axes[n] / np.linalg.norm(axes[n])
        step[:3, :3], step[:3, 3] = Rotation.from_euler("xyz", angles[n]).as_matrix(), 1000 * origins[n]
        if kind == "prismatic":
            move[:3, 3] = 1000 * motion
        else:
            move[:3, :3] = Rotation.from_rotvec(motion).as_matrix()
        frame = frame @ step @ move
    built = arm(None, file=urdf(tmp_path, *elements), tool_mm=[10, 20, 30]).inputs.build()
    pose = np.array([[math.degrees(0.4), 250, math.degrees(-2)]])
    assert built.points(pose)[0] == pytest.approx((frame @ (10, 20, 30, 1))[:3])


def test_a_urdf_files_meshes_are_shown_if_they_are_there(tmp_path):
    (tmp_path / "meshes").mkdir()
    (tmp_path / "urdf").mkdir()
    trimesh.creation.box((100, 200, 300)).export(tmp_path / "meshes" / "b.stl")
    shape = (
        '<link name="{}"><visual><geometry><mesh filename="{}" scale="0.001 0.001 0.001"/></geometry></visual></link>'
    )
    links = shape.format("b", "package://arm/meshes/b.stl"), shape.format("c", "gone.stl")
    built = arm(None, file=urdf(tmp_path / "urdf", *THREE, *links), tool_mm=[0, 100, 0]).inputs.build()
    ((mesh, frame),) = built.bodies(np.zeros(3))
    assert np.ptp(mesh.vertices, axis=0) == pytest.approx([100, 200, 300])
    assert frame[:3, 3] == pytest.approx([-300 * math.sin(1), 300 + 300 * math.cos(1), 200])


@pytest.mark.parametrize(
    ("more", "changes", "words"),
    [
        ('<xacro:include filename="a"/>', {}, "file: is Xacro.*Convert it first"),
        (joint("b", "fixed", "0"), {}, "file: has a closed loop.*Cut the loop"),
        (joint("0", "fixed", "c"), {}, "file: has a closed loop"),
        (joint("d", "floating", "c"), {}, "file: the joint d is floating"),
        (joint("d", "revolute", "c", ""), {}, "file: line 2: the joint d needs a <limit>"),
        (joint("d", "revolute", "c", '<mimic joint="a"/>'), {}, "file: the joint d mimics"),
        (joint("d", "fixed", "c", '<origin xyz="0 nan 0"/>'), {}, "file: line 2: xyz must be 3 numbers"),
        (joint("d", "fixed", "c", '<origin xyz="0 400 0"/>'), {}, "file: .*in metres"),
        (
            joint("d", "fixed", "c", '<origin xyz="0 1 0"/>') + joint("e", "fixed", "c"),
            {},
            "tip_link: is required.*d, e",
        ),
        ("", {"tip_link": "hand"}, "tip_link: must be a link of the file, such as c"),
        ("", {}, "file: must have from 3 to 12 joints that move the point, not 2"),
        ("<link>", {}, "file: is not a whole XML file"),
        ("", {"out_to": "wrist"}, "out_to: .*do not turn about one point"),
    ],
)
def test_a_bad_robot_is_refused_with_advice(tmp_path, more, changes, words):
    with pytest.raises(InputError, match=f"serial.{words}"):
        arm(None, file=urdf(tmp_path, *THREE, more), **changes).compute()

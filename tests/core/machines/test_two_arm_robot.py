"""The two-arm robot, against the recomputed values of Vorobyev and others, and by closing its loop."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from core import InputError
from core.machines.two_arm_robot.inputs import Pose
from core.machines.two_arm_robot.kinematics import frames, joints_of, pose_matrix
from core.machines.two_arm_robot.motion import program_of
from tests.varied_inputs import computed, edited, not_passed, results_of_any_input

TOOL, TURNED = "two_arm_robot", {"alpha_deg": 30, "beta_deg": 40, "gamma_deg": 60}


def test_the_pose_and_the_push():
    result = computed(TOOL)
    assert result["home.origin_mm"] == pytest.approx([49.729, 13.867, 115.321], abs=5e-4)
    assert result["home.axis"] == pytest.approx([0.32139, -0.55667, 0.76604], abs=5e-6)
    assert (result["allowed_push_n"], result["two_point_push_n"]) == pytest.approx((9.240, 16.736), abs=5e-4)


def test_the_joints_that_bring_both_grips_together():
    inputs = edited(TOOL, {"poses": [{"beta_deg": 90}, TURNED]}).inputs(TOOL)
    joints = joints_of(inputs, 1)
    assert joints == pytest.approx([40, 130.155, 60, 31.962, 125.371, -30], abs=5e-4)
    for arm in frames(inputs, np.array(joints)):
        assert arm[-1][:3, 3] == pytest.approx([50, -17.321, 155.371], abs=5e-4)


def test_the_gantry():
    inputs = edited(TOOL, {"layout": "gantry", "gripper_mm": 120}).inputs(TOOL)
    tip = frames(inputs, np.array([300, 200, 400, 30, 40]))[0][-1]
    assert tip[:3, 3] == pytest.approx([338.567, 133.200, 491.925], abs=5e-4)
    reached = frames(inputs, np.array(joints_of(inputs, 2)))[0][-1]
    assert reached[:3, 2:] == pytest.approx(pose_matrix(inputs.poses[2])[:3, 2:])


def test_the_loop_closes_at_any_pose():
    draw, inputs = np.random.default_rng(0), edited(TOOL, {}).inputs(TOOL)
    for _ in range(300):
        alpha, beta, gamma = (
            draw.uniform(-89, 89) + draw.choice([0, 180]),
            draw.uniform(1, 179),
            draw.uniform(-180, 180),
        )
        a, b, c = draw.uniform(-300, 300, 3)
        pose = Pose(a_mm=a, alpha_deg=alpha, b_mm=b, beta_deg=beta, c_mm=c, gamma_deg=gamma)
        pin, bush = frames(inputs, np.array(joints_of(inputs.model_copy(update={"poses": (pose,)}), 0)))
        relative, turn = (
            np.linalg.solve(bush[-1], pin[-1]),
            Rotation.from_euler("ZXZ", [alpha, beta, gamma], degrees=True),
        )
        origin = np.array([b * np.cos(np.radians(alpha)), b * np.sin(np.radians(alpha)), a]) + turn.apply([0, 0, c])
        assert np.abs(relative[:3, :3] - turn.as_matrix()).max() < 1e-14
        assert np.abs(relative[:3, 3] - origin).max() < 1e-8


def test_a_cycloidal_move():
    program = program_of(edited(TOOL, {"poses": [{"beta_deg": 40}, {"beta_deg": 40, "c_mm": 400}]}).inputs(TOOL))
    position, _, acceleration = program.at(np.array([0.25]))
    assert program.durations == pytest.approx([1])
    assert (round(position[0, 1] - program.joints[0, 1], 2), round(acceleration[0, 1])) == (36.34, 2513)


@pytest.mark.parametrize("edits", [{}, {"slide_acceleration_mm_s2": 500}, {"slide_speed_mm_s": 100}])
def test_each_move_reaches_one_limit_and_passes_none(edits):
    inputs = edited(TOOL, edits).inputs(TOOL)
    program, slides = program_of(inputs), np.array([0, 1, 0, 1, 1, 0], bool)
    for move, share in enumerate((1, 0.15)):
        times = np.linspace(*program.arrivals[move : move + 2], 2001)
        speed = np.gradient(program.at(times)[0], times, axis=0)
        fastest = np.abs(speed) / np.where(slides, inputs.slide_speed_mm_s, 180) / share
        hardest = np.abs(np.gradient(speed, times, axis=0)) / np.where(slides, inputs.slide_acceleration_mm_s2, 900)
        assert max(fastest.max(), hardest.max()) == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(
    ("edits", "found"),
    [
        ({}, {}),
        ({"push_n": 9}, {"push_any_tilt": "warn"}),
        ({"push_n": 10}, {"push": "fail", "push_any_tilt": "warn"}),
        ({"tilt_deg": 6}, {"wedging": "warn", "tilt_range": "warn"}),
        ({"poses.1.b_mm": 51}, {"straight": "warn"}),
        ({"poses.1.c_mm": 0}, {"straight": "warn"}),
        (
            {"poses.0.beta_deg": 5, "allowed_time_s": 0.5, "travel_mm": 50},
            {"singular": "warn", "time": "fail", "travel": "fail"},
        ),
    ],
)
def test_what_earns_no_pass(edits, found):
    assert not_passed(computed(TOOL, **edits)) == found


@pytest.mark.parametrize(("key", "angle"), [("poses.0.beta_deg", 0), ("poses.1.alpha_deg", -90)])
def test_a_singular_pose_is_refused(key, angle):
    with pytest.raises(InputError, match=key):
        computed(TOOL, **{key: angle})


def test_the_solids_are_closed(reloaded):
    both, pin, bush = (reloaded(solid.mesh) for solid in computed(TOOL).solids)
    assert pin.volume == pytest.approx(np.pi * 10**2 * 50, rel=1e-3)
    assert both.volume == pytest.approx(pin.volume + bush.volume, rel=1e-5)


def test_any_input():
    assert all(result["time_s"] > 0 for _, result in results_of_any_input(TOOL, 60))

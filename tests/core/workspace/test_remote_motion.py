"""The remote-centre arm against finite differences and Lagrange's equations."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from core.workspace.mechanisms.remote_motion import inverse_motion, inverse_position, inverse_wrist, joint_forces


def printed_position(q):
    return q[2] * np.array([np.sin(q[1]), -np.cos(q[1]) * np.sin(q[0]), np.cos(q[0]) * np.cos(q[1])])


def state(seed):
    rng = np.random.default_rng(seed)
    return rng.uniform(-0.1, 0.1, 3), rng.uniform(-0.3, 0.3, 3), rng.uniform(-2, 2, 3)


@pytest.mark.parametrize("seed", range(10))
def test_joint_motion_reproduces_the_tip_motion(seed):
    point, velocity, acceleration = state(seed)
    motion, dt = inverse_motion(point, velocity, acceleration), 1e-5
    before, now, after = (
        printed_position(motion.joints + motion.rates * t + motion.accelerations * t**2 / 2) for t in (-dt, 0, dt)
    )
    assert now == pytest.approx(point)
    assert (after - before) / (2 * dt) == pytest.approx(velocity, abs=1e-6)
    assert (after - 2 * now + before) / dt**2 == pytest.approx(acceleration, abs=1e-4)


@pytest.mark.parametrize("bend", [0.0, 0.7, 2.5, np.pi])
def test_wrist_reproduces_the_orientation(bend):
    joints = inverse_position(np.array([0.03, -0.02, -0.08]))
    arm = Rotation.from_euler("XY", joints[:2])
    wanted = (arm * Rotation.from_euler("ZYZ", [0.4, bend, -1.9])).as_matrix()
    assert (arm * Rotation.from_euler("ZYZ", inverse_wrist(joints, wanted))).as_matrix() == pytest.approx(
        wanted, abs=1e-9
    )


@pytest.mark.parametrize("seed", range(5))
def test_joint_forces_obey_lagrange(seed):
    motion, tool, arm, distance = inverse_motion(*state(seed)), 0.4, 0.2, 0.15
    side = np.sign(motion.joints[2])

    def lagrangian(q, rates):
        inertia = tool * q[2] ** 2 + arm * distance**2
        kinetic = inertia * ((rates[0] * np.cos(q[1])) ** 2 + rates[1] ** 2) / 2 + tool * rates[2] ** 2 / 2
        return kinetic - 9.80665 * (tool * q[2] + arm * side * distance) * np.cos(q[0]) * np.cos(q[1])

    def gradient(function, at, step):
        return np.array([function(at + e) - function(at - e) for e in step * np.eye(3)]) / (2 * step)

    def momentum(t):
        q = motion.joints + motion.rates * t + motion.accelerations * t**2 / 2
        return gradient(lambda rates: lagrangian(q, rates), motion.rates + motion.accelerations * t, 1.0)

    expected = (momentum(1e-6) - momentum(-1e-6)) / 2e-6 - gradient(
        lambda q: lagrangian(q, motion.rates), motion.joints, 1e-6
    )
    assert joint_forces(motion, tool, arm, distance) == pytest.approx(expected, abs=1e-6)

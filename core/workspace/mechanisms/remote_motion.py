"""Kinematics, joint forces and tracking of the remote-centre arm.

Source: Veliev, Ganiev, Glazunov, Skvortsov and Chernetsov (2020). Units are SI, angles are in radians.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.base.geometry.shapes import placement
from core.workspace.covering import Floats

GRAVITY = np.array([0.0, 0.0, -9.80665])
STRAIGHT_WRIST = 1e-9  # Below this sin q5, the axes of q4 and q6 coincide and only their sum is defined.


@dataclass(frozen=True, eq=False)
class Motion:
    """(q1, q2, q3) with their rates and accelerations."""

    joints: Floats
    rates: Floats
    accelerations: Floats


def turned(axes: str, angles: Sequence[float] | Floats) -> Floats:
    """The product of turns about the named axes, such as Rz Ry Rz for "zyz"."""
    matrix = np.eye(3)
    for axis, angle in zip(axes, angles, strict=True):
        matrix = matrix @ placement(angle=angle, axis=np.eye(3)["xyz".index(axis)])[:3, :3]
    return matrix


def position(joints: Floats) -> Floats:
    """(q3 sin q2, -q3 cos q2 sin q1, q3 cos q1 cos q2)."""
    return joints[2] * turned("xy", joints[:2])[:, 2]


def inverse_position(point: Floats) -> Floats:
    """The joints for a point. q1 and q2 stay within ±90°, so q3 takes the sign of z."""
    sign = -1.0 if point[2] < 0 else 1.0
    x, y, z = sign * np.asarray(point, float)
    return np.array([math.atan2(-y, z), math.atan2(x, math.hypot(y, z)), sign * math.hypot(x, y, z)]) + 0.0


def inverse_wrist(joints: Floats, orientation: Floats) -> Floats:
    """(q4, q5, q6) from Rx(q1) Ry(q2) Rz(q4) Ry(q5) Rz(q6) = orientation, with q5 >= 0."""
    m = turned("xy", joints[:2]).T @ orientation
    bend = math.hypot(m[0, 2], m[1, 2])
    if bend < STRAIGHT_WRIST:
        return np.array([0.0, math.atan2(bend, m[2, 2]), math.atan2(m[1, 0], m[1, 1])])
    return np.array([math.atan2(m[1, 2], m[0, 2]), math.atan2(bend, m[2, 2]), math.atan2(m[2, 1], -m[2, 0])])


def jacobian(joints: Floats) -> Floats:
    """∂position/∂(q1, q2, q3)."""
    frame, point = turned("xy", joints[:2]), position(joints)
    return np.column_stack([np.cross((1, 0, 0), point), np.cross(frame[:, 1], point), frame[:, 2]])


def drift(joints: Floats, rates: Floats) -> Floats:
    """The point's acceleration when no joint accelerates: gyroscopic, centripetal and Coriolis terms."""
    frame, point = turned("xy", joints[:2]), position(joints)
    first, second = rates[0] * np.eye(3)[0], rates[1] * frame[:, 1]
    spin = first + second
    return np.cross(np.cross(first, second), point) + np.cross(spin, np.cross(spin, point) + 2 * rates[2] * frame[:, 2])


def inverse_motion(point: Floats, velocity: Floats, acceleration: Floats) -> Motion:
    """Solve v = J q' and a = J q'' + drift."""
    joints = inverse_position(point)
    inverse = np.linalg.inv(jacobian(joints)).astype(float)
    rates = inverse @ velocity
    return Motion(joints, rates, inverse @ (acceleration - drift(joints, rates)))


def joint_forces(motion: Motion, tool_mass: float, arm_mass: float, arm_distance: float) -> Floats:
    """Q = Σ m Jᵀ (a - g) by virtual work: two torques and the force along the tool.

    The arm's mass keeps its distance from the centre, measured towards the tool; it does not slide with q3.
    """
    total = np.zeros(3)
    fixed = np.r_[motion.joints[:2], math.copysign(1, motion.joints[2]) * arm_distance]
    for mass, joints, free in ((tool_mass, motion.joints, np.ones(3)), (arm_mass, fixed, np.array([1.0, 1.0, 0.0]))):
        moved = jacobian(joints) * free
        total += mass * moved.T @ (moved @ motion.accelerations + drift(joints, motion.rates * free) - GRAVITY)
    return total


def error_amplitude(amplitude: float, frequency: Floats | float, stiffness: float, damping: float) -> Floats:
    """The steady error on the path A sin ωt under a = k (x_t - x) + c (v_t - v): A ω² / |k - ω² + i c ω|."""
    return amplitude * np.square(frequency) / np.hypot(stiffness - np.square(frequency), damping * frequency)


def error_history(amplitude: float, frequency: float, stiffness: float, damping: float, times: Floats) -> Floats:
    """The error e'' + c e' + k e = x_t'' from rest, at evenly spaced times from zero."""
    from scipy.linalg import expm

    system = np.array(
        [[0, 1, 0, 0], [-stiffness, -damping, -(frequency**2), 0], [0, 0, 0, 1], [0, 0, -(frequency**2), 0]]
    )
    step, states = expm(system * times[1]), [np.array([0, 1, 0, 1]) * amplitude * frequency]
    for _ in times[1:]:
        states.append(step @ states[-1])
    return np.array(states)[:, 0]

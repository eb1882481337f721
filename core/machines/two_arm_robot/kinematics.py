"""Poses and joint values (Vorobyev, Morgunenko and Koneva, corrected). Joints are in mm and degrees.

Two arms:  pin  = Rx(φ1) Tz(S2) Rz(φ3) Tx(l3);   bush = Rz(φ6) T(a1 + S4, b1, c1 + S5)
Gantry:    pin  = T(S1, S2, S3) Rz(φ4) Rx(φ5) Tz(l5);   the bush's frame is the world's
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.shapes import placement
from core.base.running.errors import InputError
from core.machines.two_arm_robot.inputs import Pose, TwoArmRobotInput

Array = NDArray[Any]
AXES = {"two_arms": ("φ1", "S2", "φ3", "S4", "S5", "φ6"), "gantry": ("S1", "S2", "S3", "φ4", "φ5")}
SINGULAR_DEG = 0.1
_X = (1, 0, 0)


def slides_of(inputs: TwoArmRobotInput) -> Array:
    """Which of the axes are slides."""
    return np.array([name.startswith("S") for name in AXES[inputs.layout]])


def pose_matrix(pose: Pose) -> Array:
    """The three screw motions, one after another."""
    alpha, beta, gamma = np.radians([pose.alpha_deg, pose.beta_deg, pose.gamma_deg])
    screws = placement((0, 0, pose.a_mm), alpha) @ placement((pose.b_mm, 0, 0), beta, _X)
    return np.asarray(screws @ placement((0, 0, pose.c_mm), gamma))


def singular_margins(pose: Pose) -> dict[str, float]:
    """Degrees from sin φ1 = 0 and from cos φ6 = 0, where two arms' slides cannot span space, by the pose's key."""
    return {"beta_deg": min(pose.beta_deg, 180 - pose.beta_deg), "alpha_deg": abs(pose.alpha_deg % 180 - 90)}


def joints_of(inputs: TwoArmRobotInput, index: int) -> list[float]:
    """The joint values of one pose. Angles keep the turns that were typed."""
    pose = inputs.poses[index]
    matrix = pose_matrix(pose)
    if inputs.layout == "gantry":
        return [*(matrix[:3, 3] - inputs.gripper_mm * matrix[:3, 2]), pose.alpha_deg, pose.beta_deg]
    for key, margin in singular_margins(pose).items():
        if margin < SINGULAR_DEG:
            angles = "0° and 180°" if key == "beta_deg" else "±90° and ±270°"
            raise InputError(
                f"poses.{index}.{key}",
                f"must be at least {SINGULAR_DEG:g}° from {angles}, where two arms are singular; "
                "grip the bush at an angle",
            )
    first, third, sixth = np.radians([pose.beta_deg, pose.gamma_deg, -pose.alpha_deg])
    x, y, z = matrix[:3, 3] + inputs.offsets_mm
    along, across = inputs.pin_link_mm * math.cos(third), inputs.pin_link_mm * math.sin(third)
    radius = (along + y * math.sin(sixth)) / math.cos(sixth)
    s2 = (across * math.cos(first) - radius * math.sin(sixth) - y * math.cos(sixth)) / math.sin(first)
    s5 = across * math.sin(first) + s2 * math.cos(first) - z
    return [pose.beta_deg, s2, pose.gamma_deg, radius - x, s5, -pose.alpha_deg]


def frames(inputs: TwoArmRobotInput, joints: Array) -> tuple[list[Array], list[Array]]:
    """The frames along the pin's arm and along the bush's, from the base to the gripper."""
    base = np.eye(4)
    if inputs.layout == "gantry":
        wrist = placement(joints[:3], math.radians(joints[3])) @ placement(angle=math.radians(joints[4]), axis=_X)
        carriages = [placement((joints[0], 0, 0)), placement((joints[0], joints[1], 0))]
        return [base, *carriages, wrist, wrist @ placement((0, 0, inputs.gripper_mm))], [base]
    first, s2, third, s4, s5, sixth = joints
    a1, b1, c1 = inputs.offsets_mm
    elbow = placement(angle=math.radians(first), axis=_X) @ placement((0, 0, s2), math.radians(third))
    column = placement((0, 0, c1 + s5), math.radians(sixth))
    return [base, elbow, elbow @ placement((inputs.pin_link_mm, 0, 0))], [
        base,
        column,
        column @ placement((a1 + s4, b1, 0)),
    ]

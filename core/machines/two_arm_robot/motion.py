"""Cycloidal moves between the poses, and the push that a tilted pin may be given."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.running.errors import InputError
from core.machines.two_arm_robot.inputs import TwoArmRobotInput
from core.machines.two_arm_robot.kinematics import joints_of, slides_of

Array = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Program:
    """`joints[pose, axis]`, and `needs[move, axis]`, the time that each axis would take alone."""

    joints: Array
    needs: Array

    @property
    def durations(self) -> Array:
        """The slowest axis sets each move's time."""
        return np.asarray(self.needs.max(axis=1))

    @property
    def arrivals(self) -> Array:
        """The time at each pose."""
        return np.r_[0, np.cumsum(self.durations)]

    def at(self, times: Array) -> tuple[Array, Array, Array]:
        """Position, speed and acceleration as [time, axis]."""
        moving = self.durations > 0
        period, strokes = self.durations[moving], np.diff(self.joints, axis=0)[moving]
        phase = 2 * np.pi * np.clip((times[:, None] - self.arrivals[:-1][moving]) / period, 0, 1)
        position = self.joints[0] + (phase - np.sin(phase)) / (2 * np.pi) @ strokes
        return position, (1 - np.cos(phase)) / period @ strokes, 2 * np.pi * np.sin(phase) / period**2 @ strokes


def program_of(inputs: TwoArmRobotInput) -> Program:
    """A cycloidal stroke Δ in the time T peaks at the speed 2Δ/T and the acceleration 2πΔ/T²."""
    joints, slides = np.array([joints_of(inputs, index) for index in range(len(inputs.poses))]), slides_of(inputs)
    strokes = np.abs(np.diff(joints, axis=0)).round(9)
    if not strokes.any():
        raise InputError("poses", "must hold at least 2 poses that differ")
    shares = np.array([[pose.speed_percent / 100] for pose in inputs.poses[1:]])
    speed = shares * np.where(slides, inputs.slide_speed_mm_s, inputs.turn_speed_deg_s)
    acceleration = np.where(slides, inputs.slide_acceleration_mm_s2, inputs.turn_acceleration_deg_s2)
    return Program(joints, np.maximum(2 * strokes / speed, np.sqrt(2 * np.pi * strokes / acceleration)))


def allowed_push(force: float, friction: float, tilt_deg: Any, contacts: int = 1) -> Any:
    """Q = N (k f cos θ + sin θ), for k points of contact."""
    return force * (contacts * friction * np.cos(np.radians(tilt_deg)) + np.sin(np.radians(tilt_deg)))


def wedging_tilt_deg(inputs: TwoArmRobotInput) -> float:
    """The tilt above which two contacts, c/θ apart along the bore, lie in each other's friction cones: θ = c/(f D)."""
    return math.degrees(inputs.clearance_mm / (inputs.friction * (inputs.pin_diameter_mm + inputs.clearance_mm)))

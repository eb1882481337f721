"""The steady left turn, in metres and newtons. Tyre laws and drive modes are those of Safronov and Gurvich, corrected.

The origin is the rear axle's centre, with x forward.
Wheels are ordered front inner, front outer, rear inner, rear outer.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.machines.articulated_vehicle.inputs import ANGLES_DEG, ArticulatedVehicleInput

GRAVITY = 9.81
_BALANCED = 1e-7  # of the forces over the weight
_GREATEST_STEP = 0.2  # of an unknown between two speeds; beyond it the solver may have changed branch
_LEAST_STRIDE = 1 / 32


def drive_share(slip: float, characteristic: float) -> float:
    """The drive force over μ G."""
    x = 2 * abs(slip) / characteristic
    return math.copysign(1 + math.expm1(-x) / x if x > 1e-6 else x / 2, slip)


@dataclass(frozen=True)
class Wheel:
    """One wheel's place, heading and state. `side` is positive to its left."""

    x: float
    y: float
    heading: float
    load: float
    slip: float
    slip_angle: float
    drive: float
    side: float
    rim_speed: float


@dataclass(frozen=True)
class Turn:
    """A state of the vehicle. `steering_moment` is that of the front frame's forces about the hinge, into the turn."""

    wheels: list[Wheel]
    centre: tuple[float, float]
    steering_moment: float
    residuals: list[float]

    @property
    def radius(self) -> float:
        """Of the rear axle's centre."""
        return math.hypot(*self.centre)

    @property
    def power(self) -> float:
        """At the rims, in W."""
        return sum(wheel.drive * wheel.rim_speed for wheel in self.wheels)

    @property
    def circulating_power(self) -> float:
        """What braking wheels feed back into the driveline, in W."""
        return sum(max(-round(wheel.drive, 3), 0) * wheel.rim_speed for wheel in self.wheels)

    @property
    def least_load(self) -> float:
        """Below zero, that wheel has lifted and the state is not real."""
        return min(wheel.load for wheel in self.wheels)


def load_shifts(
    inertias: Sequence[tuple[float, float]], front: tuple[float, float], angle: float, height: float, track: float
) -> tuple[float, list[float]]:
    """The load that moves to the front axle, and on each axle to the left wheel, from the frames' inertia forces.

    The front axle takes the moment of its own side force. As it is turned, that is partly a moment in pitch.
    """
    (x1, y1), (x2, y2), cos, sin = *inertias, math.cos(angle), math.sin(angle)
    along, across = x1 * cos + y1 * sin, y1 * cos - x1 * sin
    pitch = height * (along * cos + x2) / front[0]
    return pitch, [height * across / track, (height * (y2 + along * sin) - pitch * front[1]) / track]


def _state(
    inputs: ArticulatedVehicleInput, driveline: str, angle_deg: float, inertia: float, unknowns: Sequence[float]
) -> Turn:
    """The unknowns are side speed over V, yaw rate over that without slip, and four slips.

    `inertia` is the share of the inertia forces that acts.
    """
    angle, speed, track, height = (
        math.radians(angle_deg),
        inputs.speed_m_s,
        inputs.track_mm / 1000,
        inputs.height_mm / 1000,
    )
    hinge, masses = inputs.rear_length_mm / 1000, (inputs.front_mass_kg, inputs.rear_mass_kg)
    front = hinge + inputs.front_length_mm / 1000 * math.cos(angle), inputs.front_length_mm / 1000 * math.sin(angle)
    sideways, yaw = unknowns[0] * speed, (unknowns[1] or 1e-12) * speed / inputs.rolling_radius_m(angle_deg)
    axles = [(*front, angle), (0.0, 0.0, 0.0)]
    inertias = [
        (inertia * m * yaw * (sideways + yaw * x), -inertia * m * yaw * (speed - yaw * y))
        for m, (x, y, _) in zip(masses, axles, strict=True)
    ]
    pitch, rolls = load_shifts(inertias, front, angle, height, track)
    wheels, sums = [], []
    for axle, ((x0, y0, heading), (fx, fy)) in enumerate(zip(axles, inertias, strict=True)):
        cos, sin = math.cos(heading), math.sin(heading)
        moment, roll = x0 * fy - y0 * fx, rolls[axle]
        for left, slip in zip((1, -1), unknowns[2 + 2 * axle :], strict=False):
            x, y = x0 - left * track / 2 * sin, y0 + left * track / 2 * cos
            load = (masses[axle] * GRAVITY + (-pitch if axle else pitch)) / 2 + left * roll
            vx, vy = speed - yaw * y, sideways + yaw * x
            along, grip = vx * cos + vy * sin, inputs.adhesion * max(load, 0)
            slip_angle = math.atan2(vy * cos - vx * sin, along)
            drive = grip * drive_share(slip, inputs.slip_percent / 100)
            side = -grip * math.tanh(slip_angle / math.radians(inputs.slip_angle_deg))
            push = drive - inputs.rolling_resistance * max(load, 0)
            px, py = push * cos - side * sin, push * sin + side * cos
            fx, fy, moment = fx + px, fy + py, moment + x * py - y * px
            wheels.append(Wheel(x, y, heading, load, slip, slip_angle, drive, side, along / (1 - slip or 1e-12)))
        sums.append((fx, fy, moment))
    weight = sum(masses) * GRAVITY
    fx, fy, moment = ((a + b) / weight for a, b in zip(*sums, strict=True))
    f1, f2, f3, f4 = (wheel.drive / weight for wheel in wheels)
    u1, u2, u3, u4 = (wheel.rim_speed / speed for wheel in wheels)
    conditions = {
        "front": (f1 - f2, f3, f4),
        "centre_locked": (f1 - f2, f3 - f4, u1 + u2 - u3 - u4),
        "open": (f1 - f2, f3 - f4, f3 - inputs.torque_ratio * f1),
        "locked": (u1 - u2, u2 - u3, u3 - u4),
    }
    return Turn(
        wheels,
        (-sideways / yaw, speed / yaw),
        sums[0][2] - hinge * sums[0][1],
        [fx, fy, moment / front[0], *conditions[driveline]],
    )


def steady_turn(inputs: ArticulatedVehicleInput, driveline: str, angle_deg: float) -> Turn | None:
    """The turn that is reached by speeding up from a crawl; None if it ends before this speed."""
    from scipy.optimize import root

    def solved(inertia: float, start: NDArray[Any]) -> NDArray[Any] | None:
        # The unknowns are shifted by 1, since the solver's differences are relative to them.
        found = root(
            lambda z: _state(inputs, driveline, angle_deg, inertia, (z - 1).tolist()).residuals,
            start + 1,
            options={"maxfev": 60, "xtol": 1e-10, "factor": 0.1},
        )
        unknowns = found.x - 1
        return unknowns if np.abs(found.fun).max() < _BALANCED and unknowns[1] > 0 and unknowns[2:].max() < 1 else None

    crawls = (solved(0, np.array([0, yaw, 0.01, 0.01, 0.01, 0.01])) for yaw in (1, 0.6, 0.3))
    unknowns, reached, stride = next((each for each in crawls if each is not None), None), 0.0, 1.0
    while unknowns is not None and stride >= _LEAST_STRIDE:
        stride = min(stride, 1 - reached)
        inertia = reached + stride
        found = solved(inertia, unknowns)
        if found is None or np.abs(found - unknowns).max() > _GREATEST_STEP:
            stride /= 2
        elif inertia == 1:
            return _state(inputs, driveline, angle_deg, 1, found.tolist())
        else:
            unknowns, reached = found, inertia
    return None


def standing_turn(inputs: ArticulatedVehicleInput, driveline: str, angle_deg: float) -> Turn | None:
    """The steady turn, if it has all four wheels on the ground."""
    turn = steady_turn(inputs, driveline, angle_deg)
    return turn if turn and turn.least_load > 0 else None


def angle_for(inputs: ArticulatedVehicleInput, radius: float) -> float | None:
    """The articulation at which the judged driveline turns on a radius, by the secant method on the curvature."""
    before, curvature_before = 0.0, 0.0
    angle = math.degrees(2 * math.atan((inputs.front_length_mm + inputs.rear_length_mm) / 2000 / radius))
    for _ in range(8):
        angle = min(max(angle, ANGLES_DEG[0]), ANGLES_DEG[1])
        if angle == before or inputs.track_mm >= 2000 * inputs.rolling_radius_m(angle, inner_axle=True):
            return None
        if not (turn := standing_turn(inputs, inputs.driveline, angle)):
            return None
        if abs(turn.radius / radius - 1) < 1e-5:
            return angle
        slope = (1 / turn.radius - curvature_before) / (angle - before)
        before, curvature_before = angle, 1 / turn.radius
        angle += (1 / radius - curvature_before) / slope
    return None

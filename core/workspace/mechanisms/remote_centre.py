"""The remote-centre arm of Veliev and others (2020), whose tool always passes through the origin."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused
from core.base.results.plots import Area, Curve, Dimension, Guide, Layer, Plot, Text
from core.base.results.result import Check, Figure
from core.base.results.views import Slider, View
from core.base.running.errors import InputError
from core.workspace.covering import Floats
from core.workspace.covering.margins import (
    Vector,
    longer,
    outside_cone,
    shorter,
)
from core.workspace.covering.vectors import direction
from core.workspace.limits import CONE, REACH, TRAVEL, Rule
from core.workspace.mechanisms import remote_motion
from core.workspace.mechanisms.base import Analysis, Mechanism
from core.workspace.mechanisms.declarations import (
    LARGEST_MM,
    SMALLEST_MM,
    declare_length,
    declare_range,
)
from core.workspace.mechanisms.kinematics import Margins
from core.workspace.mechanisms.linkage import (
    Linkage,
    bars,
    ring,
    stacked,
)

MM = 1e-3


def _triple(label: str, unit: str, default: tuple[float, ...], limit: float, help: str, parts: Any = "xyz") -> Any:
    return declare(label, unit=unit, default=default, ge=-limit, le=limit, parts=tuple(parts), help=help)


def _positive(label: str, symbol: str, unit: str, default: float, help: str) -> Any:
    return declare(label, symbol=symbol, unit=unit, default=default, ge=1e-3, le=1e6, help=help)


def _mass(label: str, default: float, help: str) -> Any:
    return declare(label, unit="kg", default=default, ge=0, le=1e4, help=help)


class RemoteCentreInputs(Inputs):
    """The arm's workspace, one state of its motion, its masses and its controller."""

    half_angle_deg: float = declare(
        "Cone half-angle", symbol="γ", unit="°", gt=0, le=89, help="How far the tool may lean from the z axis."
    )
    insertion_mm: tuple[float, float] = declare_range(
        "Insertion", "q_3", "mm", "From the remote centre to the tool's tip.", ge=0, le=LARGEST_MM
    )
    position_mm: tuple[float, float, float] = _triple(
        "Tip position", "mm", (0.0, 0.0, -100.0), LARGEST_MM, "The cone opens to the side of this point's z."
    )
    orientation_deg: tuple[float, float, float] = _triple(
        "Tip orientation", "°", (0.0, 0.0, 0.0), 360, "Turns about z, the new y and the new z.", ("z", "y′", "z″")
    )
    velocity_mm_s: tuple[float, float, float] = _triple("Tip velocity", "mm/s", (0.0,) * 3, 1e6, "At that position.")
    acceleration_mm_s2: tuple[float, float, float] = _triple(
        "Tip acceleration", "mm/s²", (0.0,) * 3, 1e7, "At that position. Gravity, along −z, is added."
    )
    tool_mass_kg: float = _mass("Tool mass", 0.4, "A point mass at the tip.")
    arm_mass_kg: float = _mass("Arm mass", 0.2, "A point mass on the tool's line that does not slide with it.")
    arm_distance_mm: float = declare_length(
        "Arm mass distance", "L", "From the centre towards the tip; negative outside.", default=100.0, ge=-LARGEST_MM
    )
    position_gain_s2: float = _positive("Position gain", "k", "1/s²", 720.0, "In a = k (x_t − x) + c (v_t − v).")
    velocity_gain_s: float = _positive("Velocity gain", "c", "1/s", 12.0, "In the same law.")
    path_amplitude_mm: float = _positive("Path amplitude", "A", "mm", 10.0, "Of the test path A sin ωt.")
    path_frequency_rad_s: float = _positive("Path frequency", "ω", "rad/s", 10.0, "Of the same path.")

    def check(self) -> None:
        if math.hypot(*self.position_mm[1:]) < SMALLEST_MM:
            raise InputError(
                "position_mm", f"must be at least {SMALLEST_MM} mm from the x axis, on which the arm is singular"
            )

    def unused(self) -> Iterator[Unused]:
        if not self.arm_mass_kg:
            yield Unused("arm_distance_mm", 'It counts only when "Arm mass" is above 0.')


@dataclass(frozen=True)
class RemoteCentre(Mechanism):
    """A pose is the tool's tip."""

    arm: RemoteCentreInputs

    title, needs = "Remote-centre arm", ("remote_centre",)
    unjudged = ("Collisions, and the travel of the arm's and the wrist's joints", "Singularities of the wrist")

    def all_rules(self) -> list[Rule]:
        breaches = {REACH: "is in too far", TRAVEL: "is not in far enough", CONE: "leans too far"}
        return [Rule(kind, 0, (0,), f"the tool {breach}") for kind, breach in breaches.items()]

    def _side(self) -> float:
        return -1.0 if self.arm.position_mm[2] < 0 else 1.0

    def margin_of(self, pose: Vector) -> Margins:
        margins = {
            REACH: shorter(pose, self.arm.insertion_mm[1]),
            TRAVEL: longer(pose, self.arm.insertion_mm[0]),
            CONE: -outside_cone(pose, (0.0, 0.0, self._side()), self.arm.half_angle_deg),
        }
        return lambda rule: margins[rule.kind]

    def extent(self) -> Floats:
        longest = self.arm.insertion_mm[1]
        radius, depth = longest * direction(self.arm.half_angle_deg)[1], self._side() * longest
        return np.array([[-radius, -radius, min(depth, 0)], [radius, radius, max(depth, 0)]])

    def pose_axes(self) -> list[Slider]:
        ranges = self.extent().T.tolist()
        return [
            Slider(name, name, min(1.1 * low, home - SMALLEST_MM), max(1.1 * high, home + SMALLEST_MM), home, "mm")
            for name, (low, high), home in zip("xyz", ranges, self.arm.position_mm, strict=True)
        ]

    def linkage(self, pose: Floats) -> Linkage:
        size = max(self.arm.insertion_mm[1], SMALLEST_MM)
        tail = pose - 1.3 * size * pose / max(float(np.linalg.norm(pose)), SMALLEST_MM)
        port = ring(size / 8, np.arange(0.0, 360, 30))
        return Linkage([port], [], bars(tail, pose), np.empty((0, 2, 3)), pose)

    def drive_values(self, poses: Floats) -> Floats:
        x, y, z = poses.T * self._side()
        return stacked(
            [
                *np.degrees([np.arctan2(-y, z), np.arctan2(x, np.hypot(y, z))]),
                self._side() * np.linalg.norm(poses, axis=1),
            ]
        )

    def drive_units(self) -> list[str]:
        return ["°", "°", "mm"]

    def drives(self, pose: Floats) -> Figure:
        q1, q2, q3 = remote_motion.inverse_position(pose)
        return Figure("point.joints", "q1, q2 in ° and q3 in mm", [math.degrees(q1), math.degrees(q2), q3], decimals=2)

    def singular_distance(self, poses: Floats) -> Floats:
        """The columns of the Jacobian are square to each other, with the lengths cos q2, 1 and 1."""
        return np.hypot(poses[:, 1], poses[:, 2]) / np.maximum(np.linalg.norm(poses, axis=1), np.finfo(float).tiny)

    def analysis(self) -> Analysis:
        a = self.arm
        motion = remote_motion.inverse_motion(*(MM * np.array([a.position_mm, a.velocity_mm_s, a.acceleration_mm_s2])))
        wrist = remote_motion.inverse_wrist(motion.joints, remote_motion.turned("zyz", np.radians(a.orientation_deg)))
        forces = remote_motion.joint_forces(motion, a.tool_mass_kg, a.arm_mass_kg, a.arm_distance_mm * MM)
        shortest, longest = a.insertion_mm[0] * self.limits.leg_travel, a.insertion_mm[1]
        volume = 2 * math.pi / 3 * (1 - direction(a.half_angle_deg)[0]) * (longest**3 - shortest**3)
        figures = [
            Figure("arm.volume_mm3", "Volume, closed form", volume, "mm³", decimals=0, group="Arm at the tip position"),
            Figure("arm.angles_deg", "Angles q1, q2", np.degrees(motion.joints[:2]), "°", decimals=2),
            Figure("arm.insertion_mm", "Insertion", motion.joints[2] / MM, "mm", symbol="q_3", decimals=2),
            Figure("arm.wrist_deg", "Wrist q4, q5, q6", np.degrees(wrist), "°", decimals=2),
            Figure("arm.rates_rad_s", "Rates of q1, q2", motion.rates[:2], "rad/s"),
            Figure("arm.rate_mm_s", "Rate of q3", motion.rates[2] / MM, "mm/s"),
            Figure("arm.accelerations_rad_s2", "Accelerations of q1, q2", motion.accelerations[:2], "rad/s²"),
            Figure("arm.acceleration_mm_s2", "Acceleration of q3", motion.accelerations[2] / MM, "mm/s²"),
            Figure("arm.torques_nm", "Torques on q1, q2", forces[:2], "N·m"),
            Figure("arm.force_n", "Force on q3", forces[2], "N"),
            Figure(
                "arm.tracking_error_mm", "Steady tracking error", self._error(a.path_frequency_rad_s), "mm", decimals=3
            ),
        ]
        breaches = " and ".join(rule.breach for rule in self.broken(np.array(a.position_mm)))
        advice = f"There {breaches}. Move the tip position into the workspace."
        check = Check("tip_position", "Tip position is reachable", "fail" if breaches else "pass", advice=advice)
        note = "Joint forces are for two point masses without friction; the tracking error assumes exact dynamics."
        return Analysis(figures, [check], [View("tracking", "Tracking", self._tracking, csv=True)], [note])

    def _error(self, frequency: Floats | float) -> Floats:
        a = self.arm
        return remote_motion.error_amplitude(a.path_amplitude_mm, frequency, a.position_gain_s2, a.velocity_gain_s)

    def _tracking(self) -> list[Plot]:
        a, frequency = self.arm, self.arm.path_frequency_rad_s
        times = np.linspace(0, 8 * math.pi / frequency, 800)
        errors = remote_motion.error_history(
            a.path_amplitude_mm, frequency, a.position_gain_s2, a.velocity_gain_s, times
        )
        steady = float(self._error(frequency))
        history: list[Layer] = [
            Curve(times, errors, "Error from rest"),
            Guide(y=steady, label="Steady amplitude"),
            Guide(y=-steady),
        ]
        sweep = np.linspace(0, 2 * max(frequency, math.sqrt(a.position_gain_s2)), 400)
        response = [
            Curve(sweep, self._error(sweep), "Steady amplitude"),
            Curve([frequency], [steady], "This path", "red", "points"),
        ]
        return [Plot(history, "Time, s", "Error, mm"), Plot(response, "Path frequency, rad/s", "Error, mm")]

    def sketch(self) -> Plot:
        arc = ring(1.0, np.linspace(-120.0, -60.0, 25))[:, :2]
        layers: list[Layer] = [
            Area([np.vstack([120 * arc, 50 * arc[::-1]])], colour="sky"),
            Curve(
                [-60, 0, 60, np.nan, 0, 0], [-104, 0, -104, np.nan, 15, -130], colour="grey", style="centre", width=0.8
            ),
            Curve([6, -24], [24, -96], colour="ink", width=2.5),
            Curve([0], [0], colour="ink", style="points"),
            Dimension((0, 0), (-24, -96), "q_3", -55),
            Text((9, -36), "γ"),
            Text((12, 5), "remote centre", anchor=(0, 0.5)),
        ]
        return Plot(layers, equal=True)

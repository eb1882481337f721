"""The exoskeleton's figures and checks, and what was not checked."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.results.result import Check, Figure
from core.machines.exoskeleton.inputs import ExoskeletonInput
from core.machines.exoskeleton.lift import Lift

_HEAVIEST_KG, _LARGEST_ERROR_DEG = 60.0, 15.0
NOT_CHECKED = (
    "Injury risk, spinal load, comfort and fatigue",
    "Safety when the drive or its sensors fail",
    "How the drive learns the wanted motion: it is taken as known",
    "The motor's inertia, heating and delay, and the strength of screw and frame",
    "Knees, balance and twisting",
)
NOTES = ("A concept sizing only. Moments, forces and power are those of both hips together.",)


def relief_percent(lift: Lift, unaided: Lift) -> float:
    """The fall of the wearer's peak moment."""
    return 100 * (1 - lift.peak / unaided.peak)


def motor_duty(inputs: ExoskeletonInput, lift: Lift) -> tuple[NDArray[Any], NDArray[Any]]:
    """The motor's torque in N·m and speed in rpm. The losses are added whichever way the power flows."""
    ratio = 2 * math.pi * inputs.lever_mm * inputs.gear_ratio / inputs.lead_mm
    return lift.drive / ratio / (inputs.efficiency_percent / 100), -lift.frame_speed * ratio * 30 / math.pi


def summary(inputs: ExoskeletonInput, lift: Lift, unaided: Lift) -> str:
    """The answer in a sentence."""
    drive = f"a drive of {np.abs(lift.drive).max():.0f} N·m" if lift.gain else "the spring alone"
    change = f"from {unaided.peak:.0f} to {lift.peak:.0f} N·m"
    return f"Concept sizing only: {drive} takes the wearer's peak hip moment {change}."


def figures(inputs: ExoskeletonInput, lift: Lift, unaided: Lift) -> list[Figure]:
    """The drive, and what the wearer feels."""
    (torque, speed), moment, harness = motor_duty(inputs, lift), np.abs(lift.drive).max(), np.abs(lift.attachment).max()
    return [
        Figure("drive_moment_n_m", "Drive moment", moment, "N·m", decimals=1, group="Drive, at its peak"),
        Figure("gain_n_m_rad", "Drive gain", lift.gain, "N·m/rad", decimals=0),
        Figure("screw_force_n", "Screw force", 1000 * moment / inputs.lever_mm, "N", decimals=0),
        Figure("screw_travel_mm", "Screw travel", inputs.lever_mm * np.ptp(lift.frame), "mm", decimals=1),
        Figure("motor_torque_n_m", "Motor torque", np.abs(torque).max(), "N·m", decimals=2),
        Figure("motor_speed_rpm", "Motor speed", np.abs(speed).max(), "rpm", decimals=0),
        Figure("motor_power_kw", "Motor power", (torque * speed).max() * math.pi / 30000, "kW", decimals=3),
        Figure(
            "achieved_relief_percent",
            "Relief",
            relief_percent(lift, unaided),
            "%",
            decimals=1,
            group="Wearer, at the peak",
        ),
        Figure("muscle_moment_n_m", "Hip moment", lift.peak, "N·m", decimals=1),
        Figure("unaided_moment_n_m", "Hip moment with no exoskeleton", unaided.peak, "N·m", decimals=1),
        Figure("attachment_moment_n_m", "Harness moment", harness, "N·m", decimals=1),
        Figure(
            "strap_force_n", "Harness force, if at the shoulder", 1000 * harness / inputs.shoulder_mm, "N", decimals=0
        ),
        Figure("trunk_error_deg", "Trunk off its wanted angle", _error_deg(lift, lift.trunk), "°", decimals=1),
        Figure("frame_error_deg", "Frame off its wanted angle", _error_deg(lift, lift.frame), "°", decimals=1),
    ]


def _error_deg(lift: Lift, angle: NDArray[Any]) -> float:
    return math.degrees(np.abs(angle - lift.wanted).max())


def checks(inputs: ExoskeletonInput, lift: Lift, unaided: Lift) -> list[Check]:
    """The first always warns, since the model has not been compared with a wearer."""
    advice = (
        "Stiffen the harness: no gain was found to give this relief through it."
        if inputs.gain_n_m_rad is None
        else "Raise the gain, or stiffen the harness."
    )
    found = [
        Check(
            "concept",
            "A concept sizing only",
            "warn",
            advice="The wearer is a spring and a damper with assumed sizes, never compared with a person. "
            "Use it to choose a size of drive for a prototype, and not to judge a lift as safe.",
        ),
        Check.at_least("relief", "Relief", round(relief_percent(lift, unaided), 9), inputs.relief_percent, "%", advice),
        Check.at_most(
            "payload_range",
            "Payload within the method's range",
            inputs.payload_kg,
            _HEAVIEST_KG,
            "kg",
            "The model is meant for 0 to 60 kg.",
            "warn",
        ),
        Check.at_most(
            "tracking_range",
            "The trunk follows the wanted motion",
            _error_deg(lift, lift.trunk),
            _LARGEST_ERROR_DEG,
            "°",
            "Beyond 15° this is no longer the lift that was asked for. Lift slower, or ask for more relief.",
            "warn",
        ),
    ]
    if inputs.motor_n_m is not None:
        torque = np.abs(motor_duty(inputs, lift)[0]).max()
        found.append(
            Check.at_most(
                "motor", "Motor torque", torque, inputs.motor_n_m, "N·m", "Raise the gear ratio or the lever arm."
            )
        )
    return found

"""The walking wheel's figures and checks, and what was not checked."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.inputs.numbers import significant
from core.base.results.result import Check, Figure
from core.machines.walking_wheel.gait import Gait, shoe_moment
from core.machines.walking_wheel.inputs import WalkingWheelInput


def _peak(gait: Gait) -> float:
    return float(np.abs(gait.torques).max())


def _bounce(gait: Gait) -> float:
    return round(float(np.ptp(gait.height)), 6)


def _strain(gait: Gait) -> float:
    return float(100 * np.ptp(gait.track) / gait.track.min())


def _ends(values: NDArray[Any]) -> list[float]:
    return [values.min(), values.max()]


def summary(inputs: WalkingWheelInput, gait: Gait) -> str:
    """The answer in a sentence."""
    ride = (
        f"holds the axle level at {gait.height[0]:.1f} mm"
        if inputs.shoe == "level"
        else f"lets the axle rise and fall by {_bounce(gait):.2f} mm"
    )
    return (
        f"The shoe {ride}. A crank takes up to {significant(_peak(gait), 3)} N·m, and the taut track "
        f"is {gait.track.min():.0f} to {gait.track.max():.0f} mm long."
    )


def figures(inputs: WalkingWheelInput, gait: Gait) -> list[Figure]:
    """Shoe, ride, cranks and track."""
    jump = np.abs(gait.torques[:, 0] - np.roll(gait.torques[:, -1], 1)).max()
    return [
        Figure("sole_length_mm", "Sole length", gait.sole_length, "mm", decimals=2, group="Shoe"),
        Figure("sole_chord_mm", "Sole, tip to tip", 2 * gait.sole[-1, 0], "mm", decimals=2),
        Figure(
            "sole_radius_mm", "Sole radius", inputs.arc_radius_mm if inputs.shoe == "round" else None, "mm", decimals=2
        ),
        Figure("shoe_centre_mm", "Pin to the shoe's centre of mass", inputs.centre_mm, "mm"),
        Figure("height_mm", "Axle height, greatest", gait.height.max(), "mm", decimals=1, group="Ride"),
        Figure("bounce_mm", "Rise and fall of the axle", _bounce(gait), "mm", decimals=2),
        Figure("travel_mm", "Travel per turn", 4 * gait.travel[-1], "mm", decimals=0),
        Figure("advance_mm_rad", "Advance of the hub", _ends(gait.advance), "mm/rad", decimals=1, joiner=" to "),
        Figure(
            "ripple_percent",
            "Speed ripple, of the mean",
            50 * np.pi * np.ptp(gait.advance) / gait.travel[-1],
            "%",
            decimals=1,
        ),
        Figure("peak_torque_nm", "Peak crank torque", _peak(gait), "N·m", decimals=2, group="Cranks"),
        Figure("torque_jump_nm", "Greatest jump at a change of shoes", jump, "N·m", decimals=2),
        Figure(
            "shoe_moment_nm", "Moment on the shoe at mid-stance", shoe_moment(inputs, 0.0) / 1000, "N·m", decimals=2
        ),
        Figure("track_mm", "Taut track, shortest", gait.track.min(), "mm", decimals=1, group="Track"),
        Figure("longest_track_mm", "Taut track, longest", gait.track.max(), "mm", decimals=1),
        Figure("strain_percent", "Track strain", _strain(gait), "%", decimals=3),
        Figure("outline_mm", "Soles and gaps together", _ends(gait.outline), "mm", decimals=2, joiner=" to "),
        Figure("gap_mm", "Gap between shoes", _ends(gait.gaps), "mm", decimals=2, joiner=" to "),
    ]


def checks(inputs: WalkingWheelInput, gait: Gait) -> list[Check]:
    """Ride, grip and the typed limits."""
    found = [
        Check.at_most(
            "grip",
            "Pull within the ground's grip",
            inputs.pull_n,
            inputs.ground_friction * inputs.wheel_load_n,
            "N",
            "The shoe slips. Lower the pull or load the wheel more.",
        )
    ]
    if inputs.shoe == "round":  # the level-ride sole meets both by its construction
        fix = {"shoe": "level", "sole_radius_mm": None}
        found += [
            Check.at_most(
                "bounce",
                "Rise and fall of the axle",
                _bounce(gait),
                inputs.allowed_bounce_mm,
                "mm",
                "Change the sole's radius, or shorten the crank.",
            ).offering("Use the level-ride shoe", fix),
            Check.at_most(
                "dip",
                "Depth of a free shoe in the ground",
                gait.dip,
                0,
                "mm",
                "The next shoe lands early, so the ride and the torques are not those shown. Use a smaller sole "
                "radius.",
            ).offering("Use the level-ride shoe", fix),
        ]
    if inputs.allowed_torque_nm:
        found.append(
            Check.at_most(
                "torque",
                "Peak crank torque",
                _peak(gait),
                inputs.allowed_torque_nm,
                "N·m",
                "Shorten the crank, or move it further from the hub.",
            )
        )
    if inputs.allowed_strain_percent:
        found.append(
            Check.at_most(
                "strain", "Track strain", _strain(gait), inputs.allowed_strain_percent, "%", "Shorten the crank."
            )
        )
    return found


def not_checked(inputs: WalkingWheelInput) -> list[str]:
    """The ways of failing that no check covers."""
    found = [
        "Inertia forces and impacts: the torques hold for slow walking",
        "Sinking into the ground",
        "Strength of the parts, and clearance between legs, cranks and hub",
        "The track's thickness, its pull on the cranks, and its staying on",
    ]
    if not inputs.allowed_torque_nm:
        found.append("Crank torque: no allowed value was given")
    if not inputs.allowed_strain_percent:
        found.append("Track strain: no allowed value was given")
    if not (inputs.shoe_weight_n or inputs.leg_weight_n):
        found.append("Torque from the weight of shoes and legs: none was given")
    return found

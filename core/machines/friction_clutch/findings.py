"""The clutch's figures and checks, and what was not checked."""

import numpy as np

from core.base.results.result import Check, Figure, Table
from core.machines.friction_clutch.feedback import (
    ROUNDING,
    Clutch,
    gain_at,
    overshoot,
    positive_gain,
    ramp_angle,
    slip_torque,
)
from core.machines.friction_clutch.inputs import FrictionClutchInput

_CHECKED_INTERFACES = 12
NOTES = ("The method is theory alone: it has not been compared with a test.",)


def summary(inputs: FrictionClutchInput, clutch: Clutch) -> str:
    """The answer in a sentence."""
    ramp = (
        f"a ramp of {clutch.ramp_deg:.1f}°"
        if inputs.ramp == "fixed"
        else f"a ramp that grows to {clutch.ramp_deg:.1f}°"
    )
    shock = (
        f", or {clutch.shock_accuracy:.3g} times in a shock"
        if clutch.shock_accuracy > clutch.accuracy * ROUNDING
        else ""
    )
    return (
        f"With {clutch.interfaces + 1} discs and {ramp if clutch.gain else 'no ramp'}, the clutch slips at up to "
        f"{clutch.accuracy:.3g} times the set torque{shock}."
    )


def figures(inputs: FrictionClutchInput, clutch: Clutch) -> list[Figure]:
    """The sizing, and the torques that pass."""
    torque, variable = inputs.set_torque_nm, inputs.ramp == "variable"
    found = [
        Figure(
            "ramp_deg",
            "Ramp angle, greatest" if variable else "Ramp angle",
            clutch.ramp_deg,
            "°",
            symbol="α",
            decimals=2,
            group="Clutch",
        ),
        Figure("discs", "Discs, with both end plates", clutch.interfaces + 1),
        Figure("interfaces", "Friction interfaces", clutch.interfaces, symbol="z"),
        Figure("spring_n", "Spring force", clutch.spring_n, "N", symbol="F"),
        Figure("gain", "Gain, greatest", clutch.gain, symbol="C", decimals=4),
        Figure("lining_width_mm", "Lining width", inputs.width_mm, "mm", symbol="b"),
        Figure("pressure_mpa", "Lining pressure at rest", clutch.pressure_mpa, "MPa", decimals=3),
        Figure(
            "reached_accuracy", "Slip accuracy reached", clutch.accuracy, symbol="K_T", decimals=3, group="Overload"
        ),
        Figure("slip_torque_nm", "Greatest slip torque", torque * clutch.accuracy, "N·m"),
        Figure("shock_torque_nm", "Slip torque in a shock", torque * clutch.shock_accuracy, "N·m"),
        Figure("plain_torque_nm", "Slip torque of a plain clutch", torque * inputs.friction_spread, "N·m"),
    ]
    if variable:
        gradual = overshoot(clutch.interfaces, *inputs.friction, 1, inputs.load_steepness)
        found.append(Figure("gradual_accuracy", "Accuracy if the load has no first step", gradual, decimals=3))
    return found


def ramp_table(inputs: FrictionClutchInput, clutch: Clutch) -> Table:
    """The adapted clutch over the range of friction."""
    friction = np.geomspace(*inputs.friction, 7)
    rows = [
        [
            Figure("friction", "Friction", f, decimals=3),
            Figure("gain", "Gain", gain, decimals=4),
            Figure("ramp_deg", "Ramp", ramp_angle(inputs, gain), "°", decimals=2),
            Figure("thrust_n", "Thrust", 1000 * torque * gain / inputs.friction_radius_mm, "N"),
            Figure("torque_nm", "Slip torque", torque, "N·m"),
            Figure(
                "positive_gain", "Gain if positive", positive_gain(clutch.interfaces, inputs.friction[1], f), decimals=4
            ),
        ]
        for f, gain, torque in zip(
            friction, gain_at(inputs, clutch, friction), slip_torque(inputs, clutch, friction), strict=True
        )
    ]
    return Table("ramp_law", "Adapted ramp", rows)


def checks(inputs: FrictionClutchInput, clutch: Clutch) -> list[Check]:
    """The limits, and the method's range."""
    found = [
        Check.at_most(
            "ramp",
            "Ramp angle",
            clutch.ramp_deg,
            inputs.greatest_ramp_deg,
            "°",
            "Use more discs or a smaller ball circle.",
        ),
        Check.at_most(
            "interfaces",
            "Interfaces within the method's range",
            clutch.interfaces,
            _CHECKED_INTERFACES,
            "",
            f"The method was checked for 1 to {_CHECKED_INTERFACES} interfaces. In a longer stack, friction in the "
            "splines takes much of the clamping force.",
            "warn",
        ),
    ]
    if inputs.allowed_pressure_mpa:
        found.append(
            Check.at_most(
                "pressure",
                "Lining pressure",
                clutch.pressure_mpa,
                inputs.allowed_pressure_mpa,
                "MPa",
                "Use more discs, or larger or wider linings.",
            )
        )
    if inputs.ramp == "fixed":
        return found  # its angle is solved from the accuracy, which therefore needs no check
    wanted, fix = inputs.accuracy * ROUNDING, {"ramp": "fixed", "load_steepness": None}
    shock = (
        "If friction rises while the clutch is not slipping, a sudden overload finds the ramp unadapted, and the "
        "clutch acts as a plain one. A fixed ramp has nothing to adapt."
    )
    return [
        Check.at_most(
            "accuracy", "Slip accuracy", clutch.accuracy, wanted, "", "Use more discs, or a fixed ramp."
        ).offering("Use a fixed ramp", fix),
        Check.at_most("shock", "Slip accuracy in a shock", clutch.shock_accuracy, wanted, "", shock, "warn").offering(
            "Use a fixed ramp", fix
        ),
        *found,
        Check.at_most(
            "steepness",
            "Load steepness within the method's range",
            inputs.load_steepness,
            inputs.friction_spread,
            "",
            f"The load law holds from 1 to {inputs.friction_spread:.4g}. A steeper load is taken as a shock.",
            "warn",
        ),
    ]


def not_checked(inputs: FrictionClutchInput) -> list[str]:
    """The ways of failing that no check covers."""
    found = [
        "Inertia, the spring's rate, and friction at the balls and splines",
        "Heat and wear while slipping",
        "Contact stress of the balls",
    ]
    if inputs.ramp == "variable":
        found.append("A ramp contour that gives this angle at each friction: its travel is not modelled")
    if not inputs.allowed_pressure_mpa:
        found.append("Lining pressure: no allowed value was given")
    return found

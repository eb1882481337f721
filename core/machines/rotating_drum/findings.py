"""The drum's figures and checks, and what was not checked."""

import math

import numpy as np

from core.base.results.result import Check, Figure
from core.machines.rotating_drum.inputs import REGIMES, RotatingDrumInput
from core.machines.rotating_drum.particle import (
    HARDEST_RELEASE,
    Path,
    landing_speed,
    path_of,
    releases_for,
    riding_speed,
    rpm,
    sliding_speed,
    speed_for,
    unit_speed,
)

_CHARTED_DEG = (1.0, 60.0)
_LIFT_TOLERANCE_DEG, _LIFT_SCATTER_DEG = 2.0, 5.0
NOT_CHECKED = (
    "A deep charge, whose grains press on each other, and lifters: both carry it higher",
    "Rolling of round grains, and air drag",
    "Motion after the first landing or stop",
    "Drive power, and strength and wear of the drum",
)


def _degrees(angle: float | None) -> float | None:
    return None if angle is None else math.degrees(angle)


def summary(inputs: RotatingDrumInput, path: Path) -> str:
    """The answer in a sentence."""
    opening, end = f"At {rpm(inputs, path.k):.4g} rpm the grain", _degrees(path.end)
    if path.regime == "thrown":
        return (
            f"{opening} leaves the wall {end:.0f}° from the bottom, and lands at "
            f"{path.impact * unit_speed(inputs):.3g} m/s."
        )
    if path.regime == "sliding":
        return f"{opening} rises {end:.0f}° from the bottom, and slides back."
    return f"{opening} rides round with the wall, {'slipping on the way' if path.slip else 'without slipping'}."


def figures(inputs: RotatingDrumInput, path: Path, needed: float) -> list[Figure]:
    """The speed, the path, and the limits of the regimes."""
    phi, unit, release = inputs.frictions[1], unit_speed(inputs), path.release
    reachable = inputs.regime != "thrown" or (inputs.impact_m_s or 0) <= unit * landing_speed(HARDEST_RELEASE)
    found = [
        Figure("speed_rpm", "Drum speed", rpm(inputs, path.k), "rpm", symbol="n", group="Speed"),
        Figure("needed_rpm", "Speed for what is wanted", rpm(inputs, needed) if reachable else None, "rpm"),
        Figure("froude", "Centrifugal force over weight", path.k, symbol="k", decimals=4),
        Figure("motion", "The grain", REGIMES[path.regime].lower(), group="Path, from the bottom"),
        Figure("slip_deg", "Starts to slip at", _degrees(path.slip), "°", decimals=2),
        Figure(
            "end_deg",
            {"sliding": "Stops at", "thrown": "Leaves the wall at", "riding": "Grips again at"}[path.regime],
            _degrees(path.end),
            "°",
            decimals=2,
        ),
    ]
    if release:
        speed = math.sqrt(max(sliding_speed(path.k, phi, release), 0))
        found += [
            Figure("release_m_s", "Release speed", unit * speed, "m/s", decimals=3),
            Figure("landing_deg", "Lands at", 360 - 3 * math.degrees(release), "°", decimals=2),
            Figure("landing_m_s", "Impact speed", unit * path.impact, "m/s", symbol="v", decimals=3),
            Figure(
                "normal_m_s",
                "Its part normal to the wall",
                -8 * unit * speed * math.cos(release) * math.sin(release) ** 3,
                "m/s",
                decimals=3,
            ),
        ]
    found += [
        Figure("throwing_rpm", "Thrown above", rpm(inputs, speed_for(math.pi / 2, phi)), "rpm", group="Regimes"),
        Figure("riding_rpm", "Rides round above", rpm(inputs, riding_speed(phi)), "rpm"),
        Figure("gripping_rpm", "Never slips above", rpm(inputs, 1 / math.sin(phi)), "rpm"),
        Figure("hardest_m_s", "Hardest impact in this drum", unit * landing_speed(HARDEST_RELEASE), "m/s", decimals=3),
    ]
    if (
        inputs.regime == "thrown"
        and inputs.impact_m_s
        and HARDEST_RELEASE < (high := releases_for(inputs.impact_m_s / unit)[1]) < math.pi
    ):
        found.append(
            Figure("other_rpm", "Higher speed with the wanted impact", rpm(inputs, speed_for(high, phi)), "rpm")
        )
    return found


def checks(inputs: RotatingDrumInput, path: Path) -> list[Check]:
    """What is wanted, at the nominal friction and through its error."""
    unit, wanted = unit_speed(inputs), REGIMES[inputs.regime].lower()
    paths = [path_of(path.k, phi) for phi in np.linspace(inputs.frictions[0], inputs.frictions[2], 9).tolist()]
    holds = all(each.regime == inputs.regime for each in paths)
    advice = (
        "At one end of the friction's error it does not. Keep further from the regime's limit."
        if path.regime == inputs.regime
        else f"At this speed it {REGIMES[path.regime].lower()}."
    )
    found = [Check("regime", f"The grain {wanted}, at any friction", "pass" if holds else "fail", advice=advice)]
    if inputs.regime == "thrown":
        hardest = unit * landing_speed(HARDEST_RELEASE)
        target = inputs.impact_m_s or hardest
        error = 100 * max(abs(unit * each.impact / target - 1) for each in paths)
        advice = "Change the speed, or hold the friction more closely."
        if target > hardest:
            advice = (
                f"No speed gives more than {hardest:.3g} m/s. The wanted impact needs a radius of "
                f"{inputs.radius_mm * (target / hardest) ** 2:.0f} mm."
            )
        found.append(
            Check.at_most(
                "impact",
                "Error of the impact speed, at any friction",
                error,
                inputs.impact_tolerance_percent,
                "%",
                advice,
            )
        )
    if inputs.regime == path.regime == "sliding" and inputs.lift_deg and inputs.speed_rpm:
        limits = (inputs.lift_deg - _LIFT_TOLERANCE_DEG, inputs.lift_deg + _LIFT_TOLERANCE_DEG)
        found.append(Check.between("lift", "Lift", math.degrees(path.end or 0), limits, "°", "Change the speed."))
    if inputs.regime == "sliding" and holds and inputs.lift_deg:
        error = max(abs(math.degrees(each.end or 0) - inputs.lift_deg) for each in paths)
        label, advice = "Error of the lift, at any friction", "The lift follows the friction. Hold that more closely."
        found.append(Check.at_most("lift_error", label, error, _LIFT_SCATTER_DEG, "°", advice, "warn"))
    if inputs.speed_rpm:
        found = [check.offering("Use the speed that is needed", {"speed_rpm": None}) for check in found]
    return [
        *found,
        Check.between(
            "range",
            "Friction within the method's range",
            inputs.friction_deg,
            _CHARTED_DEG,
            "°",
            "The method is charted from 1° to 60°.",
            "warn",
        ),
    ]

"""The vibrator's figures and checks, and what was not checked."""

import numpy as np

from core.base.inputs.numbers import significant
from core.base.results.result import Check, Figure, Table
from core.machines.inertial_vibrator.harmonics import Vibrator, waves, weight_mass
from core.machines.inertial_vibrator.inputs import InertialVibratorInput

_GRAVITY = 9.81
_CHECKED_PAIRS = 4
NOT_CHECKED = (
    "Motion of the housing and response of the soil: the forces are those on a housing at rest",
    "Drive power and starting torque",
    "Strength of weights, shafts, gears and bearings",
    "Side force from unequal weights or phases within a pair",
    "That the tractor's grip supplies its pull",
)


def summary(inputs: InertialVibratorInput, vibrator: Vibrator) -> str:
    """The answer in a sentence."""
    unbalances = "; ".join(f"{significant(each, 4)} kg·m" for each in vibrator.unbalances)
    return (
        f"For {inputs.force_kn:g} kN forward and at most {vibrator.worst_reverse:.4g} kN back, give each pair its "
        f"unbalance: {unbalances}."
    )


def figures(inputs: InertialVibratorInput, vibrator: Vibrator) -> list[Figure]:
    """The unbalances, and the peaks with and without the phase error."""
    blade, mass = inputs.force_kn + inputs.pull_kn, inputs.machine_mass_kg
    forward = 100 * float(np.mean(waves(vibrator.forces).sum(axis=1)[1:] > 0))
    return [
        Figure("pairs", "Shaft pairs", len(vibrator.forces), group="Vibrator"),
        *(
            Figure(f"unbalance_{k}_kg_m", f"Unbalance of pair {k}", each, "kg·m")
            for k, each in enumerate(vibrator.unbalances, 1)
        ),
        Figure("reverse_kn", "Reverse peak", vibrator.reverse, "kN", symbol="F_2", group="With exact phases"),
        Figure("blade_kn", "Blade force", blade, "kN"),
        Figure("adhesion", "Equivalent adhesion", mass and 1000 * blade / (mass * _GRAVITY), decimals=2),
        Figure("forward_percent", "Share of the cycle that pushes forward", forward, "%", decimals=1),
        Figure("worst_reverse_kn", "Reverse peak, at most", vibrator.worst_reverse, "kN", group="With the phase error"),
        Figure("least_forward_kn", "Forward peak, at least", vibrator.least_forward, "kN"),
        Figure("least_asymmetry", "Asymmetry, at least", vibrator.least_forward / vibrator.worst_reverse, decimals=3),
    ]


def shafts_table(inputs: InertialVibratorInput, vibrator: Vibrator) -> Table:
    """What each single shaft carries."""
    rows = [
        [
            Figure("pair", "Pair", k),
            Figure("speed_rpm", "Speed", k * inputs.speed_rpm, "rpm"),
            Figure("unbalance_kg_m", "Unbalance", unbalance / 2, "kg·m"),
            Figure("force_kn", "Bearing load", force / 2, "kN"),
            Figure("radius_mm", "Radius", radius, "mm"),
            Figure("mass_kg", "Mass", weight_mass(inputs, radius), "kg"),
        ]
        for k, (force, unbalance, radius) in enumerate(
            zip(vibrator.forces, vibrator.unbalances, vibrator.radii, strict=True), 1
        )
    ]
    return Table("shafts", "Each shaft of a pair", rows)


def checks(inputs: InertialVibratorInput, vibrator: Vibrator) -> list[Check]:
    """The blade must go forward, and not back."""
    return [
        Check.at_most(
            "reverse",
            "Reverse peak below the resistance",
            vibrator.worst_reverse,
            inputs.resistance_kn,
            "kN",
            "The blade is pulled back. Use more pairs, closer phases or less force.",
        ),
        Check.at_least(
            "forward",
            "Blade force above the resistance",
            vibrator.least_forward + inputs.pull_kn,
            inputs.resistance_kn,
            "kN",
            "The blade does not advance. Raise the force or the pull.",
        ),
        Check.at_most(
            "pairs",
            "Pairs within the method's range",
            len(vibrator.forces),
            _CHECKED_PAIRS,
            "",
            f"The split was checked for 1 to {_CHECKED_PAIRS} pairs, and the measured machine has 3.",
            "warn",
        ),
    ]

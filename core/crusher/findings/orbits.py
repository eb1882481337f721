"""Figures of the periodic orbits."""

from itertools import pairwise

import numpy as np

from core.base.results.result import Check, Figure, Table
from core.crusher.dynamics.continuation import Kind, Orbits
from core.crusher.dynamics.shooting import Orbit
from core.crusher.findings.section import Section, figure
from core.crusher.harmonic import Band
from core.crusher.scaling import Setup

KINDS: dict[Kind, str] = {
    "fold": "Fold",
    "period_doubling": "Period doubling",
    "phase_drift": "Phase drift",
    "torus": "Beating",
}


def stretches(orbits: Orbits, stable: bool) -> list[list[Orbit]]:
    """The stretches of the branches that are stable at both ends of every step, or those that are not."""
    pieces: list[list[Orbit]] = []
    for first, second in (pair for branch in orbits.branches for pair in pairwise(branch)):
        if (first.growing == second.growing == 0) == stable:
            if not pieces or pieces[-1][-1] is not first:
                pieces.append([first])
            pieces[-1].append(second)
    return pieces


def stable_bands(orbits: Orbits) -> list[Band]:
    """The speeds at which some orbit is stable."""
    bands: list[Band] = []
    for speeds in sorted(sorted(orbit.speed for orbit in piece) for piece in stretches(orbits, stable=True)):
        if bands and speeds[0] <= bands[-1][1]:
            bands[-1] = bands[-1][0], max(bands[-1][1], speeds[-1])
        else:
            bands.append((speeds[0], speeds[-1]))
    return bands


def largest_multiplier(orbit: Orbit) -> float:
    """The largest modulus among the Floquet multipliers."""
    return float(np.abs(orbit.multipliers).max())


def orbit_section(setup: Setup, orbits: Orbits, here: list[Orbit]) -> Section:
    """Everything that the orbits add to the result; `here` are those at the set speed."""
    units = setup.units
    group = "Periodic orbits of the one-line model" if setup.machine.effects else "Periodic orbits"
    figures = [
        figure("orbits.stable_bands", "Stable antiphase orbits", stable_bands(orbits), units.speed, group=group),
        figure("orbits.amplitudes", "Amplitudes, set speed", [orbit.amplitude for orbit in here], units.length),
        Figure("orbits.periods_revolutions", "Their periods", [orbit.turns for orbit in here], "rev" if here else ""),
        Figure(
            "orbits.largest_multipliers",
            "Largest multipliers",
            [largest_multiplier(orbit) for orbit in here],
            decimals=4,
        ),
        figure("orbits.not_converged", "Solver stopped at", orbits.failures, units.speed),
    ]
    rows = [
        [
            Figure("kind", "Kind", KINDS[found.kind].lower()),
            Figure("period_revolutions", "Period", found.turns, "rev"),
            figure("speed", "Speed", found.speed, units.speed),
            figure("amplitude", "Amplitude", found.amplitude, units.length),
            Figure("changes_stability", "Stability changes", found.changes_stability),
        ]
        for found in orbits.bifurcations
    ]
    why = "" if orbits.complete else " The search reached its limit of work; a narrower speed range would fit."
    advice = f"At the marked speeds no orbit was found, or a branch was lost. Nothing is drawn as stable there.{why}"
    stops = len(orbits.failures)
    check = Check(
        "orbits_converged", "Orbits followed throughout", "warn" if stops else "pass", f"{stops} stops", advice=advice
    )
    note = "Orbits of one and two revolutions are followed. Where none is stable, antiphase may go on irregularly."
    tables = [Table("orbits.bifurcations", "Bifurcations", rows)] if rows else []
    if setup.machine.effects:
        note += " They are those of the one-line model, without the effects of a real machine, and confirm nothing."
    return Section("", figures, [check], tables, notes=[note])

"""Figures and plots of the periodic orbits."""

from collections.abc import Callable
from itertools import pairwise, product

import numpy as np

from core.base.geometry.shapes import circle
from core.base.results.plots import SERIES, Colour, Curve, Guide, Layer, Plot
from core.base.results.result import Check, Figure, Table
from core.base.results.views import View
from core.crusher.dynamics.continuation import Kind, Orbits
from core.crusher.dynamics.shooting import Orbit
from core.crusher.findings.section import Section, figure, joined
from core.crusher.harmonic import Band
from core.crusher.scaling import Setup, Units

KINDS: dict[Kind, tuple[str, Colour]] = {
    "fold": ("Fold", "purple"),
    "period_doubling": ("Period doubling", "sky"),
    "phase_drift": ("Phase drift", "red"),
    "torus": ("Beating", "grey"),
}
PERIODS: dict[int, tuple[str, Colour]] = {1: ("Orbit", "orange"), 2: ("Period 2", "green")}
LARGEST_SHOWN = 2.0  # modulus of a multiplier


def _pieces(orbits: Orbits, stable: bool) -> list[list[Orbit]]:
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
    for speeds in sorted(sorted(orbit.speed for orbit in piece) for piece in _pieces(orbits, stable=True)):
        if bands and speeds[0] <= bands[-1][1]:
            bands[-1] = bands[-1][0], max(bands[-1][1], speeds[-1])
        else:
            bands.append((speeds[0], speeds[-1]))
    return bands


def _curves(orbits: Orbits, units: Units, height: Callable[[Orbit], float]) -> list[Layer]:
    curves: list[Layer] = []
    for (turns, (name, colour)), stable in product(PERIODS.items(), (True, False)):
        if pieces := [piece for piece in _pieces(orbits, stable) if piece[0].turns == turns]:
            x = joined([[orbit.speed * units.speed.factor for orbit in piece] for piece in pieces])
            y = joined([[height(orbit) for orbit in piece] for piece in pieces])
            label = f"{name}, {'stable' if stable else 'unstable'}"
            curves.append(Curve(x, y, label, colour, "solid" if stable else "dashed", 2.6 if stable else 1.4))
    if orbits.failures:
        speeds = np.multiply(orbits.failures, units.speed.factor)
        curves.append(Curve(speeds, np.zeros(len(speeds)), "Solver stopped", "ink", "crosses"))
    return curves


def _overlay(orbits: Orbits, units: Units) -> list[Layer]:
    layers = _curves(orbits, units, lambda orbit: orbit.amplitude * units.length.factor)
    for kind, (label, colour) in KINDS.items():
        found = [b for b in orbits.bifurcations if b.kind == kind and (b.changes_stability or kind == "fold")]
        if found:
            x, y = [b.speed * units.speed.factor for b in found], [b.amplitude * units.length.factor for b in found]
            layers.append(Curve(x, y, label, colour, "points"))
    return layers


def _largest(orbit: Orbit) -> float:
    return float(np.abs(orbit.multipliers).max())


def _multiplier_plots(orbits: Orbits, here: list[Orbit], units: Units) -> list[Plot]:
    moduli = [*_curves(orbits, units, _largest), Guide(y=1.0, label="Limit of stability")]
    ring = circle(1.0)[np.r_[:96, 0]]
    plane = [Curve(ring[:, 0], ring[:, 1], "Unit circle", "grey", width=1.0)]
    for number, orbit in enumerate(here):
        label = f"Period {orbit.turns}, A = {units.length.text(orbit.amplitude)}"
        plane.append(
            Curve(orbit.multipliers.real, orbit.multipliers.imag, label, SERIES[number % len(SERIES)], "crosses")
        )
    return [
        Plot(moduli, units.speed.axis("Speed"), "Largest modulus", y_range=(-0.05, LARGEST_SHOWN)),
        Plot(plane, "Real part", "Imaginary part", title="At the set speed", equal=True),
    ]


def orbit_section(setup: Setup, orbits: Orbits, here: list[Orbit]) -> Section:
    """Everything that the orbits add to the result; `here` are those at the set speed."""
    units = setup.units
    figures = [
        figure(
            "orbits.stable_bands", "Stable antiphase orbits", stable_bands(orbits), units.speed, group="Periodic orbits"
        ),
        figure("orbits.amplitudes", "Amplitudes, set speed", [orbit.amplitude for orbit in here], units.length),
        Figure("orbits.periods_revolutions", "Their periods", [orbit.turns for orbit in here], "rev" if here else ""),
        Figure("orbits.largest_multipliers", "Largest multipliers", [_largest(orbit) for orbit in here], decimals=4),
        figure("orbits.not_converged", "Solver stopped at", orbits.failures, units.speed),
    ]
    rows = [
        [
            Figure("kind", "Kind", KINDS[found.kind][0].lower()),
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
    caption = "An orbit is stable if all its Floquet multipliers lie inside the unit circle."
    view = View("multipliers", "Floquet", lambda: _multiplier_plots(orbits, here, units), caption=caption, csv=True)
    note = "Orbits of one and two revolutions are followed. Where none is stable, antiphase may go on irregularly."
    tables = [Table("orbits.bifurcations", "Bifurcations", rows)] if rows else []
    return Section("", figures, [check], tables, [view], _overlay(orbits, units), notes=[note])

"""Plots of the periodic orbits."""

from collections.abc import Callable
from itertools import product

import numpy as np

from core.base.geometry.shapes import circle
from core.base.results.plots import SERIES, Colour, Curve, Guide, Layer, Plot
from core.base.results.views import View
from core.crusher.dynamics.continuation import Kind, Orbits
from core.crusher.dynamics.shooting import Orbit
from core.crusher.findings.orbits import KINDS, largest_multiplier, stretches
from core.crusher.units import Units
from core.crusher.views.overview import joined

KIND_COLOURS: dict[Kind, Colour] = {"fold": "purple", "period_doubling": "sky", "phase_drift": "red", "torus": "grey"}
PERIODS: dict[int, tuple[str, Colour]] = {1: ("Orbit", "orange"), 2: ("Period 2", "green")}
LARGEST_SHOWN = 2.0  # modulus of a multiplier


def _curves(orbits: Orbits, units: Units, height: Callable[[Orbit], float]) -> list[Layer]:
    curves: list[Layer] = []
    for (turns, (name, colour)), stable in product(PERIODS.items(), (True, False)):
        if pieces := [piece for piece in stretches(orbits, stable) if piece[0].turns == turns]:
            x = joined([[orbit.speed * units.speed.factor for orbit in piece] for piece in pieces])
            y = joined([[height(orbit) for orbit in piece] for piece in pieces])
            label = f"{name}, {'stable' if stable else 'unstable'}"
            curves.append(Curve(x, y, label, colour, "solid" if stable else "dashed", 2.6 if stable else 1.4))
    if orbits.failures:
        speeds = np.multiply(orbits.failures, units.speed.factor)
        curves.append(Curve(speeds, np.zeros(len(speeds)), "Solver stopped", "ink", "crosses"))
    return curves


def orbit_overlay(orbits: Orbits, units: Units) -> list[Layer]:
    """The orbits and their bifurcations, for the response curves."""
    layers = _curves(orbits, units, lambda orbit: orbit.amplitude * units.length.factor)
    for kind, label in KINDS.items():
        found = [b for b in orbits.bifurcations if b.kind == kind and (b.changes_stability or kind == "fold")]
        if found:
            x, y = [b.speed * units.speed.factor for b in found], [b.amplitude * units.length.factor for b in found]
            layers.append(Curve(x, y, label, KIND_COLOURS[kind], "points"))
    return layers


def _multiplier_plots(orbits: Orbits, here: list[Orbit], units: Units) -> list[Plot]:
    moduli = [*_curves(orbits, units, largest_multiplier), Guide(y=1.0, label="Limit of stability")]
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


def multiplier_view(orbits: Orbits, here: list[Orbit], units: Units) -> View:
    """The Floquet multipliers; `here` are the orbits at the set speed."""
    caption = "An orbit is stable if all its Floquet multipliers lie inside the unit circle."
    return View("multipliers", "Floquet", lambda: _multiplier_plots(orbits, here, units), caption=caption, csv=True)

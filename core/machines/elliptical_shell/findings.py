"""The panel's figures and checks, and what was not checked."""

import math

import numpy as np

from core.base.results.result import Check, Figure
from core.machines.elliptical_shell.arc import Panel
from core.machines.elliptical_shell.inputs import EllipticalShellInput
from core.machines.elliptical_shell.section import Bent

_THIN_WALL = 0.1  # of the smallest radius of curvature
_SMALL_MOVEMENT = 0.05  # of the arc's length
NOT_CHECKED = (
    "The clamp itself, and the stress raised at a weld or a bolt",
    "Unloading, repeated load and fatigue",
    "Pressure from outside, buckling and the panel's own weight",
    "The curved ends, where the wall is not in plane strain",
)
NOTES = (
    "The panel is a quarter ellipse, clamped on one straight edge and free on the other. It is not a closed tube.",
)


def _greatest(section: Bent | None) -> float | None:
    return float(np.abs(section.stress).max()) if section else None


def summary(inputs: EllipticalShellInput, panel: Panel) -> str:
    """The answer in a sentence."""
    stress = _greatest(panel.section)
    state = f"its hoop stress is {stress:.4g} MPa" if stress else "it folds, or strains by more than 5 %"
    return f"The panel first yields at {panel.yield_pressure:.3g} MPa. At {inputs.pressure_mpa:g} MPa {state}."


def figures(inputs: EllipticalShellInput, panel: Panel) -> list[Figure]:
    """First yield, and the worst section, deflected and as drawn."""
    section, drawn, bears = panel.section, panel.drawn_section, 1.0 if panel.section else math.nan
    decimals = max(2 - math.floor(math.log10(panel.yield_pressure)), 0)
    return [
        Figure(
            "yield_pressure_mpa",
            "Pressure at first yield",
            panel.yield_pressure,
            "MPa",
            decimals=decimals,
            group="Strength",
        ),
        Figure("safety", "Safety on first yield", panel.yield_pressure / inputs.pressure_mpa, decimals=2),
        Figure("needed_wall_mm", "Wall for the wanted safety", panel.needed_wall, "mm"),
        Figure(
            "limit_pressure_mpa",
            "Pressure at 5 % strain, a low estimate",
            2 * panel.wall.moments[-1] / panel.arc.length**2,
            "MPa",
        ),
        Figure("stress_mpa", "Hoop stress, greatest", _greatest(section), "MPa", decimals=1, group="Deflected"),
        Figure("yielded_percent", "Yielded share of the wall", section and 100 * section.yielded, "%", decimals=0),
        Figure("moment_n_m_m", "Moment, greatest", bears * panel.deflected.moment.max(), "N·m/m"),
        Figure("movement_mm", "Movement of the free edge", bears * panel.movement, "mm", decimals=2),
        Figure("turn_deg", "Turn of the free edge", bears * math.degrees(panel.deflected.turn[0]), "°", decimals=2),
        Figure(
            "drawn.yield_pressure_mpa",
            "Pressure at first yield",
            panel.drawn_yield_pressure,
            "MPa",
            group="By small-deflection theory",
        ),
        Figure("drawn.stress_mpa", "Hoop stress at the clamp", _greatest(drawn), "MPa", decimals=1),
        Figure("drawn.moment_n_m_m", "Moment at the clamp", panel.drawn.moment[-1, 0], "N·m/m", symbol="M"),
        Figure("drawn.force_n_mm", "Hoop force at the clamp", panel.drawn.force[-1, 0], "N/mm", symbol="N"),
        Figure("drawn.bend_radius_mm", "Change of curvature there, as a radius", drawn and 1 / drawn.curvature, "mm"),
        Figure("arc_length_mm", "Length of the arc", panel.arc.length, "mm", decimals=1, group="Panel"),
    ]


def checks(inputs: EllipticalShellInput, panel: Panel) -> list[Check]:
    """Yield, collapse and the method's range."""
    safety, advice = panel.yield_pressure / inputs.pressure_mpa, "Thicken the wall, or lower the pressure."
    strength = Check.at_least("safety", "Safety on first yield", safety, inputs.safety_factor, "", advice)
    if panel.needed_wall and 0.02 <= panel.needed_wall < 500:
        strength = strength.offering(f"Make the wall {panel.needed_wall:g} mm", {"wall_mm": panel.needed_wall})
    found = [
        strength,
        Check(
            "bears", "The wall bears its moment within 5 % strain", "pass" if panel.section else "fail", advice=advice
        ),
        Check.at_most(
            "thin_range",
            "Wall within the thin-wall range",
            inputs.wall_mm,
            _THIN_WALL * inputs.least_radius,
            "mm",
            "The method holds up to a tenth of the smallest radius of curvature.",
            "warn",
        ),
        Check.at_least(
            "long_range",
            "Length within the long-panel range",
            inputs.length_mm,
            panel.arc.length,
            "mm",
            "The method is for a panel at least as long as its arc. A narrow strip yields up to 13 % sooner.",
            "warn",
        ),
    ]
    if panel.section:
        found.append(
            Check.at_most(
                "movement_range",
                "The deflection is small",
                panel.movement,
                _SMALL_MOVEMENT * panel.arc.length,
                "mm",
                "Beyond 5 % of the arc's length the panel no longer has its drawn shape. "
                "The stress allows for that; make sure that its surroundings do.",
                "warn",
            )
        )
    if safety < 1 and strength.status == "pass":
        found.append(
            Check("yields", "The wall yields", "warn", advice="It keeps a set, and bears this pressure only once.")
        )
    return found

"""The pipe's figures and checks, and what was not checked."""

import math
from dataclasses import replace

import numpy as np

from core.base.inputs.numbers import format_number, significant
from core.base.results.result import Check, Figure
from core.machines.hot_pipe.creep import HORIZON_H, LARGEST_STRAIN, Life
from core.machines.hot_pipe.inputs import HotPipeInput
from core.machines.hot_pipe.wall import equivalent_strain, equivalent_stress

_SMALL_STRAIN_PERCENT = 3.0
_REYIELD_TOLERANCE = 1.01  # the yield front of first loading falls between the wall's points
_EVEN_WALL_K = 5.0  # at 400 kJ/mol and 550 °C, so much changes the creep rate by 40 %
_NEAR_DATA_K, _NEAR_DATA_STRESS = 25.0, 2.0  # within these of the one creep point, its law is not called extrapolated
NOTES = ("This is an estimate for a long, straight pipe, and does not replace a piping code.",)


def summary(inputs: HotPipeInput, thinned: float | None) -> str:
    """The answer in a sentence."""
    when = f"after {significant(thinned, 3)} h" if thinned else f"in no less than {HORIZON_H:g} h"
    opening = "The"
    if inputs.temperature_is_ignored:
        opening = f"If the wall were at {inputs.creep_temperature_c:g} °C, which it is not: the"
    limit, duration = inputs.strain_limit_percent, format_number(inputs.duration_h)
    return f"{opening} creep strain reaches {limit:g} % {when}; the service life is {duration} h."


def figures(inputs: HotPipeInput, life: Life, thinned: float | None) -> list[Figure]:
    """The life, and the wall at both ends of it."""
    thermal = inputs.inner_radius_mm * inputs.expansion_per_k * (inputs.bore_c - inputs.stress_free_temperature_c)
    found = [
        Figure("limit_time_h", "Time to the strain limit", life.limit_time, "h", group="Life"),
        Figure("thinned_limit_time_h", "Time to the limit, as the wall thins", thinned, "h"),
        Figure("bore_temperature_c", "Bore temperature", inputs.bore_c, "°C", symbol="T_i", decimals=1),
        Figure("thermal_growth_mm", "Free expansion of the radius", thermal, "mm", decimals=4),
        Figure(
            "plastic_strain_percent",
            "Plastic strain at first loading",
            100 * equivalent_strain(life.plastic).max(),
            "%",
            decimals=3,
        ),
    ]
    for name, title, column in (("start", "At first loading", 0), ("end", "At the end of the service life", -1)):
        known = 1.0 if column == 0 or life.times[-1] >= inputs.duration_h else math.nan
        stress, creep = known * life.stress[..., column], known * 100 * life.creep[:, column]
        found += [
            Figure(f"{name}.bore_hoop_stress_mpa", "Hoop stress, bore", stress[1, 0], "MPa", decimals=2, group=title),
            Figure(f"{name}.outside_hoop_stress_mpa", "Hoop stress, outside", stress[1, -1], "MPa", decimals=2),
            Figure(f"{name}.bore_axial_stress_mpa", "Axial stress, bore", stress[2, 0], "MPa", decimals=2),
            Figure(
                f"{name}.equivalent_stress_mpa",
                "Equivalent stress, greatest",
                equivalent_stress(stress).max(),
                "MPa",
                decimals=2,
            ),
            Figure(
                f"{name}.bore_growth_mm",
                "Growth of the bore's radius, less free expansion",
                known * life.bore_growth[column] - thermal,
                "mm",
                decimals=4,
            ),
        ]
    return [
        *found,
        Figure("end.bore_hoop_creep_percent", "Hoop creep strain, bore", np.split(creep, 2)[1][0], "%", decimals=3),
        Figure(
            "end.creep_strain_percent",
            "Equivalent creep strain, greatest",
            equivalent_strain(creep).max(),
            "%",
            decimals=3,
        ),
    ]


def checks(inputs: HotPipeInput, life: Life, thinned: float | None) -> list[Check]:
    """The life, the size of the strains, and yield."""
    stress = equivalent_stress(life.stress)
    strain = 100 * equivalent_strain(life.creep + life.plastic[:, None]).max()
    stopped = (
        f" The calculation stopped at {LARGEST_STRAIN:.0%}, after {life.times[-1]:.4g} h."
        if life.times[-1] < inputs.duration_h
        else ""
    )
    found = [
        *_life_checks(inputs, thinned),
        Check.at_most(
            "small_strain",
            "Strains stay small",
            strain,
            _SMALL_STRAIN_PERCENT,
            "%",
            f"The method assumes small strains; the real pipe creeps faster.{stopped}",
            "warn",
        ),
    ]
    if inputs.plasticity is None:
        held = " Held ends are rarely realistic for a hot pipe." if inputs.ends == "held" else ""
        advice = f"The wall yields, so these stresses are too high to be true. Thicken it, or give a plastic law.{held}"
        return [
            *found,
            Check.at_most("yield", "Stress below yield", stress.max(), inputs.yield_mpa, "MPa", advice),
        ]
    hardened = np.maximum(stress[:, :1], inputs.yield_mpa)
    return [
        *found,
        Check.at_most(
            "yield",
            "Stress below yield",
            stress[:, 0].max(),
            inputs.yield_mpa,
            "MPa",
            "The wall yields at first loading. The plastic law has not been compared with a test.",
            "warn",
        ),
        Check.at_most(
            "later_yield",
            "No further yielding: stress over flow stress",
            (stress / hardened).max(),
            _REYIELD_TOLERANCE,
            "",
            "Yielding after first loading is not modelled, so the strains are too low.",
        ),
    ]


def not_checked(inputs: HotPipeInput, life: Life) -> list[str]:
    """The ways of failing that no check covers."""
    found, wall, data = [], (inputs.bore_c, inputs.outside_temperature_c), inputs.creep_temperature_c
    if data is None:
        found.append(f"That the creep rate was measured at {max(wall):.0f} °C: its temperature was not given")
    elif inputs.activation_energy_kj_mol and abs(max(wall) - data) > _NEAR_DATA_K:
        found.append(f"That the creep law measured at {data:g} °C still holds at {max(wall):.0f} °C")
    stress = float(equivalent_stress(life.stress[..., -1]).max())
    if stress > 0 and abs(math.log(stress / inputs.creep_stress_mpa)) > math.log(_NEAR_DATA_STRESS):
        found.append(f"That the creep law measured at {inputs.creep_stress_mpa:g} MPa still holds at {stress:.3g} MPa")
    return [
        *found,
        "Creep rupture, and primary and tertiary creep",
        "Fatigue from changes of temperature and pressure",
        "Bending, welds, branches and supports",
        "Loss of wall by corrosion and scaling",
    ]


def _life_checks(inputs: HotPipeInput, thinned: float | None) -> list[Check]:
    advice = "Thicken the wall, or lower the pressure or the temperature."
    life = Check.at_least("life", "Time to the strain limit", thinned or HORIZON_H, inputs.duration_h, "h", advice)
    if inputs.activation_energy_kj_mol:
        return [life]
    if inputs.creep_temperature_c is None:
        drop = abs(inputs.bore_c - inputs.outside_temperature_c)
        advice = "The whole wall is taken to creep alike. Enter the creep temperature and the activation energy."
        return [
            life,
            Check.at_most("even_wall", "Temperature drop in the wall", drop, _EVEN_WALL_K, "K", advice, "warn"),
        ]
    if life.status == "pass" and max(inputs.bore_c, inputs.outside_temperature_c) > inputs.creep_temperature_c:
        advice = "The wall is hotter than the creep data, so the true time is shorter. Enter the activation energy."
        return [replace(life, status="warn", advice=advice)]
    return [life]

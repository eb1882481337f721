"""The hot pipe's result."""

import math

import numpy as np

from core.base.inputs.numbers import format_number
from core.base.model import Model
from core.base.results.plots import Plot
from core.base.results.result import Check, Figure, Result
from core.base.running.job import Job
from core.machines.hot_pipe import views
from core.machines.hot_pipe.creep import HORIZON_H, LARGEST_STRAIN, Life, life_of, thinning_factor
from core.machines.hot_pipe.inputs import HotPipeInput
from core.machines.hot_pipe.wall import equivalent_strain, equivalent_stress, wall_of

_SMALL_STRAIN_PERCENT = 3.0
_REYIELD_TOLERANCE = 1.01  # the yield front of first loading falls between the wall's points
_NOTES = (
    "This is an estimate for a long, straight pipe, and does not replace a piping code.",
    "Bending, welds, primary creep and rupture are not covered. Temperatures are steady.",
)


class HotPipeModel(Model[HotPipeInput]):
    """Stress, creep strain and bore growth over a pipe's life, and the time to a strain limit."""

    input_type = HotPipeInput

    def sketch(self) -> Plot:
        return views.sketch()

    def _compute(self, job: Job) -> Result:
        inputs, wall = self.inputs, wall_of(self.inputs)
        life = life_of(inputs, wall, job)
        thinned = life.limit_time and life.limit_time * thinning_factor(life.limit_hoop_strain, inputs.creep_exponent)
        when = f"after {format_number(float(f'{thinned:.3g}'))} h" if thinned else f"in no less than {HORIZON_H:g} h"
        summary = (
            f"The creep strain reaches {inputs.strain_limit_percent:g} % {when}; the service life is "
            f"{inputs.duration_h:g} h."
        )
        figures = self._figures(life, thinned)
        return Result(
            summary,
            figures,
            self._checks(life, thinned),
            views=views.pages(inputs, wall, life),
            solids=views.solids(wall),
            notes=_NOTES,
        )

    def _figures(self, life: Life, thinned: float | None) -> list[Figure]:
        inputs = self.inputs
        thermal = inputs.inner_radius_mm * inputs.expansion_per_k * (inputs.bore_c - inputs.stress_free_temperature_c)
        figures = [
            Figure("limit_time_h", "Time to the strain limit", life.limit_time, "h", group="Life"),
            Figure("thinned_limit_time_h", "The same, as the wall thins", thinned, "h"),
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
            figures += [
                Figure(
                    f"{name}.bore_hoop_stress_mpa", "Hoop stress, bore", stress[1, 0], "MPa", decimals=2, group=title
                ),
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
            *figures,
            Figure("end.bore_hoop_creep_percent", "Hoop creep strain, bore", np.split(creep, 2)[1][0], "%", decimals=3),
            Figure(
                "end.creep_strain_percent",
                "Equivalent creep strain, greatest",
                equivalent_strain(creep).max(),
                "%",
                decimals=3,
            ),
        ]

    def _checks(self, life: Life, thinned: float | None) -> list[Check]:
        inputs, stress = self.inputs, equivalent_stress(life.stress)
        strain = 100 * equivalent_strain(life.creep + life.plastic[:, None]).max()
        stopped = (
            f" The calculation stopped at {LARGEST_STRAIN:.0%}, after {life.times[-1]:.4g} h."
            if life.times[-1] < inputs.duration_h
            else ""
        )
        checks = [
            Check.at_least(
                "life",
                "Time to the strain limit",
                thinned or HORIZON_H,
                inputs.duration_h,
                "h",
                "Thicken the wall, or lower the pressure or the temperature.",
            ),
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
            advice = (
                f"The wall yields, so these stresses are too high to be true. Thicken it, or give a plastic law.{held}"
            )
            return [
                *checks,
                Check.at_most("yield", "Stress below yield", stress.max(), inputs.yield_mpa, "MPa", advice),
            ]
        hardened = np.maximum(stress[:, :1], inputs.yield_mpa)
        return [
            *checks,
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

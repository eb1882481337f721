"""The bearing's figures, checks and pages."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from core.base.results.result import Check, Figure, Result
from core.base.results.views import View
from core.machines.crank_bearing import views
from core.machines.crank_bearing.balance import FITS, MOST_ECCENTRICITY, Bearing, Running

if TYPE_CHECKING:
    from core.machines.crank_bearing.reynolds import Film, ReynoldsLaw

_LEAST_FEED_ECCENTRICITY = 0.3
_TOUCHING = 0.985  # an eccentricity ratio beyond every fit, at which roughness and distortion decide
_NOTES = (
    (
        "The model is steady, isothermal and rigid: no squeeze film, misalignment, "
        "housing distortion or heat into the metal."
    ),
    (
        "The article takes the eccentricity of a 120° arc but the leakage of a 180° arc, "
        "so it cools a true 120° bearing too well."
    ),
)


@dataclass(frozen=True)
class Solved:
    """The Reynolds solution: its film under the heavy load, and the balance with its own leakage."""

    law: "ReynoldsLaw"
    film: "Film"
    balance: Running | None


class Findings:
    """Puts the numbers into words. A film is None where its law has no answer."""

    def __init__(self, bearing: Bearing, running: Running, solved: Solved | None) -> None:
        self.bearing, self.running, self.solved, self.inputs = bearing, running, solved, bearing.inputs
        self.heavy = self.inputs.heavy_load_n or self.inputs.load_n
        self.laws: views.Laws = {"Article's fit": bearing.fits}
        if solved:
            self.laws[f"Reynolds, {self.inputs.arc_deg:g}° arc"] = solved.law

    def fitted_film(self, load: float) -> float | None:
        chi = self.bearing.fits.eccentricity(self.bearing.load_number(load, self.running.viscosity))
        return self.inputs.clearance_um * (1 - chi) / 2 if 0 < chi < MOST_ECCENTRICITY else None

    def solved_film(self, load: float, running: Running | None) -> float | None:
        if not (self.solved and running):
            return None
        low, high = self.solved.law.load_numbers
        covered = low <= self.bearing.load_number(load, running.viscosity) <= high
        return self.bearing.film_um(self.solved.law, load, running.viscosity) if covered else None

    def least_film(self, load: float) -> float | None:
        films = [film for film in (self.fitted_film(load), self.solved_film(load, self.running)) if film is not None]
        return min(films, default=None)

    def result(self) -> Result:
        running, film = self.running, self.least_film(self.heavy)
        carried = "The film is outside the methods' range" if film is None else f"The thinnest film is {film:.2f} µm"
        summary = f"{carried}; the oil runs at {running.temperature:.1f} °C and removes {running.friction_heat:.3g} W."
        return Result(
            summary, self.figures(), self.checks(), views=self.views(), solids=views.solids(self.inputs), notes=_NOTES
        )

    def figures(self) -> list[Figure]:
        bearing, running, solved = self.bearing, self.running, self.solved
        figures = [
            Figure(
                "temperature_c",
                "Oil temperature",
                running.temperature,
                "°C",
                symbol="T",
                decimals=2,
                group="Heat balance",
            ),
            Figure("viscosity_mpa_s", "Viscosity", 1000 * running.viscosity, "mPa·s", symbol="μ", decimals=2),
            Figure("friction_w", "Friction power", running.friction_heat, "W", symbol="Q_f", decimals=1),
            Figure("flow_cm3_s", "Oil flow", 1e6 * running.flow, "cm³/s", symbol="V", decimals=3),
            Figure(
                "unit_load_mpa", "Unit load", bearing.unit_load(self.inputs.load_n) / 1e6, "MPa", symbol="q", decimals=2
            ),
            Figure("relative_clearance", "Relative clearance", bearing.relative_clearance, symbol="ψ"),
            Figure("load_number", "Load number", running.load_number, symbol="Φ", decimals=4, group="Article's fits"),
            Figure("eccentricity", "Eccentricity ratio", running.eccentricity, symbol="χ", decimals=3),
            Figure("drag_coefficient", "Drag coefficient", running.drag, symbol="C_f", decimals=3),
            Figure("leakage", "Leakage, loaded zone", running.leakage, symbol="q_1", decimals=4),
            Figure("feed_flow", "Flow, unloaded zone", running.feed_flow, symbol="q_2", decimals=4),
            Figure("mean_film_um", "Film at the mean load", self.fitted_film(self.inputs.load_n), "µm", decimals=2),
            Figure("heavy_film_um", "Film at the heavy load", self.fitted_film(self.heavy), "µm", decimals=2),
        ]
        if solved:
            film, own = self.solved_film(self.heavy, running), solved.balance
            peak = film and solved.film.pressure.max() * bearing.pressure_unit(running.viscosity) / 1e6
            figures += [
                Figure(
                    "reynolds.mean_film_um",
                    "Film at the mean load",
                    self.solved_film(self.inputs.load_n, running),
                    "µm",
                    decimals=2,
                    group="Reynolds, at the same temperature",
                ),
                Figure("reynolds.heavy_film_um", "Film at the heavy load", film, "µm", decimals=2),
                Figure(
                    "reynolds.attitude_deg",
                    "Attitude angle there",
                    film and math.degrees(solved.film.attitude),
                    "°",
                    decimals=1,
                ),
                Figure("reynolds.peak_pressure_mpa", "Peak pressure there", peak, "MPa", decimals=1),
                Figure(
                    "reynolds.own_temperature_c",
                    "Oil temperature",
                    own and own.temperature,
                    "°C",
                    decimals=1,
                    group="Reynolds, with the arc's own leakage",
                ),
                Figure(
                    "reynolds.own_heavy_film_um",
                    "Film at the heavy load",
                    self.solved_film(self.heavy, own),
                    "µm",
                    decimals=2,
                ),
            ]
        return figures

    def checks(self) -> list[Check]:
        inputs, running, fits = self.inputs, self.running, self.bearing.fits
        loads = [inputs.load_n, self.heavy, *(point.load_n for point in inputs.load_diagram)]
        numbers = [self.bearing.load_number(load, running.viscosity) for load in (min(loads), max(loads))]
        low, high = fits.load_numbers
        known = float(self.bearing.oil.temperatures[0]), float(self.bearing.oil.temperatures[-1])
        checks = [
            *self.film_checks(max(loads)),
            Check.at_most(
                "temperature",
                "Oil temperature",
                running.temperature,
                inputs.allowed_temperature_c,
                "°C",
                "Raise the clearance or the feed pressure, or cool the feed.",
            ),
            Check.between(
                "length_ratio",
                "L/d within the fits",
                fits.length_ratio,
                (FITS[0, 0], FITS[-1, 0]),
                "",
                "The nearest fit is used. Go by the Reynolds solution.",
                "warn",
            ),
            Check.between(
                "load_number",
                "Load number within the fit",
                numbers[0] if numbers[0] < low else numbers[1],
                (low, high),
                "",
                "The fit, and the heat balance that rests on it, are extrapolated. Go by the Reynolds solution.",
                "warn",
            ),
            Check.at_least(
                "feed_formula",
                "Eccentricity within the feed formula",
                running.eccentricity,
                _LEAST_FEED_ECCENTRICITY,
                "",
                "The flow through the unloaded zone is extrapolated. So light a load may also let the shaft whirl.",
                "warn",
            ),
            Check.between(
                "oil_data",
                "Temperature within the oil's data",
                running.temperature,
                known,
                "°C",
                "The viscosity is extrapolated. Add a point to the oil's table.",
                "warn",
            ),
        ]
        if self.solved:
            own = self.solved.balance.temperature if self.solved.balance else math.nan
            advice = (
                f"If only a {inputs.arc_deg:g}° arc carries the film, "
                "it leaks less and runs hotter than the article says."
            )
            checks.append(
                Check.at_most(
                    "own_temperature",
                    "Oil temperature, arc's own leakage",
                    own,
                    inputs.allowed_temperature_c,
                    "°C",
                    advice,
                    "warn",
                )
            )
        return checks

    def film_checks(self, peak: float) -> list[Check]:
        allowed, film = self.inputs.allowed_film_um, self.least_film(self.heavy)
        chi = max(
            law.eccentricity(self.bearing.load_number(self.heavy, self.running.viscosity)) for law in self.laws.values()
        )
        advice = "Use a longer or larger bearing, or a thicker oil."
        if chi > _TOUCHING:
            return [
                Check.at_most(
                    "film",
                    "Eccentricity at the heavy load",
                    chi,
                    _TOUCHING,
                    "",
                    f"The surfaces all but touch. {advice}",
                )
            ]
        if allowed is None or film is None:
            reason = (
                "Enter the allowed film: the article gives none." if film else "The load is too light for the methods."
            )
            return [Check("film", "Film at the heavy load", "warn", film, unit="µm", advice=reason)]
        checks = [Check.at_least("film", "Film at the heavy load", film, allowed, "µm", advice)]
        if peak > self.heavy:
            squeeze = "Squeeze action, which is not modelled, thickens the film under a short peak."
            checks.append(
                Check.at_least(
                    "peak_film",
                    "Film at the diagram's peak",
                    self.least_film(peak) or math.nan,
                    allowed,
                    "µm",
                    squeeze,
                    "warn",
                )
            )
        if self.solved:
            own = self.solved_film(self.heavy, self.solved.balance) or math.nan
            checks.append(Check.at_least("own_film", "Film, arc's own leakage", own, allowed, "µm", advice, "warn"))
        return checks

    def views(self) -> list[View]:
        bearing, running, inputs, laws, solved = self.bearing, self.running, self.inputs, self.laws, self.solved
        pages = [
            View("heat", "Heat balance", lambda: views.heat_plot(bearing, running), csv=True),
            View("eccentricity", "Eccentricity", lambda: views.eccentricity_plot(bearing, running, laws), csv=True),
            View(
                "clearance",
                "Clearance",
                lambda: views.clearance_plots(inputs),
                csv=True,
                caption="Drawn only where the fit holds.",
            ),
        ]
        if len(inputs.load_diagram) > 1:
            pages.append(
                View(
                    "cycle",
                    "Cycle",
                    lambda: views.cycle_plots(bearing, running, laws),
                    csv=True,
                    caption="Quasi-static: each load is taken as steady.",
                )
            )
        chi, attitude = bearing.fits.eccentricity(bearing.load_number(self.heavy, running.viscosity)), None
        if solved and self.solved_film(self.heavy, running):
            unit, chi, attitude = (
                bearing.pressure_unit(running.viscosity) / 1e6,
                solved.film.eccentricity,
                solved.film.attitude,
            )
            pages.append(
                View(
                    "pressure",
                    "Pressure",
                    lambda: views.pressure_plots(inputs, solved.film, unit),
                    csv=True,
                    caption="Under the heavy load. The journal's surface moves to the right.",
                )
            )
        return [*pages, View("assembly", "Assembly", lambda: views.assembly(inputs, chi, attitude))]

"""The bearing's checks, and what was not checked."""

import math
from collections.abc import Iterator

import numpy as np

from core.base.results.result import Check
from core.machines.crank_bearing.balance import FITS
from core.machines.crank_bearing.solution import Solution

_LEAST_FEED_ECCENTRICITY = 0.3
_TOUCHING = 0.985  # an eccentricity ratio beyond every fit, at which roughness and distortion decide
_TAYLOR_LIMIT = 41.1  # of Re √ψ, at which vortices appear between concentric cylinders (Taylor, 1923)
_SAME_TEMPERATURE_K = 2.0  # so much changes an oil's viscosity by less than a tenth
_DIAGRAM_SLACK = 1.1  # a diagram is read off a chart, and its mean is no closer than this
_THICKER = "Use a longer or larger bearing, or a thicker oil."


def checks(state: Solution) -> list[Check]:
    """The film, the temperature, and whether the methods hold."""
    inputs, running = state.inputs, state.running
    advice = "Raise the clearance or the feed pressure, or cool the feed."
    return [
        *_film_checks(state),
        Check.at_most(
            "temperature", "Oil temperature", running.temperature, inputs.allowed_temperature_c, "°C", advice
        ),
        *(_fit_checks(state) if state.fitted else ()),
        *_hole_checks(state),
        *_range_checks(state),
    ]


def not_checked(state: Solution) -> list[str]:
    """The ways of failing that no check covers."""
    steady = state.inputs.heavy_load_n is None and not state.inputs.load_diagram
    return [
        *(["Loads above the mean: no heavy load or diagram was given"] if steady else []),
        "Fatigue of the lining under the peak pressure",
        "Misalignment and distortion of the housing",
        "Oil whirl, and cavitation damage",
        "Wear when starting and stopping",
        "Whether the pump and the drillings deliver this flow",
    ]


def notes(state: Solution) -> list[str]:
    """What the numbers assume."""
    found = ["The model is steady, isothermal and rigid: no squeeze film, and no heat into the metal."]
    if state.fitted:
        found.append(
            "The fits take the eccentricity of a 120° arc but the leakage of a 180° arc, "
            "so they cool a true 120° bearing too well."
        )
    return found


def _loads(state: Solution) -> list[float]:
    return [state.inputs.load_n, state.heavy_load, *(point.load_n for point in state.inputs.load_diagram)]


def _film_checks(state: Solution) -> Iterator[Check]:
    allowed, heavy, label = state.inputs.allowed_film_um, state.heavy_load, "Film at the heavy load"
    film, chi = state.least_film(heavy), max(law.eccentricity(state.load_number(heavy)) for law in state.laws.values())
    if chi > _TOUCHING:
        advice = f"The surfaces all but touch. {_THICKER}"
        yield Check.at_most("film", "Eccentricity at the heavy load", chi, _TOUCHING, "", advice)
        return
    if allowed is None or film is None:
        reason = (
            "Enter the film that your surfaces and filter need." if film else "The load is too light for the methods."
        )
        yield Check("film", label, "warn", film, unit="µm", advice=reason)
        return
    yield Check.at_least("film", label, film, allowed, "µm", _THICKER)
    if (peak := max(_loads(state))) > heavy:
        advice = "Squeeze action, which is not modelled, thickens the film under a short peak."
        touches = any(law.eccentricity(state.load_number(peak)) > _TOUCHING for law in state.laws.values())
        least = math.nan if touches else state.least_film(peak) or math.nan
        yield Check.at_least("peak_film", "Film at the diagram's peak", least, allowed, "µm", advice, "warn")
    if state.solved and state.fitted:
        own = state.solved_film(heavy, state.solved.balance) or math.nan
        yield Check.at_least("own_film", "Film, arc's own leakage", own, allowed, "µm", _THICKER, "warn")


def _fit_checks(state: Solution) -> Iterator[Check]:
    fits, loads = state.bearing.fits, _loads(state)
    advice = "The nearest fit is used. Go by the Reynolds solution."
    yield Check.between(
        "length_ratio", "L/d within the fits", fits.length_ratio, (FITS[0, 0], FITS[-1, 0]), "", advice, "warn"
    )
    lightest, heaviest = state.load_number(min(loads)), state.load_number(max(loads))
    number = lightest if lightest < fits.load_numbers[0] else heaviest
    advice = "The fit, and the heat balance that rests on it, are extrapolated. Go by the Reynolds solution."
    yield Check.between("load_number", "Load number within the fit", number, fits.load_numbers, "", advice, "warn")
    if state.solved:
        own, allowed = (
            state.solved.balance.temperature if state.solved.balance else math.nan,
            state.inputs.allowed_temperature_c,
        )
        advice = "If only a 120° arc carries the film, it leaks less and runs hotter than the fits say."
        yield Check.at_most("own_temperature", "Oil temperature, arc's own leakage", own, allowed, "°C", advice, "warn")
    else:
        advice = "The fits can overstate the film by half, and understate the temperature."
        unconfirmed = Check("confirmed", "The fits alone decide nothing", "warn", advice=advice)
        yield (
            unconfirmed
            if state.inputs.reynolds
            else unconfirmed.offering("Solve the Reynolds equation", {"reynolds": True})
        )


def _hole_checks(state: Solution) -> Iterator[Check]:
    inputs, running = state.inputs, state.bearing.balance(state.law, by_hole=True)
    advice = (
        f"A hole of {inputs.feed_hole:.3g} mm feeds less oil than the feed formula gives. Enter yours, or enlarge it."
    )
    temperature, label = running.temperature if running else math.nan, "Oil temperature, with the hole's flow"
    yield Check.at_most("hole_temperature", label, temperature, inputs.allowed_temperature_c, "°C", advice, "warn")
    if running and inputs.allowed_film_um is not None and state.least_film(state.heavy_load):
        film = min(state.bearing.film_um(law, state.heavy_load, running.viscosity) for law in state.laws.values())
        yield Check.at_least(
            "hole_film", "Film, with the hole's flow", film, inputs.allowed_film_um, "µm", advice, "warn"
        )


def _range_checks(state: Solution) -> Iterator[Check]:
    inputs, running, bearing = state.inputs, state.running, state.bearing
    yield Check.at_least(
        "feed_formula",
        "Eccentricity within the feed formula",
        running.eccentricity,
        _LEAST_FEED_ECCENTRICITY,
        "",
        "The flow through the unloaded zone is extrapolated. So light a load may also let the shaft whirl.",
        "warn",
    )
    slack = _SAME_TEMPERATURE_K if len(inputs.oil) == 1 else 0
    known = inputs.oil[0].temperature_c - slack, inputs.oil[-1].temperature_c + slack
    advice = f"The viscosity is {'taken as constant' if slack else 'extrapolated'}. Add a point to the oil's table."
    yield Check.between(
        "oil_data", "Temperature within the oil's data", running.temperature, known, "°C", advice, "warn"
    )
    advice = "The film is no longer laminar, so it runs hotter than computed. Lower the clearance or the speed."
    yield Check.at_most(
        "laminar", "Laminar film: Taylor number", bearing.taylor_number(running), _TAYLOR_LIMIT, "", advice, "warn"
    )
    if len(inputs.load_diagram) > 1:
        angles, loads = np.array([(point.angle_deg, point.load_n) for point in inputs.load_diagram]).T
        mean = float(np.trapezoid(loads, angles) / np.ptp(angles))
        advice = "The temperature and the film were found for a lower mean load than the diagram has."
        agrees = Check.at_most(
            "diagram_mean", "Mean of the load diagram", mean, _DIAGRAM_SLACK * inputs.load_n, "N", advice, "warn"
        )
        heavy = inputs.heavy_load_n and max(inputs.heavy_load_n, round(mean, 3))
        yield agrees.offering("Take it as the mean load", {"load_n": round(mean, 3), "heavy_load_n": heavy})

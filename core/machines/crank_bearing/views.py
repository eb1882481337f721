"""The bearing's plots, scene and sketch."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from core.base.geometry.shapes import circle, placement, polar, rectangle
from core.base.results.plots import SERIES, Area, Curve, Dimension, Guide, Layer, Map, Plot, Text
from core.base.results.views import Part, Scene, View
from core.machines.crank_bearing.balance import FITS, HOTTEST_C, MOST_ECCENTRICITY, Bearing, FilmLaw, Fits, Running
from core.machines.crank_bearing.exports import half_shell, journal
from core.machines.crank_bearing.inputs import MAX_RELATIVE_CLEARANCE, CrankBearingInput
from core.machines.crank_bearing.solution import Solution

if TYPE_CHECKING:
    from core.machines.crank_bearing.reynolds import Film

Laws = dict[str, FilmLaw]

_DRAWN_CLEARANCE = 0.16  # of the diameter


def pages(state: Solution) -> list[View]:
    """The balance, the film's laws, the clearance, the cycle, the pressure and the assembly."""
    bearing, running, inputs, laws, solved = state.bearing, state.running, state.inputs, state.laws, state.solved
    found = [
        View("heat", "Heat balance", lambda: heat_plot(bearing, running, state.law), csv=True),
        View("eccentricity", "Eccentricity", lambda: eccentricity_plot(bearing, running, laws), csv=True),
        View(
            "clearance",
            "Clearance",
            lambda: clearance_plots(inputs, state.law),
            csv=True,
            caption="Drawn only where the film's law holds.",
        ),
    ]
    if len(inputs.load_diagram) > 1:
        found.append(
            View(
                "cycle",
                "Cycle",
                lambda: cycle_plots(bearing, running, laws),
                csv=True,
                caption="Quasi-static: each load is taken as steady.",
            )
        )
    chi, attitude = state.law.eccentricity(state.load_number(state.heavy_load)), None
    if solved and state.solved_film(state.heavy_load, running):
        unit, chi, attitude = (
            bearing.pressure_unit(running.viscosity) / 1e6,
            solved.film.eccentricity,
            solved.film.attitude,
        )
        found.append(
            View(
                "pressure",
                "Pressure",
                lambda: pressure_plots(inputs, solved.film, unit),
                csv=True,
                caption="Under the heavy load. The journal's surface moves to the right.",
            )
        )
    return [*found, View("assembly", "Assembly", lambda: assembly(inputs, chi, attitude))]


def heat_plot(bearing: Bearing, running: Running, law: FilmLaw) -> Plot:
    """Heat made and heat removed against temperature."""
    feed = bearing.inputs.feed_temperature_c
    temperatures = np.linspace(feed, min(2 * running.temperature - feed + 1, HOTTEST_C), 80)
    states = [bearing.at(temperature, law) for temperature in temperatures]
    layers = [
        Curve(temperatures, [state.friction_heat for state in states], "Made by friction", "red"),
        Curve(temperatures, [state.removed_heat for state in states], "Removed by the oil"),
        Curve(
            [running.temperature], [running.friction_heat], f"Balance, {running.temperature:.1f} °C", "ink", "points"
        ),
    ]
    return Plot(layers, "Oil temperature, °C", "Heat, W")


def eccentricity_plot(bearing: Bearing, running: Running, laws: Laws) -> Plot:
    """χ against Φ: every fit over its own range, and this bearing's laws."""

    def curve(law: FilmLaw, low: float, high: float, *style: Any) -> Curve:
        numbers = np.geomspace(low, high, 60)
        return Curve(np.log10(numbers), [law.eccentricity(number) for number in numbers], *style)

    layers: list[Layer] = [
        curve(Fits(row[0]), row[4], row[5], "Fits, L/d from 0.1 (top) to 2", "grey", "solid", 0.8) for row in FITS
    ]
    layers += [
        curve(law, *bearing.fits.load_numbers, name, SERIES[n], "solid", 2.2)
        for n, (name, law) in enumerate(laws.items())
    ]
    layers.append(Curve([math.log10(running.load_number)], [running.eccentricity], "Mean load", "ink", "points"))
    return Plot(layers, "Load number, log₁₀ Φ", "Eccentricity ratio χ")


def _allowed(inputs: CrankBearingInput) -> list[Layer]:
    return [Guide(y=inputs.allowed_film_um, label="Allowed", colour="red")] if inputs.allowed_film_um else []


def cycle_plots(bearing: Bearing, running: Running, laws: Laws) -> list[Plot]:
    """Load and quasi-static film against crank angle."""
    given = np.array([(point.angle_deg, point.load_n) for point in bearing.inputs.load_diagram]).T
    angles = np.union1d(given[0], np.linspace(given[0, 0], given[0, -1], 150))
    loads = np.interp(angles, *given)
    films = [
        Curve(angles, [bearing.film_um(law, load, running.viscosity) for load in loads], name, SERIES[n])
        for n, (name, law) in enumerate(laws.items())
    ]
    return [
        Plot([Curve(angles, loads / 1000, "Load", "ink")], "Crank angle, °", "Load, kN"),
        Plot([*films, *_allowed(bearing.inputs)], "Crank angle, °", "Film, µm"),
    ]


def clearance_plots(inputs: CrankBearingInput, law: FilmLaw) -> list[Plot]:
    """Film and temperature against clearance, each at its own balance.

    Where the law does not hold, nothing is drawn.
    """
    most = min(2.5 * inputs.clearance_um, 1000 * MAX_RELATIVE_CLEARANCE * inputs.diameter_mm)
    clearances, heavy = np.linspace(0.4 * inputs.clearance_um, most, 40), inputs.heavy_load_n or inputs.load_n
    films, temperatures = np.full((2, len(clearances)), np.nan)
    for index, clearance in enumerate(clearances):
        bearing = Bearing(inputs.model_copy(update={"clearance_um": clearance}))
        running, (low, high) = bearing.balance(law), law.load_numbers
        if running and low <= running.load_number and bearing.load_number(heavy, running.viscosity) <= high:
            films[index], temperatures[index] = (
                bearing.film_um(law, heavy, running.viscosity),
                running.temperature,
            )
    here = Guide(x=inputs.clearance_um, label="This design")
    return [
        Plot(
            [Curve(clearances, films, "At the heavy load"), here, *_allowed(inputs)],
            "Clearance, µm",
            "Film, µm",
        ),
        Plot([Curve(clearances, temperatures, "Balance", "red"), here], "Clearance, µm", "Oil temperature, °C"),
    ]


def pressure_plots(inputs: CrankBearingInput, film: "Film", unit_mpa: float) -> list[Plot]:
    """The pressure over the arc, and along its middle."""
    angles, half = np.degrees(film.angles), inputs.length_mm / 2
    stations = np.abs(np.linspace(-1, 1, 161)[1::2])
    cells = np.array([np.interp(stations, film.stations, row) for row in (film.pressure[1:] + film.pressure[:-1]) / 2])
    thinnest, label = (
        Guide(x=math.degrees(film.attitude), label="Thinnest film", colour="red"),
        "Angle from the load line, °",
    )
    return [
        Plot(
            [Map(unit_mpa * cells.T, (angles[0], angles[-1]), (-half, half), "Pressure, MPa")],
            label,
            "Along the bearing, mm",
        ),
        Plot([Curve(angles, unit_mpa * film.pressure[:, 0], "Middle of the length"), thinnest], label, "Pressure, MPa"),
    ]


def assembly(inputs: CrankBearingInput, eccentricity: float, attitude: float | None) -> Scene:
    """Shells and journal with the clearance enlarged.

    The load points down, and the journal turns anticlockwise seen from −y.
    """
    play = _DRAWN_CLEARANCE * inputs.diameter_mm / 2
    shell, upright = half_shell(inputs, inputs.diameter_mm / 2 + play), placement(angle=math.pi / 2, axis=(1, 0, 0))
    offset = polar(play * min(eccentricity, MOST_ECCENTRICITY), (attitude or 0) - math.pi / 2)
    parts = [
        Part(shell, "Upper shell", "yellow", placement=upright),
        Part(shell, "Loaded shell", "orange", placement=upright @ placement(angle=math.pi)),
        Part(journal(inputs), "Journal", placement=upright @ placement((*offset, 0))),
    ]
    direction = "" if attitude is not None else " Its direction needs the Reynolds solution."
    return Scene(
        parts, caption=f"Clearance and offset are enlarged {2000 * play / inputs.clearance_um:.0f} times.{direction}"
    )


def sketch() -> Plot:
    """An end view and a side view, not to scale."""
    centre = (0.1, -0.13)
    layers: list[Layer] = [
        Area([circle(1.42), circle(1.25)], colour="orange"),
        Area([circle(1, centre)], colour="grey"),
        Area([rectangle(2.3, y, 3.5, y + 0.17) for y in (1.25, -1.42)], colour="orange"),
        Area([rectangle(2.0, -1.13, 3.8, 0.87)], colour="grey"),
        Curve([0.1, 0.1, 0.0, 0.1, 0.2], [0.6, -0.5, -0.25, -0.5, -0.25], colour="ink"),
        Text((0.2, 0.2), "R", anchor=(0, 0.5)),
        Curve([0.72, 1.2], [-0.95, -1.5], colour="ink", width=0.8),
        Text((1.2, -1.5), "h_min", anchor=(0, 0.8)),
        Dimension((-1.25, 0), (1.25, 0), "d + Δ", 1.65),
        Dimension((2.3, 1.42), (3.5, 1.42), "L", 0.23),
        Dimension((3.8, 0.87), (3.8, -1.13), "d", 0.3),
    ]
    return Plot(layers, equal=True)

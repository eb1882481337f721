"""The bearing's figures."""

import math

from core.base.inputs.numbers import significant
from core.base.results.result import Figure
from core.machines.crank_bearing.solution import Solution


def summary(state: Solution) -> str:
    """The answer in a sentence."""
    running, film = state.running, state.least_film(state.heavy_load)
    carried = "The film is outside the methods' range" if film is None else f"The thinnest film is {film:.2f} µm"
    heat = significant(running.friction_heat, 3)
    return f"{carried}; the oil runs at {running.temperature:.1f} °C and removes {heat} W."


def figures(state: Solution) -> list[Figure]:
    """The heat balance, the film by the law that sets it, and the Reynolds solution."""
    bearing, running, solved = state.bearing, state.running, state.solved
    law = "Film, by the power-law fits" if state.fitted else f"Film of the {state.inputs.arc_deg:g}° arc"
    found = [
        Figure(
            "temperature_c",
            "Oil temperature",
            running.temperature,
            "°C",
            symbol="T",
            decimals=2,
            group="Heat balance",
        ),
        Figure("least_film_um", "Thinnest film", state.least_film(state.heavy_load), "µm", symbol="h_min", decimals=2),
        Figure("viscosity_mpa_s", "Viscosity", 1000 * running.viscosity, "mPa·s", symbol="μ", decimals=2),
        Figure("friction_w", "Friction power", running.friction_heat, "W", symbol="Q_f", decimals=1),
        Figure("flow_cm3_s", "Oil flow", 1e6 * running.flow, "cm³/s", symbol="V", decimals=3),
        Figure(
            "unit_load_mpa", "Unit load", bearing.unit_load(state.inputs.load_n) / 1e6, "MPa", symbol="q", decimals=2
        ),
        Figure("relative_clearance", "Relative clearance", bearing.relative_clearance, symbol="ψ"),
        Figure("load_number", "Load number", running.load_number, symbol="Φ", decimals=4, group=law),
        Figure("eccentricity", "Eccentricity ratio", running.eccentricity, symbol="χ", decimals=3),
        Figure("drag_coefficient", "Drag coefficient", running.drag, symbol="C_f", decimals=3),
        Figure("leakage", "Leakage, loaded zone", running.leakage, symbol="q_1", decimals=4),
        Figure("feed_flow", "Flow, unloaded zone", running.feed_flow, symbol="q_2", decimals=4),
        Figure("mean_film_um", "Film at the mean load", state.film(state.inputs.load_n), "µm", decimals=2),
        Figure("heavy_film_um", "Film at the heavy load", state.film(state.heavy_load), "µm", decimals=2),
    ]
    if solved:
        film, own = state.solved_film(state.heavy_load, running), solved.balance
        peak = film and solved.film.pressure.max() * bearing.pressure_unit(running.viscosity) / 1e6
        found += [
            Figure(
                "reynolds.mean_film_um",
                "Film at the mean load",
                state.solved_film(state.inputs.load_n, running),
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
                state.solved_film(state.heavy_load, own),
                "µm",
                decimals=2,
            ),
        ]
    return found

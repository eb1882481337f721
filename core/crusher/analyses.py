"""Runs the analyses of the full equations that are switched on, and reports each as it lands.

Importing this module imports numba.
"""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from core.base.running.errors import InputError
from core.base.running.job import Job
from core.crusher import stability_map
from core.crusher.charge_trial import try_charges
from core.crusher.confirmation import Trial, loading_runs, try_set_point, try_set_speed
from core.crusher.dynamics import continuation, drift, motion, settling
from core.crusher.findings.charge import charge_section
from core.crusher.findings.orbits import orbit_section
from core.crusher.findings.parts import parts_section
from core.crusher.findings.run import simulation_section
from core.crusher.findings.section import Section
from core.crusher.findings.start_stop import start_stop_section
from core.crusher.findings.windows import answer_section, unfinished_section
from core.crusher.inputs import CrusherInput
from core.crusher.machine import Machine, Regime
from core.crusher.map_filling import fill
from core.crusher.recommendation import Answer, corrected, recommend
from core.crusher.scaling import Setup
from core.crusher.simulation import simulate
from core.crusher.stability_map import StabilityMap
from core.crusher.start_and_stop import cycles
from core.crusher.views.orbits import multiplier_view, orbit_overlay
from core.crusher.views.run import movie_of, run_marker, run_views
from core.crusher.views.schematic import Movie
from core.crusher.views.stability import map_view
from core.crusher.views.start_stop import start_stop_view

MIN_DECAY_TIMES = 30  # that must fit into one run
MIN_REVOLUTIONS = 100
MAX_MAP_STEPS = 2e9  # about ten minutes of one core
MAX_CHARGE_STEPS = 3e8  # of all the runs with other charges: a few minutes of one core
HANGING = np.radians(170)  # as the start phase of unbalances that hang, it sets them 1° apart
_DIVERGED = "cannot be done: the motion of this machine grows without bound"

# The latest outcome of each slow analysis, so that a click on the map does not compute the map again.
_latest: dict[str, tuple[Hashable, Any]] = {}


def _recalled(name: str, key: Hashable) -> Any:
    known, value = _latest.get(name, (None, None))
    return value if known == key else None


def _kept(name: str, key: Hashable, compute: Callable[[], Any]) -> Any:
    if (value := _recalled(name, key)) is None:
        value = compute()
        _latest[name] = key, value
    return value


def forget() -> None:
    """Drop the remembered map, answer and orbits."""
    _latest.clear()


def _refuse_long_run(machine: Machine, key: str, setup: Setup) -> None:
    needed = max(MIN_REVOLUTIONS, MIN_DECAY_TIMES * motion.revolutions_in(machine, machine.memory))
    if needed > (limit := settling.revolution_limit(machine)):
        remedy = (
            "a higher speed, softer rock or heavier rotors"
            if needed == MIN_REVOLUTIONS
            else "more jaw damping, or lighter rotors,"
        )
        at = setup.units.speed.text(machine.speed)
        raise InputError(key, f"needs {needed} revolutions at {at}, and the limit is {limit}; {remedy} would fit")


def refuse_too_much_work(inputs: CrusherInput, setup: Setup) -> None:
    """Raise an `InputError` that says what would fit, if an analysis is beyond the limits of work."""
    machine = setup.machine
    if inputs.simulate:
        _refuse_long_run(machine, "simulate", setup)
        longest = settling.revolution_limit(machine) * machine.period
        if setup.gap_change and setup.gap_change[1] > longest:
            raise InputError(setup.keys.gap_change, f"must be at most {setup.units.time.text(longest)} at this speed")
        if inputs.charge and machine.scattered:
            each = machine.period * MAX_CHARGE_STEPS / machine.steps_per_revolution / inputs.charge.runs
            if inputs.charge.run_time_s > (fits := min(each, longest) * setup.units.time.factor):
                raise InputError("charge.run_time_s", f"must be at most {fits:.3g} s for so many runs of this machine")
    if inputs.start_and_stop:
        _refuse_long_run(machine, "start_and_stop", setup)
    if inputs.stability_map or inputs.periodic_orbits:
        for speed in setup.speed_range:
            _refuse_long_run(machine.at(speed, 0), setup.keys.speed_range, setup)
    if inputs.stability_map:
        speeds, gaps = inputs.map_cells
        column = [drift.typical_steps(machine.at(speed, 0)) for speed in np.linspace(*setup.speed_range, speeds)]
        fitting = int(MAX_MAP_STEPS / (len(stability_map.STARTS) * np.mean(column)))
        if speeds * gaps > fitting:
            raise InputError("map_cells", f"must make at most {fitting} cells for this machine, not {speeds * gaps}")


def run_simulation(inputs: CrusherInput, setup: Setup, job: Job) -> tuple[Section, Movie]:
    """The simulation at the set speed and, if it ends in antiphase, the trial of that lock; then the parts."""
    hanging = inputs.start == "run_up" and inputs.physical and inputs.physical.gravity
    phase, tolerance = HANGING if hanging else np.radians(inputs.start_phase_deg), setup.phase_tolerance
    try:
        run = simulate(
            setup.machine,
            phase,
            tolerance,
            job.part(0, 0.5),
            from_rest=inputs.start == "run_up",
            gap_change=setup.gap_change,
        )
    except motion.DivergedError:
        raise InputError("simulate", _DIVERGED) from None
    locked = run.regime == Regime.ANTIPHASE and run.phase_settled and not run.stuck
    point = try_set_point(run, setup, job.part(0.5, 0.5)) if locked else None
    section = simulation_section(setup, run, point)
    if run.regime != Regime.UNLOCKED and not run.stuck:
        runs = loading_runs(run, point, setup, job.part(0.5, 0.5))
        section = section.joined(parts_section(inputs, setup, runs))
    if (charge := inputs.charge) and run.machine.scattered:
        duration = charge.run_time_s / setup.units.time.factor
        trial = try_charges(run.machine, run.history[-1], charge.runs, duration, tolerance, job.part(0.5, 1))
        section = section.joined(charge_section(setup, charge, trial))
    return replace(section, views=run_views(setup, run), overlay=run_marker(setup, run)), movie_of(run)


def run_start_and_stop(inputs: CrusherInput, setup: Setup, job: Job) -> Section:
    """Run-ups to the set speed, and coast-downs from it."""
    try:
        found = cycles(setup, job)
    except motion.DivergedError:
        raise InputError("start_and_stop", _DIVERGED) from None
    return replace(start_stop_section(inputs, setup, found), views=[start_stop_view(setup, found)])


def run_orbits(setup: Setup, job: Job) -> Section:
    """The periodic orbits at the set gap."""
    machine, problem = setup.machine.on_line, (*setup.speed_range, setup.phase_tolerance)
    key = (machine.at(1, machine.gap), problem)
    orbits = _kept("orbits", key, lambda: continuation.follow_orbits(machine, *problem, job))
    here, units = continuation.orbits_at(machine, orbits), setup.units
    views, overlay = [multiplier_view(orbits, here, units)], orbit_overlay(orbits, units)
    return replace(orbit_section(setup, orbits, here), views=views, overlay=overlay)


def _chart(inputs: CrusherInput, setup: Setup) -> tuple[Hashable, StabilityMap]:
    """The key of the answer, and the map with whatever cells earlier jobs have filled."""
    grid = setup.speed_range, setup.gap_range, inputs.map_cells
    key = (setup.machine.at(1, 0), grid, setup.phase_tolerance, setup.lock_time)
    speeds, gaps = (
        np.linspace(*setup.speed_range, inputs.map_cells[0]),
        np.linspace(*setup.gap_range, inputs.map_cells[1]),
    )
    chart = _kept("map", key, lambda: StabilityMap.empty(speeds, gaps))
    return (key, setup.useful_force, setup.rating, setup.required_mismatch), chart


def _unfinished(setup: Setup, chart: StabilityMap) -> Section:
    chart = chart.copy()
    return replace(unfinished_section(chart), views=[map_view(setup, chart, None)])


def _answered(setup: Setup, answer: Answer, set_speed: Trial | None) -> Section:
    return replace(answer_section(setup, answer, set_speed), views=[map_view(setup, answer.chart, answer)])


def known_map(inputs: CrusherInput, setup: Setup) -> Section:
    """As much of the map and the answer as needs no work."""
    key, chart = _chart(inputs, setup)
    answer = _recalled("answer", key)
    return _answered(setup, answer, None) if answer else _unfinished(setup, chart)


def run_map(inputs: CrusherInput, setup: Setup, job: Job, show: Callable[[Section], None]) -> Section:
    """The map, shown as it grows, and then the answer."""
    (key, chart), limits = _chart(inputs, setup), (setup.phase_tolerance, setup.lock_time)
    fill(chart, setup.machine, *limits, job.part(0, 0.9), lambda: show(_unfinished(setup, chart)))
    answer, trial = _kept("answer", key, lambda: recommend(chart, setup, job.part(0.9, 0.96))), None
    if answer.speed and answer.window_at(setup.machine.speed):
        trial = _kept("set speed", (key, setup.machine), lambda: try_set_speed(setup, job.part(0.97, 0.97)))
    if trial and trial.faults:
        mended = corrected(answer.chart, setup.machine.speed, trial)
        answer = _kept("mended answer", (key, setup.machine), lambda: recommend(mended, setup, job.part(0.98, 1)))
    return _answered(setup, answer, trial)

"""Plots of a simulation."""

import math

import numpy as np

from core.base.results.plots import Curve, Guide, Layer, Plot
from core.base.results.views import View
from core.crusher.dynamics import motion
from core.crusher.dynamics.integrator import (
    FORCE,
    HIGHEST,
    LOWEST,
    PEAK_FORCE,
    PHI1,
    PHI2,
    TIME,
    TURNED,
    V2,
    W1,
    W2,
    Y2,
)
from core.crusher.dynamics.real_integrator import GAP_SHIFT
from core.crusher.findings.section import REGIME_WORDS
from core.crusher.harmonic import Floats
from core.crusher.loads import ACROSS, ALONG, ON_LINE, foundation_loads, in_plane, positions
from core.crusher.scaling import Setup
from core.crusher.simulation import Simulation, spectrum
from core.crusher.units import Units
from core.crusher.views.schematic import Movie

MAX_POINTS = 3000  # of a curve over the whole run
SHOWN_REVOLUTIONS = 4
SPECTRUM_FLOOR_DB = -80.0


def _history_plots(run: Simulation, units: Units, tolerance: float) -> list[Plot]:
    """Means and extremes per period of the final motion, or per few periods of a long run."""
    rows, cycle = run.history, run.period or SHOWN_REVOLUTIONS
    stride = cycle * math.ceil(len(rows) / cycle / MAX_POINTS)
    rows = rows[: len(rows) - (len(rows) - 1) % stride]
    starts = np.arange(1, len(rows), stride)
    marks = rows[np.r_[starts - 1, len(rows) - 1]]
    time, phase, duration = marks[:, TIME] * units.time.factor, motion.phase_difference(marks), np.diff(marks[:, TIME])
    mean, apart = np.add.reduceat(rows[:, TURNED], starts) / duration, np.diff(phase) / duration / 2
    length, speed = units.length.factor, units.speed.factor
    change = [
        Guide(x=t * units.time.factor, label="" if n else "Gap changing") for n, t in enumerate(run.gap_change or ())
    ]

    def plot(layers: list[Layer], label: str, y_range: tuple[float, float] | None = None) -> Plot:
        return Plot([*layers, *change], units.time.axis("Time"), label, y_range=y_range)

    limit = Guide(y=180 - math.degrees(tolerance), label="Antiphase limit", colour="green")
    speeds: list[Layer] = [
        Curve(time[1:], (mean - apart) * speed, "Rotor 1"),
        Curve(time[1:], (mean + apart) * speed, "Rotor 2", "orange", "dashed"),
        Guide(y=run.machine.speed * speed, label="Set speed", style="dotted"),
    ]
    envelope: list[Layer] = [
        Curve(time[1:], -np.minimum.reduceat(rows[:, LOWEST], starts) * length, "Closed"),
        Curve(time[1:], -np.maximum.reduceat(rows[:, HIGHEST], starts) * length, "Open", "orange"),
    ]
    force = Curve(time[1:], np.maximum.reduceat(rows[:, PEAK_FORCE], starts) * units.force.factor, "Peak force")
    return [
        plot([Curve(time, np.degrees(motion.folded(phase)), "Phase"), limit], "Phase difference, °", (-5, 185)),
        plot(speeds, units.speed.axis("Mean speed")),
        plot(envelope, units.length.axis("Opposed travel")),
        plot([force], units.force.axis("Contact force")),
    ]


def _last_cycles(run: Simulation) -> Floats:
    period = run.period or 2 * SHOWN_REVOLUTIONS
    return run.record[-1 - period * math.ceil(SHOWN_REVOLUTIONS / period) * run.samples :]


def _steady_plots(run: Simulation, units: Units) -> list[Plot]:
    rows = _last_cycles(run)
    time, axis = (rows[:, TIME] - rows[0, TIME]) * units.time.factor, units.time.axis("Time")
    frame, left, right = (x * units.length.factor for x in positions(run.machine, rows))
    masses = [
        Curve(time, left, "Left jaw"),
        Curve(time, right, "Right jaw", "orange"),
        Curve(time, frame, "Frame", "grey"),
    ]
    foundation = foundation_loads(run.machine, rows) * units.force.factor
    forces = [
        Curve(time, rows[:, FORCE] * units.force.factor, "On the rock"),
        Curve(time, foundation[:, ALONG], "Into the foundation", "grey"),
    ]
    if run.machine.planar:
        masses.append(Curve(time, in_plane(run.machine, rows)[0] * units.length.factor, "Frame, upwards", "green"))
        forces.append(Curve(time, foundation[:, ACROSS], "Foundation, upwards", "green"))
    speeds = [
        Curve(time, rows[:, W1] * units.speed.factor, "Rotor 1"),
        Curve(time, rows[:, W2] * units.speed.factor, "Rotor 2", "orange", "dashed"),
    ]
    return [
        Plot(masses, axis, units.length.axis("Position")),
        Plot(forces, axis, units.force.axis("Force")),
        Plot(speeds, axis, units.speed.axis("Speed")),
    ]


def _portrait_plots(run: Simulation, units: Units) -> list[Plot]:
    rows = _last_cycles(run) if run.period else run.record[-min(len(run.record), 30 * run.samples + 1) :]
    x, v = -rows[:, Y2] * units.length.factor, -rows[:, V2] * units.velocity.factor
    portrait: list[Layer] = [
        Curve(x, v, "Opposed motion", width=1.6 if run.period else 0.7),
        Curve(x[:: run.samples], v[:: run.samples], "Once a revolution", "orange", "points"),
    ]
    if run.duty.peak_force > 0:
        portrait.append(Guide(x=run.machine.gap / 2 * units.length.factor, label="Rock"))
    order, amplitude = spectrum(run)
    level = 20 * np.log10(np.maximum(amplitude / max(amplitude.max(), 1e-300), 10 ** (SPECTRUM_FLOOR_DB / 20)))
    return [
        Plot(portrait, units.length.axis("Opposed travel towards the rock"), units.velocity.axis("Velocity")),
        Plot([Curve(order, level, "Left jaw")], "Frequency over the rotors' speed", "Level below the peak, dB"),
    ]


def movie_of(run: Simulation) -> Movie:
    """The last revolutions, for the 3-D view."""
    rows = _last_cycles(run)
    source = f"the full equations ({REGIME_WORDS[run.regime]})"
    machine, effects = run.machine, run.machine.effects or ON_LINE
    (frame, left, right), (lift, tilt, *_) = positions(machine, rows), in_plane(machine, rows)
    return Movie(
        np.column_stack([frame - effects.jaw_height * tilt, left, right]),
        rows[:, [PHI1, PHI2]] * (effects.sense1, effects.sense2),
        (len(rows) - 1) / run.samples,
        machine.gap + (rows[:, GAP_SHIFT] if machine.effects else 0.0),
        source,
        np.column_stack([lift, tilt]) if machine.planar else None,
        -effects.offset if effects.seat else None,
    )


def run_views(setup: Setup, run: Simulation) -> list[View]:
    """The pages of a simulation."""
    units = setup.units
    nudge = "The whole run. Equal rotors that settle at exactly 0 or 180° are nudged by 1° once, to test the lock."
    return [
        View("run", "Run", lambda: _history_plots(run, units, setup.phase_tolerance), caption=nudge, csv=True),
        View(
            "motion", "Motion", lambda: _steady_plots(run, units), caption="The last revolutions of the run.", csv=True
        ),
        View(
            "portrait",
            "Portrait",
            lambda: _portrait_plots(run, units),
            caption="Phase portrait and spectrum at the end of the run.",
            csv=True,
        ),
    ]


def run_marker(setup: Setup, run: Simulation) -> list[Layer]:
    """The simulated point, for the response curves."""
    units, duty = setup.units, run.duty
    point = [setup.machine.speed * units.speed.factor], [duty.amplitude * units.length.factor]
    marker = Curve(*point, f"Simulation, {REGIME_WORDS[run.regime]}", "ink", "points")
    return [] if run.gap_change or run.stuck else [marker]

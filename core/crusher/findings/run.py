"""Figures, checks and plots of a simulation."""

import math

import numpy as np

from core.base.results.plots import Curve, Guide, Layer, Plot
from core.base.results.result import Check, Figure, Status
from core.base.results.views import View
from core.crusher import harmonic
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
from core.crusher.findings.section import REGIME_WORDS, Section, figure, motor_check
from core.crusher.harmonic import Floats
from core.crusher.machine import Regime
from core.crusher.scaling import Setup, Units
from core.crusher.simulation import Simulation, foundation_force, positions
from core.crusher.stability_map import Cell
from core.crusher.views.schematic import Movie

MAX_POINTS = 3000  # of a curve over the whole run
SHOWN_REVOLUTIONS = 4
SPECTRUM_ORDERS = 8  # multiples of the speed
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
        plot(envelope, units.length.axis("Jaw travel")),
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
    forces = [
        Curve(time, rows[:, FORCE] * units.force.factor, "On the rock"),
        Curve(time, foundation_force(run.machine, rows) * units.force.factor, "Into the foundation", "grey"),
    ]
    speeds = [
        Curve(time, rows[:, W1] * units.speed.factor, "Rotor 1"),
        Curve(time, rows[:, W2] * units.speed.factor, "Rotor 2", "orange", "dashed"),
    ]
    return [
        Plot(masses, axis, units.length.axis("Position")),
        Plot(forces, axis, units.force.axis("Force")),
        Plot(speeds, axis, units.speed.axis("Speed")),
    ]


def spectrum(run: Simulation) -> tuple[Floats, Floats]:
    """Orders of the rotors' speed, and the amplitude of the left jaw at each."""
    jaw = positions(run.machine, run.record[1:])[1]
    window = np.ones(len(jaw)) if run.period else np.hanning(len(jaw))
    amplitude = 2 * np.abs(np.fft.rfft((jaw - jaw.mean()) * window)) / window.sum()
    order = np.fft.rfftfreq(len(jaw), 1 / run.samples).astype(float)
    return order[order <= SPECTRUM_ORDERS], amplitude[order <= SPECTRUM_ORDERS]


def blows_per_revolution(run: Simulation) -> float:
    """How often a contact begins; 0 if the jaws never touch the rock, or never leave it."""
    touching = run.record[1:, PEAK_FORCE] > 0
    return float(np.sum(touching & ~np.roll(touching, 1)) * run.samples / len(touching))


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
        Plot(portrait, units.length.axis("Jaw travel towards the rock"), units.velocity.axis("Velocity")),
        Plot([Curve(order, level, "Left jaw")], "Frequency over the rotors' speed", "Level below the peak, dB"),
    ]


def movie_of(run: Simulation) -> Movie:
    """The last revolutions, for the 3-D view."""
    rows = _last_cycles(run)
    source = f"the full equations ({REGIME_WORDS[run.regime]})"
    masses = np.column_stack(positions(run.machine, rows))
    return Movie(masses, rows[:, [PHI1, PHI2]], (len(rows) - 1) / run.samples, run.machine.gap, source)


def _unsettled_advice(run: Simulation) -> str:
    if run.regime == Regime.UNLOCKED:
        return "The rotors keep slipping past each other. The figures are those of the last revolutions."
    if not run.phase_settled:
        return "The phase was still moving at the limit of the run, so the regime may yet change."
    return "The phase has settled, but the amplitude has not: the motion does not repeat, so the figures vary."


def _checks(setup: Setup, run: Simulation, other_starts: Cell) -> list[Check]:
    units, duty, antiphase = setup.units, run.duty, run.regime == Regime.ANTIPHASE
    move = "Change the speed; Map and speed windows shows where to."
    checks = [
        Check(
            "regime",
            "Set point: rotors in antiphase",
            "pass" if antiphase else "fail",
            REGIME_WORDS[run.regime],
            advice=move,
        ),
        Check(
            "settled",
            "The run has settled",
            "pass" if run.settled else "warn",
            run.settled,
            advice=_unsettled_advice(run),
        ),
        Check(
            "speed_reached",
            "Rotors hold their speed",
            "fail" if run.stuck else "pass",
            round(min(duty.speeds) * units.speed.factor, 0 if units.speed.name else 3),
            unit=units.speed.name,
            advice="The rotors stick at a resonance. Use stronger motors or less unbalance, or start empty.",
        ),
    ]
    if antiphase and not run.stuck:
        only = other_starts == Cell.CRUSHING
        advice = f"Started at speed from 170° or 10°, the rotors do not always end in antiphase. {move}"
        checks.append(
            Check("other_starts", "Antiphase from 170° and 10°", "pass" if only else "warn", only, advice=advice)
        )
        force, useful = (round(value * units.force.factor, 1) for value in (duty.peak_force, setup.useful_force))
        status: Status = "pass" if duty.peak_force > setup.useful_force else "warn"
        advice = "The jaws do not strike the rock hard enough. Reduce the gap, or increase the unbalance."
        checks.append(
            Check("crushing", "Peak crushing force", status, force, useful, units.force.name, advice, "above")
        )
    if run.gap_change:
        worst, limit = (round(math.degrees(angle), 1) for angle in (run.worst_phase, math.pi - setup.phase_tolerance))
        advice = "On the way the rotors leave antiphase. Choose another speed, or keep the filling steadier."
        checks.append(Check.at_least("gap_change", "Antiphase while the gap changes", worst, limit, "°", advice))
    load = (
        None if run.stuck else setup.motor_load(duty.motor_torque, max(duty.speeds))
    )  # a stalled motor overheats anyway
    return checks + motor_check("motor_load", "Motor load", load)


def _summary(setup: Setup, run: Simulation) -> str:
    units, duty = setup.units, run.duty
    where = f"At a speed of {units.speed.text(run.machine.speed)} and a gap of {units.length.text(run.machine.gap)}"
    if run.stuck:
        return f"{where}, the rotors stick at {units.speed.text(min(duty.speeds))}."
    blow = (
        f"with a peak force of {units.force.text(duty.peak_force)}" if duty.peak_force else "but the jaws miss the rock"
    )
    state = {
        Regime.ANTIPHASE: f"run in antiphase, {blow}",
        Regime.IN_PHASE: "run in phase, so the jaws move together",
        Regime.OTHER: f"lock at {math.degrees(run.phase):.0f}°, which is not antiphase",
        Regime.UNLOCKED: "do not lock",
    }[run.regime]
    return f"{where}, the rotors {state}{'' if run.settled else '; the run has not settled'}."


def _notes(run: Simulation) -> list[str]:
    machine, notes = run.machine, []
    if run.regime_before and run.regime_before != run.regime:
        notes.append(
            f"The change of gap took the rotors from {REGIME_WORDS[run.regime_before]} to {REGIME_WORDS[run.regime]}."
        )
    if run.period and run.period > 1:
        notes.append(
            f"The motion repeats only after {run.period} revolutions. Its first harmonic leaves out the slower swing, "
            "so size the springs and clearances by the stroke."
        )
    roots = harmonic.solve(machine, machine.speed, machine.gap)
    if run.regime == Regime.ANTIPHASE and not roots.antiphase.any():
        notes.append("One harmonic calls antiphase unstable here, but the full equations hold it.")
    if run.regime == Regime.IN_PHASE and not harmonic.in_phase_holds(machine, machine.speed, machine.gap):
        notes.append("One harmonic calls in-phase rotation unstable here, but the full equations hold it.")
    return notes


def simulation_section(setup: Setup, run: Simulation, other_starts: Cell) -> Section:
    """Everything that a simulation adds to the result. `other_starts` is the map's verdict on the same point."""
    units, duty = setup.units, run.duty
    figures = [
        Figure("simulation.regime", "Regime", run.regime.value, group="Simulation"),
        Figure("simulation.phase_deg", "Phase difference", math.degrees(run.phase), "°", decimals=1),
        Figure("simulation.settled", "Settled", run.settled),
        Figure("simulation.period_revolutions", "Repeats after", run.period, "rev"),
        Figure("simulation.blows_per_revolution", "Blows per revolution", blows_per_revolution(run), decimals=2),
        figure("simulation.speeds", "Rotor speeds", duty.speeds, units.speed),
        figure("simulation.amplitude", "First harmonic", duty.amplitude, units.length, symbol="A"),
        figure("simulation.stroke", "Stroke of a jaw", duty.stroke, units.length),
        figure("simulation.peak_force", "Peak crushing force", duty.peak_force, units.force),
        figure("simulation.rock_power", "Power into the rock", duty.rock_power, units.power),
        figure("simulation.motor_power", "Power of both motors", duty.motor_power, units.power),
        figure("simulation.foundation_force", "Force into foundation", duty.foundation_force, units.force),
        figure("simulation.duration", "Time simulated", run.history[-1, TIME], units.time),
    ]
    nudge = "The whole run. Equal rotors that settle at exactly 0 or 180° are nudged by 1° once, to test the lock."
    views = [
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
    point = [setup.machine.speed * units.speed.factor], [duty.amplitude * units.length.factor]
    marker = Curve(*point, f"Simulation, {REGIME_WORDS[run.regime]}", "ink", "points")
    overlay = [] if run.gap_change or run.stuck else [marker]
    checks = _checks(setup, run, other_starts)
    return Section(_summary(setup, run), figures, checks, views=views, overlay=overlay, notes=_notes(run))

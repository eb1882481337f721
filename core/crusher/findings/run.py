"""Figures and checks of a simulation."""

import math

import numpy as np

from core.base.results.result import Check, Figure, Status
from core.crusher import harmonic, loads
from core.crusher.confirmation import SetPoint
from core.crusher.dynamics.integrator import TIME
from core.crusher.findings.section import (
    NOT_TURNING,
    REGIME_WORDS,
    REQUIRED_MISMATCH,
    Section,
    figure,
    foundation_figures,
    lock_time_check,
    mismatch_check,
    motor_check,
    percent,
)
from core.crusher.machine import Regime
from core.crusher.scaling import Setup
from core.crusher.simulation import Simulation, blows_per_revolution
from core.crusher.stability_map import Cell

_MOVE = "Change the speed; Map and speed windows shows where to."


def _unsettled_advice(run: Simulation) -> str:
    if run.regime == Regime.UNLOCKED:
        return "The rotors keep slipping past each other. The figures are taken over whole beats."
    if not run.phase_settled:
        return "The phase was still moving at the limit of the run, so the regime may yet change."
    return "The phase has settled, but the amplitude has not: the motion does not repeat, so the figures vary."


def _stands(run: Simulation) -> bool:
    """Unbalances that hang may lie opposite each other, but are in no regime."""
    return min(run.duty.speeds) < NOT_TURNING * run.machine.speed


def _outcome(run: Simulation) -> str:
    if _stands(run):
        return "not turning"
    return REGIME_WORDS[run.regime] if run.phase_settled or run.regime == Regime.UNLOCKED else "still drifting"


def _other_ending(setup: Setup, point: SetPoint) -> str:
    """What the first start that misses antiphase does instead."""
    for run in point.starts.runs:
        start = f"From {math.degrees(run.start_phase):.0f}° the rotors"
        if run.stuck:
            return f"{start} are held back: the slower sticks at {setup.units.speed.text(min(run.duty.speeds))}."
        if run.regime == Regime.UNLOCKED:
            return f"{start} do not lock."
        if not run.phase_settled:
            return f"{start} still drift after {setup.units.time.text(run.history[-1, TIME])}."
        if run.regime != Regime.ANTIPHASE:
            return f"{start} lock at {math.degrees(run.phase):.0f}°."
    if point.starts.by_luck:
        return "With other charges, a start misses antiphase or takes far longer."
    return "" if point.starts.runs else "From another start the motion grows without bound."


def _lock_checks(setup: Setup, run: Simulation, point: SetPoint) -> list[Check]:
    """How firmly a run that ended in antiphase holds it, and whether it crushes."""
    units, lock_time = setup.units, point.starts.lock_time
    only, advice = lock_time is not None, f"{_other_ending(setup, point)} {_MOVE}".strip()
    checks = [
        Check("other_starts", "Antiphase from 170°, 90° and 10°", "pass" if only else "warn", only, advice=advice)
    ]
    if lock_time is not None:
        checks.append(lock_time_check("lock_time", "Time to lock", lock_time, setup))
    checks.append(mismatch_check("mismatch", "Motor mismatch tolerated", point.mismatch, setup))

    pairs = zip(setup.gap_range, point.range_ends, strict=True)
    lost = [gap for gap, end in pairs if end.cell != Cell.CRUSHING or end.lock_time > setup.lock_time]
    where = " and ".join(units.length.text(gap) for gap in lost or setup.gap_range)
    ends = Check(
        "gap_range",
        "Antiphase at the ends of the gap range",
        "warn" if lost else "pass",
        f"not at {where}" if lost else f"at {where}",
        advice=f"There the rotors do not reach antiphase from 170° and 10° in the time allowed. {_MOVE}",
    )
    checks.append(ends)

    least = point.starts.least_force if only else run.crushing_force
    force, useful = (round(value * units.force.factor, 1) for value in (least, setup.useful_force))
    status: Status = "pass" if least > setup.useful_force else "warn"
    advice = "From some start the jaws do not strike the rock hard enough. Reduce the gap, or increase the unbalance."
    label = f"{'Median blow' if run.machine.scattered else 'Peak force'}, weakest start"
    return [*checks, Check("crushing", label, status, force, useful, units.force.name, advice, "above")]


def _checks(setup: Setup, run: Simulation, point: SetPoint | None) -> list[Check]:
    units, duty, antiphase = setup.units, run.duty, run.regime == Regime.ANTIPHASE and not _stands(run)
    regime: Status = "fail" if not antiphase else "pass" if run.phase_settled else "warn"
    tolerance = f"Antiphase is a lasting lock within {math.degrees(setup.phase_tolerance):.4g}° of 180°."
    cause = "do not get over the top" if _stands(run) else "stick at a resonance"
    checks = [
        Check(
            "regime",
            "Set point: rotors in antiphase",
            regime,
            _outcome(run),
            advice=f"{tolerance} {_MOVE}",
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
            advice=f"The rotors {cause}. Use stronger motors or less unbalance, or start empty.",
        ),
    ]
    if point:
        checks += _lock_checks(setup, run, point)
    if run.gap_change:
        worst, limit = (round(math.degrees(angle), 1) for angle in (run.worst_phase, math.pi - setup.phase_tolerance))
        advice = "On the way the rotors leave antiphase. Choose another speed, or keep the filling steadier."
        checks.append(Check.at_least("gap_change", "Antiphase while the gap changes", worst, limit, "°", advice))
    if run.stuck:  # a stalled motor overheats anyway
        return checks
    runs = point.starts.runs if point and point.starts.cell == Cell.CRUSHING else (run,)
    loads = [setup.motor_load(each.duty.motor_torque, max(each.duty.speeds)) for each in runs]
    return checks + motor_check("motor_load", "Motor load", max((x for x in loads if x is not None), default=None))


def _summary(setup: Setup, run: Simulation) -> str:
    units, duty = setup.units, run.duty
    where = f"At a speed of {units.speed.text(run.machine.speed)} and a gap of {units.length.text(run.machine.gap)}"
    if _stands(run):
        return f"{where}, the rotors do not turn."
    if run.stuck:
        return f"{where}, the slower rotor sticks at {units.speed.text(min(duty.speeds))}."
    if not run.phase_settled and run.regime != Regime.UNLOCKED:
        return f"{where}, the rotors are at {math.degrees(run.phase):.0f}° and still drift; the run has not settled."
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


def _reservation(setup: Setup, point: SetPoint | None) -> str:
    """What the summary must add, so that it does not promise more than the other starts bear out."""
    if point is None:
        return ""
    if (time := point.starts.lock_time) is None:
        return _other_ending(setup, point)
    return f"They take up to {setup.units.time.text(time)} to lock." if time > setup.lock_time else ""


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


def _real_figures(setup: Setup, run: Simulation) -> list[Figure]:
    units, effects, figures = setup.units, run.machine.effects, []
    if effects and effects.friction:
        figures.append(
            figure("simulation.friction_power", "Power into the bearings", run.duty.friction_power, units.power)
        )
    if run.machine.planar and run.regime != Regime.UNLOCKED:  # the record holds only a part of a beat
        lift, tilt, *_ = np.ptp(loads.in_plane(run.machine, run.record), axis=1)
        figures.append(figure("simulation.frame_lift", "Frame's vertical stroke", lift, units.length))
        figures.append(figure("simulation.frame_rocking", "Frame's rocking, end to end", tilt, units.tilt))
    return figures


def simulation_section(setup: Setup, run: Simulation, point: SetPoint | None) -> Section:
    """The findings of a simulation. `point` is there if it ended in antiphase."""
    units, duty, lock_time = setup.units, run.duty, point.starts.lock_time if point else None
    regime = Regime.UNLOCKED if _stands(run) else run.regime
    phase = None if regime == Regime.UNLOCKED else math.degrees(run.phase)
    figures = [
        Figure("simulation.regime", "Regime", regime.value, group="Simulation"),
        Figure("simulation.phase_deg", "Phase difference", phase, "" if phase is None else "°", decimals=1),
        figure("simulation.lock_time", "Time to lock, worst start", lock_time, units.time),
        percent("simulation.mismatch", "Mismatch tolerated", point.mismatch if point else None, 3),
        Figure("simulation.settled", "Settled", run.settled),
        Figure("simulation.period_revolutions", "Repeats after", run.period, "rev"),
        Figure("simulation.blows_per_revolution", "Blows per revolution", blows_per_revolution(run), decimals=2),
        figure("simulation.speeds", "Mean rotor speeds", duty.speeds, units.speed),
        figure("simulation.amplitude", "Opposed first harmonic", duty.amplitude, units.length, symbol="A"),
        figure("simulation.stroke", "Stroke of a jaw", duty.stroke, units.length),
        figure("simulation.opening", "Change of jaw opening", duty.opening, units.length),
        figure("simulation.peak_force", "Peak force on the rock", duty.peak_force, units.force),
        figure("simulation.rock_power", "Power into the rock", duty.rock_power, units.power),
        figure("simulation.motor_power", "Power of both motors", duty.motor_power, units.power),
        *_real_figures(setup, run),
        *foundation_figures("simulation.", setup, duty.foundation),
        figure("simulation.duration", "Time simulated", run.history[-1, TIME], units.time),
    ]
    limits = [setup.keys.useful_force, REQUIRED_MISMATCH, setup.keys.lock_time] if point else []
    summary = f"{_summary(setup, run)} {_reservation(setup, point)}".strip()
    return Section(summary, figures, _checks(setup, run, point), notes=_notes(run), limits=limits)

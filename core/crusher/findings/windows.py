"""The speed windows, the recommended speed and the set speed as figures and checks."""

import numpy as np

from core.base.results.result import Action, Check, Figure, Table
from core.crusher.confirmation import Service, Trial
from core.crusher.findings.section import (
    REGIME_WORDS,
    REQUIRED_MISMATCH,
    Section,
    figure,
    foundation_figures,
    lock_time_check,
    mismatch_check,
    motor_check,
    percent,
    rounded,
)
from core.crusher.harmonic import Floats
from core.crusher.machine import Regime
from core.crusher.recommendation import SAFE_MARGIN, Answer, Window
from core.crusher.scaling import Setup
from core.crusher.stability_map import Cell, StabilityMap, disagreement
from core.crusher.units import Units


def _window_row(window: Window, units: Units) -> list[Figure]:
    ends = [name for name, is_open in (("lower", window.open_low), ("upper", window.open_high)) if is_open]
    return [
        figure("from", "From", window.low, units.speed),
        figure("to", "To", window.high, units.speed),
        percent("margin", "Margin from its middle", window.margins((window.low + window.high) / 2)[0]),
        percent("crushing", "Cells that crush", window.crushing, 0),
        Figure("ends_at_range", "Ends set by the range", ends),
    ]


def _service_row(service: Service, limits: tuple[float, Floats], setup: Setup) -> list[Figure]:
    units, (pull_out, foundation) = setup.units, limits
    return [
        figure("gap", "Gap", service.gap, units.length),
        figure("stroke", "Stroke of a jaw", service.duty.stroke, units.length),
        figure("peak_force", "Peak force on the rock", service.duty.peak_force, units.force),
        figure("rock_power", "Power into the rock", service.duty.rock_power, units.power),
        figure("motor_power", "Power of both motors", service.duty.motor_power, units.power),
        figure("lock_time", "Time to lock", service.lock_time, units.time),
        percent("mismatch", "Mismatch tolerated", service.mismatch, 3),
        percent("pull_out", "Mismatch that breaks the lock", pull_out, 3),
        *foundation_figures("", setup, foundation, ", mismatched"),
        Figure("repeats", "Motion repeats", service.repeats),
    ]


def _recommended_figures(answer: Answer, speed: float, setup: Setup) -> list[Figure]:
    units, window = setup.units, answer.window_at(speed)
    assert window is not None and answer.trial is not None
    service = answer.trial.service
    duties = [each.duty for each in service]

    def span(name: str) -> list[float]:
        return [limit(getattr(duty, name) for duty in duties) for limit in (min, max)]

    return [
        percent("answer.margins", "Margin below, above", window.margins(speed)),
        figure("answer.lock_time", "Time to lock, worst start", max(s.lock_time for s in service), units.time),
        percent("answer.mismatch", "Mismatch tolerated", min(s.mismatch for s in service), 3),
        percent("answer.pull_out", "Lock breaks at", min(pull_out for pull_out, _ in answer.limits), 3),
        figure("answer.stroke", "Stroke of a jaw", span("stroke"), units.length, joiner=" to "),
        figure(
            "answer.peak_force",
            "Peak force on the rock",
            [min(s.least_force for s in service), span("peak_force")[1]],
            units.force,
            joiner=" to ",
        ),
        figure("answer.motor_power", "Power of both motors", span("motor_power"), units.power, joiner=" to "),
        *foundation_figures("answer.", setup, np.max([peaks for _, peaks in answer.limits], axis=0), ", mismatched"),
    ]


def _trial_checks(setup: Setup, trial: Trial, prefix: str, name: str, run_up_key: str) -> list[Check]:
    """The checks of a speed that holds antiphase at every gap tried."""
    service, run_up = trial.service, trial.run_up
    assert run_up is not None
    load = max((each.motor_load for each in service if each.motor_load is not None), default=None)
    arrives = run_up.regime == Regime.ANTIPHASE and run_up.phase_settled and not run_up.stuck
    ending = REGIME_WORDS[run_up.regime] if run_up.phase_settled else "no lock"
    crushes = sum(each.least_force > setup.useful_force for each in service)
    return [
        Check(
            f"{prefix}_crushing",
            f"{name.capitalize()} crushes",
            "pass" if crushes == len(service) else "warn" if crushes else "fail",
            f"at {crushes} of {len(service)} gaps",
            advice="At the other gaps the jaws miss the rock, or strike too lightly. Add unbalance for more stroke.",
        ),
        lock_time_check(f"{prefix}_lock_time", f"Time to lock, {name}", max(s.lock_time for s in service), setup),
        mismatch_check(f"{prefix}_mismatch", f"Mismatch tolerated, {name}", min(s.mismatch for s in service), setup),
        *motor_check(f"{prefix}_motor_load", f"Motor load, {name}", load),
        Check(
            run_up_key,
            f"Run-up to the {name}",
            "pass" if arrives else "warn",
            f"sticks at {setup.units.speed.text(min(run_up.duty.speeds))}" if run_up.stuck else ending,
            advice="From rest, at the largest gap, the rotors miss antiphase. Start empty, or use stronger motors.",
        ),
    ]


def _set_speed_checks(setup: Setup, trial: Trial | None) -> list[Check]:
    if trial is None:
        return []
    where = f"not at {setup.units.length.text(trial.faults[0][0])}" if trial.faults else f"at {len(trial.service)} gaps"
    holds = Check(
        "set_speed_holds",
        "Set speed holds antiphase",
        "fail" if trial.faults else "pass",
        where,
        advice="Run at this very speed, from some start or with the gap moving, the rotors miss antiphase. "
        "Use the recommended speed, or map with more cells.",
    )
    return (
        [holds] if trial.faults else [holds, *_trial_checks(setup, trial, "set_speed", "set speed", "set_speed_run_up")]
    )


def _set_speed_check(setup: Setup, answer: Answer) -> Check:
    label, window = "Set speed within a window", answer.window_at(setup.machine.speed)
    if window is None:
        mapped = setup.speed_range[0] <= setup.machine.speed <= setup.speed_range[1]
        advice = "Choose a speed in a window." if mapped else "Widen the speed range to hold the set speed."
        column = np.abs(answer.chart.speeds - setup.machine.speed).argmin()
        if mapped and (answer.chart.outcome[:, column] == Cell.LATE).any():
            advice = f"Near the set speed the rotors do not lock in the time allowed. {advice}"
        return Check(
            "set_speed", label, "fail" if mapped else "warn", "outside" if mapped else "not mapped", advice=advice
        )
    margin = round(100 * min(window.margins(setup.machine.speed)), 1)
    return Check.at_least(
        "set_speed", label, margin, 100 * SAFE_MARGIN, "%", "Move away from the window's edge.", "warn"
    )


def unfinished_section(chart: StabilityMap) -> Section:
    """The map so far, which gives no answer yet."""
    advice = "The speed windows follow when the map is complete and direct runs have confirmed it."
    check = Check(
        "map_complete", "Map and confirmation complete", "warn", f"{100 * chart.done:.0f} % mapped", advice=advice
    )
    return Section(checks=[check])


def answer_section(setup: Setup, answer: Answer, set_speed: Trial | None) -> Section:
    """The finished map's windows and recommended speed, and the trial of a set speed that lies in a window."""
    units, chart, speed = setup.units, answer.chart, answer.speed
    gaps = f"every gap from {units.length.text(setup.gap_range[0])} to {units.length.text(setup.gap_range[1])}"
    windows = [(window.low, window.high) for window in answer.windows]
    late, cells = int(np.sum(chart.outcome == Cell.LATE)), chart.cells(setup.useful_force)
    figures = [
        figure("answer.speed", "Recommended speed", speed, units.speed, group="Speed recommendation"),
        figure("answer.speed_windows", "Speed windows", windows, units.speed),
        *(_recommended_figures(answer, speed, setup) if speed else ()),
        figure("map.speed_step", "Speed step", chart.speeds[1] - chart.speeds[0], units.speed, group="Stability map"),
        percent("map.disagreement", "One harmonic differs in", disagreement(setup.machine, chart).mean()),
        Figure("map.not_converged", "Cells not converged", int(np.sum(chart.outcome == Cell.UNDECIDED))),
        Figure("map.no_lock_in_time", "Cells with no lock in time", late),
        percent("map.inferred", "Cells inferred, not run", chart.inferred.mean()),
        percent("map.crushing", "Cells that crush", np.mean(cells == Cell.CRUSHING)),
    ]
    advice = "Narrow the range of gaps, widen the range of speeds, or change the springs or the motors."
    if late:
        advice += f' In {late} cells the rotors did not lock in time; a longer "Lock time allowed" may add some.'
    checks = [Check("window", "A confirmed speed window", "pass" if speed else "fail", bool(speed), advice=advice)]
    tables = (
        [Table("answer.windows", "Speed windows", [_window_row(w, units) for w in answer.windows])] if windows else []
    )
    actions = []
    limits = [setup.keys.useful_force, setup.keys.lock_time] if late or (chart.outcome == Cell.CRUSHING).any() else []
    if speed and answer.trial and (window := answer.window_at(speed)):
        summary = (
            f"Run at {units.speed.text(speed)}: from {units.speed.text(window.low)} to {units.speed.text(window.high)} "
            f"the rotors stay in antiphase at {gaps}."
        )
        if (slowest := max(each.lock_time for each in answer.trial.service)) > setup.lock_time:
            summary += f" But at that speed they take up to {units.time.text(slowest)} to lock."
        checks += [_set_speed_check(setup, answer), *_set_speed_checks(setup, set_speed)]
        checks += _trial_checks(setup, answer.trial, "recommended", "recommended speed", "run_up")
        rows = [_service_row(*pair, setup) for pair in zip(answer.trial.service, answer.limits, strict=True)]
        tables.append(Table("answer.service", "At the recommended speed", rows))
        limits.append(REQUIRED_MISMATCH)
        edits = {setup.keys.speed: rounded(speed * units.speed.factor), "simulate": True}
        actions.append(Action("Use this speed", lambda: edits, help="Set the recommended speed and simulate it."))
    elif windows:
        summary = f"Direct runs did not confirm the map's best speeds, so no speed is recommended for {gaps}."
    else:
        summary = f"No speed in the range {'reaches antiphase in time' if late else 'stays in antiphase'} at {gaps}."
    note = (
        "Every cell in antiphase was run with the true rotors from 170° and 10°; the set and the recommended speed "
        "also from 90°, and with a moving gap. Mismatch is a step in one motor's set speed."
    )
    return Section(summary, figures, checks, tables, actions=actions, notes=[note], limits=limits)

"""Figures and checks of the run-ups and coast-downs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.base.results.result import Check, Figure, Status, Table
from core.crusher.findings.parts import lift_off_checks, spring_table
from core.crusher.findings.section import (
    NOT_TURNING,
    REGIME_WORDS,
    Section,
    figure,
    foundation_figures,
    lock_time_check,
    percent,
)
from core.crusher.inputs import CrusherInput
from core.crusher.scaling import Setup
from core.crusher.start_and_stop import Cycle, lifting_margin, lingers

#: The swing depends on the rotors' phase at a resonance, so a stroke above this share of the room only warns.
SURE_SHARE = 0.9


def _run_up_time(cycles: Sequence[Cycle]) -> float | None:
    times = [cycle.run_up_time for cycle in cycles]
    return None if None in times else max(time or 0.0 for time in times)


def _outcome(setup: Setup, cycles: Sequence[Cycle]) -> str:
    if (time := _run_up_time(cycles)) is not None:
        return f"reach their speed in {setup.units.time.text(time)}"
    slowest = min(cycle.final_speed for cycle in cycles)
    if slowest < NOT_TURNING * setup.machine.speed:
        return "do not turn"
    return f"do not both reach their speed: the slower sticks at {setup.units.speed.text(slowest)}"


def _lift_checks(setup: Setup, cycles: Sequence[Cycle]) -> list[Check]:
    if (margin := lifting_margin(setup.machine)) is None:
        return []
    turning = all(cycle.final_speed >= NOT_TURNING * setup.machine.speed for cycle in cycles)
    advice = "The torque at standstill cannot hold the unbalance level"
    advice += ", so it gets over the top only by its swing. " if turning else ". "
    advice += 'Give the "Pull-up ratio" from the catalogue, choose stronger motors, or use less unbalance.'
    label, otherwise = "Motors lift the unbalance", "warn" if turning else "fail"
    return [Check.at_least("lift", label, round(100 * margin, 1), 100, "%", advice, otherwise)]  # type: ignore[arg-type]


def _lock_check(setup: Setup, cycles: Sequence[Cycle]) -> Check:
    """A start from rest can end in another lock than those with the rotors spinning."""
    astray = [cycle for cycle in cycles if cycle.lock_time is None]
    if not astray:
        time = max(cycle.lock_time or 0.0 for cycle in cycles)
        return lock_time_check("lock_from_rest", "Time to lock, from rest", time, setup)
    worst = max(astray, key=lambda cycle: (cycle.regime is not None, cycle.gap == setup.machine.gap))
    status: Status = "fail" if worst.regime is not None and worst.gap == setup.machine.gap else "warn"
    ending = "no lock in time" if worst.regime is None else REGIME_WORDS[worst.regime]
    advice = "A start from rest misses antiphase. Choose another speed, or start at another filling."
    value = f"{ending} at a gap of {setup.units.length.text(worst.gap)}"
    return Check("lock_from_rest", "Antiphase from rest", status, value, advice=advice)


def _checks(inputs: CrusherInput, setup: Setup, cycles: Sequence[Cycle], stroke: float) -> list[Check]:
    units, through = setup.units, _run_up_time(cycles) is not None
    status: Status = "pass" if through else "fail"
    advice = "From some start, at some gap, a rotor stays behind. Use stronger motors or less unbalance."
    if through and not setup.machine.kloss_factor:
        status = "warn"
        advice = "A straight torque line gives far more torque at standstill than a real motor. Use Kloss's curve."
    elif through and any(lingers(setup.machine, cycle) for cycle in cycles):
        status = "warn"
        advice = "A resonance holds the rotors for a while, and another start may stick there. Use stronger motors."
    checks = [
        *_lift_checks(setup, cycles),
        Check("resonances", "Through the resonances", status, f"the rotors {_outcome(setup, cycles)}", advice=advice),
        *([_lock_check(setup, cycles)] if through else []),
    ]
    left = [cycle.coast_down.speeds[-1].max() for cycle in cycles if not cycle.coast_down.finished]
    followed = not left and all(cycle.run_up.finished for cycle in cycles)
    advice = "The rotors are too heavy, or the motors too weak, for the whole run-up to be followed."
    if left:
        advice = (
            f"At the limit of the run the rotors still coast at {units.speed.text(max(left))}, so the resonance at "
            f'{units.speed.text(setup.natural_speeds[0])} may add to the figures. Give the "Bearing friction".'
        )
    label = "Start and stop followed to the end"
    checks.append(Check("followed", label, "pass" if followed else "warn", followed, advice=advice))
    if inputs.physical and (limit := inputs.physical.stroke_limit_mm):
        advice = "Give the jaws more room or more damping, or pass the resonances sooner: stronger motors, and a brake."
        label, value = "Stroke in start and stop", round(stroke * units.length.factor, 2)
        room = Check.at_most("passing_stroke", label, value, limit, "mm", advice)
        if room.status == "pass" and not (through and followed):
            room = replace(room, status="warn", advice="Not every resonance was passed, so the stroke may be larger.")
        elif room.status == "pass" and value > SURE_SHARE * limit:
            room = replace(room, status="warn", advice="Another start or stop may swing some per cent further.")
        checks.append(room)
    return checks


def _gap_row(setup: Setup, cycles: Sequence[Cycle]) -> list[Figure]:
    units = setup.units
    return [
        figure("gap", "Gap", cycles[0].gap, units.length),
        figure("run_up_time", "Run-up time", _run_up_time(cycles), units.time),
        figure("run_up_stroke", "Stroke, run-up", max(cycle.run_up.stroke for cycle in cycles), units.length),
        figure("coast_down_stroke", "Stroke, coast-down", max(c.coast_down.stroke for c in cycles), units.length),
    ]


def start_stop_section(inputs: CrusherInput, setup: Setup, cycles: Sequence[Cycle]) -> Section:
    """The worst of the starts and gaps."""
    units, key = setup.units, "start_and_stop"
    ups, downs = [cycle.run_up for cycle in cycles], [cycle.coast_down for cycle in cycles]
    up, down = (max(passage.stroke for passage in passages) for passages in (ups, downs))
    in_frame = max(float(np.ptp(passage.springs[:, :2], axis=0).max()) for passage in (*ups, *downs))
    foundation = np.max([passage.foundation.max(axis=0) for passage in (*ups, *downs)], axis=0)
    figures = [
        figure(f"{key}.run_up_time", "Run-up time", _run_up_time(cycles), units.time, group="Start and stop"),
        percent(f"{key}.lifting_torque", "Torque over unbalance's weight", lifting_margin(setup.machine), 0),
        figure(f"{key}.peak_power", "Greatest power of a motor", max(each.power.max() for each in ups), units.power),
        figure(f"{key}.run_up_stroke", "Greatest stroke, run-up", up, units.length),
        figure(f"{key}.coast_down_stroke", "Greatest stroke, coast-down", down, units.length),
        figure(f"{key}.stroke_in_frame", "Greatest stroke in the frame", in_frame, units.length),
        *foundation_figures(f"{key}.", setup, foundation),
    ]
    gaps = sorted({cycle.gap for cycle in cycles})
    rows = [_gap_row(setup, [cycle for cycle in cycles if cycle.gap == gap]) for gap in gaps]
    travels = np.vstack([passage.springs for passage in (*ups, *downs)])
    tables = [
        Table(f"{key}.gaps", "Start and stop at each gap", rows),
        *spring_table(f"{key}.springs", "Springs in start and stop", inputs, setup, travels),
    ]
    summary = (
        f"From rest the rotors {_outcome(setup, cycles)}; "
        f"in start and stop a jaw travels up to {units.length.text(max(up, down, in_frame))}."
    )
    note = (
        "The motors are switched on at the set frequency, and off without a brake. The rock stays between the jaws: "
        "for a start with an empty chamber, let the gap range reach that far."
    )
    checks = _checks(inputs, setup, cycles, max(up, down, in_frame))
    checks += lift_off_checks("passing_lift_off", "Least mount force, start and stop", inputs, setup, travels)
    return Section(summary, figures, checks, tables, notes=[note])

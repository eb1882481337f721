"""The belt's figures and checks, and what was not checked."""

import numpy as np

from core.base.inputs.numbers import format_number, significant
from core.base.results.result import Check, Figure, Table
from core.machines.timing_belt.inputs import TimingBeltInput
from core.machines.timing_belt.relaxation import Law, Plan

_LIKE_TENSION_PERCENT = (85.0, 115.0)
_ROUNDING = 1 + 1e-12  # a tension sized for the band's top meets it
NOT_CHECKED = (
    "Wear of teeth and pulleys, and running heat, unless the readings include them",
    "That the belt, shafts and bearings carry the fitting tension",
    "Differences from one belt to the next",
    "Relaxation after the belt is tensioned again",
)


def summary(inputs: TimingBeltInput, plan: Plan) -> str:
    """The answer in a sentence."""
    opening = f"Fitted at {plan.fitting:.4g} N, the belt"
    if plan.retension_h == 0:
        return f"{opening} is below the band from the start."
    if plan.retension_h is not None and plan.retension_h < inputs.service_h:
        return f"{opening} must be tensioned again after about {significant(plan.retension_h, 3)} h."
    return f"{opening} needs no tensioning in its {format_number(inputs.service_h)} h of service."


def figures(inputs: TimingBeltInput, law: Law, plan: Plan) -> list[Figure]:
    """The plan, and the law behind it."""
    measured = inputs.source == "readings"
    return [
        Figure("fitting_tension_n", "Fitting tension", plan.fitting, "N", symbol="S_0", group="Plan"),
        Figure("fitting_factor", "Fitting over wanted tension", plan.fitting / inputs.wanted_tension_n, decimals=3),
        Figure("retension_h", "Tension again after", plan.retension_h, "h", decimals=0),
        Figure("earliest_h", "At the earliest, by the scatter", plan.earliest_h if measured else None, "h", decimals=0),
        Figure("run_in_tension_n", "Tension after the run-in", plan.after_run_in, "N"),
        Figure("end_tension_n", "Tension at the end, if left alone", plan.at_end, "N"),
        Figure("centring_factor", "Factor that centres the service", plan.centring_factor, decimals=3),
        Figure("start_tension_n", "Tension that it was measured at", law.start, "N", group="Relaxation law"),
        Figure("scatter_n", "Scatter of the readings", law.scatter if measured else None, "N", decimals=3),
    ]


def terms_table(law: Law) -> Table:
    """The constants, slowest first."""
    rows = [
        [
            Figure("term", "Term", index + 1),
            Figure("amplitude_n", "Amplitude", amplitude, "N"),
            Figure("time_h", "Time constant", time, "h"),
        ]
        for index, (amplitude, time) in enumerate(zip(law.amplitudes, law.times, strict=True))
    ]
    return Table("terms", "Terms of the law", rows)


def checks(inputs: TimingBeltInput, law: Law, plan: Plan) -> list[Check]:
    """The band, and how far the law can be trusted."""
    low, high = (inputs.wanted_tension_n * each / 100 for each in inputs.band_percent)
    due = inputs.service_h if plan.retension_h is None else min(plan.retension_h, inputs.service_h)
    used = max(due, inputs.run_in_h)
    found = [
        Check.between(
            "run_in",
            "Tension after the run-in",
            plan.after_run_in,
            (low, high * _ROUNDING),
            "N",
            "Change the fitting tension.",
        ).offering("Use the best tension", {"fitting_tension_n": None}),
        Check.at_least(
            "service",
            "Tension at the end of the service",
            plan.at_end,
            low,
            "N",
            f"Tension the belt again after {significant(due, 3)} h, or allow a wider band or a longer run-in.",
            "warn",
        ),
        Check.at_most(
            "measured_time",
            "Time within the measurements",
            used,
            law.known_h,
            "h",
            f"The law was measured from 0 to {law.known_h:g} h. Beyond that it is a guess: take later readings.",
            "warn",
        ),
        Check.between(
            "measured_tension",
            "Fitting tension over the measured one",
            100 * plan.fitting / law.start,
            _LIKE_TENSION_PERCENT,
            "%",
            f"The law was measured from {law.start:.4g} N, and a tighter belt relaxes faster. Take readings at the "
            "fitting tension.",
            "warn",
        ),
    ]
    if inputs.source == "published":
        advice = (
            "The law is that of one belt, of module 2 mm with a steel cord, at rest. Glass and aramid cords lost 1.3 "
            "and 1.8 times as much. Take readings of your own."
        )
        return [*found, Check("own_belt", "The law is not this belt's", "warn", advice=advice)]
    times = np.array(inputs.reading_times_h[1:])
    gap = max(
        float(np.exp(np.abs(np.log(times / time)).min())) for time in (inputs.run_in_h or times[0], used or times[0])
    )
    room = (high - low) / 4
    if plan.at_end >= low:
        room = min(room, plan.at_end - low, abs(high - plan.after_run_in))
    return [
        *found,
        Check.at_most(
            "first_reading",
            "Time of the first reading",
            inputs.readings[0].time_h,
            0,
            "h",
            "It is taken as the fitting, so any loss before it is missed. Start the readings at 0.",
            "warn",
        ),
        Check.at_most(
            "scatter",
            "Twice the scatter, against the room in the band",
            law.doubt * plan.fitting,
            room,
            "N",
            "The readings scatter enough to change the answer. Measure more finely, or allow a wider band.",
            "warn",
        ),
        Check.at_most(
            "spacing",
            "Ratio of times to the nearest reading",
            gap,
            2,
            "",
            f"Take readings within a factor of 2 of the run-in and of {significant(used, 3)} h.",
            "warn",
        ),
    ]

"""The feed table's figures and checks, and what was not checked."""

import numpy as np

from core.base.results.result import Check, Figure, Status, Table
from core.machines.feed_schedule.inputs import FeedScheduleInput, Modulation
from core.machines.feed_schedule.schedule import Schedule, radial_force
from core.machines.feed_schedule.staircase import Staircase, lowest_frequency

_TRIED_FEEDS = (0.1, 0.5)
_JAW_CLEARANCE_MM = 2.0
_LONGEST_OVERHANG = 5.0  # diameters; a shop rule for a bar with no tailstock
_SMALL_DEFLECTION_PERCENT = 10.0  # of the depth of cut, which the force law takes as unchanged
_UNMEASURED_PERCENT, _WIDEST_PERCENT = 5.0, 35.0  # of the turned length
NOT_CHECKED = (
    "Chatter, and the grip of the chuck",
    "Roughness, which changes with the feed, and marks where the feed steps",
    "Tool wear, heat, runout and a taper in the machine",
    "Spindle power, and collisions of the tool holder",
)
NOTES = ("The table is for one pass from the free end towards the chuck. Prove it on a first part.",)


def summary(inputs: FeedScheduleInput, schedule: Schedule) -> str:
    """The answer in a sentence."""
    count, low, high = len(schedule.steps()), schedule.feeds.min(), schedule.feeds.max()
    feeds = (
        f"One feed of {low:g} mm/rev leaves" if count == 1 else f"{count} feeds from {low:g} to {high:g} mm/rev leave"
    )
    return (
        f"{feeds} a spread of {1000 * schedule.spread:.1f} µm in the diameter; {inputs.tolerance_um:g} µm is allowed."
    )


def figures(inputs: FeedScheduleInput, schedule: Schedule) -> list[Figure]:
    """The table's effect, beside that of one feed."""
    give, turn, constant = schedule.give, 60 / inputs.spindle_rpm, inputs.length_mm / schedule.revolutions
    middle = (schedule.oversize.max() + schedule.oversize.min()) / 2
    force = radial_force(inputs, schedule.feeds.max()) if inputs.source == "beam" else None
    return [
        Figure("step_count", "Feed steps", len(schedule.steps()), group="With the table"),
        Figure("first_feed_mm_rev", "Feed at the free end", schedule.feeds[0], "mm/rev", decimals=3),
        Figure("spread_um", "Diameter spread", 1000 * schedule.spread, "µm", decimals=1),
        Figure("worst_spread_um", "Spread with the model error", 1000 * schedule.worst_spread, "µm", decimals=1),
        Figure("time_s", "Cutting time", schedule.revolutions * turn, "s", decimals=1),
        Figure("oversize_um", "Oversize, to take off by the tool offset", 1000 * middle, "µm", decimals=1),
        Figure("radial_force_n", "Radial force, greatest", force, "N", decimals=0),
        Figure("turned_diameter_mm", "Turned diameter", inputs.turned_mm, "mm", decimals=3),
        Figure("spindle_rpm", "Spindle speed", inputs.spindle_rpm, "rpm", decimals=0),
        Figure("program_feed_code", "Code for feed per turn", inputs.feed_code),
        Figure(
            "constant.fastest_spread_um",
            "Spread at the largest feed",
            1000 * np.ptp(give.base + give.spring),
            "µm",
            decimals=1,
            group="With one feed",
        ),
        Figure("constant.feed_mm_rev", "One feed that takes the same time", constant, "mm/rev", decimals=3),
        Figure(
            "constant.spread_um",
            "Spread at one feed, same time",
            1000 * np.ptp(give.oversize(constant)),
            "µm",
            decimals=1,
        ),
    ]


def table(schedule: Schedule) -> Table:
    """The steps, from the free end."""
    rows = [
        [
            Figure("from_mm", "From the free end", start, "mm", decimals=2),
            Figure("to_mm", "To", end, "mm", decimals=2),
            Figure("feed_mm_rev", "Feed", feed, "mm/rev", decimals=3),
        ]
        for start, end, feed in schedule.steps()
    ]
    return Table("steps", "Feeds", rows)


def checks(inputs: FeedScheduleInput, schedule: Schedule) -> list[Check]:
    """The spread, the jaws, and the method's range."""
    allowed, feeds = inputs.tolerance_um, [schedule.feeds.min(), schedule.feeds.max()]
    deflection = 100 * (schedule.oversize - np.repeat(schedule.give.base, 2)[1:-1]).max() / 2 / inputs.depth_mm
    tried: Status = "pass" if _TRIED_FEEDS[0] <= feeds[0] and feeds[1] <= _TRIED_FEEDS[1] else "warn"
    found = [
        Check.at_most(
            "spread",
            "Diameter spread",
            1000 * schedule.spread,
            allowed,
            "µm",
            "Allow a lower least feed, cut less deep, or support the part.",
        ),
        Check.at_most(
            "worst_spread",
            "Spread with the model error",
            1000 * schedule.worst_spread,
            allowed,
            "µm",
            "The model's error could use up the allowed spread. "
            "Cut less deep, or measure a trial cut and lower the error.",
            "warn",
        ),
        Check.at_least(
            "jaws",
            "The cut ends clear of the jaws",
            inputs.overhang_mm - inputs.length_mm,
            _JAW_CLEARANCE_MM,
            "mm",
            "Shorten the cut, or lengthen the overhang.",
        ),
        Check(
            "feed_range",
            "Feeds within the method's range",
            tried,
            feeds,
            _TRIED_FEEDS,
            "mm/rev",
            "The method was tried from 0.1 to 0.5 mm/rev. Make sure that your force law holds at these feeds.",
            "between",
        ),
        Check.at_most(
            "deflection_range",
            "Deflection, of the depth of cut",
            deflection,
            _SMALL_DEFLECTION_PERCENT,
            "%",
            "The force law takes the depth as unchanged, which holds up to 10 %. Support the part.",
            "warn",
        ),
    ]
    if inputs.source == "beam":
        advice = "Beyond 5 diameters a bar in a chuck alone is apt to chatter or whip. Support it, and use a trial cut."
        slenderness = inputs.overhang_mm / inputs.diameter_mm
        return [
            *found,
            Check.at_most(
                "overhang_range", "Overhang, in diameters", slenderness, _LONGEST_OVERHANG, "", advice, "warn"
            ),
        ]
    unmeasured = (
        100 * max(inputs.sections[0].distance_mm, inputs.length_mm - inputs.sections[-1].distance_mm) / inputs.length_mm
    )
    places = [row.distance_mm for row in inputs.sections]
    widest = 100 * np.diff(np.clip(places, 0, inputs.length_mm)).max() / inputs.length_mm
    misfit = max(abs(row.spring_pass_mm - inputs.turned_mm) for row in inputs.sections)
    return [
        *found,
        Check.at_most(
            "trial_range",
            "Length beyond the measured sections",
            unmeasured,
            _UNMEASURED_PERCENT,
            "%",
            "Beyond its last section the give is taken as constant. Measure within 5 % of both ends of the cut.",
            "warn",
        ),
        Check.at_most(
            "trial_spacing",
            "Longest stretch between two sections",
            widest,
            _WIDEST_PERCENT,
            "%",
            "Between sections the give is a guess. Measure at four or more, evenly spaced.",
            "warn",
        ),
        Check.at_most(
            "trial_size",
            "Trial part differs from the turned size by",
            misfit,
            inputs.depth_mm / 2,
            "mm",
            "The trial must be this very cut: check the bar's diameter, the depth and the readings.",
            "warn",
        ),
    ]


def modulation_figures(swing: Modulation, stairs: Staircase) -> list[Figure]:
    """What the controller is given."""
    return [
        Figure(
            "modulation.least_rate_mm_min",
            "Least feed rate",
            stairs.rates.min(),
            "mm/min",
            decimals=1,
            group="Feed modulation",
        ),
        Figure("modulation.largest_rate_mm_min", "Largest feed rate", stairs.rates.max(), "mm/min", decimals=1),
        Figure("modulation.stairs", "Stairs each way", len(stairs.rates) // 2),
        Figure("modulation.stair_um", "Length of a stair", 1000 * stairs.length, "µm", decimals=3),
        Figure("modulation.achieved_period_s", "Period achieved", stairs.durations.sum(), "s"),
        Figure("modulation.lowest_hz", "Least frequency against chatter", lowest_frequency(swing), "Hz", decimals=1),
    ]


def modulation_checks(swing: Modulation, stairs: Staircase) -> list[Check]:
    """The criterion is unproved, so meeting it earns no pass."""
    frequency, lowest = 1 / stairs.durations.sum(), lowest_frequency(swing)
    advice = "Try it in a cut." if frequency >= lowest else "Shorten the period, or raise the swing."
    return [
        Check.at_least(
            "modulation_stair",
            "A stair is no shorter than the axis can move",
            1000 * stairs.exact_length,
            swing.resolution_um,
            "µm",
            "Take a larger feed rate step.",
        ),
        Check.at_most(
            "modulation_period",
            "Period achieved is off by",
            100 * abs(1 / (frequency * swing.period_s) - 1),
            10,
            "%",
            "A stair is rounded to the axis resolution. Take a larger feed rate step.",
            "warn",
        ),
        Check.between(
            "modulation_range",
            "Force swing within the method's range",
            swing.swing_percent,
            (5, 50),
            "%",
            "The method covers 5 to 50 %.",
            "warn",
        ),
        Check(
            "modulation_chatter",
            "Modulation frequency, by an unproved rule",
            "warn",
            frequency,
            lowest,
            "Hz",
            f"The rule has no derivation and was not verified. {advice}",
            "at least",
        ),
    ]

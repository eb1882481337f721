"""Solve and tolerances, as the window and the command line run them."""

from collections.abc import Iterator
from functools import partial

from benchmarks.measure import Row, duration, seconds
from core import Job
from core.design import Design
from core.design.examples import example, starting_table
from core.engine.studies import computed, solved
from core.solve import Goal
from core.solve.problem import Ranges

_SAMPLES = 1000
_HOB_TOLERANCES = {"addendum_mm": 0.05, "tip_radius_mm": 0.1, "protuberance_mm": 0.02, "gears.0.profile_shift": 0.01}
_PAIR = {"module_mm": 3, "teeth": [24, 61], "profile_shift": [0, 0], "helix_angle_deg": 10}


def _solve_row(what: str, design: Design, ranges: Ranges, goal: Goal, limit: float | None = None) -> Row:
    found = solved(Job(), design, ranges, goal)
    assert found.solved, found.message
    taken = seconds(partial(solved, Job(), design, ranges, goal), 3 if limit else 1, warm_up=False)
    one = seconds(partial(design.compute, found.tool), 3)
    values = ", ".join(f"{value:.5g}" for value in found.values.values())
    return Row.time(f"Solve {what}: {values}", taken, limit, f"{found.tried} designs; one alone takes {duration(one)}")


def rows() -> Iterator[Row]:
    """The figures."""
    yield _solve_row(
        "a gear pair's helix angle for a centre distance of 135 mm",
        Design({"gear_pair": _PAIR}),
        {"gear_pair.helix_angle_deg": (0, 30)},
        Goal("target", "gear_pair.centre_distance_mm", 135),
        1,
    )
    yield _solve_row(
        "a die's diameter and angle for the least force that still cleans the bore up",
        Design.parse(example("bushing").text).edited(
            {"bushing.repair": {"finished_bore_mm": 15.7, "finished_outer_mm": 24}}
        ),
        {"bushing.die_diameter_mm": (22.5, 23.8), "bushing.die_half_angle_deg": (5, 20)},
        Goal("minimise", "bushing.estimate.peak_force_kn"),
    )
    yield _solve_row(
        "a Delta's arm and rod for a sure volume of 1 m³",
        Design({"workspace": starting_table("workspace") | {"resolution_mm": 30}}),
        {"workspace.delta.arm_mm": (400, 900), "workspace.delta.rod_mm": (700, 1200)},
        Goal("target", "workspace.volume_mm3.0", "1 m³"),
    )
    hob = Design.parse(example("hob").text)
    sampled = hob.edited({"tolerances": {"hob": _HOB_TOLERANCES | {"samples": _SAMPLES}}})
    taken, one = seconds(partial(computed, Job(), sampled, "hob"), 3), seconds(partial(hob.compute, "hob"), 21)
    yield Row.time(
        f"{_SAMPLES} samples of a hob with four tolerances", taken, 5, f"one by one: {duration(_SAMPLES * one)}"
    )

"""The feed table, against the recomputed values of Kashtalyan's method and its own G-code run on a beam."""

import math
import re
from pathlib import Path

import numpy as np
import pytest

from core import InputError
from core.design import Design
from core.machines.feed_schedule.inputs import Modulation
from core.machines.feed_schedule.schedule import give_of, radial_force
from core.machines.feed_schedule.staircase import lowest_frequency, rate_limits, staircase_of
from tests.varied_inputs import computed, edited, not_passed, results_of_any_input

TOOL, DESIGNS = "feed_schedule", Path(__file__).parents[2] / "designs"
TRIAL = Design.load(DESIGNS / "feed_schedule-trial.toml")


def program(result):
    return result.documents[0].build().decode("ascii").splitlines()


def test_the_ideal_feed_and_the_spread_of_three_laws():
    inputs = edited(TOOL, {"length_mm": 120}).inputs(TOOL)
    give = give_of(inputs)
    ideal = give.feed_for(0)
    assert [radial_force(inputs, feed) for feed in (0.5, 0.3)] == pytest.approx([711.5, 523.7], abs=0.05)
    assert ideal[::-60] == pytest.approx([0.5, 0.489, 0.419, 0.293, 0.172], abs=5e-4)
    spreads = [1000 * np.ptp(give.oversize(feed)) for feed in (0.3, np.linspace(ideal[0], 0.5, len(ideal)), ideal)]
    assert spreads == pytest.approx([18.8, 3.5, 0], abs=0.05)
    assert np.trapezoid(1 / ideal, give.distances) == pytest.approx(344, abs=0.5)
    steady = computed(TOOL, length_mm=120, largest_feed_mm_rev=0.3, least_feed_mm_rev=0.3)
    assert steady["time_s"] * steady["spindle_rpm"] / 60 == pytest.approx(400)


def test_the_modulation():
    speed, force = edited(TOOL, {"diameter_mm": 150}).inputs(TOOL).spindle_rpm, 3000 * 2 * 0.3**0.75 * 120**-0.15
    swing = Modulation(feed_mm_rev=0.3, force_n=force, period_s=0.1, chatter_hz=500, chatter_um=20, modal_mass_kg=2)
    stairs = staircase_of(swing, speed)
    assert (round(speed, 1), round(force), len(stairs.rates)) == (254.6, 1186, 2 * 41)
    assert rate_limits(swing, speed) == pytest.approx((56.7, 97.4), abs=0.05)
    assert 1000 * stairs.exact_length == pytest.approx(1.531, abs=5e-4)
    by_logarithm = 0.1 / (60 * math.log(97.7 * 96.7 / (56.7 * 57.7)))
    assert (1000 * by_logarithm, by_logarithm / stairs.exact_length) == pytest.approx((1.572, 1.026), abs=1e-3)
    assert stairs.durations.sum() == pytest.approx(0.1 * 2 / 1.531, rel=1e-3)
    found = not_passed(computed(TOOL, diameter_mm=150, modulation=swing.model_dump()))
    assert (found["modulation_period"], found["modulation_chatter"]) == ("warn", "warn")
    assert lowest_frequency(swing) == pytest.approx(130.4, abs=0.05)


@pytest.mark.parametrize("allowed", [7, 10, 20])
def test_the_g_code_holds_the_diameter_of_a_beam(allowed):
    result = computed(TOOL, tolerance_um=allowed)
    ends, feeds = np.array(re.findall(r"^G01 Z-(\S+) F(\S+)$", "\n".join(program(result)), re.MULTILINE), float).T
    along = np.linspace(0, 110, 20001)
    force = 2430 * 2**0.9 * feeds[np.searchsorted(ends, along)] ** 0.6 * 120**-0.3
    bending = (120 - along) ** 3 / (3 * 210e3 * math.pi * 42**4 / 64)
    assert np.ptp(2000 * force * (2e-5 + bending)) == pytest.approx(result["spread_um"], abs=0.02)
    assert all(np.ptp(2000 * 1.2 * force * (2e-5 + share * bending)) <= allowed for share in (0.8, 1.2))
    assert (result.verdict, ends[-1]) == ("pass", 110)
    assert result["spread_um"] < result["constant.spread_um"]


def test_the_g_code_stops_first_and_moves_only_z():
    lines = program(computed(TOOL, feed_code="G99"))
    code = [line for line in lines if not re.fullmatch(r"\([^()]*\)", line)]
    assert code[:3] == ["M00", "G21", "G99"]
    assert all(re.fullmatch(r"G01 Z-\d+\.\d+ F\d\.\d+", line) for line in code[3:])
    assert any("Z0 AT THE FREE END" in line for line in lines)


@pytest.mark.parametrize(("edits", "key"), [({"length_mm": 120}, "jaws"), ({"least_feed_mm_rev": 0.45}, "spread")])
def test_a_failed_design_gives_no_move(edits, key):
    result = computed(TOOL, **edits)
    assert not_passed(result)[key] == "fail"
    assert all(re.fullmatch(r"\([^()]*\)", line) for line in program(result))


def test_a_trial_cut_gives_the_printed_rule():
    assert give_of(TRIAL.inputs(TOOL)).feed_for(0)[0] == pytest.approx(0.5 * (0.026 / 0.054) ** (1 / 0.6))
    assert "trial_range" in not_passed(edited(TOOL, {"sections.0.distance_mm": 20}, TRIAL).compute(TOOL))
    with pytest.raises(InputError, match="spring_pass_mm"):
        edited(TOOL, {"sections.0.spring_pass_mm": 38.03}, TRIAL).compute(TOOL)


def test_the_solid_is_closed_and_shows_the_error(reloaded):
    result = computed(TOOL)
    scale = float(result.solids[0].title.rpartition(" ")[2])
    for solid, key in zip(result.solids, ("spread_um", "constant.fastest_spread_um"), strict=True):
        assert reloaded(solid.mesh).extents == pytest.approx([38 + scale * result[key] / 1000] * 2 + [110], rel=1e-5)


@pytest.mark.parametrize("design", [None, TRIAL, Design.load(DESIGNS / "feed_schedule.toml")])
def test_any_input(design):
    for inputs, result in results_of_any_input(TOOL, 30, design):
        assert all(
            inputs.least_feed_mm_rev <= row["feed_mm_rev"] <= inputs.largest_feed_mm_rev for row in result["steps"]
        )


@pytest.mark.parametrize("count", [2, 4])
def test_a_trial_passes_only_if_its_sections_show_the_curve_of_the_give(count):
    def spring(place):
        return 2 * 711.5 * (2e-5 + (120 - place) ** 3 / (3 * 210_000 * np.pi * 42**4 / 64))

    places = np.linspace(0, 110, count).tolist()
    sections = [{"distance_mm": at, "cut_mm": 38 + spring(at), "spring_pass_mm": 38} for at in places]
    result = computed("feed_schedule", source="trial", sections=sections, stiffness_kn_mm=None, radial_force=None)
    true = [spring(np.linspace(s["from_mm"], s["to_mm"])) * (s["feed_mm_rev"] / 0.5) ** 0.6 for s in result["steps"]]
    assert ("trial_spacing" in not_passed(result)) == (count == 2)
    assert (1000 * np.ptp(true) <= result["worst_spread_um"]) == (count == 4)

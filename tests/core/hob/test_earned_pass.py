import math

import numpy as np
import pytest

from benchmarks import passes_hob
from benchmarks.hob_geometry import cutting_height, faults, needed_length, proud_of_worm
from benchmarks.rack_sweep import Sweep, rack_edges
from core.design import Design
from tests.core.hob.designs import ARTICLE, check, compute, table_of
from tests.input_effects import reported_unused


def plain(module, teeth, profile="din3972_2", helix=0, **more):
    return {"module_mm": module, "profile": profile, "gears": [{"teeth": teeth, "helix_angle_deg": helix}]} | more


def sweep_through(module, teeth, helix):
    return Sweep(rack_edges(module, 20, 1.25 * module, 0.2 * module), module, 20, teeth, 0, helix)


@pytest.mark.parametrize("helix", [0, 35, -55])
def test_a_helical_gear_needs_as_long_a_hob_as_a_spur_gear(helix):
    result = compute(plain(5, 60, helix=helix, body={"length_mm": 37}))
    length = check(result, "length")
    assert length.status == "warn" and "too short" in result.summary
    assert length.limit == pytest.approx(46.4, abs=0.05)
    sweep, tip = sweep_through(5, 60, helix), result["gears.0.tip_diameter_mm"] / 2
    assert length.limit == pytest.approx(needed_length(sweep, tip, math.radians(result["body.lead_angle_deg"])), 1e-4)


def test_feed_marks_deepen_along_a_helical_tooth():
    body = {"outside_diameter_mm": 70, "feed_mm": 2.5}
    result = compute(plain(2, 60), gears=[{"teeth": 60}, {"teeth": 60, "helix_angle_deg": 45}], body=body)
    marks = [result["gears.0.feed_marks_um"], result["gears.1.feed_marks_um"], result["feed_marks_um"]]
    assert marks == pytest.approx([7.63, 15.27, 15.27], abs=0.005)


@pytest.mark.parametrize("seed", range(12))
def test_the_departure_is_that_of_the_edge_screwed_through_the_rack(seed):
    random = np.random.default_rng(seed)
    module, teeth, helix = random.uniform(1, 25), int(random.integers(20, 200)), random.uniform(-40, 40)
    starts = 1 + seed % 4
    result = compute(plain(module, teeth, helix=helix, body={"starts": starts}))
    sweep, radius = sweep_through(module, teeth, helix), result["body.pitch_diameter_mm"] / 2
    heights = [cutting_height(sweep, result[f"gears.0.{end}_diameter_mm"] / 2) for end in ("tip", "form")]
    proud = max(proud_of_worm(module, math.radians(20), radius, starts, height) for height in heights)
    assert result["worm_departure_um"] == pytest.approx(1000 * proud, rel=2e-3)


def test_a_gear_that_is_not_ground_is_held_to_a_profile_error():
    coarse = plain(20, 120)
    result = compute(coarse)
    assert result["worm_departure_um"] == pytest.approx(113, abs=0.5)
    assert (check(result, "profile_error").status, round(check(result, "profile_error").limit)) == ("warn", 61)
    assert compute(coarse, profile_error_um=100).verdict == "fail"
    assert compute(coarse, profile_error_um=130).verdict == "pass"


def test_the_least_stock_must_cover_the_errors():
    assert check(compute(ARTICLE, stock_tolerance_mm=0.24), "marks").status == "warn"


def test_too_little_side_relief_is_a_warning():
    assert check(compute(ARTICLE, body={"tip_relief_deg": 4}), "side_relief").status == "warn"


@pytest.mark.parametrize("profile", passes_hob.STANDARDS)
def test_no_standard_profile_is_warned_of_its_rounding(profile):
    smallest = 0.7 if profile in ("din3972_3", "din3972_4") else 0.1  # finer ones come to a point
    for module in (smallest, 1, 2, 8, 40, 100):
        for teeth in (12, 16, 17, 18, 48, 2000):
            result = compute(plain(module, teeth, profile))
            assert "0.000" not in result.summary
            assert teeth < 48 or check(result, "form").status == "pass"


def test_a_real_active_diameter_gets_no_slack():
    table = plain(2, 48, "iso53_a")
    result = compute(table)
    assert result.verdict == "pass"
    gear = {"teeth": 48, "active_diameter_mm": result["gears.0.active_diameter_mm"]}
    assert check(compute(table, gears=[gear]), "form").status == "fail"


def test_tolerances_that_are_not_entered_are_listed_as_not_checked():
    table = table_of("hob-automatic")
    assert compute(table).not_checked[0].endswith("no tolerance is entered for addendum")
    assert compute(table, stock_tolerance_mm=0).not_checked[0].endswith("for stock, addendum")
    assert not any("toleran" in line for line in compute(table, addendum_tolerance_mm=0.01).not_checked)


def test_the_buttons_leave_no_unused_input():
    design = Design({"hob": table_of("hob-family") | {"shown_hob": 2, "least_tip_radius_mm": 0.4}})
    for action in design.compute("hob").actions:
        edited = design.edited({f"hob.{key}": value for key, value in action.edits().items()})
        assert reported_unused(edited.compute("hob")) == []


def test_brute_force_confirms_passes_and_finds_faults():
    outcomes = [passes_hob.judged(seed) for seed in range(1000, 1016)]
    assert ("pass", []) in outcomes and not any(broken for _, broken in outcomes)
    gear = {"teeth": 22, "profile_shift": 0.6869, "helix_angle_deg": 0, "active_diameter_mm": 215.2}
    hob = compute(ARTICLE).to_json()
    body = hob["body"] | {"length_mm": 60, "feed_mm": 25}
    table = ARTICLE | {"undercut_mm": [0.36, 0.45], "root_depth_mm": [0, 1]}
    found = set(faults(table, gear, hob | {"dedendum_mm": 9}, body))
    assert found == {"form", "undercut", "root", "topping", "length", "flank error"}

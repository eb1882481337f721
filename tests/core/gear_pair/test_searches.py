"""Sizing a pair, and identifying a gear in hand."""

from itertools import islice

import pytest

from benchmarks.gear_pair_samples import identified
from tests.core.gear_pair.pairs import check, compute, edited, refusal
from tests.input_effects import reported_unused

SIZING = {
    "helix_angle_deg": 10,
    "accuracy": {"flank_class": 7},
    "rating": {"power_kw": 11, "speed_rpm": 1450, "application_factor": 1.25, "treatment": "case_hardened"},
    "sizing": {"ratio": 3.5, "pinion_teeth": [17, 22], "listed": 4},
}
#: A 20° gear of module 3 and 24 teeth, thinned by 0.084 mm. The handbook's spans are 3 × 7.7165 and 3 × 10.6686 mm.
IN_HAND = {"teeth": 24, "tip_diameter_mm": 78, "span_teeth": [3, 4], "span_mm": [23.07, 31.93]}


def sized(**changes):
    table = SIZING | {"sizing": SIZING["sizing"] | changes}
    return table, compute(table)


@pytest.mark.parametrize("changes", [{}, {"centre_distance_mm": 100, "modules": "both"}, {"modules": "inch"}])
def test_a_click_takes_a_pair_that_passes_with_the_safeties_listed(changes):
    table, result = sized(**changes)
    rows = result["sizing.candidates"]
    order = [(row["centre_distance_mm"], -row["reserve"]) for row in rows]
    assert 2 <= len(rows) <= 4 and order == sorted(order)
    for rank, row in enumerate(rows, 1):
        taken = compute(edited(table, result.views[0].pick(0, 0.2 - rank)), sizing=None)
        assert taken.verdict == "pass" and taken["ratio"] == pytest.approx(3.5, rel=0.03)
        assert taken["centre_distance_mm"] == changes.get("centre_distance_mm", row["centre_distance_mm"])
        for key in ("contact_safety", "root_safety"):
            assert taken[f"rating.{key}"] == pytest.approx(row[key], rel=1e-9)


def test_no_plain_pair_that_passes_is_smaller_than_the_best():
    table, result = sized(face_width_mm=30)
    best, verdicts = result["sizing.best.centre_distance_mm"], set()
    for module in (1.5, 2, 2.5):
        for pinion in range(17, 23):
            plain = {"module_mm": module, "teeth": [pinion, round(3.5 * pinion)], "profile_shift": [0.24, -0.24]}
            other = compute(table | plain, sizing=None, face_width_mm=30, thickness_allowance_mm=[-0.06, -0.06])
            verdicts.add(other.verdict)
            assert other.verdict != "pass" or other["centre_distance_mm"] > best - module / 2
    assert {"pass", "fail"} <= verdicts


def test_an_empty_list_says_why():
    assert "% of the strength needed" in check(sized(centre_distance_mm=50)[1], "sizing").advice
    assert "No teeth fit" in check(sized(ratio=3.501, ratio_tolerance_percent=0)[1], "sizing").advice
    tight = compute(
        SIZING, accuracy={"flank_class": 9, "thickness_series": "h25"}, sizing={"ratio": 3, "pinion_teeth": [20, 20]}
    )
    assert tight.verdict == "fail" and "too little backlash" in check(tight, "sizing").advice
    assert check(compute(SIZING, accuracy=None), "rating_class").status == "warn"
    assert refusal(SIZING, rating=None).startswith("rating: is required to size a pair")


def test_seeded_gears_are_recovered_from_noisy_measurements():
    found = list(islice(identified(1), 60))
    assert all(each.fits and each.shift_error < 0.05 for each in found)
    assert all(each.first or each.ambiguous for each in found)
    assert sum(each.first for each in found) >= 54


def test_a_gear_is_identified_without_a_mate_and_taken_by_a_click():
    table = {"identify": IN_HAND}
    result = compute(table)
    best = result["identify.candidates.0"]
    assert (best["module_mm"], best["pressure_angle_deg"], result.verdict) == (3, 20, "pass")
    taken = compute(edited(table, result.views[0].pick(0, -1)), span_teeth=[3, 5])
    assert taken["gears.0.span_mm"] == pytest.approx(23.07, abs=0.005)
    assert reported_unused(compute(table, face_width_mm=20)) == ["face_width_mm"]


def test_sizes_that_cannot_be_told_apart_are_named():
    """10 DP at 20° and module 2.5 at 17.5° have base pitches of 7.498 and 7.490 mm."""
    measured = {"teeth": 31, "tip_diameter_mm": 83.8, "span_teeth": [3, 5], "span_mm": [19.78, 34.776]}
    rough, fine = (compute({"identify": measured | {"uncertainty_mm": each}}) for each in (0.01, 0.002))
    assert rough["identify.ambiguous"] and "m 2.5 at 17.5°" in check(rough, "identify_unique").advice
    assert (fine["identify.size"], fine["identify.ambiguous"]) == ("10 DP", False)


def test_measurements_that_fit_no_standard_fail():
    result = compute({"identify": IN_HAND | {"tip_diameter_mm": 60}})
    assert result.verdict == "fail" and result["identify.size"] is None and not result.actions
    assert refusal({"identify": IN_HAND | {"span_teeth": [3, 3]}}).startswith("identify.span_teeth")

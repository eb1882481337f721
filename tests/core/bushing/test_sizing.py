"""Sizing a die for a repair, and finding the friction from a trial."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.base.running.job import Job
from core.bushing.search import Search

FREE = {"die_diameter_mm": None, "die_half_angle_deg": None}


def repair(bore, allowance=0.2):
    return {"finished_bore_mm": bore, "finished_outer_mm": 24, "allowance_mm": allowance}


@given(st.floats(-1, 11), st.floats(0, 10), st.floats(0.05, 20))
def test_search_finds_what_trying_every_value_finds(root, start, slope):
    def excess(x, job=None):
        return slope * (x - root) + 0.1 * (x - root) ** 3

    safe = [step / 100 for step in range(1001) if excess(step / 100) <= 0]
    assert Search(0, 10, 0.01, 1, 0).largest_safe(excess, start, Job()) == (safe[-1] if safe else None)


def test_a_sized_die_gives_the_required_bore_when_simulated_again(compute, status):
    sized = compute(**FREE, repair=repair(15.4), simulate=True)
    die = sized.actions[0].edits()
    again = compute(**die, simulate=True)["pressing"]
    assert 15.2 - 0.03 <= again["bore_max_mm"] + again["bore_error_mm"] <= 15.2
    assert sized.verdict == "pass" and die["passes"] == 1
    assert sized["repair.build_up_mm"] == pytest.approx((24.2 - again["outer_min_mm"]) / 2)
    larger = compute(**die | {"die_diameter_mm": die["die_diameter_mm"] + 0.03}, repair=repair(15.4), simulate=True)
    assert status(larger, "clean_up") != "pass"


@pytest.mark.parametrize("anneal", [False, True])
def test_a_deep_repair_is_split_into_passes_within_the_limits(compute, status, anneal):
    free = {"die_diameter_mm": None, "die_half_angle_deg": 7.5} if anneal else FREE
    result = compute(**free, repair=repair(13), anneal=anneal, simulate=True, quality="preview")
    assert len(result["passes"]) == 2
    assert result["pressing.bore_max_mm"] <= 12.8
    over = {c.key for c in result.checks if c.relation == "at most" and c.value > c.limit}
    assert status(result, "folding") == "pass" and not over & {"strain", "upsetting"}
    assert ("total_strain" in over) != anneal
    assert status(compute(**FREE, repair=repair(13), passes=1), "restorable") == "fail"


def test_the_angle_is_the_one_with_the_largest_sound_die(compute):
    result = compute(**FREE, inner_diameter_mm=21, repair=repair(20.6))
    sound = [row for row in result["angles"] if row["limits"] == "kept"]
    assert result["repair.die_diameter_mm"] == max(row["die_diameter_mm"] for row in sound)
    assert result["angles"][-1]["limits"] == "the wall folds"
    assert result["repair.die_half_angle_deg"] <= result["max_half_angle_deg"]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"inner_diameter_mm": 23.4, "repair": repair(23)}, "folds"),
        ({"inner_diameter_mm": 8, "repair": repair(1.2)}, "bore would close"),
        ({"repair": repair(12), "passes": 1}, "strain"),
    ],
)
def test_a_hopeless_repair_says_why(compute, changes, reason):
    result = compute(**FREE, **changes)
    assert "cannot be restored" in result.summary and reason in result.summary
    assert result.verdict == "fail" and not result.solids


def test_a_bore_with_stock_needs_no_die(compute):
    result = compute(**FREE, repair=repair(16.5), simulate=True)
    assert result.summary.startswith("No pressing") and result.verdict == "pass"


def test_too_little_stock_or_bronze_is_flagged(compute, status):
    assert status(compute(**FREE, repair=repair(15.4, allowance=0.02)), "stock") == "warn"
    assert status(compute(repair=repair(21.5)), "bronze_left") == "fail"


@pytest.mark.parametrize(("simulate", "source"), [(False, "estimate"), (True, "pressing")])
def test_a_trial_gives_back_the_friction_that_made_its_force(compute, status, simulate, source):
    method = {"simulate": simulate, "quality": "preview"}
    force = compute(friction=0.11, **method)[f"{source}.peak_force_kn"]
    result = compute(friction=None, trial={"peak_force_kn": force}, **method)
    assert result["friction"] == pytest.approx(0.11, abs=0.003)
    assert status(result, "trial") == "pass"


@pytest.mark.parametrize("force", [5, 500])
def test_a_trial_force_out_of_reach_fails(compute, status, force):
    assert status(compute(trial={"peak_force_kn": force}), "trial") == "fail"

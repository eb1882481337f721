"""A shortcut passes nothing outside its tested range, nor where its error could turn a check."""

import numpy as np
import pytest

from benchmarks import bushing_fit, passes_bushing
from core.bushing import BushingInput, BushingModel, estimate, estimate_errors
from core.design import Design
from core.design.examples import example
from tests.input_effects import reported_unused

COMPUTED = {"clean_up", "bronze_left", "stock", "strain", "reduction_ratio", "upsetting", "ring_stress", "press"}
EXAMPLE = Design.parse(example("bushing").text).tables["bushing"]
STRONG = {"youngs_modulus_mpa": 98000, "yield_mpa": 450, "hardening_mpa": 1200, "hardening_exponent": 0.5}
SOFT = {"yield_mpa": 110, "hardening_mpa": 600}


def computed(**changes):
    return BushingModel(BushingInput(**EXAMPLE | changes)).compute()


def check(result, key):
    return next(check for check in result.checks if check.key == key)


def repair(widest):
    return {"finished_bore_mm": widest + 0.2, "finished_outer_mm": 24, "allowance_mm": 0.2}


def test_a_strong_bronze_is_left_to_the_simulation_which_fails_it():
    """Two other finite element programs give a widest bore of 15.93 mm."""
    sizes = {"inner_diameter_mm": 16.2, "die_diameter_mm": 23.55, "die_half_angle_deg": 8, "lubricant": "machine_oil"}
    table = sizes | {"material": STRONG, "repair": repair(15.85)}
    quick = computed(**table)
    assert quick.verdict == "warn" and "Young's modulus" in check(quick, "estimate_range").advice
    full = computed(**table, **check(quick, "estimate_range").fixes[0].edits)
    assert full["pressing.bore_max_mm"] == pytest.approx(15.93, abs=full["pressing.bore_error_mm"])
    assert check(full, "clean_up").status == "fail"


@pytest.mark.parametrize(
    "changes",
    [
        {"material": SOFT | {"youngs_modulus_mpa": 45_000}},
        {"material": SOFT | {"youngs_modulus_mpa": 210_000}},
        {"material": {"yield_mpa": 330, "hardening_mpa": 1800}},
        {"material": SOFT | {"hardening_mpa": 100}},
        {"material": SOFT | {"hardening_exponent": 0.9}},
        {"material": SOFT | {"poisson_ratio": 0.2}},
        {"material": {"flow_curve": [{"strain": 0, "stress_mpa": 110}, {"strain": 0.4, "stress_mpa": 450}]}},
        {"relief_angle_deg": 2},
        {"lubricant": None, "friction": 0.0},
        {"lubricant": None, "trial": {"peak_force_kn": 12}},
        {"passes": 2},
    ],
)
def test_outside_its_range_the_estimate_passes_nothing_and_states_no_error(changes):
    result = computed(**changes)
    assert [each.key for each in result.checks if each.key in COMPUTED and each.status == "pass"] == []
    assert result["estimate.bore_error_mm"] is None and "±" not in result.summary
    assert check(result, "estimate_range").fixes[0].edits == {"simulate": True}


def test_a_limit_within_the_estimate_s_error_is_too_close_to_call():
    result = computed()
    assert result.verdict == "pass"
    bore, error = result["estimate.bore_max_mm"], result["estimate.bore_error_mm"]
    press, share = result["tooling.press_needed_kn"], result["estimate.force_error_percent"] / 100
    for part, expected in ((-0.1, "fail"), (0.9, "warn"), (1.1, "pass")):
        near = computed(repair=repair(bore + part * error), tooling={"press_capacity_kn": press * (1 + part * share)})
        assert [check(near, key).status for key in ("clean_up", "press")] == [expected] * 2


def test_a_die_sized_by_the_estimate_or_a_preview_is_only_proposed():
    free = {"die_diameter_mm": None, "length_mm": 16}
    for method in ({}, {"simulate": True, "quality": "preview"}):
        assert check(computed(**free, **method), "clean_up").status == "warn"


def test_a_limit_within_the_mesh_s_error_is_too_close_to_call():
    short = {"length_mm": 8, "simulate": True, "wall_elements": 8}
    found = computed(**short)["pressing"]
    near = computed(**short, repair=repair(found["bore_max_mm"] + found["bore_error_mm"] / 2))
    assert check(near, "clean_up").status == "warn"


def test_the_bounds_hold_on_fresh_designs():
    fresh = bushing_fit.varied(bushing_fit.designs(30, seed=11), seed=11)
    quick = [d for d in fresh if not estimate_errors.untested(*d) and d[0].length < 4.5 * d[0].wall][:3]
    assert len(quick) == 3
    for design, outcome in bushing_fit.simulate(quick, converged=True):
        guess, bounds = estimate.estimate(*design), estimate_errors.bounds(*design)
        assert abs(guess.bore_max - outcome.bore_max) <= bounds["bore_max"]
        assert abs(outcome.peak_force / guess.peak_force - 1) <= bounds["peak_force"]


def test_a_fitted_bound_follows_the_trend_and_covers_every_error():
    random = np.random.default_rng(0)
    terms = np.column_stack([np.ones(400), random.uniform(-2, 2, 400)])
    errors = np.abs(random.normal(0, np.exp(terms @ (-3, 0.7))))
    weights = bushing_fit.bound_weights(terms, errors)
    assert weights[1] == pytest.approx(0.7, abs=0.1) and (errors < np.exp(terms @ weights)).all()


def test_the_benchmark_s_judge_finds_a_pass_that_is_wrong():
    inputs = BushingInput(**EXAMPLE | {"length_mm": 8})
    result = BushingModel(inputs).compute().to_json()
    stages = passes_bushing.reference(inputs, result)
    tight = inputs.replace(repair=repair(15), tooling={"allowable_stress_mpa": 100, "press_capacity_kn": 1})
    assert set(passes_bushing.broken_limits(tight, result, stages)) == {"clean-up", "ring stress", "press"}


def test_keeping_a_die_leaves_no_unused_input():
    table = {"die_diameter_mm": None, "anneal": True}
    keep = next(action for action in computed(**table).actions if action.label == "Keep this die")
    assert reported_unused(computed(**table | keep.edits())) == []

"""The asymmetric vibrator, against recomputed values, a linear programme and the solids' own moments."""

import itertools
from functools import partial

import numpy as np
import pytest
from scipy.optimize import linprog

from core.machines.inertial_vibrator.harmonics import best_split, waves
from tests.varied_inputs import computed, results_of_any_input, statuses

vibrator = partial(computed, "inertial_vibrator")


def asymmetry(forces, phases=0.0):
    total = waves(np.array(forces, float), phases).sum(axis=1)
    return -total.max() / total.min()


def test_the_example():
    result = vibrator()
    assert [result[f"unbalance_{k}_kg_m"] for k in (1, 2, 3)] == pytest.approx([32.93, 5.488, 1.220], rel=4e-4)
    assert (result["pairs"], result["reverse_kn"], result["forward_percent"]) == pytest.approx(
        (3, 86.7, 30.9), abs=0.05
    )
    assert 2.89 < 260 / result["reverse_kn"] < 3.06
    assert [vibrator(pull_kn=pull)["adhesion"] for pull in (100, 120)] == pytest.approx([1.95, 2.06], abs=0.005)


def test_other_splits_and_a_phase_error():
    found = asymmetry([1, 1, 1]), asymmetry([1, 4, 9]), asymmetry(best_split(3), np.radians([0, 10, 0]))
    assert found == pytest.approx((2.280, 1.291, 2.864), abs=5e-4)


@pytest.mark.parametrize("pairs", [1, 2, 3, 4])
def test_no_split_is_better(pairs):
    cosines = np.cos(np.outer(np.radians(np.arange(0, 181, 0.5)), np.arange(1, pairs + 1)))
    best = linprog(-np.ones(pairs), -cosines, np.ones(len(cosines)))
    assert (-best.fun, asymmetry(best_split(pairs))) == pytest.approx((pairs, pairs), rel=1e-4)


def test_the_worst_reverse_peak_is_that_of_a_search_over_phases():
    phases = itertools.product([0], *2 * [np.radians(np.linspace(-10, 10, 11))])
    searched = max(-waves(260 * best_split(3), each).sum(axis=1).min() for each in phases)
    assert searched <= vibrator(phase_error_deg=10, pairs=3)["worst_reverse_kn"] <= 1.001 * searched


def test_the_weights_have_their_unbalance_and_mass(reloaded):
    result = vibrator()
    whole, *weights = (reloaded(solid.mesh) for solid in result.solids)
    assert whole.body_count == 12
    for weight, row in zip(weights, result["shafts"], strict=True):
        assert 7850e-12 * weight.volume * weight.center_mass[0] == pytest.approx(row["unbalance_kg_m"], rel=5e-4)
        assert 7850e-9 * (weight.volume + 200 * np.pi * (row["radius_mm"] / 8) ** 2) == pytest.approx(
            row["mass_kg"], rel=5e-4
        )


def test_what_does_not_pass():
    assert statuses(vibrator(pairs=2))["reverse"] == "fail"
    assert statuses(vibrator(resistance_kn=400))["forward"] == "fail"
    assert statuses(vibrator(resistance_kn=60))["pairs"] == "warn"
    assert (vibrator(resistance_kn=88, phase_error_deg=0)["pairs"], vibrator(resistance_kn=88)["pairs"]) == (3, 4)


def test_any_design():
    found = results_of_any_input("inertial_vibrator", 40)
    assert len(found) > 20
    for inputs, result in found:
        peak = sum(2 * row["unbalance_kg_m"] * (row["speed_rpm"] * np.pi / 30) ** 2 for row in result["shafts"])
        assert peak == pytest.approx(1000 * inputs.force_kn)

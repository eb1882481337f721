"""The safety clutch, against recomputed values of Shishkarev's method and a balance of forces."""

import math
from functools import partial

import pytest
from scipy.optimize import brentq

from core import InputError
from core.machines.friction_clutch.feedback import capacity, ideal_gain, overshoot, positive_gain, slip_gain
from tests.varied_inputs import computed, results_of_any_input, statuses

clutch = partial(computed, "friction_clutch")


@pytest.mark.parametrize(
    ("z", "steepness", "gain", "accuracy"),
    [
        (1, 1, 2.0397, 3.0397),
        (2, 1, 1.4314, 2.4314),
        (4, 1, 0.9618, 1.9618),
        (6, 1, 0.7461, 1.7461),
        (10, 1, 0.5290, 1.5290),
        (6, 2, 0.3908, 2.7817),
        (6, 4, 0.1530, 4.6121),
        (6, 8, 0, 8),
    ],
)
def test_the_overshoot(z, steepness, gain, accuracy):
    assert slip_gain(z, 0.1, 0.8, steepness, steepness) == pytest.approx(gain, abs=5e-5)
    assert clutch(interfaces=z, load_steepness=steepness)["reached_accuracy"] == pytest.approx(accuracy, abs=5e-5)


def test_a_load_without_a_first_step():
    found = [overshoot(6, 0.1, 0.8, 1, slope) for slope in (1, 2, 4, 8, 20)]
    assert found == pytest.approx([1.746, 2.141, 2.667, 3.333, 4.403], abs=5e-4)


def test_the_ramp_law():
    result = clutch()
    assert (result["interfaces"], result["spring_n"]) == pytest.approx((6, 2000))
    wanted = [
        (0.1, 0, 0, 0, 96, 1.4583),
        (0.2, 0.8333, 27.51, 1000, 96, 0.625),
        (0.4, 1.25, 38, 1500, 96, 0.2083),
        (0.8, 1.4583, 42.35, 1750, 96, 0),
    ]
    for row, values in zip(result["ramp_law"][::2], wanted, strict=True):
        assert list(row.values()) == pytest.approx(values, rel=2e-4)
        assert 160 * capacity(6, -positive_gain(6, 0.8, values[0]), values[0]) == pytest.approx(768)
    assert capacity(6, ideal_gain(6, 0.1, 0.2), 0.8) / 0.6 == pytest.approx(1.6)


@pytest.mark.parametrize("accuracy", [1.5, 2, 3])
def test_a_fixed_ramp_gives_the_accuracy_by_a_balance_of_forces_with_the_fewest_discs(accuracy):
    result = clutch(ramp="fixed", accuracy=accuracy)
    thrust_per_torque = math.tan(math.radians(result["ramp_deg"])) / 0.05

    def slips_at(f):
        return brentq(
            lambda t: (result["spring_n"] - t * thrust_per_torque) * result["interfaces"] * f * 0.08 - t, 0, 1e5
        )

    assert (slips_at(0.1), slips_at(0.8)) == pytest.approx((96, 96 * accuracy))
    assert result.verdict == "pass"
    assert clutch(ramp="fixed", accuracy=accuracy, interfaces=result["interfaces"] - 1).verdict == "fail"


def test_what_does_not_pass():
    assert statuses(clutch())["shock"] == "warn"
    steep = clutch(load_steepness=20, accuracy=9)
    assert (steep["reached_accuracy"], statuses(steep)["steepness"]) == (pytest.approx(8), "warn")
    assert statuses(clutch(interfaces=13))["interfaces"] == "warn"
    assert statuses(clutch(accuracy=1.05))["accuracy"] == "fail"
    assert clutch(allowed_pressure_mpa=0.1)["interfaces"] == 8
    with pytest.raises(InputError, match="lining_width_mm"):
        clutch(lining_width_mm=160)


@pytest.mark.parametrize("changes", [{}, {"accuracy": 9, "ramp": "fixed"}, {"interfaces": 1}])
def test_the_solids_are_closed(changes, reloaded):
    result = clutch(**changes)
    stack, _ = (reloaded(solid.mesh) for solid in result.solids)
    assert stack.body_count == result["discs"] + 5


def test_any_design():
    found = results_of_any_input("friction_clutch", 60)
    assert len(found) > 30
    for inputs, result in found:
        assert 1 - 1e-9 <= result["reached_accuracy"] <= inputs.friction_spread + 1e-9
        assert (
            result.verdict != "pass" or result["shock_torque_nm"] <= 1.000001 * inputs.accuracy * inputs.set_torque_nm
        )

import math

import pytest

from core.design import Design
from tests.input_effects import reported_unused

PAIR = {"module_mm": 3, "teeth": [20, 41], "profile_shift": [0.2, 0], "thickness_allowance_mm": [-0.03, -0.03]}


def compute(table):
    return Design({"gear_pair": {key: value for key, value in table.items() if value is not None}}).compute("gear_pair")


def check(result, key):
    return next(check for check in result.checks if check.key == key)


def test_runout_that_the_statistical_sum_leaves_out_is_still_judged():
    table = PAIR | {"statistical_errors": True, "base_pitch_error_um": [10, 10]}
    assert compute(table | {"runout_um": [20, 20]}).verdict == "pass"
    judged = check(compute(table | {"runout_um": [150, 150]}), "backlash_with_runout")
    assert judged.status == "warn"
    assert judged.limit == pytest.approx(math.sqrt(2) * math.hypot(10, 150 * math.sin(math.radians(20))), abs=0.05)


def test_the_contour_is_judged_at_both_ends_of_the_centre_distance():
    table = PAIR | {"tool_addendum_factor": 1.16, "tool_tip_radius_factor": 0.38, "thickness_allowance_mm": [-0.01, 0]}
    distance = compute(table)["centre_distance_mm"]
    statuses = set()
    for error in (5, 100, 400):
        closer = compute(table | {"centre_distance_mm": distance - error / 1000})
        status = check(compute(table | {"centre_distance_error_um": error}), "contour_in_tolerance").status
        assert (status == "pass") == ("inside" in closer.summary)
        statuses.add(status)
    assert statuses == {"pass", "warn"}


def test_weights_are_unused_only_while_they_choose_nothing():
    table = PAIR | {"weight_equal_sliding": 3}
    assert reported_unused(compute(table)) == ["weight_equal_sliding"]
    free = table | {"profile_shift": None}
    assert reported_unused(compute(free)) == []
    assert reported_unused(compute(free | compute(free).views[0].pick(0.3, 0))) == []
    tight = table | {"least_backlash_um": 200}
    result = compute(tight)
    apply = next(action for action in result.actions if action.label == "Apply the backlash")
    assert reported_unused(result) == reported_unused(compute(tight | apply.edits())) == []

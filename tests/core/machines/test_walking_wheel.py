"""The walking wheel, against the tables of Skoibeda, Komyak and Zhukovets, and the conditions of rolling."""

from functools import partial

import numpy as np
import pytest

from core import InputError
from core.design import Design
from core.design.examples import example, starting_table
from core.machines.walking_wheel import WalkingWheelInput
from core.machines.walking_wheel.gait import STANCE, crank_torques, gait_of, gaps, on_wheel, sole
from tests.varied_inputs import computed, results_of_any_input, statuses

wheel = partial(computed, "walking_wheel")
LEVEL = WalkingWheelInput(**starting_table("walking_wheel"))
ROUND = LEVEL.replace(shoe="round", sole_radius_mm=192)


@pytest.mark.parametrize(
    ("inputs", "tip", "polar", "m1", "m2", "moment", "lowest", "travel"),
    [
        (
            ROUND,
            (135.8, 265.8),
            (27.06, 298.4),
            (-61.64, 40.95, 43.75, 28.98),
            (34.14, -25.95, -17.01, -1.48),
            103.80,
            354.6,
            2907,
        ),
        (
            LEVEL,
            (192.3, 233.8),
            (39.45, 302.7),
            (-55.45, 41.23, 45.40, 18.56),
            (27.95, -26.23, -18.66, 8.94),
            104.93,
            372,
            2937,
        ),
    ],
)
def test_the_printed_tables(inputs, tip, polar, m1, m2, moment, lowest, travel):
    x, y = sole(inputs)[-1]
    assert (x, y, np.degrees(np.arctan2(x, y)), np.hypot(x, y)) == pytest.approx((*tip, *polar), abs=0.05)
    torques = crank_torques(inputs, np.radians([-45, 0, 15, 45]))
    assert [*torques[0], *torques[2], torques[1, 2], torques[3, 2]] == pytest.approx([*m1, *m2, 2.27, 2.73], abs=0.0051)
    result = wheel(shoe=inputs.shoe, sole_radius_mm=inputs.sole_radius_mm)
    assert result["shoe_moment_nm"] == pytest.approx(moment, abs=0.0051)
    assert (result["height_mm"], result["bounce_mm"], *result["advance_mm_rad"]) == pytest.approx(
        (372, 372 - lowest, lowest, 522), abs=0.05
    )
    assert round(result["travel_mm"]) == travel


def test_the_track():
    result = wheel()
    assert result["sole_length_mm"] == pytest.approx(434.336, abs=5e-4)
    assert np.linalg.norm(np.diff(sole(LEVEL), axis=0), axis=1).sum() == pytest.approx(434.336, abs=0.005)
    assert gaps(on_wheel(LEVEL, sole(LEVEL), -np.pi / 4)) == pytest.approx([223.61, 300, 223.61, 100], abs=0.005)
    assert gaps(on_wheel(LEVEL, sole(LEVEL), 0)) == pytest.approx([147.36, 147.36, 279.79, 279.79], abs=0.005)
    assert result["outline_mm"] == pytest.approx([2584.56, 2591.66], abs=0.005)
    assert (result["track_mm"], result["longest_track_mm"]) == pytest.approx((2576.8, 2581.8), abs=0.05)


def test_the_placed_shoes_roll_level_without_slip():
    gait = gait_of(LEVEL)
    placed = np.array([on_wheel(LEVEL, gait.sole, p) for p in STANCE])
    assert placed[..., 1].min(axis=(1, 2)) == pytest.approx(-372, abs=5e-4)
    inner = np.arange(1, len(STANCE) - 1)
    backward = placed[inner - 1, 0, inner, 0] - placed[inner + 1, 0, inner, 0]
    assert backward / (STANCE[2] - STANCE[0]) == pytest.approx(gait.advance[inner], rel=1e-4)


def test_no_round_shoe_is_smoother_than_the_one_chosen():
    best = wheel(shoe="round")
    assert all(
        wheel(shoe="round", sole_radius_mm=best["sole_radius_mm"] + step)["bounce_mm"] > best["bounce_mm"]
        for step in (-1, 1)
    )


def test_the_law_reaches_the_gears():
    (action,) = wheel(crank_mm=30).actions
    design = Design.parse(example("noncircular_gears-table").text).edited(
        {f"{action.tool}.{key}": value for key, value in action.edits().items()}
    )
    gears = design.inputs("noncircular_gears")
    assert (gears.law, gears.crank_mm, gears.ride_height_mm, gears.ratios) == ("walking_wheel", 30, 392, ())
    assert not wheel(shoe="round").actions


def test_what_does_not_pass():
    found = statuses(
        wheel(pull_n=460, allowed_torque_nm=55, allowed_strain_percent=0.1, shoe="round", sole_radius_mm=400)
    )
    assert found == dict.fromkeys(["grip", "bounce", "dip", "torque", "strain"], "fail")
    with pytest.raises(InputError, match=r"crank_mm.*105\.5"):
        wheel(crank_mm=106)


@pytest.mark.parametrize("changes", [{}, {"shoe": "round", "crank_mm": 100}])
def test_the_solids_are_closed(changes, reloaded):
    assert [reloaded(solid.mesh).body_count for solid in wheel(**changes).solids] == [1, 1, 1]


def test_any_design():
    found = results_of_any_input("walking_wheel", 20)
    assert len(found) > 10
    for inputs, result in found:
        assert 4 * result["sole_length_mm"] < result["track_mm"] or inputs.shoe == "round"
        assert inputs.shoe == "round" or result["bounce_mm"] == gait_of(inputs).dip == 0

"""The elliptical panel, against the recomputed example of Dzhabrailov and others, and a general elastica solver."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_bvp

from core import InputError
from core.machines.elliptical_shell.arc import panel_of
from tests.varied_inputs import computed, edited, not_passed, results_of_any_input

TOOL = "elliptical_shell"
PRINTED = {"free_axis_mm": 1000, "clamp_axis_mm": 500, "wall_mm": 5, "length_mm": 2000, "pressure_mpa": 0.0018}


@pytest.mark.parametrize(
    ("volume", "stress", "curvature"),
    [
        ("kept", (241.5, 187.3, 93.8, 0.2, -93.4, -186.9, -241.4), 1.346e-3),
        ("poisson", (238.1, 188.4, 94.3, 0.2, -93.9, -188.0, -238.0), 1.354e-3),
    ],
)
def test_the_stress_through_the_wall(volume, stress, curvature):
    section = panel_of(edited(TOOL, PRINTED | {"volume": volume}).inputs(TOOL)).drawn_section
    assert section.stress[::40] == pytest.approx(stress, abs=0.1)
    assert section.curvature == pytest.approx(curvature, abs=1e-6)


def test_the_statics_and_the_small_deflection():
    result = computed(TOOL, **PRINTED)
    assert (result["drawn.moment_n_m_m"], result["drawn.force_n_mm"]) == pytest.approx((1125, 0.9))
    assert result["arc_length_mm"] == pytest.approx(1211.1, abs=0.06)
    slight = panel_of(edited(TOOL, PRINTED | {"pressure_mpa": 0.0018e-4}).inputs(TOOL))
    assert slight.wall.moments[1] == pytest.approx(942.1, abs=0.05)
    assert (round(1e4 * slight.deflected.turn[0], 2), round(1e4 * slight.deflected.points[0, 0].imag)) == (0.53, 372)


def test_first_yield_is_that_of_the_deflected_panel():
    """The judge balances forces and moments along the arc, from the clamp, with no use of the chord."""
    result = computed(TOOL, **PRINTED)
    pressure, rigidity = result["yield_pressure_mpa"], 74900 * 5**3 / 12 / (1 - 0.32**2)

    def slope(t, state):
        _angle, force, shear, moment = state
        k = np.hypot(1000 * np.cos(t), 500 * np.sin(t))
        curvature = 1000 * 500 / k**3 - moment / rigidity
        return k * np.array([curvature, curvature * shear, pressure - curvature * force, shear])

    t = np.linspace(0, np.pi / 2, 100)
    solved = solve_bvp(slope, lambda clamp, free: np.r_[clamp[0], free[1:]], t, np.zeros((4, 100)), tol=1e-6)
    _, force, _, moment = solved.y[:, 0]
    assert (abs(force) / 5 + 6 * moment / 25) * math.sqrt(1 - 0.32 + 0.32**2) == pytest.approx(200, rel=3e-4)
    assert pressure < 0.96 * result["drawn.yield_pressure_mpa"]


@pytest.mark.parametrize("edits", [{}, PRINTED, {"clamp_axis_mm": 300, "pressure_mpa": 0.001, "wall_mm": 1}])
def test_the_needed_wall_just_gives_the_safety(edits):
    wall = computed(TOOL, **edits)["needed_wall_mm"]
    assert 1.5 <= computed(TOOL, **edits | {"wall_mm": wall})["safety"] < 1.53


def test_a_wall_without_hardening_folds_at_its_plastic_moment():
    plain = {"hardening_mpa": 0, "hardening_bend_mpa": 0}
    wall = panel_of(edited(TOOL, plain).inputs(TOOL)).wall
    assert wall.moments[-1] == pytest.approx(2 / math.sqrt(3) * 200 * 4.8**2 / 4, rel=5e-3)
    folded = computed(TOOL, pressure_mpa=0.06, **plain)
    assert (not_passed(folded)["bears"], folded["stress_mpa"]) == ("fail", None)


def test_outside_the_range_is_no_pass():
    assert not_passed(computed(TOOL, wall_mm=8, length_mm=100)) == {"thin_range": "warn", "long_range": "warn"}
    assert not_passed(computed(TOOL, **PRINTED, safety_factor=0.5)) == {"movement_range": "warn", "yields": "warn"}
    with pytest.raises(InputError, match="wall_mm"):
        computed(TOOL, wall_mm=50)


def test_the_solid_is_closed(reloaded):
    result = computed(TOOL)
    assert reloaded(result.solids[0].mesh).volume == pytest.approx(result["arc_length_mm"] * 4.8 * 400, rel=1e-3)


def test_any_input():
    for _, result in results_of_any_input(TOOL, 40):
        assert 0 < result["yield_pressure_mpa"] <= result["drawn.yield_pressure_mpa"] * (1 + 1e-9)


def test_a_wall_that_is_allowed_to_yield_is_still_sized_to_bear():
    changes = {"safety_factor": 0.4, "hardening_mpa": 0, "hardening_bend_mpa": 0, "pressure_mpa": 0.05}
    wall = computed("elliptical_shell", **changes)["needed_wall_mm"]
    assert computed("elliptical_shell", **changes, wall_mm=wall).verdict == "warn"
    assert computed("elliptical_shell", **changes, wall_mm=0.95 * wall).verdict == "fail"

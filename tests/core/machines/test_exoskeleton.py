"""The exoskeleton, against the recomputed values of Yatsun and others' model and a general integrator."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from core import InputError
from core.machines.exoskeleton.lift import SMOOTH_STEP
from tests.varied_inputs import computed, edited, not_passed, results_of_any_input

TOOL, RADIAN = "exoskeleton", {"stoop_deg": math.degrees(1)}


def peak_muscle_moment(gain, worn, lift_s):
    def wanted(t):
        u, sign, span = (min(t, 1), 1, 1) if t < 2 else ((t - 2) / lift_s, -1, lift_s)
        return (t >= 2) + sign * u**4 * (35 - 84 * u + 70 * u**2 - 20 * u**3), sign * 140 * (u - u * u) ** 3 / span

    def slope(t, state):
        (x, y, vx, vy), (r, vr) = state, wanted(t)
        harness, weight = worn * (5000 * (x - y) + 10 * (vx - vy)), 9.81 * (10.5 + 15 * min(max(t - 1, 0), 1))
        trunk = weight * math.sin(x) + 1000 * (r - x) + 100 * (vr - vx) - harness
        frame = worn * 9.81 * 3 * math.sin(y) + harness - 22 * y + gain * (r - y + 0.05 * (vr - vy))
        return vx, vy, trunk / (3.365 + 7.5 * (t >= 2)), frame

    times = np.linspace(0, 2 + lift_s, 1500)
    x, _, vx, _ = solve_ivp(slope, times[[0, -1]], np.zeros(4), "LSODA", times, rtol=1e-7, atol=1e-9).y
    r, vr = np.transpose([wanted(t) for t in times])
    return np.abs(1000 * (r - x) + 100 * (vr - vx)).max()


def test_the_motion_law_and_the_static_moments():
    u = np.linspace(0, 1, 20001)
    assert SMOOTH_STEP(0.25) == pytest.approx(0.070557, abs=5e-7)
    assert [np.abs(SMOOTH_STEP.deriv(n)(u)).max() for n in (1, 2, 3)] == pytest.approx([2.1875, 7.5132, 52.5], abs=5e-5)
    assert math.sin(1) * np.array(edited(TOOL, {}).inputs(TOOL).weight_moments[:2]) == pytest.approx(
        [86.7, 123.8], abs=0.05
    )


@pytest.mark.parametrize(
    ("harness", "moments", "errors"),
    [(1000, (180.9, 140.4, 151.1), (0.170, 0.030)), (5000, (93.9, 215.6, 227.0), (0.087, 0.044))],
)
def test_the_peaks(harness, moments, errors):
    result = computed(TOOL, attachment_n_m_rad=harness, gain_n_m_rad=5000, **RADIAN)
    assert [result[f"{part}_moment_n_m"] for part in ("muscle", "attachment", "drive")] == pytest.approx(
        moments, abs=0.15
    )
    assert np.radians([result["trunk_error_deg"], result["frame_error_deg"]]) == pytest.approx(errors, abs=6e-4)


def test_the_peak_with_the_drive_off():
    result = computed(TOOL, attachment_n_m_rad=1000, gain_n_m_rad=0, **RADIAN)
    assert result["muscle_moment_n_m"] == pytest.approx(340.5, abs=0.15)
    assert not_passed(result)["relief"] == "fail"


@pytest.mark.parametrize(("relief", "lift_s"), [(20, 1), (50, 0.5), (75, 4)])
def test_the_sized_gain_gives_the_relief(relief, lift_s):
    gain = computed(TOOL, relief_percent=relief, times_s=[1, 1, lift_s], **RADIAN)["gain_n_m_rad"]
    judged = 100 * (1 - peak_muscle_moment(gain, 1, lift_s) / peak_muscle_moment(0, 0, lift_s))
    assert judged == pytest.approx(relief, abs=0.1)


def test_the_motor_gives_the_hip_its_moment_and_speed():
    result = computed(TOOL, gain_n_m_rad=1e5, **RADIAN)
    assert result["motor_torque_n_m"] == pytest.approx(
        result["drive_moment_n_m"] / 0.08 * 0.01 / (2 * math.pi * 3 * 0.8)
    )
    assert result["motor_speed_rpm"] == pytest.approx(2.1875 * 80 / 10 * 3 * 60, rel=0.01)


def test_a_soft_harness_bounds_the_relief():
    assert not_passed(computed(TOOL, attachment_n_m_rad=500))["relief"] == "fail"
    assert "payload_range" in not_passed(computed(TOOL, payload_kg=70))
    with pytest.raises(InputError, match="muscle_n_m_rad"):
        computed(TOOL, muscle_n_m_rad=200)


def test_any_input_is_a_concept_and_no_pass():
    for _, result in results_of_any_input(TOOL, 40):
        assert result.verdict != "pass" and result.summary.startswith("Concept sizing only")


def test_a_quick_lift_s_relief_is_found_before_its_peak():
    """A separate integration gives 31.8 % at a gain of 1500, 34.5 % at 2100, and under 30 % from 10 000."""
    result = computed("exoskeleton", times_s=[0.3, 0.3, 0.3], relief_percent=30)
    assert result["achieved_relief_percent"] == pytest.approx(30, abs=0.1) and result["gain_n_m_rad"] < 1500

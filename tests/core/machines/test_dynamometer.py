"""The dynamometer, against the recomputed values of Kolesnikov's model and a general integrator."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from core import InputError
from tests.varied_inputs import computed, not_passed, results_of_any_input

TOOL = "dynamometer"


def greatest_error(speed, damping):
    """Of one bump and of a steady wave, in SI units."""
    rate = 1000 * math.pi * speed / (60 * 5)

    def slope(t, state):
        force = max(math.sin(min(rate * t, math.pi)), 0) ** 0.67
        return state[1], (7.9e6 * (force - state[0]) - damping * state[1]) / 2.5

    times = np.linspace(0, math.pi / rate + 0.004, 3000)
    shown = solve_ivp(slope, times[[0, -1]], (0, 0), t_eval=times, rtol=1e-7, atol=1e-9).y[0]
    return max(abs(shown.max() - 1), abs(7.9e6 / math.hypot(7.9e6 - 2.5 * rate**2, damping * rate) - 1))


def test_the_assembly():
    result = computed(TOOL)
    assert [
        round(result[key], n) for key, n in (("natural_frequency_hz", 1), ("damping_ratio", 3), ("slow_lag_ms", 4))
    ] == [282.9, 0.413, 0.4646]
    assert result["slow_lag_ms"] * result["natural_frequency_hz"] / 1000 == pytest.approx(0.131, abs=5e-4)
    assert result["true_peak_n"] == pytest.approx(1000, abs=0.05)


@pytest.mark.parametrize(
    ("speed", "lag", "gain", "delay", "peak"),
    [
        (10, 0.466, 1.002, 0.465, 1001.5),
        (30, 0.476, 1.021, 0.602, 1010),
        (60, 0.512, 1.084, 0.404, 1113),
        (100, 0.6115, 1.228, 0.776, 1152),
        (150, 0.814, 1.312, 0.847, 1062),
    ],
)
def test_a_wave_and_a_bump(speed, lag, gain, delay, peak):
    result = computed(TOOL, speed_m_min=speed)
    assert (result["lag_ms"], 1 + result["gain_error_percent"] / 100) == pytest.approx((lag, gain), abs=5e-4)
    assert result["peak_delay_ms"] == pytest.approx(delay, abs=1e-3)
    assert result["shown_peak_n"] == pytest.approx(peak, abs=0.5)


@pytest.mark.parametrize("damping", [500, 3670, 2 * math.sqrt(2.5 * 7.9e6), 20000])
def test_the_usable_speed_is_where_the_error_first_reaches_the_allowed(damping):
    usable = computed(TOOL, damping_n_s_mm=damping / 1000)["usable_speed_m_min"]
    assert greatest_error(usable, damping) == pytest.approx(0.05, abs=3e-4)
    assert all(greatest_error(share * usable, damping) < 0.05 for share in (0.5, 0.7, 0.85, 0.97))


def test_a_small_error_above_resonance_is_no_pass():
    result = computed(TOOL, speed_m_min=195, allowed_error_percent=15)
    assert not_passed(result) == {"speed": "warn"}
    assert result["lag_ms"] > 0


def test_the_needed_frequency_makes_the_speed_usable():
    factor = computed(TOOL, speed_m_min=120)["needed_frequency_hz"] / 282.92
    stiffer = computed(TOOL, stiffness_kn_mm=7.9 * factor**2, damping_n_s_mm=3.67 * factor)
    assert stiffer["usable_speed_m_min"] == pytest.approx(120, rel=1e-3)


def test_the_range_of_damping():
    assert not_passed(computed(TOOL, damping_n_s_mm=0.5, speed_m_min=2)) == {"damping_range": "warn"}
    with pytest.raises(InputError, match="damping_n_s_mm"):
        computed(TOOL, damping_n_s_mm=0.001)


def test_any_input():
    for _, result in results_of_any_input(TOOL, 25):
        assert "speed" in not_passed(result) or not {"peak", "gain"} & not_passed(result).keys()

"""The rotating drum, against recomputed values and a direct integration of the particle's motion."""

import math
from functools import partial

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from core import InputError
from core.machines.rotating_drum.particle import flight, sliding_speed
from tests.varied_inputs import computed, results_of_any_input, statuses

drum = partial(computed, "rotating_drum")


def at(k, friction):
    return drum(speed_rpm=30 / math.pi * math.sqrt(k * 9.81 / 0.5), friction_deg=friction)


@pytest.mark.parametrize(
    ("k", "friction", "motion", "slip", "end", "speed", "landing", "impact"),
    [
        (0.3, 30, "slides back", 38.63, 65.87, 0, None, None),
        (0.8, 45, "is thrown", 79.45, 110.66, 0.3529, -61.99, 3.722),
        (1.0, 30, "is thrown", 60, 105.80, 0.2722, -47.39, 3.350),
        (1.5, 30, "is thrown", 78.59, 137.97, 0.7428, -143.90, 4.088),
        (1.9, 30, "rides round", 101.81, 163.56, 1.9, None, None),
    ],
)
def test_the_recomputed_paths(k, friction, motion, slip, end, speed, landing, impact):
    result = at(k, friction)
    assert result["motion"] == motion
    assert (result["slip_deg"], result["end_deg"]) == pytest.approx((slip, end), abs=0.005)
    assert sliding_speed(k, math.radians(friction), math.radians(result["end_deg"])) == pytest.approx(speed, abs=5e-5)
    if landing:
        assert result["landing_deg"] - 90 == pytest.approx(landing, abs=0.005)
        assert result["landing_m_s"] == pytest.approx(impact, abs=5e-4)


def test_a_fast_drum_never_lets_it_slip():
    result = at(2.1, 30)
    assert (result["motion"], result["slip_deg"], result.verdict) == ("rides round", None, "fail")


@pytest.mark.parametrize("speed", ["speed_rpm", "other_rpm"])
@pytest.mark.parametrize(("friction", "impact"), [(30, 4), (12, 3), (55, 2.5)])
def test_both_speeds_give_the_impact_in_a_direct_integration(speed, friction, impact):
    result, f = drum(friction_deg=friction, impact_m_s=impact), math.tan(math.radians(friction))
    omega = result[speed] * math.pi / 30

    def wall(_, state):
        return 0.5 * state[1] ** 2 + 9.81 * math.cos(state[0])

    def rates(time, state):
        return state[1], 2 * (f * wall(time, state) - 9.81 * math.sin(state[0]))

    wall.terminal, angles = True, np.linspace(0, np.pi, 100_000)
    slips = angles[9.81 * np.sin(angles) > f * (0.5 * omega**2 + 9.81 * np.cos(angles))][0]
    beta, rate = solve_ivp(rates, (0, 5), [slips, omega], events=wall, rtol=1e-8, max_step=0.02).y_events[0][0]
    time = np.linspace(1e-3, 1, 100_000)
    vx, vy = 0.5 * rate * math.cos(beta), 0.5 * rate * math.sin(beta) - 9.81 * time
    x, y = 0.5 * math.sin(beta) + vx * time, -0.5 * math.cos(beta) + (vy + 4.905 * time) * time
    landed = np.flatnonzero(np.hypot(x, y) < 0.4999)[-1]
    assert math.hypot(vx, vy[landed]) == pytest.approx(impact, rel=5e-3)
    if speed == "speed_rpm":
        assert 2 * (vx * x[landed] + vy[landed] * y[landed]) == pytest.approx(result["normal_m_s"], rel=0.01)
        assert flight(beta)[-1] / 2 == pytest.approx((x[landed], y[landed]), abs=2e-3)


def test_the_other_regimes():
    sliding = drum(regime="sliding", lift_deg=65.87, impact_m_s=None)
    assert (sliding["froude"], sliding.verdict) == (pytest.approx(0.3, abs=1e-4), "pass")
    riding = drum(regime="riding", impact_m_s=None)
    assert (riding["slip_deg"], riding.verdict) == (None, "pass")
    for key, motions in (("throwing_rpm", ["slides back", "is thrown"]), ("riding_rpm", ["is thrown", "rides round"])):
        assert [drum(speed_rpm=share * riding[key])["motion"] for share in (0.999, 1.001)] == motions


def test_what_does_not_pass():
    assert statuses(drum(impact_m_s=5))["impact"] == "fail"
    assert statuses(drum(impact_m_s=0.8))["regime"] == "fail"
    assert statuses(drum(friction_deg=70))["range"] == "warn"
    with pytest.raises(InputError, match="lift_deg"):
        drum(regime="sliding", lift_deg=20)


@pytest.mark.parametrize("k", [0.3, 1.5, 1.9, 2.1])
def test_the_solid_is_closed(k, reloaded):
    assert reloaded(at(k, 30).solids[0].mesh).body_count > 10


def test_any_design():
    found = results_of_any_input("rotating_drum", 60)
    assert len(found) > 25
    for inputs, result in found:
        assert result["throwing_rpm"] < result["riding_rpm"] <= result["gripping_rpm"]
        if inputs.regime == "thrown" and inputs.impact_m_s < result["hardest_m_s"] and not inputs.speed_rpm:
            assert result["landing_m_s"] == pytest.approx(inputs.impact_m_s, rel=1e-3)


def test_a_lift_that_the_friction_s_error_moves_far_is_no_pass():
    """A separate integration gives lifts of 48.4° to 70.9°."""
    changes = {"radius_mm": 900, "friction_deg": 40, "friction_error_deg": 12, "impact_m_s": None}
    result = computed("rotating_drum", **changes, regime="sliding", lift_deg=60)
    (check,) = (check for check in result.checks if check.key == "lift_error")
    assert (check.status, check.value) == ("warn", pytest.approx(11.6, abs=0.1))

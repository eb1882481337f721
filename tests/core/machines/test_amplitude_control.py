"""The amplitude control, against recomputed values of Erlich's method, and scipy's integration in SI units."""

from functools import partial

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from core import InputError
from core.machines.amplitude_control.control import free_amplitude, least_control_amplitude, settled_amplitude
from core.machines.amplitude_control.oscillator import Oscillator
from tests.varied_inputs import computed, results_of_any_input, statuses

control = partial(computed, "amplitude_control")
MIXED = Oscillator(1, mu=-0.75, k1=0.3, k2=0.1, k3=0.5)


@pytest.mark.parametrize(
    ("mode", "w", "size", "effort", "reached"),
    [
        (Oscillator(1), 1, 2, 0, 2.009),
        (Oscillator(1), 1, 1, 22.882, 1),
        (Oscillator(1), 1, 0.5, 5.363, 0.5),
        (Oscillator(1), 1, 2.5, 100.71, 2.52),
        (Oscillator(10), 1, 2, 0, 2.014),
        (Oscillator(10), 1, 1, 3149.66, 1.011),
        (Oscillator(10), 1, 0.5, 1058.43, 0.501),
        (Oscillator(1), 1.5, 1, 111.61, 1),
        (Oscillator(1, 4), 1, 1, 26.15, 1),
        (MIXED, 1, 1, 227.6, 1.004),
        (MIXED, 1, 0.5, 110.0, 0.524),
    ],
)
def test_the_first_harmonics_effort_and_amplitude(mode, w, size, effort, reached):
    gains = mode.harmonic_gains(size, w)
    motion = mode.history(gains, 0, 0.1, 100)
    time = np.linspace(0, 100, 20001)
    assert np.trapezoid(np.interp(time, motion[:, 0], (motion[:, 1:] @ gains) ** 2), time) == pytest.approx(
        effort, rel=1e-3
    )
    assert settled_amplitude(mode, gains, size) == pytest.approx(reached, abs=6e-4)


def test_the_free_amplitudes_and_the_misprinted_gain():
    assert free_amplitude(Oscillator(1, 4)) == pytest.approx(1.684, abs=6e-4)
    assert [least_control_amplitude(mode) for mode in (Oscillator(1), Oscillator(1, 4), MIXED)] == pytest.approx(
        [2, 1.682, 2.008], abs=6e-4
    )
    assert settled_amplitude(Oscillator(1, 4), (0, -15 / 16), 1) == pytest.approx(0.841, abs=6e-4)
    motion, time = Oscillator(1, 4).history((0, -15 / 16), 0, 0.1, 100), np.linspace(0, 100, 20001)
    force = np.interp(time, motion[:, 0], (15 / 16 * motion[:, 2]) ** 2)
    assert np.trapezoid(force, time) == pytest.approx(13.17, rel=1e-3)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"excitation_per_s": 1500, "wanted_frequency_hz": 60},
        {
            "preload_n": 3,
            "quadratic_spring_n": -2,
            "cubic_spring_n": 6,
            "damping_ns_mm": 0.02,
            "quadratic_damping_n": 1,
            "cubic_damping_n": 1,
            "friction_n": 0.3,
        },
    ],
)
def test_the_gains_hold_the_motion_in_another_integrator(changes):
    result, given = control(**changes).to_json(), changes.get
    omega, a = 100 * np.pi, 1e-4

    def rates(_, state):
        x, v = state[0], state[1] / omega  # over a, and over ω a
        force = (
            1000
            * a
            * (
                result["displacement_gain_n_mm"] * x
                + (result["velocity_gain_ns_mm"] - given("damping_ns_mm", 0)) * state[1]
            )
        )
        force -= (
            given("preload_n", 0) * np.sign(x)
            + given("quadratic_spring_n", 0) * x * abs(x)
            + given("cubic_spring_n", 0) * x**3
        )
        force -= (
            given("friction_n", 0) * np.sign(v)
            + given("quadratic_damping_n", 0) * v * abs(v)
            + given("cubic_damping_n", 0) * v**3
        )
        return state[1], force / (2 * a) - omega**2 * x + given("excitation_per_s", 100) * (1 - x * x) * state[1]

    run = solve_ivp(
        rates,
        (0, 0.5),
        [result["free_amplitude_mm"] / 0.1, -1e-9],
        events=lambda _, state: state[1],
        rtol=1e-6,
        atol=1e-8,
    )
    times, peaks = run.t_events[0], np.abs(run.y_events[0][:, 0])
    assert peaks[-1] == pytest.approx(1, rel=2e-3)
    assert 1 / (times[-1] - times[-3]) == pytest.approx(given("wanted_frequency_hz", 50), rel=1e-3)
    assert times[np.abs(peaks - 1) <= 0.02][0] == pytest.approx(result["settling_s"], abs=0.015)


@pytest.mark.parametrize("excitation", [0.04, 100])
def test_the_gains_error_agrees_with_van_der_pols_amplitude(excitation):
    result = control(amplitude_mm=0.04, excitation_per_s=excitation)
    assert result["amplitudes_mm"] == pytest.approx(
        [0.2 * np.sqrt(1 - 0.96 * share) for share in (1.01, 0.99)], rel=0.01
    )
    assert statuses(result)["tolerance"] == "fail"


def test_what_does_not_pass():
    assert statuses(control(friction_n=0.3))["from_rest"] == "warn"
    assert statuses(control(friction_n=6))["stable"] == "fail"
    weak = statuses(control(actuator_force_n=6))
    assert (weak["force"], weak["force_on"]) == ("pass", "warn")
    assert statuses(control(actuator_force_n=4))["force"] == "fail"
    assert statuses(control(amplitude_mm=0.3))["amplitude_range"] == "warn"
    with pytest.raises(InputError, match="amplitude_mm"):
        control(amplitude_mm=1)


def test_any_design():
    found = results_of_any_input("amplitude_control", 60)
    assert len(found) > 10
    for inputs, result in found:
        if result.verdict != "fail":
            low, high = result["amplitudes_mm"]
            assert 0.999 * low <= inputs.amplitude_mm <= 1.001 * high


def test_the_force_at_switching_on_is_that_of_the_worst_instant():
    """A softened spring lets the mass overshoot. The value is from a separate integration at 22 instants."""
    mode = {"mass_kg": 40, "frequency_hz": 8, "excitation_per_s": 3, "reversal_mm": 2, "amplitude_mm": 2.4}
    result = computed("amplitude_control", **mode, wanted_frequency_hz=4, actuator_force_n=350)
    assert result["takeover_force_n"] == pytest.approx(492, rel=0.02) and statuses(result)["force_on"] == "warn"

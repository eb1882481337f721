import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import Job
from core.crusher import CrusherInput, CrusherModel
from core.crusher.dynamics import motion, settling
from core.crusher.dynamics.equations import sine_and_cosine
from core.crusher.dynamics.integrator import PEAK_FORCE, PHI1, PHI2, ROCK_WORK, TIME, W1, W2
from core.crusher.loads import foundation_force, motor_torques, positions
from core.crusher.scaling import dimensionless_of, modes, setup_of
from core.crusher.simulation import simulate, spectrum

TEN = math.radians(10)


def run(machine, phase=170, **options):
    return simulate(machine, math.radians(phase), TEN, Job(), **options)


@given(st.floats(-100, 100))
def test_own_sine_and_cosine(angle):
    assert sine_and_cosine(angle) == pytest.approx((math.sin(angle), math.cos(angle)), abs=5e-14)


def test_modes_of_a_real_machine_give_the_frequencies_of_the_article():
    found = modes(1.588, 0.1004, 1.0)
    assert [found[key] for key in ("n1", "n3", "mu1", "mu2")] == pytest.approx([0.166, 1.515, 0.571, 0.429], abs=6e-4)


@pytest.mark.parametrize(
    ("changes", "spinning", "gap_rate"),
    [
        ({"motor_curve": "linear"}, True, 0),
        ({"contact": "push_only", "gap_mm": -2, "start_phase_deg": 100}, True, 0),
        ({"speed_mismatch_percent": 1, "torque_mismatch_percent": -20, "unbalance_mismatch_percent": 15}, True, -0.02),
        ({"rotor_inertia_kg_m2": 0.3, "gap_mm": 1}, False, 0),
    ],
)
def test_modal_kernel_agrees_with_solve_ivp_on_newtons_equations(design, newton, changes, spinning, gap_rate):
    inputs, times = design(**changes), np.linspace(0, 0.35, 15)[1:]
    exact, mounts = newton(inputs, times, spinning, gap_rate)
    setup = setup_of(inputs)
    machine, units = setup.machine._replace(gap_rate=gap_rate / setup.units.velocity.factor), setup.units
    start = motion.at_rest(machine, math.radians(inputs.start_phase_deg), spinning)
    rows = motion.sample(machine, start, len(times), times[0] / units.time.factor, 1e-11)
    assert rows[:, ROCK_WORK].any()
    np.testing.assert_allclose(
        np.transpose(positions(machine, rows)) * units.length.factor, 1e3 * exact[:, :3], atol=1e-7
    )
    np.testing.assert_allclose(rows[:, [PHI1, PHI2]], exact[:, 3:5], atol=1e-8)
    np.testing.assert_allclose(rows[:, [W1, W2]] * units.speed.factor, exact[:, 8:] * 30 / np.pi, atol=1e-6)
    np.testing.assert_allclose(foundation_force(machine, rows) * units.force.factor, mounts / 1e3, atol=1e-7)


def test_error_stays_in_proportion_to_the_tolerance_through_hundreds_of_blows(design):
    machine, random = setup_of(design()).machine, np.random.default_rng(1)
    for speed, gap, phase in random.uniform((1, -1, 1), (3.5, 3, 5), (300, 3)):
        m = machine.at(speed, gap)
        coarse, fine = (motion.sample(m, motion.at_rest(m, phase), 1, 2 * m.period, t)[0, :TIME] for t in (1e-7, 1e-11))
        assert np.abs(coarse - fine).max() < 1e-4


def test_physical_and_dimensionless_input_give_the_same_motion(design):
    physical = design(motor_curve="linear", simulate=True)
    real = CrusherModel(physical).compute()
    scaled = CrusherModel(CrusherInput(dimensionless=dimensionless_of(physical.physical), simulate=True)).compute()
    length, p2 = 9 / (2 * 1500), math.sqrt(2e6 / 1500)
    force = 2 * 1500 * length * p2**2
    for key, suffix, unit in [
        ("stroke", "mm", 1e3 * length),
        ("peak_force", "kn", force / 1e3),
        ("motor_power", "kw", force * length * p2 / 1e3),
    ]:
        assert real[f"simulation.{key}_{suffix}"] == pytest.approx(scaled[f"simulation.{key}"] * unit, rel=1e-9)


@settings(max_examples=15)
@given(st.floats(0.5, 4), st.floats(-3, 6), st.floats(0, 6.2), st.floats(0.7, 1.3), st.booleans())
def test_energy_balance_closes(design, speed, gap, phase, unbalance, push_only):
    m = setup_of(design()).machine.at(speed, gap)._replace(unbalance_ratio=unbalance, push_only=float(push_only))
    start = motion.at_rest(m, phase)
    rows = np.vstack([start, motion.sample(m, start, 20000, 0.001)])
    y1, y2, y3, v1, v2, v3, phi1, phi2, w1, w2, time = rows[:, : TIME + 1].T
    kinetic = v1**2 / m.mu1 + v2**2 + v3**2 / m.mu2 + (w1**2 + w2**2) / m.rotor_coupling
    coupling = (v1 - v2 + v3) * w1 * np.sin(phi1) + unbalance * (v1 + v2 + v3) * w2 * np.sin(phi2)
    energy = (kinetic + (m.n1 * y1) ** 2 / m.mu1 + y2**2 + (m.n3 * y3) ** 2 / m.mu2) / 2 - coupling
    dampers = np.trapezoid(2 * m.damping * (m.beta1 * v1**2 + 2 * m.beta4 * v1 * v3 + m.beta3 * v3**2 + v2**2), time)
    motors = np.trapezoid((motor_torques(m, rows) * rows[:, [W1, W2]]).sum(axis=1), time)
    rock = rows[:, ROCK_WORK].sum()
    assert energy[-1] - energy[0] == pytest.approx(
        motors - dampers - rock, abs=2e-4 * (abs(motors) + dampers + abs(rock))
    )


def test_steady_motor_power_is_that_of_the_rock_and_the_dampers(article):
    steady = run(article.at(2.5, 0))
    dampers = 2 * article.damping * np.mean(steady.record[1:, 4] ** 2)
    assert steady.duty.motor_power == pytest.approx(steady.duty.rock_power + dampers, rel=1e-4)


def test_a_graze_inside_one_step_is_not_missed(design):
    machine = setup_of(design()).machine.at(2.5, 1e3)
    free = run(machine)
    grazed = machine.at(2.5, free.duty.opening / 2 * (1 - 1e-4))
    assert motion.revolve(grazed, free.history[-1], 2, 1e-4)[:, PEAK_FORCE].max() > 0


# From a separate integration of eq. (4) over 20 000 to 30 000 units of time. At ω = 1.9 it gave 11.67,
# but the orbit that solve_ivp closes (see the tests of the orbits) has 11.64.
@pytest.mark.parametrize(
    ("gap", "speed", "phase", "regime", "amplitude"),
    [
        (20, 2.5, 170, "antiphase", 2.380),
        (0, 2.5, 170, "antiphase", 3.89),
        (0, 1.6, 170, "antiphase", 3.89),
        (0, 1.9, 170, "antiphase", 11.64),
        (0, 1.2, 170, "in_phase", 0),
        (10, 1.3, 170, "antiphase", 6.94),
        (10, 1.3, 10, "in_phase", 0),
    ],
)
def test_regimes_and_amplitudes_of_long_runs(article, gap, speed, phase, regime, amplitude):
    found = run(article.at(speed, gap), phase)
    assert (found.regime, found.settled) == (regime, True)
    assert found.duty.amplitude == pytest.approx(amplitude, abs=0.01)


def test_lock_away_from_both_phases(article):
    found = run(article.at(2.2, -2))
    assert found.regime == "other"
    assert math.degrees(found.phase) == pytest.approx(19, abs=0.5)


def test_irregular_blows_are_not_called_settled(article):
    found = run(article.at(1.9, -10))
    assert (found.regime, found.phase_settled, found.settled) == ("antiphase", True, False)


def test_a_run_cut_short_is_not_called_settled(article, monkeypatch):
    monkeypatch.setattr(settling, "MAX_REVOLUTIONS", 600)
    assert not run(article.at(1.2, 0)).phase_settled


def test_a_start_exactly_on_an_unstable_antiphase_does_not_stay_there(article):
    assert run(article.at(1.4, 1000), 180).regime == "in_phase"


def test_unequal_motors_shift_the_lock_as_adlers_equation_says_and_then_break_it(article):
    # Out of contact, the phase obeys θ' = Δω + K sin θ with K = (J* ω²/h)|H|, and H is that of undamped modes.
    speed = 2.5
    index = speed**2 * (1 / (0.166**2 - speed**2) + 1 / (1.515**2 - speed**2) - 1 / (1 - speed**2))
    pull_out = 0.05 * speed / 100 * abs(index)
    locked, slipping = (run(article.at(speed, 1e3)._replace(speed_ratio=1 + k * pull_out)) for k in (0.5, 1.2))
    assert math.degrees(locked.phase) == pytest.approx(150, abs=0.7)
    assert (slipping.regime, slipping.settled) == ("unlocked", False)


def test_weak_motors_stick_at_a_resonance_and_strong_ones_pass(design):
    weak, strong = (run(setup_of(design(motor_power_kw=power, gap_mm=2)).machine, from_rest=True) for power in (15, 45))
    assert weak.stuck and max(weak.duty.speeds) < 2
    assert not strong.stuck and strong.duty.speeds == pytest.approx([strong.machine.speed] * 2, rel=0.01)


def test_emptying_the_chamber_flips_the_phase(article):
    found = run(article.at(1.3, 10), gap_change=(100, 500))
    assert (found.regime_before, found.regime, found.machine.gap) == ("antiphase", "in_phase", 100)
    assert found.worst_phase < TEN


def test_spectrum_of_a_free_jaw_is_one_line(article):
    order, amplitude = spectrum(run(article.at(2.5, 20)))
    assert (order[amplitude.argmax()], amplitude.max()) == pytest.approx((1, 2.380), abs=2e-3)
    assert np.sort(amplitude)[-2] < 0.01

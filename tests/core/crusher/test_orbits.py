import math

import numpy as np
import pytest
from scipy.optimize import brentq

from benchmarks.crusher import scipy_motion
from core import Job
from core.crusher.dynamics import continuation, motion, shooting
from core.crusher.dynamics.integrator import TIME, Y2
from core.crusher.findings import orbits as orbit_report
from core.crusher.scaling import setup_of
from core.crusher.simulation import simulate
from core.crusher.views.orbits import orbit_overlay

TEN = math.radians(10)


@pytest.fixture(scope="module")
def no_gap(article):
    return continuation.follow_orbits(article.at(1, 0), 1.8, 2.8, TEN, Job())


def perturbed(orbit, machine, index, count):
    """Distance from the orbit in each coordinate, revolution by revolution, after a small kick."""
    start = orbit.point + 1e-6 * np.eye(10)[index]
    rows = motion.revolve(machine, shooting.row_of(start), count, 1e-11)
    return np.array([shooting.point_of(row, machine.speed) for row in rows]) - orbit.point


@pytest.mark.parametrize("speed", [1.9, 2.5])
def test_solve_ivp_closes_the_orbit_and_finds_its_amplitude(article, no_gap, speed):
    machine = article.at(speed, 0)
    (orbit,) = continuation.orbits_at(machine, no_gap)
    start = shooting.row_of(orbit.point)
    period, states = motion.revolve(machine, start, 1)[0, TIME], [start[:10]]
    for _ in range(32):
        states.append(scipy_motion(machine, states[-1], period / 32, "DOP853", 1e-11))
    np.testing.assert_allclose(states[-1] - states[0], [0] * 6 + [math.tau] * 2 + [0] * 2, atol=1e-6)
    assert orbit.amplitude == pytest.approx(abs(np.fft.fft(np.array(states)[1:, Y2])[1]) / 16, rel=2e-4)
    assert orbit.growing == 0


@pytest.mark.parametrize(("speed", "stable"), [(2.0, False), (2.3, True)])
def test_slow_multiplier_is_the_growth_of_a_perturbed_phase(article, no_gap, speed, stable):
    machine = article.at(speed, 0)
    (orbit,) = continuation.orbits_at(machine, no_gap)
    phase = perturbed(orbit, machine, shooting.PHASE, 500)[:, shooting.PHASE]
    assert math.log(phase[499] / phase[299]) / 200 == pytest.approx(np.log(np.abs(orbit.multipliers).max()), rel=0.01)
    assert (orbit.growing == 0) == stable


def test_flip_multiplier_is_the_growth_of_a_perturbed_blow(article, no_gap):
    machine = article.at(2.62, 0)
    orbit = next(orbit for orbit in continuation.orbits_at(machine, no_gap) if orbit.turns == 1)
    jaw = perturbed(orbit, machine, Y2, 18)[:, Y2]
    assert orbit.multipliers.real.min() < -1
    assert jaw[-1] / jaw[-2] == pytest.approx(orbit.multipliers.real.min(), rel=3e-3)


def test_long_runs_double_their_period_where_the_continuation_says(article, no_gap):
    (doubling,) = (found for found in no_gap.bifurcations if (found.kind, found.turns) == ("period_doubling", 1))
    below, above = (simulate(article.at(doubling.speed + step, 0), 3.0, TEN, Job()) for step in (-0.02, 0.02))
    assert (below.period, above.period) == (1, 2)
    (stable,) = (orbit for orbit in continuation.orbits_at(above.machine, no_gap) if not orbit.growing)
    assert (stable.turns, stable.amplitude) == (2, pytest.approx(above.duty.amplitude, rel=1e-3))


def test_fold_lies_where_the_free_swing_just_reaches_the_rock(article, monkeypatch):
    monkeypatch.setattr(continuation, "SEEDS", 1)
    monkeypatch.setattr(continuation, "SPEED_STEPS", 15)
    machine = article.at(1.2, 20)
    orbits = continuation.follow_orbits(machine, 1.1, 1.52, TEN, Job())
    folds = [found.speed for found in orbits.bifurcations if (found.kind, found.turns) == ("fold", 1)]
    graze = brentq(lambda w: 2 * w**2 / abs(1 - w**2 + 0.06j * w) - 10, 1.05, 1.5)
    slip = 0.05 / 100 * 0.03 * graze * 10**2 / 2  # each motor supplies half of the power λ ω² A²
    assert min(folds) == pytest.approx(graze + slip, abs=5e-4)
    assert len(folds) == 2 and not orbits.failures
    assert [o.growing > 0 for o in continuation.orbits_at(machine, orbits) if o.turns == 1] == [True, True, False]


def test_unequal_rotors_have_the_orbit_of_their_long_run(design):
    machine = setup_of(design(speed_mismatch_percent=0.1, unbalance_mismatch_percent=-2)).machine
    orbits = continuation.follow_orbits(machine, 0.98 * machine.speed, 1.02 * machine.speed, TEN, Job())
    (orbit,) = (orbit for orbit in continuation.orbits_at(machine, orbits) if not orbit.growing)
    steady = simulate(machine, 3.0, TEN, Job())
    assert (orbit.turns, orbit.amplitude) == (steady.period, pytest.approx(steady.duty.amplitude, rel=1e-3))


def test_a_solver_that_fails_says_where_and_draws_nothing(design, monkeypatch):
    monkeypatch.setattr(shooting, "MAX_ITERATIONS", 0)
    setup = setup_of(design())
    orbits = continuation.follow_orbits(setup.machine, 2, 3, TEN, Job())
    section = orbit_report.orbit_section(setup, orbits, [])
    assert [layer.label for layer in orbit_overlay(orbits, setup.units)] == ["Solver stopped"]
    assert section.checks[0].status == "warn"

"""The steps that are implicit in the rotors' speeds, against order conditions, scipy and fine explicit steps."""

import math

import numpy as np
import pytest

from benchmarks.crusher import scipy_motion
from core import Job
from core.crusher.dynamics import locking, motion, stiff_step
from core.crusher.dynamics.integrator import PEAK_FORCE, PHI1, PHI2, STATE_SIZE, TIME
from core.crusher.scaling import setup_of

TEN = math.radians(10)


def test_the_tables_meet_the_coupled_conditions_of_order_four_and_the_estimate_those_of_three():
    explicit, implicit = np.zeros((2, 6, 6))
    explicit[1:, :5], implicit[1:, :5] = stiff_step.EXPLICIT, stiff_step.IMPLICIT
    implicit[1:, 1:] += stiff_step.DIAGONAL * np.eye(5)
    c, b, embedded = np.array([0, *stiff_step.NODES]), np.array(stiff_step.WEIGHTS), np.array(stiff_step.EMBEDDED)
    for a in (explicit, implicit):
        assert a.sum(axis=1) == pytest.approx(c, abs=1e-14)
        for w in (b, embedded):
            assert [w.sum(), w @ c, w @ c**2, w @ a @ c] == pytest.approx([1, 1 / 2, 1 / 3, 1 / 6], abs=1e-14)
        fourth = [b @ c**3, b * c @ a @ c, b @ a @ c**2, b @ a @ explicit @ c, b @ a @ implicit @ c]
        assert fourth == pytest.approx([1 / 4, 1 / 8, 1 / 12, 1 / 24, 1 / 24], abs=1e-14)


@pytest.mark.parametrize(("gap", "kloss_factor"), [(100, 0.0), (0, 0.0), (0, 3.0), (0, 20.0)])
def test_implicit_steps_follow_scipy(article, gap, kloss_factor):
    machine = article.at(1.9, gap)._replace(kloss_factor=kloss_factor)
    start = motion.at_rest(machine, math.radians(120))
    end = motion.revolve_implicitly(machine, start, 4, locking.STEP_TOLERANCE)[-1]
    exact = scipy_motion(machine, start[:STATE_SIZE], end[TIME], "LSODA", 1e-10)
    end[[PHI1, PHI2]] += 4 * math.tau
    assert end[:STATE_SIZE] == pytest.approx(exact, abs=2e-3)


@pytest.mark.parametrize("seed", range(6))
def test_the_drift_of_unlike_rotors_is_that_of_fine_explicit_steps(article, seed):
    random = np.random.default_rng(seed)
    gap = 100 * (seed % 2)  # a blow in each revolution, or none: between them, grazing blows amplify any rounding
    machine = article.at(random.uniform(1.6, 2.1), gap)._replace(
        motor_slope=random.uniform(40, 300),
        kloss_factor=random.uniform(0, 5),
        speed_ratio=1 + random.uniform(-1e-4, 1e-4),
        torque_ratio=random.uniform(0.9, 1.1),
        unbalance_ratio=random.uniform(0.95, 1.05),
    )
    start = motion.at_rest(machine, math.radians(60))
    rows, fine = (
        motion.revolve_implicitly(machine, start, 300, locking.STEP_TOLERANCE),
        motion.revolve(machine, start, 300),
    )
    assert motion.phase_difference(rows) == pytest.approx(motion.phase_difference(fine), abs=math.radians(0.1))
    assert rows[-20:, PEAK_FORCE].max() == pytest.approx(fine[-20:, PEAK_FORCE].max(), rel=2e-3)


@pytest.mark.parametrize(("speed", "gap"), [(0.86, 6), (1.9, 0), (3.5, 1.5)])
def test_both_kinds_of_step_give_the_same_lock_time(article, speed, gap):
    machine = article.at(speed, gap)
    start = motion.at_rest(machine, TEN)
    explicit, implicit = (locking.approach(machine, start, TEN, 7000, Job(), implicit=flag) for flag in (False, True))
    assert explicit.lock_time > 0 and implicit.lock_time == pytest.approx(explicit.lock_time, rel=1e-3)


def test_only_stiff_motors_get_implicit_steps(article, design):
    assert motion.has_stiff_motors(article) and not motion.has_stiff_motors(setup_of(design()).machine)

"""The coarse-to-fine filling against maps that are known in full, and the vector lanes against single runs."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import Job
from core.crusher import CrusherModel, analyses
from core.crusher.dynamics import locking, motion, tasks
from core.crusher.dynamics.integrator import PEAK_FORCE, ROCK_WORK
from core.crusher.map_filling import refine
from core.crusher.scaling import setup_of
from core.crusher.stability_map import Cell


def refined(truth):
    runs = np.zeros(truth.shape, int)

    def run(wanted, _):
        runs[wanted] += 1
        return np.where(runs > 0, truth, np.nan)

    return *refine(truth.shape, run), runs


@given(st.integers(2, 50), st.integers(2, 90), st.integers(0, 10**6))
def test_inference_neither_makes_an_antiphase_nor_hides_a_window(rows, columns, seed):
    random = np.random.default_rng(seed)
    y, x = np.mgrid[:rows, :columns]
    truth = np.array([Cell.OTHER, Cell.CRUSHING, Cell.BOTH], float)[((x + random.normal() * y) // 23).astype(int) % 3]
    truth[:, random.integers(columns, size=2)] = Cell.CRUSHING  # windows one speed wide
    truth[random.integers(rows, size=4), random.integers(columns, size=4)] = Cell.IN_PHASE  # and single holes
    outcome, inferred, runs = refined(truth)
    assert np.isfinite(outcome).all() and (runs == ~inferred).all() and (outcome == truth)[~inferred].all()
    assert not (inferred & (outcome == Cell.CRUSHING)).any()
    assert ((outcome == Cell.CRUSHING).all(axis=0) == (truth == Cell.CRUSHING).all(axis=0)).all()


def test_the_runs_gather_at_an_edge_and_find_it_exactly():
    y, x = np.mgrid[:40, :80]
    truth = np.where(np.hypot(x - 30, y) < 27, Cell.IN_PHASE, Cell.OTHER).astype(float)
    outcome, inferred, _ = refined(truth)
    assert (outcome == truth).all() and inferred.mean() > 0.85


def test_inferred_cells_are_marked_and_counted(design):
    analyses.forget()
    between_resonances = {"speed_range_rpm": (400, 500), "gap_range_mm": (200, 300), "jaw_damping_n_s_mm": 12}
    result = CrusherModel(design(stability_map=True, map_cells=(9, 9), **between_resonances)).compute()
    (marks,) = (layer for layer in result.views[0].picture(overlay=1).layers if layer.label == "Dots: inferred")
    assert len(marks.outlines) == round(0.81 * result["map.inferred_percent"]) == 81 - 25 - 4


@pytest.mark.parametrize(
    "changes", [{}, {"contact": "push_only", "unbalance_mismatch_percent": 9, "motor_curve": "linear"}]
)
def test_runs_in_the_lanes_are_those_made_alone_whatever_their_company(design, changes):
    machine, random = setup_of(design(**changes)).machine, np.random.default_rng(1)
    machines = [machine.at(*random.uniform((0.6, -1), (4, 4))) for _ in range(21)]
    runs = [tasks.Run(each, motion.at_rest(each, 2.5), 4 + n % 5, 1e-9, 0.1, 2) for n, each in enumerate(machines)]

    def together(slots):
        found = {}

        def task(number):
            found[number] = yield runs[number]

        tasks.together(machine, iter([task(number) for number in range(len(runs))]), Job(), slots)
        return np.vstack([found[number] for number in range(len(runs))])

    np.testing.assert_array_equal(together(3), together(12))
    np.testing.assert_allclose(together(12), np.vstack([run.rows() for run in runs]), rtol=2e-4, atol=2e-4)


@pytest.mark.parametrize("contact", ["push_only", None])
def test_at_the_map_s_loose_tolerance_the_lanes_keep_the_drift_and_the_blows_of_a_fine_run(design, contact):
    machine = setup_of(design(**({"contact": contact} if contact else {}))).machine
    start, found = motion.revolve(machine, motion.at_rest(machine, 2.6), 20)[-1], []

    def task():
        found.append((yield tasks.Run(machine, start, 60, locking.STEP_TOLERANCE)))

    tasks.together(machine, iter([task()]), Job())
    (rows,), fine = found, motion.revolve(machine, start, 60, 1e-10)
    drift, expected = (np.ptp(motion.phase_difference(each)) for each in (rows, fine))
    assert expected > 0.01 and drift == pytest.approx(expected, rel=0.01)
    assert rows[:, PEAK_FORCE].max() == pytest.approx(fine[:, PEAK_FORCE].max(), rel=0.005)
    assert rows[:, ROCK_WORK].sum() == pytest.approx(fine[:, ROCK_WORK].sum(), rel=0.005) and rows[:, ROCK_WORK].any()


def test_a_lane_that_diverges_tells_its_own_task_and_no_other(design):
    machine, ends = setup_of(design()).machine, []

    def task(phase):
        try:
            ends.append(len((yield tasks.Run(machine, motion.at_rest(machine, phase), 5, 1e-5))))
        except motion.DivergedError:
            ends.append(0)

    tasks.together(machine, iter([task(np.nan), task(1.0), task(2.0)]), Job(), 2)
    assert ends == [0, 5, 5]

import math

import numpy as np
import pytest

from benchmarks.crusher import direct_cell
from core import Cancelled, Job
from core.crusher import (
    CrusherInput,
    CrusherModel,
    analyses,
    confirmation,
    map_filling,
    mismatch,
    recommendation,
    stability_map,
)
from core.crusher.dynamics import drift, motion
from core.crusher.inputs import ARTICLE_START
from core.crusher.scaling import setup_of
from core.crusher.stability_map import Cell, StabilityMap

TEN = math.radians(10)
SMALL = {"stability_map": True, "map_cells": (9, 3), "speed_range_rpm": (900, 1300)}


@pytest.fixture(autouse=True)
def no_remembered_map():
    analyses.forget()


@pytest.mark.parametrize(
    ("speed", "gap", "cell"),
    [(1.9, 0, Cell.CRUSHING), (1.4, 0, Cell.IN_PHASE), (1.3, 10, Cell.BOTH), (2.2, -2, Cell.OTHER)],
)
def test_cells_agree_with_long_direct_integration(article, speed, gap, cell):
    machine = article.at(speed, gap)
    assert stability_map.examine(machine, TEN, Job())[0] == direct_cell(machine, TEN) == cell


def test_seeded_cells_of_a_real_machine_agree_with_long_direct_integration(design):
    machine, random = setup_of(design()).machine, np.random.default_rng(5)
    for speed, gap in random.uniform((0.6, 0.5), (4, 5), (5, 2)):
        assert stability_map.examine(machine.at(speed, gap), TEN, Job())[0] == direct_cell(machine.at(speed, gap), TEN)


def test_tolerated_mismatch_follows_adlers_equation(article):
    machine = article.at(2.5, 1e3)
    start = drift.find_lock(machine, motion.at_rest(machine, 3.0), TEN, Job()).last
    pull_out = 0.05 * 2.5 / 100 * 1.394  # J* ω |H|/h, with H of the undamped modes
    found = [mismatch.tolerated_mismatch(machine, start, angle, 0, Job()) for angle in (TEN, math.pi / 2)]
    assert found == pytest.approx([pull_out * math.sin(TEN), pull_out], rel=0.06)


def test_windows_need_the_whole_column():
    chart = StabilityMap.empty(np.arange(1.0, 7), np.arange(2.0))
    chart.outcome[:], chart.peak_force[:] = [[0, 0, 3, 0, 0, 0], [0, 0, 0, 0, 0, 6]], [[9], [1]]
    first, second = recommendation.windows_of(chart, useful_force=5)
    assert (first.low, first.high, first.open_low, first.crushing) == (1, 2, True, 0.5)
    assert (second.low, second.high, second.open_high) == (4, 5, False)


def test_recommended_speed_holds_at_gaps_that_the_map_did_not_try(design):
    result = CrusherModel(design(**SMALL)).compute()
    assert result.verdict == "pass"
    (window,) = result["answer.speed_windows_rpm"]
    assert window[0] < result["answer.speed_rpm"] < window[1]
    for gap in (3.3, 9.1):
        machine = setup_of(design(speed_rpm=result["answer.speed_rpm"], gap_mm=gap)).machine
        assert direct_cell(machine, TEN) == Cell.CRUSHING


def test_no_window_is_said_plainly():
    given = ARTICLE_START | {"frequency": 1.3, "frequency_range": (1.2, 1.4)}
    result = CrusherModel(CrusherInput(dimensionless=given, stability_map=True, map_cells=(3, 3))).compute()
    assert (result.verdict, result["answer.speed"], result["answer.speed_windows"]) == ("fail", None, [])
    assert result.summary.startswith("No speed")


def test_direct_runs_overrule_a_wrong_map(design):
    setup = setup_of(design())
    chart = StabilityMap.empty(np.array([2.1, 2.2]), np.array([1.0, 2.0]))
    chart.outcome[:], chart.peak_force[:], chart.slip[:] = Cell.CRUSHING, 1, 0
    answer = recommendation.recommend(chart, setup, Job())
    assert (answer.speed, answer.windows) == (None, ())


def test_a_moving_gap_finds_where_the_phase_flips(design):
    machine = setup_of(design()).machine
    assert not confirmation.gaps_that_flip(machine.at(3.1, 1), machine.at(3.1, 4), TEN, Job())
    # Between the second and third resonance, jaws that miss the rock can only run in phase.
    assert confirmation.gaps_that_flip(machine.at(1.3, 1), machine.at(1.3, 60), TEN, Job())[-1] == 60


def test_cells_that_do_not_converge_are_never_antiphase(design, monkeypatch):
    monkeypatch.setattr(drift, "MAX_BURSTS", 1)
    result = CrusherModel(design(**SMALL)).compute()
    assert (result["map.not_converged"], result["answer.speed_rpm"]) == (27, None)


def test_a_click_simulates_its_cell_and_keeps_the_map(design, monkeypatch):
    (view,) = (view for view in CrusherModel(design(**SMALL)).compute().views if view.key == "map")
    edits = {key.removeprefix("physical."): value for key, value in view.pick(1060, 8).items()}
    assert edits == {"speed_rpm": 1050, "gap_mm": 7, "end_gap_mm": None, "gap_change_s": None, "simulate": True}
    monkeypatch.setattr(map_filling, "parallel_map", None)
    monkeypatch.setattr(analyses, "recommend", None)
    partials = []
    result = CrusherModel(design(**SMALL, **edits)).compute(Job(on_partial=partials.append))
    assert result["simulation.regime"] == "antiphase"
    assert all("map" in [view.key for view in partial.views] and partial.verdict == "warn" for partial in partials)


def test_the_map_fills_in_and_a_cancelled_one_is_taken_up_again(design, monkeypatch):
    monkeypatch.setattr(map_filling, "SHOW_INTERVAL", math.inf)
    filled, finer = [], SMALL | {"map_cells": (9, 2)}

    def watch(partial):
        (view,) = (view for view in partial.views if view.key == "map")
        cells, *others = view.picture(overlay=1).layers
        guessed = sum(len(layer.outlines) for layer in others if layer.label == "Dots: inferred")
        filled.append(int(np.isfinite(cells.values).sum() - guessed))
        assert (
            sum(cells.categories[int(n)][0].startswith("Antiphase") for n in cells.values.flat if n >= 0) <= filled[-1]
        )
        if len(filled) == 2:
            job.cancel()

    job = Job(on_partial=watch)
    with pytest.raises(Cancelled):
        CrusherModel(design(**finer)).compute(job)
    CrusherModel(design(**finer)).compute(Job(on_partial=watch))
    assert filled == [0, 10, 10, 10, 18]

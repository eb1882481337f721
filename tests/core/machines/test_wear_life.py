"""Wear life, against the recomputed fits of the saw discs and against simulated inspections."""

import numpy as np
import pytest

from core import InputError
from core.machines.wear_life.parabola import Fit, Line
from tests.varied_inputs import computed, not_passed, results_of_any_input

TOOL = "wear_life"
PEENED, UNTREATED = ((90, 412, 834), (0.2, 0.4, 0.6)), ((16, 60, 168), (0.28, 0.6, 1.2))


def rows(times, wear):
    return [{"time_h": t, "wear_mm": h} for t, h in zip(times, wear, strict=True)]


def curve(data, a, c):
    return Fit(*np.array(data), Line(a, c, 0, 1, 0, 1))


@pytest.mark.parametrize(("data", "a", "c"), [(PEENED, 15.429, 2303.06), (UNTREATED, 13.462, 108.40)])
def test_least_squares(data, a, c):
    result = computed(TOOL, readings=rows(*data))
    assert (round(result["start_h"], 3), round(result["slope_h_mm2"], 2)) == (a, c)


@pytest.mark.parametrize(
    ("data", "constants", "fitted", "squares"),
    [
        (PEENED, (11.333, 2325.0), (104.3, 383.3, 848.3), (1233, 1208)),
        (UNTREATED, (12.542, 109.87), (21.2, 52.1, 170.7), (96.6, 94.4)),
    ],
)
def test_the_printed_normal_equations_fit_worse(data, constants, fitted, squares):
    t, h = np.array(data)
    a, c = np.linalg.solve([[3, sum(h**2)], [sum(h), sum(h**3)]], [sum(t), t @ h])
    assert (a, c) == pytest.approx(constants, rel=5e-5)
    assert curve(data, a, c).life(h) == pytest.approx(fitted, abs=0.05)
    assert (sum((t - a - c * h**2) ** 2), Line.through(h**2, t).squares) == pytest.approx(squares, rel=1e-3)


@pytest.mark.parametrize(
    ("printed", "wear", "life"),
    [(curve(PEENED, 11.3, 2325), (0.182, 0.162), 1499), (curve(UNTREATED, 12.5, 110), (0.828, 0.735), 82.9)],
)
def test_wear_and_life_from_the_printed_constants(printed, wear, life):
    assert (printed.wear_at(88), printed.wear_at(72)) == pytest.approx(wear, abs=5e-4)
    assert printed.life(0.8) == pytest.approx(life, rel=3e-4)


@pytest.mark.parametrize("scattered", ["time", "wear"])
def test_the_band_holds_a_further_reading_as_often_as_it_says(scattered):
    draw, true, held = np.random.default_rng(1), np.array([0.2, 0.3, 0.4, 0.5, 0.6, 0.55]), 0
    for _ in range(2500):
        times = 15 + 2300 * true**2 + (scattered == "time") * draw.normal(0, 20, 6)
        wear = true + (scattered == "wear") * draw.normal(0, 0.01, 6)
        low, high = Fit(times[:5], wear[:5], Line.through(wear[:5] ** 2, times[:5])).band(wear[5], 90, 1e-5)
        held += low <= times[5] <= high
    assert 0.89 <= held / 2500 <= 0.98


def test_readings_that_happen_to_fit_exactly_still_get_a_band():
    result = computed(TOOL, readings=rows((100, 400, 900), (0.2, 0.4, 0.6)))
    assert result["least_life_h"] < 0.8 * result["life_h"]


@pytest.mark.parametrize(
    ("edits", "found"),
    [
        ({}, {}),
        ({"interval_h": 700}, {"interval": "warn"}),
        ({"interval_h": 840}, {"interval": "fail"}),
        ({"limit_mm": 0.8}, {"interval": "warn", "span": "warn"}),
        ({"readings": rows((100, 500, 900), (0.2, 0.3, 0.7)), "interval_h": None}, {"shape": "warn"}),
        ({"readings": rows((90, 834), (0.2, 0.6)), "resolution_mm": None}, {"interval": "warn", "count": "warn"}),
    ],
)
def test_what_earns_no_pass(edits, found):
    assert not_passed(computed(TOOL, **edits)) == found


@pytest.mark.parametrize("wear", [(0.6, 0.4, 0.2), (0.3, 0.3, 0.3)])
def test_wear_that_does_not_grow_is_refused(wear):
    with pytest.raises(InputError, match="readings"):
        computed(TOOL, readings=rows((1, 2, 3), wear))


def test_any_input():
    for _, result in results_of_any_input(TOOL, 80):
        assert 0 <= result["least_life_h"] <= result["life_h"] <= result["most_life_h"]

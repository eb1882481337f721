"""Chip breaking, against the recomputed values of Sheleg and Danilchik's method and a cut simulated turn by turn."""

import numpy as np
import pytest

from core import InputError
from core.machines.chip_breaking.paths import tuned_cycles
from tests.varied_inputs import computed, not_passed, results_of_any_input

TOOL, EXACT = "chip_breaking", {"frequency_error_percent": 0, "stroke_loss_percent": 0}


def simulated(feed, stroke, asymmetry, cycles, points=4000):
    """The thickness of the last turn against the furthest that the cutter has been at each angle."""
    turns = np.arange(30)[:, None] + np.linspace(0, 1, points, endpoint=False)
    phase, rise = turns * cycles % 1, asymmetry / (1 + asymmetry)
    place = feed * turns + stroke * np.minimum(phase / rise, (1 - phase) / (1 - rise))
    return (place[1:] - np.maximum.accumulate(place)[:-1])[12:].ravel()


@pytest.mark.parametrize(
    ("asymmetry", "cycles", "least", "greatest"),
    [
        (1, 2.5, 0, 2),
        (2, 7 / 3, 0, 1.5),
        (3, 2.25, 0, 4 / 3),
        (4, 2.2, 0, 1.25),
        (0.25, 2.8, 0, 1.25),
        (4, 2.18, 0.1, 1.225),
        (4, 2.22, 0.025, 1.275),
    ],
)
def test_the_spacing_of_the_paths(asymmetry, cycles, least, greatest):
    result = computed(TOOL, asymmetry=asymmetry, frequency_hz=10 * cycles, stroke_mm=0.2, **EXACT)
    assert (result["least_spacing_mm"] / 0.2, result["peak_feed_mm"] / 0.2) == pytest.approx((least, greatest))
    assert ("parts" in not_passed(result)) == (least > 0)
    assert least or tuned_cycles(2, asymmetry / (1 + asymmetry), 0) == pytest.approx(cycles)


def test_exact_tuning_needs_a_stroke_of_one_feed():
    result = computed(TOOL, **EXACT)
    assert (result["frequency_hz"], result["stroke_mm"]) == pytest.approx((22, 0.2))
    assert round(result["longest_chip_mm"], 1) == 85.7


@pytest.mark.parametrize(("asymmetry", "length", "error"), [(4, 90, 1), (0.5, 30, 2), (1, 400, 10), (2, 20, 3.5)])
def test_the_sized_setting_parts_the_chip_at_any_drift_and_a_shorter_stroke_does_not(asymmetry, length, error):
    result = computed(TOOL, asymmetry=asymmetry, chip_length_mm=length, frequency_error_percent=error)
    stroke, drifted = result["stroke_mm"], result["cycles_per_revolution"] * (1 + np.array([-1, 0, 1]) * error / 100)
    for cycles in drifted:
        parted = np.flatnonzero(simulated(0.2, 0.9 * stroke, asymmetry, cycles) <= 0.002)
        assert np.diff(parted).max() * np.pi * 60 / 4000 <= length
    assert all(simulated(0.2, 0.88 * stroke, asymmetry, cycles).min() > 0 for cycles in drifted[::2])
    thickest = max(simulated(0.2, stroke, asymmetry, q, 600).max() for q in np.linspace(*drifted[::2], 150))
    assert thickest == pytest.approx(result["peak_feed_mm"], rel=0.01)
    assert np.pi * 60 / max(drifted[0] - 1, 1e-9) > length


def test_the_setting_passes_when_typed_as_shown():
    shown = {figure.key: figure.text for figure in computed(TOOL).figures[:2]}
    assert computed(TOOL, **shown).verdict == "pass"


def test_outside_the_range_is_no_pass():
    assert not_passed(computed(TOOL, asymmetry=6)) == {"asymmetry_range": "warn"}
    assert not_passed(computed(TOOL, spindle_rpm=6000)) == {"frequency_range": "warn"}
    assert not_passed(computed(TOOL, roughness_um=8)) == {"roughness": "fail"}


@pytest.mark.parametrize(
    ("edits", "key"),
    [
        ({"frequency_hz": 20}, "frequency_hz"),
        ({"chip_length_mm": 2}, "frequency_error_percent"),
        ({"stroke_mm": 5}, "stroke_mm"),
    ],
)
def test_refusals(edits, key):
    with pytest.raises(InputError, match=key):
        computed(TOOL, **edits)


def test_any_input():
    for inputs, result in results_of_any_input(TOOL, 60):
        if inputs.frequency_hz is None and inputs.stroke_mm is None:
            assert not {"parts", "length"} & not_passed(result).keys()

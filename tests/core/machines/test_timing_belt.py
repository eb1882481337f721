"""The timing belt, against recomputed values of the published law, and Prony's method."""

from functools import partial

import numpy as np
import pytest

from core import InputError
from core.machines.timing_belt import TimingBeltInput
from core.machines.timing_belt.relaxation import law_of
from tests.varied_inputs import computed, results_of_any_input, statuses

belt = partial(computed, "timing_belt")
published = partial(belt, source="published", readings=None)
AMPLITUDES, SECONDS = np.array([19.5, 4.3, 0.2]), np.array([3.3e8, 1.06e6, 2e4])


def curve(hours):
    return np.exp(-np.outer(hours, 3600 / SECONDS)) @ AMPLITUDES


def rows(hours, tensions):
    return [{"time_h": float(t), "tension_n": float(y)} for t, y in zip(hours, tensions, strict=True)]


def prony(samples):
    """The time constants in seconds, from seven samples 12 h apart."""
    factors = np.linalg.lstsq(np.array([samples[j : j + 3] for j in range(4)]), -samples[3:], rcond=None)[0]
    return np.sort(-12 * 3600 / np.log(np.roots([1, *factors[::-1]])))[::-1]


def test_the_published_curve():
    law = law_of(TimingBeltInput(wanted_tension_n=20, service_h=2000, source="published", width_mm=2))
    found = law.start * law.retained([24, 100, 250, 500, 1000, 2000, 7.26e6 / 3600])
    assert found == pytest.approx([23.461, 22.541, 21.287, 20.181, 19.432, 19.084, 19.0802], abs=5e-4)


def test_the_fitting_factor_and_the_time_to_tension_again():
    assert published()["centring_factor"] == pytest.approx(1.189, abs=5e-4)
    centred = published(band_percent=[90, 110])
    assert (centred["run_in_tension_n"], centred["end_tension_n"]) == pytest.approx((105.5, 94.5), abs=0.05)
    assert [round(published(fitting_tension_n=each)["retension_h"]) for each in (112, 115)] == [444, 655]
    assert centred.verdict == "warn"


def test_the_fit_agrees_with_prony_on_exact_samples_and_survives_rounding():
    hours = 12 * np.arange(7)
    assert prony(curve(hours)) == pytest.approx(SECONDS, rel=1e-4)
    assert prony(curve(hours).round(2)) == pytest.approx([7.0e6, 7.5e4, 2.0e4], rel=0.03)
    hours = np.r_[0, 6, 12, 24, 36, 48, 72, 96, 168 * np.arange(1, 13)]
    for tensions, amplitudes, seconds in [
        (curve(hours), AMPLITUDES, SECONDS),
        (curve(hours).round(2), [19.51, 4.29, 0.2], [3.23e8, 1.055e6, 2.02e4]),
    ]:
        terms = belt(readings=rows(hours, tensions))["terms"]
        assert [term["amplitude_n"] for term in terms] == pytest.approx(amplitudes, abs=0.005)
        assert [3600 * term["time_h"] for term in terms] == pytest.approx(seconds, rel=3e-3)


def test_the_plan_from_readings_holds_on_the_true_curve():
    result = belt()
    tensions = result["fitting_tension_n"] / 24 * curve([250, result["retension_h"]])
    assert tensions == pytest.approx([105, 95], abs=0.06)
    assert belt(service_h=1000).verdict == "pass"


def test_readings_that_are_short_sparse_scattered_or_at_another_tension_do_not_pass():
    def judged(hours, noise=0.0, **changes):
        return statuses(belt(readings=rows(hours, 5 * curve(hours) + noise), service_h=1000, **changes))

    hours = np.array([0, 6, 24, 100, 250, 500, 1000, 2000])
    assert judged(hours[:5])["measured_time"] == "warn"
    assert judged(hours[1:])["first_reading"] == "warn"
    assert judged([0, 1, 2, 4, 2000])["spacing"] == "warn"
    assert judged(hours, (-1) ** np.arange(8))["scatter"] == "warn"
    assert judged(hours, wanted_tension_n=50)["measured_tension"] == "warn"
    assert judged(hours, fitting_tension_n=130)["run_in"] == "fail"


@pytest.mark.parametrize(
    ("hours", "tensions", "key"),
    [
        ([0, 2, 2, 4], [4, 3, 2, 1], "2.time_h"),
        ([0, 1, 2, 3], [4, 4, 4, 5], "3.tension_n"),
    ],
)
def test_impossible_readings(hours, tensions, key):
    with pytest.raises(InputError, match=f"readings.{key}"):
        belt(readings=rows(hours, tensions))


def test_any_design():
    found = results_of_any_input("timing_belt", 25)
    assert len(found) > 8
    assert all(
        result["end_tension_n"] <= result["run_in_tension_n"] <= result["fitting_tension_n"] * (1 + 1e-12)
        for _, result in found
    )


def test_any_readings():
    rng = np.random.default_rng(1)
    for count in range(4, 14):
        hours = np.r_[0, np.cumsum(10 ** rng.uniform(-1, 3, count - 1))]
        tensions = np.r_[130, rng.uniform(60, 129, count - 1)]
        result = belt(readings=rows(hours, tensions), run_in_h=1)
        assert result["fitting_tension_n"] > 0
        assert result.verdict != "pass"


def test_readings_that_fall_ever_faster_overrule_the_curve():
    times = np.r_[0, 6, 12, 24, 48, np.arange(100, 2001, 100)]
    tensions = 360 + 40 * np.exp(-times / 30) - 14 * np.clip(times / 500 - 3, 0, 1) ** 2
    readings = [{"time_h": float(t), "tension_n": round(float(f), 1)} for t, f in zip(times, tensions, strict=True)]
    result = computed("timing_belt", wanted_tension_n=366, fitting_tension_n=400, readings=readings)
    assert (statuses(result)["service"], result["end_tension_n"]) == ("warn", 346)
    assert result["retension_h"] == pytest.approx(1500 + 500 * np.sqrt((360 - 0.95 * 366) / 14), abs=5)

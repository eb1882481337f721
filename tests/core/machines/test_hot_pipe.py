"""The pipe is that of Shirvel and Kulak; its check values were recomputed apart from this code, with assumed data."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError
from core.machines.hot_pipe import HotPipeInput, HotPipeModel

PIPE = {
    "inner_radius_mm": 250,
    "outer_radius_mm": 275,
    "pressure_mpa": 12,
    "outside_temperature_c": 490,
    "duration_h": 10000,
    "youngs_modulus_mpa": 165000,
    "expansion_per_k": 18e-6,
    "yield_mpa": 200,
    "creep_rate_per_h": 1e-6,
    "creep_stress_mpa": 100,
    "creep_exponent": 5.5,
}


def compute(**changes):
    return HotPipeModel(HotPipeInput(**PIPE | changes)).compute()


def hoop(result, when):
    return result[f"{when}.bore_hoop_stress_mpa"], result[f"{when}.outside_hoop_stress_mpa"]


def test_the_check_values():
    result = compute()
    assert hoop(result, "start") == pytest.approx((126.29, 114.29), abs=0.005)
    assert result["start.bore_axial_stress_mpa"] == pytest.approx(57.14, abs=0.005)
    assert result["start.bore_growth_mm"] == pytest.approx(0.1708, abs=5e-5)
    assert hoop(compute(duration_h=100), "end") == pytest.approx((119.02, 120.18), abs=0.05)  # there with steps of 2 h
    assert hoop(result, "end") == pytest.approx((116.10, 123.74), abs=0.005)
    assert result["end.bore_hoop_creep_percent"] == pytest.approx(1.538, abs=0.001)
    assert result["end.bore_growth_mm"] == pytest.approx(4.00, abs=0.005)
    assert result["thermal_growth_mm"] == pytest.approx(2.1, abs=0.02)


def test_thermal_stress_and_held_ends():
    assert hoop(compute(pressure_mpa=0, bore_temperature_c=510), "start") == pytest.approx((-43.78, 41.08), abs=0.005)
    assert compute(ends="held", stress_free_temperature_c=490)["start.bore_axial_stress_mpa"] == pytest.approx(
        34.3, abs=0.05
    )
    held = compute(ends="held")
    assert (held["start.bore_axial_stress_mpa"], held.verdict) == (pytest.approx(-1362, abs=0.5), "fail")


@settings(max_examples=25)
@given(st.floats(1.01, 4), st.floats(1, 9), st.floats(0, 0.49))
def test_any_wall_starts_as_lame_and_settles_as_bailey(ratio, m, nu):
    p = 100 * m / math.sqrt(3) * (ratio ** (2 / m) - 1) / ratio ** (2 / m)  # 100 MPa at the bore when steady
    result = compute(
        outer_radius_mm=250 * ratio,
        pressure_mpa=p,
        creep_exponent=m,
        poisson_ratio=nu,
        duration_h=1.5e5,
        strain_limit_percent=10,
    )
    k = p / (ratio**2 - 1)
    assert hoop(result, "start") == pytest.approx((k * (1 + ratio**2), 2 * k), rel=1e-8)
    steady = [p * (1 + (2 / m - 1) * x ** (2 / m)) / (ratio ** (2 / m) - 1) for x in (ratio, 1)]
    assert hoop(result, "end") == pytest.approx(steady, abs=0.05)
    assert result["limit_time_h"] == pytest.approx(1e5, rel=0.03)  # 10 % at 1e-6 per hour, less the first relaxation


def test_the_limit_is_found_beyond_the_service_life():
    time = compute(duration_h=10)["limit_time_h"]
    assert compute(duration_h=time)["end.creep_strain_percent"] == pytest.approx(1, rel=1e-4)


def test_thinning_agrees_with_stepping_a_thin_tube():
    result = compute(outer_radius_mm=252.5, pressure_mpa=1.2, strain_limit_percent=5)
    strains = np.linspace(0, 0.05 * math.sqrt(3) / 2, 1000)
    stress = math.sqrt(3) / 2 * 1.2 * 251.25 * np.exp(strains) / (2.5 * np.exp(-strains))
    time = np.trapezoid(1 / (math.sqrt(3) / 2 * 1e-6 * (stress / 100) ** 5.5), strains)
    assert result["thinned_limit_time_h"] == pytest.approx(time, rel=0.015)


def test_a_thin_tube_yields_by_its_law():
    result = compute(outer_radius_mm=250.5, pressure_mpa=0.3, yield_mpa=100, plasticity={"exponent": 6}, duration_h=1)
    stress = math.sqrt(3) / 2 * 0.3 * 250.25 / 0.5
    assert result["plastic_strain_percent"] == pytest.approx(0.2 * ((stress / 100) ** 6 - 1), rel=0.01)
    assert result.verdict == "warn"


def test_a_falling_pressure_and_a_hotter_wall():
    whole = compute()["end.creep_strain_percent"]
    half = compute(pressure_history=[{"time_h": 5000, "pressure_mpa": 12}, {"time_h": 5000.1, "pressure_mpa": 0}])
    assert half["end.creep_strain_percent"] == pytest.approx(whole / 2, rel=0.01)
    assert half["limit_time_h"] is None
    hotter = compute(outside_temperature_c=500, creep_temperature_c=490, activation_energy_kj_mol=300)
    assert hotter["end.creep_strain_percent"] / whole == pytest.approx(
        math.exp(300e3 / 8.3145 * (1 / 763.15 - 1 / 773.15)), rel=0.005
    )


def test_a_runaway_gives_no_end_values():
    result = compute(creep_rate_per_h=1e-3)
    assert (result.verdict, result["end.bore_growth_mm"]) == ("fail", None)
    assert all(view.picture() for view in result.views)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"outer_radius_mm": 240}, "outer_radius_mm"),
        ({"activation_energy_kj_mol": 300}, "creep_temperature_c"),
        ({"pressure_history": [{"time_h": 5, "pressure_mpa": 1}] * 2}, "pressure_history.1.time_h"),
        ({"pressure_mpa": 100, "plasticity": {"exponent": 20}}, "pressure_mpa"),
        ({"creep_stress_mpa": 0.1}, "creep_rate_per_h"),
    ],
)
def test_refusals(changes, key):
    with pytest.raises(InputError, match=key):
        compute(**changes)


def test_the_cut_away_is_three_quarters(reloaded):
    assert reloaded(compute().solids[0].mesh).volume == pytest.approx(
        0.75 * math.pi * (275**2 - 250**2) * 220, rel=1e-3
    )


def test_a_pipe_hotter_than_its_creep_data_does_not_get_their_life():
    hot = {"outside_temperature_c": 590, "creep_temperature_c": 490, "duration_h": 1000}
    ignored = compute(**hot)
    life, unused = (check for check in ignored.checks if check.status != "pass")
    assert (life.key, unused.key) == ("life", "unused.creep_temperature_c")
    assert "activation energy" in unused.advice and "490 °C" in ignored.summary
    mended = compute(**hot | unused.fixes[0].edits)
    arrhenius = math.exp(400e3 / 8.314462 * (1 / 763.15 - 1 / 863.15))
    assert ignored["limit_time_h"] / mended["limit_time_h"] == pytest.approx(arrhenius, rel=1e-3)
    assert mended.verdict == "fail"
    assert compute(creep_temperature_c=490, duration_h=1000).verdict == "pass"


def test_a_gradient_needs_an_activation_energy():
    assert [c.key for c in compute(bore_temperature_c=510, duration_h=1000).checks if c.status != "pass"] == [
        "even_wall"
    ]

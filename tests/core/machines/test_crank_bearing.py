"""Printed values are from Vestnik Mashinostroeniya, 2021, no. 7; the others were recomputed apart from this code."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from core import InputError
from core.machines.crank_bearing import CrankBearingInput, CrankBearingModel
from core.machines.crank_bearing.balance import Bearing, Fits, hole_flow
from core.machines.crank_bearing.oil import Oil
from core.machines.crank_bearing.reynolds import GRID, reynolds_law, solve_film

DIESEL = {
    "diameter_mm": 50,
    "length_mm": 25,
    "clearance_um": 42.5,
    "speed_rpm": 2050,
    "load_n": 5350,
    "feed_pressure_mpa": 0.4,
    "feed_temperature_c": 78,
}


def compute(**changes):
    return CrankBearingModel(CrankBearingInput(**DIESEL | changes)).compute()


@pytest.mark.parametrize(
    ("temperature", "phi", "drag", "q1", "q2", "flow", "made", "removed", "film"),
    [
        (90, 1.0576, 4.845, 0.2221, 0.0945, 1.806, 111.8, 38.5, 5.69),
        (100, 1.4405, 5.243, 0.2254, 0.1366, 2.064, 88.8, 81.6, 4.87),
        (110, 1.8732, 5.640, 0.2266, 0.1859, 2.352, 73.5, 136.6, 4.23),
        (None, 1.4849, 5.286, 0.2256, 0.1416, 2.094, 86.9, 86.9, 4.79),
    ],
)
def test_the_diesel(temperature, phi, drag, q1, q2, flow, made, removed, film):
    bearing = Bearing(CrankBearingInput(**DIESEL))
    state = bearing.at(temperature, bearing.fits) if temperature else bearing.balance(bearing.fits)
    assert state.temperature == pytest.approx(temperature or 101.07, abs=0.005)
    assert (state.load_number, state.leakage, state.feed_flow) == pytest.approx((phi, q1, q2), abs=1e-4)
    assert (state.drag, 1e6 * state.flow) == pytest.approx((drag, flow), abs=1e-3)
    assert (state.friction_heat, state.removed_heat) == pytest.approx((made, removed), abs=0.06)
    assert bearing.film_um(bearing.fits, 5350, state.viscosity) == pytest.approx(film, abs=0.006)


@pytest.mark.parametrize(
    ("temperature", "phi", "fitted", "solved", "beta", "flow", "removed", "made", "implied"),
    [
        (90, 1.058, 0.7325, 0.743, 0.2391, 1.849, 39.5, 112, 2.885),
        (100, 1.440, 0.7710, 0.784, 0.2537, 2.088, 82.5, 89, 2.886),
        (110, 1.873, 0.8009, 0.815, 0.2655, 2.344, 136.1, 73, 2.861),
    ],
)
def test_the_printed_table(temperature, phi, fitted, solved, beta, flow, removed, made, implied):
    bearing = Bearing(CrankBearingInput(**DIESEL))
    state = bearing.at(temperature, bearing.fits)
    assert 1000 * phi * state.viscosity == pytest.approx(14.405, abs=0.006)
    assert (Fits(0.5).eccentricity(phi), state.feed_coefficient) == pytest.approx((fitted, beta), abs=1e-4)
    assert reynolds_law(0.5, 120).eccentricity(phi) == pytest.approx(solved, abs=0.001)
    assert bearing.oil.heat_capacity(temperature) * flow * 1e-6 * (temperature - 78) == pytest.approx(removed, abs=0.06)
    assert 2 * 0.85e-3 * made / (state.viscosity * state.drag) == pytest.approx(implied, abs=0.002)


def test_the_leakage_formula_is_that_of_the_wider_arc():
    assert Fits(0.5).leakage(0.73) == pytest.approx(0.222, abs=0.001)
    assert [solve_film(0.5, arc, 0.73).leakage for arc in (180, 120)] == pytest.approx([0.226, 0.122], abs=0.002)


@pytest.mark.parametrize("chi", [0.3, 0.6])
def test_a_short_bearing_is_ocvirks(chi):
    """A half bearing's film ends at the thinnest point; with P from the short-bearing formula the force is an
    integral."""
    film = solve_film(0.05, 180, chi)
    offset = film.angles - film.attitude
    middle = np.maximum(-3 * 0.05**2 * chi * np.sin(offset) / (1 - chi * np.cos(offset)) ** 3, 0)
    assert film.pressure[:, 0].max() == pytest.approx(middle.max(), rel=0.02)
    assert film.load_number == pytest.approx(np.trapezoid(middle * np.cos(film.angles), film.angles) / 3, rel=0.03)


@pytest.mark.parametrize(("ratio", "chi"), [(0.1, 0.9), (0.5, 0.5), (0.5, 0.98), (2, 0.9)])
def test_the_grid_and_the_table_are_fine_enough(ratio, chi):
    finer = solve_film(ratio, 120, chi, (2 * GRID[0], 2 * GRID[1]))
    assert reynolds_law(ratio, 120).eccentricity(finer.load_number) == pytest.approx(chi, abs=0.001)


def test_two_points_of_an_oil_give_a_third():
    """The article's oil at 90 and 110 °C predicts its own value at 100 °C."""
    first, middle, last = CrankBearingInput(**DIESEL).oil
    assert 1000 * Oil([first, last]).viscosity(100) == pytest.approx(middle.viscosity_mpa_s, rel=0.015)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"length_mm": 110}, "length_ratio"),
        ({"load_n": 30}, "load_number"),
        ({"load_n": 300}, "feed_formula"),
        ({"feed_temperature_c": 30}, "oil_data"),
        ({}, "film"),
    ],
)
def test_warnings(changes, key):
    assert next(check for check in compute(reynolds=False, **changes).checks if check.key == key).status == "warn"


def test_an_overloaded_bearing_fails_and_shows_no_film():
    result = compute(heavy_load_n=5e6)
    assert (result.verdict, result["heavy_film_um"], result["reynolds.heavy_film_um"]) == ("fail", None, None)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"heavy_load_n": 1}, "heavy_load_n"),
        ({"clearance_um": 2000}, "clearance_um"),
        ({"speed_rpm": 1e5, "clearance_um": 1}, "speed_rpm"),
    ],
)
def test_refusals(changes, key):
    with pytest.raises(InputError, match=key):
        compute(**changes)


@settings(max_examples=60)
@given(
    st.floats(10, 400),
    st.floats(0.05, 3),
    st.floats(0.3, 3),
    st.floats(50, 9000),
    st.floats(0.01, 60),
    st.floats(0, 1),
    st.floats(0, 130),
)
def test_any_bearing_balances_or_is_refused(diameter, ratio, clearance, speed, unit_load, feed, temperature):
    sizes = {
        "diameter_mm": diameter,
        "length_mm": ratio * diameter,
        "clearance_um": clearance * diameter,
        "speed_rpm": speed,
    }
    duty = {"load_n": unit_load * ratio * diameter**2, "feed_pressure_mpa": feed, "feed_temperature_c": temperature}
    try:
        result = compute(reynolds=False, **sizes, **duty)
    except InputError as error:
        assert error.problems[0].key == "speed_rpm"
        return
    removed = result["flow_cm3_s"] * (result["temperature_c"] - temperature)
    assert 1.77 < result["friction_w"] / removed < 1.82  # c ρ of this oil, in J/(cm³·K)
    assert all(view.picture() for view in result.views)


def test_the_half_shell(reloaded):
    assert reloaded(compute().solids[0].mesh).volume == pytest.approx(math.pi * 2.5 * (25.02125 + 1.25) * 25, rel=1e-3)


@pytest.mark.parametrize(
    ("ratio", "chi", "sommerfeld", "attitude"),
    [(1, 0.2, 0.631, 74.02), (1, 0.6, 0.121, 50.58), (1, 0.9, 0.0188, 26.45), (0.5, 0.6, 0.319, 48.14)],
)
def test_a_full_bearing_is_raimondi_and_boyds(ratio, chi, sommerfeld, attitude):
    """Their table of 1958, which starts the film at its thickest point; S = 1/(2π Φ)."""
    film = solve_film(ratio, 360, chi)
    assert 1 / (2 * math.pi * film.load_number) == pytest.approx(sommerfeld, rel=0.02)
    assert math.degrees(film.attitude) == pytest.approx(attitude, abs=1.5)


def test_a_full_bearing_with_one_viscosity():
    """A separate Reynolds solution gives 16.28 µm."""
    oil = [{"temperature_c": 60, "viscosity_mpa_s": 22.75, "specific_heat_j_kg_k": 1760, "density_kg_m3": 861}]
    sizes = {"diameter_mm": 63.5, "length_mm": 63.5, "clearance_um": 76.2, "arc_deg": 360, "oil": oil}
    result = compute(**sizes, speed_rpm=850, load_n=6672, feed_pressure_mpa=0, feed_temperature_c=60)
    assert result["mean_film_um"] == result["reynolds.mean_film_um"] == pytest.approx(16.28, rel=0.02)
    assert result["viscosity_mpa_s"] == pytest.approx(22.75)
    assert (
        "constant"
        in next(check for check in result.checks if check.key == "oil_data" and check.status == "warn").advice
    )


@pytest.mark.parametrize("arc", [60, 180, 360])
def test_the_headline_film_is_that_of_the_typed_arc(arc):
    result = compute(arc_deg=arc)
    assert result["heavy_film_um"] == result["reynolds.own_heavy_film_um"]
    assert f"{result['heavy_film_um']:.2f} µm" in result.summary
    assert result["temperature_c"] == result["reynolds.own_temperature_c"]
    assert all(view.picture() for view in result.views)


def test_what_keeps_a_sound_bearing_from_passing():
    def warnings(**changes):
        return [check.key for check in compute(allowed_film_um=1.5, **changes).checks if check.status != "pass"]

    assert warnings() == []
    assert warnings(reynolds=False) == ["confirmed"]
    assert warnings(load_diagram=[{"angle_deg": angle, "load_n": 7000} for angle in (0, 720)]) == ["diagram_mean"]
    assert "laminar" in warnings(diameter_mm=600, length_mm=400, clearance_um=1200, speed_rpm=3600, load_n=5e5)


def flow_from_hole(share, eccentricity, length_ratio, cells=60):
    """By finite differences of div(h³ grad p) = 0, with p = 1 in the hole; in units of c³ p / μ."""
    step = 2 * length_ratio / cells  # in radii
    x, z = np.meshgrid(np.arange(-4 * cells, 4 * cells + 1) * step, (np.arange(cells + 1) - cells / 2) * step)
    inside = np.abs(x[0]) <= math.pi
    x, z = x[:, inside], z[:, inside]
    cubed, hole = (1 + eccentricity * np.cos(x)) ** 3, np.hypot(x, z) <= share * length_ratio
    number = np.arange(x.size).reshape(x.shape)
    pairs = np.hstack([[number[:-1].ravel(), number[1:].ravel()], [number[:, :-1].ravel(), number[:, 1:].ravel()]])
    links = sparse.coo_matrix((cubed.ravel()[pairs].mean(axis=0), pairs), (x.size, x.size))
    matrix = sparse.csgraph.laplacian((links + links.T).tocsr()).tocsr()
    free = ~(hole | (number < x.shape[1]) | (number >= x.size - x.shape[1])).ravel()
    pressure = hole.ravel().astype(float)
    pressure[free] = sparse.linalg.spsolve(matrix[free][:, free], -matrix[free] @ pressure)
    return (matrix @ pressure)[hole.ravel()].sum() / 12


@pytest.mark.parametrize(("share", "length_ratio"), [(0.2, 0.1), (0.33, 0.08), (0.25, 0.5), (0.5, 0.16)])
def test_the_flow_of_the_oil_hole_agrees_with_finite_differences(share, length_ratio):
    assert hole_flow(share, 0.9) == pytest.approx(flow_from_hole(share, 0.9, length_ratio), rel=0.15)


def test_a_narrow_bearing_does_not_pass_on_oil_that_its_hole_cannot_feed():
    oil = [
        {"temperature_c": 40, "viscosity_mpa_s": 125, "specific_heat_j_kg_k": 1950, "density_kg_m3": 885},
        {"temperature_c": 150, "viscosity_mpa_s": 4, "specific_heat_j_kg_k": 2350, "density_kg_m3": 820},
    ]
    sizes = {"diameter_mm": 150, "length_mm": 12, "clearance_um": 150, "arc_deg": 360, "feed_hole_mm": 4}
    duty = {"speed_rpm": 3000, "load_n": 3000, "feed_temperature_c": 85, "oil": oil}
    result = compute(**sizes, **duty, allowed_film_um=6.5, allowed_temperature_c=95)
    warnings = {check.key: check.value for check in result.checks if check.status == "warn"}
    assert warnings == {"hole_temperature": pytest.approx(97.9, abs=0.5), "hole_film": pytest.approx(6.22, abs=0.06)}

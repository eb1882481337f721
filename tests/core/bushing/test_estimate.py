"""The article's limits, the quick estimate and the material data."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.base.inputs.fields import fields_of
from core.bushing import BushingInput, article
from core.bushing.inputs.tables import Material
from core.bushing.materials import ALLOYS, LUBRICANTS


@pytest.mark.parametrize(
    ("angle", "friction", "strain", "ratio"),
    [
        (5, 0.05, 12, 1.36),  # as printed
        (25, 0.075, 13.2, 1.37),
        (30, 0.05, 13.5, 1.38),  # printed as 1.35
        (7.5, 0.0625, 12, 1.36),  # the mean of four entries
        (45, 0.2, 13.2, 1.37),  # the nearest entry
    ],
)
def test_table_of_limits(angle, friction, strain, ratio):
    assert article.strain_limit(angle, friction) == pytest.approx(strain)
    assert article.ratio_limit(angle, friction) == pytest.approx(ratio)


def test_folding_rule_by_hand():
    assert article.min_relative_wall(45) == pytest.approx(0.125 + math.sqrt(0.5) / 12)
    assert [article.max_half_angle(wall) for wall in (1 / 6, 1 / 8)] == pytest.approx([41.67, 32.64], abs=0.005)


@given(st.floats(1e-4, 0.5))
def test_steepest_cone_lies_on_the_folding_rule(wall):
    assert article.min_relative_wall(article.max_half_angle(wall)) == pytest.approx(wall, rel=1e-9)


@pytest.mark.parametrize(
    ("changes", "key", "expected"),
    [
        ({"die_half_angle_deg": 43}, "folding", "fail"),
        ({"die_diameter_mm": 21}, "strain", "fail"),
        ({"die_diameter_mm": 18}, "reduction_ratio", "fail"),
        ({"die_half_angle_deg": 35}, "article_table", "warn"),
        ({"friction": 0.1}, "article_table", "warn"),
        ({"die_diameter_mm": 21, "die_half_angle_deg": 28}, "upsetting", "fail"),
        ({"length_mm": 3}, "estimate_range", "warn"),
        ({"tooling": {"allowable_stress_mpa": 250}}, "ring_stress", "fail"),
        ({"length_mm": 600}, "punch_buckling", "fail"),
        ({"tooling": {"punch_clearance_mm": 3}}, "punch_face", "warn"),
    ],
)
def test_checks_pass_and_can_fail(compute, status, changes, key, expected):
    assert status(compute(), key) == "pass"
    assert status(compute(**changes), key) == expected


def test_estimate_meets_the_reference_within_its_stated_error(compute):
    """The values are those of a separately written finite element program."""
    result = compute()
    assert result["estimate.peak_force_kn"] == pytest.approx(20.9, rel=result["estimate.force_error_percent"] / 100)
    assert result["estimate.bore_max_mm"] == pytest.approx(14.26, abs=result["estimate.bore_error_mm"])
    assert result["handbook.slab_force_kn"] < 20.9 / 4


def test_the_stated_error_holds_for_the_reference_at_ten_times_its_size(compute):
    """Plasticity has no length of its own, so the reference's bore is ten times as large, too."""
    sizes = {"outer_diameter_mm": 240, "inner_diameter_mm": 160, "length_mm": 240, "die_diameter_mm": 225}
    small, large = compute(), compute(**sizes, land_length_mm=30, corner_radius_mm=20)
    assert large["estimate.bore_max_mm"] == pytest.approx(142.6, abs=large["estimate.bore_error_mm"])
    assert large["estimate.bore_error_mm"] == pytest.approx(10 * small["estimate.bore_error_mm"])
    assert large["estimate.force_error_percent"] == small["estimate.force_error_percent"]


def test_no_error_is_stated_outside_the_measured_range(compute):
    for changes in (
        {"die_half_angle_deg": 35},
        {"passes": 2},
        {"friction": 0.25},
        {"die_diameter_mm": 21.5, "die_half_angle_deg": 28},
    ):
        result = compute(**changes)
        assert result["estimate.bore_error_mm"] is None
        assert not any("±" in figure.label for figure in result.figures)


def test_handbook_bores_keep_the_volume(compute):
    result = compute()
    assert 22.5**2 - result["handbook.bore_same_length_mm"] ** 2 == pytest.approx(24**2 - 16**2)
    assert result["handbook.bore_same_wall_mm"] == pytest.approx(14.5)


@pytest.mark.parametrize("key", ALLOYS)
def test_estimated_curves_pass_through_the_data_sheet(key):
    alloy, material = ALLOYS[key], Material(alloy=key)
    stretch = 1 + alloy.elongation_percent / 100
    assert material.curve.stress(0.0) == alloy.yield_mpa
    assert material.curve.stress(math.log(stretch)) / stretch == pytest.approx(alloy.tensile_mpa)
    assert material.is_estimate and alloy.source


def test_the_form_offers_all_of_the_data_file():
    assert set(fields_of(Material)["alloy"].choices) == set(ALLOYS)
    assert set(fields_of(BushingInput)["lubricant"].choices) == set(LUBRICANTS)

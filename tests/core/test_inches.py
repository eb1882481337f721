import json

import numpy as np
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import Job
from core.base.inputs.fields import fields_of
from core.base.inputs.form_text import shown_in_units, stored_value
from core.base.inputs.inch_units import INCH_UNITS, dimension_in_inches, text_in_inches
from core.base.inputs.units import convert
from core.base.results.plots import Curve
from core.base.results.reading import figure_for_reading, for_reading
from core.base.results.result import Figure
from core.base.results.views import plots_of
from core.bushing import BushingInput
from core.design import Design
from core.design.examples import example
from core.export import export_files
from core.machines.hot_pipe import HotPipeInput
from core.tolerances import width_field

PINT_NAMES = {"US gal/min": "gallon/min", "1/°F": "1/delta_degF", "°F": "degF", "°C": "degC"}


def test_every_factor_agrees_with_pints_own_table():
    units = pint.UnitRegistry()
    units.define("@alias turn = rev")
    for stored, conversion in INCH_UNITS.items():
        source, target = (PINT_NAMES.get(name, name).replace("·", "*") for name in (stored, conversion.unit))
        assert conversion.shown(37.0) == pytest.approx(units.Quantity(37.0, source).to(target).magnitude, rel=1e-9), (
            stored
        )


@given(st.integers(1, 10**7), st.integers(0, 6))
def test_what_is_typed_in_inches_is_shown_again_as_typed(digits, decimals):
    field, inches = fields_of(BushingInput)["length_mm"], digits / 10**decimals
    stored = stored_value(field, f"{inches:.{decimals}f}", inches=True)
    assert stored == pytest.approx(25.4 * inches, rel=1e-12)
    assert float(shown_in_units(field, stored, inches=True)) == inches


@pytest.mark.parametrize(
    ("metric", "inch"),
    [
        ("a bore of 25.4 to 50.8 mm at 10°", "a bore of 1 to 2 in at 10°"),
        ("2 passes, down to 25.4 mm", "2 passes, down to 1 in"),
        ("at (25.4, 0.0, -50.8) mm", "at (1, 0, -2) in"),
        ("100 °C", "212 °F"),
        ("51.10 mm at 66.6 °C", "2.012 in at 152 °F"),
        ("a module of 2.54 mm", "a module of 2.54 mm"),
        ("from 12.7 up till 25.4 mm", "from 12.7 up till 25.4 mm [1 in]"),
        ("line 7, 25.4 mm away", "line 7, 25.4 mm [25.4 mm = 1 in] away"),
    ],
)
def test_a_sentence_is_converted_only_where_its_unit_is_beyond_doubt(metric, inch):
    assert text_in_inches(metric) == inch


@pytest.mark.parametrize(
    ("metric", "inch"),
    [
        ("Ø50.8 × 12.7", "Ø2 × 0.5"),
        ("h_a = 6.35", "h_a = 0.25"),
        ("Ø25.4 mm", "Ø1 in"),
        ("α = 20.5°", "α = 20.5°"),
        ("z = 17", "z = 17"),
    ],
)
def test_the_sizes_on_a_drawing(metric, inch):
    assert dimension_in_inches(metric) == inch


def test_a_volume_is_written_in_a_unit_of_its_size():
    shown = [figure_for_reading(Figure("v_mm3", "V", value, "mm³"), inches=False) for value in (1.39e9, 2e6, 3e3, 40.0)]
    assert [(figure.text, figure.unit) for figure in shown] == [
        ("1.39", "m³"),
        ("2", "litres"),
        ("3", "cm³"),
        ("40", "mm³"),
    ]


def test_figures_plots_and_the_report_change_and_the_files_do_not(mechdesk, tmp_path):
    design = Design.parse(example("hob").text)
    inputs, result = design.inputs("hob"), design.compute("hob")
    shown = for_reading(result, inches=True)
    assert shown["addendum_mm"] == pytest.approx(result["addendum_mm"] / 25.4)
    metric, inch = (plots_of(each.views[0].picture())[0] for each in (result, shown))
    curves = [next(layer for layer in plot.flat_layers() if isinstance(layer, Curve)) for plot in (metric, inch)]
    assert inch.x_label.endswith(", in")
    assert 25.4 * np.asarray(curves[1].y) == pytest.approx(np.asarray(curves[0].y), nan_ok=True)
    files = [{file.name: file for file in export_files("hob", inputs, result, inches=on)} for on in (False, True)]
    assert files[0]["hob-figures.csv"].build(Job()) == files[1]["hob-figures.csv"].build(Job())
    assert f"{result['addendum_mm'] / 25.4:.5f}" in files[1]["hob-report.html"].build(Job()).decode()
    design.save(tmp_path / "hob.toml")
    assert (
        json.loads(mechdesk("run", "hob.toml", "--json", "--inches").stdout)["hob"]["addendum_mm"]
        == result["addendum_mm"]
    )


@pytest.mark.parametrize("stored", INCH_UNITS)
def test_every_unit_that_is_shown_can_be_typed(stored):
    conversion = INCH_UNITS[stored]
    assert convert(conversion.shown(37.0), conversion.unit, stored) == pytest.approx(37)


def test_the_tolerance_of_a_temperature_is_typed_in_degrees_fahrenheit():
    field = width_field(fields_of(HotPipeInput)["outside_temperature_c"])
    assert stored_value(field, "9", inches=True) == 5

"""Numbers with units. The factors are those of NIST SP 811, appendix B."""

import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import InputError
from core.base.inputs.fields import Field, fields_of
from core.base.inputs.quantities import parse_quantity
from core.base.inputs.units import convert
from core.design import Design
from core.sweep import sweep
from core.tools import TOOLS

HELIX, MODULE = Field("Helix", unit="°", handed=True), Field("Module", unit="mm", key="module_mm")


def read(text, unit):
    return parse_quantity(text, Field("Size", unit=unit))


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("0.75 in", "mm", 19.05),
        ("0,75in", "mm", 19.05),
        ('15/16"', "mm", 23.8125),
        ("1-1/2 IN.", "mm", 38.1),
        ("1½″", "mm", 38.1),
        ("−1 1/4 in", "mm", -31.75),
        ("Ø 2,4 см", "mm", 24),
        ("3 thou", "µm", 76.2),
        ("0.04 mm", "µm", 40),
        ("25 μm", "mm", 0.025),
        ("14 1/2", "°", 14.5),
        ("14½°", "°", 14.5),
        ("20 deg", "°", 20),
        ("1 rad", "°", 180 / math.pi),
        ("30 ksi", "MPa", 206.8427),
        ("210 GPa", "MPa", 210000),
        ("250 N/mm²", "MPa", 250),
        ("250 mpa", "MPa", 250),
        ("25 кгс/мм2", "MPa", 245.1663),
        ("4 bar", "MPa", 0.4),
        ("5 hp", "kW", 3.728499),
        ("10 л.с.", "kW", 7.354988),
        ("100 ft-lb", "N·m", 135.5818),
        ("100 lbf·in", "N·m", 11.29848),
        ("2 kNm", "N·m", 2000),
        ("1500 lb", "N", 6672.332),
        ("1500 lb", "kg", 680.3886),
        ("100 lb/in", "N/mm", 17.51268),
        ("1450 1/min", "rpm", 1450),
        ("1450 min⁻¹", "rpm", 1450),
        ("1450 об/мин", "rpm", 1450),
        ("25 Hz", "rpm", 1500),
        ("60 rpm", "rad/s", 2 * math.pi),
        ("1022 °F", "°C", 550),
        ("823.15 K", "°C", 550),
        ("550 °С", "°C", 550),
        ("6.5e-6 1/°F", "1/K", 11.7e-6),
        ("12 ppm/K", "1/K", 12e-6),
        ("22 cP", "mPa·s", 22),
        ("0.022 Pa s", "mPa·s", 22),
        ("2 kJ/kg·K", "J/(kg·K)", 2000),
        ("7.85 g/cm3", "kg/m³", 7850),
        ("7.5 %", "", 0.075),
        ("1e-5 %/h", "1/h", 1e-7),
        ("1,250 kN", "N", 1250),
        ("0,500 lb", "kg", 0.226796185),
        ("25 %", "% of a lobe", 25),
        ("10 years", "h", 87660),
    ],
)
def test_a_unit_or_a_fraction(text, unit, value):
    assert read(text, unit) == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "unit", "complaint"),
    [
        ("30 ksi", "mm", "'ksi' is a stress or pressure, and a length is wanted"),
        ("5 kg", "N", "'kg' is a mass, and a force is wanted"),
        ("46 cSt", "mPa·s", "kinematic viscosity, and a dynamic"),
        ("20°", "mm", "an angle"),
        ("3 mm", "", "a pure number is wanted"),
        ("3 furlongs", "mm", "'furlongs' is not a known unit"),
        ("18 DP", "mm", "only a module"),
        ("1 9**9**9", "mm", "not a number"),
        ("1 m**9**9", "mm", "not a known unit"),
        ("1/0", "mm", "fraction"),
        ("1 3/2", "mm", "fraction"),
        ("1/2/2024", "mm", "not a known unit"),
        ("1,250.5 mm", "mm", "ambiguous"),
        ("1 250 mm", "mm", "not a number"),
        ("5' 3\"", "mm", "not a known unit"),
        ("60,000 psi", "MPa", "ambiguous: write 60000 psi or 60.000 psi"),
        ("1,200 lbf", "N", "ambiguous"),
        ("5 %/h", "%", "a frequency"),
        ("15 L", "°", "an angle is wanted"),
    ],
)
def test_a_wrong_unit_is_refused_by_name(text, unit, complaint):
    with pytest.raises(ValueError, match=complaint):
        read(text, unit)


@pytest.mark.parametrize("text", ["18 DP", "18dp", "DP 18", "18 D.P.", "18P", "18/36 DP", "DP 18/24"])
def test_a_module_as_a_diametral_pitch(text):
    assert parse_quantity(text, MODULE) == pytest.approx(25.4 / 18)


def test_a_pitch_with_a_stroke_is_a_fraction_only_after_a_whole_number():
    assert parse_quantity("2 1/2 DP", MODULE) == pytest.approx(10.16)
    for text in ("3/4 DP", "5/2 DP"):
        with pytest.raises(ValueError, match="pair of pitches or a fraction"):
            parse_quantity(text, MODULE)


@pytest.mark.parametrize(
    "text",
    ["15°30' L", "15°30'L", "15,5 LH", "15.5L", "L 15.5", "L15.5", "15.5° left hand", "15,5° лев.", "15.5 (links)"],
)
def test_a_helix_with_its_hand(text):
    assert parse_quantity(text, HELIX) == -15.5


def test_a_right_hand_is_not_negative():
    assert parse_quantity("15 RH", HELIX) == 15
    with pytest.raises(ValueError, match="also called right"):
        parse_quantity("-15 RH", HELIX)


@given(st.integers(0, 99), st.integers(1, 63), st.sampled_from(" -"))
def test_any_inch_fraction(whole, above, joiner):
    assert read(f'{whole}{joiner}{above}/64"', "mm") == pytest.approx(
        float((whole + Fraction(above, 64)) * Fraction(254, 10))
    )


@given(
    st.text("0123456789 ./,-^*()°\"'meinLPD%", max_size=12), st.sampled_from([HELIX, MODULE, Field("", unit="N·m/rad")])
)
def test_any_text_is_a_number_or_is_refused(text, field):
    try:
        assert isinstance(parse_quantity(text, field), float)
    except ValueError as error:
        assert str(error).startswith("'")


def test_every_declared_unit_is_known():
    def units(model):
        for field in fields_of(model).values():
            yield from units(field.model) if field.model else [field.unit]

    for unit in {unit for tool in TOOLS.values() for unit in units(tool.model.input_type)}:
        with pytest.raises(ValueError, match="is wanted"):
            convert(1, "mol^2", unit)


def test_an_inch_gear_from_a_file_and_in_a_sweep():
    pair = {"module_mm": "18 DP", "pressure_angle_deg": "14 1/2", "teeth": [16, 48], "profile_shift": [0, 0]}
    design = Design({"gear_pair": pair})
    assert design.compute("gear_pair")["gears.1.tip_diameter_mm"] == pytest.approx(25.4 * 50 / 18)
    assert [p.value for p in sweep(design, "gear_pair.module_mm", "20 DP", "10 DP", 2).points] == [1.27, 2.54]
    with pytest.raises(InputError, match=r"gear_pair\.module_mm: 'hp' is a power"):
        design.edited({"gear_pair.module_mm": "5 hp"}).validate()

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.base.inputs.form_text import stepped
from core.base.inputs.numbers import exact_text, format_number, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,25", 0.25),
        ("0.25", 0.25),
        (" −1,5\u00a0", -1.5),
        ("1.250", 1.25),
        ("1,250", 1.25),
        ("+2e3", 2000),
        (",5", 0.5),
    ],
)
def test_a_single_comma_or_point_is_the_decimal_mark(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("text", "value"),
    [("8°0'17\"", 8 + 17 / 3600), ("−0°30′", -0.5), ("20°", 20), ("8° 0' 17,5''", 8 + 17.5 / 3600), ("14,5°", 14.5)],
)
def test_angles(text, value):
    assert parse_number(text, angle=True) == pytest.approx(value, abs=1e-14)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("1,250.5", "ambiguous"),
        ("1.250,5", "ambiguous"),
        ("1.2.3", "ambiguous"),
        ("1 250", "not a number"),
        ("nan", "not a number"),
        ("inf", "not a number"),
        ("1_0", "not a number"),
        ("1e999", "finite"),
        ("8°61'", "below 60"),
    ],
)
def test_refusals(text, complaint):
    with pytest.raises(ValueError, match=complaint):
        parse_number(text, angle=True)


def test_a_length_is_not_an_angle():
    with pytest.raises(ValueError, match="not a number"):
        parse_number("8°")


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(".,"), st.sampled_from("-−"))
def test_any_number_reads_back_exactly(value, mark, minus):
    assert parse_number(exact_text(value).replace(".", mark).replace("-", minus)) == value


@given(st.floats(-1e30, 1e30))
def test_a_shown_number_is_within_five_digits(value):
    assert float(format_number(value)) == pytest.approx(value, rel=5.1e-5, abs=1e-300)


def test_rounding_never_shows_minus_zero():
    assert format_number(-1e-9, 3) == "0.000"


def test_stepping_keeps_the_digits_and_the_mark():
    assert [stepped("0,29", 1), stepped("10", -1), stepped("0.0", -1), stepped("abc", 1)] == ["0,30", "9", "-0.1", ""]

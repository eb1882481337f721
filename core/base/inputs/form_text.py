"""Between the text in a form's box and the value in a design file."""

import math
from decimal import Decimal
from typing import Any

from core.base.inputs.fields import Field
from core.base.inputs.inch_units import conversion_of
from core.base.inputs.numbers import exact_text, parse_number

_LARGEST_EXACT = 2**53


def stored_value(field: Field, text: str, *, inches: bool = False) -> Any:
    """A plain number becomes one. Anything else stays as typed, to be judged, and quoted back, by the validation."""
    if field.kind not in ("number", "whole"):
        return text.strip()
    try:
        number = parse_number(text)
    except ValueError:
        return text.strip()
    conversion = conversion_of(field.unit, field.key, inches=inches)
    number = number if conversion.unit == field.unit else conversion.stored(number)
    return int(number) if number.is_integer() and abs(number) < _LARGEST_EXACT else number


def shown_text(value: Any) -> str:
    """A stored value as its box shows it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return exact_text(value)
    return "" if value is None else str(value)


def shown_in_units(field: Field, value: Any, *, inches: bool) -> str:
    """A stored value as its box shows it, in inch units if they are wanted. Text with a unit of its own stays."""
    conversion = conversion_of(field.unit, field.key, inches=inches)
    if conversion.unit == field.unit:
        return shown_text(value)
    try:
        number = parse_number(shown_text(value))
    except ValueError:
        return shown_text(value)
    shown = conversion.shown(number)
    as_typed = float(f"{shown:.8g}")
    return exact_text(as_typed if math.isclose(as_typed, shown, rel_tol=1e-12) else float(f"{shown:.5g}"))


def stepped(text: str, steps: int) -> str:
    """A number's text, changed by some units of its last digit; empty if it is no plain decimal."""
    try:
        number = parse_number(text)
    except ValueError:
        return ""
    if not set(text) <= set("0123456789.,+-− "):
        return ""
    decimals = len(text.strip().replace(",", ".").partition(".")[2])
    changed = f"{Decimal(repr(number)) + Decimal(steps).scaleb(-decimals):.{decimals}f}"
    return changed.replace(".", ",") if "," in text else changed

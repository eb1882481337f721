"""Inch units, for showing. Files, results and all computing keep the units that their keys name."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from core.base.inputs.numbers import format_number

_INCH, _POUND = 25.4, 0.45359237
_POUND_FORCE = 9.80665 * _POUND


@dataclass(frozen=True)
class Conversion:
    """A shown unit: `size` of the stored unit make one of it, and the stored zero reads as `zero`."""

    unit: str
    size: float
    zero: float = 0.0

    def shown(self, value: Any) -> Any:
        """A number, or a list or array of them; any other value as it is."""
        if isinstance(value, list | tuple):
            return [self.shown(member) for member in value]
        is_number = isinstance(value, int | float | np.ndarray | np.number) and not isinstance(value, bool)
        return value / self.size + self.zero if is_number else value

    def stored(self, value: float) -> float:
        """Back, without the last digits' noise."""
        return float(f"{(value - self.zero) * self.size:.13g}")

    def decimals(self, stored: int | None) -> int | None:
        """As many as lose no precision."""
        return None if stored is None else max(stored + math.ceil(math.log10(self.size)), 0)


INCH_UNITS = {
    "mm": Conversion("in", _INCH),
    "µm": Conversion("thou", _INCH),
    "mm²": Conversion("in²", _INCH**2),
    "mm³": Conversion("in³", _INCH**3),
    "cm³": Conversion("in³", 2.54**3),
    "litres": Conversion("in³", 0.254**3),
    "m³": Conversion("ft³", 0.3048**3),
    "mm²·rad": Conversion("in²·rad", _INCH**2),
    "m/min": Conversion("ft/min", 0.3048),
    "m/s": Conversion("ft/s", 0.3048),
    "mm/min": Conversion("in/min", _INCH),
    "mm/rev": Conversion("in/rev", _INCH),
    "mm/rad": Conversion("in/rad", _INCH),
    "µm/h": Conversion("thou/h", _INCH),
    "h/mm²": Conversion("h/in²", _INCH**-2),
    "mm/s": Conversion("in/s", _INCH),
    "mm/s²": Conversion("in/s²", _INCH),
    "cm³/s": Conversion("in³/s", 2.54**3),
    "l/min": Conversion("US gal/min", 231 * 0.254**3),
    "kg": Conversion("lb", _POUND),
    "kg·m": Conversion("lb·in", _POUND * 0.0254),
    "kg·m²": Conversion("lb·in²", _POUND * 0.0254**2),
    "kg/m³": Conversion("lb/in³", _POUND / 0.0254**3),
    "N": Conversion("lbf", _POUND_FORCE),
    "kN": Conversion("kip", _POUND_FORCE),
    "N·m": Conversion("lbf·ft", _POUND_FORCE * 0.3048),
    "N·m/m": Conversion("lbf·in/in", _POUND_FORCE),
    "N·m/rad": Conversion("lbf·ft/rad", _POUND_FORCE * 0.3048),
    "N·m·s": Conversion("lbf·ft·s", _POUND_FORCE * 0.3048),
    "N/mm": Conversion("lbf/in", _POUND_FORCE / _INCH),
    "kN/mm": Conversion("kip/in", _POUND_FORCE / _INCH),
    "N·s/mm": Conversion("lbf·s/in", _POUND_FORCE / _INCH),
    "MPa": Conversion("ksi", 1000 * _POUND_FORCE / _INCH**2),
    "kW": Conversion("hp", 0.55 * 0.3048 * _POUND_FORCE),
    "°C": Conversion("°F", 1 / 1.8, 32),
    "1/K": Conversion("1/°F", 1.8),
}

_NUMBER = r"(?:(?<=Ø)|(?<![\w.]))-?\d+(?:\.\d+)?(?:e[+-]?\d+)?"
_LINK = r"(?:[,;] | ± | × | (?:to|or|and(?: at most| below| at least| above)?) )"
_UNITS = "|".join(map(re.escape, sorted(INCH_UNITS, key=len, reverse=True)))
_CHAIN = re.compile(rf"(\({_NUMBER}(?:, {_NUMBER})+\)|{_NUMBER}(?:{_LINK}{_NUMBER})*) ({_UNITS})(?![\w/·²³])")
_LOOSE_NUMBER = re.compile(rf"{_NUMBER}(?![\d.]*(?:°|:| %| rpm| h\b| [a-z]*s\b| (?:{_UNITS})(?!\w)))")
_BARE_SIZE = re.compile(r"(?:(?<=Ø)|(?<=× ))\d+(?:\.\d+)?(?![\d.]*[°%\w]|[\d.]* [^×])|(?<== )\d+\.\d+$")
_REACH = 25  # characters before a chain of numbers, in which another number may share its unit


def conversion_of(unit: str, key: str = "", *, inches: bool) -> Conversion:
    """How a value is shown. A gear's module stays in millimetres, as it is one by definition."""
    if inches and unit == "K" and key.endswith("_c"):  # the ± of a temperature
        return Conversion("°F", 1 / 1.8)
    found = INCH_UNITS.get(unit) if inches and not key.endswith("module_mm") else None
    return found or Conversion(unit, 1)


def text_in_inches(text: str) -> str:
    """A sentence with its quantities converted. Where a number before them may share their unit, both are given."""

    def converted(chain: re.Match[str]) -> str:
        conversion, before = INCH_UNITS[chain[2]], text[: chain.start()]
        if before.lower().endswith(("module ", "module of ", "module (")):
            return chain[0]
        numbers = re.sub(_NUMBER, lambda number: _converted(number[0], conversion), chain[1])
        loose = (found.end() for found in _LOOSE_NUMBER.finditer(text) if found.end() <= chain.start())
        in_doubt = any(end > chain.start() - _REACH for end in loose) or (conversion.zero and "±" in chain[1])
        bracketed = chain[1].startswith("(") or before.endswith("(")  # "line 7, 12 mm" is no list of lengths
        if not (in_doubt or (re.search("[,;]", chain[1]) and not bracketed)):
            return f"{numbers} {conversion.unit}"
        *others, last = re.findall(_NUMBER, chain[1])
        which = f"{last} {chain[2]} = " if others else ""
        return f"{chain[0]} [{which}{_converted(last, conversion)} {conversion.unit}]"

    return _CHAIN.sub(converted, text)


def dimension_in_inches(text: str) -> str:
    """A note on a drawing in millimetres, whose sizes have no unit, such as "Ø51 × 11" or "S = 6.283"."""
    return text_in_inches(_BARE_SIZE.sub(lambda size: _converted(size[0], INCH_UNITS["mm"]), text))


def _converted(number: str, conversion: Conversion) -> str:
    """The number is already rounded, so its conversion gets no finer a last digit, but for the first three."""
    written, shown = Decimal(number).as_tuple(), conversion.shown(float(number))
    if not shown:
        return "0"
    by_step = math.floor(math.log10(conversion.size) - int(written.exponent))
    least_digits = min(len(written.digits) + 1, 3)
    return format_number(round(shown, max(by_step, least_digits - 1 - math.floor(math.log10(abs(shown))))))

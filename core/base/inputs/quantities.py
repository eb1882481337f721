"""A field's value from what was typed: a number or a fraction, perhaps with a unit or a hand."""

import re

from core.base.inputs.fields import Field
from core.base.inputs.numbers import parse_number, tidied
from core.base.inputs.units import convert, is_unit
from core.base.inputs.words import HANDS, word_meaning

MM_PER_INCH = 25.4
_LEADING_NUMBER = re.compile(
    r"[+\-]?(?:\d+[ \-])?\d+/\d+|[+\-]?[\d.,]+(?:e[+\-]?\d+)?",
    re.IGNORECASE | re.ASCII,
)
_DIAMETRAL_PITCH = re.compile(r"d\.?p\.?\s*=?\s*(.+)|(.*?\d)\s*(?:d\.?p\.?|p)", re.IGNORECASE)
_PAIRED_PITCH = re.compile(r"([\d.,]+)\s*/\s*([\d.,]+)")
_FRACTIONAL_PITCHES = ((1, 2), (3, 4))  # these are in use both as pairs and as fractions
_MODULE_SIGN = re.compile(r"^(?:mod(?:ule?)?|mn?|модуль|м)\.?\s*=?\s*(?=\d)", re.IGNORECASE)
_THOUSANDS = re.compile(r"[+\-]?[1-9]\d{0,2},\d{3}")
_POUNDS = re.compile(r"\b(?:psi|lb[fms]?)\b", re.IGNORECASE)  # who writes these sets thousands off with a comma
_HAND = re.compile(r"([^\W\d][^\d]*?)[\s,]*([\d.,].*)|(.*[\d°'′’\"″]|.*\s)[\s,(]*([^\W\d][^\d)]*)\)?")
_DIAMETER_SIGNS = "Ø⌀ø∅"


def parse_quantity(text: str, field: Field) -> float:
    """Read `0.75 in`, `15/16"`, `18 DP` for a module or `15°30' L` for a helix, in the field's own unit.

    Raises ValueError with a message that reads on from the field's name.
    """
    text = tidied(text)
    if field.handed and (hand := _hand_of(text)):
        size = _in_unit(hand[1], field)
        if size < 0 and hand[0] == "right":
            raise ValueError(f"'{text}' is negative, which is a left hand, and is also called right")
        return -abs(size) if hand[0] == "left" else size
    return _in_unit(text, field)


def names_a_hand(text: str) -> bool:
    """Whether a helix angle's text says left or right."""
    return _hand_of(tidied(text)) is not None


def unit_of(text: str) -> str | None:
    """What follows the number that text begins with, or None if it is no number with a known unit."""
    try:
        text = tidied(text)
        parse_number(text, angle=True)
    except ValueError:
        number = _LEADING_NUMBER.match(text)
        unit = text[number.end() :].strip() if number and any(map(str.isdigit, number[0])) else ""
        return unit if unit and is_unit(unit) else None
    return "°" if "°" in text else ""


def _hand_of(text: str) -> tuple[str, str] | None:
    """The hand, and the text without it."""
    words = text.split()
    for count in (2, 1):
        for some, rest in ((words[-count:], words[:-count]), (words[:count], words[count:])):
            if rest and (hand := word_meaning(" ".join(some), HANDS)):
                return hand, " ".join(rest).rstrip(",")
    match = _HAND.fullmatch(text)
    word, size = (match[1] or match[4], match[2] or match[3]) if match else ("", "")
    return (hand, size) if (hand := word_meaning(word, HANDS)) else None


def _in_unit(text: str, field: Field) -> float:
    if field.is_module and (pitch := _DIAMETRAL_PITCH.fullmatch(text)):
        teeth_per_inch = _diametral_pitch(pitch[1] or pitch[2])
        if teeth_per_inch <= 0:
            raise ValueError(f"'{text}' must be a diametral pitch above 0")
        return MM_PER_INCH / teeth_per_inch
    text = _MODULE_SIGN.sub("", text) if field.is_module else text
    text = text.lstrip(_DIAMETER_SIGNS + " ") if field.unit == "mm" else text
    try:
        return parse_number(text, angle=field.unit == "°")
    except ValueError:
        number = _LEADING_NUMBER.match(text)
        unit = text[number.end() :].strip() if number else ""
        if not number or not unit or (unit[0].isdigit() and not unit.startswith("1/")):
            raise
        if field.unit == "°" and re.match(r"[°º˚]\s*\d|['′’\"″]", unit):
            raise
    if re.fullmatch(r"d\.?p\.?", unit, re.IGNORECASE):
        raise ValueError(f"'{unit}' is a diametral pitch, which only a module takes")
    if _THOUSANDS.fullmatch(number[0]) and _POUNDS.search(unit):
        whole, decimal = number[0].replace(",", ""), number[0].replace(",", ".")
        raise ValueError(f"'{text}' is ambiguous: write {whole} {unit} or {decimal} {unit}")
    return convert(parse_number(number[0]), unit, field.unit)


def _diametral_pitch(text: str) -> float:
    """Of a pair, as stub teeth and splines have (8/10, 16/32), the first sets the size and the second the depth."""
    if not (pair := _PAIRED_PITCH.fullmatch(text)):
        return parse_number(text)
    first, second = map(parse_number, pair.groups())
    if second <= first or (first, second) in _FRACTIONAL_PITCHES:
        raise ValueError(f"'{text}' may be a pair of pitches or a fraction: write the pitch as one number")
    return first

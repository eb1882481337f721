"""Numbers as people type them, and as Mechdesk shows them. Neither depends on the locale."""

import math
import re
import unicodedata

_MINUS_SIGNS = str.maketrans(dict.fromkeys("\u2212\u2012\u2013\u2014", "-"))
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -])?(\d+)/(\d+)", re.ASCII)
_PART = r"(\d+(?:\.\d*)?)\s*"
_ANGLE = re.compile(
    rf"([+-]?)\s*{_PART}[°º˚]\s*(?:{_PART}['′’](?!['′’])\s*)?(?:{_PART}(?:[\"″”]|['′’]{{2}}))?", re.ASCII
)
_LONGEST = 400  # characters; the exact text of any float is shorter


def tidied(text: str) -> str:
    """Typed text with plain spaces and minus signs, and ½ written out."""
    if len(text) > _LONGEST:
        return text[:30] + "…"
    if not text.isascii():
        visible = "".join(c for c in text if unicodedata.category(c) != "Cf").translate(_MINUS_SIGNS)
        text = re.sub("[¼-¾⅐-⅞]", lambda match: " " + unicodedata.normalize("NFKC", match[0]), visible)
        text = re.sub(r"^\s*([+-])\s+(?=\d+⁄)", r"\1", text).replace("⁄", "/")
    return " ".join(text.split())


def parse_number(text: str, *, angle: bool = False) -> float:
    """Read `0,25`, `0.25`, `−1e3`, `14 1/2` or, for an angle, `8°0'17"`. A single comma or point is the decimal mark.

    Raises ValueError with a message that reads on from the field's name.
    """
    typed = tidied(text)
    shown = typed if len(typed) <= 30 else typed[:30] + "…"
    if typed.count(",") + typed.count(".") > 1 and re.fullmatch(r"[+\-]?[\d.,]+", typed):
        raise ValueError(f"'{shown}' is ambiguous: use one decimal mark and no thousands separator")
    plain = typed.replace(",", ".")
    if _DECIMAL.fullmatch(plain):
        if not math.isfinite(value := float(plain)):
            raise ValueError(f"'{shown}' is not a finite number")
        return value
    if angle and (match := _ANGLE.fullmatch(plain)):
        degrees, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
        if max(minutes, seconds) >= 60:
            raise ValueError(f"'{shown}' must have minutes and seconds below 60")
        return (-1 if match[1] == "-" else 1) * (degrees + minutes / 60 + seconds / 3600)
    if match := _FRACTION.fullmatch(plain):
        whole, above, below = (float(part or 0) for part in match.groups()[1:])
        if below == 0 or (match[2] and above >= below):
            raise ValueError(f"'{shown}' is not a proper fraction")
        return (-1 if match[1] == "-" else 1) * (whole + above / below)
    raise ValueError(f"'{shown}' is not a number")


def exact_text(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return str(value) if isinstance(value, int) else repr(float(value)).removesuffix(".0")


def format_number(value: float, decimals: int | None = None) -> str:
    """A number for reading: to the given decimals, or else to five significant digits."""
    if decimals is not None and abs(value) < 1e12:
        return f"{value:z.{decimals}f}"
    if 1e5 <= abs(value) < 1e7:
        return f"{value:.0f}"
    return re.sub(r"e\+?(-?)0?", r"e\1", f"{value:z.5g}")


def significant(value: float, digits: int) -> str:
    """`format_number` of a value that is rounded to so many significant digits."""
    return format_number(float(f"{value:.{digits}g}"))


def with_unit(text: str, unit: str) -> str:
    """A value and its unit; the degree sign takes no space."""
    return f"{text}{unit}" if unit in ("", "°") else f"{text} {unit}"

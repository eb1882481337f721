"""Units as people type them after a number. pint does the algebra, and is loaded only when a unit differs."""

import functools
import re
import unicodedata
from typing import Any

import resources

_SPELLINGS = (
    (r"(?:°|deg\.? ?)[cс]\b", "degC"),
    (r"(?:°|deg\.? ?)f\b", "degF"),
    (r"°|˚", "deg"),
    (r"us ?gal(?:lons?)?\b", "us_gallon"),
    (r"\"|”|''|′′", "inch"),
    (r"['′’]", "ft"),
    (r"%(?=\s*/)|%.*", "percent"),  # "% of a lobe" is a percentage, and %/h is not
    (r"л\. ?с\.?", "PS"),
    (r"\.(?=$|/)", ""),
    (r"(?<=[^\W\d])\s*[·⋅•*×.\- ]\s*(?=[^\W\d])|[·⋅•×]", "*"),
    (r"(?<=[^\W\d])\^?(-?[1-4])", r"^\1"),
)
_NAME = re.compile(r"[^\W\d]+")
_TERM = r"(?:1|[^\W\d]+(?:\^-?[1-4])?)"
_FACTOR = rf"(?:{_TERM}|\({_TERM}(?:[*/]{_TERM})*\))"
_EXPRESSION = re.compile(
    rf"{_FACTOR}(?:[*/]{_FACTOR}){{0,5}}"
)  # pint evaluates what it is given, so nothing else passes
_KINDS = {
    "mm": "a length",
    "deg": "an angle",
    "kg": "a mass",
    "s": "a time",
    "N": "a force",
    "Nm": "a torque",
    "MPa": "a stress or pressure",
    "kW": "a power",
    "K": "a temperature",
    "rpm": "a speed of rotation",
    "Hz": "a frequency",
    "m/s": "a speed",
    "N/m": "a stiffness",
    "cP": "a dynamic viscosity",
    "cSt": "a kinematic viscosity",
    "kg/m^3": "a density",
    "percent": "a pure number",
}
_ZERO_IN_CELSIUS = {"K": -273.15, "К": -273.15, "degF": -160 / 9}
_LONGEST = 30


def convert(number: float, typed: str, wanted: str) -> float:
    """A number in the unit `typed` as one in the unit `wanted`. Raises ValueError, naming the unit."""
    if same_unit(typed, wanted):
        return number
    source, target = _parsed(typed, wanted), _parsed(wanted or "1", wanted)
    if source is None:
        raise ValueError(f"'{typed[:_LONGEST]}' is not a known unit")
    registry, name = _registry(), _spelt(typed)
    if wanted == "rpm" or name.casefold() in ("hz", "гц"):  # 1/min and Hz count turns
        source = source * registry.turn if (source * registry.turn).is_compatible_with(target) else source
    if not source.is_compatible_with(target) and re.search(r"\blbs?\b", name, re.IGNORECASE):
        source = source * registry.lbf / registry.lb  # a pound may be a force
    if not source.is_compatible_with(target):
        raise ValueError(f"'{typed}' is {_kind(_parsed(typed, wanted))}, and {_kind(target, wanted)} is wanted")
    zero = _ZERO_IN_CELSIUS.get(_NAME.sub(lambda m: _known(m[0], wanted), name), 0) if wanted == "°C" else 0
    return float(f"{registry.Quantity(number, source).m_as(target) + zero:.14g}")


def same_unit(typed: str, wanted: str) -> bool:
    """Whether two spellings are plainly one unit."""
    return _spelt(typed) == _spelt(wanted) or (typed, wanted) == ("C", "°C")


def is_unit(text: str) -> bool:
    """Whether text is a known unit of any kind."""
    return text in ("mm", "°", "deg", "%") or _parsed(text, "") is not None


@functools.lru_cache(maxsize=256)
def _spelt(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°")).replace("−", "-").strip()
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    return re.sub(r"^/", "1/", re.sub(r"\s*([*/()])\s*", r"\1", text))


@functools.lru_cache(maxsize=256)
def _parsed(text: str, wanted: str) -> Any:
    if len(text) > _LONGEST or not _EXPRESSION.fullmatch(spelt := _spelt(text)):
        return None
    if "/" in spelt and "(" not in spelt:  # W/m·K means W/(m·K)
        spelt = re.sub(r"/([^/]*\*[^/]*)", r"/(\1)", spelt)
    if not all(_known(name, wanted) for name in _NAME.findall(spelt)):
        return None
    return _registry().parse_units(_NAME.sub(lambda match: _known(match[0], wanted), spelt))


def _known(name: str, wanted: str) -> str:
    """A unit's name in its right letter case, or nothing. Of mPa and MPa, the field's own is meant."""
    alike = _names().get(name.casefold(), [])
    own = [each for each in alike if each in _NAME.findall(_spelt(wanted))]
    return name if name in alike else own[0] if own else alike[0] if len(alike) == 1 else ""


@functools.cache
def _definitions() -> list[str]:
    lines = (resources.FOLDER / "data" / "units.txt").read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


@functools.cache
def _names() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for line in _definitions():
        name, _, *others = line.split(" = ")
        for each in (name, *others):
            found.setdefault(each.casefold(), []).append(each)
    return found


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(_definitions())  # type: ignore[arg-type]


def _kind(unit: Any, name: str = "") -> str:
    kinds = (kind for sample, kind in _KINDS.items() if unit.is_compatible_with(_registry().parse_units(sample)))
    return next(kinds, f"a value in {name}" if name else "a unit of another kind")

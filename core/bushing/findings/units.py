"""Figures in the bushing's usual units."""

from typing import Any

from core.base.results.result import Figure


def mm(key: str, label: str, value: Any, decimals: int = 2, group: str = "") -> Figure:
    """A size, or a range of two."""
    return Figure(f"{key}_mm", label, value, "mm", decimals=decimals, group=group, joiner=" to ")


def kn(key: str, label: str, newtons: float | None, group: str = "") -> Figure:
    if newtons is None:
        return Figure(f"{key}_kn", label, None, "kN", group=group)
    return Figure(f"{key}_kn", label, newtons / 1000, "kN", decimals=1 if newtons > 9950 else 2, group=group)


def percent(key: str, label: str, share: float, decimals: int = 2) -> Figure:
    return Figure(f"{key}_percent", label, 100 * share, "%", decimals=decimals)


def mpa(key: str, label: str, value: float) -> Figure:
    return Figure(f"{key}_mpa", label, float(value), "MPa", decimals=0)

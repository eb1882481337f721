"""Fields that hold a value for each gear."""

from typing import Any

PARTS = ("pinion", "wheel")
#: One number for both gears, or one for each.
Each = float | tuple[float, float]


def member(value: Any, side: int) -> Any:
    """One gear's value, whether the field has one for each or one for both."""
    return value[side] if isinstance(value, tuple) else value

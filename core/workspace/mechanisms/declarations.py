"""The kinds of input that mechanisms share."""

from collections.abc import Sequence
from typing import Any

from core.base.inputs.fields import declare

LARGEST_MM = 100_000  # Any length of a design; a hundred metres is beyond the largest cable robots' frames.
SMALLEST_MM = 0.01


def declare_length(label: str, symbol: str, help: str, **details: Any) -> Any:
    """Declare a length of a mechanism."""
    return declare(label, symbol=symbol, unit="mm", help=help, **({"ge": SMALLEST_MM, "le": LARGEST_MM} | details))


def declare_range(label: str, symbol: str, unit: str, help: str, **details: Any) -> Any:
    """Declare a least and a greatest value."""
    return declare(label, symbol=symbol, unit=unit, help=help, parts=("min", "max"), ordered=True, **details)


def declare_legs(**details: Any) -> Any:
    """Declare the travel of telescopic legs."""
    help = "Between joint centres, retracted and extended."
    return declare_range("Leg length", "l", "mm", help, ge=0, le=LARGEST_MM, **details)


def declare_edge_angle() -> Any:
    """Declare the joint-angle limit of a triangular platform."""
    return declare(
        "Least angle to an edge",
        unit="°",
        default=5.0,
        gt=0,
        le=150,
        help="For the joint-angle limit: between a leg and each adjoining edge of the platform.",
    )


def declare_place(label: str, help: str, parts: Sequence[str] = "xyz", **details: Any) -> Any:
    """Declare a point of a mechanism by its coordinates."""
    return declare(label, unit="mm", parts=tuple(parts), ge=-LARGEST_MM, le=LARGEST_MM, help=help, **details)


def declare_swing() -> Any:
    """Declare the joint-angle limit of a six-legged platform."""
    help = "For the joint-angle limit: between a leg and the platform's normal."
    return declare("Greatest joint swing", unit="°", default=45.0, gt=0, le=150, help=help)


def declare_slope() -> Any:
    """Declare the frame limit of a six-legged platform."""
    help = "For the frame limit: a leg's slope."
    return declare("Least angle to the base", unit="°", default=30.0, ge=0, lt=90, help=help)

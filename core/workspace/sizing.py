"""Chooses the box size, and refuses one that would not fit in memory."""

import math
from collections.abc import Callable

from core.base.running.errors import InputError
from core.workspace.mechanisms.base import Mechanism

SIDES_MM = (1e-6, 1e7)  # The search range: finer than any allowed resolution, and larger than any mechanism.
FLAT_COLUMNS = 250_000  # Bounds the automatic grid where one layer would allow a needlessly fine one.
FIRST_SHARE = 1 / 100  # Of the usual number of boxes: the first, coarse covering takes milliseconds.
CLOSING, MOST_CLOSING = (
    0.85,
    0.45,
)  # A second covering aims at this share of the usual gap, with no smaller share of the side.
SHARPENING = 3.0  # From one coarse covering to the next; all of them together add about an eighth to the time.


def _finest(mechanism: Mechanism, fits: Callable[[float], bool]) -> float:
    """The finest resolution with two significant digits whose box side `fits`."""
    low, high = SIDES_MM
    while high > 1.001 * low:
        middle = math.sqrt(low * high)
        low, high = (low, middle) if fits(middle * mechanism.box_share) else (middle, high)
    digit = 10.0 ** (math.floor(math.log10(high)) - 1)
    while not fits((resolution := float(f"{math.ceil(high / digit) * digit:.2g}")) * mechanism.box_share):
        high += digit
    return resolution


def usual_resolution(mechanism: Mechanism) -> float:
    """A resolution that gives a useful bracket within a few seconds."""

    def fits(side: float) -> bool:
        grid = mechanism.grid(side)
        small = grid.boxes <= mechanism.usual_boxes and grid.shape[0] * grid.shape[1] <= FLAT_COLUMNS
        return small and mechanism.load(side) <= 0.4

    return _finest(mechanism, fits)


def closer_resolution(mechanism: Mechanism, resolution: float, bounds: tuple[float, float]) -> float:
    """A resolution that should bring the bounds within the mechanism's usual gap; no finer if they are."""
    low, high = bounds
    gap = 2 * (high - low) / (high + low) if low else 0.0
    if gap <= mechanism.usual_gap:
        return resolution
    wanted = resolution * max(CLOSING * mechanism.usual_gap / gap, MOST_CLOSING) * mechanism.box_share
    return min(_finest(mechanism, lambda side: side >= wanted and mechanism.load(side) <= 0.7), resolution)


def checked_resolution(mechanism: Mechanism, wanted: float | None) -> float:
    """The resolution to use. Raises `InputError`, with one that would fit, if the wanted one is too fine."""
    if wanted is None:
        return usual_resolution(mechanism)
    if mechanism.load(wanted * mechanism.box_share) > 1:
        finest = _finest(mechanism, lambda side: mechanism.load(side) <= 1)
        raise InputError(
            "resolution_mm", f"must be at least {finest:g} mm for this design; {wanted:g} mm would not fit in memory"
        )
    return wanted


def coarse_resolutions(mechanism: Mechanism, resolution: float) -> list[float]:
    """The resolutions of the coverings that are shown while the final one is computed, coarsest first."""
    found: list[float] = []
    while mechanism.grid(resolution * mechanism.box_share).boxes > FIRST_SHARE * mechanism.usual_boxes:
        resolution *= SHARPENING
        found.insert(0, resolution)
    return found

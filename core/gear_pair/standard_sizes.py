"""The modules of ISO 54, with the fine ones of DIN 780, and the diametral pitches in use."""

from typing import NamedTuple

from core.base.inputs.quantities import MM_PER_INCH

_FIRST = (0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50)
_SECOND = (0.35, 0.7, 0.75, 0.9, 1.125, 1.375, 1.75, 2.25, 2.75, 3.5, 4.5, 5.5, 7, 9, 11, 14, 18, 22, 28, 36, 45)
_OLDER = (3.25, 3.75, 4.25, 6.5)
_PITCHES = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 48, 64, 72, 80, 96, 120)
_RARER_PITCHES = (0.5, 0.75, 1.75, 2.25, 2.75, 3.5, 4.5, 7, 9, 11, 14, 18, 22, 26, 28, 30, 36, 40)


class StandardSize(NamedTuple):
    module: float
    pitch: float | None  # the diametral pitch of an inch size
    common: bool

    @property
    def name(self) -> str:
        return f"{self.pitch:g} DP" if self.pitch else f"m {self.module:g}"

    @property
    def typed(self) -> float | str:
        """As a design file holds it."""
        return self.name if self.pitch else self.module


def sizes_of(series: str) -> list[StandardSize]:
    """Those of "first", "both" or "inch", rising."""
    if series == "inch":
        return sorted(StandardSize(MM_PER_INCH / pitch, pitch, True) for pitch in _PITCHES)
    return sorted(StandardSize(m, None, m in _FIRST) for m in (_FIRST + _SECOND if series == "both" else _FIRST))


def all_sizes() -> list[StandardSize]:
    """All that a gear in hand may have."""
    rarer = [StandardSize(MM_PER_INCH / pitch, pitch, False) for pitch in _RARER_PITCHES]
    return [*sizes_of("both"), *sizes_of("inch"), *rarer, *(StandardSize(m, None, False) for m in _OLDER)]

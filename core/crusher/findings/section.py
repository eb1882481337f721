"""The share of a result that one analysis gives, and the wording that the analyses have in common."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.base.results.plots import Layer
from core.base.results.result import Action, Check, Figure, Table
from core.base.results.views import View
from core.crusher.machine import Regime
from core.crusher.scaling import Setup, Unit

REGIME_WORDS = {
    Regime.ANTIPHASE: "antiphase",
    Regime.IN_PHASE: "in phase",
    Regime.OTHER: "locked elsewhere",
    Regime.UNLOCKED: "unlocked",
}


@dataclass(frozen=True, eq=False)
class Section:
    """`overlay` is drawn over the one-harmonic response curves."""

    summary: str = ""
    figures: Sequence[Figure] = ()
    checks: Sequence[Check] = ()
    tables: Sequence[Table] = ()
    views: Sequence[View] = ()
    overlay: Sequence[Layer] = ()
    actions: Sequence[Action] = ()
    notes: Sequence[str] = ()


def figure(key: str, label: str, value: Any, unit: Unit, **details: Any) -> Figure:
    """A dimensionless value, or a list of them, in the user's unit, which also ends its key."""
    scaled = None if value is None else np.asarray(value, dtype=float) * unit.factor
    if unit.name and scaled is not None and scaled.size:
        size = float(np.abs(scaled).max())
        details.setdefault(
            "decimals", 0 if size >= 100 else 1 if size >= 10 else 2 if size >= 0.1 or size < 1e-4 else 4
        )
    return Figure(
        key + unit.suffix, label, scaled, unit.name if np.size(value) and value is not None else "", **details
    )


def rounded(value: float) -> float:
    """Five digits, for a value that goes into the form."""
    return float(f"{value:.5g}")


def operating_point(setup: Setup, speed: float, gap: float) -> dict[str, Any]:
    """Edits that simulate a speed and a gap, given in the user's units."""
    return {setup.keys.speed: rounded(speed), setup.keys.gap: rounded(gap), setup.keys.end_gap: None, "simulate": True}


def joined(pieces: Sequence[Any]) -> Any:
    """Pieces of a curve as one array, with NaN between them."""
    return np.concatenate([np.r_[piece, np.nan] for piece in pieces] or [np.empty(0)])


def motor_check(key: str, label: str, load: float | None) -> list[Check]:
    """The check of the motors against their plate, if there is one."""
    advice = "Choose stronger motors, or reduce the unbalance or the speed."
    return [] if load is None else [Check.at_most(key, label, round(100 * load, 1), 100, "%", advice)]

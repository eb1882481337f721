"""The share of a result that one analysis gives, and the wording that the analyses have in common."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.base.results.plots import Layer
from core.base.results.result import Action, Check, Figure, Status, Table
from core.base.results.views import View
from core.crusher.harmonic import Floats
from core.crusher.machine import Regime
from core.crusher.scaling import Setup
from core.crusher.units import Unit

REQUIRED_MISMATCH = "required_mismatch_percent"
NOT_TURNING = 0.02  # of the set speed: a rotor that is slower on average only swings to and fro
REGIME_WORDS = {
    Regime.ANTIPHASE: "antiphase",
    Regime.IN_PHASE: "in phase",
    Regime.OTHER: "locked elsewhere",
    Regime.UNLOCKED: "unlocked",
}


@dataclass(frozen=True, eq=False)
class Section:
    """`overlay` is drawn over the one-harmonic response curves. `limits` are the keys of the user's limits in use."""

    summary: str = ""
    figures: Sequence[Figure] = ()
    checks: Sequence[Check] = ()
    tables: Sequence[Table] = ()
    views: Sequence[View] = ()
    overlay: Sequence[Layer] = ()
    actions: Sequence[Action] = ()
    notes: Sequence[str] = ()
    limits: Sequence[str] = ()

    def joined(self, other: "Section") -> "Section":
        """This section, followed by the findings of another."""
        lists = {name: [*value, *vars(other)[name]] for name, value in vars(self).items() if name != "summary"}
        return Section(f"{self.summary} {other.summary}".strip(), **lists)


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


def percent(key: str, label: str, share: Any, decimals: int = 1, **details: Any) -> Figure:
    """A share, or a list of them, in per cent."""
    if share is None:
        return Figure(f"{key}_percent", label, None, **details)
    return Figure(f"{key}_percent", label, np.multiply(share, 100), "%", decimals=decimals, **details)


def foundation_figures(prefix: str, setup: Setup, peaks: Floats, remark: str = "") -> list[Figure]:
    """The peak force along the stroke, and for a frame in its plane also that across it and the moment."""
    units, (along, across, moment) = setup.units, peaks
    figures = [figure(f"{prefix}foundation_force", f"Foundation, along stroke{remark}", along, units.force)]
    if setup.machine.planar:
        figures += [
            figure(f"{prefix}foundation_force_across", f"Foundation, across stroke{remark}", across, units.force),
            figure(f"{prefix}foundation_moment", f"Foundation, moment{remark}", moment, units.moment),
        ]
    return figures


def rounded(value: float) -> float:
    """Five digits, for a value that goes into the form."""
    return float(f"{value:.5g}")


def operating_point(setup: Setup, speed: float, gap: float) -> dict[str, Any]:
    """Edits that simulate a speed and a gap, given in the user's units."""
    keys = setup.keys
    point = {keys.speed: rounded(speed), keys.gap: rounded(gap)}
    return {**point, keys.end_gap: None, keys.gap_change: None, "simulate": True}


def motor_check(key: str, label: str, load: float | None) -> list[Check]:
    """The check of the motors against their plate, if there is one."""
    advice = "Choose stronger motors, or reduce the unbalance or the speed."
    return [] if load is None else [Check.at_most(key, label, round(100 * load, 1), 100, "%", advice)]


def lock_time_check(key: str, label: str, time: float, setup: Setup) -> Check:
    """The time to reach antiphase against that allowed."""
    unit = setup.units.time
    advice = (
        "Until they lock, the jaws do not crush and the frame shakes. More unbalance, motors with more slip or "
        'another speed lock sooner. The limit is "Lock time allowed".'
    )
    status: Status = "pass" if time <= setup.lock_time else "warn"
    value, limit = float(f"{time * unit.factor:.3g}"), rounded(setup.lock_time * unit.factor)
    return Check(key, label, status, value, limit, unit.name, advice, "at most")


def mismatch_check(key: str, label: str, mismatch: float, setup: Setup) -> Check:
    """The step in one motor's speed that the lock tolerates against that required."""
    advice = (
        "Motors that differ by more take the rotors out of antiphase. More unbalance, motors with more slip or "
        'another speed hold better. The limit is "Mismatch required".'
    )
    status: Status = "pass" if mismatch >= setup.required_mismatch else "warn"
    value, limit = float(f"{100 * mismatch:.3g}"), rounded(100 * setup.required_mismatch)
    return Check(key, label, status, value, limit, "%", advice, "at least")

"""Steels by their treatment: the limits of ISO 6336-5:2016, and how life, notches and roughness change them.

The standard was not at hand; the figures follow public transcriptions of it.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from core.gear_pair.involute import Real

Treatment = Literal[
    "case_hardened",
    "induction_hardened",
    "nitrided",
    "nitrided_through_hardened",
    "through_hardened",
    "through_hardened_carbon",
    "normalised",
]
Quality = Literal["ML", "MQ", "ME"]
QUALITIES = ("ML", "MQ", "ME")
#: σ_Flim of case-hardened steel of quality MQ, by the hardness of its core.
CASE_HARDENED_ROOTS = {"25": 425.0, "28": 461.0, "30": 500.0}
_HIGHEST_INDUCTION_ROOT = 369.0  # of quality MQ
_END_OF_LIFE = (1e10, 0.85)


class Grade(NamedTuple):
    """Limits are (slope, constant) over the hardness, for ML, MQ and ME."""

    label: str
    family: Literal["hardened", "nitrided", "tempered", "normalised"]
    hardness: tuple[float, float]
    usual_hardness: float
    contact: tuple[tuple[float, float], ...]
    root: tuple[tuple[float, float], ...]
    usual_yield: float = 0.0


def _level(*limits: float) -> tuple[tuple[float, float], ...]:
    return tuple((0, limit) for limit in limits)


GRADES: dict[str, Grade] = {
    "case_hardened": Grade(
        "Case hardened (Eh)", "hardened", (660, 800), 700, _level(1300, 1500, 1650), _level(312, 425, 525)
    ),
    "induction_hardened": Grade(
        "Induction hardened (IF)",
        "hardened",
        (500, 615),
        550,
        ((0.74, 602), (0.541, 882), (0.505, 1013)),
        ((0.305, 76), (0.138, 290), (0.271, 237)),
    ),
    "nitrided": Grade(
        "Nitriding steel (NT)", "nitrided", (650, 900), 700, _level(1125, 1250, 1450), _level(270, 420, 468)
    ),
    "nitrided_through_hardened": Grade(
        "Nitrided alloy (NV)", "nitrided", (450, 650), 500, _level(788, 998, 1217), _level(258, 363, 432)
    ),
    "through_hardened": Grade(
        "Tempered alloy (V)",
        "tempered",
        (200, 360),
        280,
        ((1.313, 188), (1.313, 373), (2.213, 260)),
        ((0.423, 104), (0.425, 187), (0.358, 231)),
        700,
    ),
    "through_hardened_carbon": Grade(
        "Tempered carbon (V)",
        "tempered",
        (135, 210),
        180,
        ((0.963, 283), (0.925, 360), (0.838, 432)),
        ((0.25, 108), (0.24, 163), (0.283, 202)),
        500,
    ),
    "normalised": Grade(
        "Normalised (St)",
        "normalised",
        (110, 210),
        150,
        ((1, 190), (1, 190), (1.52, 250)),
        ((0.455, 69), (0.455, 69), (0.386, 147)),
        300,
    ),
}


def table_limits(treatment: str, quality: str, hardness: float, core: str = "25") -> tuple[float, float]:
    """σ_Hlim and σ_Flim."""
    grade, column = GRADES[treatment], QUALITIES.index(quality)
    contact, root = (slope * hardness + constant for slope, constant in (grade.contact[column], grade.root[column]))
    if (treatment, quality) == ("case_hardened", "MQ"):
        root = CASE_HARDENED_ROOTS[core]
    if (treatment, quality) == ("induction_hardened", "MQ"):
        root = min(root, _HIGHEST_INDUCTION_ROOT)
    return contact, root


class Life(NamedTuple):
    """A life factor, and how far its cycles lie from the static point (0) towards the knee (1)."""

    factor: Real
    endurance: Real


def _life(cycles: Real, *points: tuple[float, float]) -> Life:
    """Straight between the points on logarithmic axes, and level beyond them."""
    counts, factors = np.log([*points, _END_OF_LIFE]).T
    logarithm = np.interp(np.log(cycles), counts, factors)
    return Life(np.exp(logarithm), np.minimum(1 - logarithm / factors[0], 1.0))


@dataclass(frozen=True)
class Steel:
    """One gear's material."""

    family: str
    contact_limit: float
    root_limit: float
    hardness: float
    yield_strength: float
    modulus: float
    poisson_ratio: float

    @property
    def surface_hardened(self) -> bool:
        return self.family in ("hardened", "nitrided")

    def running_in(self, deviation: Real, speed: Real, *, helix: bool = False) -> Real:
        """y_α or y_β: how much of a deviation wears away, at a pitch line speed."""
        scale = 2 if helix else 1
        if self.surface_hardened:
            return scale * np.minimum(0.075 * deviation, 3.0)
        most = np.where(speed > 10, 40.0, np.where(speed > 5, 80.0, np.inf))
        return np.minimum(scale * 160 / self.contact_limit * np.minimum(deviation, most), deviation)

    def contact_life(self, cycles: Real, pitting_allowed: bool) -> Life:
        """Z_NT."""
        if self.family == "nitrided":
            return _life(cycles, (1e5, 1.3), (2e6, 1))
        if pitting_allowed:
            return _life(cycles, (6e5, 1.6), (1e7, 1.3), (1e9, 1))
        return _life(cycles, (1e5, 1.6), (5e7, 1))

    def root_life(self, cycles: Real) -> Life:
        """Y_NT."""
        static = {"hardened": (1e3, 2.5), "nitrided": (1e3, 1.6)}.get(self.family, (1e4, 2.5))
        return _life(cycles, static, (3e6, 1))

    def notch_sensitivity(self, notch_parameter: Real) -> Real:
        """Y_δrelT beyond the knee, from the slip layer's thickness ρ'."""
        layer: Real = 0.003 if self.family == "hardened" else 0.1005
        if self.family == "tempered":
            layer = np.interp(self.yield_strength, (500, 600, 800, 1000), (0.0281, 0.0194, 0.0064, 0.0014))
        elif self.family == "normalised":
            layer = np.interp(self.yield_strength, (300, 400), (0.0833, 0.0445))
        return (1 + np.sqrt(layer * (1 + 2 * notch_parameter) / 5)) / (1 + np.sqrt(1.2 * layer))

    def static_notch_sensitivity(self, stress_correction: Real) -> Real:
        """Y_δrelT at the static point."""
        if self.surface_hardened:
            return 0.44 * stress_correction + 0.12 if self.family == "hardened" else 0.2 * stress_correction + 0.6
        scale, reference = (0.82, 300) if self.family == "tempered" else (0.93, 200)
        support = scale * (reference / self.yield_strength) ** 0.25
        return (1 + support * (stress_correction - 1)) / (1 + support)

    def root_roughness(self, rz: float) -> float:
        """Y_RrelT."""
        if self.family == "normalised":
            return 5.306 - 4.203 * (rz + 1) ** 0.01
        return 4.299 - 3.259 * (rz + 1) ** 0.0058 if self.family == "nitrided" else 1.674 - 0.529 * (rz + 1) ** 0.1

    def root_size(self, module: Real) -> Real:
        """Y_X."""
        if self.surface_hardened:
            return np.clip(1.05 - 0.01 * module, 0.8, 1.0)
        return np.clip(1.03 - 0.006 * module, 0.85, 1.0)

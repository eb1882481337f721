"""Alloys and lubricants from the data file."""

import functools
import math
from dataclasses import dataclass
from typing import Any

from core.bushing.process import FlowCurve
from resources import read_data


@dataclass(frozen=True)
class Alloy:
    name: str
    yield_mpa: float
    tensile_mpa: float
    elongation_percent: float
    source: str

    def hardening(self, yield_mpa: float, exponent: float) -> float:
        """Ludwik's coefficient for the curve that reaches the tensile strength, as true stress, at full elongation."""
        stretch = 1 + self.elongation_percent / 100
        return float(max(self.tensile_mpa * stretch - yield_mpa, 0.0) / math.log(stretch) ** exponent)

    @property
    def curve(self) -> FlowCurve:
        """The estimated flow curve."""
        typical = _data()["estimated"]
        exponent = typical["hardening_exponent"]
        hardening = self.hardening(self.yield_mpa, exponent)
        return FlowCurve(typical["youngs_modulus_mpa"], typical["poisson_ratio"], self.yield_mpa, hardening, exponent)


@dataclass(frozen=True)
class Lubricant:
    name: str
    friction: float
    estimate: bool
    source: str


@functools.cache
def _data() -> dict[str, Any]:
    return read_data("bushing_materials")


ALLOYS = {key: Alloy(**entry) for key, entry in _data()["alloys"].items()}
LUBRICANTS = {key: Lubricant(**entry) for key, entry in _data()["lubricants"].items()}

"""The involute satellite, and the cutter of its shape that generates both gears. Lengths are in modules."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from core.base.geometry.rolling.cutter import Cutter, edge_of, half_angle
from core.base.geometry.rolling.pitch_curve import Array

ADDENDUM = 1.0  # of every gear, beyond its mid-tooth line
CLEARANCE, LEAST_CLEARANCE = 0.25, 0.15  # over the satellite's tips; the second where the cutter would come to a point
_CUTTER_LAND = 0.1  # the least
_FILLET, _TIP_ROUNDING, _CUTTER_CORNER = 0.2, 0.05, 0.2


@dataclass(frozen=True)
class Satellite:
    """`backlash` is the play on its reference circle, in each of its two meshes."""

    teeth: int
    shift: float
    pressure_angle: float
    backlash: float

    @property
    def base_radius(self) -> float:
        """Of its involutes."""
        return self.teeth / 2 * math.cos(self.pressure_angle)

    @property
    def mid_radius(self) -> float:
        """r3 = Z3/2 + X3."""
        return self.teeth / 2 + self.shift

    @property
    def nominal_gap(self) -> float:
        """On each flank, along its normal."""
        return self.backlash / 2 * math.cos(self.pressure_angle)

    @property
    def tip_radius(self) -> float:
        """Less than r3 + 1 if the cutter cannot reach far enough."""
        return min(self.mid_radius + ADDENDUM, self._cutter_tip() - LEAST_CLEARANCE)

    @property
    def tip_land(self) -> float:
        """The tooth's thickness there."""
        return self._thickness(self.tip_radius, 0.0)

    def _on_base(self, thickening: float) -> float:
        alpha = self.pressure_angle
        return (math.pi / 2 + 2 * self.shift * math.tan(alpha) + thickening) / self.teeth + math.tan(alpha) - alpha

    def _thickness(self, radius: float, thickening: float) -> float:
        return 2 * radius * float(half_angle(self.base_radius, self._on_base(thickening), radius))

    def _cutter_tip(self) -> float:
        full = self.mid_radius + ADDENDUM + CLEARANCE
        if self._thickness(full, self.backlash) >= _CUTTER_LAND:
            return full
        return float(brentq(lambda tip: self._thickness(tip, self.backlash) - _CUTTER_LAND, self.base_radius, full))

    def _tooth(self, radius: float, thickening: float, root: float, tip: float, corner: float) -> Cutter:
        corner = min(corner, 0.6 * self._thickness(tip, thickening))
        return Cutter(2 * radius / self.teeth, radius, self.base_radius, self._on_base(thickening), root, tip, corner)

    def cutter(self, rolling_radius: float) -> Cutter:
        """The satellite with longer teeth, thicker by the backlash."""
        root = self.mid_radius - ADDENDUM - _FILLET
        return self._tooth(rolling_radius, self.backlash, root, self._cutter_tip(), _CUTTER_CORNER)

    def outline(self, count: int) -> Array:
        """Anticlockwise, with a tooth pointing along -x; each stretch of the edge has `count` points."""
        flank_start = self.mid_radius - ADDENDUM - CLEARANCE + _FILLET
        edge, normals = edge_of(self._tooth(self.teeth / 2, 0.0, flank_start, self.tip_radius, _TIP_ROUNDING), count)
        centre, shares = edge[0] + _FILLET * normals[0], np.linspace(0, 1, count, endpoint=False)
        fillet = centre - _FILLET * centre / abs(centre) * np.exp(1j * np.angle(normals[0] / centre) * shares)
        middle = math.pi / self.teeth
        root = abs(fillet[0]) * np.exp(1j * (middle + (np.angle(centre) - middle) * shares[::4]))
        side = np.r_[root, fillet]
        tooth = np.r_[side, edge, side[:0:-1].conj()][::-1]
        points = -(np.exp(2j * middle * np.arange(self.teeth))[:, None] * tooth).ravel()
        return np.column_stack([points.real, points.imag])

"""Collisions of tips in an internal mesh (SDP/SI, Elements of Metric Gear Technology, section 5).

They hold for a pinion in a ring and for the shaper cutter that cuts one. Radii are magnitudes here.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.gear_pair.involute import Real, involute


@dataclass(frozen=True)
class InternalMesh:
    """Each pair of values is the pinion's and the ring's. Margins are arcs on the ring's tip circle, in mm."""

    base_radii: tuple[Real, Real]
    tip_radii: tuple[Real, Real]
    centre_distance: Real

    @cached_property
    def _ratio(self) -> Real:
        return self.base_radii[0] / self.base_radii[1]

    @cached_property
    def _tip_cosines(self) -> list[Real]:
        return [np.minimum(base / tip, 1.0) for base, tip in zip(self.base_radii, self.tip_radii, strict=True)]

    def _gap(self, pinion_angle: Real, ring_angle: Real) -> Real:
        """By how much the ring's corner leads the pinion's, when those stand so far from the line of centres."""
        spread = self.base_radii[1] - self.base_radii[0]
        working = involute(np.arccos(np.minimum(spread / self.centre_distance, 1.0)))
        pinion, ring = (involute(np.arccos(cosine)) - working for cosine in self._tip_cosines)
        return ((pinion_angle + pinion) * self._ratio - ring - ring_angle) * self.tip_radii[1]

    @cached_property
    def leaving_margin(self) -> Real:
        """Between the tips as they leave the mesh: "trochoid" interference if negative."""
        (pinion, ring), distance = self.tip_radii, self.centre_distance
        cosines = (
            (ring**2 - pinion**2 - distance**2) / (2 * distance * pinion),
            (distance**2 + ring**2 - pinion**2) / (2 * distance * ring),
        )
        opposite = ring + distance - pinion  # between the tip circles, across from the mesh
        return np.where(opposite > 0, self._gap(*(np.arccos(np.clip(each, -1, 1)) for each in cosines)), opposite)

    @cached_property
    def radial_margin(self) -> Real:
        """Between the tips as the pinion moves in along the line of centres: "trimming" if negative."""
        pinion, ring = self.tip_radii
        share = self._tip_cosines[0] / self._tip_cosines[1]
        squares = ((1 - share**2) / (1 - self._ratio**2), (share**-2 - 1) / (self._ratio**-2 - 1))
        gap = self._gap(*(np.arcsin(np.sqrt(np.clip(each, 0, 1))) for each in squares))
        return np.where(pinion < ring, gap, np.minimum(gap, ring - pinion))

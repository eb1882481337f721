"""The curve on which a cutter, or a mating gear, rolls without slip."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.shapes import polar

Array = NDArray[Any]


@dataclass(frozen=True, eq=False)
class PitchCurve:
    """One lobe of a closed curve, with the gear's body on its left. `heading` is the tangent's direction."""

    lobes: int
    length: Array  # along the curve, from the lobe's start
    angle: Array
    radius: Array
    heading: Array
    internal: bool = False  # then it runs clockwise

    @property
    def curvature(self) -> Array:
        """Positive where the curve is convex."""
        return np.gradient(self.heading, self.length)

    @property
    def hollow_radius(self) -> float:
        """The radius of the tightest hollow; infinite if the curve is convex."""
        least = float(self.curvature.min())
        return -1 / least if least < 0 else np.inf

    def at(self, length: Array) -> tuple[Array, Array]:
        """Points and headings at any lengths, beyond the lobe too."""
        lobe, rest = np.divmod(length, self.length[-1])
        turn = (-2 if self.internal else 2) * np.pi / self.lobes * lobe
        angle, radius, heading = (
            np.interp(rest, self.length, values) for values in (self.angle, self.radius, self.heading)
        )
        return polar(radius, angle + turn), heading + turn

    def outline(self, per_lobe: int = 600) -> Array:
        """The whole closed curve."""
        return self.at(np.linspace(0, self.lobes * self.length[-1], self.lobes * per_lobe, endpoint=False))[0]

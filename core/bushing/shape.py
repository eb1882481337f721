"""The worn bushing as it is: its measured bore, chamfers, ring grooves and steel back. Sizes in mm."""

import math
from dataclasses import dataclass

import numpy as np

from core.bushing.process import Outcome, Tube

FLANK_SHARE = 0.25  # of a groove's width, taken by each sloping flank
LEAST_ROW = 0.2  # of an element's length: corners of the outline that are closer than this share one row of nodes
UNCUT = 1e-9  # mm


@dataclass(frozen=True)
class Groove:
    """A ring groove, whose middle is at `z`."""

    inside: bool
    z: float
    width: float
    depth: float

    @property
    def corners(self) -> np.ndarray:
        return self.z + self.width * np.array([-0.5, FLANK_SHARE - 0.5, 0.5 - FLANK_SHARE, 0.5])


@dataclass(frozen=True)
class Shape:
    """z runs from the punch end to the leading end. Without `bores`, rows of (z, diameter), the bore is the tube's."""

    tube: Tube
    bores: tuple[tuple[float, float], ...] = ()
    bore_chamfer: float = 0.0
    outer_chamfer: float = 0.0
    grooves: tuple[Groove, ...] = ()
    backing: float = 0.0  # thickness of the steel on the outside

    @property
    def bore_range(self) -> tuple[float, float]:
        diameters = [diameter for _, diameter in self.bores] or [self.tube.bore]
        return min(diameters), max(diameters)

    @property
    def bond_radius(self) -> float:
        """Where the bronze ends."""
        return self.tube.outer / 2 - self.backing

    @property
    def unpressed(self) -> Outcome:
        """The sizes as they are."""
        tube, (narrowest, widest), bond = self.tube, self.bore_range, 2 * self.bond_radius
        return Outcome(
            0.0, 0.0, 0.0, narrowest, widest, widest, tube.outer, tube.outer, tube.length,
            bond_min=bond if self.backing else math.inf,
            bond_max=bond if self.backing else 0.0,
            outer_floor=min((tube.outer - 2 * g.depth for g in self.grooves if not g.inside), default=math.inf),
            bore_floor=max((widest + 2 * g.depth for g in self.grooves if g.inside), default=0.0),
        )  # fmt: skip

    def cut(self, z: np.ndarray, inside: bool) -> np.ndarray:
        """The depth that chamfers and grooves take from the bore, or from the outside."""
        chamfer = self.bore_chamfer if inside else self.outer_chamfer
        depth = np.maximum(chamfer - np.minimum(z, self.tube.length - z), 0.0)
        for groove in self.grooves:
            if groove.inside == inside:
                depth = np.maximum(depth, np.interp(z, groove.corners, [0, groove.depth, groove.depth, 0]))
        return np.asarray(depth)

    def radii(self, z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Inner and outer. The bore runs straight between its measurements, and level beyond the last."""
        places, diameters = zip(*(self.bores or [(0.0, self.tube.bore)]), strict=True)
        return np.interp(z, places, diameters) / 2 + self.cut(z, True), self.tube.outer / 2 - self.cut(z, False)

    def corners(self) -> np.ndarray:
        """The z at which the outline bends, with both ends."""
        length, chamfers = self.tube.length, (self.bore_chamfer, self.outer_chamfer)
        places = [0.0, length, *chamfers, *(length - size for size in chamfers), *(z for z, _ in self.bores)]
        return np.unique(np.concatenate([places, *(groove.corners for groove in self.grooves)]))

    def levels(self, rows: int) -> np.ndarray:
        """The z of about `rows` + 1 rows of nodes, which take in the corners."""
        length, kept = self.tube.length, [0.0]
        size = length / rows
        for z in self.corners():
            if min(z - kept[-1], length - z) >= LEAST_ROW * size:
                kept.append(float(z))
        spans = zip(kept, [*kept[1:], length], strict=True)
        parts = [np.linspace(low, high, max(round((high - low) / size), 1), endpoint=False) for low, high in spans]
        return np.append(np.concatenate(parts), length)

"""A pair before its shifts are known: its teeth, its cutters, and the centre distance that any shifts give.

A ring has negative teeth, radii and centre distance (ISO 21771), and then all formulas of external gears hold for it.
"""

import math
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np

from core.gear_pair.generation import Cut
from core.gear_pair.involute import Real, inverse_involute, involute
from core.gear_pair.rack import Rack
from core.gear_pair.shaping import ShapedCut, Shaper, assumed_cut

Both = tuple[Real, Real]
SIDES = (0, 1)
NAMES = ("Pinion", "Wheel")
#: A straight rack is computed as a wheel of so many teeth. Curvature and rounding each stay below 1e-6 modules.
STRAIGHT = 10**8


@dataclass(frozen=True)
class Pair:
    """All that defines a pair but its profile shifts. The helix angle is the pinion's.

    `rack` is the tooth of both cutters, unless the wheel's has its own. `allowances` are the upper ones.
    """

    rack: Rack
    teeth: tuple[Real, Real]
    helix_angle: float = 0.0
    allowances: Both = (0.0, 0.0)
    tip_diameters: tuple[float, float] | None = None
    addendum_factor: float = 1.0
    shorten_tips: bool = True
    _: KW_ONLY
    wheel_rack: Rack | None = None
    shapers: tuple[Shaper | None, ...] = (None, None)
    stocks: Both = (0.0, 0.0)
    chamfers: Both = (0.0, 0.0)  # radial
    chamfer_angle: float = np.pi / 4
    thickness_tolerances: Both = (0.0, 0.0)

    @cached_property
    def internal(self) -> bool:
        return bool(np.all(self.teeth[1] < 0))

    @cached_property
    def straight(self) -> bool:
        """Whether the wheel is a rack."""
        return bool(np.all(self.teeth[1] == STRAIGHT))

    @property
    def names(self) -> tuple[str, str]:
        return NAMES[0], "Ring" if self.internal else "Rack" if self.straight else NAMES[1]

    @cached_property
    def reference(self) -> Cut:
        """A gear with the teeth of both: its pitch radius is the reference centre distance."""
        return Cut(self.rack, sum(self.teeth), 0.0, self.helix_angle)

    @cached_property
    def shift_per_mm(self) -> Real:
        """Of normal tooth thickness."""
        return 1 / (2 * self.rack.module * np.tan(self.rack.pressure_angle))

    def cut(self, side: int, shift: Real) -> Cut:
        rack, helix = self.wheel_rack if side and self.wheel_rack else self.rack, (1 - 2 * side) * self.helix_angle
        shaper = self.shapers[side]
        if shaper and shaper.assumed:
            return assumed_cut(rack, self.teeth[side], shift, helix, shaper.teeth)
        if shaper:
            return ShapedCut(rack, self.teeth[side], shift, helix, cutter_teeth=shaper.teeth, cutter_shift=shaper.shift)
        return Cut(rack, self.teeth[side], shift, helix, self.stocks[side])

    def toleranced_diameter(self, side: int) -> float:
        """The reference diameter that tables are read at. None covers racks, so a rack takes its pinion's."""
        return abs(self.teeth[0 if self.straight else side]) * self.rack.module / math.cos(self.helix_angle)

    def signed(self, size: Real) -> Real:
        """A centre distance or the wheel's radius, from its magnitude or from its height over a rack's datum line."""
        return size + self.cut(1, 0.0).pitch_radius if self.straight else -size if self.internal else size

    def drawn(self, size: Real) -> Real:
        """The inverse of `signed`."""
        return size - self.cut(1, 0.0).pitch_radius if self.straight else abs(size)

    def centre_distance(self, shift_sum: Real) -> Real:
        """Without backlash: inv α_wt = inv α_t + 2 Σx tan α / Σz, and a = Σr_b / cos α_wt."""
        spread = 2 * shift_sum * np.tan(self.rack.pressure_angle) / sum(self.teeth)
        angle = inverse_involute(involute(self.reference.transverse_angle) + spread)
        return self.reference.base_radius / np.cos(angle)

    def working_angle(self, centre_distance: Real) -> Real:
        return np.arccos(np.minimum(self.reference.base_radius / centre_distance, 1.0))

    def shift_sum(self, centre_distance: Real) -> Real:
        """The inverse of `centre_distance`."""
        spread = involute(self.working_angle(centre_distance)) - involute(self.reference.transverse_angle)
        return spread * sum(self.teeth) / (2 * np.tan(self.rack.pressure_angle))

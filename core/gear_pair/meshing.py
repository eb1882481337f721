"""Two external gears in mesh (ISO 21771). Every function broadcasts over the profile shifts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.gear_pair.generation import Cut
from core.gear_pair.involute import Real, inverse_involute, involute, roll_length
from core.gear_pair.rack import Rack

Both = tuple[Real, Real]
SIDES = (0, 1)
NAMES = ("Pinion", "Wheel")


@dataclass(frozen=True)
class Pair:
    """All that defines a pair but its profile shifts. The helix angle is the pinion's."""

    rack: Rack
    teeth: tuple[int, int]
    helix_angle: float = 0.0
    allowances: Both = (0.0, 0.0)
    tip_diameters: tuple[float, float] | None = None
    addendum_factor: float = 1.0
    shorten_tips: bool = True

    @cached_property
    def reference(self) -> Cut:
        """A gear with the teeth of both: its pitch radius is the reference centre distance."""
        return Cut(self.rack, sum(self.teeth), 0.0, self.helix_angle)

    def cut(self, side: int, shift: Real) -> Cut:
        return Cut(self.rack, self.teeth[side], shift, (1 - 2 * side) * self.helix_angle)

    def centre_distance(self, shift_sum: Real) -> Real:
        """Without backlash: inv α_wt = inv α_t + 2 Σx tan α / Σz, and a = Σr_b / cos α_wt."""
        spread = 2 * shift_sum * np.tan(self.rack.pressure_angle) / sum(self.teeth)
        angle = inverse_involute(involute(self.reference.transverse_angle) + spread)
        return self.reference.base_radius / np.cos(angle)

    def working_angle(self, centre_distance: Real) -> Real:
        return np.arccos(np.minimum(self.reference.base_radius / centre_distance, 1.0))

    def shift_sum(self, centre_distance: Real) -> Real:
        """The inverse of `centre_distance`."""
        spread = involute(self.working_angle(centre_distance))
        spread -= involute(self.reference.transverse_angle)
        return spread * sum(self.teeth) / (2 * np.tan(self.rack.pressure_angle))


@dataclass(frozen=True)
class Engagement:
    """A pair with its shifts, at `mounted_at` or else at the distance that the shifts give."""

    pair: Pair
    shifts: Both
    mounted_at: float | None = None

    @cached_property
    def centre_distance(self) -> Real:
        return self._tight_distance if self.mounted_at is None else self.mounted_at

    @cached_property
    def _tight_distance(self) -> Real:
        return self.pair.centre_distance(self.shifts[0] + self.shifts[1])

    @cached_property
    def working_angle(self) -> Real:
        return self.pair.working_angle(self.centre_distance)

    @cached_property
    def cuts(self) -> tuple[Cut, ...]:
        """The gears as made: x_E = x + A_sn / (2 m tan α)."""
        pair = self.pair
        per_mm = 1 / (2 * pair.rack.module * np.tan(pair.rack.pressure_angle))
        return tuple(pair.cut(i, self.shifts[i] + pair.allowances[i] * per_mm) for i in SIDES)

    @cached_property
    def tip_alteration(self) -> Real:
        """k m = a - a_d - Σx m, which keeps the basic rack's clearance."""
        spread = self._tight_distance - self.pair.reference.pitch_radius
        alteration = spread - (self.shifts[0] + self.shifts[1]) * self.pair.rack.module
        return alteration * self.pair.shorten_tips

    @cached_property
    def tip_radii(self) -> tuple[Real, ...]:
        pair = self.pair
        if pair.tip_diameters:
            return tuple(diameter / 2 for diameter in pair.tip_diameters)
        return tuple(
            cut.pitch_radius + (pair.addendum_factor + x) * pair.rack.module + self.tip_alteration
            for cut, x in zip(self.cuts, self.shifts, strict=True)
        )

    @cached_property
    def line_of_action(self) -> Real:
        """Its length between the two base circles, a sin α_wt."""
        return self.centre_distance * np.sin(self.working_angle)

    @cached_property
    def base_pitch(self) -> Real:
        return 2 * np.pi * self.cuts[0].base_radius / self.pair.teeth[0]

    @cached_property
    def tip_lengths(self) -> tuple[Real, ...]:
        """Curvature radii at the tips, or at the point of a tooth that comes to one lower."""
        lengths = []
        for cut, radius in zip(self.cuts, self.tip_radii, strict=True):
            point = inverse_involute(np.pi / cut.teeth - cut.flank().base_half_gap)
            at_tip = roll_length(radius, cut.base_radius)
            lengths.append(np.minimum(at_tip, cut.base_radius * np.tan(point)))
        return tuple(lengths)

    @cached_property
    def form_lengths(self) -> tuple[Real, ...]:
        return tuple(roll_length(cut.form_radius, cut.base_radius) for cut in self.cuts)

    def reach(self, side: int) -> Real:
        """The curvature radius down to which the mate's tip would touch this gear."""
        return self.line_of_action - self.tip_lengths[1 - side]

    def root_margin(self, side: int) -> Real:
        """True involute to spare below the mate's reach, along the line of action."""
        return self.reach(side) - self.form_lengths[side]

    def active_start(self, side: int) -> Real:
        """The curvature radius at the lowest point of real contact."""
        return np.maximum(self.reach(side), self.form_lengths[side])

    @cached_property
    def contact_ratio(self) -> Real:
        """ε_α over the true involutes only, so that undercut shortens it."""
        path = self.line_of_action - self.active_start(0) - self.active_start(1)
        return np.maximum(path, 0.0) / self.base_pitch

    def tip_thickness(self, side: int) -> Real:
        return self.cuts[side].thickness(self.tip_radii[side])

    def tip_clearance(self, side: int) -> Real:
        """Between this gear's tip and the mate's root."""
        return self.centre_distance - self.tip_radii[side] - self.cuts[1 - side].root_radius

    def sliding(self, side: int) -> Real:
        """Specific sliding at the root, ζ = 1 - ρ_mate z / (ρ z_mate), unbounded at the base circle."""
        own = np.maximum(self.active_start(side), 1e-6 * self.pair.rack.module)
        teeth = self.pair.teeth
        return 1 - (self.line_of_action - own) * teeth[side] / (own * teeth[1 - side])

    @property
    def backlash(self) -> Real:
        """Normal backlash, j_n = 2 m sin α (Σx for this centre distance - Σx_E)."""
        spare = self.pair.shift_sum(self.centre_distance) - self.cuts[0].shift - self.cuts[1].shift
        return 2 * self.pair.rack.module * np.sin(self.pair.rack.pressure_angle) * spare

    @cached_property
    def margin(self) -> Real:
        """The least of all the blocking limits, each near unit size; not negative inside them."""
        module = self.pair.rack.module
        least = self.contact_ratio - 1
        for side in SIDES:
            for limit in (self.root_margin, self.tip_thickness, self.tip_clearance):
                least = np.minimum(least, limit(side) / module)
        return least

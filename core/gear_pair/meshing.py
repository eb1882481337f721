"""Two gears in mesh (ISO 21771). Every function broadcasts over the profile shifts."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from core.gear_pair.generation import Cut, Involute
from core.gear_pair.interference import InternalMesh
from core.gear_pair.involute import Real, inverse_involute, roll_length
from core.gear_pair.pair import NAMES, SIDES, Both, Pair
from core.gear_pair.shaping import ShapedCut

__all__ = ["NAMES", "SIDES", "Both", "Engagement", "Pair"]

#: Where the shifts ask for less than this, in radians, an internal pair's base circles touch and it has no mesh.
LEAST_WORKING_ANGLE = 1e-3


@dataclass(frozen=True)
class Engagement:
    """A pair with its shifts, at `mounted_at` or else at the distance that the shifts give."""

    pair: Pair
    shifts: Both
    mounted_at: Real | None = None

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
        return tuple(pair.cut(i, self.shifts[i] + pair.allowances[i] * pair.shift_per_mm) for i in SIDES)

    @property
    def thinnest(self) -> "Engagement":
        """The pair at its lower allowances."""
        return self._thinned if any(map(np.any, self.pair.thickness_tolerances)) else self

    @cached_property
    def _thinned(self) -> "Engagement":
        first, second = (self.pair.allowances[i] - self.pair.thickness_tolerances[i] for i in SIDES)
        return replace(self, pair=replace(self.pair, allowances=(first, second), thickness_tolerances=(0.0, 0.0)))

    @property
    def worn(self) -> "Engagement":
        """The pair as its shaper cutters make it at the end of their lives."""
        shapers = tuple(shaper and shaper.worn for shaper in self.pair.shapers)
        return self if shapers == self.pair.shapers else replace(self, pair=replace(self.pair, shapers=shapers))

    @cached_property
    def margin_in_production(self) -> Real:
        """The least margin at both allowances, with new and with worn cutters."""
        ends = (self, self.worn, self.thinnest, self.thinnest.worn)
        return reduce(np.minimum, (end.margin for end in ends))

    def margin_within(self, leeway: Real) -> Real:
        """The least margin at both ends of the centre distance's tolerance."""
        if not np.any(leeway):
            return self.margin
        return np.minimum(*(replace(self, mounted_at=self.centre_distance + way * leeway).margin for way in (-1, 1)))

    @cached_property
    def tip_alteration(self) -> Real:
        """k m = a - a_d - Σx m, which keeps the basic rack's clearance. It would lengthen an internal pair's teeth."""
        spread = self._tight_distance - self.pair.reference.pitch_radius
        alteration = spread - (self.shifts[0] + self.shifts[1]) * self.pair.rack.module
        return alteration * (self.pair.shorten_tips and not self.pair.internal)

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
    def tip_form_radii(self) -> tuple[Real, ...]:
        """Where the involutes end, below the chamfers."""
        return tuple(self.tip_radii[side] - self.pair.chamfers[side] for side in SIDES)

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
        for cut, radius in zip(self.cuts, self.tip_form_radii, strict=True):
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

    def active_end(self, side: int) -> Real:
        """The curvature radius at the highest point of real contact."""
        return self.line_of_action - self.active_start(1 - side)

    @cached_property
    def contact_ratio(self) -> Real:
        """ε_α over the true involutes only, so that undercut shortens it."""
        return np.maximum(self.active_end(0) - self.active_start(0), 0.0) / self.base_pitch

    def tip_thickness(self, side: int) -> Real:
        """Without a chamfer."""
        return self.cuts[side].thickness(self.tip_radii[side])

    def chamfer(self, side: int) -> Involute | None:
        """The second involute that a cutter's ramp leaves above the tip form circle (DIN 3960, annex A.3)."""
        if not self.pair.chamfers[side]:
            return None
        cut, corner = self.cuts[side], self.tip_form_radii[side]
        base = cut.pitch_radius * np.cos(np.arctan(np.tan(self.pair.chamfer_angle) / np.cos(cut.helix_angle)))
        return Involute(base, cut.flank().half_gap(corner) - Involute(base, 0.0).half_gap(corner))

    def land(self, side: int) -> Real:
        """The normal thickness that the chamfer leaves of the tip."""
        cut, tip, chamfer = self.cuts[side], self.tip_radii[side], self.chamfer(side)
        if chamfer is None:
            return self.tip_thickness(side)
        helix = np.arctan(np.tan(cut.helix_angle) * tip / cut.pitch_radius)
        return 2 * tip * (np.pi / cut.teeth - chamfer.half_gap(tip)) * np.cos(helix)

    def tip_clearance(self, side: int) -> Real:
        """Between this gear's tip and the mate's root."""
        return self.centre_distance - self.tip_radii[side] - self.cuts[1 - side].root_radius

    def sliding(self, side: int) -> Real:
        """Specific sliding at the root, ζ = 1 - ρ_mate z / (ρ z_mate), unbounded at the base circle."""
        teeth = self.pair.teeth
        own = np.copysign(np.maximum(abs(self.active_start(side)), 1e-6 * self.pair.rack.module), teeth[side])
        return 1 - (self.line_of_action - own) * teeth[side] / (own * teeth[1 - side])

    @property
    def backlash(self) -> Real:
        """Normal backlash, j_n = 2 m sin α (Σx for this centre distance - Σx_E)."""
        spare = self.pair.shift_sum(self.centre_distance) - self.cuts[0].shift - self.cuts[1].shift
        return 2 * self.pair.rack.module * np.sin(self.pair.rack.pressure_angle) * spare

    @cached_property
    def tips(self) -> InternalMesh:
        """Of an internal pair, as if the teeth were nominal and had no chamfers, both of which only add room."""
        (pinion, ring), tips = self.cuts, self.tip_radii
        return InternalMesh((pinion.base_radius, -ring.base_radius), (tips[0], -tips[1]), -self.centre_distance)

    def cutting_margin(self, side: int) -> Real:
        """By how much a shaper cutter spares this gear's tips. A hob always does."""
        cut = self.cuts[side]
        return cut.cutting_margin(self.tip_form_radii[side]) if isinstance(cut, ShapedCut) else np.inf

    def _root_limit(self, side: int) -> Real:
        """A rack reaches as near to its pinion's fillet at every shift, so there any margin is room enough."""
        margin = self.root_margin(side)
        if side or not self.pair.straight:
            return margin
        return np.where((margin >= 0) & np.logical_not(self.cuts[0].naturally_undercut), np.inf, margin)

    @cached_property
    def margin(self) -> Real:
        """The least of all the blocking limits, each near unit size; not negative inside them."""
        module = self.pair.rack.module
        least = self.contact_ratio - 1
        for side in SIDES:
            for limit in (self._root_limit, self.land, self.tip_clearance, self.cutting_margin):
                least = np.minimum(least, limit(side) / module)
        if self.pair.internal:
            limits = (self.tips.leaving_margin / module, self.working_angle - LEAST_WORKING_ANGLE)
            least = reduce(np.minimum, limits, least)
        return least

"""What a shaper cutter generates, on an external gear or in a ring.

A ring has negative teeth, radii and half-angles (ISO 21771), so one set of formulas serves both. A helical gear is
treated in its transverse section, with the tip's radius as a circle there.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.gear_pair.generation import Cut, RunOut
from core.gear_pair.interference import InternalMesh
from core.gear_pair.involute import Real, boundary, inverse_involute, involute, radius_at, roll_length
from core.gear_pair.rack import Rack


@dataclass(frozen=True)
class Shaper:
    """A cutter's teeth and shift. Its addendum and tip radius are those of a `Rack`."""

    teeth: int
    shift: float = 0.0
    wear: float = 0.0  # by which regrinding lowers its shift
    assumed: bool = False  # see `assumed_cut`

    @property
    def worn(self) -> "Shaper":
        return replace(self, shift=self.shift - self.wear, wear=0.0)


def usual_cutter_teeth(ring_teeth: int) -> int:
    """Mechdesk's own rule: about a third of the ring's, and 19 fewer at least, which a standard ring needs."""
    return max(min(max(round(ring_teeth / 3), 25), 60, ring_teeth - 19), min(10, ring_teeth - 1))


def flat_half_angle(rack: Rack, teeth: Real, shift: Real, helix_angle: Real, tip_radius: Real) -> Real:
    """Δ: half the angle of the flat on the cutter's tip, between arcs of `tip_radius`. Negative if they do not fit."""
    cutter = Cut(rack, teeth, shift, helix_angle)
    centre = cutter.pitch_radius + shift * rack.module + rack.addendum - tip_radius
    return np.pi / teeth - cutter.flank().half_gap(centre) - tip_radius / cutter.base_radius


def full_shaper_radius(rack: Rack, shaper: Shaper, helix_angle: float) -> float:
    """The tip radius that leaves no flat on the cutter, new or worn; negative if its teeth come to a point."""

    def fits(radius: Real) -> Real:
        shifts = np.array([shaper.shift, shaper.worn.shift])
        return np.all(flat_half_angle(rack, shaper.teeth, shifts, helix_angle, radius) >= 0)

    return float(boundary(fits, 0.0, rack.module)) if fits(0.0) else -1.0


@dataclass(frozen=True, kw_only=True)
class ShapedCut(Cut):
    """A gear as a shaper cutter generates it, with no protuberance and no stock."""

    cutter_teeth: Real
    cutter_shift: Real = 0.0

    @cached_property
    def _cutter(self) -> Cut:
        return Cut(self.rack, self.cutter_teeth, self.cutter_shift, self.helix_angle)

    @cached_property
    def cutting_involute(self) -> Real:
        """inv α_0. The cutter can reach this tooth thickness only if it is positive."""
        spread = 2 * (self.shift + self.cutter_shift) * np.tan(self.rack.pressure_angle)
        return involute(self.transverse_angle) + spread / (self.teeth + self.cutter_teeth)

    @cached_property
    def cutting_angle(self) -> Real:
        return inverse_involute(self.cutting_involute)

    @cached_property
    def rolling_radii(self) -> tuple[Real, Real]:
        """Of the gear and of the cutter. Their sum is the centre distance a_0."""
        cosine = np.cos(self.cutting_angle)
        return self.base_radius / cosine, self._cutter.base_radius / cosine

    @cached_property
    def cutter_tip_radius(self) -> Real:
        """Half the cutter's outside diameter."""
        return self._cutter.pitch_radius + self.cutter_shift * self.rack.module + self.rack.addendum

    @cached_property
    def _centre_radius(self) -> Real:
        return self.cutter_tip_radius - self.rack.tip_radius

    @cached_property
    def _flat(self) -> Real:
        return flat_half_angle(self.rack, self.cutter_teeth, self.cutter_shift, self.helix_angle, self.rack.tip_radius)

    @property
    def root_radius(self) -> Real:
        """r_f = a_0 - r_a0."""
        return sum(self.rolling_radii) - self.cutter_tip_radius

    def contact(self, slope: Real) -> tuple[Real, Real]:
        """Where the arc cuts with its normal at `slope` to the pitch tangent: from π/2 at the root to α_0.

        Returns K, from the pitch point to the arc's centre, and how far the gap's middle has turned from there.
        """
        rolling = self.rolling_radii[1]
        lean = np.arccos(np.minimum(rolling * np.cos(slope) / self._centre_radius, 1.0))
        turn = (lean - slope - self._flat) * self.cutter_teeth / self.teeth
        return self._centre_radius * np.sin(lean) - rolling * np.sin(slope), turn

    def fillet(self, slope: Real) -> tuple[Real, Real]:
        """(R, ψ) along the fillet. As for a rack, `slope` runs from π/2 at the root to the pressure angle."""
        share = (np.pi / 2 - slope) / (np.pi / 2 - self.rack.pressure_angle)
        normal = np.pi / 2 - share * (np.pi / 2 - self.cutting_angle)
        to_centre, turn = self.contact(normal)
        reach = to_centre + self.rack.tip_radius
        along, height = reach * np.cos(normal), self.rolling_radii[0] - reach * np.sin(normal)
        return np.copysign(np.hypot(along, height), self.teeth), np.arctan(along / height) - turn

    @cached_property
    def _line_of_action(self) -> Real:
        return sum(self.rolling_radii) * np.sin(self.cutting_angle)

    @cached_property
    def _lowest_length(self) -> Real:
        """The curvature radius that the end of the cutter's involute generates."""
        return self._line_of_action - roll_length(self._centre_radius, self._cutter.base_radius) - self.rack.tip_radius

    @cached_property
    def naturally_undercut(self) -> Real:
        return (self._lowest_length < 0) & (self.teeth > 0)

    def run_out(self, ground: bool = True) -> RunOut:
        radius, slope = radius_at(self._lowest_length, self.base_radius), self.rack.pressure_angle
        if not np.any(self.naturally_undercut):
            return RunOut(radius, slope, False)
        flank = self.flank()

        def behind(slope: Real) -> Real:
            radius, half_gap = self.fillet(slope)
            return (radius < flank.base_radius) | (half_gap > flank.half_gap(radius))

        crossing = boundary(behind, np.where(self.naturally_undercut, np.pi / 2, slope), slope)
        return RunOut(self.fillet(crossing)[0], crossing, False)

    @cached_property
    def tip_limit(self) -> Real:
        """The radius that the cutter's base circle generates. Beyond it, the cutter has no involute to cut with."""
        return radius_at(self._line_of_action, self.base_radius)

    def ring_margin(self, tip_radius: Real) -> Real:
        """By how much the cutter's tips miss a ring's, on the infeed and as they leave the cut."""
        bases, tips = (self._cutter.base_radius, -self.base_radius), (self.cutter_tip_radius, -tip_radius)
        mesh = InternalMesh(bases, tips, -sum(self.rolling_radii))
        return np.minimum(mesh.radial_margin, mesh.leaving_margin)

    def cutting_margin(self, tip_radius: Real) -> Real:
        """The least of the margins by which the cutter leaves whole a flank that reaches `tip_radius`, in mm."""
        least = np.where(self.cutting_involute > 0, self.tip_limit - tip_radius, -self.rack.module)
        return np.minimum(least, self.ring_margin(tip_radius)) if self.teeth < 0 else least


def assumed_cut(rack: Rack, teeth: Real, shift: Real, helix_angle: Real, cutter_teeth: int) -> ShapedCut:
    """A ring whose cutter is unknown. That has no shift unless it needs one to cut at all, and it is lengthened until
    the root is the basic rack's, as far as its tips have room."""
    nominal = Cut(rack, teeth, shift, helix_angle)
    most = -0.4 * involute(nominal.transverse_angle) * (teeth + cutter_teeth) / np.tan(rack.pressure_angle)
    cutter_shift = np.clip(most - shift, 0.5 - rack.addendum / rack.module, 0.0)
    cut = ShapedCut(rack, teeth, shift, helix_angle, cutter_teeth=cutter_teeth, cutter_shift=cutter_shift)
    longer = replace(rack, addendum=rack.addendum + cut.root_radius - nominal.root_radius)
    before, after = (
        flat_half_angle(r, cutter_teeth, cutter_shift, helix_angle, rack.tip_radius) for r in (rack, longer)
    )
    share = np.clip(before / np.maximum(before - after, 1e-15), 0.0, 1.0)
    return replace(cut, rack=replace(rack, addendum=rack.addendum + share * (longer.addendum - rack.addendum)))

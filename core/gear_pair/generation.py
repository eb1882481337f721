"""What a rack cuts as it rolls on a gear blank: the envelope of its edges, in closed form.

A point of the gear is a radius R and the half-angle ψ of the gap there. Each edge of the rack
touches its envelope where its normal passes through the pitch point (the law of gearing). The gap
is the widest of three such envelopes: the tip arc's fillet, the ramp's involute and the flank's.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.gear_pair.involute import Real, boundary, involute, roll_length
from core.gear_pair.rack import Rack


class Involute(NamedTuple):
    """The flank that a straight edge generates."""

    base_radius: Real
    base_half_gap: Real

    def half_gap(self, radius: Real) -> Real:
        tangent = roll_length(radius, self.base_radius) / self.base_radius
        return self.base_half_gap + tangent - np.arctan(tangent)


class RunOut(NamedTuple):
    """Where the root's form ends and an involute begins."""

    radius: Real
    arc_slope: Real  # where the fillet crosses the involute, or ends without crossing it
    on_ramp: Real  # whether the ramp, and not the arc, cuts the last of the root


@dataclass(frozen=True)
class Cut:
    """A gear as a rack generates it. Lengths in mm, angles in radians; a right hand is positive.

    `shift` is the finished gear's, and `stock` is left on each flank for grinding.
    """

    rack: Rack
    teeth: Real
    shift: Real
    helix_angle: Real = 0.0
    stock: Real = 0.0

    @cached_property
    def _cos_helix(self) -> Real:
        return np.cos(self.helix_angle)

    @cached_property
    def pitch_radius(self) -> Real:
        return self.rack.module * self.teeth / (2 * self._cos_helix)

    @cached_property
    def transverse_angle(self) -> Real:
        return self._transverse(self.rack.pressure_angle)

    @cached_property
    def base_radius(self) -> Real:
        return self.pitch_radius * np.cos(self.transverse_angle)

    @cached_property
    def base_helix_angle(self) -> Real:
        return np.arcsin(np.sin(self.helix_angle) * np.cos(self.rack.pressure_angle))

    @cached_property
    def setting(self) -> Real:
        """x_E m = x m + q / sin α: how far the rack's datum line stands off the pitch circle."""
        return self.shift * self.rack.module + self.stock / np.sin(self.rack.pressure_angle)

    @property
    def root_radius(self) -> Real:
        """r_f = r + x_E m - h_a."""
        return self.pitch_radius + self.setting - self.rack.addendum

    def flank(self, ground: bool = True) -> Involute:
        """The involute after grinding, or as cut with the stock still on it."""
        y = self.shift * self.rack.module if ground else self.setting
        return self._involute(self.rack.pressure_angle, self.rack.flank_x(y))

    @cached_property
    def ramp(self) -> Involute:
        """The involute that the protuberance ramp generates."""
        return self.cut_by_line(*self.rack.arc_point(self.rack.ramp_angle), self.rack.ramp_angle)

    def cut_by_line(self, x: Real, y: Real, slope: Real) -> Involute:
        """The involute of a straight edge through the rack's point (x, y), with the pressure angle `slope`."""
        return self._involute(slope, x + (y - self.setting) * np.tan(slope))

    def fillet(self, slope: Real) -> tuple[Real, Real]:
        """(R, ψ) cut by the point of the tip arc with the local pressure angle `slope`."""
        return self.cut_by(*self.rack.arc_point(slope), slope)

    def cut_by(self, x: Real, y: Real, slope: Real) -> tuple[Real, Real]:
        """(R, ψ) cut by the point (x, y) of the rack's edge, where its pressure angle is `slope`."""
        depth = y - self.setting
        along, height = depth * self._cos_helix / np.tan(slope), self.pitch_radius - depth
        roll = (x / self._cos_helix - along) / self.pitch_radius
        return np.sqrt(along**2 + height**2), roll + np.arctan2(along, height)

    @cached_property
    def naturally_undercut(self) -> Real:
        """Whether the tip reaches past the interference point, as it does with few teeth."""
        return self._passes_interference(self.rack.pressure_angle)

    @cached_property
    def undercut(self) -> Real:
        """Greatest depth of the root behind the ground involute, normal to the flank.

        It is n - q, unless natural undercut makes it deeper; it then peaks on the base circle.
        A negative depth is stock left in the root, where the wheel grinds a step.
        """
        plain = self.rack.protuberance - self.stock
        if not np.any(self.naturally_undercut):
            return plain + np.zeros(np.shape(self.naturally_undercut))
        slope = boundary(
            lambda slope: self.fillet(slope)[0] < self.base_radius,
            np.pi / 2,
            self.rack.pressure_angle,
        )
        depth = self.normal_distance(self.fillet(slope)[1] - self.flank().base_half_gap)
        return np.where(self.naturally_undercut, depth, plain)

    @cached_property
    def form_radius(self) -> Real:
        """Above this radius the finished flank is the true involute."""
        return self.run_out().radius

    def run_out(self, ground: bool = True) -> RunOut:
        """Where the root meets the ground, or the as-cut, involute."""
        flank = self.flank(ground)
        slope = self.fillet_crossing(self.rack.pressure_angle, flank)
        by_arc, by_ramp = self.fillet(slope)[0], self._ramp_crossing(flank)
        return RunOut(np.maximum(by_arc, by_ramp), slope, by_ramp > by_arc)

    def fillet_crossing(self, edge_slope: Real, flank: Involute) -> Real:
        """The arc's slope where the fillet leaves the back of `flank`, cut by an edge so sloped.

        The fillet lies deepest behind the flank where the two are parallel, or on the base circle
        if that comes first, and only rises from there. So there is one crossing.
        """

        def behind(slope: Real) -> Real:
            radius, half_gap = self.fillet(slope)
            return (radius < flank.base_radius) | (half_gap > flank.half_gap(radius))

        deepest = np.where(self._passes_interference(edge_slope), np.pi / 2, edge_slope)
        return boundary(behind, deepest, self.rack.ramp_angle)

    def normal_distance(self, angle: Real) -> Real:
        """The distance, normal to the flank, between two involutes turned `angle` apart."""
        return angle * self.base_radius * np.cos(self.base_helix_angle)

    def thickness(self, radius: Real, ground: bool = True) -> Real:
        """Normal arc thickness between the involutes at `radius`; negative beyond their point."""
        half_angle = np.pi / self.teeth - self.flank(ground).half_gap(radius)
        helix = np.arctan(np.tan(self.helix_angle) * radius / self.pitch_radius)
        return 2 * radius * half_angle * np.cos(helix)

    def _transverse(self, slope: Real) -> Real:
        return np.arctan(np.tan(slope) / self._cos_helix)

    def _involute(self, slope: Real, x_on_pitch_line: Real) -> Involute:
        angle = self._transverse(slope)
        half_gap = x_on_pitch_line / (self._cos_helix * self.pitch_radius)
        return Involute(self.pitch_radius * np.cos(angle), half_gap - involute(angle))

    def _roll_length(self, slope: Real, y: Real) -> Real:
        """r sin α_t - h / sin α_t: the involute's curvature radius where the edge's `y` cuts."""
        sine = np.sin(self._transverse(slope))
        return self.pitch_radius * sine - (y - self.setting) / sine

    def _passes_interference(self, slope: Real) -> Real:
        return self._roll_length(slope, self.rack.arc_point(slope)[1]) < 0

    def _ramp_crossing(self, flank: Involute) -> Real:
        """The radius up to which the ramp cuts behind `flank`; zero if it never does."""

        def behind(radius: Real) -> Real:
            return self.ramp.half_gap(radius) > flank.half_gap(radius)

        slope = self.rack.ramp_angle
        start = np.maximum(self._roll_length(slope, self.rack.arc_point(slope)[1]), 0.0)
        end = self._roll_length(slope, self.rack.kink_y)
        low, high = (np.hypot(self.ramp.base_radius, length) for length in (start, end))
        cuts = (end > start) & behind(low)
        return np.where(cuts, boundary(behind, low, np.where(cuts, high, low)), 0.0)

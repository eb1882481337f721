"""The basic worm, which is conjugate to the hob's rack, and how far a cutting edge lies off it.

A worm and a gear that are conjugate to one rack cut each other's true form, root and chamfer included. So the exact
edge is where the cutting face meets that worm. Points are (r, w), as in `Gashes`: the worm's axial section.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.gear_pair import Cut, Real
from core.hob.body import HobBody
from core.hob.gashes import Gashes

#: Passes of the fixed-point iteration for the straight edge; each gains at least a factor of four.
PASSES = 12
#: Points of the edge that are compared with the worm.
EDGE_PROBES = 33


class Helicoid(NamedTuple):
    """The involute helicoid w = w_b - p inv α_r, with cos α_r = r_b / r."""

    screw: float
    base_radius: float
    base_w: float

    def w(self, radius: Real) -> Real:
        tangent = np.sqrt(np.maximum((radius / self.base_radius) ** 2 - 1, 0.0))
        return self.base_w - self.screw * (tangent - np.arctan(tangent))

    def distance(self, radius: Real, w: Real) -> Real:
        """Normal to it. Its parallel surfaces are its shifts along the axis, and tan γ_b = p / r_b."""
        return (w - self.w(radius)) * self.base_radius / math.hypot(self.base_radius, self.screw)


def helicoid(body: HobBody, x: float, y: float, slope: float) -> Helicoid:
    """What the rack's straight edge through (x, y) generates, rolling on the design diameter."""
    tangent = math.tan(slope) / math.sin(body.lead_angle)
    on_datum = (x + y * math.tan(slope)) / math.cos(body.lead_angle)
    base_radius = body.design_diameter / 2 / math.hypot(1, tangent)
    return Helicoid(body.screw, base_radius, on_datum + body.screw * (tangent - math.atan(tangent)))


def flank_helicoid(body: HobBody) -> Helicoid:
    """That of the main flank."""
    rack = body.hob.rack
    return helicoid(body, rack.flank_x(0.0), 0.0, rack.pressure_angle)


def worm_point(body: HobBody, x: Real, y: Real, slope: Real) -> tuple[Real, Real]:
    """What a point of the rack generates where its normal meets the pitch line, on the design diameter."""
    radius, sine = body.design_diameter / 2, math.sin(body.lead_angle)
    along = y * sine / np.tan(slope)
    return np.hypot(radius + y, along), body.screw * (np.arctan2(along, radius + y) + (x / sine - along) / radius)


def straight_point(body: HobBody, x: Real, y: Real) -> tuple[Real, Real]:
    """The point of the cutting face that shows as (x, y) when seen along the thread, on the design diameter."""
    gashes, height = Gashes(_as_designed(body)), body.design_diameter / 2 + y
    sine, cosine, angle = math.sin(body.lead_angle), math.cos(body.lead_angle), 0.0
    for _ in range(PASSES):
        face = gashes.face(height / np.cos(angle)) if body.rake else 0.0
        angle = face - gashes.twist * (x + height * np.tan(angle) * sine) / cosine
    z = (x + height * np.tan(angle) * sine) / cosine
    return height / np.cos(angle), z - body.screw * angle


def _as_designed(body: HobBody) -> HobBody:
    return replace(body, outside_diameter=body.design_diameter + 2 * body.hob.rack.addendum)


def carried(body: HobBody, radius: Real) -> Real:
    """Where the cam has carried a point of the edge from the design diameter. The face has kept its rake."""
    if body.marked_lead_angle is None:
        return radius
    gashes, then = Gashes(body), Gashes(_as_designed(body)).offset
    moved = at_tip = radius + (body.pitch_diameter - body.design_diameter) / 2
    for _ in range(PASSES if body.rake else 0):
        moved = at_tip - gashes.sink * gashes.along_thread * (
            np.arcsin(gashes.offset / moved) - np.arcsin(then / radius)
        )
    return moved


def flank_edge(body: HobBody, y: Real, side: Real) -> tuple[Real, Real]:
    """Radius and |w| of the main flank's edge, for the rack's heights `y`. `side` is the sign of w."""
    rack = body.hob.rack
    if body.on_worm:
        radius, w = worm_point(body, rack.flank_x(y) + 0 * side, y + 0 * side, rack.pressure_angle)
    else:
        radius, w = straight_point(body, side * rack.flank_x(y), y)
    return carried(body, radius), np.abs(w)


def cutting_heights(body: HobBody, cut: Cut, form_radius: float, tip_radius: float) -> Real:
    """Those of the flank that cuts this gear from its tip to its form diameter."""
    sine, hob = math.sin(cut.transverse_angle), body.hob
    rolls = np.sqrt(np.maximum(np.array([tip_radius, form_radius]) ** 2 - cut.base_radius**2, 0.0))
    ends = np.clip(cut.setting + (cut.pitch_radius * sine - rolls) * sine, -hob.dedendum, cut.rack.kink_y)
    return np.linspace(ends[0], ends[1], EDGE_PROBES)


def departure(body: HobBody, heights: Real, reground: Real = 0.0) -> Real:
    """[..., side, height]: how far the edge stands proud of the worm, with lengths `reground` off its cutting face.

    Off the design diameter the hob is fed in until the tooth has its thickness, so the datum line counts as true.
    """
    sides, lengths = np.array([[-1], [1]]), np.asarray(reground)[..., None, None]
    radius, w = flank_edge(body, np.append(heights, 0.0), sides)
    found = flank_helicoid(body).distance(reground_radius(body, radius, lengths), w)
    is_moved = (lengths > 0) | (body.marked_lead_angle is not None)
    return found[..., :-1] - is_moved * found[..., -1:].mean(axis=-2, keepdims=True)


def departure_range(body: HobBody, heights: Real, reground: Real = 0.0) -> Real:
    """The band that holds the departure of the worse side, and the worm itself."""
    found = departure(body, heights, reground)
    return (np.maximum(found.max(axis=-1), 0) - np.minimum(found.min(axis=-1), 0)).max(axis=-1)


def reground_radius(body: HobBody, radius: Real, length: Real) -> Real:
    """Where a point of the edge goes when a length is ground off the face at the tip, keeping the rake. Its w stays."""
    gashes, outside = Gashes(body), body.outside_diameter / 2
    turn = at_tip = length / outside
    if body.rake:
        offset = (outside - gashes.sink * at_tip) * math.sin(body.rake)
        for _ in range(PASSES):
            swing = np.arcsin(offset / (radius - gashes.sink * turn)) - np.arcsin(gashes.offset / radius)
            turn = at_tip + swing * gashes.along_thread
    return radius - gashes.sink * turn

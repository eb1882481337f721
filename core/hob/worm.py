"""The hob's cutting edge in space, and how far it lies off the involute worm that would cut a true involute."""

import math

import numpy as np

from core.gear_pair import Cut, Real
from core.hob.body import HobBody

#: Passes of the fixed-point iteration for the edge; each gains at least a factor of four.
PASSES = 12
#: Points of the edge that are compared with the worm. The departure is convex, so its greatest is at an end.
EDGE_PROBES = 65


def edge_point(body: HobBody, x: Real, y: Real) -> tuple[Real, Real, Real]:
    """Angle, z and radius of the point on the gash's helicoid that shows as (x, y) when seen along the thread."""
    pitch_radius, sin = body.pitch_diameter / 2, math.sin(body.lead_angle)
    angle = -x * sin / pitch_radius
    for _ in range(PASSES):
        angle = -(x + sin * ((pitch_radius + y) * np.tan(angle) - pitch_radius * angle)) * sin / pitch_radius
    return angle, -body.gash_lead / (2 * math.pi) * angle, (pitch_radius + y) / np.cos(angle)


def departure(body: HobBody, y: Real) -> Real:
    """How far the straight flank stands proud of the involute helicoid at the heights `y`, normal to it.

    The helicoid has the same lead, and the same thickness and normal pressure angle on the pitch cylinder:
    z = p (θ - inv α_r + inv α_0) + p_x / 4, with cos α_r = r_b / r. Its parallel surfaces are its shifts along z,
    so a shift times cos γ_b is a normal distance, with cos γ_b = cos γ cos α and r_b = p / tan γ_b.
    """
    rack, pitch_radius = body.hob.rack, body.pitch_diameter / 2
    screw = pitch_radius * math.tan(body.lead_angle)
    base_lead_angle = math.acos(math.cos(body.lead_angle) * math.cos(rack.pressure_angle))
    base_radius = screw / math.tan(base_lead_angle)

    def involute(radius: Real) -> Real:
        tangent = np.sqrt(np.maximum((radius / base_radius) ** 2 - 1, 0.0))
        return tangent - np.arctan(tangent)

    angle, z, radius = edge_point(body, rack.flank_x(y), y)
    on_worm = screw * (angle - involute(radius) + involute(pitch_radius)) + body.axial_pitch / 4
    return (z - on_worm) * math.cos(base_lead_angle)


def worm_departure(body: HobBody, cut: Cut, form_radius: float, tip_radius: float) -> float:
    """The greatest departure over the part of the straight flank that cuts this gear, from its form to its tip."""
    sine = math.sin(cut.transverse_angle)

    def cutting_height(radius: float) -> float:
        roll = math.sqrt(max(radius**2 - cut.base_radius**2, 0.0))
        return float(
            np.clip(cut.setting + (cut.pitch_radius * sine - roll) * sine, -body.hob.dedendum, cut.rack.kink_y)
        )

    heights = np.linspace(cutting_height(tip_radius), cutting_height(form_radius), EDGE_PROBES)
    return float(np.abs(departure(body, heights)).max())

"""A quick bound on the ridges that the cuts leave between them. `flank_map` gives the flank itself."""

import math

from core.gear_pair import Cut
from core.hob.body import HobBody


def alike_after(body: HobBody, cut: Cut) -> int:
    """After so many passes of a gap, the gashes meet it just as in the first."""
    return body.starts // math.gcd(body.starts, int(cut.teeth) * body.gashes)


def deepest_marks(body: HobBody, cut: Cut, tip_radius: float) -> float:
    """Feed marks are deepest where the hob is smallest, which is where it cuts the gear's tip."""
    sine, roll = math.sin(cut.transverse_angle), math.sqrt(max(tip_radius**2 - cut.base_radius**2, 0.0))
    smallest = body.pitch_diameter + 2 * (cut.setting + (cut.pitch_radius * sine - roll) * sine)
    return float(body.feed_marks(cut.helix_angle) * body.outside_diameter / smallest)


def ridge_bound(body: HobBody, cut: Cut, form_radius: float, low: float, high: float) -> float:
    """The feed marks and the flats together, on the flank between two radii.

    Cuts Δ = 2π z_0 / (z i) apart leave flats of ρ Δ² cos β_b / 8. On a helical gear the cuts of one pass also step
    along the tooth. So a point is reached by the nearest pass, or by the nearest of those whose cuts fall alike, and
    the better way counts. Just above the form radius only the cuts above reach the flank.
    """
    module, helix = cut.rack.module, abs(cut.helix_angle)
    step = 2 * math.pi * body.starts / (cut.teeth * body.gashes)
    form, first, last = (math.sqrt(max(r**2 - cut.base_radius**2, 0.0)) for r in (form_radius, low, high))
    marks = deepest_marks(body, cut, high)
    sideways = math.pi * module * body.starts / body.gashes * math.sin(helix) / body.feed
    alike = alike_after(body, cut)
    slant = alike * body.feed * math.tan(helix) * math.sin(cut.rack.pressure_angle) / math.cos(helix)

    def ridge(roll: float, reach: float) -> float:
        """`reach` is 1 where cuts come from both sides, and up to 2 where from one."""
        width, curvature = reach * roll * step, math.cos(cut.base_helix_angle) / (8 * max(roll, 1e-9))
        by_one_pass = marks * (1 + (reach * sideways) ** 2) + width**2 * curvature
        return min(by_one_pass, marks * alike**2 + (width + slant) ** 2 * curvature)

    one_sided = 2 * (1 - min((first - form) / (cut.base_radius * step), 0.5))
    return float(max(ridge(last, 1), ridge(first, one_sided)))

"""From the input to what a rating works on."""

from dataclasses import replace

import numpy as np

from core.gear_pair.criteria import SAFETY
from core.gear_pair.deviations import ASSUMED_CLASS, rating_deviations
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.inputs.members import member
from core.gear_pair.involute import Real
from core.gear_pair.meshing import SIDES, Engagement
from core.gear_pair.strength.gearing import Blank, Gearing
from core.gear_pair.strength.rating import rate

#: Under the roots of a ring or a rack whose rim is not given, in modules.
USUAL_RIM = 4.0
#: Scuffing is not rated, so shifts that are chosen by the safeties keep the specific sliding above this if they can.
MOST_SLIDING = -3.0


def rim_of(given: GearPairInput, side: int) -> float | None:
    """The rim that is typed, or the usual one of a ring or a rack."""
    has_back = side and (given.rack or given.tooth_counts[1] < 0)
    return given.gear(side).rim_mm or (USUAL_RIM * given.module if has_back else None)


def coarser_class(given: GearPairInput) -> int:
    """Of the two gears, given or assumed."""
    classes = given.tolerances.flank_class
    return ASSUMED_CLASS if classes is None else max(member(classes, side) for side in SIDES)


def gearing_of(given: GearPairInput, mesh: Engagement) -> Gearing | None:
    """None without a load."""
    if given.rating is None:
        return None
    gears = enumerate(map(given.gear, SIDES))
    return Gearing(
        mesh,
        given.duty,
        given.face_widths,
        rating_deviations(given, mesh.pair, given.face_widths),
        coarser_class(given),
        tuple(Blank(g.bore_mm or 0.0, g.bore_reach, rim_of(given, i), g.web_mm, g.notch_radius_mm) for i, g in gears),
        given.tooth_counts[1] if given.rack else None,
        given.shaft_errors,
    )


def slides_little(mesh: Engagement) -> Real:
    """Whether the specific sliding at both roots is moderate."""
    return np.minimum(*map(mesh.sliding, SIDES)) >= MOST_SLIDING


def strength_of(gearing: Gearing, leeway: float, mesh: Engagement) -> Real:
    """The score of shifts: the least reserve. It is below -1 outside the method's range.

    It is below 0 with much sliding, and where the pair is blocked within `leeway` of its centre distance.
    """
    with np.errstate(all="ignore"):  # a grid of shifts holds teeth that cannot exist
        rating = rate(replace(gearing, mesh=mesh))
        reserve = np.nan_to_num(rating.reserve)
    sound = slides_little(mesh) & (mesh.margin_within(leeway) >= SAFETY)
    demoted = -1 / (1 + abs(reserve))
    return np.where(rating.in_range, np.where(sound, reserve, demoted), demoted - 1)

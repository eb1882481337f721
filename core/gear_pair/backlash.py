"""The backlash budget, and the extra shift that covers it (Vestnik Mashinostroeniya, 2021, no. 7)."""

import math
from dataclasses import dataclass, replace

from core.gear_pair.criteria import best_choice
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.involute import Real
from core.gear_pair.meshing import Engagement

#: Backlash short by less than this, in mm, counts as enough: shifts come rounded to five decimals.
BACKLASH_SLACK = 5e-4


@dataclass(frozen=True)
class Backlash:
    """Normal backlash in mm. The extra shifts are on top of the allowances that the gears have."""

    worst_case_loss: float
    statistical_loss: float
    needed: float
    present: float
    extra_shifts: tuple[float, float]
    allowances: tuple[float, float]  # that hold the extra shifts
    margin: float  # to the blocking contour, with those allowances


def error_losses(given: GearPairInput) -> tuple[float, float]:
    """The backlash that errors take, in mm: the worst case, and the statistical sum.

    The article's 2 f_pb² and 2 F_β² are taken as one term per gear. It leaves runout out of the statistical sum.
    """
    angle = math.radians(given.pressure_angle_deg)
    sin, cos = math.sin(angle), math.cos(angle)
    housing = (2 * given.centre_distance_error_um * sin, given.parallelism_error_um * sin, given.skew_error_um * cos)
    gears = sum(given.runout_um) * sin + sum(given.base_pitch_error_um) + sum(given.helix_error_um) * cos
    return (sum(housing) + gears) / 1000, math.hypot(*housing, *given.base_pitch_error_um, *given.helix_error_um) / 1000


def statistical_loss_with_runout(given: GearPairInput) -> float:
    """The statistical sum with each gear's F_r sin α as a further term, in mm."""
    sin = math.sin(math.radians(given.pressure_angle_deg))
    return math.hypot(error_losses(given)[1], *(runout * sin / 1000 for runout in given.runout_um))


def backlash_budget(given: GearPairInput, mesh: Engagement) -> Backlash:
    """Δx = -j_n / (2 m sin α) for the backlash that is lacking, split by the same criteria as the shifts."""
    worst_case, statistical = error_losses(given)
    needed = given.least_backlash_um / 1000 + (statistical if given.statistical_errors else worst_case)
    module, angle = mesh.pair.rack.module, mesh.pair.rack.pressure_angle
    lacking = needed - float(mesh.backlash)
    total = -lacking / (2 * module * math.sin(angle)) if lacking > BACKLASH_SLACK else 0.0

    def thinned(share: Real) -> Engagement:
        thinning = 2 * module * math.tan(angle) * total
        first, second = mesh.pair.allowances
        allowances = (first + share * thinning, second + (1 - share) * thinning)
        return replace(mesh, pair=replace(mesh.pair, allowances=allowances))

    (share,) = (best_choice(thinned, [(0.0, 1.0)], given.weights) if total else None) or (0.5,)
    after = thinned(share) if total else mesh
    extra = (share * total, (1 - share) * total)
    return Backlash(
        worst_case, statistical, needed, float(mesh.backlash), extra, after.pair.allowances, float(after.margin)
    )

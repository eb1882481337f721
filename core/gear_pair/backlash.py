"""The backlash budget, and the extra shift that covers it (Vestnik Mashinostroeniya, 2021, no. 7)."""

import math
from dataclasses import dataclass, replace

from core.gear_pair.criteria import best_choice
from core.gear_pair.deviations import Errors
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.involute import Real
from core.gear_pair.meshing import Engagement

#: Less backlash than this either way, in mm, is none: shifts come rounded to five decimals.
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


def error_losses(errors: Errors, angle: float) -> tuple[float, float]:
    """The backlash that errors take, in mm: the worst case, and the statistical sum. `angle` is the pressure angle.

    The article's 2 f_pb² and 2 F_β² are taken as one term per gear. It leaves runout out of the statistical sum.
    """
    sin, cos = math.sin(angle), math.cos(angle)
    housing = (2 * errors.centre_distance * sin, errors.parallelism * sin, errors.skew * cos)
    gears = sum(errors.runout) * sin + sum(errors.base_pitch) + sum(errors.helix) * cos
    return (sum(housing) + gears) / 1000, math.hypot(*housing, *errors.base_pitch, *errors.helix) / 1000


def statistical_loss_with_runout(errors: Errors, angle: float) -> float:
    """The statistical sum with each gear's F_r sin α as a further term, in mm."""
    return math.hypot(error_losses(errors, angle)[1], *(runout * math.sin(angle) / 1000 for runout in errors.runout))


def needed_backlash(given: GearPairInput, errors: Errors, angle: float) -> float:
    """The guaranteed backlash and what the errors take, in mm."""
    worst_case, statistical = error_losses(errors, angle)
    return given.least_backlash_um / 1000 + (statistical if given.statistical_errors else worst_case)


def falls_short(present: float, needed: float) -> bool:
    """To the tenth of a micrometre that is shown. Where none is needed, only a jam falls short."""
    return round(1000 * present, 1) < round(1000 * needed, 1) if needed else present < -BACKLASH_SLACK


def normal_range(mesh: Engagement, errors: Errors) -> tuple[float, float]:
    """The least and the greatest j_bn in mm, from the limits of thickness and of centre distance alone (DIN 3967)."""
    spread = errors.centre_distance / 500 * math.sin(mesh.working_angle) * math.cos(mesh.cuts[0].base_helix_angle)
    return float(mesh.backlash - spread), float(mesh.thinnest.backlash + spread)


def circumferential(mesh: Engagement, normal: float) -> float:
    """j_wt on the working circle, from j_bn."""
    return normal / (math.cos(mesh.working_angle) * math.cos(mesh.cuts[0].base_helix_angle))


def backlash_budget(given: GearPairInput, mesh: Engagement, errors: Errors) -> Backlash:
    """Δx = -j_n / (2 m sin α) for the backlash that is lacking, split by the weighted criteria."""
    module, angle = mesh.pair.rack.module, mesh.pair.rack.pressure_angle
    worst_case, statistical = error_losses(errors, angle)
    needed = needed_backlash(given, errors, angle)
    lacking = needed - float(mesh.backlash)
    total = -lacking / (2 * module * math.sin(angle)) if falls_short(float(mesh.backlash), needed) else 0.0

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

"""The deviations in effect, in µm: those typed, or else those of the flank classes and of the housing's fit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from core.base.running.errors import InputError, Problem
from core.gear_pair.allowances import fit_deviation
from core.gear_pair.flank_classes import FlankTolerances, flank_tolerances, outside_flank_classes
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.inputs.members import member
from core.gear_pair.meshing import SIDES, Pair
from core.gear_pair.strength.gearing import Deviations

#: The class that a rating takes where none is given: what hobbing reaches without finishing.
ASSUMED_CLASS = 8

#: A gear's tolerances; or why the standard gives none; or None without a class.
Flank = FlankTolerances | str | None


@dataclass(frozen=True)
class Errors:
    """Of the backlash budget."""

    centre_distance: float
    parallelism: float
    skew: float
    runout: Sequence[float]
    base_pitch: Sequence[float]
    helix: Sequence[float]


def flanks_of(given: GearPairInput, pair: Pair, widths: Sequence[float], assumed: int | None = None) -> list[Flank]:
    """For each gear, by its own class or else by the `assumed` one."""
    classes = assumed if given.tolerances.flank_class is None else given.tolerances.flank_class
    if classes is None:
        return [None, None]
    found: list[Flank] = []
    for side in SIDES:
        sizes = (
            pair.rack.module,
            pair.toleranced_diameter(side),
            widths[side],
            pair.teeth[0 if pair.straight else side],
        )
        gear = (member(classes, side), int(given.tolerances.edition), *sizes, given.helix_angle_deg)
        found.append(outside_flank_classes(*gear) or flank_tolerances(*gear))
    return found


def housing_error(given: GearPairInput, centre_distance: float) -> float:
    """f_a."""
    fit = given.tolerances.centre_distance_fit
    if given.centre_distance_error_um or not fit:
        return given.centre_distance_error_um
    try:
        return 1000 * fit_deviation(fit, centre_distance)
    except ValueError as error:
        raise InputError("accuracy.centre_distance_fit", str(error)) from None


def budget_errors(given: GearPairInput, pair: Pair, flanks: Sequence[Flank], centre_distance: float) -> Errors:
    """A typed error stands; an empty one is filled from the tables."""
    housing, gears = housing_error(given, centre_distance), []
    for side, flank in enumerate(flanks):
        typed = (given.runout_um[side], given.base_pitch_error_um[side], given.helix_error_um[side])
        tabled = (0.0, 0.0, 0.0)
        if isinstance(flank, FlankTolerances):
            tabled = (flank.runout, flank.base_pitch(_transverse_angle(pair)), flank.helix_total)
        gears.append([mine or other for mine, other in zip(typed, tabled, strict=True)])
    return Errors(housing, given.parallelism_error_um, given.skew_error_um, *zip(*gears, strict=True))


def rating_deviations(given: GearPairInput, pair: Pair, widths: Sequence[float]) -> tuple[Deviations, ...]:
    """What the load factors are found from."""
    assert given.rating is not None
    found = []
    for side, flank in enumerate(flanks_of(given, pair, widths, ASSUMED_CLASS)):
        typed = {
            "base_pitch_error_um": given.base_pitch_error_um[side] or None,
            "rating.profile_form_error_um": member(given.rating.profile_form_error_um, side),
            "rating.helix_slope_error_um": member(given.rating.helix_slope_error_um, side),
        }
        if given.rating.helix_slope_error_um is None:  # all of a typed F_β may be slope
            typed["rating.helix_slope_error_um"] = given.helix_error_um[side] or None
        tabled = (0.0, 0.0, 0.0)
        if isinstance(flank, FlankTolerances):
            tabled = (flank.base_pitch(_transverse_angle(pair)), flank.profile_form, flank.helix_slope)
        elif lacking := [key for key, value in typed.items() if value is None]:
            raise InputError.of(Problem(key, f"is required for a rating here: {flank}") for key in lacking)
        found.append(Deviations(*(b if a is None else a for a, b in zip(typed.values(), tabled, strict=True))))
    return tuple(found)


def _transverse_angle(pair: Pair) -> float:
    return math.atan(math.tan(pair.rack.pressure_angle) / math.cos(pair.helix_angle))

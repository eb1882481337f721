"""Inputs that the others overrule."""

from collections.abc import Iterator
from dataclasses import replace

from core.base.inputs.fields import fields_of
from core.base.inputs.validation import Unused
from core.gear_pair.assessment import Assessment
from core.gear_pair.inputs import PARTS, WEIGHT_KEYS, GearPairInput
from core.gear_pair.inputs.drawing import PairDrawing
from core.gear_pair.inputs.members import member
from core.gear_pair.inputs.rating import RatingInput
from core.gear_pair.loading import coarser_class
from core.gear_pair.meshing import SIDES
from core.gear_pair.shifts import shift_is_known
from core.gear_pair.sizing import OF_THE_OLD_PAIR
from core.gear_pair.strength.load_factors import FINEST_RELIEVED_CLASS
from core.gear_pair.strength.rating import Rating, rate, torque_capacity

_SHAFT = ("bearing_span_mm", "shaft_diameter_mm", "layout_constant")
#: What of the drawing a rating takes, or remarks on.
_RATED_ENTRIES = ("roughness_um", "material", "hardness")
#: Inputs of the rating, and the factors that they enter. They are idle once all of those are given.
_FEEDS = {
    "viscosity_40_mm2_s": ("lubricant_factor", "work_hardening_factor"),
    "flank_rz_um": ("roughness_factor", "work_hardening_factor"),
    "root_rz_um": ("root_surface_factor",),
    "yield_strength_mpa": ("notch_sensitivity_factor",),
    "poisson_ratio": ("elasticity_factor",),
    "idler": ("mean_stress_factor",),
    "tip_relief_um": ("dynamic_factor",),
    "profile_form_error_um": ("dynamic_factor", "transverse_load_factor"),
    "relief_suits_load": ("transverse_load_factor", "deep_tooth_factor"),
}


def idle_inputs(found: Assessment) -> Iterator[Unused]:
    """Of a design with a pair."""
    given = found.given
    if given.tip_diameter_mm:
        for key in ("addendum_factor", "shorten_tips"):
            reason = "It counts only while the tip diameters are left empty."
            yield Unused(key, reason, "Let the tips follow the shifts", {"tip_diameter_mm": None})
    if found.mesh.pair.internal or given.rack:
        yield Unused("shorten_tips", "Only an external pair loses clearance by its shifts.")
    if not any(given.chamfers):
        yield Unused("tip_chamfer_angle_deg", "Enter a tip chamfer.")
    if not given.helix_angle_deg:
        yield Unused("transverse_plane", "Spur gears have only the one plane.")
    if not found.backlash.worst_case_loss:
        yield Unused("statistical_errors", "Enter the errors of the gears and the housing.")
    if not any(found.backlash.extra_shifts) and (given.rating or given.shifts_are_fixed):
        free = {"profile_shift": None, "wheel_profile_shift": None}
        for key in WEIGHT_KEYS:
            if given.rating:
                yield Unused(key, "With a load, the shifts are chosen by the safeties.")
            elif given.profile_shift or given.wheel_profile_shift is not None:
                yield Unused(
                    key, "The weights count only while a shift is left to choose.", "Optimise the shifts", free
                )
            else:
                yield Unused(key, "The weights count only while a shift is left to choose.")
    yield from _idle_tolerances(given)
    yield from _idle_details(given)
    if given.rating:
        yield from _idle_rating(given, given.rating)
    if found.rating and _relief_is_idle(found.rating):
        reason = "K_Hα and K_Fα are given or at their limits with it and without it, and Y_DT does not change."
        yield Unused("rating.relief_suits_load", reason)


def _relief_is_idle(rating: Rating) -> bool:
    """Whether the pair has the same safeties and capacity without it."""
    gearing = rating.gearing
    if not gearing.duty.relief_suits_load:
        return False
    plain = replace(gearing, duty=gearing.duty.replace(relief_suits_load=False))
    return rate(plain).reserves == rating.reserves and torque_capacity(plain) == torque_capacity(gearing)


def idle_without_a_pair(given: GearPairInput) -> Iterator[Unused]:
    """Of a design that only sizes a pair or identifies a gear."""
    idle = OF_THE_OLD_PAIR if given.sizing else [key for key in fields_of(GearPairInput) if key != "identify"]
    drawn = [f"drawing.{key}" for key in fields_of(PairDrawing) if key not in _RATED_ENTRIES] if given.sizing else []
    for key in (*idle, "mesh_tolerance_mm", *drawn):
        yield Unused(key, "It belongs to a pair: enter a module and teeth, or take a candidate.")
    if given.rating and given.sizing:
        yield from _idle_rating(given, given.rating)


def _idle_tolerances(given: GearPairInput) -> Iterator[Unused]:
    if given.tolerances.thickness_series:
        reason, edits = "The thickness series sets the allowances.", {"accuracy.thickness_series": None}
        yield Unused("thickness_allowance_mm", reason, "Drop the series", edits)
    if given.centre_distance_error_um:
        reason = "The typed deviation of the centre distance stands in its place."
        yield Unused("accuracy.centre_distance_fit", reason, "Use the fit", {"centre_distance_error_um": None})
    sizes = [getattr(gear, gear.thickness_key or "span_mm") for gear in map(given.gear, SIDES)]
    if all(isinstance(size, tuple) and size[0] != size[1] for size in sizes):
        reason = "Both gears have the two limits of a size."
        yield Unused("accuracy.thickness_tolerance_mm", reason)
        if all(shift_is_known(given, side) for side in SIDES):
            yield Unused("accuracy.thickness_series", reason)


def _idle_details(given: GearPairInput) -> Iterator[Unused]:
    for size, fit in (("bore_mm", "bore_fit"), ("keyway_width_mm", "keyway_fit")):
        if not any(getattr(given.gear(side), size) for side in SIDES):
            yield Unused(f"drawing.{fit}", "Neither gear has one.")
    if all((shaper := given.gear(side).shaper) and shaper.tip_diameter_mm for side in SIDES):
        yield Unused("tool_addendum_factor", "The shaper cutters' diameters set their addenda.")
    for side in () if given.rating else SIDES:
        has_back = side and (given.rack or given.tooth_counts[1] < 0)
        for key in ("web_mm", "notch_radius_mm") if has_back else ("rim_mm", "web_mm", "notch_radius_mm"):
            yield Unused(f"{PARTS[side]}.{key}", "It counts only in a load rating.")


def _idle_rating(given: GearPairInput, duty: RatingInput) -> Iterator[Unused]:
    def idle(reason: str, *keys: str) -> Iterator[Unused]:
        return (Unused(f"rating.{key}", reason) for key in keys)

    for key, factors in _FEEDS.items():
        if all(getattr(duty, factor) is not None for factor in factors):
            yield from idle("The factors that it enters are given.", key)
    estimate: tuple[str, ...] = ("helix_slope_error_um", "pinion_offset_mm", *_SHAFT)
    if not (given.has_alignment_errors and given.has_pair):  # or it counts in judging what is typed
        estimate += ("helix_modification",)
    if duty.misalignment_um is not None:
        yield from idle("The misalignment is given.", *estimate)
    elif not duty.pinion_offset_mm:
        yield from idle("It counts only for a pinion off mid-span.", *_SHAFT)
    if duty.face_load_factor is not None:
        yield from idle("The face load factor is given.", "misalignment_um", *estimate)
    if coarser_class(given) > FINEST_RELIEVED_CLASS and not (duty.relief_suits_load and given.has_pair):
        yield from idle(f"The rating counts it only in flank classes up to {FINEST_RELIEVED_CLASS}.", "tip_relief_um")
    if not given.helix_angle_deg:
        yield from idle("It counts only for helical gears.", "flank_modification_factor")

    steels = [(member(duty.treatment, side), member(duty.quality, side)) for side in SIDES]
    soft = not all(steel.surface_hardened for steel in duty.steels)
    if not duty.uses_table:
        yield from idle("Both limits are given.", "quality")
    if not soft and not (duty.uses_table and any(treatment == "induction_hardened" for treatment, _ in steels)):
        yield from idle("The limits of these steels do not depend on it.", "hardness")
    if not soft:
        yield from idle("It counts only for steel that is not surface hardened.", "yield_strength_mpa")
    if duty.root_limit_mpa or ("case_hardened", "MQ") not in steels:
        yield from idle("It sets the root limit of case-hardened steel MQ.", "core_hardness")
    if all(steel.family == "nitrided" for steel in duty.steels):
        yield from idle("Nitrided steel has only the one life curve.", "pitting_allowed")

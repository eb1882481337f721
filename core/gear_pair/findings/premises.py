"""What a rating rests on that nobody gave, or that another input contradicts."""

from collections.abc import Iterator

from core.base.results.result import Check
from core.gear_pair.deviations import ASSUMED_CLASS
from core.gear_pair.inputs import PARTS, GearPairInput
from core.gear_pair.inputs.members import member
from core.gear_pair.inputs.rating import RZ_PER_RA
from core.gear_pair.meshing import SIDES
from core.gear_pair.strength.load_factors import implied_by_errors
from core.gear_pair.strength.rating import Rating

#: What may be typed in place of an estimate that the errors enter: its check's key, its name and its unit.
_OVERRIDES = {
    "misalignment_um": ("rating_misalignment", "F_βx", "µm"),
    "face_load_factor": ("rating_face_load", "K_Hβ", ""),
    "root_face_load_factor": ("rating_root_face_load", "K_Fβ", ""),
}


def premise_checks(given: GearPairInput) -> list[Check]:
    """Those that hold for a sized pair too."""
    return [*_class_check(given), *_steel_check(given), *_finish_check(given)]


def premise_notes(given: GearPairInput) -> Iterator[str]:
    """What the rating took from the drawing and the backlash budget, and what it did not."""
    duty = given.duty
    if unread := _unread_steel(given):
        yield unread
    if given.rating and given.drawn_rz and not given.rating.is_typed("flank_rz_um"):
        yield f"The flanks are rated with R_z {given.drawn_rz:g} µm, {RZ_PER_RA} times the drawing's Ra."
    if duty.estimates_misalignment and any(given.helix_error_um):
        if duty.helix_slope_error_um is None:
            yield "K_Hβ takes all of a typed helix deviation F_β as slope. This is Mechdesk's own rule."
        else:
            yield "K_Hβ takes the typed helix slope f_Hβ, and not the total deviation F_β."
    if duty.estimates_misalignment and any(given.shaft_errors):
        yield "K_Hβ adds the shafts' f_x sin α_wt + f_y cos α_wt to the gears' errors. This is Mechdesk's own rule."


def alignment_checks(given: GearPairInput, rating: Rating) -> Iterator[Check]:
    """A typed misalignment or face load factor must cover the errors that are typed."""
    if not given.has_alignment_errors:
        return
    for key, least in implied_by_errors(rating.gearing, rating.factors, given.helix_error_um).items():
        if (typed := getattr(given.duty, key)) is not None:
            name, symbol, unit = _OVERRIDES[key]
            advice = "The errors of helix, parallelism and skew alone give more, so the safeties may be too high."
            check = Check.at_least(name, f"Typed {symbol} covers the errors", typed, least, unit, advice, "warn")
            yield check.offering("Estimate it", {f"rating.{key}": None})


def _class_check(given: GearPairInput) -> Iterator[Check]:
    """A warning if the load factors rest on a flank class that nobody gave."""
    duty = given.duty
    has_slopes = duty.helix_slope_error_um is not None or all(given.helix_error_um)
    typed = all(given.base_pitch_error_um) and duty.profile_form_error_um is not None and has_slopes
    load_factors = (duty.dynamic_factor, duty.face_load_factor, duty.transverse_load_factor)
    if given.tolerances.flank_class is None and not typed and None in load_factors:
        advice = f"None is given, so the load factors are those of class {ASSUMED_CLASS}. Enter the drawing's."
        check = Check("rating_class", "Flank class for the rating", "warn", advice=advice)
        yield check.offering(f"Enter class {ASSUMED_CLASS}", {"accuracy.flank_class": ASSUMED_CLASS})


def _steel_check(given: GearPairInput) -> Iterator[Check]:
    duty = given.duty
    if duty.uses_table and not duty.is_typed("treatment"):
        advice = f"None is given, so case-hardened steel, the strongest, is rated. Choose yours. {_unread_steel(given)}"
        check = Check("rating_steel", "Steel for the rating", "warn", advice=advice.strip())
        yield check.offering("Enter case-hardened steel", {"rating.treatment": duty.treatment})


def _unread_steel(given: GearPairInput) -> str:
    texts = [f'"{text}"' for text in (given.drawing.material, given.drawing.hardness) if text] if given.drawing else []
    if not texts:
        return ""
    duty = given.duty
    rated = "; ".join(
        f"the {name} as {duty.steel_name(side)}, with σ_Hlim {steel.contact_limit:.0f} and σ_Flim "
        f"{steel.root_limit:.0f} MPa"
        for side, (name, steel) in enumerate(zip(PARTS, duty.steels, strict=True))
    )
    return f"The rating does not read the drawing's {' and '.join(texts)}. It takes {rated}."


def _finish_check(given: GearPairInput) -> Iterator[Check]:
    duty, drawn = given.duty, given.drawn_rz
    rated = min(member(duty.flank_rz_um, side) for side in SIDES)
    if drawn and drawn > rated and None in (duty.roughness_factor, duty.work_hardening_factor):
        advice = f"The drawing allows rougher flanks, at R_z = {RZ_PER_RA} Ra, than those that are rated."
        check = Check.at_least("rating_finish", "Rated R_z covers the drawing's", rated, drawn, "µm", advice, "warn")
        check = check.offering("Rate the drawing's finish", {"rating.flank_rz_um": None})
        yield check.offering("Draw the rated finish", {"drawing.roughness_um": None})

"""What a rating took for granted of a gear, as notes for the shop that must make it so."""

from collections.abc import Iterator

from core.base.geometry.sheet import OURS, size_text, typed_or_ours
from core.gear_pair.assessment import Assessment
from core.gear_pair.deviations import ASSUMED_CLASS
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.inputs.members import member
from core.gear_pair.inputs.rating import HELIX_MODIFICATIONS, RatingInput
from core.gear_pair.strength.rating import Rating
from core.gear_pair.strength.root_form import USUAL_NOTCH_RADIUS

_CORES = {"25": "25 HRC", "28": "25 HRC, and 28 HRC at 12 mm in the Jominy test", "30": "30 HRC"}


def rated_notes(found: Assessment, side: int) -> list[str]:
    """None for a pair that is not rated."""
    given, rating = found.given, found.rating
    if rating is None:
        return []
    return [*_steel(given, side), *_surfaces(given, rating, side), *_modifications(rating), *_deviations(given, side)]


def rated_material(duty: RatingInput, side: int) -> tuple[str, str]:
    """The steel and its surface hardness."""
    steel = duty.steels[side]
    hardness = f"{steel.hardness:g} {'HBW' if steel.family == 'normalised' else 'HV'}"
    return duty.steel_name(side) + _mark(duty, "treatment"), hardness + _mark(duty, "hardness")


def _mark(duty: RatingInput, key: str) -> str:
    return "" if duty.is_typed(key) else OURS


def _steel(given: GearPairInput, side: int) -> Iterator[str]:
    duty, steel = given.duty, given.duty.steels[side]
    if given.drawing and (given.drawing.material or given.drawing.hardness):
        yield "Rated as: {}; {}".format(*rated_material(duty, side))
    if duty.contact_limit_mpa or duty.root_limit_mpa:
        yield f"Rated limits: contact {steel.contact_limit:.0f} MPa, root {steel.root_limit:.0f} MPa"
    kind = member(duty.treatment, side), member(duty.quality, side)
    if not duty.root_limit_mpa and kind == ("case_hardened", "MQ"):
        yield f"Core hardness: at least {_CORES[duty.core_hardness]}{_mark(duty, 'core_hardness')}"
    if not steel.surface_hardened:
        yield f"Yield strength: at least {steel.yield_strength:g} MPa{_mark(duty, 'yield_strength_mpa')}"


def _surfaces(given: GearPairInput, rating: Rating, side: int) -> Iterator[str]:
    duty = given.duty
    flank, root = (
        f"Rz {member(getattr(duty, key), side):g} µm{_mark(duty, key)}" for key in ("flank_rz_um", "root_rz_um")
    )
    yield f"Rated finish: flanks {flank}, root fillets {root}"
    if depth := rating.gearing.roots[side].notch_depth:
        edge = typed_or_ours(given.gear(side).notch_radius_mm, round(USUAL_NOTCH_RADIUS * given.module, 3), "R{}")
        yield f"Grinding wheel's edge: at least {edge}; its notch at most {size_text(float(depth))} deep"


def _modifications(rating: Rating) -> Iterator[str]:
    duty = rating.gearing.duty
    if duty.helix_modification != "none":
        errors, deflection = (rating.factors.of(key) for key in ("mesh_errors_um", "deflection_um"))
        sized = f", for errors of {errors:.0f} µm and a deflection of {deflection:.1f} µm"
        name = HELIX_MODIFICATIONS[duty.helix_modification][0].lower()
        yield f"Helix modification, of both gears together: {name}{sized if duty.estimates_misalignment else ''}"
    relief = [f"{duty.tip_relief_um:g} µm"] if duty.tip_relief_um else []
    if duty.relief_suits_load:
        relief.append(f"to suit a load of {rating.factors.of('line_load_n_mm'):.0f} N per mm of face")
    if relief:
        yield f"Tip relief: {', '.join(relief)}"


def _deviations(given: GearPairInput, side: int) -> Iterator[str]:
    typed = {
        "base pitch": given.base_pitch_error_um[side] or None,
        "profile form": member(given.duty.profile_form_error_um, side),
        "helix slope": member(given.duty.helix_slope_error_um, side),
        "total helix": given.helix_error_um[side] or None,
    }
    if given.tolerances.flank_class is None:
        yield f"Flank class, where no deviation is given: {ASSUMED_CLASS}{OURS}"
    if limits := [f"{name} {value:g} µm" for name, value in typed.items() if value is not None]:
        yield f"Rated deviations, at most: {', '.join(limits)}"

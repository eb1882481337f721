"""Which of the formulas that a result used rest on less than a reproduced, published number."""

from collections.abc import Iterator

from core.gear_pair.allowances import CONFIRMED_SERIES, series_columns
from core.gear_pair.assessment import Assessment
from core.gear_pair.flank_classes import FlankTolerances
from core.gear_pair.inputs.members import member
from core.gear_pair.meshing import SIDES
from core.gear_pair.strength.load_factors import FULL_LINE_LOAD
from core.gear_pair.strength.rating import Rating

#: The steps of ISO 1328-1:1995 were tested on gears of this module and more.
_TESTED_MODULE_OF_1995 = 10


def source_notes(found: Assessment) -> Iterator[str]:
    """A sentence for what is untested, and one for what is from memory."""
    untested, remembered = _untested_geometry(found), _remembered_geometry(found)
    if found.rating:
        untested |= _untested_loads(found.rating) | _untested_strengths(found.rating)
        remembered |= _remembered_rating(found.rating)
    for lead, uses in (
        ("Used here, and read in a public source but tested against no published number", untested),
        ("Used here, and written from memory with no source to check", remembered),
    ):
        if used := [what for what, is_used in uses.items() if is_used]:
            yield f"{lead}: {'; '.join(used)}."


def _untested_geometry(found: Assessment) -> dict[str, object]:
    given, accuracy = found.given, found.given.tolerances
    classed = found.rating or any(isinstance(flank, FlankTolerances) for flank in found.flanks)
    series = accuracy.thickness_series
    columns = {column for side in SIDES for column in series_columns(member(series, side))} if series else set()
    return {
        "the proportions of the inch tooth system": given.tooth_system not in ("factors", "stub", "fellows_stub"),
        "all tolerances of ISO 1328-1:2013 but f_p, f_fα and f_Hβ": classed and accuracy.edition == "2013",
        "the steps of ISO 1328-1:1995 for small gears": (
            classed and accuracy.edition == "1995" and given.module <= _TESTED_MODULE_OF_1995
        ),
        "this series of DIN 3967": columns - set(CONFIRMED_SERIES),
    }


def _remembered_geometry(found: Assessment) -> dict[str, object]:
    given, shapers = found.given, [shaper for shaper in found.mesh.pair.shapers if shaper]
    inch_radius = given.tooth_system not in ("factors", "full_depth") and given.tool_tip_radius_factor is None
    return {
        "the proportions of stub teeth": given.tooth_system in ("stub", "fellows_stub"),
        "the inch cutter's tip radius of 0.3 / P": inch_radius,
        "helical shaping, treated in the transverse section": shapers and given.helix_angle_deg,
        "the shift that a shaper cutter loses by regrinding": any(shaper.wear for shaper in shapers),
    }


def _computed(rating: Rating, key: str) -> bool:
    return getattr(rating.gearing.duty, key) is None


def _untested_loads(rating: Rating) -> dict[str, object]:
    gearing, duty, value = rating.gearing, rating.gearing.duty, rating.factors.of
    light = value("line_load_n_mm") < FULL_LINE_LOAD or any(steel.modulus != 206000 for steel in duty.steels)
    unusual = duty.pinion_offset_mm or duty.helix_modification != "none" or value("face_load_factor") >= 2
    short = gearing.contact_ratio + gearing.overlap_ratio <= 2
    return {
        "the stiffness under a light load or of another modulus": light and _computed(rating, "single_stiffness"),
        "the running in of soft flanks": not all(steel.surface_hardened for steel in duty.steels),
        "K_V in and above resonance": (
            value("resonance_ratio") > value("resonance_onset") and _computed(rating, "dynamic_factor")
        ),
        "K_Hβ with an offset, a modification or a value above 2": unusual and _computed(rating, "face_load_factor"),
        "the limits of K_Hα and K_Fα": _computed(rating, "transverse_load_factor"),
        "K_Hα for a total contact ratio up to 2": short and _computed(rating, "transverse_load_factor"),
        "the deviations halved for relief": duty.relief_suits_load and _computed(rating, "transverse_load_factor"),
    }


def _untested_strengths(rating: Rating) -> dict[str, object]:
    gearing, duty, value = rating.gearing, rating.gearing.duty, rating.factors.of
    cuts, pair, of_2019 = gearing.mesh.cuts, gearing.mesh.pair, duty.edition == "2019"
    families, partial = {steel.family for steel in duty.steels}, 0 < gearing.overlap_ratio < 1
    early = any(value(key, side) < 1 for key in ("contact_endurance", "root_endurance") for side in SIDES)
    return {
        "the limits of the table of steels": duty.uses_table,
        "f_ZCa": of_2019 and gearing.overlap_ratio and _computed(rating, "flank_modification_factor"),
        "Z_B, Z_D and f_ε for an overlap ratio below 1": partial,
        "f_ε for a virtual contact ratio from 2": of_2019 and gearing.virtual_contact_ratio >= 2,
        "Z_L and Z_V for σ_Hlim from 850 to 1200 MPa": 850 <= min(s.contact_limit for s in duty.steels) <= 1200,
        "Z_W": _computed(rating, "work_hardening_factor") and max(value("work_hardening_factor", i) for i in SIDES) > 1,
        "the strength for a limited life": early,
        "the life curve with some pitting": duty.pitting_allowed and families != {"nitrided"},
        "the life curves of nitrided steel": "nitrided" in families,
        "Y_δrelT and Y_RrelT of this steel": families != {"hardened"},
        "the root taken at the lower allowance": any(pair.thickness_tolerances),
        "the root with protuberance or stock": any(cut.stock or cut.rack.protuberance for cut in cuts),
        "Y_S with a grinding notch, from one source": any(root.notch_depth for root in gearing.roots),
        "the critical section of a shaped root": pair.shapers[0]
        or (pair.shapers[1] and (of_2019 or not pair.internal)),
        "Y_B": _computed(rating, "rim_factor") and any(value("rim_factor", i) > 1 for i in SIDES if cuts[i].teeth > 0),
        "Y_DT": _computed(rating, "deep_tooth_factor") and value("deep_tooth_factor") < 1,
    }


def _remembered_rating(rating: Rating) -> dict[str, object]:
    gearing, internal = rating.gearing, rating.gearing.mesh.pair.internal
    return {
        "the reduced mass with a ring that stands still": internal and _computed(rating, "reduced_mass_kg_mm"),
        "Y_B of a ring": internal and _computed(rating, "rim_factor") and rating.factors.of("rim_factor", 1) > 1,
        "at most two modules of extra width for the wider gear's root": gearing.widths[0] != gearing.widths[1],
    }

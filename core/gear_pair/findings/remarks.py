"""The pair's result in words: the answer, its assumptions, and what was not checked."""

from collections.abc import Iterator

from core.gear_pair.assessment import Assessment
from core.gear_pair.findings.premises import premise_notes
from core.gear_pair.findings.sources import source_notes
from core.gear_pair.inputs.members import member
from core.gear_pair.loading import USUAL_RIM
from core.gear_pair.meshing import SIDES
from core.gear_pair.rack import RADIUS_ROUNDING
from core.gear_pair.strength.rating import Rating
from core.gear_pair.tooth_systems import FINEST_COARSE_MODULE, USUAL_TIP_RADIUS

#: The stiffness of ISO 6336-1 is fitted for sums of the shifts within these limits, and x_1 ≥ x_2.
_FITTED_SUMS = (-0.5, 2.0)


def summary(found: Assessment) -> str:
    """The answer in one sentence."""
    mesh, rating = found.mesh, found.rating
    where = "inside" if mesh.margin >= 0 else "outside"
    shifts = f"Shifts {mesh.shifts[0]:z.3f} and {mesh.shifts[1]:z.3f} lie {where} the blocking contour"
    distance = f"centre distance {found.centre_distance:.3f} mm"
    if found.given.rack:
        shifts = f"The shift {mesh.shifts[0]:z.3f} lies {where} the blocking limits"
        distance = f"axis {found.centre_distance:.3f} mm from the rack's datum line"
    if rating is None or not all(map(rating.rim_is_covered, SIDES)):
        return f"{shifts}: {distance}, contact ratio {mesh.contact_ratio:.3f}."
    flank, root = (min(map(safety, SIDES)) for safety in (rating.contact_safety, rating.root_safety))
    return f"{shifts}; the safeties are {flank:.2f} against pitting and {root:.2f} against breakage."


def notes(found: Assessment) -> Iterator[str]:
    """The assumptions."""
    given, pair = found.given, found.mesh.pair
    if found.rating:
        yield from _rating_notes(found.rating)
        yield from premise_notes(given)
    else:
        yield "With no load, the stresses are relative measures of geometry, for comparing shifts. They are no rating."
    yield "Root and form diameters, the contact ratio and the contour are those of the teeth at their upper allowances."
    if (shaper := pair.shapers[1]) and shaper.assumed:
        yield f"No cutter is given for the ring. One of {shaper.teeth} teeth is assumed, made long for the full depth."
    if (pair.internal or pair.straight) and not given.gear(1).rim_mm:
        yield f"The {pair.names[1].lower()} is taken to be {USUAL_RIM:g} modules thick under its roots."
    if pair.straight:
        yield "The rack's sizes over a ball or a pin are heights over its datum line."
        yield "No table covers racks, so the rack's tolerances are read at the pinion's diameter."
        radius = pair.rack.tip_radius / given.module
        if 1e-9 < (member(given.tool_tip_radius_factor, 0) or USUAL_TIP_RADIUS) - radius < 2 * RADIUS_ROUNDING:
            yield f"The pinion's cutter has a tip radius of {radius:.4f} modules in place of the rounded one."
    if pair.helix_angle and any(teeth % 2 and teeth > 0 for teeth in pair.teeth):
        yield "Over pins, a helical gear with odd teeth is given twice the radial size over one pin."
    fine = given.module <= FINEST_COARSE_MODULE + 1e-9
    if (given.tooth_system == "fine" and not fine) or (given.tooth_system.startswith("coarse") and fine):
        yield "The fine-pitch system is meant for 20 DP and finer, and the coarse ones for the rest; this pitch is not."
    yield from source_notes(found)


def _rating_notes(rating: Rating) -> Iterator[str]:
    gearing, duty = rating.gearing, rating.gearing.duty
    yield f"The rating follows ISO 6336:{duty.edition}, method B, as publicly transcribed. It is no certified rating."
    if duty.estimates_misalignment:
        offset = "" if duty.pinion_offset_mm else ", for a pinion midway between its bearings"
        yield f"K_Hβ is estimated by method C{offset}. Enter it from a shaft calculation if you have one."
    first, second = (gearing.mesh.shifts[side] for side in (gearing.smaller, 1 - gearing.smaller))
    if duty.single_stiffness is None and not (first >= second and _FITTED_SUMS[0] <= first + second <= _FITTED_SUMS[1]):
        yield "The stiffness is extrapolated: its formula is fitted for x_1 ≥ x_2, and for their sum from -0.5 to 2."
    for name, steel in zip(gearing.mesh.pair.names, duty.steels, strict=True):
        if not steel.surface_hardened and None in (duty.hardness, duty.yield_strength_mpa):
            values = f"a hardness of {steel.hardness:g} and a yield strength of {steel.yield_strength:g} MPa"
            yield f"The {name.lower()} is rated with {values}, which are typical where none is given."
    if any(shaper and shaper.wear for shaper in gearing.mesh.pair.shapers):
        yield "The rated root is the one that the new shaper cutter leaves."
    if gearing.rack_teeth:
        yield "The rack's load cycles are those of a pinion that runs evenly over its whole length."


def not_checked(found: Assessment) -> Iterator[str]:
    """The ways in which this pair can fail that no check covers."""
    given, pair = found.given, found.mesh.pair
    if found.rating:
        yield "Scuffing and micropitting"
        yield "Wear, flank fracture, case depth, and peak loads above the rated one"
    else:
        yield "Load capacity: pitting, tooth breakage, scuffing, micropitting and wear"
    yield "Deflection under load, and noise"
    if not found.backlash.worst_case_loss:
        yield "Backlash lost to errors of the gears and the housing: none are entered"
    elif not found.errors.centre_distance:
        yield "The mesh at the ends of the centre distance's tolerance: none is entered"
    yield "Backlash lost to heat" + ("" if any(pair.thickness_tolerances) else ", and the greatest backlash")
    yield "Tolerances of the tips" + ("" if any(pair.chamfers) else ", and chamfers: none are entered")
    if any(pair.shapers):
        worn = "" if all(shaper.wear for shaper in pair.shapers if shaper) else ", and the cutter once it is reground"
        yield f"The shaper cutter's root against the blank, its return stroke{worn}"
    if any(given.gear(side).bore_mm for side in SIDES):
        yield "The hub, its fit and its key"

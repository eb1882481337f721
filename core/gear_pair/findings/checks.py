"""The checks of a gear pair's geometry."""

from collections.abc import Iterator

from core.base.results.result import Check, Status
from core.gear_pair.assessment import Assessment
from core.gear_pair.backlash import BACKLASH_SLACK, falls_short, statistical_loss_with_runout
from core.gear_pair.criteria import ADVISED_CONTACT_RATIO, ADVISED_TIP_THICKNESS
from core.gear_pair.findings.figures import cutter_states
from core.gear_pair.findings.inspection import inspection_checks
from core.gear_pair.findings.rating_checks import rating_checks
from core.gear_pair.inputs import PARTS, GearPairInput
from core.gear_pair.meshing import SIDES
from core.gear_pair.shifts import shift_is_known

#: Less tip clearance than this, in modules, leaves no room for oil or for errors.
ADVISED_CLEARANCE = 0.1


def all_checks(found: Assessment) -> list[Check]:
    """The rating's checks, the pair's, then each gear's."""
    checks = [*rating_checks(found), *_pair_checks(found), *_error_checks(found), *_internal_checks(found)]
    if found.no_optimum:
        advice = "No shifts inside the blocking contour fit what is given. Change the teeth or the centre distance."
        checks.insert(0, Check("optimum", "Optimum shifts", "fail", advice=advice))
    for side in SIDES:
        checks += [*_gear_checks(found, side), *_shaper_checks(found, side), *inspection_checks(found, side)]
        checks += _drawing_checks(found, side)
    return checks


def allowances_are_typed(given: GearPairInput) -> bool:
    """Whether `thickness_allowance_mm` alone sets the tooth thicknesses."""
    return not (given.tolerances.thickness_series or given.gear(0).thickness_key or given.gear(1).thickness_key)


def _pair_checks(found: Assessment) -> Iterator[Check]:
    backlash, ratio = found.backlash, float(found.mesh.contact_ratio)
    advice = "Lower the sum of the shifts, avoid undercut, or lengthen the teeth."
    if found.mesh.pair.internal:
        advice = "Avoid interference and undercut, or lengthen the teeth."
    yield _two_limits("contact_ratio", "Transverse contact ratio", ratio, (1, ADVISED_CONTACT_RATIO), "", advice)
    present, needed = round(1000 * backlash.present, 1), round(1000 * backlash.needed, 1)
    advice = "Thin the teeth: the button 'Apply the backlash' sets the allowances."
    if not allowances_are_typed(found.given):
        advice = (
            "Thin the teeth, by an earlier letter of the series or by the size that is given; or take a finer class."
        )
    if falls_short(backlash.present, backlash.needed):
        yield Check("backlash", "Backlash", "fail", present, needed, "µm", advice, "at least")
        inside: Status = "pass" if backlash.margin >= 0 else "fail"
        advice = "With the extra shifts the pair is outside its blocking contour. Move the shifts further inside."
        yield Check("contour_with_backlash", "Inside the contour with the extra shifts", inside, advice=advice)
    elif backlash.present < BACKLASH_SLACK:
        advice = "The pair has no backlash. Enter the guaranteed backlash and the errors from the drawing."
        yield Check("backlash", "Backlash", "warn", 0.0, unit="µm", advice=advice)
    else:
        yield Check("backlash", "Backlash", "pass", present, needed, "µm", advice, "at least")


def _error_checks(found: Assessment) -> Iterator[Check]:
    """What the errors can still do to a pair that works at its nominal sizes."""
    given, mesh, errors, backlash = found.given, found.mesh, found.errors, found.backlash
    if given.statistical_errors and any(errors.runout) and not any(backlash.extra_shifts):
        needed = given.least_backlash_um / 1000 + statistical_loss_with_runout(errors, given.pressure_angle)
        status: Status = "warn" if falls_short(backlash.present, needed) else "pass"
        advice = "The statistical sum leaves out runout. Counted in, it takes more backlash than there is to spare."
        values = (round(1000 * backlash.present, 1), round(1000 * needed, 1))
        check = Check("backlash_with_runout", "Backlash with runout", status, *values, "µm", advice, "at least")
        yield check.offering("Add the worst case", {"statistical_errors": None})
    if errors.centre_distance and mesh.margin >= 0:
        status = "pass" if mesh.margin_within(errors.centre_distance / 1000) >= 0 else "warn"
        advice = "At one end of the centre distance's tolerance the pair is blocked. Move the shifts further inside."
        yield Check("contour_in_tolerance", "Inside the contour at a ± f_a", status, advice=advice)
    if mesh.thinnest is not mesh and mesh.margin >= 0:
        status = "pass" if mesh.thinnest.margin >= 0 else "warn"
        advice = "With the thinnest teeth that the drawing allows, the pair is blocked. Move the shifts further inside."
        yield Check("contour_at_lower_allowance", "Inside the contour at the lower allowances", status, advice=advice)
    if mesh.worn is not mesh and mesh.margin >= 0:
        status = "pass" if min(mesh.worn.margin, mesh.thinnest.worn.margin) >= 0 else "fail"
        advice = "Gears from the worn cutter are blocked. Regrind it less, or move the shifts further inside."
        yield Check("contour_with_worn_cutter", "Inside the contour with the worn cutter", status, advice=advice)


def _internal_checks(found: Assessment) -> Iterator[Check]:
    mesh = found.mesh
    if not mesh.pair.internal:
        return
    tip, base = (2 * abs(radius) for radius in (mesh.tip_form_radii[1], mesh.cuts[1].base_radius))
    advice = "There is no involute inside it. Bore the tips larger, or lower the ring's shift."
    yield Check.at_least("ring_base", "Ring: tips outside the base circle", float(tip), float(base), "mm", advice)
    advice = "The tips collide. Shorten them, lower the ring's shift, or take more teeth for the ring."
    yield Check.at_least(
        "ring_tips", "Tips pass on leaving the mesh", float(mesh.tips.leaving_margin), 0.0, "mm", advice
    )
    advice = "The pinion cannot be brought in from the ring's middle. It must slide in along its axis."
    yield Check.at_least("ring_assembly", "Radial assembly", float(mesh.tips.radial_margin), 0.0, "mm", advice, "warn")


def _gear_checks(found: Assessment, side: int) -> Iterator[Check]:
    """The blocking limits of one gear."""
    mesh, module = found.mesh, found.given.module
    name, key = mesh.pair.names[side], PARTS[side]
    fault = "undercut into the active flank" if mesh.cuts[side].naturally_undercut else "fillet interference"
    advice = f"There is {fault}. Move the shifts inside the blocking contour, or shorten the mate's tips."
    yield Check.at_least(
        f"{key}_root", f"{name}: involute to spare at the root", float(mesh.root_margin(side)), 0.0, "mm", advice
    )
    limits, advice = (0, ADVISED_TIP_THICKNESS * module), "Lower this gear's shift or its tip diameter."
    yield _two_limits(f"{key}_tip", f"{name}: tip thickness", float(mesh.tip_thickness(side)), limits, "mm", advice)
    if mesh.pair.chamfers[side]:
        advice = "The chamfers meet below the tip. Make them lower or steeper."
        yield Check.at_least(
            f"{key}_land", f"{name}: land between the chamfers", float(mesh.land(side)), 0.0, "mm", advice
        )
    limits, advice = (0, ADVISED_CLEARANCE * module), "Shorten the tips, or take a cutter with a longer addendum."
    yield _two_limits(
        f"{key}_clearance", f"{name}: tip clearance", float(mesh.tip_clearance(side)), limits, "mm", advice
    )


def _shaper_checks(found: Assessment, side: int) -> Iterator[Check]:
    """At the worst of the cutter's states."""
    mesh, key = found.mesh, PARTS[side]
    name, tip = mesh.pair.names[side], mesh.tip_form_radii[side]
    if not (states := cutter_states(mesh, side)):
        return
    state, cut = min(states.items(), key=lambda item: item[1].tip_limit)
    reaches = Check.at_least if cut.teeth < 0 else Check.at_most
    label = f"{name}: the {state} cutter's involute reaches the tips"
    advice = "The cutter cuts the tips away. Take one with more teeth or more shift, or shorten the gear's tips."
    yield reaches(f"{key}_cutter_reach", label, 2 * abs(float(tip)), 2 * abs(float(cut.tip_limit)), "mm", advice)
    if cut.teeth < 0:
        state, cut = min(states.items(), key=lambda item: item[1].ring_margin(tip))
        label = f"{name}: the {state} cutter passes the tips"
        advice = "The cutter trims the tips as it feeds in. Take one with fewer teeth or less shift."
        yield Check.at_least(f"{key}_cutter_infeed", label, float(cut.ring_margin(tip)), 0.0, "mm", advice)


def _drawing_checks(found: Assessment, side: int) -> Iterator[Check]:
    """What was typed for this gear and could not be used."""
    given, key, name = found.given, PARTS[side], found.mesh.pair.names[side]
    if isinstance(reason := found.flanks[side], str):
        advice = f"{reason}. Enter this gear's errors from the drawing."
        yield Check(f"{key}_class", f"{name}: tolerances of the flank class", "warn", advice=advice)
    overruled = given.gear(side).thickness_key and shift_is_known(given, side)
    if overruled and given.thickness_allowance_mm[side] and not given.tolerances.thickness_series:
        advice = "It has no effect: the size in this gear's details sets the allowance."
        kept = [0.0 if i == side else given.thickness_allowance_mm[i] for i in SIDES]
        check = Check(f"{key}_allowance", f"{name}: typed allowance", "warn", advice=advice)
        yield check.offering("Remove it", {"thickness_allowance_mm": kept})


def _two_limits(key: str, label: str, value: float, limits: tuple[float, float], unit: str, advice: str) -> Check:
    """Fails below the first limit, and warns below the second."""
    if value < limits[0]:
        return Check.at_least(key, label, value, limits[0], unit, advice)
    return Check.at_least(key, label, value, limits[1], unit, advice, "warn")

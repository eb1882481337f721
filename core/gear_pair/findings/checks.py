"""The checks of a gear pair."""

from dataclasses import replace

from core.base.results.result import Check, Status
from core.gear_pair.backlash import BACKLASH_SLACK, Backlash, statistical_loss_with_runout
from core.gear_pair.criteria import ADVISED_CONTACT_RATIO, ADVISED_TIP_THICKNESS
from core.gear_pair.findings.figures import Inspection
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.meshing import NAMES, SIDES, Engagement

#: Less tip clearance than this, in modules, leaves no room for oil or for errors.
ADVISED_CLEARANCE = 0.1


def pair_checks(given: GearPairInput, mesh: Engagement, backlash: Backlash) -> list[Check]:
    """Contact ratio and backlash."""
    ratio, advice = float(mesh.contact_ratio), "Lower the sum of the shifts, avoid undercut, or lengthen the teeth."
    checks = [_two_limits("contact_ratio", "Transverse contact ratio", ratio, (1, ADVISED_CONTACT_RATIO), "", advice)]
    present, needed = round(1000 * backlash.present, 1), round(1000 * backlash.needed, 1)
    advice = "Thin the teeth: the button 'Apply the backlash' sets the allowances."
    if backlash.present < backlash.needed - BACKLASH_SLACK:
        checks.append(Check("backlash", "Backlash", "fail", present, needed, "µm", advice, "at least"))
        inside: Status = "pass" if backlash.margin >= 0 else "fail"
        advice = "With the extra shifts the pair is outside its blocking contour. Move the shifts further inside."
        checks.append(Check("contour_with_backlash", "Inside the contour with the extra shifts", inside, advice=advice))
    elif backlash.present < BACKLASH_SLACK:
        advice = "The pair has no backlash. Enter the guaranteed backlash and the errors from the drawing."
        checks.append(Check("backlash", "Backlash", "warn", 0.0, unit="µm", advice=advice))
    else:
        checks.append(Check("backlash", "Backlash", "pass", present, needed, "µm", advice, "at least"))
    return checks


def error_checks(given: GearPairInput, mesh: Engagement, backlash: Backlash) -> list[Check]:
    """What the errors can still do to a pair that works at its nominal sizes."""
    checks = []
    if given.statistical_errors and any(given.runout_um) and not any(backlash.extra_shifts):
        needed = given.least_backlash_um / 1000 + statistical_loss_with_runout(given)
        status: Status = "pass" if backlash.present >= needed - BACKLASH_SLACK else "warn"
        advice = "The statistical sum leaves out runout. Counted in, it takes more backlash than there is to spare."
        values = (round(1000 * backlash.present, 1), round(1000 * needed, 1))
        check = Check("backlash_with_runout", "Backlash with runout", status, *values, "µm", advice, "at least")
        checks.append(check.offering("Add the worst case", {"statistical_errors": None}))
    if given.centre_distance_error_um and mesh.margin >= 0:
        error = given.centre_distance_error_um / 1000
        ends = [replace(mesh, mounted_at=mesh.centre_distance + change) for change in (-error, error)]
        status = "pass" if all(end.margin >= 0 for end in ends) else "warn"
        advice = "At one end of the centre distance's tolerance the pair is blocked. Move the shifts further inside."
        checks.append(Check("contour_in_tolerance", "Inside the contour at a ± f_a", status, advice=advice))
    return checks


def gear_checks(given: GearPairInput, mesh: Engagement, side: int, sizes: Inspection) -> list[Check]:
    """The blocking limits of one gear, and whether it can be measured as stated."""
    cut, name, module = mesh.cuts[side], NAMES[side], given.module_mm
    key, tip = name.lower(), mesh.tip_radii[side]
    fault = "undercut into the active flank" if cut.naturally_undercut else "fillet interference"
    flank = (2 * float(cut.form_radius), 2 * float(tip))
    span_check = Check.between(
        f"{key}_span",
        f"{name}: span touches the involute",
        2 * sizes.span_as_made.contact_radius,
        flank,
        "mm",
        "Span another number of teeth.",
        "warn",
    )
    if given.face_width < sizes.span.least_face_width:
        span_check = Check.at_least(
            f"{key}_span",
            f"{name}: face width for the span",
            given.face_width,
            sizes.span.least_face_width,
            "mm",
            "The anvils would miss the teeth. Span fewer teeth, or measure over balls.",
            "warn",
        )
    balls = sizes.balls_as_made
    ball_check = Check.between(
        f"{key}_balls",
        f"{name}: balls touch the involute",
        2 * balls.contact_radius,
        flank,
        "mm",
        "Take another ball diameter.",
        "warn",
    )
    if ball_check.status == "pass" and balls.centre_radius - balls.ball_diameter / 2 < cut.root_radius:
        ball_check = Check(f"{key}_balls", f"{name}: balls clear the root", "warn", advice="Take a larger ball.")
    elif ball_check.status == "pass" and balls.centre_radius + balls.ball_diameter / 2 < tip:
        ball_check = Check(
            f"{key}_balls", f"{name}: balls stand proud of the tips", "warn", advice="Take a larger ball."
        )
    return [
        Check.at_least(
            f"{key}_root",
            f"{name}: involute to spare at the root",
            float(mesh.root_margin(side)),
            0.0,
            "mm",
            f"There is {fault}. Move the shifts inside the blocking contour, or shorten the mate's tips.",
        ),
        _two_limits(
            f"{key}_tip",
            f"{name}: tip thickness",
            float(mesh.tip_thickness(side)),
            (0, ADVISED_TIP_THICKNESS * module),
            "mm",
            "Lower this gear's shift or its tip diameter.",
        ),
        _two_limits(
            f"{key}_clearance",
            f"{name}: tip clearance",
            float(mesh.tip_clearance(side)),
            (0, ADVISED_CLEARANCE * module),
            "mm",
            "Shorten the tips, or take a cutter with a longer addendum.",
        ),
        span_check,
        ball_check,
    ]


def all_checks(
    given: GearPairInput, mesh: Engagement, backlash: Backlash, sizes: list[Inspection], no_optimum: bool
) -> list[Check]:
    """The pair's checks, then each gear's."""
    checks = pair_checks(given, mesh, backlash) + error_checks(given, mesh, backlash)
    if no_optimum:
        advice = "No shifts inside the blocking contour fit what is given. Change the teeth or the centre distance."
        checks.insert(0, Check("optimum", "Optimum shifts", "fail", advice=advice))
    gears = [check for side in SIDES for check in gear_checks(given, mesh, side, sizes[side])]
    return checks + gears


def _two_limits(key: str, label: str, value: float, limits: tuple[float, float], unit: str, advice: str) -> Check:
    """Fails below the first limit, and warns below the second."""
    if value < limits[0]:
        return Check.at_least(key, label, value, limits[0], unit, advice)
    return Check.at_least(key, label, value, limits[1], unit, advice, "warn")

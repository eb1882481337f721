"""The figures and checks of a gear pair."""

import math
from dataclasses import dataclass

from core.base.results.result import Check, Figure, Status
from core.gear_pair.backlash import BACKLASH_SLACK, Backlash
from core.gear_pair.criteria import ADVISED_CONTACT_RATIO, ADVISED_TIP_THICKNESS, bending_stress, contact_stress
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.meshing import NAMES, SIDES, Engagement
from core.gear_pair.sizes import OverBalls, Span, best_ball_diameter, best_span_teeth, over_balls, span

#: Less tip clearance than this, in modules, leaves no room for oil or for errors.
ADVISED_CLEARANCE = 0.1


@dataclass(frozen=True)
class Inspection:
    """One gear's sizes: nominal, and at its thickness allowance."""

    span: Span
    span_as_made: Span
    balls: OverBalls
    balls_as_made: OverBalls


def inspection(given: GearPairInput, mesh: Engagement, side: int) -> Inspection:
    """The sizes for the user's span and ball, or else for the best ones."""
    made, nominal, tip = mesh.cuts[side], mesh.pair.cut(side, mesh.shifts[side]), mesh.tip_radii[side]
    teeth = given.span_teeth[side] if given.span_teeth else best_span_teeth(made, (made.form_radius + tip) / 2)
    ball = given.ball_diameter_mm[side] if given.ball_diameter_mm else best_ball_diameter(made, tip)
    return Inspection(span(nominal, teeth), span(made, teeth), over_balls(nominal, ball), over_balls(made, ball))


def length(key: str, label: str, value: float | None, symbol: str = "", group: str = "") -> Figure:
    """A length to the micrometre; `key` gets its unit here."""
    return Figure(f"{key}_mm", label, value, "mm", symbol=symbol, decimals=3, group=group)


def active_diameter(mesh: Engagement, side: int) -> float:
    """d_Nf = sqrt(d_b² + 4 ρ²) at the lowest point of real contact."""
    return 2 * math.hypot(mesh.cuts[side].base_radius, mesh.active_start(side))


def overlap_ratio(given: GearPairInput) -> float:
    """ε_β = b sin β / (π m)."""
    return given.face_width * abs(math.sin(math.radians(given.helix_angle_deg))) / (math.pi * given.module_mm)


def pair_figures(given: GearPairInput, mesh: Engagement, backlash: Backlash) -> list[Figure]:
    """What belongs to the pair as a whole."""
    cut, overlap = mesh.cuts[0], overlap_ratio(given)

    def angle(key: str, label: str, value: float, symbol: str) -> Figure:
        return Figure(f"{key}_deg", label, math.degrees(value), "°", symbol=symbol, decimals=4)

    def play(key: str, label: str, value: float, group: str = "") -> Figure:
        return Figure(f"backlash.{key}_um", label, 1000 * value, "µm", decimals=1, group=group)

    return [
        length("centre_distance", "Centre distance", mesh.centre_distance, "a", "Mesh"),
        Figure("profile_shift", "Profile shifts", mesh.shifts, symbol="x", decimals=4),
        Figure("ratio", "Ratio", given.teeth[1] / given.teeth[0], symbol="u", decimals=4),
        angle("working_pressure_angle", "Working pressure angle", mesh.working_angle, "α_wt"),
        angle("transverse_pressure_angle", "Transverse pressure angle", cut.transverse_angle, "α_t"),
        angle("base_helix_angle", "Base helix angle", cut.base_helix_angle, "β_b"),
        Figure("transverse_contact_ratio", "Contact ratio", mesh.contact_ratio, symbol="ε_α", decimals=3),
        Figure("overlap_ratio", "Overlap ratio", overlap, symbol="ε_β", decimals=3),
        Figure("total_contact_ratio", "Total contact ratio", mesh.contact_ratio + overlap, symbol="ε_γ", decimals=3),
        Figure("relative_contact_stress", "Relative contact stress", contact_stress(mesh), decimals=3),
        length("face_width", "Face width", given.face_width, "b"),
        length("tool_tip_radius", "Cutter tip radius", mesh.pair.rack.tip_radius, "ρ_a0"),
        play("worst_case_loss", "Lost to errors, worst case", backlash.worst_case_loss, "Normal backlash"),
        play("statistical_loss", "Lost to errors, statistical", backlash.statistical_loss),
        play("needed", "Needed", backlash.needed),
        play("present", "Present", backlash.present),
        Figure("backlash.extra_shift", "Extra shifts needed", backlash.extra_shifts, symbol="Δx", decimals=4),
        Figure("backlash.allowance_mm", "Allowances with them", backlash.allowances, "mm", symbol="A_sn", decimals=3),
    ]


def gear_figures(mesh: Engagement, side: int, sizes: Inspection) -> list[Figure]:
    """One gear's row of the table. A size over balls that would not touch the involute is left empty."""
    cut = mesh.cuts[side]
    hand = "spur" if cut.helix_angle == 0 else "right" if cut.helix_angle > 0 else "left"
    touches = sizes.balls.contact_radius > 0 and sizes.balls_as_made.contact_radius > 0
    on_true_flank = mesh.root_margin(side) >= 0 and mesh.contact_ratio > 0
    return [
        Figure("name", "Gear", NAMES[side]),
        Figure("teeth", "Teeth", cut.teeth, symbol="z"),
        Figure("hand", "Hand", hand),
        Figure("profile_shift", "Profile shift", mesh.shifts[side], symbol="x", decimals=4),
        Figure("generating_shift", "Generating shift", cut.shift, symbol="x_E", decimals=4),
        length("reference_diameter", "Reference diameter", 2 * cut.pitch_radius, "d"),
        length("working_diameter", "Working diameter", 2 * cut.base_radius / math.cos(mesh.working_angle), "d_w"),
        length("base_diameter", "Base diameter", 2 * cut.base_radius, "d_b"),
        length("tip_diameter", "Tip diameter", 2 * mesh.tip_radii[side], "d_a"),
        length("root_diameter", "Root diameter", 2 * cut.root_radius, "d_f"),
        length("form_diameter", "Form diameter", 2 * cut.form_radius, "d_Ff"),
        length("active_diameter", "Active diameter", active_diameter(mesh, side), "d_Nf"),
        Figure("undercut", "Undercut", bool(cut.naturally_undercut)),
        length("tip_thickness", "Normal tip thickness", max(mesh.tip_thickness(side), 0.0), "s_an"),
        length("tip_clearance", "Tip clearance", mesh.tip_clearance(side), "c"),
        Figure(
            "specific_sliding",
            "Specific sliding at the root",
            mesh.sliding(side) if on_true_flank or cut.naturally_undercut else None,
            symbol="ζ",
            decimals=3,
        ),
        Figure("relative_bending_stress", "Relative bending stress", bending_stress(mesh, side), decimals=3),
        Figure("span_teeth", "Teeth spanned", sizes.span.teeth, symbol="k"),
        length("span", "Span, nominal", sizes.span.size, "W_k"),
        length("span_at_allowance", "Span at the allowance", sizes.span_as_made.size),
        length("ball_diameter", "Ball diameter", sizes.balls.ball_diameter, "D_M"),
        length("over_balls", "Over balls, nominal", sizes.balls.size if touches else None, "M_dK"),
        length("over_balls_at_allowance", "Over balls at the allowance", sizes.balls_as_made.size if touches else None),
    ]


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


def all_checks(given: GearPairInput, mesh: Engagement, backlash: Backlash, sizes: list[Inspection]) -> list[Check]:
    """The pair's checks, then each gear's."""
    gears = [check for side in SIDES for check in gear_checks(given, mesh, side, sizes[side])]
    return pair_checks(given, mesh, backlash) + gears


def _two_limits(key: str, label: str, value: float, limits: tuple[float, float], unit: str, advice: str) -> Check:
    """Fails below the first limit, and warns below the second."""
    if value < limits[0]:
        return Check.at_least(key, label, value, limits[0], unit, advice)
    return Check.at_least(key, label, value, limits[1], unit, advice, "warn")

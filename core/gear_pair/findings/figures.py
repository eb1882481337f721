"""The figures of a gear pair."""

import math
from dataclasses import dataclass

from core.base.results.result import Figure
from core.gear_pair.backlash import Backlash
from core.gear_pair.criteria import bending_stress, contact_stress
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.meshing import NAMES, Engagement
from core.gear_pair.sizes import OverBalls, Span, best_ball_diameter, best_span_teeth, over_balls, span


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

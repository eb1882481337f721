"""The figures of a gear pair."""

import math
from dataclasses import replace

from core.base.results.result import Figure
from core.gear_pair.assessment import Assessment
from core.gear_pair.backlash import circumferential, normal_range
from core.gear_pair.criteria import bending_stress, contact_stress
from core.gear_pair.flank_classes import FlankTolerances
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.inputs.members import member
from core.gear_pair.meshing import SIDES, Engagement
from core.gear_pair.shaping import ShapedCut

_TOLERANCES = {
    "single_pitch": ("Single pitch tolerance", "f_p"),
    "cumulative_pitch": ("Cumulative pitch tolerance", "F_p"),
    "profile_slope": ("Profile slope tolerance, ±", "f_Hα"),
    "profile_form": ("Profile form tolerance", "f_fα"),
    "profile_total": ("Total profile tolerance", "F_α"),
    "helix_slope": ("Helix slope tolerance, ±", "f_Hβ"),
    "helix_form": ("Helix form tolerance", "f_fβ"),
    "helix_total": ("Total helix tolerance", "F_β"),
    "runout": ("Runout tolerance", "F_r"),
}


def length(key: str, label: str, value: float | None, symbol: str = "", group: str = "") -> Figure:
    """A length to the micrometre; `key` gets its unit here."""
    return Figure(f"{key}_mm", label, value, "mm", symbol=symbol, decimals=3, group=group)


def active_diameter(mesh: Engagement, side: int) -> float:
    """d_Nf = sqrt(d_b² + 4 ρ²) at the lowest point of real contact."""
    return 2 * math.hypot(mesh.cuts[side].base_radius, mesh.active_start(side))


def overlap_ratio(given: GearPairInput) -> float:
    """ε_β = b sin β / (π m)."""
    return given.face_width * abs(math.sin(math.radians(given.helix_angle_deg))) / (math.pi * given.module)


def hand_of(mesh: Engagement, side: int) -> str:
    """Of the helix. A ring's helix angle changes sign with its radius."""
    way = mesh.cuts[side].helix_angle * mesh.cuts[side].teeth
    return "spur" if way == 0 else "right" if way > 0 else "left"


def pair_figures(found: Assessment) -> list[Figure]:
    """What belongs to the pair as a whole."""
    given, mesh = found.given, found.mesh
    cut, overlap, (pinion, wheel) = mesh.cuts[0], overlap_ratio(given), given.tooth_counts
    transverse_module = given.module / math.cos(cut.helix_angle)

    def angle(key: str, label: str, value: float, symbol: str) -> Figure:
        return Figure(f"{key}_deg", label, math.degrees(value), "°", symbol=symbol, decimals=4)

    of_rack = [
        length("travel_per_turn", "Travel per turn", 2 * math.pi * cut.pitch_radius),
        length("rack_length", "Rack's length", wheel * math.pi * transverse_module),
    ]
    return [
        length(
            "centre_distance",
            "Axis to datum line" if given.rack else "Centre distance",
            found.centre_distance,
            "a",
            "Mesh",
        ),
        Figure("profile_shift", "Profile shifts", mesh.shifts, symbol="x", decimals=4),
        *(of_rack if given.rack else [Figure("ratio", "Ratio", abs(wheel) / pinion, symbol="u", decimals=4)]),
        Figure("normal_module_mm", "Normal module", given.module, "mm", symbol="m_n", decimals=5),
        Figure("transverse_module_mm", "Transverse module", transverse_module, "mm", symbol="m_t", decimals=5),
        angle("working_pressure_angle", "Working pressure angle", mesh.working_angle, "α_wt"),
        angle("transverse_pressure_angle", "Transverse pressure angle", cut.transverse_angle, "α_t"),
        angle("base_helix_angle", "Base helix angle", cut.base_helix_angle, "β_b"),
        Figure("transverse_contact_ratio", "Contact ratio", mesh.contact_ratio, symbol="ε_α", decimals=3),
        Figure("overlap_ratio", "Overlap ratio", overlap, symbol="ε_β", decimals=3),
        Figure("total_contact_ratio", "Total contact ratio", mesh.contact_ratio + overlap, symbol="ε_γ", decimals=3),
        Figure("relative_contact_stress", "Relative contact stress", contact_stress(mesh), decimals=3),
        length("face_width", "Common face width", given.face_width, "b"),
        length("tool_tip_radius", "Pinion's cutter, tip radius", cut.rack.tip_radius, "ρ_a0"),
        *_backlash_figures(found),
    ]


def _backlash_figures(found: Assessment) -> list[Figure]:
    backlash, normal = found.backlash, normal_range(found.mesh, found.errors)

    def play(key: str, label: str, value: float, group: str = "") -> Figure:
        return Figure(f"backlash.{key}_um", label, 1000 * value, "µm", decimals=1, group=group)

    def limits(key: str, label: str, values: list[float], symbol: str, group: str = "") -> Figure:
        microns = [1000 * value for value in values]
        return Figure(f"backlash.{key}_um", label, microns, "µm", symbol=symbol, decimals=0, joiner=" to ", group=group)

    return [
        play("worst_case_loss", "Lost to errors, worst case", backlash.worst_case_loss, "Normal backlash"),
        play("statistical_loss", "Lost to errors, statistical", backlash.statistical_loss),
        play("needed", "Needed", backlash.needed),
        play("present", "Normal backlash", backlash.present),
        Figure("backlash.extra_shift", "Extra shifts needed", backlash.extra_shifts, symbol="Δx", decimals=4),
        Figure("backlash.allowance_mm", "Allowances with them", backlash.allowances, "mm", symbol="A_sn", decimals=3),
        limits("normal", "Normal", list(normal), "j_bn", "Backlash over the limits of size"),
        limits("circumferential", "Circumferential", [circumferential(found.mesh, j) for j in normal], "j_wt"),
        play("centre_distance_deviation", "Centre distance, ±", found.errors.centre_distance / 1000),
    ]


def gear_figures(found: Assessment, side: int) -> list[Figure]:
    """One gear's geometry. A rack has heights, and no diameters."""
    mesh, given = found.mesh, found.given
    cut, tip = mesh.cuts[side], mesh.tip_radii[side]
    on_true_flank = mesh.root_margin(side) >= 0 and mesh.contact_ratio > 0

    def diameter(key: str, radius: float, symbol: str, label: str = "") -> Figure:
        value = None if found.is_rack(side) else 2 * abs(radius)
        return length(f"{key}_diameter", label or f"{key.capitalize()} diameter", value, symbol)

    chamfer = [
        diameter("tip_form", mesh.tip_form_radii[side], "d_Fa", "Tip form diameter"),
        length("tip_land", "Land between the chamfers", max(mesh.land(side), 0.0), "s_aK"),
    ]
    return [
        Figure("name", "Gear", mesh.pair.names[side]),
        Figure("teeth", "Teeth", given.tooth_counts[side], symbol="z"),
        Figure("hand", "Hand", hand_of(mesh, side)),
        Figure("profile_shift", "Profile shift", mesh.shifts[side], symbol="x", decimals=4),
        Figure("generating_shift", "Generating shift", cut.shift, symbol="x_E", decimals=4),
        length("face_width", "Face width", given.face_widths[side], "b"),
        diameter("reference", cut.pitch_radius, "d"),
        diameter("working", cut.base_radius / math.cos(mesh.working_angle), "d_w"),
        diameter("base", cut.base_radius, "d_b"),
        diameter("tip", tip, "d_a"),
        diameter("root", cut.root_radius, "d_f"),
        diameter("form", cut.form_radius, "d_Ff"),
        diameter("active", active_diameter(mesh, side) / 2, "d_Nf"),
        length("addendum", "Addendum", tip - cut.pitch_radius, "h_a"),
        length("tooth_depth", "Tooth depth", tip - cut.root_radius, "h"),
        Figure("undercut", "Undercut", bool(cut.naturally_undercut)),
        length("tip_thickness", "Normal tip thickness", max(mesh.tip_thickness(side), 0.0), "s_an"),
        *(chamfer if any(given.chamfers) else []),
        length("tip_clearance", "Tip clearance", mesh.tip_clearance(side), "c"),
        Figure(
            "specific_sliding",
            "Specific sliding at the root",
            mesh.sliding(side) if on_true_flank or cut.naturally_undercut else None,
            symbol="ζ",
            decimals=3,
        ),
        Figure("relative_bending_stress", "Relative bending stress", bending_stress(mesh, side), decimals=3),
        length("tool_addendum", "Cutter addendum", cut.rack.addendum, "h_a0"),
        length("tool_tip_radius", "Cutter tip radius", cut.rack.tip_radius, "ρ_a0"),
    ]


def tolerance_figures(found: Assessment, side: int) -> list[Figure]:
    """Those of the gear's flank class, if it has one that the standard covers."""
    flank, accuracy = found.flanks[side], found.given.tolerances
    if not isinstance(flank, FlankTolerances):
        return []
    base_pitch = flank.base_pitch(found.mesh.cuts[0].transverse_angle)
    return [
        Figure("tolerances.standard", "Tolerances of", f"ISO 1328-1:{accuracy.edition}"),
        Figure("tolerances.flank_class", "Flank class", member(accuracy.flank_class, side)),
        *(
            Figure(f"tolerances.{key}_um", label, getattr(flank, key), "µm", symbol=symbol, decimals=1)
            for key, (label, symbol) in _TOLERANCES.items()
        ),
        Figure("tolerances.base_pitch_um", "Base pitch tolerance", base_pitch, "µm", symbol="f_pb", decimals=1),
    ]


def cutter_states(mesh: Engagement, side: int) -> dict[str, ShapedCut]:
    """A shaped gear as its cutter makes it: new, worn, and in between where the root's diameter peaks."""
    new, worn = mesh.cuts[side], mesh.worn.cuts[side]
    if not isinstance(new, ShapedCut) or not isinstance(worn, ShapedCut):
        return {}
    states = {"new": new}
    if worn.cutter_shift < -new.shift < new.cutter_shift:
        states["part worn"] = replace(new, cutter_shift=-new.shift)
    return states | ({"worn": worn} if worn.cutter_shift < new.cutter_shift else {})


def shaper_rows(mesh: Engagement) -> list[list[Figure]]:
    """A row for each state of each shaper cutter."""
    return [
        [
            Figure("name", "Cutter", f"{mesh.pair.names[side]}'s, {state}"),
            Figure("teeth", "Its teeth", cut.cutter_teeth, symbol="z_0"),
            Figure("profile_shift", "Its shift", cut.cutter_shift, symbol="x_0", decimals=4),
            length("tip_diameter", "Its diameter", 2 * cut.cutter_tip_radius, "d_a0"),
            length("centre_distance", "Cutting centre distance", abs(sum(cut.rolling_radii)), "a_0"),
            length("root_diameter", "Root diameter", 2 * abs(cut.root_radius), "d_f"),
            length("form_diameter", "Form diameter", 2 * abs(cut.form_radius), "d_Ff"),
            length("tip_limit", "Involute reaches to", 2 * abs(cut.tip_limit), "d_lim"),
        ]
        for side in SIDES
        for state, cut in cutter_states(mesh, side).items()
    ]

"""The figures of a hob and of each gear, and the table of gears by hobs."""

import math
from dataclasses import replace

import numpy as np

from core.base.results.result import Figure, Table
from core.gear_pair import Cut, Real, best_span_teeth, full_tip_radius, length, span
from core.hob.body import HobBody
from core.hob.demands import Workpiece
from core.hob.findings.gear_checks import Judged, verdict_of
from core.hob.findings.hobbing import Hobbing
from core.hob.findings.service import cutting_figures, life_figures, micrometres
from core.hob.gashes import Gashes
from core.hob.inputs import HobInput
from core.hob.margins import Fit
from core.hob.plan import Plan, suited
from core.hob.profile import Hob
from core.hob.strength import root_stress

MARGIN_NAMES = ("form", "undercut", "root")


def _angle(key: str, label: str, value: float | None, symbol: str = "") -> Figure:
    return Figure(f"{key}_deg", label, None if value is None else math.degrees(value), "°", symbol=symbol, decimals=4)


def all_figures(given: HobInput, plan: Plan, body: HobBody, hobbings: list[Hobbing]) -> list[Figure]:
    """Those of the hob shown. Its marks and its departure are the greatest among the gears that it cuts."""
    own = [each for each in hobbings if each.body is body]
    family = [
        Figure("hobs_needed", "Hobs needed", plan.in_use - len(plan.obstacles), group="Family"),
        Figure("least_possible_hobs", "No fewer are possible than", plan.least_possible),
    ]
    return [
        *(family if given.profile == "family" else []),
        *profile_figures(body.hob),
        *body_figures(body),
        micrometres("feed_marks", "Feed marks", max(each.feed_marks for each in own)),
        micrometres("worm_departure", "Off the involute worm", max(each.worm_departure for each in own)),
        *life_figures(own),
    ]


def all_tables(
    given: HobInput, plan: Plan, hobbings: list[Hobbing], judged: list[list[Judged]], fits: list[Fit]
) -> list[Table]:
    """The gears, after the hobs if there is a choice of them."""
    rows = [_verdict_figures(each, checks) + gear_figures(each) for each, checks in zip(hobbings, judged, strict=True)]
    gears = Table("gears", "Gears", rows)
    if len(plan.hobs) == 1 and given.profile != "family":
        return [gears]
    return [*family_tables(plan, [hobbing.gear for hobbing in hobbings], fits), gears]


def profile_figures(hob: Hob) -> list[Figure]:
    """The tooth in its normal section."""
    rack, plain = hob.rack, hob.rack.protuberance == 0
    full = full_tip_radius(rack.module, rack.pressure_angle, rack.addendum, rack.protuberance)
    return [
        length("addendum", "Addendum", rack.addendum, "h_a", f"{hob.name}: tooth"),
        length("tip_radius", "Tip radius", rack.tip_radius, "ρ"),
        length("protuberance", "Protuberance", rack.protuberance, "n"),
        length("protuberance_height", "Protuberance height", None if plain else rack.protuberance_height, "h_p"),
        _angle("protuberance_angle", "Protuberance angle", None if plain else rack.ramp_angle, "α_p"),
        length("full_tip_radius", "Full tip radius", full),
        length("tip_flat", "Flat on the tip", 2 * rack.centre[0]),
        length("tooth_thickness", "Tooth thickness", math.pi * rack.module / 2, "S"),
        length("dedendum", "Dedendum", hob.dedendum, "h_f"),
        length("root_radius", "Root radius", hob.root_radius or None, "ρ_f"),
        length("chamfer_start", "Chamfer start", hob.chamfer.start if hob.chamfer else None, "h_F"),
        _angle("chamfer_angle", "Chamfer angle", hob.chamfer.angle if hob.chamfer else None, "α_K"),
    ]


def body_figures(body: HobBody) -> list[Figure]:
    """The tool, with every default that was filled in."""
    rack = body.hob.rack
    ramp_relief = body.side_relief(rack.ramp_angle) if rack.protuberance else None
    return [
        length("body.outside_diameter", "Outside diameter", body.outside_diameter, "d_a0", f"{body.hob.name}: body"),
        length("body.pitch_diameter", "Pitch diameter", body.pitch_diameter, "d_0"),
        length("body.root_diameter", "Root diameter", body.root_diameter),
        length("body.length", "Toothed length", body.length, "L"),
        Figure("body.edge", "Cutting edge", "involute" if body.on_worm else "straight"),
        Figure("body.starts", "Starts", body.starts, symbol="z_0"),
        Figure("body.hand", "Hand", "right" if body.hand > 0 else "left"),
        _angle("body.lead_angle", "Lead angle", body.lead_angle, "γ"),
        Figure("body.axial_pitch_mm", "Axial pitch", body.axial_pitch, "mm", decimals=4),
        Figure("body.gashes", "Gashes", body.gashes, symbol="i"),
        Figure("body.gash_lead_mm", "Gash lead", body.gash_lead, "mm", decimals=1),
        _angle("body.rake", "Rake", body.rake),
        length("body.rake_offset", "Offset of the face", Gashes(body).offset),
        length("body.gash_depth", "Gash depth", (body.outside_diameter - body.gash_diameter) / 2),
        length("body.cam_rise", "Cam rise", body.cam_rise, "K"),
        _angle("body.tip_relief", "Tip relief", body.tip_relief),
        _angle("body.side_relief", "Side relief, flank", body.side_relief(rack.pressure_angle)),
        _angle("body.ramp_relief", "Side relief, ramp", ramp_relief),
        length("body.bore", "Bore", body.bore),
        length("body.keyway_width", "Keyway width", body.keyway_width),
        length("body.keyway_depth", "Keyway depth", body.keyway_depth),
        length("body.hub_diameter", "Hub diameter", body.hub_diameter if body.hub_length else None),
        length("body.hub_length", "Hub length", body.hub_length),
        length("feed", "Axial feed", body.feed, "f", "Cutting"),
        Figure("cutting_speed_m_min", "Cutting speed", body.speed, "m/min"),
    ]


def protuberance_room(cut: Cut, diameter: float) -> float | None:
    """The article's estimate of the undercut, n - q, that still ends below `diameter`; spur gears only.

    It follows one point of the tool, where the tip arc is parallel to the flank, so the generated form decides.
    """
    rack, pitch = cut.rack, 2 * cut.pitch_radius
    angle = rack.pressure_angle
    depth = rack.addendum - cut.setting - rack.tip_radius * (1 - math.sin(angle))
    if cut.helix_angle or not max(abs(pitch - 2 * depth), 2 * cut.base_radius) <= diameter:
        return None
    swing, profile_angle = math.acos((pitch - 2 * depth) / diameter), math.acos(2 * cut.base_radius / diameter)
    roll = swing + (math.tan(angle) - angle) - (math.tan(profile_angle) - profile_angle)
    return ((pitch / 2 - depth) * math.tan(swing) - (pitch * roll / 2 - depth * math.tan(angle))) * math.cos(angle)


def _verdict_figures(hobbing: Hobbing, checks: list[Judged]) -> list[Figure]:
    return [
        Figure("name", "Gear", hobbing.gear.name),
        Figure("verdict", "Verdict", verdict_of(checks)),
        Figure("remarks", "Because of", [check.key for check, _ in checks if check.status != "pass"]),
    ]


def gear_figures(hobbing: Hobbing) -> list[Figure]:
    """One gear's row of the table."""
    demand, got, cut, body = hobbing.gear.demand, hobbing.outcome, hobbing.cut, hobbing.body
    spanned = best_span_teeth(cut, (got.form_diameter / 2 + hobbing.hobbed_tip.form_radius) / 2)
    finished = span(cut, spanned)
    measurable = got.form_diameter / 2 < finished.contact_radius < hobbing.hobbed_tip.form_radius

    stress = float(root_stress(cut, hobbing.tip.form_radius).factor)
    ranges = [
        replace(length(f"{key}_range", f"{label} in tolerance", None), value=ends, joiner=" to ")
        for key, label, ends in (
            ("form_diameter", "Form diameter", got.form_range),
            ("undercut", "Undercut", got.undercut_range),
            ("root_depth", "Root depth", got.root_depth_range),
        )
        if ends[0] != ends[1]
    ]
    return [
        Figure("hob", "Hob", body.hob.name),
        Figure("teeth", "Teeth", demand.teeth, symbol="z"),
        Figure("generating_shift", "Hob setting", cut.setting / cut.rack.module, symbol="x_E", decimals=4),
        length("tip_diameter", "Tip diameter", 2 * hobbing.tip_radius, "d_a"),
        length("face_width", "Face width", hobbing.gear.face_width, "b"),
        length("base_diameter", "Base diameter", 2 * cut.base_radius, "d_b"),
        length("root_diameter", "Root diameter", 2 * cut.root_radius, "d_f"),
        length("drawing_root_diameter", "Drawing's root diameter", 2 * demand.root_radius),
        length("root_depth", "Root depth below it", demand.root_radius - cut.root_radius),
        length("form_diameter", "Form diameter", got.form_diameter, "d_l"),
        length("active_diameter", "Active diameter", 2 * demand.active_radius, "d_p"),
        length("undercut", "Undercut", max(got.undercut, 0.0)),
        length("notch", "Grinding notch", max(-got.undercut, 0.0)),
        *ranges,
        length("estimated_room", "Room for n − q, estimated", protuberance_room(cut, 2 * demand.active_radius)),
        length("tip_thickness", "Finished tip thickness", max(hobbing.tip.land, 0.0), "s_an"),
        *_chamfer_figures(hobbing),
        Figure("root_stress_factor", "Root stress factor, Y_F Y_S", stress, decimals=3),
        Figure("span_teeth", "Teeth spanned", spanned if measurable else None, symbol="k"),
        length("span_hobbed", "Span as hobbed", span(cut, spanned, ground=False).size if measurable else None),
        length("span_ground", "Span as ground", finished.size if measurable else None, "W_k"),
        Figure("swivel_angle_deg", "Swivel angle", math.degrees(body.swivel(demand.helix_angle)), "°", decimals=4),
        micrometres("generating_flats", "Generating flats", body.generating_flats(demand.teeth)),
        micrometres("feed_marks", "Feed marks", hobbing.feed_marks),
        micrometres("worm_departure", "Off the involute worm", hobbing.worm_departure),
        *cutting_figures(hobbing),
    ]


def _chamfer_figures(hobbing: Hobbing) -> list[Figure]:
    finished, hobbed = hobbing.tip, hobbing.hobbed_tip
    found = [
        length("tip_form_diameter", "Tip form diameter", 2 * finished.form_radius, "d_Fa"),
        length("tip_chamfer", "Tip chamfer", finished.chamfer, "h_K"),
    ]
    if hobbing.body.hob.chamfer or hobbed.chamfer:
        found += [
            length("tip_form_diameter_hobbed", "Tip form diameter as hobbed", 2 * hobbed.form_radius),
            length("tip_chamfer_hobbed", "Tip chamfer as hobbed", hobbed.chamfer),
        ]
    return found


def three_margins(fit: Fit) -> Real:
    """For each gear, the margins named in `MARGIN_NAMES`. A notch counts as missing undercut."""
    margins = fit.margins
    undercut = np.minimum(margins["undercut_min"], margins["undercut_max"])
    undercut = np.where(margins["notch"] < 0, np.minimum(undercut, margins["notch"]), undercut)
    return np.column_stack([margins["form"], undercut, np.minimum(margins["root_min"], margins["root_max"])])


def family_tables(plan: Plan, gears: list[Workpiece], fits: list[Fit]) -> list[Table]:
    """Every hob's sizes, and every hob against every gear."""
    hobs = [
        [
            Figure("name", "Hob", hob.name),
            Figure("existing", "In stock", hob.existing),
            Figure("gears_cut", "Gears cut", plan.hob_of_gear.count(index)),
            *(figure for figure in profile_figures(hob) if figure.symbol not in ("", "S")),
        ]
        for index, hob in enumerate(plan.hobs)
    ]
    rows = [[Figure("name", "Gear", gear.name)] for gear in gears]
    for number, (hob, fit) in enumerate(zip(plan.hobs, fits, strict=True), 1):
        for row, margins, suits in zip(rows, three_margins(fit), suited(hob, fit), strict=True):
            broken = [name for name, margin in zip(MARGIN_NAMES, margins, strict=True) if margin < 0] or [
                "tip" if hob.chamfer or hob.topping or fit.demand.least_chamfer.any() else "topping"
            ]
            row += [
                Figure(f"hob_{number}.verdict", hob.name, "suits" if suits else f"no: {', '.join(broken)}"),
                Figure(f"hob_{number}.margins_mm", " / ".join(MARGIN_NAMES), margins, "mm", decimals=3, joiner=" / "),
            ]
    return [Table("hobs", "Hobs", hobs), Table("margins", "Margins", rows)]

"""The shop drawings of a hob and of the gears that it cuts."""

import math
from collections.abc import Iterator

import numpy as np

from core.base.geometry.curves import keyed_bore
from core.base.geometry.shapes import polar, rectangle
from core.base.geometry.sheet import Label, Projection, Sheet, general_notes, size_text, standard_scale, typed_or_ours
from core.gear_pair import Blank, GearDrawing, Real, gear_sheet
from core.hob.body import HobBody
from core.hob.edge import edge_runs, section
from core.hob.findings.figures import gear_figures
from core.hob.findings.hobbing import Hobbing
from core.hob.gashes import Gashes
from core.hob.inputs.body import HobDrawing
from core.hob.regrinding import Life
from core.hob.tooth import outline, root_round, straights, tip_round

_AXIS_HEIGHT = 212.0  # of both views on the paper
_LISTED_HEIGHTS = 11
Row = tuple[str, str]


def hob_sheet(life: Life, given: HobDrawing) -> Sheet:
    """Side view in half section, end view, enlarged profile, coordinates of the edge, and data table."""
    body = life.body
    hob, whole = body.hob, body.length + 2 * body.hub_length
    sheet = Sheet(
        f"{hob.name}, m = {hob.rack.module:g} mm",
        standard_scale((body.outside_diameter, 112), (whole, 110)),
        typed_or_ours(given.material, "High-speed steel"),
        typed_or_ours(given.hardness, "63 to 66 HRC"),
    )
    _side_view(Projection(sheet, (100, _AXIS_HEIGHT), sheet.scale), body)
    _end_view(Projection(sheet, (232, _AXIS_HEIGHT), sheet.scale), body, given)
    _profile(sheet, body)
    _coordinates(sheet, body)
    sheet.data(
        [*_rows(life), *_tolerances(body, given)], [*_notes(body), *general_notes(given, "Edges and bore", 0.4, 1.6)]
    )
    return sheet


def _side_view(view: Projection, body: HobBody) -> None:
    """The upper half is cut through the keyway, with every tooth drawn at its full height, as is usual."""
    half, end, outside = body.length / 2, body.length / 2 + body.hub_length, body.outside_diameter / 2
    hub, inside = body.hub_diameter / 2 if body.hub_length else body.bore / 2, body.bore / 2 + body.keyway_depth
    radius, w = np.vstack([run.points(run.chords(0.02 / view.scale) + 1)[:-1] for run in edge_runs(body)]).T
    pitches = np.arange(-math.ceil(half / body.axial_pitch) - 1, math.ceil(half / body.axial_pitch) + 2)
    w, radius = (w + body.axial_pitch * pitches[:, None]).ravel(), np.tile(radius, len(pitches))
    places = np.r_[-half, w[np.abs(w) < half], half]
    shoulder = np.array([(half, max(hub, inside)), (end, max(hub, inside)), (end, inside)])
    view.section(
        np.vstack([np.column_stack([places, np.interp(places, w, radius)]), shoulder, shoulder[::-1] * (-1, 1)])
    )
    view.line([(-end, body.bore / 2), (end, body.bore / 2)])
    view.line(rectangle(-half, -outside, half, 0)[[3, 0, 1, 2]])
    view.line([(-half, -body.gash_diameter / 2), (half, -body.gash_diameter / 2)], "THIN")
    for side in (1, -1):
        view.line([(side * end, inside), (side * end, -hub), (side * half, -hub)])
        view.axis((-half, side * body.pitch_diameter / 2), (half, side * body.pitch_diameter / 2))
    view.axis((-end, 0), (end, 0))
    # Three thin lines show the hand: on the side that is seen, a right-hand thread rises to the left.
    lean = body.hand * math.tan(max(body.lead_angle, math.radians(5))) * body.gash_diameter / 4
    for step in (-1, 0, 1):
        at = 2.5 * step / view.scale
        view.line([(at - lean, 0), (at + lean, -body.gash_diameter / 2)], "THIN")

    (left, under), right = view.paper((-end, -outside)).tolist(), view.paper((end, 0))[0]
    view.size((-half, -outside), (half, -outside), under - 9, size_text(body.length))
    view.size((-half, -outside), (-half, outside), left - 9, f"Ø{size_text(2 * outside)}", upright=True)
    if body.hub_length:
        view.size((-end, -hub), (end, -hub), under - 17, size_text(2 * end))
        view.size((end, -hub), (end, hub), right + 10, f"Ø{size_text(2 * hub)}", upright=True)


def _end_view(view: Projection, body: HobBody, given: HobDrawing) -> None:
    """Every tooth at its tip, with the relieved root dashed behind it. The keyway points up."""
    gashes, outside, shares = Gashes(body), body.outside_diameter / 2, np.linspace(0, 1, 13)

    def drawn(radius: Real, g: Real) -> Real:
        return polar(radius, math.pi / 2 + body.hand * g)

    tip, root = (np.array(gashes.relieved(r, shares * gashes.land(r))) for r in (outside, body.root_diameter / 2))
    radius, g = np.hstack([tip, gashes.floor(shares)])
    turns = gashes.pitch * np.arange(body.gashes)
    view.line(drawn(np.tile(radius, body.gashes), (g + turns[:, None]).ravel()), closed=True)
    for turn in turns:
        view.line(drawn(root[0], root[1] + turn), "HIDDEN")
    if body.hub_length:
        view.circle(body.hub_diameter / 2)
    view.loop(keyed_bore(body.bore, body.keyway_width, body.keyway_depth, math.pi / 2))
    view.axis((-outside, 0), (outside, 0))
    view.axis((0, -outside), (0, outside))

    (x, _), (_, above), (_, under) = view.origin, view.paper((0, outside)).tolist(), view.paper((0, -outside)).tolist()
    bore = f"Ø{size_text(body.bore)} {typed_or_ours(given.bore_fit, 'H5')}"
    view.leader((0.3 * body.bore, -0.4 * body.bore), (x + 0.7 * (view.origin[1] - under), under - 6), bore)
    if body.keyway_width:
        width = f"{size_text(body.keyway_width)} {typed_or_ours(given.keyway_fit, 'C11')}"
        corner = (body.keyway_width / 2, body.bore / 2 + body.keyway_depth)
        view.leader(corner, (x + 9, above + 8), f"{width}, {size_text(body.keyway_depth)} deep")
    middle = gashes.floor(0.5)
    depth = f"Gash {size_text(outside - middle[0], 2)} deep"
    view.leader(drawn(middle[0], middle[1] - gashes.pitch * (body.hand < 0)), (x - 16, above + 8), depth, leftward=True)


def _profile(sheet: Sheet, body: HobBody) -> None:
    hob, rack = body.hob, body.hob.rack
    half, top, root = math.pi * rack.module / 4, rack.addendum, -hob.dedendum
    scale = standard_scale((4 * half, 100), (top - root, 80))
    view = Projection(sheet, (105, 72 - scale * (top + root) / 2), scale)
    view.line(outline(hob, 0.01 / scale))
    view.axis((-2 * half, 0), (2 * half, 0))
    view.axis((0, 0.25 * top), (0, top))
    (left, under), (right, above) = view.paper([(-2 * half, root), (2 * half, top)]).tolist()
    view.caption(above + 12, "Rack of the basic worm" if body.on_worm else "Edge, seen along the thread")
    view.size((-half, 0), (half, 0), under - 8, size_text(2 * half))
    view.size((-2 * half, root), (2 * half, root), under - 16, size_text(4 * half))
    tip = -tip_round(hob).centre[0], top
    view.size((-half, 0), tip, left - 7, size_text(top), upright=True)
    view.size((-2 * half, root), tip, left - 16, size_text(top - root), upright=True)

    callouts = list(_callouts(body))
    for index, (point, text) in enumerate(callouts):
        view.leader(point, (right + 6, above + 2 - index * max((above - under) / len(callouts), 7)), text)


def _callouts(body: HobBody) -> Iterator[tuple[Real, str]]:
    """From the tip to the root."""
    hob, rack = body.hob, body.hob.rack
    if rack.tip_radius:
        yield tip_round(hob).at(0.4)[:2], f"R{size_text(rack.tip_radius)}"
    for each in straights(hob):
        text = f"{size_text(math.degrees(each.slope))}°"
        if each.name == "protuberance":
            text += f"; {size_text(rack.protuberance)} proud, {size_text(rack.protuberance_height)} high"
        elif each.name == "chamfer":
            text += f"; from {size_text(-each.top[1])} below the datum"
        yield each.at(0.5)[:2], text
    if hob.root_radius:
        yield root_round(hob).at(0.5)[:2], f"R{size_text(hob.root_radius)}"


def _coordinates(sheet: Sheet, body: HobBody) -> None:
    """The two sides of the real edge in its rake face, at even heights along the main flank."""
    flanks = [np.array(section(body, "rake face", *run.points(65).T)) for run in edge_runs(body) if run.name == "flank"]
    if len(flanks) < 2:
        return
    rising, falling = flanks[0], flanks[1][:, ::-1]
    heights = np.linspace(min(rising[1, -1], falling[1, -1]), max(rising[1, 0], falling[1, 0]), _LISTED_HEIGHTS)
    sides = [body.hand * np.interp(heights, side[1], side[0]) for side in (rising, falling)][:: body.hand]
    rows = [[f"{value:z.4f}" for value in row] for row in zip(heights, *sides, strict=True)]
    sheet.labels.append(Label((264, 115), "Flank in the rake face", 3.0, 0.5))
    sheet.table([["Height", "Left", "Right"], *rows], 231, 112, (22, 22, 22))


def _rows(life: Life) -> list[Row]:
    body, rack = life.body, life.body.hob.rack
    gash_lead = (
        "straight" if math.isinf(body.gash_lead) else f"{body.gash_lead:.1f}, {'left' if body.hand > 0 else 'right'}"
    )
    return [
        ("Normal module", f"{rack.module:g}"),
        ("Pressure angle", f"{size_text(math.degrees(rack.pressure_angle), 4)}°"),
        ("Cutting edge", "involute worm" if body.on_worm else "straight"),
        ("Starts, hand", f"{body.starts}, {'right' if body.hand > 0 else 'left'}"),
        ("Pitch diameter", size_text(body.pitch_diameter)),
        ("Lead angle", f"{math.degrees(body.lead_angle):.4f}°"),
        ("Axial pitch", f"{body.axial_pitch:.4f}"),
        ("Lead", f"{body.starts * body.axial_pitch:.4f}"),
        ("Gashes", str(body.gashes)),
        ("Gash lead, hand", gash_lead),
        ("Rake; offset of the face", f"{size_text(math.degrees(body.rake))}°; {size_text(Gashes(body).offset)}"),
        ("Tip relief", f"{size_text(math.degrees(body.tip_relief))}°"),
        ("Cam rise per gash", size_text(body.cam_rise)),
        ("Usable tooth length", size_text(life.usable, 1)),
        ("Outside diameter then", size_text(life.outside_diameter(life.usable), 2)),
    ]


def _tolerances(body: HobBody, given: HobDrawing) -> list[Row]:
    """The defaults grow with the root of the module, as those of ground hobs roughly do."""
    growth = 1 + math.sqrt(body.hob.rack.module)
    entries = (
        (f"Runout of the {'hubs' if body.hub_length else 'ends'}", given.hub_runout_um, 2, "{} µm"),
        ("Runout of the tips", given.tip_runout_um, 10, "{} µm"),
        ("Form of the edge", given.profile_tolerance_um, 4, "{} µm"),
        ("Lead in one turn", given.lead_tolerance_um, 5, "{} µm"),
        ("Tooth thickness", given.thickness_tolerance_um, 12, "−{} µm"),
    )
    return [(name, typed_or_ours(typed, round(factor * growth), pattern)) for name, typed, factor, pattern in entries]


def _notes(body: HobBody) -> Iterator[str]:
    if body.is_off_design:
        yield f"Lead angle and rack are those at a pitch diameter of {size_text(body.design_diameter)}."
    elif body.on_worm:
        yield "The edge lies on the basic worm and is curved. Grind it to the coordinates, not to the rack."
    yield "All points of the edge are in the file of its coordinates. Heights are from the pitch cylinder."
    if body.hob.topping:
        yield "Topping hob: the root cuts."
    if body.thin_teeth_removed:
        yield "Remove each end tooth of which less than half is left."


def cut_gear_sheet(hobbing: Hobbing, given: GearDrawing) -> Sheet:
    """The finished gear, with what the hobbing needs too."""
    cut, got = hobbing.cut, {figure.key: figure for figure in gear_figures(hobbing)}
    helix = math.degrees(cut.helix_angle)
    rows = [
        ("Normal module", f"{cut.rack.module:g}"),
        ("Teeth", str(cut.teeth)),
        ("Pressure angle", f"{size_text(math.degrees(cut.rack.pressure_angle), 4)}°"),
        ("Helix angle, hand", f"{size_text(abs(helix), 4)}°, {'right' if helix > 0 else 'left'}" if helix else "spur"),
        ("Shift, with the allowance", size_text(cut.shift, 4)),
        ("Reference diameter", size_text(2 * cut.pitch_radius)),
    ]
    keys = ["base_diameter_mm", "root_diameter_mm", "form_diameter_mm", "active_diameter_mm", "span_teeth"]
    keys += ["span_hobbed_mm", *(["span_ground_mm", "undercut_mm"] if cut.stock else [])]
    keys += ["tip_form_diameter_mm", "tip_chamfer_mm"] if hobbing.tip.chamfer else []
    assumed = {"active_diameter_mm"} if "form" in hobbing.gear.assumed else set()
    rows += [(got[key].label, got[key].text) for key in keys if got[key].value is not None and key not in assumed]
    rows += [("Grinding stock per flank", size_text(cut.stock))] if cut.stock else []
    rows += [("Hob", hobbing.body.hob.name), ("Swivel of the hob", f"{got['swivel_angle_deg'].text}°")]
    notes = [f"Flanks to {hobbing.gear.flank_class}."] if hobbing.gear.flank_class else []
    blank = Blank(hobbing.gear.face_width, 2 * float(cut.pitch_radius))
    return gear_sheet(hobbing.gear.name, hobbing.ground, blank, rows, given, notes)

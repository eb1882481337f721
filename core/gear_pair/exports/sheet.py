"""The shop drawing of a gear: its axial section, its end view, its teeth enlarged, and its data table."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.base.geometry.curves import keyed_bore
from core.base.geometry.shapes import rectangle
from core.base.geometry.sheet import Projection, Sheet, general_notes, size_text, standard_scale, typed_or_ours
from core.gear_pair.inputs.drawing import GearDrawing
from core.gear_pair.outline import Points, ToothForm

_AXIS_HEIGHT = 196.0  # of both views on the paper


@dataclass(frozen=True)
class Blank:
    """The sizes of a gear's body, in mm. A ring has a `rim`, its outside diameter; zero stands for none."""

    width: float
    pitch_diameter: float
    bore: float = 0.0
    keyway_width: float = 0.0
    keyway_depth: float = 0.0
    rim: float = 0.0
    bore_fit: str = ""  # as the drawing is to print it
    keyway_fit: str = ""


def gear_sheet(
    title: str,
    form: ToothForm,
    blank: Blank,
    rows: Sequence[tuple[str, str]],
    given: GearDrawing,
    notes: Sequence[str] = (),
) -> Sheet:
    """`rows` is the data table, of at most 34 rows. For a ring, `form` is the outline of its toothed hole."""
    inner, outer = float(form.radii.min()), float(form.radii.max())
    tip, root = (inner, outer) if blank.rim else (outer, inner)
    reach = max(outer, blank.rim / 2)
    sheet = Sheet(
        title,
        standard_scale((2 * reach, 130), (blank.width, 80)),
        typed_or_ours(given.material, "Case-hardening steel"),
        typed_or_ours(given.hardness, "58 to 62 HRC"),
    )
    tip_text = f"Ø{size_text(2 * tip)} {typed_or_ours(given.tip_fit, 'H11' if blank.rim else 'h11')}"
    _section(Projection(sheet, (88, _AXIS_HEIGHT), sheet.scale), blank, tip, root, tip_text)
    _end_view(Projection(sheet, (218, _AXIS_HEIGHT), sheet.scale), blank, tip, root)
    _teeth(sheet, form, blank.pitch_diameter / 2)
    runout = typed_or_ours(given.tip_runout_um, 5 * math.ceil(2 + math.sqrt(2 * reach) / 4), "{} µm")
    sheet.data(rows, [*notes, f"Runout of tips and faces: {runout}", *general_notes(given, "Flanks", 0.8, 3.2)])
    return sheet


def _section(view: Projection, blank: Blank, tip: float, root: float, tip_text: str) -> None:
    """By convention the plane passes through a gap at the top and at the bottom, so the teeth are not hatched."""
    half, reach = blank.width / 2, max(tip, blank.rim / 2)
    left, under = view.paper((-half, -reach)).tolist()
    keyway = blank.keyway_depth if blank.keyway_width else 0.0
    for side, inside in ((1, blank.bore / 2 + keyway), (-1, blank.bore / 2)):
        view.line(rectangle(-half, side * root, half, side * tip), closed=True)
        view.axis((-half, side * blank.pitch_diameter / 2), (half, side * blank.pitch_diameter / 2))
        if blank.rim or blank.bore:
            view.section(rectangle(-half, side * (blank.rim / 2 or inside), half, side * root))
        view.line([(side * half, -tip), (side * half, tip)])
    if not (blank.rim or blank.bore):
        view.section(rectangle(-half, -root, half, root))
    view.axis((-half, 0), (half, 0))
    view.size((-half, -reach), (half, -reach), under - 10, size_text(blank.width))
    view.size((-half, -tip), (-half, tip), left - 10, tip_text, upright=True)
    if blank.rim:
        view.size((-half, -reach), (-half, reach), left - 19, f"Ø{size_text(blank.rim)}", upright=True)


def _end_view(view: Projection, blank: Blank, tip: float, root: float) -> None:
    reach = max(tip, blank.rim / 2)
    view.circle(tip)
    view.circle(root, "THIN")
    view.circle(blank.pitch_diameter / 2, "CENTRE")
    view.axis((-reach, 0), (reach, 0))
    view.axis((0, -reach), (0, reach))
    if blank.rim:
        view.circle(reach)
    if not blank.bore:
        return
    radius, above = blank.bore / 2, view.paper((0, reach))[1] + 7
    view.loop(keyed_bore(blank.bore, blank.keyway_width, blank.keyway_depth, math.pi / 2))
    bore = f"Ø{size_text(blank.bore)} {typed_or_ours(blank.bore_fit, 'H7')}"
    view.leader((-0.8 * radius, 0.6 * radius), (view.origin[0] - 0.8 * reach * view.scale, above), bore, leftward=True)
    if blank.keyway_width:
        width = f"{size_text(blank.keyway_width)} {typed_or_ours(blank.keyway_fit, 'JS9')}"
        text = f"Keyway {width}, {size_text(blank.keyway_depth)} deep"
        view.leader((blank.keyway_width / 2, radius + blank.keyway_depth), (view.origin[0] + 8, above), text)


def _teeth(sheet: Sheet, form: ToothForm, pitch_radius: float) -> None:
    outline = form.sector(-1, 1) if form.teeth > 8 else form.tooth()
    low, high = outline.min(axis=0), outline.max(axis=0)
    scale = standard_scale((high[0] - low[0], 185), (high[1] - low[1], 70))
    view = Projection(sheet, (125, 60 - scale * (low[1] + high[1]) / 2), scale)
    view.line(outline)
    reach = math.atan2(*np.abs(outline[0]))
    angles = np.linspace(-reach, reach, 49)
    view.line(pitch_radius * np.column_stack([np.sin(angles), np.cos(angles)]), "CENTRE")
    view.caption(view.paper(high)[1] + 7, "Teeth, transverse section")


def rack_sheet(
    title: str,
    outline: Points,
    teeth: Points,
    width: float,
    slant: float,
    rows: Sequence[tuple[str, str]],
    given: GearDrawing,
    notes: Sequence[str] = (),
) -> Sheet:
    """`outline` is the whole transverse section and `teeth` that of a few teeth, with the datum line at y = 0.

    The ends of a helical rack follow its teeth, by `slant` over the width.
    """
    (left, bottom), (right, top) = outline.min(axis=0).tolist(), outline.max(axis=0).tolist()
    sheet = Sheet(
        title,
        standard_scale((right - left + 2 * abs(slant), 230), (top - bottom, 40), (width, 45)),
        typed_or_ours(given.material, "Case-hardening steel"),
        typed_or_ours(given.hardness, "58 to 62 HRC"),
    )
    start = 168 - sheet.scale * (left + right) / 2
    side, plan = Projection(sheet, (start, 245), sheet.scale), Projection(sheet, (start, 150), sheet.scale)
    side.line(outline, closed=True)
    side.axis((left, 0), (right, 0))
    under = float(side.paper((left, bottom))[1])
    side.size((left, top), (right, top), under - 12, size_text(right - left))
    plan.line([(left + slant, 0), (right + slant, 0), (right, width), (left, width)], closed=True)
    _rack_end(sheet, width, bottom, top)
    low, high = teeth.min(axis=0), teeth.max(axis=0)
    scale = standard_scale((high[0] - low[0], 185), (high[1] - low[1], 70))
    detail = Projection(sheet, (125 - scale * (low[0] + high[0]) / 2, 70), scale)
    detail.line(teeth)
    detail.axis((low[0], 0), (high[0], 0))
    detail.caption(detail.paper(high)[1] + 7, "Teeth, transverse section")
    sheet.data(rows, [*notes, *general_notes(given, "Flanks", 0.8, 3.2)])
    return sheet


def _rack_end(sheet: Sheet, width: float, bottom: float, top: float) -> None:
    """At a scale of its own, since that of a long rack leaves its heights no room. A wide one is drawn broken."""
    scale = standard_scale((top - bottom, 62))
    half, gap = min(width, 32 / scale) / 2, 1 / scale
    view = Projection(sheet, (272, 66 - scale * bottom), scale)
    if 2 * half < width:
        heights = np.linspace(bottom, top, 25)
        for way in (-1, 1):
            view.line([(way * gap, bottom), (way * half, bottom), (way * half, top), (way * gap, top)])
            view.line(np.column_stack([gap * (way + np.sin(np.linspace(0, 2 * math.pi, 25))), heights]), "THIN")
    else:
        view.line(rectangle(-half, bottom, half, top), closed=True)
    view.axis((-half, 0), (half, 0))
    edge, under = view.paper((-half, bottom)).tolist()
    view.size((-half, bottom), (-half, top), edge - 17, size_text(top - bottom), upright=True)
    view.size((-half, 0), (-half, top), edge - 8, size_text(top), upright=True)
    view.size((-half, bottom), (half, bottom), under - 10, size_text(width))
    view.caption(view.paper((0, top))[1] + 5, "End view")

"""The shop drawings of the die, the punch and the mandrel. The bushing travels from left to right."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from core.base.geometry.sheet import (
    Label,
    Projection,
    Sheet,
    arrowhead,
    general_notes,
    size_text,
    standard_scale,
    typed_or_ours,
)
from core.bushing.inputs.tables import ToolDrawing
from core.bushing.tooling import MandrelTool, Punch, Ring
from core.bushing.views.outlines import mandrel_outline, punch_outline, ring_section, working_surface

Rows = Sequence[tuple[str, str]]
_MIDDLE = (150.0, 165.0)  # of the view on the paper


def _sheet(title: str, scale: float, given: ToolDrawing) -> Sheet:
    return Sheet(
        title,
        scale,
        typed_or_ours(given.material, "Cold-work tool steel"),
        typed_or_ours(given.hardness, "58 to 62 HRC"),
    )


def _tolerance(given: ToolDrawing) -> str:
    return typed_or_ours(given.die_tolerance_um and given.die_tolerance_um / 1000, 0.005, "±{}")


def _pointer(view: Projection, point: ArrayLike, radius: float, text_left: float, text: str) -> None:
    """A leader that leaves the surface steeply, and runs out of the bore at this radius to its text."""
    tip, level = view.paper(point), float(view.paper((0, radius))[1])
    elbow, label = (tip[0] + min(abs(tip[1] - level) / 4, 3), level), Label((text_left, level + 1), text)
    view.sheet.stroke([tuple(tip), elbow, (text_left + label.width + 1, level)])
    view.sheet.stroke(arrowhead(tip, elbow))
    view.sheet.labels.append(label)


def die_sheet(title: str, ring: Ring, rows: Rows, given: ToolDrawing) -> Sheet:
    """In section."""
    die, top, radius = ring.die, ring.outer / 2, ring.die.diameter / 2
    (start, mouth), (end, outlet) = working_surface(ring)[[0, -1]].tolist()
    sheet = _sheet(title, standard_scale((ring.outer, 175), (ring.height, 110)), given)
    view = Projection(sheet, (_MIDDLE[0] - sheet.scale * (start + end) / 2, _MIDDLE[1]), sheet.scale)
    for side in (1, -1):
        view.loop(ring_section(ring, side=side), hatched=True)
    for place, half in ((start, mouth), (end, outlet)):
        view.line([(place, -half), (place, half)])
    for place in (0.0, die.land):
        view.line([(place, -radius), (place, radius)], "THIN")
    view.axis((start, 0), (end, 0))

    (left, under), (right, _) = view.paper([(start, -top), (end, top)]).tolist()
    bore = f"Ø{size_text(die.diameter)} {_tolerance(given)}"
    outside = f"Ø{size_text(ring.outer)} {typed_or_ours(given.outside_fit, 'h6')}"
    view.size((start, -mouth), (start, mouth), left - 10, f"Ø{size_text(ring.mouth)}", upright=True)
    view.size((start, -top), (start, top), left - 20, outside, upright=True)
    view.size((start, -top), (end, -top), under - 10, size_text(ring.height))
    cone = math.tan(math.radians(die.half_angle))
    # Each leader comes from the open bore, so that none crosses cut metal.
    on_cone, on_relief = (0.6 * start, mouth + 0.4 * start * cone), working_surface(ring)[-2:].mean(axis=0)
    for point, level, text in (
        (on_relief, 0.75, f"Relief {size_text(die.relief_angle)}° to the axis"),
        ((die.land / 2, radius), 0.45, f"Land {size_text(die.land)} long, R{die.corner:g} at both ends"),
        (on_cone, 0.15, f"Cone {size_text(die.half_angle)}° to the axis"),
        ((die.land / 2, -radius), -0.5, bore),
    ):
        _pointer(view, point, level * radius, right + 6, text)
    sizes = [
        ("Mouth to the land", size_text(ring.cone_length)),
        ("Land to the lower face", size_text(ring.relief_length)),
        ("Exit diameter, for reference", size_text(2 * outlet)),
    ]
    sheet.data([*sizes, *rows], general_notes(given, "Cone, land and radii, polished", 0.2, 1.6))
    return sheet


def punch_sheet(title: str, punch: Punch, rows: Rows, given: ToolDrawing) -> Sheet:
    """From the side."""
    outline = punch_outline(punch)
    (_, radius), (neck, _), (back, head) = outline[[1, 2, 4]].tolist()
    sheet = _sheet(title, standard_scale((-back, 200), (2 * head, 120)), given)
    view = Projection(sheet, (_MIDDLE[0] + 10 - sheet.scale * back / 2, _MIDDLE[1]), sheet.scale)
    view.line(np.vstack([outline, outline[::-1] * (1, -1)]))
    view.line([(neck, -radius), (neck, radius)])
    view.axis((back, 0), (0, 0))
    (left, under), (right, above) = view.paper([(back, -head), (0, head)]).tolist()
    view.size((back, -head), (back, head), left - 10, f"Ø{size_text(2 * head)}", upright=True)
    view.size((neck, -head), (0, -radius), under - 10, size_text(punch.length))
    view.size((back, -head), (0, -radius), under - 19, size_text(-back))
    diameter = f"Ø{size_text(punch.diameter)} {typed_or_ours(given.punch_fit, 'h7')}"
    view.leader((neck / 4, radius), (right - 10, above + 10), diameter)
    sheet.data(rows, ["Grind the face square to the axis", *general_notes(given, "Face and shank", 0.4, 1.6)])
    return sheet


def mandrel_sheet(tool: MandrelTool, rows: Rows, given: ToolDrawing) -> Sheet:
    """From the side."""
    outline, profile, in_die = mandrel_outline(tool), tool.profile, tool.mandrel.in_die
    back, tip, top = float(outline[-1, 0]), tool.cone_length, float(outline[:, 1].max())
    radius, nose, tail, neck = profile.diameter / 2, tool.nose / 2, tool.tail_diameter / 2, back + tool.tail_length
    sheet = _sheet("Sizing mandrel", standard_scale((tip - back, 190), (2 * top, 120)), given)
    view = Projection(sheet, (_MIDDLE[0] - sheet.scale * (back + tip) / 2, _MIDDLE[1]), sheet.scale)
    view.line(np.vstack([outline, outline[::-1] * (1, -1)]))
    view.line([(neck, -min(radius, tail)), (neck, min(radius, tail))])
    for place in (0.0,) if in_die else (0.0, -profile.land):
        view.line([(place, -radius), (place, radius)], "THIN")
    view.axis((back, 0), (tip, 0))
    (left, under), (right, above) = view.paper([(back, -top), (tip, top)]).tolist()
    fit = f" {typed_or_ours(given.punch_fit, 'h7')}" if in_die else ""
    view.size((back, -tail), (back, tail), left - 10, f"Ø{size_text(2 * tail)}{fit}", upright=True)
    view.size((tip, -nose), (tip, nose), right + 10, f"(Ø{size_text(tool.nose)})", upright=True)
    view.size(
        (0, -radius), (0, radius), right + 20, f"Ø{size_text(profile.diameter)} {_tolerance(given)}", upright=True
    )
    view.size((-profile.land, -radius), (0, -radius), under - 10, size_text(profile.land))
    view.size((back, -tail), (0, -radius), under - 19, size_text(-back, 2))
    view.size((back, -tail), (tip, -nose), under - 28, size_text(tip - back, 2))
    cones = "Cone" if in_die else "Both cones"
    on_cone = (tip / 2, float(np.interp(tip / 2, *outline[2:0:-1].T)))
    text = f"{cones} {size_text(profile.half_angle)}° to the axis, R{size_text(profile.corner)} to the land"
    view.leader(on_cone, (view.paper(on_cone)[0] - 10, above + 14), text, leftward=True)
    if in_die:
        rows = [*rows, ("Force to strip the bushing", f"{tool.force / 1000:.2f} kN")]
    use = (
        "The punch pushes the flange, and the flange the bushing"
        if in_die
        else "Push it in at the bushing's leading end"
    )
    sheet.data(rows, [use, *general_notes(given, "Cone, land and radii, polished", 0.2, 1.6)])
    return sheet

"""The shop drawings of the die and the punch. The bushing travels from left to right."""

import math
from collections.abc import Sequence

import numpy as np

from core.base.geometry.sheet import Projection, Sheet, general_notes, size_text, standard_scale, typed_or_ours
from core.bushing.inputs.tables import ToolDrawing
from core.bushing.tooling import Punch, Ring
from core.bushing.views.outlines import punch_outline, ring_section, working_surface

Rows = Sequence[tuple[str, str]]
_MIDDLE = (150.0, 165.0)  # of the view on the paper


def _sheet(title: str, scale: float, given: ToolDrawing) -> Sheet:
    return Sheet(
        title,
        scale,
        typed_or_ours(given.material, "Cold-work tool steel"),
        typed_or_ours(given.hardness, "58 to 62 HRC"),
    )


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

    (left, under), (right, above) = view.paper([(start, -top), (end, top)]).tolist()
    tolerance = typed_or_ours(given.die_tolerance_um and given.die_tolerance_um / 1000, 0.005, "±{}")
    bore = f"Ø{size_text(die.diameter)} {tolerance}"
    outside = f"Ø{size_text(ring.outer)} {typed_or_ours(given.outside_fit, 'h6')}"
    view.size((start, -mouth), (start, mouth), left - 10, f"Ø{size_text(ring.mouth)}", upright=True)
    view.size((start, -top), (start, top), left - 20, outside, upright=True)
    view.leader((die.land / 2, -radius), (right + 10, view.paper((0, -radius / 2))[1]), bore)
    view.size((start, -top), (end, -top), under - 10, size_text(ring.height))
    cone, relief = (math.tan(math.radians(angle)) for angle in (die.half_angle, die.relief_angle))
    on_cone, on_relief = (0.9 * start, mouth + 0.1 * start * cone), (end - 0.1, outlet - 0.1 * relief)
    view.leader(on_cone, (left - 3, above + 12), f"Cone {size_text(die.half_angle)}° to the axis", leftward=True)
    view.leader(
        (die.land / 2, radius),
        (right + 3, above + 12),
        f"Land {size_text(die.land)} long, R{die.corner:g} at both ends",
    )
    view.leader(
        on_relief, (right + 10, (above + view.paper((0, outlet))[1]) / 2), f"Relief {size_text(die.relief_angle)}°"
    )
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

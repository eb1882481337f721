"""Solids of the tools and the bushing, and the drawing of the die."""

import math
from functools import partial
from typing import Any

import numpy as np

from core.base.formats.drawing import Drawing
from core.base.formats.text_tables import csv_bytes
from core.base.geometry.curves import Loop, polygon
from core.base.geometry.exact import exact_revolved
from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import revolve, segments_for
from core.base.results.result import Document, ShopDrawing, Solid
from core.bushing.analysis import Analysis
from core.bushing.exports.sheets import die_sheet, mandrel_sheet, punch_sheet
from core.bushing.passes import Stage
from core.bushing.tooling import MandrelTool, Ring
from core.bushing.views.outlines import (
    mandrel_outline,
    mandrel_section,
    pressed_outline,
    punch_outline,
    ring_outline,
    ring_section,
    shape_outline,
    working_surface,
)
from core.bushing.views.pressing_plots import force_rows

CHORD_ERROR = 0.002  # mm; a fifth of the step in which dies are sized


def turned(outline: np.ndarray) -> Mesh:
    """A half section as a solid that stands on z = 0, with the bushing travelling downwards."""
    place, radius = outline.T
    return revolve(np.column_stack([radius, place.max() - place]), segments_for(radius.max(), CHORD_ERROR))


def _suffixes(analysis: Analysis) -> list[tuple[str, str]]:
    """For each pass, the ends of its keys and titles."""
    count = len(analysis.stages)
    return [("", "")] if count == 1 else [(f"-{n}", f", pass {n}") for n in range(1, count + 1)]


def solids(analysis: Analysis) -> list[Solid]:
    last = analysis.stages[-1]
    found = []
    for tools, (key, title) in zip(analysis.tools, _suffixes(analysis), strict=True):
        die, punch = ring_outline(tools.ring), punch_outline(tools.punch)
        found.append(Solid(f"die{key}", f"Die{title}", partial(turned, die), partial(_exact_die, tools.ring)))
        found.append(Solid(f"punch{key}", f"Punch{title}", partial(turned, punch), partial(_exact_punch, punch)))
    if tool := analysis.tools[-1].mandrel:
        found.append(Solid("mandrel", "Mandrel", partial(turned, mandrel_outline(tool)), partial(_exact_mandrel, tool)))
    after = f"Bushing after, {'simulated' if last.pressing else 'estimated'}"
    return [
        *found,
        Solid("before", "Bushing before", partial(turned, shape_outline(analysis.inputs.shape))),
        Solid("after", after, partial(turned, pressed_outline(last.last))),
    ]


def _exact_die(ring: Ring) -> Any:
    """The section is turned a quarter, so that the place along the axis runs down z."""
    upright = [
        segment.turned(-math.pi / 2) for segment in ring_section(ring, -ring.die.land - ring.relief_length).segments
    ]
    return exact_revolved(Loop(upright))


def _exact_mandrel(tool: MandrelTool) -> Any:
    return exact_revolved(
        Loop([segment.turned(-math.pi / 2) for segment in mandrel_section(tool, -tool.cone_length).segments])
    )


def _exact_punch(outline: np.ndarray) -> Any:
    return exact_revolved(polygon(outline[:, ::-1] * (1, -1)))


def drawings(analysis: Analysis) -> list[ShopDrawing]:
    """Of the die and the punch of each pass, and of the mandrel."""
    found, given = [], analysis.inputs.drawing
    for stage, tools, (key, title) in zip(analysis.stages, analysis.tools, _suffixes(analysis), strict=True):
        rows = _duty_rows(analysis, stage, title)
        found.append(
            ShopDrawing(f"die{key}", f"Die{title}", partial(die_sheet, f"Reducing die{title}", tools.ring, rows, given))
        )
        found.append(
            ShopDrawing(f"punch{key}", f"Punch{title}", partial(punch_sheet, f"Punch{title}", tools.punch, rows, given))
        )
    if tool := analysis.tools[-1].mandrel:
        rows = _duty_rows(analysis, analysis.stages[-1].last, "")
        found.append(ShopDrawing("mandrel", "Mandrel", partial(mandrel_sheet, tool, rows, given)))
    return found


def _duty_rows(analysis: Analysis, stage: Stage, title: str) -> list[tuple[str, str]]:
    tube, outcome = stage.before, stage.outcome
    return [
        (f"Bushing{title}", f"{tube.outer:.2f} x {tube.bore:.2f} x {tube.length:.2f}"),
        ("Bore after pressing", f"{outcome.bore_min:.2f} to {outcome.bore_max:.2f}"),
        ("Peak force", f"{outcome.peak_force / 1000:.1f} kN"),
        ("Bore and force are", "simulated, not measured" if stage.pressing else "a quick estimate only"),
        ("Allowable stress of steel", f"{analysis.inputs.tooling.allowable_stress_mpa:g} MPa"),
    ]


def _draw_half(drawing: Drawing, ring: Ring, side: int) -> None:
    die, outline = ring.die, ring_outline(ring) * (1, side)
    centre, count = side * (die.diameter / 2 + die.corner), (len(outline) - 2) // 2
    points = [(float(x), float(y)) for x, y in outline]
    # The straight edges: cone, land, relief, lower face, outside, upper face.
    for index in (0, count - 1, 2 * count - 2, 2 * count - 1, 2 * count, 2 * count + 1):
        drawing.line(points[index], points[(index + 1) % len(points)])
    for place, start, end in ((0.0, 270 - die.half_angle, 270.0), (die.land, 270.0, 270 + die.relief_angle)):
        drawing.arc((place, centre), die.corner, *((start, end) if side > 0 else (360 - end, 360 - start)))
    hatch = drawing.space.add_hatch(dxfattribs={"layer": "THIN"})
    hatch.set_pattern_fill("ANSI31", color=8, scale=drawing.text_height / 3)
    hatch.paths.add_polyline_path(points)


def _draw_angle(drawing: Drawing, ring: Ring, half_angle: float, side: int, reach: float) -> None:
    """The angle of the cone (side -1) or the relief (side 1), with its two legs drawn out to the dimension."""
    die, angle = ring.die, math.radians(half_angle)
    x, y = (die.land if side > 0 else 0.0) + side * die.corner * math.tan(angle / 2), die.diameter / 2
    for leg in (0.0, angle):
        drawing.line((x, y), (x + side * reach * math.cos(leg), y + reach * math.sin(leg)), "DIMENSIONS")
    drawing.angle((x, y), reach, *((0, half_angle) if side > 0 else (180 - half_angle, 180)))


def die_drawing(ring: Ring, notes: list[tuple[str, str]]) -> bytes:
    """The die in section, at full size, with true arcs."""
    die, top, radius = ring.die, ring.outer / 2, ring.die.diameter / 2
    drawing = Drawing(text_height=ring.outer / 45)
    gap, surface = 3.5 * drawing.text_height, working_surface(ring)
    (left, mouth), (right, outlet) = surface[0].tolist(), surface[-1].tolist()
    for side in (1, -1):
        _draw_half(drawing, ring, side)
    for place, half in ((left, mouth), (right, outlet)):
        drawing.line((place, -half), (place, half))
    for place in (0.0, die.land):
        drawing.line((place, -radius), (place, radius), "THIN")
    drawing.line((left - gap / 2, 0), (right + gap / 2, 0), "CENTRE")
    for place, half, at in ((left, mouth, left - gap), (left, top, left - 2 * gap), (die.land, radius, right + gap)):
        drawing.distance((place, -half), (place, half), (at, 0), 90, "%%c<>")
    drawing.distance((right, -outlet), (right, outlet), (right + 2 * gap, 0), 90, "(%%c<>)")
    drawing.distance((left, top), (right, top), (0, top + gap))
    drawing.distance((0, -radius), (die.land, -radius), (0, -top - gap))
    drawing.distance((left, -top), (0, -radius), (0, -top - 2 * gap), text="(<>)")
    _draw_angle(drawing, ring, die.half_angle, -1, ring.cone_length + 3.2 * gap)
    _draw_angle(drawing, ring, die.relief_angle, 1, ring.relief_length + 3.2 * gap)
    drawing.radius((0, radius + die.corner), die.corner, 270 - die.half_angle / 2)
    rows = [("Reducing die", "Sizes in mm; angles to the axis"), ("Both ends of the land", f"R{die.corner:g}"), *notes]
    drawing.table((left - 2 * gap, -top - 3 * gap), rows)
    return drawing.to_bytes()


def documents(analysis: Analysis) -> list[Document]:
    found = []
    for stage, tools, (key, title) in zip(analysis.stages, analysis.tools, _suffixes(analysis), strict=True):
        notes = _duty_rows(analysis, stage, title)
        found.append(Document(f"die{key}.dxf", f"Die drawing{title}", partial(die_drawing, tools.ring, notes)))
    if analysis.simulated:
        heading = ("Pass", "Stroke, mm", "Force, kN")
        found.append(Document("force.csv", "Force against stroke", lambda: csv_bytes(heading, force_rows(analysis))))
    return found

"""The real edge for the grinder: its sections as DXF at full size, and as coordinates."""

import math
from collections.abc import Iterator

import numpy as np

from core.base.formats.drawing import Drawing
from core.base.formats.text_tables import csv_bytes
from core.gear_pair import Real
from core.hob.body import HobBody
from core.hob.edge import SECTIONS, edge_runs, section
from core.hob.gashes import Gashes

#: Chords between the listed points stay this near to the edge, in mm.
CHORD_TOLERANCE = 2e-4
_LEAST_CHORDS = 8


def edge_points(body: HobBody) -> Iterator[tuple[str, Real, Real]]:
    """The name, radii and w of each run of one pitch."""
    for run in edge_runs(body):
        chords = max(run.chords(CHORD_TOLERANCE), 2 if run.name in ("tip", "root") else _LEAST_CHORDS)
        radius, w = run.points(chords + 1).T
        yield run.name, radius, w


def edge_csv(body: HobBody) -> bytes:
    """Each point of the edge in space and in every section. A left-hand hob's are mirrored along its axis."""
    gashes, rows = Gashes(body), []
    for name, radius, w in edge_points(body):
        angle, z = gashes.cylindrical(w, gashes.face(radius))
        columns = [radius, np.degrees(angle), body.hand * z]
        for across, up in (section(body, each, radius, w) for each in SECTIONS):
            columns += [body.hand * across, up]
        rows += [[name, *row] for row in (np.column_stack(columns).round(6) + 0.0).tolist()]
    sections = [f"{name.capitalize()}: {axis}, mm" for name in SECTIONS for axis in ("across", "height")]
    return csv_bytes(["Stretch", "Radius, mm", "Angle, °", "Along the axis, mm", *sections], rows)


def section_outline(body: HobBody, name: str) -> Real:
    """[point, (across, height)] of one pitch."""
    radius, w = (np.concatenate(part) for part in list(zip(*edge_points(body), strict=True))[1:])
    return np.column_stack(section(body, name, radius, w)) * (body.hand, 1)


def edge_dxf(body: HobBody) -> bytes:
    """The sections side by side, each on its own layer, over the line of the pitch cylinder."""
    module, hob = body.hob.rack.module, body.hob
    drawing, step = Drawing(text_height=0.14 * module), 1.5 * math.pi * module
    for index, name in enumerate(SECTIONS):
        layer, middle = name.upper().replace(",", "").replace(" ", "_"), index * step
        drawing.document.layers.add(layer, color=7)
        drawing.polyline(section_outline(body, name) + np.array([middle, 0]), layer=layer)
        drawing.line((middle, -hob.dedendum), (middle, hob.rack.addendum + 0.2 * module), "CENTRE")
        drawing.text((middle - 0.3 * step, hob.rack.addendum + 0.4 * module), name.capitalize())
    drawing.line((-step / 2, 0), ((len(SECTIONS) - 0.5) * step, 0), "CENTRE")
    words = f"{hob.name}: one pitch, mm, 1:1. Heights are from the pitch cylinder, Ø{body.pitch_diameter:.3f}."
    drawing.text((-step / 2, -hob.dedendum - 0.6 * module), words)
    return drawing.to_bytes()

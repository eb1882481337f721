"""The tooth form as DXF and CSV."""

from collections.abc import Callable, Mapping

import numpy as np

from core.base.formats.drawing import Drawing
from core.base.formats.text_tables import csv_bytes
from core.base.results.result import Document
from core.gear_pair.generation import Cut
from core.gear_pair.outline import Points, ToothForm


def tooth_documents(
    key: str,
    title: str,
    cut: Cut,
    states: Mapping[str, Callable[[], ToothForm]],
    *,
    plain: Callable[[], Points | None] = lambda: None,
) -> list[Document]:
    """The whole outline as DXF, with a layer for each state of the gear, and one tooth as CSV.

    `plain` gives the outline of a bore, or of a ring's outside.
    """

    def drawing() -> bytes:
        sheet = Drawing(text_height=abs(float(cut.pitch_radius)) / 25)
        for index, (state, form) in enumerate(states.items()):
            sheet.document.layers.add(state.upper(), color=3 + index)
            sheet.polyline(form().gear(), closed=True, layer=state.upper())
        sheet.circle((0, 0), abs(float(cut.pitch_radius)), "CENTRE")
        top = max(float(form().radii.max()) for form in states.values())
        if (outline := plain()) is not None:
            sheet.polyline(outline, closed=True)
            top = max(top, float(outline.max()))
        sheet.text((-top, -1.15 * top), f"{title}: transverse section, z = {cut.teeth}, m = {cut.rack.module:g} mm")
        return sheet.to_bytes()

    def table() -> bytes:
        rows = [(state, x, y) for state, form in states.items() for x, y in form().tooth().round(6).tolist()]
        return csv_bytes(["State", "x, mm", "y, mm"], rows)

    return [
        Document(f"{key}-outline.dxf", f"{title}: outline", drawing),
        Document(f"{key}-tooth.csv", f"{title}: points of one tooth", table),
    ]


def rack_documents(outline: Callable[[], Points], half_tooth: Callable[[], Points], module: float) -> list[Document]:
    """The same for a rack, whose datum line is y = 0."""

    def drawing() -> bytes:
        sheet, points = Drawing(text_height=module), outline()
        (left, bottom), (right, _) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        sheet.polyline(points, closed=True)
        sheet.line((left - module, 0), (right + module, 0), "CENTRE")
        sheet.text((left, bottom - 3 * module), f"Rack: transverse section, m = {module:g} mm")
        return sheet.to_bytes()

    def table() -> bytes:
        half = half_tooth()
        half = half - (half[-1, 0], 0)
        tooth = np.vstack([half, half[-2::-1] * (-1, 1)])
        return csv_bytes(["State", "x, mm", "y, mm"], [("finished", x, y) for x, y in tooth.round(6).tolist()])

    return [
        Document("rack-outline.dxf", "Rack: outline", drawing),
        Document("rack-tooth.csv", "Rack: points of one tooth", table),
    ]

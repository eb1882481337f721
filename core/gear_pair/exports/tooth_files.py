"""The tooth form as DXF and CSV."""

from collections.abc import Callable, Mapping

from core.base.formats.drawing import Drawing
from core.base.formats.text_tables import csv_bytes
from core.base.results.result import Document
from core.gear_pair.generation import Cut
from core.gear_pair.outline import ToothForm


def tooth_documents(key: str, title: str, cut: Cut, states: Mapping[str, Callable[[], ToothForm]]) -> list[Document]:
    """The whole outline as DXF, with a layer for each state of the gear, and one tooth as CSV."""

    def drawing() -> bytes:
        sheet = Drawing(text_height=float(cut.pitch_radius) / 25)
        for index, (state, form) in enumerate(states.items()):
            sheet.document.layers.add(state.upper(), color=3 + index)
            sheet.polyline(form().gear(), closed=True, layer=state.upper())
        sheet.circle((0, 0), float(cut.pitch_radius), "CENTRE")
        top = max(float(form().radii.max()) for form in states.values())
        sheet.text((-top, -1.15 * top), f"{title}: transverse section, z = {cut.teeth}, m = {cut.rack.module:g} mm")
        return sheet.to_bytes()

    def table() -> bytes:
        rows = [(state, x, y) for state, form in states.items() for x, y in form().tooth().round(6).tolist()]
        return csv_bytes(["State", "x, mm", "y, mm"], rows)

    return [
        Document(f"{key}-outline.dxf", f"{title}: outline", drawing),
        Document(f"{key}-tooth.csv", f"{title}: points of one tooth", table),
    ]

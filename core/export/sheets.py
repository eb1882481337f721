"""A shop drawing as DXF and as PDF."""

import io
import math

from ezdxf.enums import TextEntityAlignment
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from core.base.formats.drawing import Drawing
from core.base.geometry.sheet import HEIGHT, TEXT_HEIGHT, WIDTH, Pen, Sheet
from core.base.results.sheet_preview import CAPITAL_HEIGHT
from core.export.report.pdf_pages import printable, register_fonts

#: Width in mm, and dashes.
_PENS: dict[Pen, tuple[float, list[float]]] = {
    "OUTLINE": (0.5, []),
    "THIN": (0.18, []),
    "CENTRE": (0.18, [8, 1.2, 0.8, 1.2]),
    "HIDDEN": (0.25, [2.5, 1.2]),
}
_ALIGNMENTS = {0.0: TextEntityAlignment.LEFT, 0.5: TextEntityAlignment.CENTER, 1.0: TextEntityAlignment.RIGHT}


def sheet_dxf(sheet: Sheet) -> bytes:
    """In millimetres on the paper. Dimensions carry the part's sizes as text, since views differ in scale."""
    drawing = Drawing(TEXT_HEIGHT)
    drawing.document.layers.add("HIDDEN", color=8, linetype="DASHED")
    for pen, (width, _) in _PENS.items():
        drawing.document.layers.get(pen).dxf.lineweight = round(100 * width)
    for points, pen in sheet.strokes:
        drawing.polyline(points, layer=pen)
    for arc, pen in sheet.arcs:
        first, last = sorted(map(math.degrees, (arc.first, arc.last)))
        if last - first > 359.999:
            drawing.circle(arc.centre, arc.radius, pen)
        else:
            drawing.arc(arc.centre, arc.radius, first, last, pen)
    for outline in sheet.hatches:
        hatch = drawing.space.add_hatch(dxfattribs={"layer": "THIN"})
        hatch.set_pattern_fill("ANSI31", color=8, scale=0.7)
        hatch.paths.add_polyline_path(outline.tolist())
    for size in sheet.sizes:
        (x, y), _ = size.ends().tolist()
        drawing.distance(size.start, size.end, (x, y), 90 * size.upright, _plain(size.text))
    for label in sheet.labels:
        made = drawing.text(label.at, label.text)
        made.set_placement(label.at, align=_ALIGNMENTS[label.align])
        made.update_dxf_attribs({"height": label.height, "rotation": 90 * label.upright})
    return drawing.to_bytes()


def _plain(text: str) -> str:
    """A dimension's text without what a CAD program would take for a code."""
    return text.translate(str.maketrans("\\{}<>^−", "/()() -")).replace("%%", "% %")


def sheet_pdf(sheet: Sheet) -> bytes:
    """One A3 page. Printed at full size, it is to scale."""
    register_fonts()
    content = io.BytesIO()
    canvas = Canvas(content, (WIDTH * mm, HEIGHT * mm), initialFontName="DejaVuSans")
    canvas.setTitle(sheet.title)
    canvas.setAuthor("")
    canvas.setCreator("Mechdesk")
    canvas.scale(mm, mm)
    canvas.setLineJoin(1)
    for points, pen in sheet.all_strokes():
        canvas.setLineWidth(_PENS[pen][0])
        canvas.setDash(_PENS[pen][1])
        path = canvas.beginPath()
        path.moveTo(*points[0])
        for point in points[1:].tolist():
            path.lineTo(*point)
        canvas.drawPath(path)
    for label in sheet.all_labels():
        text = printable(label.text)
        canvas.saveState()
        canvas.translate(*label.at)
        canvas.rotate(90 * label.upright)
        canvas.setFont("DejaVuSans", label.height / CAPITAL_HEIGHT)
        canvas.drawString(-label.align * canvas.stringWidth(text), 0, text)
        canvas.restoreState()
    canvas.save()
    return content.getvalue()

"""The report as A4 pages, set in DejaVu, which has Cyrillic and Greek and comes with matplotlib."""

import functools
import html
import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from reportlab import platypus
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics, ttfonts

from core.export.report.content import STATUS_COLOURS, Block, Formulas, Grid, Heading, Paragraph, Picture

_MARGIN = 17 * mm
_WIDTH = A4[0] - 2 * _MARGIN - 12  # reportlab's frame keeps 6 points on each side
_FACES = {
    "normal": "DejaVuSans",
    "bold": "DejaVuSans-Bold",
    "italic": "DejaVuSans-Oblique",
    "boldItalic": "DejaVuSans-BoldOblique",
}
_STAND_IN = "□"
_MONO = "DejaVuSansMono"
_BODY = ParagraphStyle(
    "body",
    fontName="DejaVuSans",
    fontSize=8.5,
    leading=12,
    spaceAfter=4,
    bulletFontName="DejaVuSans",
    bulletFontSize=8.5,
)
_CELL = ParagraphStyle("cell", _BODY, fontSize=7.5, leading=10, spaceAfter=0)
_ROOM_FOR_A_START = 30 * mm  # a heading, and the first rows of its table
_PIXELS_PER_POINT = 160 / 72


def pdf_report(blocks: Sequence[Block], title: str, author: str) -> bytes:
    """The file."""
    register_fonts()
    if lacking := _lacking(blocks, title):
        codes = ", ".join(f"U+{ord(character):04X}" for character in lacking[:12]) + ("…" if lacking[12:] else "")
        note = f"{_STAND_IN} stands for characters that this PDF's font lacks ({codes}). The HTML report shows them."
        blocks = [*blocks[:2], Paragraph(note, status="warn"), *blocks[2:]]

    def footer(canvas: Any, document: Any) -> None:
        canvas.setFont("DejaVuSans", 7)
        canvas.drawString(_MARGIN + 6, 10 * mm, printable(title[:110]))
        canvas.drawRightString(A4[0] - _MARGIN - 6, 10 * mm, f"Page {document.page}")

    content = io.BytesIO()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), _MARGIN)
    document = platypus.SimpleDocTemplate(
        content, pagesize=A4, title=title, author=author, creator="Mechdesk", initialFontName="DejaVuSans", **margins
    )
    document.build(list(_story(blocks)), onFirstPage=footer, onLaterPages=footer)
    return content.getvalue()


@functools.cache
def register_fonts() -> None:
    """Make DejaVu known to reportlab."""
    for name in (*_FACES.values(), _MONO):
        pdfmetrics.registerFont(ttfonts.TTFont(name, Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf")))
    pdfmetrics.registerFontFamily("DejaVuSans", **_FACES)


@functools.cache
def _glyphs() -> frozenset[int]:
    """The characters of both the plain and the bold face, but for scripts that would come out reversed."""
    plain, bold = (pdfmetrics.getFont(_FACES[face]).face.charToGlyph.keys() for face in ("normal", "bold"))
    return frozenset(code for code in plain & bold if unicodedata.bidirectional(chr(code)) not in ("R", "AL"))


def _prints(character: str) -> bool:
    return character.isspace() or ord(character) in _glyphs()


def printable(text: str) -> str:
    return text if text.isascii() else "".join(c if _prints(c) else _STAND_IN for c in text)


def _lacking(blocks: Sequence[Block], title: str) -> list[str]:
    texts = [title]
    for block in blocks:
        if isinstance(block, Grid):
            texts += [*block.heading, *(cell for row in block.rows for cell in row)]
        else:
            texts.append(block.caption if isinstance(block, Picture) else block.text)
    return [character for character in dict.fromkeys("".join(texts)) if not _prints(character)]


def _text(text: str, style: ParagraphStyle, bullet: str = "") -> Any:
    small = f'<sub rise="1.5" size="{0.75 * style.fontSize}">'
    return platypus.Paragraph(printable(text).replace("<sub>", small), style, bulletText=bullet or None)


def _story(blocks: Sequence[Block]) -> Iterator[Any]:
    """A heading stays with what follows it. Of a table the first rows are enough, or half a page could stay empty."""
    for block, following in zip(blocks, [*blocks[1:], None], strict=True):
        flowable = _flowable(block)
        if isinstance(block, Heading) and isinstance(following, Grid):
            flowable.keepWithNext = False
            yield platypus.CondPageBreak(_ROOM_FOR_A_START)
        yield flowable


def _flowable(block: Block) -> Any:
    if isinstance(block, Heading):
        size = {1: 15, 2: 11.5, 3: 9.5}[block.level]
        sizes = {"fontSize": size, "leading": 1.3 * size, "spaceBefore": 10, "keepWithNext": True}
        return _text(block.text, ParagraphStyle("heading", _BODY, fontName=_FACES["bold"], **sizes))
    if isinstance(block, Paragraph):
        if block.status:
            banner = {"backColor": STATUS_COLOURS[block.status], "borderPadding": 5, "spaceBefore": 9, "spaceAfter": 11}
            return _text(block.text, ParagraphStyle("banner", _BODY, leftIndent=5, rightIndent=5, **banner))
        return _text(block.text, ParagraphStyle("item", _BODY, leftIndent=14) if block.bullet else _BODY, block.bullet)
    if isinstance(block, Formulas):
        longest = max(pdfmetrics.stringWidth(line, _MONO, 1) for line in block.text.split("\n"))
        size = min(7.5, (_WIDTH - 10) / max(longest, 1))
        style = ParagraphStyle("formulas", _BODY, fontName=_MONO, fontSize=size, leading=1.4 * size, leftIndent=10)
        return platypus.Preformatted(block.text, style)
    return _table(block) if isinstance(block, Grid) else _picture(block)


def _picture(picture: Picture) -> Any:
    width, height = np.array(ImageReader(io.BytesIO(picture.png)).getSize()) / _PIXELS_PER_POINT
    fit = min(1, _WIDTH / width, 220 * mm / height)
    caption = _text(picture.caption, ParagraphStyle("caption", _CELL, alignment=1, textColor="#555c66"))
    rows = [[[platypus.Image(io.BytesIO(picture.png), fit * width, fit * height), caption]]]
    return platypus.Table(rows, [_WIDTH], style=[("ALIGN", (0, 0), (0, 0), "CENTER")], spaceAfter=6)


def _table(grid: Grid) -> Any:
    count = len(grid.heading)
    rows = [[f"<b>{cell}</b>" for cell in grid.heading]]
    style: list[tuple[Any, ...]] = [
        ("GRID", (0, 0), (-1, -1), 0.4, "#c8cdd3"),
        ("BACKGROUND", (0, 0), (-1, 0), "#e9edf1"),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("FONTNAME", (0, 0), (-1, -1), "DejaVuSans"),
        *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("TOP", "BOTTOM")),
    ]
    for number, row in enumerate(grid.rows, 1):
        if len(row) < count:
            whole = (0, number), (-1, number)
            style += [("SPAN", *whole), ("BACKGROUND", *whole, "#f5f7f9"), ("NOSPLIT", (0, number), (-1, number + 1))]
            row = [f"<b>{row[0]}</b>"] + [""] * (count - 1)
        elif grid.statuses:
            style.append(("BACKGROUND", (0, number), (0, number), STATUS_COLOURS[grid.statuses[number - 1]]))
        rows.append(list(row))
    widths = _column_widths([grid.heading, *(row for row in grid.rows if len(row) == count)])
    cells = [[_text(cell, _CELL) for cell in row] for row in rows]
    return platypus.Table(cells, widths, style=style, repeatRows=1, spaceAfter=7)


def _column_widths(rows: Sequence[Sequence[str]]) -> list[float]:
    """Each column gets its longest word, and a share of the rest by how much more it would like."""

    def width(text: str) -> float:
        return float(pdfmetrics.stringWidth(text, _FACES["bold"], _CELL.fontSize)) + 13

    columns = [[html.unescape(re.sub("<[^>]+>", "", cell)) for cell in column] for column in zip(*rows, strict=True)]
    least = np.array(
        [min(max(width(word) for cell in c for word in cell.split() or [""]), _WIDTH / 4) for c in columns]
    )
    wanted = np.array([min(max(map(width, column)), _WIDTH / 1.5) for column in columns])
    if not least.sum() < _WIDTH < wanted.sum():
        chosen = wanted if wanted.sum() <= _WIDTH else least
        return list(chosen * _WIDTH / chosen.sum())
    return list(least + (wanted - least) * (_WIDTH - least.sum()) / (wanted - least).sum())

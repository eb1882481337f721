"""A shop drawing as plain data, in millimetres on an A3 sheet. The DXF, the PDF and the preview all draw this."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from core.base.geometry.curves import Arc, Array, Loop
from core.base.geometry.shapes import rectangle, rotated
from core.base.inputs.shop_notes import ShopNotes

Point = tuple[float, float]
Pen = Literal["OUTLINE", "THIN", "CENTRE", "HIDDEN"]

WIDTH, HEIGHT = 420.0, 297.0
LEFT, BOTTOM, RIGHT, TOP = 20.0, 10.0, 410.0, 287.0  # of the frame
BLOCK_LEFT, BLOCK_TOP = 230.0, 46.0  # of the title block
COLUMN_LEFT = 300.0  # of the data table and the notes
TEXT_HEIGHT = 2.5  # of a capital
CHARACTER_WIDTH = 0.85  # of the text height: wide enough for the fonts that CAD programs substitute
ROW_HEIGHT = 5.0
ARROW = 2.25
#: Paper over part: the scales of ISO 5455.
SCALES = (100, 50, 20, 10, 5, 2, 1, 1 / 2, 1 / 5, 1 / 10, 1 / 20, 1 / 50, 1 / 100, 1 / 200, 1 / 500, 1 / 1000)
OURS = "*"
_LEAST_TEXT_HEIGHT = 1.6


@dataclass(frozen=True)
class Label:
    """One line of text on a baseline through `at`. `align` is 0 for its left end there, and 1 for its right."""

    at: Point
    text: str
    height: float = TEXT_HEIGHT
    align: float = 0.0
    upright: bool = False  # reads from the right of the sheet

    @property
    def width(self) -> float:
        return CHARACTER_WIDTH * self.height * len(self.text)

    def box(self) -> Array:
        """The corners of the room that it takes."""
        left = -self.align * self.width
        return rotated(rectangle(left, 0, left + self.width, self.height), math.pi / 2 * self.upright) + self.at


@dataclass(frozen=True)
class Size:
    """A level or upright dimension between two points, whose line lies at the y or x `through`."""

    start: Point
    end: Point
    through: float
    text: str
    upright: bool

    def ends(self) -> Array:
        """Of its line."""
        return np.array([(self.through, y) if self.upright else (x, self.through) for x, y in (self.start, self.end)])

    def strokes(self) -> list[Array]:
        """The line, its extension lines and its arrowheads."""
        first, last = self.ends()
        across = np.array([1.0, 0.0] if self.upright else [0.0, 1.0])
        beyond = [
            np.array([point, end + 1.25 * across * np.sign((end - point) @ across)])
            for point, end in ((np.array(self.start), first), (np.array(self.end), last))
        ]
        inward = math.dist(first, last) > 2.5 * ARROW
        heads = [arrowhead(tip, other if inward else 2 * tip - other) for tip, other in ((first, last), (last, first))]
        return [np.array([first, last]), *beyond, *heads]

    def label(self) -> Label:
        x, y = self.ends().mean(axis=0).tolist()
        return Label((x - 1, y) if self.upright else (x, y + 1), self.text, align=0.5, upright=self.upright)


def arrowhead(tip: ArrayLike, towards: ArrayLike) -> Array:
    """A closed head at `tip`, on a line that comes from `towards`."""
    point = np.asarray(tip, float)
    back = np.asarray(towards, float) - point
    back *= ARROW / np.linalg.norm(back)
    return np.array([point, point + rotated(back, 0.16), point + rotated(back, -0.16), point])


@dataclass
class Sheet:
    """What is drawn, and the entries of the title block that the tool knows."""

    title: str
    scale: float
    material: str = ""
    hardness: str = ""
    strokes: list[tuple[Array, Pen]] = field(default_factory=list)
    arcs: list[tuple[Arc, Pen]] = field(default_factory=list)
    hatches: list[Array] = field(default_factory=list)
    sizes: list[Size] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def stroke(self, points: ArrayLike, pen: Pen = "THIN") -> None:
        """A line through points on the paper."""
        self.strokes.append((np.asarray(points, float), pen))

    def cell(self, left: float, bottom: float, width: float, text: str, height: float = TEXT_HEIGHT) -> None:
        """Text that is made smaller, and at last cut short, to stay within a width."""
        text = " ".join(text.split())
        most = int((width - 3) / (CHARACTER_WIDTH * _LEAST_TEXT_HEIGHT))
        text = text if len(text) <= most else f"{text[: most - 1]}…"
        if text:
            fitting = min(height, (width - 3) / (CHARACTER_WIDTH * len(text)))
            self.labels.append(Label((left + 1.5, bottom + 1.25), text, fitting))

    def table(self, rows: Sequence[Sequence[str]], left: float, top: float, widths: Sequence[float]) -> float:
        """A ruled table. Returns the height of its lower edge."""
        edges, bottom = (left + np.cumsum([0, *widths])).tolist(), top - ROW_HEIGHT * len(rows)
        for index in range(len(rows) + 1):
            self.stroke([(left, top - index * ROW_HEIGHT), (edges[-1], top - index * ROW_HEIGHT)])
        for x in edges:
            self.stroke([(x, top), (x, bottom)])
        for index, row in enumerate(rows, 1):
            for x, width, text in zip(edges, widths, row, strict=False):
                self.cell(x, top - index * ROW_HEIGHT, width, text)
        return bottom

    def data(self, rows: Sequence[tuple[str, str]], notes: Sequence[str]) -> None:
        """The data table in the upper right corner, and the numbered notes under it."""
        top = self.table(rows, COLUMN_LEFT, TOP, (66, RIGHT - COLUMN_LEFT - 66)) - 2
        texts = [self.material, self.hardness, *notes, *(value for _, value in rows)]
        texts += [each.text for each in self.labels] + [each.text for each in self.sizes]
        items = [f"{number}. {note}" for number, note in enumerate(notes, 1)]
        if any(text.endswith(OURS) or f"{OURS} " in text for text in texts):
            items.append(f"{OURS} Mechdesk's own default, not a standard's.")
        for height in (TEXT_HEIGHT, 2.2, 1.9, _LEAST_TEXT_HEIGHT):
            columns = int((RIGHT - COLUMN_LEFT - 3) / (CHARACTER_WIDTH * height))
            lines = [line for item in items for line in textwrap.wrap(item, columns)]
            if 1.6 * height * len(lines) < top - BLOCK_TOP - 2:
                break
        for index, line in enumerate(lines, 1):
            self.labels.append(Label((COLUMN_LEFT + 1.5, top - 1.6 * height * index), line, height))

    def framed(self, project: str = "", part: str = "", author: str = "", remark: str = "") -> "Sheet":
        """A copy with the frame and the title block. A `remark` stands large beside the block."""
        sheet = replace(self, strokes=list(self.strokes), labels=list(self.labels))
        for corners in (rectangle(LEFT, BOTTOM, RIGHT, TOP), rectangle(BLOCK_LEFT, BOTTOM, RIGHT, BLOCK_TOP)):
            sheet.stroke(np.vstack([corners, corners[:1]]), "OUTLINE")
        rows = [
            [("Title", self.title, 110), ("Part", part, 70)],
            [("Material", self.material, 70), ("Hardness", self.hardness, 40), ("Project", project, 70)],
            [
                ("Scale", scale_text(self.scale), 22),
                ("Sheet", "A3", 16),
                ("Sizes in", "mm", 22),
                ("Projection", "first angle", 30),
                ("Drawn", author, 50),
                ("Checked", "", 40),
            ],
        ]
        for index, row in enumerate(rows, 1):
            left, bottom = BLOCK_LEFT, BLOCK_TOP - 12 * index
            sheet.stroke([(BLOCK_LEFT, bottom), (RIGHT, bottom)])
            for heading, text, width in row:
                sheet.stroke([(left, bottom), (left, bottom + 12)])
                sheet.cell(left, bottom + 7.5, width, heading, 1.8)
                sheet.cell(left, bottom + 0.8, width, text, 3.5 if index == 1 else TEXT_HEIGHT)
                left += width
        sheet.cell(LEFT + 1, BOTTOM + 1, BLOCK_LEFT - LEFT - 2, remark, 3.5)
        return sheet

    def all_strokes(self) -> Iterator[tuple[Array, Pen]]:
        """Everything but the text as polylines."""
        yield from self.strokes
        yield from ((arc.points(2 + int(24 * abs(arc.last - arc.first))), pen) for arc, pen in self.arcs)
        yield from ((stroke, "THIN") for size in self.sizes for stroke in size.strokes())
        yield from ((stroke, "THIN") for outline in self.hatches for stroke in hatch_lines(outline))

    def all_labels(self) -> list[Label]:
        """With those of the dimensions."""
        return [*self.labels, *(size.label() for size in self.sizes)]


@dataclass(frozen=True)
class Projection:
    """One view of the part on a sheet: its own millimetres, with their origin at a point of the paper."""

    sheet: Sheet
    origin: Point
    scale: float

    def paper(self, points: ArrayLike) -> Array:
        return np.asarray(points, float) * self.scale + self.origin

    def line(self, points: ArrayLike, pen: Pen = "OUTLINE", closed: bool = False) -> None:
        placed = self.paper(points)
        self.sheet.stroke(np.vstack([placed, placed[:1]]) if closed else placed, pen)

    def circle(self, radius: float, pen: Pen = "OUTLINE") -> None:
        """About the view's origin."""
        self.sheet.arcs.append((Arc(self.origin, radius * self.scale, 0, 2 * math.pi), pen))

    def loop(self, loop: Loop, pen: Pen = "OUTLINE", hatched: bool = False) -> None:
        """An outline, with its arcs as true arcs."""
        for segment in loop.whole():
            if isinstance(segment, Arc):
                x, y = self.paper(segment.centre).tolist()
                self.sheet.arcs.append((replace(segment, centre=(x, y), radius=segment.radius * self.scale), pen))
            else:
                self.line(segment.points(), pen)
        if hatched:
            self.sheet.hatches.append(self.paper(loop.points()))

    def section(self, outline: ArrayLike) -> None:
        """A polygon of cut metal."""
        self.line(outline, closed=True)
        self.sheet.hatches.append(self.paper(outline))

    def axis(self, start: Point, end: Point) -> None:
        """A centre line that runs 3 mm past both points."""
        first, last = self.paper([start, end])
        past = 3 * (last - first) / np.linalg.norm(last - first)
        self.sheet.stroke([first - past, last + past], "CENTRE")

    def size(self, start: Point, end: Point, through: float, text: str, upright: bool = False) -> None:
        """A dimension between two points of the part. `through` is on the paper."""
        (x1, y1), (x2, y2) = self.paper([start, end]).tolist()
        size = Size((x1, y1), (x2, y2), through, text, upright)
        (first, last), label = np.sort(size.ends(), axis=0), size.label()
        if label.width + 1 < math.dist(first, last):
            self.sheet.sizes.append(size)
            return
        # Text that does not fit between the arrows stands beyond them. A CAD program would put it back, so this is
        # drawn in plain lines.
        along = np.array([0.0, 1.0] if upright else [1.0, 0.0])
        for stroke in (*size.strokes(), np.array([last, last + along * (label.width + 4)])):
            self.sheet.stroke(stroke)
        x, y = (label.at + along * (math.dist(first, last) / 2 + 3)).tolist()
        self.sheet.labels.append(replace(label, at=(x, y), align=0.0))

    def leader(self, point: ArrayLike, shelf: Point, text: str, leftward: bool = False) -> None:
        """An arrow to a point of the part, from a shelf that starts at a point of the paper and carries the text."""
        tip, side = self.paper(point), -1 if leftward else 1
        label = Label((shelf[0] + side, shelf[1] + 1), text, align=float(leftward))
        self.sheet.stroke([tuple(tip), shelf, (shelf[0] + side * (label.width + 2), shelf[1])])
        self.sheet.stroke(arrowhead(tip, shelf))
        self.sheet.labels.append(label)

    def caption(self, height: float, text: str) -> None:
        """The view's name over its origin, at a height on the paper, with its scale if that is not the sheet's."""
        words = text if self.scale == self.sheet.scale else f"{text} ({scale_text(self.scale)})"
        self.sheet.labels.append(Label((self.origin[0], height), words, 3.0, 0.5))


def standard_scale(*fits: tuple[float, float]) -> float:
    """The largest scale at which each size of the part fits its room on the paper."""
    return next((scale for scale in SCALES if all(size * scale <= room for size, room in fits)), SCALES[-1])


def scale_text(scale: float) -> str:
    """Such as 5:1 or 1:2."""
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"


def size_text(value: float, decimals: int = 3) -> str:
    """A size as a drawing gives it, with no trailing zeros."""
    return f"{value:z.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{value:.0f}"


def typed_or_ours(typed: str | float | None, ours: str | float, pattern: str = "{}") -> str:
    """A drawing's entry. A default carries the mark that the notes explain."""
    is_ours = typed in (None, "")
    value = ours if is_ours else typed
    return pattern.format(value if isinstance(value, str) else f"{value:g}") + OURS * is_ours


def hatch_lines(outline: Array, spacing: float = 2.0) -> Iterator[Array]:
    """Lines at 45° inside a polygon, by the even-odd rule."""
    start = rotated(outline, -math.pi / 4)
    end = np.roll(start, -1, axis=0)
    for level in spacing * (np.arange(math.floor(start[:, 1].min() / spacing), start[:, 1].max() / spacing) + 0.5):
        crossing = (start[:, 1] < level) != (end[:, 1] < level)
        a, b = start[crossing], end[crossing]
        along = np.sort(a[:, 0] + (level - a[:, 1]) * (b[:, 0] - a[:, 0]) / (b[:, 1] - a[:, 1]))
        for pair in along.reshape(-1, 2):
            yield rotated(np.column_stack([pair, [level, level]]), math.pi / 4)


def general_notes(given: ShopNotes, working: str, roughness: float, other_roughness: float) -> list[str]:
    """The notes that every sheet has. `working` names the surfaces that get the finer roughness."""
    fine = typed_or_ours(given.roughness_um, roughness, "Ra {}")
    coarse = typed_or_ours(given.other_roughness_um, other_roughness, "Ra {}")
    return [
        f"{working}: {fine}; elsewhere {coarse}",
        f"Sizes of the body with no tolerance: {typed_or_ours(given.general_tolerance_mm, 0.2, '±{}')}",
    ]

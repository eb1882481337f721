"""DXF drawings in millimetres, with true lines, arcs and dimensions."""

import io
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.base.geometry.sheet import CHARACTER_WIDTH
from core.base.results.plots import Point

# name: (AutoCAD colour, line type)
_LAYERS = {"OUTLINE": (7, "CONTINUOUS"), "THIN": (8, "CONTINUOUS"), "CENTRE": (1, "CENTER"), "NOTES": (7, "CONTINUOUS")}
_TEXT_STYLE = "unicode"  # LibreCAD picks its font by the style's name, and this one has Cyrillic and Greek


class Drawing:
    """A drawing at full size. Geometry goes on the layer OUTLINE, THIN or CENTRE; angles are in degrees."""

    def __init__(self, text_height: float = 2.5) -> None:
        from ezdxf.filemanagement import new

        self.text_height = text_height
        self.document = new("R2010", setup=["linetypes"], units=4)
        self.space = self.document.modelspace()
        self.document.header["$LTSCALE"] = 2 * text_height
        self.document.styles.get("Standard").dxf.font = "DejaVuSans.ttf"
        self.document.styles.add(_TEXT_STYLE, font="DejaVuSans.ttf")
        for name, (colour, line_type) in _LAYERS.items():
            self.document.layers.add(name, color=colour, linetype=line_type)
        self.document.layers.add("DIMENSIONS", color=5)
        sizes = {"dimtxt": 1, "dimasz": 0.9, "dimexo": 0.3, "dimexe": 0.5, "dimgap": 0.3}
        self.document.dimstyles.get("Standard").update_dxf_attribs(
            {name: share * text_height for name, share in sizes.items()}
            | {
                "dimdec": 3,
                "dimadec": 3,
                "dimzin": 8,
                "dimazin": 2,
                "dimdsep": ord("."),
                "dimtad": 1,
                "dimtih": 0,
                "dimtoh": 0,
                "dimtxsty": _TEXT_STYLE,
            }
        )
        self.document.dimstyles.get("Standard").copy_to_header(self.document)  # LibreCAD reads the header alone
        self.document.header["$TEXTSTYLE"] = _TEXT_STYLE
        self.document.header["$TEXTSIZE"] = text_height

    def line(self, start: Point, end: Point, layer: str = "OUTLINE") -> None:
        """A straight line."""
        self.space.add_line(start, end, dxfattribs={"layer": layer})

    def arc(self, centre: Point, radius: float, start_deg: float, end_deg: float, layer: str = "OUTLINE") -> None:
        """An arc, anticlockwise from the first angle to the second."""
        self.space.add_arc(centre, radius, start_deg, end_deg, dxfattribs={"layer": layer})

    def circle(self, centre: Point, radius: float, layer: str = "OUTLINE") -> None:
        """A full circle."""
        self.space.add_circle(centre, radius, dxfattribs={"layer": layer})

    def polyline(self, points: ArrayLike, closed: bool = False, layer: str = "OUTLINE") -> None:
        """A line through (n, 2) points."""
        flat = np.asarray(points, float)
        line = self.space.add_lwpolyline([], close=closed, dxfattribs={"layer": layer})
        line.lwpoints.set(np.column_stack([flat, np.zeros((len(flat), 3))]))  # appending copies the array per point

    def text(self, at: Point, text: str) -> Any:
        """One line of text, shown as it is: DXF's control codes in it are defused."""
        shown = " ".join(text.split()).replace("%%", "% %").replace("^", "^ ").replace("\\", "/")
        shown = shown.replace("−", "-")  # CAD fonts have no minus sign
        return self.space.add_text(
            shown, height=self.text_height, dxfattribs={"layer": "NOTES", "insert": at, "style": _TEXT_STYLE}
        )

    def distance(self, start: Point, end: Point, through: Point, angle_deg: float = 0, text: str = "<>") -> None:
        """A distance measured along `angle_deg`, with its line `through` a point. "<>" stands for the value."""
        self.space.add_linear_dim(through, start, end, angle=angle_deg, text=text, **self._style()).render()

    def radius(self, centre: Point, radius: float, angle_deg: float, text: str = "<>") -> None:
        """The radius of an arc, pointed out at an angle."""
        text = text.replace("<>", f"R{round(radius, 3):g}")  # LibreCAD would leave the R out
        self.space.add_radius_dim(centre, radius=radius, angle=angle_deg, text=text, **self._style()).render()

    def angle(self, apex: Point, radius: float, start_deg: float, end_deg: float, text: str = "<>") -> None:
        """The angle anticlockwise between two directions from the apex, drawn at a radius."""

        def at(distance: float, degrees: float) -> Point:
            angle = math.radians(degrees)
            return apex[0] + distance * math.cos(angle), apex[1] + distance * math.sin(angle)

        # Between two lines: LibreCAD does not draw the kind that is given by three points.
        start, end = at(radius, start_deg), at(radius, end_deg)
        middle = at(radius + self.text_height, start_deg + (end_deg - start_deg) % 360 / 2)
        made = self.space.add_angular_dim_2l(middle, (end, apex), (start, apex), text=text, **self._style())
        made.render()
        # ezdxf has drawn from the second line to the first. LibreCAD draws it anew, from the first to the second.
        made.dimension.update_dxf_attribs({"defpoint2": apex, "defpoint3": start, "defpoint4": apex, "defpoint": end})

    def table(self, top_left: Point, rows: Sequence[Sequence[str]]) -> None:
        """A ruled table of text."""
        height, (left, top) = 2 * self.text_height, top_left
        widths = [max(map(len, column)) * CHARACTER_WIDTH + 1.5 for column in zip(*rows, strict=True)]
        edges = (left + self.text_height * np.cumsum([0, *widths])).tolist()
        for index in range(len(rows) + 1):
            self.line((left, top - index * height), (edges[-1], top - index * height), "NOTES")
        for x in edges:
            self.line((x, top), (x, top - len(rows) * height), "NOTES")
        for index, row in enumerate(rows):
            for x, cell in zip(edges, row, strict=False):
                self.text((x + height / 4, top - (index + 0.75) * height), cell)

    def to_bytes(self) -> bytes:
        """The DXF file, set to open with the whole drawing in view."""
        from ezdxf import zoom

        zoom.extents(self.space, factor=1.1)
        text = io.StringIO()
        self.document.write(text)
        return text.getvalue().encode("utf-8")

    @staticmethod
    def _style() -> dict[str, Any]:
        return {"dimstyle": "Standard", "dxfattribs": {"layer": "DIMENSIONS"}}

"""Plots as plain data. The window draws them with pyqtgraph, the report with matplotlib."""

import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.base.results.colours import COLOURS as COLOURS
from core.base.results.colours import Colour as Colour

Point = tuple[float, float]
Style = Literal["solid", "dashed", "dotted", "centre", "points", "crosses"]

SERIES: tuple[Colour, ...] = ("blue", "orange", "green", "purple", "sky", "red", "grey")


@dataclass(frozen=True, eq=False)
class Curve:
    """A line or a set of markers. NaN breaks the line, so one curve can hold many pieces."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    colour: Colour = "blue"
    style: Style = "solid"
    width: float = 1.6

    @classmethod
    def through(
        cls,
        points: ArrayLike,
        label: str = "",
        colour: Colour = "blue",
        style: Style = "solid",
        width: float = 1.6,
        *,
        closed: bool = False,
    ) -> "Curve":
        """A curve through (n, 2) points."""
        flat = np.asarray(points, float)
        x, y = (np.vstack([flat, flat[:1]]) if closed else flat).T
        return cls(x, y, label, colour, style, width)


@dataclass(frozen=True, eq=False)
class Area:
    """Filled polygons of one colour: a list of (k, 2) outlines, or one (n, k, 2) array. An outline inside another
    is a hole. With `values`, one per outline, they take the colour scale and `label` names it."""

    outlines: Sequence[ArrayLike] | NDArray[Any]
    label: str = ""
    colour: Colour = "blue"
    opacity: float = 0.35
    edge: bool = True
    values: ArrayLike | None = None
    value_range: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class Map:
    """Evenly spaced cells that fill the ranges, as `values[row = y, column = x]`. NaN leaves a cell empty.

    With `categories`, a value is an index into them; without, it takes the colour scale that `label` names.
    """

    values: ArrayLike
    x_range: tuple[float, float]
    y_range: tuple[float, float]
    label: str = ""
    categories: Sequence[tuple[str, Colour]] = ()
    value_range: tuple[float, float] | None = None


@dataclass(frozen=True)
class Bands:
    """Shaded intervals of x. `height` is the part of the plot that they cover, from 0 (bottom) to 1 (top)."""

    intervals: Sequence[Sequence[float]]
    label: str = ""
    colour: Colour = "green"
    height: tuple[float, float] = (0.0, 1.0)


@dataclass(frozen=True)
class Guide:
    """A line right across the plot, at `x` or at `y`."""

    _: KW_ONLY
    x: float | None = None
    y: float | None = None
    label: str = ""
    colour: Colour = "grey"
    style: Style = "dashed"


@dataclass(frozen=True)
class Text:
    """A note. `anchor` is the point of its box that lies `at`: (0, 0) bottom left, (1, 1) top right."""

    at: Point
    text: str
    colour: Colour = "ink"
    anchor: Point = (0.5, 0.5)
    marked: bool = False  # on a ground that draws the eye


@dataclass(frozen=True)
class Dimension:
    """The distance from `start` to `end`, drawn `offset` to the left of that direction, with extension lines."""

    start: Point
    end: Point
    text: str
    offset: float = 0.0

    def layers(self) -> tuple[Curve, Text]:
        """Its lines, with arrowheads, and its text, which stands on the side of the offset."""
        start, end = np.array(self.start, float), np.array(self.end, float)
        length = float(np.hypot(*(end - start))) or 1.0
        along = (end - start) / length
        left = np.array([-along[1], along[0]])
        a, b = start + self.offset * left, end + self.offset * left
        head = min(0.05 * length + 0.05 * abs(self.offset), 0.3 * length)
        gap, barb = np.full(2, np.nan), 0.3 * head * left
        heads = [
            [tip + back + barb, tip, tip + back - barb, gap] for tip, back in ((a, head * along), (b, -head * along))
        ]
        x, y = np.array([start, a, b, end, gap, *heads[0], *heads[1]]).T
        side = left if self.offset >= 0 else -left
        anchor = 0.5 - 0.55 * side / max(np.abs(side).max(), 1e-9)
        return Curve(x, y, colour="ink", width=0.8), Text(tuple((a + b) / 2), self.text, anchor=tuple(anchor))


Layer = Curve | Area | Map | Bands | Guide | Text | Dimension


@dataclass(frozen=True, eq=False)
class Plot:
    """Layers drawn in order. Axis labels carry their unit, as in "Radius, mm". `equal` is for geometry.

    Layers with a label enter the legend. Fix the ranges of an animated plot, so that it does not jump.
    In any text, what follows an underscore is a subscript.
    """

    layers: Sequence[Layer]
    x_label: str = ""
    y_label: str = ""
    _: KW_ONLY
    title: str = ""
    equal: bool = False
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    y_ticks: bool = True  # False where y only orders rows

    def flat_layers(self) -> list[Curve | Area | Map | Bands | Guide | Text]:
        """The layers, with each dimension turned into lines and text."""
        return [part for layer in self.layers for part in (layer.layers() if isinstance(layer, Dimension) else [layer])]


def value_range(values: ArrayLike, given: tuple[float, float] | None) -> tuple[float, float]:
    """The ends of a colour scale: those given, or else those of the finite values; never of zero width."""
    finite = np.asarray(values, float)[np.isfinite(values)]
    low, high = given or ((float(finite.min()), float(finite.max())) if finite.size else (0.0, 1.0))
    return (low, high) if high > low else (low, low + max(abs(low) * 1e-6, 1e-12))


def scale_colours(values: ArrayLike, ends: tuple[float, float]) -> NDArray[np.float64]:
    """RGBA from 0 to 1 on a dark-blue-to-yellow scale through five colours of viridis; NaN is transparent."""
    stops = np.array([[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]]) / 255
    share = (np.asarray(values, float) - ends[0]) / (ends[1] - ends[0])
    channels = [np.interp(np.nan_to_num(share), np.linspace(0, 1, len(stops)), stops[:, i]) for i in range(3)]
    return np.stack([*channels, ~np.isnan(share)], axis=-1)


def rgb(colour: Colour) -> tuple[float, float, float]:
    """A named colour as red, green and blue from 0 to 1."""
    red, green, blue = bytes.fromhex(COLOURS[colour][1:])
    return red / 255, green / 255, blue / 255


def map_colours(layer: Map, rgb_of: Callable[[Colour], Sequence[float]] = rgb) -> NDArray[np.float64]:
    """RGBA of each cell of a map. A theme passes its own `rgb_of`."""
    values = np.asarray(layer.values, float)
    if not layer.categories:
        return scale_colours(values, value_range(values, layer.value_range))
    table = np.array([(*rgb_of(colour), 0.75) for _, colour in layer.categories] + [(0, 0, 0, 0)])
    return table[np.nan_to_num(values, nan=-1).astype(int)]


def plot_grid(plots: Sequence[Plot]) -> tuple[int, int]:
    """Rows and columns for plots shown together: two drawings side by side, up to three graphs one above another."""
    if len(plots) == 2 and all(plot.equal for plot in plots):
        return 1, 2
    return (len(plots), 1) if len(plots) <= 3 else ((len(plots) + 1) // 2, 2)


def highlighted(plot: Plot, symbol: str) -> Plot:
    """A sketch in which the dimensions and notes that have a symbol stand out."""
    layers: list[Layer] = []
    for layer in plot.layers:
        if symbol and isinstance(layer, Dimension | Text) and symbol in re.findall(r"[^\W\d]\w*", layer.text):
            line, text = layer.layers() if isinstance(layer, Dimension) else (None, layer)
            layers += [replace(line, colour="red", width=2.2)] if line else []
            layers.append(replace(text, colour="red", marked=True))
        else:
            layers.append(layer)
    return replace(plot, layers=layers)

"""A plot's layers as pyqtgraph items."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QPainter, QPainterPath, QPen

from core.base.results.markup import to_html
from core.base.results.plots import (
    Area,
    Bands,
    Colour,
    Curve,
    Guide,
    Map,
    Text,
    map_colours,
    scale_colours,
    value_range,
)
from gui.base.legend import Key
from gui.base.theme import plot_colour, rgb_of, shade

Drawn = Curve | Area | Map | Bands | Guide | Text

_DASHES = {"dashed": [4.0, 2.5], "dotted": [1.0, 2.0], "centre": [9.0, 2.5, 1.5, 2.5]}
_SHADES = 48  # a colour scale is drawn as one path per shade
# Qt strokes a wide line as one polygon, at a cost that grows with its length on screen. A hairline is cheap.
_WIDE_LINE_TRAVEL = 30
_WIDE_LINE_POINTS = 6000
_OUTLINES_PER_PATH = 64
_SMOOTH_OUTLINES = 1500


def layer_item(layer: Drawn) -> Any:
    """The item that draws a layer."""
    if isinstance(layer, Curve):
        return _curve_item(layer)
    if isinstance(layer, Area):
        return AreaItem(layer)
    if isinstance(layer, Bands):
        return BandsItem(layer)
    if isinstance(layer, Guide):
        upright = layer.x is not None
        return pg.InfiniteLine(
            layer.x if upright else layer.y, 90 if upright else 0, _pen(layer.colour, 1, layer.style)
        )
    if isinstance(layer, Text):
        fill = QColor(shade("warn ground")) if layer.marked else None
        item = pg.TextItem(color=plot_colour(layer.colour), anchor=(layer.anchor[0], 1 - layer.anchor[1]), fill=fill)
        item.textItem.document().setDocumentMargin(1)
        item.setHtml(to_html(layer.text))
        item.setPos(*map(float, layer.at))
        return item
    cells = map_colours(layer, lambda colour: rgb_of(plot_colour(colour)))
    image = pg.ImageItem((255 * cells).astype(np.uint8), axisOrder="row-major", levels=None)
    (left, right), (bottom, top) = layer.x_range, layer.y_range
    image.setRect(QRectF(left, bottom, right - left, top - bottom))
    return image


def legend_keys(layers: Sequence[Drawn]) -> Iterator[Key]:
    """What the layers put in the legend."""
    for layer in layers:
        if isinstance(layer, Curve | Guide):
            yield Key(layer.label, layer.colour, layer.style)
        elif isinstance(layer, Bands):
            yield Key(layer.label, layer.colour, opacity=0.25)
        elif isinstance(layer, Map):
            yield from (Key(name, colour, opacity=0.75) for name, colour in layer.categories)
        elif isinstance(layer, Area) and layer.values is None:
            yield Key(layer.label, layer.colour, opacity=layer.opacity)


def colour_scale(layers: Sequence[Drawn]) -> tuple[str, tuple[float, float]] | None:
    """The label and ends of the first layer that takes the colour scale."""
    for layer in layers:
        if (
            isinstance(layer, Area | Map)
            and layer.label
            and layer.values is not None
            and not getattr(layer, "categories", ())
        ):
            return layer.label, value_range(layer.values, layer.value_range)
    return None


def _pen(colour: Colour, width: float, style: str = "solid") -> QPen:
    """A width of 0 is a hairline."""
    density = QGuiApplication.primaryScreen().devicePixelRatio()  # pyqtgraph's pens count the screen's own pixels
    pen: QPen = pg.mkPen(plot_colour(colour), width=width * density if width else 1)
    if style in _DASHES:
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        pen.setDashPattern([length * 1.5 / max(width, 1) for length in _DASHES[style]])
    return pen


def _curve_item(curve: Curve) -> Any:
    x, y = np.ravel(np.asarray(curve.x, float)), np.ravel(np.asarray(curve.y, float))
    finite = np.isfinite(x) & np.isfinite(y)
    if curve.style in ("points", "crosses"):
        size = 9 if finite.sum() < 60 else 5 if finite.sum() < 1000 else 3
        symbol = "o" if curve.style == "points" else "x"
        return pg.ScatterPlotItem(
            x[finite], y[finite], symbol=symbol, size=size, pen=None, brush=plot_colour(curve.colour)
        )
    travel = sum(np.abs(np.diff(v[finite])).sum() / (np.ptp(v[finite]) or 1) for v in (x, y)) if finite.any() else 0
    width = curve.width if travel < _WIDE_LINE_TRAVEL and len(x) < _WIDE_LINE_POINTS else 0
    return pg.PlotCurveItem(x, y, pen=_pen(curve.colour, width, curve.style), connect="finite", antialias=True)


def _path(outlines: Sequence[NDArray[Any]]) -> QPainterPath:
    points = np.concatenate([part for outline in outlines for part in (outline, outline[:1])])
    joined = np.ones(len(points), bool)
    joined[np.cumsum([len(outline) + 1 for outline in outlines]) - 1] = False
    path: QPainterPath = pg.arrayToQPath(points[:, 0], points[:, 1], connect=joined)
    return path


class AreaItem(pg.GraphicsObject):
    """Filled polygons. Upright boxes, of which a paving has tens of thousands, are drawn as rectangles."""

    def __init__(self, area: Area) -> None:
        super().__init__()
        self._smooth = len(area.outlines) < _SMOOTH_OUTLINES and (area.edge or len(area.outlines) < _OUTLINES_PER_PATH)
        many = len(area.outlines) > _OUTLINES_PER_PATH
        self._pen = QPen(Qt.PenStyle.NoPen)
        if area.edge:
            edge = plot_colour(area.colour, 0.6 if many else 1) if area.values is None else QColor(0, 0, 0, 50)
            self._pen = pg.mkPen(edge, width=1)
        self._batches: list[tuple[QColor, Any]] = []
        self._bounds = QRectF()
        if len(area.outlines):
            outlines = (
                area.outlines
                if isinstance(area.outlines, np.ndarray)
                else [np.asarray(o, float) for o in area.outlines]
            )
            points = outlines.reshape(-1, 2) if isinstance(outlines, np.ndarray) else np.concatenate(outlines)
            self._bounds = QRectF(*points.min(axis=0), *np.ptp(points, axis=0))
            for colour, members in self._by_colour(area):
                chosen = outlines[members] if isinstance(outlines, np.ndarray) else [outlines[n] for n in members]
                self._batches += [(colour, shape) for shape in self._shapes(chosen)]

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, self._smooth)
        painter.setPen(self._pen)
        for colour, shape in self._batches:
            painter.setBrush(colour)
            if isinstance(shape, QPainterPath):
                painter.drawPath(shape)
            else:
                painter.drawRects(*shape.drawargs())

    @staticmethod
    def _by_colour(area: Area) -> Iterator[tuple[QColor, NDArray[Any]]]:
        if area.values is None:
            yield plot_colour(area.colour, area.opacity), np.arange(len(area.outlines))
            return
        low, high = value_range(area.values, area.value_range)
        shades = np.round(np.clip((np.ravel(area.values) - low) / (high - low), 0, 1) * _SHADES)
        for each in np.unique(shades[~np.isnan(shades)]):
            yield QColor.fromRgbF(*scale_colours(each, (0, _SHADES))), np.flatnonzero(shades == each)

    @staticmethod
    def _shapes(outlines: Any) -> list[Any]:
        if not isinstance(outlines, np.ndarray) or len(outlines) <= _OUTLINES_PER_PATH:
            return [_path([outline for outline in outlines if len(outline)])]
        if outlines.shape[1] == 4 and (outlines == np.roll(outlines, 1, axis=1)).any(axis=2).all():
            boxes = PrimitiveArray(QRectF, 4)
            boxes.resize(len(outlines))
            boxes.ndarray()[:] = np.hstack([outlines.min(axis=1), np.ptp(outlines, axis=1)])
            return [boxes]
        return [_path(list(outlines[n : n + _OUTLINES_PER_PATH])) for n in range(0, len(outlines), _OUTLINES_PER_PATH)]


class BandsItem(pg.GraphicsObject):
    """Shaded intervals of x, which keep their share of the height at any zoom."""

    def __init__(self, bands: Bands) -> None:
        super().__init__()
        self._bands = bands

    def boundingRect(self) -> QRectF:
        return QRectF(self.viewRect() or QRectF())

    def viewTransformChanged(self) -> None:
        self.prepareGeometryChange()
        super().viewTransformChanged()

    def paint(self, painter: QPainter, *_: Any) -> None:
        view, (bottom, top) = self.boundingRect().normalized(), self._bands.height
        for low, high in self._bands.intervals:
            band = QRectF(low, view.top() + bottom * view.height(), high - low, (top - bottom) * view.height())
            painter.fillRect(band, plot_colour(self._bands.colour, 0.25))

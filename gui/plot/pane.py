"""One plot, with its legend and cursor read-out."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.base.inputs.numbers import format_number
from core.base.results.markup import to_html
from core.base.results.plots import Plot, Text
from gui.base.legend import Legend
from gui.base.theme import plot_colour, shade
from gui.base.widgets import column
from gui.plot.fitting import data_bounds, fitted
from gui.plot.items import colour_scale, layer_item, legend_keys


class PlotPane(QWidget):
    """Drag pans, the wheel zooms, a double click fits. Without `axes` it is a fixed drawing, as the sketch is."""

    pointed = Signal(str)
    picked = Signal(float, float, bool)  # x, y, and whether the handle is still being dragged

    def __init__(self, *, axes: bool = True) -> None:
        super().__init__()
        self.plot = Plot([])
        self.canvas = pg.PlotWidget(enableMenu=False)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.box = self.canvas.getViewBox()
        self.legend = Legend()
        self.handle: Any = None
        self._axes, self._zoomed, self._ground = axes, False, ""
        self._items: list[Any] = []
        self._notes: list[tuple[Text, Any]] = []
        self._bounds = data_bounds(self.plot)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        layout = column(self.canvas, self.legend, spacing=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)

        self.canvas.hideButtons()
        self.box.disableAutoRange()
        self.box.setMouseEnabled(axes, axes)
        self.box.sigResized.connect(self._refit)
        self.box.sigRangeChangedManually.connect(self._note_zoom)
        for side in ("left", "bottom"):
            self.canvas.showAxis(side, axes)
            self.canvas.getAxis(side).enableAutoSIPrefix(False)
            self.canvas.getAxis(side).setStyle(maxTickLevel=1, maxTextLevel=1)
        if axes:
            self.canvas.showGrid(True, True, 0.16)
            self.canvas.plotItem.layout.setContentsMargins(2, 8, 12, 2)
            self.canvas.scene().sigMouseMoved.connect(self._point)
            self.canvas.scene().sigMouseClicked.connect(self._click)

    def show_plot(self, plot: Plot, *, keep_zoom: bool = False, handle: tuple[float, float] | None = None) -> None:
        """Draw a plot in place of the last."""
        before, self.plot, self._zoomed = self.plot, plot, self._zoomed and keep_zoom
        for item in self._items:
            self.box.removeItem(item)
        layers = plot.flat_layers()
        self._items = [layer_item(layer) for layer in layers]
        for order, item in enumerate(self._items):
            item.setZValue(order + (len(layers) if isinstance(item, pg.TextItem) else 0))
            self.box.addItem(item, ignoreBounds=True)
        self._notes = [
            (layer, np.array(item.textItem.boundingRect().size().toTuple()))
            for layer, item in zip(layers, self._items, strict=True)
            if isinstance(layer, Text)
        ]
        self._bounds = data_bounds(plot)
        if (self._ground, before.title, before.x_label, before.y_label) != (
            shade("base"),
            plot.title,
            plot.x_label,
            plot.y_label,
        ):
            self._dress()
        self.legend.show_keys(list(legend_keys(layers)), colour_scale(layers))
        self.box.setAspectLocked(plot.equal)
        self._place_handle(handle)
        self._refit()

    def fit(self) -> None:
        """Show the whole plot."""
        self._zoomed = False
        self._refit()

    def _dress(self) -> None:
        self._ground, ink = shade("base"), shade("text")
        self.canvas.setBackground(self._ground)
        self.canvas.setTitle(
            to_html(self.plot.title) or None, color=ink, size=f"{self.font().pointSize()}pt", bold=True
        )
        if self._axes:
            for side, label in (("bottom", self.plot.x_label), ("left", self.plot.y_label)):
                axis = self.canvas.getAxis(side)
                axis.setPen(shade("faint"))
                axis.setTextPen(ink)
                axis.setStyle(showValues=side == "bottom" or self.plot.y_ticks)
                axis.setLabel(to_html(label), color=ink)

    def _place_handle(self, handle: tuple[float, float] | None) -> None:
        if handle and self.handle is None:
            self.handle = pg.TargetItem(
                size=16, pen=pg.mkPen(plot_colour("red"), width=2), brush=plot_colour("red", 0.25)
            )
            self.handle.setZValue(1e6)
            self.handle.sigPositionChanged.connect(self._drag)
            self.handle.sigPositionChangeFinished.connect(self._drop)
            self.box.addItem(self.handle, ignoreBounds=True)
        if self.handle is not None and not self.handle.moving:
            self.handle.setVisible(handle is not None)
            self.handle.setPos(*(handle or (0, 0)))

    def _refit(self) -> None:
        if not self._zoomed and not (self.handle is not None and self.handle.moving):
            x, y = fitted(self.plot, self._bounds, self._notes, (self.box.width(), self.box.height())).T
            self.box.setRange(xRange=tuple(x), yRange=tuple(y), padding=0 if self._axes else 0.01)
            self.box.updateMatrix()  # left to the repaint, this would cause a second one

    def _note_zoom(self) -> None:
        self._zoomed = True

    def _point(self, place: QPointF) -> None:
        point = self.box.mapSceneToView(place)
        words = []
        for label, value in ((self.plot.x_label or "x", point.x()), (self.plot.y_label or "y", point.y())):
            name, _, unit = label.rpartition(", ") if ", " in label else (label, "", "")
            words.append(f"{name} = {format_number(value)} {unit}".strip())
        self.pointed.emit(";  ".join(words) if self.box.sceneBoundingRect().contains(place) else "")

    def _click(self, event: Any) -> None:
        if event.button() != Qt.MouseButton.LeftButton or not self.box.sceneBoundingRect().contains(event.scenePos()):
            return
        if event.double():
            self.fit()
        else:
            self.picked.emit(*self.box.mapSceneToView(event.scenePos()).toTuple(), False)

    def _drag(self) -> None:
        if self.handle.moving:
            self.picked.emit(self.handle.pos().x(), self.handle.pos().y(), True)

    def _drop(self) -> None:
        self.picked.emit(self.handle.pos().x(), self.handle.pos().y(), False)

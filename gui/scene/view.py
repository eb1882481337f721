"""The 3-D view with its buttons and legend. Without OpenGL it says why it is empty."""

import functools

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLabel, QSizePolicy, QSlider, QWidget

from core.base.inputs.numbers import format_number
from core.base.results.batches import Batches
from gui.base.legend import Key, Legend
from gui.base.widgets import ChoiceBox, button, column, holder, rich_label, row
from gui.scene.camera import STANDARD_VIEWS
from gui.scene.canvas import Canvas

_SECTION_STEPS = 400
_MOUSE_TIP = "Left drag orbits, right drag pans, the wheel zooms, a double click fits"


class SceneView(QWidget):
    """`drawn` follows `show_batches` when the scene is on the canvas, or the notice is in its place."""

    drawn = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.canvas = Canvas()
        self.notice = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True, alignment=Qt.AlignmentFlag.AlignCenter)
        self._legend = Legend()
        self.section_axis = ChoiceBox()
        self.section_axis.offer({None: "No section", 0: "Section x", 1: "Section y", 2: "Section z"})
        self.section_axis.currentIndexChanged.connect(self._cut)
        self.section_slider = QSlider(Qt.Orientation.Horizontal)
        self.section_slider.setMaximum(_SECTION_STEPS)
        self.section_slider.setValue(_SECTION_STEPS // 2)
        self.section_slider.setAccessibleName("Position of the section")
        self.section_slider.valueChanged.connect(self._cut)
        self._position = rich_label()
        self._position.setMinimumWidth(70)
        views = [button(name, functools.partial(self.look, name)) for name in STANDARD_VIEWS]
        fit = button("Fit", self.canvas.fit, _MOUSE_TIP)
        self._bar = holder(row(self.section_axis, self.section_slider, self._position, *views, fit, spacing=3))
        self.setLayout(column(self.canvas, self.notice, self._legend, self._bar, spacing=2))
        for growing in (self.canvas, self.notice):
            growing.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.canvas.drawn.connect(self.drawn)
        self.canvas.failed.connect(self._explain)
        self.notice.hide()
        self._cut()

    def show_batches(self, batches: Batches, *, refit: bool) -> None:
        """Draw a prepared scene."""
        if not self.notice.isHidden():
            self.drawn.emit()
            return
        keys = [Key(label, colour) for label, colour in batches.legend]
        self._legend.show_keys(keys, batches.scale)
        self.canvas.show_batches(batches, refit=refit)
        self._cut()

    def look(self, name: str) -> None:
        """Turn to a standard view."""
        self.canvas.camera.azimuth, self.canvas.camera.elevation = STANDARD_VIEWS[name]
        self.canvas.fit()

    def _cut(self) -> None:
        axis = self.section_axis.currentData()
        self.canvas.section = None if axis is None else (axis, self.section_slider.value() / _SECTION_STEPS)
        self.section_slider.setEnabled(axis is not None)
        unit = self.canvas.unit
        position = format_number(unit.shown(self.canvas.section_position()), unit.decimals(1))
        self._position.setText("" if axis is None else f"{position} {unit.unit}")
        self.canvas.redraw()

    def _explain(self, fault: str) -> None:
        self.notice.setText(
            f"The 3-D view is empty because {fault}.\nEverything else works, STL export and the report's pictures too."
        )
        self.notice.show()
        for widget in (self.canvas, self._legend, self._bar):
            widget.hide()
        self.drawn.emit()

"""The OpenGL canvas: mouse control, the section plane, and the axes with their scale."""

from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QSurfaceFormat, QWheelEvent
from PySide6.QtOpenGLWidgets import QOpenGLWidget
from PySide6.QtWidgets import QWidget

from core.numbers import format_number
from gui.scene.batches import Batches
from gui.scene.camera import Camera
from gui.scene.renderer import Renderer, draws_in_software
from gui.theme import plot_colour, shade
from gui.widgets import column

_AXIS_PIXELS = 34
_RULER_PIXELS = 140


class Canvas(QOpenGLWidget):
    """Left drag orbits, right or middle drag pans, the wheel zooms, a double click fits."""

    failed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        surface = QSurfaceFormat()
        surface.setDepthBufferSize(24)
        surface.setSamples(0 if draws_in_software() else 4)
        self.setFormat(surface)
        self.camera = Camera()
        self.batches: Batches | None = None
        self.section: tuple[int, float] | None = None  # the axis, and the share of the scene's extent along it
        self._moved = False
        self._renderer: Renderer | None = None
        self._mouse = QPointF()
        self.setLayout(column(_Axes(self)))

    def show_batches(self, batches: Batches, *, refit: bool) -> None:
        """Draw a scene. The view follows a scene that has changed size, unless the user has zoomed or panned."""
        before, self.batches = self.batches, batches
        old, new = (np.linalg.norm(np.ptp(each.outline, axis=0)) if each else 0 for each in (before, batches))
        if refit or (not self._moved and not 0.9 * old < new < 1.1 * old):
            self.fit()
        self.update()

    def fit(self) -> None:
        """Show the whole scene."""
        self._moved = False
        if self.batches:
            self.camera.fit(self.batches.outline, max(self.width(), 1), max(self.height(), 1))
        self.update()

    def section_position(self) -> float:
        """Where the section plane lies along its axis, in millimetres."""
        if not (self.section and self.batches):
            return 0.0
        along = self.batches.outline[:, self.section[0]]
        return float(along.min() + self.section[1] * np.ptp(along))

    def initializeGL(self) -> None:
        self._renderer = Renderer(self.context())
        if self._renderer.fault:
            self.failed.emit(self._renderer.fault)

    def resizeGL(self, width: int, height: int) -> None:
        if not self._moved:
            self.fit()

    def paintGL(self) -> None:
        assert self._renderer is not None
        outline = self.batches.outline if self.batches else np.eye(3)
        projection = self.camera.matrix(outline, max(self.width(), 1), max(self.height(), 1))
        self._renderer.draw(self.batches, projection, self.camera.axes, self._plane(), QColor(shade("base")))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._mouse = event.position()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        step, self._mouse = event.position() - self._mouse, event.position()
        if event.buttons() == Qt.MouseButton.LeftButton and not event.modifiers():
            self.camera.orbit(step.x(), step.y())
        else:
            self._moved = True
            self.camera.pan(step.x(), step.y())
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._moved = True
        offset = event.position() - QRectF(self.rect()).center()
        self.camera.zoom(1.0015 ** event.angleDelta().y(), offset.x(), offset.y())
        self.update()

    def _plane(self) -> Any:
        """The section plane, which cuts away the side that faces the viewer."""
        if not self.section:
            return None
        side = 1.0 if self.camera.axes[2, self.section[0]] >= 0 else -1.0
        return (*(side * np.eye(3)[self.section[0]]).tolist(), -side * self.section_position())


class _Axes(QWidget):
    """The directions of the axes, and a ruler. The view is orthographic, so one ruler holds everywhere."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def paintEvent(self, event: QPaintEvent) -> None:
        camera, origin = self._canvas.camera, QPointF(_AXIS_PIXELS + 22, self.height() - _AXIS_PIXELS - 18)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            colours = (plot_colour("red"), plot_colour("green"), plot_colour("blue"))
            for name, colour, (right, up, _) in zip("xyz", colours, camera.axes.T, strict=True):
                if np.hypot(right, up) > 0.05:
                    tip = QPointF(right, -up) * _AXIS_PIXELS
                    painter.setPen(QPen(colour, 2))
                    painter.drawLine(origin, origin + tip)
                    painter.drawText(origin + tip * (1 + 9 / np.hypot(*tip.toTuple())) + QPointF(-4, 4), name)  # type: ignore[arg-type]
            length = camera.ruler(_RULER_PIXELS)
            right, y = self.width() - 16.0, self.height() - 12.0
            left = right - length * camera.scale
            painter.setPen(QPen(QColor(shade("text")), 1.2))
            painter.drawPolyline([QPointF(left, y - 5), QPointF(left, y), QPointF(right, y), QPointF(right, y - 5)])
            painter.drawText(
                QRectF(left - 30, y - 24, right - left + 60, 20),
                Qt.AlignmentFlag.AlignCenter,
                f"{format_number(length)} mm",
            )

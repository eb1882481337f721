"""The canvas of the 3-D view: mouse control, the section plane, and the last frame with its axes and scale."""

import dataclasses

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from core.base.inputs.inch_units import Conversion, conversion_of
from core.base.inputs.numbers import format_number
from core.base.results.batches import Batches
from core.engine.pool import pool
from gui.base.jobs import Runner
from gui.base.settings import in_inches
from gui.base.theme import plot_colour, rgb_of, shade
from gui.scene.camera import Camera
from gui.scene.drawer import drawer
from gui.scene.renderer import NoOpenGLError, Shot

_AXIS_PIXELS = 34
_RULER_PIXELS = 140
_REST_MS = 600  # a rough frame that has stood so long, with no job running, is drawn again with smooth edges


@dataclasses.dataclass(frozen=True, eq=False)
class Frame:
    """A picture, with the batches and the camera that it was drawn from."""

    image: QImage
    smooth: bool
    batches: Batches
    camera: Camera


class Canvas(QWidget):
    """Left drag orbits, right or middle drag pans, the wheel zooms, a double click fits.

    One frame is drawn at a time, in the background. Changes made meanwhile all go into the next.
    """

    drawn = Signal()  # the first frame of the newest batches has come
    failed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.camera = Camera()
        self.batches: Batches | None = None
        self.frame: Frame | None = None
        self.unit = conversion_of("mm", inches=False)
        self.section: tuple[int, float] | None = None  # the axis, and the share of the scene's extent along it
        self._moved = self._outdated = False
        self._mouse = QPointF()
        self._runner = Runner(self, NoOpenGLError)
        self._runner.finished.connect(self._take)
        self._runner.failed.connect(self._fail)
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(lambda: self._shoot(smooth=False))
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._refine)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    @property
    def busy(self) -> bool:
        """Whether a newer or a smoother frame is to come."""
        return self._outdated or self._runner.busy or self._rest.isActive()

    def show_batches(self, batches: Batches, *, refit: bool) -> None:
        """Draw a scene. The view follows a scene that has changed size, unless the user has zoomed or panned."""
        before, self.batches, self.unit = self.batches, batches, conversion_of("mm", inches=in_inches())
        old, new = (np.linalg.norm(np.ptp(each.outline, axis=0)) if each else 0 for each in (before, batches))
        if refit:
            self.frame = None
            self.update()
        suits = 0.9 * old < new < 1.1 * old and self.camera.holds(batches.outline, self.width(), self.height())
        if refit or not (self._moved or suits):
            self.fit()
        self.redraw()

    def redraw(self) -> None:
        """Draw again, after a change to the camera or the section."""
        self._rest.stop()
        self._outdated = self.batches is not None
        if self._outdated and not self._runner.busy:
            self._soon.start()

    def stop(self) -> None:
        """Forget the scene, and hear no more of its frames."""
        self._runner.cancel()
        self._soon.stop()
        self.batches = self.frame = None
        self.redraw()

    def fit(self) -> None:
        """Show the whole scene."""
        self._moved = False
        if self.batches:
            self.camera.fit(self.batches.outline, max(self.width(), 1), max(self.height(), 1))
        self.redraw()

    def section_position(self) -> float:
        """Where the section plane lies along its axis, in millimetres."""
        if not (self.section and self.batches):
            return 0.0
        along = self.batches.outline[:, self.section[0]]
        return float(along.min() + self.section[1] * np.ptp(along))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._moved:
            self.redraw()
        else:
            self.fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(shade("base")))
            if self.frame:
                spare = (self.size() - self.frame.image.deviceIndependentSize().toSize()) / 2
                painter.drawImage(spare.width(), spare.height(), self.frame.image)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                _paint_axes(painter, self.frame.camera, QPointF(_AXIS_PIXELS + 22, self.height() - _AXIS_PIXELS - 18))
                _paint_ruler(painter, self.frame.camera, self.unit, self.width() - 16, self.height() - 12)
                if self.frame.image.devicePixelRatio() != self.devicePixelRatio():  # moved to another screen
                    self.redraw()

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
        self.redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._moved = True
        offset = event.position() - QRectF(self.rect()).center()
        self.camera.zoom(1.0015 ** event.angleDelta().y(), offset.x(), offset.y())
        self.redraw()

    def _shoot(self, *, smooth: bool) -> None:
        assert self.batches is not None
        batches, camera, self._outdated = self.batches, dataclasses.replace(self.camera), False
        width, height, density = max(self.width(), 1), max(self.height(), 1), self.devicePixelRatio()
        shot = Shot(
            batches,
            camera.matrix(batches.outline, width, height),
            camera.axes,
            self._plane(),
            (round(width * density), round(height * density)),
            density,
            rgb_of(QColor(shade("base"))),
            {strokes.colour: rgb_of(plot_colour(strokes.colour)) for strokes in batches.strokes},
        )
        self._runner.start(lambda _: Frame(*drawer().draw(shot, smooth=smooth), batches, camera))

    def _take(self, frame: Frame) -> None:
        before, self.frame = self.frame, frame
        self.update()
        if self._outdated:
            self._soon.start()
        elif not frame.smooth:
            self._rest.start()
        if frame.batches is self.batches and not (before and before.batches is frame.batches):
            self.drawn.emit()

    def _refine(self) -> None:
        if pool().busy:
            self._rest.start()
        else:
            self._shoot(smooth=True)

    def _fail(self, error: Exception) -> None:
        self.stop()
        self.failed.emit(
            str(error) if isinstance(error, NoOpenGLError) else f"drawing failed. {str(error).rstrip('.')}"
        )

    def _plane(self) -> tuple[float, ...] | None:
        """The section plane, which cuts away the side that faces the viewer."""
        if not self.section:
            return None
        side = 1.0 if self.camera.axes[2, self.section[0]] >= 0 else -1.0
        return (*(side * np.eye(3)[self.section[0]]).tolist(), -side * self.section_position())


def _paint_axes(painter: QPainter, camera: Camera, origin: QPointF) -> None:
    colours = (plot_colour("red"), plot_colour("green"), plot_colour("blue"))
    for name, colour, (right, up, _) in zip("xyz", colours, camera.axes.T, strict=True):
        if (length := float(np.hypot(right, up))) > 0.05:
            tip = QPointF(right, -up) * _AXIS_PIXELS
            painter.setPen(QPen(colour, 2))
            painter.drawLine(origin, origin + tip)
            painter.drawText(origin + tip * (1 + 9 / (length * _AXIS_PIXELS)) + QPointF(-4, 4), name)


def _paint_ruler(painter: QPainter, camera: Camera, unit: Conversion, right: float, y: float) -> None:
    """The view is orthographic, so one ruler holds everywhere."""
    length = camera.ruler(_RULER_PIXELS / unit.size)
    left = right - length * unit.size * camera.scale
    painter.setPen(QPen(QColor(shade("text")), 1.2))
    painter.drawPolyline([QPointF(left, y - 5), QPointF(left, y), QPointF(right, y), QPointF(right, y - 5)])
    above = QRectF(left - 30, y - 24, right - left + 60, 20)
    painter.drawText(above, Qt.AlignmentFlag.AlignCenter, f"{format_number(length)} {unit.unit}")

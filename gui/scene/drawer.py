"""The process that draws the 3-D views, as the window sees it.

A graphics driver takes up to 200 MB, and may crash. In a process of its own it costs the window neither.
"""

import functools
import threading
import weakref
from dataclasses import replace

from PySide6.QtGui import QImage

from core.base.results.batches import Batches
from core.base.running.errors import WorkerLost
from core.base.running.job import Job
from core.engine.worker import Stopped, Worker
from gui.scene.offscreen import frame, host
from gui.scene.renderer import NoOpenGLError, Shot

_ATTEMPTS = 2


class Drawer:
    """Takes shots in turn, from any thread. A scene is sent once, however often it is drawn."""

    def __init__(self) -> None:
        self._worker: Worker | None = None
        self._starting, self._drawing = threading.Lock(), threading.Lock()
        self._sent: tuple[Worker, weakref.ref[Batches], set[str]] | None = None

    def worker(self) -> Worker:
        """Started if need be."""
        with self._starting:
            if self._worker is None or not self._worker.alive:
                self._worker = Worker(niceness=0, host=host)
            return self._worker

    def draw(self, shot: Shot, *, smooth: bool) -> tuple[QImage, bool]:
        """Wait for a frame, and tell whether its edges are smoothed. Raises `NoOpenGLError`."""
        with self._drawing:
            for _ in range(_ATTEMPTS):
                try:
                    return self._draw(self.worker(), shot, smooth)
                except (WorkerLost, Stopped):
                    if not threading.main_thread().is_alive():
                        raise
        raise NoOpenGLError("the graphics driver keeps crashing")

    def _draw(self, worker: Worker, shot: Shot, smooth: bool) -> tuple[QImage, bool]:
        batches, sent = shot.batches, self._sent if self._sent and self._sent[0] is worker else None
        is_new = not sent or sent[1]() is not batches
        lacking = batches.without(sent[2] if sent else ()) if is_new else replace(batches, bodies=[], strokes=[])
        self._sent = worker, weakref.ref(batches), set(batches.surfaces)
        outcome = worker.call(Job(), frame, replace(shot, batches=lacking), is_new, smooth)
        if isinstance(outcome, str):
            raise NoOpenGLError(outcome)
        pixels, smooth = outcome
        image = QImage(pixels.data, *shot.size, QImage.Format.Format_RGB32).copy()
        image.setDevicePixelRatio(shot.density)
        return image, smooth


@functools.cache
def drawer() -> Drawer:
    """The only one."""
    return Drawer()

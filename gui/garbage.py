"""Collects reference cycles, on the GUI thread alone.

Python collects on whichever thread allocates, and Qt crashes if a job's thread frees a plot item.
"""

import gc
import time

from PySide6.QtCore import QObject, QTimer

from gui.jobs import any_running

_EVERY_MS = 250
# A full collection stops the window for about 0.2 s. It is due after so many small ones, and then waits for a lull.
_DUE, _OVERDUE = 40, 160
_LULL_SECONDS = 3.0


class Collector(QObject):
    """Takes the place of Python's automatic collection."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._active = time.monotonic()
        timer = QTimer(self, interval=_EVERY_MS)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        allocated, _, small_collections = gc.get_count()
        working, crowded = any_running(), allocated > gc.get_threshold()[0]
        if working or crowded:
            self._active = time.monotonic()
        lull = time.monotonic() - self._active > _LULL_SECONDS
        if not working and small_collections > (_DUE if lull else _OVERDUE):
            gc.collect()
        elif crowded:
            gc.collect(1)

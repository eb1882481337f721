"""Collects reference cycles, on the GUI thread alone and in short steps.

Python collects on whichever thread allocates, and Qt crashes if a job's thread frees a plot item. A full collection
takes up to a second once numba and matplotlib are loaded, so what is likely to last is frozen out of its sight.
"""

import gc
import sys
import time

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

from gui.right_of_way import any_running

_EVERY_MS = 250
_SLOW_SECONDS = 0.03
_AWAY_SECONDS = 30


class Collector(QObject):
    """Takes the place of Python's automatic collection. What is frozen is looked over while the user is elsewhere."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._modules = 0
        self._frozen = False  # since everything was last looked over
        self._used = time.monotonic()
        timer = QTimer(self, interval=_EVERY_MS)
        timer.timeout.connect(self.collect)
        timer.start()

    def collect(self) -> None:
        """Do whatever step is due."""
        begun = time.monotonic()
        if any_running() or QGuiApplication.applicationState() == Qt.ApplicationState.ApplicationActive:
            self._used = begun
        if self._frozen and begun - self._used > _AWAY_SECONDS:
            gc.unfreeze()
            gc.collect()
            gc.freeze()
            self._frozen = False
            return
        if gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect()
        if time.monotonic() - begun > _SLOW_SECONDS or len(sys.modules) != self._modules:
            gc.freeze()
            self._modules, self._frozen = len(sys.modules), True

"""Collects reference cycles on the GUI thread alone.

Python collects on whichever thread allocates, and Qt crashes if the thread that draws frames, or one that listens to a
worker, frees a plot item.
"""

import gc
import sys

from PySide6.QtCore import QObject, QTimer

_EVERY_MS = 250


def collect_on_this_thread(parent: QObject) -> None:
    """Take the place of Python's automatic collection."""
    modules = 0

    def collect() -> None:
        nonlocal modules
        if len(sys.modules) != modules:  # what imports make lasts, and looking it over would hold up the window
            modules = len(sys.modules)
            gc.freeze()
        elif gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect()

    gc.disable()
    timer = QTimer(parent, interval=_EVERY_MS)
    timer.timeout.connect(collect)
    timer.start()

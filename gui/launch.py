"""Starting the window, and the process-wide settings that it needs."""

import gc
import os
import signal
import sys
from typing import TYPE_CHECKING

from core import apart
from core.display import NO_DISPLAY, has_display

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_COLLECT_MS = 250
_FULL_COLLECTION_EVERY = 40


def launch(file: str | None) -> int:
    """Open the window, on a design file if one is given, and run until it closes."""
    if not has_display():
        print(NO_DISPLAY, file=sys.stderr)
        return 2
    try:
        application = create_application()
    except ImportError as error:
        print(f"mechdesk: Qt cannot start: {error}\nThe README lists the system libraries it needs.", file=sys.stderr)
        return 2
    from PySide6.QtCore import QTimer

    from gui.window import MainWindow

    window = MainWindow()
    sys.excepthook = lambda _kind, error, _trace: window.report_error(error)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window.show()
    QTimer.singleShot(0, lambda: window.files.start(file))
    status = application.exec()
    # A cancelled job may still be inside a compiler or a library. Nothing waits for it, since nothing is left to save.
    os._exit(status)


def create_application() -> "QApplication":
    """The application, made once."""
    from PySide6.QtCore import Qt
    from PySide6.QtGui import QIcon
    from PySide6.QtWidgets import QApplication

    import resources
    from gui import right_of_way, theme
    from gui.settings import settings

    if isinstance(existing := QApplication.instance(), QApplication):
        return existing
    gc.disable()
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    application = QApplication(["mechdesk"])
    application.setApplicationName("Mechdesk")
    application.setDesktopFileName("mechdesk")
    application.setWindowIcon(QIcon(str(resources.FOLDER / "icon.svg")))
    application.setStyle("Fusion")
    theme.apply(str(settings().value("theme", "system")))
    _collect_on_gui_thread(application)
    right_of_way.install()
    apart.wanted = True
    return application


def _collect_on_gui_thread(application: "QApplication") -> None:
    """Python collects cycles on whichever thread allocates, and Qt crashes if a job's thread frees a plot item."""
    from PySide6.QtCore import QTimer

    from gui.jobs import any_running

    def collect() -> None:
        if gc.get_count()[2] > _FULL_COLLECTION_EVERY and not any_running():
            gc.collect()
        elif gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect(1)

    timer = QTimer(application, interval=_COLLECT_MS)
    timer.timeout.connect(collect)
    timer.start()

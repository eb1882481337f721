"""Starting the window, and the process-wide settings that it needs."""

import gc
import os
import signal
import sys
from typing import TYPE_CHECKING

from core import apart
from core.base.running.display import NO_DISPLAY, has_display

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication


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
    from PySide6.QtGui import QIcon
    from PySide6.QtWidgets import QApplication

    import resources
    from gui import right_of_way
    from gui.base import theme
    from gui.base.garbage import Collector
    from gui.base.settings import settings

    if isinstance(existing := QApplication.instance(), QApplication):
        return existing
    gc.disable()
    application = QApplication(["mechdesk"])
    application.setApplicationName("Mechdesk")
    application.setDesktopFileName("mechdesk")
    application.setWindowIcon(QIcon(str(resources.FOLDER / "icon.svg")))
    application.setStyle("Fusion")
    theme.apply(str(settings().value("theme", "system")))
    Collector(application)
    right_of_way.install()
    apart.wanted = True
    return application

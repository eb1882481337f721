"""Starting the window, and the process-wide settings that it needs."""

import importlib
import signal
import sys
from typing import TYPE_CHECKING

from core.base.running.display import NO_DISPLAY, has_display
from core.engine.pool import pool
from core.engine.worker import stop_all

if TYPE_CHECKING:
    from gui.base.application import Application

_REHEARSE_AFTER_MS = 1500  # when the first result is on screen


def launch(file: str | None) -> int:
    """Open the window, on a design file if one is given, and run until it closes."""
    if not has_display():
        print(NO_DISPLAY, file=sys.stderr)
        return 2
    pool().prepare()  # the first worker starts while Qt loads
    importlib.import_module("core.design")  # before Qt, whose import hook can catch pydantic half loaded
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
    application.file_opened.connect(window.files.open)
    QTimer.singleShot(0, lambda: window.files.start(file))
    QTimer.singleShot(_REHEARSE_AFTER_MS, window.tabs.start_rehearsal)
    QTimer.singleShot(_REHEARSE_AFTER_MS, _start_drawer)
    status = application.exec()
    stop_all()
    return status


def _start_drawer() -> None:
    """So that the first 3-D view does not wait for its process."""
    from gui.scene.drawer import drawer

    drawer().worker()


def create_application() -> "Application":
    """The application, made once."""
    from PySide6.QtGui import QIcon

    import resources
    from gui.base import theme
    from gui.base.application import Application
    from gui.base.garbage import collect_on_this_thread
    from gui.base.settings import settings

    if isinstance(existing := Application.instance(), Application):
        return existing
    application = Application(["mechdesk"])
    application.setApplicationName("Mechdesk")
    application.setDesktopFileName("mechdesk")
    application.setWindowIcon(QIcon(str(resources.FOLDER / "icon.svg")))
    application.setStyle("Fusion")
    theme.apply(str(settings().value("theme", "system")))
    collect_on_this_thread(application)
    return application

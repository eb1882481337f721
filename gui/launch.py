"""Starting the window, and the process-wide settings that it needs."""

import builtins
import gc
import os
import signal
import sys
import threading
from typing import TYPE_CHECKING, Any

from core.display import NO_DISPLAY, has_display

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

# Qt calls give up the interpreter lock; at Python's usual 5 ms to win it back from a job, one repaint takes seconds.
_SWITCH_SECONDS = 0.0002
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
    from gui import theme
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
    sys.setswitchinterval(_SWITCH_SECONDS)
    _collect_on_gui_thread(application)
    _import_one_at_a_time()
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


def _import_one_at_a_time() -> None:
    """Jobs import libraries on first use; two threads that enter one package at different modules can deadlock."""
    plain, lock, gui_thread = builtins.__import__, threading.RLock(), threading.get_ident()

    def guarded(name: str, *arguments: Any, **named: Any) -> Any:
        if name in sys.modules or threading.get_ident() == gui_thread:
            return plain(name, *arguments, **named)
        with lock:
            return plain(name, *arguments, **named)

    builtins.__import__ = guarded  # type: ignore[assignment]

"""The application, to which macOS hands the designs that are opened in Finder. Other systems pass an argument."""

from pathlib import Path

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

_SUFFIXES = (".toml", ".mechdesk")  # macOS hands over the command line's words too, such as main.py
_RETRY_MS = 200


class Application(QApplication):
    """`file_opened` gives a design's path, as soon as no dialog waits for an answer."""

    file_opened = Signal(object)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and (path := Path(event.file())).suffix.lower() in _SUFFIXES:
            QTimer.singleShot(0, self, lambda: self._announce(path))  # after the start's offer to recover lost work
            return True
        return super().event(event)

    def _announce(self, path: Path) -> None:
        if self.activeModalWidget():
            QTimer.singleShot(_RETRY_MS, self, lambda: self._announce(path))
        else:
            self.file_opened.emit(path)

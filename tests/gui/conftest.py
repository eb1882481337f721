import gc
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox

from core import Job
from core.design import Design
from core.design.examples import example, starting_table
from core.engine.pool import pool
from gui import document
from gui.base import theme
from gui.form.import_preview import ImportPreview
from gui.launch import create_application
from gui.window import MainWindow
from tests.gui import tampering
from tools.virtual_display import use_virtual_display

PATIENCE_MS = 240_000  # a first run compiles kernels


@pytest.fixture(scope="session")
def qapp():
    use_virtual_display()
    return create_application()


@pytest.fixture
def user(qtbot, monkeypatch):
    """Someone at the keyboard, with the answers that they will give to dialogs, and what they were told."""

    def dialog(box):
        self.told.append(box.text())
        return self.answers.pop(0) if self.answers else QMessageBox.StandardButton.Ok

    def preview(dialog):
        if self.previews:
            self.previews.pop(0)(dialog)
        return dialog.reading is not None

    def settle(window):
        qtbot.waitUntil(lambda: window.tabs.current.settled and not window.exports.runner.busy, timeout=PATIENCE_MS)
        return window.tabs.current

    def type_into(window, path, text, member=0):
        box = window.tabs.current.form.editor(path).boxes[member]
        box.setFocus()
        box.selectAll()
        qtbot.keyClick(box, Qt.Key.Key_Backspace)
        qtbot.keyClicks(box, text)
        return box

    self = SimpleNamespace(told=[], answers=[], paths=[], previews=[], settle=settle, type=type_into)
    monkeypatch.setattr(QMessageBox, "exec", dialog)
    monkeypatch.setattr(ImportPreview, "exec", preview)
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(self.paths.pop(0)), ""))
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(self.paths.pop(0)))
    return self


@pytest.fixture
def starts(monkeypatch):
    """The tabs open on the released examples, whose figures are known. `starts.real()` takes that back."""
    monkeypatch.setattr(document, "starting_table", lambda tool: Design.parse(example(tool).text).tables[tool])
    return SimpleNamespace(real=lambda: monkeypatch.setattr(document, "starting_table", starting_table))


@pytest.fixture
def open_window(qapp, qtbot, user, starts):
    windows = []

    def make():
        windows.append(window := MainWindow())
        window.setGeometry(0, 0, 1366, 768)
        with qtbot.waitExposed(window):
            window.show()
        window.activateWindow()
        user.settle(window)
        return window

    gc.disable()  # as in the program; other tests of this process need it back
    gc.freeze()  # or every collection would look over all that the compiler has left
    yield make
    for window in windows:
        user.answers[:] = [QMessageBox.StandardButton.Discard]
        window.exports.runner.cancel()
        window.close()
        window.deleteLater()
    qtbot.waitUntil(lambda: not pool().busy, timeout=PATIENCE_MS)
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    theme.apply("light")
    gc.collect()
    gc.enable()


@pytest.fixture
def window(open_window):
    return open_window()


@pytest.fixture
def tamper(window, tmp_path):
    """Makes the hob's worker misbehave in one of the ways of `tampering`. It gives the folder that steers it."""

    def install(way):
        pool().call("hob", Job(), tampering.install, way, tmp_path)
        return tmp_path

    yield install
    pool().worker("hob").stop()

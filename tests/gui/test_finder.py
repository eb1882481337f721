"""macOS opens a design by sending the application an event."""

import signal
import sys

from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QDialog

import gui.launch
from core.design.examples import example


def test_a_design_from_finder_opens_once_no_dialog_waits(qapp, qtbot, window, monkeypatch, tmp_path):
    (design := tmp_path / "фреза.mechdesk").write_text(example("hob").text, encoding="utf-8")

    def event_loop():
        dialog = QDialog(window, modal=True)
        dialog.show()
        for path in (design, tmp_path / "main.py"):
            qapp.postEvent(qapp, QFileOpenEvent(str(path)))
        qtbot.wait(30)
        assert window.document.path is None
        with qtbot.waitSignal(qapp.file_opened, timeout=60_000) as opened:
            dialog.close()
        assert opened.args == [design]
        return 0

    monkeypatch.setattr("gui.window.MainWindow", lambda: window)
    monkeypatch.setattr(qapp, "exec", event_loop)
    monkeypatch.setattr(gui.launch, "_REHEARSE_AFTER_MS", 10**8)
    monkeypatch.setattr(gui.launch, "stop_all", lambda: None)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    assert gui.launch.launch(None) == 0
    qapp.file_opened.disconnect()
    assert window.document.path == design

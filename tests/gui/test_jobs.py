import json
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from PySide6.QtWidgets import QMessageBox

from core.base.running.job import Job
from core.hob import HobModel
from gui.right_of_way import any_running

ROOT = Path(__file__).parent.parent.parent


def test_a_long_job_shows_progress_and_its_old_result_is_stale(window, slow, qtbot):
    tab = window.tabs.current
    window.document.edit("hob", {"addendum_mm": 15.3})
    assert (tab.result, tab.export_files()) == (None, [])
    qtbot.waitUntil(
        lambda: tab.progress.isVisible() and tab.panel.veil.isVisible() and "Computing" in tab.panel.banner.text()
    )
    tab.progress.cancel_button.click()
    qtbot.waitUntil(lambda: not any_running())
    assert (tab.result, tab.progress.isVisible(), "Cancelled" in tab.panel.banner.text()) == (None, False, True)


def test_cancel_keeps_the_best_so_far_and_its_export_says_so(window, slow, qtbot):
    tab, slow.publish = window.tabs.current, True
    window.document.edit("hob", {"addendum_mm": 15.3})
    qtbot.waitUntil(lambda: tab.result is not None)
    window.commands["Cancel"].trigger()
    assert "Cancelled" in tab.panel.banner.text()
    assert b"before the computation ended" in tab.export_files()[1].build(Job())


def test_a_late_result_never_overwrites_a_newer_one(window, slow, user, qtbot):
    slow.deaf, late = True, slow.release
    window.document.edit("hob", {"addendum_mm": 15.0})
    qtbot.waitUntil(lambda: len(slow.begun) == 1)
    slow.release = threading.Event()
    slow.release.set()
    window.document.edit("hob", {"addendum_mm": 15.3})
    tab = user.settle(window)
    late.set()
    qtbot.waitUntil(lambda: not any_running())
    qtbot.wait(50)
    assert tab.result["gears.0.root_diameter_mm"] == pytest.approx(204.6, abs=0.003)


def test_rapid_edits_during_a_job_start_few_threads_and_end_on_the_last(window, slow, user):
    slow.deaf = True
    for step in range(51):
        window.document.edit("hob", {"addendum_mm": 14.8 + step / 100})
    slow.release.set()
    assert user.settle(window).result["gears.0.root_diameter_mm"] == pytest.approx(204.6, abs=0.003)
    assert len(slow.begun) <= 4


def test_closing_cancels_a_long_job(window, slow, user, qtbot):
    window.document.edit("hob", {"addendum_mm": 15.3})
    qtbot.waitUntil(lambda: len(slow.begun) == 1)
    user.answers.append(QMessageBox.StandardButton.Discard)
    assert window.close()
    qtbot.waitUntil(lambda: not any_running())


STUCK = """
import time
from PySide6.QtCore import QTimer
from core.hob import HobModel
from gui.launch import create_application, launch
HobModel._compute = lambda *_: print("computing", flush=True) or time.sleep(3600)
application = create_application()
QTimer.singleShot(1500, application.closeAllWindows)
launch(None)
"""


def test_the_program_ends_although_a_job_does_not(qapp):
    done = subprocess.run([sys.executable, "-c", STUCK], cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout) == (0, "computing\n")


def test_an_error_in_a_model_is_logged_and_the_design_kept(window, user, state, monkeypatch):
    monkeypatch.setattr(HobModel, "_compute", lambda *_: 1 / 0)
    user.type(window, "addendum_mm", "15")
    tab = user.settle(window)
    assert (tab.result, "Unexpected error" in tab.panel.banner.text()) == (None, True)
    assert "ZeroDivisionError" in (state / "errors.log").read_text()
    assert window.document.design.tables["hob"]["addendum_mm"] == 15


def test_an_error_in_the_window_is_told_logged_and_autosaved(window, user, state, qtbot):
    user.type(window, "addendum_mm", "15")
    window.report_error(KeyError("lost"))
    qtbot.waitUntil(lambda: bool(user.told))
    assert "Your design is kept" in user.told[0]
    assert "KeyError" in (state / "errors.log").read_text()
    assert json.loads(next(state.glob("autosave/*.json")).read_text())["tables"]["hob"]["addendum_mm"] == 15

import json
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from PySide6.QtWidgets import QMessageBox

from core.base.running.errors import ExportError
from core.base.running.job import Job
from core.engine.pool import MOST_IDLE, pool
from core.tools import TOOLS
from tests.gui.looking import show
from tests.gui.tampering import begun

ROOT = Path(__file__).parent.parent.parent
LONG = {"timeout": 60_000}
linux = pytest.mark.skipif(sys.platform != "linux", reason="calls the C library by name")


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def start_long_job(window, qtbot, folder, addendum=15.3):
    count = len(begun(folder))
    window.document.edit("hob", {"addendum_mm": addendum})
    qtbot.waitUntil(lambda: len(begun(folder)) > count, **LONG)
    return begun(folder)[-1][0]


def test_a_long_job_shows_progress_and_its_old_result_is_stale(window, tamper, qtbot):
    tab = window.tabs.current
    start_long_job(window, qtbot, tamper("slow"))
    assert (tab.result, tab.export_files()) == (None, [])
    qtbot.waitUntil(
        lambda: tab.progress.isVisible() and tab.panel.veil.isVisible() and "Computing" in tab.panel.banner.text()
    )
    tab.progress.cancel_button.click()
    qtbot.waitUntil(lambda: not pool().busy, **LONG)
    assert (tab.result, tab.progress.isVisible(), "Cancelled" in tab.panel.banner.text()) == (None, False, True)


def test_cancel_keeps_the_best_so_far_and_its_export_says_so(window, user, qtbot):
    window.tabs.show_tool("crank_bearing")
    tab = user.settle(window)
    tab.runner.published.connect(lambda _: tab.cancel())
    window.document.edit("crank_bearing", {"length_mm": 25.123})
    assert "Cancelled" in user.settle(window).panel.banner.text()
    pool().worker("crank_bearing").stop()  # the partial result must be made again
    assert show(window, user, "eccentricity").board.plots
    assert b"before the computation ended" in tab.export_files()[1].build(Job())


@pytest.mark.parametrize("way", ["deaf", pytest.param("frozen", marks=linux)])
def test_cancel_kills_work_that_does_not_listen(window, tamper, user, qtbot, way):
    pid = start_long_job(window, qtbot, tamper(way))
    window.commands["Cancel"].trigger()
    qtbot.waitUntil(lambda: gone(pid), **LONG)
    window.commands["Compute again"].trigger()
    assert user.settle(window).result["addendum_mm"] == 15.3


def test_a_late_result_never_overwrites_a_newer_one(window, tamper, user, qtbot):
    start_long_job(window, qtbot, folder := tamper("deaf"), 15.0)
    (folder / "release 15.3").touch()
    window.document.edit("hob", {"addendum_mm": 15.3})
    tab = user.settle(window)
    (folder / "release").touch()
    qtbot.waitUntil(lambda: not pool().busy, **LONG)
    qtbot.wait(50)
    assert tab.result["gears.0.root_diameter_mm"] == pytest.approx(204.6, abs=0.003)


def test_rapid_edits_during_a_job_start_few_threads_and_end_on_the_last(window, tamper, user, qtbot):
    folder = tamper("deaf")
    for step in range(51):
        window.document.edit("hob", {"addendum_mm": 14.8 + step / 100})
    qtbot.wait(300)
    assert len(begun(folder)) <= 3
    (folder / "release").touch()
    assert user.settle(window).result["gears.0.root_diameter_mm"] == pytest.approx(204.6, abs=0.003)


@linux
def test_a_stuck_tab_does_not_hold_up_another(window, tamper, user, qtbot):
    start_long_job(window, qtbot, tamper("frozen"))
    window.tabs.show_tool("gear_pair")
    window.document.edit("gear_pair", {"face_width_mm": 33})
    assert user.settle(window).result is not None
    assert window.tabs.tabs["hob"].runner.busy


@pytest.mark.parametrize(("way", "words"), [("slow", "was killed"), ("crash", "crashed"), ("memory", "out of memory")])
def test_a_lost_worker_is_explained_and_replaced_and_the_design_kept(window, tamper, user, qtbot, way, words):
    pid = start_long_job(window, qtbot, tamper(way))
    if way == "slow":
        psutil.Process(pid).kill()
    tab = user.settle(window)
    assert tab.result is None and words in tab.panel.banner.text() and "design is kept" in tab.panel.banner.text()
    tab.panel.link_followed.emit("again")
    assert user.settle(window).result["addendum_mm"] == 15.3
    assert pool().worker("hob").pid != pid


def test_few_workers_serve_many_tabs_and_a_stopped_one_s_result_is_made_again(window, user):
    for key in ("gear_pair", "ball_reducer", "rotary_pump", "hot_pipe", "crank_bearing"):
        window.tabs.show_tool(key)
        user.settle(window)
    assert len(pool().workers) <= MOST_IDLE < len(TOOLS)
    pool().worker("hob").stop()
    window.tabs.show_tool("hob")
    assert show(window, user, "solids").scene.canvas.batches.bodies


def test_a_result_is_not_made_again_from_a_file_that_has_changed(window, user, tmp_path):
    (path := tmp_path / "gears.csv").write_text("z\n40")
    window.document.edit("hob", {"gears_file": str(path)})
    tab = user.settle(window)
    path.write_text("z\n41")
    pool().release("export")
    with pytest.raises(ExportError, match="may have changed"):
        tab.export_files()[-1].write(tmp_path / "out")


def test_closing_cancels_a_long_job(window, tamper, user, qtbot):
    start_long_job(window, qtbot, tamper("slow"))
    user.answers.append(QMessageBox.StandardButton.Discard)
    assert window.close()
    qtbot.waitUntil(lambda: not pool().busy, **LONG)


STUCK = """
import pathlib, sys
from PySide6.QtCore import QTimer
import gui.launch
from core import Job
from core.engine.pool import pool
from tests.gui import tampering
application, folder = gui.launch.create_application(), pathlib.Path(sys.argv[1])
gui.launch._REHEARSE_AFTER_MS = 10**8
pool().call("hob", Job(), tampering.install, "frozen", folder)
def watch():
    if tampering.begun(folder):
        timer.stop()
        print("computing", flush=True)
        if sys.argv[2] == "close":
            application.closeAllWindows()
timer = QTimer(interval=20)
timer.timeout.connect(watch)
timer.start()
sys.exit(gui.launch.launch(None))
"""


@linux
@pytest.mark.parametrize("end", ["close", "kill"])
def test_no_worker_outlives_the_window(qapp, qtbot, tmp_path, end):
    with subprocess.Popen(
        [sys.executable, "-c", STUCK, tmp_path, end], cwd=ROOT, stdout=subprocess.PIPE, text=True
    ) as run:
        assert run.stdout.readline() == "computing\n"
        pids = [begun(tmp_path)[0][0]]
        if end == "kill":
            family = [psutil.Process(run.pid), *psutil.Process(run.pid).children(recursive=True)]
            assert [port for each in family for port in each.net_connections("inet")] == []
            pids += [each.pid for each in family[1:]]
            run.kill()
        assert run.wait(60) == (0 if end == "close" else -9)
    qtbot.waitUntil(lambda: all(map(gone, pids)), **LONG)


def test_an_error_in_a_model_is_logged_and_the_design_kept(window, tamper, user, state):
    tamper("error")
    user.type(window, "addendum_mm", "15")
    tab = user.settle(window)
    assert (tab.result, "Unexpected error" in tab.panel.banner.text()) == (None, True)
    assert "return 1 / 0" in (state / "errors.log").read_text()
    assert window.document.design.tables["hob"]["addendum_mm"] == 15


def test_an_error_in_the_window_is_told_logged_and_autosaved(window, user, state, qtbot):
    user.type(window, "addendum_mm", "15")
    window.report_error(KeyError("lost"))
    qtbot.waitUntil(lambda: bool(user.told))
    assert "Your design is kept" in user.told[0]
    assert "KeyError" in (state / "errors.log").read_text()
    assert json.loads(next(state.glob("autosave/*.json")).read_text())["tables"]["hob"]["addendum_mm"] == 15

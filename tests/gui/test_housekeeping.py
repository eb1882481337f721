import gc
import time
import weakref

import pytest
from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

from gui import right_of_way
from gui.base import garbage
from gui.base.jobs import Runner


@pytest.fixture
def checks(window, qtbot):
    """The checks that a busy job has passed."""
    passed, runner = [], Runner(window)

    def work(job):
        while True:
            job.check()
            passed.append(None)
            time.sleep(0.001)

    runner.start(work)
    qtbot.waitUntil(lambda: bool(passed))
    yield passed
    runner.cancel()


def test_a_job_waits_while_the_window_handles_an_event(checks, qtbot, monkeypatch):
    monkeypatch.setattr(right_of_way, "_LONGEST_PAUSE", 600)
    counts = []

    def slow_event():
        for _ in range(2):
            time.sleep(0.1)
            counts.append(len(checks))

    QTimer.singleShot(0, slow_event)
    qtbot.waitUntil(lambda: len(counts) == 2)
    assert counts[1] - counts[0] <= 1
    qtbot.waitUntil(lambda: len(checks) > counts[1] + 10)


def test_a_window_that_never_rests_does_not_stop_a_job(checks):
    wanted, end = len(checks) + 100, time.monotonic() + 60
    while len(checks) < wanted and time.monotonic() < end:
        time.sleep(0.01)
    assert len(checks) >= wanted


class Cycle:
    def __init__(self):
        self.itself = self


def test_cycles_are_collected_and_frozen_ones_once_the_user_is_away(window, monkeypatch):
    owner = QObject()
    collector = garbage.Collector(owner)
    monkeypatch.setattr(QGuiApplication, "applicationState", lambda: Qt.ApplicationState.ApplicationActive)
    lasting, passing = Cycle(), weakref.ref(Cycle())
    crowd = [[] for _ in range(10 * gc.get_threshold()[0])]
    collector.collect()  # its first step freezes whatever is alive
    frozen = weakref.ref(lasting)
    del lasting, crowd
    gc.collect()
    assert passing() is None and frozen() is not None

    monkeypatch.setattr(QGuiApplication, "applicationState", lambda: Qt.ApplicationState.ApplicationInactive)
    monkeypatch.setattr(garbage, "_AWAY_SECONDS", -1)
    collector.collect()
    assert frozen() is None

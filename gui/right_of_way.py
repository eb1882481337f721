"""Keeps jobs out of the window's way.

Qt calls give up the interpreter lock, and a job that is busy in Python makes each of them wait for it. A repaint has
hundreds. So the lock changes hands quickly, and while the GUI thread is behind with its events, jobs pause at their
checks and imports.

A timer's late beat tells that it is behind. The event dispatcher's `awake` signal cannot: with GLib it comes only
after the events are handled.
"""

import builtins
import functools
import sys
import threading
import time
from typing import Any

from PySide6.QtCore import QCoreApplication, QTimer

JOB_THREAD = "mechdesk job"

_SWITCH_SECONDS = 0.0002
_BEAT_MS = 4
_LATE_SECONDS = 0.008
_LONGEST_PAUSE = 0.15  # seconds; a GUI thread that never rests must not stop the jobs

_beaten = threading.Condition()
_last_beat = 0.0


def any_running() -> bool:
    """Whether any job's thread is alive, cancelled or not."""
    return any(thread.name == JOB_THREAD for thread in threading.enumerate())


def expect_job() -> None:
    """Call on the GUI thread before a job starts. The timer beats only while there are jobs."""
    global _last_beat
    if not _timer().isActive():
        _last_beat = time.monotonic()
        _timer().start()


def give_way() -> None:
    """Wait until the GUI thread has caught up with its events. Not for that thread itself."""
    behind = time.monotonic() - _last_beat
    if _LATE_SECONDS < behind < _LONGEST_PAUSE:
        with _beaten:
            _beaten.wait(_LONGEST_PAUSE - behind)


def install() -> None:
    """Call once, on the GUI thread."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    plain, lock, gui_thread = builtins.__import__, threading.RLock(), threading.get_ident()

    def guarded(name: str, *arguments: Any, **named: Any) -> Any:
        if threading.get_ident() == gui_thread:
            return plain(name, *arguments, **named)
        give_way()
        if name in sys.modules or _is_compiling():
            return plain(name, *arguments, **named)
        with lock:  # two threads that enter one package at different modules can deadlock
            return plain(name, *arguments, **named)

    builtins.__import__ = guarded  # type: ignore[assignment]


def _is_compiling() -> bool:
    """Whether this thread holds numba's lock. Another thread's import may be waiting for it."""
    lock = getattr(sys.modules.get("numba.core.compiler_lock"), "global_compiler_lock", None)
    return lock is not None and bool(lock.is_locked())


@functools.cache
def _timer() -> QTimer:
    timer = QTimer(QCoreApplication.instance(), interval=_BEAT_MS)
    timer.timeout.connect(_beat)
    return timer


def _beat() -> None:
    global _last_beat
    with _beaten:
        _last_beat = time.monotonic()
        _beaten.notify_all()
    if not any_running():
        _timer().stop()
        _last_beat = 0.0

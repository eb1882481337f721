"""Keeps jobs out of the window's way.

Qt calls give up the interpreter lock, and a job that is busy in Python makes each of them wait for it. A repaint has
thousands. So the lock changes hands quickly, and jobs pause at their checks and imports while the GUI thread works.
"""

import builtins
import sys
import threading
import time
from typing import Any

from PySide6.QtCore import QAbstractEventDispatcher

_SWITCH_SECONDS = 0.0002
_LONGEST_PAUSE = 0.06  # seconds; a GUI thread that never rests must not stop the jobs

_idle = threading.Event()
_idle.set()
_woke = 0.0


def give_way() -> None:
    """Wait until the GUI thread has handled its events. Not for the GUI thread itself."""
    if not _idle.is_set():
        _idle.wait(max(_woke + _LONGEST_PAUSE - time.monotonic(), 0))


def install() -> None:
    """Call once, on the GUI thread."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    dispatcher = QAbstractEventDispatcher.instance()
    dispatcher.awake.connect(_wake)
    dispatcher.aboutToBlock.connect(_rest)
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


def _wake() -> None:
    global _woke
    if _idle.is_set():
        _woke = time.monotonic()
        _idle.clear()


def _rest() -> None:
    _idle.set()

"""Work off the GUI thread. Only the newest piece of work is heard, so a late result never overwrites a newer one."""

import contextlib
import os
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from core.base.running.error_log import log_error
from core.base.running.errors import Cancelled, ExportError, InputError
from core.base.running.job import Job
from gui.right_of_way import JOB_THREAD, expect_job, give_way

# Cancelled work runs on until its next check. New work starts beside it, but not without bound.
_MOST_THREADS = 3
_NICENESS = 4  # so that a job on every core leaves the window its turn
_PROGRESS_SECONDS = 0.05


class _PoliteJob(Job):
    def check(self) -> None:
        give_way()
        super().check()


class Runner(QObject):
    """Runs one piece of work at a time; starting another cancels it. Signals arrive on the GUI thread.

    `failed` carries an `InputError` or `ExportError`. Any other error is logged, and arrives as a RuntimeError
    with the message for the user.
    """

    progressed = Signal(float, str)
    published = Signal(object)
    finished = Signal(object)
    failed = Signal(object)
    busy_changed = Signal(bool)
    _reported = Signal(object, str, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: Job | None = None
        self._waiting: Callable[[Job], Any] | None = None
        self._threads = 0
        self._token = object()  # marks the reports of the current job
        self._reported.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        """Whether work is under way that will be heard."""
        return self._job is not None or self._waiting is not None

    def start(self, work: Callable[[Job], Any]) -> None:
        """Run `work` in place of whatever is running."""
        self._drop()
        self._waiting = work
        self._start_waiting()
        self.busy_changed.emit(True)

    def cancel(self) -> None:
        """Stop the work. Nothing more is heard of it."""
        if self.busy:
            self._drop()
            self.busy_changed.emit(False)

    def _drop(self) -> None:
        if self._job:
            self._job.cancel()
        self._job = self._waiting = None

    def _start_waiting(self) -> None:
        if self._waiting is None or self._threads >= _MOST_THREADS:
            return
        token, last = object(), 0.0

        def progress(fraction: float, text: str) -> None:
            nonlocal last
            if time.monotonic() - last > _PROGRESS_SECONDS:
                last = time.monotonic()
                self._report(token, "progressed", (fraction, text))

        work, self._waiting, self._token = self._waiting, None, token
        self._job = _PoliteJob(progress, lambda result: self._report(token, "published", (result,)))
        self._threads += 1
        expect_job()
        threading.Thread(target=self._run, args=(work, self._job, token), name=JOB_THREAD, daemon=True).start()

    def _run(self, work: Callable[[Job], Any], job: Job, token: object) -> None:
        if sys.platform == "linux":  # where priority belongs to a thread, and passes to those that it starts
            with contextlib.suppress(OSError):
                os.nice(_NICENESS)
        try:
            self._report(token, "finished", (work(job),))
        except (Cancelled, InputError, ExportError) as error:
            self._report(token, "failed", (error.with_traceback(None),))
        except Exception as error:
            self._report(token, "failed", (RuntimeError(log_error(error)),))

    def _report(self, token: object, signal: str, values: tuple[Any, ...]) -> None:
        with contextlib.suppress(RuntimeError):  # the window has gone
            self._reported.emit(token, signal, values)

    def _deliver(self, token: object, signal: str, values: tuple[Any, ...]) -> None:
        heard, last = self._job is not None and token is self._token, signal in ("finished", "failed")
        if last:
            self._threads -= 1
            if heard:
                self._job = None
                self.busy_changed.emit(False)
            self._start_waiting()
        if heard:
            getattr(self, signal).emit(*values)

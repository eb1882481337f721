"""Waiting for workers off the GUI thread. Only the newest job is heard, so a late result never overwrites a newer."""

import contextlib
import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from core.base.running.error_log import log_error
from core.base.running.errors import Cancelled, ExportError, InputError, WorkerLost
from core.base.running.job import Job
from core.engine.pool import pool


class Runner(QObject):
    """Runs one piece of work at a time, on a thread; starting another cancels it. Signals arrive on the GUI thread.

    `failed` carries an `InputError`, `ExportError`, `WorkerLost` or one of the `expected` errors. Any other is
    logged, and arrives as a RuntimeError with the message for the user.
    """

    progressed = Signal(float, str)
    published = Signal(object)
    finished = Signal(object)
    failed = Signal(object)
    busy_changed = Signal(bool)
    _reported = Signal(object, str, object)

    def __init__(self, parent: QObject, *expected: type[Exception]) -> None:
        super().__init__(parent)
        self._job: Job | None = None
        self._token = object()  # marks the reports of the current job
        self._expected: tuple[type[Exception], ...] = (Cancelled, InputError, ExportError, WorkerLost, *expected)
        self._reported.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        """Whether work is under way that will be heard."""
        return self._job is not None

    def start(self, work: Callable[[Job], Any]) -> None:
        """Run `work` in place of whatever is running."""
        if self._job:
            self._job.cancel()
        self._job = job = Job(
            lambda *progress: self._report(token, "progressed", progress),
            lambda partial: self._report(token, "published", (partial,)),
        )
        self._token = token = object()
        threading.Thread(target=self._run, args=(work, job, token), name="mechdesk job", daemon=True).start()
        self.busy_changed.emit(True)

    def cancel(self) -> None:
        """Drop the work. Nothing more is heard of it, though a compilation may run to its end."""
        if self._job:
            self._job.cancel()
            self._job = None
            self.busy_changed.emit(False)

    def halt(self) -> None:
        """Drop the work, and kill its worker if it does not stop at once."""
        self.cancel()
        pool().halt_cancelled()

    def _run(self, work: Callable[[Job], Any], job: Job, token: object) -> None:
        try:
            self._report(token, "finished", (work(job),))
        except self._expected as error:
            self._report(token, "failed", (error.with_traceback(None),))
        except Exception as error:
            if threading.main_thread().is_alive():
                self._report(token, "failed", (RuntimeError(log_error(error)),))

    def _report(self, token: object, signal: str, values: tuple[Any, ...]) -> None:
        with contextlib.suppress(RuntimeError):  # the window has gone
            self._reported.emit(token, signal, values)

    def _deliver(self, token: object, signal: str, values: tuple[Any, ...]) -> None:
        if self._job is None or token is not self._token:
            return
        if signal in ("finished", "failed"):
            self._job = None
            self.busy_changed.emit(False)
        getattr(self, signal).emit(*values)

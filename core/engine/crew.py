"""Many designs on every core: this process works, and further ones join it once the work proves to be long."""

import contextlib
import threading
from collections.abc import Callable, Sequence
from types import TracebackType
from typing import Any, Self, TypeVar

from core.base.running.job import Job
from core.base.running.processor import thread_count
from core.engine.worker import Worker

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_ALONE_SECONDS = 0.2  # work that ends sooner is not worth a process's start
_MOST_HELPERS = 15  # each may take some hundred MB
_PRELOAD = "core.engine.tasks"


class Crew:
    """Use it in a `with` block, at whose end the helpers are stopped."""

    def __init__(self, helpers: int | None = None) -> None:
        self._wanted = min(thread_count() - 1, _MOST_HELPERS) if helpers is None else helpers
        self._started: list[Worker] = []
        self._changed, self._ended = threading.Condition(), threading.Event()
        self._batch: _Batch | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        with self._changed:
            self._ended.set()
            self._changed.notify_all()
        for worker in self._started:
            worker.stop()

    def map(self, function: Callable[[Job, Item], Outcome], items: Sequence[Item], job: Job) -> list[Outcome]:
        """`function(job, item)` for each item, in order. It must be a module's function, or a partial of one."""
        batch = _Batch(function, items, job)
        while self._wanted and len(items) > 1:
            self._wanted -= 1
            threading.Thread(target=self._help, name="mechdesk crew", daemon=True).start()
        with self._changed:
            self._batch = batch
            self._changed.notify_all()
        batch.work(function)
        return batch.outcomes()

    def _help(self) -> None:
        if self._ended.wait(_ALONE_SECONDS):
            return
        self._started.append(worker := Worker(niceness=0, preload=_PRELOAD))
        try:
            with contextlib.suppress(Exception):  # a helper that cannot start leaves the work to the others
                worker.call(Job(), _nothing)
                done = None
                while not self._ended.is_set():
                    with self._changed:
                        self._changed.wait_for(lambda done=done: self._batch is not done or self._ended.is_set())  # type: ignore[misc]
                        done = self._batch
                    if done is not None:
                        done.work(lambda job, item, batch=done: worker.call(job, batch.function, item))  # type: ignore[misc]
        finally:
            worker.stop()


class _Batch:
    """The items of one `map`, handed out one at a time."""

    def __init__(self, function: Callable[..., Any], items: Sequence[Any], job: Job) -> None:
        self.function, self._items, self._job = function, items, job
        self._taken, self._lock = 0, threading.Condition()
        self._done: dict[int, Any] = {}
        self._error: BaseException | None = None

    def work(self, run: Callable[[Job, Any], Any]) -> None:
        """Take items until none is left, or one has failed."""
        count = len(self._items)
        while True:
            with self._lock:
                index, self._taken = self._taken, self._taken + 1
                if index >= count or self._error:
                    return
            try:
                self._job.progress(len(self._done) / count, "Computing designs")
                outcome = run(self._job.quiet(), self._items[index])
            except BaseException as error:
                with self._lock:
                    self._error = self._error or error
                    self._lock.notify_all()
                return
            with self._lock:
                self._done[index] = outcome
                self._lock.notify_all()

    def outcomes(self) -> list[Any]:
        """Wait for the items that others took."""
        with self._lock:
            self._lock.wait_for(lambda: self._error or len(self._done) == len(self._items))
        if self._error:
            raise self._error
        return [self._done[index] for index in range(len(self._items))]


def _nothing(_: Job) -> None:
    """Answers once a helper has started."""

"""The window's workers: one for each tab or other owner, so that nobody waits for another's job."""

import functools
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from core.base.running.job import Job
from core.engine.worker import Stopped, Worker

Outcome = TypeVar("Outcome")

MOST_IDLE = 4  # each holds 60 to 300 MB; one that is stopped makes its result again when that is next wanted
GRACE_SECONDS = 0.25  # for cancelled work to reach its next check, before its process is killed
_PRELOAD = "core.engine.tasks"


class Pool:
    """A spare worker is kept started, so that a new owner, or one whose worker was stopped, waits little."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._workers: dict[str, Worker] = {}
        self._spare: Worker | None = None
        self._costs: dict[str, float] = {}

    @property
    def workers(self) -> dict[str, Worker]:
        """Those that are alive, by owner."""
        with self._lock:
            return {owner: worker for owner, worker in self._workers.items() if worker.alive}

    @property
    def busy(self) -> bool:
        """Whether any of them is working."""
        return any(worker.busy for worker in self.workers.values())

    def prepare(self) -> None:
        """Start the spare."""
        with self._lock:
            if self._spare is None or not self._spare.alive:
                self._spare = Worker(preload=_PRELOAD)

    def worker(self, owner: str) -> Worker:
        """The owner's worker, started if need be."""
        with self._lock:
            if owner not in self.workers:
                self.prepare()
                assert self._spare is not None
                self._workers[owner], self._spare = self._spare, None
                self._costs.pop(owner, None)
                self._trim(owner)
            return self._workers[owner]

    def call(self, owner: str, job: Job, function: Callable[..., Outcome], *arguments: Any) -> Outcome:
        """`Worker.call` on the owner's worker, or on its successor if it is stopped meanwhile."""
        while True:
            try:
                return self.worker(owner).call(job, function, *arguments)
            except Stopped:
                if not threading.main_thread().is_alive():
                    raise

    def call_once(self, job: Job, function: Callable[..., Outcome], *arguments: Any) -> Outcome:
        """`call` on a worker of its own, which is stopped as soon as the call ends or is cancelled."""
        with self._lock:
            self.prepare()
            worker, self._spare = self._spare, None
        assert worker is not None
        try:
            return worker.call(job, function, *arguments)
        finally:
            worker.stop()
            self.prepare()

    def record_cost(self, owner: str, seconds: float) -> None:
        """Say how long the result that a worker holds would take to make again. The cheapest are stopped first."""
        self._costs[owner] = seconds

    def halt_cancelled(self) -> None:
        """After a short grace, kill every worker in which cancelled work is still running."""

        def halt() -> None:
            for worker in self.workers.values():
                worker.stop_if_straggling(GRACE_SECONDS / 2)

        timer = threading.Timer(GRACE_SECONDS, halt)
        timer.daemon = True
        timer.start()

    def release(self, owner: str) -> None:
        """Stop an owner's worker, unless it is working."""
        with self._lock:
            if (worker := self.workers.get(owner)) and not worker.busy:
                worker.stop()

    def _trim(self, newcomer: str) -> None:
        idle = {owner: worker for owner, worker in self.workers.items() if owner != newcomer and not worker.busy}
        order = sorted(idle, key=lambda owner: (round(self._costs.get(owner, 0)), idle[owner].last_used))
        for owner in order[: max(len(idle) + 1 - MOST_IDLE, 0)]:
            idle[owner].stop()


@functools.cache
def pool() -> Pool:
    """The only one."""
    return Pool()

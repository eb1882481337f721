"""Progress, cancellation and partial results of a long computation."""

import contextlib
import copy
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from core.base.running.errors import Cancelled

Result = Any  # a job hands results on and never looks into one


class Job:
    """The link between a computation and whoever waits for it. Any thread may call it."""

    def __init__(
        self,
        on_progress: Callable[[float, str], None] | None = None,
        on_partial: Callable[[Result], None] | None = None,
    ) -> None:
        self._on_progress = on_progress
        self._on_partial = on_partial
        self._cancelled = threading.Event()
        self._listeners: list[Callable[[], None]] = []

    @property
    def wants_partial(self) -> bool:
        """Whether anyone looks at partial results; if not, skip the work of making them."""
        return self._on_partial is not None

    def cancel(self) -> None:
        """Make the computation raise `Cancelled` at its next check."""
        self._cancelled.set()
        for listener in list(self._listeners):
            listener()

    @contextlib.contextmanager
    def on_cancel(self, listener: Callable[[], None]) -> Iterator[None]:
        """Within the block, cancelling also calls `listener`, which can wake a thread that waits."""
        self._listeners.append(listener)
        try:
            self.check()
            yield
        finally:
            self._listeners.remove(listener)

    def check(self) -> None:
        """Raise `Cancelled` if the job was cancelled."""
        if self._cancelled.is_set():
            raise Cancelled

    def progress(self, fraction: float, text: str = "") -> None:
        """Report the share done, 0 to 1, and check for cancellation."""
        self.check()
        if self._on_progress:
            self._on_progress(min(max(fraction, 0.0), 1.0), text)

    def publish(self, result: Result) -> None:
        """Offer the best result so far. It must be true as it stands: Cancel keeps it, and it can be exported."""
        self.check()
        if self._on_partial:
            self._on_partial(result)

    def amending(self, amend: Callable[[Result], Result]) -> "Job":
        """The same job, whose partial results pass through `amend` before they are offered."""
        amended, offer = copy.copy(self), self._on_partial
        amended._on_partial = (lambda result: offer(amend(result))) if offer else None
        return amended

    def quiet(self) -> "Job":
        """A job that is cancelled with this one, and reports nothing."""
        silent = copy.copy(self)
        silent._on_progress = silent._on_partial = None
        return silent

    def part(self, start: float, end: float, *, partial: bool = True) -> "Job":
        """A job for one stage, whose progress from 0 to 1 fills `start` to `end` of this one's.

        Without `partial`, the stage's partial results are not wanted.
        """
        stage = copy.copy(self)
        stage._on_progress = lambda fraction, text: self.progress(start + (end - start) * fraction, text)
        stage._on_partial = self._on_partial if partial else None
        return stage


#: Calls `function(job, item)` for each item, and returns the outcomes in order.
Mapper = Callable[[Callable[[Job, Any], Any], Sequence[Any], Job], list[Any]]


def one_by_one(function: Callable[[Job, Any], Any], items: Sequence[Any], job: Job) -> list[Any]:
    """The `Mapper` that works in this process."""
    outcomes = []
    for index, item in enumerate(items):
        job.progress(index / len(items), "Computing designs")
        outcomes.append(function(job.part(index / len(items), (index + 1) / len(items), partial=False), item))
    return outcomes

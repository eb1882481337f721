"""Progress, cancellation and partial results of a long computation."""

import copy
import threading
from collections.abc import Callable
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

    @property
    def wants_partial(self) -> bool:
        """Whether anyone looks at partial results; if not, skip the work of making them."""
        return self._on_partial is not None

    def cancel(self) -> None:
        """Make the computation raise `Cancelled` at its next check."""
        self._cancelled.set()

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

    def part(self, start: float, end: float, *, partial: bool = True) -> "Job":
        """A job for one stage, whose progress from 0 to 1 fills `start` to `end` of this one's.

        Without `partial`, the stage's partial results are not wanted.
        """
        stage = copy.copy(self)
        stage._on_progress = lambda fraction, text: self.progress(start + (end - start) * fraction, text)
        stage._on_partial = self._on_partial if partial else None
        return stage

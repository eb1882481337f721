"""One worker process, as its parent sees it."""

import atexit
import contextlib
import itertools
import multiprocessing
import multiprocessing.util  # so that its own handler at exit, which waits for children, runs after ours
import queue
import threading
import time
import weakref
from collections.abc import Callable
from typing import Any, TypeVar

from core.base.running.errors import Cancelled, WorkerLost
from core.base.running.job import Job

Outcome = TypeVar("Outcome")

NICENESS = 4  # so that work on every core leaves the window its turn
_LONGEST_STRAGGLE = 90.0  # seconds for which cancelled work may run on unasked: longer than any compilation
_KILLED = -9

_workers: "weakref.WeakSet[Worker]" = weakref.WeakSet()


class Stopped(Exception):
    """The worker was stopped on purpose while this call ran. It may be made again on another."""


class Worker:
    """It starts in the background. Any thread may call it, and several calls run at once."""

    def __init__(self, *, niceness: int = NICENESS, preload: str = "", host: Callable[..., None] | None = None) -> None:
        self.alive, self.last_used = True, time.monotonic()
        self._process: Any = None
        self._lock, self._numbers = threading.Lock(), itertools.count()
        self._outbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._inboxes: dict[int, queue.SimpleQueue[tuple[str, Any]]] = {}
        self._stragglers: dict[int, float] = {}  # calls that were cancelled and have not ended, and since when
        _workers.add(self)
        threading.Thread(target=self._run, args=(niceness, preload, host), name="mechdesk worker", daemon=True).start()

    @property
    def pid(self) -> int | None:
        """The process's number, once it has started."""
        return self._process and self._process.pid

    @property
    def busy(self) -> bool:
        """Whether any call is running, cancelled or not."""
        return self.alive and bool(self._inboxes)

    def call(self, job: Job, function: Callable[..., Outcome], *arguments: Any) -> Outcome:
        """Wait for `function(job, *arguments)`, a module's function. Its progress and partial results come to `job`.

        Raises what the function raises, `Cancelled` as soon as the job is cancelled, `WorkerLost` or `Stopped`.
        """
        job.check()
        number, inbox = next(self._numbers), queue.SimpleQueue[tuple[str, Any]]()
        with self._lock:
            if not self.alive:
                raise Stopped
            self._inboxes[number], self.last_used = inbox, time.monotonic()
        self._outbox.put(("call", number, (function, arguments, job.wants_partial)))
        try:
            with job.on_cancel(lambda: inbox.put(("failed", Cancelled()))):
                while True:
                    kind, content = inbox.get()
                    if kind == "finished":
                        outcome: Outcome = content
                        return outcome
                    if kind == "failed":
                        raise content
                    if kind == "partial":
                        job.publish(content)
                    else:
                        job.progress(*content)
        finally:
            self._abandon(number)

    def note(self, function: Callable[..., object], *arguments: Any) -> None:
        """Have a quick function called there, without waiting. A finaliser may use this."""
        self._outbox.put(("note", -1, (function, arguments)))

    def stop_if_straggling(self, seconds: float) -> None:
        """Stop the process if a call that was cancelled so long ago is still running."""
        if any(time.monotonic() - since >= seconds for since in list(self._stragglers.values())):
            self.stop()

    def stop(self, error: Exception | None = None) -> None:
        """Kill the process. Its running calls raise `error`, or else `Stopped`."""
        with self._lock:
            self.alive, inboxes, self._inboxes = False, self._inboxes, {}
            self._stragglers.clear()
            if self._process is not None:
                self._process.kill()
        self._outbox.put(None)
        for inbox in inboxes.values():
            inbox.put(("failed", error or Stopped()))

    def _abandon(self, number: int) -> None:
        with self._lock:
            if number in self._inboxes:
                self._stragglers[number] = time.monotonic()
                self._outbox.put(("cancel", number, None))

    def _run(self, niceness: int, preload: str, host: Callable[..., None] | None) -> None:
        """Start the process and feed it. On Linux it dies with the thread that started it, so this one stays."""
        from core.engine.channel import Channel
        from core.engine.serving import serve

        context = multiprocessing.get_context("spawn")
        try:
            ours, theirs = context.Pipe()
            process = context.Process(target=serve, args=(theirs, niceness, preload, host), name="mechdesk worker")
            process.start()
        except OSError as error:
            self.stop(WorkerLost(f"A solver process could not be started: {error.strerror}."))
            return
        theirs.close()
        self._process, channel = process, Channel(ours)
        listener = threading.Thread(target=self._listen, args=(channel,), name="mechdesk listener", daemon=True)
        listener.start()
        while self.alive:
            self.stop_if_straggling(_LONGEST_STRAGGLE)
            with contextlib.suppress(queue.Empty, OSError):
                if message := self._outbox.get(timeout=_LONGEST_STRAGGLE / 4):
                    self._send(channel, message)
        process.kill()
        listener.join()
        channel.close()

    def _send(self, channel: Any, message: tuple[str, int, Any]) -> None:
        try:
            channel.send(message)
        except OSError:
            raise
        except Exception as error:  # something that cannot be pickled
            self._deliver("failed", message[1], error)

    def _listen(self, channel: Any) -> None:
        try:
            while True:
                self._deliver(*channel.receive())
        except (EOFError, OSError):
            self._process.join(1)
            code = self._process.exitcode
            cause = "was killed, perhaps for lack of memory" if code == _KILLED else f"crashed (exit code {code})"
            self.stop(WorkerLost(f"The solver's process {cause}."))
        except Exception as error:  # an answer that cannot be unpickled, or does not fit in memory
            self.stop(error)
        self._process.join()

    def _deliver(self, kind: str, number: int, content: Any) -> None:
        if isinstance(content, MemoryError):
            self.stop(WorkerLost("The solver ran out of memory."))
            return
        with self._lock:
            ended = kind in ("finished", "failed")
            inbox = self._inboxes.pop(number, None) if ended else self._inboxes.get(number)
            if ended:
                self._stragglers.pop(number, None)
        if inbox:
            inbox.put((kind, content))


@atexit.register
def stop_all() -> None:
    """Stop every worker of this process."""
    for worker in list(_workers):
        worker.stop()

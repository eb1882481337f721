"""The inside of a worker: it runs each request on a thread, and ends the moment that its parent does."""

import contextlib
import ctypes
import gc
import importlib
import os
import signal
import sys
import time
import traceback
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from core.base.running.errors import Cancelled, ExportError, InputError
from core.base.running.job import Job
from core.base.running.memory import release_freed_memory
from core.engine.channel import Channel

# Cancelled work runs on until its next check. New work of its kind starts beside it, but not without bound.
_THREADS_PER_FUNCTION = 3
_PROGRESS_SECONDS = 0.05
_LARGE_WORK_SECONDS = 0.2  # after quicker work, such as an edit, the next one needs the same memory again
_PR_SET_PDEATHSIG = 1

#: Runs the loop that it is given, for a worker whose main thread is needed for something else.
Host = Callable[[Callable[[], None]], None]


def serve(connection: Any, niceness: int, preload: str, host: Host | None = None) -> None:
    """Answer requests until the pipe closes."""
    _bind_to_parent(niceness)
    if host:
        host(lambda: _answer_all(connection, preload))
    else:
        _answer_all(connection, preload)


def _answer_all(connection: Any, preload: str) -> None:
    channel = Channel(connection)
    lanes: defaultdict[object, ThreadPoolExecutor] = defaultdict(lambda: ThreadPoolExecutor(_THREADS_PER_FUNCTION))
    running: dict[int, tuple[Job, Future[None]]] = {}
    try:
        if preload:
            _load(preload)
        while True:
            verb, number, content = channel.receive()
            if verb == "call":
                job = _reporting_job(channel, number, wants_partial=content[2])
                running[number] = job, lanes[content[0]].submit(_answer, channel, number, job, *content[:2])
                running[number][1].add_done_callback(lambda _, number=number: running.pop(number, None))  # type: ignore[misc]
            elif verb == "note":
                content[0](*content[1])
            elif found := running.get(number):
                found[0].cancel()
                if found[1].cancel():
                    channel.send(("failed", number, Cancelled()))
    except (EOFError, OSError):
        os._exit(0)  # a thread may be deep in a compiler or a kernel, and nothing here needs saving
    except BaseException:
        traceback.print_exc()
        os._exit(1)


def _load(module: str) -> None:
    """What imports make lasts, so the collector need not look it over, now or during a job."""
    gc.disable()
    importlib.import_module(module)
    gc.freeze()
    gc.enable()


def _bind_to_parent(niceness: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C in a terminal is the parent's to handle
    if sys.platform != "win32":
        os.nice(niceness)
    if sys.platform == "linux":  # the closed pipe is not noticed while a library holds the interpreter lock
        with contextlib.suppress(OSError, AttributeError):
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _reporting_job(channel: Channel, number: int, *, wants_partial: bool) -> Job:
    last = 0.0

    def progress(fraction: float, text: str) -> None:
        nonlocal last
        if time.monotonic() - last > _PROGRESS_SECONDS:
            last = time.monotonic()
            channel.send(("progress", number, (fraction, text)))

    return Job(progress, (lambda partial: channel.send(("partial", number, partial))) if wants_partial else None)


def _answer(channel: Channel, number: int, job: Job, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
    begun = time.monotonic()
    try:
        job.check()
        channel.send(("finished", number, function(job, *arguments)))
    except BaseException as error:
        channel.send(("failed", number, _portable(error)))
    if time.monotonic() - begun > _LARGE_WORK_SECONDS:
        release_freed_memory()


def _portable(error: BaseException) -> Exception:
    """The error with its traceback as a note. A library's own class would make the window load that library."""
    if isinstance(error, Cancelled | InputError | ExportError):
        return error
    if isinstance(error, MemoryError):
        return MemoryError()
    portable = RuntimeError(f"{type(error).__name__}: {error}")
    portable.add_note("".join(traceback.format_exception(error)))
    return portable

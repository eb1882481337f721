"""What every benchmark uses. A benchmark module has `rows()`, which yields `Row`s."""

import contextlib
import io
import multiprocessing
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from core.engine.worker import stop_all

RELEASE = "94f3840"  # the baseline
ROOT = Path(__file__).parent.parent

Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Row:
    """One figure. `met` says whether it reaches its target; it is None for a figure that is only recorded."""

    what: str
    measured: str
    target: str = ""
    met: bool | None = None
    baseline: str = ""  # the peer or baseline, with its own figure

    @classmethod
    def time(cls, what: str, taken: float, limit: float | None = None, baseline: str = "") -> "Row":
        """A time in seconds, against a limit if there is one."""
        return cls(what, duration(taken), duration(limit) if limit else "", taken <= limit if limit else None, baseline)

    @classmethod
    def memory(cls, what: str, megabytes: float, limit: float | None = None, baseline: str = "") -> "Row":
        """A peak memory in MB, against a limit if there is one."""
        return cls(
            what,
            f"{megabytes:.0f} MB",
            f"{limit:.0f} MB" if limit else "",
            megabytes <= limit if limit else None,
            baseline,
        )


def duration(taken: float) -> str:
    """Seconds as text, to three digits."""
    return f"{1000 * taken:.3g} ms" if taken < 0.9995 else f"{taken:.3g} s"


def seconds(work: Callable[[], object], repeats: int = 5, *, warm_up: bool = True) -> float:
    """The median wall time of some work."""
    if warm_up:
        work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def in_new_process(function: Callable[..., Outcome], *arguments: Any) -> Outcome:
    """Call a module's function in a fresh interpreter, which has nothing loaded or compiled."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_leaving_no_workers, function, *arguments).result()


def _leaving_no_workers(function: Callable[..., Outcome], *arguments: Any) -> Outcome:
    """A child process waits for its own children before it runs any handler at exit, so they are stopped here."""
    try:
        return function(*arguments)
    finally:
        stop_all()


def peak_megabytes(code: str) -> float:
    """The peak resident memory of a fresh Python process that runs `code` (Linux)."""
    report = "\nprint(next(line for line in open('/proc/self/status') if line.startswith('VmHWM')).split()[1])"
    done = subprocess.run(
        [sys.executable, "-c", code + report], cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True
    )
    return int(done.stdout.split()[-1]) / 1024


@contextlib.contextmanager
def released_source() -> Iterator[Path]:
    """A temporary checkout of `RELEASE`, which must be in the Git history."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        yield Path(folder)

"""How long the GUI thread is blocked during jobs, in the real window."""

import contextlib
import functools
import itertools
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from benchmarks.measure import Row, duration, in_new_process
from core.design.examples import example
from core.export import write_all
from tools.screenshots import open_window, settle, wait_until

if TYPE_CHECKING:
    from gui.window import MainWindow

_TARGET = 0.05
_DISTURBED = 0.025  # a run in which an idle process stalls for longer measures the host, and is repeated
_MOST_RUNS = 12
_SLEEPER = """
import os, select, sys, time
os.sched_setaffinity(0, {int(sys.argv[1])})
print(flush=True)
longest, last = 0.0, time.perf_counter()
while not select.select([0], [], [], 0.005)[0]:
    longest, last = max(longest, time.perf_counter() - last), time.perf_counter()
print(longest)
"""


class Run(NamedTuple):
    """In seconds: the longest block, the whole job, and the longest stall of a process that only sleeps."""

    block: float
    whole: float
    stall: float


def longest_block(begin: Callable[[], object], done: Callable[[], bool]) -> tuple[float, float]:
    """The longest gap between the ticks of a 1 ms timer from `begin` until `done`, and the whole time."""
    ticks = [time.perf_counter()]

    def tick() -> bool:
        ticks.append(time.perf_counter())
        return done()

    begin()
    wait_until(tick)
    return max(after - before for before, after in itertools.pairwise(ticks)), ticks[-1] - ticks[0]


def watched(begin: Callable[[], object], done: Callable[[], bool]) -> Run:
    """Run a job, with a sleeping process on each core."""
    with contextlib.ExitStack() as stack:
        commands = ([sys.executable, "-c", _SLEEPER, str(core)] for core in os.sched_getaffinity(0))
        sleepers = [
            stack.enter_context(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
            for command in commands
        ]
        for sleeper in sleepers:
            assert sleeper.stdout is not None
            sleeper.stdout.readline()
        return Run(*longest_block(begin, done), max(float(sleeper.communicate()[0]) for sleeper in sleepers))


def first_use(name: str, window: "MainWindow") -> Run:
    """Open an example in a tab that is already built."""
    window.tabs.show_tool(example(name).tool)
    tab = window.tabs.current
    wait_until(lambda: tab.result)
    tab.cancel()
    settle(window)
    return watched(lambda: window.files.open_example(name), lambda: tab.settled)


def turning(window: "MainWindow") -> Run:
    """Cover the robot, and meanwhile ask for one frame after another."""
    window.files.open_example("workspace-robot")
    tab = window.tabs.current
    tab.pages.choose("mechanism")
    settle(window)
    assert tab.pages.view_page.scene is not None
    canvas = tab.pages.view_page.scene.canvas

    def turn_until_done() -> bool:
        if tab.runner.busy:
            canvas.camera.orbit(0.1, 0)
            canvas.redraw()
        return tab.settled

    return watched(tab.compute, turn_until_done)


def sweeping(window: "MainWindow") -> Run:
    """Sweep the angle of a simulated die."""
    from gui.pages import SWEEP

    window.files.open_example("bushing-pressing")
    window.tabs.current.pages.choose(SWEEP)
    settle(window)
    page = window.tabs.current.pages.sweep_page
    page.range.varied.setCurrentIndex(page.range.varied.findData("die_half_angle_deg"))
    for box, text in ((page.range.start, "10"), (page.range.stop, "20"), (page.steps, "6")):
        box.setText(text)
    run = watched(page.run, lambda: not page.runner.busy)
    assert page.sweep is not None, page.veil.text
    return run


def exporting(window: "MainWindow") -> Run:
    """Write the hob's reports, drawings and solids."""
    files, runner = window.tabs.current.export_files(), window.exports.runner
    with tempfile.TemporaryDirectory() as folder:
        return watched(lambda: runner.start(lambda job: str(write_all(files, folder, job))), lambda: not runner.busy)


_JOBS: dict[str, Callable[["MainWindow"], Run]] = {
    "Compiling the solver and sizing a die": functools.partial(first_use, "bushing-repair"),
    "Compiling the solver and mapping the crusher": functools.partial(first_use, "crusher-windows"),
    "Compiling the solver and covering the robot": functools.partial(first_use, "workspace-robot"),
    "Covering the robot while its 3-D view is turned": turning,
    "Sweeping six pressings": sweeping,
    "Exporting all of the hob": exporting,
}


def _in_new_window(what: str, home: str) -> Run:
    os.environ["MECHDESK_HOME"] = home
    settle(window := open_window())
    return _JOBS[what](window)


def _run(what: str) -> Run:
    with tempfile.TemporaryDirectory() as home:
        return in_new_process(_in_new_window, what, home)


def rows() -> Iterator[Row]:
    """The figures. Each run has a process of its own, and an empty cache."""
    for what in _JOBS:
        runs = [_run(what)]
        while runs[-1].stall > _DISTURBED and len(runs) < _MOST_RUNS:
            runs.append(_run(what))
        *disturbed, run = runs
        baseline = f"a job of {duration(run.whole)}; an idle process: {duration(run.stall)}"
        if disturbed:
            block, _, stall = map(duration, max(disturbed))
            baseline += f". Disturbed runs: {len(disturbed)}, the worst {block} with a stall of {stall}"
        yield Row.time(what, run.block, _TARGET, baseline)

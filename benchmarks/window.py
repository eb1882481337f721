"""The real window under Xvfb with software OpenGL: start, edits, responsiveness and memory."""

import gc
import itertools
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import psutil

from benchmarks.measure import ROOT, Row, duration
from core.design import Design
from core.examples import example
from core.sweep import variable_inputs
from core.tools import TOOLS
from tools.screenshots import open_window, settle, wait_until

if TYPE_CHECKING:
    from gui.window import MainWindow

# Both programs print a line when their window is first painted; Mechdesk prints another when its first plot is drawn.
_WATCH = """
import os, sys
from PySide6.QtCore import QEvent, QObject, QTimer
class Watch(QObject):
    def eventFilter(self, widget, event):
        if event.type() == QEvent.Type.Paint:
            widget.removeEventFilter(self)
            QTimer.singleShot(0, lambda: print("painted", flush=True))
        return False
"""
_BARE = """
import pyqtgraph
application, watch = pyqtgraph.mkQApp(), Watch()
(window := pyqtgraph.PlotWidget()).viewport().installEventFilter(watch)
window.show()
application.exec()
"""
_OURS = """
import gui.launch, main
gui.launch.create_application()
from gui.window import MainWindow
show, watch = MainWindow.show, Watch()
def watched(window):
    window.tabs.tabBar().installEventFilter(watch)
    window.tabs.built.connect(lambda tab: tab.pages.view_page.drawn.connect(lambda: print("drawn", flush=True)))
    show(window)
MainWindow.show = watched
main.main()
"""
_LONG_JOBS = {
    "bushing": ("sizing a die", "bushing-repair"),
    "crusher": ("the stability map", "crusher-windows"),
    "workspace": ("the whole robot", "workspace-robot"),
}


def start_times(code: str, lines: int) -> list[float]:
    """The median time from starting a process to each line that it prints, after one start to warm the caches."""
    runs = []
    for _ in range(6):
        begun = time.perf_counter()
        with subprocess.Popen([sys.executable, "-c", _WATCH + code], cwd=ROOT, stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            runs.append([process.stdout.readline() and time.perf_counter() - begun for _ in range(lines)])
            process.kill()
    return [statistics.median(map(float, times)) for times in zip(*runs[1:], strict=True)]


def typist(window: "MainWindow", tool: str) -> Callable[[int], float]:
    """A function that types another value into the tool's first real number, and times it until the plot is painted."""
    from PySide6.QtWidgets import QApplication

    from gui.form.editors import NumberEditor

    window.tabs.show_tool(tool)
    settle(window)
    tab, drawn = window.tabs.current, list[None]()
    entries = variable_inputs(window.document.with_tool(tool).inputs(tool))
    key, entry = next(
        (key, e) for key, e in entries.items() if e.value and e.field.kind == "number" and not e.field.size
    )
    editor = tab.form.editor(key)
    assert isinstance(editor, NumberEditor)
    tab.pages.view_page.drawn.connect(lambda: drawn.append(None))

    def edit(count: int) -> float:
        drawn.clear()
        editor.boxes[0].setText(text := f"{entry.value * (1 + (count + 1) * 1e-5):.9g}")
        begun = time.perf_counter()
        editor.boxes[0].textEdited.emit(text)
        wait_until(lambda: drawn, 20)
        QApplication.processEvents()
        taken = time.perf_counter() - begun
        wait_until(lambda: tab.settled)
        return taken

    return edit


def longest_block(begin: Callable[[], object], done: Callable[[], bool]) -> tuple[float, float]:
    """The longest gap between the ticks of a 1 ms timer from `begin` until `done`, and the whole time."""
    ticks = [time.perf_counter()]

    def tick() -> bool:
        ticks.append(time.perf_counter())
        return done()

    begin()
    wait_until(tick)
    return max(after - before for before, after in itertools.pairwise(ticks)), ticks[-1] - ticks[0]


def job_rows(window: "MainWindow") -> Iterator[Row]:
    """The GUI thread during long jobs, each begun by an edit."""
    for tool, (title, name) in _LONG_JOBS.items():
        window.tabs.show_tool(tool)
        table = Design.parse(example(name).text).tables[tool]
        window.document.set_table(tool, table)
        window.tabs.current.cancel()
        settle(window)
        tab = window.tabs.current
        block, whole = longest_block(tab.compute, lambda tab=tab: tab.settled)  # type: ignore[misc]
        yield Row.time(f"Longest block of the GUI thread: {title}", block, 0.1, f"{duration(whole)} if it ran there")
    window.tabs.show_tool("hob")
    settle(window)
    files, runner = window.tabs.current.export_files(), window.exports.runner
    block, whole = longest_block(
        lambda: runner.start(lambda job: [f.build(job) for f in files]), lambda: not runner.busy
    )
    yield Row.time(
        "Longest block of the GUI thread: exporting all of the hob", block, 0.1, f"{duration(whole)} if it ran there"
    )


def rows() -> Iterator[Row]:
    """The figures."""
    window = open_window()
    settle(window)
    (bare,), (painted, drawn) = start_times(_BARE, 1), start_times(_OURS, 2)
    yield Row.time("Warm start to the window on screen", painted, 1.5, f"an empty pyqtgraph window: {duration(bare)}")
    yield Row.time("Warm start to the first result and plot", drawn)

    for key, tool in TOOLS.items():
        edit = typist(window, key)
        taken = statistics.median(edit(count) for count in range(15))
        yield Row.time(f"Edit to painted result: {tool.title}", taken, 0.1 if tool.always_open else 0.3)

    edit, sizes = typist(window, "hob"), []
    for count in range(600):
        edit(count)
        if count + 1 in (100, 600):
            gc.collect()
            sizes.append(psutil.Process(os.getpid()).memory_info().rss / 2**20)
    yield Row.memory(
        "Growth of memory over 500 edits",
        max(sizes[1] - sizes[0], 0),
        10,
        f"{sizes[0]:.0f} MB before them, with every tool open",
    )
    yield from job_rows(window)

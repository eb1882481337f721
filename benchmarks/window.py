"""The real window under Xvfb with software OpenGL: start, edits, responsiveness and memory."""

import gc
import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import psutil

from benchmarks.measure import ROOT, Row, duration
from core.design import Design
from core.examples import example
from core.export import write_all
from core.sweep import variable_inputs
from core.tools import TOOLS
from tools.screenshots import open_window, settle, wait_until

if TYPE_CHECKING:
    from gui.window import MainWindow

# Both programs print a line when their window is first painted; Mechdesk prints another when its first plot is drawn.
_WATCH = """
import os, sys
from PySide6.QtCore import QEvent, QObject
class Watch(QObject):
    def eventFilter(self, widget, event):
        if event.type() == QEvent.Type.Paint:
            widget.removeEventFilter(self)
            print("painted", flush=True)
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


def start_times(code: str, *words: str) -> list[float]:
    """The median time from starting a process until it prints each word, after one start to warm the caches."""
    runs = []
    for _ in range(6):
        begun, seen = time.perf_counter(), dict[str, float]()
        command = [sys.executable, "-c", _WATCH + code]
        with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
            for line in process.stdout or ():
                seen.setdefault(line.strip(), time.perf_counter() - begun)
                if len(seen) == len(words):
                    process.kill()
        runs.append(seen)
    return [statistics.median(seen[word] for seen in runs[1:]) for word in words]


def typist(window: "MainWindow", tool: str) -> Callable[[int], float]:
    """A function that types another value into the tool's first real number, and times it until the plot is painted."""
    from PySide6.QtCore import QCoreApplication, QEvent

    from gui.form.editors import NumberEditor

    window.tabs.show_tool(tool)
    settle(window)
    tab, drawn = window.tabs.current, list[float]()
    entries = variable_inputs(window.document.with_tool(tool).inputs(tool))
    key, entry = next(
        (key, e) for key, e in entries.items() if e.value and e.field.kind == "number" and not e.field.size
    )
    editor = tab.form.editor(key)
    assert isinstance(editor, NumberEditor)

    def paint() -> None:
        if not drawn:
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            window.repaint()
            drawn.append(time.perf_counter())

    tab.pages.view_page.drawn.connect(paint)

    def edit(count: int) -> float:
        drawn.clear()
        editor.boxes[0].setText(text := f"{entry.value * (1 - (count + 1) * 1e-6):.10g}")
        begun = time.perf_counter()
        editor.boxes[0].textEdited.emit(text)
        wait_until(lambda: drawn, 20)
        taken = drawn[0] - begun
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
    """The GUI thread during long jobs, each begun with its tab already showing a first result."""
    for tool, (title, name) in _LONG_JOBS.items():
        window.tabs.show_tool(tool)
        table = Design.parse(example(name).text).tables[tool]
        window.document.set_table(tool, table)
        tab = window.tabs.current
        wait_until(lambda tab=tab: tab.result)  # type: ignore[misc]
        tab.cancel()
        settle(window)
        block, whole = longest_block(tab.compute, lambda tab=tab: tab.settled)  # type: ignore[misc]
        yield Row.time(f"Longest block of the GUI thread: {title}", block, 0.1, f"{duration(whole)} if it ran there")
    window.tabs.show_tool("hob")
    settle(window)
    scratch = tempfile.TemporaryDirectory()
    folder = scratch.name
    files, runner = window.tabs.current.export_files(), window.exports.runner
    block, whole = longest_block(
        lambda: runner.start(lambda job: str(write_all(files, folder, job))), lambda: not runner.busy
    )
    yield Row.time(
        "Longest block of the GUI thread: exporting all of the hob", block, 0.1, f"{duration(whole)} if it ran there"
    )


def rows() -> Iterator[Row]:
    """The figures."""
    window = open_window()
    settle(window)
    (bare,), (painted, drawn) = start_times(_BARE, "painted"), start_times(_OURS, "painted", "drawn")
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

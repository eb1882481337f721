"""The real window under Xvfb with software OpenGL: start, edits and memory."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING
from unittest import mock

import psutil

from benchmarks.blocking import longest_block
from benchmarks.measure import ROOT, Row, duration
from core.engine.pool import pool
from core.engine.worker import stop_all
from core.sweep import variable_inputs
from core.tools import TOOLS
from tools.screenshots import open_window, settle, wait_until

if TYPE_CHECKING:
    from gui.window import MainWindow

# Both programs print a line when their window is first painted; Mechdesk prints another when its first plot is drawn.
_WATCH = """
import os, sys
def Watch():
    from PySide6.QtCore import QEvent, QObject
    class Filter(QObject):
        def eventFilter(self, widget, event):
            if event.type() == QEvent.Type.Paint:
                widget.removeEventFilter(self)
                print("painted", flush=True)
            return False
    return Filter()
"""
_BARE = """
import pyqtgraph
application, watch = pyqtgraph.mkQApp(), Watch()
(window := pyqtgraph.PlotWidget()).viewport().installEventFilter(watch)
window.show()
application.exec()
"""
OUR_START = """
import gui.launch, main
def watch_the_window():
    gui.launch.create_application, application = create, create()
    from gui.window import MainWindow
    show, application.watch = MainWindow.show, Watch()
    def watched(window):
        window.tabs.tabBar().installEventFilter(application.watch)
        window.tabs.built.connect(lambda tab: tab.pages.view_page.drawn.connect(lambda: print("drawn", flush=True)))
        show(window)
    MainWindow.show = watched
    return application
create, gui.launch.create_application = gui.launch.create_application, watch_the_window
main.main()
"""


def start_times(code: str, *words: str, folder: Path = ROOT) -> list[float]:
    """The median time from starting a process until it prints each word, after one start to warm the caches."""
    runs = []
    for _ in range(6):
        begun, seen = time.perf_counter(), dict[str, float]()
        command = [sys.executable, "-c", _WATCH + code]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
            for line in process.stdout or ():
                seen.setdefault(line.strip(), time.perf_counter() - begun)
                if len(seen) == len(words):
                    process.kill()
        runs.append(seen)
    return [statistics.median(seen[word] for seen in runs[1:]) for word in words]


def typist(window: "MainWindow", tool: str, page: str = "") -> Callable[[int], float]:
    """A function that types another value into the tool's first real number, and times it until the plot is painted."""
    from PySide6.QtCore import QCoreApplication, QEvent

    from gui.form.editors import NumberEditor

    window.tabs.show_tool(tool)
    window.tabs.current.pages.choose(page)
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
        return drawn[0] - begun

    return edit


def opening_block(window: "MainWindow", tool: str) -> float:
    """The longest block of the GUI thread while a tab is built, and its first result drawn."""
    return longest_block(lambda: window.tabs.show_tool(tool), lambda: window.tabs.current.settled)[0]


def family() -> list[psutil.Process]:
    """The window's process, then its workers."""
    return [psutil.Process(), *psutil.Process().children(recursive=True)]


def megabytes(kind: str = "rss") -> list[float]:
    """The size of each process of the program. The virtual display is no part of it."""
    return [getattr(each.memory_full_info(), kind) / 2**20 for each in family() if each.name() != "Xvfb"]


def cancel_time(window: "MainWindow") -> float:
    """From Cancel until no worker is busy, in the middle of a compilation."""
    with tempfile.TemporaryDirectory() as home, mock.patch.dict(os.environ, MECHDESK_HOME=home):
        stop_all()
        window.files.open_example("crusher-windows")
        window.tabs.current.compute()
        wait_until(lambda: window.tabs.current.result)
        later = time.monotonic() + 3
        wait_until(lambda: time.monotonic() > later)
        worker, begun = psutil.Process(pool().worker("crusher").pid), time.perf_counter()
        window.tabs.current.cancel()
        wait_until(lambda: not worker.is_running())
        taken = time.perf_counter() - begun
        stop_all()
    return taken


def edit_beside_a_job(window: "MainWindow") -> Row:
    """Edits of the hob while the crusher's map takes every core."""
    edit = typist(window, "hob")
    window.files.open_example("crusher-windows")
    window.document.edit("crusher", {"map_cells": [160, 80]})  # so that it outlasts the edits
    crusher = window.tabs.current
    crusher.compute()
    wait_until(lambda: crusher.result)
    window.tabs.show_tool("hob")
    times = []
    for count in range(15):
        times.append(edit(count))
        wait_until(lambda: window.tabs.current.settled)
    assert crusher.runner.busy
    crusher.cancel()
    return Row.time("Edit to painted result: Gear hob, during the crusher's map", statistics.median(times), 0.1)


def memory_row(window: "MainWindow", tool: str, page: str) -> Row:
    """The growth over 500 edits that follow 100 others, each made as soon as the last is painted."""
    edit, sizes = typist(window, tool, page), []
    for count in range(600):
        edit(count)
        if count + 1 in (100, 600):
            settle(window)
            sizes.append(sum(megabytes()))
    what = f"Growth of memory over 500 edits: {TOOLS[tool].title}, {'3-D view' if page else 'plot'}"
    return Row.memory(what, max(sizes[1] - sizes[0], 0), 10, f"{sizes[0]:.0f} MB before them, in all processes")


def rows() -> Iterator[Row]:
    """The figures."""
    window = open_window()
    settle(window)
    (bare,), (painted, drawn) = start_times(_BARE, "painted"), start_times(OUR_START, "painted", "drawn")
    yield Row.time("Warm start to the window on screen", painted, 1.5, f"an empty pyqtgraph window: {duration(bare)}")
    yield Row.time("Warm start to the first result and plot", drawn)

    ten = dict(list(TOOLS.items())[:10])
    longest, title = max((opening_block(window, key), tool.title) for key, tool in list(ten.items())[1:])
    yield Row.time(f"Longest pause when a tab is first opened ({title})", longest)

    for key, tool in list(ten.items())[:5]:  # the others have a benchmark of their own
        edit, times = typist(window, key), []
        for count in range(15):
            times.append(edit(count))
            wait_until(lambda: window.tabs.current.settled)
        limit = 0.1 if tool.always_open else 0.3
        yield Row.time(f"Edit to painted result: {tool.title}", statistics.median(times), limit)

    for key in reversed(ten):
        window.tabs.show_tool(key)
        window.tabs.current.pages.choose("solids")
        settle(window)
        window.tabs.current.pages.choose("")
        settle(window)
    yield Row.memory("The window's process, with ten tools open and each one's solid viewed", megabytes()[0], 300)
    summed = f"{len(megabytes())} processes; with shared pages counted in each, {sum(megabytes()):.0f} MB"
    yield Row.memory("All processes then", sum(megabytes("pss")), 1000, summed)
    yield memory_row(window, "hob", "")
    yield memory_row(window, "workspace", "mechanism")
    yield edit_beside_a_job(window)
    yield Row.time("Cancel during a compilation, until its process has gone", cancel_time(window), 0.5)

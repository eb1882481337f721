"""The middle of a tab: a button per view and table, then Compare and Sweep, over the page that is chosen."""

import functools

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QToolButton, QWidget

from core.base.inputs.validation import Inputs
from core.design import Design
from core.engine.remote import RemoteResult
from core.export import ExportFile
from gui.base.widgets import FlowLayout, Veil, button, column, holder
from gui.pages import COMPARE, SWEEP
from gui.pages.compare_page import ComparePage
from gui.pages.sweep_page import SweepPage
from gui.pages.table_page import TablePage
from gui.pages.view_page import ViewPage

_BUTTON_STYLE = """
QToolButton { border: 1px solid rgba(128, 136, 146, 110); border-radius: 3px; padding: 2px 3px; color: palette(text) }
QToolButton:hover, QToolButton:focus { border-color: palette(highlight) }
QToolButton:checked { background: palette(highlight); color: palette(highlighted-text) }
"""


class Pages(QWidget):
    """Only the page that is shown is drawn. The user's choice holds even while a result lacks that page."""

    export_asked = Signal(ExportFile)

    def __init__(self, tool: str) -> None:
        super().__init__()
        self._current: tuple[Design, Inputs, RemoteResult] | None = None
        self._titles: dict[str, str] = {}
        self.wanted = ""
        self.buttons: dict[str, QToolButton] = {}
        self._bar = FlowLayout()
        self.view_page, self.table_page = ViewPage(tool), TablePage()
        self.compare_page, self.sweep_page = ComparePage(), SweepPage(tool)
        self._stack = QStackedWidget()
        for page in (self.view_page, self.table_page, self.compare_page, self.sweep_page):
            self._stack.addWidget(page)
        self.veil = Veil(self._stack)
        self._bar_holder = holder(self._bar)
        self.restyle()
        layout = column(self._bar_holder, self._stack, margin=2)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.view_page.export_asked.connect(self.export_asked)
        self.sweep_page.export_asked.connect(self.export_asked)

    def show_result(self, design: Design, inputs: Inputs, remote: RemoteResult) -> None:
        """Offer the pages of a result, and draw the chosen one."""
        self._current, result = (design, inputs, remote), remote.result
        titles = {view.key: view.title for view in result.all_views()}
        titles |= {f"table:{table.key}": f"Table: {table.title}" for table in result.tables if table.rows}
        titles |= {COMPARE: "Compare", SWEEP: "Sweep"}
        if titles != self._titles:
            kept = {key: each for key, each in self.buttons.items() if titles.get(key) == self._titles[key]}
            self._titles = titles
            self.buttons = {
                key: kept.get(key) or button(title, functools.partial(self.choose, key))
                for key, title in titles.items()
            }
            self._bar.replace(list(self.buttons.values()))
        self.compare_page.follow((inputs, result))
        self.veil.lift()
        self.choose(self.wanted)

    def restyle(self) -> None:
        """Take the theme's colours, which a style sheet reads only when it is set."""
        self._bar_holder.setStyleSheet(_BUTTON_STYLE)

    def outdate(self, words: str) -> None:
        """What is shown no longer matches the inputs."""
        self.compare_page.follow(None)
        self.veil.cover(words)

    def choose(self, key: str) -> None:
        """Show a page, or the first if there is none of that key."""
        self.wanted = key
        if self._current is None:
            return
        design, inputs, remote = self._current
        result = remote.result
        key = key if key in self._titles else next(iter(self._titles))
        for name, each in self.buttons.items():
            each.setCheckable(True)
            each.setChecked(name == key)
        if key == COMPARE:
            self.compare_page.refresh()
            self._stack.setCurrentWidget(self.compare_page)
        elif key == SWEEP:
            self.sweep_page.follow(design, inputs)
            self.sweep_page.redraw()
            self._stack.setCurrentWidget(self.sweep_page)
        elif key.startswith("table:"):
            self.table_page.show_cells(next(t for t in result.tables if f"table:{t.key}" == key).cells())
            self._stack.setCurrentWidget(self.table_page)
        else:
            self.view_page.show_view(remote, next(view for view in result.all_views() if view.key == key))
            self._stack.setCurrentWidget(self.view_page)

    def turn(self, steps: int) -> None:
        """Show a later or earlier page."""
        if keys := list(self.buttons):
            self.choose(keys[((keys.index(self.wanted) if self.wanted in keys else 0) + steps) % len(keys)])

    def stop(self) -> None:
        """Cancel all background work."""
        self.view_page.stop()
        self.sweep_page.runner.cancel()

"""The middle of a tab: its views, its tables and the studies, one at a time."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from core.base.inputs.validation import Inputs
from core.base.results.result import SOLIDS_VIEW, Result
from core.design import Design
from core.engine.remote import RemoteResult
from core.export import ExportFile
from core.tolerances import TABLES as TOLERANCE_TABLES
from gui.base.widgets import Veil, column
from gui.pages import COMPARE, SOLVE, STUDIES, SWEEP, TOLERANCES
from gui.pages.compare_page import ComparePage
from gui.pages.page_bar import PageBar
from gui.pages.solve_page import SolvePage
from gui.pages.sweep_page import SweepPage
from gui.pages.table_page import TablePage
from gui.pages.tolerances_page import TolerancesPage
from gui.pages.view_page import ViewPage


class Pages(QWidget):
    """Only the page that is shown is drawn. The user's choice holds even while a result lacks that page."""

    export_asked = Signal(ExportFile)
    edits_solved = Signal(object)
    tolerances_edited = Signal(object, str)

    def __init__(self, tool: str) -> None:
        super().__init__()
        self._tool = tool
        self._given: tuple[Design, Inputs] | None = None
        self._current: tuple[Design, Inputs, RemoteResult, Result] | None = None
        self._stale = ""  # why the result does not match the inputs
        self.wanted = ""
        self.bar = PageBar()
        self.view_page, self.table_page = ViewPage(tool), TablePage()
        self.compare_page, self.sweep_page = ComparePage(), SweepPage(tool)
        self.solve_page, self.tolerances_page = SolvePage(tool), TolerancesPage(tool)
        self._studies = {
            COMPARE: self.compare_page,
            SWEEP: self.sweep_page,
            SOLVE: self.solve_page,
            TOLERANCES: self.tolerances_page,
        }
        self._stack = QStackedWidget()
        for page in (self.view_page, self.table_page, *self._studies.values()):
            self._stack.addWidget(page)
        self.veil = Veil(self._stack)
        layout = column(self.bar, self._stack, margin=2)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.bar.chosen.connect(self.choose)
        self.view_page.export_asked.connect(self.export_asked)
        self.sweep_page.export_asked.connect(self.export_asked)
        self.solve_page.applied.connect(self.edits_solved)
        self.tolerances_page.edited.connect(self.tolerances_edited)

    def follow(self, given: tuple[Design, Inputs] | None) -> None:
        """Take the design and its input, or None if that is not valid. Tolerances can be edited without a result."""
        self._given = given
        self.solve_page.note_design(given and given[0])
        if given and self.wanted == TOLERANCES:
            self.tolerances_page.follow(*given)

    def show_result(self, design: Design, inputs: Inputs, remote: RemoteResult, shown: Result) -> None:
        """Offer the pages of a result, and draw the chosen one. `shown` is that result in the reader's units."""
        self._current, self._stale = (design, inputs, remote, shown), ""
        titles = {view.key: view.title for view in shown.all_views()}
        tables = (table for table in shown.tables if table.rows and table.key not in TOLERANCE_TABLES)
        self.bar.offer(titles | {f"table:{table.key}": f"Table: {table.title}" for table in tables})
        self.compare_page.follow((inputs, remote.result))
        self.choose(self.wanted)

    def outdate(self, words: str) -> None:
        """What is shown no longer matches the inputs."""
        self._stale = words
        self.compare_page.follow(None)
        self.tolerances_page.veil.cover(words)
        self._cover()

    def choose_solids(self) -> None:
        """Show the page of the solids."""
        self.choose(SOLIDS_VIEW)

    def choose(self, key: str) -> None:
        """Show a page, or the first if there is none of that key."""
        self.wanted = key
        if key == TOLERANCES and self._given:
            self.tolerances_page.follow(*self._given)
            if self._current and not self._stale:
                self.tolerances_page.show_result(self._current[3])
            self._stack.setCurrentWidget(self.tolerances_page)
        elif self._current:
            key = key if key in self.bar.titles or key in STUDIES else next(iter(self.bar.titles), COMPARE)
            self._stack.setCurrentWidget(self._filled(key, *self._current))
        self.bar.mark(key)
        self._cover()

    def turn(self, steps: int) -> None:
        """Show a later or earlier page."""
        keys = [*self.bar.titles, *STUDIES]
        self.choose(keys[((keys.index(self.wanted) if self.wanted in keys else 0) + steps) % len(keys)])

    def stop(self) -> None:
        """Cancel all background work."""
        self.view_page.stop()
        self.sweep_page.runner.cancel()
        self.solve_page.runner.cancel()

    def _cover(self) -> None:
        if self._stale and not (self._given and self._stack.currentWidget() is self.tolerances_page):
            self.veil.cover(self._stale)
        else:
            self.veil.lift()

    def _filled(self, key: str, design: Design, inputs: Inputs, remote: RemoteResult, shown: Result) -> QWidget:
        if key == COMPARE:
            self.compare_page.refresh()
        elif key == SWEEP:
            self.sweep_page.follow(design, inputs)
            self.sweep_page.redraw()
        elif key == SOLVE:
            self.solve_page.follow(design, inputs, remote.result)
        if key in STUDIES:
            return self._studies[key]
        if key.startswith("table:"):
            self.table_page.show_cells(next(table for table in shown.tables if f"table:{table.key}" == key).cells())
            return self.table_page
        self.view_page.show_view(remote, next(view for view in shown.all_views() if view.key == key))
        return self.view_page

"""The row of tabs. A tool's package is loaded, and its tab built, only when it is first shown."""

import importlib
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QTabBar, QTabWidget, QWidget

from core.engine.pool import pool
from core.engine.rehearsal import Rehearsal
from core.tools import TOOLS
from gui.base.widgets import column
from gui.document import Document

if TYPE_CHECKING:
    from gui.tab import ToolTab


class ToolTabs(QTabWidget):
    """The four main tools are always there; others open and close. Closing one leaves its table in the design."""

    built = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(documentMode=True, tabsClosable=True)
        self._document = document
        self._painted = False  # the window comes on screen first, and its first tab is built then
        self.rehearsal: Rehearsal | None = None
        self.tabs: dict[str, ToolTab] = {}
        for key, tool in TOOLS.items():
            if tool.always_open:
                self.add_tool(key)
        self.currentChanged.connect(self._build_current)
        self.tabCloseRequested.connect(self.close_tab)

    @property
    def keys(self) -> list[str]:
        """The tools that have a tab, in order."""
        return [self.tabBar().tabData(index) for index in range(self.count())]

    @property
    def current(self) -> "ToolTab":
        """The tab that is shown."""
        key, page = self.keys[self.currentIndex()], self.currentWidget()
        if key not in self.tabs:
            pool().worker(key).note(importlib.import_module, TOOLS[key].package)  # it loads there meanwhile
            from gui.tab import ToolTab  # with pyqtgraph, which takes as long to load as all that comes before it

            self.tabs[key] = tab = ToolTab(TOOLS[key], self._document)
            page.setLayout(column(tab))
            self.built.emit(tab)
            tab.show()
        return self.tabs[key]

    def start_rehearsal(self) -> None:
        """Compile in the background the kernels that are not compiled yet, those of the tab that is shown first."""
        self.rehearsal = Rehearsal(self.keys[self.currentIndex()])

    def add_tool(self, key: str) -> None:
        """Give a tool a tab if it has none."""
        if key not in self.keys:
            index = self.addTab(QWidget(), TOOLS[key].title)
            self.tabBar().setTabData(index, key)
            if TOOLS[key].always_open:
                for side in (QTabBar.ButtonPosition.LeftSide, QTabBar.ButtonPosition.RightSide):
                    self.tabBar().setTabButton(index, side, None)

    def show_tool(self, key: str) -> None:
        """Bring a tool's tab to the front."""
        self.add_tool(key)
        self.setCurrentIndex(self.keys.index(key))

    def close_tab(self, index: int) -> None:
        """Close a tab, unless it is one of the four."""
        key, page = self.keys[index], self.widget(index)
        if page and not TOOLS[key].always_open:
            if tab := self.tabs.pop(key, None):
                tab.stop()
                pool().release(key)
            self.removeTab(index)
            page.deleteLater()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._painted:
            self._painted = True
            QTimer.singleShot(0, self, self._build_current)

    def _build_current(self) -> None:
        if self._painted:
            self.current.show()
        if self.rehearsal:
            self.rehearsal.prefer(self.keys[self.currentIndex()])

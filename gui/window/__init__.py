"""The main window: menus, tabs, and what is remembered of it. It comes on screen before numpy and the tools load."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox

from core import __version__
from core.base.running.error_log import log_error
from core.design import TITLE_BLOCK
from core.design.examples import examples
from core.tools import TOOLS, groups
from gui.base import theme
from gui.base.settings import in_inches, settings, stored_list
from gui.base.widgets import ask, button
from gui.document import Document
from gui.pages import COMPARE, SOLVE, SWEEP, TOLERANCES
from gui.window.export_commands import ExportCommands
from gui.window.file_commands import FileCommands
from gui.window.tabs import ToolTabs

if TYPE_CHECKING:
    from gui.tab import ToolTab
    from gui.window.dialogs import ManualWindow
    from gui.window.gallery import Gallery

_Key = QKeySequence.StandardKey
_FIRST_SIZE, _FRAME = QSize(1500, 900), QSize(16, 48)  # on a screen too small for both, it starts maximised


class MainWindow(QMainWindow):
    """One window holds one design."""

    def __init__(self) -> None:
        super().__init__()
        self.document = Document(self)
        self.tabs = ToolTabs(self.document)
        self.files = FileCommands(self, self.document, self.tabs)
        self.exports = ExportCommands(self, self.tabs)
        self.manual: ManualWindow | None = None
        self.gallery: Gallery | None = None
        self.commands: dict[str, QAction] = {}
        self._reporting = False
        self.setCentralWidget(self.tabs)
        self.tabs.setCornerWidget(button("More tools…", self.show_gallery, "Find a tool (Ctrl+G)"))
        self.setAcceptDrops(True)
        self._add_file_menu()
        self._add_other_menus()
        self._restore()
        self.tabs.built.connect(self._adopt)
        self.document.changed.connect(self._follow)
        self.files.autosave.failed.connect(self.statusBar().showMessage)
        self._follow()

    def report_error(self, error: BaseException) -> None:
        """Log an unexpected error and tell the user, keeping the design."""
        message = log_error(error)
        if not self._reporting:
            self._reporting = True
            QTimer.singleShot(0, self, lambda: self._tell(message))

    def show_manual(self) -> None:
        """Open the current tool's method."""
        from gui.window.dialogs import ManualWindow

        self.manual = self.manual or ManualWindow(self)
        self.manual.show_tool(self.tabs.current.tool.key, self.tabs.current.tool.title)

    def show_gallery(self) -> None:
        """Let the user find a tool."""
        from gui.window.gallery import Gallery

        if self.gallery is None:
            self.gallery = Gallery(self)
            self.gallery.chosen.connect(self.tabs.show_tool)
        self.gallery.open()

    def closeEvent(self, event: QCloseEvent) -> None:
        give_up, question = QMessageBox.StandardButton.Close, "An export is still being written. Close without it?"
        if (
            self.exports.runner.busy and ask(self, question, give_up | QMessageBox.StandardButton.Cancel) != give_up
        ) or not self.files.may_discard():
            event.ignore()
            return
        self.exports.runner.cancel()
        for tab in self.tabs.tabs.values():
            tab.stop()
        self.files.autosave.discard()
        stored = settings()
        stored.setValue("geometry", self.saveGeometry())
        stored.setValue("tabs", self.tabs.keys)
        stored.setValue("current", self.tabs.keys[self.tabs.currentIndex()])
        stored.sync()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        event.acceptProposedAction()
        QTimer.singleShot(0, self, lambda: self.files.open(path))  # a question now would freeze the file manager

    def _add(self, menu: QMenu, text: str, run: Callable[[], object], *keys: str | QKeySequence.StandardKey) -> QAction:
        action = menu.addAction(text)
        action.triggered.connect(lambda: run())
        found = [[QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key) for key in keys]
        action.setShortcuts(list({each.toString(): each for bindings in found for each in bindings}.values()))
        self.commands[text.replace("&", "").rstrip("…")] = action
        return action

    def _add_file_menu(self) -> None:
        menu = self.menuBar().addMenu("&File")
        self._add(menu, "&New", self.files.new, _Key.New)
        self._add(menu, "New for this too&l…", lambda: self.tabs.current.inputs.ask_for_new(), "Ctrl+Shift+N")
        self._add(menu, "&Open…", self.files.open, _Key.Open)
        self.recent_menu, self.examples_menu = menu.addMenu("Open &recent"), menu.addMenu("E&xamples")
        self.recent_menu.aboutToShow.connect(self._fill_recent)
        self.examples_menu.aboutToShow.connect(self._fill_examples)
        menu.addSeparator()
        self._add(menu, "&Save", self.files.save, _Key.Save)
        self._add(menu, "Save &as…", self.files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "&Title block…", self._edit_title_block)
        self._add(menu, "Re&port as PDF…", self.exports.export_report, "Ctrl+P")
        self._add(menu, "Export e&verything…", self.exports.export_all, "Ctrl+E")
        self.export_menu = menu.addMenu("&Export")
        self.exports.serve(self.export_menu)
        menu.addSeparator()
        self._add(menu, "&Quit", self.close, "Ctrl+Q")

    def _add_other_menus(self) -> None:
        tabs, document = self.tabs, self.document
        menu = self.menuBar().addMenu("&Edit")
        self._add(menu, "&Undo", lambda: self._show_table(document.undo()), _Key.Undo)
        self._add(menu, "&Redo", lambda: self._show_table(document.redo()), _Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z")
        menu.addSeparator()
        self._add(menu, "Remove this &tool from the design", lambda: document.replace_tool(tabs.current.tool.key, None))

        menu = self.menuBar().addMenu("&Analyse")
        self._add(menu, "Compute &again", lambda: tabs.current.compute(), "F5")
        self._add(menu, "&Cancel", lambda: tabs.current.cancel(), "Ctrl+.")
        menu.addSeparator()
        self._add(menu, "&Pin this result", self._pin, "Ctrl+K")
        self._add(menu, "C&ompare with the pinned result", lambda: tabs.current.pages.choose(COMPARE), "Ctrl+D")
        self._add(menu, "&Sweep an input", lambda: tabs.current.pages.choose(SWEEP), "Ctrl+R")
        self._add(menu, "So&lve", lambda: tabs.current.pages.choose(SOLVE), "Ctrl+L")
        self._add(menu, "&Tolerances", lambda: tabs.current.pages.choose(TOLERANCES), "Ctrl+T")

        menu = self.menuBar().addMenu("&Tools")
        self._add(menu, "&Find a tool…", self.show_gallery, "Ctrl+G")
        menu.addSeparator()
        for number, tool in enumerate((tool for tool in TOOLS.values() if tool.always_open), 1):
            self._add(menu, tool.title, functools.partial(tabs.show_tool, tool.key), f"Ctrl+{number}")
        menu.addSeparator()
        for name, tools in groups().items():
            further = menu.addMenu(name)
            for tool in (tool for tool in tools if not tool.always_open):
                self._add(further, tool.title, functools.partial(tabs.show_tool, tool.key))
        menu.addSeparator()
        self._add(menu, "&Close this tab", lambda: tabs.close_tab(tabs.currentIndex()), "Ctrl+W")

        menu, group = self.menuBar().addMenu("&View"), QActionGroup(self)
        self._add(menu, "&Next page", lambda: tabs.current.pages.turn(1), "F6")
        self._add(menu, "&Previous page", lambda: tabs.current.pages.turn(-1), "Shift+F6")
        self._add(menu, "&3-D solid", lambda: tabs.current.pages.choose_solids(), "F3")
        menu.addSeparator()
        inches = self._add(menu, "&Inch units", self._switch_units, "Ctrl+I")
        inches.setCheckable(True)
        inches.setChecked(in_inches())
        menu.addSection("Theme")
        for key, title in theme.THEMES.items():
            action = group.addAction(self._add(menu, title, functools.partial(self._set_theme, key)))
            action.setCheckable(True)
            action.setChecked(key == settings().value("theme", "system"))

        menu = self.menuBar().addMenu("&Help")
        self._add(menu, "&Method of this tool", self.show_manual, "F1")
        self._add(menu, "&About", self._about)

    def _fill_recent(self) -> None:
        self.recent_menu.clear()
        for name in stored_list("recent"):
            self.recent_menu.addAction(name.replace("&", "&&"), functools.partial(self.files.open, Path(name)))
        if self.recent_menu.isEmpty():
            self.recent_menu.addAction("No recent files").setEnabled(False)

    def _fill_examples(self) -> None:
        if self.examples_menu.isEmpty():
            menus: dict[str, QMenu] = {}
            for name, tools in groups().items():
                group = self.examples_menu.addMenu(name)
                menus |= {tool.key: group.addMenu(tool.title) for tool in tools}
            for name, found in examples().items():
                menus[found.tool].addAction(
                    found.description.rstrip("."), functools.partial(self.files.open_example, name)
                )

    def _adopt(self, tab: "ToolTab") -> None:
        tab.export_asked.connect(self.exports.export_one)
        tab.tool_asked.connect(self.tabs.show_tool)
        self.exports.serve(tab.panel.export_menu)

    def _follow(self) -> None:
        name = self.document.path.name if self.document.path else "New design"
        self.setWindowTitle(f"{name}[*] – Mechdesk")
        self.setWindowModified(self.document.modified)
        self.commands["Undo"].setEnabled(self.document.can_undo)
        self.commands["Redo"].setEnabled(self.document.can_redo)

    def _restore(self) -> None:
        geometry = settings().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize((room - _FRAME).boundedTo(_FIRST_SIZE))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        for key in stored_list("tabs"):
            if key in TOOLS:
                self.tabs.add_tool(key)
        self._show_table(str(settings().value("current")))

    def _show_table(self, key: str) -> None:
        if key in TOOLS:
            self.tabs.show_tool(key)

    def _pin(self) -> None:
        if self.tabs.current.result:
            self.tabs.current.pages.compare_page.pin()
            self.statusBar().showMessage("Pinned. The Compare page shows what your edits change.", 6000)

    def _edit_title_block(self) -> None:
        from gui.window.dialogs import TitleBlockDialog

        dialog = TitleBlockDialog(self, self.document.design.tables.get(TITLE_BLOCK, {}))
        if dialog.exec():
            self.document.set_table(TITLE_BLOCK, dialog.form.values or None)
        dialog.deleteLater()

    def _set_theme(self, key: str) -> None:
        settings().setValue("theme", key)
        theme.apply(key)

    def _switch_units(self) -> None:
        self.files.commit_typing()
        settings().setValue("inches", self.commands["Inch units"].isChecked())
        for tab in self.tabs.tabs.values():
            tab.show_again()

    def _about(self) -> None:
        QMessageBox.about(
            self,
            "About Mechdesk",
            f"Mechdesk {__version__}\n\nIt uses Qt and PySide6 under the LGPL 3. "
            "An installed copy has the licences of all its libraries "
            "in THIRD-PARTY-NOTICES.txt.",
        )

    def _tell(self, message: str) -> None:
        try:
            self.files.autosave.write()
            ask(self, f"{message}\n\nYour design is kept.")
        finally:
            self._reporting = False

"""A read-only table that can be copied to a spreadsheet."""

from collections.abc import Sequence

from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem, QWidget

from gui.base.clipboard import copy_table
from gui.base.theme import shade
from gui.base.widgets import button, column, row


class TablePage(QWidget):
    """Ctrl+C copies the selection, the button copies everything."""

    def __init__(self, *extra_buttons: QWidget) -> None:
        super().__init__()
        self.cells: Sequence[Sequence[str]] = ()
        self.table = _Table()
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setAlternatingRowColors(True)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(23)
        self.table.horizontalHeader().setMinimumSectionSize(70)
        self.table.horizontalHeader().setResizeContentsPrecision(60)
        self.setLayout(column(self.table, row(*extra_buttons, None, button("Copy table", self.copy))))

    def show_cells(self, cells: Sequence[Sequence[str]]) -> None:
        """Show a heading and its rows. A cell that is a status takes its colour."""
        self.cells = cells
        heading, *rows = cells
        self.table.setRowCount(len(rows))
        self.table.setColumnCount(len(heading))
        self.table.setHorizontalHeaderLabels(list(heading))
        for number, line in enumerate(rows):
            for place, text in enumerate(line):
                item = QTableWidgetItem(text)
                if text in ("pass", "warn", "fail"):
                    item.setBackground(QColor(shade(f"{text} ground")))
                self.table.setItem(number, place, item)
        self.table.resizeColumnsToContents()

    def copy(self) -> None:
        """Put the whole table on the clipboard."""
        copy_table(self.cells)


class _Table(QTableWidget):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        chosen = {(index.row(), index.column()): index.data() for index in self.selectedIndexes()}
        rows, columns = (sorted({place[axis] for place in chosen}) for axis in (0, 1))
        copy_table([chosen.get((r, c), "") for c in columns] for r in rows)

"""The editor of a list of rows, such as gears: typed, pasted from a spreadsheet or read from a file."""

import copy
import itertools
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QHeaderView, QTableView

from core.base.formats.columns import Column, columns_of
from core.base.formats.table_files import Grid, SplitText, is_number
from core.base.formats.table_import import find_table, sheets_of
from core.base.inputs.fields import Field
from core.base.inputs.form_text import shown_text, stored_value
from core.base.running.errors import InputError
from gui.base.clipboard import copy_table
from gui.base.theme import shade
from gui.base.widgets import button, column, file_to_open, row
from gui.form.editors import Editor, help_html
from gui.form.import_preview import ImportPreview

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROW_HEIGHT = 22
_VISIBLE_ROWS = 16
_CELL_CHARACTERS = 8  # a longer word for an empty cell is left to the tooltip


class RowsModel(QAbstractTableModel):
    """The rows as stored. With many fields the table lies on its side, so that their names fit the narrow form."""

    edited = Signal()

    def __init__(self, columns: list[Column], parent: QObject) -> None:
        super().__init__(parent)
        self.columns = columns
        self.sideways = len(columns) > 3
        self.rows: list[dict[str, Any]] = []
        self.problems: dict[str, str] = {}

    def show_rows(self, rows: list[dict[str, Any]]) -> None:
        """Show other rows."""
        self.beginResetModel()
        self.rows = copy.deepcopy(rows)
        self.endResetModel()

    def place(self, index: Index) -> tuple[int, Column]:
        """The row's number and the column of a cell."""
        number, field = (index.column(), index.row()) if self.sideways else (index.row(), index.column())
        return number, self.columns[field]

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(self.columns if self.sideways else self.rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(self.rows if self.sideways else self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if (orientation == Qt.Orientation.Vertical) != self.sideways:
            return str(section + 1) if role == _Role.DisplayRole else None
        found = self.columns[section]
        return (
            found.title if role == _Role.DisplayRole else help_html(found.field) if role == _Role.ToolTipRole else None
        )

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        number, found = self.place(index)
        value, field = found.get(self.rows[number]), found.field
        if role == _Role.EditRole or (role == _Role.DisplayRole and value is not None):
            return shown_text(value)
        if role == _Role.DisplayRole:
            return shown_text(
                found.get({field.key: list(field.default) if field.size and field.default else field.default})
            ) or (field.blank if len(field.blank) <= _CELL_CHARACTERS else "–")
        if role == _Role.ForegroundRole and value is None:
            return QColor(shade("faint"))
        if role == _Role.BackgroundRole and f"{number}.{field.key}" in self.problems:
            return QColor(shade("fail ground"))
        return help_html(field) if role == _Role.ToolTipRole else None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        number, found = self.place(index)
        found.put(self.rows[number], stored_value(found.field, str(value)))
        self.dataChanged.emit(index, index)
        self.edited.emit()
        return True


class RowsEditor(Editor):
    """A table with Add, Remove, Copy, Paste and File. The last two replace the rows, after a preview;"""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        assert field.model is not None
        self._row_type = field.model
        self.model = RowsModel(columns_of(field.model), self)
        self.model.edited.connect(self._announce)
        self.table = QTableView()
        self.table.setModel(self.model)
        self.table.setTabKeyNavigation(False)
        self.table.setAccessibleName(field.label)
        self.table.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.table.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.table.horizontalHeader().setMinimumSectionSize(62)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.installEventFilter(self)
        buttons = row(
            button("Add", self.add_row, "Add a copy of the last entry"),
            button("Remove", self.remove_rows, "Remove the selected entries, or else the last"),
            button("Wide…", self.show_wide, "Edit the table in a window of its own"),
            None,
            button("Copy", self.copy, "Copy the table for a spreadsheet"),
            button("Paste", self.paste, "Replace the table with rows copied from a spreadsheet"),
            button("File…", self.import_file, "Replace the table with the rows of a CSV file or a workbook"),
            spacing=2,
        )
        self.setLayout(column(self.table, buttons, self.message, spacing=2))
        if field.label.casefold() != field.group.casefold():
            self.layout().insertWidget(0, self._label())  # type: ignore[union-attr]

    def show_value(self, value: Any) -> None:
        if value is None:
            value = [given.model_dump(exclude_unset=True, mode="json") for given in self.field.default or ()]
        self.model.show_rows([given for given in value if isinstance(given, dict)] if isinstance(value, list) else [])
        lines = min(self.model.rowCount(), _VISIBLE_ROWS)
        bar = (
            self.table.horizontalScrollBar().sizeHint().height()
            if self.model.columnCount() > 2 and self.model.sideways
            else 0
        )
        self.table.setFixedHeight(self.table.horizontalHeader().sizeHint().height() + lines * _ROW_HEIGHT + bar + 4)
        self.table.setVisible(bool(self.model.rows))

    def mark(self, problems: dict[str, str]) -> None:
        super().mark(dict(list(problems.items())[:5]))
        self.model.problems = problems
        self.table.viewport().update()

    def add_row(self) -> None:
        """Append a copy of the last row."""
        self._replace([*self.model.rows, self.model.rows[-1] if self.model.rows else dict(self.field.start)])

    def remove_rows(self) -> None:
        """Remove the selected rows, or else the last."""
        chosen = {self.model.place(index)[0] for index in self.table.selectedIndexes()} or {len(self.model.rows) - 1}
        self._replace([given for number, given in enumerate(self.model.rows) if number not in chosen])

    def copy(self) -> None:
        """Put the table, with a heading that Paste understands, on the clipboard."""
        columns = self.model.columns
        cells = ([shown_text(each.get(given)) for each in columns] for given in self.model.rows)
        copy_table([[each.title for each in columns], *cells])

    def paste(self) -> None:
        """Take the rows from the clipboard; a single value goes into the current cell."""
        text = QApplication.clipboard().text()
        is_single = is_number(text.strip()) or (len(text.split()) == 1 and ";" not in text)
        if is_single and not {"\t", "\n"} & set(text.strip()) and self.table.currentIndex().isValid():
            self.model.setData(self.table.currentIndex(), text)
        else:
            self._take("the clipboard", lambda: {"": SplitText(text).grid()})

    def import_file(self) -> None:
        """Take the rows from a CSV file or a workbook."""
        if path := file_to_open(self, self.field.label, "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm)"):
            self._take(path.name, lambda: sheets_of(path))

    def show_wide(self) -> None:
        """Show the same rows in a window, which has room for many."""
        window = QDialog(self)
        window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        window.setWindowTitle(self.field.label)
        table = QTableView()
        table.setModel(self.model)
        table.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        table.horizontalHeader().setDefaultSectionSize(80 if self.model.sideways else 190)
        window.setLayout(column(table, margin=4))
        window.resize(960 if self.model.sideways else 520, 440)
        window.open()

    def eventFilter(self, watched: QObject, event: Any) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QKeyEvent.Type.KeyPress:
            keys = QKeySequence.StandardKey
            for key, act in ((keys.Copy, self.copy), (keys.Paste, self.paste), (keys.Delete, self._clear_cells)):
                if event.matches(key):
                    act()
                    return True
        return False

    def _clear_cells(self) -> None:
        for number, found in map(self.model.place, self.table.selectedIndexes()):
            found.put(self.model.rows[number], "")
        self._replace(self.model.rows)

    def _take(self, source: str, read: Callable[[], dict[str, Grid]]) -> None:
        try:
            sheets = read()
            if len(sheets) < 2:  # so that what is no table at all needs no preview
                find_table(self._row_type, next(iter(sheets.values()), Grid([], "")))
            preview = ImportPreview(self, source, self._row_type, sheets)
            reading = preview.reading if preview.exec() else None
            preview.deleteLater()
            if reading and (count := len(reading.table.rows)) > self.field.rows[1]:
                raise InputError("", f"the table has {count} rows; the limit is {self.field.rows[1]}")
        except InputError as error:
            Editor.mark(self, {"": f"not changed, because {error}"})
            return
        if reading:
            rows = reading.rows()
            for given, each in itertools.product(rows, self.model.columns):
                each.put(given, stored_value(each.field, each.get(given) or ""))
            self._replace(rows)

    def _replace(self, rows: list[dict[str, Any]]) -> None:
        self.show_value(rows)
        self._announce()

    def _announce(self) -> None:
        self.edited.emit(copy.deepcopy(self.model.rows), "")

    def _wording(self, path: str, text: str) -> str:
        number, _, key = path.partition(".")
        if not number.isdigit():
            return super()._wording(path, text)
        label = next((each.field.label for each in self.model.columns if each.field.key == key), key)
        return f"{self.field.label} {int(number) + 1}{', ' + label if label else ''}: {text}"

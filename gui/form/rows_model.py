"""A list of rows as Qt's table views want it."""

import copy
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor

from core.base.formats.columns import Column
from core.base.inputs.form_text import shown_in_units, stored_value
from core.base.inputs.inch_units import conversion_of
from gui.base.settings import in_inches
from gui.base.theme import shade
from gui.form.editors import help_html

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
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
        self._inches = False

    def show_rows(self, rows: list[dict[str, Any]]) -> None:
        """Show other rows."""
        self.beginResetModel()
        self.rows, self._inches = copy.deepcopy(rows), in_inches()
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
        if role == _Role.DisplayRole:
            unit = found.field.unit
            shown = conversion_of(unit, found.field.key, inches=self._inches).unit
            return found.title if shown == unit else found.title.removesuffix(unit) + shown
        return help_html(found.field) if role == _Role.ToolTipRole else None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        number, found = self.place(index)
        value, field = found.get(self.rows[number]), found.field
        if role == _Role.EditRole or (role == _Role.DisplayRole and value is not None):
            return shown_in_units(field, value, inches=self._inches)
        if role == _Role.DisplayRole:
            default = found.get({field.key: list(field.default) if field.size and field.default else field.default})
            blank = field.blank if len(field.blank) <= _CELL_CHARACTERS else "–"
            return shown_in_units(field, default, inches=self._inches) or blank
        if role == _Role.ForegroundRole and value is None:
            return QColor(shade("faint"))
        if role == _Role.BackgroundRole and f"{number}.{field.key}" in self.problems:
            return QColor(shade("fail ground"))
        return help_html(field) if role == _Role.ToolTipRole else None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        if str(value) == self.data(index, _Role.EditRole):  # what is shown in inches is rounded
            return True
        number, found = self.place(index)
        found.put(self.rows[number], stored_value(found.field, str(value), inches=self._inches))
        self.dataChanged.emit(index, index)
        self.edited.emit()
        return True

"""The preview of a table that is read: each column's meaning and unit, for the user to confirm or change."""

import itertools
from collections.abc import Mapping

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QTableWidget, QTableWidgetItem, QWidget

from core.base.formats.columns import columns_of
from core.base.formats.remarks import values_in
from core.base.formats.table_files import Grid
from core.base.formats.table_import import SKIP, Reading, Settled, choose_sheet, find_table, interpret
from core.base.inputs.validation import Inputs
from core.base.results.markup import to_html
from core.base.running.errors import InputError
from gui.base.theme import shade
from gui.base.widgets import ChoiceBox, column, rich_label, row

_SHOWN_ROWS = 100
_SHOWN_REMARKS = 3
_COLUMN_PIXELS = 135
_UNDECIDED = "?"


class ImportPreview(QDialog):
    """OK waits until no column is in doubt. `settled` holds only what the user chose, so a file may gain columns."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        model: type[Inputs],
        sheets: Mapping[str, Grid],
        *,
        sheet: str = "",
        settled: Settled | None = None,
        unit: str = "",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import: {title}")
        self._model, self._sheets, self._unit = model, sheets, unit
        self.settled = dict(settled or {})
        self.reading: Reading | None = None
        self.meanings: list[ChoiceBox] = []
        self.units: list[QLineEdit] = []
        self.sheets, self.table, self.message = ChoiceBox(), QTableWidget(), rich_label(wrap=True)
        self.sheets.offer({name: name for name in sheets})
        self.sheets.setMinimumContentsLength(24)
        self.sheets.setAccessibleName("Sheet")
        try:
            self.sheets.setCurrentIndex(self.sheets.findData(choose_sheet(model, sheets, sheet, "")))
        except InputError:
            self.sheets.setCurrentIndex(0)
        self.sheets.activated.connect(self._change_sheet)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.table.horizontalHeader().setDefaultSectionSize(_COLUMN_PIXELS)
        self.table.verticalHeader().setDefaultSectionSize(24)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        choice = [row(rich_label("Sheet"), self.sheets, None)] if "" not in sheets else []
        self.setLayout(column(*choice, self.table, self.message, self.buttons, margin=8, spacing=8))
        self.resize(960, 480)
        self._show_sheet()

    @property
    def sheet(self) -> str:
        """The chosen sheet's name, if there is a choice."""
        return str(self.sheets.currentData()) if len(self._sheets) > 1 else ""

    def _change_sheet(self) -> None:
        self.settled = {}
        self._show_sheet()

    def _show_sheet(self) -> None:
        self.table.setRowCount(0)
        self.meanings, self.units = [], []
        try:
            self._table = table = find_table(self._model, self._sheets[self.sheets.currentData()])
        except InputError as error:
            self.table.setColumnCount(0)
            self._say(None, [str(error)])
            return
        names = [each.name for each in interpret(self._model, table).meanings]
        try:
            interpret(self._model, table, self.settled)
        except InputError:  # the file's columns have changed since
            self.settled = {}
        rows = table.rows[:_SHOWN_ROWS]
        self.table.setColumnCount(len(names))
        self.table.setRowCount(len(rows) + 2)
        self.table.setHorizontalHeaderLabels(table.heading or names)
        self.table.setVerticalHeaderLabels(["Meaning", "Unit", *(f"Line {n}" for n in table.lines[:_SHOWN_ROWS])])
        for place, name in enumerate(names):
            self._add_choices(place, name)
            for number, cells in enumerate(rows, 2):
                self.table.setItem(number, place, QTableWidgetItem(cells[place]))
        self._follow()

    def _add_choices(self, place: int, name: str) -> None:
        meaning, unit = ChoiceBox(), QLineEdit()
        meaning.offer({_UNDECIDED: "Choose…", SKIP: "Leave out"} | {c.key: c.label for c in columns_of(self._model)})
        meaning.setAccessibleName(f"Meaning of {name}")
        unit.setAccessibleName(f"Unit of {name}")

        def take() -> None:
            self.settled.pop(name, None)
            if meaning.currentData() != _UNDECIDED:
                self.settled[name] = meaning.currentData(), unit.text().strip()
            self._follow()

        meaning.activated.connect(unit.clear)
        meaning.activated.connect(take)
        unit.textEdited.connect(take)
        self.table.setCellWidget(0, place, meaning)
        self.table.setCellWidget(1, place, unit)
        self.meanings.append(meaning)
        self.units.append(unit)

    def _follow(self) -> None:
        reading = interpret(self._model, self._table, self.settled, unit=self._unit)
        for place, each in enumerate(reading.meanings):
            key = each.column.key if each.column else _UNDECIDED if each.doubt else SKIP
            self.meanings[place].setCurrentIndex(self.meanings[place].findData(key))
            own = each.column.field.unit if each.column else ""
            self.units[place].setEnabled(bool(own))
            self.units[place].setPlaceholderText((each.unit or own) if own else "")
            if not self.units[place].hasFocus():
                self.units[place].setText(self.settled.get(each.name, ("", ""))[1])
            for number in range(2, self.table.rowCount()):
                if item := self.table.item(number, place):
                    item.setForeground(QColor(shade("text" if each.column or each.doubt else "faint")))
                    item.setBackground(QColor(shade("warn ground" if each.doubt else "base")))
        self._say(reading, reading.doubts)

    def _say(self, reading: Reading | None, doubts: list[str]) -> None:
        self.reading = None if doubts else reading
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(not doubts)
        lines = [doubt[0].upper() + doubt[1:] + "." for doubt in doubts[:4]]
        words = "\n".join(lines) if doubts or not reading else f"Read as {reading.account()}"
        unread = _unread_values(self.reading) if self.reading else ""
        self.message.setText(to_html(f"{unread}\n{words}".strip(), subscripts=False))
        self.message.setStyleSheet(f"color: {shade('fail' if doubts else 'warn' if unread else 'text')}")


def _unread_values(reading: Reading) -> str:
    """Titles and remarks do not come along with the rows, so those that give a value are quoted."""
    telling = (str(each) for each in reading.remarks if any(values_in(reading.model, each.text)))
    quoted = "; ".join(itertools.islice(telling, _SHOWN_REMARKS))
    return f"Not taken into the rows: {quoted}." if quoted else ""

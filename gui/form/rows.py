"""The editor of a list of rows, such as gears: typed, pasted from a spreadsheet or read from a file."""

import copy
import itertools
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QHeaderView, QTableView

from core.base.formats.columns import columns_of
from core.base.formats.table_files import Grid, SplitText, is_number
from core.base.formats.table_import import find_table, sheets_of
from core.base.inputs.fields import Field
from core.base.inputs.form_text import shown_text, stored_value
from core.base.inputs.listing import general_key
from core.base.running.errors import InputError
from gui.base.clipboard import copy_table
from gui.base.widgets import button, column, file_to_open, row
from gui.form.editors import Editor
from gui.form.import_preview import ImportPreview
from gui.form.rows_model import RowsModel

_ROW_HEIGHT = 22
_VISIBLE_ROWS = 20
_PROBLEMS_SHOWN = 5  # under the table; the results panel lists all


class RowsEditor(Editor):
    """A table with Add, Remove, Copy, Paste and File. The last two replace the rows, after a preview."""

    cell_entered = Signal()

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        assert field.model is not None
        self._row_type = field.model
        self.model = RowsModel(columns_of(field.model), self)
        self.model.edited.connect(self._announce)
        self._essentials: frozenset[str] | None = None
        self._revealed: set[str] = set()
        self.table = QTableView()
        self.table.setModel(self.model)
        self.table.selectionModel().currentChanged.connect(lambda: self.cell_entered.emit())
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
        self._fit()

    def mark(self, problems: dict[str, str]) -> None:
        super().mark(dict(list(problems.items())[:_PROBLEMS_SHOWN]))
        self.model.problems = problems
        self._revealed |= {general_key(path) for path in problems}
        self._fit()
        self.table.viewport().update()

    def fold(self, essentials: frozenset[str] | None) -> None:
        self._essentials, self._revealed = essentials, set()
        self._fit()

    def reveal(self, path: str) -> list[Editor]:
        self._revealed.add(general_key(path))
        self._fit()
        keys, number = [each.field.key for each in self.model.columns], path.partition(".")[0]
        if general_key(path) in keys:
            place = (keys.index(general_key(path)), int(number) if number.isdigit() else 0)
            self.table.setCurrentIndex(self.model.index(*(place if self.model.sideways else place[::-1])))
        return [self]

    @property
    def symbol(self) -> str:
        index = self.table.currentIndex()
        return self.model.place(index)[1].field.symbol if index.isValid() else ""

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

    def _fit(self) -> None:
        """Hide the lines that are folded, and take the height of the others."""
        lines = self.model.rowCount()
        if self.model.sideways:
            self._revealed |= {key for given in self.model.rows for key in given}
            for line, field in enumerate(each.field for each in self.model.columns):
                shown = self._essentials is None or field.required or field.key in self._essentials | self._revealed
                self.table.setRowHidden(line, not shown)
                lines -= not shown
        scrolls = self.model.sideways and self.model.columnCount() > 2
        bar = self.table.horizontalScrollBar().sizeHint().height() if scrolls else 0
        heading = self.table.horizontalHeader().sizeHint().height()
        self.table.setFixedHeight(heading + min(lines, _VISIBLE_ROWS) * _ROW_HEIGHT + bar + 4)
        self.table.setVisible(bool(self.model.rows))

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
        return f"{self.field.label}, row {int(number) + 1}{', ' + label if label else ''}: {text}"

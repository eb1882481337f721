"""The editor of a file's name. For a table, it also shows how the columns are read."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal

from core.base.formats.table_files import TEXT_SUFFIXES, WORKBOOK_SUFFIXES
from core.base.formats.table_import import parse_settled, settled_text, sheets_of
from core.base.inputs.fields import Field
from core.base.inputs.validation import file_path
from core.base.running.errors import InputError
from gui.base.widgets import button, column, file_to_open, row
from gui.form.editors import Editor, TextEditor
from gui.form.import_preview import ImportPreview

_PREVIEW_LINES = 300


class FileEditor(TextEditor):
    """`several_edited` carries this key's value together with those that say how the table is read."""

    several_edited = Signal(dict)

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.folder: Path | None = None
        self.beside: dict[str, Any] = {}  # the values of the table that this field is in
        self.line.addWidget(button("…", self.browse, "Choose a file"))
        self.columns_button = button("Columns…", self.show_columns, "See and change how the table's columns are read")
        self.columns_button.hide()
        if field.holds:
            self.layout().insertLayout(1, column(row(None, self.columns_button)))  # type: ignore[union-attr]
            self.box.textChanged.connect(lambda text: self.columns_button.setVisible(_is_table(file_path(text, None))))

    def browse(self) -> None:
        """Choose a file, and confirm its columns if it is a table."""
        if path := file_to_open(self, self.field.label, self.field.file):
            self._take(str(path), {})

    def show_columns(self) -> None:
        """Show how the present file is read."""
        self._take(self.box.text(), self.beside)

    def _take(self, name: str, beside: dict[str, Any]) -> None:
        holds, path = self.field.holds, file_path(name, self.folder)
        edits: dict[str, Any] = {self.field.key: name} | ({holds.sheet: None, holds.columns: None} if holds else {})
        if holds and _is_table(path):
            try:
                sheets = sheets_of(path, _PREVIEW_LINES)
            except InputError as error:
                Editor.mark(self, {"": str(error)})
                return
            try:
                settled = parse_settled(str(beside.get(holds.columns, "")))
            except InputError:
                settled = {}
            sheet, unit = str(beside.get(holds.sheet, "")), str(self.beside.get(holds.unit, ""))
            if sheets:  # G-code may be called .txt too
                preview = ImportPreview(
                    self, Path(path).name, holds.row, sheets, sheet=sheet, settled=settled, unit=unit
                )
                accepted = preview.exec()
                preview.deleteLater()
                if not accepted:
                    return
                edits |= {holds.sheet: preview.sheet or None, holds.columns: settled_text(preview.settled) or None}
        self.several_edited.emit(edits)


def _is_table(path: str) -> bool:
    return Path(path).suffix.lower() in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES)

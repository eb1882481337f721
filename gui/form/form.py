"""The form of a table of inputs, with a heading per group and a form inside it per nested table."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFrame, QSizePolicy, QWidget

from core.base.inputs.fields import Field, fields_of
from core.base.inputs.listing import applies
from core.base.inputs.validation import Inputs
from gui.base.widgets import column, holder, rich_label, row
from gui.form.editors import ChoiceEditor, Editor, NumberEditor, SwitchEditor, TextEditor, effective
from gui.form.file_editor import FileEditor
from gui.form.pair_editor import PairEditor
from gui.form.rows import RowsEditor


def _heading(title: QWidget) -> QWidget:
    font = title.font()
    font.setBold(True)
    title.setFont(font)
    rule = QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken)
    rule.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
    line = row(title, rule)
    line.setContentsMargins(0, 7, 0, 1)
    return holder(line)


class Form(QWidget):
    """`edited` carries the whole table and the path of the field that changed. Unknown keys are kept."""

    edited = Signal(object, str)

    def __init__(self, model: type[Inputs], *, headings: bool = True) -> None:
        super().__init__()
        self.values: dict[str, Any] = {}
        self._fields = fields_of(model)
        self._marked: set[str] = set()
        self._essentials: frozenset[str] | None = None
        self._revealed: set[str] = set()  # a field that is emptied stays in sight
        self.editors: dict[str, Editor] = {}
        self._headings: dict[str, QWidget] = {}
        layout = column(spacing=2)
        for key, field in self._fields.items():
            if headings and field.group and field.kind != "table" and field.group not in self._headings:
                self._headings[field.group] = _heading(rich_label(field.group))
                layout.addWidget(self._headings[field.group])
            self.editors[key] = editor = _editor_of(field)
            editor.edited.connect(self._take)
            if isinstance(editor, FileEditor):
                editor.several_edited.connect(self._take_several)
            layout.addWidget(editor)
        self.setLayout(layout)

    def show_values(self, values: dict[str, Any]) -> None:
        """Show a table as it is stored."""
        self.values, self._revealed = values, set()
        for key, editor in self.editors.items():
            editor.show_value(values.get(key))
        self._show_what_applies()

    def fold(self, essentials: frozenset[str] | None) -> None:
        """Show only the fields of these dotted keys, and those that are required, given or marked. None shows all."""
        self._essentials, self._revealed = essentials, set()
        for key, editor in self.editors.items():
            inside = (each.removeprefix(f"{key}.") for each in essentials or () if each.startswith(f"{key}."))
            editor.fold(None if essentials is None else frozenset(inside))
        self._show_what_applies()

    def reveal(self, path: str) -> list[Editor]:
        """Show a field although it is folded. Returns its editor, or none if it does not apply."""
        first, _, rest = path.partition(".")
        if first not in self.editors:
            return []
        self._revealed.add(first)
        self._show_what_applies()
        return [] if self.editors[first].isHidden() else self.editors[first].reveal(rest)

    def set_folder(self, folder: Path | None) -> None:
        """Say where the names of files start from."""
        for editor in self.findChildren(FileEditor):
            editor.folder = folder

    def mark(self, problems: dict[str, str]) -> None:
        """Mark the fields that these problems name, by dotted path, and clear the rest."""
        self._marked = {path.partition(".")[0] for path in problems}
        for key, editor in self.editors.items():
            split = ((path.partition("."), text) for path, text in problems.items())
            editor.mark({rest: text for (first, _, rest), text in split if first == key})
        self._show_what_applies()

    def editor(self, path: str) -> Editor | None:
        """The innermost editor on a dotted path."""
        first, _, rest = path.partition(".")
        found = self.editors.get(first)
        return (found.form.editor(rest) or found) if isinstance(found, TableEditor) and found.form else found

    def _take(self, value: Any, inner: str) -> None:
        editor = self.sender()
        assert isinstance(editor, Editor)
        key = editor.field.key
        self.values = {name: given for name, given in (self.values | {key: value}).items() if given is not None}
        self._show_what_applies()
        self.edited.emit(self.values, f"{key}.{inner}" if inner else key)

    def _take_several(self, edits: dict[str, Any]) -> None:
        self.show_values({name: given for name, given in (self.values | edits).items() if given is not None})
        self.edited.emit(self.values, "")

    def _show_what_applies(self) -> None:
        deciding = {field.when[0] for field in self._fields.values() if field.when}
        meant = {key: effective(self._fields[key], self.values.get(key)) for key in deciding}
        shown = {key for key, field in self._fields.items() if key in self._marked or applies(field, meant)}
        for holds in (field.holds for field in self._fields.values() if field.holds):  # the preview fills these in
            shown -= {holds.sheet, holds.columns} - self.values.keys() - self._marked
        if self._essentials is not None:
            self._revealed |= self.values.keys() | self._marked
            shown = {key for key in shown if self._fields[key].required or key in self._essentials | self._revealed}
        for key, editor in self.editors.items():
            editor.setVisible(key in shown)
            if isinstance(editor, FileEditor):
                editor.beside = self.values
        groups = {self._fields[key].group for key in shown if self._fields[key].kind != "table"}
        for group, heading in self._headings.items():
            heading.setVisible(group in groups)


class TableEditor(Editor):
    """A nested table. An optional one is ticked on, and keeps its values while it is off."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.form: Form | None = None
        self._essentials: frozenset[str] | None = None
        self.switch = QCheckBox(field.label.replace("&", "&&"))
        self.switch.clicked.connect(self._switched)
        self._optional = field.optional and field.default is None
        self._layout = column(
            _heading(self.switch if self._optional else rich_label(field.label)), self.message, spacing=2
        )
        self.setLayout(self._layout)

    def show_value(self, value: Any) -> None:
        if not isinstance(value, dict) and not self._optional:
            value = self.field.default.model_dump(exclude_unset=True, mode="json") if self.field.default else {}
        self.switch.setChecked(isinstance(value, dict))
        if isinstance(value, dict):
            self._built_form().show_values(value)
        if self.form:
            self.form.setVisible(isinstance(value, dict))

    def mark(self, problems: dict[str, str]) -> None:
        inside = self.form is not None and not self.form.isHidden()
        super().mark({path: text for path, text in problems.items() if not (path and inside)})
        if self.form:
            self.form.mark({path: text for path, text in problems.items() if path})

    def fold(self, essentials: frozenset[str] | None) -> None:
        self._essentials = essentials
        if self.form:
            self.form.fold(essentials)

    def reveal(self, path: str) -> list[Editor]:
        return self.form.reveal(path) if path and self.form and not self.form.isHidden() else [self]

    def _built_form(self) -> Form:
        if self.form is None:
            assert self.field.model is not None
            groups = {field.group for field in fields_of(self.field.model).values()}
            self.form = Form(self.field.model, headings=len(groups) > 1)
            self.form.fold(self._essentials)
            self.form.edited.connect(self.edited)
            self._layout.addWidget(self.form)
        return self.form

    def _switched(self, on: bool) -> None:
        kept = self.form.values if self.form else {}
        start = {key: list(value) if isinstance(value, tuple) else value for key, value in self.field.start.items()}
        value = (kept or start) if on else None
        self.show_value(value)
        self.edited.emit(value, "")


def _editor_of(field: Field) -> Editor:
    if field.size and field.kind in ("choice", "text"):
        return PairEditor(field, _EDITORS[field.kind])
    return _EDITORS[field.kind](field)


_EDITORS: dict[str, Callable[[Field], Editor]] = {
    "number": NumberEditor,
    "whole": NumberEditor,
    "text": TextEditor,
    "file": FileEditor,
    "switch": SwitchEditor,
    "choice": ChoiceEditor,
    "rows": RowsEditor,
    "table": TableEditor,
}

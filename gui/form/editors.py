"""The editor of one field. Editors hold values as a design file does, valid or not, so nothing typed is lost."""

import functools
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeyEvent, QKeySequence, QPalette, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QLabel, QLineEdit, QWidget

from core.base.inputs.fields import Field
from core.base.inputs.form_text import shown_in_units, shown_text, stepped, stored_value
from core.base.inputs.inch_units import conversion_of
from core.base.inputs.validation import is_blank, read_value
from core.base.results.markup import to_html
from core.base.running.errors import InputError
from gui.base.settings import in_inches
from gui.base.theme import shade
from gui.base.widgets import ChoiceBox, column, grid, rich_label, row

_BOXES_WIDTH = 128
_UNIT_WIDTH = 52
_BOXES_ACROSS = 3
SAME = "the same"  # in the empty second box of a field whose first value may stand for both


def help_html(field: Field) -> str:
    """A field's tooltip."""
    lines = [
        f"<b>{to_html(field.label)}</b>",
        to_html(field.help),
        to_html(field.limits[:1].upper() + field.limits[1:]),
    ]
    return (
        "<p>"
        + "<br/>".join(
            filter(None, [*lines, field.blank and f"If empty: {to_html(field.blank)}", f"<code>{field.key}</code>"])
        )
        + "</p>"
    )


class TextBox(QLineEdit):
    """A box that leaves the menus their keys. Qt's own would take Ctrl+Z, and on X11 Ctrl+D, E and K as well."""

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            pressed = QKeySequence(event.keyCombination())
            if any(pressed in action.shortcuts() for action in self.window().findChildren(QAction)):
                event.ignore()
                return False
        return super().event(event)

    def show_text(self, text: str) -> None:
        """Show text from its start."""
        if text != self.text():
            self.setText(text)
            self.setCursorPosition(0)


class NumberBox(TextBox):
    """The one place for number entry. With focus, the wheel and the arrow keys step the last digit."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._step(1 if event.key() == Qt.Key.Key_Up else -1)
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus() and event.angleDelta().y():
            self._step(1 if event.angleDelta().y() > 0 else -1)
        else:
            event.ignore()

    def _step(self, steps: int) -> None:
        if text := stepped(self.text() or self.placeholderText(), steps):
            self.setText(text)
            self.textEdited.emit(text)


class Editor(QWidget):
    """`edited` carries the new value (None to leave the key out) and the path of what changed inside it."""

    edited = Signal(object, str)

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.field = field
        self.message = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.message.hide()
        self.setObjectName(field.key)
        self.setToolTip(help_html(field))

    def show_value(self, value: Any) -> None:
        """Show a value without announcing an edit."""
        raise NotImplementedError

    def mark(self, problems: dict[str, str]) -> None:
        """Show these problems, by their path below this field, and no others."""
        if problems or not self.message.isHidden():
            self.message.setText("\n".join(self._wording(path, text) for path, text in problems.items()))
            self.message.setStyleSheet(f"color: {shade('fail')}")
            self.message.setVisible(bool(problems))
            for box in self.findChildren(TextBox, options=Qt.FindChildOption.FindDirectChildrenOnly):
                box.setStyleSheet(
                    f"QLineEdit {{ border: 2px solid {shade('fail')}; padding: 1px }}" if problems else ""
                )

    def fold(self, essentials: frozenset[str] | None) -> None:
        """Of the fields inside this one, show only these and those that are required or given. None shows all."""

    def reveal(self, path: str) -> list["Editor"]:
        """Show a field inside this one although it is folded, and return the innermost editor on the way to it."""
        return [self]

    def point_out(self, on: bool) -> None:
        """Give it a coloured ground."""
        palette = self.palette()
        palette.setColor(QPalette.ColorRole.Window, QColor(shade("warn ground")))
        self.setPalette(palette if on else QPalette())
        self.setAutoFillBackground(on)

    @property
    def symbol(self) -> str:
        """That of the value being edited."""
        return self.field.symbol

    def _wording(self, path: str, text: str) -> str:
        return f"{self.field.label}: {text}"

    def _label(self) -> QLabel:
        symbol = f" <i>{to_html(self.field.symbol)}</i>" if self.field.symbol else ""
        return rich_label(to_html(self.field.label) + symbol, wrap=True)


class NumberEditor(Editor):
    """A number, or a fixed list of them. An empty box shows the default in grey."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.boxes = [NumberBox() for _ in range(field.size or 1)]
        self._defaults = field.default if isinstance(field.default, tuple) else [field.default] * len(self.boxes)
        self._members: list[Any] = [""] * len(self.boxes)  # as stored: what a box shows in inches is rounded
        self._inches: bool | None = None
        across = min(len(self.boxes), _BOXES_ACROSS)
        width = _BOXES_WIDTH if across < _BOXES_ACROSS else 4 * _BOXES_WIDTH // 3
        places = grid(2, 0)
        for index, box in enumerate(self.boxes):
            box.setFixedWidth((width - 2 * (across - 1)) // across)
            box.setAccessibleName(f"{field.label} {field.parts[index] if field.size else ''}".strip())
            box.textEdited.connect(functools.partial(self._announce, index))
            places.addWidget(box, 2 * (index // across) + 1, index % across)
            if field.size:
                caption = rich_label(f"<small>{to_html(field.parts[index])}</small>", faint=True)
                caption.setFixedWidth(box.width())
                places.addWidget(caption, 2 * (index // across), index % across)
        self.unit = rich_label(wrap=True, faint=True)
        self.unit.setFixedWidth(_UNIT_WIDTH)
        line = row(self._label(), places, self.unit, spacing=4)
        line.setStretch(0, 1)
        self.setLayout(column(line, self.message, spacing=1))

    def show_value(self, value: Any) -> None:
        field, inches = self.field, in_inches()
        if inches != self._inches:
            self._inches = inches
            self.unit.setText(to_html(conversion_of(field.unit, field.key, inches=inches).unit))
            for box, default in zip(self.boxes, self._defaults, strict=True):
                box.setPlaceholderText(
                    field.blank if default is None else shown_in_units(field, default, inches=inches)
                )
            for box in self.boxes[1:] if field.shared else ():
                box.setPlaceholderText(SAME)
        members = value if field.size and isinstance(value, list) else [value]
        for index, box in enumerate(self.boxes):
            self._members[index] = members[index] if index < len(members) and members[index] is not None else ""
            box.show_text(shown_in_units(field, self._members[index], inches=inches))

    def _announce(self, index: int, text: str) -> None:
        self._members[index] = stored_value(self.field, text, inches=bool(self._inches))
        filled = [
            default if member == "" and default is not None else member
            for member, default in zip(self._members, self._defaults, strict=True)
        ]
        single = not self.field.size or (self.field.shared and is_blank(self._members[1:]))
        self.edited.emit(None if is_blank(self._members) else filled[0] if single else filled, "")


class TextEditor(Editor):
    """Free text."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.box = TextBox()
        self.box.setPlaceholderText(field.default or field.blank)
        self.box.setAccessibleName(field.label)
        self.box.textEdited.connect(self._announce)
        self.line = row(self._label(), self.box)
        self.line.setStretch(0, 2)
        self.line.setStretch(1, 3)
        self.setLayout(column(self.line, self.message, spacing=1))

    def show_value(self, value: Any) -> None:
        self.box.show_text(shown_text(value))

    def _announce(self) -> None:
        self.edited.emit(self.box.text() or None, "")


class SwitchEditor(Editor):
    """A tick box."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.box = QCheckBox(field.label.replace("&", "&&"))
        self.box.clicked.connect(self._announce)
        self.setLayout(column(self.box, self.message, spacing=1))

    def show_value(self, value: Any) -> None:
        self.box.setChecked(bool(effective(self.field, value)))

    def _announce(self) -> None:
        self.edited.emit(self.box.isChecked(), "")


class ChoiceEditor(Editor):
    """One of a list."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.box = ChoiceBox()
        self.box.offer(({None: field.blank or "–"} if field.optional else {}) | dict(field.choices))
        self.box.setAccessibleName(field.label)
        self.box.setFixedWidth(_BOXES_WIDTH + 4 + _UNIT_WIDTH)
        self.box.activated.connect(self._announce)
        self.setLayout(column(row(self._label(), self.box, spacing=4), self.message, spacing=1))

    def show_value(self, value: Any) -> None:
        chosen = effective(self.field, value)
        self.box.setCurrentIndex(0 if chosen is None and self.field.optional else self.box.findData(chosen))

    def _announce(self) -> None:
        self.edited.emit(self.box.currentData(), "")


def effective(field: Field, value: Any) -> Any:
    """What a stored value means: the default if it is blank, None if it is invalid."""
    try:
        return field.default if is_blank(value) else read_value(field, value)
    except InputError:
        return None

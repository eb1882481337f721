"""New: a design from what is on the user's drawing."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFrame, QScrollArea, QWidget

from core.base.running.errors import InputError
from core.design.examples import new_table
from core.tools import Tool
from gui.base.widgets import column, holder, rich_label
from gui.form.form import Form

_WIDTH, _MOST_HEIGHT = 470, 660
_INVITATION = (
    "Replace these typical values with those of your drawing. All else is found for you, and can be changed later."
)


class NewDialog(QDialog):
    """`form.values` is the tool's table."""

    def __init__(self, parent: QWidget, tool: Tool) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"New: {tool.title}")
        self._input_type = tool.model.input_type
        self.form = Form(self._input_type)
        self.form.fold(tool.model.presentation.on_drawing)
        self.form.show_values(new_table(tool.key))
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setWidget(holder(column(self.form, None)))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(rich_label(_INVITATION, wrap=True), scroll, buttons, margin=10, spacing=8))
        self.resize(_WIDTH, min(self.form.sizeHint().height() + 120, _MOST_HEIGHT))

    def accept(self) -> None:
        if focused := self.focusWidget():
            focused.clearFocus()  # a table's cell hands over its text
        try:
            self._input_type.parse(self.form.values)
        except InputError as error:
            self.form.mark({problem.key: problem.message for problem in error.problems})
        else:
            super().accept()

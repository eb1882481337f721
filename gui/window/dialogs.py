"""The title block, and the manual's window."""

from typing import Any

from PySide6.QtCore import QUrl
from PySide6.QtGui import QImage, QKeySequence, QShortcut, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QWidget

from core.base.inputs.fields import fields_of
from core.base.running.errors import InputError
from core.design import TitleBlock
from core.export.manual import page_html, page_path
from gui.base.theme import shade
from gui.base.widgets import column
from gui.form.form import Form

_PICTURE_WIDTH = 800


class TitleBlockDialog(QDialog):
    """Project, part and author, for the report."""

    def __init__(self, parent: QWidget, values: dict[str, Any]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Title block of the report")
        self.form = Form(TitleBlock, headings=False)
        self.form.show_values({key: value for key, value in values.items() if key in fields_of(TitleBlock)})
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(self.form, buttons, margin=10, spacing=10))
        self.resize(440, 0)

    def accept(self) -> None:
        try:
            TitleBlock.parse(self.form.values)
        except InputError as error:
            self.form.mark({problem.key: problem.message for problem in error.problems})
        else:
            super().accept()


class ManualWindow(QTextBrowser):
    """A tool's page of the manual, from the files that ship with the program."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, openLinks=False)
        self.setWindowFlag(Qt.WindowType.Window)
        self.resize(_PICTURE_WIDTH + 110, 680)
        self.document().setDocumentMargin(18)
        for keys in (QKeySequence.StandardKey.Cancel, QKeySequence.StandardKey.Close):
            QShortcut(keys, self).activated.connect(self.close)

    def show_tool(self, key: str, title: str) -> None:
        """Open at the tool's method."""
        self.setWindowTitle(f"{title}: manual")
        self.setSearchPaths([str(page_path(key).parent)])
        self.document().setDefaultStyleSheet(
            f"pre, th {{ background: {shade('stripe')} }} table {{ border-collapse: collapse }}"
            "pre { white-space: pre-wrap }"
            f"th, td {{ padding: 3px 6px; border: 1px solid {shade('faint')} }}"
        )
        self.setHtml(page_html(key).replace("<img ", f'<img width="{_PICTURE_WIDTH}" '))
        self.show()
        self.raise_()
        self.scrollToAnchor("method")

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        image = QImage.fromData(super().loadResource(kind, name) or b"")
        return image.scaledToWidth(
            round(_PICTURE_WIDTH * self.devicePixelRatioF()), Qt.TransformationMode.SmoothTransformation
        )

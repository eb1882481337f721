"""The left of a tab: the sketch, and the form with New and its fold."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QCheckBox, QFrame, QScrollArea, QWidget

from core.base.results.plots import Plot, highlighted
from core.tools import Tool
from gui.base.settings import settings
from gui.base.widgets import button, column, holder, rich_label, row
from gui.form.editors import Editor
from gui.form.form import Form
from gui.form.rows import RowsEditor
from gui.plot.pane import PlotPane
from gui.tab.new_dialog import NewDialog

_SKETCH_HEIGHT = 165


class InputsPane(QWidget):
    """The sketch lights up the symbol of the field that has the focus."""

    started_anew = Signal(object)  # the tool's new table

    def __init__(self, tool: Tool) -> None:
        super().__init__()
        self._tool, self._drawing, self._symbol = tool, Plot([]), ""
        self.pointed_out: list[Editor] = []
        self.form, self.sketch = Form(tool.model.input_type), PlotPane(axes=False)
        self.sketch.setFixedHeight(_SKETCH_HEIGHT)
        self.origin = rich_label(faint=True)
        self.show_all = QCheckBox("All inputs")
        self.show_all.setChecked(bool(settings().value(f"all inputs/{tool.key}", False, bool)))
        self.show_all.setToolTip("Otherwise the form shows the essentials, and all that has a value of yours")
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setWidget(holder(column(self.form, None, margin=3)))
        new = button("New…", self.ask_for_new, "Start from the sizes on your drawing")
        self.setLayout(
            column(self.sketch, row(new, self.origin, None, self.show_all, margin=2), self._scroll, margin=2)
        )
        self._fold()
        self.show_sketch()  # blank, and in the theme's colours, for a design that is refused from the start
        self.show_all.toggled.connect(self._fold)
        self.form.edited.connect(self._stop_pointing)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)

    def ask_for_new(self) -> None:
        """Ask for what is on the user's drawing."""
        dialog = NewDialog(self, self._tool)
        if dialog.exec():
            self.started_anew.emit(dialog.form.values)
        dialog.deleteLater()

    def show_sketch(self, drawing: Plot | None = None) -> None:
        """Draw another sketch, or the same again."""
        self._drawing = drawing or self._drawing
        self.sketch.show_plot(highlighted(self._drawing, self._symbol))

    def go_to(self, keys: Sequence[str]) -> None:
        """Unfold and mark these inputs, and put the cursor in the first."""
        self._stop_pointing()
        self.pointed_out = list(dict.fromkeys(editor for key in keys[::-1] for editor in self.form.reveal(key)))[::-1]
        for editor in self.pointed_out:
            editor.point_out(True)
        if self.pointed_out:
            first = self.pointed_out[0]
            stops = (
                w
                for w in first.findChildren(QWidget)
                if w.focusPolicy() & Qt.FocusPolicy.TabFocus and w.isVisibleTo(first)
            )
            next(stops, first).setFocus()
            QTimer.singleShot(0, first, lambda: self._scroll.ensureWidgetVisible(first))  # once it is laid out

    def _fold(self) -> None:
        settings().setValue(f"all inputs/{self._tool.key}", self.show_all.isChecked())
        self.form.fold(None if self.show_all.isChecked() else self._tool.model.presentation.essentials)

    def _stop_pointing(self) -> None:
        while self.pointed_out:
            self.pointed_out.pop().point_out(False)

    def _follow_focus(self) -> None:
        widget = QApplication.focusWidget()
        inside = widget is not None and self.form.isAncestorOf(widget)
        while widget is not None and not isinstance(widget, Editor):
            widget = widget.parentWidget()
        if inside and isinstance(widget, RowsEditor):
            widget.cell_entered.connect(self._follow_focus, Qt.ConnectionType.UniqueConnection)
        symbol = widget.symbol if inside and isinstance(widget, Editor) else ""
        if symbol != self._symbol:
            self._symbol = symbol
            self.show_sketch()

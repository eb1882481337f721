"""Every tool by group, with its sketch and its question, to be searched."""

import functools

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QDialog, QFrame, QLabel, QLineEdit, QPushButton, QScrollArea, QWidget

from core.base.results.plots import Plot
from core.base.running.job import Job
from core.engine import remote
from core.export.manual import tools_about
from core.tools import TOOLS, Tool, groups
from gui.base.jobs import Runner
from gui.base.widgets import column, grid, holder, rich_label
from gui.plot.pane import PlotPane

_COLUMNS = 3
_CARD, _PICTURE = QSize(276, 172), QSize(260, 100)


class Card(QPushButton):
    """One tool."""

    def __init__(self, tool: Tool) -> None:
        super().__init__(autoDefault=True)
        self.setFixedSize(_CARD)
        self.setAccessibleName(tool.title)
        self.setAccessibleDescription(tool.answers)
        self.picture = QLabel()
        self.picture.setFixedSize(_PICTURE)
        self.picture.setBackgroundRole(QPalette.ColorRole.Base)
        self.picture.setAutoFillBackground(True)
        words = rich_label(f"<b>{tool.title}</b><br>{tool.answers}", wrap=True)
        words.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setLayout(column(self.picture, words, None, margin=8, spacing=3))


class Gallery(QDialog):
    """It opens at once; the sketches follow from a worker, so that the window loads no tool for them."""

    chosen = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Find a tool")
        self.search = QLineEdit(placeholderText="Search, for instance: belt, mixer, G-code", clearButtonEnabled=True)
        self.cards = {key: Card(tool) for key, tool in TOOLS.items()}
        self.found: list[str] = []
        self.runner = Runner(self)
        self._sketches: dict[str, Plot] = {}
        self._headings = {group: rich_label(f"<h3>{group}</h3>") for group in groups()}
        self._nothing = rich_label("No tool has all of these words.", faint=True)
        self._grid = grid(8, 6)
        self._grid.setColumnStretch(_COLUMNS, 1)
        self._pane = PlotPane(axes=False)
        self._pane.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self._pane.setFixedSize(_PICTURE)
        self._pane.legend.hide()
        self.destroyed.connect(self._pane.deleteLater)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setWidget(holder(column(self._grid, self._nothing, None)))
        self.setLayout(column(self.search, scroll, margin=12, spacing=8))
        self.resize(_COLUMNS * (_CARD.width() + 8) + 50, max(parent.height() - 80, 400))
        for key, card in self.cards.items():
            card.clicked.connect(functools.partial(self._choose, key))
        self.search.textChanged.connect(self._arrange)
        self.runner.published.connect(lambda pair: self._draw(*pair))
        self._arrange("")

    def open(self) -> None:
        """Show all tools, in the present theme."""
        self.search.clear()
        self.search.setFocus()
        super().open()
        for key, sketch in self._sketches.items():
            self._draw(key, sketch)
        missing = [key for key in self.found if key not in self._sketches]

        def fetch(job: Job) -> None:
            for pair in remote.thumbnails(job, missing):
                job.publish(pair)

        self.runner.start(fetch)

    def done(self, result: int) -> None:
        self.runner.cancel()
        super().done(result)

    def _draw(self, key: str, sketch: Plot) -> None:
        self._sketches[key] = sketch
        self._pane.show()
        self._pane.show_plot(sketch)
        self.cards[key].picture.setPixmap(self._pane.grab())
        self._pane.hide()

    def _arrange(self, words: str) -> None:
        self.found, row = tools_about(words), 0
        for widget in (*self._headings.values(), *self.cards.values()):
            self._grid.removeWidget(widget)
            widget.hide()
        last: QWidget = self.search
        for group in dict.fromkeys(TOOLS[key].group for key in self.found):
            self._grid.addWidget(self._headings[group], row, 0, 1, _COLUMNS)
            self._headings[group].show()
            cards = [self.cards[key] for key in self.found if TOOLS[key].group == group]
            for index, card in enumerate(cards):
                self._grid.addWidget(card, row + 1 + index // _COLUMNS, index % _COLUMNS)
                card.show()
                self.setTabOrder(last, card)
                last = card
            row += 2 + (len(cards) - 1) // _COLUMNS
        if self.found:
            self.cards[self.found[0]].setDefault(True)  # which Enter opens
        self._nothing.setVisible(not self.found)

    def _choose(self, key: str) -> None:
        if key in self.found:
            self.accept()
            self.chosen.emit(key)

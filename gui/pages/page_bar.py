"""The row of buttons over the pages. It never wraps."""

import functools

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget

from gui.base.widgets import button, menu_button, row
from gui.pages import STUDIES

_GAP = 3
_STYLE = """
QToolButton { border: 1px solid rgba(128, 136, 146, 110); border-radius: 3px; padding: 2px 3px; color: palette(text) }
QToolButton:hover, QToolButton:focus { border-color: palette(highlight) }
QToolButton:checked, QToolButton[chosen="true"] { background: palette(highlight); color: palette(highlighted-text) }
"""


class PageBar(QWidget):
    """The pages that find no room are under More, and those that every tab has under Study."""

    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.titles: dict[str, str] = {}
        self.buttons: dict[str, QToolButton] = {}
        self._current = ""
        self.more_button, self.more_menu = menu_button("More")
        self.study_button, menu = menu_button("Study")
        for key, title in STUDIES.items():
            menu.addAction(title, functools.partial(self.chosen.emit, key))
        self._row = row(self.more_button, None, self.study_button, spacing=_GAP)
        self.setLayout(self._row)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.more_button.hide()
        self.restyle()

    def offer(self, titles: dict[str, str]) -> None:
        """Have a button for each of these pages."""
        if list(titles.items()) == list(self.titles.items()):
            return
        kept = {key: each for key, each in self.buttons.items() if titles.get(key) == self.titles[key]}
        for key, each in self.buttons.items():
            self._row.removeWidget(each)
            if key not in kept:
                each.hide()
                each.deleteLater()
        self.titles = titles
        self.buttons = {
            key: kept.get(key) or button(title, functools.partial(self.chosen.emit, key))
            for key, title in titles.items()
        }
        for place, each in enumerate(self.buttons.values()):
            each.setCheckable(True)
            self._row.insertWidget(place, each)
        self._fit()

    def mark(self, key: str) -> None:
        """Show which page is open."""
        for name, each in self.buttons.items():
            each.setChecked(name == key)
        if key != self._current:
            self._current = key
            self.study_button.setText(f"{STUDIES.get(key, 'Study')}  ")
            self.study_button.setProperty("chosen", key in STUDIES)
            self.study_button.style().polish(self.study_button)
            self._fit()

    def restyle(self) -> None:
        """Take the theme's colours, which a style sheet reads only when it is set."""
        self.setStyleSheet(_STYLE)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        widths = {key: each.sizeHint().width() + _GAP for key, each in self.buttons.items()}
        room = self.width() - self.study_button.sizeHint().width()
        if sum(widths.values()) > room:
            room -= self.more_button.sizeHint().width() + _GAP
        self.more_menu.clear()
        for key in sorted(self.buttons, key=lambda key: key != self._current):
            room -= widths[key]
            self.buttons[key].setVisible(room >= 0 or key == self._current)
            if self.buttons[key].isHidden():
                self.more_menu.addAction(self.titles[key].replace("&", "&&"), functools.partial(self.chosen.emit, key))
        self.more_button.setVisible(not self.more_menu.isEmpty())

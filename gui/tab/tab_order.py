"""The order in which the Tab key visits widgets: as they are laid out, not as they happened to be made."""

import itertools
from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QScrollArea, QSplitter, QWidget


def order_by_layout(root: QWidget) -> None:
    """Set the tab order inside a widget."""
    for first, second in itertools.pairwise(_stops(root)):
        QWidget.setTabOrder(first, second)


def _stops(part: QWidget | QLayout | None) -> Iterator[QWidget]:
    inside: list[QWidget | QLayout | None] = []
    if isinstance(part, QLayout):
        inside = [item.widget() or item.layout() for item in map(part.itemAt, range(part.count())) if item]
    elif part is None or part.isHidden():
        return
    elif isinstance(part, QSplitter):
        inside = [part.widget(index) for index in range(part.count())]
    elif isinstance(part, QScrollArea):
        inside = [part.widget()]
    elif part.focusPolicy() & Qt.FocusPolicy.TabFocus:
        yield part
    else:
        inside = [part.layout()]
    for member in inside:
        yield from _stops(member)

"""The legend and the colour scale under a plot or a 3-D view, where they hide nothing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from core.base.inputs.numbers import significant
from core.base.results.markup import to_html
from core.base.results.plots import Colour, scale_colours
from gui.base.theme import plot_colour, shade
from gui.base.widgets import column, rich_label, row

_JOINER = "\u2060"  # keeps an entry on one line
_SAMPLES = {"solid": "━━", "dashed": "╍╍", "dotted": "┅┅", "centre": "━·━", "points": "●", "crosses": "✕", "area": "██"}


@dataclass(frozen=True)
class Key:
    """One entry of a legend. `style` is a line style, or "area"."""

    label: str
    colour: Colour
    style: str = "area"
    opacity: float = 1.0


class ColourScale(QWidget):
    """A bar of the scale's colours, with numbers below it."""

    def __init__(self) -> None:
        super().__init__()
        self.ends = (0.0, 1.0)
        self.setFixedSize(200, 12 + self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        gradient, shares = QLinearGradient(0, 0, self.width(), 0), np.linspace(0, 1, 9)
        for share, colour in zip(shares, scale_colours(shares, (0, 1)), strict=True):
            gradient.setColorAt(share, QColor.fromRgbF(*colour))
        sides = (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignHCenter, Qt.AlignmentFlag.AlignRight)
        with QPainter(self) as painter:
            painter.fillRect(QRectF(0, 1, self.width(), 10), gradient)
            for value, side in zip(np.linspace(*self.ends, 3), sides, strict=True):
                painter.drawText(self.rect(), side | Qt.AlignmentFlag.AlignBottom, significant(value, 4))


class Legend(QWidget):
    """The keys in a wrapping line, and the colour scale if there is one."""

    def __init__(self) -> None:
        super().__init__()
        self.keys = rich_label(wrap=True)
        self.keys.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._quantity, self._scale = rich_label(wrap=True), ColourScale()
        self._quantity.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setLayout(column(self.keys, row(None, self._quantity, self._scale, None), margin=2, spacing=2))

    def show_keys(self, keys: Sequence[Key], scale: tuple[str, tuple[float, float]] | None) -> None:
        """Show the labelled keys, each label once, and the (label, ends) of a colour scale."""
        first = {key.label: key for key in reversed(keys)}
        labels = [label for label in dict.fromkeys(key.label for key in keys) if label]
        self.keys.setText("&nbsp;&nbsp; ".join(_sample(first[label]) for label in labels))
        self.keys.setVisible(bool(labels))
        for widget in (self._quantity, self._scale):
            widget.setVisible(scale is not None)
        if scale:
            self._quantity.setText(to_html(scale[0]))
            self._scale.ends = scale[1]
            self._scale.update()


def _sample(key: Key) -> str:
    colour, ground = (np.array(each.getRgbF()) for each in (plot_colour(key.colour), QColor(shade("base"))))
    blend = QColor.fromRgbF(*(ground + max(key.opacity, 0.3) * (colour - ground)))
    sample = f'<span style="color:{blend.name()}">{_JOINER.join(_SAMPLES[key.style])}</span>'
    return f"{sample}&nbsp;{to_html(key.label).replace(' ', '&nbsp;').replace('-', '-' + _JOINER)}"

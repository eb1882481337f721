"""The sliders and lists that steer a view."""

import time
from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSlider, QWidget

from core.base.results.markup import to_html
from core.base.results.views import Selector, Slider
from gui.base.widgets import ChoiceBox, button, grid, rich_label, row

_FRAME_MS = 33


class SliderControl(QWidget):
    """A slider with its value, and Play if the view is an animation."""

    changed = Signal()

    def __init__(self, control: Slider) -> None:
        super().__init__()
        self._control, self._touched, self._began = control, False, 0.0
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName(control.label)
        self.slider.valueChanged.connect(self._moved)
        self._reading = rich_label()
        self._reading.setMinimumWidth(68)
        self.play_button = button("Play", self._toggle)
        self.play_button.setMinimumWidth(50)
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._advance)
        self.setLayout(row(rich_label(to_html(control.label)), self.slider, self._reading, self.play_button))
        self.follow(control)

    @property
    def value(self) -> float:
        """The view's own starting value until the slider is moved."""
        control = self._control
        share = self.slider.value() / max(control.steps, 1)
        return control.low + share * (control.high - control.low) if self._touched else control.value

    def follow(self, control: Slider) -> None:
        """Take the range of a new result; a slider that was moved keeps its value, or in other units its place."""
        value, before, self._control = self.value if self._touched else control.value, self._control, control
        if self._touched and control.unit != before.unit:
            value = self.value
        self.slider.blockSignals(True)
        self.slider.setMaximum(control.steps)
        self.slider.setValue(round(control.steps * (value - control.low) / ((control.high - control.low) or 1)))
        self.slider.blockSignals(False)
        self.play_button.setVisible(control.play_seconds > 0)
        self._reading.setText(control.text(self.value))

    def hideEvent(self, event: QHideEvent) -> None:
        if self._timer.isActive():
            self._toggle()

    def _moved(self) -> None:
        self._touched = True
        self._reading.setText(self._control.text(self.value))
        self.changed.emit()

    def _toggle(self) -> None:
        if self._timer.isActive():
            self._timer.stop()
        else:
            self._began = time.monotonic() - self._control.play_seconds * self.slider.value() / max(
                self.slider.maximum(), 1
            )
            self._timer.start()
        self.play_button.setText("Pause" if self._timer.isActive() else "Play")

    def _advance(self) -> None:
        share = (time.monotonic() - self._began) / (self._control.play_seconds or 1) % 1
        self.slider.setValue(round(share * self.slider.maximum()))


class SelectorControl(QWidget):
    """A list of options."""

    changed = Signal()

    def __init__(self, control: Selector) -> None:
        super().__init__()
        self._touched = False
        self.box = ChoiceBox()
        self.box.setAccessibleName(control.label)
        self.box.activated.connect(self._chosen)
        layout = row(rich_label(to_html(control.label)), self.box)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.follow(control)

    @property
    def value(self) -> int:
        """The index of the option."""
        return self.box.currentIndex()

    def follow(self, control: Selector) -> None:
        """Take the options of a new result."""
        self.box.offer(dict(enumerate(control.options)))
        if not self._touched:
            self.box.setCurrentIndex(control.value)

    def _chosen(self) -> None:
        self._touched = True
        self.changed.emit()


class Controls(QWidget):
    """The controls of the view that is shown. Each view's are kept, so they stay as the user left them."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._made: dict[tuple[str, str, type], SliderControl | SelectorControl] = {}
        self.shown: dict[str, SliderControl | SelectorControl] = {}
        self._grid = grid(14, 2)
        self.setLayout(self._grid)

    @property
    def values(self) -> dict[str, float]:
        """Each control's value by its key."""
        return {key: widget.value for key, widget in self.shown.items()}

    def show_controls(self, view_key: str, controls: Sequence[Slider | Selector]) -> None:
        """Show the controls of a view."""
        wanted = {control.key: self._widget(view_key, control) for control in controls}
        if list(wanted.values()) == list(self.shown.values()):
            return
        for widget in self.shown.values():
            self._grid.removeWidget(widget)
            widget.hide()
        self.shown = wanted
        for index, widget in enumerate(wanted.values()):
            alone = index == len(wanted) - 1 and index % 2 == 0
            self._grid.addWidget(widget, *divmod(index, 2), 1, 2 if alone else 1)
            self._grid.setColumnStretch(index % 2, 1)
            widget.show()

    def _widget(self, view_key: str, control: Slider | Selector) -> SliderControl | SelectorControl:
        key = (view_key, control.key, type(control))
        if key in self._made:
            self._made[key].follow(control)  # type: ignore[arg-type]
        else:
            self._made[key] = SliderControl(control) if isinstance(control, Slider) else SelectorControl(control)
            self._made[key].changed.connect(self.changed)
        return self._made[key]

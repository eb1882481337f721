"""Choosing an input to vary, and its range."""

from PySide6.QtWidgets import QWidget

from core.base.inputs.form_text import shown_in_units, shown_text, stored_value
from core.base.inputs.listing import Entry
from core.sweep import starting_range
from gui.base.settings import in_inches
from gui.base.widgets import ChoiceBox, rich_label, row
from gui.form.editors import NumberBox

BOX_WIDTH = 70


def titled(group: str, label: str, unit: str) -> str:
    """An input or a figure as an entry of a list."""
    return f"{group + ': ' if group else ''}{label}{', ' + unit if unit else ''}"


class InputRange(QWidget):
    """Choosing another input proposes a range round its value."""

    def __init__(self) -> None:
        super().__init__()
        self._entries: dict[str, Entry] = {}
        self._inches = False
        self.varied, self.start, self.stop = ChoiceBox(), NumberBox(), NumberBox()
        self.varied.setAccessibleName("Input to vary")
        for box, name in ((self.start, "From"), (self.stop, "To")):
            box.setFixedWidth(BOX_WIDTH)
            box.setAccessibleName(name)
        line = row(rich_label("Vary"), self.varied, rich_label("from"), self.start, rich_label("to"), self.stop)
        line.setStretch(1, 1)
        self.setLayout(line)
        self.varied.activated.connect(self._propose)

    @property
    def key(self) -> str:
        """That of the input, below the tool."""
        return str(self.varied.currentData())

    @property
    def ends(self) -> tuple[str, str]:
        """As typed, but plain numbers in the unit of the input's key."""
        field = self._entries[self.key].field
        start, stop = (
            shown_text(stored_value(field, box.text(), inches=self._inches)) for box in (self.start, self.stop)
        )
        return start, stop

    def offer(self, entries: dict[str, Entry]) -> None:
        """Take the inputs of the present design."""
        chosen, ends = self.varied.currentData(), self.ends if self._entries else None
        self._entries, switched, self._inches = entries, self._inches != in_inches(), in_inches()
        shown = {key: entry.in_units(inches=self._inches) for key, entry in entries.items()}
        self.varied.offer({key: titled(each.group, each.label, each.field.unit) for key, each in shown.items()})
        if self.varied.currentData() != chosen:
            self._propose()
        elif switched and ends:
            self._show(ends)

    def choose(self, key: str) -> None:
        """Vary this input."""
        self.varied.setCurrentIndex(self.varied.findData(key))
        self._propose()

    def _propose(self) -> None:
        self._show(starting_range(self._entries[self.key]))

    def _show(self, ends: tuple[object, object]) -> None:
        for box, value in zip((self.start, self.stop), ends, strict=True):
            box.show_text(shown_in_units(self._entries[self.key].field, value, inches=self._inches))

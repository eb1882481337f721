"""Give inputs a ±, and see what that does to the key figures and the verdict."""

import functools
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from core.base.inputs.form_text import shown_in_units, shown_text, stored_value
from core.base.inputs.inch_units import conversion_of
from core.base.inputs.listing import Entry
from core.base.inputs.numbers import with_unit
from core.base.inputs.validation import Inputs
from core.base.results.markup import to_html
from core.base.results.result import Result
from core.design import TOLERANCES, Design
from core.design.variation import variable_inputs
from core.tolerances import RANGES_TABLE, SAMPLES_KEY, USUAL_SAMPLES, typed_tolerances, width_field
from gui.base.settings import in_inches
from gui.base.widgets import Banner, ChoiceBox, Veil, button, column, holder, rich_label, row
from gui.form.editors import NumberBox
from gui.pages.input_range import BOX_WIDTH, titled
from gui.pages.table_page import TablePage

_INVITATION = "Add an input and type its ±, as a size or as a share such as 2 %. Tolerances are saved with the design."
_WAITING = "The figures are those of the nominal design. If the computation has stopped, F5 starts it again."
_LINE_HEIGHT, _LINES_IN_SIGHT = 28, 7
_UNIT_WIDTH = 56


class TolerancesPage(QWidget):
    """`edited` carries the tool's whole table of tolerances, and the key that is being typed."""

    edited = Signal(object, str)

    def __init__(self, tool: str) -> None:
        super().__init__()
        self._tool = tool
        self._entries: dict[str, Entry] = {}
        self._typed: dict[str, Any] = {}
        self._built: object = None  # what the lines were made for
        self._inches = False
        self.boxes: dict[str, NumberBox] = {}
        self.choice, self.samples, self.banner, self.table = ChoiceBox(), NumberBox(), Banner(), TablePage()
        self.choice.setAccessibleName("Input to give a tolerance")
        self.samples.setAccessibleName("Designs to sample")
        self.samples.setPlaceholderText(str(USUAL_SAMPLES))
        self.samples.setFixedWidth(BOX_WIDTH)
        self.samples.textEdited.connect(self._take_samples)
        self._lines = QScrollArea(widgetResizable=True)
        self._lines.setFrameShape(QFrame.Shape.NoFrame)
        self._lines.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        below = column(self.banner, self.table, None)
        below.setStretch(1, 1)
        answer = holder(below)
        self.veil = Veil(answer)
        first = row(self.choice, button("Add", self.add), rich_label("Designs to sample"), self.samples)
        layout = column(first, self._lines, answer)
        first.setStretch(0, 1)
        layout.setStretch(2, 1)
        self.setLayout(layout)

    def follow(self, design: Design, inputs: Inputs) -> None:
        """Take the current design. A box whose value is as it was typed is left alone."""
        typed, typing = typed_tolerances(design.tables.get(TOLERANCES, {}).get(self._tool, {})), self._given()
        self._entries = {key: entry for key, entry in variable_inputs(inputs).items() if entry.value is not None}
        changed = typed != typing or self._inches != in_inches()
        self._typed, self._inches = typed if typed != typing else self._typed, in_inches()
        self._show(refill=changed)

    def show_result(self, result: Result) -> None:
        """Show what the samples gave."""
        check = next((check for check in result.checks if check.key == TOLERANCES), None)
        ranges = next((table for table in result.tables if table.key == RANGES_TABLE), None)
        self.table.setVisible(bool(ranges and ranges.rows))
        if check is None or ranges is None:
            self.banner.say(*(("Not sampled yet", _WAITING) if check else ("", _INVITATION)), None)
        else:
            title = f"{result['tolerances.pass_percent']:g} % of {result['tolerances.samples']} sampled designs pass"
            if warned := result["tolerances.warned"]:
                title += f"; {warned} get a warning"
            words = [f"{check.text.capitalize()}.", check.advice, "The true extremes can lie beyond the ranges found."]
            self.banner.say(title, to_html(" ".join(filter(None, words))), check.status)
            self.table.show_cells(ranges.cells())
        self.veil.lift()

    def add(self, key: str = "") -> None:
        """Give an input a line: the one that is chosen in the list, unless another is named."""
        if key := key or self.choice.currentData():
            self._typed.setdefault(key, "")
            self._show(refill=False)
            self.boxes[key].setFocus()

    def _given(self) -> dict[str, Any]:
        return {key: value for key, value in self._typed.items() if value != ""}

    def _title(self, key: str) -> str:
        entry = self._entries[key].in_units(inches=self._inches)
        return f"{titled(entry.group, entry.label, '')}, {with_unit(entry.text, entry.field.unit)}"

    def _show(self, *, refill: bool) -> None:
        self.choice.offer({key: self._title(key) for key in self._entries if key not in self._typed})
        titles = {key: self._title(key) if key in self._entries else key for key in self._typed if key != SAMPLES_KEY}
        if titles == self._built and not refill:
            return
        self._built, self.boxes = titles, {}
        if old := self._lines.takeWidget():
            old.deleteLater()  # not at once: one of its buttons may have led here
        self._lines.setWidget(holder(column(*(self._line(*item) for item in titles.items()), None, spacing=2)))
        self._lines.setFixedHeight(_LINE_HEIGHT * min(len(titles), _LINES_IN_SIGHT))
        self.samples.show_text(shown_text(self._typed.get(SAMPLES_KEY)))

    def _line(self, key: str, title: str) -> QWidget:
        box, unit = NumberBox(shown_text(self._typed[key])), rich_label(faint=True)
        self.boxes[key] = box
        box.setAccessibleName(f"Tolerance of {title}")
        box.setFixedWidth(BOX_WIDTH)
        unit.setFixedWidth(_UNIT_WIDTH)
        box.setEnabled(key in self._entries)
        if key in self._entries:
            field = width_field(self._entries[key].field)
            box.show_text(shown_in_units(field, self._typed[key], inches=self._inches))
            box.textEdited.connect(lambda text: self._take(key, stored_value(field, text, inches=self._inches)))
            unit.setText(to_html(conversion_of(field.unit, field.key, inches=self._inches).unit))
        remove = button("×", functools.partial(self._remove, key), "Remove this tolerance")
        return holder(row(rich_label(to_html(title)), None, rich_label("±"), box, unit, remove))

    def _take(self, key: str, value: Any) -> None:
        self._typed[key] = value
        self.edited.emit(self._given(), key)

    def _take_samples(self, text: str) -> None:
        self._take(SAMPLES_KEY, int(text) if text.strip().isdecimal() else text.strip())

    def _remove(self, key: str) -> None:
        del self._typed[key]
        self._show(refill=True)
        self.edited.emit(self._given(), "")

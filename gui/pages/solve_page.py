"""Find the values of some inputs that hit a target, or make a figure greatest or least."""

import contextlib
import functools
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.base.inputs.inch_units import Conversion, text_in_inches
from core.base.inputs.listing import Entry, place_of
from core.base.inputs.numbers import parse_number
from core.base.inputs.validation import Inputs
from core.base.results.markup import to_html
from core.base.results.reading import figure_for_reading, shown_unit
from core.base.results.result import Figure, Result, Status
from core.base.running.errors import InputError
from core.design import Design
from core.design.variation import is_number, single_figures, variable_inputs
from core.engine.pool import pool
from core.engine.studies import solved
from core.solve import MOST_INPUTS, Goal, Solution
from core.tools import TOOLS
from gui.base.jobs import Runner
from gui.base.settings import in_inches
from gui.base.widgets import Banner, ChoiceBox, ProgressStrip, button, column, holder, rich_label, row
from gui.form.editors import NumberBox
from gui.pages.input_range import BOX_WIDTH, InputRange, titled
from gui.pages.table_page import TablePage

_GOALS = {"target": "Hit a target", "maximise": "Make greatest", "minimise": "Make least"}
_INVITATION = "Choose the inputs to vary and the goal, then press Solve. No check may fail in the answer."
_LOCAL = "The search tries a spread of designs and refines the best, so a better one may exist."


class SolvePage(QWidget):
    """An answer belongs to the design that it was sought for, and is dropped at the next edit."""

    applied = Signal(object)

    def __init__(self, tool: str) -> None:
        super().__init__()
        self._tool, self._design = tool, Design()
        self._entries: dict[str, Entry] = {}
        self._figures: dict[str, Figure] = {}
        self._inches = False
        self._said: tuple[str, str, Status | None] = ("", _INVITATION, None)
        self.ranges: list[InputRange] = []
        self.solution: Solution | None = None
        self._lines = column(spacing=3)
        self.kind, self.figure, self.target = ChoiceBox(), ChoiceBox(), NumberBox()
        self.kind.offer(dict(_GOALS))
        self.kind.setMinimumContentsLength(11)
        self.target.setFixedWidth(BOX_WIDTH)
        for widget, name in ((self.kind, "Goal"), (self.figure, "Figure"), (self.target, "Target")):
            widget.setAccessibleName(name)
        self.add_button = button("Add an input", self.add_range, f"Up to {MOST_INPUTS}")
        self.apply_button = button("Apply", self.apply, "Put these values into the design; Undo takes them back")
        self.runner, self.banner = Runner(self), Banner()
        self.progress = ProgressStrip(self.runner, self._cancel)
        self.table = TablePage(self.apply_button)
        goal = row(self.kind, self.figure, self.target, button("Solve", self.run))
        layout = column(self._lines, row(self.add_button, None), goal, self.progress, self.banner, self.table)
        layout.addWidget(rich_label(_LOCAL, wrap=True, faint=True))
        goal.setStretch(1, 1)
        layout.setStretch(5, 1)
        self.setLayout(layout)
        self.kind.currentIndexChanged.connect(lambda: self.target.setVisible(self.kind.currentData() == "target"))
        self.figure.activated.connect(self._propose_target)
        self.target.returnPressed.connect(self.run)
        self.runner.published.connect(self._take_best)
        self.runner.finished.connect(self._take)
        self.runner.failed.connect(self._fail)

    def note_design(self, design: Design | None) -> None:
        """Drop what was found for another design."""
        sought = self.runner.busy or self.solution
        if sought and (design is None or design.tables[self._tool] != self._design.tables[self._tool]):
            self.runner.cancel()
            self._say(None, "", "The design has changed. Press Solve.", None)

    def follow(self, design: Design, inputs: Inputs, result: Result) -> None:
        """Take the current design and its figures, the key figures first."""
        chosen, target = self.figure.currentData(), self._stored_target() if self._figures else None
        figures = single_figures([*result.key_figures(), *result.all_figures()])
        self._figures = {k: f for k, f in figures.items() if is_number(f.value) and not k.startswith("tolerances.")}
        self._design, self._entries, self._inches = design, variable_inputs(inputs), in_inches()
        self.figure.offer({key: titled(f.group, f.label, self._unit(key).unit) for key, f in self._figures.items()})
        if self.figure.currentData() != chosen:
            self._propose_target()
        elif isinstance(target, float):
            self.target.show_text(f"{self._unit(chosen).shown(target):.7g}")
        for each in self.ranges:
            each.offer(self._entries)
        if not self.ranges:
            self.add_range()
        self._say(self.solution, *self._said)

    def add_range(self) -> InputRange:
        """Vary one more input."""
        added, taken = InputRange(), [each.key for each in self.ranges]
        added.offer(self._entries)
        added.choose(next((key for key in self._entries if key not in taken), added.key))
        self.ranges.append(added)
        line = row(added, button("×", functools.partial(self._remove, added), "Leave this input as it is"))
        line.setStretch(0, 1)
        self._lines.addWidget(holder(line))
        self.add_button.setEnabled(len(self.ranges) < MOST_INPUTS)
        return added

    def run(self) -> None:
        """Search in the background."""
        ranges = {f"{self._tool}.{each.key}": each.ends for each in self.ranges}
        if len(ranges) < len(self.ranges) or not self._figures:
            self._say(
                None, "Not started", "An input is listed twice." if self._figures else "There is no figure.", "fail"
            )
            return
        design, kind = self._design, self.kind.currentData()
        goal = Goal(kind, f"{self._tool}.{self.figure.currentData()}", self._stored_target())
        self._say(None, "Searching…", "No design has passed yet.", None)
        self.runner.start(lambda job: pool().call_once(job, solved, design, ranges, goal))

    def apply(self) -> None:
        """Put the best values into the design."""
        if (found := self.solution) and found.edits:
            self.runner.cancel()
            self._say(None, "Applied", "Undo takes it back.", None)
            self.applied.emit(found.edits)

    def _unit(self, key: str) -> Conversion:
        return shown_unit(self._figures[key], inches=self._inches)

    def _stored_target(self) -> float | str:
        with contextlib.suppress(ValueError):
            return float(self._unit(self.figure.currentData()).stored(parse_number(self.target.text())))
        return self.target.text()

    def _propose_target(self) -> None:
        if figure := self._figures.get(self.figure.currentData()):
            self.target.show_text(f"{self._unit(figure.key).shown(figure.value):.5g}")

    def _remove(self, unwanted: InputRange) -> None:
        if len(self.ranges) > 1 and (line := unwanted.parentWidget()):
            self.ranges.remove(unwanted)
            line.hide()
            line.deleteLater()
            self.add_button.setEnabled(True)

    def _take_best(self, found: Solution) -> None:
        self._say(found, "Searching…", f"The best of {found.tried} designs so far is below.", None)

    def _take(self, found: Solution) -> None:
        status: Status = "fail" if not found.solved else "warn" if found.warns else "pass"
        self._say(
            found,
            "Solved" if found.solved else "Not solved",
            f"{found.message} {found.tried} designs were tried.",
            status,
        )

    def _cancel(self) -> None:
        self.runner.halt()
        self._say(self.solution, "Cancelled", "The best so far is below." if self.solution else "", "warn")

    def _fail(self, error: Exception) -> None:
        words = str(error)
        if isinstance(error, InputError):
            key, message = error.problems[0].key, error.problems[0].message
            place = place_of(TOOLS[self._tool].model.input_type, key.removeprefix(f"{self._tool}."))
            words = f"{place or key.capitalize()}: {message}"
        self._say(None, "Not solved", words, "fail")

    def _say(self, found: Solution | None, title: str, words: str, status: Status | None) -> None:
        self.solution, self._said = found, (title, words, status)
        self.banner.say(title, to_html(text_in_inches(words) if self._inches else words), status)
        self.apply_button.setEnabled(bool(found and found.edits))
        self.table.show_cells(
            [["What", "Now", "Found", "Unit"], *(self._rows(found) if found and found.figure else [])]
        )

    def _rows(self, found: Solution) -> list[list[str]]:
        assert found.figure is not None
        rows = []
        for key, value in found.values.items():
            entry = self._entries[key.removeprefix(f"{self._tool}.")]
            now, then = (each.in_units(inches=self._inches) for each in (entry, replace(entry, value=value)))
            rows.append([titled(entry.group, entry.label, ""), now.text, then.text, now.field.unit])
        size = abs(found.figure.value)
        before = self._figures.get(found.figure.key, replace(found.figure, value=None))
        old, new = (figure_for_reading(each, inches=self._inches, size=size) for each in (before, found.figure))
        return [*rows, [new.label, old.text, new.text, new.unit]]

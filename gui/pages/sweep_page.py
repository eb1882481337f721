"""Vary one input over a range and plot any figure."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.base.inputs.listing import Entry
from core.base.inputs.numbers import exact_text, parse_number
from core.base.inputs.validation import Inputs
from core.base.results.markup import to_html
from core.design import Design
from core.engine.pool import pool
from core.engine.studies import swept
from core.export import ExportFile
from core.sweep import Sweep, starting_range, variable_inputs
from gui.base.jobs import Runner
from gui.base.widgets import ChoiceBox, ProgressStrip, Veil, button, column, rich_label, row
from gui.form.editors import NumberBox
from gui.plot.board import PlotBoard

_INVITATION = "Choose an input and its range, then press Run."
_REMARKS_SHOWN = 3


def _titled(group: str, label: str, unit: str) -> str:
    return f"{group + ': ' if group else ''}{label}{', ' + unit if unit else ''}"


class SweepPage(QWidget):
    """A sweep belongs to the design that it was run on; after an edit it is marked as out of date."""

    export_asked = Signal(ExportFile)

    def __init__(self, tool: str) -> None:
        super().__init__()
        self._tool, self._design = tool, Design()
        self._inputs: dict[str, Entry] = {}
        self.sweep: Sweep | None = None
        self.varied, self.figure, self.board = ChoiceBox(), ChoiceBox(), PlotBoard()
        self.start, self.stop, self.steps = NumberBox(), NumberBox(), NumberBox("21")
        for box, name in ((self.start, "From"), (self.stop, "To"), (self.steps, "Steps")):
            box.setFixedWidth(64)
            box.setAccessibleName(name)
            box.returnPressed.connect(self.run)
        self.veil = Veil(self.board)
        self.remarks = rich_label(wrap=True, faint=True)
        self.runner = Runner(self)
        self.save_button = button("Save table…", self._save, "Every figure of every design, as CSV")
        words = [rich_label(word) for word in ("Vary", "from", "to", "steps", "Plot")]
        first = row(
            words[0],
            self.varied,
            words[1],
            self.start,
            words[2],
            self.stop,
            words[3],
            self.steps,
            button("Run", self.run),
        )
        second = row(words[4], self.figure, self.save_button)
        layout = column(first, second, ProgressStrip(self.runner, self._cancel), self.board, self.remarks)
        for line, index in ((first, 1), (second, 1), (layout, 3)):
            line.setStretch(index, 1)
        self.setLayout(layout)
        self.varied.activated.connect(self._propose_range)
        self.figure.activated.connect(self.redraw)
        self.runner.finished.connect(self._take)
        self.runner.failed.connect(self._fail)
        self.board.export_asked.connect(self.export_asked)
        self._outdate(_INVITATION)

    def follow(self, design: Design, inputs: Inputs) -> None:
        """Take the current design."""
        if design.tables[self._tool] != self._design.tables.get(self._tool):
            self.runner.cancel()
            self._outdate("Out of date: the design has changed. Press Run." if self.board.plots else _INVITATION)
        self._design, self._inputs, chosen = design, variable_inputs(inputs), self.varied.currentData()
        self.varied.offer({key: _titled(e.group, e.label, e.field.unit) for key, e in self._inputs.items()})
        if self.varied.currentData() != chosen:
            self._propose_range()

    def run(self) -> None:
        """Compute the sweep in the background."""
        try:
            steps = parse_number(self.steps.text())
        except ValueError as error:
            self._outdate(f"The steps must be a number: {error}.")
            return
        start, stop = self.start.text(), self.stop.text()
        design, key = self._design, f"{self._tool}.{self.varied.currentData()}"
        self._outdate("Computing…")
        self.runner.start(lambda job: pool().call_once(job, swept, design, key, start, stop, round(steps)))

    def redraw(self) -> None:
        """Plot the chosen figure."""
        if self.sweep and self.figure.count():
            self.board.show_plots([self.sweep.plot(self.figure.currentData())], f"{self._tool}-sweep-plot")
            self.board.save_button.setEnabled(True)
            self.veil.lift()

    def _propose_range(self) -> None:
        for box, value in zip(
            (self.start, self.stop), starting_range(self._inputs[self.varied.currentData()]), strict=True
        ):
            box.show_text(exact_text(value))

    def _take(self, found: Sweep) -> None:
        self.sweep = found
        self.save_button.setEnabled(True)
        remarks = found.remarks()
        if len(remarks) > _REMARKS_SHOWN:
            remarks[_REMARKS_SHOWN:] = ["The saved table has the reason for every design."]
        self.remarks.setText("<br/>".join(to_html(remark, subscripts=False) for remark in remarks))
        self.figure.offer({key: _titled(f.group, f.label, f.unit) for key, f in found.plottable().items()})
        self.veil.cover(f"Every design was refused. {found.points[0].reason}")
        self.redraw()

    def _fail(self, error: Exception) -> None:
        self._outdate(str(error))

    def _cancel(self) -> None:
        self.runner.cancel()
        self._outdate("Cancelled.")

    def _outdate(self, words: str) -> None:
        self.sweep = None
        self.remarks.clear()
        self.veil.cover(words)
        for each in (self.save_button, self.board.save_button):
            each.setEnabled(False)

    def _save(self) -> None:
        if found := self.sweep:
            self.export_asked.emit(ExportFile(f"{self._tool}-sweep.csv", "Sweep", lambda _: found.csv()))

"""Vary one input over a range and plot any figure."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.base.inputs.inch_units import text_in_inches
from core.base.inputs.numbers import parse_number
from core.base.inputs.validation import Inputs
from core.base.results.markup import to_html
from core.base.results.reading import shown_unit
from core.design import Design
from core.engine.pool import pool
from core.engine.studies import swept
from core.export import ExportFile
from core.sweep import Sweep, variable_inputs
from gui.base.jobs import Runner
from gui.base.settings import in_inches
from gui.base.widgets import ChoiceBox, ProgressStrip, Veil, button, column, rich_label, row
from gui.form.editors import NumberBox
from gui.pages.input_range import BOX_WIDTH, InputRange, titled
from gui.plot.board import PlotBoard

_INVITATION = "Choose an input and its range, then press Run."
_REMARKS_SHOWN = 3


class SweepPage(QWidget):
    """A sweep belongs to the design that it was run on; after an edit it is marked as out of date."""

    export_asked = Signal(ExportFile)

    def __init__(self, tool: str) -> None:
        super().__init__()
        self._tool, self._design = tool, Design()
        self.sweep: Sweep | None = None
        self.range, self.steps, self.figure, self.board = InputRange(), NumberBox("21"), ChoiceBox(), PlotBoard()
        self.steps.setFixedWidth(BOX_WIDTH)
        self.steps.setAccessibleName("Steps")
        for box in (self.range.start, self.range.stop, self.steps):
            box.returnPressed.connect(self.run)
        self.veil = Veil(self.board)
        self.remarks = rich_label(wrap=True, faint=True)
        self.runner = Runner(self)
        self.save_button = button("Save table…", self._save, "Every figure of every design, as CSV")
        first = row(self.range, rich_label("steps"), self.steps, button("Run", self.run))
        second = row(rich_label("Plot"), self.figure, self.save_button)
        layout = column(first, second, ProgressStrip(self.runner, self._cancel), self.board, self.remarks)
        for line, index in ((first, 0), (second, 1), (layout, 3)):
            line.setStretch(index, 1)
        self.setLayout(layout)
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
        self._design = design
        self.range.offer(variable_inputs(inputs))

    def run(self) -> None:
        """Compute the sweep in the background."""
        try:
            steps = parse_number(self.steps.text())
        except ValueError as error:
            self._outdate(f"The steps must be a number: {error}.")
            return
        design, key, (start, stop) = self._design, f"{self._tool}.{self.range.key}", self.range.ends
        self._outdate("Computing…")
        self.runner.start(lambda job: pool().call_once(job, swept, design, key, start, stop, round(steps)))

    def redraw(self) -> None:
        """Plot the chosen figure."""
        if self.sweep is None:
            return
        inches, figures, remarks = in_inches(), self.sweep.plottable(), self.sweep.remarks()
        if len(remarks) > _REMARKS_SHOWN:
            remarks[_REMARKS_SHOWN:] = ["The saved table has the reason for every design."]
        remarks = [text_in_inches(remark) for remark in remarks] if inches else remarks
        self.remarks.setText("<br/>".join(to_html(remark, subscripts=False) for remark in remarks))
        self.figure.offer(
            {key: titled(f.group, f.label, shown_unit(f, inches=inches).unit) for key, f in figures.items()}
        )
        if figures:
            self.board.show_plots(
                [self.sweep.plot(self.figure.currentData(), inches=inches)], f"{self._tool}-sweep-plot"
            )
            self.board.save_button.setEnabled(True)
            self.veil.lift()

    def _take(self, found: Sweep) -> None:
        self.sweep = found
        self.save_button.setEnabled(True)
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

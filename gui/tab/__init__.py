"""The tab of any tool: inputs on the left, views in the middle, verdict and figures on the right."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QSplitter, QWidget

from core.base.inputs.validation import UNKNOWN_KEY, Inputs
from core.base.results.markup import to_html
from core.base.results.result import Action, Result
from core.base.running.errors import InputError, Problem
from core.design import TITLE_BLOCK, Design
from core.engine import remote
from core.engine.pool import pool
from core.engine.remote import RemoteResult
from core.export import ExportFile
from core.tools import Tool
from gui.base.jobs import Runner
from gui.base.settings import settings, stored_list
from gui.base.widgets import PATIENCE_MS, ProgressStrip, column, holder, rich_label
from gui.document import Document
from gui.form.form import Form
from gui.pages.pages import Pages
from gui.plot.pane import PlotPane
from gui.tab.results_panel import ResultsPanel
from gui.tab.tab_order import order_by_layout

_WIDTHS = [365, 680, 315]
_SKETCH_HEIGHT = 165
_REST_MS = 250  # the sketch, and each further partial result, wait this long, so that the first result is seen at once
_FIRST_WAIT = "Computing… At its first use on a machine, a solver takes some seconds to compile."
_PROBLEMS_LISTED = 4


class ToolTab(QWidget):
    """`result` is None whenever what is shown does not match the inputs, and then nothing can be exported."""

    export_asked = Signal(ExportFile)
    tool_asked = Signal(str)
    result_changed = Signal()

    def __init__(self, tool: Tool, document: Document) -> None:
        super().__init__()
        self.tool, self._document = tool, document
        self.remote: RemoteResult | None = None
        self.problems: tuple[Problem, ...] = ()
        self._design: Design | None = None
        self._inputs: Inputs | None = None
        self._stage = ""  # why the result is not the final one
        self._typing = False  # the document's change comes from the form, which must be left as it is
        self.runner, self._sketcher, self._actor = Runner(self), Runner(self), Runner(self)
        self._restorer = Runner(self)
        self.form, self.sketch = Form(tool.model.input_type), PlotPane(axes=False)
        self.pages, self.progress = Pages(tool.key), ProgressStrip(self.runner, self.cancel)
        self.panel = ResultsPanel(holder(column(self.progress, ProgressStrip(self._actor, self._actor.halt))))
        self._origin = rich_label(faint=True)
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._sketch_delay = QTimer(self, singleShot=True)
        self._pause = QTimer(self, singleShot=True, interval=_REST_MS)
        self._held: RemoteResult | None = None  # a partial result that waits for the pause to end
        self._arrange()

        document.changed.connect(self._follow)
        self.form.edited.connect(self._take_form)
        self.runner.published.connect(self._take_partial)
        self.runner.finished.connect(self._take_result)
        self.runner.failed.connect(self._refuse)
        self._sketcher.finished.connect(self.sketch.show_plot)
        self._actor.finished.connect(self._apply_action)
        self._actor.failed.connect(self._refuse_action)
        self._sketch_delay.timeout.connect(self._draw_sketch)
        self._pause.timeout.connect(self._show_held)
        self._patience.timeout.connect(self._say_computing)
        self.pages.export_asked.connect(self._pass_export)
        self.pages.view_page.edits_picked.connect(self._take_pick)
        self.panel.action_chosen.connect(self._act)
        self.panel.fix_chosen.connect(lambda fix: document.edit(tool.key, fix.edits))
        self.panel.link_followed.connect(self._follow_link)

    @property
    def result(self) -> Result | None:
        """The figures and checks that are shown, if they match the inputs."""
        return self.remote.result if self.remote else None

    @property
    def settled(self) -> bool:
        """Whether all computing and drawing has ended."""
        workers = (self.runner, self._sketcher, self._actor, self.pages.view_page)
        return not (self._sketch_delay.isActive() or any(worker.busy for worker in workers))

    def export_files(self) -> list[ExportFile]:
        """What the current result can be exported as. Raises `InputError` for a bad title block."""
        if self.remote is None:
            return []
        return self.remote.export_files(self._document.design.inputs(TITLE_BLOCK), unfinished=bool(self._stage))

    def compute(self) -> None:
        """Validate the inputs and compute them in the background."""
        assert self._design is not None
        self._outdate("Out of date: computing…" if self.pages.buttons else _FIRST_WAIT)
        try:
            self._inputs = self._design.inputs(self.tool.key)
        except InputError as error:
            self.runner.cancel()
            self._refuse(error)
            return
        design = self._design
        self.runner.start(lambda job: remote.compute(job, design, self.tool.key))
        self._sketch_delay.start(_REST_MS if self.sketch.plot.layers else 0)
        self._patience.start()

    def cancel(self) -> None:
        """Stop computing, and keep the best result so far."""
        if not self.runner.busy:
            return
        self.runner.halt()
        self._patience.stop()
        self._stage = 'Cancelled before the end. <a href="again">Compute again</a>'
        if best := self._held or self.remote:
            self._show(best, self._stage)
        else:
            self._outdate("Out of date: cancelled.")
            self.panel.say(self._stage, "", "warn")

    def stop(self) -> None:
        """Cancel all background work, and remember the layout."""
        for runner in (self.runner, self._sketcher, self._actor, self._restorer):
            runner.cancel()
        self._sketch_delay.stop()
        self._pause.stop()
        self.pages.stop()
        if self._design is not None:
            settings().setValue(f"widths/{self.tool.key}", self.splitter.sizes())

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()
        if self.remote and self.tool.key not in pool().workers:  # it was stopped to save memory
            self._restorer.start(self.remote.restore)

    def focusNextPrevChild(self, forward: bool) -> bool:
        order_by_layout(self)  # tables, pages and sliders come and go
        return super().focusNextPrevChild(forward)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            QTimer.singleShot(0, self, self._repaint)

    def _arrange(self) -> None:
        self.sketch.setFixedHeight(_SKETCH_HEIGHT)
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setWidget(holder(column(self._origin, self.form, None, margin=3)))
        self.splitter = QSplitter(childrenCollapsible=False)
        for index, part in enumerate((holder(column(self.sketch, self._scroll, margin=2)), self.pages, self.panel)):
            self.splitter.addWidget(part)
            self.splitter.setStretchFactor(index, int(index == 1))
        widths = stored_list(f"widths/{self.tool.key}")
        self.splitter.setSizes(
            [int(w) for w in widths] if len(widths) == 3 and all(map(str.isdigit, widths)) else _WIDTHS
        )
        self.setLayout(column(self.splitter, margin=2))

    def _follow(self) -> None:
        """Catch up with the document. A hidden tab drops its outdated work, and computes when it is shown."""
        key, before, design = self.tool.key, self._design, self._document.with_tool(self.tool.key)
        self._origin.setText(
            "Part of your design." if key in self._document.design.tables else "An example. Edit it to make it yours."
        )
        if before is not None and repr((before.tables[key], before.folder)) == repr(
            (design.tables[key], design.folder)
        ):
            return
        if not self.isVisible():
            self.runner.cancel()
            self._design = None
            self._outdate("Out of date: computing…")
            return
        self._design = design
        if not self._typing:
            self.form.show_values(design.tables[key])
        self.form.set_folder(design.folder)
        self.compute()

    def _take_form(self, table: dict[str, Any], path: str) -> None:
        editor, self._typing = self.form.editor(path), True
        try:
            typed = editor is not None and editor.field.kind in ("number", "whole", "text", "file")
            self._document.set_table(self.tool.key, table, path if typed else "")
        finally:
            self._typing = False

    def _take_pick(self, edits: Mapping[str, Any], dragging: bool) -> None:
        self._document.edit(self.tool.key, edits, "drag")
        if not dragging:
            self._document.end_run()

    def _take_partial(self, result: RemoteResult) -> None:
        self._held = result
        if not self._pause.isActive():
            self._show_held()

    def _show_held(self) -> None:
        if self._held:
            self._show(self._held, "Still computing…")
            self._pause.start()

    def _draw_sketch(self) -> None:
        design = self._design
        if design is not None:
            self._sketcher.start(lambda job: remote.sketch(job, design, self.tool.key))

    def _take_result(self, result: RemoteResult) -> None:
        self._show(result, "")
        pool().prepare()

    def _show(self, result: RemoteResult, stage: str) -> None:
        assert self._design is not None and self._inputs is not None
        self._patience.stop()
        self.remote, self._stage, self._held = result, stage, None
        self._mark(())
        self.pages.show_result(self._design, self._inputs, result)
        self.panel.show_result(result.result, stage)
        self.result_changed.emit()

    def _repaint(self) -> None:
        self.pages.restyle()
        self.sketch.show_plot(self.sketch.plot)
        if self.remote:
            self._show(self.remote, self._stage)
        elif self.problems:
            self._refuse(InputError.of(self.problems))

    def _outdate(self, words: str) -> None:
        self.remote = self._held = None
        self._pause.stop()
        self._actor.cancel()
        self._restorer.cancel()
        self.pages.outdate(words)
        self.panel.outdate(words)
        self.result_changed.emit()

    def _say_computing(self) -> None:
        self.panel.say("Computing…", "", "warn")

    def _refuse(self, error: Exception) -> None:
        self._patience.stop()
        if not isinstance(error, InputError):
            self._outdate("Out of date: there is no result for these inputs.")
            self.panel.say(
                "No result",
                f'{to_html(str(error), subscripts=False)}<br/>Your design is kept. <a href="again">Try again</a>',
                "fail",
            )
            return
        self._outdate("Out of date: correct the input first.")
        self._mark(error.problems)
        lines = [self._problem_html(problem) for problem in error.problems[:_PROBLEMS_LISTED]]
        self.panel.say("Check the input", "<br/>".join(lines), "fail")

    def _inner(self, problem: Problem) -> str:
        return problem.key.removeprefix(self.tool.key).removeprefix(".")

    def _mark(self, problems: tuple[Problem, ...]) -> None:
        if problems or self.problems:
            self.problems = problems
            self.form.mark({self._inner(problem): problem.message for problem in problems})

    def _problem_html(self, problem: Problem) -> str:
        path, message = self._inner(problem), to_html(problem.message)
        quoted = to_html(path, subscripts=False).replace('"', "&quot;")
        if problem.message.startswith(UNKNOWN_KEY):
            return f'{quoted}: {message}. <a href="remove {quoted}">Remove it</a>'
        editor = self.form.editor(path)
        return f'<a href="show {quoted}">{to_html(editor.field.label)}</a>: {message}' if editor else message

    def _follow_link(self, link: str) -> None:
        verb, _, path = link.partition(" ")
        if verb == "again":
            self.compute()
        elif verb == "remove":
            self._document.edit(self.tool.key, {path: None})
        elif editor := self.form.editor(path):
            self._scroll.ensureWidgetVisible(editor)

    def _act(self, action: Action) -> None:
        if held := self.remote:
            self._actor.start(lambda job: (action, held.edits(job, list(held.result.actions).index(action))))

    def _apply_action(self, outcome: tuple[Action, Mapping[str, Any]]) -> None:
        action, edits = outcome
        self.pages.wanted = action.view or self.pages.wanted
        self._document.edit(action.tool or self.tool.key, edits)
        self.tool_asked.emit(action.tool or self.tool.key)

    def _refuse_action(self, error: Exception) -> None:
        self.panel.say("Not done", to_html(str(error)), "warn")

    def _pass_export(self, file: ExportFile) -> None:
        if self.result:
            self.export_asked.emit(file)

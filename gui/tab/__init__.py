"""The tab of any tool: inputs on the left, views in the middle, verdict and figures on the right."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from core.base.inputs.validation import Inputs
from core.base.results.markup import to_html
from core.base.results.reading import for_reading
from core.base.results.result import Action, Result
from core.base.running.errors import InputError
from core.design import TITLE_BLOCK, TOLERANCES, Design
from core.engine import remote
from core.engine.pool import pool
from core.engine.remote import RemoteResult
from core.export import ExportFile
from core.tools import Tool
from gui.base.jobs import Runner
from gui.base.settings import in_inches, settings, stored_list
from gui.base.widgets import PATIENCE_MS, ProgressStrip, column, holder
from gui.document import Document
from gui.pages import TOLERANCES as TOLERANCES_PAGE
from gui.pages.pages import Pages
from gui.tab.inputs_pane import InputsPane
from gui.tab.refusals import Refusals
from gui.tab.results_panel import ResultsPanel
from gui.tab.tab_order import order_by_layout

_WIDTHS = [365, 680, 315]
_REST_MS = 250  # the sketch, and each further partial result, wait this long, so that the first result is seen at once
_FIRST_WAIT = "Computing… At its first use on a machine, a solver takes some seconds to compile."


def _own_part(design: Design, tool: str) -> str:
    """What a tab's result depends on, as text, in which 1 and true differ."""
    return repr((design.tables[tool], design.tables.get(TOLERANCES, {}).get(tool), design.folder))


class ToolTab(QWidget):
    """`result` is None whenever what is shown does not match the inputs, and then nothing can be exported."""

    export_asked = Signal(ExportFile)
    tool_asked = Signal(str)
    result_changed = Signal()

    def __init__(self, tool: Tool, document: Document) -> None:
        super().__init__()
        self.tool, self._document = tool, document
        self.remote: RemoteResult | None = None
        self._design: Design | None = None
        self._inputs: Inputs | None = None
        self._stage = ""  # why the result is not the final one
        self._typing = False  # the document's change comes from the form, which must be left as it is
        self.runner, self._sketcher, self._actor = Runner(self), Runner(self), Runner(self)
        self._restorer = Runner(self)
        self.inputs = InputsPane(tool)
        self.form, self.sketch = self.inputs.form, self.inputs.sketch
        self.pages, self.progress = Pages(tool.key), ProgressStrip(self.runner, self.cancel)
        strips = holder(column(self.progress, ProgressStrip(self._actor, self._actor.halt)))
        self.panel = ResultsPanel(strips, tool.model.presentation)
        self.refusals = Refusals(tool, document, self.inputs, self.panel)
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
        self._sketcher.finished.connect(self.inputs.show_sketch)
        self.inputs.started_anew.connect(lambda table: document.replace_tool(tool.key, table))
        self._actor.finished.connect(self._apply_action)
        self._actor.failed.connect(self._refuse_action)
        self._sketch_delay.timeout.connect(self._draw_sketch)
        self._pause.timeout.connect(self._show_held)
        self._patience.timeout.connect(self._say_computing)
        self.pages.export_asked.connect(self._pass_export)
        self.pages.view_page.edits_picked.connect(self._take_pick)
        self.pages.edits_solved.connect(lambda edits: document.edit(tool.key, edits))
        self.pages.tolerances_edited.connect(lambda table, run: document.set_tolerances(tool.key, table, run))
        self.panel.check_chosen.connect(self._go_to_check)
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
        workers = (self.runner, self._sketcher, self._actor, self.refusals.runner, self.pages.view_page)
        return not (self._sketch_delay.isActive() or any(worker.busy for worker in workers))

    def export_files(self) -> list[ExportFile]:
        """What the current result can be exported as. Raises `InputError` for a bad title block."""
        if self.remote is None:
            return []
        title = self._document.design.inputs(TITLE_BLOCK)
        return self.remote.export_files(title, unfinished=bool(self._stage), inches=in_inches())

    def compute(self) -> None:
        """Validate the inputs and compute them in the background."""
        assert self._design is not None
        self._outdate("Out of date: computing…" if self.pages.bar.titles else _FIRST_WAIT)
        try:
            self._inputs = self._design.inputs(self.tool.key)
        except InputError as error:
            self.runner.cancel()
            self.pages.follow(None)
            self._refuse(error)
            return
        design = self._design
        self.pages.follow((design, self._inputs))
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
        for runner in (self.runner, self._sketcher, self._actor, self._restorer, self.refusals.runner):
            runner.cancel()
        self._sketch_delay.stop()
        self._pause.stop()
        self.pages.stop()
        if self._design is not None:
            settings().setValue(f"widths/{self.tool.key}", self.splitter.sizes())

    def show_again(self) -> None:
        """Show the same in other units or colours."""
        self.pages.bar.restyle()
        self.inputs.show_sketch()
        self.form.show_values(self.form.values)
        if self.remote:
            self._show(self.remote, self._stage)
        elif self.refusals.problems:
            self.refusals.show()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()
        if self.remote and self.tool.key not in pool().workers:  # it was stopped to save memory
            self._restorer.start(self.remote.restore)

    def focusNextPrevChild(self, forward: bool) -> bool:
        order_by_layout(self)  # tables, pages and sliders come and go
        return super().focusNextPrevChild(forward)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            QTimer.singleShot(0, self, self.show_again)

    def _arrange(self) -> None:
        self.splitter = QSplitter(childrenCollapsible=False)
        for index, part in enumerate((self.inputs, self.pages, self.panel)):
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
        self.inputs.origin.setText(
            "Part of your design" if key in self._document.design.tables else "An example, until you edit it"
        )
        if before is not None and _own_part(before, key) == _own_part(design, key):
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
        self.refusals.clear(self._design)
        shown = for_reading(result.result, inches=in_inches())
        self.pages.show_result(self._design, self._inputs, result, shown)
        self.panel.show_result(shown, stage)
        self.result_changed.emit()

    def _outdate(self, words: str) -> None:
        self.remote = self._held = None
        self._pause.stop()
        self._actor.cancel()
        self._restorer.cancel()
        self.refusals.outdate()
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
        assert self._design is not None
        self.refusals.take(self._design, error.problems)

    def _follow_link(self, link: str) -> None:
        if link == "again":
            self.compute()

    def _go_to_check(self, key: str) -> None:
        if key == TOLERANCES:
            self.pages.choose(TOLERANCES_PAGE)
        else:
            self.inputs.go_to(self.tool.model.presentation.inputs_of(key))

    def _act(self, action: Action) -> None:
        if action.standing:
            self._apply_action((action, action.edits()))
        elif held := self.remote:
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

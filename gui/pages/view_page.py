"""The page that shows whichever view is chosen: its plots or its scene, as a worker prepares them."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from core.base.results.batches import Batches
from core.base.results.markup import to_html
from core.base.results.views import View
from core.base.running.memory import release_freed_memory
from core.engine.remote import RemoteResult
from core.export import ExportFile
from gui.base.jobs import Runner
from gui.base.settings import in_inches
from gui.base.widgets import Veil, column, rich_label
from gui.pages.controls import Controls, SelectorControl
from gui.plot.board import PlotBoard
from gui.scene.view import SceneView


class ViewPage(QWidget):
    """While a slider moves faster than the view can be drawn, frames are dropped."""

    edits_picked = Signal(object, bool)  # the edits, and whether more of the same drag follow
    export_asked = Signal(ExportFile)
    drawn = Signal()

    def __init__(self, tool: str) -> None:
        super().__init__()
        self._tool = tool
        self.view: View | None = None
        self._remote: RemoteResult | None = None
        self._click: tuple[float, float, bool] | None = None  # one that waits for the last one's answer
        self._shown: tuple[Any, ...] = ()
        self._again = self._inches = False
        self._awaiting = False  # a scene is prepared, and its frame has not come yet
        self.board, self.controls = PlotBoard(), Controls()
        self.scene: SceneView | None = None
        self._stack = QStackedWidget()
        self._stack.addWidget(self.board)
        self.veil = Veil(self._stack)
        self._caption = rich_label(wrap=True, faint=True)
        layout = column(self._stack, self.controls, self._caption, spacing=2)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.runner = Runner(self)
        self.runner.finished.connect(self._show)
        self.runner.failed.connect(self._fail)
        self._picker = Runner(self)
        self._picker.finished.connect(self._take_pick)
        self.controls.changed.connect(self._steer)
        self.board.picked.connect(self._pick)
        self.board.export_asked.connect(self.export_asked)

    @property
    def busy(self) -> bool:
        """Whether anything is still to be drawn."""
        return self.runner.busy or self._picker.busy or (self.scene is not None and self.scene.canvas.busy)

    def stop(self) -> None:
        """Cancel all drawing."""
        self.runner.cancel()
        self._picker.cancel()
        if self.scene:
            self.scene.canvas.stop()

    def show_view(self, remote: RemoteResult, view: View) -> None:
        """Draw a view in place of the last."""
        self._remote, self.view, self._inches = remote, view, in_inches()
        self.controls.show_controls(view.key, view.controls)
        self.veil.cover("Drawing…")
        self.board.save_button.setEnabled(False)
        self._draw()

    def _steer(self) -> None:
        if self._subject() != self._shown:
            self.veil.cover("Drawing…")
        if self.runner.busy or self._awaiting:
            self._again = True
        else:
            self._draw()

    def _subject(self) -> tuple[Any, ...]:
        """What is being looked at. The zoom is kept for as long as this stays the same."""
        chosen = (widget.value for widget in self.controls.shown.values() if isinstance(widget, SelectorControl))
        return (self.view and self.view.key, self._inches, *chosen)

    def _draw(self) -> None:
        assert self.view is not None and self._remote is not None
        remote, key, values, subject = self._remote, self.view.key, self.controls.values, self._subject()
        last, inches = self.scene.canvas.batches if self.scene else None, self._inches
        self._again = self._awaiting = False
        self.runner.start(lambda job: (subject, remote.picture(job, key, values, last, inches)))

    def _show(self, outcome: tuple[tuple[Any, ...], Any]) -> None:
        assert self.view is not None
        subject, picture = outcome
        if not isinstance(picture, Batches) and len(self.board.panes) < len(picture):
            self.board.add_pane()
            self.runner.start(lambda _: outcome)  # so that the window handles its events before the next pane
            return
        same, self._shown = subject == self._shown, subject
        captions = [picture.caption if isinstance(picture, Batches) else "", self.view.caption, self.view.hint]
        self._caption.setText(to_html(" ".join(filter(None, captions))))
        self._caption.setVisible(any(captions))
        if isinstance(picture, Batches):
            if self.scene is None:
                self.scene = SceneView()
                self.scene.drawn.connect(self._take_frame)
                self._stack.addWidget(self.scene)
            self._stack.setCurrentWidget(self.scene)
            self._awaiting = True
            self.scene.show_batches(picture, refit=not same)
        else:
            self._stack.setCurrentWidget(self.board)
            if self.scene and self.scene.canvas.batches:
                self.scene.canvas.stop()
                release_freed_memory()
            self.board.show_plots(picture, f"{self._tool}-{self.view.key}", keep_zoom=same, handle=self.view.handle)
            self.board.save_button.setEnabled(True)
            self._finish()

    def _take_frame(self) -> None:
        if self._awaiting:
            self._finish()

    def _finish(self) -> None:
        self._awaiting = False
        self.veil.lift()
        self.drawn.emit()
        if self._again:
            self._draw()

    def _fail(self, error: Exception) -> None:
        self._shown = ()
        self.board.show_plots([], "")
        self._stack.setCurrentWidget(self.board)
        self._caption.hide()
        self.veil.cover(f"This view cannot be drawn. {error}")
        if self._again:
            self._draw()

    def _pick(self, x: float, y: float, dragging: bool) -> None:
        self._click = x, y, dragging
        if not self._picker.busy:
            self._send_click()

    def _send_click(self) -> None:
        click, self._click, remote, view = self._click, None, self._remote, self.view
        if click and remote and view and view.pick and self._shown[:1] == (view.key,):
            inches = self._inches
            self._picker.start(lambda job: (remote.pick(job, view.key, *click[:2], inches), click[2]))

    def _take_pick(self, outcome: tuple[Any, bool]) -> None:
        self.edits_picked.emit(*outcome)
        self._send_click()

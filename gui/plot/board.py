"""The plots of one page, and saving them."""

import functools
from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.base.results.markup import to_html
from core.base.results.plots import Plot, plot_grid
from core.engine.remote import plot_file
from core.export import ExportFile
from gui.base.widgets import button, column, grid, menu_button, rich_label, row
from gui.plot.pane import PlotPane

_AXIS_WIDTH = 62  # of plots one above another, so that their x axes line up


class PlotBoard(QWidget):
    """Plots in a grid, over a line with the cursor's position, Fit and Save."""

    picked = Signal(float, float, bool)
    export_asked = Signal(ExportFile)

    def __init__(self) -> None:
        super().__init__()
        self.panes: list[PlotPane] = []
        self.plots: Sequence[Plot] = ()
        self.name = ""
        self._shape = (0, 0)
        self._grid = grid(0, 0)
        self._grid.setRowStretch(0, 1)
        self.read_out = rich_label(faint=True)
        self.read_out.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.save_button, menu = menu_button("Save plot")
        for kind in ("png", "svg", "csv"):
            menu.addAction(f"As {kind.upper()}…", functools.partial(self._save, kind))
        bar = row(self.read_out, button("Fit", self.fit, "Show everything (double click)"), self.save_button, spacing=3)
        bar.setStretch(0, 1)
        layout = column(self._grid, bar, spacing=2)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def show_plots(
        self, plots: Sequence[Plot], name: str, *, keep_zoom: bool = False, handle: tuple[float, float] | None = None
    ) -> None:
        """Show plots; `name` is the stem of the files that they are saved as."""
        while len(self.panes) < len(plots):
            self.add_pane()
        if (plot_grid(plots), len(plots)) != (self._shape, len(self.plots)):
            self._arrange(plots)
        self.plots, self.name = plots, name
        for index, (pane, plot) in enumerate(zip(self.panes, plots, strict=False)):
            pane.canvas.getAxis("left").setWidth(_AXIS_WIDTH if self._shape[0] > 1 else None)
            pane.show_plot(plot, keep_zoom=keep_zoom, handle=None if index else handle)

    def add_pane(self) -> None:
        """Make room for one more plot. It takes some 20 ms, and the room is kept."""
        self.panes.append(pane := PlotPane())
        pane.setParent(self)
        pane.hide()
        pane.pointed.connect(self._show_position)
        if len(self.panes) == 1:
            pane.picked.connect(self.picked)

    def fit(self) -> None:
        """Show all of every plot."""
        for pane in self.panes:
            pane.fit()

    def _arrange(self, plots: Sequence[Plot]) -> None:
        rows, columns = self._shape = plot_grid(plots)
        for index, pane in enumerate(self.panes):
            self._grid.removeWidget(pane)
            if index < len(plots):
                self._grid.addWidget(pane, *divmod(index, columns))
            pane.setVisible(index < len(plots))
        for index in range(len(self.panes)):
            self._grid.setRowStretch(index, int(index < rows))
            self._grid.setColumnStretch(index, int(index < columns))

    def _show_position(self, text: str) -> None:
        self.read_out.setText(to_html(text))

    def _save(self, kind: str) -> None:
        self.export_asked.emit(plot_file(self.plots, self.name, kind))

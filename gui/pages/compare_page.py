"""Pin a result, and see what later edits changed."""

from PySide6.QtWidgets import QWidget

from core.base.inputs.validation import Inputs
from core.base.results.result import Result
from core.compare import changes
from gui.base.settings import in_inches
from gui.base.widgets import button, column, rich_label
from gui.pages.table_page import TablePage


class ComparePage(QWidget):
    """The inputs, checks and figures that differ between the pinned result and the current one."""

    def __init__(self) -> None:
        super().__init__()
        self.pinned: tuple[Inputs, Result] | None = None
        self._current: tuple[Inputs, Result] | None = None
        self.pin_button = button("Pin the current result", self.pin)
        self.table = TablePage(self.pin_button)
        self._words = rich_label(wrap=True)
        self.setLayout(column(self._words, self.table))

    def follow(self, current: tuple[Inputs, Result] | None) -> None:
        """Take the current result, or None while there is none."""
        self._current = current
        self.pin_button.setEnabled(current is not None)

    def pin(self) -> None:
        """Keep the current result to compare with."""
        self.pinned = self._current or self.pinned
        self.refresh()

    def refresh(self) -> None:
        """Show the differences."""
        found = changes(self.pinned, self._current, inches=in_inches()) if self.pinned and self._current else []
        rows = [[c.kind, c.label, c.before, c.after, c.difference, c.unit] for c in found]
        self.table.show_cells([["Kind", "What", "Pinned", "Now", "Change", "Unit"], *rows])
        if not self.pinned:
            self._words.setText("Pin a result, then edit the design: whatever changes is listed here.")
        else:
            self._words.setText(
                "Changed since the pinned result:" if found else "Nothing differs from the pinned result."
            )

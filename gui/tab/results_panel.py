"""The right of a tab: the verdict, checks, figures and notes."""

import functools
from urllib.parse import unquote

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtWidgets import QTextBrowser, QWidget

from core.base.results.markup import to_html
from core.base.results.presentation import Presentation
from core.base.results.result import VERDICT_WORDS, Action, Fix, Result, Status
from core.design import TOLERANCES
from gui.base.clipboard import copy_table
from gui.base.flow_layout import FlowLayout
from gui.base.theme import STATUS_MARKS
from gui.base.widgets import Banner, Veil, button, column, holder, menu_button, row
from gui.tab.result_html import result_html


class ResultsPanel(QWidget):
    """The banner on top always speaks of the present inputs; the rest is veiled while it is out of date."""

    action_chosen = Signal(Action)
    fix_chosen = Signal(Fix)
    check_chosen = Signal(str)
    link_followed = Signal(str)

    def __init__(self, progress: QWidget, presentation: Presentation) -> None:
        super().__init__()
        self._presentation = presentation
        self.unfolded: set[str] = set()
        self._result: Result | None = None
        self._labels: list[str] = []
        self.banner = Banner()
        self.banner.linkActivated.connect(self.link_followed)
        self.details = QTextBrowser(openLinks=False)
        self.details.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.details.anchorClicked.connect(self._follow_link)
        self._current = False
        self._buttons: list[QWidget] = []
        self.veil = Veil(self.details)
        self._actions = FlowLayout()
        self.action_bar = holder(self._actions)
        self.export_button, self.export_menu = menu_button("Export")
        self.copy_button = button("Copy figures", self.copy, "Copy the figures for a spreadsheet")
        layout = column(
            self.banner,
            self.details,
            progress,
            self.action_bar,
            row(self.copy_button, None, self.export_button),
            margin=2,
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def show_result(self, result: Result, stage: str = "") -> None:
        """Show a result. `stage` says why it is not the final one."""
        self._result = result
        mark = f"{STATUS_MARKS[result.verdict]} {VERDICT_WORDS[result.verdict]}"
        summary = to_html(result.summary)
        if stage:
            self.say(stage, f"So far: {mark}. {summary}", "fail" if result.verdict == "fail" else "warn")
        else:
            open_points = f" · {len(result.not_checked)} not checked" if result.not_checked else ""
            self.say(mark + open_points, summary, result.verdict)
        self._fill(result)
        if (labels := [action.label for action in result.actions]) != self._labels:
            self._labels = labels
            self._buttons = [
                button(a.label, functools.partial(self._act, n), a.help) for n, a in enumerate(result.actions)
            ]
            self._actions.replace(self._buttons)
        self._enable(True)
        self.veil.lift()

    def say(self, title: str, html: str, status: Status) -> None:
        """Fill the banner."""
        self.banner.say(title, html, status)

    def show_problems(self, html: str) -> None:
        """Put a list of errors that is too long for the banner in the place of the outdated figures."""
        self.details.setHtml(html)
        self.veil.lift()

    def outdate(self, words: str) -> None:
        """What is shown no longer matches the inputs."""
        self._enable(False)
        self.veil.cover(words)

    def copy(self) -> None:
        """Put every figure on the clipboard."""
        if self._result:
            rows = ([f.group, f.label, f.text, f.unit] for f in self._result.all_figures())
            copy_table([["Group", "Figure", "Value", "Unit"], *rows])

    def _fill(self, result: Result) -> None:
        position = self.details.verticalScrollBar().value()
        self.details.setHtml(result_html(result, self.unfolded, self._leads_somewhere))
        self.details.verticalScrollBar().setValue(position)

    def _leads_somewhere(self, check: str) -> bool:
        return check == TOLERANCES or bool(self._presentation.inputs_of(check))

    def _follow_link(self, link: QUrl) -> None:
        verb, *place = link.toString(QUrl.ComponentFormattingOption.FullyEncoded).split("/")
        if verb not in ("fold", "check", "fix"):
            self.link_followed.emit(link.toString(QUrl.ComponentFormattingOption.FullyEncoded))
        elif self._result and verb == "fold":
            self.unfolded ^= {unquote(place[0])}
            self._fill(self._result)
        elif self._result and verb == "check":
            self.check_chosen.emit(self._result.checks[int(place[0])].key)
        elif self._result and self._current:
            self.fix_chosen.emit(self._result.checks[int(place[0])].fixes[int(place[1])])

    def _enable(self, current: bool) -> None:
        self._current = current
        for widget in (self.export_button, self.copy_button):
            widget.setEnabled(current)
        for each, action in zip(self._buttons, self._result.actions if self._result else (), strict=True):
            each.setEnabled(current or action.standing)

    def _act(self, index: int) -> None:
        if self._result:
            self.action_chosen.emit(self._result.actions[index])

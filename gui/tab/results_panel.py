"""The right of a tab: the verdict, checks, figures and notes."""

import functools
import itertools
from collections.abc import Sequence

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtWidgets import QTextBrowser, QWidget

from core.base.inputs.numbers import with_unit
from core.base.results.markup import to_html
from core.base.results.result import VERDICT_WORDS, Action, Check, Figure, Fix, Result, Status
from gui.base.clipboard import copy_table
from gui.base.theme import STATUS_MARKS, shade
from gui.base.widgets import FlowLayout, Veil, button, column, holder, menu_button, rich_label, row

_SHORT_TABLE = 4  # a table of so few rows is listed among the figures too
_FEW_PASSES = 4  # more checks that pass are folded away, so that the figures are in sight


class ResultsPanel(QWidget):
    """The banner on top always speaks of the present inputs; the rest is veiled while it is out of date."""

    action_chosen = Signal(Action)
    fix_chosen = Signal(Fix)
    link_followed = Signal(str)

    def __init__(self, progress: QWidget) -> None:
        super().__init__()
        self._result: Result | None = None
        self._labels: list[str] = []
        self.banner = rich_label(wrap=True)
        self.banner.setMargin(7)
        self.banner.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )
        self.banner.linkActivated.connect(self.link_followed)
        self.details = QTextBrowser(openLinks=False)
        self.details.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.details.anchorClicked.connect(self._follow_link)
        self._unfolded = self._current = False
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
            self._actions.replace(
                [button(a.label, functools.partial(self._act, n), a.help) for n, a in enumerate(result.actions)]
            )
        self._enable(True)
        self.veil.lift()

    def say(self, title: str, html: str, status: Status) -> None:
        """Fill the banner."""
        style = f"background: {shade(f'{status} ground')}; color: {shade('text')}; border-radius: 3px"
        if style != self.banner.styleSheet():
            self.banner.setStyleSheet(style)
        self.banner.setText(f"<b>{title}</b>" + (f"<br/>{html}" if html else ""))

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
        position, checks = self.details.verticalScrollBar().value(), _checks_html(result.checks, self._unfolded)
        self.details.setHtml(
            checks + _not_checked_html(result.not_checked) + _figures_html(result) + _notes_html(result.notes)
        )
        self.details.verticalScrollBar().setValue(position)

    def _follow_link(self, link: QUrl) -> None:
        verb, *place = link.toString().split("/")
        if self._result and verb == "fold":
            self._unfolded = not self._unfolded
            self._fill(self._result)
        elif self._result and self._current:
            self.fix_chosen.emit(self._result.checks[int(place[0])].fixes[int(place[1])])

    def _enable(self, current: bool) -> None:
        self._current = current
        for widget in (self.action_bar, self.export_button, self.copy_button):
            widget.setEnabled(current)

    def _act(self, index: int) -> None:
        if self._result:
            self.action_chosen.emit(self._result.actions[index])


def _title(text: str) -> str:
    return f'<p style="margin-top:8px; margin-bottom:2px; color:{shade("accent")}"><b>{to_html(text)}</b></p>'


def _check_row(status: Status, html: str) -> str:
    return f'<tr><td width="16" style="color:{shade(status)}"><b>{STATUS_MARKS[status]}</b></td><td>{html}</td></tr>'


def _button_html(label: str, link: str) -> str:
    frame = f"margin-top:3px; border-collapse:collapse; border:1px solid {shade('faint')}"
    face = f'<a href="{link}" style="text-decoration:none; color:{shade("text")}">&nbsp;{to_html(label)}&nbsp;</a>'
    return f'<table style="{frame}" cellpadding="2"><tr><td bgcolor="{shade("stripe")}">{face}</td></tr></table>'


def _not_checked_html(items: Sequence[str]) -> str:
    rows = "".join(f'<tr><td width="16" style="color:{shade("faint")}">○</td><td>{to_html(i)}</td></tr>' for i in items)
    return _title("Not checked") + f'<table width="100%" cellspacing="0">{rows}</table>' if items else ""


def _checks_html(checks: Sequence[Check], unfolded: bool) -> str:
    ordered = sorted(enumerate(checks), key=lambda item: ("fail", "warn", "pass").index(item[1].status))
    passes = sum(check.status == "pass" for check in checks)
    shown = ordered if unfolded or passes <= _FEW_PASSES else ordered[:-passes]
    rows, faint = [], shade("faint")
    for index, check in shown:
        colour = shade(check.status)
        words = to_html(check.label) + (
            f'<br/><span style="color:{faint}">{to_html(check.text)}</span>' if check.text else ""
        )
        if check.status != "pass" and check.advice:
            words += f'<br/><span style="color:{colour}">{to_html(check.advice)}</span>'
        if check.status != "pass":
            words += "".join(_button_html(fix.label, f"fix/{index}/{n}") for n, fix in enumerate(check.fixes))
        rows.append(_check_row(check.status, words))
    if passes > _FEW_PASSES:
        link = f'{passes} checks pass. <a href="fold">{"Hide" if unfolded else "Show"} them</a>'
        rows.insert(len(checks) - passes, _check_row("pass", link))
    return _title("Checks") + f'<table width="100%" cellspacing="0" cellpadding="1">{"".join(rows)}</table>'


def _figures_html(result: Result) -> str:
    long_tables = tuple(f"{table.key}." for table in result.tables if len(table.rows) > _SHORT_TABLE)
    figures = [
        f for n, f in enumerate(result.all_figures()) if n < len(result.figures) or not f.key.startswith(long_tables)
    ]
    html, stripe = "", shade("stripe")
    for group, members in itertools.groupby(figures, key=lambda figure: figure.group):
        rows = "".join(
            f"<tr{f' bgcolor={stripe}' if index % 2 == 0 else ''}>{_figure_cells(figure)}</tr>"
            for index, figure in enumerate(members)
        )
        html += _title(group or "Figures") + f'<table width="100%" cellspacing="0" cellpadding="1">{rows}</table>'
    return html


def _figure_cells(figure: Figure) -> str:
    symbol = f" <i>{to_html(figure.symbol)}</i>" if figure.symbol else ""
    unit = to_html(figure.unit) if figure.value is not None else ""
    value = f"<b>{to_html(figure.text, subscripts=False)}</b>" + with_unit("", unit).replace(" ", "&nbsp;")
    return f'<td>{to_html(figure.label)}{symbol}</td><td align="right">{value}</td>'


def _notes_html(notes: Sequence[str]) -> str:
    items = "".join(f'<p style="margin-top:0; margin-bottom:4px">{to_html(note)}</p>' for note in notes)
    return _title("Notes") + items if notes else ""

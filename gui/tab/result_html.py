"""A result as the panel's text. Its links are `fold/NAME`, `check/INDEX` and `fix/INDEX/NUMBER`."""

import itertools
from collections.abc import Callable, Collection, Sequence
from urllib.parse import quote

from core.base.inputs.numbers import with_unit
from core.base.results.markup import to_html
from core.base.results.result import Check, Figure, Result, Status
from core.tolerances import TABLES as TOLERANCE_TABLES
from gui.base.theme import STATUS_MARKS, shade

PASSES, NOTES = "checks that pass", "Notes"  # the names of two folds; the others are the figures' groups
_SHORT_TABLE = 4  # a table of so few rows is listed among the figures too
_FEW_PASSES = 2  # more checks that pass are folded away
_LONG_VALUE = 10  # characters, above which a key figure takes the panel's whole width


def result_html(result: Result, unfolded: Collection[str], has_inputs: Callable[[str], object]) -> str:
    """The key figures, the checks and what was not checked; then the folds, of which those named are open."""
    notes = "".join(f'<p style="margin-top:0; margin-bottom:4px">{to_html(note)}</p>' for note in result.notes)
    return (
        _key_figures_html(result.key_figures())
        + _checks_html(result.checks, PASSES in unfolded, has_inputs)
        + _not_checked_html(result.not_checked)
        + _figures_html(result, unfolded)
        + (_fold(NOTES, len(result.notes), notes, unfolded) if notes else "")
    )


def _key_figures_html(figures: Sequence[Figure]) -> str:
    def tile(figure: Figure, span: int) -> str:
        unit = with_unit("", to_html(figure.unit)).replace(" ", "&nbsp;")
        value = f'<span style="font-size:x-large"><b>{to_html(figure.text, subscripts=False)}</b></span>{unit}'
        label = f'<span style="color:{shade("faint")}">{to_html(figure.label)}</span>'
        return f'<td colspan="{span}" width="{50 * span}%" bgcolor="{shade("stripe")}">{value}<br/>{label}</td>'

    lines: list[list[Figure]] = []
    for figure in figures:
        if lines and len(lines[-1]) == 1 and not any(map(_is_long, (figure, *lines[-1]))):
            lines[-1].append(figure)
        else:
            lines.append([figure])
    rows = "".join(f"<tr>{''.join(tile(figure, 2 // len(line)) for figure in line)}</tr>" for line in lines)
    return f'<table width="100%" cellspacing="3" cellpadding="3">{rows}</table>' if rows else ""


def _is_long(figure: Figure) -> bool:
    return len(figure.text) + len(figure.unit) / 2 > _LONG_VALUE


def _plain_link(link: str, html: str, colour: str) -> str:
    return f'<a href="{link}" style="text-decoration:none; color:{shade(colour)}">{html}</a>'


def _fold(name: str, count: int, html: str, unfolded: Collection[str]) -> str:
    words = f"{'▾' if name in unfolded else '▸'} <b>{to_html(name)}</b> ({count})"
    link = _plain_link("fold/" + quote(name, safe=""), words, "accent")
    heading = f'<p style="margin-top:5px; margin-bottom:1px">{link}</p>'
    return heading + (html if name in unfolded else "")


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


def _checks_html(checks: Sequence[Check], unfolded: bool, has_inputs: Callable[[str], object]) -> str:
    ordered = sorted(enumerate(checks), key=lambda item: ("fail", "warn", "pass").index(item[1].status))
    passes = sum(check.status == "pass" for check in checks)
    shown = ordered if unfolded or passes <= _FEW_PASSES else ordered[:-passes]
    rows, faint = [], shade("faint")
    for index, check in shown:
        colour = shade(check.status)
        label = to_html(check.label)
        words = (
            f'<a href="check/{index}" style="color:{shade("text")}">{label}</a>' if has_inputs(check.key) else label
        ) + (f'<br/><span style="color:{faint}">{to_html(check.text)}</span>' if check.text else "")
        if check.status != "pass" and check.advice:
            words += f'<br/><span style="color:{colour}">{to_html(check.advice)}</span>'
        if check.status != "pass":
            words += "".join(_button_html(fix.label, f"fix/{index}/{n}") for n, fix in enumerate(check.fixes))
        rows.append(_check_row(check.status, words))
    if passes > _FEW_PASSES:
        link = f'{passes} checks pass. <a href="fold/{quote(PASSES)}">{"Hide" if unfolded else "Show"} them</a>'
        rows.insert(len(checks) - passes, _check_row("pass", link))
    return _title("Checks") + f'<table width="100%" cellspacing="0" cellpadding="1">{"".join(rows)}</table>'


def _figures_html(result: Result, unfolded: Collection[str]) -> str:
    long_tables = tuple(
        f"{table.key}." for table in result.tables if len(table.rows) > _SHORT_TABLE or table.key in TOLERANCE_TABLES
    )
    figures = [
        f for n, f in enumerate(result.all_figures()) if n < len(result.figures) or not f.key.startswith(long_tables)
    ]
    html, stripe = "", shade("stripe")
    for group, run in itertools.groupby(figures, key=lambda figure: figure.group or "Figures"):
        members = list(run)
        rows = "".join(
            f"<tr{f' bgcolor={stripe}' if index % 2 == 0 else ''}>{_figure_cells(figure)}</tr>"
            for index, figure in enumerate(members if group in unfolded else ())
        )
        html += _fold(
            group, len(members), f'<table width="100%" cellspacing="0" cellpadding="1">{rows}</table>', unfolded
        )
    return html


def _figure_cells(figure: Figure) -> str:
    symbol = f" <i>{to_html(figure.symbol)}</i>" if figure.symbol else ""
    unit = to_html(figure.unit) if figure.value is not None else ""
    value = f"<b>{to_html(figure.text, subscripts=False)}</b>" + with_unit("", unit).replace(" ", "&nbsp;")
    return f'<td>{to_html(figure.label)}{symbol}</td><td align="right">{value}</td>'

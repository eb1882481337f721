"""A result as plain text, for a terminal."""

import itertools
import textwrap

from core.base.inputs.numbers import with_unit
from core.base.results.reading import for_reading
from core.base.results.result import VERDICT_WORDS, Result

_WIDTH = 110


def summary_text(title: str, result: Result, *, inches: bool = False) -> str:
    """The verdict, checks, what was not checked, figures, tables and notes."""
    result = for_reading(result, inches=inches)
    lines = [title, "=" * len(title), _wrapped(f"{VERDICT_WORDS[result.verdict]}. {result.summary}", 0)]
    lines += [f"  {figure.label}: {with_unit(figure.text, figure.unit)}" for figure in result.key_figures()]
    lines += ["", "Checks"]
    for check in result.checks:
        lines.append(f"  {check.status.upper()}  {check.label}" + (f": {check.text}" if check.text else ""))
        if check.status != "pass" and check.advice:
            lines.append(_wrapped(check.advice, 8))
    if result.not_checked:
        lines += ["", "Not checked", *(_wrapped(item, 2) for item in result.not_checked)]
    figures = result.all_figures()[: len(result.figures)]
    width = max((len(figure.label) for figure in figures), default=0)
    for group, members in itertools.groupby(figures, key=lambda figure: figure.group):
        lines += ["", group or "Figures"]
        lines += [f"  {f.label:{width}}  {with_unit(f.text, '' if f.value is None else f.unit)}" for f in members]
    for table in result.tables:
        if table.rows:
            cells = table.cells()
            widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
            lines += ["", table.title]
            lines += ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
    if result.notes:
        lines += ["", "Notes", *(_wrapped(note, 2) for note in result.notes)]
    return "\n".join(lines)


def _wrapped(text: str, indent: int) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=" " * indent, subsequent_indent=" " * indent)

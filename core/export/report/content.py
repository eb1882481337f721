"""What a report says, in an order and a form that both the HTML and the PDF follow."""

import datetime
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from core import __version__
from core.base.inputs.listing import Entry, input_entries, to_digits
from core.base.inputs.numbers import with_unit
from core.base.inputs.validation import Inputs
from core.base.results.markup import to_html
from core.base.results.reading import for_reading
from core.base.results.result import STATUS_WORDS, VERDICT_WORDS, Result, Status, plain
from core.base.results.views import Scene, plots_of
from core.base.running.job import Job
from core.design import TitleBlock
from core.export.manual import method_text
from core.export.report.plot_image import plot_image
from core.tools import Tool


@dataclass(frozen=True)
class Heading:
    """Level 1 is the title. Here and below, text is escaped HTML with only b, i, sub and br tags."""

    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    """Running text; a `status` makes it a coloured banner."""

    text: str
    bullet: str = ""
    status: Status | None = None


@dataclass(frozen=True)
class Formulas:
    """Plain text in a fixed-width font."""

    text: str


@dataclass(frozen=True)
class Grid:
    """A table. A row of one cell is a heading inside it. `statuses` colours the first cell of each row."""

    heading: Sequence[str]
    rows: Sequence[Sequence[str]]
    statuses: Sequence[Status] = ()


@dataclass(frozen=True)
class Picture:
    """A PNG image."""

    png: bytes
    caption: str


Block = Heading | Paragraph | Formulas | Grid | Picture

STATUS_COLOURS: dict[Status, str] = {"pass": "#d5efe2", "warn": "#fcebc2", "fail": "#f9d6c8"}
_MAX_COLUMNS = 7  # that fit across a page; a wider table continues below


def report_blocks(
    tool: Tool, inputs: Inputs, result: Result, title: TitleBlock, job: Job, *, inches: bool = False
) -> list[Block]:
    """The whole report. It leads with the verdict, the key figures and the main picture."""
    entries = [_input_row(tool, entry, inputs, result, inches) for entry in input_entries(inputs)]
    result = for_reading(result, inches=inches)
    pictures = list(_pictures(result, job))
    key_figures = [[to_html(f.label), f"<b>{to_html(with_unit(f.text, f.unit))}</b>"] for f in result.key_figures()]
    stamp = [title.project, title.part, title.author, datetime.date.today().isoformat(), f"Mechdesk {__version__}"]
    checks = [
        [
            STATUS_WORDS[check.status],
            *map(to_html, (check.label, check.text, "" if check.status == "pass" else check.advice)),
        ]
        for check in result.checks
    ]
    figures = [(f.group, [f.label, f.symbol, f.text, f.unit]) for f in result.all_figures()[: len(result.figures)]]
    return [
        Heading(f"{to_html(tool.title)}: calculation report", 1),
        Grid(
            ["Project", "Part", "Author", "Date", "Program", "Signature"],
            [[*(to_html(cell, subscripts=False) or "–" for cell in stamp), "<br/><br/>"]],
        ),
        Heading("Verdict"),
        Paragraph(f"<b>{VERDICT_WORDS[result.verdict]}.</b> {to_html(result.summary)}", status=result.verdict),
        *([Grid(["Key figure", "Value"], key_figures)] if key_figures else []),
        *pictures[:1],
        Heading("Checks"),
        Grid(["Result", "Check", "Value and limit", "Advice"], checks, [check.status for check in result.checks]),
        *_listed("Not checked", result.not_checked),
        *_listed("Notes", result.notes),
        Heading("Inputs"),
        Picture(plot_image([tool.model(inputs).sketch()], axes_shown=False), "The symbols"),
        Grid(["Input", "Symbol", "Value", "Unit", "Origin"], _grouped(entries)),
        Heading("Results"),
        Grid(["Figure", "Symbol", "Value", "Unit"], _grouped(figures)),
        *_tables(result),
        Heading("Plots and solids"),
        *pictures[1:],
        *_markdown(SyntaxTreeNode(MarkdownIt("js-default").parse(method_text(tool.key)))),
    ]


def _input_row(tool: Tool, entry: Entry, inputs: Inputs, result: Result, inches: bool) -> tuple[str, list[str]]:
    """An input that was left empty shows the value that the tool took for it."""
    origin = "default" if entry.is_default else ""
    if entry.value is None and entry.field.kind in ("number", "whole"):
        taken = plain(tool.model.presentation.value_in_effect(entry, inputs, result))
        if taken is not None and not (isinstance(taken, list) and None in taken):
            entry, origin = replace(entry, value=to_digits(taken)), "default"
    entry = entry.in_units(inches=inches)
    return entry.group, [
        entry.label,
        entry.field.symbol,
        entry.text,
        "" if entry.value is None else entry.field.unit,
        origin,
    ]


def _listed(heading: str, items: Sequence[str]) -> list[Block]:
    return [Heading(heading, 3), *(Paragraph(to_html(item), "•") for item in items)] if items else []


def _grouped(rows: Sequence[tuple[str, list[str]]]) -> list[list[str]]:
    lines = []
    for group, members in itertools.groupby(rows, key=lambda row: row[0]):
        lines += [[group]] * bool(group) + [cells for _, cells in members]
    return [[to_html(cell) for cell in line] for line in lines]


def _tables(result: Result) -> Iterator[Block]:
    for table in result.tables:
        if table.rows:
            yield Heading(to_html(table.title), 3)
            cells = [[to_html(cell) for cell in row] for row in table.cells()]
            for first in range(1, max(len(cells[0]), 2), _MAX_COLUMNS - 1):
                heading, *rows = ([row[0], *row[first : first + _MAX_COLUMNS - 1]] for row in cells)
                yield Grid(heading, rows)


def _pictures(result: Result, job: Job) -> Iterator[Picture]:
    views = [view for view in result.all_views() if view.in_report]
    for index, view in enumerate(views):
        job.progress(index / len(views), f"Drawing: {view.title}")
        picture = view.picture()
        words = [view.title, view.caption, view.setting_text()]
        if isinstance(picture, Scene):
            from core.export.report.scene_image import scene_image

            png = scene_image(picture)
            words.insert(1, picture.caption)
        else:
            png = plot_image(plots_of(picture))
        yield Picture(png, to_html(" ".join(part.rstrip(".") + "." for part in words if part)))


def _markdown(root: SyntaxTreeNode) -> Iterator[Block]:
    for node in root.children:
        if node.type == "heading":
            yield Heading(_inline(node), min(int(node.tag[1]), 3))
        elif node.type in ("fence", "code_block"):
            yield Formulas(node.content.rstrip())
        elif node.type in ("bullet_list", "ordered_list"):
            for number, item in enumerate(node.children, 1):
                yield Paragraph(_inline(item.children[0]), f"{number}." if node.type == "ordered_list" else "•")
                item.children = item.children[1:]
                yield from _markdown(item)
        elif node.type == "table":
            heading, *rows = (
                [_inline(cell) for cell in row.children] for part in node.children for row in part.children
            )
            yield Grid(heading, rows)
        elif text := _inline(node):
            yield Paragraph(text)


def _inline(node: SyntaxTreeNode) -> str:
    if node.type in ("text", "code_inline"):
        return to_html(node.content, subscripts=node.type == "text")
    if node.type in ("softbreak", "hardbreak", "image"):
        return "" if node.type == "image" else " "
    inner = "".join(map(_inline, node.children))
    tag = {"strong": "b", "em": "i"}.get(node.type)
    return f"<{tag}>{inner}</{tag}>" if tag else inner

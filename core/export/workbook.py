"""A result as one workbook, whose numbers a spreadsheet reads in any locale."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from core.base.formats.text_tables import csv_rows
from core.base.formats.workbooks import workbook_bytes
from core.base.inputs.listing import input_entries
from core.base.inputs.validation import Inputs
from core.base.results.result import STATUS_WORDS, VERDICT_WORDS, Figure, Result, Table, plain

MOST_ROWS = 5000  # of a plot or a list of points; a longer one is slow to write, and has its CSV file


def results_workbook(inputs: Inputs, result: Result, lists: Mapping[str, bytes]) -> bytes:
    """Sheets of checks, inputs, figures and tables, then the `lists`: CSV files by their titles."""
    further = {title: csv_rows(content) for title, content in lists.items() if content.count(b"\n") <= MOST_ROWS}
    left_out = [f"{title}: it has over {MOST_ROWS} rows; see its CSV file" for title in lists if title not in further]
    figures = result.all_figures()[: len(result.figures)]
    sheets: dict[str, Any] = {
        "Verdict": _verdict(result, left_out),
        "Inputs": _inputs(inputs),
        "Figures": [
            ["Group", "Figure", "Key", "Unit", "Value"],
            *([each.group, each.label, each.key, each.unit, *_values(each.value)] for each in figures),
        ],
    }
    sheets |= {table.title: _table(table) for table in result.tables if table.rows}
    return workbook_bytes(
        sheets | {f"{title} data" if title in sheets else title: rows for title, rows in further.items()}
    )


def _values(value: Any) -> list[Any]:
    """A cell for each number of a value."""
    value = plain(value)
    if isinstance(value, list):
        return [cell for member in value for cell in _values(member)]
    return [("yes" if value else "no") if isinstance(value, bool) else value]


def _verdict(result: Result, left_out: Sequence[str]) -> Iterator[list[Any]]:
    yield ["Result", "Check", "Value", "Relation", "Limit", "Upper limit", "Unit", "Advice"]
    yield [VERDICT_WORDS[result.verdict], result.summary]
    for check in result.checks:
        value, limits = _values(check.value), [*_values(check.limit), None, None][:2]
        relation, advice = "" if check.limit is None else check.relation, "" if check.status == "pass" else check.advice
        shown = value[0] if len(value) == 1 else check.text
        yield [STATUS_WORDS[check.status], check.label, shown, relation, *limits, check.unit, advice]
    for kind, items in (("Not checked", result.not_checked), ("Note", result.notes), ("Left out", left_out)):
        yield from ([kind, item] for item in items)


def _inputs(inputs: Inputs) -> Iterator[list[Any]]:
    yield ["Group", "Input", "Key", "Unit", "Origin", "Value"]
    for entry in input_entries(inputs):
        values = (
            _values(entry.value)
            if entry.field.kind in ("number", "whole") and entry.value is not None
            else [entry.text]
        )
        yield [
            entry.group,
            entry.label,
            entry.key,
            entry.field.unit,
            "default" if entry.is_default else "typed",
            *values,
        ]


def _table(table: Table) -> Iterator[list[Any]]:
    columns: dict[str, tuple[Figure, int]] = {}
    for figure in (figure for row in table.rows for figure in row):
        columns[figure.key] = figure, max(len(_values(figure.value)), columns.get(figure.key, (figure, 1))[1])
    mixed = [key for key in columns if len({f.unit for row in table.rows for f in row if f.key == key and f.unit}) > 1]
    columns |= {key: (replace(columns[key][0], unit=""), columns[key][1]) for key in mixed}
    yield ["Unit"] * bool(mixed) + [
        figure.label + (f" ({number})" if count > 1 else "") + (f", {figure.unit}" if figure.unit else "")
        for figure, count in columns.values()
        for number in range(1, count + 1)
    ]
    for row in table.rows:
        values = {figure.key: _values(figure.value) for figure in row}
        unit = [next((figure.unit for figure in row if figure.key in mixed), "")] * bool(mixed)
        yield unit + [
            cell for key, (_, count) in columns.items() for cell in (values.get(key, []) + [None] * count)[:count]
        ]

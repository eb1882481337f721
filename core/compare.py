"""What an edit changed: the inputs, checks and figures that differ between two results."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from core.base.inputs.listing import input_entries
from core.base.inputs.numbers import significant
from core.base.inputs.validation import Inputs
from core.base.results.reading import for_reading
from core.base.results.result import Result, plain
from core.design.variation import is_number

__all__ = ["Change", "changes"]


@dataclass(frozen=True)
class Change:
    """One line of a comparison. `kind` is "Input", "Check" or "Figure"; `difference` is given for numbers."""

    kind: str
    label: str
    unit: str
    before: str
    after: str
    difference: str


def changes(before: tuple[Inputs, Result], after: tuple[Inputs, Result], *, inches: bool = False) -> list[Change]:
    """Everything that reads differently in the two (input, result) pairs."""
    old, new = dict(_lines(*before, inches)), dict(_lines(*after, inches))
    found = []
    for key, (label, unit, _, _) in (old | new).items():
        (old_text, old_value), (new_text, new_value) = (side.get(key, ("", "", "–", None))[2:] for side in (old, new))
        if old_text != new_text:
            found.append(Change(key[0], label, unit, old_text, new_text, _difference(old_value, new_value)))
    return sorted(found, key=lambda change: ("Input", "Check", "Figure").index(change.kind))


def _lines(inputs: Inputs, result: Result, inches: bool) -> Iterator[tuple[tuple[str, str], tuple[str, str, str, Any]]]:
    for entry in (each.in_units(inches=inches) for each in input_entries(inputs)):
        label = f"{entry.group}: {entry.label}" if "." in entry.key else entry.label
        yield ("Input", entry.key), (label, entry.field.unit, entry.text, entry.value)
    for check in result.checks:
        yield ("Check", check.key), (check.label, "", check.status, None)
    for figure in for_reading(result, inches=inches).all_figures():
        label = f"{figure.group}: {figure.label}" if "." in figure.key and figure.group else figure.label
        value = plain(figure.value)
        as_shown = round(value, figure.decimals) if is_number(value) and figure.decimals is not None else value
        yield ("Figure", figure.key), (label, figure.unit, figure.text, as_shown)


def _difference(before: Any, after: Any) -> str:
    if not (is_number(before) and is_number(after)):
        return ""
    return ("+" if after > before else "") + significant(after - before, 4)

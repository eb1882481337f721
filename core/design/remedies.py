"""Edits that turn a refused design into one that computes. Each is tried before it is offered."""

import contextlib
from collections.abc import Iterator, Mapping
from typing import Any

from core.base.inputs.listing import fields_along, general_key, input_entries
from core.base.inputs.validation import read_value
from core.base.results.result import Fix
from core.base.running.errors import InputError, Problem
from core.base.running.job import Job
from core.design import Design
from core.design.examples import starting_table
from core.tools import TOOLS

_LENGTHS = ("mm", "µm")
_ROUNDS = 8  # of emptying: each may bring the next refusal to light


class _Computes(Exception):
    """Ends a trial at its first partial result."""


def remedies(job: Job, design: Design, tool: str, sound: Design | None = None) -> list[Fix]:
    """`sound` is the last design of this tool that worked, from which a change of size can be told."""
    scaled = [fix for fix in _scaled(design, tool, sound) if not _problems(job, design, tool, fix.edits)]
    others = (*_filled(design, tool), *_emptied(job, design, tool), *_down_to_the_drawing(design, tool))
    return scaled + next(([fix] for fix in others if not _problems(job, design, tool, fix.edits)), [])


def _problems(job: Job, design: Design, tool: str, edits: Mapping[str, Any]) -> tuple[Problem, ...]:
    def stop(_: object) -> None:
        raise _Computes

    try:
        design.edited({f"{tool}.{key}": value for key, value in edits.items()}).compute(tool, Job(job.progress, stop))
    except InputError as error:
        return error.problems
    except _Computes:
        pass
    return ()


def _given(design: Design, tool: str, key: str) -> Any:
    """The stored value at a dotted key, or None."""
    value: Any = design.tables[tool]
    with contextlib.suppress(LookupError, TypeError, ValueError):
        for step in key.split("."):
            value = value[int(step) if isinstance(value, list) else step]
        return value
    return None


def _scaled(design: Design, tool: str, sound: Design | None) -> Iterator[Fix]:
    entries = input_entries(sound.inputs(tool)) if sound else []
    kept, ratios = [], []
    for entry in (each for each in entries if each.field.unit in _LENGTHS and not each.is_default):
        with contextlib.suppress(InputError):
            now = read_value(entry.field, _given(design, tool, entry.key))
            if now == entry.value:
                kept.append(entry)
            elif not entry.field.size and entry.value and now / entry.value > 0:
                ratios.append(now / entry.value)
    if kept and ratios:

        def scale(value: Any) -> Any:
            return (
                [scale(member) for member in value] if isinstance(value, tuple) else float(f"{value * ratios[0]:.7g}")
            )

        yield Fix(f"Scale the other sizes by {ratios[0]:.4g}", {entry.key: scale(entry.value) for entry in kept})


def _filled(design: Design, tool: str) -> Iterator[Fix]:
    """A table that is required and missing gets the values that the tab starts with."""
    try:
        design.inputs(tool)
    except InputError as error:
        keys, start = [problem.key.removeprefix(f"{tool}.") for problem in error.problems], starting_table(tool)
        if any(isinstance(start.get(key), dict) and key not in design.tables[tool] for key in keys):
            chosen = {key: start[key] for key in keys if key in start}
            yield Fix("Start from typical sizes", chosen)
            yield Fix("Start from typical sizes", {k: v for k, v in start.items() if k not in design.tables[tool]})


def _emptied(job: Job, design: Design, tool: str) -> Iterator[Fix]:
    edits: dict[str, Any] = {}
    for _ in range(_ROUNDS):
        keys = [problem.key.removeprefix(f"{tool}.") for problem in _problems(job, design, tool, edits)]
        if not keys:
            yield Fix("Empty it" if len(edits) == 1 else f"Empty these {len(edits)} values", edits)
        if not keys or not all(key not in edits and _may_be_emptied(design, tool, key) for key in keys):
            return
        edits |= dict.fromkeys(keys)


def _may_be_emptied(design: Design, tool: str, key: str) -> bool:
    fields = fields_along(TOOLS[tool].model.input_type, key)
    return bool(fields) and not (fields[-1].required or fields[-1].model) and _given(design, tool, key) is not None


def _down_to_the_drawing(design: Design, tool: str) -> Iterator[Fix]:
    """Every length that the tool can find for itself is emptied."""
    presentation, start = TOOLS[tool].model.presentation, starting_table(tool)
    with contextlib.suppress(InputError):
        typed = (
            entry for entry in input_entries(design.inputs(tool)) if not (entry.is_default or entry.field.required)
        )
        keys = [
            e.key for e in typed if e.field.unit in _LENGTHS and general_key(e.key) not in presentation.drawing.split()
        ]
        modes = {key: start[key] for key in presentation.modes.split() if isinstance(start.get(key), str)}
        if keys:
            yield Fix(f"Empty the {len(keys)} dependent sizes, and find them", dict.fromkeys(keys) | modes)

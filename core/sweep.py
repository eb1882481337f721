"""Vary one input over a range, and collect every figure."""

import functools
import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.base.formats.text_tables import csv_bytes
from core.base.inputs.inch_units import conversion_of
from core.base.inputs.listing import Entry
from core.base.inputs.numbers import format_number, with_unit
from core.base.inputs.quantities import parse_quantity
from core.base.results.plots import Curve, Plot
from core.base.results.reading import shown_unit
from core.base.results.result import Figure
from core.base.running.errors import InputError
from core.base.running.job import Job, Mapper, one_by_one
from core.design import Design
from core.design.variation import Variation, is_number, single_figures, variable_inputs

__all__ = ["Sweep", "SweepPoint", "sweep", "variable_inputs"]

MAX_STEPS = 1000
_REMARKS = {"warn": "Warning", "fail": "Fails", "refused": "Refused"}


@dataclass(frozen=True)
class SweepPoint:
    """One design. Its verdict is "pass", "warn", "fail" or "refused", and `reason` names the checks or the limit."""

    value: float
    verdict: str
    reason: str
    figures: dict[str, Figure]


@dataclass(frozen=True)
class Sweep:
    """The designs along one input. `key` is its whole dotted key."""

    key: str
    varied: Entry
    points: Sequence[SweepPoint]

    @property
    def figures(self) -> dict[str, Figure]:
        """One sample of each figure that any of the designs has."""
        return {
            key: figure for point in self.points for key, figure in point.figures.items() if figure.value is not None
        }

    def values(self, key: str) -> list[Any]:
        """A figure at each point; None where there is none."""
        return [point.figures[key].value if key in point.figures else None for point in self.points]

    def plottable(self) -> dict[str, Figure]:
        """The numeric figures, those that change along the sweep first."""
        numeric = [item for item in self.figures.items() if is_number(item[1].value)]
        return dict(sorted(numeric, key=lambda item: len(set(self.values(item[0])) - {None}) < 2))

    def remarks(self) -> list[str]:
        """Why designs do not pass: a sentence for each run of neighbours that break the same checks, or are refused."""
        found = []
        # A refusal quotes its limit, which moves along the sweep; the first one speaks for the run.
        runs = itertools.groupby(self.points, lambda point: (point.verdict, point.verdict == "refused" or point.reason))
        for first, *others in (run for (verdict, _), run in runs if verdict != "pass"):
            span = " to ".join(format_number(point.value) for point in (first, *others[-1:]))
            found.append(f"{_REMARKS[first.verdict]} at {with_unit(span, self.varied.field.unit)}: {first.reason}.")
        return found

    def csv(self) -> bytes:
        """A row per design."""
        keys = list(self.figures)
        columns = [self.values(key) for key in keys]
        rows = ([p.value, p.verdict, p.reason, *cells] for p, *cells in zip(self.points, *columns, strict=True))
        return csv_bytes([self.key, "verdict", "reason", *keys], rows)

    def plot(self, key: str, *, inches: bool = False) -> Plot:
        """A numeric figure against the input, with each design marked by its verdict."""
        figure = self.figures[key]
        across, up = conversion_of(self.varied.field.unit, self.key, inches=inches), shown_unit(figure, inches=inches)
        x = across.shown(np.array([point.value for point in self.points]))
        y = up.shown(np.array([value if is_number(value) else np.nan for value in self.values(key)], float))
        verdicts = np.array([point.verdict for point in self.points])
        marked = np.where(verdicts == "refused", np.nanmin(y), y)
        marks = [
            Curve(x[verdicts == "pass"], y[verdicts == "pass"], "Passes", "green", "points"),
            Curve(x[verdicts == "warn"], y[verdicts == "warn"], "Warning", "orange", "points"),
            Curve(x[verdicts == "fail"], y[verdicts == "fail"], "Fails a check", "red", "crosses"),
            Curve(x[verdicts == "refused"], marked[verdicts == "refused"], "Refused: no value", "grey", "crosses"),
        ]
        return Plot(
            [Curve(x, y), *(mark for mark in marks if np.size(mark.x))],
            ", ".join(filter(None, [self.varied.label, across.unit])),
            ", ".join(filter(None, [figure.label, up.unit])),
        )


def starting_range(entry: Entry) -> tuple[float, float]:
    """A range to offer for an input: a fifth of its value each way, as far as its limits allow."""
    field = entry.field
    value = next(
        number
        for number in (entry.value, 1, field.ge, field.le, 0)
        if number is not None and (field.admits(number) or number == 0)
    )
    reach = max(0.2 * abs(value), field.kind == "whole") or 1
    low, high = (round(end) if field.kind == "whole" else float(f"{end:.3g}") for end in (value - reach, value + reach))
    return low if field.admits(low) else value, high if field.admits(high) else value


def sweep(
    design: Design,
    key: str,
    start: float | str,
    stop: float | str,
    steps: int,
    job: Job | None = None,
    *,
    each: Mapper = one_by_one,
) -> Sweep:
    """Compute `steps` designs with the input `key`, such as `hob.tip_radius_mm`, from `start` to `stop`.

    Either may be text with a unit. `each` may spread the designs over processes.
    """
    job = job or Job()
    variation = Variation.of(design, [key])
    (entry,) = variation.entries
    if not 2 <= steps <= MAX_STEPS:
        raise InputError("steps", f"must be from 2 to {MAX_STEPS}, not {steps}")
    try:
        start, stop = (parse_quantity(end, entry.field) if isinstance(end, str) else end for end in (start, stop))
    except ValueError as error:
        raise InputError("FROM and TO", str(error)) from None
    for end in (start, stop):
        if not entry.field.admits(end):
            raise InputError(key, f"must be {entry.field.limits}, not {end:.10g}")
    values = [float(f"{value:.12g}") for value in np.linspace(start, stop, steps)]
    if entry.field.kind == "whole":
        values = list(dict.fromkeys(map(round, values)))
    return Sweep(key.lower(), entry, each(functools.partial(_point, variation), values, job))


def _point(variation: Variation, job: Job, value: float) -> SweepPoint:
    try:
        result = variation.compute([value], job)
    except InputError as error:
        return SweepPoint(value, "refused", "; ".join(map(str, error.problems)), {})
    figures = single_figures(result.all_figures())
    reason = "; ".join(check.label for check in result.checks if check.status == result.verdict != "pass")
    return SweepPoint(value, result.verdict, reason, figures)

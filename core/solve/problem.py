"""What is asked, the designs that were tried, and the answer."""

import contextlib
import functools
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from core.base.inputs.fields import Field
from core.base.inputs.numbers import format_number, with_unit
from core.base.inputs.quantities import parse_quantity
from core.base.inputs.validation import unknown_key_message
from core.base.results.reading import figure_for_reading
from core.base.results.result import Check, Figure, plain
from core.base.running.errors import InputError
from core.base.running.job import Job, Mapper
from core.design import Design
from core.design.variation import Variation, is_number, single_figures

MOST_INPUTS = 6
TARGET_TOLERANCE = 1e-6  # of the target
STEP_TOLERANCE = 1e-3  # of the target, where the figure jumps over it
_DIGITS = 8  # of a value that is tried, so that the design that is printed is the one that was judged

Point = tuple[float, ...]
Ranges = Mapping[str, tuple[float | str, float | str]]


@dataclass(frozen=True)
class Goal:
    """`figure` is a dotted path of the JSON result. A `target` may be text with a unit."""

    kind: Literal["target", "maximise", "minimise"]
    figure: str
    target: float | str = 0.0


@dataclass(frozen=True)
class Trial:
    """One design. `margins` has each check's distance from failing, as a share, and below zero if it fails."""

    values: Point
    figure: Figure | None
    margins: Mapping[str, float]
    failing: Sequence[str]  # the labels of the checks that fail, or why the design is refused
    warnings: Sequence[str] = ()
    others: Sequence[str] = ()  # the keys of the figures, if the wanted one is not among them

    @property
    def value(self) -> float:
        """The figure, or NaN."""
        return float(self.figure.value) if self.figure else math.nan

    @property
    def passes(self) -> bool:
        """Whether it has the figure, and no check fails."""
        return self.figure is not None and not self.failing


@dataclass(frozen=True)
class Solution:
    """The best design that no check fails, if any. `edits` are by key below the tool; `values` by whole key."""

    solved: bool
    message: str
    tool: str
    edits: Mapping[str, object]
    values: Mapping[str, float]
    figure: Figure | None
    tried: int
    warns: bool = False

    def applied_to(self, design: Design) -> Design:
        """The design with these values."""
        return design.edited({f"{self.tool}.{key}": value for key, value in self.edits.items()})


class Problem:
    """Tries designs, given as shares of the ranges, and remembers them all."""

    def __init__(self, design: Design, ranges: Ranges, goal: Goal, job: Job, each: Mapper) -> None:
        if not 1 <= len(ranges) <= MOST_INPUTS:
            raise InputError("vary", f"must name from 1 to {MOST_INPUTS} inputs, not {len(ranges)}")
        self.variation, self.goal, self._job, self._each = Variation.of(design, list(ranges)), goal, job, each
        self._keep_the_rest(design)
        fields = [entry.field for entry in self.variation.entries]
        self.low, self.high = np.array([_ends(key, ranges[key], f) for key, f in zip(ranges, fields, strict=True)]).T
        self.whole = np.array([field.kind == "whole" for field in fields])
        self.trials: dict[Point, Trial] = {}
        self.target, self.expected = math.nan, 1  # `expected` designs make a full progress bar
        self._path = goal.figure.lower().removeprefix(f"{self.variation.tool}.")

    def _keep_the_rest(self, design: Design) -> None:
        """To vary a size that the tool now chooses, the other sizes that it chooses with that one are typed in."""
        if empty := {entry.key for entry in self.variation.entries if entry.value is None}:
            with contextlib.suppress(InputError):
                chosen = design.compute(self.variation.tool, self._job.quiet()).chosen or {}
                if empty & {key for key, value in chosen.items() if value is not None}:
                    self.variation = self.variation.keeping(chosen)

    def shares(self, values: Sequence[float]) -> np.ndarray:
        """Values as shares of their ranges."""
        return np.asarray((np.array(values) - self.low) / (self.high - self.low))

    def try_all(self, shares: Sequence[Sequence[float]] | np.ndarray) -> list[Trial]:
        """Compute those that are new, together."""
        points = [self._point(each) for each in shares]
        new = [point for point in dict.fromkeys(points) if point not in self.trials]
        best, work = self.best(), functools.partial(_trial, self.variation, self._path)
        done = [min(count / self.expected, 0.95) for count in (len(self.trials), len(self.trials) + len(new))]
        self._job.progress(done[0], f"{len(self.trials)} designs tried")
        tried = [work(self._job.quiet(), *new)] if len(new) == 1 else self._each(work, new, self._job.part(*done))
        self.trials.update(zip(new, tried, strict=True))
        self._read_target()
        if self._job.wants_partial and self.best() is not best:
            self._job.publish(self.solution())
        return [self.trials[point] for point in points]

    def try_one(self, shares: Sequence[float] | np.ndarray) -> Trial:
        """Compute one."""
        return self.try_all([list(shares)])[0]

    def cost(self, trial: Trial) -> float:
        """What is to be made least."""
        return {"target": abs(trial.value - self.target), "maximise": -trial.value, "minimise": trial.value}[
            self.goal.kind
        ]

    def best(self) -> Trial | None:
        """Of those that pass."""
        return min((trial for trial in self.trials.values() if trial.passes), key=self.cost, default=None)

    def spread(self) -> float:
        """How far the figure was seen to vary, or 1."""
        values = [trial.value for trial in self.trials.values() if trial.figure]
        return (max(values) - min(values) if values else 0.0) or 1.0

    def hits(self, trial: Trial | None, tolerance: float = TARGET_TOLERANCE) -> bool:
        """Whether a design passes and has the target. A target of zero is judged against the figure's spread."""
        return (
            trial is not None and trial.passes and self.cost(trial) <= tolerance * (abs(self.target) or self.spread())
        )

    def reaches(self, trial: Trial | None) -> bool:
        """Whether it hits the target, shows the same digits, or is near it with a passing design on its other side."""
        if trial is None or trial.figure is None or not self.hits(trial, STEP_TOLERANCE):
            return False
        decimals = trial.figure.decimals
        if self.hits(trial) or (decimals is not None and self.cost(trial) <= 0.5 * 10.0**-decimals):
            return True
        return any(
            other.passes
            and (other.value - self.target) * (trial.value - self.target) < 0
            and np.array_equal(np.compress(self.whole, other.values), np.compress(self.whole, trial.values))
            for other in self.trials.values()
        )

    def require_figure(self) -> None:
        """Refuse a path that no design so far has as a number."""
        trials = list(self.trials.values())
        if not any(trial.figure for trial in trials) and (known := {key for t in trials for key in t.others}):
            named = [f"{self.variation.tool}.{key}" for key in sorted(known)]
            message = unknown_key_message(f"{self.variation.tool}.{self._path}", named, listing=False)
            raise InputError(self.goal.figure, message.replace("unknown key", "is no number in the result"))

    def solution(self) -> Solution:
        """The answer as it stands."""
        best, tool = self.best(), self.variation.tool
        if best is None:
            return Solution(
                False,
                f"No design tried passes. {self._obstacle(list(self.trials.values()))}",
                tool,
                {},
                {},
                None,
                len(self.trials),
            )
        assert best.figure is not None
        solved, found = self.goal.kind != "target" or self.reaches(best), f"{best.figure.label} is {_text(best.figure)}"
        better = [trial for trial in self.trials.values() if trial.figure and self.cost(trial) < self.cost(best)]
        nearest = sorted(
            better, key=lambda trial: float(np.abs(self.shares(trial.values) - self.shares(best.values)).max())
        )
        message = f"{found}." if solved else f"The target is not reached: at best, {found[0].lower()}{found[1:]}."
        if better and not self.reaches(best):
            message += f" {self._obstacle(nearest[:1])}"
        elif not solved:
            message += " No check is in the way; widen the ranges."
        elif self.goal.kind == "target" and not self.hits(best):
            message += f" That is {with_unit(f'{self.cost(best):.2g}', best.figure.unit)} off the target."
        if best.warnings:
            message += f" Warnings remain: {'; '.join(best.warnings)}."
        values = {
            f"{tool}.{entry.key}": value for entry, value in zip(self.variation.entries, best.values, strict=True)
        }
        return Solution(
            solved,
            message,
            tool,
            self.variation.edits(best.values),
            values,
            best.figure,
            len(self.trials),
            bool(best.warnings),
        )

    def _obstacle(self, trials: list[Trial]) -> str:
        judged = [trial for trial in trials if trial.margins and trial.failing] or trials
        causes = Counter(cause for trial in judged for cause in trial.failing)
        return f"Blocked by: {causes.most_common(1)[0][0]}." if causes else "None of them has this figure."

    def _point(self, shares: Sequence[float]) -> Point:
        values = self.low + np.clip(shares, 0, 1) * (self.high - self.low)
        rounded = np.clip([float(f"{value:.{_DIGITS}g}") for value in values], self.low, self.high).tolist()
        return tuple(round(value) if whole else value for value, whole in zip(rounded, self.whole, strict=True))

    def _read_target(self) -> None:
        """Its unit is known once a design has the figure."""
        figure = next((trial.figure for trial in self.trials.values() if trial.figure), None)
        if figure and math.isnan(self.target) and self.goal.kind == "target":
            try:
                self.target = parse_quantity(str(self.goal.target), Field("", unit=figure.unit, key=figure.key))
            except ValueError as error:
                raise InputError("target", str(error)) from None


def _ends(key: str, typed: tuple[float | str, float | str], field: Field) -> tuple[float, float]:
    try:
        low, high = sorted(parse_quantity(str(end), field) for end in typed)
    except ValueError as error:
        raise InputError(key, str(error)) from None
    if field.kind == "whole":
        low, high = math.ceil(low), math.floor(high)
    if not (field.admits(low) and field.admits(high) and low < high):
        raise InputError(key, f"must be varied between two values {field.limits}")
    return low, high


def _text(figure: Figure) -> str:
    shown = figure_for_reading(figure, inches=False)
    return with_unit(format_number(float(shown.value), shown.decimals), shown.unit)


def _trial(variation: Variation, path: str, job: Job, values: Point) -> Trial:
    try:
        result = variation.compute(values, job.quiet())
    except InputError as error:
        return Trial(values, None, {}, [str(error.problems[0])])
    numbers = {key: figure for key, figure in single_figures(result.all_figures()).items() if is_number(figure.value)}
    failing, warnings = (
        [check.label for check in result.checks if check.status == status] for status in ("fail", "warn")
    )
    margins = {check.key: _margin(check) for check in result.checks}
    return Trial(values, numbers.get(path), margins, failing, warnings, () if path in numbers else list(numbers))


def _margin(check: Check) -> float:
    value, limits = plain(check.value), np.ravel(np.array(plain(check.limit), object)).tolist()
    distance = 1.0
    if is_number(value) and limits and all(map(is_number, limits)):
        size = max(map(abs, limits)) or 1.0
        distance = min(abs(value - limit) for limit in limits) / size
    return -max(distance, 1e-12) if check.status == "fail" else distance

"""What tolerances on the inputs do to a design, found by sampling."""

import functools
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.inputs.fields import Field
from core.base.inputs.listing import Entry, place_of
from core.base.inputs.quantities import parse_quantity
from core.base.inputs.validation import is_blank
from core.base.results.result import Check, Figure, Result, Table
from core.base.running.errors import InputError, Problem
from core.base.running.job import Job, Mapper, one_by_one
from core.design import TOLERANCES, Design
from core.design.variation import Variation, is_number, single_figures
from core.tools import TOOLS

__all__ = ["with_tolerances"]

SAMPLES_KEY = "samples"
TABLES = RANGES_TABLE, INPUTS_TABLE = "tolerances.ranges", "tolerances.inputs"
USUAL_SAMPLES, SAMPLE_LIMITS = 256, (16, 10_000)
MOST_INPUTS = 40
_SEED = 1
_NOISE = 1e-9  # of a figure's size: a smaller spread is rounding, and nothing matters to it
_CHUNKS = 64  # pieces of work that the samples are handed out in


@dataclass(frozen=True)
class Tolerances:
    """The ± of each of a variation's inputs."""

    variation: Variation
    widths: Sequence[float]
    samples: int


@dataclass(frozen=True)
class _Sample:
    verdict: str
    worst: list[str]  # the labels of the checks that have the verdict, or the refusal
    values: list[float]


def typed_tolerances(table: Any, path: str = "") -> dict[str, Any]:
    """A tool's table of tolerances by dotted key, whether the keys were written in quotes or as nested tables."""
    if not isinstance(table, Mapping):
        return {} if is_blank(table) else {path.rstrip("."): table}
    return {
        key: value for name, inner in table.items() for key, value in typed_tolerances(inner, f"{path}{name}.").items()
    }


def tolerances_of(design: Design, tool: str) -> Tolerances | None:
    """Those of one tool, or None. Raises an `InputError` whose keys begin with `tolerances.<tool>`."""
    typed = typed_tolerances(design.tables.get(TOLERANCES, {}).get(tool, {}))
    samples, problems, widths = typed.pop(SAMPLES_KEY, USUAL_SAMPLES), [], []
    if not typed:
        return None
    if len(typed) > MOST_INPUTS:
        raise InputError(f"{TOLERANCES}.{tool}", f"may have at most {MOST_INPUTS} inputs, not {len(typed)}")
    design.inputs(tool)  # whose own errors must not be named as those of the tolerances
    try:
        variation = Variation.of(design, [f"{tool}.{key}" for key in typed])
    except InputError as error:
        raise error.under(TOLERANCES) from None
    for entry, value in zip(variation.entries, typed.values(), strict=True):
        try:
            widths.append(_width(entry, value))
        except ValueError as error:
            problems.append(Problem(entry.key, str(error)))
    least = max(SAMPLE_LIMITS[0], 4 * len(typed))  # the fit that tells which input matters needs so many
    if not (is_number(samples) and least <= samples <= SAMPLE_LIMITS[1] and samples == int(samples)):
        problems.append(Problem(SAMPLES_KEY, f"must be a whole number from {least} to {SAMPLE_LIMITS[1]}"))
    if problems:
        raise InputError.of(problems).under(f"{TOLERANCES}.{tool}")
    return Tolerances(variation, widths, int(samples))


def with_tolerances(design: Design, tool: str, job: Job | None = None, each: Mapper = one_by_one) -> Result:
    """The tool's result. If the design gives it tolerances, it also has their check, figures and tables."""
    job, given = job or Job(), tolerances_of(design, tool)
    nominal = design.compute(tool, job.part(0, 0.1) if given else job)
    if given is None:
        return nominal
    waiting = Check(TOLERANCES, "Tolerances not sampled yet", "warn", advice="These are the nominal design's results.")
    job.publish(replace(nominal, checks=[*nominal.checks, waiting]))
    key_figures = [figure for figure in single_figures(nominal.key_figures()).values() if is_number(figure.value)]
    points = _points(given)
    chunks = [chunk.tolist() for chunk in np.array_split(points, min(_CHUNKS, len(points)))]
    chosen = _keepable(nominal, given.variation)
    work = functools.partial(_samples, given.variation.keeping(chosen or {}), [figure.key for figure in key_figures])
    samples = [sample for chunk in each(work, chunks, job.part(0.1, 1)) for sample in chunk]
    values = np.array([sample.values for sample in samples], float).reshape(len(samples), -1)
    counts = Counter(sample.verdict for sample in samples)
    share = 100 * counts["pass"] / len(samples)
    note = (
        f"The tolerances are sampled: {len(samples)} designs, spread evenly within them. "
        "The true extremes can lie beyond the ranges found."
        + (" The part that the tool sized for the nominal design is kept in every sample." if chosen else "")
    )
    warned = f" and {counts['warn']} get a warning" if counts["warn"] else ""
    return replace(
        nominal,
        summary=f"{nominal.summary} Of {len(samples)} designs sampled within the tolerances, "
        f"{counts['pass']} pass{warned}.",
        figures=[*nominal.figures, *_figures(counts, share)],
        checks=[*nominal.checks, _check(nominal, samples, resized=chosen is None)],
        tables=[
            *nominal.tables,
            Table(RANGES_TABLE, "Sampled ranges", list(_ranges(given, key_figures, points, values))),
            Table(INPUTS_TABLE, "Tolerances", list(_inputs(given))),
        ],
        notes=[*nominal.notes, note],
    )


def _keepable(nominal: Result, variation: Variation) -> Mapping[str, Any] | None:
    """What the tool chose, unless typing that in would empty an input that has a tolerance."""
    emptied = {key for key, value in (nominal.chosen or {}).items() if value is None}
    return None if any(entry.key in emptied for entry in variation.entries) else nominal.chosen


def width_field(field: Field) -> Field:
    """The field as its ± is typed. A difference of temperatures has no zero to shift, so it is in kelvin."""
    return replace(field, unit=field.unit.replace("°C", "K"))


def _width(entry: Entry, value: Any) -> float:
    if entry.value is None:
        raise ValueError("has no value to vary: enter one for the input first")
    if isinstance(value, str) and value.strip().endswith("%") and not entry.field.unit.startswith("%"):
        value = abs(entry.value) * parse_quantity(value, replace(entry.field, unit="", key=""))
    elif isinstance(value, str):
        value = parse_quantity(value, replace(width_field(entry.field), key=""))
    least = 1 if entry.field.kind == "whole" else 0
    if not (is_number(value) and math.isfinite(value) and value > 0 and value >= least):
        raise ValueError("must be a number " + ("of at least 1" if least else "above 0"))
    if not (entry.field.admits(entry.value - value) and entry.field.admits(entry.value + value)):
        raise ValueError(f"± {value:g} takes the input beyond its range, which is {entry.field.limits}")
    return float(value)


def _points(given: Tolerances) -> NDArray[Any]:
    """The ends of each tolerance alone, then a scrambled Halton sequence through all of them."""
    from scipy.stats import qmc

    count = len(given.widths)
    inside = 2 * qmc.Halton(count, seed=_SEED).random(given.samples - 2 * count) - 1
    shares = np.vstack([np.eye(count), -np.eye(count), inside])
    return np.asarray([entry.value for entry in given.variation.entries] + shares * given.widths)


def _samples(variation: Variation, keys: list[str], job: Job, points: list[list[float]]) -> list[_Sample]:
    found, wanted = [], {key.rsplit(".", depth)[0] for key in keys for depth in range(3)}  # a member's list too
    for point in points:
        job.check()
        values = [round(v) if e.field.kind == "whole" else v for e, v in zip(variation.entries, point, strict=True)]
        try:
            result = variation.compute(values, job.quiet())
        except InputError as error:
            found.append(_Sample("refused", [_refusal(variation.tool, error)], [math.nan] * len(keys)))
            continue
        figures = single_figures(f for f in result.all_figures(most_rows=2) if f.key in wanted)
        numbers = [figures[key].value if key in figures and is_number(figures[key].value) else math.nan for key in keys]
        found.append(_Sample(result.verdict, [c.label for c in result.checks if c.status == result.verdict], numbers))
    return found


def _refusal(tool: str, error: InputError) -> str:
    place = place_of(TOOLS[tool].model.input_type, error.problems[0].key.removeprefix(f"{tool}."))
    return f"{place or 'The design'} becomes impossible"


def _figures(counts: Counter[str], share: float) -> list[Figure]:
    return [
        Figure(
            "tolerances.pass_percent",
            "Designs that pass",
            math.floor(10 * share) / 10,
            "%",
            decimals=1,
            group="Tolerances, sampled",
        ),
        Figure("tolerances.samples", "Designs sampled", counts.total()),
        Figure("tolerances.warned", "With a warning", counts["warn"]),
        Figure("tolerances.failed", "Failing", counts["fail"]),
        Figure("tolerances.refused", "Impossible", counts["refused"]),
    ]


def _check(nominal: Result, samples: list[_Sample], resized: bool) -> Check:
    """It fails if any sampled design does, and warns of warnings that the nominal design does not have."""
    label, known = "Within the tolerances, sampled", {check.label for check in nominal.checks if check.status != "pass"}
    broken = [sample for sample in samples if sample.verdict in ("fail", "refused")]
    amiss = broken or [sample for sample in samples if sample.verdict == "warn" and set(sample.worst) - known]
    if resized and not broken:
        advice = "The tool sized its part anew for each sample, so no one part was judged. Type that part's sizes in."
        return Check(TOLERANCES, label, "warn", "not judged for a fixed part", advice=advice)
    if not amiss:
        return Check(TOLERANCES, label, "pass", f"none of {len(samples)} designs fails")
    cause = Counter(name for sample in amiss for name in sample.worst if broken or name not in known).most_common(1)[0][
        0
    ]
    value = f"{len(amiss)} of {len(samples)} designs {'fail' if broken else 'get a warning'}"
    advice = f"Mostly by: {cause}. Tighten the tolerances that matter most, or move the design away from that limit."
    return Check(TOLERANCES, label, "fail" if broken else "warn", value, advice=advice)


def _name(entry: Entry) -> str:
    return f"{entry.group}: {entry.label}" if "." in entry.key and entry.group else entry.label


def _inputs(given: Tolerances) -> Iterator[list[Figure]]:
    for entry, width in zip(given.variation.entries, given.widths, strict=True):
        unit = entry.field.unit
        span = f"{entry.value - width:.10g} to {entry.value + width:.10g}{'' if unit in ('', '°') else ' '}{unit}"
        yield [Figure("input", "Input", _name(entry)), Figure("range", "Range", span)]


def _ranges(
    given: Tolerances, figures: list[Figure], points: NDArray[Any], values: NDArray[Any]
) -> Iterator[list[Figure]]:
    for figure, column in zip(figures, values.T, strict=True):
        had = np.isfinite(column)
        ends = [limit([figure.value, *column[had]]) for limit in (min, max)]
        most, share = _most_telling(points[had], column[had])
        details: dict[str, Any] = {"decimals": figure.decimals}
        yield [
            Figure("figure", "Figure", figure.label),
            Figure("nominal", "Nominal", figure.value, figure.unit, **details),
            Figure("range", "Range", ends, figure.unit, joiner=" to ", **details),
            Figure("matters_most", "Matters most", None if most is None else _name(given.variation.entries[most])),
            Figure("share_percent", "Its share", share, "%", decimals=0),
        ]


def _most_telling(points: NDArray[Any], values: NDArray[Any]) -> tuple[int | None, float | None]:
    """The input that explains most of a figure's variance, by fitting a parabola in each, and its share in %."""
    count = points.shape[1]
    if len(values) <= 2 * count + 1 or np.ptp(values) <= _NOISE * np.abs(values).max():
        return None, None
    scaled = (points - points.mean(axis=0)) / np.maximum(points.std(axis=0), 1e-300)
    terms = np.stack([scaled, scaled**2 - 1], axis=2)
    weights = np.linalg.lstsq(terms.reshape(len(values), -1), values - values.mean())[0].reshape(count, 2)
    shares = (terms * weights).sum(axis=2).var(axis=0) / values.var()
    return int(shares.argmax()), min(100 * float(shares.max()), 100.0)

"""The wear life's figures and checks, and what was not checked."""

import math
from dataclasses import replace

import numpy as np

from core.base.inputs.numbers import significant
from core.base.results.result import Check, Figure
from core.machines.wear_life.inputs import WearLifeInput
from core.machines.wear_life.parabola import Fit

_AGREEING = 0.8  # of the fitted life: a reading that reaches the limit sooner contradicts it
Band = tuple[float, float] | None
NOT_CHECKED = (
    "Scatter from part to part: the band is that of these readings alone",
    "A last stage of quickening wear after the last reading",
    "A change of load, speed, lubricant or abrasive",
    "Fatigue, chipping and corrosion",
)
NOTES = (
    "The law suits wear that slows with time. The band takes the errors of the readings as independent and normal.",
)


def _hours(value: float) -> str:
    return significant(value, 3)


def summary(inputs: WearLifeInput, fit: Fit, band: Band) -> str:
    """The answer in a sentence."""
    opening = "The" if fit.wear.min() <= inputs.limit_mm <= fit.wear.max() else "By extrapolation, the"
    life = f"{opening} wear reaches {inputs.limit_mm:g} mm after {_hours(fit.life(inputs.limit_mm))} h"
    if (seen := fit.times[fit.wear >= inputs.limit_mm].min(initial=math.inf)) < _AGREEING * fit.life(inputs.limit_mm):
        return f"A reading shows the limit reached by {_hours(seen)} h, and the fitted curve is too late to be used."
    if band is None:
        return f"{life}. Two readings give no band."
    return f"{life}; the {inputs.confidence_percent:g} % band is {_hours(band[0])} to {_hours(band[1])} h."


def figures(inputs: WearLifeInput, fit: Fit, band: Band, other: Fit | None) -> list[Figure]:
    """The life, the curve, and the comparison."""
    limit, (low, high) = inputs.limit_mm, band or (None, None)
    decimals = max(2 - math.floor(math.log10(fit.life(limit))), 0)
    found = [
        Figure(
            "life_h",
            "Life, best estimate",
            fit.life(limit),
            "h",
            symbol="T",
            decimals=decimals,
            group="At the wear limit",
        ),
        Figure("least_life_h", "Life, low end of the band", low, "h", decimals=decimals),
        Figure("most_life_h", "Life, high end of the band", high, "h", decimals=decimals),
        Figure("rate_um_h", "Wear rate at the limit", 1000 / (2 * fit.line.slope * limit), "µm/h"),
        Figure(
            "interval_wear_mm",
            "Wear at the planned interval",
            inputs.interval_h and fit.wear_at(inputs.interval_h),
            "mm",
            decimals=3,
        ),
        Figure("start_h", "Constant a", fit.line.intercept, "h", symbol="a", group="Curve T = a + c h²"),
        Figure("slope_h_mm2", "Constant c", fit.line.slope, "h/mm²", symbol="c"),
        Figure("residual_h", "Largest residual", np.abs(fit.times - fit.life(fit.wear)).max(), "h", decimals=2),
    ]
    if other:
        found += [
            Figure("compared.life_h", "Life of the compared part", other.life(limit), "h", group="Comparison"),
            Figure("compared.life_ratio", "Ratio of the lives", fit.life(limit) / other.life(limit), decimals=2),
        ]
    return found


def _within(key: str, label: str, fit: Fit, limit: float) -> Check:
    span = (float(fit.wear.min()), float(fit.wear.max()))
    advice = f"The readings cover {span[0]:g} to {span[1]:g} mm. Outside them the life is extrapolated: inspect again."
    return Check.between(key, label, limit, span, "mm", advice, "warn")


def checks(inputs: WearLifeInput, fit: Fit, band: Band, other: Fit | None) -> list[Check]:
    """The planned interval, and whether the readings bear the curve out."""
    found = [
        _within("span", "Limit within the readings", fit, inputs.limit_mm),
        Check.at_least("count", "Readings", len(fit.times), 3, "", "A band needs 3 readings or more.", "warn"),
    ]
    if band:
        advice = "The law is for wear that slows. These readings are steady or quicken, so it may overstate the life."
        found.append(
            Check(
                "shape",
                "The wear slows with time",
                "pass" if fit.slows(inputs.resolution_mm) else "warn",
                advice=advice,
            )
        )
    if inputs.interval_h is not None:
        found.insert(0, _interval(inputs, inputs.interval_h, fit, band, all(c.status == "pass" for c in found)))
    if other:
        found.append(_within("compared_span", "Limit within the compared readings", other, inputs.limit_mm))
    return found


def _interval(inputs: WearLifeInput, interval: float, fit: Fit, band: Band, trusted: bool) -> Check:
    """A reading that shows the limit reached in time overrules the curve."""
    life = min([fit.life(inputs.limit_mm), *fit.times[fit.wear >= inputs.limit_mm]])
    if life < interval:
        return Check.at_least(
            "interval", "Life covers the planned interval", life, interval, "h", "Change the part sooner."
        )
    advice = (
        "The best estimate covers the interval, but the readings do not make it sure. Inspect again, or change sooner."
    )
    label = "Low end of the band covers the interval" if band else "Life covers the planned interval"
    check = Check.at_least("interval", label, band[0] if band else life, interval, "h", advice, "warn")
    return check if trusted else replace(check, status="warn")

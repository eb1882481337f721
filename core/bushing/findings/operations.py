"""Figures and checks of the mandrel, the fit to trials and the housing."""

from collections.abc import Iterator

from core.base.results.result import Check, Figure, Table
from core.bushing.analysis import Analysis
from core.bushing.calibration import DETERMINED, Fit
from core.bushing.findings.units import kn, mm, mpa

MOST_MISFIT = 3.0  # standard deviations
_READINGS = {"peak_force_kn": "Force", "bore_mid_mm": "Bore", "outer_mid_mm": "Outside", "length_mm": "Length"}


def mandrel_figures(analysis: Analysis) -> Iterator[Figure]:
    """Savings are taken at the same widest bore, since that is what a die for the repair must hit."""
    tool, final = analysis.tools[-1].mandrel, analysis.final
    if tool is None:
        return
    in_die = tool.mandrel.in_die
    group = "Mandrel in the die" if in_die else "Mandrel as a later pass"
    yield mm("mandrel.diameter", "Mandrel diameter", tool.mandrel.diameter, group=group)
    yield kn("mandrel.force", "Force to strip it" if in_die else "Force to push it", tool.force)
    if in_die and analysis.without_mandrel:
        added = analysis.stages[-1].outcome.peak_force - analysis.without_mandrel.outcome.peak_force
        yield kn("mandrel.added_force", "Press force that it adds", added)
    yield mm("mandrel.bore", "Bore with the mandrel", [final.bore_min, final.bore_max])
    if analysis.without_mandrel:
        bare = analysis.without_mandrel.outcome
        yield mm("mandrel.bore_without", "Bore without it", [bare.bore_min, bare.bore_max])
        stock = (bare.bore_max - bare.bore_min) - (final.bore_max - final.bore_min)
        yield mm("mandrel.stock_saved", "Bore stock saved, on Ø", stock)
        build_up = (final.outer_min - final.bore_max) - (bare.outer_min - bare.bore_max)
        yield mm("mandrel.build_up_saved", "Build-up saved, a side", build_up / 2)


def housing_figures(analysis: Analysis) -> Iterator[Figure]:
    fit, repair = analysis.press_fit, analysis.inputs.repair
    if fit is None or repair is None:
        return
    bore, elastic = repair.finished_bore_mm, fit.stress <= fit.yield_stress
    label = "Bore when fitted" if elastic else "Bore when fitted, at most"
    yield mm("housing.bore", label, bore - fit.closure, 3, "In the housing")
    yield mm("housing.least_bore", "The same, at least", None if elastic else bore - fit.most_closure, 3)
    yield mm("housing.closure", "Bore closes elastically by", fit.closure, 3)
    yield mpa("housing.pressure", "Elastic pressure of the fit", fit.pressure)
    yield kn("housing.force", "Force to press it in", fit.force)


def housing_checks(analysis: Analysis) -> Iterator[Check]:
    if (fit := analysis.press_fit) and (housing := analysis.inputs.housing):
        advice = "The bushing may yield, grip less and close further. Use less interference, or ream it in place."
        yield Check.at_most("housing", "Stress in the fitted wall", fit.stress, fit.yield_stress, "MPa", advice, "warn")
        advice = "The housing may yield, so the grip and the closure are less than shown. Use less interference."
        stress, most = fit.housing_stress, housing.yield_mpa
        yield Check.at_most("housing_stress", "Stress in the housing", stress, most, "MPa", advice, "warn")


def fit_figures(analysis: Analysis) -> Iterator[Figure]:
    if (fit := analysis.friction.fit) is None:
        return
    strengths, frictions = fit.ranges
    yield Figure("calibration.strength_factor", "Strength factor", fit.strength, decimals=2, group="Fit to the trials")
    yield Figure("calibration.strength_range", "Its range, 95 %", strengths, decimals=2, joiner=" to ")
    yield Figure("calibration.friction", "Friction", fit.friction, decimals=3)
    yield Figure("calibration.friction_range", "Its range, 95 %", frictions, decimals=3, joiner=" to ")
    yield Figure("calibration.correlation", "Correlation of the two", fit.correlation, decimals=2)
    added = analysis.fit_bounds[-1]["bore_max"] if analysis.fit_bounds else None
    yield mm("calibration.bore_error", "Adds to the bore's error", added, 3)


def fit_checks(fit: Fit) -> Iterator[Check]:
    worst = max(fit.readings, key=lambda reading: abs(reading.misfit))
    advice = (
        f"The {_READINGS[worst.key].lower()} of trial {worst.trial + 1} is missed by {abs(worst.misfit):.1f} standard "
        "deviations, whatever the strength and the friction. Check it, the worn sizes and the flow curve."
    )
    yield Check.at_most("calibration_match", "Trials reproduced, worst", abs(worst.misfit), MOST_MISFIT, "", advice)
    advice = (
        f"These trials cannot tell strength from friction: their correlation is {fit.correlation:.2f}, and the split "
        "leans on the first guess. Add a trial with a much gentler or steeper cone."
    )
    label = "Doubt left by the trials"
    yield Check.at_most("calibration_doubt", label, 100 * fit.doubt_left, 100 * DETERMINED, "%", advice, "warn")


def fit_table(fit: Fit) -> Table:
    rows = []
    for reading in fit.readings:
        unit = "kN" if reading.key == "peak_force_kn" else "mm"
        rows.append(
            [
                Figure("reading", "Reading", f"{_READINGS[reading.key]}, trial {reading.trial + 1}"),
                Figure("measured", "Measured", reading.measured, unit, decimals=2),
                Figure("fitted", "Fitted", reading.fitted, unit, decimals=2),
                Figure("misfit", "Standard deviations", reading.misfit, decimals=1),
            ]
        )
    return Table("readings", "Trials", rows)

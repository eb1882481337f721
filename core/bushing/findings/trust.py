"""Whether the method that gave the sizes holds for this design, and which passes its error could turn."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from core.base.inputs.numbers import with_unit
from core.base.results.result import Check, format_value
from core.bushing.analysis import Analysis

MESH_LIMIT = 0.08  # mm of bore
SIMULATE = ("Simulate", {"simulate": True})
CONVERGE = ("Use converged quality", {"quality": None, "wall_elements": None})


def method_checks(analysis: Analysis) -> Iterator[Check]:
    """The estimate's range, or the simulation's mesh and flow curve."""
    last = analysis.stages[-1].pressing
    if last is None:
        if doubts := analysis.estimate_doubts:
            advice = f"It was not tested for this {', '.join(doubts)}, so it passes nothing."
            yield Check("estimate_range", "Estimate outside its range", "warn", advice=advice).offering(*SIMULATE)
        else:
            yield Check("estimate_range", "Estimate within its range", "pass")
        return
    label, advice = "Bore on a coarser mesh moves", "Use more elements through the wall."
    if analysis.mesh_change is None:
        advice = "Its sizes can be tenths of a millimetre out, and its force a third, so it passes nothing."
        check, inputs = Check("mesh", "Mesh is a preview", "warn", advice=advice), analysis.inputs
        yield check.offering(*CONVERGE) if inputs.quality == "preview" or inputs.wall_elements else check
    elif math.isinf(analysis.mesh_change):
        yield Check("mesh", "Mesh not checked", "warn", advice=f"The simulation stopped on a coarser mesh. {advice}")
    else:
        yield Check.at_most("mesh", label, analysis.mesh_change, MESH_LIMIT, "mm", advice, "warn")
    if analysis.friction.fit and math.isfinite(analysis.mesh_change or math.inf) and not analysis.fit_bounds:
        advice = "The simulation stops for a strength and friction that the trials allow. Add a trial, or a pass."
        yield Check("calibration_bounds", "Doubt of the fit not covered", "warn", advice=advice)
    if points := analysis.inputs.material.curve.points:
        pressings = [stage.pressing for stage in analysis.stages if stage.pressing]
        bronze = slice(analysis.stages[-1].piece.bond_column or None)
        reached = max(float(pressing.plastic_strain[-1, :, bronze].mean(axis=1).max()) for pressing in pressings)
        advice = "The flow stress is held level past the last point, which understates the force. Extend the curve."
        yield Check.at_most("flow_curve", "Strain within the curve", reached, points[-1][0], "", advice, "warn")


def confirmed(analysis: Analysis, nominal: Sequence[Check], worst: Sequence[Check] | None) -> list[Check]:
    """The checks, with a warning for each pass that is none at the worse end of the error, or if that is unknown."""
    if worst is None:
        return [replace(c, status="warn", advice="Not confirmed.") if c.status == "pass" else c for c in nominal]
    return [_too_close(analysis, *pair) for pair in zip(nominal, worst, strict=True)]


def _too_close(analysis: Analysis, check: Check, worst: Check) -> Check:
    if check.status != "pass" or worst.status == "pass":
        return check
    method = "fit's and the mesh" if analysis.fit_bounds else "mesh" if analysis.simulated else "estimate"
    value = with_unit(format_value(float(f"{worst.value:.4g}")), worst.unit)
    advice = f"Too close to call: within the {method}'s error it may be {value}."
    if analysis.simulated:
        return replace(check, status="warn", advice=f"{advice} {check.advice}")
    return replace(check, status="warn", advice=advice).offering(*SIMULATE)

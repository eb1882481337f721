"""The checks of a result. With several passes, each check shows the worst of them."""

import math
from collections.abc import Iterator

from core.base.results.result import Check, Status
from core.bushing import article, estimate
from core.bushing.analysis import Analysis
from core.bushing.findings.figures import estimate_doubts, stated_error
from core.bushing.passes import SWELLING_LIMIT
from core.bushing.pressing.record import Pressing
from core.bushing.tooling import LEAST_BUCKLING_MARGIN

MESH_LIMIT = 0.08  # mm of bore
TRIAL_MATCH = 0.03  # of the measured force; wider than the search's tolerance, because the simulated peak is noisy
LEAST_FACE_SHARE = 0.5  # the simulated punch covers the whole end face
LEAST_BRONZE = 0.5  # mm of wall


def _status(good: bool, otherwise: Status) -> Status:
    return "pass" if good else otherwise


def _folding(analysis: Analysis, angle: float) -> Check:
    tube = analysis.inputs.tube
    wall = tube.wall / tube.outer
    advice = f"By the article's rule the wall folds. Use a half-angle of at most {article.max_half_angle(wall):.1f}°."
    return Check.at_least("folding", "Wall does not fold, S/D", wall, article.min_relative_wall(angle), "", advice)


def _limits(analysis: Analysis) -> Iterator[Check]:
    stage, advice = analysis.hardest, "Use a larger die, or more passes."
    die = stage.die
    yield Check.at_most("strain", "Strain ψ", stage.strain_percent, stage.strain_limit, "%", advice)
    limit = article.ratio_limit(die.half_angle, die.friction)
    yield Check.at_most("reduction_ratio", "Reduction ratio K", stage.ratio, limit, "", advice)
    inside = article.ANGLES[0] <= die.half_angle <= article.ANGLES[-1]
    inside &= article.FRICTIONS[0] <= die.friction <= article.FRICTIONS[-1]
    advice = "The table covers 5 to 30° and friction 0.05 to 0.075. Its nearest value is used."
    yield Check("article_table", "Within the article's table", _status(inside, "warn"), advice=advice)
    if len(analysis.stages) > 1 and not analysis.inputs.anneal:
        total = article.strain_percent(analysis.inputs.tube.mean_diameter / analysis.stages[-1].outcome.mean_diameter)
        advice = "The article gives its limit for one pass, and cracking is not modelled. Anneal, or try one part."
        yield Check.at_most("total_strain", "Strain without annealing", total, stage.strain_limit, "%", advice, "warn")


def _upsetting(analysis: Analysis) -> Check:
    swelling = max(stage.outcome.swelling for stage in analysis.stages)
    advice = "The free length yields under the punch. Use a gentler cone, better lubrication or more passes."
    severity: Status = "fail" if swelling > estimate.MOST_SWELLING else "warn"
    label = "Swelling before the die"
    return Check.at_most("upsetting", label, 100 * swelling, 100 * SWELLING_LIMIT, "%", advice, severity)


def _trust(analysis: Analysis) -> Iterator[Check]:
    """Whether the method that gave the sizes holds for this design."""
    last = analysis.stages[-1].pressing
    if last is None:
        doubts = estimate_doubts(analysis)
        advice = f"Its error was not measured for this {', '.join(doubts)}. Simulate the pressing."
        yield Check(
            "estimate_range", "Estimate within its range", _status(not doubts, "warn"), advice=advice * bool(doubts)
        )
        return
    label, advice = "Bore on a coarser mesh moves", "Use more elements through the wall."
    if analysis.mesh_change is None:
        advice = "The sizes of so coarse a mesh can be tenths of a millimetre out. Use converged quality."
        yield Check("mesh", "Mesh is a preview", "warn", advice=advice)
    elif math.isinf(analysis.mesh_change):
        yield Check("mesh", "Mesh not checked", "warn", advice=f"The simulation stopped on a coarser mesh. {advice}")
    else:
        yield Check.at_most("mesh", label, analysis.mesh_change, MESH_LIMIT, "mm", advice, "warn")
    if points := analysis.inputs.material.curve.points:
        reached = float(last.plastic_strain[-1].mean(axis=1).max())
        advice = "The flow stress is held level past the last point, which understates the force. Extend the curve."
        yield Check.at_most("flow_curve", "Strain within the curve", reached, points[-1][0], "", advice, "warn")


def _repair(analysis: Analysis) -> Iterator[Check]:
    repair, outcome = analysis.inputs.repair, analysis.stages[-1].outcome
    assert repair is not None
    advice = "Use a smaller die, or empty the die diameter to have it sized."
    yield Check.at_most("clean_up", "Whole bore cleans up", outcome.bore_max, repair.required_bore, "mm", advice)
    model_error = analysis.mesh_change if analysis.simulated else stated_error(analysis, "bore_max")
    if model_error is None or math.isinf(model_error):
        advice = "The error of this bore is not known. Simulate at converged quality before making the die."
        yield Check("stock", "Stock covers error and die stretch", "warn", advice=advice)
    else:
        doubt = model_error + analysis.tools[-1].ring.stretch
        advice = "The computed bore's error and the die's stretch could use up the stock. Allow more"
        advice += "." if analysis.simulated else ", or simulate the pressing."
        stock = repair.finished_bore_mm - outcome.bore_max
        yield Check.at_least("stock", "Stock covers error and die stretch", stock, doubt, "mm", advice, "warn")
    left = (min(outcome.outer_min, repair.finished_outer_mm) - repair.finished_bore_mm) / 2
    advice = "Boring to size would leave little or none of the original wall: this bushing cannot be restored."
    yield Check.at_least("bronze_left", "Bronze left after boring", left, LEAST_BRONZE, "mm", advice)


def _tooling(analysis: Analysis) -> Iterator[Check]:
    tooling, tools = analysis.inputs.tooling, analysis.tools
    allowable = tooling.allowable_stress_mpa
    advice = "No plain ring of this steel will do. Use a stronger steel, a shrink ring or more passes."
    yield Check.at_most("ring_stress", "Die ring stress", max(t.ring.stress for t in tools), allowable, "MPa", advice)
    pressings: list[Pressing] = [stage.pressing for stage in analysis.stages if stage.pressing]
    if pressings:
        peak = max(float(pressing.die_pressure[:, 1].max()) for pressing in pressings)
        advice = "The cone may dent or wear quickly. Use a harder steel or a gentler cone."
        yield Check.at_most("die_pressure", "Peak die pressure", peak, allowable, "MPa", advice, "warn")
    margin, advice = (
        min(t.punch.buckling_margin for t in tools),
        "Use a stronger steel, guide the punch, or add a pass.",
    )
    yield Check.at_least("punch_buckling", "Punch buckling margin", margin, LEAST_BUCKLING_MARGIN, "", advice)
    share = min(t.punch.face_share for t in tools)
    advice = "A punch that passes the die misses much of the end face. Add a pass, or push with the next bushing."
    yield Check.at_least(
        "punch_face", "End face under the punch", 100 * share, 100 * LEAST_FACE_SHARE, "%", advice,
        "warn" if share > 0 else "fail",
    )  # fmt: skip
    if tooling.press_capacity_kn is not None:
        needed, advice = max(t.press_needed for t in tools) / 1000, "Use a larger press, or more passes."
        yield Check.at_most("press", "Press force needed", needed, tooling.press_capacity_kn, "kN", advice)


def _trial(analysis: Analysis) -> Iterator[Check]:
    trial, force = analysis.inputs.trial, analysis.friction.trial_force
    if trial is not None and force is not None:
        limits = (trial.peak_force_kn * (1 - TRIAL_MATCH), trial.peak_force_kn * (1 + TRIAL_MATCH))
        advice = "No friction from 0 to 0.3 gives the measured force; the nearest is used. Check the flow curve."
        yield Check.between("trial", "Trial force reproduced", force / 1000, limits, "kN", advice)


def obstacle(analysis: Analysis) -> str:
    """Why the bushing cannot be restored; empty if nothing was found against it."""
    if analysis.sizing is None or not (chosen := analysis.sizing.chosen).fault:
        return ""
    passes = "one pass" if chosen.passes == 1 else f"{chosen.passes} passes"
    return f"with {passes} at {chosen.half_angle:g}°, {chosen.fault}"


def checks(analysis: Analysis) -> list[Check]:
    found = list(_trial(analysis))
    if analysis.stopped:
        advice = f"{analysis.stopped} Change the cone, the corner radius, the die or the number of passes."
        found.append(Check("simulation", "Simulation finished", "fail", advice=advice))
    if why := obstacle(analysis):
        advice = f"Even at best, {why}. Allow less stock, free the angle and the passes, or make a new bushing."
        found.append(Check("restorable", "Bushing can be restored", "fail", advice=advice))
    if analysis.half_angle is not None:
        found.append(_folding(analysis, analysis.half_angle))
    if analysis.stages:
        found += _repair(analysis) if analysis.inputs.repair else []
        found += [*_limits(analysis), _upsetting(analysis), *_trust(analysis), *_tooling(analysis)]
    elif analysis.inputs.repair and not (why or analysis.stopped):
        bore, required = analysis.inputs.inner_diameter_mm, analysis.inputs.repair.required_bore
        found.append(Check.at_most("clean_up", "Whole bore cleans up", bore, required, "mm", "Press the bushing."))
    return found

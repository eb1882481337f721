"""The checks of a result. With several passes, each check shows the worst of them."""

import math
from collections.abc import Iterator, Sequence

from core.base.results.result import Check, Status
from core.bushing import article, estimate
from core.bushing.analysis import Analysis
from core.bushing.findings.operations import fit_checks, housing_checks
from core.bushing.findings.remarks import obstacle
from core.bushing.findings.trust import SIMULATE, confirmed, method_checks
from core.bushing.inputs import BushingInput
from core.bushing.inputs.tables import Repair, Tooling
from core.bushing.passes import SWELLING_LIMIT, Stage, hardest
from core.bushing.process import Outcome
from core.bushing.tooling import LEAST_BUCKLING_MARGIN, LEAST_FACE_SHARE, ToolSet

TRIAL_MATCH = 0.03  # of the measured force; wider than the search's tolerance, because the simulated peak is noisy
LEAST_WALL = 0.5  # mm of the original metal
LEAST_LAYER = 0.1  # mm of a lining, and of its steel back
SURE_CRACK = 2.0  # damage; between 1 and this, a batch better than its least elongation may survive


def _status(good: bool, otherwise: Status) -> Status:
    return "pass" if good else otherwise


def _folding(analysis: Analysis, angle: float) -> Check:
    tube = analysis.inputs.tube
    wall = tube.wall / tube.outer
    advice = f"The wall is too thin for this cone. Use a half-angle of at most {article.max_half_angle(wall):.1f}°."
    return Check.at_least("folding", "Wall does not fold, S/D", wall, article.min_relative_wall(angle), "", advice)


def _table(stage: Stage) -> Check:
    inside = article.ANGLES[0] <= stage.die.half_angle <= article.ANGLES[-1]
    inside &= article.FRICTIONS[0] <= stage.die.friction <= article.FRICTIONS[-1]
    advice = "The table covers 5 to 30° and friction 0.05 to 0.075. Its nearest value is used."
    return Check("article_table", "Within the table of strain limits", _status(inside, "warn"), advice=advice)


def _strains(inputs: BushingInput, stages: Sequence[Stage]) -> Iterator[Check]:
    stage, advice = hardest(stages), "Use a larger die, or more passes."
    yield Check.at_most("strain", "Strain ψ", stage.strain_percent, stage.strain_limit, "%", advice)
    limit = article.ratio_limit(stage.die.half_angle, stage.die.friction)
    yield Check.at_most("reduction_ratio", "Reduction ratio K", stage.ratio, limit, "", advice)
    if len(stages) > 1 and not inputs.anneal:
        total = article.strain_percent(inputs.tube.mean_diameter / stages[-1].outcome.mean_diameter)
        advice = "The limit is published for one pass. Anneal, or try one part."
        yield Check.at_most("total_strain", "Strain without annealing", total, stage.strain_limit, "%", advice, "warn")


def _upsetting(stages: Sequence[Stage]) -> Check:
    swelling = max(stage.outcome.swelling for stage in stages)
    advice = "The free length yields under the punch. Use a gentler cone, better lubrication or more passes."
    severity: Status = "fail" if swelling > estimate.MOST_SWELLING else "warn"
    label = "Swelling before the die"
    return Check.at_most("upsetting", label, 100 * swelling, 100 * SWELLING_LIMIT, "%", advice, severity)


def _cracking(outcome: Outcome) -> Check:
    advice = (
        "By this estimate, calibrated from the elongation alone, the metal may crack. Use a gentler cone, enter the "
        "batch's own elongation, or try one part."
    )
    severity: Status = "fail" if outcome.damage > SURE_CRACK else "warn"
    return Check.at_most("cracking", "Damage, an estimate", outcome.damage, 1.0, "", advice, severity)


def _repair(repair: Repair, outcome: Outcome, advice: str) -> Iterator[Check]:
    """`advice` is for a bore that does not clean up."""
    bore, outer = repair.finished_bore_mm, repair.finished_outer_mm
    yield Check.at_most("clean_up", "Whole bore cleans up", outcome.bore_max, repair.required_bore, "mm", advice)
    if math.isfinite(outcome.bond_min):
        lining = repair.lining_left(outcome.bond_min)
        advice = "Boring to size would cut nearly or right through the lining. Allow less stock, or line it anew."
        yield Check.at_least("lining_left", "Lining left after boring", lining, LEAST_LAYER, "mm", advice)
        advice = "Turning to size would cut nearly or right through the steel. Finish the outside larger."
        steel = (outer - outcome.bond_max) / 2
        yield Check.at_least("back_left", "Back left after turning", steel, LEAST_LAYER, "mm", advice)
    advice = "Machining to size would leave little or none of the original wall: this bushing cannot be restored."
    left = outcome.wall_left(bore, outer)
    yield Check.at_least("bronze_left", "Thinnest wall after boring", left, LEAST_WALL, "mm", advice)


def _stock(analysis: Analysis, repair: Repair) -> Check:
    label = "Stock covers error and die stretch"
    if not analysis.bounds:
        return Check("stock", label, "warn", advice="The error of this bore is not known.")
    doubt = analysis.bounds[-1]["bore_max"] + analysis.at_worst()[1][-1].ring.stretch
    advice = "The computed bore's error and the die's stretch could use up the stock. Allow more."
    stock = repair.finished_bore_mm - repair.ovality_mm - analysis.final.bore_max
    check = Check.at_least("stock", label, stock, doubt, "mm", advice, "warn")
    return check if analysis.simulated else check.offering(*SIMULATE)


def _tooling(tooling: Tooling, stages: Sequence[Stage], tools: Sequence[ToolSet]) -> Iterator[Check]:
    allowable = tooling.allowable_stress_mpa
    advice = "No plain ring of this steel will do. Use a stronger steel, a shrink ring or more passes."
    yield Check.at_most("ring_stress", "Die ring stress", max(t.ring.stress for t in tools), allowable, "MPa", advice)
    if peaks := [stage.pressing.peak_pressure for stage in stages if stage.pressing]:
        peaks += [stages[-1].last.pressing.peak_pressure] if stages[-1].last.pressing else []
        advice = "The cone may dent or wear quickly. Use a harder steel or a gentler cone."
        yield Check.at_most("die_pressure", "Peak die pressure", max(peaks), allowable, "MPa", advice, "warn")
    margin = min(t.punch.buckling_margin for t in tools)
    advice = "Use a stronger steel, guide the punch, or add a pass."
    yield Check.at_least("punch_buckling", "Punch buckling margin", margin, LEAST_BUCKLING_MARGIN, "", advice)
    if (tool := tools[-1].mandrel) and not tool.mandrel.in_die:
        label, advice = "Mandrel buckling margin", "Use a stronger steel, guide the shank, or take a smaller mandrel."
        yield Check.at_least("mandrel_buckling", label, tool.buckling_margin, LEAST_BUCKLING_MARGIN, "", advice)
    if tooling.press_capacity_kn is not None:
        needed, advice = max(t.press_needed for t in tools) / 1000, "Use a larger press, or more passes."
        yield Check.at_most("press", "Press force needed", needed, tooling.press_capacity_kn, "kN", advice)


def _punch_face(tools: Sequence[ToolSet]) -> Check:
    share = min(t.punch.face_share for t in tools)
    advice = "A punch that passes the die misses much of the end face. Add a pass, or push with the next bushing."
    return Check.at_least(
        "punch_face", "End face under the punch", 100 * share, 100 * LEAST_FACE_SHARE, "%", advice,
        "warn" if share > 0 else "fail",
    )  # fmt: skip


def _of_outcome(inputs: BushingInput, stages: Sequence[Stage], tools: Sequence[ToolSet]) -> list[Check]:
    """The checks that rest on computed sizes and forces."""
    final = stages[-1].last.outcome
    smaller = "Use a smaller die, or empty the die diameter to have it sized."
    if inputs.repair and stages[-1].outcome.bore_max <= inputs.repair.required_bore < final.bore_max:
        smaller = "The mandrel opens the bore too far. Use a smaller one, or empty its diameter."
    return [
        *(_repair(inputs.repair, final, smaller) if inputs.repair else ()),
        *_strains(inputs, stages),
        _upsetting(stages),
        *([_cracking(final)] if stages[-1].pressing else []),
        *_tooling(inputs.tooling, stages, tools),
    ]


def _of_pressing(analysis: Analysis) -> list[Check]:
    inputs = analysis.inputs
    nominal = _of_outcome(inputs, analysis.stages, analysis.tools)
    worst = _of_outcome(inputs, *analysis.at_worst()) if analysis.bounds else None
    return [
        *method_checks(analysis),
        *confirmed(analysis, nominal, worst),
        *([_stock(analysis, inputs.repair)] if inputs.repair else []),
        _table(hardest(analysis.stages)),
        _punch_face(analysis.tools),
        *housing_checks(analysis),
    ]


def _trial(analysis: Analysis) -> Iterator[Check]:
    trial, force = analysis.inputs.trial, analysis.friction.trial_force
    if trial is not None and force is not None:
        limits = (trial.peak_force_kn * (1 - TRIAL_MATCH), trial.peak_force_kn * (1 + TRIAL_MATCH))
        advice = "No friction from 0 to 0.3 gives the measured force; the nearest is used. Check the flow curve."
        yield Check.between("trial", "Trial force reproduced", force / 1000, limits, "kN", advice)


def checks(analysis: Analysis) -> list[Check]:
    found = [*_trial(analysis), *(fit_checks(analysis.friction.fit) if analysis.friction.fit else ())]
    if analysis.stopped:
        advice = f"{analysis.stopped} Change the cone, the corner radius, the die or the number of passes."
        advice += " Or change the mandrel." if analysis.inputs.mandrel else ""
        found.append(Check("simulation", "Simulation finished", "fail", advice=advice))
    if why := obstacle(analysis):
        advice = f"Even at best, {why}. Allow less stock, free the angle and the passes, or make a new bushing."
        check = Check("restorable", "Bushing can be restored", "fail", advice=advice)
        found.append(check if analysis.tried_simulation else check.offering(*SIMULATE))
    if analysis.half_angle is not None:
        found.append(_folding(analysis, analysis.half_angle))
    if analysis.stages:
        found += _of_pressing(analysis)
    elif analysis.inputs.repair and not (why or analysis.stopped):
        found += _repair(analysis.inputs.repair, analysis.inputs.shape.unpressed, "Press the bushing.")
    return found

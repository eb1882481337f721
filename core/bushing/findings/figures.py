"""The figures and tables of a result."""

import math
from collections.abc import Iterator

from core.base.results.result import Figure, Table
from core.bushing import article, estimate
from core.bushing.analysis import Analysis
from core.bushing.findings.operations import fit_figures, fit_table, housing_figures, mandrel_figures
from core.bushing.findings.process_sheet import process_sheet
from core.bushing.findings.units import kn, mm, mpa, percent
from core.bushing.passes import Stage, hardest
from core.bushing.pressing.record import Pressing
from core.bushing.process import Outcome
from core.bushing.sizing import Attempt
from core.bushing.tooling import ToolSet, standard_press

SIZES = {
    "bore_min": "Bore, narrowest",
    "bore_mid": "Bore, middle",
    "bore_max": "Bore, widest",
    "outer_min": "Outside, smallest",
    "outer_mid": "Outside, middle",
    "length": "Length",
}


def stated_error(analysis: Analysis, name: str) -> float | None:
    """The bound on the estimate's error, in mm or for the force in percent; None where it was not tested."""
    if analysis.estimate_bounds is None:
        return None
    return analysis.estimate_bounds[name] * (100 if name == "peak_force" else 1)


def _repair(analysis: Analysis) -> Iterator[Figure]:
    repair, last = analysis.inputs.repair, analysis.stages[-1]
    assert repair is not None
    outcome, built_to = analysis.final, repair.built_to
    yield mm("repair.die_diameter", "Die diameter", last.die.diameter, group="Repair")
    yield Figure("repair.die_half_angle_deg", "Cone half-angle", last.die.half_angle, "°", decimals=1)
    yield Figure("repair.passes", "Passes", len(analysis.stages))
    yield mm("repair.required_bore", "Widest bore allowed", repair.required_bore)
    yield mm(
        "repair.least_stock", "Bore stock on Ø, least", repair.finished_bore_mm - repair.ovality_mm - outcome.bore_max
    )
    yield mm("repair.most_stock", "Bore stock on Ø, most", repair.finished_bore_mm - outcome.bore_min)
    yield mm("repair.build_up", "Build-up a side, thickest", max(built_to - outcome.outer_min, 0) / 2)
    yield mm("repair.build_up_mid", "Build-up a side, middle", max(built_to - outcome.outer_mid, 0) / 2)
    if math.isfinite(outcome.bond_min):
        yield mm("repair.lining_left", "Lining left, thinnest", repair.lining_left(outcome.bond_min))


def _outcome(prefix: str, outcome: Outcome) -> Iterator[Figure]:
    for name, label in SIZES.items():
        yield mm(f"{prefix}.{name}", label, getattr(outcome, name))


def _pressing(analysis: Analysis, pressing: Pressing) -> Iterator[Figure]:
    rows, columns = pressing.plastic_strain.shape[1:]
    group = "Simulated pressing" + (", before the mandrel" if analysis.stages[-1].plug else "")
    along, hoop = pressing.final_shape[..., 1], pressing.hoop_stress[-1]
    yield kn("pressing.peak_force", "Peak force", analysis.peak_force, group)
    yield from _outcome("pressing", pressing.outcome)
    bore_error = analysis.bounds[-1]["bore_max"] if analysis.bounds else None
    yield mm("pressing.bore_error", "Error of the widest bore", bore_error)
    yield mm("pressing.overall_length", "Length over the edges", float(along.max() - along.min()))
    yield mm("pressing.stroke", "Stroke", float(pressing.stroke[-1]), 1)
    yield Figure("pressing.plastic_strain_max", "Plastic strain, most", pressing.plastic_strain[-1].max(), decimals=2)
    yield Figure("pressing.damage", "Damage, estimated", pressing.outcome.damage, decimals=2)
    yield mpa("pressing.residual_hoop_max", "Residual hoop stress, most", hoop.max())
    yield mpa("pressing.residual_hoop_min", "Residual hoop stress, least", hoop.min())
    yield mpa("pressing.die_pressure", "Die pressure, peak", pressing.peak_pressure)
    yield Figure("pressing.elements", "Elements, wall × length", [columns, rows], joiner=" × ")
    yield Figure("pressing.steps", "Time steps", pressing.steps)
    yield percent("pressing.volume_change", "Volume change", pressing.volume_change, 3)
    yield percent("pressing.kinetic_energy", "Kinetic / internal energy", pressing.kinetic_ratio)
    yield percent("pressing.energy_error", "Energy imbalance", pressing.energy_error)


def _estimate(analysis: Analysis) -> Iterator[Figure]:
    """Each label carries the measured error, so that the two are never read apart."""
    last, inputs = analysis.estimated[-1], analysis.inputs
    force_error = stated_error(analysis, "peak_force")
    group = "Quick estimate" + (", error unknown" if force_error is None else ", with bounds on its error")
    label = "Peak force" + ("" if force_error is None else f" ± {force_error:.0f} %")
    yield kn("estimate.peak_force", label, max(stage.outcome.peak_force for stage in analysis.estimated), group)
    for name, label in SIZES.items():
        error = stated_error(analysis, name)
        shown = label if error is None else f"{label} ± {error:.2f} mm"
        yield mm(f"estimate.{name}", shown, getattr(last.outcome, name))
    yield Figure("estimate.force_error_percent", "Error of the force", force_error, "%", decimals=0)
    yield mm("estimate.bore_error", "Error of the widest bore", stated_error(analysis, "bore_max"))
    slab = max(estimate.slab_force(stage.before, stage.die, inputs.material.curve) for stage in analysis.estimated)
    same_length, same_wall = estimate.bore_limits(inputs.tube, last.die)
    yield kn("handbook.slab_force", "Thin-wall slab force", slab, "Handbook, for comparison only")
    yield mm("handbook.bore_same_length", "Bore, length unchanged", same_length)
    yield mm("handbook.bore_same_wall", "Bore, wall unchanged", same_wall)


def _article(analysis: Analysis) -> Iterator[Figure]:
    tube, angle, friction = analysis.inputs.tube, analysis.half_angle, analysis.friction.value
    wall = tube.wall / tube.outer
    yield Figure("relative_wall", "Relative wall", wall, symbol="S/D", decimals=4, group="Limits of strain and folding")
    yield Figure("max_half_angle_deg", "Steepest unfolding cone", article.max_half_angle(wall), "°", decimals=2)
    if angle is not None:
        yield Figure("min_relative_wall", "Least relative wall", article.min_relative_wall(angle), decimals=4)
        yield Figure("strain_limit_percent", "Strain limit", article.strain_limit(angle, friction), "%", decimals=2)
        yield Figure("reduction_ratio_limit", "Ratio limit", article.ratio_limit(angle, friction), decimals=3)
    if analysis.stages:
        yield Figure("strain_percent", "Strain", hardest(analysis.stages).strain_percent, "%", symbol="ψ", decimals=2)
        yield Figure("reduction_ratio", "Reduction ratio", hardest(analysis.stages).ratio, symbol="K", decimals=3)


def _tooling(analysis: Analysis) -> Iterator[Figure]:
    ring, punch = analysis.tools[-1].ring, analysis.tools[-1].punch
    group = "Tooling" if len(analysis.tools) == 1 else "Tooling of the last pass"
    yield mm("tooling.ring_outer", "Die ring, outside", ring.outer, 0, group)
    yield mm("tooling.ring_outer_for_strength", "Outside for strength alone", ring.needed_outer, 1)
    yield mm("tooling.ring_height", "Die ring, height", ring.height, 1)
    yield mm("tooling.mouth_diameter", "Mouth diameter", ring.mouth, 1)
    yield mm("tooling.cone_length", "Cone length", ring.cone_length)
    yield mm("tooling.lead_in", "Of it, lead-in", ring.lead_in)
    yield mm("tooling.land_length", "Land length", ring.die.land)
    yield mm("tooling.relief_length", "Relief length", ring.relief_length)
    yield mpa("tooling.ring_pressure", "Pressure on the ring", ring.pressure)
    yield mm("tooling.die_stretch", "Die stretches by up to", ring.stretch, 3)
    yield mm("tooling.punch_diameter", "Punch diameter", punch.diameter)
    yield mm("tooling.punch_length", "Punch length", punch.length, 0)
    yield mpa("tooling.punch_stress", "Punch stress", punch.stress)
    yield Figure("tooling.buckling_margin", "Punch buckling margin", punch.buckling_margin, decimals=1)
    needed = max(tools.press_needed for tools in analysis.tools)
    yield kn("tooling.press_needed", "Press force needed", needed)
    yield Figure("tooling.press_capacity_kn", "Next standard press", round(standard_press(needed) / 1000, 6), "kN")


def _material(analysis: Analysis) -> Iterator[Figure]:
    material = analysis.inputs.material
    curve, own = material.curve.scaled(analysis.strength), "measured points" if material.flow_curve else "as entered"
    origin = "estimate" if material.is_estimate else own
    yield Figure(
        "material.flow_curve",
        "Flow curve",
        f"{origin}, fitted" if analysis.friction.fit else origin,
        group="Material and friction",
    )
    yield mpa("material.yield", "Yield stress", curve.yield_stress)
    yield mpa("material.stress_at_strain_0_2", "Flow stress at ε = 0.2", float(curve.stress(0.2)))
    yield mpa("material.youngs_modulus", "Young's modulus", curve.youngs_modulus)
    yield Figure("friction", "Friction", analysis.friction.value, symbol="μ", decimals=4)


def figures(analysis: Analysis) -> list[Figure]:
    found = list[Figure]()
    if analysis.stages:
        found += _repair(analysis) if analysis.inputs.repair else []
        found += _pressing(analysis, pressing) if (pressing := analysis.stages[-1].pressing) else []
        found += [*mandrel_figures(analysis), *housing_figures(analysis)]
        found += _estimate(analysis) if analysis.inputs.is_plain else []
    found += fit_figures(analysis)
    found += _article(analysis)
    found += _tooling(analysis) if analysis.stages else []
    return [*found, *_material(analysis)]


def _pass_row(stage: Stage, tools: ToolSet) -> list[Figure]:
    return [
        mm("die_diameter", "Die", stage.die.diameter),
        Figure("strain_percent", "Strain", stage.strain_percent, "%", decimals=1),
        kn("peak_force", "Force", stage.outcome.peak_force),
        mm("bore_max", "Widest bore", stage.outcome.bore_max),
        mm("outer_mid", "Outside", stage.outcome.outer_mid),
        mm("ring_outer", "Ring", tools.ring.outer, 0),
        mm("punch_diameter", "Punch", tools.punch.diameter),
    ]


def _angle_row(attempt: Attempt) -> list[Figure]:
    force = max((stage.outcome.peak_force / 1000 for stage in attempt.stages), default=None)
    previewed = any(stage.pressing for stage in attempt.stages)
    return [
        Figure("half_angle_deg", "Half-angle", attempt.half_angle, "°", decimals=1),
        mm("die_diameter", "Die", attempt.diameter if attempt.stages else None),
        Figure("peak_force_kn", "Force", force, "kN", decimals=1),
        Figure("damage", "Damage", attempt.stages[-1].outcome.damage if previewed else None, decimals=2),
        Figure("limits", "Limits", attempt.fault or "kept"),
        Figure("method", "By", "preview" if attempt.simulated else "estimate"),
    ]


def tables(analysis: Analysis) -> list[Table]:
    found = [process_sheet(analysis)] if analysis.stages else []
    if analysis.friction.fit:
        found.append(fit_table(analysis.friction.fit))
    if len(analysis.stages) > 1:
        found.append(Table("passes", "Passes", list(map(_pass_row, analysis.stages, analysis.tools))))
    if analysis.sizing and len(analysis.sizing.angles) > 1:
        found.append(Table("angles", "Angles", list(map(_angle_row, analysis.sizing.angles))))
    return found

"""The figures and tables of a result."""

from collections.abc import Iterator

from core.base.results.result import Figure, Table
from core.bushing import article, estimate
from core.bushing.analysis import Analysis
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


def _mm(key: str, label: str, value: float | None, decimals: int = 2, group: str = "") -> Figure:
    return Figure(f"{key}_mm", label, value, "mm", decimals=decimals, group=group)


def _kn(key: str, label: str, newtons: float, group: str = "") -> Figure:
    return Figure(f"{key}_kn", label, newtons / 1000, "kN", decimals=1 if newtons > 9950 else 2, group=group)


def _percent(key: str, label: str, share: float, decimals: int = 2) -> Figure:
    return Figure(f"{key}_percent", label, 100 * share, "%", decimals=decimals)


def _mpa(key: str, label: str, value: float) -> Figure:
    return Figure(f"{key}_mpa", label, float(value), "MPa", decimals=0)


def stated_error(analysis: Analysis, name: str) -> float | None:
    """The bound on the estimate's error, in mm or for the force in percent; None where it was not tested."""
    if analysis.estimate_bounds is None:
        return None
    return analysis.estimate_bounds[name] * (100 if name == "peak_force" else 1)


def _repair(analysis: Analysis) -> Iterator[Figure]:
    repair, last = analysis.inputs.repair, analysis.stages[-1]
    assert repair is not None
    outcome, built_to = last.outcome, repair.finished_outer_mm + repair.allowance_mm
    yield _mm("repair.die_diameter", "Die diameter", last.die.diameter, group="Repair")
    yield Figure("repair.die_half_angle_deg", "Cone half-angle", last.die.half_angle, "°", decimals=1)
    yield Figure("repair.passes", "Passes", len(analysis.stages))
    yield _mm("repair.required_bore", "Widest bore allowed", repair.required_bore)
    yield _mm("repair.least_stock", "Bore stock on Ø, least", repair.finished_bore_mm - outcome.bore_max)
    yield _mm("repair.most_stock", "Bore stock on Ø, most", repair.finished_bore_mm - outcome.bore_min)
    yield _mm("repair.build_up", "Build-up a side, thickest", max(built_to - outcome.outer_min, 0) / 2)
    yield _mm("repair.build_up_mid", "Build-up a side, middle", max(built_to - outcome.outer_mid, 0) / 2)


def _outcome(prefix: str, outcome: Outcome) -> Iterator[Figure]:
    for name, label in SIZES.items():
        yield _mm(f"{prefix}.{name}", label, getattr(outcome, name))


def _pressing(analysis: Analysis, pressing: Pressing) -> Iterator[Figure]:
    rows, columns = pressing.plastic_strain.shape[1:]
    along, hoop = pressing.final_shape[..., 1], pressing.hoop_stress[-1]
    yield _kn("pressing.peak_force", "Peak force", analysis.peak_force, "Simulated pressing")
    yield from _outcome("pressing", pressing.outcome)
    bore_error = analysis.bounds[-1]["bore_max"] if analysis.bounds else None
    yield _mm("pressing.bore_error", "Error of the widest bore", bore_error)
    yield _mm("pressing.overall_length", "Length over the edges", float(along.max() - along.min()))
    yield _mm("pressing.stroke", "Stroke", float(pressing.stroke[-1]), 1)
    yield Figure("pressing.plastic_strain_max", "Plastic strain, most", pressing.plastic_strain[-1].max(), decimals=2)
    yield _mpa("pressing.residual_hoop_max", "Residual hoop stress, most", hoop.max())
    yield _mpa("pressing.residual_hoop_min", "Residual hoop stress, least", hoop.min())
    yield _mpa("pressing.die_pressure", "Die pressure, peak", pressing.peak_pressure)
    yield Figure("pressing.elements", "Elements, wall × length", [columns, rows], joiner=" × ")
    yield Figure("pressing.steps", "Time steps", pressing.steps)
    yield _percent("pressing.volume_change", "Volume change", pressing.volume_change, 3)
    yield _percent("pressing.kinetic_energy", "Kinetic / internal energy", pressing.kinetic_ratio)
    yield _percent("pressing.energy_error", "Energy imbalance", pressing.energy_error)


def _estimate(analysis: Analysis) -> Iterator[Figure]:
    """Each label carries the measured error, so that the two are never read apart."""
    last, inputs = analysis.estimated[-1], analysis.inputs
    force_error = stated_error(analysis, "peak_force")
    group = "Quick estimate" + (", error unknown" if force_error is None else ", with bounds on its error")
    label = "Peak force" + ("" if force_error is None else f" ± {force_error:.0f} %")
    yield _kn("estimate.peak_force", label, max(stage.outcome.peak_force for stage in analysis.estimated), group)
    for name, label in SIZES.items():
        error = stated_error(analysis, name)
        shown = label if error is None else f"{label} ± {error:.2f} mm"
        yield _mm(f"estimate.{name}", shown, getattr(last.outcome, name))
    yield Figure("estimate.force_error_percent", "Error of the force", force_error, "%", decimals=0)
    yield _mm("estimate.bore_error", "Error of the widest bore", stated_error(analysis, "bore_max"))
    slab = max(estimate.slab_force(stage.before, stage.die, inputs.material.curve) for stage in analysis.estimated)
    same_length, same_wall = estimate.bore_limits(inputs.tube, last.die)
    yield _kn("handbook.slab_force", "Thin-wall slab force", slab, "Handbook, for comparison only")
    yield _mm("handbook.bore_same_length", "Bore, length unchanged", same_length)
    yield _mm("handbook.bore_same_wall", "Bore, wall unchanged", same_wall)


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
    yield _mm("tooling.ring_outer", "Die ring, outside", ring.outer, 0, group)
    yield _mm("tooling.ring_outer_for_strength", "Outside for strength alone", ring.needed_outer, 1)
    yield _mm("tooling.ring_height", "Die ring, height", ring.height, 1)
    yield _mm("tooling.mouth_diameter", "Mouth diameter", ring.mouth, 1)
    yield _mm("tooling.cone_length", "Cone length", ring.cone_length)
    yield _mm("tooling.lead_in", "Of it, lead-in", ring.lead_in)
    yield _mm("tooling.land_length", "Land length", ring.die.land)
    yield _mm("tooling.relief_length", "Relief length", ring.relief_length)
    yield _mpa("tooling.ring_pressure", "Pressure on the ring", ring.pressure)
    yield _mm("tooling.die_stretch", "Die stretches by up to", ring.stretch, 3)
    yield _mm("tooling.punch_diameter", "Punch diameter", punch.diameter)
    yield _mm("tooling.punch_length", "Punch length", punch.length, 0)
    yield _mpa("tooling.punch_stress", "Punch stress", punch.stress)
    yield Figure("tooling.buckling_margin", "Punch buckling margin", punch.buckling_margin, decimals=1)
    needed = max(tools.press_needed for tools in analysis.tools)
    yield _kn("tooling.press_needed", "Press force needed", needed)
    yield Figure("tooling.press_capacity_kn", "Next standard press", round(standard_press(needed) / 1000, 6), "kN")


def _material(analysis: Analysis) -> Iterator[Figure]:
    material = analysis.inputs.material
    curve, own = material.curve, "measured points" if material.flow_curve else "as entered"
    origin = "estimate" if material.is_estimate else own
    yield Figure("material.flow_curve", "Flow curve", origin, group="Material and friction")
    yield _mpa("material.yield", "Yield stress", curve.yield_stress)
    yield _mpa("material.stress_at_strain_0_2", "Flow stress at ε = 0.2", float(curve.stress(0.2)))
    yield _mpa("material.youngs_modulus", "Young's modulus", curve.youngs_modulus)
    yield Figure("friction", "Friction", analysis.friction.value, symbol="μ", decimals=4)


def figures(analysis: Analysis) -> list[Figure]:
    found = list[Figure]()
    if analysis.stages:
        found += _repair(analysis) if analysis.inputs.repair else []
        found += _pressing(analysis, pressing) if (pressing := analysis.stages[-1].pressing) else []
        found += _estimate(analysis)
    found += _article(analysis)
    found += _tooling(analysis) if analysis.stages else []
    return [*found, *_material(analysis)]


def _pass_row(stage: Stage, tools: ToolSet) -> list[Figure]:
    return [
        _mm("die_diameter", "Die", stage.die.diameter),
        Figure("strain_percent", "Strain", stage.strain_percent, "%", decimals=1),
        _kn("peak_force", "Force", stage.outcome.peak_force),
        _mm("bore_max", "Widest bore", stage.outcome.bore_max),
        _mm("outer_mid", "Outside", stage.outcome.outer_mid),
        _mm("ring_outer", "Ring", tools.ring.outer, 0),
        _mm("punch_diameter", "Punch", tools.punch.diameter),
    ]


def _angle_row(attempt: Attempt) -> list[Figure]:
    force = max((stage.outcome.peak_force / 1000 for stage in attempt.stages), default=None)
    return [
        Figure("half_angle_deg", "Half-angle", attempt.half_angle, "°", decimals=1),
        _mm("die_diameter", "Estimated die", attempt.diameter if attempt.stages else None),
        Figure("peak_force_kn", "Estimated force", force, "kN", decimals=1),
        Figure("limits", "Limits", attempt.fault or "kept"),
    ]


def tables(analysis: Analysis) -> list[Table]:
    found = []
    if len(analysis.stages) > 1:
        found.append(Table("passes", "Passes", list(map(_pass_row, analysis.stages, analysis.tools))))
    if analysis.sizing and len(analysis.sizing.angles) > 1:
        found.append(Table("angles", "Angles", list(map(_angle_row, analysis.sizing.angles))))
    return found

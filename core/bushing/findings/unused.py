"""Inputs that have no effect on this pressing, and what would bring each into force."""

from collections.abc import Iterator

from core.base.inputs.fields import fields_of
from core.base.inputs.validation import Unused
from core.bushing.analysis import Analysis
from core.bushing.inputs import BushingInput
from core.bushing.inputs.part import Backing
from core.bushing.inputs.tables import Material

_IN_PRESSING = (
    *(f"part.{key}" for key in ("bore_chamfer_mm", "outer_chamfer_mm", "bores")),
    *(f"backing.{key}" for key in fields_of(Backing) if key != "thickness_mm"),
)
_LAW = ("yield_mpa", "hardening_mpa", "hardening_exponent")


def idle_inputs(analysis: Analysis) -> Iterator[Unused]:
    """Those that other inputs overrule, and those of a die that is not needed."""
    inputs = analysis.inputs
    yield from _of_friction(inputs)
    yield from _of_material(inputs.material, inputs.simulate)
    yield from _of_operations(inputs)
    if inputs.wall_elements is not None:
        yield Unused(
            "quality", "The elements through the wall override it.", "Use the quality", {"wall_elements": None}
        )
    if inputs.passes == 1 or (inputs.passes is None and inputs.die_diameter_mm is not None):
        edits: dict[str, float] = {"passes": 2}
        if inputs.trial and inputs.trial.die_diameter_mm is None and inputs.die_diameter_mm:
            edits["trial.die_diameter_mm"] = inputs.die_diameter_mm
        yield Unused("anneal", "There is only one pass.", "Press in two passes", edits)
    if not (analysis.stages or analysis.sizing or analysis.stopped):
        learning = inputs.trial or (inputs.calibration and inputs.simulate)
        of_trial = () if learning else ("land_length_mm", "corner_radius_mm", "relief_angle_deg", *_IN_PRESSING)
        idle = ("passes", "anneal", "tooling", "drawing", "mandrel", "housing", "material.elongation_percent")
        for key in (*of_trial, *idle):
            yield Unused(key, "No pressing is needed. Enter a die to have it judged all the same.")


def _of_friction(inputs: BushingInput) -> Iterator[Unused]:
    if inputs.trial is not None:
        reason = "The friction is found from the trial pressing."
        yield Unused("friction", reason, "Drop the trial", {"trial": None})
        yield Unused("lubricant", reason, "Use the lubricant", {"trial": None, "friction": None})
    elif inputs.friction is not None:
        yield Unused("lubricant", "The friction entered overrides it.", "Use the lubricant", {"friction": None})


def _of_operations(inputs: BushingInput) -> Iterator[Unused]:
    if inputs.repair is None:
        yield Unused("housing", "It needs the finished sizes of a repair.")
    if inputs.calibration and not any(
        t.bore_mid_mm or t.outer_mid_mm or t.length_mm for t in inputs.calibration.trials
    ):
        yield Unused("calibration.size_error_mm", "No trial has a measured size.")
    if inputs.backing and not inputs.backing.hardening_mpa:
        yield Unused("backing.hardening_exponent", "The hardening is 0; enter one above that.")


def _of_material(material: Material, simulate: bool) -> Iterator[Unused]:
    if not simulate:
        yield Unused("material.elongation_percent", "Only the simulation finds damage.", "Simulate", {"simulate": True})
    if not material.is_estimate and (material.elongation_percent or not simulate):
        edits = dict.fromkeys(f"material.{key}" for key in (*_LAW, "flow_curve"))
        yield Unused("material.alloy", "What was entered replaces the alloy's figures.", "Use the alloy", edits)
    if material.flow_curve:
        for key in _LAW:
            reason = "The measured flow curve replaces it."
            yield Unused(f"material.{key}", reason, "Drop the measured curve", {"material.flow_curve": None})
    elif not material.curve.hardening:
        yield Unused("material.hardening_exponent", "The hardening B is 0; enter one above that.")

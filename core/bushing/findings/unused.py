"""Inputs that have no effect on this pressing, and what would bring each into force."""

from collections.abc import Iterator

from core.base.inputs.validation import Unused
from core.bushing.analysis import Analysis
from core.bushing.inputs import BushingInput
from core.bushing.inputs.tables import Material

_LAW = ("yield_mpa", "hardening_mpa", "hardening_exponent")


def idle_inputs(analysis: Analysis) -> Iterator[Unused]:
    """Those that other inputs overrule, and those of a die that is not needed."""
    inputs = analysis.inputs
    yield from _of_friction(inputs)
    yield from _of_material(inputs.material)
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
        of_trial = () if inputs.trial else ("land_length_mm", "corner_radius_mm", "relief_angle_deg")
        for key in (*of_trial, "passes", "anneal", "tooling", "drawing"):
            yield Unused(key, "No pressing is needed. Enter a die to have it judged all the same.")


def _of_friction(inputs: BushingInput) -> Iterator[Unused]:
    if inputs.trial is not None:
        reason = "The friction is found from the trial pressing."
        yield Unused("friction", reason, "Drop the trial", {"trial": None})
        yield Unused("lubricant", reason, "Use the lubricant", {"trial": None, "friction": None})
    elif inputs.friction is not None:
        yield Unused("lubricant", "The friction entered overrides it.", "Use the lubricant", {"friction": None})


def _of_material(material: Material) -> Iterator[Unused]:
    if not material.is_estimate:
        edits = dict.fromkeys(f"material.{key}" for key in (*_LAW, "flow_curve"))
        yield Unused("material.alloy", "The flow curve entered replaces the alloy's.", "Use the alloy", edits)
    if material.flow_curve:
        for key in _LAW:
            reason = "The measured flow curve replaces it."
            yield Unused(f"material.{key}", reason, "Drop the measured curve", {"material.flow_curve": None})
    elif not material.curve.hardening:
        yield Unused("material.hardening_exponent", "The hardening B is 0; enter one above that.")

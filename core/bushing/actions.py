"""The buttons of the bushing die."""

from typing import Any

from core.base.results.result import Action
from core.bushing.analysis import Analysis


def _chosen_mandrel(analysis: Analysis) -> dict[str, Any]:
    mandrel, given = analysis.stages[-1].mandrel if analysis.stages else None, analysis.inputs.mandrel
    return {"mandrel.diameter_mm": mandrel.diameter} if mandrel and given and not given.diameter_mm else {}


def chosen_die(analysis: Analysis) -> dict[str, Any]:
    """The edits that type in the die and the mandrel that were sized; none for what was given, or is not needed."""
    if not (analysis.sizing and analysis.stages):
        return _chosen_mandrel(analysis)
    die, passes = analysis.stages[-1].die, len(analysis.stages)
    kept: dict[str, Any] = {"die_diameter_mm": die.diameter, "die_half_angle_deg": die.half_angle, "passes": passes}
    kept |= _chosen_mandrel(analysis)
    return kept | ({"anneal": None} if analysis.inputs.anneal and passes == 1 else {})


def bushing_actions(analysis: Analysis) -> list[Action]:
    """Those that apply to this result."""
    inputs, actions = analysis.inputs, []
    if not inputs.simulate and analysis.stages:
        tip = "Replace the estimate by finite elements."
        actions.append(Action("Simulate", lambda: {"simulate": True}, help=tip, view="pressing", standing=True))
    if analysis.sizing and analysis.stages:
        tip = "Enter the die that was found, so that it stays."
        actions.append(Action("Keep this die", lambda: chosen_die(analysis), help=tip))
    elif inputs.repair and inputs.die_diameter_mm is not None:
        freed: dict[str, float | None] = {"die_diameter_mm": None, "die_half_angle_deg": None, "passes": None}
        if trial := inputs.trial:  # the trial was made with the die that is being emptied
            freed["trial.die_diameter_mm"] = trial.die_diameter_mm or inputs.die_diameter_mm
            freed["trial.die_half_angle_deg"] = trial.die_half_angle_deg or inputs.die_half_angle_deg
        actions.append(Action("Size the die", lambda: freed, help="Find the die, angle and passes for the repair."))
    if analysis.simulated and inputs.mandrel is None:
        tip = "Even out the bore with a plug after the die, and see what it saves."
        actions.append(Action("Add a mandrel", lambda: {"mandrel.position": "after"}, help=tip, view="profile"))
    return actions

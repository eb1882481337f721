"""The buttons that change how the hob's tooth is chosen."""

import math
from functools import partial
from typing import Any

from core.base.results.result import Action
from core.hob.inputs import DESIGNED, TOOTH_KEYS, HobInput
from core.hob.plan import Plan
from core.hob.profile import Hob


def hob_actions(given: HobInput, hob: Hob) -> list[Action]:
    """Each button also clears what its way of choosing would leave unused."""
    actions = []
    if given.profile != "given":
        tip = "Type its sizes into the form, to edit them."
        actions.append(Action("Keep this hob", partial(as_typed, hob), help=tip))
    free = dict.fromkeys((*TOOTH_KEYS, "tooth_thickness_mm"))
    for label, profile in (("Design one hob", "automatic"), ("Design the fewest hobs", "family")):
        edits = free | {"profile": profile}
        if any(getattr(given, key) != value for key, value in edits.items()):
            tip = "Empty the tooth's four sizes, and find them."
            actions.append(Action(label, partial(dict, edits, shown_hob=None), help=tip, standing=True))
    return actions


def chosen_hob(given: HobInput, plan: Plan) -> dict[str, Any] | None:
    """The designed hob as typed sizes. A family of several cannot be typed."""
    if given.profile not in DESIGNED:
        return {}
    return as_typed(plan.hobs[0]) if plan.in_use == 1 else None


def as_typed(hob: Hob) -> dict[str, Any]:
    """The edits that type this hob into the form."""
    rack = hob.rack
    sizes = (rack.addendum, rack.tip_radius, rack.protuberance, rack.protuberance_height)
    edits: dict[str, Any] = {key: round(float(size), 6) for key, size in zip(TOOTH_KEYS, sizes, strict=True)}
    if not rack.protuberance:
        edits["protuberance_height_mm"] = None
    if hob.chamfer:
        edits["chamfer_start_mm"] = round(hob.chamfer.start, 6)
    if hob.existing:
        angle = round(math.degrees(hob.chamfer.angle), 6) if hob.chamfer else None
        edits = {
            "chamfer_start_mm": None,
            "chamfer_angle_deg": angle,
            "root_radius_mm": hob.root_radius or None,
        } | edits
    if hob.lead_angle:
        edits["body.lead_angle_deg"] = round(math.degrees(hob.lead_angle), 6)
    cleared = dict.fromkeys(("tooth_thickness_mm", "least_tip_radius_mm", "shown_hob"))
    return edits | cleared | {"profile": "given", "dedendum_mm": round(hob.dedendum, 6)}

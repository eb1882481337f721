"""The buttons of the gear pair."""

import math
from functools import partial
from typing import Any

from core.base.results.result import Action
from core.gear_pair.backlash import Backlash
from core.gear_pair.findings.figures import active_diameter
from core.gear_pair.inputs import WEIGHT_KEYS, GearPairInput
from core.gear_pair.meshing import NAMES, Engagement

#: Inputs of the hob tab that belong to its last module, gears or way of choosing the tooth.
_CLEARED_IN_HOB = (
    "addendum_mm",
    "tip_radius_mm",
    "protuberance_mm",
    "protuberance_height_mm",
    "tooth_thickness_mm",
    "dedendum_mm",
    "least_tip_radius_mm",
    "shown_hob",
    "undercut_mm",
    "root_depth_mm",
    "profile_error_um",
    "stock_tolerance_mm",
    "protuberance_tolerance_mm",
    "addendum_tolerance_mm",
    "existing_hobs",
    "gears_file",
    "gears_sheet",
    "gears_columns",
    "body",
    "export_gear",
)


def usual_stock(module: float) -> float:
    """Grinding stock per flank in mm, to start from. Mechdesk's own rule: 0.28 mm at m = 10, 0.1 mm at m = 2."""
    return round(0.06 * module ** (2 / 3), 2)


def pair_actions(given: GearPairInput, mesh: Engagement, backlash: Backlash) -> list[Action]:
    """Those that apply to this pair."""
    actions = []
    if given.profile_shift:
        tip = "Empty the shifts, so that the weights choose them."
        actions.append(Action("Optimise the shifts", lambda: {"profile_shift": None}, help=tip, standing=True))
    if any(backlash.extra_shifts):
        tip = "Set the thickness allowances that give the backlash needed."
        actions.append(Action("Apply the backlash", partial(_backlash_edits, given, backlash), help=tip))
    tip = "Replace the gears in the hob tab by these two, and design a hob for them."
    return [*actions, Action("Send to the hob tab", partial(_hob_edits, given, mesh), "hob", tip)]


def _backlash_edits(given: GearPairInput, backlash: Backlash) -> dict[str, Any]:
    """With fixed shifts, splitting the allowances was the last work of the weights."""
    allowances = [math.floor(1000 * allowance + 1e-6) / 1000 for allowance in backlash.allowances]
    spent = WEIGHT_KEYS if given.shifts_are_fixed else ()
    return dict.fromkeys(spent) | {"thickness_allowance_mm": allowances}


def _hob_edits(given: GearPairInput, mesh: Engagement) -> dict[str, Any]:
    """Both gears at their generating shifts."""
    gears = [
        {
            "name": NAMES[side],
            "teeth": cut.teeth,
            "profile_shift": round(float(cut.shift), 6),
            "helix_angle_deg": (1 - 2 * side) * given.helix_angle_deg + 0.0,
            "active_diameter_mm": math.ceil(1e4 * active_diameter(mesh, side)) / 1e4,
            "tip_diameter_mm": round(2 * float(mesh.tip_radii[side]), 4),
            "face_width_mm": given.face_width,
        }
        for side, cut in enumerate(mesh.cuts)
    ]
    return dict.fromkeys(_CLEARED_IN_HOB) | {
        "module_mm": given.module_mm,
        "pressure_angle_deg": given.pressure_angle_deg,
        "profile": "automatic",
        "grinding_stock_mm": usual_stock(given.module_mm),
        "gears": gears,
    }

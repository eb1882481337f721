"""The buttons of the gear pair."""

import math
from functools import partial
from typing import Any

from core.base.results.result import Action
from core.gear_pair.backlash import Backlash
from core.gear_pair.findings.checks import allowances_are_typed
from core.gear_pair.findings.figures import active_diameter
from core.gear_pair.inputs import WEIGHT_KEYS, GearPairInput
from core.gear_pair.meshing import NAMES, SIDES, Engagement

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
    "root_radius_mm",
    "chamfer_start_mm",
    "chamfer_angle_deg",
    "topping",
    "tip_chamfer_mm",
    "tip_tolerance_mm",
    "flank_class",
    "flank_edition",
    "export_gear",
)


def usual_stock(module: float) -> float:
    """Grinding stock per flank in mm, to start from. Mechdesk's own rule: 0.28 mm at m = 10, 0.1 mm at m = 2."""
    return round(0.06 * module ** (2 / 3), 2)


def pair_actions(given: GearPairInput, mesh: Engagement, backlash: Backlash) -> list[Action]:
    """Those that apply to this pair."""
    actions = []
    if given.profile_shift:
        tip = f"Empty the shifts, so that the {'safeties' if given.rating else 'weights'} choose them."
        actions.append(Action("Optimise the shifts", lambda: {"profile_shift": None}, help=tip, standing=True))
    elif not given.shifts_are_fixed:
        tip = "Type the chosen shifts into the form."
        actions.append(Action("Keep these shifts", partial(_kept_shifts, given, mesh), help=tip))
    if any(backlash.extra_shifts) and allowances_are_typed(given):
        tip = "Set the thickness allowances that give the backlash needed."
        actions.append(Action("Apply the backlash", partial(_backlash_edits, given, backlash), help=tip))
    if _hobbed_sides(mesh):
        tip = "Replace the gears in the hob tab by those of this pair that are hobbed, and design a hob for them."
        actions.append(Action("Send to the hob tab", partial(_hob_edits, given, mesh), "hob", tip))
    return actions


def chosen_sizes(given: GearPairInput, mesh: Engagement) -> dict[str, Any]:
    """The edits that type in the shifts and the tips that were left to the tool."""
    edits = {} if given.profile_shift else _kept_shifts(given, mesh)
    if not given.tip_diameter_mm:
        first, second = (float(radius) for radius in mesh.tip_radii)
        tips = (2 * first, mesh.pair.drawn(second) * (1 if given.rack else 2))
        edits |= _emptied(given, "addendum_factor", "shorten_tips")
        edits["tip_diameter_mm"] = [round(float(tip), 6) for tip in tips]
    return edits


def _kept_shifts(given: GearPairInput, mesh: Engagement) -> dict[str, Any]:
    edits = _emptied(given, "wheel_profile_shift", *WEIGHT_KEYS)
    measured = [given.gear(side).thickness_key for side in SIDES]
    if any(measured) and any(given.thickness_allowance_mm):  # with a typed shift, the size sets the allowance
        edits["thickness_allowance_mm"] = [0.0 if measured[i] else given.thickness_allowance_mm[i] for i in SIDES]
    return edits | {"profile_shift": [round(float(shift), 6) + 0.0 for shift in mesh.shifts]}


def _emptied(given: GearPairInput, *keys: str) -> dict[str, Any]:
    return {key: None for key in keys if key in given.model_fields_set}


def _hobbed_sides(mesh: Engagement) -> list[int]:
    return [side for side in SIDES if not mesh.pair.shapers[side] and not (side and mesh.pair.straight)]


def _backlash_edits(given: GearPairInput, backlash: Backlash) -> dict[str, Any]:
    """With fixed shifts, splitting the allowances was the last work of the weights."""
    allowances = [math.floor(1000 * allowance + 1e-6) / 1000 for allowance in backlash.allowances]
    spent = WEIGHT_KEYS if given.shifts_are_fixed or given.rating else ()
    return dict.fromkeys(spent) | {"thickness_allowance_mm": allowances}


def _hob_edits(given: GearPairInput, mesh: Engagement) -> dict[str, Any]:
    """The hobbed gears at their generating shifts. A chamfer may be lower than the one that was judged, by half."""
    gears = [
        {
            "name": NAMES[side],
            "teeth": cut.teeth,
            "profile_shift": round(float(cut.shift), 6),
            "helix_angle_deg": (1 - 2 * side) * given.helix_angle_deg + 0.0,
            "active_diameter_mm": math.ceil(1e4 * active_diameter(mesh, side)) / 1e4,
            "tip_diameter_mm": round(2 * float(mesh.tip_radii[side]), 4),
            "face_width_mm": given.face_widths[side],
        }
        | ({"tip_chamfer_mm": [given.chamfers[side] / 2, given.chamfers[side]]} if given.chamfers[side] else {})
        for side, cut in enumerate(mesh.cuts)
        if side in _hobbed_sides(mesh)
    ]
    return dict.fromkeys(_CLEARED_IN_HOB) | {
        "module_mm": given.module,
        "pressure_angle_deg": round(math.degrees(given.pressure_angle), 9),
        "profile": "automatic",
        "grinding_stock_mm": max(mesh.pair.stocks) or usual_stock(given.module),
        "gears": gears,
        "body": {"edge": "involute", "remove_thin_teeth": True},
    }

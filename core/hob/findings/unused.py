"""Inputs that have no effect on these hobs and gears, and what would bring each into force."""

from collections.abc import Iterator
from typing import Any

from core.base.inputs.validation import Unused
from core.base.results.result import Check
from core.base.results.unused import KEY_PREFIX
from core.gear_pair import usual_stock
from core.hob.demands import Workpiece
from core.hob.inputs import DESIGNED, TOOTH_KEYS, HobInput
from core.hob.plan import Plan

_GROUND = "Leave stock for grinding"


def idle_inputs(given: HobInput, plan: Plan, gears: list[Workpiece]) -> Iterator[Unused]:
    """Those of the tooth, of the gears and of the body."""
    yield from _of_tooth(given, plan)
    yield from _of_gears(given, gears)
    yield from _of_tips(given, plan, gears)
    yield from _of_classes(given, gears)
    if given.body.keyway_width_mm == 0:
        reason = "The keyway's width is 0."
        yield Unused("body.keyway_depth_mm", reason, "Add a keyway", {"body.keyway_width_mm": None})
        yield Unused("drawing.keyway_fit", reason, "Add a keyway", {"body.keyway_width_mm": None})
    if all(hob.lead_angle for hob in plan.hobs[: plan.in_use]):
        for key in ("lead_angle_deg", "outside_diameter_mm"):
            yield Unused(f"body.{key}", "Every hob in use has its own lead angle, which sets its diameter too.")
    used = {hob.name for hob in plan.hobs[: plan.in_use] if hob.existing}
    for index, hob in enumerate(given.existing_hobs):
        if (hob.name or f"Existing {index + 1}") not in used:
            yield Unused(
                f"existing_hobs.{index}.lead_angle_deg", "It counts only once this hob is chosen to cut a gear."
            )
    if given.body.hub_length_mm == 0:
        yield Unused("body.hub_diameter_mm", "The hubs' length is 0.", "Add hubs", {"body.hub_length_mm": None})


def least_undercut_checks(given: HobInput, gears: list[Workpiece]) -> list[Check]:
    """A warning for the lower end of the common undercut if no gear is held to it. The upper end still counts."""
    sharing = [gear for gear in gears if "undercut_mm" not in gear.own]
    if not given.undercut_mm or not given.undercut_mm[0] or not sharing or any(gear.demand.stock for gear in sharing):
        return []
    least, most = given.undercut_mm
    advice = f"The least undercut ({least:g} mm) has no effect. It counts only for gears with grinding stock."
    check = Check(f"{KEY_PREFIX}undercut_mm.0", "Not used: least undercut", "warn", advice=advice)
    if edits := _grinding(given):
        check = check.offering(_GROUND, edits)
    return [check.offering("Set it to 0", {"undercut_mm": [0.0, most]})]


def _grinding(given: HobInput) -> dict[str, Any]:
    """Edits that give stock to the typed gears."""
    stock = max(given.grinding_stock_mm or usual_stock(given.module_mm), given.stock_tolerance_mm)
    rows = [index for index, gear in enumerate(given.gears) if gear.grinding_stock_mm == 0]
    return {"grinding_stock_mm": stock} | {f"gears.{index}.grinding_stock_mm": None for index in rows}


def _of_tooth(given: HobInput, plan: Plan) -> Iterator[Unused]:
    designing = given.profile in DESIGNED
    in_use = plan.hobs[: plan.in_use]
    if not any(hob.rack.protuberance for hob in in_use):
        reason, button = "It counts only for a hob with a protuberance.", "Design a hob for grinding"
        cleared = dict.fromkeys((*TOOTH_KEYS, "tooth_thickness_mm"))
        edits = _grinding(given) | cleared | {"profile": given.profile if designing else "automatic"}
        yield Unused("least_protuberance_angle_deg", reason, button, edits)
        if not any(hob.rack.protuberance for hob in plan.hobs):
            yield Unused("protuberance_tolerance_mm", reason, button, edits)
        if given.protuberance_height_mm:
            del edits["protuberance_height_mm"]
            yield Unused("protuberance_height_mm", reason, button, edits)
    for index, hob in enumerate(given.existing_hobs):
        if hob.protuberance_height_mm and not hob.protuberance_mm:
            yield Unused(f"existing_hobs.{index}.protuberance_height_mm", "Enter this hob's protuberance too.")
    if designing and given.tip_radius_mm is not None:
        reason = "It counts only while the tip radius is left empty."
        yield Unused("least_tip_radius_mm", reason, "Find the tip radius", {"tip_radius_mm": None})
    if designing and {given.addendum_mm, given.dedendum_mm, given.chamfer_start_mm} == {None}:
        reason = "It places a typed addendum, dedendum or chamfer. A designed hob is given at π m / 2."
        yield Unused("tooth_thickness_mm", reason)
    if given.shown_hob > plan.in_use:
        reason = f"The last hob is number {plan.in_use}, so the first is shown."
        yield Unused("shown_hob", reason, f"Show hob {plan.in_use}", {"shown_hob": plan.in_use})


def _of_gears(given: HobInput, gears: list[Workpiece]) -> Iterator[Unused]:
    for key in ("grinding_stock_mm", "undercut_mm", "tip_chamfer_mm"):
        if all(key in gear.own for gear in gears):
            edits = {f"gears.{index}.{key}": None for index in range(len(given.gears))}
            yield Unused(key, "Every gear has its own.", "Use it for the typed gears", edits)
    if not any(gear.demand.stock for gear in gears):
        yield Unused("stock_tolerance_mm", "No gear has grinding stock.", _GROUND, _grinding(given))
    if all(gear.demand.stock for gear in gears):
        keys = ["grinding_stock_mm", *(f"gears.{index}.grinding_stock_mm" for index in range(len(given.gears)))]
        edits = dict.fromkeys([*keys, "stock_tolerance_mm"])
        yield Unused("profile_error_um", "It counts only for gears without grinding stock.", "Leave no stock", edits)


def _of_tips(given: HobInput, plan: Plan, gears: list[Workpiece]) -> Iterator[Unused]:
    in_use = plan.hobs[: plan.in_use]
    if not any(hob.chamfer and not hob.existing for hob in in_use):
        yield Unused("chamfer_angle_deg", "It counts only for a hob with a chamfer start, or a least tip chamfer.")
    if all(hob.existing for hob in in_use):
        for key in ("chamfer_start_mm", "root_radius_mm"):
            yield Unused(key, "Only hobs in stock are used, and they have their own.")


def _of_classes(given: HobInput, gears: list[Workpiece]) -> Iterator[Unused]:
    reason = "A class is judged only on a gear that is not ground."
    if not any(gear.flank_class and "flank_class" not in gear.own for gear in gears):
        yield Unused("flank_class", f"{reason[:-1]}, and has no class of its own.")
    if not any(gear.flank_class for gear in gears):
        yield Unused("flank_edition", "It counts only with a class, for a gear that is not ground.")
    for gear in gears:
        if gear.demand.stock and gear.key != "gears_file":
            yield Unused(f"{gear.key}.flank_class", reason, "Leave no stock", {f"{gear.key}.grinding_stock_mm": 0})

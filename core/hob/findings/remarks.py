"""The hob's result in words: the answer, the assumptions, and what was not checked."""

import math

from core.hob.demands import PROFILE_CLASS
from core.hob.findings.gear_checks import Judged, verdict_of
from core.hob.findings.hobbing import Hobbing
from core.hob.inputs import HobInput
from core.hob.plan import Plan, millimetres

_ASSUMPTIONS = {
    "form": "the active diameter is that with a mating rack of addendum 1 m",
    "undercut": "the undercut may be 0.015 m to 0.045 m",
    "root": "the root may lie 1.25 m to 1.55 m below the gear's datum line",
    "profile_error": f"a gear that is not ground may have the profile error of ISO 1328-1 class {PROFILE_CLASS}",
    "chamfer": "the tip's chamfer may be up to 0.2 m high",
    "topped": "a topped tip may be 0.05 m below the drawing's diameter",
}

_ROOM_FOR_FILLET = 0.1  # of the module: half of what a usual hob leaves, for a fillet of 0.2 to 0.3 m


def summary(given: HobInput, plan: Plan, hobbings: list[Hobbing], judged: list[list[Judged]]) -> str:
    """The answer in one sentence."""
    count = len(hobbings)
    good = sum(verdict_of(checks) != "fail" for checks in judged)
    gears = {1: "the gear", 2: "both gears"}.get(count, f"all {count} gears")
    if plan.obstacles and given.profile == "family":
        return f"No hob serves {len(plan.obstacles)} of the {count} gears; the nearest ones are shown."
    if plan.obstacles:
        return f"No single hob suits {gears}; the nearest one is shown."
    subject = "The hob suits" if plan.in_use == 1 else f"{plan.in_use} hobs suit"
    if good < count:
        return "The hob does not suit the gear." if count == 1 else f"{subject} {good} of the {count} gears."
    margin = min(each.outcome.form_margin for each in hobbings)
    if margin < 0:
        return f"The form diameter lies {millimetres(-margin)} above an assumed active diameter: enter the real one."
    pairs = zip(hobbings, judged, strict=True)
    warnings = [(check, each.gear) for each, checks in pairs for check, _ in checks if check.status != "pass"]
    if any(check.key in gear.assumed and check.limit is not None for check, gear in warnings):
        return "An assumed limit is broken: enter the drawing's limits to get a verdict."
    if any(check.key == "length" for check, _ in warnings):
        return "The tooth's profile suits, but the hob is too short to generate the whole flank."
    if round(margin, 3) == 0:
        return f"{subject} {gears}; the true involute just reaches the active diameter."
    return f"{subject} {gears}, with {margin:.3f} mm to spare between form and active diameter."


def notes(given: HobInput, plan: Plan, hobbings: list[Hobbing]) -> list[str]:
    """What was assumed."""
    found = []
    hobs = [each.body.hob for each in hobbings]
    idle = {"chamfer": not any(hob.chamfer or hob.root_radius for hob in hobs), "topped": not given.topping}
    wanted = {key for each in hobbings for key in each.gear.assumed if not idle.get(key)}
    if assumed := [text for key, text in _ASSUMPTIONS.items() if key in wanted]:
        found.append(f"Assumed where the input gives none: {'; '.join(assumed)}.")
    if plan.in_use - len(plan.obstacles) > plan.least_possible and given.profile == "family":
        found.append("The number of hobs is the least among the candidates tried; it is not proved to be the least.")
    if given.profile.startswith(("din", "iso")):
        found.append("A standard profile has no protuberance. The DIN tip radius of 0.2 m is Mechdesk's choice.")
    if not all(each.cut.stock for each in hobbings):
        found.append("The outlines are those of an ideal rack: they leave out the profile error.")
    if any(each.cut.stock or each.cut.rack.protuberance for each in hobbings):
        found.append(
            "With protuberance, stock or a notch, the root stress factor is tested against no published number."
        )
    for life in {id(each.life): each.life for each in hobbings if each.body.is_off_design}.values():
        found.append(
            f"{life.body.hob.name} is swivelled by its marked lead angle. On its present diameter the lead angle is "
            f"{math.degrees(life.lead_angle(0.0)):.4f}°, and the regrinding figures go on from that."
        )
    found.append("The chip's thickness is an estimate, by Hoffmeister's fit. The time is for one pass at full depth.")
    return [*found, "Body sizes that were left empty are Mechdesk's own defaults, not a standard's."]


def not_checked(given: HobInput, hobbings: list[Hobbing]) -> list[str]:
    """The ways in which these hobs and gears can fail that no check covers."""
    ground = any(each.cut.stock for each in hobbings)
    protuberant = any(each.cut.rack.protuberance for each in hobbings)
    lacking = {
        "stock": ground and not given.stock_tolerance_mm,
        "protuberance": protuberant and not given.protuberance_tolerance_mm,
        "addendum": not given.addendum_tolerance_mm,
    }
    found = []
    if names := [name for name, lacks in lacking.items() if lacks]:
        found.append(f"Sizes off nominal: no tolerance is entered for {', '.join(names)}")
    if ground:
        found.append("Distortion in hardening, and the shape of the grinding wheel's edge")
    if protuberant and not all(each.body.on_worm and not each.body.marked_lead_angle for each in hobbings):
        found.append("What the edge's departure from the involute worm adds to the undercut")
    if any(math.gcd(each.body.starts, each.cut.teeth) > 1 for each in hobbings):
        found.append("Pitch errors from the starts, which share a factor with a gear's teeth")
    if any(each.tip.chamfer for each in hobbings):
        found.append("The contact ratio that the chamfer leaves: enter the chamfer in the gear pair tool")
    sharp = [each for each in hobbings if not (each.body.hob.root_radius or given.topping)]
    if any(0 <= each.outcome.tip_clearance < _ROOM_FOR_FILLET * given.module_mm for each in sharp):
        found.append("A fillet in the hob's root: there is little or no room for one above the gear's tip")
    return [
        *found,
        "Errors of the hob as made and mounted, and of the machine",
        "How far the grinding wheel can relieve each tooth before it touches the next",
        f"{'Wear' if given.body.chip_limit_mm else 'Chip load and wear'} of the hob",
        "The gear's load capacity, which the gear pair tool rates",
    ]

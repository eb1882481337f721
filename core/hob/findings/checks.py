"""The checks of the whole design: the designer's, the worst gear's, and those of the tools."""

import math
from dataclasses import replace

from core.base.results.result import Check
from core.hob.body import ADVISED_LEAD_ANGLE, HobBody
from core.hob.findings.gear_checks import RANK, Judged
from core.hob.findings.hobbing import Hobbing
from core.hob.inputs import DESIGNED, HobInput
from core.hob.plan import Plan

#: Degrees. With less side relief the flank rubs; Mechdesk's own limit, from usual shop practice.
ADVISED_SIDE_RELIEF = 2.0
#: Degrees between a gash and the normal to the thread; Mechdesk's own limit.
ADVISED_SIDE_RAKE = 5.0
#: The designer's check explains this many failed designs.
NAMED_OBSTACLES = 3


def all_checks(
    given: HobInput, plan: Plan, bodies: list[HobBody], hobbings: list[Hobbing], judged: list[list[Judged]]
) -> list[Check]:
    """In the order shown."""
    checks = worst_checks(hobbings, judged) + tool_checks(bodies, math.radians(given.least_protuberance_angle_deg))
    if given.profile not in DESIGNED:
        return checks
    advice = " ".join(plan.obstacles[:NAMED_OBSTACLES])
    return [Check("design", "A hob meets every limit", "fail" if advice else "pass", advice=advice), *checks]


def worst_checks(hobbings: list[Hobbing], judged: list[list[Judged]]) -> list[Check]:
    """Each check once, for the gear that fares worst in it."""
    by_key: dict[str, list[tuple[int, float, str, Check]]] = {}
    for hobbing, own in zip(hobbings, judged, strict=True):
        for check, margin in own:
            by_key.setdefault(check.key, []).append((-RANK[check.status], margin, hobbing.gear.name, check))
    checks = []
    for entries in by_key.values():
        _, _, name, check = min(entries, key=lambda entry: entry[:2])
        others = sum(rank < 0 for rank, *_ in entries) - 1
        who = f"{name} and {others} more" if others > 0 else name
        checks.append(replace(check, label=f"{check.label} ({who})" if len(hobbings) > 1 else check.label))
    return checks


def tool_checks(bodies: list[HobBody], least_ramp: float) -> list[Check]:
    """The worst ramp and lead angles among the hobs in use. All but the ramp show only when amiss."""
    checks = []
    if ramps := [float(body.hob.rack.ramp_angle) for body in bodies if body.hob.rack.protuberance]:
        angle, least = (round(math.degrees(value), 6) for value in (min(ramps), least_ramp))
        advice = "The ramp has little side relief and will rub. Increase the protuberance height."
        checks.append(Check.at_least("protuberance_angle", "Protuberance angle", angle, least, "°", advice, "warn"))
    lead, most = math.degrees(max(body.lead_angle for body in bodies)), round(math.degrees(ADVISED_LEAD_ANGLE), 6)
    if lead > most and not bodies[0].on_worm:
        advice = "A straight edge no longer cuts a true involute. Put it on the worm, or use fewer starts."
        checks.append(Check.at_most("lead_angle", "Lead angle", lead, most, "°", advice, "warn"))
    if (skew := math.degrees(max(abs(body.lead_angle - body.gash_helix) for body in bodies))) > ADVISED_SIDE_RAKE:
        advice = "One flank cuts with that much negative rake, and wears first. Make the gashes square to the thread."
        checks.append(Check.at_most("side_rake", "Side rake", skew, ADVISED_SIDE_RAKE, "°", advice, "warn"))
    relief = math.degrees(min(body.side_relief(body.hob.rack.pressure_angle) for body in bodies))
    if relief < ADVISED_SIDE_RELIEF:
        advice = "The flanks will rub. Increase the tip relief."
        checks.append(Check.at_least("side_relief", "Side relief", relief, ADVISED_SIDE_RELIEF, "°", advice, "warn"))
    return checks

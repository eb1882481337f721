"""The checks of the whole design: the designer's, the worst gear's, and those of the tools."""

import math
from dataclasses import replace

from core.base.results.result import Check
from core.hob.body import ADVISED_LEAD_ANGLE, HobBody
from core.hob.findings.hobbing import RANK, Hobbing
from core.hob.inputs import DESIGNED, HobInput
from core.hob.plan import Plan

#: Degrees. With less side relief the flank rubs; Mechdesk's own limit, from usual shop practice.
ADVISED_SIDE_RELIEF = 2.0
#: The designer's check explains this many failed designs.
NAMED_OBSTACLES = 3


def all_checks(given: HobInput, plan: Plan, bodies: list[HobBody], hobbings: list[Hobbing]) -> list[Check]:
    """In the order shown."""
    checks = worst_checks(hobbings) + tool_checks(bodies, math.radians(given.least_protuberance_angle_deg))
    if given.profile not in DESIGNED:
        return checks
    advice = " ".join(plan.obstacles[:NAMED_OBSTACLES])
    return [Check("design", "A hob meets every limit", "fail" if advice else "pass", advice=advice), *checks]


def worst_checks(hobbings: list[Hobbing]) -> list[Check]:
    """Each check once, for the gear that fares worst in it."""
    by_key: dict[str, list[tuple[int, float, str, Check]]] = {}
    for hobbing in hobbings:
        for check, margin in hobbing.checks:
            by_key.setdefault(check.key, []).append((-RANK[check.status], margin, hobbing.gear.name, check))
    checks = []
    for entries in by_key.values():
        _, _, name, check = min(entries, key=lambda entry: entry[:2])
        others = sum(rank < 0 for rank, *_ in entries) - 1
        who = f"{name} and {others} more" if others > 0 else name
        checks.append(replace(check, label=f"{check.label} ({who})" if len(hobbings) > 1 else check.label))
    return checks


def tool_checks(bodies: list[HobBody], least_ramp: float) -> list[Check]:
    """The worst ramp and lead angles among the hobs in use. Lead angle and side relief show only when amiss."""
    checks = []
    if ramps := [float(body.hob.rack.ramp_angle) for body in bodies if body.hob.rack.protuberance]:
        angle, least = (round(math.degrees(value), 6) for value in (min(ramps), least_ramp))
        advice = "The ramp has little side relief and will rub. Increase the protuberance height."
        checks.append(Check.at_least("protuberance_angle", "Protuberance angle", angle, least, "°", advice, "warn"))
    lead, most = math.degrees(max(body.lead_angle for body in bodies)), round(math.degrees(ADVISED_LEAD_ANGLE), 6)
    if lead > most:
        advice = "A straight normal section no longer cuts a true involute. Use fewer starts or a larger diameter."
        checks.append(Check.at_most("lead_angle", "Lead angle", lead, most, "°", advice, "warn"))
    relief = math.degrees(min(body.side_relief(body.hob.rack.pressure_angle) for body in bodies))
    if relief < ADVISED_SIDE_RELIEF:
        advice = "The flanks will rub. Increase the tip relief."
        checks.append(Check.at_least("side_relief", "Side relief", relief, ADVISED_SIDE_RELIEF, "°", advice, "warn"))
    return checks

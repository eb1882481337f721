"""The checks of one gear, each with its margin. Breaking a limit that the drawing did not give is only a warning."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.base.results.result import Check, Status
from core.hob.findings.hobbing import Hobbing
from core.hob.margins import settled
from core.hob.tips import cut_radius, start_for, start_window, stock_ends, tip_of

ADVISED_TIP_THICKNESS = 0.25  # modules; a thinner tip hardens through and chips
#: Points of the fillet at which a tooth's neck is measured.
NECK_PROBES = 64
RANK: dict[Status, int] = {"pass": 0, "warn": 1, "fail": 2}

Judged = tuple[Check, float]


def gear_checks(hobbing: Hobbing, chip_limit: float | None = None) -> list[Judged]:
    """In the order shown."""
    found = [*_root_checks(hobbing), *_tip_checks(hobbing), *_flank_checks(hobbing, chip_limit)]
    return [(_of_drawing(hobbing, check), margin) for check, margin in found]


def verdict_of(checks: list[Judged]) -> Status:
    """The worst status."""
    return max((check.status for check, _ in checks), key=RANK.__getitem__)


def _of_drawing(hobbing: Hobbing, check: Check) -> Check:
    gear = hobbing.gear
    is_oversize = check.key == "topped" and "tip_diameter_mm" in gear.own and check.value > 2 * gear.demand.tip_radius
    if check.key in gear.assumed and check.status == "fail" and not is_oversize:
        return replace(check, status="warn", advice=f"The limit is assumed: enter the drawing's. {check.advice}")
    return check


def _within(key: str, label: str, ends: tuple[float, float], limits: tuple[float, float], advice: str) -> Judged:
    low, high = (float(settled(limit)) for limit in limits)
    margin, value = min((ends[0] - low, ends[0]), (high - ends[1], ends[1]))
    return Check.between(key, label, value, (low, high), "mm", advice), margin


def _at_least(key: str, label: str, value: float, limit: float, advice: str, status: Status = "fail") -> Judged:
    return Check.at_least(key, label, value, limit, "mm", advice, status), value - limit


def _root_checks(hobbing: Hobbing) -> Iterator[Judged]:
    demand, got = hobbing.gear.demand, hobbing.outcome
    active = float(settled(2 * demand.active_radius))
    advice = "The root form reaches the active flank. Lengthen the addendum, or reduce the tip radius or protuberance."
    if hobbing.cut.naturally_undercut:
        advice = "Undercut reaches the active flank. Raise the shift, or reduce the addendum or protuberance."
    label = "Form below active diameter"
    yield Check.at_most("form", label, active - got.form_margin, active, "mm", advice), got.form_margin
    if demand.stock:
        advice = "The wheel will grind a notch in the root. Make the protuberance larger than the stock."
        yield _at_least("notch", "No grinding notch, n − q", got.run_out, 0, advice)
    advice = "Change the protuberance or the stock. With few teeth, a shorter addendum undercuts less."
    yield _within("undercut", "Undercut", got.undercut_range, (demand.least_undercut, demand.most_undercut), advice)
    depths = demand.least_depth, demand.most_depth
    yield _within("root", "Root depth", got.root_depth_range, depths, "Change the addendum.")


def _tip_checks(hobbing: Hobbing) -> Iterator[Judged]:
    """At both ends of the stock's tolerance, which moves the hob and so all that its root cuts."""
    demand, hob = hobbing.gear.demand, hobbing.body.hob
    cuts = stock_ends(hob.rack, demand, hobbing.tolerances) if hobbing.tolerances.stock else (hobbing.cut,)
    radii = [float(cut_radius(hob, cut, demand.tip_radius)) for cut in cuts]
    tips = [tip_of(hob, *each) for each in zip(cuts, radii, strict=True)] if len(cuts) > 1 else [hobbing.tip]
    if hob.topping:
        cut, drawn = (float(settled(2 * radii[0])), float(settled(2 * radii[-1]))), 2 * demand.tip_radius
        advice = "The hob's root does not cut the drawing's tip diameter. Change its dedendum, or leave that empty."
        yield _within("topped", "Topped tip diameter", cut, (drawn - demand.tip_tolerance, drawn), advice)
    else:
        advice = "The hob tops the gear. Deepen its dedendum."
        yield _at_least("topping", "Hob's root clears the tip", hobbing.outcome.tip_clearance, 0, advice)

    land, advice = min(tip.land for tip in tips), "The tip is thin or pointed. Reduce its diameter."
    wanted = ADVISED_TIP_THICKNESS * hob.rack.module
    if hob.chamfer and land < wanted < hobbing.cut.thickness(hobbing.tip_radius):
        radius = radii[0] if hob.topping else demand.tip_radius
        half_gap = math.pi / demand.teeth - (wanted / (2 * radius * math.cos(demand.helix_angle)) if land > 0 else 0)
        least = max(float(start_for(cut, hob.chamfer.angle, radius, half_gap)) for cut in cuts)
        least += hob.chamfer.drawn_offset
        advice = f"The ramp {'thins' if land > 0 else 'points'} the tip. It must start beyond {least:.3f} mm."
    yield _at_least("tip", "Tip thickness", land, wanted if land > 0 else 0.0, advice, "warn" if land > 0 else "fail")

    heights = min(tip.chamfer for tip in tips), max(tip.chamfer for tip in tips)
    if hob.chamfer or heights[1] or demand.least_chamfer:
        yield _chamfer_check(hobbing, heights)


def _chamfer_check(hobbing: Hobbing, heights: tuple[float, float]) -> Judged:
    demand, hob = hobbing.gear.demand, hobbing.body.hob
    label, limits = "Tip chamfer, finished", (demand.least_chamfer, demand.most_chamfer)
    if not hob.chamfer:
        advice = (
            "Give the hob a semi-topping ramp." if limits[0] else "The root radius rounds the tip. Deepen the root."
        )
        return _within("chamfer", label, heights, limits, advice)
    if not heights[1] and "chamfer" in hobbing.gear.assumed:
        cause = "Grinding takes all of the chamfer away" if hobbing.hobbed_tip.chamfer else "The ramp misses the tip"
        return Check("chamfer", label, "warn", 0.0, unit="mm", advice=f"{cause}. Start it nearer the datum line."), 0.0
    low, high = start_window(
        hob.rack, hob.chamfer.angle, demand, hobbing.tolerances, hob.dedendum if hob.topping else None
    )
    low, high = low + hob.chamfer.drawn_offset, high + hob.chamfer.drawn_offset
    where = f"beyond {low:.3f} mm" if np.isinf(high) else f"between {low:.3f} and {high:.3f} mm"
    advice = f"Let the ramp start {where}." if low <= high else "Widen the limits, or tighten the stock's."
    return _within("chamfer", label, heights, limits, advice)


def _flank_checks(hobbing: Hobbing, chip_limit: float | None) -> Iterator[Judged]:
    body, gear, needed = hobbing.body, hobbing.gear, hobbing.body.working_length(hobbing.cut, hobbing.tip_radius)
    yield _at_least(
        "length", "Hob's length", body.length, needed, "The hob is too short to generate the whole flank.", "warn"
    )
    if gear.demand.stock:
        advice = "Feed marks, flats and the worm's error exceed the stock. Reduce the feed or the starts."
        label = "Stock covers the hob's errors"
        check, margin = _at_least("marks", label, hobbing.allowed_error, hobbing.flank_error, advice, "warn")
    else:
        error, allowed = 1000 * hobbing.flank_error, 1000 * hobbing.allowed_error
        advice = (
            f"The edge is {1000 * hobbing.worm_departure:.1f} µm off the involute worm; the rest is feed marks and "
            "flats. Take a larger hob, fewer starts or less feed, or grind the gear."
        )
        check, margin = Check.at_most("profile_error", "Profile error", error, allowed, "µm", advice), allowed - error
    if not body.on_worm:
        check = check.offering("Put the edge on the worm", {"body.edge": "involute"})
    yield check if hobbing.swept else check.offering("Cut with the real edges", {"simulate": True}), margin
    if gear.helix_form is not None:
        yield _marks_check(hobbing, gear.helix_form)
    if chip_limit:
        chip, advice = hobbing.chip_thickness, "Reduce the feed or the starts, or cut in two passes."
        yield (
            Check.at_most("chip", "Greatest chip, estimated", chip, chip_limit, "mm", advice, "warn"),
            chip_limit - chip,
        )
    if _loses_flank(hobbing):
        advice = "The root form leaves no involute, or cuts right through the teeth. Raise the profile shift."
        yield Check("flank", "An involute flank remains", "fail", advice=advice), -1.0
    elif hobbing.tip.form_radius <= gear.demand.active_radius < hobbing.tip_radius:
        advice = "The chamfer reaches down to the active diameter. Start the ramp further from the datum line."
        yield Check("flank", "An involute flank remains", "fail", advice=advice), -1.0


def _marks_check(hobbing: Hobbing, allowed: float) -> Judged:
    """Without the sweep a bound is judged, which fails a gear only if the shallowest marks would too."""
    marks, label = hobbing.lead_error, "Marks along the tooth"
    advice = f"They exceed the helix form tolerance of {hobbing.gear.flank_class}. Reduce the feed."
    check = Check.at_most("helix_form", label, 1000 * marks, 1000 * allowed, "µm", advice)
    if not hobbing.swept and hobbing.feed_marks * math.cos(hobbing.cut.helix_angle) ** 4 <= allowed < marks:
        check = replace(check, status="warn", advice="This is a bound, and the real marks may be shallower.")
        check = check.offering("Cut with the real edges", {"simulate": True})
    return check, 1000 * (allowed - marks)


def _loses_flank(hobbing: Hobbing) -> bool:
    cut = hobbing.cut
    if hobbing.outcome.form_diameter / 2 >= hobbing.tip_radius:
        return True
    slopes = np.linspace(cut.rack.pressure_angle, np.pi / 2, NECK_PROBES)
    return bool(cut.naturally_undercut and cut.fillet(slopes)[1].max() >= np.pi / cut.teeth)

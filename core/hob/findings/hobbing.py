"""One gear as one hob cuts it: its forms, figures and checks."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.base.results.result import Check, Figure, Status
from core.gear_pair import Cut, ToothForm, best_span_teeth, length, span, tooth_form
from core.hob.body import HobBody
from core.hob.demands import Workpiece
from core.hob.margins import Fit, settled
from core.hob.profile import Hob

ADVISED_TIP_THICKNESS = 0.25  # modules; a thinner tip hardens through and chips
#: Points of the fillet at which a tooth's neck is measured.
NECK_PROBES = 64
RANK: dict[Status, int] = {"pass": 0, "warn": 1, "fail": 2}


@dataclass(frozen=True)
class Outcome:
    """What generation gave for one gear, in mm. Pairs are the least and greatest over the tolerances."""

    form_diameter: float
    undercut: float
    form_range: tuple[float, float]
    undercut_range: tuple[float, float]
    root_depth_range: tuple[float, float]
    run_out: float  # the least n - q
    tip_clearance: float


def outcomes(hob: Hob, fit: Fit) -> list[Outcome]:
    """For every gear of `fit`, generated together."""
    nominal = fit.demand.cut(hob.rack) if any(fit.tolerances) else fit.cut
    ranges = [
        zip(*(end.tolist() for end in ends), strict=True) for ends in (fit.form_diameter, fit.undercut, fit.root_depth)
    ]
    singles = [(2 * nominal.form_radius).ravel().tolist(), settled(nominal.undercut).ravel().tolist()]
    columns = [*singles, *ranges, fit.margins["notch"].tolist(), fit.tip_clearance(hob.dedendum).tolist()]
    return [Outcome(*row) for row in zip(*columns, strict=True)]


def protuberance_room(cut: Cut, diameter: float) -> float | None:
    """The article's estimate of the undercut, n - q, that still ends below `diameter`; spur gears only.

    It follows one point of the tool, where the tip arc is parallel to the flank, so the generated form decides.
    """
    rack, pitch = cut.rack, 2 * cut.pitch_radius
    angle = rack.pressure_angle
    depth = rack.addendum - cut.setting - rack.tip_radius * (1 - math.sin(angle))
    if cut.helix_angle or not max(abs(pitch - 2 * depth), 2 * cut.base_radius) <= diameter:
        return None
    swing, profile_angle = math.acos((pitch - 2 * depth) / diameter), math.acos(2 * cut.base_radius / diameter)
    roll = swing + (math.tan(angle) - angle) - (math.tan(profile_angle) - profile_angle)
    return ((pitch / 2 - depth) * math.tan(swing) - (pitch * roll / 2 - depth * math.tan(angle))) * math.cos(angle)


@dataclass(frozen=True)
class Hobbing:
    """A gear and the hob that cuts it."""

    gear: Workpiece
    body: HobBody
    outcome: Outcome

    @cached_property
    def cut(self) -> Cut:
        return self.gear.demand.cut(self.body.hob.rack)

    @property
    def tip_radius(self) -> float:
        """The blank's, unless the hob's root tops it."""
        return min(
            self.gear.demand.tip_radius, float(self.cut.pitch_radius + self.cut.setting) + self.body.hob.dedendum
        )

    @cached_property
    def hobbed(self) -> ToothForm:
        return tooth_form(self.cut, self.tip_radius, ground=False)

    @cached_property
    def ground(self) -> ToothForm:
        return tooth_form(self.cut, self.tip_radius)

    def refuse_impossible(self) -> None:
        """Refuse a hob that would reach the gear's axis, or leave nothing outside its base circle."""
        cut, module = self.cut, self.cut.rack.module
        short = max(module / 4 - cut.root_radius, cut.base_radius + module / 100 - self.tip_radius)
        if short > 0:
            raise self.gear.refusal("profile_shift", f"must be above {cut.shift + short / module:.3f} with this hob")
        if self.tip_radius < cut.root_radius + module / 10:
            least = 2 * (cut.root_radius + module / 10)
            raise self.gear.refusal(
                "tip_diameter_mm", f"must be above {least:.3f} mm, or the hob does not reach the blank"
            )

    @cached_property
    def checks(self) -> list[tuple[Check, float]]:
        """Each check with its margin. Breaking a limit that the drawing did not give is only a warning."""
        demand, got, body, module = self.gear.demand, self.outcome, self.body, self.cut.rack.module

        def of_drawing(check: Check, margin: float) -> tuple[Check, float]:
            if check.key in self.gear.assumed and check.status == "fail":
                check = replace(
                    check, status="warn", advice=f"The limit is assumed: enter the drawing's. {check.advice}"
                )
            return check, margin

        def within(
            key: str, label: str, ends: tuple[float, float], limits: tuple[float, float], advice: str
        ) -> tuple[Check, float]:
            low, high = (float(settled(limit)) for limit in limits)
            margin, value = min((ends[0] - low, ends[0]), (high - ends[1], ends[1]))
            return of_drawing(Check.between(key, label, value, (low, high), "mm", advice), margin)

        def at_least(
            key: str, label: str, value: float, limit: float, advice: str, status: Status = "fail"
        ) -> tuple[Check, float]:
            return Check.at_least(key, label, value, limit, "mm", advice, status), value - limit

        form, active = got.form_range[1], float(settled(2 * demand.active_radius))
        advice = (
            "The root form reaches the active flank. Lengthen the addendum, or reduce the tip radius or protuberance."
        )
        if self.cut.naturally_undercut:
            advice = "Undercut reaches the active flank. Raise the shift, or reduce the addendum or protuberance."
        tip = float(self.cut.thickness(self.tip_radius))
        tip_limit: tuple[float, Status] = (ADVISED_TIP_THICKNESS * module, "warn") if tip > 0 else (0.0, "fail")
        checks = [
            of_drawing(Check.at_most("form", "Form below active diameter", form, active, "mm", advice), active - form),
            within(
                "undercut",
                "Undercut",
                got.undercut_range,
                (demand.least_undercut, demand.most_undercut),
                "Change the protuberance or the stock. With few teeth, a shorter addendum undercuts less.",
            ),
            within(
                "root",
                "Root depth",
                got.root_depth_range,
                (demand.least_depth, demand.most_depth),
                "Change the addendum.",
            ),
            at_least(
                "topping",
                "Hob's root clears the tip",
                got.tip_clearance,
                0,
                "The hob tops the gear. Deepen its dedendum.",
            ),
            at_least(
                "tip",
                "Tip thickness",
                tip,
                tip_limit[0],
                "The tip is thin or pointed. Reduce its diameter.",
                tip_limit[1],
            ),
            at_least(
                "length",
                "Hob's length",
                body.length,
                body.working_length(self.cut, self.tip_radius),
                "The hob is too short to generate the whole flank.",
                "warn",
            ),
        ]
        if demand.stock:
            marks = body.feed_marks + body.generating_flats(demand.teeth) + body.worm_departure
            advice = "The wheel will grind a notch in the root. Make the protuberance larger than the stock."
            checks.insert(1, at_least("notch", "No grinding notch, n − q", got.run_out, 0, advice))
            advice = "Feed marks, flats and the worm's error exceed the stock. Reduce the feed or the starts."
            checks.append(at_least("marks", "Stock covers the hob's errors", demand.stock, marks, advice, "warn"))
        if self._loses_flank():
            advice = "The root form leaves no involute, or cuts right through the teeth. Raise the profile shift."
            checks.append((Check("flank", "An involute flank remains", "fail", advice=advice), -1.0))
        return checks

    def _loses_flank(self) -> bool:
        form_radius, cut = self.outcome.form_diameter / 2, self.cut
        neck = np.pi / cut.teeth - cut.fillet(np.linspace(cut.rack.pressure_angle, np.pi / 2, NECK_PROBES))[1].max()
        return bool(form_radius >= self.tip_radius or (cut.naturally_undercut and neck <= 0))

    @property
    def verdict(self) -> Status:
        return max((check.status for check, _ in self.checks), key=RANK.__getitem__)

    def figures(self) -> list[Figure]:
        """This gear's row of the table."""
        demand, got, cut, body = self.gear.demand, self.outcome, self.cut, self.body
        spanned = best_span_teeth(cut, (got.form_diameter / 2 + self.tip_radius) / 2)
        finished = span(cut, spanned)
        measurable = got.form_diameter / 2 < finished.contact_radius < self.tip_radius
        remarks = [check.key for check, _ in self.checks if check.status != "pass"]

        ranges = [
            replace(length(f"{key}_range", f"{label} in tolerance", None), value=ends, joiner=" to ")
            for key, label, ends in (
                ("form_diameter", "Form diameter", got.form_range),
                ("undercut", "Undercut", got.undercut_range),
                ("root_depth", "Root depth", got.root_depth_range),
            )
            if ends[0] != ends[1]
        ]
        return [
            Figure("name", "Gear", self.gear.name),
            Figure("verdict", "Verdict", self.verdict),
            Figure("remarks", "Because of", remarks),
            Figure("hob", "Hob", body.hob.name),
            Figure("teeth", "Teeth", demand.teeth, symbol="z"),
            Figure("generating_shift", "Hob setting", cut.setting / cut.rack.module, symbol="x_E", decimals=4),
            length("tip_diameter", "Tip diameter", 2 * self.tip_radius, "d_a"),
            length("base_diameter", "Base diameter", 2 * cut.base_radius, "d_b"),
            length("root_diameter", "Root diameter", 2 * cut.root_radius, "d_f"),
            length("drawing_root_diameter", "Drawing's root diameter", 2 * demand.root_radius),
            length("root_depth", "Root depth below it", demand.root_radius - cut.root_radius),
            length("form_diameter", "Form diameter", got.form_diameter, "d_l"),
            length("active_diameter", "Active diameter", 2 * demand.active_radius, "d_p"),
            length("undercut", "Undercut", max(got.undercut, 0.0)),
            length("notch", "Grinding notch", max(-got.undercut, 0.0)),
            *ranges,
            length("estimated_room", "Article's estimate of room", protuberance_room(cut, 2 * demand.active_radius)),
            length("tip_thickness", "Finished tip thickness", max(cut.thickness(self.tip_radius), 0.0), "s_an"),
            Figure("span_teeth", "Teeth spanned", spanned if measurable else None, symbol="k"),
            length("span_hobbed", "Span as hobbed", span(cut, spanned, ground=False).size if measurable else None),
            length("span_ground", "Span as ground", finished.size if measurable else None, "W_k"),
            Figure("swivel_angle_deg", "Swivel angle", math.degrees(body.swivel(demand.helix_angle)), "°", decimals=4),
            Figure(
                "generating_flats_um", "Generating flats", 1000 * body.generating_flats(demand.teeth), "µm", decimals=2
            ),
        ]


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

"""One gear as one hob cuts it: its forms, errors and checks."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.base.results.result import Check, Status
from core.gear_pair import Cut, ToothForm, tooth_form
from core.hob.body import HobBody
from core.hob.demands import Workpiece
from core.hob.margins import Fit, settled
from core.hob.profile import Hob
from core.hob.worm import worm_departure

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
    form_margin: float  # from the greatest form diameter up to the active one
    run_out: float  # the least n - q
    least_stock: float
    tip_clearance: float


def outcomes(hob: Hob, fit: Fit) -> list[Outcome]:
    """For every gear of `fit`, generated together."""
    nominal = fit.demand.cut(hob.rack) if any(fit.tolerances) else fit.cut
    ranges = [
        zip(*(end.tolist() for end in ends), strict=True) for ends in (fit.form_diameter, fit.undercut, fit.root_depth)
    ]
    singles = [(2 * nominal.form_radius).ravel().tolist(), settled(nominal.undercut).ravel().tolist()]
    least_stock = fit.demand.stock - fit.tolerances.stock_of(fit.demand)
    least = [fit.margins["form"], fit.margins["notch"], least_stock, fit.tip_clearance(hob.dedendum)]
    columns = [*singles, *ranges, *(values.tolist() for values in least)]
    return [Outcome(*row) for row in zip(*columns, strict=True)]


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

    @cached_property
    def worm_departure(self) -> float:
        return worm_departure(self.body, self.cut, self.outcome.form_diameter / 2, self.tip_radius)

    @property
    def feed_marks(self) -> float:
        return self.body.feed_marks(self.cut.helix_angle)

    @property
    def flank_error(self) -> float:
        """What a perfect hob on a perfect machine leaves on the flank, taken as a plain sum."""
        return self.worm_departure + self.body.flats_at_tip(self.cut, self.tip_radius) + self.feed_marks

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

        active = float(settled(2 * demand.active_radius))
        form = active - got.form_margin
        advice = (
            "The root form reaches the active flank. Lengthen the addendum, or reduce the tip radius or protuberance."
        )
        if self.cut.naturally_undercut:
            advice = "Undercut reaches the active flank. Raise the shift, or reduce the addendum or protuberance."
        tip = float(self.cut.thickness(self.tip_radius))
        tip_limit: tuple[float, Status] = (ADVISED_TIP_THICKNESS * module, "warn") if tip > 0 else (0.0, "fail")
        checks = [
            of_drawing(
                Check.at_most("form", "Form below active diameter", form, active, "mm", advice), got.form_margin
            ),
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
            advice = "The wheel will grind a notch in the root. Make the protuberance larger than the stock."
            checks.insert(1, at_least("notch", "No grinding notch, n − q", got.run_out, 0, advice))
            advice = "Feed marks, flats and the worm's error exceed the stock. Reduce the feed or the starts."
            checks.append(
                at_least("marks", "Stock covers the hob's errors", got.least_stock, self.flank_error, advice, "warn")
            )
        else:
            checks.append(of_drawing(*self._profile_check()))
        if self._loses_flank():
            advice = "The root form leaves no involute, or cuts right through the teeth. Raise the profile shift."
            checks.append((Check("flank", "An involute flank remains", "fail", advice=advice), -1.0))
        return checks

    def _profile_check(self) -> tuple[Check, float]:
        error, allowed = 1000 * self.flank_error, 1000 * self.gear.profile_error
        advice = (
            f"The edge is {1000 * self.worm_departure:.1f} µm off the involute worm; the rest is feed marks and flats. "
            "Take a larger hob, fewer starts or less feed, or grind the gear."
        )
        return Check.at_most("profile_error", "Profile error", error, allowed, "µm", advice), allowed - error

    def _loses_flank(self) -> bool:
        form_radius, cut = self.outcome.form_diameter / 2, self.cut
        neck = np.pi / cut.teeth - cut.fillet(np.linspace(cut.rack.pressure_angle, np.pi / 2, NECK_PROBES))[1].max()
        return bool(form_radius >= self.tip_radius or (cut.naturally_undercut and neck <= 0))

    @property
    def verdict(self) -> Status:
        return max((check.status for check, _ in self.checks), key=RANK.__getitem__)

"""One gear as one hob cuts it: its forms and its errors."""

from dataclasses import dataclass
from functools import cached_property

from core.base.running.job import Job
from core.gear_pair import Cut, Real, ToothForm, tooth_form
from core.hob.body import HobBody
from core.hob.cutting import chip_thickness
from core.hob.demands import Workpiece
from core.hob.flank_map import FlankMap, flank_map
from core.hob.margins import Fit, Tolerances, settled
from core.hob.profile import Hob
from core.hob.regrinding import Life
from core.hob.ridges import alike_after, deepest_marks, ridge_bound
from core.hob.tips import Tip, cut_radius, tip_cutters, tip_of
from core.hob.worm import cutting_heights, departure_range

#: Drawn and exported outlines stay this close to the exact curve, in mm.
OUTLINE_TOLERANCE = 1e-3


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
    life: Life
    outcome: Outcome
    tolerances: Tolerances
    swept: FlankMap | None = None  # with it, the flank is judged by the sweep

    @property
    def body(self) -> HobBody:
        return self.life.body

    @cached_property
    def cut(self) -> Cut:
        return self.gear.demand.cut(self.body.hob.rack)

    @cached_property
    def tip_radius(self) -> float:
        """The blank's, unless the hob's root tops it."""
        return float(cut_radius(self.body.hob, self.cut, self.gear.demand.tip_radius))

    @cached_property
    def tip(self) -> Tip:
        """As finished."""
        return tip_of(self.body.hob, self.cut, self.tip_radius)

    @cached_property
    def hobbed_tip(self) -> Tip:
        return tip_of(self.body.hob, self.cut, self.tip_radius, ground=False)

    def form(self, ground: bool, tolerance: float = OUTLINE_TOLERANCE) -> ToothForm:
        """The tooth after grinding, or before it."""
        return tooth_form(self.cut, self.tip_radius, ground, tolerance, **tip_cutters(self.body.hob, self.cut))

    @cached_property
    def hobbed(self) -> ToothForm:
        return self.form(ground=False)

    @cached_property
    def ground(self) -> ToothForm:
        return self.form(ground=True)

    @cached_property
    def cutting_heights(self) -> Real:
        return cutting_heights(self.body, self.cut, self.outcome.form_diameter / 2, self.tip.form_radius)

    @cached_property
    def departures(self) -> Real:
        """Of the edge from the involute worm, in each state of the hob's life."""
        return departure_range(self.body, self.cutting_heights, self.life.lengths)

    @property
    def worm_departure(self) -> float:
        return float(self.departures[0])

    @property
    def feed_marks(self) -> float:
        return self.body.feed_marks(self.cut.helix_angle)

    @property
    def lead_error(self) -> float:
        """How far the flank varies along the tooth. On a spur gear whose passes fall alike, the flats do not."""
        if self.swept:
            return self.swept.lead_deviation
        if self.cut.helix_angle or alike_after(self.body, self.cut) > 1:
            return ridge_bound(self.body, self.cut, self.outcome.form_diameter / 2, *self.judged_radii)
        return deepest_marks(self.body, self.cut, self.judged_radii[1])

    @property
    def chip_thickness(self) -> float:
        return chip_thickness(self.body, self.cut, self.tip_radius)

    @cached_property
    def flank_errors(self) -> Real:
        """What a perfect hob on a perfect machine leaves, over its life. Without the sweep, a sum bounds it."""
        if self.swept:
            return self.swept.deviation + self.departures - self.worm_departure
        return self.departures + ridge_bound(self.body, self.cut, self.outcome.form_diameter / 2, *self.judged_radii)

    @property
    def flank_error(self) -> float:
        """With the new hob."""
        return float(self.flank_errors[0])

    @property
    def allowed_error(self) -> float:
        """The least stock of a gear that is ground, and the profile error of any other."""
        return self.outcome.least_stock if self.gear.demand.stock else self.gear.profile_error

    @cached_property
    def judged_radii(self) -> tuple[float, float]:
        """The ends of the flank that is active, and hobbed as an involute."""
        end = self.hobbed_tip.form_radius
        start = max(self.outcome.form_diameter / 2, self.gear.demand.active_radius)
        return min(start, end - self.cut.rack.module / 1000), end

    def flank_map(self, job: Job | None = None) -> FlankMap:
        """What the real edges leave. A ground gear's is mapped from where its stock is whole."""
        start, end = self.judged_radii
        whole = float(self.cut.run_out(ground=False).radius)
        return self.swept or flank_map(self.body, self.cut, whole if start < whole < end else start, end, job)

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

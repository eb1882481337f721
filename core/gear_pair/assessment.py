"""All that is worked out for one pair, before any of it is put into words."""

from dataclasses import dataclass

from core.gear_pair.backlash import Backlash, backlash_budget
from core.gear_pair.deviations import Errors, Flank, budget_errors, flanks_of
from core.gear_pair.inputs import GearPairInput
from core.gear_pair.loading import gearing_of
from core.gear_pair.meshing import SIDES, Engagement
from core.gear_pair.shifts import mesh_of
from core.gear_pair.sizes import best_ball_diameter, best_span_teeth
from core.gear_pair.strength.rating import Rating, rate


@dataclass(frozen=True)
class Gauge:
    """How a gear is measured. A ring and a rack have no span."""

    span_teeth: int | None
    ball_diameter: float


@dataclass(frozen=True)
class Assessment:
    given: GearPairInput
    mesh: Engagement
    no_optimum: bool
    flanks: list[Flank]
    errors: Errors
    backlash: Backlash
    gauges: list[Gauge]
    rating: Rating | None  # None without a load, and where the method does not hold

    @property
    def centre_distance(self) -> float:
        """As a drawing gives it."""
        return self.given.centre_distance_mm or float(self.mesh.pair.drawn(self.mesh.centre_distance))

    def is_rack(self, side: int) -> bool:
        return side == 1 and self.mesh.pair.straight

    def diameter(self, side: int, radius: float) -> float:
        """A radius as a drawing gives it: doubled and positive, or for a rack the height over its datum line."""
        return float(self.mesh.pair.drawn(radius) if self.is_rack(side) else 2 * abs(radius))


def assess(given: GearPairInput) -> Assessment:
    """Raises `InputError` for a pair that cannot exist."""
    mesh, no_optimum = mesh_of(given)
    flanks = flanks_of(given, mesh.pair, given.face_widths)
    errors = budget_errors(given, mesh.pair, flanks, mesh.pair.drawn(mesh.centre_distance))
    gearing = gearing_of(given, mesh)
    return Assessment(
        given,
        mesh,
        no_optimum,
        flanks,
        errors,
        backlash_budget(given, mesh, errors),
        [_gauge(given, mesh, side) for side in SIDES],
        rate(gearing) if gearing and gearing.can_be_rated else None,
    )


def _gauge(given: GearPairInput, mesh: Engagement, side: int) -> Gauge:
    """The user's span and ball, or else the best ones."""
    cut, tip = mesh.cuts[side], mesh.tip_radii[side]
    ball = given.ball_diameter_mm[side] if given.ball_diameter_mm else best_ball_diameter(cut, tip)
    if side and (mesh.pair.internal or mesh.pair.straight):
        return Gauge(None, ball)
    middle = (cut.form_radius + mesh.tip_form_radii[side]) / 2
    return Gauge(given.span_teeth[side] if given.span_teeth else best_span_teeth(cut, middle), ball)

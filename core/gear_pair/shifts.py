"""From the input to the profile shifts, and to a mesh that can exist."""

from functools import lru_cache

from core.base.running.errors import InputError
from core.gear_pair.criteria import Weights, best_choice
from core.gear_pair.inputs import SHIFT_RANGE, GearPairInput
from core.gear_pair.involute import Real
from core.gear_pair.meshing import NAMES, SIDES, Engagement, Pair

#: Chosen shifts are rounded as a drawing gives them.
SHIFT_DECIMALS = 4


@lru_cache(maxsize=8)
def optimum_shifts(
    pair: Pair, weights: Weights, centre_distance: float | None, wheel_shift: float | None = None
) -> tuple[float, float] | None:
    """The best shifts inside the blocking contour that keep what is given; None if there are none."""
    total = None if centre_distance is None else float(pair.shift_sum(centre_distance))
    if total is not None and wheel_shift is not None:
        return total - wheel_shift, wheel_shift

    def shifts(pinion: Real, wheel: Real = wheel_shift) -> tuple[Real, Real]:
        return pinion, wheel if total is None else total - pinion

    low, high = SHIFT_RANGE
    if total is not None:
        ranges = [(max(low, total - high), min(high, total - low))]
    else:
        ranges = [SHIFT_RANGE] * (2 if wheel_shift is None else 1)
    best = best_choice(lambda *free: Engagement(pair, shifts(*free)), ranges, weights)
    return None if best is None else shifts(*(round(x, SHIFT_DECIMALS) for x in best))


def mesh_of(given: GearPairInput) -> tuple[Engagement, bool]:
    """The design's mesh, and whether an optimum was wanted but none lies inside the contour."""
    pair, distance, held = given.pair(), given.centre_distance_mm, given.wheel_profile_shift
    shifts = given.profile_shift or optimum_shifts(pair, given.weights, distance, held)
    total = 0.0 if distance is None else float(pair.shift_sum(distance))
    mesh = Engagement(pair, shifts or (total / 2, total / 2 if held is None else held), distance)
    _refuse_impossible(mesh)
    return mesh, shifts is None


def _refuse_impossible(mesh: Engagement) -> None:
    pair = mesh.pair
    least_sum = pair.shift_sum(pair.reference.base_radius)
    if sum(mesh.shifts) <= least_sum:
        raise InputError("profile_shift", f"the sum must be above {least_sum:.4f}, where the base circles touch")
    for side in SIDES:
        cut, name, module = mesh.cuts[side], NAMES[side].lower(), pair.rack.module
        if cut.root_radius < module / 4:
            least = mesh.shifts[side] + 0.25 - cut.root_radius / module
            raise InputError(
                "profile_shift", f"the {name}'s must be at least {least:.3f}, or the cutter reaches its axis"
            )
        lowest = 2 * max(cut.base_radius, cut.root_radius + module / 10)
        if 2 * mesh.tip_radii[side] <= lowest:
            raise InputError(
                "tip_diameter_mm" if pair.tip_diameters else "profile_shift",
                f"the {name}'s tip diameter, {2 * mesh.tip_radii[side]:.3f} mm, must be above {lowest:.3f} mm "
                "to clear its base and root circles",
            )
        if mesh.tip_radii[side] > cut.root_radius + 6 * module:
            highest = 2 * (cut.root_radius + 6 * module)
            raise InputError("tip_diameter_mm", f"the {name}'s must be at most {highest:.3f} mm, a depth of 6 modules")

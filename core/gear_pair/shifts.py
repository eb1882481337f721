"""From the input to the profile shifts, and to a mesh that can exist."""

from dataclasses import replace
from functools import lru_cache, partial

from core.base.running.errors import InputError
from core.gear_pair.criteria import Weights, best_choice
from core.gear_pair.deviations import housing_error
from core.gear_pair.inputs import PARTS, SHIFT_RANGE, GearPairInput
from core.gear_pair.involute import Real
from core.gear_pair.loading import gearing_of, strength_of
from core.gear_pair.meshing import SIDES, Engagement, Pair
from core.gear_pair.shaping import ShapedCut
from core.gear_pair.strength.gearing import Gearing
from core.gear_pair.thickness import measured_shifts

#: Chosen shifts are rounded as a drawing gives them.
SHIFT_DECIMALS = 4


@lru_cache(maxsize=8)
def optimum_shifts(
    pair: Pair,
    weights: Weights,
    centre_distance: float | None,
    wheel_shift: float | None = None,
    pinion_shift: float | None = None,
    loaded: Gearing | None = None,
    leeway: float = 0.0,
) -> tuple[float, float] | None:
    """The best shifts inside the blocking contour that keep what is given; None if there are none.

    A pair that is `loaded` gets those with the most reserve, and any other those that the weights favour.
    """
    total = None if centre_distance is None else float(pair.shift_sum(centre_distance))

    def shifts(*free: Real) -> tuple[Real, Real]:
        left = iter(free)
        first, second = (next(left, None) if held is None else held for held in (pinion_shift, wheel_shift))
        whole: Real = total
        return whole - second if first is None else first, whole - first if second is None else second

    unknown = (pinion_shift, wheel_shift, total).count(None) - 1
    if unknown <= 0:
        return shifts()
    low, high = SHIFT_RANGE
    ranges = [SHIFT_RANGE] * unknown if total is None else [(max(low, total - high), min(high, total - low))]
    strength = partial(strength_of, loaded, leeway) if loaded else None
    best = best_choice(lambda *free: Engagement(pair, shifts(*free)), ranges, weights, strength)
    return None if best is None else shifts(*(round(x, SHIFT_DECIMALS) for x in best))


def shift_is_known(given: GearPairInput, side: int) -> bool:
    """Whether this gear's nominal shift is typed, so that a measured thickness gives its allowance instead."""
    return bool(given.profile_shift) or (side == 1 and given.held_wheel_shift is not None)


def mesh_of(given: GearPairInput) -> tuple[Engagement, bool]:
    """The design's mesh, and whether an optimum was wanted but none lies inside the contour."""
    pair, held = _with_measured_thickness(given)
    distance = given.centre_distance_mm and pair.signed(given.centre_distance_mm)
    shifts = given.profile_shift
    if shifts is None:
        loaded = gearing_of(given, Engagement(pair, (0.0, 0.0)))
        leeway = housing_error(given, pair.drawn(distance or pair.reference.pitch_radius)) / 1000 if loaded else 0.0
        shifts = optimum_shifts(pair, given.weights, distance, held[1], held[0], loaded, leeway)
    half = 0.0 if distance is None else float(pair.shift_sum(distance)) / 2
    first, second = shifts or (half if shift is None else shift for shift in held)
    mesh = Engagement(pair, (first, second), distance)
    _refuse_impossible_mesh(mesh)
    for side in SIDES:
        _refuse_impossible_gear(given, mesh, side)
    return mesh, shifts is None


def _with_measured_thickness(given: GearPairInput) -> tuple[Pair, list[float | None]]:
    """The pair, and the shifts that are not free. A size sets its gear's allowance or else its shift."""
    pair, held = given.pair(), list(given.profile_shift or (None, given.held_wheel_shift))
    allowances, tolerances = list(pair.allowances), list(pair.thickness_tolerances)
    for side in SIDES:
        if (limits := measured_shifts(given, pair, side)) is None:
            continue
        upper, lower = limits
        tolerances[side] = float((upper - lower) / pair.shift_per_mm) or tolerances[side]
        if (nominal := held[side]) is None:
            held[side] = float(upper - allowances[side] * pair.shift_per_mm)
        else:
            allowances[side] = float((upper - nominal) / pair.shift_per_mm)
        if max(allowances[side], tolerances[side] - allowances[side]) > given.module / 2:
            message = f"means a generating shift of {lower:.4f}, more than half a module of thickness from the nominal"
            raise InputError(f"{PARTS[side]}.{given.gear(side).thickness_key}", message)
    pair = replace(pair, allowances=(allowances[0], allowances[1]), thickness_tolerances=(tolerances[0], tolerances[1]))
    return pair, held


def _refuse_impossible_mesh(mesh: Engagement) -> None:
    pair = mesh.pair
    limit = pair.shift_sum(pair.reference.base_radius)
    if sum(mesh.shifts) >= limit if pair.internal else sum(mesh.shifts) <= limit:
        way = "below" if pair.internal else "above"
        raise InputError("profile_shift", f"the sum must be {way} {limit:.4f}, where the base circles touch")


def _refuse_impossible_gear(given: GearPairInput, mesh: Engagement, side: int) -> None:
    pair, cut, tip = mesh.pair, mesh.cuts[side], mesh.tip_radii[side]
    name, module, ring = pair.names[side].lower(), pair.rack.module, cut.teeth < 0
    for made in (end.cuts[side] for end in (mesh, mesh.thinnest.worn)):
        if isinstance(made, ShapedCut) and made.cutting_involute <= 0:
            raise InputError(
                f"{PARTS[side]}.shaper" if given.gear(side).shaper else "profile_shift",
                f"a shaper cutter of {made.cutter_teeth} teeth cannot cut the {name} at a shift of {made.shift:.3f}: "
                f"{'lower' if ring else 'raise'} the shift of either",
            )
    if not ring and cut.root_radius < module / 4:
        least = mesh.shifts[side] + 0.25 - cut.root_radius / module
        raise InputError("profile_shift", f"the {name}'s must be at least {least:.3f}, or the cutter reaches its axis")

    def shown(radius: float) -> str:
        return f"{pair.drawn(radius) if side and pair.straight else 2 * abs(radius):.3f} mm"

    lowest = max(-abs(cut.root_radius) if ring else cut.base_radius, cut.root_radius + module / 10)
    if side and pair.straight:
        lowest = max(lowest, cut.form_radius)
    if tip <= lowest:
        raise InputError(
            "tip_diameter_mm" if pair.tip_diameters else "profile_shift",
            f"the {name}'s tip, at {shown(tip)}, must be {'below' if ring else 'above'} {shown(lowest)} "
            "to leave it an involute",
        )
    if tip > (highest := cut.root_radius + 6 * module):
        way = "at least" if ring else "at most"
        raise InputError("tip_diameter_mm", f"the {name}'s must be {way} {shown(highest)}, a depth of 6 modules")
    if pair.chamfers[side] and mesh.tip_form_radii[side] <= cut.form_radius:
        flank = max(tip - cut.form_radius, 0.0)
        raise InputError("tip_chamfer_mm", f"the {name}'s must be below {flank:.3f} mm, the height of its involute")
    gear, room = given.gear(side), min(end.cuts[side].root_radius for end in (mesh, mesh.thinnest)) - module / 10
    if gear.bore_mm and gear.bore_reach > room:
        key = "bore_mm" if gear.bore_mm > 2 * room else "keyway_depth_mm"
        message = f"reaches a diameter of {2 * gear.bore_reach:.3f} mm; the roots leave room for {2 * room:.3f} mm"
        raise InputError(f"{PARTS[side]}.{key}", message)

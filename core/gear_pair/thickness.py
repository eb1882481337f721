"""A tooth thickness that the drawing gives as a size, turned into the generating shift."""

from core.base.running.errors import InputError
from core.gear_pair.inputs import PARTS, SHIFT_RANGE, GearPairInput
from core.gear_pair.inputs.members import member
from core.gear_pair.involute import boundary
from core.gear_pair.meshing import Pair
from core.gear_pair.sizes import constant_chord, over_balls, over_pins, reference_chord, span


def ball_sizes(pair: Pair, side: int, shift: float, diameter: float) -> tuple[float | None, float | None]:
    """Over two balls and over two pins; for a rack, over one from its datum line. None where they miss the involute."""
    cut = pair.cut(side, shift)
    balls = over_balls(cut, diameter)
    if side and pair.straight:
        height = float(pair.drawn(balls.centre_radius + diameter / 2))
        return height, height
    return (balls.size, over_pins(cut, balls)) if balls.contact_radius else (None, None)


def measured_shifts(given: GearPairInput, pair: Pair, side: int) -> tuple[float, float] | None:
    """x_E at the upper and at the lower limit of a gear's size; None if it has none."""
    gear = given.gear(side)
    if (key := gear.thickness_key) is None:
        return None
    gauge = {"span_mm": "span_teeth", "over_balls_mm": "ball_diameter_mm", "over_pins_mm": "ball_diameter_mm"}.get(key)
    if gauge and getattr(given, gauge) is None:
        raise InputError(gauge, f"is required with {PARTS[side]}.{key}")
    in_ring = side and pair.internal
    if key == "over_pins_mm" and in_ring and pair.helix_angle:
        raise InputError(
            "wheel.over_pins_mm", "must be empty: pins do not fit into a helical ring; measure between balls"
        )
    setting = getattr(given, gauge)[side] if gauge else 0

    def size_at(shift: float) -> float | None:
        cut = pair.cut(side, shift)
        if key == "span_mm":
            return span(cut, setting).size
        if gauge:
            return ball_sizes(pair, side, shift, setting)[key == "over_pins_mm"]
        return (reference_chord if key == "chord_mm" else constant_chord)(cut, 0.0).thickness

    def shift_for(wanted: float) -> float:
        def too_thin(shift: float) -> bool:
            size = size_at(shift)
            return (size is not None and size > wanted) if in_ring and gauge else (size is None or size < wanted)

        shift = float(boundary(too_thin, *SHIFT_RANGE))
        if (size := size_at(shift)) is None or abs(size - wanted) > 1e-4 * pair.rack.module:
            unshifted = f"; without shift it is {plain:.3f} mm" if (plain := size_at(0.0)) else ""
            message = f"no shift from {SHIFT_RANGE[0]:g} to {SHIFT_RANGE[1]:g} gives {wanted:g} mm{unshifted}"
            raise InputError(f"{PARTS[side]}.{key}", message)
        return shift

    shifts = [shift_for(size) for size in {member(getattr(gear, key), limit) for limit in (0, 1)}]
    return max(shifts), min(shifts)

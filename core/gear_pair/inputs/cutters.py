"""From the input to each gear's cutter."""

import math
from dataclasses import replace

from core.base.running.errors import InputError
from core.gear_pair.inputs.gear import GearInput
from core.gear_pair.inputs.members import PARTS
from core.gear_pair.rack import RADIUS_ROUNDING, Rack, fitted_tip_radius, full_tip_radius
from core.gear_pair.shaping import Shaper, full_shaper_radius, usual_cutter_teeth

#: A shaper cutter's tip radius in modules, where none is given. Mechdesk's own assumption.
USUAL_SHAPER_RADIUS = 0.2
_RADIUS_KEY = "tool_tip_radius_factor"


def hob_tooth(basic: Rack, typed_radius: float | None, gear: GearInput, side: int) -> Rack:
    """`basic` has the default tip radius, which shrinks to fit. A typed one, in modules, is refused if it does not."""
    module, angle = basic.module, basic.pressure_angle
    protuberance = gear.protuberance_mm or 0.0
    full = float(full_tip_radius(module, angle, basic.addendum, protuberance)) / module
    if full < 0:
        longest = (math.pi / 4 + protuberance / (module * math.cos(angle))) / math.tan(angle)
        raise InputError("tool_addendum_factor", f"must be at most {longest:.4f}, where the cutter comes to a point")
    rack = _rounded(basic, typed_radius, full)
    if not protuberance:
        return rack
    ramp = angle / 2 if gear.ramp_angle_deg is None else math.radians(gear.ramp_angle_deg)
    if ramp > 0.95 * angle:
        raise InputError(f"{PARTS[side]}.ramp_angle_deg", f"must be at most {0.95 * math.degrees(angle):g}°")
    return replace(rack, protuberance=protuberance, least_ramp_angle=ramp)


def clear_of_rack(hob: Rack, rack_addendum: float) -> Rack:
    """The pinion's hob, with the radius ρ = c / (1 - sin α) if its own is that one rounded up, as 0.38 is 0.37995.

    That radius ends the involute just where a rack's tips reach. It is taken a hair smaller, to stay clear of them.
    """
    exact = (hob.addendum - rack_addendum) / (1 - math.sin(hob.pressure_angle))
    if 0 <= hob.tip_radius - exact <= RADIUS_ROUNDING * hob.module:
        return replace(hob, tip_radius=max(exact - RADIUS_ROUNDING / 10 * hob.module, 0.0))
    return hob


def shaper_cutter(
    basic: Rack, typed_radius: float | None, gear: GearInput, side: int, teeth: int, helix_angle: float
) -> tuple[Rack, Shaper]:
    """The cutter of the table `shaper`, or the usual one for a ring that has no such table."""
    module, given, key = basic.module, gear.shaper, f"{PARTS[side]}.shaper"
    shaper = Shaper(usual_cutter_teeth(-teeth), assumed=True)
    if given:
        wear = given.regrind_mm * math.tan(math.radians(given.relief_angle_deg)) / module
        shaper = Shaper(given.teeth, given.profile_shift, wear)
        if 0 < -teeth <= given.teeth:
            raise InputError(f"{key}.teeth", f"must be below the ring's {-teeth} teeth")
    datum = module * (shaper.teeth / math.cos(helix_angle) + 2 * shaper.shift)
    if given and given.tip_diameter_mm:
        if not datum + module <= given.tip_diameter_mm <= datum + 5 * module:
            limits = f"from {datum + module:.3f} to {datum + 5 * module:.3f} mm"
            raise InputError(f"{key}.tip_diameter_mm", f"must be {limits} for this cutter's teeth and shift")
        basic = replace(basic, addendum=(given.tip_diameter_mm - datum) / 2)
    if (least := 0.5 - basic.addendum / module) > shaper.worn.shift:
        place = "regrind_mm" if shaper.shift >= least else "profile_shift"
        raise InputError(
            f"{key}.{place}", f"must leave the cutter a shift of {least:.3f} at least, not {shaper.worn.shift:.3f}"
        )
    full = full_shaper_radius(basic, shaper, helix_angle) / module
    if full < 0:
        fault = f"{key}.profile_shift" if given else "tool_addendum_factor"
        raise InputError(
            fault, "brings the shaper cutter's teeth to a point; lower its shift or addendum, or add teeth"
        )
    return _rounded(replace(basic, tip_radius=USUAL_SHAPER_RADIUS * module), typed_radius, full), shaper


def _rounded(basic: Rack, typed_radius: float | None, full: float) -> Rack:
    radius = min(basic.tip_radius / basic.module, full) if typed_radius is None else typed_radius
    return replace(basic, tip_radius=basic.module * fitted_tip_radius(radius, full, 1.0, _RADIUS_KEY, "modules"))

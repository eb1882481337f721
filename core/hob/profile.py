"""A hob's tooth profile from the sizes on its drawing, or from a standard."""

import math
from dataclasses import dataclass

from core.base.running.errors import InputError
from core.gear_pair import Rack, fitted_tip_radius, full_tip_radius, ramp_angle
from core.hob.inputs import SOURCES, HobInput
from core.hob.inputs.tables import ExistingHob

USUAL_DEDENDUM = 1.25  # modules
#: The default dedendum stops at this share of the depth at which the gap between two teeth closes.
OPEN_GAP_SHARE = 0.97
#: DIN 3972 addenda, as factors of m and of the cube root of m in mm.
DIN_3972 = {"1": (1.167, 0.0), "2": (1.25, 0.0), "3": (1.25, 0.25), "4": (1.25, 0.60)}
DIN_TIP_RADIUS = 0.2  # modules; Mechdesk's choice
#: ISO 53 dedendum and root radius, in modules: the hob's addendum and tip radius.
ISO_53 = {"a": (1.25, 0.38), "b": (1.25, 0.30), "c": (1.25, 0.25), "d": (1.40, 0.39)}


@dataclass(frozen=True)
class Hob:
    """One hob's profile, at the tooth thickness π m / 2."""

    name: str
    rack: Rack
    dedendum: float
    existing: bool = False


def datum_offset(given: HobInput, thickness: float | None) -> float:
    """h_a - h_a' = (π m / 2 - S') / (2 tan α), for a hob drawn at the thickness S'."""
    pitch = math.pi * given.module_mm
    if thickness is None:
        return 0.0
    if thickness >= pitch:
        raise InputError("tooth_thickness_mm", f"must be below the pitch, {pitch:.4f} mm")
    return (pitch / 2 - thickness) / (2 * math.tan(math.radians(given.pressure_angle_deg)))


def dedendum_of(given: HobInput, typed: float | None, offset: float, wanted: float = 0.0) -> float:
    """The typed dedendum on the datum line, or else the usual one, deepened to `wanted` as far as the gap allows."""
    closed = math.pi * given.module_mm / (4 * math.tan(math.radians(given.pressure_angle_deg)))
    if typed is None:
        return min(max(USUAL_DEDENDUM * given.module_mm, wanted), OPEN_GAP_SHARE * closed)
    if not offset < typed < closed + offset:
        raise InputError(
            "dedendum_mm", f"must be between {max(offset, 0):.4f} and {closed + offset:.4f} mm for this tooth"
        )
    return typed - offset


def drawn_hob(given: HobInput, sizes: ExistingHob, name: str, wanted_dedendum: float = 0.0) -> Hob:
    """The hob with these sizes. Refuses a tooth that cannot exist, with the limit of the size at fault."""
    module, angle = given.module_mm, math.radians(given.pressure_angle_deg)
    offset = datum_offset(given, sizes.tooth_thickness_mm)
    addendum, protuberance = sizes.addendum_mm + offset, sizes.protuberance_mm
    if protuberance > module / 2:
        raise InputError("protuberance_mm", f"must be at most {module / 2:g} mm, half a module")
    pointed = longest_addendum(module, angle, 0.0, protuberance)
    if not module / 2 <= addendum <= pointed:
        limits = f"{max(module / 2 - offset, 0):.4f} to {pointed - offset:.4f} mm"
        raise InputError("addendum_mm", f"must be from {limits}; at the upper end the tooth comes to a point")
    full = float(full_tip_radius(module, angle, addendum, protuberance))
    radius = fitted_tip_radius(sizes.tip_radius_mm, max(full, 0.0), module, "tip_radius_mm")
    dedendum = dedendum_of(given, sizes.dedendum_mm, offset, wanted_dedendum)
    slope = _slope(Rack(module, angle, addendum, radius, protuberance), sizes.protuberance_height_mm, dedendum)
    rack = Rack(module, angle, addendum, radius, protuberance, slope)
    if rack.kink_y <= -dedendum:
        raise InputError("dedendum_mm", f"must be above {offset - rack.kink_y:.4f} mm, where the tip arc ends")
    return Hob(name, rack, dedendum)


def longest_addendum(module: float, angle: float, tip_radius: float, protuberance: float) -> float:
    """h_a = (S/2 cos α + n - ρ (1 - sin α)) / sin α: the addendum at which this radius is the full one."""
    return (math.pi * module / 4 * math.cos(angle) + protuberance - tip_radius * (1 - math.sin(angle))) / math.sin(
        angle
    )


def _slope(flattest: Rack, height: float | None, dedendum: float) -> float:
    """The ramp's angle for a protuberance height. `flattest` is the tooth with the lowest kink that can exist."""
    if flattest.protuberance == 0:
        return flattest.pressure_angle
    low, high = float(flattest.protuberance_height), flattest.addendum + dedendum
    if height is None or not low < height < high:
        raise InputError(
            "protuberance_height_mm",
            f"must be above {low:.4f} mm, for the ramp to lean outward and touch the tip arc, "
            f"and below the tooth's depth, {high:.4f} mm",
        )
    return float(ramp_angle(flattest.pressure_angle, flattest.tip_radius, flattest.protuberance, height))


def typed_hob(given: HobInput) -> Hob:
    """The hob in the form: as typed, or a standard's."""
    if given.profile == "given":
        sizes = ExistingHob(**{key: getattr(given, key) for key in ExistingHob.model_fields if key != "name"})
        return drawn_hob(given, sizes, "Hob")
    module, (standard, kind) = given.module_mm, given.profile.split("_")
    if standard == "iso53":
        addendum, radius = (factor * module for factor in ISO_53[kind])
    else:
        addendum, radius = DIN_3972[kind][0] * module + DIN_3972[kind][1] * math.cbrt(module), DIN_TIP_RADIUS * module
    full = float(full_tip_radius(module, math.radians(given.pressure_angle_deg), addendum))
    if full < 0:
        raise InputError("profile", f"{SOURCES[given.profile]} comes to a point at this module and pressure angle")
    sizes = ExistingHob(addendum_mm=addendum, tip_radius_mm=min(radius, full), dedendum_mm=given.dedendum_mm)
    return drawn_hob(given, sizes, SOURCES[given.profile])


def existing_hobs(given: HobInput) -> list[Hob]:
    """The hobs in stock."""
    hobs = []
    for index, sizes in enumerate(given.existing_hobs):
        try:
            hob = drawn_hob(given, sizes, sizes.name or f"Existing {index + 1}")
        except InputError as error:
            raise error.under(f"existing_hobs.{index}") from None
        hobs.append(Hob(hob.name, hob.rack, hob.dedendum, existing=True))
    return hobs

"""A hob's tooth profile from the sizes on its drawing, or from a standard."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from core.base.running.errors import InputError
from core.gear_pair import Rack, fitted_tip_radius, full_tip_radius, ramp_angle
from core.hob.inputs import SOURCES, TOOTH_KEYS, HobInput
from core.hob.inputs.tables import ExistingHob

USUAL_DEDENDUM = 1.25  # modules
#: The default dedendum stops at this share of the depth at which the gap between two teeth closes.
OPEN_GAP_SHARE = 0.97
LEAST_CHAMFER_TURN = 2.0  # degrees between the flank and a semi-topping ramp
#: DIN 3972 addenda, as factors of m and of the cube root of m in mm.
DIN_3972 = {"1": (1.167, 0.0), "2": (1.25, 0.0), "3": (1.25, 0.25), "4": (1.25, 0.60)}
DIN_TIP_RADIUS = 0.2  # modules; Mechdesk's choice
#: ISO 53 dedendum and root radius, in modules: the hob's addendum and tip radius.
ISO_53 = {"a": (1.25, 0.38), "b": (1.25, 0.30), "c": (1.25, 0.25), "d": (1.40, 0.39)}


class Ramp(NamedTuple):
    """A semi-topping ramp. It starts this far below the datum line, and has this pressure angle."""

    start: float
    angle: float
    drawn_offset: float = 0.0  # what the drawing adds to the start, for its own tooth thickness


@dataclass(frozen=True)
class Hob:
    """One hob's profile, at the tooth thickness π m / 2."""

    name: str
    rack: Rack
    dedendum: float
    existing: bool = False
    chamfer: Ramp | None = None
    root_radius: float = 0.0
    topping: bool = False
    lead_angle: float | None = None  # as marked on a hob in stock

    @property
    def root_slope(self) -> float:
        """The pressure angle of the edge that runs into the root."""
        return self.chamfer.angle if self.chamfer else self.rack.pressure_angle

    @property
    def rounding_height(self) -> float:
        """Of the root radius, above the root."""
        return self.root_radius * (1 - math.sin(self.root_slope))

    def edge_x(self, y: float) -> float:
        """The flank, and below its start the chamfer ramp: half the tooth's thickness."""
        start = self.chamfer.start if self.chamfer else -y
        if y >= -start:
            return float(self.rack.flank_x(y))
        return float(self.rack.flank_x(-start)) - (y + start) * math.tan(self.root_slope)


def datum_offset(given: HobInput, thickness: float | None) -> float:
    """h_a - h_a' = (π m / 2 - S') / (2 tan α), for a hob drawn at the thickness S'."""
    pitch = math.pi * given.module_mm
    if thickness is None:
        return 0.0
    if thickness >= pitch:
        raise InputError("tooth_thickness_mm", f"must be below the pitch, {pitch:.4f} mm")
    return (pitch / 2 - thickness) / (2 * math.tan(math.radians(given.pressure_angle_deg)))


def closing_depth(module: float, angle: float, chamfer: Ramp | None = None) -> float:
    """Below the datum line, where the gap between two teeth closes."""
    plain = math.pi * module / (4 * math.tan(angle))
    if chamfer is None or chamfer.start >= plain:
        return plain
    return chamfer.start + (plain - chamfer.start) * math.tan(angle) / math.tan(chamfer.angle)


def dedendum_of(
    given: HobInput, typed: float | None, offset: float, wanted: float = 0.0, chamfer: Ramp | None = None
) -> float:
    """The typed dedendum on the datum line, or else the usual one, deepened to `wanted` as far as the gap allows.

    A topping hob's is the one wanted.
    """
    closed = closing_depth(given.module_mm, math.radians(given.pressure_angle_deg), chamfer)
    if typed is None:
        usual = 0.0 if given.topping and wanted else USUAL_DEDENDUM * given.module_mm
        return min(max(usual, wanted), OPEN_GAP_SHARE * closed)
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
    chamfer = _chamfer(given, sizes, offset)
    dedendum = dedendum_of(given, sizes.dedendum_mm, offset, wanted_dedendum, chamfer)
    slope = _slope(Rack(module, angle, addendum, radius, protuberance), sizes.protuberance_height_mm, dedendum)
    rack = Rack(module, angle, addendum, radius, protuberance, slope)
    if rack.kink_y <= -dedendum:
        raise InputError("dedendum_mm", f"must be above {offset - rack.kink_y:.4f} mm, where the tip arc ends")
    lead_angle = sizes.lead_angle_deg and math.radians(sizes.lead_angle_deg)
    return _with_root(Hob(name, rack, dedendum, False, chamfer, 0.0, given.topping, lead_angle), sizes, offset)


def _chamfer(given: HobInput, sizes: ExistingHob, offset: float) -> Ramp | None:
    if sizes.chamfer_start_mm is None:
        return None
    if sizes.chamfer_angle_deg < (least := given.pressure_angle_deg + LEAST_CHAMFER_TURN):
        raise InputError("chamfer_angle_deg", f"must be at least {least:g}°, to stand off the flank")
    return Ramp(sizes.chamfer_start_mm - offset, math.radians(sizes.chamfer_angle_deg), offset)


def _with_root(hob: Hob, sizes: ExistingHob, offset: float) -> Hob:
    """With its root radius, if that and the ramp fit between the flank's upper end and the root."""
    top = -float(hob.rack.kink_y)
    if hob.chamfer and not top < hob.chamfer.start < hob.dedendum:
        limits = f"{max(top + offset, 0):.4f} and {hob.dedendum + offset:.4f} mm"
        raise InputError("chamfer_start_mm", f"must be between {limits}, on the flank and above the hob's root")
    slope, gap = hob.root_slope, math.pi * hob.rack.module / 2 - hob.edge_x(-hob.dedendum)
    edge = hob.dedendum - (hob.chamfer.start if hob.chamfer else top)
    full = min(gap / math.tan(math.pi / 4 - slope / 2), edge / (1 - math.sin(slope)))
    if sizes.root_radius_mm > full + 5e-5:
        raise InputError("root_radius_mm", f"must be at most {full:.4f} mm, the largest that fits into the hob's root")
    return replace(hob, root_radius=min(sizes.root_radius_mm, full))


def root_sizes(given: HobInput) -> dict[str, Any]:
    """What the form says of the hob's root, as the sizes of a drawing."""
    return {
        key: getattr(given, key) for key in ("dedendum_mm", "chamfer_start_mm", "chamfer_angle_deg", "root_radius_mm")
    }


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


def typed_hob(given: HobInput, wanted_dedendum: float = 0.0) -> Hob:
    """The hob in the form: as typed, or a standard's."""
    if given.profile == "given":
        tooth = {key: getattr(given, key) for key in (*TOOTH_KEYS, "tooth_thickness_mm")}
        return drawn_hob(given, ExistingHob(**tooth, **root_sizes(given)), "Hob", wanted_dedendum)
    module, (standard, kind) = given.module_mm, given.profile.split("_")
    if standard == "iso53":
        addendum, radius = (factor * module for factor in ISO_53[kind])
    else:
        addendum, radius = DIN_3972[kind][0] * module + DIN_3972[kind][1] * math.cbrt(module), DIN_TIP_RADIUS * module
    full = float(full_tip_radius(module, math.radians(given.pressure_angle_deg), addendum))
    if full < 0:
        raise InputError("profile", f"{SOURCES[given.profile]} comes to a point at this module and pressure angle")
    sizes = ExistingHob(addendum_mm=addendum, tip_radius_mm=min(radius, full), **root_sizes(given))
    return drawn_hob(given, sizes, SOURCES[given.profile], wanted_dedendum)


def existing_hobs(given: HobInput) -> list[Hob]:
    """The hobs in stock."""
    hobs = []
    for index, sizes in enumerate(given.existing_hobs):
        try:
            hob = drawn_hob(given, sizes, sizes.name or f"Existing {index + 1}")
        except InputError as error:
            raise error.under(f"existing_hobs.{index}") from None
        hobs.append(replace(hob, existing=True))
    return hobs

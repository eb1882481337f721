"""What each gear's drawing demands of a hob, with the gaps in the drawing filled by stated defaults."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from core.base.running.errors import InputError, Problem
from core.gear_pair import Cut, Rack, Real, flank_tolerances, outside_flank_classes
from core.hob.gear_list import GearList, gear_list, pitch_diameter
from core.hob.inputs import HobInput
from core.hob.inputs.tables import Gear
from core.hob.profile import USUAL_DEDENDUM

#: In modules. Antonyuk et al. allow an undercut of 0.3 ± 0.15 mm, and a root up to 0.45 mm deeper, at m = 10.
USUAL_UNDERCUT = (0.015, 0.045)
USUAL_ROOT_DEPTH = 0.045
#: In modules below the basic rack's root, where the drawing's is not given. The article's hob cuts 0.26 m below.
UNKNOWN_ROOT_DEPTH = 0.3
USUAL_FACE_WIDTH = 6  # modules
#: In modules; Mechdesk's own. A higher chamfer costs much of the contact ratio.
USUAL_CHAMFER, USUAL_TIP_TOLERANCE = (0.0, 0.2), 0.05
LEAST_CLASS_WIDTH = 4.0  # mm; the narrowest gear of ISO 1328-1 stands in for one whose width is not given
#: The class of ISO 1328-1 that a gear without stock is held to: an ordinary one for finish hobbing.
PROFILE_CLASS = 8
#: In modules, on an assumed active diameter. The standards print rounded the tip radius that just reaches it:
#: ISO 53's 0.38 is 0.37995.
ASSUMED_FORM_SLACK = 2e-4
_OWN_KEYS = ("grinding_stock_mm", "undercut_mm", "tip_chamfer_mm", "flank_class", "tip_diameter_mm")


@dataclass(frozen=True)
class Demand:
    """One gear and its limits, in mm and radians; or several gears, with an array in each place."""

    teeth: Real
    shift: Real
    helix_angle: Real
    stock: Real
    tip_radius: Real
    active_radius: Real
    root_radius: Real
    least_depth: Real
    most_depth: Real
    least_undercut: Real
    most_undercut: Real
    form_slack: Real = 0.0
    least_chamfer: Real = 0.0
    most_chamfer: Real = np.inf
    tip_tolerance: Real = 0.0  # of a topped tip's diameter

    def cut(self, rack: Rack, stock: Real = None) -> Cut:
        return Cut(rack, self.teeth, self.shift, self.helix_angle, self.stock if stock is None else stock)

    def take(self, index: Real) -> "Demand":
        """Some of several gears."""
        return Demand(*(getattr(self, field.name)[index] for field in fields(self)))


@dataclass(frozen=True)
class Workpiece:
    """A gear of the family. `assumed` holds the limits that its drawing did not give.

    `own` holds the keys in which its row overrules the value for all gears.
    """

    name: str
    key: str  # where it stands in the input
    demand: Demand
    face_width: float
    assumed: frozenset[str]
    profile_error: float  # allowed if it is not ground
    own: frozenset[str]
    flank_class: str = ""  # in words, if one is given and counts
    helix_form: float | None = None  # what that class allows

    def refusal(self, field: str, message: str) -> InputError:
        """An error that marks this gear's cell, or its file."""
        return _refusal(self.key, self.name, field, message)


def stacked(gears: Sequence[Workpiece]) -> Demand:
    """The demands of several gears as one."""
    return Demand(*(np.array([getattr(gear.demand, field.name) for gear in gears]) for field in fields(Demand)))


def workpieces(given: HobInput, listed: GearList | None = None) -> list[Workpiece]:
    """The gears that this hob can cut."""
    found, problems = [], list[Problem]()
    for entry in (listed or gear_list(given)).cut:
        try:
            found.append(_workpiece(given, entry.gear, entry.key, entry.name))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError.of(dict.fromkeys(problems))
    return found


def _refusal(key: str, name: str, field: str, message: str) -> InputError:
    return (
        InputError(key, f"{name}, {field}: {message}") if key == "gears_file" else InputError(f"{key}.{field}", message)
    )


def _workpiece(given: HobInput, gear: Gear, key: str, name: str) -> Workpiece:
    module, shift = given.module_mm, gear.profile_shift
    stock = given.grinding_stock_mm if gear.grinding_stock_mm is None else gear.grinding_stock_mm
    rack = Rack(module, math.radians(given.pressure_angle_deg), USUAL_DEDENDUM * module, 0.0)
    basic = Cut(rack, gear.teeth, shift, math.radians(gear.signed_helix_deg))
    tip = gear.tip_diameter_mm / 2 if gear.tip_diameter_mm else float(basic.pitch_radius + (1 + shift) * module)
    root = gear.root_diameter_mm / 2 if gear.root_diameter_mm else float(basic.root_radius)
    if faults := list(_faults(gear, basic, tip, root)):
        raise InputError.of(_refusal(key, name, *fault).problems[0] for fault in faults)
    if stock > module / 2:
        raise _refusal(key, name, "grinding_stock_mm", f"must be at most {module / 2:g} mm, half a module")
    if 0 < stock < given.stock_tolerance_mm:
        raise InputError("stock_tolerance_mm", f"must be at most the stock of {name}, {stock:g} mm")

    undercut = gear.undercut_mm or given.undercut_mm
    deepest = (USUAL_ROOT_DEPTH if gear.root_diameter_mm else UNKNOWN_ROOT_DEPTH) * module
    least, most = undercut or (USUAL_UNDERCUT[0] * module, USUAL_UNDERCUT[1] * module)
    least = least if stock or gear.undercut_mm else 0.0  # a gear that is not ground needs none
    chamfer, flank_class = gear.tip_chamfer_mm or given.tip_chamfer_mm, gear.flank_class or given.flank_class
    known = {
        "form": gear.active_diameter_mm or gear.active_curvature_radius_mm is not None,
        "undercut": undercut,
        "root": given.root_depth_mm or gear.root_diameter_mm,
        "profile_error": stock or given.profile_error_um or flank_class,
        "chamfer": chamfer,
        "topped": given.tip_tolerance_mm,
    }
    depths = given.root_depth_mm or (0.0, deepest)
    active, slack = _active_radius(gear, basic, tip), 0.0 if known["form"] else ASSUMED_FORM_SLACK * module
    tips = (
        *(chamfer or (share * module for share in USUAL_CHAMFER)),
        given.tip_tolerance_mm or USUAL_TIP_TOLERANCE * module,
    )
    demand = Demand(gear.teeth, shift, basic.helix_angle, stock, tip, active, root, *depths, least, most, slack, *tips)
    assumed = frozenset(limit for limit, value in known.items() if not value)
    error = given.profile_error_um or _profile_tolerance_um(module, 2 * float(basic.pitch_radius))
    own = frozenset(field for field in _OWN_KEYS if getattr(gear, field) is not None)
    found = Workpiece(name, key, demand, gear.face_width_mm or USUAL_FACE_WIDTH * module, assumed, error / 1000, own)
    return _in_class(given, gear, found, flank_class) if flank_class and not stock else found


def _in_class(given: HobInput, gear: Gear, found: Workpiece, flank_class: int) -> Workpiece:
    """With the limits of its class of ISO 1328-1. A typed profile error overrules the class's."""
    width = gear.face_width_mm or max(found.face_width, LEAST_CLASS_WIDTH)
    sizes = given.module_mm, pitch_diameter(given, gear), width, gear.teeth, gear.helix_angle_deg
    if reason := outside_flank_classes(flank_class, int(given.flank_edition), *sizes):
        message = f"{reason}; leave the class empty, and enter the profile error that is allowed"
        raise found.refusal("flank_class", message) if gear.flank_class else InputError("flank_class", message)
    allowed = flank_tolerances(flank_class, int(given.flank_edition), *sizes)
    return replace(
        found,
        profile_error=(given.profile_error_um or allowed.profile_total) / 1000,
        flank_class=f"ISO 1328-1:{given.flank_edition}, class {flank_class}",
        helix_form=allowed.helix_form / 1000,
    )


def _profile_tolerance_um(module: float, diameter: float) -> float:
    """F_α = hypot(0.4 m + 0.001 d + 4, 0.55 m + 5) √2^(A - 5) for the class A of ISO 1328-1:2013, unrounded."""
    return math.hypot(0.4 * module + 0.001 * diameter + 4, 0.55 * module + 5) * math.sqrt(2) ** (PROFILE_CLASS - 5)


def _active_radius(gear: Gear, basic: Cut, tip: float) -> float:
    """r_p = sqrt(r_b² + ρ_p²): eq. 9 of Antonyuk et al., which misprints d_a for d_b."""
    if gear.active_diameter_mm:
        return gear.active_diameter_mm / 2
    sine = math.sin(basic.transverse_angle)
    with_rack = max(basic.pitch_radius * sine - (1 - basic.shift) * basic.rack.module / sine, 0.0)
    curvature = with_rack if gear.active_curvature_radius_mm is None else gear.active_curvature_radius_mm
    return min(math.hypot(basic.base_radius, curvature), tip)


def _faults(gear: Gear, basic: Cut, tip: float, root: float) -> Iterator[tuple[str, str]]:
    """The field and the limit, for each of the gear's own circles that cannot be as given."""
    module, base = basic.rack.module, float(basic.base_radius)
    datum = basic.pitch_radius + basic.setting
    if datum < 1.5 * module or (not gear.tip_diameter_mm and tip <= base):
        least = max(1.5 * module, base - module) / module - basic.pitch_radius / module
        yield "profile_shift", f"must be above {least:.3f} for {gear.teeth} teeth"
        return
    low, high = max(base, datum - 0.4 * module), datum + 4 * module
    if not low < tip <= high:
        yield "tip_diameter_mm", f"must be above {2 * low:.3f} and at most {2 * high:.3f} mm for these teeth and shift"
        tip = float(datum + module)  # the other limits are stated for a usual tip
    low, high = max(datum - 3 * module, 0), datum - module / 2
    if not low < root <= high:
        yield (
            "root_diameter_mm",
            f"must be above {2 * low:.3f} and at most {2 * high:.3f} mm for these teeth and shift",
        )
    if gear.active_diameter_mm and not base <= gear.active_diameter_mm / 2 < tip:
        yield "active_diameter_mm", f"must lie between the base and tip diameters, {2 * base:.4f} and {2 * tip:.3f} mm"
    if math.hypot(base, gear.active_curvature_radius_mm or 0) >= tip:
        yield "active_curvature_radius_mm", f"must be below {math.sqrt(tip**2 - base**2):.3f} mm, its value at the tip"

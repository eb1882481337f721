"""The input of the gear pair tool."""

import math

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError
from core.gear_pair.criteria import Weights
from core.gear_pair.meshing import Pair
from core.gear_pair.rack import Rack, fitted_tip_radius, full_tip_radius

PARTS = ("pinion", "wheel")
SHIFT_RANGE = (-2.0, 3.0)
#: The tip radius of ISO 53 rack A, in modules.
USUAL_TIP_RADIUS = 0.38
WEIGHT_KEYS = tuple(f"weight_{name}" for name in Weights._fields)

_SHIFT = {"ge": SHIFT_RANGE[0], "le": SHIFT_RANGE[1]}
_ERROR = {"unit": "µm", "ge": 0, "le": 5000}
_WEIGHT = {"ge": 0, "le": 100}


class GearPairInput(Inputs):
    """Two external gears, their cutter, their errors, and what matters in choosing their shifts."""

    module_mm: float = declare(
        "Module", symbol="m", unit="mm", ge=0.1, le=100, group="Pair", help="In the normal section."
    )
    pressure_angle_deg: float = declare(
        "Pressure angle", default=20.0, symbol="α", unit="°", ge=10, le=35, help="In the normal section."
    )
    teeth: tuple[int, int] = declare("Teeth", symbol="z", parts=PARTS, ge=5, le=2000, help="Both gears are external.")
    helix_angle_deg: float = declare(
        "Helix angle",
        default=0.0,
        symbol="β",
        unit="°",
        ge=-60,
        le=60,
        help="Positive for a right-hand pinion. The wheel has the other hand.",
    )
    face_width_mm: float | None = declare(
        "Face width", default=None, symbol="b", unit="mm", ge=0.1, le=5000, blank="10 × m", help="Of both gears."
    )
    profile_shift: tuple[float, float] | None = declare(
        "Profile shift",
        default=None,
        symbol="x",
        parts=PARTS,
        blank="optimum",
        **_SHIFT,
        help="Nominal, in normal modules. Leave both empty to have them chosen by the weights below.",
    )
    centre_distance_mm: float | None = declare(
        "Centre distance",
        default=None,
        symbol="a",
        unit="mm",
        gt=0,
        le=500_000,
        blank="from the shifts",
        help="With empty shifts it fixes their sum. With given shifts, any difference becomes backlash.",
    )
    wheel_profile_shift: float | None = declare(
        "Hold the wheel's shift",
        default=None,
        symbol="x_2",
        blank="free",
        **_SHIFT,
        help="With empty shifts: keep the wheel's at this value, and find only the pinion's.",
    )

    tip_diameter_mm: tuple[float, float] | None = declare(
        "Tip diameter",
        default=None,
        symbol="d_a",
        unit="mm",
        parts=PARTS,
        gt=0,
        le=500_000,
        blank="from x",
        group="Tips and cutter",
        help="Given diameters stay as they are when the shifts change.",
    )
    addendum_factor: float = declare(
        "Gear addendum", default=1.0, symbol="h_a*", ge=0.3, le=2, help="In modules, for tips that follow the shifts."
    )
    shorten_tips: bool = declare(
        "Shorten the tips", default=True, help="Turn tips that follow the shifts down to keep the rack's clearance."
    )
    tool_addendum_factor: float = declare(
        "Cutter addendum", default=1.25, symbol="h_a0*", ge=0.5, le=2.5, help="In modules: the gear's dedendum."
    )
    tool_tip_radius_factor: float | None = declare(
        "Cutter tip radius",
        default=None,
        symbol="ρ_a0*",
        ge=0,
        le=1,
        blank="0.38, if it fits",
        help="In modules. Where 0.38 does not fit, the default is the full radius.",
    )

    thickness_allowance_mm: tuple[float, float] = declare(
        "Thickness allowance",
        default=(0.0, 0.0),
        symbol="A_sn",
        unit="mm",
        parts=PARTS,
        ge=-20,
        le=20,
        group="Inspection",
        help="Normal tooth thickness less the nominal; negative for backlash.",
    )
    span_teeth: tuple[int, int] | None = declare(
        "Teeth spanned",
        default=None,
        symbol="k",
        parts=PARTS,
        ge=1,
        le=1999,
        blank="mid-flank",
        help="By default, the count that puts the anvils nearest the middle of the flank.",
    )
    ball_diameter_mm: tuple[float, float] | None = declare(
        "Ball diameter",
        default=None,
        symbol="D_M",
        unit="mm",
        parts=PARTS,
        gt=0,
        le=1000,
        blank="mid-flank",
        help="By default, a ball that touches near the middle of the flank and stands proud of the tips.",
    )

    least_backlash_um: float = declare(
        "Guaranteed backlash",
        default=0.0,
        symbol="j_min",
        group="Backlash budget",
        **_ERROR,
        help="Normal backlash that must remain after all errors.",
    )
    statistical_errors: bool = declare(
        "Add errors statistically", default=False, help="The root of the sum of squares, instead of the worst case."
    )
    centre_distance_error_um: float = declare(
        "Centre distance", default=0.0, symbol="f_a", **_ERROR, help="The limit deviation, from the drawing."
    )
    parallelism_error_um: float = declare(
        "Shaft parallelism", default=0.0, symbol="f_x", **_ERROR, help="In the plane of the axes, over the face width."
    )
    skew_error_um: float = declare(
        "Shaft skew", default=0.0, symbol="f_y", **_ERROR, help="Across the plane of the axes, over the face width."
    )
    runout_um: tuple[float, float] = declare(
        "Runout", default=(0.0, 0.0), symbol="F_r", parts=PARTS, **_ERROR, help="Radial runout of the teeth."
    )
    base_pitch_error_um: tuple[float, float] = declare(
        "Base pitch", default=(0.0, 0.0), symbol="f_pb", parts=PARTS, **_ERROR, help="The limit deviation."
    )
    helix_error_um: tuple[float, float] = declare(
        "Helix", default=(0.0, 0.0), symbol="F_β", parts=PARTS, **_ERROR, help="Total helix deviation."
    )

    weight_contact_strength: float = declare(
        "Contact strength",
        default=1.0,
        group="Weights for the optimum",
        **_WEIGHT,
        help="Favours a low Hertz stress in single-tooth contact.",
    )
    weight_bending_strength: float = declare(
        "Bending strength", default=1.0, **_WEIGHT, help="Favours a low root stress in the weaker gear."
    )
    weight_equal_bending: float = declare(
        "Equal bending", default=1.0, **_WEIGHT, help="Favours equal root stresses in the two gears."
    )
    weight_equal_sliding: float = declare(
        "Equal sliding", default=1.0, **_WEIGHT, help="Favours equal specific sliding at the two roots."
    )
    weight_contact_ratio: float = declare(
        "Contact ratio", default=1.0, **_WEIGHT, help="Favours a long path of contact."
    )

    mesh_tolerance_mm: float | None = declare(
        "Mesh tolerance",
        default=None,
        unit="mm",
        ge=0.0001,
        le=1,
        blank="m / 400",
        group="Solids",
        help="How far the solids' facets may lie from the exact surface. The default is at least 0.003 mm.",
    )

    def check(self) -> None:
        if not any(self.weights):
            raise InputError("weight_contact_strength", "at least one of the five weights must be above 0")
        if self.profile_shift and self.wheel_profile_shift is not None:
            raise InputError("wheel_profile_shift", "must be empty while profile_shift is given")
        if max(map(abs, self.thickness_allowance_mm)) > self.module_mm / 2:
            raise InputError("thickness_allowance_mm", f"must be within ±{self.module_mm / 2:g} mm, half a module")
        if self.span_teeth and any(k >= z for k, z in zip(self.span_teeth, self.teeth, strict=True)):
            raise InputError("span_teeth", f"must be below the numbers of teeth, {self.teeth[0]} and {self.teeth[1]}")
        pair = self.pair()
        if self.centre_distance_mm is not None:
            held = self.wheel_profile_shift
            low, high = (pair.centre_distance(x + (x if held is None else held)) for x in SHIFT_RANGE)
            if not low < self.centre_distance_mm < high:
                raise InputError("centre_distance_mm", f"must be between {low:.3f} and {high:.3f} mm for these teeth")

    @property
    def weights(self) -> Weights:
        """The weights of the five criteria."""
        return Weights(*(getattr(self, key) for key in WEIGHT_KEYS))

    @property
    def shifts_are_fixed(self) -> bool:
        """Whether the input leaves no shift to choose."""
        return bool(self.profile_shift) or None not in (self.centre_distance_mm, self.wheel_profile_shift)

    @property
    def face_width(self) -> float:
        """The face width, given or default."""
        return self.face_width_mm or 10 * self.module_mm

    def pair(self) -> Pair:
        """The pair's geometry, short of its shifts."""
        module, angle = self.module_mm, math.radians(self.pressure_angle_deg)
        full = float(full_tip_radius(1.0, angle, self.tool_addendum_factor))
        if full < 0:
            longest = math.pi / (4 * math.tan(angle))
            raise InputError(
                "tool_addendum_factor", f"must be at most {longest:.4f}, where the cutter comes to a point"
            )
        radius = min(USUAL_TIP_RADIUS, full) if self.tool_tip_radius_factor is None else self.tool_tip_radius_factor
        radius = fitted_tip_radius(radius, full, 1.0, "tool_tip_radius_factor", "modules")
        return Pair(
            Rack(module, angle, self.tool_addendum_factor * module, radius * module),
            self.teeth,
            math.radians(self.helix_angle_deg),
            self.thickness_allowance_mm,
            self.tip_diameter_mm,
            self.addendum_factor,
            self.shorten_tips,
        )

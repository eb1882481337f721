"""The first fields of the table `gear_pair`."""

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.gear_pair.inputs.accuracy import AccuracyInput
from core.gear_pair.inputs.gear import GearInput
from core.gear_pair.inputs.members import PARTS, Each
from core.gear_pair.inputs.rating import RatingInput
from core.gear_pair.inputs.searches import IdentifyInput, SizingInput
from core.gear_pair.tooth_systems import SYSTEM_NAMES, System

SHIFT_RANGE = (-2.0, 3.0)

_SHIFT = {"ge": SHIFT_RANGE[0], "le": SHIFT_RANGE[1]}
_BY_FACTORS = ("tooth_system", ("factors",))


class PairFields(Inputs):
    """Two gears, their cutters and their inspection, and the tables that may be added."""

    module_mm: float | None = declare(
        "Module",
        default=None,
        symbol="m",
        unit="mm",
        ge=0.1,
        le=100,
        group="Pair",
        help="Normal; or a diametral pitch, such as 8 DP. Required, unless a pair is only sized or a gear identified.",
    )
    pressure_angle_deg: float = declare(
        "Pressure angle", default=20.0, symbol="α", unit="°", ge=10, le=35, help="In the normal section."
    )
    teeth: tuple[int, int] | None = declare(
        "Teeth",
        default=None,
        symbol="z",
        parts=PARTS,
        ge=-2000,
        le=2000,
        help="Required with the module; at least 5. A negative number makes the wheel a ring.",
    )
    rack: bool = declare("The wheel is a rack", default=False, help="Straight, and as long as its number of teeth.")
    helix_angle_deg: float = declare(
        "Helix angle",
        default=0.0,
        symbol="β",
        unit="°",
        ge=-60,
        le=60,
        help="Positive for a right-hand pinion. A ring has the same hand, and any other wheel the other.",
    )
    transverse_plane: bool = declare(
        "Module and angle are transverse",
        default=False,
        help="As on some inch helical gears. Shifts and depths stay in normal modules.",
    )
    face_width_mm: Each | None = declare(
        "Face width",
        default=None,
        symbol="b",
        unit="mm",
        parts=PARTS,
        ge=0.1,
        le=5000,
        blank="10 × m",
        help="Unequal gears are centred on each other.",
    )
    profile_shift: tuple[float, float] | None = declare(
        "Profile shift",
        default=None,
        symbol="x",
        parts=PARTS,
        blank="optimum",
        **_SHIFT,
        help="Nominal, in normal modules; positive thickens a ring's teeth too. Leave both empty to have them chosen.",
    )
    centre_distance_mm: float | None = declare(
        "Centre distance",
        default=None,
        symbol="a",
        unit="mm",
        gt=0,
        le=500_000,
        blank="from the shifts",
        help="With empty shifts it fixes their sum. With given shifts, any difference becomes backlash. "
        "For a rack, from the pinion's axis to its datum line.",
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
        help="Given diameters stay as they are when the shifts change. For a rack, give its addendum.",
    )
    tip_chamfer_mm: Each = declare(
        "Tip chamfer", default=0.0, symbol="h_K", unit="mm", parts=PARTS, ge=0, le=100, help="Its radial height."
    )
    tip_chamfer_angle_deg: float = declare(
        "Chamfer's angle",
        default=45.0,
        symbol="α_K",
        unit="°",
        ge=20,
        le=70,
        help="Of the cutter's ramp that would cut it.",
    )
    tooth_system: System = declare(
        "Tooth system", default="factors", choices=SYSTEM_NAMES, help="A preset for the addenda and the tip radius."
    )
    depth_pitch: float | None = declare(
        "Pitch for the depth",
        default=None,
        symbol="P_2",
        ge=0.25,
        le=400,
        blank="required",
        when=("tooth_system", ("fellows_stub",)),
        help="The second diametral pitch: 8 for 6/8 teeth.",
    )
    addendum_factor: float = declare(
        "Gear addendum",
        default=1.0,
        symbol="h_a*",
        ge=0.3,
        le=2,
        when=_BY_FACTORS,
        help="In modules, for tips that follow the shifts.",
    )
    shorten_tips: bool = declare(
        "Shorten the tips", default=True, help="Turn tips that follow the shifts down to keep the rack's clearance."
    )
    tool_addendum_factor: Each = declare(
        "Cutter addendum",
        default=1.25,
        symbol="h_a0*",
        parts=PARTS,
        ge=0.5,
        le=2.5,
        when=_BY_FACTORS,
        help="In modules: the gear's dedendum.",
    )
    tool_tip_radius_factor: Each | None = declare(
        "Cutter tip radius",
        default=None,
        symbol="ρ_a0*",
        parts=PARTS,
        ge=0,
        le=1,
        blank="0.38, if it fits",
        help="In modules. By default the tooth system's, or 0.2 for a shaper, or the full radius if that is less.",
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
        help="The upper one: normal tooth thickness less the nominal, negative for backlash.",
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

    pinion: GearInput | None = declare("Pinion's details", default=None, help="Thickness as a size, bore, and cutter.")
    wheel: GearInput | None = declare("Wheel's details", default=None, help="Thickness as a size, bore, and cutter.")
    accuracy: AccuracyInput | None = declare(
        "Tolerances",
        default=None,
        start={"flank_class": 7},
        help="Flank classes, thickness series and the housing's fit.",
    )
    rating: RatingInput | None = declare(
        "Load rating",
        default=None,
        start={"power_kw": 15, "speed_rpm": 1450, "application_factor": 1.25},
        help="Pitting and root strength by ISO 6336, method B.",
    )
    sizing: SizingInput | None = declare(
        "Size a pair", default=None, start={"ratio": 3}, help="List standard pairs that carry the load of the rating."
    )
    identify: IdentifyInput | None = declare(
        "Identify a gear",
        default=None,
        start={"teeth": 24, "tip_diameter_mm": 78, "span_teeth": (3, 4), "span_mm": (23.07, 31.93)},
        help="Find the module, pressure angle and shift of a gear in hand.",
    )

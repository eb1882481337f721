"""The input of the hob tool."""

from typing import Literal

from core.errors import InputError, Problem
from core.fields import declare
from core.inputs import Inputs

MOST_GEARS = 100
#: The sizes of the tooth that the designer finds where they are left empty.
TOOTH_KEYS = ("addendum_mm", "tip_radius_mm", "protuberance_mm", "protuberance_height_mm")
DESIGNED = ("automatic", "family")

Source = Literal[
    "given",
    "automatic",
    "family",
    "din3972_1",
    "din3972_2",
    "din3972_3",
    "din3972_4",
    "iso53_a",
    "iso53_b",
    "iso53_c",
    "iso53_d",
]
SOURCES = (
    {"given": "As typed", "automatic": "Design one hob", "family": "Design the fewest hobs"}
    | {f"din3972_{n}": f"DIN 3972 {name}" for n, name in enumerate(("I", "II", "III", "IV"), 1)}
    | {f"iso53_{name.lower()}": f"ISO 53 {name}" for name in "ABCD"}
)

_SIZE = {"unit": "mm", "gt": 0, "le": 300}
_SMALL = {"unit": "mm", "ge": 0, "le": 20}
_DIAMETER = {"unit": "mm", "gt": 0, "le": 500_000}
_TYPED = ("profile", ("given", *DESIGNED))
_DESIGNING = ("profile", DESIGNED)


class Gear(Inputs):
    """A finished gear, as its drawing gives it."""

    teeth: int = declare("Teeth", symbol="z", ge=5, le=2000, help="Of an external gear.")
    profile_shift: float = declare(
        "Shift", default=0.0, symbol="x", ge=-3, le=4, help="Of the finished gear, with any thickness allowance in it."
    )
    helix_angle_deg: float = declare(
        "Helix", default=0.0, symbol="β", unit="°", ge=-60, le=60, help="Positive for a right hand."
    )
    active_diameter_mm: float | None = declare(
        "Active diameter",
        default=None,
        symbol="d_p",
        blank="with a rack",
        **_DIAMETER,
        help="Where the mate's contact begins. Without it or ρ_p, a mating rack with an addendum of 1 m is assumed.",
    )
    active_curvature_radius_mm: float | None = declare(
        "Active curvature radius",
        default=None,
        symbol="ρ_p",
        unit="mm",
        ge=0,
        le=250_000,
        blank="from d_p",
        help="The profile's curvature radius at the lowest point of contact; another way to give d_p.",
    )
    root_diameter_mm: float | None = declare(
        "Root diameter",
        default=None,
        symbol="d_f",
        blank="1.25 m deep",
        **_DIAMETER,
        help="The drawing's. The root depth is measured from it.",
    )
    tip_diameter_mm: float | None = declare(
        "Tip diameter", default=None, symbol="d_a", blank="d + 2 m (1 + x)", **_DIAMETER, help="Of the blank."
    )
    face_width_mm: float | None = declare(
        "Face width", default=None, symbol="b", unit="mm", ge=0.1, le=5000, blank="6 m", help="For the solids."
    )
    grinding_stock_mm: float | None = declare(
        "Stock", default=None, symbol="q", blank="as for all", **_SMALL, help="This gear's own stock per flank."
    )
    undercut_mm: tuple[float, float] | None = declare(
        "Undercut",
        default=None,
        parts=("min", "max"),
        ordered=True,
        blank="as for all",
        **_SMALL,
        help="This gear's own limits.",
    )
    name: str = declare("Name", default="", help="A part number, for the tables.")

    def check(self) -> None:
        if self.active_diameter_mm is not None and self.active_curvature_radius_mm is not None:
            raise InputError("active_diameter_mm", "must be empty while active_curvature_radius_mm is given")


class ExistingHob(Inputs):
    """A hob in stock, of the same module and pressure angle, as its own drawing gives it."""

    addendum_mm: float = declare("Addendum", symbol="h_a", **_SIZE, help="From the line of the stated thickness.")
    tip_radius_mm: float = declare("Tip radius", symbol="ρ", unit="mm", ge=0, le=300, help="Of the tooth's tip.")
    protuberance_mm: float = declare("Protuberance", default=0.0, symbol="n", **_SMALL, help="Normal to the flank.")
    protuberance_height_mm: float | None = declare(
        "Its height",
        default=None,
        symbol="h_p",
        blank="none",
        **_SIZE,
        help="From the tip; needed with a protuberance.",
    )
    tooth_thickness_mm: float | None = declare(
        "Thickness", default=None, symbol="S", blank="π m / 2", **_SIZE, help="On the line that the heights start from."
    )
    dedendum_mm: float | None = declare(
        "Dedendum", default=None, symbol="h_f", blank="1.25 m", **_SIZE, help="From the line of the stated thickness."
    )
    name: str = declare("Name", default="", help="A tool number, for the tables.")


class Body(Inputs):
    """The hob as a tool. The defaults are Mechdesk's own, from the module; they are no standard's."""

    outside_diameter_mm: float | None = declare(
        "Outside diameter",
        default=None,
        symbol="d_a0",
        unit="mm",
        ge=3,
        le=10_000,
        blank="from m",
        help="About 45 mm + 10 m, and enough for the gashes and a lead angle of at most 6°.",
    )
    length_mm: float | None = declare(
        "Toothed length", default=None, symbol="L", unit="mm", ge=1, le=5000, blank="from m", help="Without the hubs."
    )
    starts: int = declare("Starts", default=1, symbol="z_0", ge=1, le=7, help="The number of threads.")
    hand: Literal["right", "left"] = declare(
        "Hand", default="right", choices={"right": "Right", "left": "Left"}, help="Of the thread."
    )
    gashes: int | None = declare(
        "Gashes", default=None, symbol="i", ge=6, le=36, blank="from m", help="Helical, and square to the thread."
    )
    tip_relief_deg: float = declare(
        "Tip relief", default=10.0, unit="°", ge=2, le=20, help="The clearance angle behind the tip's cutting edge."
    )
    bore_mm: float | None = declare(
        "Bore", default=None, unit="mm", ge=1, le=1000, blank="from d_a0", help="The arbor's diameter."
    )
    keyway_width_mm: float | None = declare(
        "Keyway width", default=None, unit="mm", ge=0, le=300, blank="from the bore", help="Zero for no keyway."
    )
    keyway_depth_mm: float | None = declare(
        "Keyway depth",
        default=None,
        blank="from the bore",
        **_SIZE,
        help="Beyond the bore, on the keyway's centre line.",
    )
    hub_diameter_mm: float | None = declare(
        "Hub diameter", default=None, unit="mm", ge=1, le=10_000, blank="from the bore", help="Of both hubs."
    )
    hub_length_mm: float | None = declare(
        "Hub length", default=None, unit="mm", ge=0, le=300, blank="from m", help="Of each hub; zero for none."
    )
    feed_mm: float | None = declare(
        "Axial feed", default=None, symbol="f", unit="mm", gt=0, le=50, blank="√m", help="Per turn of the gear."
    )


class HobInputs(Inputs):
    """A hob, or the wish for one, and the gears that it is to cut."""

    module_mm: float = declare(
        "Module", symbol="m", unit="mm", ge=0.1, le=100, group="Hob tooth", help="In the normal section."
    )
    pressure_angle_deg: float = declare(
        "Pressure angle", default=20.0, symbol="α", unit="°", ge=10, le=35, help="In the normal section."
    )
    profile: Source = declare(
        "Profile",
        default="given",
        choices=SOURCES,
        help="When designing, the sizes left empty are found and the others are kept. A standard sets them all.",
    )
    addendum_mm: float | None = declare(
        "Addendum",
        default=None,
        symbol="h_a",
        blank="find",
        when=_TYPED,
        **_SIZE,
        help="From the line of the stated thickness to the tip.",
    )
    tip_radius_mm: float | None = declare(
        "Tip radius",
        default=None,
        symbol="ρ",
        unit="mm",
        ge=0,
        le=300,
        blank="find",
        when=_TYPED,
        help="Less than the full radius leaves a flat on the tip.",
    )
    protuberance_mm: float | None = declare(
        "Protuberance",
        default=None,
        symbol="n",
        blank="find",
        when=_TYPED,
        **_SMALL,
        help="How far the tip arc stands proud of the flank, normal to it. Zero for a plain hob.",
    )
    protuberance_height_mm: float | None = declare(
        "Protuberance height",
        default=None,
        symbol="h_p",
        blank="find",
        when=_TYPED,
        **_SIZE,
        help="From the tip to the kink in the flank.",
    )
    tooth_thickness_mm: float | None = declare(
        "Tooth thickness",
        default=None,
        symbol="S",
        blank="π m / 2",
        when=_TYPED,
        **_SIZE,
        help="For a hob drawn at another thickness. The results are always given at π m / 2.",
    )
    dedendum_mm: float | None = declare(
        "Dedendum",
        default=None,
        symbol="h_f",
        blank="1.25 m",
        **_SIZE,
        help="To the hob's root. A designed hob's is deepened to clear the gears' tips.",
    )
    least_tip_radius_mm: float | None = declare(
        "Least tip radius",
        default=None,
        unit="mm",
        ge=0,
        le=300,
        blank="0.1 m",
        when=_DESIGNING,
        help="The designer goes no sharper.",
    )
    least_protuberance_angle_deg: float = declare(
        "Least ramp angle",
        default=5.0,
        symbol="α_p",
        unit="°",
        ge=1,
        le=15,
        help="A flatter protuberance ramp has too little side relief. The designer keeps to it; a typed hob is warned.",
    )
    shown_hob: int = declare(
        "Hob to show",
        default=1,
        ge=1,
        le=MOST_GEARS,
        when=("profile", ("family",)),
        help="Whose figures and solid are given. Every hob gets its drawing.",
    )

    grinding_stock_mm: float = declare(
        "Grinding stock", default=0.0, symbol="q", group="Gears", **_SMALL, help="Per flank, normal to it."
    )
    gears: tuple[Gear, ...] = declare(
        "Gears", default=(), rows=(0, MOST_GEARS), start={"teeth": 30}, help="The finished gears, one a row."
    )
    gears_file: str = declare(
        "More gears from a file",
        default="",
        file="Tables (*.csv *.txt)",
        blank="none",
        help="A CSV file with the same columns. It is read each time, after the gears above.",
    )

    undercut_mm: tuple[float, float] | None = declare(
        "Undercut",
        default=None,
        symbol="n_d",
        parts=("min", "max"),
        ordered=True,
        blank="from m",
        **_SMALL,
        group="Limits and tolerances",
        help="On the finished gear. By default 0.015 m to 0.045 m, as in the article.",
    )
    root_depth_mm: tuple[float, float] | None = declare(
        "Root depth",
        default=None,
        unit="mm",
        parts=("min", "max"),
        ordered=True,
        ge=-100,
        le=100,
        blank="from m",
        help="Below the drawing's root, on the radius. By default 0 to 0.045 m; to 0.3 m if no root diameter is given.",
    )
    stock_tolerance_mm: float = declare(
        "Stock, ±", default=0.0, **_SMALL, help="Every limit is judged at both ends of each tolerance."
    )
    protuberance_tolerance_mm: float = declare(
        "Protuberance, ±", default=0.0, **_SMALL, help="The ramp keeps its angle."
    )
    addendum_tolerance_mm: float = declare("Addendum, ±", default=0.0, **_SMALL, help="At the nominal tooth thickness.")

    existing_hobs: tuple[ExistingHob, ...] = declare(
        "Existing hobs",
        default=(),
        rows=(0, 20),
        group="Hobs in stock",
        help="Each is checked against every gear. The fewest hobs include them wherever that costs no further hob.",
    )
    body: Body = declare("Hob body", default=Body(), group="Hob body", help="Sizes of the tool, and its feed.")

    mesh_tolerance_mm: float | None = declare(
        "Mesh tolerance",
        default=None,
        unit="mm",
        ge=0.0001,
        le=1,
        blank="m / 400",
        group="Export",
        help="How far the solids' facets may lie from the exact surface.",
    )
    export_gear: int | None = declare(
        "Gear to export",
        default=None,
        ge=1,
        le=MOST_GEARS,
        blank="the first four",
        help="The number of the gear whose solids and outlines are made.",
    )

    def check(self) -> None:
        problems = []
        if self.profile == "given":
            needed = TOOTH_KEYS if self.protuberance_mm != 0 else TOOTH_KEYS[:3]
            message = 'is required, unless profile is "automatic" or a standard'
            problems += [Problem(key, message) for key in needed if getattr(self, key) is None]
        if not self.gears and not self.gears_file:
            problems.append(Problem("gears", "needs at least one gear, or a gears_file"))
        if self.least_protuberance_angle_deg > self.pressure_angle_deg - 2:
            limit = f"must be at most {self.pressure_angle_deg - 2:g}°, which is 2° below the pressure angle"
            problems.append(Problem("least_protuberance_angle_deg", limit))
        for key in ("grinding_stock_mm", "stock_tolerance_mm", "protuberance_tolerance_mm", "addendum_tolerance_mm"):
            if getattr(self, key) > self.module_mm / 2:
                problems.append(Problem(key, f"must be at most {self.module_mm / 2:g} mm, half a module"))
        if problems:
            raise InputError.of(problems)

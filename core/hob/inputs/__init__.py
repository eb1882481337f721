"""The input of the hob tool."""

from collections.abc import Iterator
from typing import Literal

from core.base.formats.table_files import is_workbook
from core.base.inputs.fields import TableFile, declare, declare_columns, declare_sheet
from core.base.inputs.validation import Inputs, Unused
from core.base.running.errors import InputError, Problem
from core.gear_pair import GearDrawing
from core.hob.inputs.body import Body, HobDrawing
from core.hob.inputs.tables import RAMP_ANGLE, SIZE, SIZE_OR_ZERO, SMALL, ExistingHob, Gear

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

_TYPED = ("profile", ("given", *DESIGNED))
_DESIGNING = ("profile", DESIGNED)


class HobInput(Inputs):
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
        **SIZE,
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
        **SMALL,
        help="How far the tip arc stands proud of the flank, normal to it. Zero for a plain hob.",
    )
    protuberance_height_mm: float | None = declare(
        "Protuberance height",
        default=None,
        symbol="h_p",
        blank="find",
        when=_TYPED,
        **SIZE_OR_ZERO,
        help="From the tip to the kink in the flank.",
    )
    tooth_thickness_mm: float | None = declare(
        "Tooth thickness",
        default=None,
        symbol="S",
        blank="π m / 2",
        when=_TYPED,
        **SIZE,
        help="For a hob drawn at another thickness. The results are always given at π m / 2.",
    )
    dedendum_mm: float | None = declare(
        "Dedendum",
        default=None,
        symbol="h_f",
        blank="1.25 × m",
        **SIZE,
        help="To the hob's root. A designed hob's is deepened to clear the gears' tips.",
    )
    root_radius_mm: float = declare(
        "Root radius", default=0.0, symbol="ρ_f", **SIZE_OR_ZERO, help="At the bottom of the hob's gaps."
    )
    chamfer_start_mm: float | None = declare(
        "Chamfer start",
        default=None,
        symbol="h_F",
        blank="no ramp, or find",
        **SIZE,
        help="Where a semi-topping ramp begins, from the line of the stated thickness towards the hob's root.",
    )
    chamfer_angle_deg: float = declare(
        "Chamfer angle", default=45.0, symbol="α_K", **RAMP_ANGLE, help="The ramp's pressure angle, normal section."
    )
    topping: bool = declare(
        "Topping", default=False, help="The hob's root cuts the gear's tip diameter, from a larger blank."
    )
    least_tip_radius_mm: float | None = declare(
        "Least tip radius",
        default=None,
        unit="mm",
        ge=0,
        le=300,
        blank="0.1 × m",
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
        "Grinding stock", default=0.0, symbol="q", group="Gears", **SMALL, help="Per flank, normal to it."
    )
    gears: tuple[Gear, ...] = declare(
        "Gears", default=(), rows=(0, MOST_GEARS), start={"teeth": 30}, help="The finished gears, one a row."
    )
    gears_file: str = declare(
        "More gears from a file",
        default="",
        file="Tables (*.csv *.tsv *.txt *.xlsx *.xlsm)",
        holds=TableFile(Gear, "gears_sheet", "gears_columns"),
        blank="none",
        help="A CSV file or a workbook. It is read each time, after the gears above.",
    )
    gears_sheet: str = declare_sheet()
    gears_columns: str = declare_columns("Dp = pitch_diameter_mm [in]; Bore = skip; titles = skip")

    undercut_mm: tuple[float, float] | None = declare(
        "Undercut",
        default=None,
        symbol="n_d",
        parts=("min", "max"),
        ordered=True,
        blank="from the module",
        **SMALL,
        group="Limits and tolerances",
        help="On the finished gear. By default 0.015 m to 0.045 m.",
    )
    root_depth_mm: tuple[float, float] | None = declare(
        "Root depth",
        default=None,
        unit="mm",
        parts=("min", "max"),
        ordered=True,
        ge=-100,
        le=100,
        blank="from the module",
        help="Below the drawing's root, on the radius. By default 0 to 0.045 m; to 0.3 m if no root diameter is given.",
    )
    tip_chamfer_mm: tuple[float, float] | None = declare(
        "Tip chamfer",
        default=None,
        symbol="h_K",
        parts=("min", "max"),
        ordered=True,
        blank="0 to 0.2 × m",
        **SMALL,
        help="Radial, on the finished gear. With a least chamfer, a designed hob gets a semi-topping ramp.",
    )
    tip_tolerance_mm: float | None = declare(
        "Topped tip, −",
        default=None,
        unit="mm",
        gt=0,
        le=50,
        blank="0.05 × m",
        when=("topping", (True,)),
        help="How far the tip diameter that is cut may lie below the drawing's.",
    )
    flank_class: int | None = declare(
        "ISO 1328 class",
        default=None,
        ge=1,
        le=12,
        blank="8, assumed",
        help="Of the gears that are not ground. It limits their profile error and their feed marks.",
    )
    flank_edition: Literal["2013", "1995"] = declare(
        "Its edition", default="2013", help="Of ISO 1328-1. The same class differs between the two."
    )
    profile_error_um: float | None = declare(
        "Profile error",
        default=None,
        symbol="F_α",
        unit="µm",
        gt=0,
        le=5000,
        blank="from the class",
        help="Allowed on a gear that is not ground, for the worm's error, the flats and the feed marks together.",
    )
    stock_tolerance_mm: float = declare(
        "Stock, ±", default=0.0, **SMALL, help="Every limit is judged at both ends of each tolerance."
    )
    protuberance_tolerance_mm: float = declare(
        "Protuberance, ±", default=0.0, **SMALL, help="The ramp keeps its angle."
    )
    addendum_tolerance_mm: float = declare("Addendum, ±", default=0.0, **SMALL, help="At the nominal tooth thickness.")

    existing_hobs: tuple[ExistingHob, ...] = declare(
        "Existing hobs",
        default=(),
        rows=(0, 20),
        group="Hobs in stock",
        help="Each is checked against every gear. The fewest hobs include them wherever that costs no further hob.",
    )
    body: Body = declare("Hob body", default=Body(), group="Hob body", help="Sizes of the tool, and its feed.")
    simulate: bool = declare(
        "Cut with the real edges",
        default=False,
        help="Judge each flank by sweeping the edges through the hobbing motion, and not by a sum of its errors.",
    )
    drawing: HobDrawing = declare(
        "Hob's drawing", default=HobDrawing(), group="Hob's drawing", help="Fits, tolerances and material."
    )
    gear_drawing: GearDrawing = declare(
        "Gears' drawings", default=GearDrawing(), group="Gears' drawings", help="Fits, tolerances and material."
    )

    mesh_tolerance_mm: float | None = declare(
        "Mesh tolerance",
        default=None,
        unit="mm",
        ge=0.0001,
        le=1,
        blank="m / 400",
        group="Export",
        help="How far the solids' facets may lie from the exact surface. The default is at least 0.003 mm.",
    )
    export_gear: int | None = declare(
        "Gear to export",
        default=None,
        ge=1,
        le=MOST_GEARS,
        blank="the first four",
        help="The number of the gear whose solids and outlines are made.",
    )

    def unused(self) -> Iterator[Unused]:
        if not is_workbook(self.gears_file):
            yield Unused("gears_sheet", "It counts only when the gears' file is a workbook.")
        if not self.gears_file:
            yield Unused("gears_columns", "It counts only with a file of gears.")

    def check(self) -> None:
        problems = []
        if self.profile == "given":
            needed = TOOTH_KEYS if self.protuberance_mm != 0 else TOOTH_KEYS[:3]
            message = 'is required, unless profile is "automatic" or a standard'
            plain = {"protuberance_mm": "; enter 0 for a hob without one"}
            problems += [Problem(key, message + plain.get(key, "")) for key in needed if getattr(self, key) is None]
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

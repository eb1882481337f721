"""The tables inside the hob's input: a gear, a hob in stock, and the body."""

from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError

SIZE = {"unit": "mm", "gt": 0, "le": 300}
SIZE_OR_ZERO = {"unit": "mm", "ge": 0, "le": 300}
SMALL = {"unit": "mm", "ge": 0, "le": 20}
_DIAMETER = {"unit": "mm", "gt": 0, "le": 500_000}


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
        blank="optional",
        help="The profile's curvature radius at the lowest point of contact; another way to give d_p.",
    )
    root_diameter_mm: float | None = declare(
        "Root diameter",
        default=None,
        symbol="d_f",
        blank="1.25 × m deep",
        **_DIAMETER,
        help="The drawing's. The root depth is measured from it.",
    )
    tip_diameter_mm: float | None = declare(
        "Tip diameter", default=None, symbol="d_a", blank="d + 2 m (1 + x)", **_DIAMETER, help="Of the blank."
    )
    face_width_mm: float | None = declare(
        "Face width", default=None, symbol="b", unit="mm", ge=0.1, le=5000, blank="6 × m", help="For the solids."
    )
    grinding_stock_mm: float | None = declare(
        "Stock", default=None, symbol="q", blank="as for all", **SMALL, help="This gear's own stock per flank."
    )
    undercut_mm: tuple[float, float] | None = declare(
        "Undercut",
        default=None,
        parts=("min", "max"),
        ordered=True,
        blank="as for all",
        **SMALL,
        help="This gear's own limits.",
    )
    name: str = declare("Name", default="", help="A part number, for the tables.")

    def check(self) -> None:
        if self.active_diameter_mm is not None and self.active_curvature_radius_mm is not None:
            raise InputError("active_diameter_mm", "must be empty while active_curvature_radius_mm is given")


class ExistingHob(Inputs):
    """A hob in stock, of the same module and pressure angle, as its own drawing gives it."""

    addendum_mm: float = declare("Addendum", symbol="h_a", **SIZE, help="From the line of the stated thickness.")
    tip_radius_mm: float = declare("Tip radius", symbol="ρ", unit="mm", ge=0, le=300, help="Of the tooth's tip.")
    protuberance_mm: float = declare("Protuberance", default=0.0, symbol="n", **SMALL, help="Normal to the flank.")
    protuberance_height_mm: float | None = declare(
        "Its height",
        default=None,
        symbol="h_p",
        blank="none",
        **SIZE_OR_ZERO,
        help="From the tip; needed with a protuberance.",
    )
    tooth_thickness_mm: float | None = declare(
        "Thickness", default=None, symbol="S", blank="π m / 2", **SIZE, help="On the line that the heights start from."
    )
    dedendum_mm: float | None = declare(
        "Dedendum", default=None, symbol="h_f", blank="1.25 × m", **SIZE, help="From the line of the stated thickness."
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
        blank="from the module",
        help="About 45 mm + 10 m, and enough for the gashes and a lead angle of at most 6°.",
    )
    length_mm: float | None = declare(
        "Toothed length",
        default=None,
        symbol="L",
        unit="mm",
        ge=1,
        le=5000,
        blank="from the module",
        help="Without the hubs.",
    )
    starts: int = declare("Starts", default=1, symbol="z_0", ge=1, le=7, help="The number of threads.")
    hand: Literal["right", "left"] = declare(
        "Hand", default="right", choices={"right": "Right", "left": "Left"}, help="Of the thread."
    )
    gashes: int | None = declare(
        "Gashes",
        default=None,
        symbol="i",
        ge=6,
        le=36,
        blank="from the module",
        help="Helical, and square to the thread.",
    )
    tip_relief_deg: float = declare(
        "Tip relief", default=10.0, unit="°", ge=2, le=20, help="The clearance angle behind the tip's cutting edge."
    )
    bore_mm: float | None = declare(
        "Bore", default=None, unit="mm", ge=1, le=1000, blank="from the diameter", help="The arbor's diameter."
    )
    keyway_width_mm: float | None = declare(
        "Keyway width", default=None, unit="mm", ge=0, le=300, blank="from the bore", help="Zero for no keyway."
    )
    keyway_depth_mm: float | None = declare(
        "Keyway depth",
        default=None,
        blank="from the bore",
        **SIZE,
        help="Beyond the bore, on the keyway's centre line.",
    )
    hub_diameter_mm: float | None = declare(
        "Hub diameter", default=None, unit="mm", ge=1, le=10_000, blank="from the bore", help="Of both hubs."
    )
    hub_length_mm: float | None = declare(
        "Hub length", default=None, unit="mm", ge=0, le=300, blank="from the module", help="Of each hub; zero for none."
    )
    feed_mm: float | None = declare(
        "Axial feed", default=None, symbol="f", unit="mm", gt=0, le=50, blank="√m", help="Per turn of the gear."
    )

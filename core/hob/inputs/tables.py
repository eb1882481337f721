"""The tables inside the hob's input: a gear, and a hob in stock."""

from collections.abc import Iterator
from typing import Literal

import core.hob.inputs.headings as headings
from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused
from core.base.inputs.words import HANDS
from core.base.running.errors import InputError

SIZE = {"unit": "mm", "gt": 0, "le": 300}
SIZE_OR_ZERO = {"unit": "mm", "ge": 0, "le": 300}
SMALL = {"unit": "mm", "ge": 0, "le": 20}
RAMP_ANGLE = {"unit": "°", "ge": 15, "le": 75}
LEAD_ANGLE = {"unit": "°", "ge": 0.05, "le": 20}
_DIAMETER = {"unit": "mm", "gt": 0, "le": 500_000}


class Gear(Inputs):
    """A finished gear, as its drawing gives it."""

    teeth: int = declare("Teeth", symbol="z", ge=5, le=2000, **headings.TEETH, help="Of an external gear.")
    profile_shift: float = declare(
        "Shift",
        default=0.0,
        symbol="x",
        ge=-3,
        le=4,
        **headings.SHIFT,
        help="Of the finished gear, with any thickness allowance in it.",
    )
    helix_angle_deg: float = declare(
        "Helix",
        default=0.0,
        symbol="β",
        unit="°",
        ge=-60,
        le=60,
        handed=True,
        **headings.HELIX,
        help="Positive for a right hand, unless the hand is given. 15 L is read as -15.",
    )
    active_diameter_mm: float | None = declare(
        "Active diameter",
        default=None,
        symbol="d_p",
        blank="with a rack",
        **_DIAMETER,
        **headings.ACTIVE_DIAMETER,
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
        **headings.ACTIVE_CURVATURE,
        help="The profile's curvature radius at the lowest point of contact; another way to give d_p.",
    )
    root_diameter_mm: float | None = declare(
        "Root diameter",
        default=None,
        symbol="d_f",
        blank="1.25 × m deep",
        **_DIAMETER,
        **headings.ROOT_DIAMETER,
        help="The drawing's. The root depth is measured from it.",
    )
    tip_diameter_mm: float | None = declare(
        "Tip diameter",
        default=None,
        symbol="d_a",
        blank="d + 2 m (1 + x)",
        **_DIAMETER,
        **headings.TIP_DIAMETER,
        help="Of the blank.",
    )
    face_width_mm: float | None = declare(
        "Face width",
        default=None,
        symbol="b",
        unit="mm",
        ge=0.1,
        le=5000,
        blank="6 × m",
        **headings.FACE_WIDTH,
        help="For the solids.",
    )
    grinding_stock_mm: float | None = declare(
        "Stock",
        default=None,
        symbol="q",
        blank="as for all",
        **SMALL,
        **headings.STOCK,
        help="This gear's own stock per flank.",
    )
    undercut_mm: tuple[float, float] | None = declare(
        "Undercut",
        default=None,
        parts=("min", "max"),
        ordered=True,
        blank="as for all",
        **SMALL,
        **headings.UNDERCUT,
        help="This gear's own limits.",
    )
    name: str = declare("Name", default="", **headings.NAME, help="A part number, for the tables.")
    hand: Literal["right", "left"] | None = declare(
        "Hand",
        default=None,
        blank="by sign",
        words=HANDS,
        **headings.HAND,
        help="Of the helix, if its angle has no sign.",
    )
    kind: Literal["external", "internal", "other"] = declare(
        "Toothing",
        default="external",
        words=headings.KIND_WORDS,
        **headings.KIND,
        help="A hob cuts external cylindrical gears alone.",
    )
    module_mm: float | None = declare(
        "Module",
        default=None,
        symbol="m",
        unit="mm",
        ge=0.01,
        le=200,
        blank="the hob's",
        **headings.MODULE,
        help="A gear of another module than the hob's is not cut.",
    )
    pressure_angle_deg: float | None = declare(
        "Pressure angle",
        default=None,
        symbol="α",
        unit="°",
        ge=5,
        le=60,
        blank="the hob's",
        **headings.PRESSURE_ANGLE,
        help="A gear of another angle than the hob's is not cut.",
    )
    pitch_diameter_mm: float | None = declare(
        "Pitch diameter",
        default=None,
        symbol="d",
        blank="z m / cos β",
        **_DIAMETER,
        **headings.PITCH_DIAMETER,
        help="A cross-check: a gear whose teeth and helix give another one is not cut.",
    )

    tip_chamfer_mm: tuple[float, float] | None = declare(
        "Chamfer limits",
        default=None,
        parts=("min", "max"),
        ordered=True,
        blank="as for all",
        **SMALL,
        help="This gear's own limits of the radial chamfer, as finished.",
    )
    flank_class: int | None = declare(
        "ISO 1328 class", default=None, ge=1, le=12, blank="as for all", help="This gear's own, if it is not ground."
    )

    @property
    def signed_helix_deg(self) -> float:
        """Negative for a left hand."""
        return -abs(self.helix_angle_deg) if self.hand == "left" else self.helix_angle_deg

    def unused(self) -> Iterator[Unused]:
        if not self.helix_angle_deg:
            yield Unused("hand", "It counts only for a gear with a helix angle.")

    def check(self) -> None:
        if self.hand == "right" and self.helix_angle_deg < 0:
            raise InputError("hand", "must be left or empty, since the helix angle is negative")
        if self.hand and "helix_angle_deg" not in self.model_fields_set:
            raise InputError("helix_angle_deg", "is required for a gear with a hand; a spur gear's is 0")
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
    chamfer_start_mm: float | None = declare(
        "Chamfer start", default=None, symbol="h_F", blank="no ramp", **SIZE, help="Of a semi-topping hob's ramp."
    )
    chamfer_angle_deg: float = declare("Chamfer angle", default=45.0, symbol="α_K", **RAMP_ANGLE, help="Of that ramp.")
    root_radius_mm: float = declare("Root radius", default=0.0, **SIZE_OR_ZERO, help="At the bottom of the hob's gaps.")
    lead_angle_deg: float | None = declare(
        "Lead angle", default=None, symbol="γ", blank="the body's", **LEAD_ANGLE, help="As marked on this hob."
    )

    def unused(self) -> Iterator[Unused]:
        if self.chamfer_start_mm is None:
            yield Unused("chamfer_angle_deg", "Enter where this hob's chamfer ramp starts too.")

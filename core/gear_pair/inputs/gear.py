"""What one gear's drawing says of it alone: its thickness as a size, its blank, and how it is cut."""

from collections.abc import Iterator
from typing import Any

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused
from core.base.running.errors import InputError
from core.gear_pair.inputs.members import Each

THICKNESS_KEYS = ("span_mm", "over_balls_mm", "over_pins_mm", "chord_mm", "constant_chord_mm")
HOBBING_KEYS = ("protuberance_mm", "ramp_angle_deg", "grinding_stock_mm", "notch_radius_mm")


def _size(label: str, symbol: str, blank: str, help: str, **details: Any) -> Any:
    details = {"gt": 0, "le": 500_000} | details
    return declare(label, default=None, symbol=symbol, unit="mm", blank=blank, help=help, **details)


def _thickness(label: str, symbol: str, help: str, **details: Any) -> Any:
    help += " One size, or both limits. With given shifts it sets the allowance; with empty ones, the shift."
    return _size(label, symbol, "–", help, parts=("size", "other limit"), **details)


class ShaperInput(Inputs):
    """A shaper cutter. Its addendum and tip radius are the pair's cutter factors."""

    teeth: int = declare("Cutter's teeth", symbol="z_0", ge=8, le=300, help="Of the shaper cutter.")
    profile_shift: float = declare("Cutter's shift", default=0.0, symbol="x_0", ge=-2, le=2, help="When it is new.")
    tip_diameter_mm: float | None = _size(
        "Cutter's diameter", "d_a0", "by its addendum", "Outside, when it is new; it sets the cutter's addendum."
    )
    regrind_mm: float = declare(
        "Regrinding", default=0.0, symbol="Δb", unit="mm", ge=0, le=100, help="Ground off its face in its whole life."
    )
    relief_angle_deg: float = declare(
        "Tip relief angle",
        default=6.0,
        symbol="δ",
        unit="°",
        ge=1,
        le=15,
        help="Makes its shift fall as it is reground.",
    )

    def unused(self) -> Iterator[Unused]:
        if not self.regrind_mm:
            yield Unused("relief_angle_deg", "Enter how much is reground.")


class GearInput(Inputs):
    """The tables `pinion` and `wheel`."""

    span_mm: Each | None = _thickness("Span", "W_k", "Over span_teeth teeth.", group="Tooth thickness")
    over_balls_mm: Each | None = _thickness("Over balls", "M_dK", "Of ball_diameter_mm; between them in a ring.")
    over_pins_mm: Each | None = _thickness("Over pins", "M_dR", "Of ball_diameter_mm; for a rack, from its datum line.")
    chord_mm: Each | None = _thickness("Chord", "s_n", "Normal, on the reference cylinder.")
    constant_chord_mm: Each | None = _thickness("Constant chord", "s_c", "Where the basic rack touches.")

    bore_mm: float | None = _size("Bore", "d_i", "none", "Of an external gear.", group="Blank")
    keyway_width_mm: float | None = _size("Keyway width", "", "none", "In the bore, under a tooth of the lower face.")
    keyway_depth_mm: float | None = _size("Keyway depth", "t_2", "none", "Beyond the bore's circle, on its middle.")
    rim_mm: float | None = _size(
        "Rim",
        "s_R",
        "solid",
        "Under the roots. It gives a ring or a rack its back, for which the default is 4 modules.",
    )
    web_mm: float | None = _size("Web", "b_s", "none", "Its width under the rim. It enters the rating, not the solid.")

    protuberance_mm: float | None = _size(
        "Protuberance", "pr", "none", "Of the hob, normal to its flank.", le=20, group="Hobbing and grinding"
    )
    ramp_angle_deg: float | None = declare(
        "Its ramp's angle",
        default=None,
        symbol="α_p",
        unit="°",
        ge=0,
        le=35,
        blank="α / 2",
        help="Of the edge from the protuberance back to the hob's flank.",
    )
    grinding_stock_mm: float | None = _size(
        "Grinding stock",
        "q",
        "none",
        "On each flank. The hob stands further out for it, so the root is shallower.",
        le=20,
    )
    notch_radius_mm: float | None = _size(
        "Grinding wheel's edge", "ρ_g", "0.2 × m", "The radius of the notch, if stock exceeds protuberance.", le=100
    )
    shaper: ShaperInput | None = declare(
        "Cut by a shaper", default=None, start={"teeth": 25}, help="In place of a hob. A ring always is."
    )

    def check(self) -> None:
        first, *others = [key for key in THICKNESS_KEYS if getattr(self, key)] or [""]
        if others:
            raise InputError(others[0], f"must be empty while {first} gives the thickness")
        if (self.keyway_width_mm is None) != (self.keyway_depth_mm is None):
            raise InputError(
                "keyway_depth_mm" if self.keyway_width_mm else "keyway_width_mm", "is required for a keyway"
            )
        if self.keyway_width_mm and self.keyway_width_mm >= (self.bore_mm or 0):
            raise InputError("bore_mm", f"must be above the keyway's width, {self.keyway_width_mm:g} mm")
        if self.web_mm and not self.rim_mm:
            raise InputError("rim_mm", "is required with a web")

    def unused(self) -> Iterator[Unused]:
        if not self.protuberance_mm:
            yield Unused("ramp_angle_deg", "Enter a protuberance.")
        if (self.grinding_stock_mm or 0) <= (self.protuberance_mm or 0):
            yield Unused("notch_radius_mm", "A notch is ground only where the stock exceeds the protuberance.")

    @property
    def thickness_key(self) -> str | None:
        """The size that gives the tooth thickness, if one does."""
        return next((key for key in THICKNESS_KEYS if getattr(self, key)), None)

    @property
    def bore_reach(self) -> float:
        """How far from the axis the bore, or the corner of its keyway, reaches."""
        depth = (self.bore_mm or 0) / 2 + (self.keyway_depth_mm or 0)
        return (depth**2 + (self.keyway_width_mm or 0) ** 2 / 4) ** 0.5

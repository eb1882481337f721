"""What the user gives of a non-circular gear pair."""

from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, require_rising
from core.base.running.errors import InputError

WALKING_LOBES = 4
MAX_WHEEL_TEETH = 600
_MOST_SWING = 3.0  # e = 3b/H of the walking wheel
_WALKING = ("law", ("walking_wheel",))


class RatioPoint(Inputs):
    """The ratio at one place in a lobe."""

    position_percent: float = declare(
        "Wheel angle", unit="% of a lobe", ge=0, le=99, help="The positions must rise; the law then repeats."
    )
    ratio: float = declare("Relative ratio", ge=0.05, le=20, help="Pinion speed over wheel speed, to any common scale.")


class NoncircularGearsInput(Inputs):
    """The table `[noncircular_gears]`."""

    law: Literal["walking_wheel", "elliptical", "table"] = declare(
        "Law",
        default="walking_wheel",
        group="Ratio law",
        choices={"walking_wheel": "Walking wheel", "elliptical": "Elliptical pinion", "table": "Table"},
        help="How the ratio varies over one lobe of the wheel.",
    )
    hub_to_crank_mm: float = declare(
        "Hub to crank",
        symbol="a",
        unit="mm",
        ge=0,
        le=1e4,
        default=100.0,
        when=_WALKING,
        help="Of the walking wheel. The default is a published one's.",
    )
    crank_mm: float = declare(
        "Crank length",
        symbol="b",
        unit="mm",
        ge=0,
        le=1e4,
        default=50.0,
        when=_WALKING,
        help="Of the walking wheel. The default is a published one's.",
    )
    leg_mm: float = declare(
        "Leg length",
        symbol="c",
        unit="mm",
        gt=0,
        le=1e4,
        default=322.0,
        when=_WALKING,
        help="Of the walking wheel. The default is a published one's.",
    )
    blend_deg: float = declare(
        "Blend at the corners",
        unit="°",
        ge=0.5,
        le=22,
        default=5.0,
        when=_WALKING,
        help="Wheel angle on each side of a corner over which the law is rounded, so that teeth can be cut.",
    )
    lobes: int = declare(
        "Wheel lobes",
        symbol="N",
        ge=1,
        le=12,
        default=1,
        when=("law", ("elliptical", "table")),
        help="Pinion turns per wheel turn. The walking wheel always has 4.",
    )
    eccentricity: float = declare(
        "Eccentricity",
        symbol="e",
        ge=0,
        le=0.8,
        default=0.3,
        when=("law", ("elliptical",)),
        help="Of the pinion's ellipse, which turns about a focus.",
    )
    ratios: tuple[RatioPoint, ...] = declare(
        "Ratios",
        rows=(0, 100),
        default=(),
        when=("law", ("table",)),
        start={"position_percent": 0, "ratio": 1},
        help="Two or more points of one lobe, joined by a smooth periodic curve.",
    )
    centre_distance_mm: float = declare(
        "Centre distance", symbol="L", unit="mm", ge=5, le=5000, group="Gears", help="Between the two shafts."
    )
    pinion_teeth: int = declare(
        "Pinion teeth", symbol="z", ge=8, le=200, help="The wheel has as many on each lobe. The module follows."
    )
    pressure_angle_deg: float = declare(
        "Pressure angle", symbol="α", unit="°", ge=14.5, le=25, default=20.0, help="Of the cutter."
    )
    backlash_factor: float = declare(
        "Backlash over module",
        ge=0.01,
        le=0.3,
        default=0.04,
        help="Play along the pitch curve, shared equally by the gears.",
    )
    cutter_teeth: int | None = declare(
        "Cutter teeth",
        ge=10,
        le=200,
        default=None,
        blank="largest that fits",
        help="Of the rolling cutter. It must fit the hollows of both pitch curves.",
    )
    face_width_mm: float = declare(
        "Face width", unit="mm", ge=0.5, le=1000, default=10.0, group="Solids", help="Thickness of both gears."
    )
    bore_mm: tuple[float, float] | None = declare(
        "Bore",
        unit="mm",
        ge=0.1,
        le=5000,
        parts=("pinion", "wheel"),
        default=None,
        blank="auto",
        help="If empty, half of each gear's least root diameter.",
    )

    @property
    def wheel_lobes(self) -> int:
        """N."""
        return WALKING_LOBES if self.law == "walking_wheel" else self.lobes

    @property
    def ride_height_mm(self) -> float:
        """H = a − b + c."""
        return self.hub_to_crank_mm - self.crank_mm + self.leg_mm

    def check(self) -> None:
        if self.law == "walking_wheel":
            most = _MOST_SWING * (self.hub_to_crank_mm + self.leg_mm) / (3 + _MOST_SWING)
            if self.crank_mm > most:
                raise InputError("crank_mm", f"must be at most {most:.4g} mm, half of a + c")
        if self.law == "table" and len(self.ratios) < 2:
            raise InputError("ratios", "must have at least 2 rows")
        require_rising(self, "ratios", "position_percent", 0.5)
        if self.pinion_teeth * self.wheel_lobes > MAX_WHEEL_TEETH:
            most_teeth = MAX_WHEEL_TEETH // self.wheel_lobes
            raise InputError(
                "pinion_teeth", f"must be at most {most_teeth}, for a wheel of at most {MAX_WHEEL_TEETH} teeth"
            )

"""What the user gives of a drum."""

import math
from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError

REGIMES = {"sliding": "Slides back", "thrown": "Is thrown", "riding": "Rides round"}
FRICTION_DEG = (0.5, 80.0)


class RotatingDrumInput(Inputs):
    """The table `[rotating_drum]`."""

    radius_mm: float = declare(
        "Radius", symbol="r", unit="mm", ge=1, le=2e4, group="Drum", help="Of the grain's path on the wall."
    )
    friction_deg: float = declare(
        "Friction angle",
        symbol="φ",
        unit="°",
        ge=FRICTION_DEG[0],
        le=FRICTION_DEG[1],
        help="The slope at which the grain slides on the wall's material.",
    )
    friction_error_deg: float = declare(
        "Friction error",
        unit="°",
        ge=0,
        le=30,
        default=2.0,
        help="To either side. The regime must hold throughout. The default is a guess.",
    )
    regime: Literal["sliding", "thrown", "riding"] = declare(
        "The grain",
        default="thrown",
        group="Wanted",
        choices=REGIMES,
        help="A mixer slides its charge, a screen or tumbler throws it, and a centrifuge carries it round.",
    )
    impact_m_s: float | None = declare(
        "Impact speed",
        symbol="v",
        unit="m/s",
        ge=0.001,
        le=100,
        default=None,
        blank="hardest",
        when=("regime", ("thrown",)),
        help="At landing. Of the two drum speeds that give it, the lower is taken.",
    )
    impact_tolerance_percent: float = declare(
        "Impact tolerance",
        unit="%",
        ge=0.1,
        le=100,
        default=10.0,
        when=("regime", ("thrown",)),
        help="To either side of the wanted impact speed.",
    )
    lift_deg: float | None = declare(
        "Lift",
        symbol="β",
        unit="°",
        gt=0,
        lt=90,
        default=None,
        blank="midway",
        when=("regime", ("sliding",)),
        help="From the bottom to where the grain stops. It lies between the friction angle and 90°.",
    )
    speed_rpm: float | None = declare(
        "Drum speed",
        symbol="n",
        unit="rpm",
        ge=0.001,
        le=1e5,
        default=None,
        blank="as needed",
        help="Type one to judge it.",
    )

    @property
    def frictions(self) -> tuple[float, float, float]:
        """The least, nominal and greatest friction angle, in radians."""
        nominal, error = math.radians(self.friction_deg), math.radians(self.friction_error_deg)
        return nominal - error, nominal, nominal + error

    def check(self) -> None:
        most = min(self.friction_deg - FRICTION_DEG[0] / 2, 85 - self.friction_deg)
        if self.friction_error_deg > most:
            raise InputError("friction_error_deg", f"must be at most {most:g}° at this friction angle")
        if self.regime == "sliding" and self.lift_deg and self.lift_deg < self.friction_deg + 0.1:
            raise InputError(
                "lift_deg", f"must be at least {self.friction_deg + 0.1:g}°: any speed lifts to the friction angle"
            )

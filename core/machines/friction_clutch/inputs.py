"""What the user gives of a safety clutch."""

from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError

MOST_INTERFACES = 40


class FrictionClutchInput(Inputs):
    """The table `[friction_clutch]`."""

    set_torque_nm: float = declare(
        "Set torque",
        symbol="T",
        unit="N·m",
        ge=0.001,
        le=1e7,
        group="Wanted",
        help="The slip torque at the least friction.",
    )
    accuracy: float = declare(
        "Slip accuracy",
        symbol="K_T",
        ge=1.01,
        le=100,
        help="The greatest slip torque that may pass, over the set torque.",
    )
    friction: tuple[float, float] = declare(
        "Friction",
        symbol="f",
        ge=0.01,
        le=1.5,
        parts=("least", "greatest"),
        ordered=True,
        help="The limits of the linings' friction coefficient in service.",
    )
    ramp: Literal["variable", "fixed"] = declare(
        "Ramp",
        default="variable",
        group="Clutch",
        choices={"variable": "Variable angle", "fixed": "Fixed angle"},
        help="A variable ramp holds the torque exactly, but only once it has adapted to the friction.",
    )
    load_steepness: float = declare(
        "Load steepness",
        symbol="K",
        ge=1,
        le=1000,
        default=1.0,
        when=("ramp", ("variable",)),
        help="1 is the gentlest overload; the greatest friction over the least is a shock. It is not a rate in time.",
    )
    friction_radius_mm: float = declare(
        "Friction radius", symbol="R", unit="mm", ge=1, le=5000, help="Mean radius of the linings."
    )
    ball_circle_radius_mm: float = declare(
        "Ball circle radius", symbol="r", unit="mm", ge=1, le=5000, help="From the axis to the centres of the balls."
    )
    greatest_ramp_deg: float = declare(
        "Greatest ramp angle",
        symbol="α",
        unit="°",
        ge=5,
        le=75,
        default=45.0,
        help="Between a groove's flank and the axis. The balls' thrust is their tangential force times tan α.",
    )
    interfaces: int | None = declare(
        "Friction interfaces",
        symbol="z",
        ge=1,
        le=MOST_INTERFACES,
        default=None,
        blank="fewest",
        help="Pairs of rubbing faces. The stack has one disc more.",
    )
    lining_width_mm: float | None = declare(
        "Lining width",
        symbol="b",
        unit="mm",
        ge=0.1,
        le=5000,
        default=None,
        blank="0.4 R",
        group="Linings",
        help="Radial width of the rubbing faces.",
    )
    allowed_pressure_mpa: float | None = declare(
        "Allowed pressure",
        unit="MPa",
        ge=0.001,
        le=100,
        default=None,
        blank="not checked",
        help="From the lining's maker. More discs lower the pressure.",
    )

    @property
    def width_mm(self) -> float:
        """The lining's width in effect."""
        return self.lining_width_mm or 0.4 * self.friction_radius_mm

    @property
    def friction_spread(self) -> float:
        """The slip accuracy of a plain clutch."""
        return self.friction[1] / self.friction[0]

    def check(self) -> None:
        if self.width_mm > 1.8 * self.friction_radius_mm:
            raise InputError(
                "lining_width_mm", f"must be at most {1.8 * self.friction_radius_mm:g} mm, to leave a bore"
            )

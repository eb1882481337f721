"""What the user gives of a walking wheel."""

import math
from collections.abc import Iterator
from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused
from core.base.running.errors import InputError


class WalkingWheelInput(Inputs):
    """The table `[walking_wheel]`."""

    hub_to_crank_mm: float = declare(
        "Hub to crank",
        symbol="a",
        unit="mm",
        ge=1,
        le=1e4,
        group="Wheel",
        help="From the hub's axis to a crank's axis.",
    )
    crank_mm: float = declare(
        "Crank length", symbol="b", unit="mm", ge=0.1, le=5000, help="It must be below a quarter of a + c."
    )
    leg_mm: float = declare(
        "Leg length", symbol="c", unit="mm", ge=1, le=1e4, help="From the crank pin to the middle of the sole."
    )
    shoe: Literal["level", "round"] = declare(
        "Shoe",
        default="level",
        choices={"level": "Level ride", "round": "Round"},
        help="The level-ride sole keeps the axle at one height. A round one is an arc.",
    )
    sole_radius_mm: float | None = declare(
        "Sole radius",
        unit="mm",
        ge=0.1,
        le=2e4,
        default=None,
        blank="smoothest",
        when=("shoe", ("round",)),
        help="Of the arc. If empty, the one with the least rise and fall.",
    )
    shoe_width_mm: float = declare("Shoe width", unit="mm", ge=1, le=2000, default=60.0, help="For the solids only.")
    wheel_load_n: float = declare(
        "Wheel load", symbol="G", unit="N", ge=0.01, le=1e7, group="Loads", help="The ground's reaction on this wheel."
    )
    pull_n: float = declare("Drawbar pull", symbol="F", unit="N", ge=0, le=1e7, help="Of this wheel.")
    rolling_resistance: float = declare(
        "Rolling resistance", symbol="ψ", ge=0, le=1, default=0.05, help="The coefficient, on this ground."
    )
    shoe_weight_n: float = declare("Shoe weight", unit="N", ge=0, le=1e6, default=0.0, help="Of one shoe.")
    leg_weight_n: float = declare(
        "Leg weight", unit="N", ge=0, le=1e6, default=0.0, help="Of the middle of a leg, which joins two shoes."
    )
    shoe_centre_mm: float | None = declare(
        "Pin to shoe's centre",
        unit="mm",
        ge=0,
        le=1e4,
        default=None,
        blank="0.75 c",
        help="From the crank pin to the shoe's centre of mass.",
    )
    ground_friction: float = declare(
        "Ground friction",
        ge=0.01,
        le=2,
        default=0.6,
        group="Limits",
        help="The greatest pull over the wheel load. The default is a guess for firm soil.",
    )
    allowed_bounce_mm: float = declare(
        "Allowed rise and fall",
        unit="mm",
        ge=0.001,
        le=1000,
        default=1.0,
        when=("shoe", ("round",)),
        help="Of the axle, on level ground.",
    )
    allowed_torque_nm: float | None = declare(
        "Allowed crank torque",
        unit="N·m",
        ge=0.001,
        le=1e8,
        default=None,
        blank="not checked",
        help="What a crank and its gears carry.",
    )
    allowed_strain_percent: float | None = declare(
        "Allowed track strain",
        unit="%",
        ge=0.001,
        le=100,
        default=None,
        blank="not checked",
        help="The change of length that the track may take, 12 times in a turn.",
    )

    @property
    def arc_radius_mm(self) -> float:
        """Of a round sole. The smoothest puts the axle as high at the change of shoes as at mid-stance."""
        return self.sole_radius_mm or self.hub_to_crank_mm + self.leg_mm - (2 + math.sqrt(2)) * self.crank_mm

    @property
    def centre_mm(self) -> float:
        """From the crank pin to the shoe's centre of mass."""
        return 0.75 * self.leg_mm if self.shoe_centre_mm is None else self.shoe_centre_mm

    def unused(self) -> Iterator[Unused]:
        if not self.shoe_weight_n:
            yield Unused("shoe_centre_mm", "It counts only when the shoe has a weight.")

    def check(self) -> None:
        reach = self.hub_to_crank_mm + self.leg_mm
        if self.crank_mm >= reach / 4:
            raise InputError("crank_mm", f"must be below {reach / 4:g} mm, a quarter of a + c, or the sole has a cusp")
        if self.shoe == "round" and self.arc_radius_mm > reach:
            raise InputError("sole_radius_mm", f"must be at most a + c, {reach:g} mm")
        if self.centre_mm > self.leg_mm:
            raise InputError("shoe_centre_mm", f"must be at most the leg length, {self.leg_mm:g} mm")

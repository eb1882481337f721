"""What the user gives of an elliptical panel."""

from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError

LARGEST_STRAIN = 0.05  # the material's curve is followed up to this strain intensity


class EllipticalShellInput(Inputs):
    """The table `[elliptical_shell]`."""

    free_axis_mm: float = declare(
        "Semi-axis, free edge",
        symbol="b",
        unit="mm",
        ge=1,
        le=2e4,
        group="Panel",
        help="From the centre to the free edge, at mid-wall.",
    )
    clamp_axis_mm: float = declare(
        "Semi-axis, clamp",
        symbol="c",
        unit="mm",
        ge=1,
        le=2e4,
        help="From the centre to the clamped edge, at mid-wall.",
    )
    wall_mm: float = declare("Wall", symbol="h", unit="mm", ge=0.02, le=500, help="Its thickness.")
    length_mm: float = declare("Length", unit="mm", ge=1, le=1e5, help="Along the straight edges.")
    pressure_mpa: float = declare(
        "Pressure", symbol="q", unit="MPa", ge=1e-7, le=200, group="Load", help="On the hollow side, applied once."
    )
    safety_factor: float = declare(
        "Safety on first yield",
        ge=0.3,
        le=10,
        default=1.5,
        help="The wanted ratio of the pressure at first yield to the pressure. Below 1 it allows yielding.",
    )
    youngs_modulus_mpa: float = declare(
        "Young's modulus", symbol="E", unit="MPa", ge=100, le=1e6, group="Material", help="Elastic."
    )
    poisson_ratio: float = declare("Poisson's ratio", symbol="ν", gt=0, le=0.49, default=0.3, help="Elastic.")
    yield_mpa: float = declare("Yield stress", unit="MPa", ge=1, le=5000, help="In simple tension.")
    hardening_mpa: float = declare(
        "Hardening slope",
        unit="MPa",
        ge=0,
        le=1e6,
        default=0.0,
        help="Of stress intensity on strain intensity, just after yield. With 0 there is no hardening.",
    )
    hardening_bend_mpa: float = declare(
        "Hardening bend",
        unit="MPa",
        ge=-1e7,
        le=0,
        default=0.0,
        help="The factor of the squared strain in the hardening curve.",
    )
    volume: Literal["kept", "poisson"] = declare(
        "Beyond yield",
        default="kept",
        choices={"kept": "Flow keeps volume", "poisson": "ν stays constant"},
        help="Metals keep their volume in plastic flow.",
    )

    @property
    def least_radius(self) -> float:
        """The smallest radius of curvature of the mid-wall."""
        small, large = sorted((self.free_axis_mm, self.clamp_axis_mm))
        return small**2 / large

    @property
    def yield_strain(self) -> float:
        """The strain intensity at yield."""
        return 2 * (1 + self.poisson_ratio) * self.yield_mpa / (3 * self.youngs_modulus_mpa)

    def check(self) -> None:
        if self.wall_mm >= self.least_radius:
            raise InputError("wall_mm", f"must be below the smallest radius of curvature, {self.least_radius:.4g} mm")
        if self.yield_mpa > (highest := self.youngs_modulus_mpa / 25):
            raise InputError("yield_mpa", f"must be at most 4 % of Young's modulus, {highest:g} MPa")
        if self.hardening_mpa >= (elastic := self.yield_mpa / self.yield_strain):
            raise InputError("hardening_mpa", f"must be below the elastic slope, {elastic:.0f} MPa")
        if self.hardening_bend_mpa < (least := -self.hardening_mpa / (2 * (LARGEST_STRAIN - self.yield_strain))):
            raise InputError(
                "hardening_bend_mpa", f"must be at least {least:z.5g} MPa, or the curve falls before 5 % strain"
            )

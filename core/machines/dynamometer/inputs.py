"""What the user gives of a dynamometer and the cut that it measures."""

import math

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError

DAMPING_RATIOS = (0.005, 20.0)


class DynamometerInput(Inputs):
    """The table `[dynamometer]`."""

    mass_kg: float = declare(
        "Modal mass",
        symbol="M",
        unit="kg",
        ge=0.001,
        le=1000,
        group="Cutter and dynamometer",
        help="All that moves with the cutter.",
    )
    stiffness_kn_mm: float = declare(
        "Stiffness",
        symbol="K",
        unit="kN/mm",
        ge=0.01,
        le=1e4,
        help="At the cutter, along the force. 1 kN/mm is 1 N/µm.",
    )
    damping_n_s_mm: float = declare(
        "Damping", symbol="η", unit="N·s/mm", ge=1e-4, le=1e4, help="Viscous. From a tap test it is 2 ζ √(K M)."
    )
    speed_m_min: float = declare(
        "Cutting speed", symbol="V", unit="m/min", ge=0.1, le=5000, group="Cut", help="At which you want to measure."
    )
    bump_length_mm: float = declare(
        "Bump length",
        symbol="H",
        unit="mm",
        ge=0.05,
        le=2000,
        help="The shortest rise and fall of the depth that is to be measured: half a wave.",
    )
    bump_height_mm: float = declare(
        "Bump height",
        symbol="t",
        unit="mm",
        ge=0.001,
        le=30,
        default=0.5,
        help="The greatest depth of cut. It scales the forces, and not the errors.",
    )
    force_constant_n: float = declare(
        "Force at 1 mm depth",
        unit="N",
        ge=1,
        le=1e5,
        default=1591.0,
        help="The default is illustrative. It scales the forces, and not the errors.",
    )
    depth_exponent: float = declare(
        "Depth exponent", symbol="Y", ge=0.3, le=1.5, default=0.67, help="The force grows as the depth to this power."
    )
    allowed_error_percent: float = declare(
        "Allowed error",
        unit="%",
        ge=0.1,
        le=50,
        default=5.0,
        group="Wanted",
        help="Of the peak of one bump, and of the amplitude of a steady wave.",
    )
    allowed_lag_ms: float | None = declare(
        "Allowed lag", unit="ms", ge=1e-4, le=1000, default=None, blank="not checked", help="At the cutting speed."
    )

    @property
    def natural_rad_s(self) -> float:
        """The undamped natural frequency."""
        return math.sqrt(1e6 * self.stiffness_kn_mm / self.mass_kg)

    @property
    def damping_ratio(self) -> float:
        """The share of critical damping."""
        return 1000 * self.damping_n_s_mm / (2 * self.mass_kg * self.natural_rad_s)

    @property
    def resonant_speed(self) -> float:
        """The cutting speed, in m/min, at which the bump takes half a natural period."""
        return 60 * self.bump_length_mm * self.natural_rad_s / (1000 * math.pi)

    def check(self) -> None:
        if not DAMPING_RATIOS[0] <= self.damping_ratio <= DAMPING_RATIOS[1]:
            low, high = (ratio * self.damping_n_s_mm / self.damping_ratio for ratio in DAMPING_RATIOS)
            raise InputError(
                "damping_n_s_mm", f"must be from {low:.3g} to {high:.3g} N·s/mm for this mass and stiffness"
            )

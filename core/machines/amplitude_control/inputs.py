"""What the user gives of a self-excited mode."""

import math
from typing import Any, Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError


def _force(label: str, help: str) -> Any:
    return declare(label, unit="N", ge=-1e9, le=1e9, default=0.0, help=help)


class AmplitudeControlInput(Inputs):
    """The table `[amplitude_control]`."""

    mass_kg: float = declare(
        "Modal mass", symbol="m", unit="kg", ge=1e-6, le=1e7, group="Mode", help="At the point where the actuator acts."
    )
    frequency_hz: float = declare(
        "Natural frequency", symbol="f_0", unit="Hz", ge=0.01, le=1e5, help="Of small, undamped motion."
    )
    excitation_per_s: float = declare(
        "Self-excitation",
        symbol="e",
        unit="1/s",
        ge=1e-4,
        le=1e7,
        help="Negative damping over mass. Without other damping, small motion grows as exp(e t/2).",
    )
    reversal_mm: float = declare(
        "Excitation ends at",
        symbol="a",
        unit="mm",
        ge=1e-6,
        le=1e4,
        help="The displacement beyond which the excitation damps. The free amplitude is about twice this.",
    )
    law: Literal["quadratic", "quartic"] = declare(
        "Excitation law",
        default="quadratic",
        choices={"quadratic": "1 − (x/a)²", "quartic": "1 − (x/a)⁴"},
        help="The first is Van der Pol's.",
    )
    amplitude_mm: float = declare(
        "Wanted amplitude",
        symbol="A",
        unit="mm",
        ge=1e-7,
        le=1e5,
        group="Control",
        help="Below the free amplitude to suppress the motion, above it to boost it.",
    )
    wanted_frequency_hz: float | None = declare(
        "Wanted frequency",
        unit="Hz",
        ge=0.001,
        le=1e6,
        default=None,
        blank="natural",
        help="A change of frequency costs much force.",
    )
    amplitude_tolerance_percent: float = declare(
        "Amplitude tolerance", unit="%", ge=0.1, le=90, default=10.0, help="To either side of the wanted amplitude."
    )
    gain_error_percent: float = declare(
        "Velocity gain error",
        unit="%",
        ge=0,
        le=50,
        default=1.0,
        help="To either side. A small amplitude is very sensitive to it. The default is a guess.",
    )
    actuator_force_n: float | None = declare(
        "Actuator force",
        symbol="u",
        unit="N",
        ge=1e-9,
        le=1e9,
        default=None,
        blank="not checked",
        help="The greatest that it can give.",
    )
    damping_ns_mm: float = declare(
        "Viscous damping",
        unit="N·s/mm",
        ge=-1e7,
        le=1e7,
        default=0.0,
        group="Further forces",
        help="A negative one feeds the motion.",
    )
    friction_n: float = _force("Dry friction", "Against the motion. A negative one feeds it.")
    quadratic_damping_n: float = _force("Quadratic damping", "Its force at the speed 2π f_0 a.")
    cubic_damping_n: float = _force("Cubic damping", "Its force at the speed 2π f_0 a.")
    preload_n: float = _force("Preload", "A constant force towards the centre. A negative one pushes away from it.")
    quadratic_spring_n: float = _force("Quadratic spring", "Its force at the displacement a. A negative one softens.")
    cubic_spring_n: float = _force("Cubic spring", "Its force at the displacement a. A negative one softens.")

    @property
    def omega(self) -> float:
        """The natural angular frequency, in rad/s."""
        return 2 * math.pi * self.frequency_hz

    @property
    def unit_force(self) -> float:
        """The linear spring's force at the displacement a, in N."""
        return self.mass_kg * self.omega**2 * self.reversal_mm / 1000

    @property
    def amplitude_ratio(self) -> float:
        """The wanted amplitude over a."""
        return self.amplitude_mm / self.reversal_mm

    @property
    def frequency_ratio(self) -> float:
        """The wanted frequency over the natural one."""
        return (self.wanted_frequency_hz or self.frequency_hz) / self.frequency_hz

    def check(self) -> None:
        if not 1e-4 * self.omega <= self.excitation_per_s <= 20 * self.omega:
            raise InputError(
                "excitation_per_s",
                f"must be from {1e-4 * self.omega:.4g} to {20 * self.omega:.4g} 1/s at this frequency",
            )
        if not 0.02 <= self.amplitude_ratio <= 5:
            raise InputError(
                "amplitude_mm", f"must be from {0.02 * self.reversal_mm:g} to {5 * self.reversal_mm:g} mm for this a"
            )
        if not 0.2 <= self.frequency_ratio <= 5:
            raise InputError(
                "wanted_frequency_hz", f"must be from {0.2 * self.frequency_hz:g} to {5 * self.frequency_hz:g} Hz"
            )
        for key in ("friction", "quadratic_damping", "cubic_damping", "preload", "quadratic_spring", "cubic_spring"):
            if abs(getattr(self, f"{key}_n")) > 10 * self.unit_force:
                raise InputError(
                    f"{key}_n", f"must be within ±{10 * self.unit_force:.4g} N, ten times the spring's force at a"
                )
        if abs(self.damping_ns_mm) > (most := 20 * self.mass_kg * self.omega / 1000):
            raise InputError("damping_ns_mm", f"must be within ±{most:.4g} N·s/mm, ten times the critical damping")

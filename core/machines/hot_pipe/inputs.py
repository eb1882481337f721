"""What the user gives of a hot pipe."""

import math
from collections.abc import Iterator
from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused, require_rising
from core.base.running.errors import InputError

RADIUS_RATIOS = (1.001, 10.0)
TEMPERATURES_C = (-100.0, 1500.0)
TYPICAL_ACTIVATION_KJ_MOL = 400  # a first guess for creep-resisting steel, offered only on a button


class PressurePoint(Inputs):
    """The pressure at a later time."""

    time_h: float = declare("Time", unit="h", ge=1e-3, le=1e7, help="The times must rise.")
    pressure_mpa: float = declare(
        "Pressure", unit="MPa", ge=0, le=2000, help="Linear between the points, and constant after the last."
    )


class HeatFlux(Inputs):
    """Heat that flows from the bore through the wall."""

    flux_kw_m2: float = declare("Flux at the bore", symbol="q", unit="kW/m²", ge=-1e4, le=1e4, help="Positive outward.")
    conductivity_w_m_k: float = declare("Conductivity", symbol="λ", unit="W/(m·K)", ge=0.1, le=500, help="Of the wall.")


class Plasticity(Inputs):
    """The power law strain = A_p σ^B_p, given by its value at the yield stress."""

    strain_at_yield_percent: float = declare(
        "Strain at yield", unit="%", ge=0.001, le=5, default=0.2, help="The value of A_p σ^B_p at the yield stress."
    )
    exponent: float = declare("Exponent", symbol="B_p", ge=1, le=30, help="A higher one hardens less.")


class HotPipeInput(Inputs):
    """The table `[hot_pipe]`."""

    inner_radius_mm: float = declare(
        "Inner radius", symbol="a", unit="mm", ge=0.1, le=1e4, group="Pipe", help="Radius of the bore."
    )
    outer_radius_mm: float = declare(
        "Outer radius", symbol="b", unit="mm", ge=0.1, le=2e4, help="Radius of the outside."
    )
    ends: Literal["closed", "held"] = declare(
        "Ends",
        default="closed",
        choices={"closed": "Closed, free to grow", "held": "Held axially"},
        help="Closed ends carry the pressure; held ends allow no axial strain at all.",
    )
    pressure_mpa: float = declare(
        "Pressure", symbol="p", unit="MPa", ge=0, le=2000, group="Service", help="Internal pressure at the start."
    )
    bore_temperature_c: float | None = declare(
        "Bore temperature",
        symbol="T_i",
        unit="°C",
        ge=TEMPERATURES_C[0],
        le=TEMPERATURES_C[1],
        default=None,
        blank="as outside",
        help="Leave it empty for an even temperature, or to give a heat flux.",
    )
    outside_temperature_c: float = declare(
        "Outside temperature",
        symbol="T_o",
        unit="°C",
        ge=TEMPERATURES_C[0],
        le=TEMPERATURES_C[1],
        help="Temperature of the outer surface.",
    )
    stress_free_temperature_c: float = declare(
        "Stress-free at",
        symbol="T_0",
        unit="°C",
        ge=TEMPERATURES_C[0],
        le=TEMPERATURES_C[1],
        default=20.0,
        help="Temperature at which the pipe has the given size and no stress.",
    )
    duration_h: float = declare("Service life", unit="h", ge=0.01, le=1e7, help="Time to follow.")
    strain_limit_percent: float = declare(
        "Creep strain limit",
        unit="%",
        ge=0.01,
        le=10,
        default=1.0,
        help="Allowed equivalent creep strain, anywhere in the wall.",
    )
    youngs_modulus_mpa: float = declare(
        "Young's modulus",
        symbol="E",
        unit="MPa",
        ge=100,
        le=1e6,
        group="Material, when hot",
        help="Taken as constant through the wall.",
    )
    poisson_ratio: float = declare("Poisson's ratio", symbol="ν", ge=0, le=0.499, default=0.3, help="Elastic.")
    expansion_per_k: float = declare(
        "Expansion", symbol="α", unit="1/K", ge=0, le=3e-4, help="Mean coefficient of thermal expansion."
    )
    yield_mpa: float = declare(
        "Yield stress", symbol="σ_y", unit="MPa", ge=1, le=5000, help="At the service temperature."
    )
    creep_rate_per_h: float = declare(
        "Creep rate",
        unit="1/h",
        ge=1e-20,
        le=1e-2,
        group="Creep law",
        help="Steady creep rate at the stress and temperature below.",
    )
    creep_stress_mpa: float = declare("Creep stress", unit="MPa", ge=0.1, le=5000, help="Stress of that creep rate.")
    creep_temperature_c: float | None = declare(
        "Creep temperature",
        unit="°C",
        ge=TEMPERATURES_C[0],
        le=TEMPERATURES_C[1],
        default=None,
        blank="not needed",
        help="Temperature of that creep rate; required with an activation energy.",
    )
    creep_exponent: float = declare(
        "Stress exponent", symbol="m", ge=1, le=15, help="Norton's exponent. Steels often have 5 to 6."
    )
    activation_energy_kj_mol: float = declare(
        "Activation energy",
        symbol="Q",
        unit="kJ/mol",
        ge=0,
        le=800,
        default=0.0,
        help="With 0, creep does not depend on temperature.",
    )
    pressure_history: tuple[PressurePoint, ...] = declare(
        "Later pressures",
        rows=(0, 200),
        default=(),
        group="Later pressures",
        start={"time_h": 1000, "pressure_mpa": 10},
        help="For a pressure that varies.",
    )
    heat_flux: HeatFlux | None = declare(
        "Bore temperature from a heat flux",
        default=None,
        start={"flux_kw_m2": 10, "conductivity_w_m_k": 22},
        help="In place of the bore temperature.",
    )
    plasticity: Plasticity | None = declare(
        "Yielding at first loading", default=None, start={"exponent": 6}, help="Without it, a stress above yield fails."
    )

    @property
    def bore_c(self) -> float:
        """The bore's temperature: given, or T_o + (q a / λ) ln(b/a)."""
        if flux := self.heat_flux:
            rise = flux.flux_kw_m2 * self.inner_radius_mm / flux.conductivity_w_m_k
            return self.outside_temperature_c + rise * math.log(self.outer_radius_mm / self.inner_radius_mm)
        return self.outside_temperature_c if self.bore_temperature_c is None else self.bore_temperature_c

    @property
    def temperature_is_ignored(self) -> bool:
        """Whether part of the wall is not at the creep rate's temperature, with no law for the difference."""
        wall = {self.bore_c, self.outside_temperature_c}
        return (
            not self.activation_energy_kj_mol
            and self.creep_temperature_c is not None
            and wall != {self.creep_temperature_c}
        )

    def unused(self) -> Iterator[Unused]:
        if self.temperature_is_ignored:
            yield Unused(
                "creep_temperature_c",
                "With no activation energy, the wall creeps as if it were at that temperature. "
                "Enter the activation energy of your material.",
                f"Assume {TYPICAL_ACTIVATION_KJ_MOL} kJ/mol",
                {"activation_energy_kj_mol": TYPICAL_ACTIVATION_KJ_MOL},
            )

    def check(self) -> None:
        low, high = (ratio * self.inner_radius_mm for ratio in RADIUS_RATIOS)
        if not low <= self.outer_radius_mm <= high:
            raise InputError("outer_radius_mm", f"must be from {low:g} to {high:g} mm for this bore")
        if self.heat_flux and self.bore_temperature_c is not None:
            raise InputError("bore_temperature_c", "must be left empty when a heat flux is given")
        if not TEMPERATURES_C[0] <= self.bore_c <= TEMPERATURES_C[1]:
            limits = f"from {TEMPERATURES_C[0]:g} to {TEMPERATURES_C[1]:g} °C"
            raise InputError("heat_flux.flux_kw_m2", f"puts the bore at {self.bore_c:.0f} °C; it must be {limits}")
        if self.activation_energy_kj_mol and self.creep_temperature_c is None:
            raise InputError("creep_temperature_c", "is required when the activation energy is above 0")
        require_rising(self, "pressure_history", "time_h", 1e-3)

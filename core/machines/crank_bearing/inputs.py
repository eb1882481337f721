"""What the user gives of a crank bearing."""

import itertools

import resources
from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, require_rising
from core.base.running.errors import InputError

MAX_RELATIVE_CLEARANCE = 0.02  # the film must be thin against the radius
FITTED_ARC_DEG = 120.0
LENGTH_RATIOS = (0.02, 5.0)


class OilPoint(Inputs):
    """The oil at one temperature."""

    temperature_c: float = declare(
        "Temperature", unit="°C", ge=-40, le=300, help="At which the oil has these properties."
    )
    viscosity_mpa_s: float = declare("Viscosity", symbol="μ", unit="mPa·s", ge=0.5, le=1e5, help="Dynamic viscosity.")
    specific_heat_j_kg_k: float = declare(
        "Specific heat", unit="J/(kg·K)", ge=500, le=5000, help="Heat capacity per kilogram."
    )
    density_kg_m3: float = declare("Density", unit="kg/m³", ge=500, le=1400, help="Density of the oil.")


class LoadPoint(Inputs):
    """One point of the load diagram."""

    angle_deg: float = declare("Crank angle", unit="°", ge=-720, le=1440, help="The angles must rise.")
    load_n: float = declare("Load", unit="N", ge=1e-3, le=1e8, help="The size of the load at that angle.")


class CrankBearingInput(Inputs):
    """The table `[crank_bearing]`."""

    diameter_mm: float = declare(
        "Journal diameter",
        symbol="d",
        unit="mm",
        ge=2,
        le=2000,
        group="Bearing",
        help="Diameter of the crankpin or main journal.",
    )
    length_mm: float = declare(
        "Working length",
        symbol="L",
        unit="mm",
        ge=0.5,
        le=4000,
        help="Length of the loaded surface. The fits cover L/d from 0.1 to 2.",
    )
    clearance_um: float = declare(
        "Clearance",
        symbol="Δ",
        unit="µm",
        ge=1,
        le=5000,
        help="Diametral clearance when running; usually 0.5 to 1.5 µm per mm of diameter.",
    )
    speed_rpm: float = declare("Speed", symbol="n", unit="rpm", ge=1, le=1e5, group="Duty", help="Speed of the shaft.")
    load_n: float = declare(
        "Mean load",
        symbol="R",
        unit="N",
        ge=1e-3,
        le=1e8,
        help="Load averaged over the cycle. It sets the temperature.",
    )
    heavy_load_n: float | None = declare(
        "Heavy load",
        symbol="R_hi",
        unit="N",
        ge=1e-3,
        le=1e8,
        default=None,
        blank="mean load",
        help="Load averaged over the heavily loaded part of the cycle. It sets the film.",
    )
    feed_pressure_mpa: float = declare(
        "Feed pressure", symbol="p_in", unit="MPa", ge=0, le=10, help="Gauge pressure of the oil supply."
    )
    feed_temperature_c: float = declare(
        "Feed temperature", symbol="T_in", unit="°C", ge=-20, le=200, help="Temperature of the oil supply."
    )
    feed_hole_mm: float | None = declare(
        "Oil hole", unit="mm", ge=0.1, le=500, default=None, blank="length / 4",
        help="Diameter of the one hole that feeds the unloaded zone. The balance is checked again with its flow.",
    )  # fmt: skip
    allowed_film_um: float | None = declare(
        "Allowed film",
        symbol="h_min",
        unit="µm",
        gt=0,
        le=1000,
        default=None,
        blank="not checked",
        group="Limits",
        help="Least film for your surfaces and filter.",
    )
    allowed_temperature_c: float = declare(
        "Allowed temperature",
        unit="°C",
        ge=0,
        le=300,
        default=120.0,
        help="Highest mean oil temperature. The default is Mechdesk's own; take yours from the oil and the lining.",
    )
    reynolds: bool = declare(
        "Solve the Reynolds equation",
        default=True,
        group="Reynolds solution",
        help="Solve for the pressure in the film, which confirms the power-law fits or replaces them.",
    )
    arc_deg: float = declare(
        "Loaded arc",
        unit="°",
        ge=60,
        le=360,
        default=FITTED_ARC_DEG,
        when=("reynolds", (True,)),
        help="Arc that carries the film, centred on the load. 360° is a full bearing; the fits describe 120°.",
    )
    oil: tuple[OilPoint, ...] = declare(
        "Oil",
        rows=(1, 30),
        group="Oil",
        default=tuple(OilPoint(**row) for row in resources.read_data("crank_bearing")["oil"]),
        help="Your oil at rising temperatures; one row is a constant viscosity. The default is M-16-G2(k).",
    )
    load_diagram: tuple[LoadPoint, ...] = declare(
        "Load diagram",
        rows=(0, 1500),
        default=(),
        group="Load diagram",
        start={"angle_deg": 0, "load_n": 1000},
        help="Load against crank angle, for the film over the cycle.",
    )
    shell_thickness_mm: float | None = declare(
        "Shell thickness",
        unit="mm",
        ge=0.1,
        le=500,
        default=None,
        blank="d / 20",
        group="Solids",
        help="Wall of the exported half-shells.",
    )

    @property
    def shell_mm(self) -> float:
        """The wall of the exported half-shells."""
        return self.shell_thickness_mm or self.diameter_mm / 20

    @property
    def feed_hole(self) -> float:
        """The oil hole's diameter in mm."""
        return self.feed_hole_mm or self.length_mm / 4

    def check(self) -> None:
        if self.feed_hole >= self.length_mm:
            raise InputError("feed_hole_mm", f"must be below the length, {self.length_mm:g} mm")
        low, high = (ratio * self.diameter_mm for ratio in LENGTH_RATIOS)
        if not low <= self.length_mm <= high:
            raise InputError("length_mm", f"must be from {low:g} to {high:g} mm for this diameter")
        if self.clearance_um > (most := 1000 * MAX_RELATIVE_CLEARANCE * self.diameter_mm):
            raise InputError("clearance_um", f"must be at most {most:g} µm, 2 % of the diameter")
        if self.heavy_load_n is not None and self.heavy_load_n < self.load_n:
            raise InputError("heavy_load_n", f"must be at least the mean load, {self.load_n:g} N")
        require_rising(self, "oil", "temperature_c", 1.0)
        require_rising(self, "load_diagram", "angle_deg")
        for index, (colder, hotter) in enumerate(itertools.pairwise(self.oil), 1):
            most = colder.viscosity_mpa_s * min(1, hotter.density_kg_m3 / colder.density_kg_m3)
            if hotter.viscosity_mpa_s >= most and hotter.viscosity_mpa_s != colder.viscosity_mpa_s:
                raise InputError(
                    f"oil.{index}.viscosity_mpa_s", f"must be below {most:.4g} mPa·s: oil thins as it warms"
                )

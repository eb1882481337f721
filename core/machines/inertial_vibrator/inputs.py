"""What the user gives of an asymmetric vibrator."""

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs

MOST_PAIRS = 6


class InertialVibratorInput(Inputs):
    """The table `[inertial_vibrator]`."""

    force_kn: float = declare(
        "Forward force", symbol="F_1", unit="kN", ge=0.001, le=1e4, group="Vibrator", help="The wanted peak."
    )
    speed_rpm: float = declare(
        "Slowest shafts",
        symbol="n",
        unit="rpm",
        ge=10,
        le=3e4,
        help="The next pair turns twice as fast, the third three times.",
    )
    pairs: int | None = declare(
        "Shaft pairs",
        ge=1,
        le=MOST_PAIRS,
        default=None,
        blank="fewest",
        help="If empty, the fewest whose reverse peak stays below the resistance.",
    )
    phase_error_deg: float = declare(
        "Phase error",
        unit="°",
        ge=0,
        le=45,
        default=5.0,
        help="How far each faster pair may lead or lag, in its own shafts' angle. The default is a guess.",
    )
    resistance_kn: float = declare(
        "Resistance to travel",
        symbol="P",
        unit="kN",
        ge=0.001,
        le=1e4,
        group="Machine",
        help="Of the soil on the blade. A greater reverse peak pulls the blade back.",
    )
    pull_kn: float = declare(
        "Tractor pull", symbol="F_t", unit="kN", ge=0, le=1e4, default=0.0, help="It adds to the forward peak."
    )
    machine_mass_kg: float | None = declare(
        "Machine mass",
        unit="kg",
        ge=0.1,
        le=1e7,
        default=None,
        blank="not given",
        help="For the adhesion that a tractor alone would need.",
    )
    thickness_mm: float = declare(
        "Thickness",
        unit="mm",
        ge=1,
        le=5000,
        default=100.0,
        group="Weights",
        help="Along the shaft. Each weight is a half disc, whose radius follows.",
    )
    density_kg_m3: float = declare(
        "Density", unit="kg/m³", ge=500, le=23000, default=7850.0, help="The default is that of steel."
    )

"""What the user gives of a planetary rotary pump."""

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError

MOST_LOBE_TEETH = 500  # they take several seconds


class RotaryPumpInput(Inputs):
    """The table `[rotary_pump]`."""

    rotor_lobes: int = declare(
        "Rotor lobes", symbol="M", ge=1, le=20, group="Layout", help="Published layouts have 1 to 9."
    )
    stator_lobes: int = declare(
        "Stator lobes",
        symbol="N",
        ge=1,
        le=24,
        help="Published layouts have as many as the rotor's, or one or two more.",
    )
    ramp_share: float = declare(
        "Share on ramps",
        symbol="τ",
        ge=0.1,
        le=1,
        default=1.0,
        help="1 gives harmonic lobes. Less gives dwell lobes: arcs joined by half-cosine ramps.",
    )
    allowed_retention_deg: float = declare(
        "Allowed retention angle",
        symbol="λ",
        unit="°",
        ge=5,
        le=80,
        default=42.25,
        help="Greatest wedge angle at which a satellite stays in place; 40° to 50°.",
    )
    lobe_depth: float | None = declare(
        "Lobe depth factor",
        symbol="k",
        ge=0.001,
        le=0.6,
        default=None,
        blank="the deepest",
        help="Wave amplitude over the mean orbit radius.",
    )
    satellite_teeth: int = declare(
        "Satellite teeth",
        symbol="Z_3",
        ge=5,
        le=40,
        group="Gears",
        help="Usually 8 to 12; about 20 only at low pressure.",
    )
    satellite_shift: float = declare(
        "Satellite shift", symbol="X_3", ge=-0.5, le=1, default=0.4, help="Profile shift; usually 0.3 to 0.5."
    )
    rotor_teeth: float | None = declare(
        "Rotor teeth",
        symbol="Z_1",
        ge=5,
        le=2000,
        default=None,
        blank="from the layout",
        help="It sets the size of the layout, and need not be whole. The stator has N/M times as many.",
    )
    module_mm: float = declare(
        "Module", symbol="m", unit="mm", ge=0.1, le=50, help="It scales volumes, but not their ratio."
    )
    width_mm: float = declare("Face width", symbol="b", unit="mm", ge=0.5, le=2000, help="Length of the chambers.")
    speed_rpm: float = declare("Speed", unit="rpm", gt=0, le=1e5, default=1000.0, group="Duty", help="Of the rotor.")
    required_volume_ratio: float | None = declare(
        "Required volume ratio",
        symbol="ε",
        ge=1,
        le=100,
        default=None,
        blank="not checked",
        help="Largest over smallest chamber; gas duty needs a high one.",
    )
    lobe_teeth: int | None = declare(
        "Teeth on a lobe",
        ge=2,
        le=MOST_LOBE_TEETH,
        default=None,
        blank="nearest that fits",
        group="Teeth",
        help="As cut, on the rotor and on the stator alike. Fewer give steeper flanks.",
    )
    pressure_angle_deg: float = declare(
        "Pressure angle", symbol="α", unit="°", ge=14.5, le=30, default=20.0, help="Of the satellites' basic rack."
    )
    backlash_factor: float = declare(
        "Backlash over module",
        ge=0.01,
        le=0.3,
        default=0.04,
        help="Play on the satellite's reference circle, in each mesh. It is taken from the rotor and the stator.",
    )

    @property
    def unit_cm3(self) -> float:
        """The volume of one square module of section."""
        return self.module_mm**2 * self.width_mm / 1000

    def check(self) -> None:
        if self.stator_lobes < self.rotor_lobes:
            raise InputError("stator_lobes", f"must be at least the rotor's, {self.rotor_lobes}")

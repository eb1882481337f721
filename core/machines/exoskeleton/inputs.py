"""What the user gives of a lift, its wearer and the exoskeleton."""

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError

GRAVITY = 9.81
HIGHEST_GAIN = 1e5


class ExoskeletonInput(Inputs):
    """The table `[exoskeleton]`. Moments and forces are those of both hips together."""

    payload_kg: float = declare(
        "Payload", symbol="m", unit="kg", ge=0, le=150, group="Lift", help="Taken up while stooped."
    )
    stoop_deg: float = declare("Stoop angle", symbol="φ", unit="°", ge=5, le=90, help="Of the trunk, from upright.")
    relief_percent: float = declare(
        "Wanted relief",
        unit="%",
        ge=1,
        le=95,
        help="Of the wearer's peak hip moment, against the same lift with no exoskeleton.",
    )
    times_s: tuple[float, float, float] = declare(
        "Times",
        unit="s",
        ge=0.3,
        le=10,
        default=(1.0, 1.0, 1.0),
        parts=("stoop", "take up", "lift"),
        help="Of the three phases.",
    )
    trunk_kg: float = declare(
        "Trunk mass", unit="kg", ge=10, le=120, default=35.0, group="Wearer", help="With head and arms."
    )
    trunk_inertia_kg_m2: float = declare(
        "Trunk inertia", unit="kg·m²", ge=0.2, le=30, default=3.365, help="About the hip."
    )
    trunk_centre_mm: float = declare(
        "Hip to trunk centre", unit="mm", ge=100, le=600, default=300.0, help="The default is assumed."
    )
    shoulder_mm: float = declare(
        "Hip to shoulder", symbol="L", unit="mm", ge=200, le=800, default=500.0, help="The default is assumed."
    )
    muscle_n_m_rad: float = declare(
        "Muscle stiffness",
        unit="N·m/rad",
        ge=100,
        le=1e4,
        default=1000.0,
        help="How hard the wearer corrects an error of angle.",
    )
    muscle_damping_n_m_s: float = declare(
        "Muscle damping", unit="N·m·s", ge=5, le=1000, default=100.0, help="Per radian."
    )
    frame_kg: float = declare(
        "Frame mass", unit="kg", ge=0.1, le=50, default=12.0, group="Exoskeleton", help="Of the part on the back."
    )
    frame_inertia_kg_m2: float = declare(
        "Frame inertia", unit="kg·m²", ge=0.01, le=20, default=1.0, help="About the hip."
    )
    frame_centre_mm: float = declare(
        "Hip to frame centre", unit="mm", ge=10, le=800, default=250.0, help="The default is assumed."
    )
    attachment_n_m_rad: float = declare(
        "Harness stiffness",
        symbol="c",
        unit="N·m/rad",
        ge=50,
        le=1e5,
        default=5000.0,
        help="Between frame and trunk, about the hip. It bounds the relief.",
    )
    attachment_damping_n_m_s: float = declare(
        "Harness damping", unit="N·m·s", ge=0, le=1000, default=10.0, help="Per radian."
    )
    spring_n_m_rad: float = declare(
        "Hip spring", unit="N·m/rad", ge=0, le=1000, default=22.0, help="Slack when upright."
    )
    gain_n_m_rad: float | None = declare(
        "Drive gain",
        unit="N·m/rad",
        ge=0,
        le=HIGHEST_GAIN,
        default=None,
        blank="sized",
        group="Drive",
        help="Moment per error of the frame's angle. Type it to check a drive.",
    )
    derivative_time_s: float = declare(
        "Derivative time", unit="s", ge=0.005, le=0.5, default=0.05, help="The drive's damping over its gain."
    )
    lever_mm: float = declare(
        "Lever arm",
        symbol="H",
        unit="mm",
        ge=10,
        le=400,
        default=80.0,
        help="Of the screw about the hip, taken as constant.",
    )
    lead_mm: float = declare("Screw lead", unit="mm", ge=0.5, le=100, default=10.0, help="Travel per turn.")
    gear_ratio: float = declare("Gear ratio", ge=0.2, le=300, default=3.0, help="Motor turns per screw turn.")
    efficiency_percent: float = declare("Efficiency", unit="%", ge=10, le=100, default=80.0, help="Of gears and screw.")
    motor_n_m: float | None = declare(
        "Motor's peak torque",
        unit="N·m",
        ge=0.001,
        le=1000,
        default=None,
        blank="not checked",
        help="Of all motors together.",
    )

    @property
    def weight_moments(self) -> tuple[float, float, float]:
        """Those of trunk, payload and frame about the hip when level, in N·m."""
        per_kg_mm = GRAVITY / 1000
        trunk, payload = self.trunk_kg * self.trunk_centre_mm, self.payload_kg * self.shoulder_mm
        return per_kg_mm * trunk, per_kg_mm * payload, per_kg_mm * self.frame_kg * self.frame_centre_mm

    def check(self) -> None:
        for body in ("trunk", "frame"):
            least = getattr(self, f"{body}_kg") * (getattr(self, f"{body}_centre_mm") / 1000) ** 2
            if getattr(self, f"{body}_inertia_kg_m2") < least:
                raise InputError(
                    f"{body}_inertia_kg_m2", f"must be at least {least:.4g} kg·m², that of the mass at its centre"
                )
        if self.muscle_n_m_rad < (least := 1.2 * sum(self.weight_moments)):
            raise InputError(
                "muscle_n_m_rad", f"must be at least {least:.0f} N·m/rad, or the wearer topples under this load"
            )
        if self.attachment_n_m_rad < (least := 6 * self.weight_moments[2]):
            raise InputError("attachment_n_m_rad", f"must be at least {least:.0f} N·m/rad, or the frame topples")

"""What the user gives of a ball reducer."""

import math

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError

_WEB_SHARE = 0.95  # of its pitch that a slot may take at the sleeve's bore
_STEEPEST_DEG = 80.0


class Stage(Inputs):
    """One stage: an inner cam with one wave, a slotted sleeve, a fixed outer cam and the balls."""

    outer_waves: int = declare(
        "Outer waves", symbol="Z_3", ge=2, le=40, help="Waves on the fixed cam. Ratio and ball count are one more."
    )
    radius_mm: float = declare(
        "Ball circle radius",
        symbol="R",
        unit="mm",
        ge=2,
        le=500,
        help="Radius of the cylinder on which the balls' centres lie.",
    )
    amplitude_mm: float = declare("Amplitude", symbol="A", unit="mm", ge=0.1, le=500, help="Of the waves of both cams.")
    ball_diameter_mm: float = declare(
        "Ball diameter", symbol="d", unit="mm", ge=0.5, le=200, help="It must leave webs between the sleeve's slots."
    )
    input_inertia_kg_m2: float = declare(
        "Input inertia",
        symbol="J_1",
        unit="kg·m²",
        ge=1e-9,
        le=1e3,
        help="All that turns with the inner cam; in the first stage, the motor too.",
    )
    output_inertia_kg_m2: float = declare(
        "Output inertia",
        symbol="J_2",
        unit="kg·m²",
        ge=1e-9,
        le=1e5,
        help="All that turns with the sleeve; in the last stage, the load too.",
    )
    cam_stiffness_nm_rad: float = declare(
        "Cam stiffness",
        symbol="c_a",
        unit="N·m/rad",
        ge=1,
        le=1e9,
        help="Both cam contacts in series, for all balls, referred to the output.",
    )
    slot_stiffness_nm_rad: float = declare(
        "Slot stiffness", symbol="c_2", unit="N·m/rad", ge=1, le=1e9, help="Slot contacts of all balls."
    )
    cam_damping_nm_s: float = declare(
        "Cam damping", symbol="μ_a", unit="N·m·s", ge=0, le=1e4, default=0.5, help="Beside the cam stiffness."
    )
    slot_damping_nm_s: float = declare(
        "Slot damping", symbol="μ_2", unit="N·m·s", ge=0, le=1e4, default=0.5, help="Beside the slot stiffness."
    )


class BallReducerInput(Inputs):
    """The table `[ball_reducer]`."""

    speed_rpm: float = declare(
        "Input speed", unit="rpm", gt=0, le=1e5, default=1450.0, group="Duty", help="Running speed of the motor."
    )
    motor_torque_nm: float = declare(
        "Motor torque", symbol="M_1", unit="N·m", ge=0, le=1e5, help="Taken as constant during the start."
    )
    load_torque_nm: float = declare(
        "Load torque", symbol="M_2", unit="N·m", ge=0, le=1e7, help="At the output, acting from the first instant."
    )
    friction_torque_nm: float = declare(
        "Friction torque",
        symbol="M_f",
        unit="N·m",
        ge=0,
        le=1e5,
        default=0.0,
        help="All losses, referred to the input.",
    )
    start_time_s: float = declare(
        "Time to follow", unit="s", ge=1e-4, le=10, default=0.1, help="Length of the plotted start."
    )
    stages: tuple[Stage, ...] = declare("Stages", rows=(1, 5), group="Stages", help="In series, from the motor on.")
    ball_density_kg_m3: float = declare(
        "Density", symbol="ρ", unit="kg/m³", ge=500, le=20000, default=7850.0, group="Balls", help="Of the balls."
    )
    spin_ratio: float = declare(
        "Spin over input speed",
        symbol="k",
        ge=0,
        le=50,
        default=1.0,
        help="How fast a ball spins. No value is published.",
    )
    youngs_modulus_mpa: tuple[float, float] = declare(
        "Young's modulus",
        symbol="E",
        unit="MPa",
        ge=100,
        le=1e6,
        parts=("balls", "tracks"),
        default=(210000.0, 210000.0),
        help="Of the balls, and of the cams and the sleeve. The default is steel's.",
    )
    allowed_contact_mpa: float = declare(
        "Allowed contact stress",
        symbol="p_H",
        unit="MPa",
        ge=1,
        le=10000,
        default=4600.0,
        help="Peak Hertz pressure. The default is the static limit of ISO 76 for self-aligning ball bearings "
        "of hardened steel; softer tracks, and a long life, need much less.",
    )
    allowed_ball_force_n: float | None = declare(
        "Allowed axial force",
        unit="N",
        gt=0,
        le=1e7,
        default=None,
        blank="not checked",
        help="On one ball, if you have a limit of your own.",
    )
    sleeve_share: float = declare(
        "Sleeve wall over d",
        ge=0.1,
        le=0.6,
        default=0.33,
        group="Solids",
        help="Thickness of the sleeve, as a share of the ball diameter.",
    )
    clearance_share: float = declare(
        "Clearance over d",
        ge=0.002,
        le=0.05,
        default=0.01,
        help="Play on each side of a ball and of the sleeve, as a share of the ball diameter.",
    )

    def check(self) -> None:
        for index, stage in enumerate(self.stages):
            # A slot of half-width d (1/2 + clearance) must leave a web at the sleeve's bore, R − d wall/2.
            sine = math.sin(_WEB_SHARE * math.pi / (stage.outer_waves + 1))
            most = stage.radius_mm * sine / (0.5 + self.clearance_share + sine * self.sleeve_share / 2)
            if stage.ball_diameter_mm > most:
                raise InputError(
                    f"stages.{index}.ball_diameter_mm", f"must be at most {most:.4g} mm to leave webs between the slots"
                )
            most = stage.radius_mm * math.tan(math.radians(_STEEPEST_DEG)) / stage.outer_waves
            if stage.amplitude_mm > most:
                raise InputError(
                    f"stages.{index}.amplitude_mm",
                    f"must be at most {most:.4g} mm, where the groove stands at {_STEEPEST_DEG:g}°",
                )

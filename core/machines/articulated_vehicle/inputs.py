"""What the user gives of an articulated vehicle."""

import math
from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError

DRIVELINES = {"front": "Front drive", "centre_locked": "Centre locked", "open": "All open", "locked": "All locked"}
ANGLES_DEG = (0.5, 60.0)


class ArticulatedVehicleInput(Inputs):
    """The table `[articulated_vehicle]`."""

    front_mass_kg: float = declare(
        "Front mass",
        symbol="m_1",
        unit="kg",
        ge=1,
        le=1e6,
        group="Vehicle",
        help="Of the front frame with its load, taken over its axle.",
    )
    rear_mass_kg: float = declare(
        "Rear mass", symbol="m_2", unit="kg", ge=1, le=1e6, help="Of the rear frame with its load, taken over its axle."
    )
    front_length_mm: float = declare(
        "Hinge to front axle", symbol="l_1", unit="mm", ge=50, le=2e4, help="Along the front frame."
    )
    rear_length_mm: float = declare(
        "Hinge to rear axle", symbol="l_2", unit="mm", ge=50, le=2e4, help="Along the rear frame."
    )
    track_mm: float = declare("Track", symbol="B", unit="mm", ge=50, le=1e4, help="Between the wheels of an axle.")
    height_mm: float = declare("Mass centre height", unit="mm", ge=10, le=1e4, help="Of both frames, above the ground.")
    driveline: Literal["front", "centre_locked", "open", "locked"] = declare(
        "Driveline", default="open", choices=DRIVELINES, help="The one that is judged. All four are compared."
    )
    torque_ratio: float = declare(
        "Rear over front torque",
        symbol="k",
        ge=0.1,
        le=10,
        default=1.0,
        help="Of the centre differential, while it is open.",
    )
    articulation_deg: float = declare(
        "Articulation",
        symbol="γ",
        unit="°",
        ge=ANGLES_DEG[0],
        le=ANGLES_DEG[1],
        group="Turn",
        help="Between the frames. A right turn mirrors the left one that is drawn.",
    )
    speed_m_s: float = declare("Speed", symbol="V", unit="m/s", ge=0.01, le=40, help="Forward, at the rear axle.")
    wanted_radius_mm: float | None = declare(
        "Wanted radius",
        symbol="R",
        unit="mm",
        ge=50,
        le=1e7,
        default=None,
        blank="not checked",
        help="Of the rear axle's centre. The articulation that it needs is found.",
    )
    adhesion: float = declare(
        "Adhesion",
        symbol="μ",
        ge=0.02,
        le=1.5,
        default=0.7,
        group="Tyres and ground",
        help="The greatest tyre force over the wheel load.",
    )
    rolling_resistance: float = declare(
        "Rolling resistance", symbol="f", ge=0.001, le=0.5, default=0.03, help="The coefficient, on this ground."
    )
    slip_percent: float = declare(
        "Characteristic slip",
        unit="%",
        ge=1,
        le=50,
        default=10.0,
        help="At which the drive force would reach the adhesion, if it kept its first slope.",
    )
    slip_angle_deg: float = declare(
        "Characteristic angle",
        unit="°",
        ge=1,
        le=30,
        default=6.8755,
        help="The slip angle at which the side force would reach the adhesion, if it kept its first slope.",
    )

    def check(self) -> None:
        if self.rolling_resistance >= self.adhesion:
            raise InputError("rolling_resistance", f"must be below the adhesion, {self.adhesion:g}")
        if self.track_mm >= 2000 * self.rolling_radius_m(self.articulation_deg, inner_axle=True):
            raise InputError(
                "articulation_deg",
                "puts the turn's centre between the wheels; lower it or narrow the track, which must be below "
                f"{2000 * self.rolling_radius_m(self.articulation_deg, inner_axle=True):.0f} mm",
            )

    def rolling_radius_m(self, angle_deg: float, *, inner_axle: bool = False) -> float:
        """Without slip: of the rear axle's centre, or of whichever axle runs further in."""
        front, rear, angle = self.front_length_mm, self.rear_length_mm, math.radians(angle_deg)
        if inner_axle:
            front, rear = sorted((front, rear))
        return (front + rear * math.cos(angle)) / math.sin(angle) / 1000

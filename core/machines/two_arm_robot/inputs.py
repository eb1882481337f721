"""What the user gives of an assembly cell."""

from collections.abc import Iterator
from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused
from core.base.running.errors import InputError

_ARMS = ("layout", ("two_arms",))


class Pose(Inputs):
    """The pin's gripper in the frame of the bush's, as three screw motions."""

    a_mm: float = declare("a", unit="mm", ge=-1e4, le=1e4, default=0.0, help="Slide along z.")
    alpha_deg: float = declare("α", unit="°", ge=-360, le=360, default=0.0, help="Turn about z.")
    b_mm: float = declare("b", unit="mm", ge=-1e4, le=1e4, default=0.0, help="Slide along the new x.")
    beta_deg: float = declare("β", unit="°", ge=0, le=180, help="Turn about the new x.")
    c_mm: float = declare("c", unit="mm", ge=-1e4, le=1e4, default=0.0, help="Slide along the final z, the pin's axis.")
    gamma_deg: float = declare("γ", unit="°", ge=-360, le=360, default=0.0, help="Turn about the pin's axis.")
    speed_percent: float = declare(
        "Speed", unit="%", ge=0.1, le=100, default=100.0, help="Of the peak speeds, for the move to this pose."
    )


class TwoArmRobotInput(Inputs):
    """The table `[two_arm_robot]`."""

    pin_diameter_mm: float = declare(
        "Pin diameter", symbol="d", unit="mm", ge=0.5, le=500, group="Insertion", help="Of the pin."
    )
    engaged_mm: float = declare(
        "Engaged length", unit="mm", ge=0.5, le=2000, help="Of the pin in the bush, at the last pose."
    )
    clearance_mm: float = declare("Clearance", unit="mm", ge=0.001, le=20, help="The least, on the diameter.")
    tilt_deg: float = declare(
        "Tilt", symbol="θ", unit="°", ge=0, le=30, help="The most by which the pin may miss the bore's direction."
    )
    friction: float = declare("Friction", symbol="f", ge=0.01, le=1.5, help="The coefficient between pin and bore.")
    contact_force_n: float = declare(
        "Allowed contact force", symbol="N", unit="N", ge=0.01, le=1e6, help="At one point of contact."
    )
    push_n: float | None = declare(
        "Planned push",
        symbol="Q",
        unit="N",
        ge=0.001,
        le=1e6,
        default=None,
        blank="not checked",
        help="The robot's force limit along the bore.",
    )
    layout: Literal["two_arms", "gantry"] = declare(
        "Layout",
        default="two_arms",
        group="Robot",
        choices={"two_arms": "Two arms, 3 + 3", "gantry": "Gantry, 5 axes"},
        help="With the gantry the bush stands still.",
    )
    pin_link_mm: float = declare(
        "Pin arm's link",
        symbol="l_3",
        unit="mm",
        ge=0,
        le=5000,
        default=100.0,
        when=_ARMS,
        help="From the axis of its last turn to its gripper.",
    )
    offsets_mm: tuple[float, float, float] = declare(
        "Bush arm's offsets",
        unit="mm",
        ge=-5000,
        le=5000,
        default=(0.0, 0.0, 0.0),
        parts=("a1", "b1", "c1"),
        when=_ARMS,
        help="Of its gripper with both slides at zero: along the radial slide, across it, and up.",
    )
    gripper_mm: float = declare(
        "Gripper length",
        unit="mm",
        ge=0,
        le=5000,
        default=0.0,
        when=("layout", ("gantry",)),
        help="From the wrist to the grip.",
    )
    slide_speed_mm_s: float = declare(
        "Slide speed", unit="mm/s", ge=1, le=1e4, default=800.0, group="Axes", help="The peak, of any slide."
    )
    slide_acceleration_mm_s2: float = declare(
        "Slide acceleration", unit="mm/s²", ge=1, le=2e5, default=5000.0, help="The peak, of any slide."
    )
    turn_speed_deg_s: float = declare(
        "Turn speed", unit="°/s", ge=0.1, le=3000, default=180.0, help="The peak, of any rotary axis."
    )
    turn_acceleration_deg_s2: float = declare(
        "Turn acceleration", unit="°/s²", ge=0.1, le=1e5, default=900.0, help="The peak, of any rotary axis."
    )
    travel_mm: float | None = declare(
        "Slide travel",
        unit="mm",
        ge=1,
        le=1e5,
        default=None,
        blank="not checked",
        help="From end to end, of the shortest slide.",
    )
    allowed_time_s: float | None = declare(
        "Allowed time", unit="s", ge=0.01, le=1e4, default=None, blank="not checked", help="For all the moves."
    )
    poses: tuple[Pose, ...] = declare(
        "Poses",
        rows=(2, 30),
        group="Poses",
        start={"beta_deg": 45},
        help="The first is the start, and in the last the pin is home.",
    )

    def unused(self) -> Iterator[Unused]:
        if self.poses[0].speed_percent != 100:
            yield Unused("poses.0.speed_percent", "No move leads to the first pose.")
        if self.layout == "gantry":
            for index in range(len(self.poses)):
                yield Unused(f"poses.{index}.gamma_deg", "The gantry cannot turn the pin about its axis.")

    def check(self) -> None:
        if self.clearance_mm > self.pin_diameter_mm / 5:
            raise InputError(
                "clearance_mm", f"must be at most a fifth of the pin's diameter, {self.pin_diameter_mm / 5:g} mm"
            )

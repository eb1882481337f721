"""The inputs of a hexapod that is given by the coordinates of its joints."""

from collections.abc import Iterator
from typing import Any, Literal

import numpy as np

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused
from core.base.running.errors import InputError
from core.workspace.mechanisms.declarations import (
    LARGEST_MM,
    SMALLEST_MM,
    declare_legs,
    declare_length,
    declare_place,
    declare_range,
    declare_slope,
    declare_swing,
)

_HORNS = ("drive", ("horns",))


def _turn(label: str, axis: str) -> Any:
    help = f"About {axis}. The platform is turned by Rz(yaw) Ry(pitch) Rx(roll). Give one value twice to fix it."
    return declare_range(label, "", "°", help, default=(0.0, 0.0), ge=-180, le=180)


class HexapodLeg(Inputs):
    """One leg."""

    base_mm: tuple[float, float, float] = declare_place("Base", "The leg's joint on the base, or its horn's pivot.")
    platform_mm: tuple[float, float, float] = declare_place("Platform", "Its upper joint, in the platform's frame.")
    length_mm: tuple[float, float] | None = declare_legs(default=None, blank="for a horn")
    horn_bearing_deg: float | None = declare(
        "Horn bearing",
        unit="°",
        default=None,
        blank="for a strut",
        ge=-360,
        le=360,
        help="Where the level horn points, from +x towards +y. It swings in the upright plane of that direction.",
    )


class HexapodInputs(Inputs):
    """Six legs, a tool point and ranges of orientation."""

    legs: tuple[HexapodLeg, ...] = declare(
        "Legs",
        rows=(6, 6),
        start={"base_mm": [300, 0, 0], "platform_mm": [150, 0, 0], "length_mm": [380, 560]},
        help="The base's z axis points to the platform.",
    )
    tool_mm: tuple[float, float, float] = declare_place(
        "Tool point", "In the platform's frame. The tool points along the platform's z axis.", default=(0.0, 0.0, 0.0)
    )
    roll_deg: tuple[float, float] = _turn("Roll", "x")
    pitch_deg: tuple[float, float] = _turn("Pitch", "y")
    yaw_deg: tuple[float, float] = _turn("Yaw", "z")
    orientations: Literal["every", "some"] = declare(
        "Reached at",
        default="every",
        choices={"every": "Every orientation", "some": "Some orientation"},
        help="Whether a point must be reached at every orientation in the ranges, or at one at least.",
    )
    drive: Literal["struts", "horns"] = declare(
        "Legs are",
        default="struts",
        choices={"struts": "Telescopic struts", "horns": "Servo horns with rods"},
        help="A strut needs its lengths in the table of legs, and a horn its bearing.",
    )
    horn_mm: float | None = declare_length("Horn", "a", "From the pivot to the rod.", default=None, when=_HORNS)
    rod_mm: float | None = declare_length("Rod", "l", "From the horn to the platform.", default=None, when=_HORNS)
    horn_deg: tuple[float, float] = declare_range(
        "Horn angle", "θ", "°", "Above the horizontal.", default=(-90.0, 90.0), ge=-180, le=180, when=_HORNS
    )
    swing_deg: float = declare_swing()
    frame_angle_deg: float = declare_slope()

    @property
    def angles(self) -> tuple[tuple[float, float], ...]:
        """The ranges of roll, pitch and yaw."""
        return self.roll_deg, self.pitch_deg, self.yaw_deg

    def check(self) -> None:
        horns = self.drive == "horns"
        for key in ("horn_mm", "rod_mm") if horns else ():
            if getattr(self, key) is None:
                raise InputError(key, f"is required for servo horns: from {SMALLEST_MM} to {LARGEST_MM} mm")
        key, kind = ("horn_bearing_deg", "a servo horn") if horns else ("length_mm", "a telescopic strut")
        for row, leg in enumerate(self.legs):
            if getattr(leg, key) is None:
                raise InputError(f"legs.{row}.{key}", f"is required for {kind}")
        if np.ptp([leg.platform_mm for leg in self.legs], axis=0).max() < SMALLEST_MM / 2:
            raise InputError("legs", f"must have platform joints at least {SMALLEST_MM} mm apart, to set its angles")

    def unused(self) -> Iterator[Unused]:
        key, kind = ("length_mm", "struts") if self.drive == "horns" else ("horn_bearing_deg", "servo horns")
        yield from (Unused(f"legs.{row}.{key}", f"It counts only for {kind}.") for row in range(len(self.legs)))
        if all(low == high for low, high in self.angles):
            yield Unused("orientations", "It counts only when roll, pitch or yaw has a range.")

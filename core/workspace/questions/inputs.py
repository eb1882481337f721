"""The inputs of the questions on the tool's direction and on the drives' loads."""

from typing import Literal

from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs
from core.base.running.errors import InputError


class AimInputs(Inputs):
    """Where the tool must point."""

    along: Literal["axis", "normals"] = declare(
        "The tool points",
        default="axis",
        choices={"axis": "Along a given axis", "normals": "Against the part's normals"},
        help="A part's normals follow the order of its triangles' corners, and point out of it.",
    )
    axis: tuple[float, float, float] | None = declare(
        "Axis",
        default=None,
        blank="as at home",
        parts=("x", "y", "z"),
        ge=-1e6,
        le=1e6,
        when=("along", ("axis",)),
        help="From the tool towards the work, in the workspace's frame. Its length does not matter.",
    )
    cone_deg: float = declare(
        "Allowed deviation", unit="°", default=5.0, ge=0, le=90, help="The half-angle of a cone round that direction."
    )
    steepest_deg: float = declare(
        "Faces up to a slope of",
        unit="°",
        default=90.0,
        ge=0,
        le=180,
        when=("along", ("normals",)),
        help="Faces that are turned further from the tool at home, such as the underside, are left out.",
    )

    def check(self) -> None:
        if self.axis is not None and max(map(abs, self.axis)) < 1e-9:
            raise InputError("axis", "must have a length")


class LoadInputs(Inputs):
    """A steady load at the tool point, and what the drives can give."""

    payload_kg: float = declare(
        "Payload", unit="kg", default=0.0, ge=0, le=1e6, help="A mass at the tool point. Gravity acts along −z."
    )
    force_n: tuple[float, float, float] = declare(
        "Force", unit="N", default=(0.0, 0.0, 0.0), parts=("x", "y", "z"), ge=-1e8, le=1e8, help="On the tool point."
    )
    drive_force_n: float | None = declare(
        "Drive's force", unit="N", default=None, blank="not checked", gt=0, le=1e9, help="Of each drive that slides."
    )
    drive_torque_nm: float | None = declare(
        "Drive's torque", unit="N·m", default=None, blank="not checked", gt=0, le=1e9, help="Of each drive that turns."
    )

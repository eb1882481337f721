"""The inputs of a serial arm, and the chain that they describe."""

import math
from collections.abc import Iterator
from typing import Literal

from core.base.geometry.shapes import placement
from core.base.inputs.fields import declare
from core.base.inputs.validation import Inputs, Unused
from core.base.running.errors import InputError
from core.workspace.mechanisms.arms.chain import Chain, ChainBuilder
from core.workspace.mechanisms.arms.urdf import read_urdf
from core.workspace.mechanisms.declarations import LARGEST_MM, declare_length, declare_place, declare_range

MOST_JOINTS = 12


class JointRow(Inputs):
    """One row of Denavit and Hartenberg's table."""

    d_mm: float = declare_length("Offset", "d", "Along the joint's axis.", default=0.0, ge=-LARGEST_MM)
    a_mm: float = declare_length("Length", "a", "Along the common normal of two axes.", default=0.0, ge=-LARGEST_MM)
    alpha_deg: float = declare(
        "Twist", symbol="α", unit="°", default=0.0, ge=-360, le=360, names=("alpha",), help="About that normal."
    )
    theta_deg: float = declare(
        "Angle", symbol="θ", unit="°", default=0.0, ge=-360, le=360, names=("theta",), help="With the joint at zero."
    )
    range_deg: tuple[float, float] | None = declare_range(
        "Turn", "", "°", "Of a revolute joint; it is added to θ.", default=None, blank="endless", ge=-3600, le=3600
    )
    range_mm: tuple[float, float] | None = declare_range(
        "Slide",
        "",
        "mm",
        "Makes the joint prismatic; it is added to d.",
        default=None,
        blank="none",
        ge=-LARGEST_MM,
        le=LARGEST_MM,
    )

    def check(self) -> None:
        if self.range_deg and self.range_mm:
            raise InputError("range_mm", "must be left empty for a joint that turns: give range_deg or range_mm")


class SerialInputs(Inputs):
    """A serial arm, from a table or a file."""

    joints: tuple[JointRow, ...] = declare(
        "Joints",
        default=(),
        rows=(0, MOST_JOINTS),
        start={"a_mm": 300, "range_deg": [-120, 120]},
        help="Denavit-Hartenberg rows, from the base outward.",
    )
    convention: Literal["classical", "modified"] = declare(
        "Rows are",
        default="classical",
        choices={"classical": "Classical", "modified": "Modified (Craig)"},
        help="Classical: Rz(θ) Tz(d) Tx(a) Rx(α). Modified: Rx(α) Tx(a) Rz(θ) Tz(d).",
    )
    file: str = declare("URDF file", default="", file="Robots (*.urdf *.xml)", help="It takes the place of the rows.")
    tip_link: str = declare(
        "Tip link", default="", blank="the chain's end", help="The link of the file whose origin is the tip."
    )
    tool_mm: tuple[float, float, float] = declare_place("Tool point", "In the tip's frame.", default=(0.0, 0.0, 0.0))
    out_to: Literal["tip", "wrist"] = declare(
        "Workspace of",
        default="tip",
        choices={"tip": "The tool point", "wrist": "The wrist's centre"},
        help="The bounds are guaranteed for a point that three joints move, such as the centre of a spherical wrist.",
    )
    floor_mm: float = declare_length(
        "Floor height", "", "For the frame limit: the point stays above it.", default=0.0, ge=-LARGEST_MM
    )

    def check(self) -> None:
        if not self.file and len(self.joints) < 3:
            raise InputError("joints", f"must have from 3 to {MOST_JOINTS} rows, unless a URDF file is chosen")

    def unused(self) -> Iterator[Unused]:
        if self.file:
            yield from (Unused(key, "It counts only without a URDF file.") for key in ("joints", "convention"))
        else:
            yield Unused("tip_link", "It counts only for a URDF file.")
        if self.out_to == "wrist":
            yield Unused("tool_mm", "It counts only for the workspace of the tool point.")

    def whole_chain(self) -> Chain:
        """All joints, out to the tool point."""
        if self.file:
            return read_urdf(self.file, self.tip_link, self.tool_mm)
        builder = ChainBuilder()
        for number, row in enumerate(self.joints, 1):
            normal = placement((row.a_mm, 0, 0), math.radians(row.alpha_deg), (1, 0, 0))
            if self.convention == "modified":
                builder.fix(normal)
            builder.fix(placement((0, 0, row.d_mm), math.radians(row.theta_deg)))
            builder.join(str(number), row.range_mm is not None, row.range_mm or row.range_deg)
            if self.convention == "classical":
                builder.fix(normal)
        return builder.chain(self.tool_mm)

    def chain(self) -> Chain:
        """The chain out to the point whose workspace is wanted."""
        chain = self.whole_chain()
        if self.out_to == "wrist":
            if (wrist := chain.to_wrist()) is None:
                raise InputError("out_to", 'must be "tip": the last three joints do not turn about one point')
            chain = wrist
        chain = chain.trimmed() if chain.joints else chain
        if not 3 <= chain.moving <= MOST_JOINTS:
            wanted = f"from 3 to {MOST_JOINTS} joints that move the point, not {chain.moving}"
            advice = " Fewer sweep no volume: add a tool point, or choose a later tip." if chain.moving < 3 else ""
            raise InputError("file" if self.file else "joints", f"must have {wanted}.{advice}".rstrip("."))
        return chain

"""The pin and the bush, and the joint values as a table."""

import numpy as np

from core.base.formats.text_tables import csv_bytes
from core.base.geometry.curves import polygon
from core.base.geometry.exact import exact_revolved
from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import rectangle, revolve
from core.base.results.result import Document, Solid
from core.machines.two_arm_robot.inputs import TwoArmRobotInput
from core.machines.two_arm_robot.kinematics import AXES, pose_matrix
from core.machines.two_arm_robot.motion import Program


def solids(inputs: TwoArmRobotInput) -> list[Solid]:
    """Both parts in the pin's frame, and the two in the last pose. The shank and the bush's wall are for show."""
    radius, bore = inputs.pin_diameter_mm / 2, (inputs.pin_diameter_mm + inputs.clearance_mm) / 2
    tip = inputs.pin_diameter_mm + inputs.engaged_mm
    pin, bush = rectangle(0, 0, radius, tip), rectangle(bore, inputs.pin_diameter_mm, 1.7 * bore, tip)

    def pair() -> Mesh:
        return Mesh.joined([revolve(pin), revolve(bush)]).placed(pose_matrix(inputs.poses[-1]))

    return [
        Solid("assembled", "Pin and bush in the last pose", pair),
        Solid("pin", "Pin", lambda: revolve(pin), lambda: exact_revolved(polygon(pin))),
        Solid("bush", "Bush", lambda: revolve(bush), lambda: exact_revolved(polygon(bush))),
    ]


def documents(inputs: TwoArmRobotInput, program: Program) -> list[Document]:
    """The time and the joint values of each pose."""
    heading = ["Time, s", *(f"{name}, {'mm' if name.startswith('S') else '°'}" for name in AXES[inputs.layout])]
    rows = np.column_stack([program.arrivals, program.joints])
    return [Document("poses.csv", "Joint values at each pose", lambda: csv_bytes(heading, rows))]

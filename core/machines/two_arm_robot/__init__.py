"""Joint values, move times and the allowed push for a robot that puts a pin into a bush."""

from core.machines.two_arm_robot.inputs import TwoArmRobotInput
from core.machines.two_arm_robot.model import TwoArmRobotModel

__all__ = ["TwoArmRobotInput", "TwoArmRobotModel"]

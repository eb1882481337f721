"""A walking wheel: its shoe, the torques on its cranks, and the rubber track round it."""

from core.machines.walking_wheel.inputs import WalkingWheelInput
from core.machines.walking_wheel.model import WalkingWheelModel

__all__ = ["WalkingWheelInput", "WalkingWheelModel"]

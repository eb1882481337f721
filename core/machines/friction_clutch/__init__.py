"""An adaptive friction safety clutch: the ramp angle and the discs for a wanted slip accuracy."""

from core.machines.friction_clutch.inputs import FrictionClutchInput
from core.machines.friction_clutch.model import FrictionClutchModel

__all__ = ["FrictionClutchInput", "FrictionClutchModel"]

"""An articulated 4 x 4 in a steady turn: radius, wheel forces and power for each driveline."""

from core.machines.articulated_vehicle.inputs import ArticulatedVehicleInput
from core.machines.articulated_vehicle.model import ArticulatedVehicleModel

__all__ = ["ArticulatedVehicleInput", "ArticulatedVehicleModel"]

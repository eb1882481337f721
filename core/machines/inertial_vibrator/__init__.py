"""An asymmetric inertial vibrator: the unbalances that push harder forward than back."""

from core.machines.inertial_vibrator.inputs import InertialVibratorInput
from core.machines.inertial_vibrator.model import InertialVibratorModel

__all__ = ["InertialVibratorInput", "InertialVibratorModel"]

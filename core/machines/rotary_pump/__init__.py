"""A planetary rotary pump with floating satellites: lobe depth, volume ratio, displacement, ripple and teeth."""

from core.machines.rotary_pump.inputs import RotaryPumpInput
from core.machines.rotary_pump.model import RotaryPumpModel

__all__ = ["RotaryPumpInput", "RotaryPumpModel"]

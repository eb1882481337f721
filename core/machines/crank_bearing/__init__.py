"""A pressure-fed crankshaft bearing: oil temperature, film, friction and flow."""

from core.machines.crank_bearing.inputs import CrankBearingInput
from core.machines.crank_bearing.model import CrankBearingModel

__all__ = ["CrankBearingInput", "CrankBearingModel"]

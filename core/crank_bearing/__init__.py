"""A pressure-fed crankshaft bearing: oil temperature, film, friction and flow."""

from core.crank_bearing.inputs import CrankBearingInput
from core.crank_bearing.model import CrankBearingModel

__all__ = ["CrankBearingInput", "CrankBearingModel"]

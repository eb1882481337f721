"""Die for reducing a worn bronze bushing: the bore and force that it gives, and the die that a repair needs."""

from core.bushing.inputs import BushingInput
from core.bushing.model import BushingModel

__all__ = ["BushingInput", "BushingModel"]

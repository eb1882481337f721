"""A particle in a smooth rotating drum: the speed for a wanted regime and impact."""

from core.machines.rotating_drum.inputs import RotatingDrumInput
from core.machines.rotating_drum.model import RotatingDrumModel

__all__ = ["RotatingDrumInput", "RotatingDrumModel"]

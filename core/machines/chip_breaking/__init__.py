"""The frequency and stroke of a feed oscillation that parts a turning chip at a wanted length."""

from core.machines.chip_breaking.inputs import ChipBreakingInput
from core.machines.chip_breaking.model import ChipBreakingModel

__all__ = ["ChipBreakingInput", "ChipBreakingModel"]

"""The time to a wear limit, with its confidence band, from inspection readings."""

from core.machines.wear_life.inputs import WearLifeInput
from core.machines.wear_life.model import WearLifeModel

__all__ = ["WearLifeInput", "WearLifeModel"]

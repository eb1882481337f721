"""A concept sizing of the hip drive that relieves a wearer by a wanted share in a lift."""

from core.machines.exoskeleton.inputs import ExoskeletonInput
from core.machines.exoskeleton.model import ExoskeletonModel

__all__ = ["ExoskeletonInput", "ExoskeletonModel"]

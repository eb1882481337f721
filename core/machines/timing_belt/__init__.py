"""A toothed belt on fixed centres: the fitting tension, and when to tension it again."""

from core.machines.timing_belt.inputs import TimingBeltInput
from core.machines.timing_belt.model import TimingBeltModel

__all__ = ["TimingBeltInput", "TimingBeltModel"]

"""A self-excited vibration: the feedback gains and the force that hold its amplitude."""

from core.machines.amplitude_control.inputs import AmplitudeControlInput
from core.machines.amplitude_control.model import AmplitudeControlModel

__all__ = ["AmplitudeControlInput", "AmplitudeControlModel"]

"""The stress in a clamped elliptical panel, its pressure at first yield, and the wall that it needs."""

from core.machines.elliptical_shell.inputs import EllipticalShellInput
from core.machines.elliptical_shell.model import EllipticalShellModel

__all__ = ["EllipticalShellInput", "EllipticalShellModel"]

"""The error and lag of a measured cutting force, and the speed up to which it can be trusted."""

from core.machines.dynamometer.inputs import DynamometerInput
from core.machines.dynamometer.model import DynamometerModel

__all__ = ["DynamometerInput", "DynamometerModel"]

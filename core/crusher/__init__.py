"""Crusher stability: the speeds at which the rotors of a vibrating jaw crusher stay in antiphase."""

from core.crusher.inputs import CrusherInput
from core.crusher.model import CrusherModel

__all__ = ["CrusherInput", "CrusherModel"]

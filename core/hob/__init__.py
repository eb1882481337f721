"""A protuberance hob for gears that will be ground."""

from core.hob.inputs import HobInput
from core.hob.model import HobModel

__all__ = ["HobInput", "HobModel"]

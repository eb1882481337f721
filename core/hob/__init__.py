"""A protuberance hob for gears that will be ground."""

from core.hob.inputs import HobInputs
from core.hob.model import HobModel

__all__ = ["HobInputs", "HobModel"]

"""A non-circular gear pair for any periodic ratio law, with generated teeth."""

from core.noncircular_gears.inputs import NoncircularGearsInput
from core.noncircular_gears.model import NoncircularGearsModel

__all__ = ["NoncircularGearsInput", "NoncircularGearsModel"]

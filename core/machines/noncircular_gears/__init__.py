"""A non-circular gear pair for any periodic ratio law, with generated teeth."""

from core.machines.noncircular_gears.inputs import NoncircularGearsInput
from core.machines.noncircular_gears.model import NoncircularGearsModel

__all__ = ["NoncircularGearsInput", "NoncircularGearsModel"]

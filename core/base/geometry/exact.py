"""Builders for `Solid.exact`, for the simplest solids. Only calling one loads OpenCASCADE."""

import math
from collections.abc import Sequence
from typing import Any

from core.base.geometry.curves import Loop


def exact_prism(outline: Loop, height: float, holes: Sequence[Loop] = (), bottom: float = 0.0) -> Any:
    """From z = `bottom` up."""
    from core.base.geometry import brep

    return brep.prism(outline, height, holes, bottom)


def exact_revolved(section: Loop, angle: float = 2 * math.pi) -> Any:
    """A section in (radius, z), turned about the z axis."""
    from core.base.geometry import brep

    return brep.revolved(section, angle)

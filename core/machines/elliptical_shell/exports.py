"""The panel's solid."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.shapes import extrude
from core.base.results.result import Solid
from core.machines.elliptical_shell.arc import Arc
from core.machines.elliptical_shell.inputs import EllipticalShellInput


def outline(arc: Arc, thickness: float) -> NDArray[Any]:
    """The outer face from the free edge to the clamp, and the inner face back."""
    faces = np.r_[arc.points + thickness / 2 * arc.normals, (arc.points - thickness / 2 * arc.normals)[::-1]]
    return np.column_stack([faces.real, faces.imag])


def solid(inputs: EllipticalShellInput, arc: Arc) -> Solid:
    """The panel as drawn. Its vertices follow the outline, at one end and then at the other."""
    return Solid("panel", "Panel", lambda: extrude(outline(arc, inputs.wall_mm), inputs.length_mm))

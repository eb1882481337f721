"""The vibrator's weights as solids."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import (
    circle,
    cylinder,
    extrude,
    placement,
    polar,
)
from core.base.results.result import Solid
from core.machines.inertial_vibrator.harmonics import HUB, Vibrator
from core.machines.inertial_vibrator.inputs import InertialVibratorInput


def weight_outline(radius: float) -> NDArray[Any]:
    """A half disc towards +x, on a round hub."""
    half = np.linspace(-np.pi / 2, np.pi / 2, 121)
    return np.vstack([polar(radius, half), polar(HUB * radius, half[::3] + np.pi)])


def shaft_centres(radii: NDArray[Any]) -> NDArray[Any]:
    """Of each pair's shaft at +y, so that no weights touch. The other mirrors it."""
    return 1.08 * np.column_stack([2 * np.cumsum(radii) - radii - radii[0], radii])


def solids(inputs: InertialVibratorInput, vibrator: Vibrator) -> list[Solid]:
    """All weights on their shafts at the forward peak, and each pair's weight with a bore of half its hub."""
    thickness = inputs.thickness_mm

    def weight(radius: float) -> Mesh:
        return extrude(weight_outline(radius), thickness, [circle(HUB * radius / 2)])

    def whole() -> Mesh:
        parts = []
        for radius, (x, y) in zip(vibrator.radii, shaft_centres(vibrator.radii), strict=True):
            shaft = cylinder(0.48 * HUB * radius, 2 * thickness).placed(placement((0, 0, -thickness / 2)))
            pair = Mesh.joined([weight(radius), shaft])
            parts += [pair.placed(placement((x, side * y, 0))) for side in (1, -1)]
        return Mesh.joined(parts)

    singles = [
        Solid(f"weight-{k}", f"Weight of pair {k}", functools.partial(weight, radius))
        for k, radius in enumerate(vibrator.radii, 1)
    ]
    return [Solid("shafts", "All shafts, as a layout", whole), *singles]

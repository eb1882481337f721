"""The walking wheel's solids, and its law for the non-circular gears."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import circle, extrude, placement
from core.base.results.result import Action, Solid
from core.machines.walking_wheel.gait import Gait, crank_axes, hull, on_wheel
from core.machines.walking_wheel.inputs import WalkingWheelInput


def _boss(inputs: WalkingWheelInput, gait: Gait) -> float:
    """A radius round the pin that stays well inside the sole."""
    return 0.1 * min(inputs.leg_mm, float(np.linalg.norm(gait.sole, axis=1).min()))


def shoe_outline(inputs: WalkingWheelInput, gait: Gait) -> NDArray[Any]:
    """The sole, joined to a boss round the crank pin."""
    return hull(np.vstack([gait.sole, circle(_boss(inputs, gait), count=24)]))


def _wheel(inputs: WalkingWheelInput, gait: Gait) -> Mesh:
    """The hub in the middle, with two cranks and a leg on each side."""
    width, boss, p = inputs.shoe_width_mm, _boss(inputs, gait), math.radians(20)
    (axes, pins), shoes = crank_axes(inputs, p), on_wheel(inputs, shoe_outline(inputs, gait), p)

    def layer(outline: NDArray[Any], side: int, low: float, high: float) -> Any:
        bottom = width * min(side * low, side * high)
        return extrude(outline, width * (high - low)).placed(placement((0, 0, bottom))).to_manifold()

    def link(start: NDArray[Any], end: NDArray[Any], radius: float) -> NDArray[Any]:
        return hull(np.vstack([circle(radius, start.tolist(), 24), circle(radius, end.tolist(), 24)]))

    whole = layer(circle(inputs.hub_to_crank_mm + boss), 1, -0.2, 0.2)
    for index, side in enumerate((1, -1, 1, -1)):
        whole += layer(circle(0.4 * boss, axes[index], 24), side, 0.1, 0.4)
        whole += layer(link(axes[index], pins[index], 0.7 * boss), side, 0.3, 0.55)
        whole += layer(circle(0.4 * boss, pins[index], 24), side, 0.45, 1.0)
        whole += layer(shoes[index], side, 0.65, 1.65)
        if index < 2:
            whole += layer(link(pins[index], pins[index + 2], 0.8 * boss), side, 0.8, 1.5)
    return Mesh.of_manifold(whole).placed(placement(angle=math.pi / 2, axis=(1, 0, 0)))


def solids(inputs: WalkingWheelInput, gait: Gait) -> list[Solid]:
    """The wheel as a layout, one shoe, and the track."""

    def shoe() -> Mesh:
        return extrude(shoe_outline(inputs, gait), inputs.shoe_width_mm, [circle(0.4 * _boss(inputs, gait))])

    def track() -> Mesh:
        inner = hull(on_wheel(inputs, gait.sole[::2], math.radians(20)))
        outer = hull(inner[:, None] + circle(0.02 * gait.height.max(), count=24))
        width = 3.3 * inputs.shoe_width_mm
        return extrude(outer, width, [inner]).placed(placement((0, width / 2, 0), math.pi / 2, (1, 0, 0)))

    return [
        Solid("wheel", "Wheel, as a layout", lambda: _wheel(inputs, gait)),
        Solid("shoe", "Shoe", shoe),
        Solid("track", "Track", track),
    ]


def actions(inputs: WalkingWheelInput) -> list[Action]:
    """The gears' walking law is that of the level-ride shoe, so a round one has none to send."""
    if inputs.shoe != "level":
        return []
    edits = {
        "law": "walking_wheel",
        "hub_to_crank_mm": inputs.hub_to_crank_mm,
        "crank_mm": inputs.crank_mm,
        "leg_mm": inputs.leg_mm,
        "lobes": None,
        "eccentricity": None,
        "ratios": None,
    }
    help = "Open the non-circular gears that even out this wheel's speed."
    return [Action("Gears for a steady speed", lambda: edits, "noncircular_gears", help)]

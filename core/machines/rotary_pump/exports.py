"""The pump's outlines and solids."""

import functools
from typing import Any

import numpy as np

from core.base.geometry.curves import Loop, round_loop, smooth_loop
from core.base.geometry.exact import exact_prism
from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import circle, cylinder, extrude, polar
from core.base.results.result import Solid
from core.machines.rotary_pump.inputs import RotaryPumpInput
from core.machines.rotary_pump.layout import Array, Layout

_POINTS, _EXACT_POINTS = 1440, 28_800
_RIM = 5.0  # modules of stator outside its deepest lobe


@functools.lru_cache(maxsize=32)
def walls(layout: Layout, count: int = _POINTS) -> tuple[Array, Array]:
    """The rotor's and the stator's mid-tooth lines, without the loop that too sharp a tip would make."""
    angle, found = np.linspace(0, 2 * np.pi, count, endpoint=False), []
    for lobes, side in ((layout.rotor_lobes, -1), (layout.stator_lobes, 1)):
        if layout.least_wall_radius() > 0:
            found.append(layout.wall(lobes, side, angle))
        else:
            import shapely

            path = shapely.Polygon(polar(layout.path(lobes, angle)[0], angle))
            pieces = shapely.get_parts(path.buffer(side * layout.satellite_radius, quad_segs=64))
            found.append(np.array(max(pieces, key=lambda piece: piece.area).exterior.coords)[:-1])
    return found[0], found[1]


def outside_radius(layout: Layout) -> float:
    """Of the stator, in modules."""
    return layout.orbit_radius * (1 + layout.depth) + layout.satellite_radius + _RIM


def solids(layout: Layout, inputs: RotaryPumpInput) -> list[Solid]:
    """Smooth bodies on the mid-tooth lines."""
    m, width = inputs.module_mm, inputs.width_mm

    def stator() -> Mesh:
        return extrude(m * circle(outside_radius(layout), count=240), width, [m * walls(layout)[1]])

    def wall(index: int) -> Loop:
        return smooth_loop(m * walls(layout, _EXACT_POINTS)[index])

    def exact_stator() -> Any:
        return exact_prism(round_loop(m * outside_radius(layout)), width, [wall(1)])

    radius = m * layout.satellite_radius
    builders = {
        "rotor": (lambda: extrude(m * walls(layout)[0], width), lambda: exact_prism(wall(0), width)),
        "stator": (stator, exact_stator),
        "satellite": (lambda: cylinder(radius, width, 64), lambda: exact_prism(round_loop(radius), width)),
    }
    return [Solid(key, f"{key.capitalize()}, without teeth", *both) for key, both in builders.items()]

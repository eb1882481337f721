"""The pump's outlines and solids."""

import functools
from typing import TYPE_CHECKING, Any

import numpy as np

from core.base.formats.gear_drawing import gear_dxf
from core.base.geometry.curves import Loop, round_loop, smooth_loop
from core.base.geometry.exact import exact_prism
from core.base.geometry.mesh import Mesh
from core.base.geometry.shapes import circle, cylinder, extrude, polar
from core.base.results.result import Document, Solid
from core.machines.rotary_pump.inputs import RotaryPumpInput
from core.machines.rotary_pump.layout import Array, Layout

if TYPE_CHECKING:
    from core.machines.rotary_pump.gearing import Teeth

_POINTS, _EXACT_POINTS = 1440, 28_800
PARTS = ("rotor", "stator", "satellite")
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
    """Smooth bodies on the mid-tooth lines, while there are no teeth."""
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


def toothed_solids(layout: Layout, teeth: "Teeth", inputs: RotaryPumpInput) -> list[Solid]:
    """The outlines whose mesh was checked. The exact solids follow the same envelopes more finely."""
    m, width, rim = inputs.module_mm, inputs.width_mm, inputs.module_mm * outside_radius(layout)

    def mesh(index: int) -> Mesh:
        outline = m * teeth.outlines[index]
        return (
            extrude(circle(rim, count=240), width, [outline]) if PARTS[index] == "stator" else extrude(outline, width)
        )

    def exact(index: int) -> Any:
        loop = smooth_loop(m * teeth.exact_outline(index, m))
        return exact_prism(round_loop(rim), width, [loop]) if PARTS[index] == "stator" else exact_prism(loop, width)

    return [
        Solid(name, name.capitalize(), functools.partial(mesh, index), functools.partial(exact, index))
        for index, name in enumerate(PARTS)
    ]


def drawings(layout: Layout, teeth: "Teeth", inputs: RotaryPumpInput) -> list[Document]:
    """Each part's outline, with its pitch line and its data."""
    m, rolling = inputs.module_mm, teeth.rolling
    pitch_lines = [track.wall(track.rolling_radius)[::20] for track in (rolling.rotor, rolling.stator)]
    counts = rolling.lobe_teeth * layout.rotor_lobes, rolling.lobe_teeth * layout.stator_lobes, inputs.satellite_teeth

    def dxf(index: int) -> bytes:
        name, pitch = PARTS[index], [*pitch_lines, circle(inputs.satellite_teeth / 2)][index]
        data = [
            ["Part", name],
            ["Quantity", str(layout.satellites if name == "satellite" else 1)],
            ["Teeth", str(counts[index])],
            ["Satellite's module, mm", f"{m:g}"],
            ["Its pressure angle", f"{inputs.pressure_angle_deg:g}°"],
            ["Its shift", f"{inputs.satellite_shift:g}"],
            ["Backlash, mm", f"{inputs.backlash_factor * m:.3f}"],
            ["Face width, mm", f"{inputs.width_mm:g}"],
        ]
        rim = 2 * m * outside_radius(layout) if name == "stator" else None
        return gear_dxf(m * teeth.outlines[index], m * pitch, rim, data)

    return [
        Document(f"{name}.dxf", name.capitalize(), functools.partial(dxf, index)) for index, name in enumerate(PARTS)
    ]

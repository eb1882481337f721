"""The panel's plots, scene and sketch."""

import numpy as np

from core.base.geometry.shapes import polar
from core.base.results.arrows import arrow
from core.base.results.hatching import ground
from core.base.results.plots import SERIES, Area, Curve, Dimension, Guide, Layer, Plot, Text
from core.base.results.result import Solid
from core.base.results.views import Part, Scene, Slider, View
from core.machines.elliptical_shell.arc import Panel, worst_section
from core.machines.elliptical_shell.inputs import EllipticalShellInput
from core.machines.elliptical_shell.section import Wall


def pages(inputs: EllipticalShellInput, panel: Panel, solid: Solid) -> list[View]:
    """The stress through the wall, the loads round the arc, the shape, and the coloured panel."""
    arc, h = panel.arc, inputs.wall_mm

    def through(pressure: float) -> Plot:
        shape = arc.deflected(panel.wall, pressure)
        at, faces = shape.moment[:, 0].argmax(), np.array([-h / 2, h / 2])
        elastic = shape.force[at, 0] / h - 12 * shape.moment[at, 0] / h**3 * faces
        layers: list[Layer] = [Curve(faces, elastic, "If elastic", "grey", "dashed")]
        for volume, label, colour in (
            ("poisson", "ν stays constant", SERIES[1]),
            ("kept", "Flow keeps volume", SERIES[0]),
        ):
            wall = Wall(inputs.replace(volume=volume))
            if section := worst_section(wall, arc.deflected(wall, pressure)):
                layers.append(Curve(section.depths, section.stress, label, colour))
        layers += [
            Guide(y=panel.wall.yield_stress, label="First yield", colour="red"),
            Guide(y=-panel.wall.yield_stress, colour="red"),
        ]
        title = "" if worst_section(panel.wall, shape) else "The wall does not bear this pressure"
        return Plot(layers, "Outward from mid-wall, mm", "Hoop stress, MPa", title=title)

    def loads() -> list[Plot]:
        shapes = [("As drawn", panel.drawn), *([("Deflected", panel.deflected)] if panel.section else [])]
        moments = [Curve(arc.distances, each.moment[:, 0], name, SERIES[n]) for n, (name, each) in enumerate(shapes)]
        forces = [Curve(arc.distances, each.force[:, 0], name, SERIES[n]) for n, (name, each) in enumerate(shapes)]
        return [
            Plot(moments, "From the free edge, mm", "Moment, N·m/m"),
            Plot(forces, "From the free edge, mm", "Hoop force, N/mm"),
        ]

    def shape() -> Plot:
        moved = panel.deflected.points[:, 0]
        layers = [
            Curve(arc.points.real, arc.points.imag, "As drawn", "grey", "dashed"),
            Curve(moved.real, moved.imag, "Deflected, to scale"),
        ]
        return Plot(layers, "Towards the free edge, mm", "Towards the clamp, mm", equal=True)

    def scene() -> Scene:
        curvature = np.interp(panel.deflected.moment[:, 0], panel.wall.moments, panel.wall.curvatures)
        stretch = panel.deflected.force[:, 0] / h / panel.wall.modulus
        faces = panel.wall.stress(np.r_[stretch - curvature * h / 2, (stretch + curvature * h / 2)[::-1]])
        return Scene([Part(solid.mesh, "Hoop stress, either sign, MPa", values=np.tile(np.abs(faces), 2))])

    highest = max(1.8 * panel.yield_pressure, inputs.pressure_mpa)
    slider = Slider("pressure", "Pressure", 0, highest, inputs.pressure_mpa, "MPa", steps=90)
    found = [
        View("wall", "Through the wall", through, [slider], csv=True),
        View("loads", "Round the arc", loads, csv=True),
    ]
    return [*found, View("shape", "Shape", shape), View("stress", "Stress", scene)] if panel.section else found


def sketch() -> Plot:
    """The section, not to scale."""
    angle = np.linspace(0, np.pi / 2, 40)
    inner, outer = polar(1, angle) * (3.9, 2.1), polar(1, angle) * (4.15, 2.35)
    layers: list[Layer] = [
        Area([np.vstack([outer, inner[::-1]])], colour="sky", opacity=0.6),
        ground((0, 2.75), (0, 1.7)),
        *(arrow([(0.72 * x, 0.62 * y), (x, y)], 0.25, "red") for x, y in inner[[8, 17, 26, 34]]),
        Text((1.6, 0.7), "q", "red"),
        Dimension((0, 0), (4.02, 0), "b", -0.3),
        Dimension((0, 0), (0, 2.22), "c", 0.6),
        Text((3.1, 1.85), "h", anchor=(0, 0)),
        Curve([2.85, 3.1], [1.6, 1.9], colour="ink", width=0.8),
    ]
    return Plot(layers, equal=True)

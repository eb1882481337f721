"""The drum's section, plots and sketch."""

import itertools
import math

import numpy as np

from core.base.geometry.shapes import circle, polar
from core.base.results.arrows import arrow
from core.base.results.plots import SERIES, Area, Colour, Curve, Dimension, Guide, Layer, Plot, Text
from core.base.results.views import View
from core.machines.rotating_drum.exports import pieces
from core.machines.rotating_drum.inputs import REGIMES, RotatingDrumInput
from core.machines.rotating_drum.particle import Path, path_of, riding_speed, rpm, speed_for, unit_speed


def _section(path: Path, radius: float, *, named: bool) -> list[Layer]:
    layers: list[Layer] = [
        Area([circle(1.08 * radius), circle(1.02 * radius)], colour="grey"),
        arrow(polar(1.2 * radius, np.linspace(0.45, 1.05, 20)), 0.1 * radius),
    ]
    for colour, (name, points) in zip(SERIES, pieces(path).items(), strict=False):
        layers.append(Curve.through(radius * points, name.capitalize() if named else "", colour, width=3))
    return layers


def pages(inputs: RotatingDrumInput, path: Path) -> list[View]:
    """The path, the map of regimes, and the lift and impact against speed."""
    speed, phi = float(rpm(inputs, path.k)), inputs.frictions[1]

    def section() -> Plot:
        return Plot(_section(path, inputs.radius_mm, named=True), "Across, mm", "Height, mm", equal=True)

    def regimes() -> Plot:
        degrees = np.linspace(min(10, inputs.friction_deg), max(60, inputs.friction_deg), 41)
        limits = [
            rpm(inputs, np.array([limit(each) for each in np.radians(degrees)]))
            for limit in (lambda each: speed_for(math.pi / 2, each), riding_speed)
        ]
        gripping = rpm(inputs, 1 / np.sin(np.radians(degrees)))
        top = 1.1 * max(speed, gripping.max())
        edges = [np.zeros(41), *limits, np.full(41, top)]
        colours: tuple[Colour, ...] = ("orange", "green", "blue")
        layers: list[Layer] = [
            Area([np.column_stack([np.r_[degrees, degrees[::-1]], np.r_[low, high[::-1]]])], name, colour, edge=False)
            for name, colour, (low, high) in zip(REGIMES.values(), colours, itertools.pairwise(edges), strict=True)
        ]
        layers += [
            Curve(degrees, gripping, "Never slips above", "ink", "dashed"),
            Curve(np.degrees(inputs.frictions), [speed] * 3, "This drum", "ink", "points"),
        ]
        return Plot(layers, "Friction angle, °", "Drum speed, rpm")

    def against_speed() -> list[Plot]:
        lifts = np.linspace(phi + 0.002, math.pi - 0.002, 80)
        speeds = np.sort([speed_for(lift, phi) for lift in (*lifts, math.pi / 2)])
        paths, x, now = (
            [path_of(k, phi) for k in speeds],
            rpm(inputs, speeds),
            Guide(x=speed, label="This drum", colour="green"),
        )
        return [
            Plot(
                [Curve(x, [unit_speed(inputs) * each.impact for each in paths]), now],
                "Drum speed, rpm",
                "Impact speed, m/s",
            ),
            Plot(
                [Curve(x, [math.degrees(each.end or 0) for each in paths]), now],
                "Drum speed, rpm",
                "Stop or release, °",
            ),
        ]

    return [
        View("section", "Path", section, csv=True),
        View("regimes", "Regimes", regimes),
        View("speed", "Against speed", against_speed, csv=True),
    ]


def sketch() -> Plot:
    """A thrown particle."""
    path = path_of(1.25, math.radians(30))
    points = pieces(path)["flying"]
    layers = [
        *_section(path, 1, named=False),
        Text((1.05, 1.0), "n"),
        arrow(points[-3:], 0.2, "green"),
        Text(tuple(points[-12] + (-0.2, 0.05)), "v", "green"),
        Dimension((0, 0), (-0.87, 0.5), "r"),
        Curve.through([(0, -1), (0, 0), points[0]], colour="ink", style="dashed", width=0.8),
        Curve.through(polar(0.3, np.linspace(0, path.end or 0, 20) - np.pi / 2), colour="ink", width=0.8),
        Text((0.42, -0.25), "β"),
        Text((1.25, -0.35), "φ"),
    ]
    return Plot(layers, equal=True)

"""The pair's plots, scene and sketch."""

import math
from typing import TYPE_CHECKING

import numpy as np

from core.base.geometry.shapes import circle, placement
from core.base.results.plots import Area, Curve, Dimension, Guide, Layer, Plot, Text
from core.base.results.result import Solid
from core.base.results.views import Part, Scene, Selector, Slider, View
from core.machines.noncircular_gears.gearing import Gearing, Teeth, travel_mm
from core.machines.noncircular_gears.inputs import NoncircularGearsInput
from core.machines.noncircular_gears.laws import elliptical, lobe_angles
from core.machines.noncircular_gears.pitch import Outlines, PitchPair, pitch_outlines, pitch_pair

if TYPE_CHECKING:
    from core.machines.noncircular_gears.meshing import Meshing

_CLOSE_UP = 7.0  # modules on each side of the pitch point


def mesh_plot(pair: PitchPair, teeth: Outlines | None, module: float, pinion_deg: float, close: bool) -> Plot:
    """The gears in mesh; the pitch curves alone while there are no teeth."""
    theta, distance = math.radians(pinion_deg), pair.centre_distance
    curves = pair.placed(*pitch_outlines(pair), theta)
    pinion, wheel = pair.placed(*teeth, theta) if teeth else curves
    touch = float(np.hypot(*curves[1][np.abs(np.arctan2(*curves[1].T[::-1])).argmin()]))
    layers: list[Layer] = [
        Area([wheel], "Wheel", "blue", 0.25),
        Area([pinion], "Pinion", "orange", 0.35),
        *(Curve.through(curve, "Pitch curves", "ink", "centre", 0.8, closed=True) for curve in curves),
        Curve([0, touch, distance], [0, 0, 0], "Shafts and pitch point", "ink", "crosses"),
    ]
    big, small = (float(curve.radius.max()) + 2 * module for curve in (pair.wheel, pair.pinion))
    half = _CLOSE_UP * module if close else max(big, small)
    across = (touch - half, touch + half) if close else (-big, distance + small)
    return Plot(layers, "x, mm", "y, mm", equal=True, x_range=across, y_range=(-half, half))


def law_plots(inputs: NoncircularGearsInput, exact: PitchPair, cut: PitchPair) -> list[Plot]:
    """The ratio over one lobe, and the speed that it gives."""
    p, label = np.degrees(exact.wheel.angle), "Wheel angle, °"
    ratios = [Curve(p, exact.ratio, "The law")]
    if inputs.law != "walking_wheel":
        speed = Curve(p, 100 * exact.wheel.lobes / exact.ratio, "With a steady pinion", "orange")
        return [Plot(ratios, label, "Ratio"), Plot([speed], label, "Wheel speed, % of its mean")]
    speeds = [
        Curve(p, travel_mm(inputs, exact, exact.wheel.lobes), "Round gears", "grey"),
        Curve(p, travel_mm(inputs, exact, exact.ratio), "Exact pitch curves"),
        Curve(p, travel_mm(inputs, exact, cut.ratio), "As cut, with blended corners", "orange", "dashed"),
    ]
    return [
        Plot([*ratios, Curve(p, cut.ratio, "As cut", "orange", "dashed")], label, "Ratio"),
        Plot(speeds, label, "Travel, mm per radian of pinion"),
    ]


def gap_plot(meshing: "Meshing", nominal_mm: float) -> Plot:
    """The gaps through one turn of the pinion."""
    angles = np.degrees(meshing.pinion_angles)
    layers: list[Layer] = [
        Curve(angles, 1000 * meshing.driving, "Driving flanks"),
        Curve(angles, 1000 * meshing.coasting, "Coasting flanks", "orange"),
        Guide(y=1000 * nominal_mm, label="Half the normal backlash"),
        Guide(y=0, label="Overlap below", colour="red", style="solid"),
    ]
    return Plot(layers, "Pinion angle, °", "Least gap, µm")


def assembly(pair: PitchPair, solids: list[Solid], pinion_deg: float) -> Scene:
    """Both solids in mesh."""
    theta = math.radians(pinion_deg)
    pinion = Part(solids[0].mesh, "Pinion", "orange", placement=placement((pair.centre_distance, 0, 0), theta))
    return Scene([pinion, Part(solids[1].mesh, "Wheel", "sky", placement=placement(angle=-pair.wheel_angle(theta)))])


def sketch(inputs: NoncircularGearsInput) -> Plot:
    """Pitch curves of as many lobes, not to scale."""
    lobes = inputs.wheel_lobes
    pair = pitch_pair(elliptical(lobe_angles(lobes), 0.25, lobes), lobes, 1)
    pinion, wheel = pair.placed(*pitch_outlines(pair), 0)
    layers: list[Layer] = [
        Area([wheel]),
        Area([pinion], colour="orange"),
        Area([circle(0.02), circle(0.02, (1, 0))], colour="ink", opacity=1),
        Dimension((0, 0), (1, 0), "L", 1.12 * float(pair.wheel.radius.max())),
        Text((-0.05, -0.05), "N lobes,\nN z teeth", anchor=(0.6, 1)),
        Text((float(pinion[:, 0].max()), 0), " z teeth", anchor=(0, 0.5)),
    ]
    return Plot(layers, equal=True)


def pages(design: Gearing, teeth: Teeth | None, solids: list[Solid]) -> list[View]:
    """The mesh, the law, the gaps and the assembly."""
    pair, outlines = design.pair, teeth.outlines if teeth else None
    turn = Slider(
        "angle",
        "Pinion angle",
        0,
        360 * pair.wheel.lobes,
        0,
        "°",
        steps=720 * pair.wheel.lobes,
        play_seconds=10 * pair.wheel.lobes,
    )
    zoom = Selector("close", "Show", ["Both gears", "The teeth in mesh"])
    found = [
        View(
            "mesh",
            "In mesh",
            lambda angle, close: mesh_plot(pair, outlines, design.module, angle, close),
            [zoom, turn],
        ),
        View("law", "Ratio and speed", lambda: law_plots(design.inputs, design.exact, pair), csv=True),
    ]
    if teeth:
        found.append(
            View(
                "gaps",
                "Gaps",
                lambda: gap_plot(teeth.meshing, design.nominal_gap),
                csv=True,
                caption="Measured between the cut outlines, with both gears placed by the law.",
            )
        )
    return [*found, View("assembly", "Assembly", lambda angle: assembly(pair, solids, angle), [turn])]

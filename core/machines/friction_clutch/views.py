"""The clutch's plots and sketch."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.shapes import circle, polar, rectangle
from core.base.results.plots import Area, Curve, Dimension, Guide, Layer, Plot, Text
from core.base.results.views import View
from core.machines.friction_clutch.feedback import (
    Clutch,
    capacity,
    clutch_with,
    gain_at,
    ramp_angle,
    slip_gain,
    slip_torque,
)
from core.machines.friction_clutch.inputs import FrictionClutchInput


def pages(inputs: FrictionClutchInput, clutch: Clutch) -> list[View]:
    """The choice of discs, the torque against friction, and a variable ramp's overload."""
    (least, greatest), torque, z = inputs.friction, inputs.set_torque_nm, clutch.interfaces
    limit = Guide(y=torque * inputs.accuracy, label="Allowed", colour="red")

    def discs() -> list[Plot]:
        counts = np.arange(1, max(z + 3, 13))
        options = [clutch_with(inputs, int(count)) for count in counts]
        chosen = Guide(x=z + 1, label="Chosen", colour="green")
        angles: list[Layer] = [
            Curve(counts + 1, [each.ramp_deg for each in options], style="points"),
            Guide(y=inputs.greatest_ramp_deg, label="Allowed", colour="red"),
            chosen,
        ]
        if inputs.ramp == "fixed":
            second = Plot(
                [Curve(counts + 1, [each.spring_n for each in options], style="points"), chosen],
                "Discs",
                "Spring force, N",
            )
        else:
            accuracy = Curve(counts + 1, [each.accuracy for each in options], style="points")
            second = Plot(
                [accuracy, Guide(y=inputs.accuracy, label="Allowed", colour="red"), chosen], "Discs", "Slip accuracy"
            )
        return [Plot(angles, "Discs", "Ramp angle, °"), second]

    def against_friction() -> list[Plot]:
        f = np.linspace(least, greatest, 100)
        torques: list[Layer] = [
            Curve(f, torque * f / least, "Plain clutch", "grey"),
            Curve(f, slip_torque(inputs, clutch, f), "This clutch, adapted"),
            limit,
        ]
        if inputs.ramp == "variable":
            fixed = inputs.replace(ramp="fixed")
            torques.append(Curve(f, slip_torque(fixed, clutch_with(fixed, z), f), "Fixed ramp", "orange"))
        angle = Curve(f, ramp_angle(inputs, gain_at(inputs, clutch, f)))
        return [
            Plot(
                torques,
                "Friction",
                "Slip torque, N·m",
                y_range=(0, 1.05 * torque * max(inputs.friction_spread, inputs.accuracy)),
            ),
            Plot([angle], "Friction", "Ramp angle, °"),
        ]

    def overload() -> Plot:
        gain, steepness = np.linspace(0, clutch.gain, 100), inputs.load_steepness
        layers: list[Layer] = [
            Curve(gain, torque * capacity(z, gain, greatest) / (z * least), "Capacity at the greatest friction"),
            Curve(gain, torque * steepness * (1 + gain), "Load", "orange"),
            Curve(
                [slip_gain(z, least, greatest, steepness, steepness)],
                [torque * clutch.accuracy],
                "Slip",
                "ink",
                "points",
            ),
            limit,
        ]
        return Plot(layers, "Gain", "Torque, N·m")

    found = [View("discs", "Discs", discs, csv=True), View("friction", "Against friction", against_friction, csv=True)]
    if inputs.ramp == "variable":
        found.append(
            View(
                "overload",
                "Overload",
                overload,
                caption="The ramp starts from no gain, and adapts as the load rises.",
                csv=True,
            )
        )
    return found


def sketch() -> Plot:
    """A section along the axis, and one ball between its grooves."""

    def both(left: float, low: float, right: float, high: float) -> list[NDArray[Any]]:
        return [rectangle(left, low, right, high), rectangle(left, -high, right, -low)]

    inner = [each for x in (0, 0.3, 0.6) for each in both(x, 0.12, x + 0.11, 1.0)]
    outer = [each for x in (0.15, 0.45) for each in both(x, 0.55, x + 0.11, 1.15)]
    coils = np.linspace(0.71, 1.3, 9), 0.45 + 0.1 * np.array([0, 1, -1, 1, -1, 1, -1, 1, 0])
    groove = np.array(
        [(-0.12, 0.7), (-0.12, 0.36), (-0.46, 0), (-0.12, -0.36), (-0.12, -0.7), (-0.6, -0.7), (-0.6, 0.7)]
    )
    layers: list[Layer] = [
        Area([rectangle(-0.6, -0.12, 1.4, 0.12), *inner, *both(-0.45, 0.12, -0.26, 0.7)], colour="grey"),
        Area(outer, colour="orange", opacity=0.7),
        Area(
            [circle(0.13, (-0.13, 0.5)), circle(0.13, (-0.13, -0.5)), circle(0.33, (2.5, 0))],
            colour="blue",
            opacity=0.7,
        ),
        Area([np.add(groove, (2.5, 0)), np.subtract((2.5, 0), groove)], colour="grey"),
        Curve(*coils, colour="green"),
        Curve(coils[0], -coils[1], colour="green"),
        Text((1.1, 0.8), "F", "green"),
        Text((0.35, 1.35), "z, f"),
        Dimension((-0.13, 0), (-0.13, 0.5), "r", 0.6),
        Dimension((0.6, 0), (0.6, -0.8), "R", 0.85),
        Curve([2.04, 2.04 + 0.95, np.nan, 2.04, 3.3], [0, 1.0, np.nan, 0, 0], colour="ink", width=0.8),
        Curve.through(np.add(polar(1.15, np.linspace(0, 0.81, 12)), (2.04, 0)), colour="ink", width=0.8),
        Text((3.3, 0.55), "α"),
    ]
    return Plot(layers, equal=True)

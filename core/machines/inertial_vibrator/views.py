"""The vibrator's plots, animation and sketch."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.shapes import circle, rotated
from core.base.results.arrows import arrow
from core.base.results.plots import SERIES, Area, Curve, Guide, Layer, Plot, Text
from core.base.results.views import Slider, View
from core.machines.inertial_vibrator.exports import shaft_centres, weight_outline
from core.machines.inertial_vibrator.harmonics import CYCLE, Vibrator, least_force, waves
from core.machines.inertial_vibrator.inputs import InertialVibratorInput


def _weights(radii: NDArray[Any], angle: float) -> list[Layer]:
    layers: list[Layer] = []
    for index, (radius, centre) in enumerate(zip(radii, shaft_centres(radii), strict=True)):
        outline, path = centre + rotated(weight_outline(radius), (index + 1) * angle), circle(radius, centre)
        layers.append(Area([outline, outline * (1, -1)], colour=SERIES[index], opacity=0.6))
        layers += [Curve.through(path * (1, side), colour="grey", width=0.8, closed=True) for side in (1, -1)]
    return layers


def pages(inputs: InertialVibratorInput, vibrator: Vibrator) -> list[View]:
    """The cycle, the turning weights, and the peaks against speed and phase error."""
    resistance = Guide(y=inputs.resistance_kn, label="Resistance", colour="red")

    def cycle() -> Plot:
        degrees, parts = np.degrees(CYCLE[::8]), waves(vibrator.forces)[::8]
        layers: list[Layer] = [
            Curve(degrees, part, f"Pair {index + 1}", SERIES[index], width=0.9) for index, part in enumerate(parts.T)
        ]
        least = least_force(vibrator.forces, math.radians(inputs.phase_error_deg))[::8]
        layers += [
            Curve(degrees, parts.sum(axis=1), "Sum", "ink", width=2.4),
            Curve(degrees, least, "Least, with the phase error", "grey", "dashed"),
            replace(resistance, y=-inputs.resistance_kn),
        ]
        return Plot(layers, "Angle of the slowest shafts, °", "Forward force, kN")

    def turning(angle: float) -> Plot:
        force = float(vibrator.forces @ np.cos(np.radians(angle) * np.arange(1, len(vibrator.forces) + 1)))
        size, length = vibrator.radii[0], 2.16 * vibrator.radii.sum()
        start = np.array([length / 2 - size, 2.5 * size])
        push = arrow([start, np.add(start, (length / 2 * force / inputs.force_kn, 0))], 0.15 * size, "red")
        return Plot(
            [*_weights(vibrator.radii, math.radians(angle)), push],
            "Forward, mm",
            "Across, mm",
            title=f"Force {force:.4g} kN",
            equal=True,
            x_range=(-1.2 * size, length),
            y_range=(-2.3 * size, 2.8 * size),
        )

    def peaks() -> list[Plot]:
        share, errors = np.linspace(0, 1.3, 60), np.linspace(0, max(20, inputs.phase_error_deg), 41)
        speeds = [
            Curve(share * inputs.speed_rpm, inputs.force_kn * share**2, "Forward"),
            Curve(share * inputs.speed_rpm, vibrator.worst_reverse * share**2, "Reverse, at most", "orange"),
        ]
        least = np.array([least_force(vibrator.forces, error) for error in np.radians(errors)])
        return [
            Plot([*speeds, resistance, Guide(x=inputs.speed_rpm)], "Slowest shafts, rpm", "Peak, kN"),
            Plot(
                [Curve(errors, -least.max(axis=1) / least.min(axis=1)), Guide(x=inputs.phase_error_deg)],
                "Phase error, °",
                "Asymmetry, at least",
            ),
        ]

    return [
        View("cycle", "One cycle", cycle, csv=True),
        View("weights", "Weights", turning, [Slider("angle", "Angle", 0, 360, 0, "°", 360, 8)]),
        View("peaks", "Peaks", peaks, csv=True),
    ]


def sketch() -> Plot:
    """Three pairs at the forward peak."""
    radii = np.array([1.0, 0.7, 0.5])
    layers = _weights(radii, 0)
    layers += [
        Text((x, 2.16 * radius + 0.35), name)
        for (x, _), radius, name in zip(shaft_centres(radii), radii, ("n", "2 n", "3 n"), strict=True)
    ]
    layers += [
        arrow([(3.9, 0), (6.2, 0)], 0.4, "red"),
        Text((5.1, 0.5), "F_1", "red"),
        arrow([(-1.1, 0), (-1.9, 0)], 0.4, "red"),
        Text((-1.6, 0.5), "F_2", "red"),
    ]
    return Plot(layers, equal=True)

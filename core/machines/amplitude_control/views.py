"""The control's plots and sketch."""

import functools
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.shapes import (
    rectangle,
)
from core.base.results.arrows import arrow
from core.base.results.plots import SERIES, Area, Colour, Curve, Guide, Layer, Plot, Text
from core.base.results.views import View
from core.machines.amplitude_control.control import Study, control_for
from core.machines.amplitude_control.inputs import AmplitudeControlInput
from core.machines.amplitude_control.oscillator import FREE

_MOST_CYCLES = 60


def pages(inputs: AmplitudeControlInput, found: Study) -> list[View]:
    """Switching on, the phase plane, and the cost of other amplitudes."""
    a, mode, control, size, w = (
        inputs.reversal_mm,
        found.mode,
        found.control,
        inputs.amplitude_ratio,
        inputs.frequency_ratio,
    )
    start = found.free if 0 < found.free < math.inf else 1.2 * size

    @functools.cache
    def motions() -> list[tuple[NDArray[Any], str, Colour]]:
        settling = (found.takeover.time if found.takeover else None) or 0
        duration = float(np.clip(1.5 * settling, 12 * np.pi / w, 2 * np.pi * _MOST_CYCLES / w))
        free: tuple[NDArray[Any], str, Colour] = (mode.history(FREE, start, 0, duration), "Without control", "grey")
        return [free, (mode.history(control.gains, start, 0, duration), "With control", "blue")] if control else [free]

    def over_time() -> list[Plot]:
        layers: list[Layer] = [
            Curve(motion[:, 0] / inputs.omega, a * motion[:, 1], name, colour) for motion, name, colour in motions()
        ]
        plots = [
            Plot([*layers, Guide(y=inputs.amplitude_mm, label="Wanted", colour="green")], "Time, s", "Displacement, mm")
        ]
        if control:
            motion = motions()[-1][0]
            plots.append(
                Plot(
                    [Curve(motion[:, 0] / inputs.omega, inputs.unit_force * control.force(motion), colour="orange")],
                    "Time, s",
                    "Actuator force, N",
                )
            )
        return plots

    def phase_plane() -> Plot:
        curves = [
            Curve(a * motion[:, 1], a * inputs.omega * motion[:, 2], name, colour) for motion, name, colour in motions()
        ]
        return Plot(curves, "Displacement, mm", "Velocity, mm/s")

    def cost() -> Plot:
        sizes, layers = np.linspace(min(0.3, size), max(2.5, size), 23), list[Layer]()
        for index, ratio in enumerate(dict.fromkeys((w, 1.0))):
            options = [control_for(mode, each, ratio) for each in sizes.tolist()]
            forces = [
                np.abs(each.force(each.cycle)).max() if each and each.multiplier < 1 else np.nan for each in options
            ]
            layers.append(
                Curve(
                    a * sizes,
                    inputs.unit_force * np.array(forces),
                    f"At {ratio * inputs.frequency_hz:.4g} Hz",
                    SERIES[index],
                )
            )
        return Plot(
            [*layers, Guide(x=inputs.amplitude_mm, label="Wanted", colour="green")],
            "Amplitude, mm",
            "Peak force, holding, N",
        )

    return [
        View("time", "Switching on", over_time, csv=True),
        View("phase", "Phase plane", phase_plane),
        View(
            "cost", "Other amplitudes", cost, caption="The curve has a gap where no stable motion was found.", csv=True
        ),
    ]


def sketch() -> Plot:
    """A mass on a spring with its actuator, above the motion as it is brought down."""
    time = np.linspace(0, 4, 240)
    layers: list[Layer] = [
        Area([rectangle(-0.15, -0.5, 0, 0.5)], colour="grey"),
        Area([rectangle(1.5, -0.45, 2.6, 0.45)], colour="blue"),
        Curve(np.linspace(0, 1.5, 11), 0.18 * np.array([0, 0, 1, -1, 1, -1, 1, -1, 1, 0, 0]), colour="ink"),
        Text((2.05, 0), "m"),
        Text((0.75, 0.45), "f_0, e"),
        arrow([(3.8, 0), (2.6, 0)], 0.25, "red"),
        Text((3.3, 0.3), "u", "red"),
        Curve(time - 0.15, -1.35 + (0.28 + 0.45 * np.exp(-1.5 * time)) * np.cos(11 * time), colour="blue"),
        Curve([-0.15, 3.85], [-1.07, -1.07], colour="green", style="dashed", width=1),
        Text((3.5, -0.85), "A", "green"),
    ]
    return Plot(layers, equal=True)

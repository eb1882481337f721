"""The belt's plots and sketch."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.shapes import polar, rectangle
from core.base.results.plots import SERIES, Area, Curve, Guide, Layer, Plot, Text
from core.base.results.views import View
from core.machines.timing_belt.inputs import TimingBeltInput
from core.machines.timing_belt.relaxation import Law, Plan


def pages(inputs: TimingBeltInput, law: Law, plan: Plan) -> list[View]:
    """The tension in service, and the law with its readings."""

    def service() -> Plot:
        end = max(inputs.service_h, plan.retension_h or 0)
        time = end * np.linspace(0, 1, 300) ** 2
        low, high = (inputs.wanted_tension_n * each / 100 for each in inputs.band_percent)
        known = np.r_[time[time < law.known_h], min(law.known_h, end)]
        layers: list[Layer] = [
            Area([rectangle(inputs.run_in_h, low, inputs.service_h, high)], "Band", "green", 0.2, edge=False),
            Curve(known, plan.fitting * law.retained(known), "Tension"),
        ]
        if end > law.known_h:
            later = np.linspace(law.known_h, end, 100)
            layers.append(
                Curve(later, plan.fitting * law.retained(later), "Beyond the measurements", "orange", "dashed")
            )
        if plan.retension_h:
            layers.append(Guide(x=plan.retension_h, label="Tension again", colour="red"))
        return Plot(layers, "Time, h", "Span tension, N")

    def fit() -> list[Plot]:
        readings = np.column_stack([inputs.reading_times_h, [each.tension_n for each in inputs.readings]])
        measured, label = inputs.source == "readings", "log₁₀ of the time in hours"
        time = np.geomspace(readings[1, 0] / 2 if measured else 1, law.known_h, 200)
        layers = [Curve(np.log10(time), law.start * law.retained(time), "Law")]
        losses = [
            Curve(np.log10(time), -amplitude * np.expm1(-time / constant), f"Term {index + 1}", SERIES[index])
            for index, (amplitude, constant) in enumerate(zip(law.amplitudes, law.times, strict=True))
        ]
        plots = [Plot(layers, label, "Tension, N"), Plot(losses, label, "Loss, N")]
        if measured:
            at, tension = readings[1:].T
            layers.append(Curve(np.log10(at), tension, "Readings", "orange", "points"))
            errors = Curve(np.log10(at), tension - law.start * law.retained(at), colour="orange", style="points")
            plots.append(Plot([errors, Guide(y=0)], label, "Residual, N"))
        return plots

    return [View("service", "In service", service, csv=True), View("law", "Relaxation law", fit, csv=True)]


def sketch() -> Plot:
    """The drive, above its falling tension."""

    def pulley(radius: float, x: float, teeth: int) -> NDArray[Any]:
        radii = radius - np.tile([0.03, 0.03, 0.11, 0.11], teeth)
        return np.add(polar(radii, np.linspace(0, 2 * np.pi, 4 * teeth, endpoint=False)), (x, 0))

    edge = math.pi / 2 + math.asin(0.25 / 2)
    belt = np.vstack(
        [polar(0.4, np.linspace(edge, 2 * np.pi - edge, 30)), np.add(polar(0.65, np.linspace(-edge, edge, 40)), (2, 0))]
    )
    time = np.linspace(0, 2.9, 40)
    layers: list[Layer] = [
        Area([pulley(0.4, 0, 10), pulley(0.65, 2, 16)], colour="grey"),
        Curve.through(belt, colour="blue", width=3, closed=True),
        Text((0.85, 0.75), "S", "blue"),
        Area([rectangle(0.3, -1.6, 2.6, -1.25)], colour="green", opacity=0.25, edge=False),
        Curve(time - 0.3, -1.58 + 0.75 * np.exp(-1.4 * time), colour="blue"),
        Curve([-0.3, -0.3, 2.7], [-0.7, -1.75, -1.75], colour="ink", width=0.8),
        Text((-0.35, -0.85), "S_0", anchor=(1, 0.5)),
        Text((0.3, -1.95), "t_1"),
        Text((2.6, -1.95), "t_2"),
    ]
    return Plot(layers, equal=True)

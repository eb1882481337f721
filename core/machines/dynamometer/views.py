"""The dynamometer's plots and sketch."""

import numpy as np

from core.base.geometry.shapes import rectangle
from core.base.results.arrows import arrow
from core.base.results.hatching import ground
from core.base.results.plots import Area, Bands, Curve, Dimension, Guide, Layer, Plot, Text
from core.base.results.views import Slider, View
from core.machines.dynamometer.findings import true_peak
from core.machines.dynamometer.inputs import DynamometerInput
from core.machines.dynamometer.response import Reading, bump, peak_errors, steady

_SPEED = "Cutting speed, m/min"


def pages(inputs: DynamometerInput, reading: Reading) -> list[View]:
    """Error and lag against speed, the force against time, and the lag of other assemblies."""
    damping, in_ms, allowed = inputs.damping_ratio, 1000 / inputs.natural_rad_s, inputs.allowed_error_percent
    fastest = max(3 * reading.wave_speed, 1.3 * inputs.speed_m_min)

    def errors() -> list[Plot]:
        speeds = np.linspace(fastest / 200, fastest, 200)
        ratios, here = speeds / inputs.resonant_speed, Guide(x=inputs.speed_m_min, label="This cut")
        gain, lag = steady(ratios, damping)
        layers: list[Layer] = [
            Bands([(0, reading.usable_speed or 0)], "Usable"),
            Curve(speeds, 100 * peak_errors(ratios, damping, inputs.depth_exponent), "Peak of one bump"),
            Curve(speeds, 100 * (gain - 1), "Steady wave", "orange"),
            Guide(y=allowed, label="Allowed", colour="red"),
            Guide(y=-allowed, colour="red"),
            here,
        ]
        return [
            Plot(layers, _SPEED, "Error, %"),
            Plot([Curve(speeds, lag * in_ms, "Steady wave", "orange"), here], _SPEED, "Lag, ms"),
        ]

    def history(speed: float) -> Plot:
        times, true, shown = bump(np.array([speed / inputs.resonant_speed]), damping, inputs.depth_exponent)
        time, peak = in_ms * times[:, 0], true_peak(inputs)
        return Plot(
            [Curve(time, peak * true[:, 0], "True", "grey"), Curve(time, peak * shown[:, 0], "Shown")],
            "Time, ms",
            "Force, N",
        )

    def stiffness() -> Plot:
        factors, natural = np.geomspace(0.3, 4, 200), inputs.natural_rad_s / (2 * np.pi)
        lag = steady(inputs.speed_m_min / inputs.resonant_speed / factors, damping)[1]
        layers: list[Layer] = [
            Curve(natural * factors, lag / (2 * np.pi), "At this speed and damping ratio"),
            Guide(x=natural, label="This assembly"),
        ]
        return Plot(layers, "Natural frequency, Hz", "Lag / natural period")

    slider = Slider(
        "speed", "Cutting speed", min(fastest / 50, inputs.speed_m_min), fastest, inputs.speed_m_min, "m/min"
    )
    return [
        View("errors", "Against speed", errors, csv=True),
        View("history", "One bump", history, [slider], csv=True),
        View("frequency", "Other assemblies", stiffness, csv=True),
    ]


def sketch() -> Plot:
    """The cutter on its spring and damper, ahead of the bump."""
    along = np.linspace(0, 1, 25)
    hump = np.column_stack([2.6 + 2 * along, 0.6 * np.sin(np.pi * along)])
    gap = np.nan
    layers: list[Layer] = [
        Area([np.vstack([[(5.2, 0), (5.2, -0.4), (-0.2, -0.4), (-0.2, 0)], hump])], colour="grey"),
        Area([[(1.5, 0), (1.5, 0.7), (0.9, 0.7), (0.9, 0.3)]], colour="orange", opacity=0.7),
        Area([rectangle(0.4, 0.7, 2, 1.4)], colour="sky"),
        Text((1.2, 1.05), "M"),
        Curve([0.7, 0.7, 0.5, 0.9, 0.5, 0.9, 0.7, 0.7], [1.4, 1.6, 1.7, 1.87, 2.03, 2.2, 2.3, 2.5], colour="ink"),
        Curve(
            [1.7, 1.7, gap, 1.5, 1.5, 1.9, 1.9, gap, 1.57, 1.83, 1.7, 1.7],
            [1.4, 1.75, gap, 2.15, 1.75, 1.75, 2.15, gap, 1.95, 1.95, 1.95, 2.5],
            colour="ink",
        ),
        ground((2.1, 2.5), (0.3, 2.5)),
        Text((0.4, 1.95), "K", anchor=(1, 0.5)),
        Text((2.05, 1.95), "η", anchor=(0, 0.5)),
        Dimension((2.6, 0), (4.6, 0), "H", 0.9),
        Dimension((4.6, 0), (4.6, 0.6), "t", -0.4),
        arrow([(4.4, 2.1), (3.1, 2.1)], 0.25, "blue"),
        Text((4.5, 2.1), "V", "blue", (0, 0.5)),
    ]
    return Plot(layers, equal=True)

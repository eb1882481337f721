"""The oscillation's plots and sketch."""

from dataclasses import replace

import numpy as np

from core.base.results.arrows import arrow
from core.base.results.plots import SERIES, Area, Bands, Curve, Dimension, Guide, Layer, Plot, Text
from core.base.results.views import Slider, View
from core.machines.chip_breaking.inputs import ChipBreakingInput
from core.machines.chip_breaking.paths import Oscillation, Setting

_TURNS, _MOST_CYCLES_SHOWN = 4, 8


def pages(inputs: ChipBreakingInput, setting: Setting) -> list[View]:
    """The unrolled paths, and what tuning and asymmetry do."""
    wave, error = setting.nominal, inputs.frequency_error_percent
    span = min(max(2 * error, 25 / wave.cycles), 50)

    def paths(drift: float) -> list[Plot]:
        now = replace(wave, cycles=wave.cycles * (1 + drift / 100))
        turn = np.linspace(0, min(1, _MOST_CYCLES_SHOWN / wave.cycles), 1201)
        angle, phases = 360 * turn, [(turn + n) * now.cycles for n in range(_TURNS)]
        places = [now.feed * (turn + n) + now.wave(phase) for n, phase in enumerate(phases)]
        cut = np.maximum(now.thickness(phases[-1]), 0)
        chips = np.column_stack([np.r_[angle, angle[::-1]], np.r_[places[-1], (places[-1] - cut)[::-1]]])
        layers: list[Layer] = [Area([chips], "Chips", "orange", 0.5, edge=False)]
        layers += [Curve(angle, place, "" if n else "Earlier turns", "grey") for n, place in enumerate(places[:-1])]
        layers.append(Curve(angle, places[-1], "This turn"))
        thickness: list[Layer] = [Curve(angle, cut, "Cut", "orange"), Guide(y=now.feed, label="Mean feed")]
        return [
            Plot(layers, "Spindle angle, °", "Along the work, mm"),
            Plot(thickness, "Spindle angle, °", "Thickness, mm"),
        ]

    def tuning() -> Plot:
        drifts, kept = np.linspace(-span, span, 401), 1 - inputs.stroke_loss_percent / 100
        layers: list[Layer] = [
            Bands([(-error, error)], "Frequency error"),
            Guide(y=0, label="Parts below", colour="red"),
        ]
        for label, share, colour in (("Whole stroke", 1, SERIES[0]), ("Less the lost stroke", kept, SERIES[1])):
            drifted = (replace(wave, cycles=wave.cycles * (1 + d / 100), stroke=share * wave.stroke) for d in drifts)
            layers.append(Curve(drifts, [each.least_spacing() for each in drifted], label, colour))
        return Plot(layers, "Frequency error, %", "Least spacing of the paths, mm")

    def asymmetry() -> Plot:
        ratios = np.geomspace(0.2, 5, 81)
        touching = [Oscillation(wave.feed, wave.feed, x / (1 + x), 1 / (1 + x)).thickest() for x in ratios]
        layers = [
            Curve(ratios, touching, "Paths that just touch"),
            Curve([inputs.asymmetry], [setting.thickest], "This setting", "red", "points"),
        ]
        return Plot(layers, "Advance time / retreat time", "Thickest cut, mm")

    return [
        View("paths", "Cutter paths", paths, [Slider("drift", "Frequency error", -span, span, 0, "%")], csv=True),
        View("tuning", "Tuning", tuning, csv=True),
        View("asymmetry", "Asymmetry", asymmetry, csv=True),
    ]


def sketch() -> Plot:
    """The work with its wavy cut, and the cutter; not to scale."""
    across = np.linspace(-1, 1, 7)
    wave = np.column_stack([3 + 0.3 * (np.arange(7) % 2), across])
    layers: list[Layer] = [
        Area([np.vstack([[(0, 1), (0, -1)], wave, [(3, 1)]])], colour="grey"),
        Area([np.vstack([[(5, -0.7), (5, 0.7), (3.27, 0.7)], wave[5:0:-1], [(3.27, -0.7)]])], colour="sky"),
        Curve([-0.2, 5.2], [0, 0], colour="ink", style="centre", width=0.8),
        Area([[(3.3, -0.7), (3.4, -1.8), (4.0, -1.8), (4.0, -1.15)]], colour="orange", opacity=0.7),
        Dimension((0, -1), (0, 1), "D", 0.45),
        Dimension((3, 1), (3.3, 1), "W", 0.3),
        arrow([(3.0, -1.5), (1.9, -1.5)], 0.25, "blue"),
        Text((1.8, -1.5), "S", "blue", (1, 0.5)),
        arrow([(4.7, -1.5), (5.2, -1.5)], 0.25, "red"),
        arrow([(4.7, -1.5), (4.2, -1.5)], 0.25, "red"),
        Text((4.7, -1.7), "f, ξ", "red", (0.5, 1)),
        arrow([(1.3, 0.7), (1.3, -0.7)], 0.25, "blue"),
        Text((1.45, 0.45), "n", "blue", (0, 0.5)),
    ]
    return Plot(layers, equal=True)

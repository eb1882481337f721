"""The wear life's plots and sketch."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.results.arrows import arrow
from core.base.results.plots import Area, Bands, Curve, Guide, Layer, Plot, Text
from core.base.results.views import View
from core.machines.wear_life.inputs import WearLifeInput
from core.machines.wear_life.parabola import Fit


def pages(inputs: WearLifeInput, fit: Fit, other: Fit | None) -> list[View]:
    """The curve with its band, the residuals, and the ratio of lives."""
    wear = np.linspace(0, 1.15 * max(inputs.limit_mm, fit.wear.max()), 201)[1:]

    def life(each: Fit, depths: NDArray[Any]) -> NDArray[Any]:
        return np.where(each.life(depths) > 0, each.life(depths), np.nan)

    def curve() -> Plot:
        layers: list[Layer] = []
        if band := fit.band(wear, inputs.confidence_percent, inputs.resolution_mm):
            outline = np.column_stack([np.r_[band[0], band[1][::-1]], np.r_[wear, wear[::-1]]])
            layers.append(Area([outline], f"{inputs.confidence_percent:g} % band", "sky", 0.3, edge=False))
        layers += [Curve(life(fit, wear), wear, "Fit"), Curve(fit.times, fit.wear, "Readings", style="points")]
        if other:
            depths = np.linspace(0, max(wear[-1], other.wear.max()), 200)
            layers += [
                Curve(life(other, depths), depths, "Compared", "orange"),
                Curve(other.times, other.wear, "", "orange", "points"),
            ]
        if inputs.interval_h:
            layers.append(Guide(x=inputs.interval_h, label="Planned"))
        return Plot([*layers, Guide(y=inputs.limit_mm, label="Limit", colour="red")], "Running time, h", "Wear, mm")

    def residuals() -> Plot:
        points = Curve(fit.wear, fit.times - fit.life(fit.wear), "Readings", style="points")
        return Plot([points, Guide(y=0)], "Wear, mm", "Time less the fitted time, h")

    def ratio() -> Plot:
        assert other is not None
        layers: list[Layer] = [
            Curve(wear, life(fit, wear) / life(other, wear), "Ratio"),
            Guide(x=inputs.limit_mm, label="Limit", colour="red"),
        ]
        low, high = max(fit.wear.min(), other.wear.min()), min(fit.wear.max(), other.wear.max())
        if low < high:
            layers.insert(0, Bands([(low, high)], "Both measured"))
        return Plot(layers, "Wear limit, mm", "Life / compared life")

    found = [View("wear", "Wear and life", curve, csv=True), View("residuals", "Residuals", residuals)]
    return [*found, View("ratio", "Ratio of lives", ratio, csv=True)] if other else found


def sketch() -> Plot:
    """Readings, their curve and its band, up to the limit."""
    wear, read = np.linspace(0, 2.5, 30), np.array([0.8, 1.3, 1.7])
    times = 0.75 * wear**2
    band = np.column_stack([np.r_[0.8 * times, 1.15 * times[::-1] + 0.1], np.r_[wear, wear[::-1]]])
    layers: list[Layer] = [
        Area([band], colour="sky", edge=False),
        arrow([(0, 0), (5.6, 0)], 0.25, "ink"),
        arrow([(0, 0), (0, 3)], 0.25, "ink"),
        Curve(times, wear),
        Curve(0.75 * read**2, read, style="points"),
        Curve([0, 5.4, np.nan, 3.63, 3.63], [2.2, 2.2, np.nan, 2.2, 0], colour="red", style="dashed"),
        Text((0.2, 2.25), "h_lim", "red", (0, 0)),
        Text((3.75, 0.1), "T", "red", (0, 0)),
    ]
    return Plot(layers, equal=True)

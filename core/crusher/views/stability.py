"""The stability map as a plot."""

from typing import Any

import numpy as np

from core.base.results.plots import Bands, Colour, Curve, Guide, Layer, Map, Plot
from core.base.results.views import Selector, View
from core.crusher import harmonic
from core.crusher.findings.section import operating_point
from core.crusher.recommendation import Answer
from core.crusher.scaling import Setup
from core.crusher.stability_map import Cell, StabilityMap, disagreement
from core.crusher.views.overview import cell_range, design_point, outline

CATEGORIES: dict[Cell, tuple[str, Colour]] = {
    Cell.CRUSHING: ("Antiphase, crushing", "green"),
    Cell.IDLE: ("Antiphase, idle", "sky"),
    Cell.IN_PHASE: ("In phase", "red"),
    Cell.BOTH: ("Both possible", "yellow"),
    Cell.OTHER: ("Other", "purple"),
    Cell.STUCK: ("Motors stall", "grey"),
    Cell.UNDECIDED: ("Not converged", "ink"),
    Cell.LATE: ("No lock in time", "orange"),
}
OUTLINE_CELLS = (240, 80)


def _map_plot(setup: Setup, chart: StabilityMap, answer: Answer | None, compare: bool) -> Plot:
    speed, length = setup.units.speed, setup.units.length
    x, y = chart.speeds * speed.factor, chart.gaps * length.factor
    cells = chart.cells(setup.useful_force)
    present = np.union1d(cells[np.isfinite(cells)], [Cell.CRUSHING])
    index = np.where(np.isnan(cells), np.nan, np.searchsorted(present, cells))
    layers: list[Layer] = [
        Map(index, cell_range(x), cell_range(y), "Full equations", [CATEGORIES[Cell(int(c))] for c in present])
    ]
    if compare:
        speeds, gaps = (
            np.linspace(*setup.speed_range, OUTLINE_CELLS[0]),
            np.linspace(*setup.gap_range, OUTLINE_CELLS[1]),
        )
        antiphase, in_phase = harmonic.verdicts(setup.machine, speeds, gaps)
        for holds, name, colour in ((antiphase, "antiphase", "ink"), (in_phase, "in-phase", "blue")):
            line = outline(holds, speeds * speed.factor, gaps * length.factor)
            layers.append(Curve(*line, f"1-harm. {name}", colour, width=1.4))  # type: ignore[arg-type]
        # Short strokes stay smaller than a cell at any zoom, which markers would not.
        row, column = np.nonzero(disagreement(setup.machine, chart))
        stroke = np.array([-0.22, 0.22, np.nan])
        marks = (x[column, None] + stroke * (x[1] - x[0])).ravel(), (y[row, None] + stroke * (y[1] - y[0])).ravel()
        layers.append(Curve(*marks, "1-harm. differs", "ink", width=0.6))
    bottom, top = cell_range(y)
    if answer:
        windows = [(window.low * speed.factor, window.high * speed.factor) for window in answer.windows]
        layers.append(Bands(windows, "Window", "blue", (0.0, 0.04)))
        if answer.speed:
            layers.append(Guide(x=answer.speed * speed.factor, label="Recommended", colour="blue"))
    view = {"x_range": cell_range(x), "y_range": (bottom - 0.05 * (top - bottom), top)}
    return Plot([*layers, design_point(setup)], speed.axis("Speed"), length.axis("Gap"), **view)  # type: ignore[arg-type]


def map_view(setup: Setup, chart: StabilityMap, answer: Answer | None) -> View:
    """The map as far as it is known, with the windows once there is an answer."""

    def pick(x: float, y: float) -> dict[str, Any]:
        speeds, gaps = chart.speeds * setup.units.speed.factor, chart.gaps * setup.units.length.factor
        return operating_point(setup, speeds[np.abs(speeds - x).argmin()], gaps[np.abs(gaps - y).argmin()])

    return View(
        "map",
        "Map",
        lambda overlay: _map_plot(setup, chart, answer, overlay == 0),
        [Selector("overlay", "Overlay", ["One harmonic", "None"])],
        caption="Full equations, from 170° and 10°. Lines: edges by one harmonic.",
        hint="Click a cell to simulate it.",
        pick=pick,
        csv=True,
    )

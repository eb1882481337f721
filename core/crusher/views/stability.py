"""The stability map as a plot."""

from typing import Any

import numpy as np

from core.base.results.plots import Area, Bands, Colour, Curve, Guide, Layer, Map, Plot
from core.base.results.views import Selector, View
from core.crusher import harmonic
from core.crusher.findings.section import operating_point
from core.crusher.harmonic import Flags, Floats
from core.crusher.recommendation import Answer
from core.crusher.scaling import Setup
from core.crusher.stability_map import Cell, StabilityMap, disagreement
from core.crusher.views.overview import cell_range, design_point, outline

PENDING = len(Cell)  # the category of a cell that is still to be run, and whose nearest known one is in antiphase
CATEGORIES: dict[int, tuple[str, Colour]] = {
    Cell.CRUSHING: ("Antiphase, crushing", "green"),
    Cell.IDLE: ("Antiphase, idle", "sky"),
    Cell.IN_PHASE: ("In phase", "red"),
    Cell.BOTH: ("Both possible", "yellow"),
    Cell.OTHER: ("Other", "purple"),
    Cell.STUCK: ("Motors stall", "grey"),
    Cell.UNDECIDED: ("Not converged", "ink"),
    Cell.LATE: ("No lock in time", "orange"),
    PENDING: ("Still to be run", "blue"),
}
OUTLINE_CELLS = (240, 80)
DOT = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (0.18, 0.12)
STROKE = np.array([(-0.22, -0.22), (0.22, 0.22), (np.nan, np.nan)])


def _completed(cells: Floats) -> Floats:
    """A map that is still filling, with each missing cell like the nearest known one; but none as antiphase."""
    missing = np.isnan(cells)
    if missing.all() or not missing.any():
        return cells
    from scipy.ndimage import distance_transform_edt

    nearest = cells[tuple(distance_transform_edt(missing, return_distances=False, return_indices=True))]
    return np.where(missing & np.isin(nearest, (Cell.CRUSHING, Cell.IDLE)), PENDING, nearest)


def _marks(x: Floats, y: Floats, marked: Flags, shape: Floats) -> Floats:
    """The points of a shape, given in cells, in each marked cell. Unlike a marker, it fits its cell at any zoom."""
    row, column = np.nonzero(marked)
    return np.asarray(np.column_stack([x[column], y[row]])[:, None] + shape * (x[1] - x[0], y[1] - y[0]))


def _map_plot(setup: Setup, chart: StabilityMap, answer: Answer | None, compare: bool) -> Plot:
    speed, length = setup.units.speed, setup.units.length
    x, y = chart.speeds * speed.factor, chart.gaps * length.factor
    cells, not_run = _completed(chart.cells(setup.useful_force)), chart.inferred | np.isnan(chart.outcome)
    present = np.union1d(cells[np.isfinite(cells)], [Cell.CRUSHING])
    index = np.where(np.isnan(cells), np.nan, np.searchsorted(present, cells))
    layers: list[Layer] = [
        Map(index, cell_range(x), cell_range(y), "Full equations", [CATEGORIES[int(c)] for c in present])
    ]
    if (not_run := not_run & np.isfinite(cells)).any():
        layers.append(Area(_marks(x, y, not_run, DOT), "Dots: inferred", "ink", opacity=0.4, edge=False))
    if compare:
        speeds, gaps = (
            np.linspace(*setup.speed_range, OUTLINE_CELLS[0]),
            np.linspace(*setup.gap_range, OUTLINE_CELLS[1]),
        )
        antiphase, in_phase = harmonic.verdicts(setup.machine, speeds, gaps)
        for holds, name, colour in ((antiphase, "antiphase", "ink"), (in_phase, "in-phase", "blue")):
            line = outline(holds, speeds * speed.factor, gaps * length.factor)
            layers.append(Curve(*line, f"1-harm. {name}", colour, width=1.4))  # type: ignore[arg-type]
        marks = _marks(x, y, disagreement(setup.machine, chart) & ~not_run, STROKE).reshape(-1, 2)
        layers.append(Curve.through(marks, "1-harm. differs", "ink", width=0.6))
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

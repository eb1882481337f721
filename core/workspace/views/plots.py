"""The flat views: pavings, sections and slices at a fixed orientation."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.base.results.plots import Area, Curve, Layer, Plot
from core.base.results.views import Selector, Slider, View
from core.base.running.job import Job
from core.workspace.covering import INSIDE, UNDECIDED, Covering, Floats, Grid, Mask
from core.workspace.findings import bracket_text
from core.workspace.limits import Rule
from core.workspace.mechanisms.linkage import broken_line, flat_linkage
from core.workspace.study import Study

SLICE_COLUMNS = 400  # At most, to a side of a slice that is covered while its slider moves.
SECTION_AXES = (2, 1, 0)

Span = tuple[float, float]


def verdict_on(broken: Sequence[Rule]) -> str:
    """Which limits a pose breaks, in words."""
    if not broken:
        return "This pose keeps every limit"
    more = f", and {len(broken) - 2} more" if len(broken) > 2 else ""
    return "Not allowed: " + ", ".join(rule.breach for rule in broken[:2]) + more


def _squares(cells: Mask) -> Floats:
    """The set cells as the fewest squares of a quadtree: (n, 4, 2) corners in cell units."""
    found, size = [np.empty((0, 4, 2))], 1
    while cells.any():
        cells = np.pad(cells, [(0, n % 2) for n in cells.shape])
        whole = cells[::2, ::2] & cells[1::2, ::2] & cells[::2, 1::2] & cells[1::2, 1::2]
        alone = np.argwhere(cells & ~whole.repeat(2, axis=0).repeat(2, axis=1))
        found.append(size * (alone[:, None] + np.array([(0.0, 0.0), (1, 0), (1, 1), (0, 1)])))
        cells, size = whole, 2 * size
    return np.vstack(found)


def _boxes(cells: Mask, grid: Grid, axes: Sequence[int]) -> Floats:
    return np.take(grid.origin, axes) + _squares(cells) * np.take(grid.step, axes)


def paving(states: NDArray[np.uint8], grid: Grid, axes: Sequence[int] = (0, 1)) -> list[Layer]:
    """The inner and the boundary boxes of a section."""
    inner, boundary = (_boxes(states == state, grid, axes) for state in (INSIDE, UNDECIDED))
    areas = [Area(inner, "Inner boxes", "blue", 0.3), Area(boundary, "Boundary boxes", "orange", 1.0, edge=False)]
    return [area for area in areas if len(area.outlines)]


def _frame(covering: Covering, axis: int) -> Span:
    """The range of a plot that holds the whole outer set."""
    low, high = covering.grid.edges(axis)[[0, -1]] if covering.is_empty else covering.bounds(covering.outer)[:, axis]
    return float(low - 0.04 * (high - low)), float(high + 0.04 * (high - low))


def _shadow(study: Study) -> Area:
    plan = study.covering.plan()
    return Area(_boxes(plan.section(2, 0) > 0, plan.grid, (0, 1)), "Any orientation", "grey", 0.25, edge=False)


def _slice(study: Study, angles: dict[str, float]) -> Covering:
    grid = study.covering.grid
    return study.mechanism.oriented(**angles).cover(grid.step[0] * max(grid.shape[0] / SLICE_COLUMNS, 1), Job())


def table_view(study: Study, sliders: Sequence[Slider]) -> View:
    """The planar mechanism on its paving at the pose's angle."""
    mechanism = study.mechanism
    base = mechanism.linkage(np.zeros(3)).frames[0]
    x_range, y_range = (
        (
            min(1.08 * base[:, n].min(), _frame(study.covering, n)[0]),
            max(1.08 * base[:, n].max(), _frame(study.covering, n)[1]),
        )
        for n in (0, 1)
    )

    def draw(x: float, y: float, phi: float = mechanism.pose_axes()[2].value) -> Plot:
        pose, held = np.array([x, y, phi]), _slice(study, {"phi": phi})
        linkage, broken = mechanism.linkage(pose), mechanism.broken(pose)
        layers = [*paving(held.section(2, 0), held.grid), *flat_linkage(linkage, (0, 1))]
        if legs := sorted({leg for rule in broken for leg in rule.legs}):
            line = broken_line(linkage.legs[legs])
            layers.append(Curve(line[:, 0], line[:, 1], "Breaks a limit", "red", width=3.5))
        layers.append(Curve([x], [y], "Platform centre", "red" if broken else "green", "points"))
        return Plot(layers, "x, mm", "y, mm", title=verdict_on(broken), equal=True, x_range=x_range, y_range=y_range)

    caption = "Where the platform's centre can go at the angle φ."
    return View(
        "paving",
        "Paving",
        draw,
        sliders,
        caption=caption,
        hint="Click to find a pose for a point.",
        pick=lambda x, y: {"point_mm": [round(x, 1), round(y, 1), 0]},
    )


def section_view(study: Study) -> View:
    """A movable section through the covering."""
    covering, labels = study.covering, study.mechanism.axis_labels
    grid, within = covering.grid, covering.index_range(covering.outer)

    def draw(across: int, place: float) -> Plot:
        axis = SECTION_AXES[int(across)]
        a, b = (n for n in range(3) if n != axis)
        index = round(within[0, axis] + place / 100 * (within[1, axis] - 1 - within[0, axis]))
        low, high = grid.edges(axis)[index : index + 2]
        return Plot(
            paving(covering.section(axis, index), grid, (a, b)),
            f"{labels[a]}, mm",
            f"{labels[b]}, mm",
            title=f"{labels[axis]} from {low:.4g} to {high:.4g} mm",
            equal=True,
            x_range=_frame(covering, a),
            y_range=_frame(covering, b),
        )

    controls: list[Slider | Selector] = [
        Selector("across", "Across", [labels[axis] for axis in SECTION_AXES], 0 if study.mechanism.is_planar else 1),
        Slider("place", "Position", 0, 100, 50, "%", play_seconds=8),
    ]
    caption = "Every point of an inner box is reachable. No point outside the boxes is."
    if study.mechanism.is_sampled:
        caption = (
            "Sampled, with no guarantee: a pose was found at every corner of an inner box, and at some of the others."
        )
    return View("section", "Section", draw, controls, caption=caption)


def orientation_view(study: Study) -> View:
    """The workspace with all angles held, covered anew for each setting."""
    axes = study.mechanism.orientation_axes()

    def draw(**given: float) -> Plot:
        held = _slice(study, {axis.key: axis.value for axis in axes} | given)
        plan = held.plan()
        title = (
            f"Area {bracket_text(plan.area() if held.grid.step[2] else held.size(), 'mm²')}"
            if not held.is_empty
            else "Empty at this orientation"
        )
        if held.inner.any() and held.grid.step[2]:
            title += ", between z = {:.4g} and {:.4g} mm".format(*held.bounds(held.outer)[:, 2])
        layers = [_shadow(study), *paving(plan.section(2, 0), plan.grid)]
        x_range, y_range = (_frame(study.covering, n) for n in (0, 1))
        return Plot(layers, "x, mm", "y, mm", title=title, equal=True, x_range=x_range, y_range=y_range)

    caption = "The workspace from above, with the angles held as set."
    return View("orientation", "Fixed angles", draw, [axis for axis in axes if axis.high > axis.low], caption=caption)

"""The flat views: pavings, slices at a fixed orientation and the distance to singularity."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from core.base.results.plots import Area, Curve, Layer, Map, Plot
from core.base.results.views import Selector, Slider, View
from core.base.running.job import Job
from core.workspace.covering import INSIDE, UNDECIDED, Covering, Floats, Grid, Mask
from core.workspace.findings import bracket_text
from core.workspace.limits import Rule
from core.workspace.mechanisms.base import Mechanism, broken_line, flat_linkage
from core.workspace.study import Study

MAP_SAMPLES = 110  # To a side of the singularity map.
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
    return View("section", "Section", draw, controls, caption=caption)


def orientation_view(study: Study) -> View:
    """The workspace with all angles held, covered anew for each setting."""
    axes = study.mechanism.orientation_axes()

    def draw(**given: float) -> Plot:
        held = _slice(study, {axis.key: axis.value for axis in axes} | given)
        plan = held.plan()
        title = f"Area {bracket_text(plan.area(), 'mm²')}" if not held.is_empty else "Empty at this orientation"
        if held.inner.any() and held.grid.step[2]:
            title += ", between z = {:.4g} and {:.4g} mm".format(*held.bounds(held.outer)[:, 2])
        layers = [_shadow(study), *paving(plan.section(2, 0), plan.grid)]
        x_range, y_range = (_frame(study.covering, n) for n in (0, 1))
        return Plot(layers, "x, mm", "y, mm", title=title, equal=True, x_range=x_range, y_range=y_range)

    caption = "The workspace from above, with the angles held as set."
    return View("orientation", "Fixed angles", draw, [axis for axis in axes if axis.high > axis.low], caption=caption)


def _singularity_map(title: str, module: Mechanism, values: Mapping[str, float]) -> Plot:
    """Over the first two coordinates of the pose that can vary, narrowed to where there are allowed poses."""
    axes = module.pose_axes()
    first, second, *_ = sorted(range(len(axes)), key=lambda n: axes[n].high == axes[n].low)
    shown, shares = [first, second], (np.arange(MAP_SAMPLES) + 0.5) / MAP_SAMPLES
    poses = np.tile([values[axis.key] for axis in axes], (MAP_SAMPLES**2, 1)).astype(float)
    whole = window = np.array([[axes[n].low, axes[n].high] for n in shown], float).T
    for narrowed in (False, True):
        poses[:, shown] = window[0] + np.stack(np.meshgrid(shares, shares), -1).reshape(-1, 2) * (window[1] - window[0])
        allowed = (module.margins(poses) >= 0).all(axis=1)
        if not allowed.any():
            return Plot([], title=f"{title}no allowed pose here".capitalize())
        if not narrowed:
            found, border = poses[allowed][:, shown], 3 * (whole[1] - whole[0]) / MAP_SAMPLES
            window = np.clip([found.min(axis=0) - border, found.max(axis=0) + border], whole[0], whole[1])
    distance = np.full(len(poses), np.nan)
    distance[allowed] = module.singular_distance(poses[allowed])
    x_range, y_range = ((low, high + (high == low)) for low, high in window.T.tolist())
    scale = 0.0, float(distance[allowed].max(initial=1e-3))
    return Plot(
        [
            Map(
                distance.reshape(MAP_SAMPLES, -1),
                x_range,
                y_range,
                "Sampled",
                value_range=scale,
            )
        ],
        *(f"{axes[n].label}, {axes[n].unit}" for n in shown),
        title=f"{title}least sampled distance {distance[allowed].min():.3f}".capitalize(),
        equal=axes[first].unit == axes[second].unit,
    )


def singularity_view(study: Study, axes: Sequence[Slider]) -> View:
    """The distance to singularity of each module, over two coordinates of its pose; sliders set the rest."""
    modules = study.mechanism.modules()
    start = {axis.key: axis.value for axis in axes}
    free = [[axis.key for axis in module.pose_axes() if axis.high > axis.low] for module in modules.values()]
    sliders = [axis for axis in axes if any(axis.key in keys[2:] for keys in free)]

    def draw(**given: float) -> list[Plot]:
        return [_singularity_map(name and f"{name}: ", module, start | given) for name, module in modules.items()]

    caption = "Distance to singularity, sampled: the Jacobian's least over its greatest singular value. 0 is singular."
    return View("singularity", "Singularity", draw, sliders, caption=caption)

"""Plots as PNG and SVG, drawn by matplotlib without a display."""

import io
import logging
import threading
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.style import context
from matplotlib.transforms import ScaledTranslation

from core.base.geometry.shapes import anticlockwise
from core.base.results.markup import to_mathtext
from core.base.results.plots import (
    COLOURS,
    Area,
    Bands,
    Colour,
    Curve,
    Guide,
    Map,
    Plot,
    Text,
    map_colours,
    plot_grid,
    scale_colours,
    value_range,
)

_STYLES: dict[str, dict[str, Any]] = {
    "solid": {},
    "dashed": {"linestyle": "--"},
    "dotted": {"linestyle": ":"},
    "centre": {"linestyle": "-."},
    "points": {"linestyle": "none", "marker": "o", "markersize": 4},
    "crosses": {"linestyle": "none", "marker": "x", "markersize": 5},
}
_SETTINGS = {"font.size": 8, "axes.titlesize": 9, "svg.hashsalt": "mechdesk", "agg.path.chunksize": 20000}
_MANY = 2000  # outlines beyond which a layer goes into an SVG as pixels
_LOCK = threading.Lock()  # matplotlib's settings and text layout are not safe across threads

logging.getLogger("matplotlib").setLevel(logging.ERROR)


def plot_image(plots: Sequence[Plot], kind: str = "png", *, axes_shown: bool = True, dpi: int = 160) -> bytes:
    """The plots as one "png" or "svg" picture, as wide as a page's text."""
    rows, columns = plot_grid(plots)
    height = 3.9 if rows == 1 else 2.5 * rows
    with _LOCK, context(["default", _SETTINGS]):  # type: ignore[list-item]
        figure = Figure(figsize=(7.0, height) if axes_shown else (3.6, 2.4), layout="constrained")
        for index, plot in enumerate(plots):
            _draw(figure.add_subplot(rows, columns, index + 1), plot, axes_shown, columns)
        content = io.BytesIO()
        metadata = (
            {"Date": None, "Creator": None, "Type": None, "Format": None} if kind == "svg" else {"Software": None}
        )
        figure.savefig(content, format=kind, dpi=dpi, metadata=metadata, bbox_inches=None if axes_shown else "tight")
    return content.getvalue()


def _draw(axes: Axes, plot: Plot, axes_shown: bool, columns: int) -> None:
    legend: dict[str, Any] = {}
    for order, layer in enumerate(plot.flat_layers()):
        for label, handle in _draw_layer(axes, layer, 2 + order / 1000):
            if label:
                legend.setdefault(to_mathtext(label), handle)
    axes.autoscale_view()
    axes.set(xlabel=to_mathtext(plot.x_label), ylabel=to_mathtext(plot.y_label), title=to_mathtext(plot.title))
    if plot.x_range:
        axes.set_xlim(plot.x_range)
    if not plot.y_ticks:
        axes.set_yticks([])
    if plot.y_range:
        axes.set_ylim(plot.y_range)
    if plot.equal:
        axes.set_aspect("equal", adjustable="box" if plot.x_range or plot.y_range else "datalim")
    if not axes_shown:
        axes.set_axis_off()
        return
    axes.grid(alpha=0.25)
    if legend:
        across = max(1, 105 // columns // (max(map(len, legend)) + 8))
        below = axes.transAxes + _points_down(axes, 28)
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below}
        axes.legend(legend.values(), legend, ncols=across, frameon=False, **place)  # type: ignore[call-overload]


def _points_down(axes: Axes, points: float) -> Any:
    return ScaledTranslation(0, -points / 72, axes.figure.dpi_scale_trans)


def _draw_layer(axes: Axes, layer: Curve | Area | Map | Bands | Guide | Text, order: float) -> list[tuple[str, Any]]:
    """Draw a layer, and return its entries for the legend."""
    if isinstance(layer, Map):
        extent = (*layer.x_range, *layer.y_range)
        axes.imshow(
            map_colours(layer), extent=extent, origin="lower", aspect="auto", interpolation="nearest", zorder=order
        )
        if not layer.categories:
            _colour_bar(axes, value_range(layer.values, layer.value_range), layer.label)
        return [(name, Patch(color=COLOURS[colour], alpha=0.75)) for name, colour in layer.categories]
    colour = COLOURS[layer.colour]
    if isinstance(layer, Curve):
        line = axes.plot(
            layer.x, layer.y, color=colour, linewidth=0.8 * layer.width, zorder=order, **_STYLES[layer.style]
        )
        return [(layer.label, line[0])]
    if isinstance(layer, Guide):
        style = {"color": colour, "linewidth": 1, "zorder": order, **_STYLES[layer.style]}
        return [
            (layer.label, axes.axhline(layer.y or 0, **style) if layer.x is None else axes.axvline(layer.x, **style))
        ]
    if isinstance(layer, Bands):
        for low, high in layer.intervals:
            axes.axvspan(low, high, *layer.height, color=colour, alpha=0.25, linewidth=0, zorder=order)
        return [(layer.label, Patch(color=colour, alpha=0.25, linewidth=0))]
    if isinstance(layer, Text):
        across = ("left", "center", "right")[round(2 * min(max(layer.anchor[0], 0), 1))]
        up = ("bottom", "center", "top")[round(2 * min(max(layer.anchor[1], 0), 1))]
        nudge = (4 * (0.5 - layer.anchor[0]), 4 * (0.5 - layer.anchor[1]))
        axes.annotate(
            to_mathtext(layer.text), layer.at, nudge, textcoords="offset points", color=colour, ha=across, va=up
        )
        axes.update_datalim([layer.at])
        return []
    return _draw_area(axes, layer, order)


def _draw_area(axes: Axes, area: Area, order: float) -> list[tuple[str, Any]]:
    colour, outlines = COLOURS[area.colour], [np.asarray(outline, float) for outline in area.outlines]
    common: dict[str, Any] = {"zorder": order, "rasterized": len(outlines) > _MANY}
    if area.values is not None:
        ends = value_range(area.values, area.value_range)
        faces = scale_colours(area.values, ends)
        edges = (0, 0, 0, 0.25) if area.edge else faces
        axes.add_collection(PolyCollection(outlines, facecolors=faces, edgecolors=edges, linewidths=0.2, **common))
        _colour_bar(axes, ends, area.label)
        return []
    style: dict[str, Any] = {"facecolor": (colour, area.opacity), "edgecolor": colour if area.edge else "none"}
    if len(outlines) > 50:
        axes.add_collection(PolyCollection(outlines, linewidths=0.25, **style, **common))
    elif outlines:
        # matplotlib fills by winding, so a hole has to run against the outline round it.
        loops = [anticlockwise(outline) for outline in outlines]
        loops = [loop for loop in loops if len(loop) > 2]
        depths = [
            sum(Path(other).contains_points(loop).all() for other in loops if other is not loop) for loop in loops
        ]
        loops = [loop[::-1] if depth % 2 else loop for loop, depth in zip(loops, depths, strict=True)]
        path = Path.make_compound_path(*(Path(np.vstack([loop, loop[:1]]), closed=True) for loop in loops))
        axes.add_artist(PathPatch(path, linewidth=0.8, **style, **common))
        axes.update_datalim(np.vstack(outlines))
    return [(area.label, Patch(**style))]


def _colour_bar(axes: Axes, ends: tuple[float, float], label: str) -> None:
    if label:
        scale = ScalarMappable(Normalize(*ends), ListedColormap(scale_colours(np.linspace(0, 1, 256), (0, 1))))
        axes.figure.colorbar(scale, ax=axes, label=to_mathtext(label), pad=0.02, fraction=0.05)


def captioned_image(
    pixels: Any, legend: Sequence[tuple[str, Colour]], scale: tuple[str, tuple[float, float]] | None
) -> bytes:
    """A rendered scene as PNG, with its legend of (label, colour) and its colour scale."""
    with _LOCK, context(["default", _SETTINGS]):  # type: ignore[list-item]
        figure = Figure(figsize=(7.0, 3.9), layout="constrained")
        axes = figure.add_subplot()
        axes.imshow(pixels)
        axes.set_axis_off()
        if legend:
            handles = [Patch(color=COLOURS[colour], label=to_mathtext(label)) for label, colour in legend]
            figure.legend(handles=handles, loc="outside lower center", ncols=4, frameon=False)
        if scale:
            _colour_bar(axes, scale[1], scale[0])
        content = io.BytesIO()
        figure.savefig(content, format="png", dpi=160, metadata={"Software": None})
    return content.getvalue()

"""The ranges that show all of a plot, its notes included."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.results.plots import Area, Bands, Curve, Guide, Map, Plot, Text

_PADDING = 0.03
_ROUNDS = 6  # a note's size in plot units depends on the ranges, so they are found by repetition


def data_bounds(plot: Plot) -> NDArray[Any]:
    """[[left, bottom], [right, top]] round every layer."""
    clouds: list[Any] = [np.empty((0, 2))]
    for layer in plot.flat_layers():
        if isinstance(layer, Curve):
            points = np.column_stack([np.ravel(layer.x), np.ravel(layer.y)]).astype(float)
            clouds.append(points[np.isfinite(points).all(axis=1)])
        elif isinstance(layer, Area):
            clouds += [layer.outlines] if isinstance(layer.outlines, np.ndarray) else list(layer.outlines)
        elif isinstance(layer, Map):
            clouds.append(np.column_stack([layer.x_range, layer.y_range]))
        elif isinstance(layer, Guide):
            clouds.append([layer.x, layer.y])
        elif isinstance(layer, Bands):
            clouds += [[x, None] for interval in layer.intervals for x in interval]
        else:
            clouds.append(layer.at)
    points = np.concatenate([np.asarray(cloud, float).reshape(-1, 2) for cloud in clouds])
    bounds = []
    for values in points.T:
        finite = values[np.isfinite(values)]
        low, high = (finite.min(), finite.max()) if finite.size else (0.0, 1.0)
        spare = (0.05 * abs(low) or 1.0) if high - low <= 1e-12 * abs(low) else 0.0
        bounds.append((low - spare, high + spare))
    return np.array(bounds).T


def fitted(plot: Plot, bounds: NDArray[Any], notes: Sequence[tuple[Text, Any]], pixels: Any) -> NDArray[Any]:
    """The bounds, widened until each (note, its size in pixels) fits a view of so many pixels. Fixed ranges stay."""
    fixed = np.array([plot.x_range or (np.nan, np.nan), plot.y_range or (np.nan, np.nan)], float).T
    base = bounds + _PADDING * np.outer([-1, 1], bounds[1] - bounds[0])
    base = shown = np.where(np.isnan(fixed), base, fixed)
    for _ in range(_ROUNDS if notes else 0):
        per_pixel = (shown[1] - shown[0]) / np.maximum(pixels, 40)
        per_pixel = np.full(2, per_pixel.max()) if plot.equal else per_pixel
        corners = [
            np.add(note.at, (side - np.array(note.anchor)) * np.minimum(size, 0.6 * np.array(pixels)) * per_pixel)
            for note, size in notes
            for side in (0, 1)
        ]
        points = np.vstack([base, *corners])
        shown = np.where(np.isnan(fixed), [np.nanmin(points, axis=0), np.nanmax(points, axis=0)], fixed)
    return shown

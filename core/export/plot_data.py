"""The numbers in a plot, as CSV."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from core.base.formats.text_tables import csv_bytes
from core.base.results.plots import Area, Bands, Curve, Map, Plot


def plots_csv(plots: Sequence[Plot]) -> bytes:
    """One row per point or cell, with its series and the axes' titles. A row without x and y breaks a line."""
    rows = (
        (series, plot.x_label, x, plot.y_label, y, value) for plot in plots for series, x, y, value in _points(plot)
    )
    return csv_bytes(["series", "x axis", "x", "y axis", "y", "value"], rows)


def _points(plot: Plot) -> Iterator[tuple[str, Any, Any, Any]]:
    for number, layer in enumerate(plot.layers, 1):
        name = getattr(layer, "label", "") or f"series {number}"
        if isinstance(layer, Curve):
            yield from ((name, x, y, None) for x, y in zip(np.ravel(layer.x), np.ravel(layer.y), strict=True))
        elif isinstance(layer, Area):
            values = [None] * len(layer.outlines) if layer.values is None else list(np.ravel(layer.values))
            for outline, value in zip(layer.outlines, values, strict=True):
                yield from ((name, x, y, value) for x, y in np.asarray(outline))
                yield name, None, None, None
        elif isinstance(layer, Bands):
            yield from (
                (name, x, None, end) for pair in layer.intervals for x, end in zip(pair, ("from", "to"), strict=True)
            )
        elif isinstance(layer, Map):
            cells = np.asarray(layer.values, float)
            for row, column in np.argwhere(~np.isnan(cells)):
                x = np.interp(column + 0.5, (0, cells.shape[1]), layer.x_range)
                y = np.interp(row + 0.5, (0, cells.shape[0]), layer.y_range)
                cell = cells[row, column]
                yield name, x, y, layer.categories[int(cell)][0] if layer.categories else cell

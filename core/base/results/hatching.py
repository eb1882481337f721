"""The mark of a fixed surface in a sketch."""

import numpy as np

from core.base.geometry.shapes import rotated
from core.base.results.plots import Curve, Point


def ground(start: Point, end: Point, depth: float = 0.25) -> Curve:
    """A fixed surface, hatched on the right of the direction from `start` to `end`."""
    first, last = np.array(start, float), np.array(end, float)
    length = float(np.hypot(*(last - first)))
    stroke, gap = rotated(depth * (last - first) / length, -0.75 * np.pi), np.full(2, np.nan)
    roots = np.linspace(first, last, round(length / depth) + 1)
    hatching = [point for root in roots for point in (gap, root, root + stroke)]
    return Curve.through([first, last, *hatching], colour="ink", width=1.0)

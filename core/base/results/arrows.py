"""Arrows for forces and motion in plots and sketches."""

import numpy as np
from numpy.typing import ArrayLike

from core.base.results.plots import Colour, Curve


def arrow(path: ArrayLike, head: float, colour: Colour = "ink", label: str = "") -> Curve:
    """A line through (n, 2) points, with a head of the given length at the last. It needs equal axes."""
    points = np.asarray(path, float)
    back = points[-2] - points[-1]
    back *= head / (np.hypot(*back) or 1.0)
    barb, tip = 0.35 * np.array([-back[1], back[0]]), points[-1]
    return Curve.through(
        np.vstack([points, (np.nan, np.nan), tip + back + barb, tip, tip + back - barb]), label, colour
    )

"""The drawing of a gear that is cut from its outline."""

import numpy as np

from core.base.formats.drawing import Drawing
from core.base.geometry.rolling.pitch_curve import Array


def gear_dxf(outline: Array, pitch: Array, diameter: float | None, data: list[list[str]]) -> bytes:
    """One gear about its shaft, with its pitch curve, its data and the `diameter` of its bore or rim."""
    radius = (diameter or 0.0) / 2
    low, high = np.minimum(outline.min(axis=0), -radius), np.maximum(outline.max(axis=0), radius)
    drawing = Drawing(float((high - low).max()) / 40)
    margin = 2 * drawing.text_height
    drawing.polyline(outline, closed=True)
    drawing.polyline(pitch, closed=True, layer="CENTRE")
    drawing.line((low[0] - margin, 0), (high[0] + margin, 0), "CENTRE")
    drawing.line((0, low[1] - margin), (0, high[1] + margin), "CENTRE")
    if radius:
        drawing.circle((0, 0), radius)
        drawing.distance((-radius, 0), (radius, 0), (0, low[1] - 2 * margin), text="%%c<>")
    drawing.table((high[0] + 2 * margin, high[1]), data)
    return drawing.to_bytes()

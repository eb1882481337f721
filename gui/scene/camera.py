"""An orthographic camera that orbits a point, with z up."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.results.shading import view_axes

# (azimuth, elevation) in degrees
STANDARD_VIEWS = {"Iso": (-55.0, 28.0), "Front": (-90.0, 0.0), "Side": (0.0, 0.0), "Top": (-90.0, 90.0)}


@dataclass
class Camera:
    """`scale` is in pixels per millimetre."""

    azimuth: float = STANDARD_VIEWS["Iso"][0]
    elevation: float = STANDARD_VIEWS["Iso"][1]
    centre: NDArray[Any] = field(default_factory=lambda: np.zeros(3))
    scale: float = 1.0

    @property
    def axes(self) -> NDArray[Any]:
        """Rows: to the right, up, and towards the viewer."""
        return view_axes(self.azimuth, self.elevation)

    def orbit(self, right: float, down: float) -> None:
        """Turn by a mouse movement in pixels."""
        self.azimuth -= 0.4 * right
        self.elevation = min(max(self.elevation + 0.4 * down, -90), 90)

    def pan(self, right: float, down: float) -> None:
        """Move the scene with the mouse."""
        self.centre = self.centre - (right * self.axes[0] - down * self.axes[1]) / self.scale

    def zoom(self, factor: float, right: float, down: float) -> None:
        """Zoom about a point given in pixels from the middle."""
        self.pan(-right, -down)
        self.scale = min(max(self.scale * factor, 1e-4), 1e6)
        self.pan(right, down)

    def fit(self, points: NDArray[Any], width: int, height: int) -> None:
        """Fill the view with the points."""
        seen = points @ self.axes.T
        low, high = seen.min(axis=0), seen.max(axis=0)
        self.centre = (low + high) / 2 @ self.axes
        self.scale = 0.86 / max((high[0] - low[0]) / width, (high[1] - low[1]) / height, 1e-9)

    def holds(self, points: NDArray[Any], width: int, height: int) -> bool:
        """Whether all the points are in view."""
        seen = self.scale * (points - self.centre) @ self.axes[:2].T
        return bool((np.abs(seen) <= (width / 2, height / 2)).all())

    def matrix(self, points: NDArray[Any], width: int, height: int) -> NDArray[Any]:
        """From the scene to OpenGL's clip space, deep enough for the points."""
        depths = (points - self.centre) @ self.axes[2]
        reach = 2 * float(np.abs(depths).max()) + float(np.ptp(points, axis=0).max()) + 1e-6
        matrix = np.eye(4)
        matrix[:3, :3] = self.axes * np.array([[2 * self.scale / width], [2 * self.scale / height], [-1 / reach]])
        matrix[:3, 3] = -matrix[:3, :3] @ self.centre
        return matrix

    def ruler(self, pixels: float) -> float:
        """The largest round length, in millimetres, that spans no more than so many pixels."""
        most = pixels / self.scale
        power = 10.0 ** math.floor(math.log10(most))
        return max(step * power for step in (1, 2, 5) if step * power <= most * (1 + 1e-9))

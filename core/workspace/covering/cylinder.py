"""The largest upright cylinder in the inner set."""

import math
from dataclasses import dataclass

import numpy as np

from core.workspace.covering import Covering, Floats, Mask, unpack
from core.workspace.covering.box_sets import FULL, block_for, pooled

SEARCH_BLOCKS = (100, 100, 48)  # The search is on blocks; what it finds is then grown on the boxes themselves.


@dataclass(frozen=True)
class Cylinder:
    """An upright cylinder on the centre of its bottom face."""

    base: tuple[float, float, float]
    diameter: float
    height: float

    @property
    def volume(self) -> float:
        """π d² h / 4."""
        return math.pi * self.diameter**2 * self.height / 4


def _clearance(layer: Mask, step: tuple[float, ...]) -> Floats:
    """About how far each cell's centre is from the nearest cell that is not set."""
    from scipy.ndimage import distance_transform_edt

    distance = distance_transform_edt(np.pad(layer, 1), sampling=step[:2])[1:-1, 1:-1]
    return np.maximum(distance - min(step[:2]) / 2, 0)


def _best_layers(covering: Covering) -> tuple[int, int]:
    """The first and one-past-last layer of the cylinder of greatest volume."""
    within = covering.index_range(covering.inner)
    block = block_for(within, SEARCH_BLOCKS)
    grid, filling = pooled(covering.grid, covering.inner, within, block)
    if not (filling == FULL).any():  # too thin to fill a block: start from the fullest layer
        layers = pooled(covering.grid, covering.inner, within, (*covering.grid.shape[:2], 1))[1]
        first = int(within[0, 2] + layers.argmax())
        return first, first + 1
    radii = np.stack([_clearance(layer, grid.step) for layer in np.moveaxis(filling == FULL, 2, 0)]).astype(np.float32)
    best = (0.0, 0, 1)
    for height in range(1, len(radii) + 1):
        widest = radii.max(axis=(1, 2))
        if not widest.any():
            break
        best = max(best, (height * float(widest.max()) ** 2, int(widest.argmax()), height))
        radii = np.minimum(radii[1:], radii[:-1])
    first = int(within[0, 2]) + best[1] * block[2]
    return first, first + best[2] * block[2]


def largest_cylinder(covering: Covering) -> Cylinder | None:
    """A cylinder that surely fits, and is the largest by volume to within the search's blocks."""
    if not covering.inner.any():
        return None
    grid, (first, stop) = covering.grid, _best_layers(covering)
    slab = np.array([[0, 0, first], [*grid.shape[:2], stop]])
    plan = pooled(grid, covering.inner, slab, (1, 1, stop - first))[1][..., 0] == FULL
    i, j = np.unravel_index(_clearance(plan, grid.step).argmax(), plan.shape)
    dx, dy = (
        np.maximum(np.abs(np.arange(-1, plan.shape[n] + 1) - at) - 0.5, 0) * grid.step[n] for n, at in enumerate((i, j))
    )
    to_square = np.hypot(dx[:, None], dy)
    radius = float(to_square[~np.pad(plan, 1)].min())
    common = np.bitwise_and.reduce(covering.inner[to_square[1:-1, 1:-1] < radius], axis=0)
    gaps = np.r_[-1, np.flatnonzero(~unpack(common, grid.shape[2])), grid.shape[2]]
    bottom, top = grid.edges(2)[[gaps[gaps < first].max() + 1, gaps[gaps >= stop].min()]].tolist()
    return Cylinder((float(grid.centres(0)[i]), float(grid.centres(1)[j]), bottom), 2 * radius, top - bottom)

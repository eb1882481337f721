"""Searches the shift and the turn about z that leave a part the most room. The result is a proposal, to be judged."""

from dataclasses import dataclass, replace

import numpy as np

from core.workspace.covering import Covering, Floats
from core.workspace.covering.box_sets import FULL, block_for, pooled
from core.workspace.covering.margins import spun
from core.workspace.fit import outermost_points, spread_points
from core.workspace.inputs import PartInputs
from core.workspace.mechanisms.linkage import stacked
from core.workspace.part_files import Shape

BLOCKS, FLAT_BLOCKS = (80, 80, 80), (400, 400, 1)
POINTS, CORNERS = 200, 200  # Spread over the shape, and taken from its corners.
GENERATIONS, POPULATION = 60, 15  # Of differential evolution (Storn and Price, 1997); members for each unknown.
OF_THE_MEAN = 0.01  # Between places that are as good at the worst point, the one with more room elsewhere wins.


@dataclass(frozen=True, eq=False)
class Place:
    """A part's inputs at a place, and its shape there. `room` is the proved clearance; none unless it fits."""

    shift: Floats
    turn: Floats
    shape: Shape
    room: tuple[float, float] | None = None

    def edits(self) -> dict[str, list[float]]:
        """What puts the part there."""
        return {"part.shift_mm": self.shift.tolist(), "part.turn_deg": self.turn.tolist()}


def _turned(points: Floats, degrees: Floats | float) -> Floats:
    return stacked(spun(list(np.moveaxis(points, -1, 0)), np.cos(np.radians(degrees)), np.sin(np.radians(degrees))))


def best_place(part: PartInputs, shape: Shape, covering: Covering) -> Place:
    """By the signed distance to the boundary, at points of the shape. The workspace must not be empty."""
    from scipy import ndimage, optimize

    axes, within = 3 if covering.grid.step[2] else 2, covering.index_range(covering.outer)
    block = block_for(within, BLOCKS if axes == 3 else FLAT_BLOCKS)
    (grid, inner), (_, outer) = (pooled(covering.grid, bits, within, block) for bits in covering.sets)
    inside, step = np.pad((inner.astype(int) + outer >= FULL).reshape(grid.shape[:axes]), 1), np.array(grid.step[:axes])
    depth = ndimage.distance_transform_edt(inside, step) - ndimage.distance_transform_edt(~inside, step)
    corners = shape.pieces.reshape(-1, 3)
    centre, (low, high) = (corners.min(axis=0) + corners.max(axis=0)) / 2, covering.bounds(covering.outer)
    some = corners[:: -(-len(corners) // CORNERS)]
    points = np.vstack([outermost_points(shape), some, spread_points(shape, POINTS)]) - centre

    def shortage(trials: Floats) -> Floats:
        places = _turned(points, trials[-1][:, None])[..., :axes] + trials[:-1].T[:, None]
        indices = np.moveaxis((places - grid.origin[:axes]) / step + 0.5, -1, 0)
        beyond = np.linalg.norm(places - np.clip(places, low[:axes], high[:axes]), axis=-1)
        room = ndimage.map_coordinates(depth, indices, order=1, mode="nearest") - beyond
        return -room.min(axis=1) - OF_THE_MEAN * room.mean(axis=1)

    ranges = [*zip(low[:axes], high[:axes], strict=True), (-180.0, 180.0)]
    options = {"maxiter": GENERATIONS, "popsize": POPULATION, "tol": 1e-4, "polish": False, "seed": 0}
    *middle, angle = optimize.differential_evolution(
        shortage, ranges, vectorized=True, updating="deferred", **options
    ).x
    angle = round(angle, 1)
    shift = (_turned(part.shift_mm - centre, angle) + np.r_[middle, centre[axes:]]).round(2)
    turn = np.r_[part.turn_deg[:2], round((part.turn_deg[2] + angle + 180) % 360 - 180, 9)]
    return Place(shift, turn, replace(shape, pieces=_turned(shape.pieces - part.shift_mm, angle) + shift))

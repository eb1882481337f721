"""Closed surfaces of sets of boxes: exact ones, and a smoothed one that is only a likeness."""

import numpy as np
from numpy.typing import NDArray

from core.base.geometry.mesh import Mesh
from core.workspace.covering import WORD, Bits, Covering, Floats, Grid, pack, unpack
from core.workspace.covering.box_sets import FULL, block_for, pooled, well_composed

Indices = NDArray[np.int64]

SMOOTH_BLOCKS = (90, 90, 90)  # At most; a surface of some 60 000 faces, which any graphics card turns freely.
BLUR = 0.6  # In blocks: enough to hide the steps, and little enough to keep a wall one block thick.
SMOOTHING_ROUNDS = 5
# For each side of a column: the neighbour, and the two upright edges, anticlockwise seen from above.
SIDES = (((1, 0), (1, 0), (1, 1)), ((0, 1), (1, 1), (0, 1)), ((-1, 0), (0, 1), (0, 0)), ((0, -1), (0, 0), (1, 0)))


def _set_bits(bits: Bits) -> Indices:
    """The places of the set bits, counted through the whole array."""
    words = np.flatnonzero(bits)
    row, bit = np.nonzero(unpack(bits.ravel()[words, None], WORD))
    return words[row] * WORD + bit


def runs(bits: Bits) -> tuple[Indices, Indices]:
    """Where each run of set bits starts and stops, counted through the whole array. No column's top bit may be set."""
    below = bits << np.uint64(1)
    below[..., 1:] |= bits[..., :-1] >> np.uint64(WORD - 1)
    changes = _set_bits(bits ^ below)
    return changes[::2], changes[1::2]


def _fans(first: Indices, last: Indices, apex: Indices) -> Indices:
    """Triangles (n, n + 1, apex) for each n from `first` to before `last`."""
    counts = last - first
    steps = np.arange(counts.sum()) + np.repeat(first - np.cumsum(counts) + counts, counts)
    return np.column_stack([steps, steps + 1, np.repeat(apex, counts)])


def _lattice_surface(bits: Bits, *, merge: bool) -> tuple[Floats, Indices]:
    """The surface of a well-composed set, in box units. With `merge`, the walls of a column are joined upward.

    A corner's key is the place of the box above it, so the corners on one upright edge are numbered in a row.
    """
    shape = (bits.shape[0], bits.shape[1], WORD * bits.shape[2])

    def key(offset: tuple[int, int]) -> int:
        return (offset[0] * shape[1] + offset[1]) * shape[2]

    bottoms, tops = runs(bits)
    square = [key(left) for _, left, _ in SIDES]
    caps = np.vstack([tops[:, None] + square, bottoms[:, None] + square[::-1]])
    walls = []
    for (di, dj), left, right in SIDES:
        exposed = bits & ~np.roll(bits, (-di, -dj), axis=(0, 1))
        start, stop = runs(exposed) if merge else (boxes := _set_bits(exposed), boxes + 1)
        walls.append(np.column_stack([start + key(left), stop + key(left), start + key(right), stop + key(right)]))
    keys, quads = np.unique(np.vstack([caps, *walls]), return_inverse=True)
    quads = quads.reshape(-1, 4)
    flat, (left_low, left_high, right_low, right_high) = quads[: len(caps)], quads[len(caps) :].T
    upright = [_fans(left_low, left_high, right_low)[:, ::-1], _fans(right_low, right_high, left_high)]
    corners = np.column_stack(np.unravel_index(keys, shape)) - np.array([1.0, 1.0, 0.0])
    return corners, np.vstack([flat[:, :3], flat[:, [0, 2, 3]], *upright])


def box_surface(grid: Grid, bits: Bits, *, grow: bool) -> Mesh:
    """The closed, manifold surface of a set of boxes; see `well_composed` for `grow`."""
    corners, faces = _lattice_surface(well_composed(bits, grow=grow), merge=True)
    return Mesh(grid.origin + corners * grid.step, faces)


def filling_of(covering: Covering) -> tuple[Grid, Floats]:
    """The share of each block that is workspace, with an undecided box taken as half full."""
    within = covering.index_range(covering.outer)
    (grid, inner), (_, outer) = (
        pooled(covering.grid, bits, within, block_for(within, SMOOTH_BLOCKS)) for bits in covering.sets
    )
    return grid, (inner.astype(float) + outer) / (2 * FULL)


def smooth_surface(grid: Grid, filling: Floats) -> Mesh:
    """The surface at half the greatest filling: box faces, relaxed and drawn onto that level by Newton's method."""
    from scipy import ndimage, sparse

    field = ndimage.gaussian_filter(np.pad(filling, 2), BLUR)
    level = field.max() / 2
    corners, faces = _lattice_surface(well_composed(pack(field > level), grow=True), merge=False)
    start, end = faces.ravel(), np.roll(faces, 1, axis=1).ravel()
    mean_of_neighbours = sparse.csr_array((1 / np.bincount(start)[start], (start, end)))
    points, fields = corners, [field, *np.gradient(field)]
    for _ in range(SMOOTHING_ROUNDS):
        value, *slope = (ndimage.map_coordinates(f, points.T - 0.5, order=1) for f in fields)
        step = np.array(slope) * (level - value) / (np.square(slope).sum(axis=0) + (level / 10) ** 2)
        points = np.clip(points + step.T, corners - 0.7, corners + 0.7)
        points = (points + mean_of_neighbours @ points) / 2
    smooth, stepped = (Mesh(grid.origin + (places - 2) * grid.step, faces) for places in (points, corners))
    return stepped if smooth.as_stored().fault() else smooth  # a set of a few blocks can shrink to nothing

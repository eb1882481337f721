"""A grid of equal boxes, and the two sets of them that enclose a workspace.

A set is stored as one bit per box: `bits[i, j]` is the column at (i, j), 64 layers to a word.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Bits = NDArray[np.uint64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

WORD = 64
OUTSIDE, UNDECIDED, INSIDE = 0, 1, 2
PRODUCT_ROUNDING = 1e-12  # A volume is a count times three sides; this outweighs the rounding of that product.


class Grid(NamedTuple):
    """Box (i, j, k) starts at `origin + (i, j, k) * step`."""

    origin: tuple[float, float, float]
    step: tuple[float, float, float]
    shape: tuple[int, int, int]

    @property
    def boxes(self) -> int:
        """How many boxes the grid has."""
        return math.prod(self.shape)

    @property
    def stored_boxes(self) -> int:
        """The same with each column rounded up to whole words, which is what takes memory."""
        return self.shape[0] * self.shape[1] * WORD * -(-self.shape[2] // WORD)

    def edges(self, axis: int) -> Floats:
        """The coordinates of the box faces along one axis."""
        return self.origin[axis] + self.step[axis] * np.arange(self.shape[axis] + 1.0)

    def centres(self, axis: int) -> Floats:
        """The coordinates of the box centres along one axis."""
        return self.edges(axis)[:-1] + self.step[axis] / 2

    def empty_set(self) -> Bits:
        """A set with no box in it."""
        return np.zeros((self.shape[0], self.shape[1], -(-self.shape[2] // WORD)), np.uint64)


Axis = tuple[float, float, int]


def lattice(low: float, high: float, step: float) -> Axis:
    """Origin, step and count of boxes that cover a range and have a face at zero."""
    first = math.floor(low / step)
    return first * step, step, max(math.floor(high / step) + 1 - first, 1)


def division(low: float, high: float, longest: float) -> Axis:
    """Origin, step and count of boxes that fill a range exactly; one flat box if it is a single value."""
    count = max(math.ceil((high - low) / longest), 1)
    return low, (high - low) / count, count


def grid_of(x: Axis, y: Axis, z: Axis) -> Grid:
    """The grid with these three axes."""
    return Grid((float(x[0]), float(y[0]), float(z[0])), (float(x[1]), float(y[1]), float(z[1])), (x[2], y[2], z[2]))


def count(bits: Bits) -> int:
    """How many boxes a set has."""
    return int(np.bitwise_count(bits).sum(dtype=np.int64))


def unpack(bits: Bits, layers: int) -> Mask:
    """Columns of bits as booleans."""
    as_bytes = np.ascontiguousarray(bits).view(np.uint8)
    return np.unpackbits(as_bytes, axis=-1, count=layers, bitorder="little").view(np.bool_)


def pack(mask: Mask) -> Bits:
    """Columns of booleans as bits."""
    padded = np.pad(mask, ((0, 0), (0, 0), (0, -mask.shape[2] % WORD)))
    return np.ascontiguousarray(np.packbits(padded, axis=-1, bitorder="little")).view(np.uint64)


def bracket(inner: float, outer: float, unit: float) -> tuple[float, float]:
    """Two counts of boxes as a measure, rounded outward."""
    return inner * unit * (1 - PRODUCT_ROUNDING), outer * unit * (1 + PRODUCT_ROUNDING)


@dataclass(frozen=True, eq=False)
class Covering:
    """Inner set ⊆ workspace ⊆ outer set.

    `content` bounds how many boxes' worth the workspace is, where its share of the undecided boxes has been bounded.
    """

    grid: Grid
    inner: Bits
    outer: Bits
    content: tuple[float, float] | None = None

    @classmethod
    def whole(cls, grid: Grid) -> Covering:
        """Every box inside, before any rule is applied."""
        column = pack(np.ones((1, 1, grid.shape[2]), np.bool_))
        bits = np.tile(column, (grid.shape[0], grid.shape[1], 1))
        return cls(grid, bits, bits.copy())

    @classmethod
    def unknown(cls, grid: Grid) -> Covering:
        """Every box undecided."""
        return cls(grid, grid.empty_set(), cls.whole(grid).outer)

    @property
    def is_empty(self) -> bool:
        """Whether the workspace is proved to hold no point."""
        return not self.outer.any()

    @property
    def undecided_boxes(self) -> int:
        """How many boxes are in the outer set only."""
        return count(self.outer) - count(self.inner)

    def volume(self) -> tuple[float, float]:
        """The volumes of the inner and the outer set."""
        return bracket(count(self.inner), count(self.outer), math.prod(self.grid.step))

    def size(self) -> tuple[float, float]:
        """The tightest bounds on the workspace's volume; on its area, if the grid is flat."""
        unit = math.prod(step for step in self.grid.step if step)
        low, high = self.content or (count(self.inner), count(self.outer))
        return bracket(low, high, unit)

    def index_range(self, bits: Bits) -> NDArray[np.int64]:
        """First and one-past-last box of a set along each axis, as two rows; zeros for an empty set."""
        plan = np.asarray(bits.any(axis=2))
        if not plan.any():
            return np.zeros((2, 3), np.int64)
        layers = unpack(np.bitwise_or.reduce(bits, axis=(0, 1)), self.grid.shape[2])
        used = [np.flatnonzero(line) for line in (plan.any(axis=1), plan.any(axis=0), layers)]
        return np.array([[line[0] for line in used], [line[-1] + 1 for line in used]])

    def bounds(self, bits: Bits) -> Floats:
        """The lowest and the highest corner of a set, as two rows."""
        return np.array(self.grid.origin) + self.index_range(bits) * np.array(self.grid.step)

    def section(self, axis: int, index: int) -> NDArray[np.uint8]:
        """OUTSIDE, UNDECIDED or INSIDE for each box of one layer across `axis`."""
        if axis == 2:
            layers = [(bits[:, :, index // WORD] >> np.uint64(index % WORD)) & np.uint64(1) for bits in self.sets]
            return np.asarray(layers[0] + layers[1], np.uint8)
        inner, outer = (unpack(bits[:, index] if axis else bits[index], self.grid.shape[2]) for bits in self.sets)
        return inner.astype(np.uint8) + outer

    @property
    def sets(self) -> tuple[Bits, Bits]:
        """The inner and the outer set."""
        return self.inner, self.outer

    def classify(self, points: ArrayLike) -> NDArray[np.uint8]:
        """OUTSIDE, UNDECIDED or INSIDE for each row of `points`, by the box that holds it."""
        step = np.array(self.grid.step)
        offset = np.atleast_2d(np.asarray(points, float)) - self.grid.origin
        index = np.floor(offset / np.where(step > 0, step, np.inf))
        within = ((index >= 0) & (index < self.grid.shape)).all(axis=1)
        i, j, k = np.where(within[:, None], index, 0).astype(np.int64).T
        inner, outer = ((bits[i, j, k // WORD] >> (k % WORD).astype(np.uint64)) & np.uint64(1) for bits in self.sets)
        return np.asarray((inner + outer) * within, np.uint8)

    def plan(self, *, every_layer: bool = False) -> Covering:
        """The columns that are in the workspace in some layer, or in every one, as one flat layer."""
        needed = self.grid.shape[2] if every_layer else 1
        inner, outer = (np.bitwise_count(bits).sum(axis=2, keepdims=True) >= needed for bits in self.sets)
        (x, y, _), (dx, dy, _), (nx, ny, _) = self.grid
        return Covering(Grid((x, y, 0.0), (dx, dy, 0.0), (nx, ny, 1)), inner.astype(np.uint64), outer.astype(np.uint64))

    def area(self) -> tuple[float, float]:
        """The inner and the outer area of a covering with one layer."""
        return bracket(count(self.inner), count(self.outer), self.grid.step[0] * self.grid.step[1])

    def solid(self) -> Covering:
        """This covering, or a flat one as a plate one box thick, so that it can be drawn and exported."""
        dx, dy, dz = self.grid.step
        return self if dz else replace(self, grid=self.grid._replace(step=(dx, dy, dx)))

"""Kernels on sets of boxes: joining them into larger ones, and removing contacts along an edge or at a corner."""

import numpy as np
from numpy.typing import NDArray

from core.base.running.compiled import kernel
from core.workspace.covering import WORD, Bits, Covering, Grid, pack
from core.workspace.covering.bisection import Index, layer_bits
from core.workspace.covering.compiling import helper

REGION_BLOCKS = (120, 120, 120)  # A gap narrower than these blocks may be missed, but none is invented.
SIZEABLE = 0.01  # Of the inner set; smaller islands are what the boxes leave of a thin edge.
FULL = 255  # The filling of a block in which every box is set. Only a block with none has the filling zero.


@helper
def _ones(word: np.uint64) -> int:
    """How many bits are set; the compiler turns this loop into one instruction."""
    count = 0
    while word:
        word &= word - np.uint64(1)
        count += 1
    return count


@helper
def count_layers(bits: Bits, i: int, j: int, start: int, stop: int) -> int:
    """How many boxes of a column are set from layer `start` to before `stop`, both within the column."""
    count = 0
    for word in range(start // WORD, (stop - 1) // WORD + 1):
        count += _ones(bits[i, j, word] & layer_bits(max(start - word * WORD, 0), min(stop - word * WORD, WORD)))
    return count


@kernel
def states_under(ranges: NDArray[np.int32], inner: Bits, outer: Bits, states: NDArray[np.uint8]) -> None:
    """The state that all boxes of each index range (first, one past last) share. There are none beyond the grid."""
    for n in range(len(ranges)):
        start, stop = max(ranges[n, 0, 2], 0), min(ranges[n, 1, 2], WORD * inner.shape[2])
        whole, sure, possible = 1, 0, 0
        for axis in range(3):
            whole *= ranges[n, 1, axis] - ranges[n, 0, axis]
        for i in range(max(ranges[n, 0, 0], 0), min(ranges[n, 1, 0], inner.shape[0]) if start < stop else 0):
            for j in range(max(ranges[n, 0, 1], 0), min(ranges[n, 1, 1], inner.shape[1])):
                sure += count_layers(inner, i, j, start, stop)
                possible += count_layers(outer, i, j, start, stop)
        states[n] = (sure == whole) + (possible > 0)


@kernel
def _fill(bits: Bits, first: Index, block: Index, filling: NDArray[np.uint8]) -> None:
    whole = block[0] * block[1] * block[2]
    for a in range(filling.shape[0]):
        for b in range(filling.shape[1]):
            i0, j0 = first[0] + a * block[0], first[1] + b * block[1]
            for c in range(filling.shape[2]):
                start, count = first[2] + c * block[2], 0
                for i in range(i0, min(i0 + block[0], bits.shape[0])):
                    for j in range(j0, min(j0 + block[1], bits.shape[1])):
                        count += count_layers(bits, i, j, start, min(start + block[2], WORD * bits.shape[2]))
                filling[a, b, c] = max(count * FULL // whole, min(count, 1))


def pooled(grid: Grid, bits: Bits, within: NDArray[np.int64], block: Index) -> tuple[Grid, NDArray[np.uint8]]:
    """Blocks of boxes over an index range: their grid, and the filling of each from 0 to FULL."""
    shape = tuple(np.maximum(-((within[0] - within[1]) // block), 1).tolist())
    filling = np.empty(shape, np.uint8)
    _fill(bits, tuple(within[0].tolist()), block, filling)
    origin, step = np.array(grid.origin) + within[0] * grid.step, np.multiply(grid.step, block)
    return Grid(tuple(origin.tolist()), tuple(step.tolist()), shape), filling


def block_for(within: NDArray[np.int64], most: Index) -> Index:
    """The smallest block that leaves at most so many along each axis of an index range."""
    return tuple(np.maximum(-((within[0] - within[1]) // most), 1).tolist())


def coarsened(covering: Covering, factor: int) -> Covering:
    """A covering of the same workspace with boxes `factor` times as large."""
    within, block = covering.index_range(covering.outer), (factor, factor, min(factor, covering.grid.shape[2]))
    grid, inner = pooled(covering.grid, covering.inner, within, block)
    return Covering(grid, pack(inner == FULL), pack(pooled(covering.grid, covering.outer, within, block)[1] > 0))


def separate_regions(covering: Covering) -> int:
    """How many sizeable pieces the inner set has that do not touch each other."""
    from scipy.ndimage import label

    within = covering.index_range(covering.inner)
    filling = pooled(covering.grid, covering.inner, within, block_for(within, REGION_BLOCKS))[1]
    sizes = np.bincount(label(filling, np.ones((3, 3, 3)))[0].ravel(), filling.ravel())
    return int(np.count_nonzero(sizes > SIZEABLE * sizes.sum()))


@helper
def _above(bits: Bits, i: int, j: int, word: int) -> np.uint64:
    carry = bits[i, j, word + 1] << np.uint64(WORD - 1) if word + 1 < bits.shape[2] else np.uint64(0)
    return bits[i, j, word] >> np.uint64(1) | carry


@kernel
def _mend(bits: Bits, grow: bool) -> bool:
    """One pass over every 2 x 2 x 2 block, whose lower boxes are a, b, c, d, with a and d on a diagonal."""
    changed = False
    for i in range(bits.shape[0] - 1):
        for j in range(bits.shape[1] - 1):
            for word in range(bits.shape[2]):
                a, b, c, d = bits[i, j, word], bits[i + 1, j, word], bits[i, j + 1, word], bits[i + 1, j + 1, word]
                ua, ub = _above(bits, i, j, word), _above(bits, i + 1, j, word)
                uc, ud = _above(bits, i, j + 1, word), _above(bits, i + 1, j + 1, word)
                corner = (a ^ b) & ~((b ^ c) | (b ^ d) | (b ^ ua) | (b ^ ub) | (b ^ uc) | (a ^ ud))
                corner |= (b ^ a) & ~((a ^ c) | (a ^ d) | (a ^ ua) | (a ^ ub) | (a ^ ud) | (b ^ uc))
                corner |= (c ^ a) & ~((a ^ b) | (a ^ d) | (a ^ ua) | (a ^ uc) | (a ^ ud) | (c ^ ub))
                corner |= (d ^ a) & ~((a ^ b) | (a ^ c) | (a ^ ub) | (a ^ uc) | (a ^ ud) | (d ^ ua))
                along_y = (a ^ b) & ~((a ^ ub) | (b ^ ua)) | (a ^ b) & ~((a ^ d) | (b ^ c))
                along_x = (a ^ c) & ~((a ^ uc) | (c ^ ua))
                faults = (corner | along_y | along_x, corner | along_y, corner | along_x, corner)
                for n in range(4 if faults[0] else 0):
                    old = bits[i + (n & 1), j + (n >> 1), word]
                    bits[i + (n & 1), j + (n >> 1), word] = old | faults[n] if grow else old & ~faults[n]
                    changed = True
    return changed


def well_composed(bits: Bits, *, grow: bool) -> Bits:
    """A set whose surface is a manifold (Latecki, 1997), with an empty column all round and an empty word on top.

    Where boxes, or gaps, meet only along an edge or at a corner, boxes are added if `grow` and removed if not.
    So an outer set stays outer and an inner set stays inner.
    """
    mended = np.pad(bits, ((1, 1), (1, 1), (0, 1)))
    while _mend(mended, grow):
        pass
    return mended

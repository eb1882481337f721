"""How much of a box lies in half-spaces g·u + offset >= 0, where u runs from -1 to 1 along each axis.

A plane is a row (g_x, g_y, g_z, SURE, POSSIBLE): with the first offset a rule surely holds, without the second it
surely does not. A set of the box's 8 x 8 x 8 pieces is 64 bytes, one for each column.
"""

import numpy as np
from numpy.typing import NDArray

from core.workspace.covering import Floats
from core.workspace.covering.compiling import helper

Pieces = NDArray[np.uint8]

SURE, POSSIBLE = 3, 4
COLUMNS, PIECES = 64, 512
FLATTEST = 1e-3  # Of the greatest slope. A smaller one is raised to this, as the formulas divide by it.
SHARE_ROUNDING = 1e-6  # Outweighs the cancellation in a volume with two slopes that small.


@helper
def clip(pieces: Pieces, row: int, gx: float, gy: float, gz: float, offset: float, sense: float) -> None:
    """Keep in one row the pieces that lie wholly in a half-space (sense -1), or that touch it (sense 1)."""
    size = abs(gx) + abs(gy) + abs(gz)
    if offset - size >= 0:
        return
    steep = max(abs(gz), FLATTEST * size)
    scale = 4 / steep
    start = (offset + sense * (size / 8 + steep - abs(gz)) - (gx + gy) * 7 / 8) * scale + 4.5
    if not abs(start) < 1e9:  # no slope, or no knowledge
        for n in range(COLUMNS if sense < 0 or offset + size < 0 else 0):
            pieces[row, n] = 0
        return
    along_x, along_y = gx * scale / 4, gy * scale / 4
    for n in range(COLUMNS):
        layers = np.int32(min(max(start + along_x * (n >> 3) + along_y * (n & 7), 0.0), 8.0))
        pieces[row, n] &= np.uint8(0xFF00 >> layers if gz > 0 else (1 << layers) - 1)


@helper
def piece_count(pieces: Pieces, row: int) -> int:
    """How many pieces a row holds."""
    count = 0
    for n in range(COLUMNS):
        pairs = np.int32(pieces[row, n]) - (pieces[row, n] >> 1 & 0x55)
        fours = (pairs & 0x33) + (pairs >> 2 & 0x33)
        count += int((fours & 0x0F) + (fours >> 4))
    return count


@helper
def share(gx: float, gy: float, gz: float, offset: float, sense: float) -> float:
    """The share of the box in a half-space, rounded down (sense -1) or up (1), by inclusion and exclusion."""
    steepest = max(abs(gx), abs(gy), abs(gz))
    if not steepest > 0 or not abs(offset) < 4 * steepest:
        return 1.0 if offset > 4 * steepest or (sense > 0 and not offset < -4 * steepest) else 0.0
    a, b, c = max(abs(gx) / steepest, FLATTEST), max(abs(gy) / steepest, FLATTEST), max(abs(gz) / steepest, FLATTEST)
    raised = a + b + c - (abs(gx) + abs(gy) + abs(gz)) / steepest
    depth, total = (offset / steepest + sense * raised + a + b + c) / 2, 0.0
    for corner in range(8):
        i, j, k = corner & 1, corner >> 1 & 1, corner >> 2
        total += (1 - 2 * (i ^ j ^ k)) * max(depth - i * a - j * b - k * c, 0.0) ** 3
    return min(max(total / (6 * a * b * c) + sense * SHARE_ROUNDING, 0.0), 1.0)


@helper
def common_share(planes: Floats, count: int) -> tuple[float, float]:
    """Bounds on the share of the box that keeps all planes (Fréchet's inequalities); exact for one."""
    low = high = 1.0
    for n in range(count):
        low -= 1 - share(planes[n, 0], planes[n, 1], planes[n, 2], planes[n, SURE], -1.0)
        high = min(high, share(planes[n, 0], planes[n, 1], planes[n, 2], planes[n, POSSIBLE], 1.0))
    return max(low, 0.0), high

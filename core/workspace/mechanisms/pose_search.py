"""Covers the whole robot by a search over table angles and tripod tilts for each column of the workpiece's frame.

One witness (φ, ψ, θ) puts a box inside, because the table's x0 and y0 and the tripod's z absorb the box.
A box is outside only when every angle and tilt is excluded. Both searches walk two binary trees at once,
and skip a branch that offers no height that the column lacks.
"""

import math
from typing import NamedTuple

import numpy as np

from core.base.running.compiled import kernel, parallel_map
from core.base.running.job import Job
from core.workspace.covering import Bits, Covering, Floats, Grid
from core.workspace.covering.bisection import Rules, span
from core.workspace.covering.compiling import register_formulas
from core.workspace.covering.interval import Interval, Turn, enclose, middle, turn_of
from core.workspace.mechanisms.table_rules import TableDesign, table_margin
from core.workspace.mechanisms.tripod_projection import tool_images
from core.workspace.mechanisms.tripod_rules import TripodDesign

GROWTH = 1 + 1e-9  # Rounds a radius up; the few operations that make one err a million times less.
PAD_MM = 1e-8  # The same for the rounding of a centre, whose coordinates are below 1e6 mm.
PAD_RADIANS = 1e-14  # The same for the ends of an angle's range.
WIDTHS = (8, 4, 2, 1)  # Wide columns are searched first; their parts search only the heights left undecided.
FINE_ENOUGH = 0.4  # Of a column's radius: a node this small is not split, as that could change little.
# The search for a witness goes on to half of that, since a node that it leaves undecided counts for nothing.
STACK = 128  # One waiting sibling for each level of the two trees.


class Trees(NamedTuple):
    """Two binary heaps: node n has the children 2 n and 2 n + 1."""

    discs: Floats  # x, y, radius round the tool points of a node, seen in the table's base frame
    heights: Bits  # the layers that some of them reach
    turns: Floats  # half-width of a node's angles, then the ends of cos and sin in their middle


def _tool_tree(boxes: Floats, heights: Bits) -> tuple[Floats, Bits]:
    """A k-d tree of boxes (x0, y0, x1, y1)."""
    leaves = 1 << (len(boxes) - 1).bit_length()
    order = np.arange(leaves) * len(boxes) // leaves
    plan = np.ascontiguousarray(boxes[:, :2].T)
    for level in range(leaves.bit_length() - 1):
        groups = order.reshape(1 << level, -1)
        x, y = plan[0][groups], plan[1][groups]
        key = np.where((np.ptp(x, axis=1) > np.ptp(y, axis=1))[:, None], x, y)
        order = np.take_along_axis(groups, np.argpartition(key, key.shape[1] // 2, axis=1), axis=1).ravel()
    low, high = np.zeros((2, 2 * leaves, 2))
    layers = np.zeros((2 * leaves, heights.shape[1]), np.uint64)
    low[leaves:], high[leaves:], layers[leaves:] = boxes[order, :2], boxes[order, 2:], heights[order]
    while leaves := leaves // 2:
        parents, left, right = slice(leaves, 2 * leaves), *(slice(2 * leaves + n, 4 * leaves, 2) for n in (0, 1))
        low[parents], high[parents] = np.minimum(low[left], low[right]), np.maximum(high[left], high[right])
        layers[parents] = layers[left] | layers[right]
    radii = np.hypot(*(high - low).T) / 2 * GROWTH + PAD_MM
    return np.column_stack([(low + high) / 2 * (-1, 1), radii]), layers  # the hanging tripod's x is mirrored


@kernel
def angle_tree(low: float, high: float, leaves: int, points: bool) -> Floats:
    """Halvings of a range of angles; with `points`, a leaf is only the middle of its part."""
    turns, count = np.zeros((2 * leaves, 5)), 1
    for node in range(1, 2 * leaves):
        if node == 2 * count:
            count = node
        width = (high - low) / count
        centre = low + (node - count + 0.5) * width
        half = PAD_RADIANS + (0.0 if points and count == leaves else width / 2)
        cos, sin, turns[node, 0] = turn_of(Interval(centre - half, centre + half))
        turns[node, 1], turns[node, 2], turns[node, 3], turns[node, 4] = cos.lo, cos.hi, sin.lo, sin.hi
    return turns


@kernel
def _search_row(
    table: TableDesign, rules: Rules, trees: Trees, grid: Grid, i: int, sure: bool, allowed: Bits, found: Bits
) -> None:
    """Add the heights that all of each column surely reaches, or else those that some of it may reach.

    The table's margins change no faster than its position, so the margin at the centres, less the radii of the
    column, the disc and the swing of the angle, bounds the margin throughout (the mean-value form).
    """
    discs, heights, turns = trees
    corner = math.hypot(grid.step[0], grid.step[1]) / 2 * GROWTH + PAD_MM
    needed = corner if sure else -corner
    stack = np.empty((STACK, 3), np.int64)
    for j in range(grid.shape[1]):
        px, py = middle(span(grid, 0, i, i + 1)), middle(span(grid, 1, j, j + 1))
        arm = math.hypot(px, py) * GROWTH
        stack[0, 0], stack[0, 1], stack[0, 2], top = 1, 1, (1 << len(rules)) - 1, 1
        while top:
            top -= 1
            tool, angle, pending = stack[top, 0], stack[top, 1], stack[top, 2]
            fresh = np.uint64(0)
            for word in range(found.shape[2]):
                fresh |= heights[tool, word] & allowed[i, j, word] & ~found[i, j, word]
            if not fresh:
                continue
            cos, sin = Interval(turns[angle, 1], turns[angle, 2]), Interval(turns[angle, 3], turns[angle, 4])
            x = enclose(discs[tool, 0]) - (cos * px - sin * py)
            y = enclose(discs[tool, 1]) - (sin * px + cos * py)
            slack = discs[tool, 2] + arm * turns[angle, 0]
            for row in range(len(rules)):
                if pending >> row & 1:
                    value = table_margin(table, rules[row, 0], rules[row, 1], x, y, Turn(cos, sin, turns[angle, 0]))
                    if value.hi + slack < needed:
                        pending = -1
                        break
                    if value.lo - slack >= needed:
                        pending ^= 1 << row
            if pending < 0:
                continue
            tool_splits, angle_splits = 2 * tool < len(discs), 2 * angle < len(turns)
            small = slack + table.platform * turns[angle, 0] < FINE_ENOUGH * corner / (2 if sure else 1)
            if pending == 0 or small or not (tool_splits or angle_splits):
                for word in range(found.shape[2] if pending == 0 or not sure else 0):
                    found[i, j, word] |= heights[tool, word] & allowed[i, j, word]
                continue
            by_tool = tool_splits and (not angle_splits or discs[tool, 2] > (arm + table.platform) * turns[angle, 0])
            for child in range(2):
                stack[top, 0] = 2 * tool + child if by_tool else tool
                stack[top, 1] = angle if by_tool else 2 * angle + child
                stack[top, 2] = pending
                top += 1


def cover_robot(
    table: TableDesign,
    rules: Rules,
    angles: tuple[float, float, int],
    tripod: TripodDesign,
    poses: Covering,
    grid: Grid,
    job: Job,
) -> Covering:
    """Cover `grid`, whose layers are those of the tripod's covered `poses`. `angles` is φ's range and 2ⁿ parts."""
    register_formulas()
    cells, centres, _ = tool_images(tripod, poses)

    trees = {}
    for sure, boxes, heights in ((True, centres, poses.inner), (False, cells, poses.outer)):
        used = heights.any(axis=2)
        if used.any():
            trees[sure] = Trees(*_tool_tree(boxes[used], heights[used]), angle_tree(*angles, sure))

    def search(sure: bool, level: Grid, allowed: Bits, found: Bits, stage: Job) -> Bits:
        def row(i: int) -> None:
            stage.progress(i / level.shape[0], "Proving the inner set" if sure else "Excluding the outside")
            _search_row(table, rules, trees[sure], level, i, sure, allowed, found)

        parallel_map(row, range(level.shape[0] if sure in trees else 0))
        return found

    inner, outer = Covering.whole(_wider(grid, 2 * WIDTHS[0])).sets
    inner[:] = 0
    for width in WIDTHS:
        level, stage = _wider(grid, width), job.part(0.5 / width, 1 / width)
        inner, outer = (_doubled(bits, level) for bits in (inner, outer))
        inner = search(True, level, outer, inner, stage.part(0, 0.5))
        outer = search(False, level, outer, inner.copy(), stage.part(0.5, 1))
    return Covering(grid, inner, outer)


def _wider(grid: Grid, width: int) -> Grid:
    """The grid whose columns each join width x width of these."""
    (dx, dy, dz), (nx, ny, nz) = grid.step, grid.shape
    return Grid(grid.origin, (dx * width, dy * width, dz), (-(-nx // width), -(-ny // width), nz))


def _doubled(bits: Bits, grid: Grid) -> Bits:
    return bits.repeat(2, axis=0).repeat(2, axis=1)[: grid.shape[0], : grid.shape[1]].copy()

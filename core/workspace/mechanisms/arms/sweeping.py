"""Covers the workspace of three joints in the coordinates that the first one sweeps.

The other two joints fix the point's distance from the first axis and its height along it; the first joint then needs
only to have the right bearing in its range. Most boxes of (distance, height, bearing) are therefore decided for many
bearings at once, and can be far finer than Cartesian ones. If the first joint slides, its own x, y and z do the same.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from core.base.running.job import Job
from core.workspace.covering import (
    INSIDE,
    OUTSIDE,
    WORD,
    Bits,
    Covering,
    Floats,
    Grid,
    bracket,
    grid_of,
    lattice,
    pack,
)
from core.workspace.covering.margins import Vector, minus, squared, within_arc
from core.workspace.covering.terms import Free, Number, Tape, cos, least, record, sin, square
from core.workspace.mechanisms.arms.chain import Chain, Joint, placed, unplaced

FINER = 2  # Swept boxes to the side of a Cartesian one.
BY_THE_AXIS = 3  # Layers of swept boxes.
NEAR_SHARE = 0.15  # Of the greatest distance from the axis.
SEAM_DEGREES = 20.0  # A whole turn is lengthened by this at each end, so that it has no seam.
INDEX_ROUNDING = 1e-6  # In boxes; outweighs the rounding of a change of frame.


def _free(joint: Joint, lever: float) -> Free:
    low, high = joint.ends
    if not joint.slides and high - low >= 360:
        low, high = -180 - SEAM_DEGREES, 180 + SEAM_DEGREES
    return Free(low * joint.scale, high * joint.scale, 1.0 if joint.slides else lever)


@dataclass(frozen=True, eq=False)
class Sweep:
    """A chain of three moving joints, whose point stays above `floor` if there is one."""

    chain: Chain
    floor: float | None
    near_axis: bool = False  # which of two equivalent equations to use

    @property
    def _first(self) -> Joint:
        return self.chain.joints[0]

    def _rows(self, local: Vector, radius_squared: Number, bearing: Vector, joints: Vector) -> list[Number]:
        """For a point of the first joint's frame, with a vector along its bearing."""
        first, (x, y, z) = self._first, self.chain.point(joints, 1)
        if first.slides:
            travel = local[2] - z
            rows = [*minus(local[:2], (x, y)), least(travel - first.ends[0], first.ends[1] - travel)]
        else:
            turn = within_arc(bearing[0], bearing[1], first.ends, (x, y))
            shoulder = self.chain.joints[1].frame[:3, 3] * (0, 0, 1)
            distance = radius_squared + square(local[2] - shoulder[2])
            distance -= self.chain.squared_distance(joints, 1, shoulder)
            rows = [radius_squared - squared((x, y)) if self.near_axis else distance, local[2] - z, turn]
        return rows if self.floor is None else [*rows, placed(first.frame, local)[2] - self.floor]

    def _free(self) -> list[Free]:
        return list(map(_free, self.chain.joints[1:3], self.chain.levers()[1:]))

    def point_tape(self) -> Tape:
        """The workspace in the base's frame."""

        def rows(point: Vector, joints: Vector, _: Vector) -> list[Number]:
            local = unplaced(self._first.frame, point)
            return self._rows(local, squared(local[:2]), local[:2], joints)

        return record(rows, self._free(), equations=2)

    def _swept_tape(self) -> Tape:
        def rows(point: Vector, joints: Vector, _: Vector) -> list[Number]:
            if self._first.slides:
                return self._rows(point, 0.0, (), joints)
            radius, height, bearing = point[0], point[1], (cos(point[2]), sin(point[2]))
            return self._rows([radius * bearing[0], radius * bearing[1], height], square(radius), bearing, joints)

        return record(rows, self._free(), equations=2)

    def swept_grid(self, bounds: Floats, side: float) -> Grid:
        """The swept boxes that hold a Cartesian box, for a covering with boxes of this side."""
        corners = np.stack(np.meshgrid(*bounds.T)).reshape(3, -1)
        local = np.array(unplaced(self._first.frame, list(corners)))
        lines = [lattice(line.min() - side, line.max() + side, side / FINER) for line in local]
        if self._first.slides:
            return grid_of(*lines)
        radius = min(float(np.hypot(local[0], local[1]).max()), self.chain.levers()[0]) + side
        steps = WORD * math.ceil(2 * math.pi * radius / side / WORD)  # whole words, so that turns can be joined
        return grid_of(lattice(0, radius, side / FINER), lines[2], (-math.pi, 2 * math.pi / steps, steps))

    def _swept(self, grid: Grid, job: Job) -> tuple[Covering, Floats]:
        """Each zone of distance has the formula that is tightest there.

        Right by the axis a bearing means little and is dear to judge, so there a limited turn stays undecided.
        """
        from core.workspace.covering.paving import sharpen

        first, swept, layers = self._first, Covering.unknown(grid), np.zeros((grid.shape[0], 2))
        if first.slides:
            return sharpen(swept, self._swept_tape(), job)
        endless = replace(self, chain=replace(self.chain, joints=[replace(first, limits=None), *self.chain.joints[1:]]))
        near = max(round(NEAR_SHARE * grid.shape[0]), BY_THE_AXIS)
        zones = (
            (np.s_[:BY_THE_AXIS], replace(endless, near_axis=True), job.part(0, 0.05)),
            (np.s_[BY_THE_AXIS:near], replace(self, near_axis=True), job.part(0.05, 0.4)),
            (np.s_[near:], self, job.part(0.4, 1)),
        )
        for rows, sweep, stage in zones:
            zone = Covering(grid, grid.empty_set(), grid.empty_set())
            zone.outer[rows] = swept.outer[rows]
            layers += sharpen(zone, sweep._swept_tape(), stage, taper=grid.step[2])[1]
            swept.inner[rows], swept.outer[rows] = zone.inner[rows], zone.outer[rows]
        if first.ends[1] - first.ends[0] < 360:
            swept.inner[:BY_THE_AXIS], layers[:BY_THE_AXIS, 0] = 0, 0.0
        return swept, layers

    def cover(self, grid: Grid, bounds: Floats, job: Job) -> Covering:
        """The covering on a Cartesian grid, with the volume of the swept one."""
        swept_grid = self.swept_grid(bounds, grid.step[0])
        swept, layers = self._swept(swept_grid, job.part(0, 0.8))
        weights = (
            np.ones(2) if self._first.slides else np.column_stack([swept_grid.edges(0)[:-1], swept_grid.edges(0)[1:]])
        )
        low, high = (layers * weights).sum(axis=0).tolist()
        content = bracket(low, high, math.prod(swept_grid.step) / math.prod(grid.step))
        return Covering(grid, *self._looked_up(swept, grid, job.part(0.8, 1)), content)

    def _ranges(self, centres: Floats, side: float) -> Floats:
        """The swept coordinates of Cartesian boxes, as (n, 2, 3) bounds. Bearings may run on beyond +π."""
        frame = self._first.frame
        local, half = (centres - frame[:3, 3]) @ frame[:3, :3], np.abs(frame[:3, :3]).sum(axis=0) * side / 2
        if self._first.slides:
            return np.stack([local - half, local + half], axis=1)
        nearest = np.hypot(*np.maximum(np.abs(local[:, :2]) - half[:2], 0).T)
        farthest, middle = np.hypot(*(np.abs(local[:, :2]) + half[:2]).T), np.hypot(local[:, 0], local[:, 1])
        corner = math.hypot(*half[:2])
        spread = np.where(middle > corner, np.arcsin(corner / np.maximum(middle, corner)), math.pi)
        start = (np.arctan2(local[:, 1], local[:, 0]) - spread + math.pi - 0.01) % (2 * math.pi) - math.pi + 0.01
        low, high = (nearest, local[:, 2] - half[2], start), (farthest, local[:, 2] + half[2], start + 2 * spread)
        return np.stack([np.column_stack(low), np.column_stack(high)], axis=1)

    def _looked_up(self, swept: Covering, grid: Grid, job: Job) -> tuple[Bits, Bits]:
        from core.workspace.covering.box_sets import states_under

        inner, outer = (np.tile(bits, 1 if self._first.slides else 3) for bits in swept.sets)
        states, across = np.empty(grid.shape, np.uint8), np.meshgrid(grid.centres(1), grid.centres(2), indexing="ij")
        for i, x in enumerate(grid.centres(0)):
            job.progress(i / grid.shape[0], "Covering the workspace")
            centres = np.column_stack([np.full(across[0].size, x), across[0].ravel(), across[1].ravel()])
            places = (self._ranges(centres, grid.step[0]) - swept.grid.origin) / swept.grid.step
            ranges = np.floor(places + np.array([[-INDEX_ROUNDING], [1 + INDEX_ROUNDING]])).astype(np.int32)
            if not self._first.slides:
                ranges[:, 0, 0] = np.maximum(ranges[:, 0, 0], 0)  # no distance is negative
            states_under(ranges, inner, outer, states[i].ravel())
        return pack(states == INSIDE), pack(states != OUTSIDE)

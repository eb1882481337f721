"""Estimates for an arm with more than three moving joints. Nothing here is a bound."""

import itertools
from collections.abc import Callable

import numpy as np

from core.base.running.job import Job
from core.workspace.covering import Covering, Floats, Grid, Mask, pack
from core.workspace.mechanisms.base import Mechanism
from core.workspace.mechanisms.inverse import onto

SAMPLED_BOXES = 60_000
POSES_PER_BOX, POSES_AT_ONCE = 4, 50_000
OVERSHOOT = 0.05  # Of a joint's range: draws beyond it are put on the stop, where much of the boundary comes from.
STEPS, SWEEPS = 10, 2  # Of the search for a pose at a corner; and how often it starts from random poses.
CLIMBERS, ROUNDS, NARROWING = 400, 40, 0.8


def drawn_poses(ranges: Floats, count: int, random: np.random.Generator) -> Floats:
    """Random values of the joints, within their two rows of ends."""
    shares = np.clip(random.uniform(-OVERSHOOT, 1 + OVERSHOOT, (count, ranges.shape[1])), 0, 1)
    return ranges[0] + shares * (ranges[1] - ranges[0])


def greatest_over(measure: Callable[[Floats], Floats], ranges: Floats) -> float:
    """The greatest value that a narrowing random search finds, which some pose has."""
    random = np.random.default_rng(0)
    poses = drawn_poses(ranges, 10 * CLIMBERS, random)
    for stage in range(ROUNDS):
        best = poses[np.argsort(-measure(poses))[: CLIMBERS // 20]]
        steps = random.normal(0, NARROWING**stage / 10, (CLIMBERS, ranges.shape[1])) * (ranges[1] - ranges[0])
        poses = np.vstack([best, np.clip(best.repeat(20, axis=0) + steps, *ranges)])
    return float(measure(poses).max())


def sampled_covering(arm: Mechanism, grid: Grid, job: Job) -> Covering:
    """Random poses find the workspace roughly; from them, a pose is sought at each corner of the boxes nearby.

    A corner that is missed is tried again from its neighbours' poses.
    A box counts as inner if all its corners are reached, and as outer if any is. The size is the reached corners'.
    """
    from scipy import ndimage

    random, shape = np.random.default_rng(0), tuple(count + 1 for count in grid.shape)
    ranges = np.transpose([(axis.low, axis.high) for axis in arm.pose_axes()])
    starts, reached = np.full((*shape, ranges.shape[1]), np.nan), np.zeros(shape, np.bool_)
    solved = np.zeros_like(starts)

    def seek(wanted: Mask, poses: Floats) -> None:
        poses, arrived = onto(arm, poses, grid.origin + np.argwhere(wanted) * grid.step, STEPS)
        reached[wanted], solved[wanted] = arrived & (arm.margins(poses) >= 0).all(axis=1), poses

    for sweep in range(SWEEPS):
        for _ in range(-(-POSES_PER_BOX * grid.boxes // (SWEEPS * POSES_AT_ONCE))):
            job.progress(sweep / (SWEEPS + 1), "Sampling the workspace")
            poses = drawn_poses(ranges, POSES_AT_ONCE, random)
            nearest = np.clip(np.rint((arm.points(poses) - grid.origin) / grid.step).astype(int), 0, grid.shape)
            starts[tuple(nearest.T)] = poses
        distance, source = ndimage.distance_transform_edt(np.isnan(starts[..., 0]), return_indices=True)
        wanted = (distance < 2) & ~reached
        seek(wanted, starts[tuple(source[:, wanted])])
    for axis, shift in itertools.product(range(3), (1, -1)):
        job.check()
        wanted = np.roll(reached, shift, axis) & ~reached
        seek(wanted, np.roll(solved, shift, axis)[wanted])
    corners = np.lib.stride_tricks.sliding_window_view(reached, (2, 2, 2)).sum(axis=(3, 4, 5))
    return Covering(grid, pack(corners == 8), pack(corners > 0), (float(reached.sum()),) * 2)

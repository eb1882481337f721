"""One history of poses along a path, to play and to export. Free coordinates of the pose are found by search."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.base.running.job import Job
from core.workspace.covering import Floats, Mask
from core.workspace.mechanisms.base import Mechanism
from core.workspace.mechanisms.inverse import onto, spans
from core.workspace.part_files import Shape

LEAST_POINTS, MOST_POINTS = 1000, 50_000  # The path's own points are filled up to about so many.
LONGEST_STEP = 0.002  # Between them, as a share of the workspace's size.
STATIONS = 150  # At which the free coordinates are chosen; between them they are interpolated.
CHAINS, TRIALS, NEWTON_STEPS = 10, 8, 8  # Histories followed side by side, and poses that each tries at a station.
STRIDE, JUMP = 0.015, 0.02  # Of a coordinate's range: how far a trial strays, and a step that is no longer one motion.
AMPLE_ROOM, STEADINESS = 0.05, 0.05  # Of the workspace's size: a margin that is enough, and the price of a change.


@dataclass(frozen=True, eq=False)
class Motion:
    """Points of a path in the order of travel, with a pose at each."""

    points: Floats
    travel: Floats  # along the path, in mm
    moves: NDArray[np.int64]  # the move that each point lies on, or ends
    poses: Floats
    allowed: Mask  # whether the pose is at its point, keeps every limit, and follows on from the one before


def _filled(path: Shape, size: float) -> tuple[Floats, NDArray[np.int64]]:
    starts, ends = path.pieces.swapaxes(0, 1)
    wanted = np.clip(np.linalg.norm(ends - starts, axis=1).sum() / (LONGEST_STEP * size), LEAST_POINTS, MOST_POINTS)
    counts = np.maximum(np.ceil(path.weights() * wanted).astype(int), 1)
    moves = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(moves)) + 1 - (counts.cumsum() - counts)[moves]) / counts[moves]
    return np.vstack([starts[:1], starts[moves] + shares[:, None] * (ends - starts)[moves]]), np.r_[0, moves]


def _starts(mechanism: Mechanism, point: Floats) -> Floats:
    """Allowed poses that differ, the roomiest first; failing any, the home pose."""
    poses = mechanism.candidates(point)
    room = mechanism.margins(poses).min(axis=1) if len(poses) else np.empty(0)
    poses = poses[np.argsort(-room, kind="stable")[: np.count_nonzero(room >= 0)]]
    if not len(poses):
        return mechanism.home()[None]
    poses = poses[np.sort(np.unique(poses.round(2), axis=0, return_index=True)[1])]
    return poses[np.unique(np.linspace(0, len(poses) - 1, CHAINS).astype(int))]


def _tracked(mechanism: Mechanism, points: Floats, job: Job) -> Floats:
    """The poses of the chain that is allowed for longest. Each chain keeps away from the limits, and changes little."""
    random, ranges, limits = np.random.default_rng(0), spans(mechanism), mechanism.pose_limits()
    size = float(np.ptp(np.vstack([mechanism.linkage(mechanism.home()).legs[:, 0], points]), axis=0).max())
    history, here = [], _starts(mechanism, points[0])
    sound, scores, chains = np.ones(len(here), np.bool_), np.zeros(len(here)), np.arange(len(here))
    for done, point in enumerate(points):
        job.progress(done / len(points), "Following the path")
        strays = random.normal(size=(len(here), TRIALS, len(ranges))) * np.linspace(0, STRIDE, TRIALS)[:, None]
        trials: Floats = np.clip(here[:, None] + strays * ranges, *limits).reshape(-1, len(ranges))
        trials, arrived = onto(mechanism, trials, point, NEWTON_STEPS)
        room = np.where(arrived, mechanism.margins(trials).min(axis=1) / size, -1.0).reshape(-1, TRIALS)
        trials = trials.reshape(len(here), TRIALS, -1)
        change = np.linalg.norm((trials - here[:, None]) / np.maximum(ranges, 1e-9), axis=2)
        worth = np.minimum(room, AMPLE_ROOM) - STEADINESS * change - (room < 0)
        best = worth.argmax(axis=1)
        here, sound = (
            trials[chains, best],
            sound & (room[chains, best] >= 0) & (change[chains, best] < JUMP * LEAST_POINTS / STATIONS),
        )
        scores += sound + worth[chains, best] / len(points)
        history.append(here)
    return np.array(history)[:, scores.argmax()]


def motion_along(mechanism: Mechanism, path: Shape, job: Job) -> Motion:
    """On the home pose's side of every singularity, if such a history is found."""
    points, moves = _filled(path, float(np.ptp(mechanism.bounds(), axis=0).max()))
    points = points * (1, 1, not mechanism.is_planar)
    travel = np.r_[0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()]
    if mechanism.needs_every_pose:
        poses = np.hstack([points, np.tile([axis.value for axis in mechanism.pose_axes()[3:]], (len(points), 1))])
        return Motion(points, travel, moves, poses, mechanism.margins(poses).min(axis=1) >= 0)
    stations = np.linspace(0, travel[-1], STATIONS)
    at_stations, ranges = np.column_stack([np.interp(stations, travel, line) for line in points.T]), spans(mechanism)
    for tried in [mechanism.regular()] * (mechanism.regular().rules() != mechanism.rules()) + [mechanism]:
        keys = _tracked(tried, at_stations, job)
        poses = np.column_stack([np.interp(travel, stations, line) for line in keys.T])
        poses, allowed = onto(mechanism, poses, points, 2 * NEWTON_STEPS)
        allowed &= (mechanism.margins(poses) >= 0).all(axis=1)
        allowed[1:] &= (np.abs(np.diff(poses, axis=0)) <= JUMP * ranges + 1e-9).all(axis=1)
        if allowed.all():
            break
    return Motion(points, travel, moves, poses, allowed)

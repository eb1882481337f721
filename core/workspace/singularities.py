"""How far poses are from singular, and whether they are on the home pose's side. All of it is sampled."""

from dataclasses import dataclass

import numpy as np

from core.base.running.job import Job
from core.workspace.covering import INSIDE, OUTSIDE, UNDECIDED, Covering, Floats
from core.workspace.fit import outermost_points, spread_points
from core.workspace.limits import Limits
from core.workspace.mechanisms.base import Mechanism
from core.workspace.part_files import Shape

# Bounds on the Jacobian's least over its greatest singular value.
SINGULAR = 1e-7  # No more than rounding leaves of zero.
NEARLY_SINGULAR = 0.02  # Some load then needs fifty times the drive forces of another that is as large.

DRAWN, JUDGED = 4000, 200  # Poses drawn to find some in the workspace, and how many of those are judged.
LEAST_JUDGED = 20  # If fewer are in the workspace, the nearest to it make up the number.
TRIED_FROM_HOME = 40  # Poses to which a way from the home pose is sought.
SHAPE_SAMPLES = 2000


@dataclass(frozen=True)
class Regularity:
    """The distance to singularity of the best pose in the workspace, for the module where that is least."""

    module: str
    distance: float
    joined_to_home: bool  # whether a way was found to any pose of each module


@dataclass(frozen=True, eq=False)
class Clearance:
    """Whether a point, part or path is on the home pose's side: INSIDE, OUTSIDE or UNDECIDED, and where it is worst."""

    state: int
    point: Floats | None
    piece: int | None = None
    distance: float | None = None  # the least to singularity, if the state is INSIDE

    def is_clear(self, limits: Limits) -> bool:
        """Whether it is on that side, and not close to a singularity."""
        return self.distance is not None and self.distance >= least_distance(limits)


def least_distance(limits: Limits) -> float:
    """The distance to singularity that is asked for."""
    return limits.singular_distance or NEARLY_SINGULAR


def _poses_in(module: Mechanism, covering: Covering | None) -> Floats:
    """Random poses of the workspace, the same each time. A covering of the poses themselves narrows the search."""
    shares = np.random.default_rng(0).random((DRAWN, len(module.pose_axes())))
    if covering is None:
        low, high = np.transpose([(axis.low, axis.high) for axis in module.pose_axes()])
        poses = low + shares * (high - low)
        room = module.margins(poses).min(axis=1)
    else:
        low, high = covering.bounds(covering.outer)
        points = low + shares * (high - low)
        poses, room = points / module.engine_points(np.ones(3)), covering.classify(points) - 0.5
    within = poses[room >= 0][:JUDGED]
    return within if len(within) >= LEAST_JUDGED else poses[np.argsort(-room)[:LEAST_JUDGED]]


def regularity_of(mechanism: Mechanism, covering: Covering) -> Regularity:
    """Whether the workspace has poses that are not singular. A determinant that is zero at all samples always is."""
    of_poses = covering if mechanism.has_one_pose and not covering.is_empty else None
    best, joined = {}, True
    for name, module in mechanism.modules().items():
        poses = _poses_in(module.without("singularity_free") if covering.is_empty else module, of_poses)
        best[name] = float(module.singular_distance(poses).max())
        joined = joined and bool(module.joined_to_home(poses[:TRIED_FROM_HOME]).any())
    worst = min(best, key=best.__getitem__)
    return Regularity(worst, best[worst], joined)


def _least_clear(regular: Mechanism, point: Floats, poses: Floats) -> tuple[None, Clearance]:
    """Where all the poses at a point count, the nearest to a singularity decides."""
    if not (regular.margins(poses) >= 0).all():
        return None, Clearance(OUTSIDE, point)
    distances = regular.singular_distance(poses)
    if not regular.joined_to_home(poses[[distances.argmin()]])[0]:
        return None, Clearance(UNDECIDED, point)
    return None, Clearance(INSIDE, point, distance=float(distances.min()))


def motion_clearance(mechanism: Mechanism, poses: Floats) -> Clearance:
    """Of the poses of one motion."""
    points, regular = mechanism.points(poses), (mechanism.regular().margins(poses) >= 0).all(axis=1)
    if not regular.all() or not mechanism.joined_to_home(poses[:1])[0]:
        return Clearance(UNDECIDED, points[regular.argmin()])
    distances = mechanism.singular_distance(poses)
    return Clearance(INSIDE, points[distances.argmin()], distance=float(distances.min()))


def _clearest(mechanism: Mechanism, point: Floats) -> tuple[Floats | None, Clearance]:
    """Of the allowed poses at a point that are joined to the home pose, the farthest from singularity."""
    regular = mechanism.regular()
    poses = regular.candidates(point)
    if mechanism.needs_every_pose:
        return _least_clear(regular, point, poses)
    poses = poses[regular.margins(poses).min(axis=1) >= 0] if len(poses) else poses
    if not len(poses):
        return None, Clearance(UNDECIDED, point)
    poses = poses[np.unique(poses.round(3), axis=0, return_index=True)[1]]
    poses = poses[np.argsort(-mechanism.singular_distance(poses))[:TRIED_FROM_HOME]]
    poses = poses[mechanism.joined_to_home(poses)][:1]
    if not len(poses):
        return None, Clearance(UNDECIDED, point)
    return poses[0], Clearance(INSIDE, point, distance=float(mechanism.singular_distance(poses)[0]))


def point_clearance(mechanism: Mechanism, point: Floats, pose: Floats | None) -> tuple[Floats | None, Clearance]:
    """The pose to use at a point, which is the given one unless another is clear and it is not."""
    if pose is not None and not mechanism.needs_every_pose and mechanism.joined_to_home(pose[None])[0]:
        clearance = Clearance(INSIDE, point, distance=float(mechanism.singular_distance(pose[None])[0]))
        if clearance.is_clear(mechanism.limits):
            return pose, clearance
    better, clearance = _clearest(mechanism, point)
    return pose if better is None else better, clearance


def sampled_clearance(mechanism: Mechanism, shape: Shape, job: Job) -> Clearance:
    """The worst of a shape's outermost points and, if that is cheap, of points all over it."""
    points = outermost_points(shape)
    if mechanism.pose_is_point:
        if not (joined := mechanism.joined_to_home(points)).all():
            return Clearance(UNDECIDED, points[joined.argmin()])
        points = np.vstack([points, spread_points(shape, SHAPE_SAMPLES)])
        distances = mechanism.singular_distance(points)
        return Clearance(INSIDE, points[distances.argmin()], distance=float(distances.min()))
    found = []
    for done, point in enumerate(points):
        job.progress(done / len(points), "Looking for singularities")
        found.append(_clearest(mechanism, point)[1])
    return min(found, key=lambda clearance: (clearance.state, clearance.distance or 0))

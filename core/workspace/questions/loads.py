"""The drives' forces and torques under a steady load, by virtual work. Links have no mass and joints no friction."""

import math
from dataclasses import dataclass

import numpy as np

from core.base.running.job import Job
from core.workspace.covering import OUTSIDE, Covering, Floats
from core.workspace.fit import outermost_points, spread_points
from core.workspace.mechanisms.base import Mechanism
from core.workspace.mechanisms.inverse import onto, slopes
from core.workspace.mechanisms.remote_motion import GRAVITY
from core.workspace.part_files import Shape
from core.workspace.questions.inputs import LoadInputs

DRAWN, KEPT = 30_000, 4000  # Poses drawn over the workspace, and how many of the allowed ones are judged.
ON_SHAPE, AT_EVERY_ANGLE, NEWTON_STEPS = 2000, 20, 20  # Points spread over a shape; steps to a pose at each.
EFFORT_UNITS = {"mm": "N", "°": "N·m"}
STIFFEST = 1e-12  # Of the Jacobian's greatest singular value: a singular pose gets a vast effort, but a finite one.


@dataclass(frozen=True, eq=False)
class Loads:
    """The drives' efforts (columns) in some poses (rows), whose tools are at `points`.

    `doubt` says why the poses that are needed may load the drives more.
    """

    points: Floats
    efforts: Floats
    doubt: str = ""


def efforts_of(mechanism: Mechanism, poses: Floats, load: LoadInputs) -> Floats:
    """What each drive must give in the sense of its own value: τ = -(∂q/∂pose)⁻ᵀ (∂point/∂pose)ᵀ F."""
    full, poses = mechanism.in_full(poses)
    work = slopes(full.points, poses).swapaxes(1, 2) @ (load.force_n + load.payload_kg * GRAVITY)
    left, values, right = np.linalg.svd(np.nan_to_num(slopes(full.drive_values, poses)))
    shares = (right @ work[..., None])[..., 0] / np.maximum(values, STIFFEST * values[:, :1] + 1e-100)
    per_unit = [math.degrees(1) / 1000 if unit == "°" else 1.0 for unit in mechanism.drive_units()]
    return -(left @ shares[..., None])[..., 0] * per_unit


def loads_in(mechanism: Mechanism, poses: Floats, load: LoadInputs, doubt: str = "") -> Loads | None:
    """None if there is no pose."""
    return Loads(mechanism.points(poses), efforts_of(mechanism, poses, load), doubt) if len(poses) else None


def poses_over(mechanism: Mechanism, positions: Covering) -> Floats:
    """Random allowed poses of the workspace, the same each time."""
    low, high = np.transpose([(axis.low, axis.high) for axis in mechanism.pose_axes()])
    if mechanism.pose_is_point:
        low, high = positions.bounds(positions.outer)
    poses = np.random.default_rng(0).uniform(low, high, (DRAWN, len(low)))
    poses = poses[(mechanism.margins(poses) >= 0).all(axis=1)]
    return poses[positions.classify(mechanism.points(poses)) != OUTSIDE][:KEPT]


def poses_on(mechanism: Mechanism, shape: Shape, job: Job) -> tuple[Floats, bool]:
    """Allowed poses at a shape's outermost points and all over it, and whether each of those points has one."""
    points, spread = outermost_points(shape), spread_points(shape, ON_SHAPE)
    if mechanism.needs_every_pose:
        points = np.vstack([points, spread[: None if mechanism.pose_is_point else AT_EVERY_ANGLE]])
        poses = np.vstack([mechanism.candidates(point) for point in points])
        allowed = (mechanism.margins(poses) >= 0).all(axis=1)
        return poses[allowed], bool(allowed.all())
    found = []
    for done, point in enumerate(points):
        job.progress(done / len(points), "Finding the loads")
        found.append(mechanism.reach(point))
    known = np.array([pose for pose in found if pose is not None]).reshape(-1, len(mechanism.home()))
    if not len(known):
        return known, False
    spread = spread * (1, 1, not mechanism.is_planar)
    nearest = np.linalg.norm(spread[:, None] - mechanism.points(known), axis=2).argmin(axis=1)
    poses, allowed = onto(mechanism, known[nearest], spread, NEWTON_STEPS)
    allowed &= (mechanism.margins(poses) >= 0).all(axis=1)
    return np.vstack([known, poses[allowed]]), len(known) == len(found) and bool(allowed.all())

"""Poses that put the tool at given points, by Newton's method with the least change of pose."""

from collections.abc import Callable

import numpy as np

from core.workspace.covering import Floats, Mask
from core.workspace.mechanisms.base import Mechanism

DIFFERENCE = 1e-4  # In mm or degrees, for central differences.
ARRIVED_MM = 1e-6
DAMPING = 1e-3  # Of the squared miss (Levenberg and Marquardt): it shortens steps near a singularity, and then fades.
LONGEST_STEP = 0.15  # Of each coordinate's range.


def slopes(function: Callable[[Floats], Floats], poses: Floats) -> Floats:
    """The Jacobian of a function of the poses, for each of them."""
    count, size = poses.shape
    steps = DIFFERENCE * np.eye(size) * np.array([1, -1])[:, None, None]
    values = function((poses[:, None, None] + steps).reshape(-1, size))
    values = values.reshape(count, 2, size, values.shape[-1])
    return (values[:, 0] - values[:, 1]).swapaxes(1, 2) / (2 * DIFFERENCE)


def spans(mechanism: Mechanism) -> Floats:
    """The range of each coordinate of the pose; for an angle, a turn at most."""
    return np.array([min(a.high - a.low, 360 if a.unit == "°" else np.inf) for a in mechanism.pose_axes()])


def onto(mechanism: Mechanism, poses: Floats, points: Floats, steps: int) -> tuple[Floats, Mask]:
    """Each pose moved until its tool is at its point, and whether it got there. A coordinate stays on its stop."""
    poses, points = poses.copy(), np.broadcast_to(points, (len(poses), 3))
    (low, high), ranges, active = mechanism.pose_limits(), spans(mechanism), np.arange(len(poses))
    for step in range(steps + 1):
        miss = points[active] - mechanism.points(poses[active])
        far = np.abs(miss).max(axis=1, initial=0) > ARRIVED_MM
        active, miss = active[far], miss[far][..., None]
        if step == steps or not len(active):
            break
        here = poses[active]
        jacobians = slopes(mechanism.points, here) * ranges
        wish = (jacobians * miss).sum(axis=1)
        jacobians *= ~(((here <= low) & (wish < 0)) | ((here >= high) & (wish > 0)))[:, None]
        normal = jacobians @ jacobians.swapaxes(1, 2)
        damping = DAMPING * np.square(miss).sum(axis=1) + 1e-13 * np.trace(normal, axis1=1, axis2=2)[:, None]
        change = (jacobians * np.linalg.solve(normal + damping[..., None] * np.eye(3), miss)).sum(axis=1)
        change /= np.maximum(np.abs(change).max(axis=1, keepdims=True) / LONGEST_STEP, 1)
        poses[active] = np.clip(here + change * ranges, low, high)
    arrived = np.ones(len(poses), np.bool_)
    arrived[active] = False
    return poses, arrived

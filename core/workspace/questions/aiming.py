"""How far the tool can tilt at a point, and whether it can keep a direction over a part, a path or at a point."""

from dataclasses import dataclass

import numpy as np

from core.base.running.job import Job
from core.workspace.covering import INSIDE, Floats, Mask
from core.workspace.covering.paving import states_of
from core.workspace.fit import Fit, fit_of
from core.workspace.mechanisms.base import Mechanism
from core.workspace.mechanisms.linkage import ring, unit
from core.workspace.part_files import Shape
from core.workspace.questions.inputs import AimInputs

BEARINGS = np.arange(0.0, 360, 10)
TILT_STEPS = (2.0, 0.1)  # Degrees: the tool is tilted by the first until it stops, and then by the second.
MOST_TILT = 90.0
ON_SLOPE = 1e-6  # A face at just the steepest slope counts, however its corners were rounded.


@dataclass(frozen=True, eq=False)
class Aim:
    """The fit of what was judged with the tool's direction held; none if no face counts."""

    subject: str  # point, part or path
    fit: Fit | None
    left_out: float = 0.0  # the share of a part's surface that is too steep to count


def frames_round(axes: Floats) -> Floats:
    """Each direction as a unit vector, followed by two that are square to it and to each other."""
    first = unit(axes)
    second = unit(np.cross(first, np.eye(3)[np.abs(first).argmin(axis=1)]))
    return np.hstack([first, second, np.cross(first, second)])


def tilts_at(mechanism: Mechanism, point: Floats, job: Job) -> Floats | None:
    """For each of the BEARINGS, the tilt up to which every step is proved possible. None if upright is not."""
    assert mechanism.tool_axis is not None
    tape, upright = mechanism.aim_tape(0.0), np.array(mechanism.tool_axis)

    def allowed(bearings: Floats, tilts: Floats) -> Mask:
        job.check()
        axes = np.cos(np.radians(tilts))[:, None] * upright + np.sin(np.radians(tilts))[:, None] * ring(1.0, bearings)
        return (states_of(tape, np.tile(point, (len(axes), 1)), given=frames_round(axes))[0] == INSIDE) & (
            tilts <= MOST_TILT
        )

    tilts = np.zeros(len(BEARINGS))
    if not allowed(BEARINGS[:1], tilts[:1])[0]:
        return None
    for step in TILT_STEPS:
        going = np.arange(len(BEARINGS))
        while len(going):
            going = going[allowed(BEARINGS[going], tilts[going] + step)]
            tilts[going] += step
    return tilts.round(6)


def aim_at(mechanism: Mechanism, aim: AimInputs, shape: Shape, subject: str, job: Job) -> Aim:
    """Whether every point of a shape is reached with the tool within the cone."""
    assert mechanism.tool_axis is not None
    axes, left_out = np.tile(aim.axis or mechanism.tool_axis, (len(shape.pieces), 1)), 0.0
    if aim.along == "normals":
        axes = -unit(np.cross(*(shape.pieces[:, 1:] - shape.pieces[:, :1]).swapaxes(0, 1)))
        counted = (axes @ mechanism.tool_axis >= np.cos(np.radians(aim.steepest_deg)) - ON_SLOPE) & axes.any(axis=1)
        if not counted.any():
            return Aim(subject, None, 1.0)
        shape, axes, left_out = Shape(shape.pieces[counted]), axes[counted], float(shape.weights()[~counted].sum())
    return Aim(subject, fit_of(shape, None, job, mechanism.aim_tape(aim.cone_deg), frames_round(axes)), left_out)

"""The proof that the cut outlines mesh: both are turned by the ratio law, and the gaps between them are measured."""

from dataclasses import dataclass

import numpy as np

from core.base.geometry.rolling.clearance import SEARCH as SEARCH
from core.base.geometry.rolling.clearance import Body, least_gaps
from core.base.geometry.shapes import rotated
from core.base.running.job import Job
from core.machines.noncircular_gears.laws import Array
from core.machines.noncircular_gears.pitch import PitchPair

POSITIONS_PER_TOOTH = 7


@dataclass(frozen=True, eq=False)
class Meshing:
    """At each pinion angle, the least gap on the driving flanks, on the coasting flanks and anywhere, in mm.

    A negative gap is an overlap. One turn of the pinion covers the whole cycle, since the wheel's lobes are alike.
    """

    pinion_angles: Array
    driving: Array
    coasting: Array
    least: Array


def _within(points: Array, radius: float) -> Array:
    return np.einsum("ij,ij->i", points, points) < radius**2


def meshing_of(
    pair: PitchPair, pinion_outline: Array, wheel_outline: Array, module: float, teeth: int, job: Job
) -> Meshing:
    """Measure from each gear's points to the other's outline, at even steps along the pitch curve."""
    pinion, wheel = Body(pinion_outline, module), Body(wheel_outline, module)
    lengths = np.linspace(0, pair.perimeter, POSITIONS_PER_TOOTH * teeth + 1)
    angles, gaps = np.interp(lengths, pair.pinion.length, pair.pinion.angle), np.zeros((3, len(lengths)))
    shaft = np.array([pair.centre_distance, 0])
    for index, theta in enumerate(angles):
        job.progress(index / len(angles), "Turning the pair")
        p = pair.wheel_angle(theta)
        of_pinion, of_wheel = pair.placed(pinion.points, wheel.points, theta)
        of_pinion = of_pinion[_within(of_pinion, wheel.reach)]
        of_wheel = of_wheel[_within(of_wheel - shaft, pinion.reach)]
        # The driving flank pushes the wheel clockwise, and is itself pushed back clockwise.
        gap, moment = np.hstack([wheel.gaps(rotated(of_pinion, p)), pinion.gaps(rotated(of_wheel - shaft, -theta))])
        gaps[:, index] = least_gaps(gap, moment, module)
    return Meshing(angles, gaps[0], gaps[1], gaps[2])

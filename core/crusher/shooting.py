"""Periodic orbits of the full equations by shooting, and their Floquet multipliers.

A point is (y1, y2, y3, ẏ1, ẏ2, ẏ3, φ2 - φ1, φ̇1 - ω, φ̇2 - ω, ω), taken when the mean rotor angle passes zero.
The derivative of the return map comes from central differences of runs that stop at each contact, so it includes
the shift of the contact instants and the jump of the damper force.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.crusher import motion
from core.crusher.harmonic import Floats
from core.crusher.integrator import PHI1, PHI2, ROW_SIZE, TIME, V2, W1, W2, Y2
from core.crusher.machine import Machine

PHASE, SPEED = 6, 9
TOLERANCE = 1e-10  # of a time step, so that differences of runs keep five digits or more
DIFFERENCE = 1e-5  # of each coordinate's scale
CLOSURE = 1e-7  # Newton's last correction, over each coordinate's scale
MAX_ITERATIONS = 8
MARGIN = 1e-7  # a multiplier must be this far inside the unit circle to be told from the noise


@dataclass(frozen=True, eq=False)
class Orbit:
    """A motion that repeats after each revolution."""

    point: Floats
    amplitude: float
    multipliers: np.ndarray

    @property
    def speed(self) -> float:
        """The set speed."""
        return float(self.point[SPEED])

    @property
    def growing(self) -> int:
        """How many multipliers are not safely inside the unit circle."""
        return int(np.sum(np.abs(self.multipliers) > 1 - MARGIN))


def row_of(point: Floats) -> Floats:
    """The first row of a run from a point."""
    row = np.zeros(ROW_SIZE)
    row[:PHASE], row[[PHI1, PHI2]] = point[:PHASE], (-point[PHASE] / 2, point[PHASE] / 2)
    row[[W1, W2]] = point[PHASE + 1 : SPEED] + point[SPEED]
    return row


def point_of(row: Floats, speed: float) -> Floats:
    """The point at the end of a revolution."""
    return np.array([*row[:PHASE], row[PHI2] - row[PHI1], row[W1] - speed, row[W2] - speed, speed])


def scales(machine: Machine, point: Floats) -> Floats:
    """The natural size of each coordinate near a point."""
    speed = point[SPEED]
    rate = max(speed, 1.0)
    size = max(machine.at(speed, 0).stroke_scale, math.hypot(point[Y2], point[V2] / rate))
    return np.array([size] * 3 + [size * rate] * 3 + [1.0] + [speed] * 3)


def free_directions(machine: Machine) -> Floats:
    """Columns that span the points to search among, the last being the speed.

    Equal rotors in antiphase leave the frame at rest, and only y2, ẏ2 and their common speed are unknown.
    """
    unit = np.eye(SPEED + 1)
    if not machine.symmetric:
        return unit
    return np.column_stack([unit[Y2], unit[V2], (unit[PHASE + 1] + unit[PHASE + 2]) / math.sqrt(2), unit[SPEED]])


def defect(machine: Machine, point: Floats) -> Floats:
    """How far one revolution moves a point."""
    speed = point[SPEED]
    return point_of(motion.revolve(machine.at(speed, machine.gap), row_of(point), 1, TOLERANCE)[0], speed) - point


def derivative(machine: Machine, point: Floats, directions: Floats) -> Floats:
    """Change of the defect along each column of `directions`."""
    steps = DIFFERENCE * directions.T
    return np.column_stack([defect(machine, point + d) - defect(machine, point - d) for d in steps]) / (2 * DIFFERENCE)


def correct(machine: Machine, guess: Floats, normal: Floats) -> Floats | None:
    """The orbit's point in the plane through `guess` with this normal, by Newton's method; None if it fails."""
    scale, free = scales(machine, guess), free_directions(machine)
    directions, project = scale[:, None] * free, free[:, :-1].T / scale
    point, matrix, before = guess, None, math.inf
    try:
        for _ in range(MAX_ITERATIONS):
            if matrix is None:
                matrix = np.vstack([project @ derivative(machine, point, directions), normal @ directions])
            step = np.linalg.solve(matrix, -np.r_[project @ defect(machine, point), 0.0])
            point, size = point + directions @ step, float(np.abs(step).max())
            if size < CLOSURE:
                return point
            if size > 2 or point[SPEED] < guess[SPEED] / 2:
                return None
            if size > min(before / 8, 0.02):  # the old derivative no longer gives fast convergence
                matrix = None
            before = size
    except (motion.DivergedError, np.linalg.LinAlgError):
        return None
    return None


def orbit_at(machine: Machine, point: Floats) -> Orbit:
    """The amplitude and multipliers of the orbit through a corrected point."""
    machine, scale = machine.at(point[SPEED], machine.gap), scales(machine, point)
    change = derivative(machine, point, np.diag(scale)[:, :SPEED])[:SPEED] / scale[:SPEED, None]
    start, samples = row_of(point), motion.samples_per_revolution(machine)
    period = motion.revolve(machine, start, 1)[0, TIME]
    record = np.vstack([start, motion.sample(machine, start, samples, period / samples)])
    return Orbit(point, motion.first_harmonic(record), np.linalg.eigvals(np.eye(SPEED) + change))

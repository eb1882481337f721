"""Periodic orbits of the full equations by shooting, and their Floquet multipliers.

A point is (y1, y2, y3, ẏ1, ẏ2, ẏ3, φ2 - φ1, φ̇1 - ω, φ̇2 - ω, ω), taken when the mean rotor angle passes zero.
The derivative of the return map comes from central differences of runs that stop at each contact, so it includes
the shift of the contact instants and the jump of the damper force.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.crusher.dynamics import motion
from core.crusher.dynamics.integrator import PHI1, PHI2, ROW_SIZE, TIME, V2, W1, W2, Y2
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine

PHASE, SPEED = 6, 9
ALONG_SPEED = np.eye(SPEED + 1)[SPEED]
TOLERANCE = 1e-10  # of a time step, so that differences of runs keep five digits or more
DIFFERENCE = 1e-5  # of each coordinate's scale
CLOSURE = 1e-7  # Newton's last correction, over each coordinate's scale
MAX_ITERATIONS = 8
MARGIN = 1e-7  # a multiplier must be this far inside the unit circle to be told from the noise


@dataclass(frozen=True, eq=False)
class Orbit:
    """A motion that repeats after `turns` revolutions. The amplitude is that of y2 at the rotors' speed."""

    point: Floats
    turns: int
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


@dataclass(frozen=True)
class ReturnMap:
    """Where `turns` revolutions take a point. The speed is the point's, not the machine's."""

    machine: Machine
    turns: int = 1

    def scales(self, point: Floats) -> Floats:
        """The natural size of each coordinate near a point."""
        speed = point[SPEED]
        rate = max(speed, 1.0)
        size = max(self.machine.at(speed, 0).stroke_scale, math.hypot(point[Y2], point[V2] / rate))
        return np.array([size] * 3 + [size * rate] * 3 + [1.0] + [speed] * 3)

    @property
    def free(self) -> Floats:
        """Columns that span the points to search among, the last being the speed.

        Equal rotors in antiphase leave the frame at rest, and only y2, ẏ2 and their common speed are unknown.
        """
        unit = np.eye(SPEED + 1)
        together = (unit[PHASE + 1] + unit[PHASE + 2]) / math.sqrt(2)
        return np.column_stack([unit[Y2], unit[V2], together, unit[SPEED]]) if self.machine.symmetric else unit

    def defect(self, point: Floats) -> Floats:
        """How far the map moves a point."""
        machine = self.machine.at(point[SPEED], self.machine.gap)
        return point_of(motion.revolve(machine, row_of(point), self.turns, TOLERANCE)[-1], machine.speed) - point

    def derivative(self, point: Floats, directions: Floats) -> Floats:
        """Change of the defect along each column of `directions`."""
        changes = [self.defect(point + step) - self.defect(point - step) for step in DIFFERENCE * directions.T]
        return np.column_stack(changes) / (2 * DIFFERENCE)

    def correct(self, guess: Floats, normal: Floats = ALONG_SPEED) -> Floats | None:
        """The orbit's point in the plane through `guess` with this normal, by Newton's method; None if it fails."""
        scale, free = self.scales(guess), self.free
        directions, project = scale[:, None] * free, free[:, :-1].T / scale
        point, matrix, before = guess, None, math.inf
        try:
            for _ in range(MAX_ITERATIONS):
                if matrix is None:
                    matrix = np.vstack([project @ self.derivative(point, directions), normal @ directions])
                step = np.linalg.solve(matrix, -np.r_[project @ self.defect(point), 0.0])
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

    def tangent(self, point: Floats, heading: Floats) -> Floats:
        """The direction of the branch that is nearest to `heading`, of unit length in scaled coordinates."""
        scale, free = self.scales(point), self.free
        change = (free[:, :-1].T / scale) @ self.derivative(point, scale[:, None] * free)
        tangent = free @ np.linalg.svd(change)[2][-1]
        return np.asarray(scale * math.copysign(1.0, tangent @ (heading / scale)) * tangent)

    def orbit(self, point: Floats) -> Orbit:
        """The amplitude and multipliers of the orbit through a corrected point."""
        machine, scale = self.machine.at(point[SPEED], self.machine.gap), self.scales(point)
        change = self.derivative(point, np.diag(scale)[:, :SPEED])[:SPEED] / scale[:SPEED, None]
        start, samples = row_of(point), self.turns * motion.samples_per_revolution(machine)
        period = motion.revolve(machine, start, self.turns)[-1, TIME]
        record = np.vstack([start, motion.sample(machine, start, samples, period / samples)])
        return Orbit(point, self.turns, motion.first_harmonic(record), np.linalg.eigvals(np.eye(SPEED) + change))

"""What a simulated pressing leaves behind. Kept apart from the solver so that reading it needs no compiler."""

from dataclasses import dataclass

import numpy as np

from core.bushing.process import Die, Outcome

FRAMES = 120


class SimulationError(Exception):
    """The simulation stopped, for the reason given, and has no sizes to offer."""


class RingingError(SimulationError):
    """The pressing was not slow enough to stand for a static one. A slower pace may cure it."""


@dataclass(frozen=True)
class Pressing:
    """One pass. Histories have `FRAMES + 1` entries; the last is the bushing at rest after springback."""

    die: Die
    outcome: Outcome
    places: np.ndarray  # of the punch face along the die, mm from the start of the land
    force: np.ndarray  # N
    shapes: np.ndarray  # (frame, row, column, [r, z]) with z from the punch face, mm
    plastic_strain: np.ndarray  # (frame, row, column)
    hoop_stress: np.ndarray  # MPa
    die_pressure: np.ndarray  # rows of (place along the die, highest pressure in MPa)
    volume_change: float
    kinetic_ratio: float
    punch_work: float  # N mm
    friction_work: float
    energy_error: float  # (stored + lost energy) / punch work - 1
    steps: int
    damage: np.ndarray  # (frame, row, column); 1 where the metal is expected to crack
    on_bore: np.ndarray  # for each row of nodes: it is in no groove or chamfer of the bore
    on_outside: np.ndarray
    stripping_force: float  # N, to pull the bushing off a pilot

    @property
    def stroke(self) -> np.ndarray:
        return np.asarray(self.places - self.places[0])

    @property
    def peak_pressure(self) -> float:
        return float(self.die_pressure[:, 1].max())

    @property
    def final_shape(self) -> np.ndarray:
        return np.asarray(self.shapes[-1], dtype=float)

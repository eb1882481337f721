"""The friction of a design: given, taken from the lubricant, or found from the force of a trial pressing."""

from dataclasses import dataclass

from core.base.running.job import Job
from core.bushing.calibration import Fit
from core.bushing.inputs import BushingInput
from core.bushing.inputs.tables import Trial
from core.bushing.materials import LUBRICANTS
from core.bushing.passes import Method, by_estimate
from core.bushing.search import Search

MOST_FRICTION = 0.3
FRICTION_GRID = 0.0005
FORCE_TOLERANCE = 0.004  # either way, of the measured force
TYPICAL = 0.075
STRENGTH_DOUBT = 0.10  # how far a flow curve may well be out


@dataclass(frozen=True)
class Friction:
    """With a trial: the force that this friction gives, and how much a wrong flow curve would move it."""

    value: float
    source: str
    trial_force: float | None = None  # N
    doubt: float | None = None
    fit: Fit | None = None  # to several measurements, together with the strength


def find_friction(inputs: BushingInput, method: Method, job: Job) -> Friction:
    if inputs.trial is not None:
        return _calibrate(inputs, inputs.trial, method, job)
    if inputs.friction is not None:
        return Friction(inputs.friction, "as entered")
    assert inputs.lubricant is not None
    lubricant = LUBRICANTS[inputs.lubricant]
    kind = "an estimate: " if lubricant.estimate else ""
    return Friction(lubricant.friction, f"{lubricant.name.lower()}; {kind}{lubricant.source}")


def _calibrate(inputs: BushingInput, trial: Trial, method: Method, job: Job) -> Friction:
    """The friction that gives the measured force, or the nearer end of its range if none does."""
    diameter = trial.die_diameter_mm or inputs.die_diameter_mm
    half_angle = trial.die_half_angle_deg or inputs.die_half_angle_deg
    assert diameter is not None and half_angle is not None
    measured, forces = 1000 * trial.peak_force_kn, dict[float, float]()

    def force(by: Method, friction: float, share: Job) -> float:
        return by([inputs.die(diameter, half_angle, friction)], share)[0].outcome.peak_force

    def excess(friction: float, share: Job) -> float:
        forces[friction] = force(method, friction, share)
        return forces[friction] / measured - 1 - FORCE_TOLERANCE

    smooth, typical = (force(by_estimate(inputs), friction, job) for friction in (0.0, TYPICAL))
    slope = max((typical - smooth) / TYPICAL, smooth / 10) / measured
    search = Search(0, MOST_FRICTION, FRICTION_GRID, slope, 2 * FORCE_TOLERANCE)
    value = search.largest_safe(excess, TYPICAL + (1 - typical / measured) / slope, job) or 0.0
    return Friction(value, "from the trial pressing", forces[value], STRENGTH_DOUBT / slope)

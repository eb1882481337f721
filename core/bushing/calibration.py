"""Strength and friction fitted together to measured pressings, with how well each is determined.

Least squares by Gauss and Newton, in the logarithm of the strength factor and the friction. What was known before the
trials counts as two further measurements, so that the fit stays finite where the trials cannot tell the two apart.
The slopes come from previews, and the last residuals from the quality asked for.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.base.running.job import Job
from core.bushing.inputs.operations import Calibration
from core.bushing.process import Outcome
from core.bushing.simulator import Simulator

PRIOR = np.array([0.3, 0.04])  # standard deviations before any trial: of ln(strength factor), and of the friction
LOWEST, HIGHEST = np.array([-math.log(3), 0.0]), np.array([math.log(3), 0.3])
NUDGES = np.array([0.15, 0.03])  # for the slopes: large, as contact is noisy
MODEL_FORCE_ERROR, MODEL_SIZE_ERROR = 0.03, 0.001  # standard deviations at converged quality: a share of force, of D
PREVIEW_ERROR = 2.0  # times those
MOST_ROUNDS = 6
SETTLED = 0.3  # standard deviations: a step that is shorter ends the search
COVERAGE = 2.0  # standard deviations in every stated error: 95 %
DETERMINED = 0.6  # of its error before the trials, under which a parameter counts as determined
MEASURES = {
    "peak_force_kn": "peak_force",
    "bore_mid_mm": "bore_mid",
    "outer_mid_mm": "outer_mid",
    "length_mm": "length",
}


@dataclass(frozen=True)
class Reading:
    """One measured number and the fit's, in kN or mm. `misfit` is their difference in standard deviations."""

    trial: int
    key: str
    measured: float
    fitted: float
    misfit: float


@dataclass(frozen=True)
class Fit:
    """`best` and `covariance` are of (ln strength factor, friction)."""

    best: np.ndarray
    covariance: np.ndarray
    expected_friction: float
    readings: Sequence[Reading]

    @property
    def strength(self) -> float:
        return math.exp(self.best[0])

    @property
    def friction(self) -> float:
        return float(self.best[1])

    @property
    def deviations(self) -> np.ndarray:
        return np.asarray(np.sqrt(np.diag(self.covariance)))

    @property
    def ranges(self) -> tuple[list[float], list[float]]:
        """Of the strength factor and of the friction, at 95 %."""
        ends = self.best + COVERAGE * np.outer((-1, 1), self.deviations)
        return np.exp(ends[:, 0]).tolist(), np.clip(ends[:, 1], LOWEST[1], HIGHEST[1]).tolist()

    @property
    def correlation(self) -> float:
        return float(self.covariance[0, 1] / self.deviations.prod())

    @property
    def doubt_left(self) -> float:
        """The larger of the two errors, each as a share of what it was before the trials."""
        return float((self.deviations / PRIOR).max())

    @property
    def axes(self) -> np.ndarray:
        """Two rows: the half-axes of the ellipse at `COVERAGE`."""
        variances, directions = np.linalg.eigh(self.covariance / np.outer(PRIOR, PRIOR))
        return np.asarray(COVERAGE * (directions * np.sqrt(variances)).T * PRIOR)

    def ends(self, axis: np.ndarray) -> list[tuple[float, float]]:
        """Strength factor and friction at both ends of an axis."""
        points = self.best + np.outer((-1, 1), axis)
        return [(math.exp(logarithm), max(float(friction), 0.0)) for logarithm, friction in points]


def _value(outcome: Outcome, key: str) -> float:
    value = float(getattr(outcome, MEASURES[key]))
    return math.log(value / 1000) if key == "peak_force_kn" else value


def _step(slopes: np.ndarray, misfits: np.ndarray, at: np.ndarray, expected: np.ndarray) -> np.ndarray:
    from scipy.optimize import lsq_linear

    rows, wanted = np.vstack([slopes, np.diag(1 / PRIOR)]), np.append(-misfits, (expected - at) / PRIOR)
    return np.asarray(lsq_linear(rows, wanted, (LOWEST - at, HIGHEST - at), method="bvls").x)


def fit_trials(given: Calibration, expected_friction: float, simulator: Simulator, job: Job) -> Fit:
    """May raise `SimulationError`."""
    from core.base.running.compiled import parallel_map

    inputs, trials = simulator.inputs, given.trials
    taken = [(n, key) for n, trial in enumerate(trials) for key in MEASURES if getattr(trial, key) is not None]
    values = np.array([getattr(trials[n], key) for n, key in taken])
    is_force = np.array([key == "peak_force_kn" for _, key in taken])
    measured = np.where(is_force, np.log(values), values)
    # The model's own error is much the same in every trial, so more trials must not average it away.
    model = math.sqrt(len(trials)) * (PREVIEW_ERROR if simulator.is_preview else 1.0)
    errors = np.where(
        is_force,
        math.hypot(given.force_error_percent / 100, model * MODEL_FORCE_ERROR),
        math.hypot(given.size_error_mm, model * MODEL_SIZE_ERROR * inputs.outer_diameter_mm),
    )

    def misfits_at(point: np.ndarray, previewing: bool) -> np.ndarray:
        method = replace(simulator, strength=math.exp(point[0]), previewing=previewing, bare=True)
        dies = [inputs.die(trial.die_diameter_mm, trial.die_half_angle_deg, point[1]) for trial in trials]
        outcomes = parallel_map(lambda die: method([die], job.quiet())[0].outcome, dies)
        return np.asarray((np.array([_value(outcomes[n], key) for n, key in taken]) - measured) / errors)

    at = expected = np.array([0.0, expected_friction])
    step, rough = np.zeros(2), not simulator.is_preview
    for done in range(MOST_ROUNDS):
        job.progress(done / MOST_ROUNDS, "Fitting strength and friction")
        at = np.clip(at + step, LOWEST, HIGHEST)
        misfits = misfits_at(at, True)
        slopes = np.column_stack([(misfits_at(at + nudge, True) - misfits) / nudge.sum() for nudge in np.diag(NUDGES)])
        if not (rough or simulator.is_preview):
            misfits = misfits_at(at, False)
        step, weight = _step(slopes, misfits, at, expected), slopes.T @ slopes + np.diag(PRIOR**-2)
        length = math.sqrt(step @ weight @ step)
        if length < SETTLED and not rough:
            at, misfits = at + step, misfits + slopes @ step
            break
        rough = rough and length > 3 and done < 2

    fitted = measured + misfits * errors
    fitted[is_force] = np.exp(fitted[is_force])
    readings = [Reading(*name, *numbers) for name, *numbers in zip(taken, values, fitted, misfits, strict=True)]
    scatter = max(float(misfits @ misfits) / max(len(misfits) - 2, 1), 1.0)  # trials that disagree are worth less
    covariance = np.linalg.inv(slopes.T @ slopes / scatter + np.diag(PRIOR**-2))
    return Fit(at, covariance, expected_friction, readings)

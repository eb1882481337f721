"""Direct integration until the motion has settled, with a test of convergence in place of a fixed time."""

import math
from dataclasses import dataclass

import numpy as np

from core.base.running.compiled import kernel
from core.base.running.job import Job
from core.crusher.dynamics import motion
from core.crusher.dynamics.integrator import PHI1, PHI2, TIME, Y1, Y2, Y3
from core.crusher.dynamics.real_integrator import LIFT, TILT
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine, Regime

MAX_STEPS = 30_000_000  # of one run: a few seconds
MAX_REVOLUTIONS = 200_000  # of one run: 27 MB of rows
CHUNK_STEPS = 300_000  # between two looks at Cancel
PHASE_ERROR = math.radians(0.05)  # drift still to come when the phase counts as settled
RESIDUAL_DRIFT = 1e-3  # of the drift scale; guards against a slow drift hidden under a fast transient
NO_DRIFT = 1e-6  # of the drift scale: the error of the time steps
IRREGULAR_PHASE_ERROR = math.radians(1.0)  # scatter of the mean phase that irregular impacts may leave
SPEED_ERROR = 5e-3  # change of the mean speed between blocks above which the rotors are still running up
REPEAT_ERROR = 2e-3  # of the motion's size: how closely a settled motion repeats
LONGEST_PERIOD = 12  # revolutions
PATIENCE = 40  # decay times to wait for a repeating motion before calling it irregular
ON_SYMMETRY = math.radians(0.01)  # this near to 0 or 180°, equal rotors may only be balancing on an unstable state
NUDGE = math.radians(1.0)
_ON_LINE, _IN_PLANE = np.array([Y1, Y2, Y3]), np.array([Y1, Y2, Y3, LIFT, TILT])


@dataclass(frozen=True, eq=False)
class Settled:
    """The end of a run. `rows` has one row per revolution; `tail` is the part that the verdict rests on."""

    rows: Floats
    tail: Floats
    regime: Regime
    phase: float  # mean folded phase difference
    phase_settled: bool
    period: int | None  # revolutions after which the motion repeats; None if it does not
    stuck: bool


def revolution_limit(machine: Machine) -> int:
    """The most revolutions that one run may take."""
    return int(min(MAX_REVOLUTIONS, MAX_STEPS / machine.steps_per_revolution))


def revolve_in_chunks(machine: Machine, start: Floats, count: int, job: Job) -> Floats:
    """`motion.revolve`, open to Cancel."""
    chunk, parts = max(1, int(CHUNK_STEPS / machine.steps_per_revolution)), [start[None]]
    for done in range(0, count, chunk):
        job.check()
        parts.append(motion.revolve(machine, parts[-1][-1], min(chunk, count - done)))
    return np.concatenate(parts)[1:]


def repeat_period(machine: Machine, rows: Floats) -> int | None:
    """The least number of revolutions after which the masses' positions repeat.

    Under a changing charge they can only seem to, for as long as the jaws happen to miss it.
    """
    if machine.scattered:
        return None
    columns = _IN_PLANE if machine.planar else _ON_LINE
    return _least_period(rows, columns, machine.stroke_scale) or None


@kernel
def _least_period(rows: Floats, columns: np.ndarray, scale: float) -> int:
    """0 if there is none. Compiled, since a map asks this ten thousand times."""
    for row in rows:
        for column in columns:
            scale = max(scale, abs(row[column]) / 2)
    for period in range(1, min(LONGEST_PERIOD, len(rows) // 2) + 1):
        spread = 0.0
        for first in range(len(rows) % period, len(rows) % period + period):
            for column in columns:
                low = high = rows[first, column]
                for later in range(first, len(rows), period):
                    low, high = min(low, rows[later, column]), max(high, rows[later, column])
                spread = max(spread, high - low)
        if spread < REPEAT_ERROR * scale:
            return period
    return 0


def _decay_time(m: Machine) -> float:
    """Time scale of the slowest free vibration, but no longer than is worth waiting for."""
    slowest = m.damping * min(m.mu1 * m.beta1, m.mu2 * m.beta3)
    if m.effects and m.effects.planar:
        slowest = min(slowest, 1 / m.effects.plane_memory)
    return max(m.memory, 1 / max(slowest, 0.05 / m.memory))


def _phase_has_settled(machine: Machine, blocks: Floats) -> bool:
    """Judge from three equal blocks of rows whether the drift still to come is negligible."""
    phase = motion.phase_difference(blocks)
    first, second = np.abs(np.diff(phase.mean(axis=1)))
    duration = blocks[2, -1, TIME] - blocks[1, -1, TIME]
    if abs(duration / (blocks[1, -1, TIME] - blocks[0, -1, TIME]) - 1) > SPEED_ERROR:
        return False
    drift_times = machine.drift_rate * duration
    # A drift that shrinks by second/first per block has second²/(first - second) still to go.
    fading = second < RESIDUAL_DRIFT * min(drift_times, 1.0) and second**2 < PHASE_ERROR * (first - second)
    if fading or second < NO_DRIFT * drift_times:
        return True
    wanders = drift_times > 10 and max(first, second) < IRREGULAR_PHASE_ERROR
    return bool(wanders and np.ptp(phase[2]) > 3 * max(first, second))


def settle(
    machine: Machine, start: Floats, tolerance: float, job: Job, wait: float = 0.0, longest: float = math.inf
) -> Settled:
    """Run from the row `start` until the motion settles, the rotors prove unlocked, or the limit is reached.

    `tolerance` is the distance from 0 or π that still counts as in phase or antiphase.
    No verdict is taken in the first `wait` units of time, and the run ends soon after `longest` more.
    """
    block, limit = 6 * motion.revolutions_in(machine, machine.memory / 3), revolution_limit(machine)
    rows = np.vstack([start, revolve_in_chunks(machine, start, min(3 * block, limit), job)])
    origin, passes, nudged = 0, 0, False
    time_limit = MAX_STEPS / machine.steps_per_revolution  # in set periods; a stalled rotor's revolutions are long
    while True:
        size = max(1, min(len(rows) - origin, max(3 * block, (len(rows) - origin) // 2)) // 3)
        size -= size % 12 if size > 12 else 0  # whole cycles of the usual subharmonics
        tail = rows[-3 * size :]
        phase, elapsed = motion.phase_difference(tail), rows[-1, TIME] - start[TIME] - wait
        last = tail[-max(size, 2) :]
        steady = elapsed > 0 and _phase_has_settled(machine, tail.reshape(3, size, -1))
        passes = passes + 1 if steady else 0
        period = repeat_period(machine, last)
        patient = elapsed > PATIENCE * _decay_time(machine)
        slipping = np.ptp(phase) > motion.SLIP_TURNS * math.tau
        latest = rows[-1].copy()
        if passes >= 2 and (period or patient):
            balanced = machine.symmetric or machine.effects is not None  # a frame has symmetries besides the mirror's
            if nudged or not balanced or np.abs(motion.off_symmetry(phase[-size:])).max() > ON_SYMMETRY:
                break
            latest[[PHI1, PHI2]] += -NUDGE / 2, NUDGE / 2
            origin, passes, nudged = len(rows), 0, True
        spent = max(len(rows) / limit, (latest[TIME] - start[TIME]) / (time_limit * machine.period))
        if (slipping and patient) or spent >= 1 or elapsed > longest:
            break
        job.progress(spent, "Simulating")
        count = 3 * block if origin == len(rows) else max(block, (len(rows) - origin) // 6)
        rows = np.vstack([rows, revolve_in_chunks(machine, latest, count, job)])
    mean = float(motion.folded(motion.phase_difference(last)).mean())
    unlocked = np.ptp(phase) > math.tau
    regime = Regime.UNLOCKED if unlocked else motion.locked_regime(mean, tolerance)
    last = tail if unlocked else last
    return Settled(rows, last, regime, mean, passes >= 2, period, motion.is_stuck(machine, last))

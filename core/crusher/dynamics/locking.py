"""Whether, and how soon, the true rotors reach antiphase and stay there: plain integration, with no easing."""

import math
from dataclasses import dataclass

import numpy as np

from core.base.running.compiled import kernel
from core.base.running.job import Job
from core.crusher.dynamics import drift, motion, settling
from core.crusher.dynamics.integrator import PEAK_FORCE, PHI1, PHI2, TIME
from core.crusher.dynamics.tasks import Run, Task, alone
from core.crusher.harmonic import Flags, Floats
from core.crusher.machine import Machine

STEP_TOLERANCE = 1e-5  # error of a step; the phase then follows that of a fine run to a fraction of a degree
HOLD = 12  # decay times for which a repeating motion must stay in antiphase
IRREGULAR_HOLD = 300  # the same for a motion that does not repeat, and so can leave in a rare burst
DRIFT_TIMES = 3  # for which a phase away from 180° must rest, so that a slow drift would show
LOOK_AHEAD = 10  # such a phase must stay within tolerance if its latest change went on this many times
SETBACK = math.radians(1)  # of the averaged phase; a steady drift has none
SERIES = 16  # of charges; a start that one series in four leads astray escapes them all once in a hundred times
MAX_STEPS = 3_000_000  # of one approach: about half a second


@dataclass(frozen=True)
class Approach:
    """`lock_time` is None unless the rotors came to antiphase and held it."""

    lock_time: float | None
    stuck: bool
    slip: float
    peak_force: float
    wandered: bool = False  # before the lock, the phase fell back from antiphase


def longest_approach(machine: Machine) -> float:
    """The time that the limit of work allows."""
    return machine.period * min(settling.MAX_REVOLUTIONS, MAX_STEPS / machine.steps_per_revolution)


@kernel
def _distances(rows: Floats, block: int) -> Floats:
    """Mean distance from antiphase in each block of revolutions, which evens out the ripple of the blows."""
    means = np.zeros(len(rows) // block)
    for index in range(len(means) * block):
        means[index // block] += abs((rows[index, PHI2] - rows[index, PHI1]) % math.tau - math.pi) / block
    return means


def _up_to_last(flags: Flags) -> int:
    """The length of the shortest beginning that holds every true flag."""
    (places,) = flags.nonzero()
    return int(places[-1]) + 1 if len(places) else 0


def lock_time(machine: Machine, rows: Floats, tolerance: float) -> float:
    """The time from the first row after which the phase no longer leaves antiphase."""
    block = motion.revolutions_in(machine, machine.memory)
    entered = _up_to_last(_distances(rows[1:], block) > tolerance)
    return float(rows[entered * block, TIME] - rows[0, TIME])


def _wandered(distances: Floats) -> bool:
    return bool((distances - np.minimum.accumulate(distances) > SETBACK).any())


def _closes_in(distances: Floats) -> bool:
    """Whether the second half of a run came nearer to antiphase than the first."""
    half = len(distances) // 2
    return bool(distances[half:].min() < distances[:half].min(initial=math.inf) - SETBACK)


def _will_stay(machine: Machine, held: Floats, duration: float, tolerance: float) -> bool:
    """Whether the distances since the lock show a phase that closes on 180°, or that rests clear of the tolerance."""
    third = len(held) // 3
    middle, last = held[-2 * third : -third], held[-third:]
    if machine.symmetric and last.max() < min(drift.CLOSE, max(middle.max(), drift.ARRIVED)):
        return True
    further = LOOK_AHEAD * abs(last.mean() - middle.mean()) + np.ptp(last)
    return bool(duration * machine.drift_rate > DRIFT_TIMES and last.max() + further < tolerance)


def approach(
    machine: Machine,
    start: Floats,
    tolerance: float,
    wait: float,
    job: Job,
    patience: float = math.inf,
    *,
    implicit: bool = False,
) -> Approach:
    """`approaching`, on its own."""
    return alone(approaching(machine, start, tolerance, wait, patience, implicit=implicit), job)


def approaching(
    machine: Machine,
    start: Floats,
    tolerance: float,
    wait: float,
    patience: float = math.inf,
    *,
    implicit: bool,
    due: float = math.inf,
) -> Task[Approach]:
    """Run from the row `start` until antiphase has held, or has not come by the time `wait`.

    The run also ends once the phase has been out of tolerance for the time `patience` on end,
    or if it is out of tolerance after the time `due` and no longer closes in.
    `implicit` admits the longer steps of `motion.revolve_implicitly`.
    """
    implicit = implicit and motion.has_stiff_motors(machine)
    block = motion.revolutions_in(machine, machine.memory)
    block_time, most = block * machine.period, max(1, int(settling.CHUNK_STEPS / machine.steps_per_revolution / block))
    end = 2 * wait + 2 * IRREGULAR_HOLD * block_time  # leaves time to prove a lock that comes at the last moment
    rows, distances, times = start[None], np.empty(0), np.zeros(1)
    while True:
        count = min(most, max(HOLD, len(distances) // 5))
        rows = yield Run(machine, rows[-1], count * block, STEP_TOLERANCE, implicit=implicit)
        distances = np.concatenate([distances, _distances(rows, block)])
        times = np.concatenate([times, rows[block - 1 :: block, TIME] - start[TIME]])
        entered, tail = _up_to_last(distances > tolerance), rows[len(rows) // 2 - 1 :]
        held = distances[entered:]
        locked = (
            len(held) >= HOLD
            and _will_stay(machine, held, times[-1] - times[entered], tolerance)
            and (
                len(held) >= IRREGULAR_HOLD or settling.repeat_period(machine, rows[-4 * max(block, 12) :]) is not None
            )
        )
        last_inside = _up_to_last(distances <= tolerance)
        late = times[entered] > wait or (not len(held) and times[-1] > due and not _closes_in(distances))
        if locked or late or times[-1] > end or times[-1] - times[last_inside] > patience:
            slip, force = motion.largest_slip(machine, tail), motion.crushing_force(machine, tail[:, PEAK_FORCE])
            stuck, wandered = motion.is_stuck(machine, tail), _wandered(distances[:entered])
            return Approach(float(times[entered]) if locked else None, stuck, slip, force, wandered)


def arriving(machine: Machine, phase: float, tolerance: float, wait: float) -> Task[bool]:
    """Whether a start comes to antiphase by the time `wait` with each of several further series of charges.

    The first few blows can decide between two locks, and a run that they sent the right way shows no sign of it.
    """
    block = motion.revolutions_in(machine, machine.memory)
    for number in range(1, SERIES + 1):
        charged, row = machine.reseeded(SERIES + number), motion.at_rest(machine, phase)
        while True:
            rows = yield Run(charged, row, HOLD * block, STEP_TOLERANCE)
            row = rows[-1]
            if _distances(rows, block)[-1] <= tolerance:
                break
            if row[TIME] > wait:
                return False
    return True

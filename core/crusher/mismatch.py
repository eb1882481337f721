"""How far one motor's set speed may step away from the other's before locked rotors leave antiphase."""

import math

from core.base.running.job import Job
from core.crusher.dynamics import drift, locking, motion
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine, Regime

MISMATCH_RANGE = (1e-6, 0.2)  # of the speed; a lock that bears the largest is reported with that value
BISECTIONS = 10  # on a log scale, which leaves an error of about 1 %
RETREAT = (0.97, 0.9, 0.75, 0.5, 0.25, 0.1)  # shares of the proposal that the true rotors are tried with, in turn
STRAYING = 10  # time scales of the drift, after which a changing charge may no longer take the phase out
OVERSHOOT = 40  # decay times for which the step may swing the phase out of tolerance


def mismatched(machine: Machine, mismatch: float) -> Machine:
    """The machine with its second motor faster by a further share of the speed."""
    return machine._replace(speed_ratio=machine.speed_ratio + mismatch)


def proposed_mismatch(machine: Machine, start: Floats, tolerance: float, job: Job) -> float:
    """The largest step, either way, that the eased search finds to end within `tolerance` of antiphase."""

    def holds(mismatch: float) -> bool:
        lock = drift.find_lock(mismatched(machine, mismatch), start, tolerance - drift.LAST_PUSH, job)
        return lock.regime == Regime.ANTIPHASE and lock.decided and not lock.stuck

    def limit(sign: float) -> float:
        low, high = MISMATCH_RANGE
        for _ in range(BISECTIONS):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if holds(sign * middle) else (low, middle)
        return low if low > MISMATCH_RANGE[0] else 0.0

    return min(map(limit, (-1.0,) if machine.symmetric else (-1.0, 1.0)))


def bears(machine: Machine, start: Floats, mismatch: float, tolerance: float, job: Job) -> bool:
    """Whether the true rotors, locked at the row `start`, stay in antiphase after this step either way."""
    wait, patience = locking.longest_approach(machine), OVERSHOOT * max(machine.memory, machine.period)
    if machine.scattered:  # a phase that keeps straying out of tolerance would be waited for to the limit of work
        wait = min(wait, patience + STRAYING / machine.drift_rate)
    for step in (-mismatch, mismatch):
        end = locking.approach(mismatched(machine, step), start, tolerance, wait, job, patience)
        if end.lock_time is None or end.stuck:
            return False
    return True


def tolerated_mismatch(machine: Machine, start: Floats, tolerance: float, required: float, job: Job) -> float:
    """The largest step found that the true rotors bear. It reaches `required` only if they bear that very step too."""
    try:
        proposal, known = proposed_mismatch(machine, start, tolerance, job), 0.0
        if not required or bears(machine, start, required, tolerance, job):
            known = required
        else:
            proposal = min(proposal, required)
        steps = (share * proposal for share in RETREAT if share * proposal > known)
        return next((step for step in steps if bears(machine, start, step, tolerance, job)), known)
    except motion.DivergedError:
        return 0.0

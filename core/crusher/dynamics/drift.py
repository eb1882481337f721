"""The lock that the rotors end in, found without waiting for their slow drift.

The full equations run in short bursts. Each burst shows which way the phase difference is creeping, and the next
one begins by easing it some degrees that way. When the creep reverses, the step is halved. The easing stops at
a lock, so the state found is a state of the full equations. A phase that moves fast enough is left alone.

The easing can carry the phase out of a weak lock, and says nothing of time. So this search only proposes: `locking`
decides what is called antiphase.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.base.running.job import Job
from core.crusher.dynamics import motion
from core.crusher.dynamics.integrator import HIGHEST, LOWEST, PEAK_FORCE
from core.crusher.dynamics.tasks import Run, Task, alone
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine, Regime

TOLERANCE = 3e-5  # error of a step; a verdict needs only the sign of the drift
LONGEST_PUSH = math.radians(10)  # per burst; a lock whose basin is narrower than this can be missed
LAST_PUSH = math.radians(0.25)  # the precision of a lock that lies away from 0 and 180°
FAST = math.radians(2)  # a phase that moves this far in one stretch needs no help
CLOSE = math.radians(2)  # to 0 or 180°: equal rotors that still drift inward here are locked there
ARRIVED = 1e-6  # rad from 0 or 180°, where the direction of the drift is lost in the error of the steps
STEADY_STROKE = 0.03  # change of stroke between bursts below which the mechanics count as steady
MAX_BURSTS = 80
WANDERING_BURSTS = 10  # a phase that covers the same ground in two such series of bursts is trapped there
FLYWHEEL_SLOPE = 6.0  # h/ω above which a rotor's speed follows its torque almost at once


@dataclass(frozen=True, eq=False)
class Lock:
    """Where a run ended. `decided` is False if it was still moving at the limit of work."""

    regime: Regime
    phase: float
    decided: bool
    stuck: bool
    slip: float  # of the rotor that runs furthest below its set speed
    peak_force: float
    last: Floats


def with_flywheel(machine: Machine) -> Machine:
    """The same motors on heavier rotors, if the rotors are so light that their speed follows the torque at once.

    Such rotors force tiny steps. More inertia keeps every mean torque, and so the drift J*/h, and alters only
    the shape of a speed ripple that is a small fraction of the speed.
    """
    share = min(1.0, FLYWHEEL_SLOPE * max(machine.speed, 2.0) / machine.motor_slope)
    return machine._replace(motor_slope=share * machine.motor_slope, rotor_coupling=share * machine.rotor_coupling)


def typical_steps(machine: Machine) -> float:
    """Rough cost of one search, for limits on work."""
    machine = with_flywheel(machine)
    return 30 * motion.revolutions_in(machine, machine.memory) * machine.steps_per_revolution


def _lock(machine: Machine, rows: Floats, tolerance: float, decided: bool, slipped: bool = False) -> Lock:
    phase = float(motion.folded(motion.phase_difference(rows)).mean())
    regime = Regime.UNLOCKED if slipped else motion.locked_regime(phase, tolerance)
    slip, peak = motion.largest_slip(machine, rows), motion.crushing_force(machine, rows[:, PEAK_FORCE])
    return Lock(regime, phase, decided, motion.is_stuck(machine, rows), slip, peak, rows[-1])


def _stroke(rows: Floats) -> float:
    return float(rows[:, HIGHEST].max() - rows[:, LOWEST].min())


def _closes_in(phase: Floats, tolerance: float) -> bool:
    """Whether the phase of a burst is close to 0 or 180°, and no further from there in its second half."""
    early, late = np.abs(motion.off_symmetry(phase)).reshape(2, -1).max(axis=1)
    return bool(max(early, late) < min(CLOSE, tolerance) and late < max(early, ARRIVED))


def _is_trapped(bursts: list[Floats]) -> bool:
    """Whether the phase keeps swinging over the same range: hunting, or the scatter of irregular impacts."""
    if len(bursts) < 2 * WANDERING_BURSTS:
        return False
    phase = np.array(bursts[-2 * WANDERING_BURSTS :]).reshape(2, -1)
    (earlier, later), shift = phase.std(axis=1), abs(phase[1].mean() - phase[0].mean())
    return bool(0.9 * earlier < later < 1.5 * earlier and shift < later / 2)


def find_lock(machine: Machine, start: Floats, tolerance: float, job: Job) -> Lock:
    """`search`, on its own."""
    return alone(search(machine, start, tolerance), job)


def search(machine: Machine, start: Floats, tolerance: float) -> Task[Lock]:
    """Follow the drift from the row `start` to its end. `tolerance` is as in `motion.locked_regime`."""
    machine, symmetric = with_flywheel(machine), machine.symmetric
    stretch = motion.revolutions_in(machine, machine.memory)
    rows = yield Run(machine, start, 3 * stretch, TOLERANCE)
    origin, earlier, bursts = float(motion.phase_difference(rows[-1])), rows[-stretch:], []
    step, heading, streak, calm, push = LONGEST_PUSH, 0.0, 0, 0, None
    for _ in range(MAX_BURSTS):
        pushed = 0 if push is None else stretch
        rows = (yield Run(machine, rows[-1], pushed + 2 * stretch, TOLERANCE, push or 0.0, pushed))[pushed:]
        bursts.append(motion.phase_difference(rows))
        phase, push = bursts[-1].tolist(), None  # so few numbers are quicker in a list
        before, earlier = earlier, rows[stretch:]
        if abs(phase[-1] - origin) > (motion.SLIP_TURNS + 1) * math.tau:
            return _lock(machine, rows, tolerance, decided=True, slipped=True)

        offset = math.remainder(phase[-1], math.pi)  # from the nearest of 0 and 180°
        if symmetric and abs(offset) < CLOSE and _closes_in(bursts[-1], tolerance):
            stroke = _stroke(earlier)
            calm += 2 if abs(stroke - _stroke(before)) < STEADY_STROKE * max(stroke, machine.stroke_scale) else 1
            if calm >= 4:
                return _lock(machine, rows[stretch:], tolerance, decided=True)
            continue
        if _is_trapped(bursts):
            rows = yield Run(machine, rows[-1], WANDERING_BURSTS * stretch, TOLERANCE)
            return _lock(machine, rows, tolerance, decided=True)

        latest = phase[stretch - 1 :]
        calm, direction = 0, math.copysign(1.0, latest[-1] - latest[0])
        streak = streak + 1 if direction == heading else 0
        if direction == -heading:
            step = max(step / 2, LAST_PUSH / 2)
        elif streak >= 2:
            step = min(2 * step, LONGEST_PUSH)
        heading, swing = direction, max(latest) - min(latest)
        if step < LAST_PUSH and swing < LAST_PUSH and not streak:
            return _lock(machine, rows[stretch:], tolerance, decided=True)
        if swing < FAST:
            inward = symmetric and direction * offset < 0  # equal rotors never drift across 0 or 180°
            push = direction * (min(step, 0.85 * abs(offset)) if inward else step)
    return _lock(machine, rows, tolerance, decided=False)

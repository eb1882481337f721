"""Runs of the full equations, as tables with a row per revolution or per time sample."""

import functools
import math

import numpy as np

from core.crusher.dynamics.integrator import (
    PHI1,
    PHI2,
    ROW_SIZE,
    TIME,
    TURNED,
    W1,
    W2,
    Y2,
    integrate,
)
from core.crusher.dynamics.real_integrator import REAL_ROW_SIZE, integrate_real
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine, Regime

TOLERANCE = 1e-7  # error of a step over the size of the motion; amplitudes come out to five digits
STALL_PERIODS = 20  # a revolution that takes longer than this many set periods is cut into rows
STUCK_SLIP = 0.2  # a rotor that lacks this share of its set speed is caught by a resonance, or overloaded
SLIP_TURNS = 2  # a pull into lock can slip one turn, but not two
LONGEST_TURN = 0.6  # rad of the fastest of rotor and masses in a step, as in `Machine.longest_step`
STIFF = 3  # motors that shorten the explicit steps this many times make the implicit ones, of lower order, cheaper
CHARGES = 2**16  # drawn for each seed; a longer run goes through them again
HANGING_SKEW = 0.1  # unbalances that hang are set apart by this share of the start's distance from antiphase


class DivergedError(ArithmeticError):
    """The motion grew without bound, or the steps became too short to go on."""


def at_rest(machine: Machine, phase: float, spinning: bool = True) -> Floats:
    """A first row: the masses at rest, the second rotor `phase` ahead of the first.

    Under gravity, rotors at rest hang instead, and `phase` only sets them a little apart.
    """
    effects = machine.effects
    row = np.zeros(REAL_ROW_SIZE if effects else ROW_SIZE)
    row[PHI2] = phase
    if effects and effects.gravity and not spinning:
        skew = HANGING_SKEW * (phase % math.tau - math.pi)
        row[[PHI1, PHI2]] = -effects.sense1 * math.pi / 2, -effects.sense2 * math.pi / 2 + skew
    if spinning:
        row[[W1, W2]] = machine.speed, machine.speed * machine.speed_ratio
    return row


@functools.lru_cache(maxsize=4)
def charges(seed: float) -> Floats:
    """Pairs of numbers from -1 to 1, for the stiffness and the gap of one charge after another."""
    return np.random.default_rng(int(seed)).uniform(-1, 1, (CHARGES, 2))


def _run(
    machine: Machine,
    start: Floats,
    count: int,
    interval: float,
    by_revolution: bool,
    push: float,
    tolerance: float,
    implicit_step: float = 0.0,
) -> Floats:
    run = start, count, interval, by_revolution, push, machine.longest_step, tolerance
    if effects := machine.effects:
        plain = machine._replace(effects=None, push_only=0.0)
        rows = integrate_real(plain, effects, bool(machine.push_only), charges(effects.seed), *run)
    else:
        rows = integrate(machine, *run, implicit_step)
    if math.isnan(rows[-1, TIME]):
        raise DivergedError
    return rows


def revolve(machine: Machine, start: Floats, count: int, tolerance: float = TOLERANCE, push: float = 0.0) -> Floats:
    """A row at the end of each of `count` revolutions; `push` is spread evenly over them."""
    return _run(machine, start, count, STALL_PERIODS * machine.period, True, push / count, tolerance)


def _longest_implicit_step(machine: Machine) -> float:
    return LONGEST_TURN / max(machine.speed, machine.n3, 1.0)


def crushing_force(machine: Machine, peaks: Floats) -> float:
    """From the peak force of each revolution: the greatest, or under a changing charge the median of the blows."""
    return float(np.median(peaks[peaks > 0]) if machine.scattered and peaks.max() > 0 else peaks.max())


def has_stiff_motors(machine: Machine) -> bool:
    """Whether `revolve_implicitly` is the quicker at a loose tolerance. Only the one-line model has such steps."""
    return not machine.effects and _longest_implicit_step(machine) > STIFF * machine.longest_step


def revolve_implicitly(machine: Machine, start: Floats, count: int, tolerance: float) -> Floats:
    """`revolve` with steps that stiff motors do not shorten, as long as they run well below breakdown."""
    longest = STALL_PERIODS * machine.period
    return _run(machine, start, count, longest, True, 0.0, tolerance, _longest_implicit_step(machine))


def sample(machine: Machine, start: Floats, count: int, interval: float, tolerance: float = TOLERANCE) -> Floats:
    """`count` rows at equal steps of time."""
    return _run(machine, start, count, interval, False, 0.0, tolerance)


def revolutions_in(machine: Machine, time: float) -> int:
    """An even number of revolutions that lasts at least `time`, so that period two averages out."""
    return 2 * max(1, math.ceil(time / machine.period / 2))


def phase_difference(rows: Floats) -> Floats:
    """φ2 - φ1, not wrapped."""
    return rows[..., PHI2] - rows[..., PHI1]


def folded(phase: Floats) -> Floats:
    """A phase difference brought into 0 to π."""
    return np.abs((phase + np.pi) % math.tau - np.pi)


def off_symmetry(phase: Floats) -> Floats:
    """Signed distance of a phase difference from the nearest of 0 and π."""
    return (phase + np.pi / 2) % np.pi - np.pi / 2


def mean_speeds(rows: Floats) -> tuple[float, float]:
    """Mean speed of each rotor between the first row and the last."""
    time, phase = rows[-1, TIME] - rows[0, TIME], phase_difference(rows)
    mean, apart = rows[1:, TURNED].sum() / time, (phase[-1] - phase[0]) / time / 2
    return float(mean - apart), float(mean + apart)


def largest_slip(machine: Machine, rows: Floats) -> float:
    """How far the slower rotor runs below its set speed."""
    first, second = mean_speeds(rows)
    return max(machine.speed - first, machine.speed * machine.speed_ratio - second)


def is_stuck(machine: Machine, rows: Floats) -> bool:
    """Whether a rotor runs far below its set speed, or its motor is past breakdown."""
    slip = largest_slip(machine, rows)
    return slip > STUCK_SLIP * machine.speed or slip * machine.kloss_factor > 1


def first_harmonic(rows: Floats) -> float:
    """Amplitude of y2 at the rotors' mean speed, from rows at equal steps of time over whole revolutions."""
    turning = np.exp(-1j * np.mean(mean_speeds(rows)) * (rows[1:, TIME] - rows[0, TIME]))
    return float(2 * abs(np.mean((rows[1:, Y2] - rows[1:, Y2].mean()) * turning)))


def samples_per_revolution(machine: Machine) -> int:
    """Enough samples to draw an impact, which lasts about π/(2 n2)."""
    return int(np.clip(machine.period * 2 * machine.n2 * 4, 128, 2048))


def locked_regime(phase: float, tolerance: float) -> Regime:
    """The regime of rotors locked at a folded phase difference."""
    if phase >= math.pi - tolerance:
        return Regime.ANTIPHASE
    return Regime.IN_PHASE if phase <= tolerance else Regime.OTHER

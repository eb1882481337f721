"""Time stepping of a machine with `Effects`, by the fifth-order pair of Dormand and Prince.

It keeps its stages in arrays. That is slower than the one-line model's tuples, and several times quicker to compile.
"""

import math

import numpy as np
from scipy.integrate import RK45

from core.base.running.compiled import kernel
from core.crusher.dynamics.equations import FAST_MATH, kernel_part
from core.crusher.dynamics.events import Quintic, evaluate, first_event, next_step, quintic, travel
from core.crusher.dynamics.integrator import (
    FORCE,
    HIGHEST,
    LOWEST,
    PEAK_FORCE,
    ROCK_WORK,
    ROW_SIZE,
    STATE_SIZE,
    STEPS_PER_ROW,
    TIME,
    TURNED,
)
from core.crusher.dynamics.real_equations import SIZE, WORK, Lump, jaw_forces, lump_of, real_rates, under_jaws
from core.crusher.effects import Effects
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine

# Further columns of a row. The last three describe the charge: zeros stand for the mean one.
LIFT, TILT, LIFTING, TILTING, STIFFER, GAP_SHIFT, DRAWN = range(ROW_SIZE, ROW_SIZE + 7)
REAL_ROW_SIZE = ROW_SIZE + 7
FORCE_SAMPLES = 4  # in each step of a blow; they find its peak to about 0.1 %

_A = np.vstack([np.pad(RK45.A, ((0, 0), (0, 1))), RK45.B])
_C, _E = np.append(RK45.C, 1.0), RK45.E.copy()
_LAST = len(_C) - 1


@kernel_part
def _squared_error(m: Machine, k: Floats, h: float) -> float:
    """As `steps.squared_error`, with the lift and the tilt."""
    square, total = m.speed * m.speed, 0.0
    mass = ((1 + square) / (2 * square)) ** 2
    rate, rotor = mass / (1 + square), 1 / square
    weights = (mass, mass, mass, rate, rate, rate, 1.0, 1.0, rotor, rotor, mass, mass, rate, rate)
    for i in range(WORK):
        error = 0.0
        for stage in range(_LAST + 1):
            error += _E[stage] * k[stage, i]
        total += weights[i] * error * error
    return total * h * h


@kernel_part
def _crushing_force(
    m: Machine, e: Effects, t: float, y: Floats, y2: float, v2: float, lump: Lump, push_only: bool
) -> float:
    """The lesser of the two jaws' forces: that which squeezes the rock, and does not merely push it aside."""
    depth, aside = -2 * y2 - m.gap - m.gap_rate * t - lump[2], under_jaws(m, e, y[0], y[2], y[11]) + e.offset
    left, right = jaw_forces(e, lump, depth, -2 * v2, aside, True, push_only)
    return min(left, right)


@kernel_part
def _jaw(y: Floats, z: Floats, k: Floats, h: float, shift: float) -> Quintic:
    return quintic((y[1] + shift, y[4], k[0, 4]), (z[1] + shift, z[4], k[_LAST, 4]), h)


@kernel(fastmath=FAST_MATH)
def integrate_real(
    m: Machine,
    e: Effects,
    push_only: bool,
    draws: Floats,
    start: Floats,
    count: int,
    interval: float,
    by_revolution: bool,
    push: float,
    longest_step: float,
    tolerance: float,
) -> Floats:
    """As `integrator.integrate`. `m.push_only` must be 0: steps end where the compression is zero, in either contact.

    Each time that the free jaws stop opening, the next row of `draws`, two numbers from -1 to 1, gives a new charge.
    It takes the place of the old one if it fits between the jaws.
    """
    rows, k = np.full((count, REAL_ROW_SIZE), np.nan), np.zeros((_LAST + 1, SIZE))
    y, z, t, h = np.zeros(SIZE), np.zeros(SIZE), start[TIME], longest_step / 8
    for i in range(WORK):
        y[i] = start[i if i < STATE_SIZE else i - STATE_SIZE + LIFT]
    stiffer, drawn, resumed = start[STIFFER], start[DRAWN], h
    lump = lump_of(m, 1 + stiffer, start[GAP_SHIFT])
    touching = -2 * y[1] - m.gap - m.gap_rate * t - lump[2] > 0
    for n in range(count):
        y[6], y[7], y[WORK] = y[6] - push / 2, y[7] + push / 2, 0.0
        lowest, highest, peak, angle = y[1], y[1], 0.0, y[6] + y[7]
        end, steps, finished, around = t + interval, 0, False, False
        cut, switches, known = math.inf, False, 0  # a step cut short at an event is taken again, to its end
        while not finished:
            steps += 1
            taken = min(h, end - t) if cut == math.inf else cut
            for stage in range(known, _LAST + 1):
                for i in range(SIZE):
                    change = 0.0
                    for before in range(_LAST):
                        change += _A[stage, before] * k[before, i]
                    z[i] = y[i] + taken * change
                real_rates(m, e, t + taken * _C[stage], z, lump, touching, push_only, k, stage)
            error, known = _squared_error(m, k, taken) / (tolerance * tolerance), 1
            if steps > STEPS_PER_ROW or not math.isfinite(error):
                return rows
            if cut == math.inf:
                h = next_step(h, taken, error, -1 / 10, longest_step)
                if error > 1:
                    continue
                jaw = _jaw(y, z, k, taken, lump[2] / 2)
                first = y[6] + y[7], y[8] + y[9], k[0, 8] + k[0, 9]
                last = z[6] + z[7], z[8] + z[9], k[_LAST, 8] + k[_LAST, 9]
                fraction, around = first_event(m, t, taken, jaw, y[4], z[4], touching, first, last, by_revolution)
                if fraction <= 1:
                    cut, switches = fraction * taken, not around
                    continue
            jaw, widest = _jaw(y, z, k, taken, 0.0), y[4] > 0 >= z[4]
            low, high = travel(jaw, y[4], z[4], z[1])
            lowest, highest = min(lowest, low), max(highest, high)
            if touching and taken > 1e-6:  # in a shorter step, the polynomial's slope is mostly rounding error
                for sample in range(FORCE_SAMPLES + 1):
                    share = sample / FORCE_SAMPLES
                    y2, slope = evaluate(jaw, share)
                    peak = max(peak, _crushing_force(m, e, t + share * taken, z, y2, slope / taken, lump, push_only))
            finished, t, cut = around or taken >= end - t, t + taken, math.inf
            for i in range(SIZE):
                y[i], k[0, i] = z[i], k[_LAST, i]
            if switches:
                touching, switches, known = not touching, False, 0
                h, resumed = resumed, h
            if widest and not touching and (e.stiffness_scatter or e.gap_scatter):
                draw, drawn = int(drawn) % len(draws), drawn + 1
                if -2 * y[1] - m.gap - m.gap_rate * t < e.gap_scatter * draws[draw, 1]:
                    stiffer, known = e.stiffness_scatter * draws[draw, 0], 0
                    lump = lump_of(m, 1 + stiffer, e.gap_scatter * draws[draw, 1])
        rows[n, TURNED] = (y[6] + y[7] - angle) / 2
        if around:
            y[6], y[7] = y[6] - math.tau, y[7] - math.tau
        for i in range(WORK):
            rows[n, i if i < STATE_SIZE else i - STATE_SIZE + LIFT] = y[i]
        rows[n, TIME], rows[n, PEAK_FORCE], rows[n, ROCK_WORK] = t, peak, y[WORK]
        rows[n, FORCE] = _crushing_force(m, e, t, y, y[1], y[4], lump, push_only) if touching else 0.0
        rows[n, LOWEST], rows[n, HIGHEST] = lowest, highest
        rows[n, STIFFER], rows[n, GAP_SHIFT], rows[n, DRAWN] = stiffer, lump[2], drawn
    return rows

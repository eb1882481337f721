"""Adaptive time stepping that stops exactly at each contact and at the end of each revolution.

A step never spans a change of contact, so the jump in the rock's damper force costs no accuracy.
"""

import math

import numpy as np

from core.base.running.compiled import kernel
from core.crusher.dynamics.equations import FAST_MATH, State, compression, contact_level, kernel_part, rates, rock_force
from core.crusher.dynamics.events import evaluate, first_event, next_step, quintic, travel
from core.crusher.dynamics.steps import STAGES, add, eighth_order_step, fifth_order_step
from core.crusher.dynamics.stiff_step import on_straight_part, stiff_step
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine

# Columns of a row: the state, then the time, then tallies since the row before.
Y1, Y2, Y3, V1, V2, V3, PHI1, PHI2, W1, W2 = range(10)
TIME, FORCE, LOWEST, HIGHEST, PEAK_FORCE, ROCK_WORK, TURNED = range(10, 17)
STATE_SIZE, ROW_SIZE = 10, 17

SHORT_STEP = 1e-6  # below it, a speed taken from a difference of positions is mostly rounding error
TIGHT_TOLERANCE, LONG_STEP = 1e-6, 0.25  # the eighth order pays below the one, if steps may span so many radians
LONGER = 1.5  # than the usual limit, for eighth-order steps; the polynomial then gives the stroke to 1e-5
STEPS_PER_ROW = 20_000_000  # more than any admitted machine needs; ends a run that has diverged


@kernel_part
def _overshoot(m: Machine, t: float, y: State, contact: bool) -> float:
    """The time since the jaws met the rock, or else since the revolution ended; negative just before it."""
    if contact:
        return compression(m, t, y[1]) / (-2 * y[4] - m.gap_rate) - SHORT_STEP**2
    return (y[6] + y[7] - 2 * math.tau) / (y[8] + y[9])


@kernel_part
def blow(m: Machine, t: float, h: float, y: State, k: State, z: State, kz: State) -> tuple[float, float]:
    """Work done on the rock in a step, by Simpson's rule, and the largest force, by a parabola."""
    y2, slope = evaluate(quintic((y[1], y[4], k[4]), (z[1], z[4], kz[4]), h), 0.5)
    v2 = (y[4] + z[4]) / 2 if h < SHORT_STEP else slope / h
    first, middle, last = (
        rock_force(m, t, y[1], y[4]),
        rock_force(m, t + h / 2, y2, v2),
        rock_force(m, t + h, z[1], z[4]),
    )
    rise, bend = (last - first) / 2, 2 * middle - first - last
    peak = middle + rise * rise / (2 * bend) if bend > abs(rise) else max(first, last)
    return -h * (first * y[4] + 4 * middle * v2 + last * z[4]) / 3, peak


@kernel(fastmath=FAST_MATH)
def integrate(
    m: Machine,
    start: Floats,
    count: int,
    interval: float,
    by_revolution: bool,
    push: float,
    longest_step: float,
    tolerance: float,
    implicit_step: float,
) -> Floats:
    """Follow the motion from the row `start` and return `count` further rows.

    A row is written after each `interval`, or, `by_revolution`, as soon as the mean rotor angle
    reaches 2π, which is then taken off both angles. `push` is added to the phase difference before
    each row. If the motion diverges, the remaining rows are NaN. Unless `implicit_step` is 0, steps of up to that
    length, implicit in the rotors' speeds, are taken wherever the torque curves are nearly straight.
    """
    rows = np.full((count, ROW_SIZE), np.nan)
    s, t, h = start, start[TIME], longest_step / 8
    y = (s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7], s[8], s[9])
    touching = contact_level(m, t, y[1], y[4]) > 0
    stages = np.empty((STAGES, STATE_SIZE))
    long_steps = tolerance < TIGHT_TOLERANCE and min(interval, longest_step) * m.speed > LONG_STEP
    longest_step *= LONGER if long_steps else 1.0
    resumed = h  # steps in contact and out of it differ tenfold, so each goes on as it left off
    for row in rows:
        y = add(y, push / 2, (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -1.0, 1.0, 0.0, 0.0))
        k = rates(m, t, y, touching)
        lowest, highest, peak, work, angle = y[1], y[1], 0.0, 0.0, y[6] + y[7]
        end, steps, finished, around = t + interval, 0, False, False
        cut, switches = math.inf, False  # a step cut short at an event is taken again, to its end
        while not finished:
            steps += 1
            implicit = implicit_step > 0 and not long_steps and on_straight_part(m, y)
            limit = implicit_step if implicit else longest_step
            h = min(h, limit)
            taken = min(h, end - t) if cut == math.inf else cut
            if implicit:
                z, kz, error = stiff_step(m, t, y, k, taken, touching)
                power = -1 / 8
            elif long_steps and not touching:
                z, kz, error = eighth_order_step(m, t, y, k, taken, stages)
                power = -1 / 16
            else:
                z, kz, error = fifth_order_step(m, t, y, k, taken, touching)
                power = -1 / 10
            error /= tolerance * tolerance
            if steps > STEPS_PER_ROW or not math.isfinite(error):
                return rows
            if cut == math.inf:
                h = next_step(h, taken, error, power, limit)
                if error > 1:
                    continue
                jaw = quintic((y[1], y[4], k[4]), (z[1], z[4], kz[4]), taken)
                first, last = (y[6] + y[7], y[8] + y[9], k[8] + k[9]), (z[6] + z[7], z[8] + z[9], kz[8] + kz[9])
                fraction, around = first_event(m, t, taken, jaw, y[4], z[4], touching, first, last, by_revolution)
                if fraction <= 1:
                    cut, switches = fraction * taken, not around
                    continue
            if long_steps and not touching and (switches or around):
                # The polynomial places an event on a long step to about 1e-5; one Newton step removes that.
                late = _overshoot(m, t + taken, z, switches)
                if abs(late) < 1e-3 * taken:
                    z, taken = add(z, -late, kz), taken - late
                    kz = rates(m, t + taken, z, touching)
            low, high = travel(quintic((y[1], y[4], k[4]), (z[1], z[4], kz[4]), taken), y[4], z[4], z[1])
            lowest, highest = min(lowest, low), max(highest, high)
            finished = around or taken >= end - t
            if touching and taken > 0:
                step_work, step_peak = blow(m, t, taken, y, k, z, kz)
                work, peak = work + step_work, max(peak, step_peak)
            t += taken
            y, k, cut = z, kz, math.inf
            if switches:
                touching, switches = not touching, False
                h, resumed = resumed, h
                k = rates(m, t, y, touching)
        row[TURNED] = (y[6] + y[7] - angle) / 2
        if around:
            y = add(y, -math.tau, (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0))
        for index in range(STATE_SIZE):
            row[index] = y[index]
        row[TIME], row[PEAK_FORCE], row[ROCK_WORK] = t, peak, work
        row[FORCE] = rock_force(m, t, y[1], y[4]) if touching else 0.0
        row[LOWEST], row[HIGHEST] = lowest, highest
    return rows

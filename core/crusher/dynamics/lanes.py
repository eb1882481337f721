"""Several runs of the one-line model at once, one in each lane of the processor's vector registers.

A single run leaves the processor mostly waiting for the result of the stage before. Here all lanes take a fifth-order
step together, each of its own length. Only a step with an event in it is then looked at on its own.
Everything lies in one flat array, at offsets known to the compiler, which can then see that no lane touches another.
"""

import math

from core.base.running.compiled import kernel
from core.crusher.dynamics.equations import FAST_MATH, State, compression, contact_level, kernel_part, rates, rock_force
from core.crusher.dynamics.events import evaluate, first_event, quintic, travel
from core.crusher.dynamics.integrator import (
    FORCE,
    HIGHEST,
    LOWEST,
    PEAK_FORCE,
    PHI1,
    PHI2,
    ROCK_WORK,
    ROW_SIZE,
    SHORT_STEP,
    STATE_SIZE,
    STEPS_PER_ROW,
    TIME,
    TURNED,
    blow,
)
from core.crusher.dynamics.steps import fifth_order_step
from core.crusher.harmonic import Floats
from core.crusher.machine import Machine

LANES = 8

# The fields of a lane. It begins with a row, whose tallies grow until the revolution ends.
SPEED, GAP, SLOPE, COUPLING, LONGEST, INTERVAL, TOLERANCE, PUSH, PUSHED, COUNT = range(17, 27)
ORDER_SIZE = 27  # so far, the fields are copied from the order for a run
SLOT, DONE, PHASE, STEP, RESUMED, TAKEN, END, STEPS, TOUCHING, ERROR, ROUTINE = range(27, 38)
RATES, NEXT, NEXT_RATES, FIELDS = range(38, 38 + 4 * STATE_SIZE, STATE_SIZE)
IDLE, NEW_RUN, NEW_ROW, NEW_RATES, STEPPING, ENDED = range(6)  # values of PHASE
EMPTY, WAITING, RUNNING, FINISHED, DIVERGED = range(5)  # the status of an order


@kernel_part
def _at(field: int, lane: int) -> int:
    return field * LANES + lane


@kernel_part
def _state(b: Floats, field: int, lane: int) -> State:
    i, n = _at(field, lane), LANES
    return (
        b[i], b[i + n], b[i + 2 * n], b[i + 3 * n], b[i + 4 * n],
        b[i + 5 * n], b[i + 6 * n], b[i + 7 * n], b[i + 8 * n], b[i + 9 * n],
    )  # fmt: skip


@kernel_part
def _store(b: Floats, field: int, lane: int, y: State) -> None:
    i, n = _at(field, lane), LANES
    b[i], b[i + n], b[i + 2 * n], b[i + 3 * n], b[i + 4 * n] = y[:5]
    b[i + 5 * n], b[i + 6 * n], b[i + 7 * n], b[i + 8 * n], b[i + 9 * n] = y[5:]


@kernel_part
def _machine(m: Machine, b: Floats, lane: int) -> Machine:
    return Machine(
        m.n1, m.n2, m.n3, m.mu1, m.mu2, m.beta1, m.beta2, m.beta3, m.beta4, m.damping,
        b[_at(SLOPE, lane)], b[_at(COUPLING, lane)], b[_at(SPEED, lane)], b[_at(GAP, lane)], 0.0,
        m.kloss_factor, m.speed_ratio, m.torque_ratio, m.unbalance_ratio, m.push_only, None,
    )  # fmt: skip


@kernel_part
def _prepare(m: Machine, b: Floats, lane: int) -> None:
    """Begin a run or a row, or go on after a change of contact, and choose the length of the next step."""
    phase, t = b[_at(PHASE, lane)], b[_at(TIME, lane)]
    if phase == NEW_RUN:
        b[_at(TOUCHING, lane)] = contact_level(m, t, b[_at(1, lane)], b[_at(4, lane)]) > 0
        b[_at(STEP, lane)] = b[_at(RESUMED, lane)] = b[_at(LONGEST, lane)] / 8
        b[_at(DONE, lane)] = 0
    if phase <= NEW_ROW:
        if b[_at(DONE, lane)] < b[_at(PUSHED, lane)]:
            b[_at(PHI1, lane)] -= b[_at(PUSH, lane)] / 2
            b[_at(PHI2, lane)] += b[_at(PUSH, lane)] / 2
        b[_at(LOWEST, lane)] = b[_at(HIGHEST, lane)] = b[_at(1, lane)]
        b[_at(PEAK_FORCE, lane)] = b[_at(ROCK_WORK, lane)] = b[_at(STEPS, lane)] = 0
        b[_at(TURNED, lane)] = -(b[_at(PHI1, lane)] + b[_at(PHI2, lane)]) / 2
        b[_at(END, lane)] = t + b[_at(INTERVAL, lane)]
    if phase <= NEW_RATES:
        _store(b, RATES, lane, rates(m, t, _state(b, 0, lane), b[_at(TOUCHING, lane)] > 0))
    b[_at(TAKEN, lane)], b[_at(PHASE, lane)] = min(b[_at(STEP, lane)], b[_at(END, lane)] - t), STEPPING


@kernel_part
def _tally(b: Floats, lane: int, low: float, high: float, work: float, peak: float) -> None:
    b[_at(LOWEST, lane)], b[_at(HIGHEST, lane)] = min(b[_at(LOWEST, lane)], low), max(b[_at(HIGHEST, lane)], high)
    b[_at(ROCK_WORK, lane)] += work
    b[_at(PEAK_FORCE, lane)] = max(b[_at(PEAK_FORCE, lane)], peak)


@kernel_part
def _step(m: Machine, b: Floats, lane: int) -> None:
    """Take a step, and settle it if it is ROUTINE: too coarse, or with no change of contact and no end of a row.

    Every choice here is between two values that are at hand, so that the loop over the lanes becomes vector code.
    """
    y, k, touching = _state(b, 0, lane), _state(b, RATES, lane), b[_at(TOUCHING, lane)] > 0
    t, h, taken, steps = b[_at(TIME, lane)], b[_at(STEP, lane)], b[_at(TAKEN, lane)], b[_at(STEPS, lane)] + 1
    z, kz, error = fifth_order_step(m, t, y, k, taken, touching, True)
    error /= b[_at(TOLERANCE, lane)] ** 2
    going = (b[_at(PHASE, lane)] == STEPPING) & (steps < STEPS_PER_ROW)
    eighth = math.sqrt(math.sqrt(math.sqrt(error)))  # stands in for the tenth root, which has no vector instruction
    fitting = min(b[_at(LONGEST, lane)], taken * min(4.0, max(0.2, 0.9 / eighth)))
    h = fitting if going & ((error > 1) | (taken == h)) else h
    low, high = travel(quintic((y[1], y[4], k[4]), (z[1], z[4], kz[4]), taken), y[4], z[4], z[1])
    work, peak = blow(m, t, taken, y, k, z, kz)
    pressed = (compression(m, t, high) > 0) & (contact_level(m, t, z[1], z[4]) > 0)
    same_contact = (touching & pressed) | ((not touching) & (compression(m, t, low) < 0))
    within_row = (z[6] + z[7] < 2 * math.tau) & (t + taken + h < b[_at(END, lane)])
    made = going & (error <= 1) & same_contact & within_row
    routine = made | (going & (error > 1) & (error < math.inf))
    _store(b, NEXT, lane, z)
    _store(b, NEXT_RATES, lane, kz)
    _store(b, 0, lane, z if made else y)
    _store(b, RATES, lane, kz if made else k)
    struck = made & touching
    _tally(b, lane, low if made else y[1], high if made else y[1], work if struck else 0.0, peak if struck else 0.0)
    b[_at(TIME, lane)], b[_at(TAKEN, lane)] = t + taken if made else t, h if routine else taken
    b[_at(STEP, lane)], b[_at(STEPS, lane)], b[_at(ERROR, lane)], b[_at(ROUTINE, lane)] = h, steps, error, routine


@kernel_part
def _along(y: State, k: State, z: State, kz: State, h: float, s: float, at: int, rate: int) -> tuple[float, float]:
    value, slope = evaluate(quintic((y[at], y[rate], k[rate]), (z[at], z[rate], kz[rate]), h), s)
    return value, y[rate] + s * (z[rate] - y[rate]) if h < SHORT_STEP else slope / h


@kernel_part
def _between(y: State, k: State, z: State, kz: State, h: float, s: float) -> State:
    """The state at the fraction s of a step. Hermite's polynomials err less than the step itself may."""
    (y1, v1), (y2, v2) = _along(y, k, z, kz, h, s, 0, 3), _along(y, k, z, kz, h, s, 1, 4)
    (y3, v3), (phi1, w1) = _along(y, k, z, kz, h, s, 2, 5), _along(y, k, z, kz, h, s, 6, 8)
    phi2, w2 = _along(y, k, z, kz, h, s, 7, 9)
    return y1, y2, y3, v1, v2, v3, phi1, phi2, w1, w2


@kernel_part
def _judge(m: Machine, b: Floats, lane: int) -> bool:
    """Accept the lane's step as far as its first event. True if that ends a row."""
    y, k = _state(b, 0, lane), _state(b, RATES, lane)
    z, kz = _state(b, NEXT, lane), _state(b, NEXT_RATES, lane)
    t, taken, touching = b[_at(TIME, lane)], b[_at(TAKEN, lane)], b[_at(TOUCHING, lane)] > 0
    jaw = quintic((y[1], y[4], k[4]), (z[1], z[4], kz[4]), taken)
    first, last = (y[6] + y[7], y[8] + y[9], k[8] + k[9]), (z[6] + z[7], z[8] + z[9], kz[8] + kz[9])
    fraction, around = first_event(m, t, taken, jaw, y[4], z[4], touching, first, last, True)
    if fraction <= 1:
        z, taken = _between(y, k, z, kz, taken, fraction), fraction * taken
        kz = rates(m, t + taken, z, touching)
    low, high = travel(quintic((y[1], y[4], k[4]), (z[1], z[4], kz[4]), taken), y[4], z[4], z[1])
    work, peak = blow(m, t, taken, y, k, z, kz) if touching and taken > 0 else (0.0, 0.0)
    _tally(b, lane, low, high, work, peak)
    _store(b, 0, lane, z)
    _store(b, RATES, lane, kz)
    b[_at(TIME, lane)] = t + taken
    if fraction <= 1 and not around:
        touching, b[_at(PHASE, lane)] = not touching, NEW_RATES
        b[_at(TOUCHING, lane)] = touching
        b[_at(STEP, lane)], b[_at(RESUMED, lane)] = b[_at(RESUMED, lane)], b[_at(STEP, lane)]
    if not around and taken < b[_at(END, lane)] - t:
        return False
    b[_at(TURNED, lane)] += (z[6] + z[7]) / 2
    b[_at(FORCE, lane)] = rock_force(m, t + taken, z[1], z[4]) if touching else 0.0
    if around:
        b[_at(PHI1, lane)], b[_at(PHI2, lane)] = z[6] - math.tau, z[7] - math.tau
    return True


@kernel(fastmath=FAST_MATH)
def advance(m: Machine, b: Floats, orders: Floats, status: Floats, rows: Floats) -> None:
    """Carry out the orders that are WAITING, each into its own slot of `rows`, a row for each revolution.

    It returns when a lane falls free and no order waits; the other lanes go on at the next call. Some order must be
    waiting or running. The first PUSHED of an order's COUNT rows begin by adding PUSH to the phase difference.
    """
    slot = 0
    while True:
        for lane in range(LANES):
            phase = b[_at(PHASE, lane)]
            if phase == STEPPING and b[_at(ROUTINE, lane)]:
                continue
            if phase in (IDLE, ENDED):
                while slot < len(status) and status[slot] != WAITING:
                    slot += 1
                if slot == len(status):
                    b[_at(PHASE, lane)] = IDLE
                    if phase == ENDED:
                        return
                    continue
                for field in range(ORDER_SIZE):
                    b[_at(field, lane)] = orders[slot, field]
                b[_at(SLOT, lane)], b[_at(PHASE, lane)], status[slot] = slot, NEW_RUN, RUNNING
            _prepare(_machine(m, b, lane), b, lane)
        for lane in range(LANES):
            _step(_machine(m, b, lane), b, lane)
        for lane in range(LANES):
            if b[_at(PHASE, lane)] == IDLE or b[_at(ROUTINE, lane)]:
                continue
            own, done = int(b[_at(SLOT, lane)]), int(b[_at(DONE, lane)])
            if not math.isfinite(b[_at(ERROR, lane)]) or b[_at(STEPS, lane)] >= STEPS_PER_ROW:
                b[_at(PHASE, lane)], status[own] = ENDED, DIVERGED
            elif _judge(_machine(m, b, lane), b, lane):
                for column in range(ROW_SIZE):
                    rows[own, done, column] = b[_at(column, lane)]
                b[_at(DONE, lane)], b[_at(PHASE, lane)] = done + 1, NEW_ROW
                if done + 1 == b[_at(COUNT, lane)]:
                    b[_at(PHASE, lane)], status[own] = ENDED, FINISHED

"""The judging of a step: its length, and where in it the jaws turn or meet the rock, or a revolution ends."""

import math

from core.crusher.dynamics.equations import compression, contact_level, kernel_part
from core.crusher.machine import Machine

EVENT_BISECTIONS = 18  # with a chord after them, they place a contact within about 1e-11 of a step
NEWTON_STEPS, NEWTON_ERROR = 6, 1e-7  # a last correction so small leaves about its square
CLEAR = 1e-6  # a step that begins nearer than this share to a change of contact has just come from one
PAST_EVENT = 1e-11  # of a step, so that the next one starts on the far side

Quintic = tuple[float, float, float, float, float, float]


@kernel_part
def quintic(start: tuple[float, ...], end: tuple[float, ...], h: float) -> Quintic:
    """Hermite polynomial in the fraction of a step, from value, speed and acceleration."""
    c0, c1, c2 = start[0], h * start[1], h * h * start[2] / 2
    a, b, c = end[0] - c0 - c1 - c2, h * end[1] - c1 - 2 * c2, h * h * end[2] - 2 * c2
    return c0, c1, c2, 10 * a - 4 * b + c / 2, 7 * b - 15 * a - c, 6 * a - 3 * b + c / 2


@kernel_part
def evaluate(c: Quintic, s: float) -> tuple[float, float]:
    """Value and slope of the polynomial."""
    value = c[0] + s * (c[1] + s * (c[2] + s * (c[3] + s * (c[4] + s * c[5]))))
    return value, c[1] + s * (2 * c[2] + s * (3 * c[3] + s * (4 * c[4] + s * 5 * c[5])))


@kernel_part
def _level(m: Machine, t: float, h: float, jaw: Quintic, s: float) -> float:
    y2, slope = evaluate(jaw, s)
    return contact_level(m, t + s * h, y2, slope / h)


@kernel_part
def _touches(m: Machine, t: float, h: float, jaw: Quintic, s: float) -> bool:
    return _level(m, t, h, jaw, s) > 0


@kernel_part
def _turning_point(jaw: Quintic, v0: float, v1: float) -> float:
    """Fraction of the step at which the jaws reverse: one Newton step from the chord's root."""
    s = v0 / (v0 - v1)
    bend = 2 * jaw[2] + s * (6 * jaw[3] + s * (12 * jaw[4] + s * 20 * jaw[5]))
    return min(1.0, max(0.0, s - evaluate(jaw, s)[1] / bend)) if bend else s


@kernel_part
def _contact_change(m: Machine, t: float, h: float, jaw: Quintic, high: float, was: bool) -> float:
    """Fraction of the step, below `high`, at which the contact starts or ends.

    Newton's method finds a plain crossing. Bisection is left for a graze, and for the release of a push-only contact.
    """
    before, after = _level(m, t, h, jaw, 0.0), _level(m, t, h, jaw, high)
    if abs(before) > CLEAR * abs(after) and before * after < 0 and not (m.push_only and was):
        s = high * before / (before - after)
        for _ in range(NEWTON_STEPS):
            y2, slope = evaluate(jaw, s)
            change = compression(m, t + s * h, y2) / (2 * slope + m.gap_rate * h)
            s += change
            if abs(change) < NEWTON_ERROR:
                if 0 < s < high and (slope > 0) == was:
                    return min(high, s + PAST_EVENT)
                break
    low = 0.0
    for _ in range(EVENT_BISECTIONS):
        middle = (low + high) / 2
        if _touches(m, t, h, jaw, middle) == was:
            low = middle
        else:
            high = middle
    before, after = _level(m, t, h, jaw, low), _level(m, t, h, jaw, high)
    if before * after >= 0:
        return high
    return min(high, low + (high - low) * before / (before - after) + PAST_EVENT)


@kernel_part
def _contact_fraction(m: Machine, t: float, h: float, jaw: Quintic, v0: float, v1: float, touching: bool) -> float:
    """Fraction of the step at which the contact starts or ends; infinite if it does neither."""
    probe = 1.0
    if v0 * v1 < 0:  # a graze can start and end inside one step
        turn = _turning_point(jaw, v0, v1)
        if _touches(m, t, h, jaw, turn) != touching:
            probe = turn
    return _contact_change(m, t, h, jaw, probe, touching) if _touches(m, t, h, jaw, probe) != touching else math.inf


@kernel_part
def _section_crossing(first: tuple[float, ...], last: tuple[float, ...], h: float) -> float:
    """Fraction of the step at which the mean rotor angle reaches 2π, from φ1 + φ2 and its two rates at each end."""
    start, end = (first[0] - 2 * math.tau, first[1], first[2]), (last[0] - 2 * math.tau, last[1], last[2])
    if start[0] >= 0:
        return 0.0
    angle, s = quintic(start, end, h), start[0] / (start[0] - end[0])
    for _ in range(3):
        value, slope = evaluate(angle, s)
        if slope > 0:
            s = min(1.0, max(0.0, s - value / slope))
    return s


@kernel_part
def first_event(
    m: Machine,
    t: float,
    h: float,
    jaw: Quintic,
    v0: float,
    v1: float,
    touching: bool,
    first: tuple[float, ...],
    last: tuple[float, ...],
    by_revolution: bool,
) -> tuple[float, bool]:
    """Fraction of the step at which its first event comes, infinite for none, and whether that ends a revolution."""
    fraction = _contact_fraction(m, t, h, jaw, v0, v1, touching)
    if by_revolution and last[0] >= 2 * math.tau:
        crossing = _section_crossing(first, last, h)
        if crossing < fraction:
            return crossing, True
    return fraction, False


@kernel_part
def travel(jaw: Quintic, v0: float, v1: float, end: float) -> tuple[float, float]:
    """The least and the greatest y2 in a step, its start left out."""
    extreme = evaluate(jaw, _turning_point(jaw, v0, v1))[0] if v0 * v1 < 0 else end
    return min(extreme, end), max(extreme, end)


@kernel_part
def next_step(h: float, taken: float, error: float, power: float, limit: float) -> float:
    """The length to try after a step with this squared error over the tolerance's; above 1, that step is refused.

    A step that is about right is left alone, since the power costs as much as a stage.
    """
    if error > 1 or (taken == h and (error > 0.55 or (error < 0.2 and h < limit))):
        return float(min(limit, taken * min(4.0, max(0.2, 0.9 * (error + 1e-30) ** power))))
    return h

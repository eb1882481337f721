"""Runs a tape in affine arithmetic (Comba and Stolfi, 1993), with all errors of a value gathered in one term.

A form encloses a value as centre + Σ slope_i u_i ± error, for u_i from -1 to 1: three for the box of points and three
for the cell of free coordinates. The error falls with the square of their size.
"""

import math

from core.workspace.covering import Floats
from core.workspace.covering.compiling import helper
from core.workspace.covering.interval import TRIG_ERROR, UNDERFLOW
from core.workspace.covering.terms import COS, FROZEN, INPUTS, INVERSE, LEAST, PRODUCT, ROOT, SIN, SQUARE, SUM, Tape

SLOPES = 6
CENTRE, ERROR, RADIUS, FORM = range(SLOPES, SLOPES + 4)  # The places after the slopes, and the length of a form.
ROUNDING = 2.0**-45  # 256 times the rounding of one operation: enough for a step, and for what is done with a row.
UNKNOWN = 1e60  # The error of a value of which nothing is known.


@helper
def _line(operation: int, c: float, r: float) -> tuple[float, float, float]:
    """Value, slope and error of a line that encloses a function of one number from c - r to c + r."""
    low, high = c - r, c + r
    if operation == SQUARE:
        return c * c + r * r / 2, 2 * c, r * r / 2
    if operation in (COS, SIN):
        if not r < 1.5:
            return 0.0, 0.0, 1.0
        value, slope = (math.cos(c), -math.sin(c)) if operation == COS else (math.sin(c), math.cos(c))
        return value * (1 - r * r / 4), slope, abs(value) * r * r / 4 + abs(slope) * r**3 / 6 + 4 * TRIG_ERROR
    if operation == ROOT:
        top = math.sqrt(0.0 if high < 0 else high)
        if not low > 0:
            return top / 2, 0.0, top / 2
        bottom = math.sqrt(low)
        sag = (top - bottom) ** 2 / (8 * (top + bottom))
        return (top + bottom) / 2 + sag, 1 / (top + bottom), sag
    if operation == INVERSE and low > 0:
        chord = (1 / low + 1 / high) / 2
        sag = chord - 1 / math.sqrt(low * high)
        return chord - sag, -1 / (low * high), sag + ROUNDING * chord
    if operation == FROZEN and abs(c) < UNKNOWN:
        return c, 0.0, 0.0
    return 0.0, 0.0, UNKNOWN


@helper
def _of_two(operation: int, a: float, b: float, apart: float) -> tuple[float, float, float]:
    """For LEAST or BETWEEN, where a - b varies by `apart`: the value, the share of a in the slopes, and the error."""
    low, high = a - b - apart, a - b + apart
    if operation != LEAST:
        return (a + b) / 2, 0.5, (abs(a - b) + apart) / 2
    if high <= 0:
        return a, 1.0, 0.0
    if low >= 0:
        return b, 0.0, 0.0
    share = -low / (high - low)
    return b + low / 2 + share * high / 2, share, share * high / 2 + ROUNDING * (abs(b) + apart)


@helper
def evaluate(tape: Tape, pending: int, forms: Floats) -> None:
    """Fill in the forms that the pending rows need, from those of the inputs."""
    steps, scales, n = tape.steps, tape.scales, INPUTS
    while n < len(steps):
        if not steps[n, 3] & pending:
            n = steps[n, 4]
            continue
        operation, a, b, fa, fb = steps[n, 0], steps[n, 1], steps[n, 2], scales[n, 0], scales[n, 2]
        ca, ra = fa * forms[a, CENTRE], abs(fa) * forms[a, RADIUS]
        cb, rb = fb * forms[b, CENTRE], abs(fb) * forms[b, RADIUS]
        pad_a, pad_b = ROUNDING * (abs(ca) + ra + abs(scales[n, 1])), ROUNDING * (abs(cb) + rb + abs(scales[n, 3]))
        ca, ra, ea = ca + scales[n, 1], ra + pad_a, abs(fa) * forms[a, ERROR] + pad_a
        cb, rb, eb = cb + scales[n, 3], rb + pad_b, abs(fb) * forms[b, ERROR] + pad_b
        if operation == SUM:
            value, by_a, by_b, error = ca + cb, 1.0, 1.0, 0.0
        elif operation == PRODUCT:
            value, by_a, by_b, error = ca * cb, cb, ca, ra * rb
        elif operation < LEAST or operation == FROZEN:
            value, by_a, error = _line(operation, ca, ra)
            by_b = 0.0
        else:
            apart = ea + eb
            for i in range(SLOPES):
                apart += abs(fa * forms[a, i] - fb * forms[b, i])
            value, by_a, error = _of_two(operation, ca, cb, apart)
            by_b = 1 - by_a
        error += abs(by_a) * ea + abs(by_b) * eb + (ROUNDING * (error + abs(value)) + UNDERFLOW)
        fa, fb, radius = fa * by_a, fb * by_b, 0.0
        for i in range(SLOPES):
            slope = fa * forms[a, i] + fb * forms[b, i]
            forms[n, i] = slope
            radius += abs(slope)
        forms[n, CENTRE], forms[n, ERROR], forms[n, RADIUS] = value, error, radius + error
        n += 1


@helper
def set_range(forms: Floats, n: int, low: float, high: float, pad: float) -> None:
    """Make input n, whose other slopes are zero, run through a range with its own u."""
    centre, half = (low + high) / 2, (high - low) / 2
    error = pad + ROUNDING * (abs(centre) + half)
    forms[n, n], forms[n, CENTRE], forms[n, ERROR], forms[n, RADIUS] = half, centre, error, half + error

"""Interval arithmetic with outward rounding, usable from Python and inside compiled kernels.

Every operation returns an interval that holds the exact result for all points of its operands
(Moore, Interval Analysis, 1966). Kernels are compiled without fast-math, so the rounding survives.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

ROUNDING = 2.0**-52  # Times a number, at least one unit in its last place; + - * / sqrt err by half of one.
UNDERFLOW = 1e-30  # Covers results near zero, and is large enough that its square is no subnormal.
TRIG_ERROR = 1e-14  # Some fifty times the error of sin and cos in the common C libraries.

Function = TypeVar("Function", bound=Callable[..., Any])
FORMULAS: list[Callable[..., Any]] = []


def formula(function: Function) -> Function:
    """Mark a plain function as callable from kernels too, without importing the compiler."""
    FORMULAS.append(function)
    return function


class Interval(NamedTuple):
    """All real numbers from `lo` to `hi`."""

    lo: float
    hi: float

    def __add__(self, other: Interval | float) -> Interval:  # type: ignore[override]
        b = enclose(other)
        return outward(self.lo + b.lo, self.hi + b.hi)

    def __sub__(self, other: Interval | float) -> Interval:
        b = enclose(other)
        return outward(self.lo - b.hi, self.hi - b.lo)

    def __mul__(self, other: Interval | float) -> Interval:  # type: ignore[override]
        b = enclose(other)
        p, q, r, s = self.lo * b.lo, self.lo * b.hi, self.hi * b.lo, self.hi * b.hi
        return outward(min(min(p, q), min(r, s)), max(max(p, q), max(r, s)))

    def __truediv__(self, other: Interval | float) -> Interval:
        """The quotient by a divisor that is above zero throughout."""
        b = enclose(other)
        return self * outward(1.0 / b.hi, 1.0 / b.lo)

    def __neg__(self) -> Interval:
        return Interval(-self.hi, -self.lo)


def enclose(value: Interval | float) -> Interval:
    """A number as an interval of no width; an interval as it is."""
    return value if isinstance(value, Interval) else Interval(value, value)


@formula
def outward(lo: float, hi: float) -> Interval:
    """Move both rounded ends outward by at least one unit in the last place."""
    return Interval(lo - (abs(lo) * ROUNDING + UNDERFLOW), hi + (abs(hi) * ROUNDING + UNDERFLOW))


@formula
def middle(a: Interval) -> float:
    """A point near the centre."""
    return 0.5 * (a.lo + a.hi)


@formula
def magnitude(a: Interval) -> Interval:
    """|a|."""
    return Interval(max(max(a.lo, -a.hi), 0.0), max(-a.lo, a.hi))


@formula
def square(a: Interval) -> Interval:
    """a², which is narrower than a * a where a holds zero."""
    size = magnitude(a)
    return outward(size.lo * size.lo, size.hi * size.hi)


@formula
def root(a: Interval) -> Interval:
    """The square root of the part of `a` that is not negative."""
    return outward(math.sqrt(max(a.lo, 0.0)), math.sqrt(max(a.hi, 0.0)))


@formula
def least(a: Interval, b: Interval) -> Interval:
    """min(a, b)."""
    return Interval(min(a.lo, b.lo), min(a.hi, b.hi))


class Turn(NamedTuple):
    """The angles within `half` of a middle one, whose cosine and sine are enclosed."""

    cos: Interval
    sin: Interval
    half: float


@formula
def turn_of(angle: Interval) -> Turn:
    """An interval of angles about its middle."""
    mid = middle(angle)
    c, s = math.cos(mid), math.sin(mid)
    cos, sin = Interval(c - TRIG_ERROR, c + TRIG_ERROR), Interval(s - TRIG_ERROR, s + TRIG_ERROR)
    return Turn(cos, sin, magnitude(angle - mid).hi)


@formula
def cos_sin(turn: Turn) -> tuple[Interval, Interval]:
    """Cosine and sine by Taylor's theorem about the middle, with the second-order remainder."""
    cos, sin, half = turn
    rest = 0.5 * half * half + TRIG_ERROR  # the second term also covers the rounding here, as results are within ±1
    dc, ds = magnitude(sin).hi * half + rest, magnitude(cos).hi * half + rest
    return (
        Interval(max(cos.lo - dc, -1.0), min(cos.hi + dc, 1.0)),
        Interval(max(sin.lo - ds, -1.0), min(sin.hi + ds, 1.0)),
    )

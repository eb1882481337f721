"""Formulas written once, that run on numbers and arrays or are recorded on a tape for the kernels to bound.

A mechanism's rules are data to the kernels, so a new mechanism needs no compilation.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.workspace.covering import Floats

Number = Any  # a float, an array of floats, or a Term

SUM, PRODUCT, SQUARE, ROOT, INVERSE, COS, SIN, LEAST, FROZEN, BETWEEN = range(10)
POINT, FREE, GIVEN, INPUTS = 0, 3, 6, 15  # Where each kind of input starts among a tape's values, and their number.
MAX_ROWS = 62  # Rows are tracked as the bits of one integer.


class Free(NamedTuple):
    """A coordinate of the pose that the point does not fix. `lever` is how far a unit of it moves things, in mm."""

    low: float
    high: float
    lever: float


class Tape(NamedTuple):
    """The points at which some, or `every`, value of the free coordinates makes the rows hold.

    The first `equations` rows, none or two, must be zero; the others must not be negative.
    """

    steps: NDArray[np.int64]  # operation, two operands, the rows that need it, the next step that other rows need
    scales: Floats  # the factor and the offset of each operand
    rows: NDArray[np.int64]  # the step, and the point's axes that it depends on, as bits
    free: Floats  # three of `Free`
    equations: int
    every: bool


class Term:
    """`factor` times a step of a recording, plus `offset`."""

    __slots__ = ("factor", "offset", "recording", "step")
    __array_ufunc__ = None  # so that a numpy number leaves the operation to this class

    def __init__(self, recording: dict[Any, int], step: int, factor: float = 1.0, offset: float = 0.0) -> None:
        self.recording, self.step, self.factor, self.offset = recording, step, factor, offset

    def __add__(self, other: Number) -> Number:
        if not isinstance(other, Term):
            return Term(self.recording, self.step, self.factor, self.offset + float(other))
        a, b = (Term(self.recording, term.step, term.factor) for term in (self, other))
        total = a * 0.0 if a.step == b.step and a.factor == -b.factor else _record(SUM, a, b)
        return total + (self.offset + other.offset)

    def __mul__(self, other: Number) -> Number:
        if isinstance(other, Term):
            return _record(PRODUCT, self, other)
        factor = float(other)
        return Term(self.recording, self.step, self.factor * factor, self.offset * factor) if factor else 0.0

    def __neg__(self) -> Number:
        return self * -1.0

    def __sub__(self, other: Number) -> Number:
        return self + -other

    def __rsub__(self, other: Number) -> Number:
        return -self + other

    def __truediv__(self, divisor: float) -> Number:
        return self * (1 / divisor)

    __radd__, __rmul__ = __add__, __mul__


def _record(operation: int, a: Number, b: Number = 0.0) -> Term:
    recording = (a if isinstance(a, Term) else b).recording
    a, b = (each if isinstance(each, Term) else Term(recording, GIVEN, 0.0, float(each)) for each in (a, b))
    key = operation, a.step, b.step, a.factor, a.offset, b.factor, b.offset
    return Term(recording, recording.setdefault(key, INPUTS + len(recording)))


def _function(operation: int, plain: Callable[..., Number]) -> Callable[..., Number]:
    def function(*operands: Number) -> Number:
        return _record(operation, *operands) if any(isinstance(a, Term) for a in operands) else plain(*operands)

    return function


square = _function(SQUARE, np.square)
cos, sin = _function(COS, np.cos), _function(SIN, np.sin)
#: The square root of a number, or zero for a negative one.
root = _function(ROOT, lambda a: np.sqrt(np.maximum(a, 0.0)))
#: 1 / a, for a above zero.
inverse = _function(INVERSE, lambda a: 1 / np.maximum(a, 1e-150))
#: One value near those that a number takes over a box. It may steer a bound that holds for any value.
frozen = _function(FROZEN, lambda a: a)
#: Some value from the first to the second, which are the same for a single pose.
between = _function(BETWEEN, lambda low, high: high)
_lesser = _function(LEAST, np.minimum)


def least(first: Number, *others: Number) -> Number:
    """The least of some numbers."""
    for other in others:
        first = _lesser(first, other)
    return first


def greatest(*numbers: Number) -> Number:
    """The greatest of some numbers."""
    return -least(*(-number for number in numbers))


def record(
    formula: Callable[[Sequence[Number], Sequence[Number], Sequence[Number]], Sequence[Number]],
    free: Sequence[Free] = (),
    *,
    equations: int = 0,
    every: bool = False,
) -> Tape:
    """The tape of `formula(point, free coordinates, given numbers)`, which returns the rows."""
    recording: dict[Any, int] = {}
    inputs = [Term(recording, step) for step in range(INPUTS)]
    varied = [inputs[FREE + n] if each.high > each.low else each.low for n, each in enumerate(free)]
    rows = formula(inputs[:FREE], varied, inputs[GIVEN:])
    assert len(rows) <= MAX_ROWS
    ends = [_record(SUM, row, Term(recording, GIVEN, 0.0)).step for row in rows]
    listed = [(SUM, 0, 0, 0.0, 0.0, 0.0, 0.0)] * INPUTS + list(recording)
    users, axes = [0] * len(listed), [1, 2, 4] + [0] * (len(listed) - FREE)
    for row, end in enumerate(ends):
        users[end] |= 1 << row
    for step in reversed(range(INPUTS, len(listed))):
        for operand in listed[step][1:3]:
            users[operand] |= users[step]
    for step in range(INPUTS, len(listed)):
        axes[step] = axes[listed[step][1]] | axes[listed[step][2]]
    changes = np.r_[np.flatnonzero(np.diff(users)) + 1, len(listed)]
    skips = changes[np.searchsorted(changes, np.arange(len(listed)), side="right")]
    table = np.array(listed)
    return Tape(
        np.column_stack([table[:, :3].astype(np.int64), users, skips]),
        np.ascontiguousarray(table[:, 3:]),
        np.array([(end, axes[end]) for end in ends], np.int64).reshape(-1, 2),
        np.array([*free, *[Free(0.0, 0.0, 0.0)] * (3 - len(free))], float),
        equations,
        not equations and (every or not any(each.high > each.low for each in free)),
    )

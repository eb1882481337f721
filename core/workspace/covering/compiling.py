"""Teaches numba the interval operators, the marked formulas and each mechanism's `margin`.

A kernel finds the mechanism from the *type* of its design tuple. Passing a compiled function
instead would defeat the disk cache.
"""

import operator
from collections.abc import Callable
from typing import Any

from numba.core.compiler_lock import global_compiler_lock
from numba.extending import overload, register_jitable

from core.workspace.covering.interval import FORMULAS, Function, Interval, enclose

_OPTIONS = {"error_model": "numpy", "fastmath": False, "forceinline": True}


def helper(function: Function) -> Function:
    """A function that only kernels call. It compiles faster than a kernel, as it needs no entry from Python."""
    register_jitable(**_OPTIONS)(function)
    return function


def margin(self: Any, rule: int, leg: int, x: Interval, y: Interval, z: Interval) -> Interval:
    """The margin of a design tuple by which a box keeps one rule; below zero, the rule is broken."""
    result: Interval = self.margin(rule, leg, x, y, z)
    return result


def register_formulas() -> None:
    """Make the formulas marked since the last call known to the compiler."""
    while FORMULAS:
        helper(FORMULAS.pop())


def _is_interval(numba_type: Any) -> bool:
    return getattr(numba_type, "instance_class", None) is Interval


def _extend(operation: Any, chooser: Any) -> None:
    """Overload one of Python's operators. That replaces numba's type for it, which breaks a compilation under way."""
    with global_compiler_lock:
        overload(operation, jit_options=_OPTIONS, strict=False)(chooser)


def _teach(operation: Callable[..., Any], method: Callable[..., Any]) -> None:
    _extend(operation, lambda self, other: method if _is_interval(self) else None)


def _enclose(value: Any) -> Any:
    if _is_interval(value):
        return lambda value: value
    return lambda value: Interval(float(value), float(value))


_teach(operator.add, Interval.__add__)
_teach(operator.sub, Interval.__sub__)
_teach(operator.mul, Interval.__mul__)
_teach(operator.truediv, Interval.__truediv__)
_extend(operator.neg, lambda self: Interval.__neg__ if _is_interval(self) else None)
overload(enclose, jit_options=_OPTIONS, strict=False)(_enclose)
overload(margin, jit_options=_OPTIONS, strict=False)(lambda self, rule, leg, x, y, z: self.instance_class.margin)
register_formulas()

"""Compiled kernels: numba with a safe disk cache, and threads to run them on.

Importing this module imports numba, which is slow: import kernel modules only when their work is wanted.
"""

import functools
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar, overload

import numba

from core.base.running.kernel_cache import attach_cache
from core.base.running.processor import thread_count

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def parallel_map(function: Callable[[Item], Outcome], items: Iterable[Item]) -> list[Outcome]:
    """Apply `function`, which should spend its time in kernels, on every core. The order is kept.

    numba's own `prange` is not used: its default thread layer aborts when two threads use it at once.
    """
    with ThreadPoolExecutor(thread_count()) as pool:
        try:
            return list(pool.map(function, items))
        finally:
            pool.shutdown(cancel_futures=True)


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(**options: Any) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """`numba.njit` without the interpreter lock, cached on disk where the cache folder can be written.

    Use it as `@kernel`, or with further numba options as `@kernel(inline="always")`.
    """
    if function is None:
        return functools.partial(kernel, **options)
    return attach_cache(numba.njit(**{"nogil": True, "error_model": "numpy", **options})(function))

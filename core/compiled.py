"""Compiled kernels: numba with a safe disk cache, and threads to run them on.

Importing this module imports numba, which is slow: import kernel modules only when their work is wanted.
"""

import contextlib
import functools
import hashlib
import os
import pickle
import re
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar, overload

import numba
from numba.core import caching

from core import __version__
from core.folders import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_ROOT = Path(__file__).parent


def thread_count() -> int:
    """The cores that this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def parallel_map(function: Callable[[Item], Outcome], items: Iterable[Item]) -> list[Outcome]:
    """Apply `function`, which should spend its time in kernels, on every core. The order is kept.

    numba's own `prange` is not used: its default thread layer aborts when two tabs compute at once.
    """
    with ThreadPoolExecutor(thread_count()) as pool:
        try:
            return list(pool.map(function, items))
        finally:
            pool.shutdown(cancel_futures=True)


@functools.cache
def _source_stamp(package: str) -> str:
    """A hash of every kernel file of a tool, and of the files of that tool which they import.

    numba watches only a kernel's own file, so it would keep running old code after a change to a kernel it calls.
    """
    digest = hashlib.sha256(__version__.encode())
    if getattr(sys, "frozen", False):
        program = Path(sys.executable).stat()
        digest.update(f"{program.st_size} {program.st_mtime}".encode())
    else:
        sources = {path: path.read_bytes() for path in sorted((_ROOT / package).rglob("*.py"))}
        used = [path for path, source in sources.items() if b"core.compiled" in source]
        for path in used:  # the list grows by the files that these import
            digest.update(sources[path])
            imports = b" ".join(re.findall(rb"^from core\.(?:[^(\n]*\([^)]*\)|.*)", sources[path], re.MULTILINE))
            words = set(re.findall(r"\w+", imports.decode()))
            used += [other for other in sources if other.stem in words and other not in used]
    return digest.hexdigest()


class _Locator(caching.UserWideCacheLocator):
    """Puts a kernel in the user's cache folder, apart from those of any other copy of the program."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._module = function.__module__

    def get_cache_path(self) -> str:
        program = Path(sys.executable) if getattr(sys, "frozen", False) else _ROOT
        return str(cache_folder() / "kernels" / hashlib.sha256(bytes(program)).hexdigest()[:8] / self._module)

    def get_source_stamp(self) -> object:
        top, _, rest = self._module.partition(".")
        return _source_stamp(rest.partition(".")[0]) if top == "core" else super().get_source_stamp()


class _CacheFiles(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class _Cache(caching.FunctionCache):
    """A cache that may fail: a damaged file or a full disk costs a compilation and nothing else."""

    _impl_class = _CacheFiles

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except (OSError, EOFError, pickle.UnpicklingError):
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
            super().save_overload(signature, compiled)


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
    dispatcher = numba.njit(**{"nogil": True, "error_model": "numpy", **options})(function)
    with contextlib.suppress(RuntimeError):  # raised when the cache folder is read-only
        dispatcher._cache = _Cache(function)
    return dispatcher

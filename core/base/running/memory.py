"""Giving freed memory back to the system."""

import contextlib
import ctypes
import sys


def release_freed_memory() -> None:
    """glibc keeps what large arrays took until it is asked. Other systems need no asking."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError, AttributeError):
            ctypes.CDLL(None).malloc_trim(0)

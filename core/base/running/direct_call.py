"""What release 1.0 had as `core.apart`. Models now run in worker processes, so nothing needs a process of its own."""

from collections.abc import Callable
from typing import Any, TypeVar

Outcome = TypeVar("Outcome")


def apart(function: Callable[..., Outcome], *arguments: Any) -> Outcome:
    """Call the function."""
    return function(*arguments)

"""The explicit finite element simulation of a pressing. `record` and `resolution` can be read without the compiler."""

import importlib
from typing import Any


def __getattr__(name: str) -> Any:
    """The names of `simulation`, which release 1.0 had under this path."""
    if name.startswith("__") or name in ("element", "record", "resolution", "simulation", "stepping", "workpiece"):
        raise AttributeError(name)
    return getattr(importlib.import_module(f"{__name__}.simulation"), name)

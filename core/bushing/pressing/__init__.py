"""The explicit finite element simulation of a pressing. `record` and `resolution` can be read without the compiler."""

import importlib
import importlib.util
from typing import Any


def __getattr__(name: str) -> Any:
    """The names of `simulation`, which release 1.0 had under this path."""
    if name.startswith("__") or importlib.util.find_spec(f"{__name__}.{name}"):
        raise AttributeError(name)
    return getattr(importlib.import_module(f"{__name__}.simulation"), name)

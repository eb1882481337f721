"""What this machine's processor offers."""

import os
import platform

_IS_X86 = platform.machine().lower() in ("x86_64", "amd64")
#: What the installers' kernels are compiled for: Intel since 2013 and AMD since 2015, or any 64-bit ARM.
SHIPPED_TARGET = {"NUMBA_CPU_NAME": "x86-64-v3" if _IS_X86 else "generic", "NUMBA_CPU_FEATURES": ""}
_LEVEL_3 = {"AVX2", "FMA3", "F16C"}  # as numpy names the level before 2.4; processors with these have all of it


def thread_count() -> int:
    """The cores that this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def has_current_processor() -> bool:
    """Whether it can run code for `SHIPPED_TARGET`. numpy has asked it already, and the compiler is slow to load."""
    import numpy as np

    extensions = np.show_config("dicts")["SIMD Extensions"]
    found = {*extensions.get("baseline", ()), *extensions.get("found", ())}
    return not _IS_X86 or "X86_V3" in found or found >= _LEVEL_3

"""Where a tool's compiled kernels are kept. A folder's name holds the stamp of the source that they were made from."""

import contextlib
import functools
import hashlib
import os
import shutil
import sys
from pathlib import Path

import resources
from core import __version__
from core.base.running.folders import cache_folder
from core.base.running.processor import has_current_processor

SHIPPED = resources.FOLDER / "kernels"  # made by the installers' build; a checkout has none
STAMP_FILE, _COMPLETE_FILE = "stamp", "complete"

_ROOT = Path(__file__).parents[3]
NOT_COMPILED = (
    "model",
    "findings",
    "views",
    "exports",
    "presentation",
)  # of a tool's skeleton; no kernel may import from these


def package_of(module: str) -> str:
    """The tool's package that a module of the core lies in."""
    steps = module.split(".")
    return ".".join(steps[: 3 if steps[1:2] == ["machines"] else 2])


@functools.cache
def source_stamp(package: str) -> str:
    """A hash of all the files of a package that can end up in a kernel.

    numba would watch only a kernel's own file, and keep running old code after a change to a kernel that it calls.
    A bundle has no source, so its build records the stamp.
    """
    if getattr(sys, "frozen", False):
        return (SHIPPED / package / STAMP_FILE).read_text(encoding="ascii")
    folder = _ROOT.joinpath(*package.split("."))
    digest = hashlib.sha256(__version__.encode() + Path(__file__).with_name("compiled.py").read_bytes())
    for path in sorted(folder.rglob("*.py")):
        name = path.relative_to(folder).with_suffix("")
        if name.parts[0] not in NOT_COMPILED:
            digest.update(name.as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:20]


@functools.cache
def user_folder(package: str, stamp: str) -> Path:
    """The folder in the user's cache, apart from those of any other copy of the program. Older ones are removed."""
    program = Path(sys.executable) if getattr(sys, "frozen", False) else _ROOT
    kernels = cache_folder() / "kernels" / hashlib.sha256(bytes(program)).hexdigest()[:8]
    folder = kernels / f"{package}-{stamp}"
    with contextlib.suppress(OSError):
        for other in kernels.iterdir():
            if other != folder and other.name.startswith((f"{package}-", f"{package}.")):
                shutil.rmtree(other, ignore_errors=True)
    return folder


def is_compiled(package: str) -> bool:
    """Whether all of a package's kernels are at hand, or there is nowhere to put them."""
    if uses_shipped_kernels() and (SHIPPED / package / source_stamp(package)).is_dir():
        return True
    folder = user_folder(package, source_stamp(package))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return True
    return (folder / _COMPLETE_FILE).exists() or not os.access(folder, os.W_OK)


def mark_compiled(package: str) -> None:
    """Record that all of a package's kernels are in the user's folder."""
    with contextlib.suppress(OSError):
        (user_folder(package, source_stamp(package)) / _COMPLETE_FILE).touch()


def uses_shipped_kernels() -> bool:
    """Whether there are kernels from the build that this processor can run. If not, it compiles its own."""
    return SHIPPED.is_dir() and has_current_processor()

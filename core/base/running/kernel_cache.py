"""The disk cache of compiled kernels. All use of numba's private interfaces for it is in this file.

Each kernel and signature is one file, which is renamed into place and begins with the hash of the rest. There is no
index to fall out of step, so a failed write or a damaged file costs a compilation and nothing else.
"""

import contextlib
import hashlib
import inspect
import os
import pickle
import secrets
import sys
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import compiler, serialize

from core.base.running.kernel_folders import SHIPPED, package_of, source_stamp, user_folder, uses_shipped_kernels
from core.base.running.processor import SHIPPED_TARGET

_DIGEST_BYTES = hashlib.sha256().digest_size

if uses_shipped_kernels():  # a kernel's file is named after its target, so code for another is never loaded
    os.environ.update(SHIPPED_TARGET)
    numba.config.reload_config()


def attach_cache(dispatcher: Any) -> Any:
    """Make a numba function keep its machine code on disk. One whose source cannot be read is left as it is."""
    with contextlib.suppress(OSError, TypeError):
        dispatcher._cache = _Cache(dispatcher.py_func)
    return dispatcher


class _Cache:
    """What numba's dispatcher expects of a cache."""

    def __init__(self, function: Any) -> None:
        self._function = function
        if function.__module__.startswith("core."):
            package = package_of(function.__module__)
            stamp = source_stamp(package)
        else:
            source = Path(inspect.getfile(function))
            package = f"script-{hashlib.sha256(bytes(source.absolute())).hexdigest()[:8]}"
            stamp = hashlib.sha256(source.read_bytes()).hexdigest()[:20]
        self.cache_path = user_folder(package, stamp)
        self._folders = (SHIPPED / package / stamp, self.cache_path)

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        name = self._file_name(signature, context.codegen())
        for folder in self._folders:
            try:
                content = (folder / name).read_bytes()
            except OSError:
                continue
            if hashlib.sha256(content[_DIGEST_BYTES:]).digest() == content[:_DIGEST_BYTES]:
                stored_signature, code = pickle.loads(content[_DIGEST_BYTES:])
                if stored_signature == signature:
                    return compiler.CompileResult._rebuild(context, *code)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals or compiled.lifted:
            return  # such code holds addresses of this process
        content = serialize.dumps((signature, compiled._reduce()))
        temporary = self.cache_path / f"{secrets.token_hex(6)}.tmp"
        try:
            self.cache_path.mkdir(parents=True, exist_ok=True)
            temporary.write_bytes(hashlib.sha256(content).digest() + content)
            temporary.replace(self.cache_path / self._file_name(signature, compiled.codegen))
        except OSError:
            with contextlib.suppress(OSError):
                temporary.unlink()

    def flush(self) -> None:
        """Nothing is held in memory."""

    def _file_name(self, signature: Any, generator: Any) -> str:
        function = self._function
        closure = [serialize.dumps(cell.cell_contents) for cell in function.__closure__ or ()]
        versions = numba.__version__, np.__version__, sys.version_info[:2]
        key = (function.__module__, function.__qualname__, function.__code__.co_firstlineno, closure, str(signature))
        digest = hashlib.sha256(repr((key, versions, generator.magic_tuple())).encode()).hexdigest()[:24]
        return f"{function.__name__.strip('<>')}-{digest}.kernel"

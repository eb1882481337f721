"""Running a function in a process of its own, for library calls that would freeze the window.

manifold3d holds the interpreter lock while it takes in a large mesh, so a thread is not enough.
"""

import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

Outcome = TypeVar("Outcome")

FLAG = "--run-apart"

wanted = False  # set by the window; a script or the command line has nothing to keep moving


def apart(function: Callable[..., Outcome], *arguments: Any) -> Outcome:
    """Call a module's function with arguments that can be pickled. If no process can do it, it is done here."""
    if wanted:
        program = [] if getattr(sys, "frozen", False) else [Path(__file__).parent.parent / "main.py"]
        try:
            with tempfile.TemporaryDirectory(prefix="mechdesk-") as folder:  # which only this user can write
                (path := Path(folder, "call")).write_bytes(pickle.dumps((function, arguments)))
                subprocess.run([sys.executable, *program, FLAG, path], check=True, stderr=subprocess.DEVNULL)
                outcome: Outcome = pickle.loads(path.read_bytes())
                return outcome
        except (OSError, subprocess.CalledProcessError):
            pass  # the call below raises the function's own error, if that was the cause
    return function(*arguments)


def serve(name: str) -> int:
    """The other end of `apart`: replace the call in a file by its outcome."""
    path = Path(name)
    function, arguments = pickle.loads(path.read_bytes())
    path.write_bytes(pickle.dumps(function(*arguments)))
    return 0

"""An Xvfb display with software OpenGL, for tests, benchmarks and screenshots."""

import atexit
import os
import shutil
import subprocess
import sys


def use_virtual_display(width: int = 1366, height: int = 768) -> None:
    """On Linux with Xvfb, make this process and its children draw on a display of their own, until it ends."""
    if sys.platform != "linux" or not shutil.which("Xvfb"):
        return
    reading, writing = os.pipe()
    command = [
        "Xvfb",
        "-displayfd",
        str(writing),
        "-screen",
        "0",
        f"{width}x{height}x24",
        "-dpi",
        "96",
        "-nolisten",
        "tcp",
        "-noreset",
    ]
    # setpriv ends the server with this process, even if that is killed.
    guard = ["setpriv", "--pdeathsig", "TERM"] if shutil.which("setpriv") else []
    server = subprocess.Popen(
        [*guard, *command], pass_fds=[writing], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    os.close(writing)
    with os.fdopen(reading) as pipe:
        number = pipe.readline().strip()
    if not number:
        raise RuntimeError("Xvfb did not start")
    if not guard:
        atexit.register(server.terminate)
    os.environ.pop("WAYLAND_DISPLAY", None)
    os.environ.update(DISPLAY=f":{number}", QT_QPA_PLATFORM="xcb", LIBGL_ALWAYS_SOFTWARE="1")

"""Whether a window can be opened. It uses the standard library alone, so the set-up script can ask too."""

import os
import sys

NO_DISPLAY = """mechdesk: there is no display, so the window cannot open. These commands need none:
    mechdesk examples hob > hob.toml
    mechdesk run hob.toml --export out
In a checkout, write `python tools/dev.py start` for `mechdesk`."""


def has_display() -> bool:
    """False on a Linux machine with neither X11 nor Wayland, unless Qt was told which platform to use."""
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    return named or sys.platform in ("win32", "darwin")

"""The calculation report of any tool, as PDF or self-contained HTML. It needs no display."""

import os
import sys

from core.base.running.folders import cache_folder

if getattr(sys, "frozen", False):
    # PyInstaller points matplotlib at a new folder on every launch, which makes it search all fonts each time.
    os.environ["MPLCONFIGDIR"] = str(cache_folder() / "matplotlib")

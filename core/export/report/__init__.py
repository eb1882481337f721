"""The calculation report of any tool, as PDF or self-contained HTML. It needs no display."""

import os
import sys

from core.base.running.folders import cache_folder

if getattr(sys, "frozen", False):
    # A bundle keeps its list of fonts apart from that of any matplotlib that the user has installed.
    os.environ["MPLCONFIGDIR"] = str(cache_folder() / "matplotlib")

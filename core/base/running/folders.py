"""Where Mechdesk keeps a user's cache, settings, logs and autosaves. MECHDESK_HOME moves them all."""

import os
from pathlib import Path

import platformdirs

_NAME = "mechdesk"


def cache_folder() -> Path:
    """Compiled kernels and font lists. It may be deleted at any time."""
    home = os.environ.get("MECHDESK_HOME")
    return Path(home, "cache") if home else platformdirs.user_cache_path(_NAME, appauthor=False)


def state_folder() -> Path:
    """Settings, the error log and autosaves. MECHDESK_STATE moves these alone."""
    if state := os.environ.get("MECHDESK_STATE"):
        return Path(state)
    home = os.environ.get("MECHDESK_HOME")
    return Path(home, "state") if home else platformdirs.user_state_path(_NAME, appauthor=False)

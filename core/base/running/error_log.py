"""The log of unexpected errors. The user sees a short message; the traceback goes here."""

import datetime
import traceback

from core import __version__
from core.base.running.folders import state_folder

_MAX_LOG_BYTES = 2**20  # a longer log is moved aside, in place of the one before it


def log_error(error: BaseException) -> str:
    """Append the error to the log, and return the message for the user."""
    path = state_folder() / "errors.log"
    heading = f"{datetime.datetime.now().isoformat(timespec='seconds')} Mechdesk {__version__}\n"
    message = f"Unexpected error ({type(error).__name__}: {str(error)[:200]})."
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MAX_LOG_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(heading + "".join(traceback.format_exception(error)) + "\n")
    except OSError:
        return f"{message} The log {path} could not be written."
    return f"{message} The details are in {path}"

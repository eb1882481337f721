"""The engineering behind Mechdesk, and its scripting interface. Nothing here imports Qt.

Each tool is a package, such as `core.hob`, whose `__init__` names what is public.
"""

from core.errors import Cancelled, InputError
from core.job import Job

__version__ = "1.0.0"

__all__ = ["Cancelled", "InputError", "Job", "__version__"]

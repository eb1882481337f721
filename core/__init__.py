"""The engineering behind Mechdesk, and its scripting interface. Nothing here imports Qt.

Each tool is a package, such as `core.hob`, whose `__init__` names what is public.
"""

import sys

from core.base.running.errors import Cancelled, InputError
from core.base.running.job import Job
from core.moved import MovedModules

__version__ = "2.0.0"

__all__ = ["Cancelled", "InputError", "Job", "__version__"]

sys.meta_path.insert(0, MovedModules())

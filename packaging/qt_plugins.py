"""Run first in a bundle: tell Qt where its plugins are, without loading it.

PyInstaller's own hook loads Qt into every process. That slows the command line and the workers, and PySide's import
hook then sees pydantic half loaded, which now and then stops the start.
"""

import os
import sys
from pathlib import Path

_QT = Path(vars(sys)["_MEIPASS"], "PySide6" if sys.platform == "win32" else "PySide6/Qt")
os.environ["QT_PLUGIN_PATH"] = str(_QT / "plugins")

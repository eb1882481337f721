"""What is left out of a bundle, because no run of Mechdesk loads it. `packaging/deb_trial.py` lists further candidates.

Some files that no trial loads stay, since other desktops do load them: Qt's plugins for input methods, the desktop
portal, EGL and window decorations, and on Windows its software OpenGL.
"""

import re
import subprocess
import sys
from pathlib import Path

_QT = "Concurrent DBus Designer Help Network PrintSupport Qml Quick QuickWidgets Sql SvgWidgets Test UiTools Xml"
_PACKAGES = """
    IPython click codac curses hypothesis mypy pandas psutil pygments pypdf pytest readline rich setuptools tkinter
    PIL.ImageQt PIL.ImageTk PIL._avif PIL._imagingtk lxml.html lxml.isoschematron lxml.objectify
    pydantic.mypy pydantic.v1 pyqtgraph.examples pyqtgraph.jupyter pyqtgraph.opengl scipy.datasets scipy.io scipy.odr
"""
UNUSED_MODULES = [*(f"PySide6.Qt{name}" for name in _QT.split()), *_PACKAGES.split()]

_UNUSED_FILES = re.compile(
    r"(omp|tbb)pool|Qt/?translations|PySide6/translations|sample_data|pyqtgraph/(examples|colors/maps)"
    r"|mpl-data/(images|fonts/(afm|pdfcorefonts))|lxml/isoschematron|DarkGarden"
    r"|plugins/(egldeviceintegrations|generic|networkinformation|tls)/"
    r"|(qgtk3|qvnc|qlinuxfb|qeglfs|qminimal|qvkkhrdisplay|qdirect2d|virtualkeyboard)[^/]*$"
    r"|imageformats/(?!(lib)?q(svg|ico)\b)|Qt6?(EglFS|EglFs|Network|Pdf|Qml|Quick|VirtualKeyboard)"
)
# Of the system's own libraries, only those that a desktop may lack go in. The rest must match its graphics driver.
_SYSTEM_FOLDERS = ("/lib/x86_64", "/usr/lib/x86_64", "/lib/aarch64", "/usr/lib/aarch64")
_BUNDLED_SYSTEM = re.compile(
    r"lib(xcb-(cursor|icccm|image|keysyms|render-util|shape|util|xkb)|xkbcommon"
    r"|python|ffi|ssl|crypto|bz2|lzma|expat|uuid)"
)
# Not every library: strip can spoil one whose search path was rewritten for its wheel.
_WITH_SYMBOLS = ("libpython*", "python3*/lib-dynload/*", "llvmlite/*/*", "ezdxf/*/*", "fontTools/**/*", "kiwisolver/*")


def is_wanted(entry: tuple[str, str, str]) -> bool:
    """Whether a file of PyInstaller's analysis, given as its name, source and kind, goes into the bundle."""
    name, source, kind = Path(entry[0]).as_posix(), entry[1], entry[2]
    if sys.platform == "linux" and source.startswith(_SYSTEM_FOLDERS):
        return bool(_BUNDLED_SYSTEM.match(name))
    return not _UNUSED_FILES.search(name) and not (kind == "SYMLINK" and _UNUSED_FILES.search(source))


def strip_symbols(internal: Path) -> None:
    """On Linux, drop the debugger's tables from the libraries that come with large ones."""
    found = [path for pattern in _WITH_SYMBOLS for path in internal.glob(pattern) if ".so" in path.suffixes]
    subprocess.run(["strip", "--strip-unneeded", *found], check=True)

# The PyInstaller bundle for all three systems. packaging/build.py runs it, after making the icons.
import re
import sys
from pathlib import Path

ROOT = Path(SPECPATH).parent
BUILD = ROOT / "build"
sys.path[:0] = [str(ROOT), SPECPATH]

from notices import notices_text

from core import __version__

UNUSED_QT = "Concurrent DBus Designer Help Network PrintSupport Qml Quick QuickWidgets Sql SvgWidgets Test UiTools Xml"
UNUSED = "IPython PIL.ImageQt codac hypothesis mypy pandas psutil pydantic.mypy pydantic.v1 pytest setuptools tkinter"
LEFT_OUT = re.compile(
    r"(omp|tbb)pool|Qt/?translations|PySide6/translations|sample_data|pyqtgraph/(examples|colors/maps)|mpl-data/(images|fonts/(afm|pdfcorefonts))"
    r"|plugins/(egldeviceintegrations|generic|networkinformation|tls)/"
    r"|(qgtk3|qvnc|qlinuxfb|qeglfs|qminimal|qvkkhrdisplay|virtualkeyboard)[^/]*$"
    r"|imageformats/(?!(lib)?q(svg|ico)\b)|Qt6?(EglFS|EglFs|Network|Pdf|Qml|Quick|VirtualKeyboard)"
)
# Of the system's own libraries, only those that a desktop may lack go in. The rest must match its graphics driver.
BUNDLED_SYSTEM = re.compile(
    r"lib(xcb-(cursor|icccm|image|keysyms|render-util|shape|util|xkb)|xkbcommon|python|ffi|ssl|crypto|bz2|lzma|expat|uuid)"
)


def wanted(entry):
    name, source = Path(entry[0]).as_posix(), entry[1]
    if sys.platform == "linux" and source.startswith(("/lib/x86_64", "/usr/lib/x86_64", "/lib/aarch64", "/usr/lib/aarch64")):
        return bool(BUNDLED_SYSTEM.match(name))
    return not LEFT_OUT.search(name) and not (entry[2] == "SYMLINK" and LEFT_OUT.search(source))


analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    # Tools, and what a worker is asked to call, are imported by name, so the analysis cannot find them.
    hiddenimports=[
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for path in (ROOT / "core").rglob("*.py")
    ],
    datas=[
        *((str(ROOT / "resources" / name), f"resources/{name}") for name in ("data", "examples")),
        *((str(ROOT / "docs" / name), f"resources/manual/{name}") for name in ("tools", "images")),
        (str(ROOT / "resources" / "icon.svg"), "resources"),
        (str(BUILD / "kernels"), "resources/kernels"),
    ],
    excludes=[*(f"PySide6.Qt{name}" for name in UNUSED_QT.split()), *UNUSED.split()],
    hooksconfig={"matplotlib": {"backends": ["Agg", "SVG"]}},
)
binaries, datas = list(filter(wanted, analysis.binaries)), list(filter(wanted, analysis.datas))
notices = BUILD / "THIRD-PARTY-NOTICES.txt"
notices.write_text(notices_text(source for _, source, _ in [*analysis.pure, *binaries]), encoding="utf-8")
datas.append((notices.name, str(notices), "DATA"))

archive = PYZ(analysis.pure)
icon = None if sys.platform == "linux" else str(BUILD / ("mechdesk.ico" if sys.platform == "win32" else "mechdesk.icns"))
# Windows needs one program for the console and another that opens no console behind the window.
consoles = {"mechdesk": sys.platform != "darwin"} | ({"mechdesk-window": False} if sys.platform == "win32" else {})
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)
    for name, console in consoles.items()
]
bundle = COLLECT(*programs, binaries, datas, name="mechdesk", upx=False)
if sys.platform == "darwin":
    BUNDLE(bundle, name="Mechdesk.app", icon=icon, bundle_identifier="mechdesk", version=__version__)

# The PyInstaller bundle for all three systems. packaging/build.py runs it, after making the icons.
import plistlib
import sys
from pathlib import Path

ROOT = Path(SPECPATH).parent
BUILD = ROOT / "build"
sys.path[:0] = [str(ROOT), SPECPATH]

from contents import UNUSED_MODULES, is_wanted
from notices import notices_text

from core import __version__

analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    # Tools, and what a worker is asked to call, are imported by name, so the analysis cannot find them.
    hiddenimports=sorted(
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for path in (ROOT / "core").rglob("*.py")
    ),
    datas=[
        *((str(ROOT / "resources" / name), f"resources/{name}") for name in ("data", "examples")),
        *((str(ROOT / "docs" / name), f"resources/manual/{name}") for name in ("tools", "images")),
        (str(ROOT / "resources" / "icon.svg"), "resources"),
    ],
    excludes=[*UNUSED_MODULES, "__main__"],  # PyInstaller would add that itself, and then distrust its own cache
    hooksconfig={"matplotlib": {"backends": ["Agg", "SVG"]}},
)
binaries, datas = list(filter(is_wanted, analysis.binaries)), list(filter(is_wanted, analysis.datas))
# Every build writes the kernels anew. As part of the analysis they would make PyInstaller repeat it.
kernels = [path for path in (BUILD / "kernels").rglob("*") if path.is_file()]
datas += [(str("resources" / path.relative_to(BUILD)), str(path), "DATA") for path in kernels]
notices = BUILD / "THIRD-PARTY-NOTICES.txt"
notices.write_text(notices_text(source for _, source, _ in [*analysis.pure, *binaries]), encoding="utf-8")
datas.append((notices.name, str(notices), "DATA"))

# Matplotlib's hook would leave a temporary folder behind each worker that is stopped; Mechdesk has its own cache.
scripts = [script for script in analysis.scripts if script[0] not in ("pyi_rth_pyside6", "pyi_rth_mplconfig")]
scripts.insert(0, ("qt_plugins", str(Path(SPECPATH, "qt_plugins.py")), "PYSOURCE"))

archive = PYZ(analysis.pure)
icon = None if sys.platform == "linux" else str(BUILD / ("mechdesk.ico" if sys.platform == "win32" else "mechdesk.icns"))
# Windows needs one program for the console and another that opens no console behind the window.
consoles = {"mechdesk": sys.platform != "darwin"} | ({"mechdesk-window": False} if sys.platform == "win32" else {})
programs = [
    EXE(archive, scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)
    for name, console in consoles.items()
]
bundle = COLLECT(*programs, binaries, datas, name="mechdesk", upx=False)
if sys.platform == "darwin":
    plist = plistlib.loads(Path(SPECPATH, "macos", "Info.plist").read_bytes())
    BUNDLE(bundle, name="Mechdesk.app", icon=icon, bundle_identifier="mechdesk", version=__version__, info_plist=plist)

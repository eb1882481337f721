"""Build this system's installers into dist/: `python tools/dev.py package`.

Linux: a .deb and a portable archive. Windows: an NSIS installer. macOS: an app bundle in a zip file.
"""

import argparse
import io
import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
BUNDLE = DIST / "mechdesk"
NOTICES = "THIRD-PARTY-NOTICES.txt"
sys.path.insert(0, str(ROOT))

from contents import strip_symbols  # noqa: E402

from core import __version__  # noqa: E402

WINDOWS_INSTALLER = DIST / f"mechdesk-{__version__}-setup.exe"


def run(*command: str | Path) -> None:
    """Run a step, and stop if it fails."""
    subprocess.run(command, check=True, cwd=ROOT)


def make_icons() -> None:
    """The Windows and macOS icons, from the SVG."""
    from PIL import Image
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    image = QImage(512, 512, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icon.svg")).render(painter)
    image.save(str(BUILD / "mechdesk.png"))
    for suffix in ("ico", "icns"):
        Image.open(io.BytesIO((BUILD / "mechdesk.png").read_bytes())).save(BUILD / f"mechdesk.{suffix}")


def make_archive() -> Path:
    """The bundle as it is, to be unpacked anywhere."""

    def anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo:
        member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
        return member

    path = DIST / f"mechdesk-{__version__}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(path, "w:gz", compresslevel=6) as archive:
        archive.add(BUNDLE, "mechdesk", filter=anonymous)
    return path


def make_deb(*, quick: bool) -> Path:
    """The bundle in /opt, with the command, menu entry, icon and file type."""
    tree = BUILD / "deb"
    shutil.rmtree(tree, ignore_errors=True)
    shutil.copytree(BUNDLE, tree / "opt" / "mechdesk", symlinks=True)
    for source, target in {
        HERE / "linux" / "mechdesk.desktop": "applications/mechdesk.desktop",
        HERE / "linux" / "mechdesk.xml": "mime/packages/mechdesk.xml",
        ROOT / "resources" / "icon.svg": "icons/hicolor/scalable/apps/mechdesk.svg",
        BUILD / "mechdesk.png": "icons/hicolor/512x512/apps/mechdesk.png",
        BUILD / NOTICES: "doc/mechdesk/copyright",
    }.items():
        (path := tree / "usr" / "share" / target).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, path)
    for folder in ("usr/bin", "DEBIAN"):
        (tree / folder).mkdir()
    (tree / "usr" / "bin" / "mechdesk").symlink_to("/opt/mechdesk/mechdesk")
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    control = (
        (HERE / "linux" / "control")
        .read_text(encoding="utf-8")
        .format(
            version=__version__,
            architecture=architecture,
            kilobytes=sum(path.lstat().st_size for path in tree.rglob("*")) // 1024,
            glibc=platform.libc_ver()[1],
            libraries=", ".join((HERE / "debian-libraries.txt").read_text(encoding="utf-8").split()),
        )
    )
    (tree / "DEBIAN" / "control").write_text(control, encoding="utf-8")
    run("chmod", "-R", "u=rwX,go=rX", tree)
    path = DIST / f"mechdesk_{__version__}_{architecture}.deb"
    run("dpkg-deb", "--root-owner-group", *(["-Zzstd", "-z1"] if quick else ["-Zxz", "-z2"]), "--build", tree, path)
    return path


def make_windows_installer(bundle: Path, path: Path, *switches: str) -> Path:
    """Compile the NSIS script round a bundle. The script's first lines explain the switches."""
    compiler = shutil.which("makensis") or "C:/Program Files (x86)/NSIS/makensis.exe"
    values = {"VERSION": __version__, "BUNDLE": bundle, "ICON": BUILD / "mechdesk.ico", "OUTPUT": path}
    defined = [*(f"{name}={value}" for name, value in values.items()), *switches]
    run(compiler, "-V2", "-WX", *(f"-D{each}" for each in defined), HERE / "mechdesk.nsi")
    return path


def check_windows_script() -> None:
    """Away from Windows there is no Windows bundle, but the script can be compiled round any file."""
    (sample := BUILD / "nsis-check").mkdir(exist_ok=True)
    shutil.copy(BUILD / NOTICES, sample)
    make_windows_installer(sample, BUILD / "nsis-check.exe").unlink()
    print("The NSIS script compiles.")


def make_bundle() -> None:
    """The program's folder, with its kernels and notices."""
    BUILD.mkdir(exist_ok=True)
    make_icons()
    run(sys.executable, HERE / "kernels.py", BUILD / "kernels")
    run(sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", HERE / "mechdesk.spec")
    shutil.copy(BUILD / NOTICES, BUNDLE)
    if sys.platform == "linux":
        strip_symbols(BUNDLE / "_internal")


def main() -> None:
    """Build."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="compress lightly, and make no portable archive")
    parser.add_argument("--bundle-only", action="store_true", help="stop when dist/mechdesk is complete")
    options = parser.parse_args()
    make_bundle()
    if options.bundle_only:
        return
    if sys.platform == "win32":
        made = [make_windows_installer(BUNDLE, WINDOWS_INSTALLER, *(["QUICK"] if options.quick else []))]
    elif sys.platform == "darwin":
        made = [DIST / f"mechdesk-{__version__}-macos-{platform.machine()}.zip"]
        run("ditto", "-c", "-k", "--keepParent", DIST / "Mechdesk.app", made[0])
    else:
        made = [] if options.quick else [make_archive()]
        if shutil.which("dpkg-deb"):
            made.append(make_deb(quick=options.quick))
        if shutil.which("makensis"):
            check_windows_script()
    for path in made:
        print(f"{path.relative_to(ROOT)}  {path.stat().st_size / 2**20:.0f} MB")


if __name__ == "__main__":
    main()

"""The licence notices of whatever went into a bundle.

The wheels of Qt and Open CASCADE hold no licence texts. Theirs are in licences/, copied word for word.
"""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_NOT_IN_FORCE = re.compile(r"Qt-Commercial|DarkGarden")  # a licence that is not used, and a font that is left out
_HERE = Path(__file__).parent


def notices_text(bundled: Iterable[str]) -> str:
    """The notices of the Python packages and system libraries that the bundled files came from."""
    sources = {Path(source) for source in bundled if source and source != "-"}
    python = [Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)]
    sections = [
        (f"Python {sys.version.split()[0]}", next((_read(path) for path in python if path.exists()), "PSF License 2")),
        *sorted(_packages(sources), key=lambda section: section[0].lower()),
        *_system_libraries(sources),
        *(
            (path.stem, _read(path))
            for path in sorted((_HERE / "licences").iterdir(), key=lambda path: path.name.lower())
        ),
    ]
    rule = "=" * 100
    return _preface() + "".join(f"\n\n{rule}\n{title}\n{rule}\n\n{text.strip()}\n" for title, text in sections)


def _preface() -> str:
    qt, occt = (metadata.version(name).split(".") for name in ("PySide6_Essentials", "cadquery-ocp-novtk"))
    versions = {"qt": ".".join(qt[:3]), "qt_series": ".".join(qt[:2]), "occt": ".".join(occt[:3])}
    return _read(_HERE / "notices-preface.txt").format(**versions)


def _packages(sources: set[Path]) -> Iterator[tuple[str, str]]:
    for package in metadata.distributions():
        files = {Path(str(file.locate())): file for file in package.files or ()}
        if sources & files.keys():
            found = [
                path
                for path, file in files.items()
                if _LICENCE_FILE.search(str(file))
                and not path.suffix.startswith(".py")
                and not _NOT_IN_FORCE.search(str(file))
            ]
            declared = package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or []
            yield (
                f"{package.name} {package.version}",
                "\n\n".join([*(text[:200] for text in declared), *map(_read, found)]),
            )


def _system_libraries(sources: set[Path]) -> Iterator[tuple[str, str]]:
    patterns = [f"*/{path.parent.name}/{path.name}" for path in sources if path.parent.name.endswith("-linux-gnu")]
    if patterns and shutil.which("dpkg-query"):
        owners = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True, check=False)
        for name in sorted({line.partition(":")[0] for line in owners.stdout.splitlines()}):
            if (path := Path("/usr/share/doc", name, "copyright")).exists():
                yield name, _read(path)


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")

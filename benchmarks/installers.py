"""Size and start time of what `python tools/dev.py package` has built (Linux; needs xdotool)."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import ROOT, Row, duration, seconds
from core.design.examples import example, examples
from tools.virtual_display import use_virtual_display

_BUNDLE = ROOT / "dist" / "mechdesk"
_LARGEST = {
    "Open CASCADE": ("OCP", "cadquery_ocp_novtk.libs"),
    "the kernels' compiler": ("llvmlite", "numba"),
    "NumPy and SciPy": ("numpy", "numpy.libs", "scipy", "scipy.libs"),
}
_EXPORTED = ["bushing", "workspace-delta"]  # between them, they load every library that an export needs


def window_time(*command: str | Path) -> float:
    """From starting a program until the display has its window."""

    def start() -> None:
        with subprocess.Popen(command) as program:
            find = ["xdotool", "search", "--onlyvisible", "--pid", str(program.pid)]
            while subprocess.run(find, capture_output=True, check=False).returncode and program.poll() is None:
                pass
            if program.poll() is not None:
                raise RuntimeError(f"{command[0]} ended with no window")
            program.kill()

    return seconds(start)


def first_run_rows() -> Iterator[Row]:
    """Each example twice from the unpacked .deb, with a home folder that is empty at the first."""
    with tempfile.TemporaryDirectory() as root:
        subprocess.run(["dpkg-deb", "--extract", next(_BUNDLE.parent.glob("*.deb")), root], check=True)
        for flags, names in (([], list(examples())), (["--export", "out"], _EXPORTED)):
            times = {name: _twice(Path(root, "opt/mechdesk/mechdesk"), example(name).text, flags) for name in names}
            name, (first, second) = max(times.items(), key=lambda item: item[1][0] - item[1][1])
            what = f"First run over the second, worst of {len(times)} examples{', with every export' if flags else ''}"
            yield Row.time(what, first - second, 1, f"{name}: {duration(first)}, then {duration(second)}")


def _twice(program: Path, design: str, flags: list[str]) -> list[float]:
    with tempfile.TemporaryDirectory() as home:
        Path(home, "design.toml").write_text(design, encoding="utf-8")

        def run() -> None:
            command = [str(program), "run", "design.toml", *flags]
            subprocess.run(command, cwd=home, env={"HOME": home}, check=True, capture_output=True)

        return [seconds(run, 1, warm_up=False) for _ in range(2)]


def megabytes(folder: Path) -> float:
    """The size of a folder's files."""
    return sum(path.lstat().st_size for path in folder.rglob("*")) / 2**20


def rows() -> Iterator[Row]:
    """The figures."""
    if not _BUNDLE.exists():
        yield Row("Installers", "not built")
        return
    use_virtual_display()
    os.environ["MECHDESK_STATE"] = tempfile.mkdtemp(prefix="mechdesk-")
    import PySide6

    ours, whole = megabytes(_BUNDLE / "_internal" / "PySide6"), megabytes(Path(PySide6.__file__).parent)
    qt = f"Qt in it: {ours:.0f} of {whole:.0f} MB"
    yield Row.memory("Installed size", megabytes(_BUNDLE), baseline=qt)
    for name, folders in _LARGEST.items():
        yield Row.memory(f"Of that, {name}", sum(megabytes(_BUNDLE / "_internal" / folder) for folder in folders))
    for name, pattern in (("The .deb", "*.deb"), ("The portable archive", "*.tar.gz")):
        yield from (Row.memory(name, path.stat().st_size / 2**20) for path in _BUNDLE.parent.glob(pattern))
    source = f"from source: {duration(window_time(sys.executable, ROOT / 'main.py'))}"
    yield Row.time("Warm start of the bundle to its window", window_time(_BUNDLE / "mechdesk"), 1.5, source)
    yield from first_run_rows()

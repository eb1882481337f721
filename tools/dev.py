"""Set up a checkout and use it. Only Python 3.11 or newer is needed; everything else is installed here.

python tools/dev.py start [ARGS]    open the window, or run `mechdesk ARGS`
python tools/dev.py test [ARGS]     run the tests; ARGS go to pytest
python tools/dev.py lint            run ruff, mypy and import-linter
python tools/dev.py bench [ARGS]    run the benchmarks
python tools/dev.py package         build this system's installers into dist/
"""

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

QT_PACKAGES = (ROOT / "packaging" / "debian-libraries.txt").read_text(encoding="utf-8").split()
TEST_PACKAGES = ["xvfb"]
BUILD_PACKAGES = ["binutils", "nsis"]


def say(message: str) -> None:
    """Standard output belongs to the command that is run."""
    print(message, file=sys.stderr, flush=True)


def quietly(command: Sequence[str | Path]) -> bool:
    """Run a set-up step with its output on standard error, and say whether it worked."""
    return subprocess.run(command, stdout=sys.stderr, stdin=subprocess.DEVNULL, check=False).returncode == 0


def missing_packages(packages: Sequence[str]) -> list[str]:
    """Those of the Debian packages that are neither installed nor provided; none on another kind of system."""
    if not (shutil.which("dpkg-query") and shutil.which("apt-get")):
        return []
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package} ${Provides}\n"]
    lines = subprocess.run(query, capture_output=True, text=True, check=False).stdout.replace(",", " ").splitlines()
    present = {word for line in lines if line.startswith("installed ") for word in line.split()}
    return [name for name in packages if name not in present]


def install_system(packages: Sequence[str]) -> None:
    """Install what is missing if that needs no password; otherwise print the line to run."""
    if not (missing := missing_packages(packages)):
        return
    root = getattr(os, "geteuid", lambda: 1)() == 0
    if root or (shutil.which("sudo") and subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode == 0):
        say(f"Installing system packages: {' '.join(missing)}")
        apt = [*([] if root else ["sudo", "-n"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        quietly([*apt, "update"])
        if quietly([*apt, "install", "-y", "--no-install-recommends", *missing]):
            return
    say(f"Some system packages are missing. Run:\n    sudo apt-get install {' '.join(missing)}")


def install_python(extra: str = "") -> None:
    """Make the virtual environment, and install the dependencies unless they are there already."""
    import tomllib

    if not (PYTHON.exists() and list(PYTHON.parent.glob("pip*"))):
        try:
            import ensurepip  # noqa: F401
        except ImportError:  # Debian and Ubuntu ship it apart
            install_system([f"python3.{sys.version_info.minor}-venv"])
        say("Making the virtual environment .venv")
        if not quietly([sys.executable, "-m", "venv", "--clear", ENVIRONMENT]):
            sys.exit("The virtual environment could not be made; see above.")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = project["dependencies"] + project["optional-dependencies"].get(extra, [])
    constraints = ROOT / "constraints.txt"
    stamp = (
        ENVIRONMENT / f"installed-{hashlib.sha256(repr(wanted).encode() + constraints.read_bytes()).hexdigest()[:16]}"
    )
    if stamp.exists():
        return
    say("Installing the dependencies; this takes a minute or two, once")
    install: list[str | Path] = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *wanted]
    if not quietly([*install, "--only-binary=:all:", "--constraint", constraints]):
        say("The tested versions do not install on this Python. Trying the newest that do.")
        if not quietly([*install, "--prefer-binary"]):  # an older wheel needs no compiler, a newer source may
            sys.exit("The dependencies could not be installed; see above.")
    stamp.touch()


def python(*arguments: str | Path, folder: Path | None = ROOT) -> int:
    """Run the environment's Python."""
    try:
        return subprocess.run([PYTHON, *arguments], cwd=folder, check=False).returncode
    except KeyboardInterrupt:
        return 130


def compile_source() -> None:
    """Where writing bytecode is switched off, each of the many processes that follow would compile the source anew."""
    python("-m", "compileall", "-q", "core", "gui")


def start(arguments: list[str]) -> int:
    """Run Mechdesk. Qt's system libraries are needed only for the window."""
    if not arguments or not (arguments[0] in ("run", "sweep", "solve", "examples") or arguments[0].startswith("-")):
        install_system(QT_PACKAGES + TEST_PACKAGES)
    install_python()
    return python(ROOT / "main.py", *arguments, folder=None)


def test(arguments: list[str]) -> int:
    """Run the tests."""
    install_system(QT_PACKAGES + TEST_PACKAGES)
    install_python("test")
    compile_source()
    # Each process starts on a block of its own, so that no two compile the same kernels.
    parallel = ["--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal", "--max-worker-restart=0"]
    return python("-m", "pytest", *(arguments or parallel))


def lint(_: list[str]) -> int:
    """Run ruff on all code, and mypy and the check of the layers on the source."""
    install_python("test")
    layers = "from importlinter.cli import lint_imports_command; lint_imports_command(['--no-cache'])"
    steps = (["-m", "ruff", "check"], ["-m", "ruff", "format", "--check"], ["-m", "mypy"], ["-c", layers])
    return max(python(*step) for step in steps)


def bench(arguments: list[str]) -> int:
    """Run the benchmarks."""
    install_system(QT_PACKAGES + TEST_PACKAGES)
    install_python("benchmark")
    compile_source()
    return python("-m", "benchmarks", *arguments)


def package(arguments: list[str]) -> int:
    """Build the installers."""
    install_system(QT_PACKAGES + TEST_PACKAGES + BUILD_PACKAGES)
    install_python("package")
    return python(ROOT / "packaging" / "build.py", *arguments)


def main() -> int:
    """Run the command named on the command line."""
    commands = {command.__name__: command for command in (start, test, lint, bench, package)}
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Mechdesk needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    if len(sys.argv) < 2 or sys.argv[1] not in commands:
        say(__doc__)
        return 2
    return commands[sys.argv[1]](sys.argv[2:])


if __name__ == "__main__":
    sys.exit(main())

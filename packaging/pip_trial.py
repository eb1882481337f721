"""Install Mechdesk with pip, from its wheel and from this clone's last commit: python packaging/pip_trial.py

With `--lowest`, every dependency is held at the least version that pyproject.toml allows, and some tests are run too.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from build import ROOT
from driving import demand, step

from core import __version__

_PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def run(folder: Path, program: str, *arguments: str | Path) -> str:
    """Run one of the scratch environment's programs, away from the source."""
    command = [folder / "venv" / ("Scripts" if os.name == "nt" else "bin") / program, *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    demand(done.returncode == 0, f"{program} {arguments} exited with {done.returncode}: {done.stdout}{done.stderr}")
    return done.stdout


def use(folder: Path, source: str, *options: str | Path) -> None:
    """Install, compute and export an example, and uninstall."""
    run(folder, "pip", "install", "--prefer-binary", "--no-compile", *options, source)
    demand(run(folder, "mechdesk", "--version").split() == ["mechdesk", __version__], "another version was installed")
    (folder / "hob.toml").write_text(run(folder, "mechdesk", "examples", "hob"), encoding="utf-8")
    exports = Path(tempfile.mkdtemp(dir=folder))
    result = json.loads(run(folder, "mechdesk", "run", "hob.toml", "--json", "--export", exports))
    kinds = {path.suffix for path in exports.iterdir()}
    demand(result["hob"]["checks"] and kinds >= {".pdf", ".step", ".dxf"}, f"the hob exported {kinds}")
    run(folder, "pip", "uninstall", "--yes", "mechdesk")


def main() -> None:
    """Run the trial."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lowest", metavar="TEST", nargs="+", help="hold the versions down, and run these tests")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
        lowest = [each.replace(">=", "==") for each in _PROJECT["dependencies"]] if options.lowest else []
        with step("from the wheel"):
            run(folder, "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
            use(folder, str(next(folder.glob("*.whl"))), *lowest)
        with step("from a git URL"):
            use(folder, f"git+{ROOT.as_uri()}")
        if options.lowest:
            with step("the tests"):
                run(folder, "pip", "install", "--no-compile", *_PROJECT["optional-dependencies"]["test"])
                print(run(folder, "pytest", "--quiet", *(ROOT / test for test in options.lowest)))
    print("passed")


if __name__ == "__main__":
    main()

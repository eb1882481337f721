"""Try a built program as a new user would: python packaging/smoke.py PROGRAM [--user NAME]

It runs with no Python on its path and an empty home folder. Every example is computed and exported without
compiling anything, and the window must open. On Linux (with Xvfb and xdotool) its 3-D view must draw, too.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from driving import demand, press, shows_steel, wait_for, windows
from tasks import MAIN_WINDOW

from tools.virtual_display import use_virtual_display


class Trial:
    """The program in a scratch home folder."""

    def __init__(self, program: Path, user: str | None, home: Path) -> None:
        self.program, self.home = program, home
        passed_on = ("DISPLAY", "LIBGL_ALWAYS_SOFTWARE", "SYSTEMROOT", "TEMP", "TMP")
        environment = {name: os.environ[name] for name in passed_on if name in os.environ}
        environment |= {"PATH": str(home), "HOME": str(home), "USERPROFILE": str(home), "LANG": "C.UTF-8"}
        self.options: dict[str, Any] = {"env": environment | {"MECHDESK_HOME": str(home)}, "cwd": home, "user": user}
        if user:
            shutil.chown(home, user)

    def run(self, *arguments: str) -> str:
        """Run a subcommand, and return what it printed."""
        done = subprocess.run([self.program, *arguments], capture_output=True, encoding="utf-8", **self.options)
        demand(done.returncode == 0, f"{' '.join(arguments)} exited with {done.returncode}: {done.stderr}{self.log()}")
        return str(done.stdout)

    def log(self) -> str:
        """The program's error log."""
        return "".join(path.read_text(encoding="utf-8") for path in self.home.glob("state/*.log"))

    def examples(self, only: Sequence[str] = ()) -> None:
        """Compute and export every example, sweep and solve one, and read a workbook, a unit and a 3MF file."""
        for name in only or [line.split()[0] for line in self.run("examples").splitlines()]:
            (self.home / f"{name}.toml").write_text(self.run("examples", name), encoding="utf-8")
            result = json.loads(self.run("run", f"{name}.toml", "--json", "--export", name))
            kinds = {path.suffix for path in (self.home / name).iterdir()}
            demand(
                all(tool["checks"] for tool in result.values()) and kinds >= {".pdf", ".html"}, f"{name} wrote {kinds}"
            )
            demand(".step" in kinds or name != "hob", "the hob has no STEP file")
            print(f"{name}: {' '.join(sorted(kinds))}", flush=True)
        (self.home / "swept.toml").write_text(self.run("examples", "bushing-pressing"), encoding="utf-8")
        self.run("sweep", "swept.toml", "bushing.die_half_angle_deg", "10 deg", "0.3 rad", "--steps", "4")
        (self.home / "solved.toml").write_text(self.run("examples", "hob"), encoding="utf-8")
        varied = ["--vary=hob.tip_radius_mm=3.8:3.9", "--vary=hob.addendum_mm=15.7:15.8"]  # two load scipy.stats
        self.run("solve", "solved.toml", *varied, "--target=hob.tip_radius_mm=3.85")
        self.office_files()
        compiled = [path.name for path in self.home.glob("cache/kernels/**/*.kernel")]
        demand(not compiled, f"these kernels were not shipped: {compiled}")
        print("nothing was compiled")

    def office_files(self) -> None:
        """Formats whose libraries load further modules by name."""
        import openpyxl
        import trimesh

        book = openpyxl.Workbook()
        book.active.append([40])
        book.save(self.home / "gears.xlsx")
        trimesh.creation.box((9, 9, 9)).export(self.home / "part.3mf")
        hob = '[hob]\nmodule_mm = 2\nprofile = "iso53_a"\ngears_file = "gears.xlsx"\n'
        design = self.run("examples", "workspace-delta") + f'[workspace.part]\nfile = "part.3mf"\n{hob}'
        (self.home / "office.toml").write_text(design, encoding="utf-8")
        result = json.loads(self.run("run", "office.toml", "--json"))
        demand(
            (result["hob"]["gears"][0]["teeth"], result["workspace"]["part"]["size_mm"]) == (40, [9, 9, 9]), "misread"
        )

    def window(self) -> None:
        """Open the window."""
        started = time.monotonic()
        with subprocess.Popen([self.program], **self.options) as window:
            try:
                if sys.platform == "linux":
                    wait_for("the window", lambda: windows(MAIN_WINDOW))
                    print(f"the window was on screen after {time.monotonic() - started:.1f} s")
                    wait_for("the 3-D view to draw", _solid_is_shown)
                    print("the 3-D view draws")
                else:
                    time.sleep(15)
                demand(window.poll() is None and not self.log(), f"the window failed: {self.log()}")
            finally:
                window.kill()


def _solid_is_shown() -> bool:
    press(MAIN_WINDOW, "F3")
    return shows_steel()


def main() -> None:
    """Run the trial."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--user", help="run as this user; needs root")
    parser.add_argument("--only", metavar="EXAMPLE", nargs="+", default=(), help="in place of every example")
    options = parser.parse_args()
    use_virtual_display()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        trial = Trial(options.program.absolute(), options.user, Path(home))
        trial.examples(options.only)
        trial.window()
    print("passed")


if __name__ == "__main__":
    main()

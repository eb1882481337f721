"""Install the .deb and use it: python packaging/deb_trial.py DEB [--previous DEB] [--cases COMMAND]

It must run as root, since it installs the package and removes it at the end. It needs Xvfb, xdotool and Weston.
"""

import argparse
import contextlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from build import BUILD, HERE
from driving import correct_marked_field, demand, middle, press, run_cases, save_screen, screen, step, wait_for, windows
from PIL import Image
from tasks import EXAMPLES, MAIN_WINDOW, TASKS

from tools.virtual_display import use_virtual_display

PROGRAM, INSTALLED, USER = Path("/usr/bin/mechdesk"), Path("/opt/mechdesk"), "nobody"
_LARGE_BYTES = 500_000


def output(*command: str | Path) -> str:
    """What a command prints. It must succeed."""
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    demand(done.returncode == 0, f"{command[:3]} exited with {done.returncode}: {done.stderr}")
    return done.stdout


def apt(*arguments: str | Path) -> None:
    """Change the installed packages."""
    output("apt-get", "--yes", "--allow-downgrades", "-o", "DPkg::Lock::Timeout=300", *arguments)


@contextlib.contextmanager
def started(home: Path, *command: str | Path, **variables: str) -> Iterator[subprocess.Popen[bytes]]:
    """A program of an ordinary user, with the usual folders for settings. It is killed at the end."""
    output("chown", "-R", USER, home)
    environment = {"HOME": str(home), "XDG_RUNTIME_DIR": str(home), "LANG": "C.UTF-8", "PATH": "/usr/bin"} | variables
    with subprocess.Popen(command, env=environment, cwd=home, user=USER) as process:
        try:
            yield process
        finally:
            process.kill()


def try_upgrade(previous: Path, deb: Path, home: Path, pictures: Path) -> None:
    """In the older version, choose a theme and leave unsaved work. The new one must have both."""
    task, design, display = TASKS[0], home / "hob.mechdesk", os.environ["DISPLAY"]
    design.write_text(task.refused_design(), encoding="utf-8")
    apt("install", previous)
    with started(home, PROGRAM, design, DISPLAY=display):
        correct_marked_field(MAIN_WINDOW, task.value)
        press(MAIN_WINDOW, "alt+v", "Up", "Return")
        wait_for("the dark theme", lambda: _holds(home, "settings.ini", "theme=dark"))
        wait_for("the autosave", lambda: _holds(home, "*.json", f'"{task.key}": {task.value}'))
    kept = {path: path.read_bytes() for path in [design, *(home / ".local").rglob("*.*")] if path.is_file()}
    apt("install", deb)
    demand(all(path.read_bytes() == content for path, content in kept.items()), "the upgrade changed a user's file")
    with started(home, PROGRAM, DISPLAY=display) as window:
        wait_for("the offer to recover", lambda: windows("^Mechdesk$"), 60)
        save_screen(pictures / "upgraded.png")
        press("^Mechdesk$", "alt+y")
        press(design.name, "ctrl+s")
        wait_for("the recovered work in the design", lambda: task.is_saved_in(design))
        demand(np.mean((screen() > 20).all(axis=2) & (screen() < 90).all(axis=2)) > 0.5, "the theme was lost")
        press(MAIN_WINDOW, "ctrl+q")
        demand(window.wait(60) == 0, "the window did not close")
    demand(_holds(home, "settings.ini", f"recent={design}"), "the recent files were lost")


def _holds(home: Path, pattern: str, text: str) -> bool:
    return any(text in path.read_text(encoding="utf-8") for path in (home / ".local").rglob(pattern))


def check_dependencies() -> None:
    """Every library that the bundle needs and lacks must come from a package that the .deb brings with it."""
    ours = list(INSTALLED.rglob("*.so*"))
    needed = set(re.findall(r"NEEDED +(\S+)", output("objdump", "--private-headers", *ours)))
    weak = [f"--no-{kind}" for kind in ("recommends", "suggests", "conflicts", "breaks", "replaces", "enhances")]
    tree = output("apt-cache", "depends", "--recurse", "--installed", *weak, "mechdesk")
    packages = re.findall(r"(?m)^lib\S+|^zlib\S+", tree)
    files = subprocess.run(["dpkg-query", "--listfiles", *packages], capture_output=True, text=True, check=False).stdout
    lacking = needed - {path.name for path in ours} - {Path(name).name for name in files.splitlines()}
    demand(not lacking, f"no dependency provides {sorted(lacking)}")


def try_wayland(home: Path, pictures: Path) -> None:
    """Under Weston with no X display, a workspace's first page must show its solid."""
    shutil.copy(EXAMPLES / "workspace-delta.toml", home)
    (home / "weston.ini").write_text("[shell]\nbackground-color=0xff000000\npanel-position=none\n", encoding="ascii")
    weston = f"weston --backend=headless-backend.so --use-pixman --config={home}/weston.ini --socket=trial --debug"

    def is_drawn() -> bool:
        with started(home, "weston-screenshooter", WAYLAND_DISPLAY="trial") as shot:
            shot.wait(60)
        for path in home.glob("*.png"):
            shutil.move(path, pictures / "wayland.png")
            page = middle(np.asarray(Image.open(pictures / "wayland.png").convert("RGB"), int))
            return bool(np.mean(np.ptp(page, axis=2) > 30) > 0.05)
        return False

    with started(home, *weston.split(), "--width=1600", "--height=1000", "--log=weston.log"):
        wait_for("Weston", (home / "trial").exists)
        with started(home, PROGRAM, "workspace-delta.toml", WAYLAND_DISPLAY="trial", XDG_SESSION_TYPE="wayland"):
            wait_for("the workspace to be drawn", is_drawn, 60)


def list_unread() -> None:
    """Where the file system records access, name the large files that no run has read since they were installed."""
    facts = {path: path.stat() for path in INSTALLED.rglob("*") if path.is_file() and not path.is_symlink()}
    print(f"Installed: {sum(each.st_size for each in facts.values()) / 2**20:.0f} MB. Never read:")
    for path, each in facts.items():
        if each.st_atime == 0 and each.st_size > _LARGE_BYTES:
            print(f"    {each.st_size / 2**20:5.1f} MB  {path.relative_to(INSTALLED)}")


def trial(options: argparse.Namespace, folder: Path) -> None:
    """All of it, in order."""
    for name in ("upgrade", "wayland"):
        (folder / name).mkdir(mode=0o700)
    if options.previous:
        with step("the upgrade keeps settings, autosaves and designs"):
            try_upgrade(options.previous.absolute(), options.deb.absolute(), folder / "upgrade", options.pictures)
    else:
        apt("install", "--reinstall", options.deb.absolute())
    with step("the dependencies provide every library"):
        check_dependencies()
    output("find", INSTALLED, "-type", "f", "-exec", "touch", "-a", "--date=@0", "{}", "+")
    with step("the window draws under Weston"):
        try_wayland(folder / "wayland", options.pictures)
    with step("the examples and the window"):
        only = ["--only", *options.only] if options.only else []
        smoke = subprocess.run([sys.executable, HERE / "smoke.py", PROGRAM, "--user", USER, *only], check=False)
        demand(smoke.returncode == 0, "smoke.py failed")
    if options.cases:
        with step("cases"):
            run_cases(options.cases, [PROGRAM])
    list_unread()


def main() -> None:
    """Run the trial."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("deb", type=Path)
    parser.add_argument("--previous", metavar="DEB", type=Path, help="an older version, to upgrade from")
    parser.add_argument("--cases", metavar="COMMAND", help="a checker to run, with MECHDESK naming the program")
    parser.add_argument("--only", metavar="EXAMPLE", nargs="+", help="in place of every example")
    parser.add_argument("--pictures", type=Path, default=BUILD / "deb-pictures", help="where screenshots go")
    options = parser.parse_args()
    options.pictures.mkdir(parents=True, exist_ok=True)
    use_virtual_display()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        Path(folder).chmod(0o755)
        try:
            trial(options, Path(folder))
        finally:
            apt("purge", "mechdesk")
    demand(not INSTALLED.exists(), "removing the package left files behind")
    print("passed")


if __name__ == "__main__":
    main()

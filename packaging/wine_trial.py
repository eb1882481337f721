"""Build the Windows program under Wine, install it and use it: python packaging/wine_trial.py PREFIX

The prefix must be this trial's own, and provide a 64-bit Windows Python with Mechdesk's dependencies and PyInstaller,
a font with Greek letters, and whatever your Wine lacks for NumPy, pydantic and Qt. Set WINEDLLOVERRIDES to suit.
The host needs wine, makensis, Xvfb, xdotool and Mesa. What is built here is for testing; release from Windows.
"""

import argparse
import contextlib
import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from build import BUILD, BUNDLE, HERE, make_windows_installer
from driving import demand, press, run_cases, save_screen, shows_steel, step, wait_for, windows
from tasks import MAIN_WINDOW, TASKS, do_task

from tools.virtual_display import use_virtual_display

INSTALLER = BUILD / "wine-installer.exe"
_IN_USE = 32
_UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Mechdesk"
# Wine's Python cannot write to a file that it inherits, so its output is always a pipe or nothing.
_UNHEARD = subprocess.DEVNULL


def wine(*command: str | Path) -> subprocess.CompletedProcess[str]:
    """Run a Windows program to its end."""
    return subprocess.run(
        ["wine", *command], stdin=_UNHEARD, capture_output=True, text=True, errors="replace", check=False
    )


def succeed(*command: str | Path) -> None:
    """Run a Windows program that must exit with 0."""
    done = wine(*command)
    demand(done.returncode == 0, f"{command} exited with {done.returncode}: {done.stdout}{done.stderr}")


def windows_path(path: Path) -> str:
    """A path of the host, as Wine's programs name it."""
    return "Z:" + str(path.absolute()).replace("/", "\\")


def listing(folder: Path) -> dict[str, tuple[int, int]]:
    """Each file's size and identity."""
    files = [path for path in folder.rglob("*") if path.is_file()]
    return {str(path.relative_to(folder)): (path.stat().st_size, path.stat().st_ino) for path in files}


@contextlib.contextmanager
def window_of(program: Path, pictures: Path) -> Iterator[None]:
    """The program's window, which is then closed as a user would."""
    with subprocess.Popen(["wine", program], stdin=_UNHEARD, stdout=_UNHEARD, stderr=_UNHEARD) as process:
        try:
            wait_for("the window", lambda: windows(MAIN_WINDOW))
            yield
            press(MAIN_WINDOW, "ctrl+q")
            wait_for("the window to close", lambda: process.poll() is not None)
            demand(process.returncode == 0, f"the window exited with {process.returncode}")
        except BaseException:
            save_screen(pictures / "failure.png")
            process.kill()
            raise


def install(installed: Path) -> None:
    """Install silently; the folder must then hold the bundle and its uninstaller, and nothing older."""
    succeed(INSTALLER, "/S")
    built, found = listing(BUNDLE), listing(installed)
    others = found.keys() - built.keys() - {"uninstall.exe", "uninstall-files.exe", "mine.mechdesk"}
    demand(not others, f"the installation also holds {others}")
    demand(all(name in found and found[name][0] == size for name, (size, _) in built.items()), "files are missing")


def refuse_while_open(installed: Path) -> None:
    """Neither an upgrade nor an uninstall may touch anything."""
    before = listing(installed)
    for program in (INSTALLER, installed / "uninstall.exe"):
        status = wine(program, "/S").returncode
        demand(status == _IN_USE, f"{program.name} exited with {status} while Mechdesk was open")
        demand(listing(installed) == before, f"{program.name} changed files while Mechdesk was open")


def try_window(installed: Path, home: Path, pictures: Path) -> None:
    """The four tasks; and the installers beside either of the two programs, which are the workers too."""
    with window_of(installed / "mechdesk-window.exe", pictures):
        for task in TASKS:
            do_task(task, home, pictures, windows_path)
            demand(task.example != "hob" or shows_steel(), "the 3-D view drew nothing")
        with step("no upgrade or uninstall beside the window"):
            refuse_while_open(installed)
    with step("no upgrade or uninstall beside mechdesk.exe"), window_of(installed / "mechdesk.exe", pictures):
        refuse_while_open(installed)


def try_upgrade_and_uninstall(installed: Path) -> None:
    """Both remove all that was ours, and leave a design that was saved in the program's folder."""
    (installed / "_internal" / "obsolete.dll").touch()
    (installed / "mine.mechdesk").touch()
    install(installed)
    succeed("reg", "query", _UNINSTALL_KEY)
    succeed(installed / "uninstall.exe", "/S")
    wait_for("the uninstaller", lambda: [path.name for path in installed.iterdir()] == ["mine.mechdesk"])
    demand(wine("reg", "query", _UNINSTALL_KEY).returncode, "Windows still lists the program")
    (installed / "mine.mechdesk").unlink()


def trial(options: argparse.Namespace, home: Path) -> None:
    """All of it, in order."""
    if not options.built:
        with step("bundle"):
            succeed(options.python, windows_path(HERE / "build.py"), "--bundle-only")
    with step("installer"):
        make_windows_installer(BUNDLE, INSTALLER, "AMD64", "QUICK")
    local = wine("cmd", "/c", "echo %LOCALAPPDATA%").stdout.strip()
    installed = Path(wine("winepath", local).stdout.strip(), "Programs", "Mechdesk")
    os.environ["MECHDESK_HOME"] = windows_path(home)
    with step("install"):
        install(installed)
    try_window(installed, home, options.pictures)
    with step("a closed pipe, and code pages 866 and 850"):
        succeed(options.python, windows_path(HERE / "windows_pipes.py"), windows_path(installed / "mechdesk.exe"))
    if options.cases:
        with step("cases"):
            run_cases(options.cases, ["wine", installed / "mechdesk.exe"])
    demand(not list(home.glob("cache/kernels/**/*.kernel")), "some kernels were not shipped")
    demand(not (log := home / "state" / "errors.log").exists(), log.read_text("utf-8") if log.exists() else "")
    with step("upgrade and uninstall"):
        try_upgrade_and_uninstall(installed)


def main() -> None:
    """Run the trial."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prefix", type=Path)
    parser.add_argument("--python", default=r"C:\cp311\python.exe", help="the prefix's Python")
    parser.add_argument("--built", action="store_true", help="use the Windows bundle that is in dist/")
    parser.add_argument("--cases", metavar="COMMAND", help="a checker to run, with MECHDESK naming the program")
    parser.add_argument("--pictures", type=Path, default=BUILD / "wine-pictures", help="where screenshots go")
    options = parser.parse_args()
    use_virtual_display(1600, 1000)  # on a smaller one the window is maximised, which needs a window manager
    os.environ.pop("QT_QPA_PLATFORM")
    os.environ.update(WINEPREFIX=str(options.prefix.absolute()), WINEDEBUG="-all")
    for command in (["wineserver", "--persistent"], ["wineboot"]):  # or its services would hold on to our first pipe
        subprocess.run(command, stdin=_UNHEARD, stdout=_UNHEARD, stderr=_UNHEARD, check=True)
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
            trial(options, Path(home))
    finally:
        subprocess.run(["wineserver", "--kill"], check=False)
    print("passed")


if __name__ == "__main__":
    main()

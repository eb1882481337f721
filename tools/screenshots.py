"""Screenshots of the real window at 1366 x 768: every page of a design file, or those of the manual."""

import argparse
import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import resources
from core.tools import TOOLS
from tools.virtual_display import use_virtual_display

if TYPE_CHECKING:
    from gui.window import MainWindow

# (example, page) where the manual shows another than the tab opens on
_MANUAL_PAGES = {
    "bushing": ("bushing-repair", "pressing"),
    "crusher": ("crusher-windows", "map"),
    "workspace": ("workspace-tripod", ""),
    "ball_reducer": ("ball_reducer", "assembly"),
    "crank_bearing": ("crank_bearing", "pressure"),
    "hot_pipe": ("hot_pipe", "cut-away"),
    "rotary_pump": ("rotary_pump", "teeth"),
    "elliptical_shell": ("elliptical_shell", "stress"),
    "two_arm_robot": ("two_arm_robot", "cell"),
}


def wait_until(done: Callable[[], object], seconds: float = 300) -> None:
    """Run the window's events until something holds."""
    from PySide6.QtCore import QEventLoop, QTimer

    loop, timer, end = QEventLoop(), QTimer(interval=1), time.monotonic() + seconds
    timer.timeout.connect(lambda: loop.quit() if done() or time.monotonic() > end else None)
    timer.start()
    loop.exec()
    timer.stop()
    if not done():
        raise TimeoutError(f"the window did not get there in {seconds} s")


def settle(window: "MainWindow") -> None:
    """Wait until the current tab is computed, drawn and painted."""
    wait_until(lambda: window.tabs.current.settled)
    end = time.monotonic() + 0.3
    wait_until(lambda: time.monotonic() > end and window.tabs.current.settled)


def open_window(theme_name: str = "light", scale: int = 1) -> "MainWindow":
    """The window, filling a virtual screen."""
    use_virtual_display(1366 * scale, 768 * scale)
    os.environ["MECHDESK_STATE"] = tempfile.mkdtemp(prefix="mechdesk-")
    os.environ["QT_SCALE_FACTOR"] = str(scale)
    from gui.launch import create_application

    create_application()
    from gui.base import theme
    from gui.window import MainWindow

    theme.apply(theme_name)
    window = MainWindow()
    window.setGeometry(0, 0, 1366, 768)
    window.show()
    return window


def shoot(window: "MainWindow", path: Path) -> None:
    """Save what is on the screen."""
    settle(window)
    window.screen().grabWindow(window.winId()).save(str(path))
    print(path, flush=True)


def shoot_pages(window: "MainWindow", file: Path, folder: Path) -> None:
    """Every page of every tool in a design file."""
    folder.mkdir(parents=True, exist_ok=True)
    window.files.open(file)
    for tool in window.document.design.tools:
        window.tabs.show_tool(tool)
        settle(window)
        for key in list(window.tabs.current.pages.bar.titles) or ["refused"]:
            window.tabs.current.pages.choose(key)
            shoot(window, folder / f"{tool}-{key.replace(':', '-')}.png")


def shoot_manual(window: "MainWindow") -> None:
    """One picture of each tool."""
    for tool in TOOLS:
        name, page = _MANUAL_PAGES.get(tool, (tool, ""))
        window.files.open_example(name)
        window.tabs.current.pages.choose(page)
        shoot(window, resources.MANUAL / "images" / f"{tool}.png")
        window.tabs.close_tab(window.tabs.currentIndex())
    shoot_solve(window)
    window.show_gallery()
    gallery = window.gallery
    assert gallery
    wait_until(lambda: not gallery.runner.busy)
    gallery.grab().save(str(resources.MANUAL / "images" / "gallery.png"))


def shoot_solve(window: "MainWindow") -> None:
    """A Delta robot's arm and rod for a sure volume of 1 m³."""
    from gui.pages import SOLVE

    window.document.replace_tool("workspace", None)
    window.tabs.show_tool("workspace")
    window.tabs.current.pages.choose(SOLVE)
    settle(window)
    page = window.tabs.current.pages.solve_page
    page.ranges[0].choose("delta.arm_mm")
    page.add_range().choose("delta.rod_mm")
    page.figure.setCurrentIndex(page.figure.findData("volume_mm3.0"))
    page.target.setText("1")
    page.run()
    wait_until(lambda: not page.runner.busy)
    shoot(window, resources.MANUAL / "images" / "solve.png")


def main() -> None:
    """Take the screenshots."""
    parser = argparse.ArgumentParser(prog="python -m tools.screenshots", description=__doc__)
    parser.add_argument("file", type=Path, nargs="?", help="without it, docs/images is made anew")
    parser.add_argument("folder", type=Path, nargs="?", default=Path("screenshots"))
    parser.add_argument("--theme", choices=["light", "dark"], default="light")
    parser.add_argument("--scale", type=int, default=1)
    options = parser.parse_args()
    window = open_window(options.theme, options.scale)
    if options.file:
        shoot_pages(window, options.file, options.folder)
    else:
        shoot_manual(window)


if __name__ == "__main__":
    main()

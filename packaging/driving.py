"""What the trials share: failing, waiting, and using a program's window on an X display, with xdotool."""

import contextlib
import os
import shlex
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageGrab

PATIENCE_SECONDS = 300
_SOLID_SHARE = 0.05  # of the middle of the screen that a drawn solid covers at least
_MARKED = (0xB3, 0x37, 0x0A)  # the frame of a refused field, in the light theme


def demand(holds: object, complaint: str) -> None:
    """Stop with a failure unless something holds."""
    if not holds:
        sys.exit(f"FAILED: {complaint}")


@contextlib.contextmanager
def step(name: str) -> Iterator[None]:
    """Report a part of a trial that has passed, with its wall time."""
    started = time.monotonic()
    yield
    print(f"ok  {name} ({time.monotonic() - started:.0f} s)", flush=True)


def wait_for(what: str, holds: Callable[[], object], seconds: float = PATIENCE_SECONDS) -> None:
    """Ask twice a second, and fail in the end."""
    end = time.monotonic() + seconds
    while not holds():
        demand(time.monotonic() < end, f"waited {seconds:.0f} s in vain for {what}")
        time.sleep(0.5)


def run_cases(command: str, program: Sequence[str | Path]) -> None:
    """Run a checker of design files, which finds the program's command line in the variable MECHDESK."""
    environment = os.environ | {"MECHDESK": shlex.join(map(str, program))}
    done = subprocess.run(shlex.split(command), env=environment, stdin=subprocess.DEVNULL, check=False)
    demand(done.returncode == 0, "not all cases pass")


def xdotool(*arguments: object) -> str:
    """Drive the display."""
    command = ["xdotool", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_SECONDS, check=False).stdout


def windows(title: str) -> list[str]:
    """The visible windows whose title matches a regular expression."""
    return xdotool("search", "--onlyvisible", "--name", title).split()


def press(title: str, *keys: str, text: str = "") -> None:
    """Type some text and then some keys in a window, as soon as it is there. No window manager gives it the focus."""
    wait_for(f"the window '{title}'", lambda: windows(title))
    xdotool("windowfocus", "--sync", windows(title)[-1])
    time.sleep(0.5)
    xdotool("type", "--delay", 30, "--", text)
    xdotool("key", "--delay", 300, *keys)


def screen() -> NDArray[np.int_]:
    """The display's pixels, by row, column and colour."""
    return np.asarray(ImageGrab.grab(xdisplay=os.environ["DISPLAY"]).convert("RGB"), int)


def save_screen(path: Path) -> None:
    """Keep a picture of the display."""
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(screen().astype(np.uint8)).save(path)


def middle(pixels: NDArray[np.int_]) -> NDArray[np.int_]:
    """The part of the screen in which a page is shown."""
    height, width = pixels.shape[:2]
    return pixels[height // 5 : height * 3 // 4, width // 3 : width * 2 // 3]


def shows_steel() -> bool:
    """Whether the page holds enough shaded steel to be a drawn solid."""
    red, _, blue = middle(screen()).T
    return bool(np.mean((red > 60) & (red < 180) & (blue - red > 5) & (blue - red < 30)) > _SOLID_SHARE)


def wait_until_still(seconds: float = 3) -> None:
    """Wait until nothing but a text cursor has changed for so long; work in progress moves its bar."""
    last, since = screen(), time.monotonic()

    def is_still() -> bool:
        nonlocal last, since
        if np.count_nonzero(((now := screen()) != last).any(axis=2)) > 100:
            last, since = now, time.monotonic()
        return time.monotonic() - since > seconds

    wait_for("the window to settle", is_still)


def correct_marked_field(title: str, value: str) -> None:
    """Click the field that is marked as refused, and type a value over its text."""

    def frame() -> NDArray[np.intp]:
        pixels = screen()
        marked = (pixels[:, : pixels.shape[1] // 3] == _MARKED).all(axis=2)
        return np.argwhere(np.lib.stride_tricks.sliding_window_view(marked, 50, axis=1).all(axis=2))

    wait_for("a marked field", lambda: len(frame()), 60)
    wait_until_still(1)
    row, column = frame()[0]
    xdotool("mousemove", column + 25, row + 10, "click", 1)
    press(title, "ctrl+a")
    press(title, "Tab", text=value)
    wait_for("the mark to go", lambda: not len(frame()), 60)

"""One task in each of the four tabs, through the real window: correct a refused input, save, and export everything."""

import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from driving import correct_marked_field, demand, press, save_screen, step, wait_for, wait_until_still, windows

EXAMPLES = Path(__file__).resolve().parent.parent / "resources" / "examples"
MAIN_WINDOW = ". Mechdesk$"  # a message is titled with the name alone
_FOLDER_DIALOG = "^(Export into|Select Folder)"  # Wine gives it a title of its own
_HEADS = {".pdf": b"%PDF", ".step": b"ISO-10303-21", ".xlsx": b"PK"}


@dataclass(frozen=True)
class Task:
    """An example, the input that is typed into it, and the kinds of file that it must export."""

    example: str
    key: str
    value: str
    kinds: str

    def refused_design(self) -> str:
        """The example with an impossible value for the input."""
        text = (EXAMPLES / f"{self.example}.toml").read_text(encoding="utf-8")
        return re.sub(rf"(?m)^{self.key} = .*", f"{self.key} = -1", text, count=1)

    def is_saved_in(self, design: Path) -> bool:
        """Whether the file holds the typed value."""
        line = re.search(rf"(?m)^{self.key} = .*", design.read_text(encoding="utf-8"))
        return line is not None and tomllib.loads(line[0])[self.key] == float(self.value)


TASKS = (
    Task("hob", "tip_radius_mm", "3.8", ".pdf .html .xlsx .dxf .stl .step"),
    Task("bushing", "die_diameter_mm", "23.1", ".pdf .html .xlsx .dxf .stl .step"),
    Task("crusher", "jaw_mass_kg", "1510", ".pdf .html .xlsx .csv"),
    Task("workspace-delta", "rod_mm", "940", ".pdf .html .xlsx .stl"),
)


def do_task(task: Task, folder: Path, pictures: Path, spelt: Callable[[Path], str]) -> None:
    """In the open window. `spelt` gives a path as the program wants it typed."""
    design, exports = folder / f"{task.example}.mechdesk", folder / task.example
    design.write_text(task.refused_design(), encoding="utf-8")
    exports.mkdir()
    with step(f"{task.example}: opened, corrected, saved and exported in the window"):
        press(MAIN_WINDOW, "ctrl+o")
        press("^Open a design", "Return", text=spelt(design))
        wait_for("the design to open", lambda: windows(design.name))
        correct_marked_field(MAIN_WINDOW, task.value)
        press(MAIN_WINDOW, "ctrl+s")
        wait_for("the typed value in the file", lambda: task.is_saved_in(design))
        wait_until_still()
        save_screen(pictures / f"{task.example}.png")
        wait_for("a result to export", _asks_for_folder)
        press(_FOLDER_DIALOG, "Return", text=spelt(exports))
        wait_for(f"files of the kinds {task.kinds}", lambda: set(task.kinds.split()) <= _kinds(exports))
        wait_until_still()
        press(MAIN_WINDOW, "F3")
        wait_until_still()
        save_screen(pictures / f"{task.example}-exported.png")
        demand(not windows("^Mechdesk$"), f"{task.example} ended with a message; see {pictures}")
        for path in exports.iterdir():
            content = path.read_bytes()
            demand(content and content.startswith(_HEADS.get(path.suffix, b"")), f"{path.name} is damaged")


def _asks_for_folder() -> bool:
    if not windows(_FOLDER_DIALOG):
        press(MAIN_WINDOW, "ctrl+e")
        wait_until_still(1)
    return bool(windows(_FOLDER_DIALOG))


def _kinds(folder: Path) -> set[str]:
    return {path.suffix for path in folder.iterdir()}

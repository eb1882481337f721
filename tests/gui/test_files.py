import errno
import os
import subprocess
import sys
from pathlib import Path

import pypdf
import pytest
import trimesh
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from core.design import Design
from core.design.examples import example, examples

Button = QMessageBox.StandardButton
ROOT = Path(__file__).parent.parent.parent


def choose(menu, words):
    menu.aboutToShow.emit()
    next(action for action in menu.actions() if words in action.text()).trigger()


def test_edit_save_reopen_export(open_window, user, tmp_path):
    first = open_window()
    user.type(first, "addendum_mm", "15,3")
    user.paths.append(tmp_path / "фреза 1")
    first.commands["Save"].trigger()
    assert first.windowTitle().startswith("фреза 1.toml")
    assert first.close()

    window = open_window()
    choose(window.recent_menu, "фреза 1.toml")
    assert user.settle(window).form.editor("addendum_mm").boxes[0].text() == "15.3"
    window.document.set_table("title_block", {"project": "Редуктор"})
    window.document.edit("hob", {"body.length_mm": 40, "export_gear": 1})  # for quick STEP files
    user.settle(window)
    user.paths.append(tmp_path)
    window.commands["Export everything"].trigger()
    user.settle(window)
    gear = trimesh.load_mesh(tmp_path / "hob-gear-1-hobbed.stl")
    radii = (gear.vertices[:, :2] ** 2).sum(axis=1) ** 0.5
    assert gear.is_watertight
    assert 2 * radii[radii > 90].min() == pytest.approx(204.6, abs=0.01)
    assert "Редуктор" in pypdf.PdfReader(tmp_path / "hob-report.pdf").pages[0].extract_text()
    assert user.told == []


def test_an_export_asks_before_it_replaces_files(window, user, tmp_path):
    (old := tmp_path / "hob-figures.csv").write_text("mine")
    user.paths.append(tmp_path)
    user.answers.append(Button.No)
    window.commands["Export everything"].trigger()
    assert (user.told, old.read_text()) == (["Replace hob-figures.csv?"], "mine")


@pytest.mark.parametrize(
    ("answer", "closes", "saves"), [("Save", True, True), ("Discard", True, False), ("Cancel", False, False)]
)
def test_closing_asks_about_unsaved_changes(window, user, tmp_path, answer, closes, saves):
    user.type(window, "addendum_mm", "15")
    user.answers.append(Button[answer])
    user.paths.append(tmp_path / "a.toml")
    assert (window.close(), (tmp_path / "a.toml").exists()) == (closes, saves)


def test_what_was_typed_is_saved_even_if_it_is_invalid(window, user, tmp_path):
    user.type(window, "module_mm", "ten")
    user.paths += [tmp_path / "a.toml"] * 2
    window.commands["Save"].trigger()
    window.commands["New"].trigger()
    assert user.settle(window).result is not None
    window.commands["Open"].trigger()
    assert user.settle(window).form.editor("module_mm").boxes[0].text() == "ten"


def test_saving_keeps_the_tables_of_tools_that_are_not_open(window, user, tmp_path):
    pair = Design.parse(example("gear_pair").text).tables["gear_pair"]
    Design.parse(example("hob").text).edited({"gear_pair": pair}).save(path := tmp_path / "a.toml")
    window.files.open(path)
    window.tabs.close_tab(window.tabs.keys.index("gear_pair"))
    user.type(window, "addendum_mm", "15")
    window.commands["Save"].trigger()
    saved = Design.load(path)
    assert (saved.tables["gear_pair"], saved.tables["hob"]["addendum_mm"], saved.tools) == (
        pair,
        15,
        ["hob", "gear_pair"],
    )


def test_a_file_that_is_no_design_leaves_the_open_one(window, user, tmp_path):
    user.type(window, "addendum_mm", "15")
    (path := tmp_path / "bad.toml").write_text("format = 1\n[hob]\nmodule_mm = 2,5\n")
    user.answers.append(Button.Discard)
    window.files.open(path)
    assert "line 3" in user.told[-1]
    assert window.document.design.tables["hob"]["addendum_mm"] == 15


def test_a_full_disk_loses_nothing(window, user, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (path := tmp_path / "a.toml").write_text(example("hob").text, encoding="utf-8")
    window.files.open(path)
    user.type(window, "addendum_mm", "15")
    monkeypatch.setattr(os, "fsync", full)
    user.answers.append(Button.Save)
    assert not window.close()
    assert "No space left" in user.told[-1]
    assert (path.read_text(encoding="utf-8"), window.isWindowModified()) == (example("hob").text, True)


def test_drag_and_drop_opens(window, user, qtbot, tmp_path):
    (path := tmp_path / "втулка.toml").write_text(example("bushing").text, encoding="utf-8")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    rest = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(window, QDragEnterEvent(QPointF(), *rest))
    QApplication.sendEvent(window, QDropEvent(QPointF(), *rest))
    qtbot.waitUntil(lambda: window.document.path == path)
    assert user.settle(window).tool.key == "bushing"


def test_the_menu_offers_every_example(window, user):
    window.examples_menu.aboutToShow.emit()
    menus = {tool.text(): tool.menu() for group in window.examples_menu.actions() for tool in group.menu().actions()}
    assert sum(len(menu.actions()) for menu in menus.values()) == len(examples())
    menus["Bushing die"].actions()[0].trigger()
    assert user.settle(window).tool.key == "bushing"
    assert window.document.design.tools == ["bushing"]


KILLED = """
import os, pathlib, signal
from gui.launch import create_application
from tools.screenshots import wait_until
create_application()
from gui.window import MainWindow
window = MainWindow()
window.document.edit("hob", {"addendum_mm": 15.1})
wait_until(lambda: list(pathlib.Path(os.environ["MECHDESK_STATE"]).glob("autosave/*.json")), 60)
os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
"""


def test_work_is_recovered_after_a_kill(window, open_window, user, state):
    assert subprocess.run([sys.executable, "-c", KILLED], cwd=ROOT).returncode != 0
    user.answers.append(Button.Yes)
    window.files.start(None)
    assert user.settle(window).form.editor("addendum_mm").boxes[0].text() == "15.1"
    assert window.isWindowModified()

    assert len(list(state.glob("autosave/*.json"))) == 1  # the recovered work is itself protected at once
    assert open_window().files.autosave.orphans() == []  # and belongs to a window that is still running
    user.answers.append(Button.Discard)
    assert window.close()
    assert list(state.glob("autosave/*.json")) == []


def test_the_layout_is_remembered(open_window, user):
    first = open_window()
    first.commands["Gear pair"].trigger()
    user.settle(first).splitter.setSizes([450, 500, 400])
    sizes = first.tabs.current.splitter.sizes()
    first.close()
    tab = open_window().tabs.current
    assert tab.tool.key == "gear_pair"
    assert tab.splitter.sizes() == pytest.approx(sizes, abs=2)

"""The import preview, the clipboard, and files that others touch."""

import json

import openpyxl
import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QMessageBox

from core.design import Design
from core.design.examples import example

Button = QMessageBox.StandardButton


def choose(box, value):
    box.setCurrentIndex(box.findData(value))
    box.activated.emit(box.currentIndex())


def test_a_column_in_doubt_is_asked_and_the_design_keeps_the_answer(window, user, qtbot, tmp_path):
    book = openpyxl.Workbook()
    for sheet, rows in ((book.active, [["z"], [50]]), (book.create_sheet("Mill"), [["z", "Dp", "b"], [40, 400, 2]])):
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "gears.xlsx")

    def settle_columns(preview):
        choose(preview.sheets, "Mill")
        ok = preview.buttons.button(QDialogButtonBox.StandardButton.Ok)
        assert "may be" in preview.message.text() and not ok.isEnabled()
        choose(preview.meanings[1], "pitch_diameter_mm")
        qtbot.keyClicks(preview.units[2], "in")
        assert "'Dp': has no unit" in preview.message.text()
        qtbot.keyClicks(preview.units[1], "mm")
        assert ok.isEnabled()

    user.paths.append(path)
    user.previews.append(settle_columns)
    window.tabs.current.form.editor("gears_file").browse()
    assert user.settle(window).result["gears.2.face_width_mm"] == pytest.approx(50.8)
    kept = window.document.design.tables["hob"]
    assert (kept["gears_sheet"], kept["gears_columns"]) == (
        "Mill",
        "b = face_width_mm [in]; Dp = pitch_diameter_mm [mm]",
    )
    window.commands["Undo"].trigger()
    assert "hob" not in window.document.design.tables


def test_a_paste_in_doubt_changes_nothing(window, user):
    QApplication.clipboard().setText("z\tDp\n40\t400")
    window.tabs.current.form.editor("gears").paste()
    assert not window.document.modified


def test_the_preview_quotes_a_remark_that_the_rows_would_lose(window, user):
    shown = []
    QApplication.clipboard().setText("z\tNotes\n40\tmodule 3\n41\tspare")
    user.previews.append(lambda preview: shown.append(preview.message.text()))
    window.tabs.current.form.editor("gears").paste()
    assert "Not taken into the rows: line 2, column 'Notes', says 'module 3'." in shown[0]


def test_copies_have_the_user_s_decimal_mark(window):
    QLocale.setDefault(QLocale("de_DE"))
    try:
        window.tabs.current.panel.copy()
    finally:
        QLocale.setDefault(QLocale.c())
    assert "\tAddendum\t15,800\tmm\n" in QApplication.clipboard().text()


@pytest.mark.parametrize(
    ("answer", "on_disk", "shown"),
    [(Button.Cancel, 15.5, 15.6), (Button.Save, 15.6, 15.6), (Button.Discard, 15.5, 15.5)],
)
def test_a_change_on_disk_is_not_overwritten_unasked(window, user, tmp_path, answer, on_disk, shown):
    (path := tmp_path / "hob.toml").write_text(example("hob").text, "utf-8")
    window.files.open(path)
    user.type(window, "addendum_mm", "15.6")
    Design.load(path).edited({"hob.addendum_mm": 15.5}).save(path)
    user.answers.append(answer)
    window.files.save()
    assert "changed by someone else" in user.told[0]
    assert [each.tables["hob"]["addendum_mm"] for each in (Design.load(path), window.document.design)] == [
        on_disk,
        shown,
    ]
    assert window.document.changed_on_disk == (answer == Button.Cancel)


@pytest.mark.parametrize(
    "lock", ["", "4242\npython\nanother-host\n0123456789abcdef\nboot\n"], ids=["empty", "other host"]
)
def test_an_autosave_is_offered_whatever_became_of_its_lock(window, user, state, lock):
    (folder := state / "autosave").mkdir(exist_ok=True)
    tables = Design.parse(example("hob").text).edited({"hob.addendum_mm": 15.1}).tables
    (folder / "lost.json").write_text(json.dumps({"tables": tables, "folder": None, "source": "", "path": None}))
    (folder / "lost.lock").write_text(lock)
    user.answers.append(Button.Yes)
    window.files.start(None)
    assert window.document.design.tables["hob"]["addendum_mm"] == 15.1
    assert ("another-host" in user.told[0]) == bool(lock)
    assert not list(folder.glob("lost.*"))


def test_a_button_brings_an_unused_value_into_force(window, user):
    window.document.edit("hob", {"profile": "iso53_a"})
    panel = user.settle(window).panel
    assert "not checked" in panel.banner.text() and "Not checked" in panel.details.toPlainText()
    index = next(n for n, check in enumerate(window.tabs.current.result.checks) if check.key == "unused.addendum_mm")
    assert f'href="fix/{index}/0"' in panel.details.toHtml()
    panel.details.anchorClicked.emit(f"fix/{index}/0")
    assert user.settle(window).result.verdict == "pass"

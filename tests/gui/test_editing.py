import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QTableView

from core.design import Design
from core.design.examples import example

CONTROL = Qt.KeyboardModifier.ControlModifier


def test_it_opens_on_four_tabs_and_a_computed_example(window):
    titles = [window.tabs.tabText(index) for index in range(window.tabs.count())]
    assert titles == ["Gear hob", "Bushing die", "Crusher stability", "Robot workspace"]
    assert "215.267" in window.tabs.current.panel.details.toPlainText()
    assert not window.isWindowModified()


def test_the_result_follows_an_edit(window, user):
    user.type(window, "addendum_mm", "15,3")
    tab = user.settle(window)
    assert tab.result["gears.0.root_diameter_mm"] == pytest.approx(204.6, abs=0.003)  # 0.5 mm less on the radius
    assert "204.600" in tab.panel.details.toPlainText()
    assert window.isWindowModified()


@pytest.mark.parametrize(
    ("text", "message"), [("6", "3.91"), ("1,250.5", "ambiguous"), ("-1", "must be"), ("<b>x", "<b>x")]
)
def test_bad_input_is_marked_in_place_and_nothing_looks_current(window, user, qtbot, text, message):
    box = user.type(window, "tip_radius_mm", text)
    tab = user.settle(window)
    editor = tab.form.editor("tip_radius_mm")
    assert editor.message.isVisible()
    assert message in editor.message.text()
    assert box.text() == text
    assert (tab.result, tab.export_files(), tab.panel.export_button.isEnabled(), user.told) == (None, [], False, [])
    qtbot.waitUntil(lambda: tab.pages.veil.isVisible() and tab.panel.veil.isVisible())

    user.type(window, "tip_radius_mm", "3.9")
    assert user.settle(window).result.verdict == "pass"
    assert not (editor.message.isVisible() or tab.pages.veil.isVisible())


def test_undo_takes_back_a_whole_entry(window, user, qtbot):
    box = user.type(window, "addendum_mm", "15.25")
    user.type(window, "tip_radius_mm", "3.5")
    qtbot.waitUntil(window.isActiveWindow)
    for _ in range(2):
        qtbot.keyClick(window.focusWidget(), Qt.Key.Key_Z, CONTROL)
    assert (box.text(), window.isWindowModified()) == ("15.8", False)
    qtbot.keyClick(window.focusWidget(), Qt.Key.Key_Y, CONTROL)
    assert box.text() == "15.25"
    assert user.settle(window).result["gears.0.root_diameter_mm"] == pytest.approx(204.7, abs=0.003)


def test_the_menus_keys_work_from_a_box(window, qtbot):
    box = window.tabs.current.form.editor("addendum_mm").boxes[0]
    box.setFocus()
    qtbot.waitUntil(box.hasFocus)
    box.setCursorPosition(0)
    qtbot.keyClick(box, Qt.Key.Key_K, CONTROL)
    assert (box.text(), window.tabs.current.pages.compare_page.pinned is not None) == ("15.8", True)


def test_the_wheel_changes_a_field_only_with_focus(window, qtbot):
    def turn():
        arguments = (
            QPointF(),
            QPointF(),
            QPoint(),
            QPoint(0, -120),
            Qt.MouseButton.NoButton,
            Qt.KeyboardModifier.NoModifier,
        )
        QApplication.sendEvent(box, QWheelEvent(*arguments, Qt.ScrollPhase.NoScrollPhase, False))
        return box.text()

    box = window.tabs.current.form.editor("tip_radius_mm").boxes[0]
    assert turn() == "3.9"
    box.setFocus()
    qtbot.waitUntil(box.hasFocus)
    assert turn() == "3.8"
    assert window.document.design.tables["hob"]["tip_radius_mm"] == 3.8


def test_gears_are_pasted_copied_and_imported(window, user, tmp_path):
    gears = window.tabs.current.form.editor("gears")
    QApplication.clipboard().setText("Заказ 17\t\nz\tx\n25\t0,5\n\n31\t0,4\n40\t0\n")
    gears.paste()
    assert [gear["teeth"] for gear in user.settle(window).result["gears"]] == [25, 31, 40]

    gears.copy()
    (path := tmp_path / "gears.csv").write_text(QApplication.clipboard().text().replace("\t", ";"), "utf-16")
    gears.remove_rows()
    assert len(user.settle(window).result["gears"]) == 2
    user.paths.append(path)
    gears.import_file()
    assert [gear["teeth"] for gear in user.settle(window).result["gears"]] == [25, 31, 40]

    QApplication.clipboard().setText("no table here")
    gears.paste()
    assert "not changed" in gears.message.text()
    assert len(window.document.design.tables["hob"]["gears"]) == 3


def test_the_wide_table_edits_the_same_rows(window, user, qtbot):
    gears = window.tabs.current.form.editor("gears")
    gears.show_wide()
    table = gears.findChild(QDialog).findChild(QTableView)
    table.edit(table.model().index(0, 1))
    qtbot.keyClicks(table.findChild(QLineEdit), "31")
    qtbot.keyClick(table.findChild(QLineEdit), Qt.Key.Key_Return)
    qtbot.waitUntil(window.isWindowModified)
    assert user.settle(window).result["gears.1.teeth"] == 31


def test_a_bad_cell_is_named(window, user):
    gears = window.tabs.current.form.editor("gears")
    gears.model.setData(gears.model.index(0, 1), "2,5")
    assert user.settle(window).result is None
    assert gears.message.text().startswith("Gears, row 2, Teeth: must be a whole number")


def test_a_misspelt_key_is_shown_and_can_be_removed(window, user):
    window.document.reset(Design.parse(example("hob").text).edited({"hob.modul_mm": 3}), None)
    tab = user.settle(window)
    assert "nearest known one is module_mm" in tab.panel.banner.text()
    tab.panel.banner.linkActivated.emit("remove/modul_mm")
    assert user.settle(window).result is not None


def test_a_missing_key_never_takes_the_examples_value(window, user):
    window.document.reset(Design.parse(example("hob").text).edited({"hob.module_mm": None}), None)
    tab = user.settle(window)
    assert (tab.result, tab.form.editor("module_mm").boxes[0].text()) == (None, "")


def test_a_gear_pair_is_sent_to_the_hob_tab(window, user):
    window.commands["Gear pair"].trigger()
    pair = user.settle(window)
    teeth = window.document.with_tool("gear_pair").inputs("gear_pair").teeth
    pair.panel.action_chosen.emit(next(action for action in pair.result.actions if action.tool == "hob"))
    hob = user.settle(window)
    assert hob.tool.key == "hob"
    assert tuple(gear["teeth"] for gear in hob.result["gears"]) == teeth

"""Fields that take one value or two, and a click on a sized pair."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from tests.gui.looking import show


def test_one_value_stands_for_both_gears_and_a_click_takes_a_sized_pair(window, user, qtbot):
    sizing = {"ratio": 2, "pinion_teeth": [20, 22], "listed": 3}
    window.document.set_table("gear_pair", {"rating": {"torque_nm": 40, "speed_rpm": 1000}, "sizing": sizing})
    window.tabs.show_tool("gear_pair")
    second = user.settle(window).result["sizing.candidates.1"]
    pane = show(window, user, "sizing").board.panes[0]
    place = pane.canvas.mapFromScene(pane.box.mapViewToScene(QPointF(0.5, -2)))
    QTest.mouseClick(pane.canvas.viewport(), Qt.MouseButton.LeftButton, pos=place)
    qtbot.waitUntil(lambda: "teeth" in window.document.design.tables["gear_pair"], timeout=30_000)
    tab = user.settle(window)
    assert [gear["teeth"] for gear in tab.result["gears"]] == second["teeth"]

    def stored():
        return window.document.design.tables["gear_pair"]

    user.type(window, "face_width_mm", "22")
    assert stored()["face_width_mm"] == 22
    user.type(window, "face_width_mm", "20", member=1)
    assert stored()["face_width_mm"] == [22, 20]
    box = tab.form.editor("rating.treatment").members[1].box
    for choice, kept in (("nitrided", ["case_hardened", "nitrided"]), (None, None)):
        box.setCurrentIndex(box.findData(choice) if choice else 0)
        box.activated.emit(box.currentIndex())
        assert stored()["rating"].get("treatment") == kept

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QScrollArea, QToolButton

from core.tools import groups
from gui.pages import COMPARE, SWEEP
from tests.gui.looking import pixels, show

LEFT = Qt.MouseButton.LeftButton


def drawn_share(image):
    colours = pixels(image)
    return np.mean(np.abs(colours - colours[1, 1]).sum(axis=2) > 30)


def assert_that_the_tab_key_runs_down(form, qtbot):
    boxes = [box for box in form.findChildren(QLineEdit) if box.isVisible()]
    boxes.sort(key=lambda box: box.mapTo(form, QPoint()).toTuple()[::-1])
    boxes[0].setFocus()
    visited = []
    while form.isAncestorOf(focused := form.window().focusWidget()) and focused not in visited:
        visited.append(focused)
        qtbot.keyClick(focused, Qt.Key.Key_Tab)
    assert [widget for widget in visited if isinstance(widget, QLineEdit)] == boxes


@pytest.mark.parametrize("group", groups())
def test_every_page_of_every_tool_draws_at_1366_by_768_and_its_form_takes_the_tab_key(
    window, user, qtbot, state, group
):
    for tool in groups()[group]:
        window.tabs.show_tool(tool.key)
        assert_that_the_tab_key_runs_down(user.settle(window).form, qtbot)
        assert_that_every_page_draws(window, user)
    assert not (state / "errors.log").exists()


def assert_that_every_page_draws(window, user):
    tab = window.tabs.current
    for view in tab.result.all_views():
        page = show(window, user, view.key)
        assert page.veil.text == "", view.key
        if page.board.isVisible():
            for plot, pane in zip(page.board.plots, page.board.panes, strict=False):
                assert plot.x_label or len(page.board.plots) > 1 or view.key == "drawings", view.key
                assert drawn_share(pane.canvas.grab().toImage()) > 0.01, view.key
        else:
            assert drawn_share(page.scene.canvas.frame.image) > 0.01, view.key
        assert window.size().toTuple() == (1366, 768), view.key
    assert drawn_share(tab.sketch.grab().toImage()) > 0.01
    assert not tab.findChild(QScrollArea).horizontalScrollBar().isVisible(), tab.tool.key


def test_geometry_has_equal_axes_and_a_read_out(window):
    board = window.tabs.current.pages.view_page.board
    pane = board.panes[0]
    across, up = pane.box.viewPixelSize()
    assert across == pytest.approx(up, rel=0.01)
    pane.canvas.scene().sigMouseMoved.emit(pane.box.mapViewToScene(QPointF(5, 110)))
    assert board.read_out.text() == "x = 5 mm;  y = 110 mm"


def test_play_moves_the_picture(window, user, qtbot):
    page = show(window, user, "generation")
    slider = next(control for control in page.controls.shown.values() if hasattr(control, "play_button"))
    before = pixels(page.board.grab().toImage())
    slider.play_button.click()
    qtbot.waitUntil(lambda: np.mean(before != pixels(page.board.grab().toImage())) > 0.02, timeout=30_000)


def test_the_point_on_the_blocking_contour_is_dragged(window, user, qtbot):
    window.tabs.show_tool("gear_pair")
    view = next(view for view in user.settle(window).result.views if view.handle)
    pane = show(window, user, view.key).board.panes[0]
    places = [pane.box.mapViewToScene(QPointF(*view.handle) + QPointF(d, -d)) for d in np.linspace(0, 0.2, 5)]
    path = [pane.canvas.mapTo(window, pane.canvas.mapFromScene(place)) for place in places]
    for index, point in enumerate(path):
        QTest.mouseMove(window.windowHandle(), point)
        if index == 0:
            QTest.mousePress(window.windowHandle(), LEFT, pos=point)
        qtbot.wait(30)
    QTest.mouseRelease(window.windowHandle(), LEFT, pos=path[-1])
    moved = next(view for view in user.settle(window).result.views if view.handle)
    assert moved.handle == pytest.approx((view.handle[0] + 0.2, view.handle[1] - 0.2), abs=0.02)
    window.commands["Undo"].trigger()
    assert not window.isWindowModified()


@pytest.mark.parametrize(
    ("index", "kind", "start"), [(0, "png", b"\x89PNG"), (1, "svg", b"<?xml"), (2, "csv", b"\xef\xbb\xbfseries")]
)
def test_a_plot_is_saved(window, user, tmp_path, index, kind, start):
    user.paths.append(tmp_path / "plot")
    window.tabs.current.pages.view_page.board.save_button.menu().actions()[index].trigger()
    user.settle(window)
    assert (tmp_path / f"plot.{kind}").read_bytes().startswith(start)


def test_a_click_on_the_crushers_map_simulates_that_cell(window, user):
    window.tabs.show_tool("crusher")
    window.document.edit("crusher", {"simulate": False, "stability_map": True, "map_cells": [13, 4]})
    user.settle(window)
    pane = show(window, user, "map").board.panes[0]
    place = pane.canvas.mapFromScene(pane.box.mapViewToScene(QPointF(1100, 8.5)))
    QTest.mouseClick(window.windowHandle(), LEFT, pos=pane.canvas.mapTo(window, place))
    assert user.settle(window).result["simulation.regime"] == "antiphase"
    assert window.document.design.tables["crusher"]["physical"]["speed_rpm"] == pytest.approx(1100, abs=50)


def test_tables_and_figures_are_copied(window, user):
    tab = window.tabs.current
    show(window, user, "table:gears")
    tab.pages.table_page.copy()
    assert "Root diameter, mm\t203.600\t272.800" in QApplication.clipboard().text()
    tab.panel.copy_button.click()
    assert "Protuberance angle\t8.0048\t°" in QApplication.clipboard().text()


def test_checks_that_pass_are_folded_and_failures_are_not(window, user):
    user.type(window, "grinding_stock_mm", "0.7")
    details = user.settle(window).panel.details
    assert ("No grinding notch" in details.toPlainText(), "Tip thickness (" in details.toPlainText()) == (True, False)
    details.anchorClicked.emit(QUrl("fold/checks that pass"))
    assert "Tip thickness (" in details.toPlainText()


def test_compare_lists_what_an_edit_changed(window, user):
    window.commands["Pin this result"].trigger()
    user.type(window, "addendum_mm", "15.3")
    user.settle(window)
    show(window, user, COMPARE)
    rows = window.tabs.current.pages.compare_page.table.cells
    assert rows[1] == ["Input", "Addendum", "15.8", "15.3", "-0.5", "mm"]
    assert ["203.600", "204.600", "+1"] in [row[2:5] for row in rows]
    assert not any("Base diameter" in row[1] for row in rows)


def test_a_sweep_marks_failing_designs_and_goes_stale(window, user, qtbot):
    show(window, user, SWEEP)
    page = window.tabs.current.pages.sweep_page
    page.range.choose("grinding_stock_mm")
    for entry, text in ((page.range.start, "0,25"), (page.range.stop, "0,75"), (page.steps, "3")):
        entry.setText(text)
    page.run()
    qtbot.waitUntil(lambda: page.sweep is not None, timeout=60_000)
    marks = {curve.label: list(curve.x) for curve in page.board.plots[0].layers}
    assert (marks["Passes"], marks["Fails a check"]) == ([0.25], [0.5, 0.75])
    assert page.remarks.text().startswith("Fails at 0.5 mm: Undercut")

    user.type(window, "addendum_mm", "15.3")
    user.settle(window)
    assert ("Out of date" in page.veil.text, page.save_button.isEnabled(), page.remarks.text()) == (True, False, "")


def test_the_dark_theme_reaches_the_plots(window, user, qtbot):
    tab = window.tabs.current
    window.commands["Dark"].trigger()
    for widget in (tab.sketch, tab.pages.view_page.board, tab.panel):
        qtbot.waitUntil(lambda widget=widget: np.median(pixels(widget.grab().toImage())) < 70, timeout=30_000)
    assert pixels(tab.pages.bar.buttons["profile"].grab().toImage()).max() > 180  # its text is light now


def test_f1_shows_the_current_tools_method(window, user, qtbot):
    window.tabs.show_tool("crusher")
    qtbot.waitUntil(window.isActiveWindow)
    qtbot.keyClick(window, Qt.Key.Key_F1)
    assert window.manual.isVisible()
    assert "Shokhin" in window.manual.toPlainText()
    assert not window.manual.horizontalScrollBar().isVisible()
    window.manual.activateWindow()
    qtbot.waitUntil(window.manual.isActiveWindow)
    qtbot.keyClick(window.manual, Qt.Key.Key_Escape)
    assert not window.manual.isVisible()


def test_a_button_turns_to_the_page_that_shows_its_work(window, user):
    window.tabs.show_tool("bushing")
    window.document.edit("bushing", {"quality": "preview", "simulate": False})
    tab = user.settle(window)
    next(each for each in tab.panel.action_bar.findChildren(QToolButton) if each.text() == "Simulate").click()
    assert user.settle(window).pages.view_page.view.key == "pressing"

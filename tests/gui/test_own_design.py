"""The first minutes with a design of one's own: New, refusals, folds, inches, Solve and tolerances."""

import copy
import math
import re

import pypdf
import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QToolButton

from core.base.results.plots import Text
from core.design import Design
from gui.form.editors import NumberEditor
from gui.pages import SOLVE, TOLERANCES
from gui.tab.new_dialog import NewDialog
from tests.gui.looking import show

SMALL_CRUSHER = {  # a thirtieth of the example's masses and forces
    f"physical.{key}": str(value)
    for key, value in {
        "frame_mass_kg": 80, "frame_stiffness_n_mm": 6.7, "frame_damping_n_s_mm": 0.1, "jaw_mass_kg": 50,
        "jaw_stiffness_n_mm": 67, "jaw_damping_n_s_mm": 0.11, "rock_stiffness_kn_mm": 4.7, "rock_damping_n_s_mm": 2.2,
        "unbalance_kg_m": 0.3, "rotor_inertia_kg_m2": 0.1, "motor_power_kw": 1.5,
    }.items()
}  # fmt: skip
DRAWINGS = {
    "hob": {"module_mm": "0,8", "grinding_stock_mm": "0.03"},
    "bushing": {
        "outer_diameter_mm": "120", "inner_diameter_mm": "90.6", "length_mm": "45",
        "repair.finished_bore_mm": "90", "repair.finished_outer_mm": "120",
    },
    "crusher": SMALL_CRUSHER,
    "workspace": {
        "delta.base_radius_mm": "40", "delta.platform_radius_mm": "15", "delta.arm_mm": "60", "delta.rod_mm": "130",
    },
}  # fmt: skip


def follow(tab, words):
    """Click the link with these words, in the banner or below it."""
    pattern = rf'href="([^"]*)"[^>]*>(?:<[^>]*>|[▸▾ ])*{re.escape(words)}'
    if found := re.search(pattern, tab.panel.banner.text()):
        tab.panel.banner.linkActivated.emit(found[1])
    else:
        html = re.sub(r"</a><a href=[^>]*>", "", tab.panel.details.toHtml())
        tab.panel.details.anchorClicked.emit(QUrl(re.search(pattern, html)[1]))


def fill(qtbot, box, text):
    box.selectAll()
    qtbot.keyClicks(box, text)


@pytest.mark.parametrize("tool", DRAWINGS)
def test_from_new_to_a_report_at_a_very_different_size(window, user, starts, qtbot, monkeypatch, tmp_path, tool):
    def at_the_dialog(dialog):
        dialog.show()
        asked = [each for each in dialog.findChildren(NumberEditor) if each.isVisible()]
        assert len(asked) <= len(DRAWINGS[tool]) + 9
        for key, text in DRAWINGS[tool].items():
            assert dialog.form.editor(key) in asked
            fill(qtbot, dialog.form.editor(key).boxes[0], text)
        dialog.accept()
        return dialog.result()

    starts.real()
    monkeypatch.setattr(NewDialog, "exec", at_the_dialog)
    window.tabs.show_tool(tool)
    before = user.settle(window).result.key_figures()
    window.commands["New for this tool"].trigger()
    result = user.settle(window).result
    assert result.verdict != "fail"
    assert [figure.text for figure in result.key_figures()] != [figure.text for figure in before]
    assert result.to_json() == window.document.design.compute(tool).to_json()

    user.paths.append(tmp_path / "report.pdf")
    window.commands["Report as PDF"].trigger()
    user.settle(window)
    first_page = " ".join(pypdf.PdfReader(tmp_path / "report.pdf").pages[0].extract_text().split())
    assert all(figure.label in first_page for figure in result.key_figures())
    assert user.told == []
    window.commands["Undo"].trigger()
    assert not window.document.modified


def test_new_keeps_a_refused_value_in_its_dialog(window, qtbot):
    dialog = NewDialog(window, window.tabs.current.tool)
    fill(qtbot, dialog.form.editor("module_mm").boxes[0], "-3")
    dialog.accept()
    assert (dialog.result(), dialog.form.values["module_mm"]) == (0, -3)
    assert "Module: must be" in dialog.form.editor("module_mm").message.text()


def test_another_module_is_no_dead_end(window, user):
    form_diameter = window.tabs.current.result["gears.0.form_diameter_mm"]
    user.type(window, "module_mm", "4")
    tab = user.settle(window)
    assert tab.result is None
    assert "Gears, row 1, " in tab.panel.banner.text() + tab.panel.details.toPlainText()
    buttons = {each.text(): each for each in tab.panel.action_bar.findChildren(QToolButton)}
    assert buttons["Design one hob"].isEnabled()
    assert not tab.panel.export_button.isEnabled()
    follow(tab, "Scale the other sizes by 0.4")
    assert user.settle(window).result["gears.0.form_diameter_mm"] == pytest.approx(0.4 * form_diameter)


def test_all_errors_are_listed(window, user):
    window.document.edit("hob", {"gears": [{"teeth": -number} for number in range(1, 8)]})
    listed = user.settle(window).panel.details.toPlainText()
    assert all(f"Gears, row {number}, Teeth: must be" in listed for number in range(1, 8))


def test_the_form_folds_all_but_the_essentials_and_what_is_typed(window, user):
    tab = window.tabs.current
    folded = tab.form.editor("mesh_tolerance_mm")
    assert (tab.form.editor("addendum_mm").isVisible(), folded.isVisible()) == (True, False)
    window.document.edit("hob", {"mesh_tolerance_mm": 0.02})
    user.type(window, "mesh_tolerance_mm", "")
    assert folded.isVisible()
    tab.inputs.show_all.click()
    assert tab.form.editor("body.gashes").isVisible()


def test_figures_fold_under_the_key_figures_and_a_check_leads_to_its_inputs(window, user):
    window.document.edit("hob", {"body.length_mm": 60})
    tab = user.settle(window)
    shown = tab.panel.details.toPlainText()
    assert shown.index(tab.result.key_figures()[0].text) < shown.index("Checks")
    assert "Gashes" not in shown
    follow(tab, "Hob: body")
    assert "Gashes" in tab.panel.details.toPlainText()
    follow(tab, next(check.label for check in tab.result.checks if check.key == "length"))
    assert window.focusWidget() is tab.form.editor("body.length_mm").boxes[0]
    assert tab.inputs.pointed_out == [tab.form.editor("body.length_mm"), tab.form.editor("gears")]


def test_the_sketch_lights_up_the_symbol_of_the_focus(window, qtbot):
    def lit():
        return [layer.text for layer in tab.sketch.plot.flat_layers() if isinstance(layer, Text) and layer.marked]

    tab = window.tabs.current
    for key, symbols in (("addendum_mm", ["h_a"]), ("protuberance_height_mm", ["h_p"]), ("module_mm", [])):
        tab.form.editor(key).boxes[0].setFocus()
        qtbot.waitUntil(lambda symbols=symbols: lit() == symbols)


def test_the_page_buttons_keep_to_one_row(window, user, qtbot):
    tab = window.tabs.current
    bar = tab.pages.bar
    tab.splitter.setSizes([500, 330, 500])
    qtbot.waitUntil(bar.more_button.isVisible)
    last = list(bar.titles)[-1]
    bar.more_menu.actions()[-1].trigger()
    user.settle(window)
    shown = [each for each in (*bar.buttons.values(), bar.more_button, bar.study_button) if each.isVisible()]
    assert bar.buttons[last] in shown
    assert len(shown) - 2 + len(bar.more_menu.actions()) == len(bar.titles)
    qtbot.waitUntil(lambda: all(each.width() >= each.sizeHint().width() for each in shown))
    assert all(bar.rect().contains(each.geometry()) for each in shown)


def test_inches_change_what_is_shown_and_no_value(window, user):
    window.document.edit("hob", {"undercut_mm": [0.1, 0.45]})
    stored, tab = copy.deepcopy(window.document.design.tables), user.settle(window)
    addendum = tab.result["addendum_mm"]
    window.commands["Inch units"].trigger()
    editor = user.settle(window).form.editor("addendum_mm")
    assert (float(editor.boxes[0].text()), editor.unit.text()) == (pytest.approx(addendum / 25.4, rel=1e-4), "in")
    assert f"{tab.result['gears.0.root_diameter_mm'] / 25.4:.5f}" in tab.panel.details.toPlainText()
    assert show(window, user, "profile").board.plots[0].x_label.endswith(", in")
    rows = tab.form.editor("gears").model
    for index in (rows.index(line, 0) for line in range(rows.rowCount())):
        rows.setData(index, rows.data(index, Qt.ItemDataRole.EditRole))
    assert window.document.design.tables == stored

    user.type(window, "undercut_mm", "1/50", member=1)
    window.commands["Inch units"].trigger()
    assert [box.text() for box in tab.form.editor("undercut_mm").boxes] == ["0.1", "0.508"]


def test_solve_applies_as_one_undo_step(window, user, qtbot):
    pair = {"module_mm": 3, "teeth": [24, 61], "profile_shift": [0, 0], "helix_angle_deg": 10}
    window.document.set_table("gear_pair", pair)
    window.tabs.show_tool("gear_pair")
    window.commands["Inch units"].trigger()
    show(window, user, SOLVE)
    page = window.tabs.current.pages.solve_page
    page.ranges[0].choose("helix_angle_deg")
    page.figure.setCurrentIndex(page.figure.findData("centre_distance_mm"))
    for box, text in ((page.ranges[0].start, "0"), (page.ranges[0].stop, "30"), (page.target, "5 1/4")):
        fill(qtbot, box, text)
    with qtbot.waitSignal(page.runner.finished, timeout=120_000):
        page.run()
    assert "Solved" in page.banner.text()
    page.apply_button.click()
    angle = window.document.design.tables["gear_pair"]["helix_angle_deg"]
    assert angle == pytest.approx(math.degrees(math.acos(127.5 / 133.35)), abs=1e-3)
    window.commands["Undo"].trigger()
    assert window.document.design.tables["gear_pair"] == pair


def test_a_cancelled_solve_keeps_its_best_until_the_design_changes(window, user, qtbot):
    show(window, user, SOLVE)
    page = window.tabs.current.pages.solve_page
    for each, key in zip((page.ranges[0], page.add_range()), ("addendum_mm", "tip_radius_mm"), strict=True):
        each.choose(key)
    page.kind.setCurrentIndex(page.kind.findData("maximise"))
    page.runner.published.connect(page.progress.cancel_button.click)
    page.run()
    qtbot.waitUntil(lambda: not page.runner.busy, timeout=120_000)
    assert ("Cancelled" in page.banner.text(), page.apply_button.isEnabled()) == (True, True)
    user.type(window, "protuberance_mm", "0.5")
    assert not page.apply_button.isEnabled()


def test_tolerances_are_typed_sampled_saved_and_can_be_taken_back_when_refused(window, user, qtbot, tmp_path):
    show(window, user, TOLERANCES)
    page = window.tabs.current.pages.tolerances_page
    page.samples.setFocus()
    fill(qtbot, page.samples, "32")
    page.add("addendum_mm")
    qtbot.keyClicks(page.boxes["addendum_mm"], "0,02")
    tab = user.settle(window)
    assert "of 32 sampled designs pass" in page.banner.text()
    assert any("203.560 to 203.640" in cell for line in page.table.cells for cell in line)
    window.document.save(tmp_path / "hob.toml", "hob")
    assert Design.load(tmp_path / "hob.toml").tables["tolerances"] == {"hob": {"samples": 32, "addendum_mm": 0.02}}

    fill(qtbot, page.boxes["addendum_mm"], "99")
    assert user.settle(window).result is None
    assert tab.pages.veil.text == ""
    follow(tab, "Remove it")
    assert user.settle(window).result is not None
    window.commands["Remove this tool from the design"].trigger()
    assert window.document.design.tables == {}

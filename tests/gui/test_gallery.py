from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea

from core.engine.pool import pool
from core.export.manual import tools_about
from core.tools import TOOLS
from tests.gui.conftest import PATIENCE_MS
from tests.gui.test_views import drawn_share


def test_the_gallery_shows_every_sketch_and_opens_what_is_searched_for(window, qtbot):
    first_four = window.tabs.keys
    window.commands["Find a tool"].trigger()
    gallery = window.gallery
    qtbot.waitUntil(lambda: not gallery.runner.busy, timeout=PATIENCE_MS)
    assert [key for key, card in gallery.cards.items() if card.isVisible()] == list(TOOLS)
    assert [key for key, card in gallery.cards.items() if drawn_share(card.picture.pixmap().toImage()) < 0.01] == []
    assert not gallery.findChild(QScrollArea).horizontalScrollBar().isVisible() and "gallery" not in pool().workers

    qtbot.keyClicks(gallery.search, "flux capacitor")
    qtbot.keyClick(gallery.search, Qt.Key.Key_Return)
    assert gallery.isVisible() and not any(card.isVisible() for card in gallery.cards.values())
    gallery.search.setText("BELTS")
    qtbot.keyClick(gallery.search, Qt.Key.Key_Return)
    assert not gallery.isVisible() and window.tabs.keys == [*first_four, "timing_belt"]
    assert window.tabs.current.tool.key == "timing_belt"


def test_each_tool_is_found_first_by_its_title_and_also_by_its_subject():
    assert [tools_about(tool.title)[0] for tool in TOOLS.values()] == list(TOOLS)
    assert "rotating_drum" in tools_about("mixer") and "feed_schedule" in tools_about("g-code")
    assert sorted(tools_about(" ")) == sorted(TOOLS) and tools_about("(*[") == []

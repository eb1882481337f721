import os
import subprocess
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import psutil
import pytest
import trimesh
from PySide6.QtCore import QPoint, Qt
from scipy.ndimage import binary_erosion

from core import Job
from core.base.geometry.shapes import box, extrude
from core.base.results.batches import batches_of
from core.base.results.views import Part, Scene, Slider, View
from gui.scene.drawer import Drawer, drawer
from tests.gui import tampering
from tests.gui.looking import pixels, show

ROOT = Path(__file__).parent.parent.parent


def brick(length=40):
    return View("brick", "Brick", lambda: Scene([Part(box((0, 0, 0), (length, 20, 10)))]))


def show_view(page, view):
    """A view of this process, in place of a worker's."""
    page.show_view(SimpleNamespace(picture=lambda _job, _key, values, *_: batches_of(view.picture(**values))), view)


def seen_mm(canvas):
    rows, columns = np.nonzero(pixels(canvas.frame.image).sum(axis=2) < 700)
    return np.array([np.ptp(columns), np.ptp(rows)]) / canvas.frame.camera.scale


@pytest.fixture
def page(window, user):
    page = window.tabs.current.pages.view_page
    show_view(page, brick())
    user.settle(window)
    return page


@pytest.fixture
def frames(page, monkeypatch):
    """Holds every frame back until `release` is set."""
    draw, control = Drawer.draw, SimpleNamespace(release=threading.Event(), begun=[])

    def held(drawer, shot, smooth):
        control.begun.append(shot)
        control.release.wait(60)
        return draw(drawer, shot, smooth=smooth)

    monkeypatch.setattr(Drawer, "draw", held)
    yield control
    control.release.set()


def test_the_3d_view_is_to_scale_and_its_section_cuts(window, user, page):
    def seen_from(view):
        page.scene.look(view)
        user.settle(window)
        return seen_mm(page.scene.canvas)

    for view, size in {"Front": (40, 10), "Side": (20, 10), "Top": (40, 20)}.items():
        assert seen_from(view) == pytest.approx(size, abs=0.3)
    page.scene.section_axis.setCurrentIndex(1)
    page.scene.section_slider.setValue(page.scene.section_slider.maximum() // 4)
    assert seen_from("Top") == pytest.approx((10, 20), abs=0.3)


def test_a_cut_face_hides_the_edges_behind_it(window, user, page):
    def darkest_inside():
        user.settle(window)
        brightness = pixels(page.scene.canvas.frame.image).sum(axis=2)
        return brightness[binary_erosion(brightness < 750, iterations=6)].min()

    with_edges = darkest_inside()
    ridge = extrude([(0, 0), (40, 0), (40, 10), (20, 20), (0, 10)], 30)  # its crease is at the back
    show_view(page, View("ridge", "Ridge", lambda: Scene([Part(ridge)])))
    page.scene.look("Front")
    page.scene.section_axis.setCurrentIndex(2)
    assert darkest_inside() > with_edges + 60


def test_up_is_up_on_the_screen(window, user, page):
    parts = [Part(box((0, 0, 0), (10, 10, 10)), colour="blue"), Part(box((30, 0, 30), (40, 10, 40)), colour="red")]
    show_view(page, View("two", "Two", lambda: Scene(parts)))
    user.settle(window)
    page.scene.look("Front")
    user.settle(window)
    red, _, blue = pixels(page.scene.canvas.grab().toImage())[:-100].transpose(2, 0, 1)
    (red_row, red_column), (blue_row, blue_column) = (
        np.argwhere(d > 60).mean(axis=0) for d in (red - blue, blue - red)
    )
    assert red_row < blue_row and red_column > blue_column


def test_the_mouse_orbits_and_pans(window, user, qtbot):
    canvas = show(window, user, "solids").scene.canvas
    for mouse_button in (Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton):
        before = pixels(canvas.grab().toImage())
        qtbot.mousePress(canvas, mouse_button, pos=QPoint(200, 200))
        qtbot.mouseMove(canvas, QPoint(260, 280))
        qtbot.mouseRelease(canvas, mouse_button, pos=QPoint(260, 280))
        user.settle(window)
        assert np.mean(before != pixels(canvas.grab().toImage())) > 0.05


def test_a_view_at_rest_has_smooth_edges(window, user, page, qtbot):
    canvas, before = page.scene.canvas, page.scene.canvas.frame
    page.scene.look("Iso")
    qtbot.waitUntil(lambda: canvas.frame is not before)
    first = canvas.frame
    user.settle(window)
    rough, smooth = (len(np.unique(pixels(frame.image).sum(axis=2))) for frame in (first, canvas.frame))
    assert canvas.frame.smooth and (first.smooth or smooth > rough)


def test_moves_during_a_slow_frame_all_go_into_the_next(window, user, page, frames, qtbot):
    for view in ("Side", "Front") * 10 + ("Top",):
        page.scene.look(view)
        qtbot.wait(2)
    assert len(frames.begun) == 1
    frames.release.set()
    user.settle(window)
    assert len(frames.begun) <= 3
    assert seen_mm(page.scene.canvas) == pytest.approx((40, 20), abs=0.3)


def test_an_old_solid_stays_veiled_until_the_newest_is_drawn(window, user, page, frames, qtbot):
    page.scene.canvas.camera.azimuth, page.scene.canvas.camera.elevation = -90, 0
    seen = []
    page.drawn.connect(lambda: seen.append(seen_mm(page.scene.canvas)[0]))
    show_view(page, brick(50))
    qtbot.waitUntil(lambda: bool(frames.begun) and page.veil.isVisible())
    show_view(page, brick(60))
    frames.release.set()
    user.settle(window)
    assert seen == [pytest.approx(60, abs=0.3)]
    assert not page.veil.isVisible()


def test_a_slider_waits_for_the_frame_and_ends_on_its_last_value(window, user, page, frames, qtbot):
    lengths = []

    def draw(length):
        lengths.append(length)
        return brick(length).picture()

    show_view(page, View("slid", "Slid", draw, [Slider("length", "Length", 10, 50, 10)]))
    qtbot.waitUntil(lambda: bool(frames.begun))
    slider = page.controls.shown["length"].slider
    for value in np.linspace(1, slider.maximum(), 10):
        slider.setValue(round(value))
        qtbot.wait(2)
    frames.release.set()
    user.settle(window)
    assert lengths == [10, 50]


def test_a_frame_that_fails_is_explained_and_logged(window, user, page, state, monkeypatch):
    monkeypatch.setattr(Drawer, "draw", lambda *_, **__: 1 / 0)
    show_view(page, brick(50))
    user.settle(window)
    assert page.scene.notice.isVisible() and "drawing failed" in page.scene.notice.text()
    assert "ZeroDivisionError" in (state / "errors.log").read_text()


def test_a_lost_context_is_rebuilt(window, user, page):
    drawer().worker().call(Job(), tampering.lose_context)
    show_view(page, brick(50))
    page.scene.look("Front")
    user.settle(window)
    assert not drawer().worker().call(Job(), tampering.context_is_lost)
    assert seen_mm(page.scene.canvas) == pytest.approx((50, 10), abs=0.3)


def test_a_crash_of_the_graphics_driver_costs_only_its_process(window, user, page):
    psutil.Process(drawer().worker().pid).kill()
    page.scene.look("Top")
    user.settle(window)
    assert seen_mm(page.scene.canvas) == pytest.approx((40, 20), abs=0.3)


WITHOUT_OPENGL = """
import sys
from gui.launch import create_application
from tools.screenshots import settle
create_application()
from gui.window import MainWindow
window = MainWindow()
window.show()
settle(window)
window.commands["3-D solid"].trigger()
settle(window)
scene = window.tabs.current.pages.view_page.scene
print(scene.canvas.isVisible(), scene.notice.isVisible(), scene.notice.text())
next(file for file in window.tabs.current.export_files() if file.name.endswith(".stl")).write(sys.argv[1])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="switches off X11's OpenGL")
def test_without_opengl_the_view_says_why_and_export_works(qapp, tmp_path):
    command = [sys.executable, "-c", WITHOUT_OPENGL, tmp_path / "hob.stl"]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | {"QT_XCB_GL_INTEGRATION": "none"}, capture_output=True, text=True
    )
    assert done.stdout.startswith("False True The 3-D view is empty because this display has no OpenGL"), done.stderr
    assert trimesh.load_mesh(tmp_path / "hob.stl").is_watertight

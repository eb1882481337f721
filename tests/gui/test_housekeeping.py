import gc
import subprocess
import sys
import threading
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent


def test_cycles_are_freed_and_on_the_gui_thread_alone(window, qtbot):
    """Qt crashes if another thread frees a plot item, and Python's own collection runs on any that allocates."""
    freed_on = []

    class Cycle:
        def __init__(self):
            self.itself = self

        def __del__(self):
            freed_on.append(threading.current_thread())

    qtbot.wait(600)  # what was alive at the last import is set aside by now
    crowd = threading.Thread(target=lambda: [Cycle() and None for _ in range(20 * gc.get_threshold()[0])])
    crowd.start()
    crowd.join()
    qtbot.waitUntil(lambda: bool(freed_on))
    assert set(freed_on) == {threading.main_thread()}


USE_EVERYTHING = """
import sys
from core.export import write_all
from tools.screenshots import open_window, settle
window = open_window()
for key in ("hob", "hot_pipe"):
    window.tabs.show_tool(key)
    window.tabs.current.pages.choose("solids")
    settle(window)
kinds = {file.name.rpartition(".")[2]: file for file in window.tabs.current.export_files()}
write_all(list(kinds.values()), sys.argv[1])
print([*sys.modules.keys() & "numba scipy trimesh shapely ezdxf matplotlib manifold3d openpyxl OCP".split()])
"""


def test_the_window_loads_no_solver_s_libraries(qapp, tmp_path):
    done = subprocess.run([sys.executable, "-c", USE_EVERYTHING, tmp_path], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "[]\n", done.stderr
    assert (tmp_path / "hot_pipe-report.pdf").exists()


def test_the_window_s_frame_needs_no_numpy():
    """It is painted first, and the tab's libraries load behind it."""
    code = "import sys, gui.launch, gui.window; print('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stdout == "False\n"

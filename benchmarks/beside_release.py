"""The window's start and its edits beside those of the last release, on the same designs and pages, in turn."""

import json
import statistics
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import RELEASE, ROOT, Row, duration, released_source
from benchmarks.window import OUR_START, start_times
from tools.virtual_display import use_virtual_display

_ROUNDS = 3
_PAGES = {"hob": "tooth", "bushing": "section", "crusher": "response", "workspace": "paving"}
# Run in either checkout, with that checkout's own typist.
_EDITS = """
import json, os, statistics, sys
from benchmarks.window import open_window, settle, typist, wait_until
if __name__ == "__main__":
    window, found = open_window(), {}
    for tool, page in json.loads(sys.argv[1]).items():
        window.files.open_example(tool)
        edit, times = typist(window, tool, page), []
        for count in range(9):
            times.append(edit(count))
            wait_until(lambda: window.tabs.current.settled)
        found[tool] = statistics.median(times)
    print(json.dumps(found), flush=True)
    os._exit(0)
"""


def _times(folder: Path) -> dict[str, float]:
    command = [sys.executable, "-c", _EDITS, json.dumps(_PAGES)]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        edits = json.loads(process.stdout.readline())
    painted, drawn = start_times(OUR_START, "painted", "drawn", folder=folder)
    found = {"Warm start to the window on screen": painted, "Warm start to the first result and plot": drawn}
    return found | {f"Edit to painted result: example `{tool}`": time for tool, time in edits.items()}


def rows() -> Iterator[Row]:
    """The figures. The release is taken from the repository's history."""
    use_virtual_display()
    with released_source() as folder:
        subprocess.run([sys.executable, "-m", "compileall", "-q", "core", "gui"], cwd=folder, check=True)
        rounds = [(_times(ROOT), _times(folder)) for _ in range(_ROUNDS)]
    for what in rounds[0][0]:
        now, then = (statistics.median(each[side][what] for each in rounds) for side in (0, 1))
        yield Row(what, duration(now), "no slower", now <= then, f"`{RELEASE}`: {duration(then)}")

"""The 80 x 40 map of the example `crusher-windows`, against the first release's in the same run."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import RELEASE, ROOT, Row, duration, released_source

TURNS = 2  # of each version; the shorter time counts
EXAMPLE = """
import json, time, tomllib
began = time.perf_counter()
from core import Cancelled, Job
from core.crusher import CrusherInput, CrusherModel
def model(name="crusher-windows", **changes):
    with open(f"resources/examples/{name}.toml", "rb") as file:
        return CrusherModel(CrusherInput.parse(tomllib.load(file)["crusher"] | changes))
"""
WHOLE_MAP = """
alone = {"simulate": False, "periodic_orbits": False}
model(map_cells=(2, 2), **alone).compute()
began, used = time.perf_counter(), time.process_time()
result = model(map_cells=(80, 40), **alone).compute()
taken, used = time.perf_counter() - began, time.process_time() - used
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1]
print(json.dumps([taken, used, int(peak) / 1024, result.to_json()["map"].get("inferred_percent", 0)]))
"""
FIRST_MAP = """
def watch(partial):
    (view,) = (view for view in partial.views if view.key == "map")
    cells, *marks = view.picture(overlay=1).layers
    guessed = sum(len(layer.outlines) for layer in marks if layer.label == "Dots: inferred")
    if (cells.values >= 0).sum() - guessed >= 11 * 6:  # every eighth speed and gap
        print(json.dumps([time.perf_counter() - loaded, time.perf_counter() - began]))
        job.cancel()
model(map_cells=(2, 2), simulate=False, periodic_orbits=False).compute()
job, loaded = Job(on_partial=watch), time.perf_counter()
try:
    model(map_cells=(80, 40)).compute(job)
except Cancelled:
    pass
"""
SIZING = """
model("crusher-sizing", start_and_stop=False, charge=None).compute()
began = time.perf_counter()
model("crusher-sizing").compute()
print(json.dumps([time.perf_counter() - began]))
"""


def _figures(folder: Path, code: str) -> list[float]:
    """What the code prints first, in a fresh process that imports the program from this folder."""
    environment = os.environ | {"PYTHONPATH": str(folder)}
    command = [sys.executable, "-c", EXAMPLE + code]
    done = subprocess.run(command, cwd=folder, env=environment, check=True, stdout=subprocess.PIPE, text=True)
    return list(json.loads(done.stdout.splitlines()[0]))


def rows() -> Iterator[Row]:
    """Needs the release in the Git history. Neither version's time holds a compilation."""
    with released_source() as folder:
        turns = [(_figures(ROOT, WHOLE_MAP), _figures(folder, WHOLE_MAP)) for _ in range(TURNS)]
    (taken, used, megabytes, inferred), (before, used_before, *_) = (
        min(version) for version in zip(*turns, strict=True)
    )
    yield Row(
        "`crusher-windows`: 80 x 40 map, windows and confirmation",
        f"{duration(taken)}, {before / taken:.1f} times faster; {duration(used)} of processor time; "
        f"{inferred:.0f} % of the cells inferred",
        "2 times",
        before >= 2 * taken,
        f"commit {RELEASE}, which ran no cell with the true rotors: {duration(before)}; "
        f"{duration(used_before)} of processor time",
    )
    warm, whole = _figures(ROOT, FIRST_MAP)
    cold = f"with the start of a process, and a 2 x 2 map to load the solver: {duration(whole)}"
    yield Row.time("`crusher-windows`: first coarse map", warm, 2, cold)
    yield Row.memory("Peak memory with an 80 x 40 map", megabytes, 500)
    yield Row.time("`crusher-sizing`: the whole result", _figures(ROOT, SIZING)[0])

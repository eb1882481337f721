"""Speed and memory of the bushing die, on a 24 x 16 x 24 mm bushing unless a row names another."""

import itertools
import resource
import statistics
import time
import tomllib
from collections.abc import Iterator
from typing import Any

from benchmarks.measure import Row, duration, peak_megabytes, seconds
from core.base.results.result import Result
from core.bushing import BushingInput, BushingModel
from resources import FOLDER

DESIGN = tomllib.loads((FOLDER / "examples" / "bushing-pressing.toml").read_text("utf-8"))["bushing"]
THIN = {"outer_diameter_mm": 16, "inner_diameter_mm": 12, "length_mm": 16, "die_diameter_mm": 15.4}
STEEP = {"die_diameter_mm": 23.2, "die_half_angle_deg": 25, "friction": 0.075}
PREVIEW_WALLS, PREVIEW_LENGTHS = (0.03, 0.045, 0.06, 0.09, 0.12, 0.18, 0.25), (0.25, 0.5, 1, 1.5, 2)  # of the diameter
#: Outside, worn bore, length and finished bore.
WORN_PARTS = {"con-rod bushing": (42, 38.1, 34, 38), "kingpin bushing": (36, 30.3, 50, 30)}
TENFOLD = {"wall_elements": 35}


def _repair(bore: float) -> dict[str, Any]:
    finished = {"finished_bore_mm": bore, "finished_outer_mm": 24}
    return {"die_diameter_mm": None, "die_half_angle_deg": None, "repair": finished}


def _compute(changes: dict[str, Any]) -> Result:
    return BushingModel(BushingInput(**DESIGN | changes)).compute()


def _time(changes: dict[str, Any], repeats: int = 3) -> float:
    return seconds(lambda: _compute(changes), repeats, warm_up=False)


def _megabytes(changes: dict[str, Any]) -> float:
    return peak_megabytes(f"from benchmarks.bushing import _compute; _compute({changes!r})")


def _elements(result: Result) -> int:
    columns, length = result["pressing.elements"]
    return int(columns * length)


def _slender(wall: float, length: float) -> dict[str, Any]:
    sizes = {"outer_diameter_mm": 40, "inner_diameter_mm": 40 - 80 * wall, "length_mm": 40 * length}
    return sizes | {"die_diameter_mm": 39.2, "die_half_angle_deg": 7.5, "quality": "preview"}


def _previews() -> Iterator[Row]:
    """Over the whole range of walls and lengths. A preview that stopped would be quick, so each must give sizes."""
    times = {}
    for wall, length in itertools.product(PREVIEW_WALLS, PREVIEW_LENGTHS):
        assert _compute(_slender(wall, length))["pressing.bore_max_mm"] > 0
        times[wall, length] = _time(_slender(wall, length), 7)
    (wall, length), slowest = max(times.items(), key=lambda item: item[1])
    what = f"Slowest of {len(times)} previews: D 40 mm, walls of 3 to 25 % of D, lengths to 2 D"
    median = duration(statistics.median(times.values()))
    yield Row.time(what, slowest, 0.15, f"wall {wall:.1%}, length {length:g} D; the median is {median}")
    for wall, length in ((0.03, 1), (0.09, 2), (0.25, 2)):
        rough, fine = (_compute(_slender(wall, length) | {"quality": q})["pressing"] for q in ("preview", "converged"))
        bore, force = rough["bore_max_mm"] - fine["bore_max_mm"], rough["peak_force_kn"] / fine["peak_force_kn"] - 1
        what = f"Error of the preview, wall {wall:.0%}, length {length:g} D"
        yield Row(what, f"widest bore {bore:+.2f} mm, force {force:+.0%}", baseline="converged simulation")


def _worn_parts() -> Iterator[Row]:
    for name, (outer, bore, length, finished) in WORN_PARTS.items():
        sizes = {"outer_diameter_mm": outer, "inner_diameter_mm": bore, "length_mm": length}
        changes = _repair(finished) | sizes | {"repair": {"finished_bore_mm": finished, "finished_outer_mm": outer}}
        yield Row.time(f"The same for a {name}, {outer} x {finished} x {length} mm", _time(changes, 1), 3)


def rows() -> Iterator[Row]:
    """The rows of the benchmark table."""
    usual = _compute({})  # also loads the kernels
    converged = _time({})
    against = f"converged simulation: {duration(converged)}"
    yield Row.time("Quick estimate", _time({"simulate": False}, 20), 0.1, against)
    yield Row.time("Die sized by the estimate", _time(_repair(15.4) | {"simulate": False}, 10), 0.1)
    yield Row.time("Preview pressing", _time({"quality": "preview"}), 0.15, against)
    yield from _previews()
    yield Row.time(f"Converged pressing with its mesh check, {_elements(usual)} elements", converged, 4)
    yield Row.time("The same, 23.2 mm die at 25°", _time(STEEP), 4)
    yield Row.time("The same, 16 x 12 x 16 mm at 10°", _time(THIN | {"die_half_angle_deg": 10}), 4)
    yield Row.time("Die, angle and passes chosen by simulation: one pass", _time(_repair(15.4)), 3)
    yield from _worn_parts()
    yield Row.time("Dies sized by simulation, two passes", _time(_repair(13), 1), 20)
    yield Row.memory("Peak memory of sizing a die", _megabytes(_repair(15.4)), 500)
    start = time.perf_counter()
    fine = _compute(TENFOLD)
    taken = time.perf_counter() - start
    moved = max(abs(fine[key] - usual[key]) for key in (f"pressing.bore_{at}_mm" for at in ("min", "mid", "max")))
    against += f"; the bore differs by {moved:.3f} mm"
    yield Row.time(f"Ten times the elements, {_elements(fine)}", taken, baseline=against)
    whole_run = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    yield Row.memory("Peak memory of all the above in one process", whole_run, 500)

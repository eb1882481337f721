"""Speed and memory of the bushing die, on a 24 x 16 x 24 mm bushing unless a row names another."""

import resource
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


def rows() -> Iterator[Row]:
    """The rows of the benchmark table."""
    usual = _compute({})  # also loads the kernels
    converged = _time({})
    against = f"converged simulation: {duration(converged)}"
    yield Row.time("Quick estimate", _time({"simulate": False}, 20), 0.1, against)
    yield Row.time("Die sized by the estimate", _time(_repair(15.4) | {"simulate": False}, 10), 0.1)
    yield Row.time("Preview pressing", _time({"quality": "preview"}), 1, against)
    yield Row.time(f"Converged pressing with its mesh check, {_elements(usual)} elements", converged, 4)
    yield Row.time("The same, 23.2 mm die at 25°", _time(STEEP), 4)
    yield Row.time("The same, 16 x 12 x 16 mm at 10°", _time(THIN | {"die_half_angle_deg": 10}), 4)
    yield Row.time("Die sized by simulation, one pass", _time(_repair(15.4), 1), 20)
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

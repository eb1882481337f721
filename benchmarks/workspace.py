"""The workspace coverings, beside Codac's set inversion of the table's pose set."""

import functools
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from typing import Any

from benchmarks.measure import ROOT, Row, duration, peak_megabytes, seconds
from core import Cancelled, Job
from core.base.results.result import Result
from core.workspace import WorkspaceInput, WorkspaceModel

BASE_MM, PLATFORM_MM, LEG_MM = 400, 50, (200, 500)
ARTICLE: dict[str, Any] = {
    "height_mm": 700,
    "planar": {"base_radius_mm": BASE_MM, "platform_radius_mm": PLATFORM_MM, "leg_mm": LEG_MM},
    "tripod": {"base_radius_mm": 400, "platform_radius_mm": 100, "leg_mm": (300, 600), "tool_offset_mm": 100},
}
# Name, mechanism, resolution in mm, and how many times faster than Codac on the pose set it must be.
CASES = (("Pose set", "planar_3rpr", 2, 100), ("Tripod", "tripod", 2, 10), ("Robot", "relative", 6, 5))
# Two resolutions in mm. Undecided boxes line a surface, so about √10 finer gives ten times as many.
TENFOLD = (("Pose set", "planar_3rpr", 2.4, 0.75), ("Tripod", "tripod", 3.2, 1.0), ("Robot", "relative", 14, 4.1))


def _model(mechanism: str, resolution: float | None) -> WorkspaceModel:
    return WorkspaceModel(WorkspaceInput.parse(ARTICLE | {"mechanism": mechanism, "resolution_mm": resolution}))


def _script(mechanism: str, resolution: float) -> str:
    values = json.dumps(ARTICLE | {"mechanism": mechanism, "resolution_mm": resolution})
    return f"from core.workspace import *\nmodel = WorkspaceModel(WorkspaceInput(**{values}))\n"


def _codac() -> tuple[float, float] | None:
    """The time and the bracket's width in mm²·rad of `sivia` over (x, y, r φ) at 2 mm."""
    try:
        import codac
    except ImportError:
        return None
    pose = codac.VectorVar(3)
    squares = [
        codac.sqr(pose[0] + PLATFORM_MM * codac.cos(gamma + pose[2] / PLATFORM_MM) - BASE_MM * math.cos(gamma))
        + codac.sqr(pose[1] + PLATFORM_MM * codac.sin(gamma + pose[2] / PLATFORM_MM) - BASE_MM * math.sin(gamma))
        for gamma in map(math.radians, (210, 330, 90))
    ]
    legs = codac.AnalyticFunction([pose], codac.vec(*squares))
    box = codac.IntervalVector([[-256, 256], [-256, 256], [-math.pi * PLATFORM_MM, math.pi * PLATFORM_MM]])
    start = time.perf_counter()
    paving = codac.sivia(box, legs, codac.IntervalVector([[LEG_MM[0] ** 2, LEG_MM[1] ** 2]] * 3), 2.0)
    taken = time.perf_counter() - start
    inner, outer = (
        sum(b.volume() for b in paving.boxes(kind)) for kind in (codac.PavingInOut.inner, codac.PavingInOut.outer)
    )
    return taken, (outer - inner) / PLATFORM_MM


def _first_result(model: WorkspaceModel) -> None:
    def stop(_: Result) -> None:
        raise Cancelled

    try:
        model.compute(Job(on_partial=stop))
    except Cancelled:
        return


def _launch(mechanism: str, home: str) -> float:
    """The time of a new process that computes a coarse result, with its kernel cache in `home`."""
    start = time.perf_counter()
    code = _script(mechanism, 40) + "model.compute()"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=os.environ | {"MECHDESK_HOME": home}, check=True)
    return time.perf_counter() - start


def _at_codacs_gap(taken: float, width: float) -> Row:
    """The coarsest of some resolutions that is as tight as Codac, with the contraction in its time."""
    for resolution in range(60, 0, -2):
        model = _model("planar_3rpr", resolution)
        low, high = model.inputs.build().measure(model.cover()).bounds
        if high - low <= width:
            break
    ours = seconds(model.cover, 21)
    what = f"Pose set at Codac's gap, covering: {high - low:.0f} mm²·rad at {resolution} mm"
    return Row.time(
        what, ours, taken / 2000, f"Codac: {width:.0f} mm²·rad in {duration(taken)}, {taken / ours:.0f} times as long"
    )


def rows() -> Iterator[Row]:
    peer = _codac()
    if peer is not None:
        yield _at_codacs_gap(*peer)
    for name, mechanism, resolution, factor in CASES:
        model = _model(mechanism, resolution)
        _model(mechanism, 40).cover()
        taken = seconds(model.cover, 3, warm_up=False)
        what = f"{name} at {resolution} mm, covering"
        if peer is None:
            yield Row(what, duration(taken), f"1/{factor} of Codac's time", False, "Codac is not installed")
        else:
            baseline = f"Codac on the pose set: {duration(peer[0])}, {peer[0] / taken:.0f} times as long"
            yield Row.time(what, taken, peer[0] / factor, baseline)
    for name, mechanism, resolution, _ in CASES:
        model = _model(mechanism, resolution)
        _model(mechanism, 100).compute()  # or else the first result would be the mechanism without its workspace
        yield Row.time(f"{name}, first coarse result", seconds(functools.partial(_first_result, model)), 0.1)
    for name, mechanism, resolution, _ in CASES:
        code = _script(mechanism, resolution) + "from core.base.formats.stl import stl_bytes\n"
        code += "[len(stl_bytes(solid.mesh)) for solid in model.compute().solids]"
        yield Row.memory(f"{name} at {resolution} mm with its STL files, peak memory", peak_megabytes(code), 1024)
    for name, mechanism, *sizes in TENFOLD:
        found = []
        for size in sizes:
            start = time.perf_counter()
            boxes = _model(mechanism, size).cover().undecided_boxes
            found.append(f"{duration(time.perf_counter() - start)} for {boxes} undecided boxes at {size:.2g} mm")
        yield Row(f"{name} with ten times the boxes", found[1], baseline=found[0])
    yield Row.memory("Tripod at 1 mm, peak memory", peak_megabytes(_script("tripod", 1) + "model.compute()"), 1024)
    with tempfile.TemporaryDirectory() as home:
        yield Row.time("Table, first launch with an empty kernel cache", _launch("planar_3rpr", home))
        yield Row.time("Robot, first launch after that", _launch("relative", home))
        yield Row.time("Robot, second launch", _launch("relative", home))

"""The workspace coverings, beside Codac's set inversion of the table's pose set."""

import functools
import importlib.metadata
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from benchmarks.measure import ROOT, Row, duration, in_new_process, peak_megabytes, seconds
from core import Cancelled, Job
from core.base.results.result import Result
from core.design.examples import starting_table
from core.workspace import WorkspaceInput, WorkspaceModel
from core.workspace.findings import bracket_text

BASE_MM, PLATFORM_MM, LEG_MM = 400, 50, (200, 500)
ARTICLE: dict[str, Any] = {
    "height_mm": 700,
    "planar": {"base_radius_mm": BASE_MM, "platform_radius_mm": PLATFORM_MM, "leg_mm": LEG_MM},
    "tripod": {"base_radius_mm": 400, "platform_radius_mm": 100, "leg_mm": (300, 600), "tool_offset_mm": 100},
}
# Name, mechanism, resolution in mm, and how many times faster than Codac on the pose set it must be.
CASES = (("Pose set", "planar_3rpr", 2, 100), ("Tripod", "tripod", 2, 10), ("Robot", "relative", 6, 5))
SHORT_STROKE = {"base_radius_mm": 692.27, "platform_radius_mm": 697.04, "leg_mm": (478.9, 507.1)}
SHORT_STROKE |= {"base_pair_deg": 38.39, "platform_pair_deg": 34.59}
TILTED = starting_table("workspace")["hexapod"] | {"tool_mm": (0, 0, 80), "roll_deg": (-10, 10), "pitch_deg": (-10, 10)}
# Name, the changes to the starting design, the figure, and the targets for its gap in % and its time in s.
AUTOMATIC: tuple[tuple[str, dict[str, Any], str, int, int], ...] = (
    ("Table, area at some angle", {"mechanism": "planar_3rpr"}, "area_mm2", 2, 1),
    ("Delta", {"mechanism": "delta"}, "volume_mm3", 2, 1),
    ("Linear delta", {"mechanism": "linear_delta"}, "volume_mm3", 2, 1),
    ("Gough-Stewart platform", {"mechanism": "stewart"}, "volume_mm3", 2, 1),
    ("Gough-Stewart platform of 28 mm stroke", {"mechanism": "stewart", "stewart": SHORT_STROKE}, "volume_mm3", 2, 1),
    ("Tripod", {"mechanism": "tripod"}, "volume_mm3", 5, 5),
    ("Elbow arm", {"mechanism": "serial"}, "volume_mm3", 5, 5),
    ("Tripod over the table", {"mechanism": "relative"}, "volume_mm3", 10, 10),
    ("Hexapod at every tilt to 10°", {"mechanism": "hexapod", "hexapod": TILTED}, "volume_mm3", 10, 10),
)
# Name, package, file, the point that the maker's reach is to, and that reach in mm. KUKA's is the R of the name.
PUBLISHED_ARMS = (
    ("KUKA KR 120 R2500 pro", "rtb-data", "kr120r2500pro.urdf", {"out_to": "wrist"}, 2500),
    ("KUKA LBR iiwa 14 R820", "rtb-data", "lbr_iiwa_14_r820.urdf", {"out_to": "wrist"}, 820),
    ("Franka Emika Panda", "example-robot-data", "panda.urdf", {"tip_link": "panda_link8"}, 855),
)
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


def _gap(bounds: Sequence[float]) -> float:
    return 200 * (bounds[1] - bounds[0]) / (bounds[1] + bounds[0])


def _automatic_rows() -> Iterator[Row]:
    """The whole result, with its cylinder and its limits' costs. Each design is timed in a process of its own."""
    for name, changes, key, gap, limit in AUTOMATIC:
        values = starting_table("workspace") | changes
        bounds, taken, processor, megabytes = in_new_process(_warm_result, values, key)
        measured = f"{_gap(bounds):.2f} % in {duration(taken)}, {megabytes:.0f} MB"
        met = _gap(bounds) <= gap and taken <= limit and megabytes <= 1024
        yield Row(
            f"{name}, automatic result",
            measured,
            f"{gap} % in {limit} s, 1024 MB",
            met,
            f"{duration(processor)} of processor time",
        )


def _warm_result(values: dict[str, Any], key: str) -> tuple[list[float], float, float, float]:
    WorkspaceModel(WorkspaceInput.parse(values | {"resolution_mm": 100})).compute()
    start, processor = time.perf_counter(), time.process_time()
    bounds = WorkspaceModel(WorkspaceInput.parse(values)).compute()[key]
    taken, status = time.perf_counter() - start, Path("/proc/self/status").read_text().splitlines()
    kilobytes = int(next(line for line in status if line.startswith("VmHWM")).split()[1])
    return bounds, taken, time.process_time() - processor, kilobytes / 1024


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


def _published_arms() -> Iterator[Row]:
    """Makers round their reach to 5 mm or more, so it is compared to half a per cent."""
    for name, package, file, point, reach in PUBLISHED_ARMS:
        what, target = f"{name}: reach, from its URDF file", f"{reach} mm ± 0.5 %"
        try:
            path = next(each.locate() for each in importlib.metadata.files(package) or () if each.name == file)
        except importlib.metadata.PackageNotFoundError:
            yield Row(what, "not run", target, False, f"{package} is not installed")
            continue
        values = {"mechanism": "serial", "serial": {"file": str(path), **point}}
        result = WorkspaceModel(WorkspaceInput.parse(values)).compute()
        found, kind = result["arm.reach_mm"], "guaranteed" if result["guaranteed"] else "sampled"
        measured = f"{found:.1f} mm; {bracket_text(result['volume_mm3'], 'mm³')}, {kind}"
        yield Row(what, measured, target, abs(found / reach - 1) <= 0.005, f"The maker's figure; the file of {package}")


def rows() -> Iterator[Row]:
    yield from _automatic_rows()
    yield from _published_arms()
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

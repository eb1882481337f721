"""Each robot's result at the automatic resolution, and the reach of published arms."""

import importlib.metadata
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from benchmarks.measure import Row, duration, in_new_process
from core.design.examples import starting_table
from core.workspace import WorkspaceInput, WorkspaceModel
from core.workspace.findings import bracket_text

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

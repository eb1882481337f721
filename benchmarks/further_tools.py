"""The further machines: an edit in the window, the whole result and every solid. New inputs defeat every cache."""

import itertools
import statistics
from collections.abc import Iterator
from typing import TYPE_CHECKING

from benchmarks.measure import Row, duration, peak_megabytes, seconds
from benchmarks.window import typist
from core.base.formats.stl import stl_bytes
from core.design import Design
from core.design.examples import example
from core.sweep import variable_inputs
from core.tools import TOOLS
from tools.screenshots import open_window, settle, wait_until

if TYPE_CHECKING:
    from gui.window import MainWindow

_NUDGED = {
    "ball_reducer": "stages.0.radius_mm",
    "noncircular_gears": "centre_distance_mm",
    "rotary_pump": "satellite_shift",
    "crank_bearing": "length_mm",
    "hot_pipe": "outer_radius_mm",
    "friction_clutch": "set_torque_nm",
    "timing_belt": "wanted_tension_n",
    "walking_wheel": "pull_n",
    "articulated_vehicle": "speed_m_s",
    "inertial_vibrator": "force_kn",
    "amplitude_control": "mass_kg",
    "rotating_drum": "radius_mm",
    "chip_breaking": "feed_mm_rev",
    "feed_schedule": "tolerance_um",
    "dynamometer": "speed_m_min",
    "wear_life": "interval_h",
    "elliptical_shell": "pressure_mpa",
    "two_arm_robot": "friction",
    "exoskeleton": "payload_kg",
}
_FIRST_SECONDS, _MEGABYTES = 0.3, 300


def designs(tool: str) -> Iterator[Design]:
    """The tool's example, slightly different each time."""
    design, key = Design.parse(example(tool).text), _NUDGED[tool]
    value = variable_inputs(design.inputs(tool))[key].value
    return (design.edited({f"{tool}.{key}": value * (1 + 1e-4 * count)}) for count in itertools.count())


def everything(tool: str, design: Design) -> None:
    """The result, and its solids as checked STL."""
    for solid in design.compute(tool).solids:
        stl_bytes(solid.mesh)


def tool_row(window: "MainWindow", tool: str) -> Row:
    """Time and memory of one tool. An edit counts until its first result is painted."""
    edit, edits, fresh = typist(window, tool), [], designs(tool)
    for count in range(7):
        edits.append(edit(count))
        wait_until(lambda: window.tabs.current.settled)
    window.tabs.close_tab(window.tabs.currentIndex())
    painted, result = statistics.median(edits), seconds(lambda: next(fresh).compute(tool), 3)
    whole = seconds(lambda: everything(tool, next(fresh)), 1)
    peak = peak_megabytes(f"from benchmarks.further_tools import *\neverything('{tool}', next(designs('{tool}')))")
    return Row(
        TOOLS[tool].title,
        f"{duration(painted)}; {peak:.0f} MB",
        f"{duration(_FIRST_SECONDS)}; {_MEGABYTES} MB",
        painted <= _FIRST_SECONDS and peak <= _MEGABYTES,
        f"the whole result, without the window: {duration(result)}; with its solids: {duration(whole)}",
    )


def rows() -> Iterator[Row]:
    """The figures."""
    window = open_window()
    settle(window)
    for tool in _NUDGED:
        yield tool_row(window, tool)

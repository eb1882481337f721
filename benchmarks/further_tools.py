"""The five further machines: the whole result, then every solid, each from a changed input so that no cache helps."""

import itertools
from collections.abc import Iterator

from benchmarks.measure import Row, duration, peak_megabytes, seconds
from core.base.formats.stl import stl_bytes
from core.design import Design
from core.design.examples import example
from core.sweep import variable_inputs
from core.tools import TOOLS

# tool: (the input that is nudged, what the whole result holds, its time limit)
_CASES = {
    "ball_reducer": ("stages.0.radius_mm", "two stages with start-up", 0.3),
    "noncircular_gears": ("centre_distance_mm", "teeth cut and turned through a cycle", 3.0),
    "rotary_pump": ("module_mm", "with 27 layouts", 0.3),
    "crank_bearing": ("length_mm", "with the Reynolds solution", 3.0),
    "hot_pipe": ("outer_radius_mm", "life and time to the limit", 0.3),
}


def designs(tool: str) -> Iterator[Design]:
    """The tool's example, slightly different each time."""
    design, key = Design.parse(example(tool).text), _CASES[tool][0]
    value = variable_inputs(design.inputs(tool))[key].value
    return (design.edited({f"{tool}.{key}": value * (1 + 1e-4 * count)}) for count in itertools.count())


def everything(tool: str, design: Design) -> None:
    """The result, and its solids as checked STL."""
    for solid in design.compute(tool).solids:
        stl_bytes(solid.mesh)


def tool_rows(tool: str) -> Iterator[Row]:
    """Time and memory of one tool."""
    title, (_, holding, limit), fresh = TOOLS[tool].title, _CASES[tool], designs(tool)
    result = seconds(lambda: next(fresh).compute(tool))
    yield Row.time(f"{title}: {holding}", result, limit)
    whole = seconds(lambda: everything(tool, next(fresh)), 3)
    yield Row.time(f"{title}: result and all solids as STL", whole, 3, f"the result alone: {duration(result)}")
    start = "from benchmarks.further_tools import *"
    peak = peak_megabytes(f"{start}\neverything('{tool}', next(designs('{tool}')))")
    yield Row.memory(f"{title}: peak memory", peak, 500, f"`core` imported: {peak_megabytes(start):.0f} MB")


def rows() -> Iterator[Row]:
    """The figures."""
    for tool in _CASES:
        yield from tool_rows(tool)

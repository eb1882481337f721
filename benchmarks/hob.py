"""The hob tool: tooth form, automatic design, unification and the hob's solid."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.measure import Row, duration, peak_megabytes, seconds
from core.base.results.result import Result
from core.design import Design
from core.design.examples import example
from core.gear_pair import Cut, Rack, tooth_form
from core.hob import HobInput, HobModel

EXAMPLE = Design.parse(example("hob").text).tables["hob"]
ARTICLE_RACK = (10.0, math.radians(20), 15.8, 3.9, 0.6, math.radians(8.0048))
SOLID = """
from core.design import Design
from core.design.examples import example
from core.base.formats.stl import stl_bytes
stl_bytes(Design.parse(example("hob").text).compute("hob").solids[0].mesh)
"""


def compute(table: dict[str, Any]) -> Result:
    return HobModel(HobInput(**table)).compute()


def family(count: int, root_spread: float) -> dict[str, Any]:
    """Spur and helical gears of module 5, with all three tolerances, whose roots differ by `root_spread` modules."""
    random, gears = np.random.default_rng(1), []
    for teeth in random.integers(18, 120, count):
        shift, helix = random.uniform(0.1, 0.5), random.choice([0, 12, -20])
        cut = Cut(
            Rack(5.0, math.radians(20), 5 * (1.35 + random.uniform(0, root_spread)), 0.0),
            teeth,
            shift,
            np.radians(helix),
        )
        sine = math.sin(cut.transverse_angle)
        gears.append(
            {
                "teeth": teeth,
                "profile_shift": shift,
                "helix_angle_deg": helix,
                "root_diameter_mm": 2 * cut.root_radius,
                "active_curvature_radius_mm": cut.pitch_radius * sine - 5 * (0.8 - shift) / sine,
            }
        )
    tolerances = {f"{size}_tolerance_mm": 0.01 for size in ("stock", "protuberance", "addendum")}
    limits = {"undercut_mm": [0.04, 0.2], "root_depth_mm": [0, 0.7]}
    return {"module_mm": 5, "profile": "automatic", "grinding_stock_mm": 0.15, "gears": gears} | limits | tolerances


def swept_half_gaps() -> object:
    """The baseline: the widest gap that any of 3000 points of the rack clears, at each of 1000 radii."""
    corners = Rack(*ARTICLE_RACK).half_profile(12.5, 1e-4)
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(corners, axis=0).T))]
    x, y = (np.interp(np.linspace(0, along[-1], 3000), along, column) for column in corners.T)
    heights = 117.6 - y
    reach = np.linspace(101.8, 126.9, 1000)[:, None] ** 2 - heights**2
    across = np.sqrt(np.maximum(reach, 0))
    return np.where(reach >= 0, x / 110 + np.abs(np.arctan2(across, heights) - across / 110), 0).max(axis=1)


def rows() -> Iterator[Row]:
    def both_forms() -> None:
        cut = Cut(Rack(*ARTICLE_RACK), 22, 0.6869, stock=0.25)
        for ground in (False, True):
            tooth_form(cut, 126.869, ground)

    baseline = f"brute-force sweep of the hobbed form, 3000 points by 1000 radii: {duration(seconds(swept_half_gaps))}"
    yield Row.time("Tooth form to 1 µm, hobbed and ground", seconds(both_forms, 20), 0.02, baseline)
    yield Row.time("The example's result and first plot", seconds(lambda: compute(EXAMPLE).views[0].picture(), 20), 0.1)

    twenty = family(20, 0.04)
    assert compute(twenty).verdict != "fail"
    yield Row.time("Design a hob for 20 gears, with three tolerances", seconds(lambda: compute(twenty), 3), 2)
    blocked = twenty | {"undercut_mm": [0.5, 0.6]}
    assert compute(blocked).verdict == "fail"
    yield Row.time("The same with no solution, naming the obstacle", seconds(lambda: compute(blocked), 3), 2)
    for count in (20, 100):
        table = family(count, 0.3) | {"profile": "family"}
        result = compute(table)
        what = f"Fewest hobs for {count} gears ({result['hobs_needed']}; lower bound {result['least_possible_hobs']})"
        yield Row.time(what, seconds(partial(compute, table), 3, warm_up=False))

    solid = compute(EXAMPLE).solids[0]
    yield Row.time(f"Hob solid, {len(solid.mesh.faces)} triangles", seconds(solid.build, 3, warm_up=False), 2)
    yield Row.memory("Hob solid and its STL file, whole process", peak_megabytes(SOLID), 500)

"""Semi-topping, topping and the root radius: what the hob's root does to the gear's tip."""

import math
import re

import numpy as np
import pytest
import shapely
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from core import InputError
from tests.core.hob.designs import check, column, compute


def ramped(module, start, gear, **changes):
    tooth = {"addendum_mm": 1.25 * module, "tip_radius_mm": 0.2 * module, "protuberance_mm": 0}
    return compute({"module_mm": module, "chamfer_start_mm": start * module, "gears": [gear]} | tooth | changes)


@pytest.mark.parametrize(
    ("module", "start", "gear", "listed"),
    [
        (2, 0.7388, {"teeth": 54, "profile_shift": 0.3037, "tip_diameter_mm": 112.95}, [112.376, 0.287, 1.233]),
        (1, 0.8456, {"teeth": 52, "profile_shift": 0.0117, "tip_diameter_mm": 54.022}, [53.788, 0.117, 0.634]),
    ],
)
def test_the_chamfers_of_two_stplus_listings(module, start, gear, listed):
    row = ramped(module, start, gear)["gears.0"]
    assert [row["tip_form_diameter_mm"], row["tip_chamfer_mm"], row["tip_thickness_mm"]] == pytest.approx(
        listed, abs=2e-3
    )


HELICAL = {"teeth": 25, "helix_angle_deg": 20, "profile_shift": 0.2184, "tip_diameter_mm": 145.522}


@pytest.mark.parametrize(("stock", "expected"), [(0, [144.041, 0.740, 2.340]), (0.1, [145.108, 0.207, 2.973])])
def test_grinding_takes_much_of_the_chamfer_away(stock, expected):
    row = ramped(5, 0.8, HELICAL, grinding_stock_mm=stock)["gears.0"]
    assert [row["tip_form_diameter_mm"], row["tip_chamfer_mm"], row["tip_thickness_mm"]] == pytest.approx(
        expected, abs=2e-3
    )
    assert (row["tip_chamfer_hobbed_mm"] > row["tip_chamfer_mm"]) == (stock > 0)


def hob_tooth(module, start, angle, dedendum, radius):
    """The lower part of one side, as points x + iy, with its root rounded by shapely."""
    foot = math.pi * module / 4 + start * math.tan(math.radians(20))
    side = [
        (math.pi * module / 4, 0),
        (foot, -start),
        (foot + (dedendum - start) * math.tan(math.radians(angle)), -dedendum),
    ]
    gap = shapely.Polygon([*side, *((math.pi * module - x, y) for x, y in reversed(side))])
    rounded = gap.buffer(-radius).buffer(radius, quad_segs=128) | (gap & shapely.box(0, -start - 0.12, 99, 0))
    points = shapely.get_coordinates(rounded.exterior.segmentize(module / 2000))
    points = points[(points[:, 0] <= math.pi * module / 2) & (points[:, 1] < -0.2 * module)]
    return points @ (1, 1j)


@settings(max_examples=8, phases=[Phase.generate])
@given(st.integers(14, 120), st.floats(-30, 30), st.floats(0.7, 0.8), st.floats(30, 50), st.floats(0.05, 0.25))
def test_a_topped_tip_is_what_a_sweep_of_the_hob_s_points_leaves(teeth, helix, start, angle, radius):
    gear = {"teeth": teeth, "helix_angle_deg": helix}
    options = {"chamfer_angle_deg": angle, "topping": True, "dedendum_mm": 2.0, "root_radius_mm": 2 * radius}
    try:
        result = ramped(2, start, gear, **options)
    except InputError as error:
        assert error.problems[0].key == "root_radius_mm"
        return
    rows = next(each for each in result.documents if each.name == "gear-1-tooth.csv").build().decode().splitlines()[1:]
    drawn = shapely.LineString(np.array([row.split(",")[1:] for row in rows], float))
    pitch, edge = teeth / math.cos(math.radians(helix)), hob_tooth(2, 2 * start, angle, 2.0, 2 * radius)
    radii = np.linspace(pitch + 1.2, pitch + 1.995, 40)[:, None]
    height = pitch - edge.imag
    along = np.sqrt(np.maximum(radii**2 - height**2, 0))
    cleared = edge.real / math.cos(math.radians(helix)) / pitch + np.abs(np.arctan2(along, height) - along / pitch)
    half = math.pi / teeth - np.where(radii >= height, cleared, 0).max(axis=1)
    swept = shapely.points(radii[:, 0] * np.sin(half), radii[:, 0] * np.cos(half))
    assert shapely.distance(swept, drawn).max() < 2e-3
    assert result["gears.0.tip_diameter_mm"] == pytest.approx(2 * pitch + 4)


def test_a_ramp_that_points_the_tooth_fails_with_its_limit():
    gear = {"teeth": 14, "profile_shift": 0.5}
    pointed = check(ramped(2, 0.3, gear, chamfer_angle_deg=45), "tip")
    assert pointed.status == "fail"
    least = float(pointed.advice.split("beyond ")[1].split()[0])
    lands = [ramped(2, (least + step) / 2, gear)["gears.0.tip_thickness_mm"] for step in (-0.002, 0.004)]
    assert lands[0] == 0 < lands[1] < 0.01


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"chamfer_start_mm": 2.6}, "chamfer_start_mm: must be between 0.0000 and 2.5000 mm"),
        ({"chamfer_angle_deg": 21}, "chamfer_angle_deg: must be at least 22°"),
        ({"dedendum_mm": 2.8}, "dedendum_mm: must be between 0.0000 and 2.5884 mm"),
        ({"root_radius_mm": 0.5}, "root_radius_mm: must be at most 0.2135 mm"),
    ],
)
def test_a_root_that_cannot_exist_is_refused_with_its_limit(changes, words):
    with pytest.raises(InputError, match=words):
        ramped(2, 0.8, {"teeth": 30}, **changes)


DESIGNED = {"module_mm": 4, "profile": "automatic", "grinding_stock_mm": 0.1, "stock_tolerance_mm": 0.01}


def test_a_designed_ramp_keeps_every_finished_chamfer_within_its_limits():
    result = compute(DESIGNED, gears=[{"teeth": 44, "profile_shift": 0.2}, {"teeth": 71}], tip_chamfer_mm=[0.1, 0.4])
    assert (check(result, "design").status, check(result, "chamfer").status) == ("pass", "pass")
    assert all(0.1 < height < 0.4 for height in column(result, "tip_chamfer_mm"))
    kept = compute(DESIGNED | result.actions[0].edits(), gears=[{"teeth": 44, "profile_shift": 0.2}, {"teeth": 71}])
    assert column(kept, "tip_chamfer_mm") == pytest.approx(column(result, "tip_chamfer_mm"), abs=1e-5)


@pytest.mark.parametrize("limits", [{"tip_chamfer_mm": [0.1, 0.3]}, {"topping": True, "tip_tolerance_mm": 0.3}])
def test_tips_of_different_heights_need_hobs_of_their_own(limits):
    gears = [{"teeth": 40, "tip_diameter_mm": 168}, {"teeth": 50, "tip_diameter_mm": 207}, {"teeth": 42}]
    assert compute(DESIGNED, gears=gears, profile="family")["hobs_needed"] == 1
    assert check(compute(DESIGNED | limits, gears=gears), "design").status == "fail"
    family = compute(DESIGNED | limits, gears=gears, profile="family")
    assert (family["hobs_needed"], family.verdict) == (2, "pass")
    assert column(family, "hob")[0] == column(family, "hob")[2] != column(family, "hob")[1]


def test_a_hob_in_stock_is_taken_only_if_its_ramp_suits():
    table = {"module_mm": 2, "profile": "family", "gears": [{"teeth": 54}], "tip_chamfer_mm": [0.1, 0.3]}
    plain = {"addendum_mm": 2.5, "tip_radius_mm": 0.6}
    stock = [plain | {"name": "plain"}, plain | {"name": "ramp", "chamfer_start_mm": 1.7, "lead_angle_deg": 2}]
    result = compute(table, existing_hobs=stock)
    assert (result["gears.0.hob"], result["gears.0.swivel_angle_deg"]) == ("ramp", pytest.approx(2))


def test_a_chamfer_that_is_asked_for_and_not_cut_fails():
    table = {"module_mm": 2, "profile": "iso53_a", "gears": [{"teeth": 54}], "tip_chamfer_mm": [0.1, 0.3]}
    assert check(compute(table), "chamfer").status == "fail"
    ground_away = ramped(5, 0.95, HELICAL, grinding_stock_mm=0.1)
    assert (check(ground_away, "chamfer").status, ground_away["gears.0.tip_chamfer_mm"]) == ("warn", 0)


PLAIN_M3 = {"module_mm": 3, "addendum_mm": 3.75, "tip_radius_mm": 0.6, "protuberance_mm": 0, "gears": [{"teeth": 40}]}


def test_the_advised_ramp_is_measured_like_the_typed_one():
    table = PLAIN_M3 | {"tooth_thickness_mm": 4.5, "dedendum_mm": 3.6, "tip_chamfer_mm": [0.1, 0.6]}
    ends = re.findall(r"\d\.\d{3}", check(compute(table, chamfer_start_mm=2.4), "chamfer").advice)
    for start, height in zip(map(float, ends), (0.6, 0.1), strict=True):
        assert compute(table, chamfer_start_mm=start)["gears.0.tip_chamfer_mm"] == pytest.approx(height, abs=2e-3)


def test_a_topped_tip_above_the_drawing_s_fails():
    result = compute(PLAIN_M3, topping=True, dedendum_mm=3.75, gears=[{"teeth": 40, "tip_diameter_mm": 126}])
    assert check(result, "topped").status == "fail"

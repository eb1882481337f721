import json
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.base.results.plots import Curve
from core.base.running.errors import InputError
from core.hob import HobInput, HobModel
from core.hob.inputs import SOURCES
from tests.core.hob.designs import ARTICLE, FREE, check, column, compute, sweep_of, table_of

GEAR = ARTICLE["gears"][0]
SIZES = {key: ARTICLE[key] for key in FREE}


def test_the_article_s_hob():
    result = compute(ARTICLE)
    assert result.verdict == "pass"
    assert result["protuberance_angle_deg"] == pytest.approx(8 + 17 / 3600, abs=1 / 3600)
    assert round(result["full_tip_radius_mm"], 1) == 3.9
    assert column(result, "active_diameter_mm") == pytest.approx([216.9, 285.5], abs=0.05)
    assert column(result, "root_diameter_mm") == pytest.approx([203.6, 272.8], abs=1e-3)
    assert column(result, "undercut_mm") == pytest.approx([0.35, 0.35])
    swept = [2 * sweep_of(ARTICLE, ARTICLE, gear).form_radius for gear in ARTICLE["gears"]]
    assert column(result, "form_diameter_mm") == pytest.approx(swept, abs=1e-4)


def test_the_article_s_estimate_is_the_depth_that_its_one_point_cuts():
    sweep = sweep_of(ARTICLE, ARTICLE, GEAR)
    point = sweep.edges[0](0.0) - 3.9j + 3.9 * np.exp(1j * math.radians(20))
    sweep.edges = [lambda t: point + 0 * t]
    result = compute(ARTICLE)
    depth = sweep.depth([result["gears.0.active_diameter_mm"] / 2])[0]
    assert result["gears.0.estimated_room_mm"] == pytest.approx(0.35 - depth, abs=1e-6)


def test_both_hands_cut_the_same_form_and_swivel_differently():
    result = compute(ARTICLE, gears=[{"teeth": 30, "helix_angle_deg": angle} for angle in (22, -22, 0)])
    assert result["gears.0.form_diameter_mm"] == result["gears.1.form_diameter_mm"]
    lead = result["body.lead_angle_deg"]
    assert column(result, "swivel_angle_deg") == pytest.approx([22 - lead, 22 + lead, lead])


def test_tolerance_ends_agree_with_the_sweep_and_decide_the_verdict():
    result = compute(ARTICLE, stock_tolerance_mm=0.08)
    swept = [2 * sweep_of(ARTICLE, ARTICLE, GEAR, change).form_radius for change in (0.08, -0.08)]
    assert result["gears.0.form_diameter_range_mm"] == pytest.approx(swept, abs=1e-4)
    assert result["gears.0.undercut_range_mm"] == pytest.approx([0.27, 0.43])
    assert check(result, "undercut").status == "pass"
    assert check(compute(ARTICLE, stock_tolerance_mm=0.08, protuberance_tolerance_mm=0.03), "undercut").status == "fail"


def test_grinding_takes_twice_the_stock_off_the_span():
    gear = compute(ARTICLE, gears=[GEAR | {"helix_angle_deg": 25}])["gears.0"]
    assert gear["span_hobbed_mm"] - gear["span_ground_mm"] == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("changes", "key", "status"),
    [
        ({"grinding_stock_mm": 0.7}, "notch", "fail"),
        ({"gears": [GEAR | {"active_curvature_radius_mm": 28}]}, "form", "fail"),
        ({"gears": [{"teeth": 22}]}, "form", "warn"),
        ({"undercut_mm": [0.4, 0.5]}, "undercut", "fail"),
        ({"gears": [GEAR | {"root_diameter_mm": 205}]}, "root", "fail"),
        ({"dedendum_mm": 9}, "topping", "fail"),
        ({"gears": [{"teeth": 10, "profile_shift": 0.9}]}, "tip", "fail"),
        ({"gears": [{"teeth": 6, "profile_shift": -0.8}]}, "flank", "fail"),
        ({"protuberance_height_mm": 5.2}, "protuberance_angle", "warn"),
        ({"body": {"length_mm": 60}}, "length", "warn"),
        ({"body": {"feed_mm": 25}}, "marks", "warn"),
        ({"body": {"starts": 2, "outside_diameter_mm": 150}}, "lead_angle", "warn"),
    ],
)
def test_a_poor_design_is_drawn_with_its_check_broken(changes, key, status):
    result = compute(ARTICLE, **changes)
    assert check(result, key).status == status
    assert all(view.picture() for view in result.views)


def test_a_plain_hob_needs_no_protuberance_height():
    for height in (None, 0):
        result = compute(ARTICLE, protuberance_mm=0, protuberance_height_mm=height, tip_radius_mm=2)
        assert result["protuberance_angle_deg"] is None
        assert result["gears.0.notch_mm"] == pytest.approx(0.25)


def test_a_topped_gear_is_drawn_topped():
    result = compute(ARTICLE, dedendum_mm=9)
    assert result["gears.0.tip_diameter_mm"] == pytest.approx(220 + 2 * (7.6 + 9), abs=1e-3)
    assert np.hypot(*result.solids[1].mesh.vertices.T[:2]).max() == pytest.approx(126.6, abs=1e-3)


def test_a_hob_drawn_at_another_thickness_is_the_same_hob():
    thinner = {
        "tooth_thickness_mm": 5 * math.pi - 2 * math.tan(math.radians(20)),
        "addendum_mm": 14.8,
        "dedendum_mm": 13.5,
    }
    result = compute(ARTICLE, **thinner, existing_hobs=[SIZES | thinner])
    assert [result["addendum_mm"], result["dedendum_mm"]] == pytest.approx([15.8, 12.5])
    assert result["margins.0.hob_2.margins_mm"] == pytest.approx([216.867 - 215.267, 0.1, 0.431], abs=1e-3)
    assert result["margins.0.hob_2.verdict"] == "suits"


@pytest.mark.parametrize(
    ("profile", "addendum", "radius"),
    [
        ("din3972_1", 9.336, 1.6),
        ("din3972_2", 10, 1.6),
        ("din3972_3", 10.5, 1.6),
        ("DIN 3972 IV", 11.2, 1.6),
        ("iso53_a", 10, 3.04),
        ("iso53_b", 10, 2.4),
        ("iso53_c", 10, 2),
        ("iso53_d", 11.2, 3.12),
    ],
)
def test_standard_profiles(profile, addendum, radius):
    result = compute({"module_mm": 8, "profile": profile, "gears": [{"teeth": 30}]})
    assert [result[key] for key in list(FREE)[:3]] == pytest.approx([addendum, radius, 0])


def test_gears_from_a_spreadsheet_s_file(tmp_path):
    path = tmp_path / "колёса.csv"
    path.write_bytes("name;z;x;ρ_p\r\nВал;22;0,6869;32,76\r\nКолесо;29;0,6469;42,53\r\n".encode("utf-16"))
    result = compute(ARTICLE, gears=[], gears_file=str(path))
    assert column(result, "name") == ["Вал", "Колесо"]
    assert column(result, "form_diameter_mm") == column(compute(ARTICLE), "form_diameter_mm")
    path.write_text("z;x\n22;0\n2;0\n")
    with pytest.raises(InputError, match="gears_file: line 3, teeth"):
        compute(ARTICLE, gears_file=str(path))


@pytest.mark.parametrize(
    ("changes", "key", "limit"),
    [
        ({"tip_radius_mm": 6}, "tip_radius_mm", "3.9156"),
        ({"addendum_mm": 25}, "addendum_mm", "23.33"),
        ({"addendum_mm": None}, "addendum_mm", "required"),
        ({"protuberance_height_mm": 4}, "protuberance_height_mm", "4.966"),
        ({"protuberance_height_mm": 29}, "protuberance_height_mm", "28.3"),
        ({"dedendum_mm": 22}, "dedendum_mm", "21.578"),
        ({"tooth_thickness_mm": 32}, "tooth_thickness_mm", "31.4159"),
        ({"stock_tolerance_mm": 0.3}, "stock_tolerance_mm", "0.25"),
        ({"gears": []}, "gears", "at least one"),
        ({"gears": [GEAR] * 101}, "gears", "100"),
        ({"gears": [{"teeth": 22, "active_diameter_mm": 200}]}, "gears.0.active_diameter_mm", "206.732"),
        ({"gears": [GEAR, GEAR | {"active_curvature_radius_mm": 90}]}, "gears.1.active_curvature_radius_mm", "73.5"),
        ({"gears": [GEAR | {"tip_diameter_mm": 210}]}, "gears.0.tip_diameter_mm", "225.738"),
        ({"gears": [GEAR | {"root_diameter_mm": 230}]}, "gears.0.root_diameter_mm", "223.738"),
        ({"gears": [{"teeth": 6, "profile_shift": -2}]}, "gears.0.profile_shift", "-1.181"),
        ({"existing_hobs": [SIZES | {"tip_radius_mm": 5}]}, "existing_hobs.0.tip_radius_mm", "3.9156"),
        ({"body": {"outside_diameter_mm": 60}}, "body.outside_diameter_mm", "at least"),
        ({"body": {"outside_diameter_mm": 145, "bore_mm": 80}}, "body.bore_mm", "at most"),
        ({"body": {"hub_diameter_mm": 100}}, "body.hub_diameter_mm", "between the keyway"),
        ({"export_gear": 3}, "export_gear", "at most 2"),
    ],
)
def test_impossible_geometry_is_refused_with_its_limit(changes, key, limit):
    with pytest.raises(InputError) as refusal:
        compute(ARTICLE, **changes)
    assert refusal.value.problems[0].key == key
    assert limit in refusal.value.problems[0].message


def shares(low, high, optional=False):
    return st.one_of(st.none(), st.floats(low, high)) if optional else st.floats(low, high)


@st.composite
def any_design(draw):
    module = draw(st.floats(0.1, 100))
    profile = draw(st.sampled_from(["given", "given", "automatic", "family", "din3972_4", "iso53_a"]))

    def size(low, high, optional=profile != "given"):
        share = draw(shares(low, high, optional))
        return None if share is None else share * module

    gear = st.fixed_dictionaries(
        {"teeth": st.integers(5, 200), "profile_shift": shares(-1.5, 2), "helix_angle_deg": shares(-60, 60)}
    )
    return {
        "module_mm": module,
        "pressure_angle_deg": draw(shares(10, 35)),
        "profile": profile,
        "addendum_mm": size(0.5, 1.7),
        "tip_radius_mm": size(0, 0.4),
        "protuberance_mm": size(0, 0.1),
        "protuberance_height_mm": size(0.3, 1.5),
        "dedendum_mm": size(0.1, 1.4, optional=True),
        "grinding_stock_mm": size(0, 0.1, optional=False),
        "protuberance_tolerance_mm": size(0, 0.02, optional=True),
        "gears": [row | {"face_width_mm": module} for row in draw(st.lists(gear, min_size=1, max_size=3))],
    }


@settings(max_examples=25)
@given(any_design())
def test_any_input_ends_in_a_whole_result_or_a_refusal(table):
    try:
        result = compute(table)
    except InputError as refusal:
        assert refusal.problems[0].key.split(".")[0] in HobInput.model_fields
        return
    json.dumps(result.to_json(), allow_nan=False)
    assert None not in column(result, "form_diameter_mm") + column(result, "undercut_mm")
    assert all(view.picture() for view in result.views)
    assert result.solids[-1].mesh.as_stored().fault() is None


@pytest.mark.parametrize("name", ["hob", "hob-automatic", "hob-family"])
def test_examples_pass(name):
    assert compute(table_of(name)).verdict == "pass"


def test_every_source_of_the_profile_is_labelled():
    assert set(SOURCES) == set(HobInput.model_fields["profile"].annotation.__args__)


def test_the_first_result_needs_no_heavy_library():
    code = (
        "import sys; from core.design import Design; from core.design.examples import example\n"
        "Design.parse(example('hob').text).compute('hob').views[0].picture()\n"
        "print(sorted({'scipy', 'numba', 'shapely', 'trimesh', 'ezdxf', 'manifold3d'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[3], capture_output=True, text=True)
    assert done.stdout.strip() == "[]", done.stderr


@pytest.mark.parametrize("protuberance", [1e-100, 1e-9, 0])
def test_a_tolerance_on_a_vanishing_protuberance_is_drawn(protuberance):
    sizes = {"addendum_mm": 1.25, "tip_radius_mm": 0, "protuberance_mm": protuberance, "protuberance_height_mm": 1}
    inputs = HobInput(module_mm=1, **sizes, protuberance_tolerance_mm=0.02, gears=[{"teeth": 37}])
    stock = next(view for view in HobModel(inputs).compute().views if view.key == "stock").picture()
    assert 0 < sum(len(layer.x) for layer in stock.layers if isinstance(layer, Curve)) < 10_000

"""The real edge: on the worm, swept through the gear, and over the hob's life."""

import csv
import io
import itertools
import math

import numpy as np
import pytest
import shapely
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy.interpolate import CubicSpline
from scipy.spatial.transform import Rotation

from benchmarks.rack_sweep import rack_edges
from core import InputError
from tests.core.hob.designs import ARTICLE, FREE, check, compute

PLAIN = {"module_mm": 2, "profile": "iso53_a", "gears": [{"teeth": 60}], "profile_error_um": 50}
TEXTBOOK = {"edge": "involute", "outside_diameter_mm": 70, "starts": 2, "gashes": 16, "feed_mm": 2.5}


def edge_of(result):
    text = next(each for each in result.documents if each.name == "edge.csv").build().decode("utf-8-sig")
    heading, *rows = csv.reader(io.StringIO(text))
    table = {name: np.array([row[index] for row in rows]) for index, name in enumerate(heading)}
    return {name: column if name == "Stretch" else column.astype(float) for name, column in table.items()}


def space_points(edge):
    return edge["Radius, mm"], np.radians(edge["Angle, °"]), edge["Along the axis, mm"]


def depth_inside_rack(result, table):
    """Screw each point of the edge along the thread, and look along it: how near does its shadow come to the rack?"""
    body, edge = result["body"], edge_of(result)
    hand, lead = 1 if body["hand"] == "right" else -1, math.radians(body["lead_angle_deg"])
    radius, angle, z = space_points(edge)
    screw, turns = body["starts"] * body["axial_pitch_mm"] / (2 * math.pi), np.linspace(-0.6, 0.6, 1201)[:, None]
    z = hand * z + screw * (turns - angle)
    x = z * math.cos(lead) - radius * np.sin(turns) * math.sin(lead)
    y = radius * np.cos(turns) - body["pitch_diameter_mm"] / 2
    sizes = (result[key] for key in FREE)
    half = np.concatenate([each(np.linspace(0, 1, 200)) for each in rack_edges(table["module_mm"], 20, *sizes)])
    half = half[np.argsort(half.real)]
    low = half[-1] + 100 * (math.tan(math.radians(20)) - 1j)
    outline = np.r_[-low.conj(), -half[::-1].conj(), half, low]
    tooth = shapely.Polygon(np.column_stack([outline.real, outline.imag]))
    own = edge["Stretch"] != "root"
    points = shapely.points(x[:, own], y[:, own])
    shapely.prepare(tooth)
    signed = shapely.distance(tooth.exterior, points[::4]) * np.where(shapely.contains(tooth, points[::4]), 1, -1)
    return edge["Stretch"][own], signed.min(axis=0)


@pytest.mark.parametrize(
    "body",
    [
        {},
        {"rake_deg": 8, "starts": 2, "hand": "left"},
        {"rake_deg": -10, "gash_form": "straight"},
        {"gash_lead_mm": 2000, "starts": 3},
    ],
)
def test_the_worm_through_the_edge_casts_the_rack_as_its_shadow(body):
    result = compute(ARTICLE, body=body | {"edge": "involute"})
    stretch, depth = depth_inside_rack(result, ARTICLE)
    assert depth.min() > -2e-4
    assert set(stretch) >= {"flank", "protuberance", "tip radius"}
    assert np.median(depth[stretch == "flank"]) < 1e-3 and depth[stretch == "protuberance"].min() < 1e-3
    assert np.median(depth[stretch == "tip radius"]) < 1e-3
    assert result["worm_departure_um"] < 1e-6


def test_a_straight_edge_stands_outside_that_shadow():
    result = compute(ARTICLE)
    stretch, depth = depth_inside_rack(result, ARTICLE)
    assert -1000 * depth[stretch == "flank"].min() >= result["worm_departure_um"] > 10


@pytest.mark.parametrize("body", [{"rake_deg": 7}, {"rake_deg": -6, "gash_lead_mm": 1500, "hand": "left"}])
@pytest.mark.parametrize("edge", ["involute", "straight"])
def test_the_edge_lies_in_the_raked_face_of_its_gash(body, edge):
    result = compute(ARTICLE, body=body | {"edge": edge})
    radius, angle, z = space_points(edge_of(result))
    hand = -1 if body.get("hand") == "left" else 1
    section = radius * np.exp(1j * (angle + hand * z * 2 * math.pi / result["body.gash_lead_mm"]))
    slope, intercept = np.polyfit(section.real, section.imag, 1)
    assert np.abs(section.imag - slope * section.real - intercept).max() < 1e-5
    offset = intercept / math.hypot(1, slope)
    assert offset == pytest.approx(145 / 2 * math.sin(math.radians(body["rake_deg"])), abs=1e-4)


def test_the_sections_of_a_straight_gash_without_rake():
    """The face is then an axial plane, so it holds the worm's own section. The normal one is narrower by cos γ."""
    result = compute(PLAIN, body=TEXTBOOK | {"gash_form": "straight"})
    edge = edge_of(result)
    for axis in ("across", "height"):
        for name in ("Axial section", "Basic worm"):
            assert edge[f"{name}: {axis}, mm"] == pytest.approx(edge[f"Rake face: {axis}, mm"], abs=2e-6)
    flank = (edge["Stretch"] == "flank") & (edge["Rake face: across, mm"] > 0)
    on_datum = np.interp(0, edge["Rake face: height, mm"][flank][::-1], edge["Rake face: across, mm"][flank][::-1])
    assert on_datum == pytest.approx(result["body.axial_pitch_mm"] / 4, abs=3e-4)
    assert edge["Normal section: across, mm"][flank] == pytest.approx(
        edge["Rake face: across, mm"][flank] * math.cos(math.radians(3.5281)), abs=2e-3
    )


def swept_um(table, body, **changes):
    return compute(table, body=TEXTBOOK | body, simulate=True, **changes)["gears.0.flank_error_um"]


@pytest.mark.parametrize(("teeth", "helix", "hand"), [(400, 0, "right"), (20, 20, "right"), (20, 20, "left")])
def test_swept_feed_marks_agree_with_their_closed_form(teeth, helix, hand):
    """With 36 gashes and one start the flats are below 0.1 µm. The marks are deepest where the hob is smallest.

    One edge leaves marks f / cos β apart on a helical gear. With so many edges, each section is cut at its own instant,
    and the passes lie f cos β apart across the hob's axis.
    """
    marks = 1000 * (4 * math.cos(math.radians(helix))) ** 2 * math.sin(math.radians(20)) / (4 * (200 - 9))
    body = {"outside_diameter_mm": 200, "starts": 1, "gashes": 36, "hand": hand, "feed_mm": 4}
    assert swept_um(PLAIN, body, gears=[{"teeth": teeth, "helix_angle_deg": helix}]) == pytest.approx(marks, rel=0.04)


def left_by_brute_force(result, teeth, helix, feed, circle, places):
    """Turn the listed edge of every tooth past the gap, through two dozen turns of the gear, in plain 3-D."""
    body, edge = result["body"], edge_of(result)
    starts, gashes, hand = body["starts"], body["gashes"], 1 if body["hand"] == "right" else -1
    screw, twist = hand * starts * body["axial_pitch_mm"] / (2 * math.pi), hand * 2 * math.pi / body["gash_lead_mm"]
    pitch, angle = teeth / math.cos(helix), math.atan(math.tan(math.radians(20)) / math.cos(helix))
    flank = (edge["Stretch"] == "flank") & (edge["Along the axis, mm"] > 0)
    radius, turn, z = (
        CubicSpline(np.linspace(0, 1, flank.sum()), each[flank])(np.linspace(0, 1, 60)) for each in space_points(edge)
    )
    tilt = Rotation.from_euler("x", hand * math.radians(body["lead_angle_deg"]) - helix)
    base = pitch * math.cos(angle)
    ideal = (
        math.pi / (2 * teeth) - math.tan(angle) + angle + math.tan(math.acos(base / circle)) - math.acos(base / circle)
    )
    found = np.full(len(places), np.inf)
    for gash, thread in itertools.product(range(gashes), range(-6, 7)):
        step = (2 * math.pi * gash / gashes - twist * thread * body["axial_pitch_mm"]) / (1 + screw * twist)
        middle = thread * body["axial_pitch_mm"] + screw * step
        for revolution in range(-12 * teeth // starts, 12 * teeth // starts):
            if (revolution * starts * hand + thread) % teeth or abs(middle) > 15:
                continue
            spun = 2 * math.pi * revolution - step + np.linspace(-0.15, 0.15, 61)[:, None]
            on_hob = np.stack(
                np.broadcast_arrays(
                    -radius * np.cos(turn + step + spun), z + middle, radius * np.sin(turn + step + spun)
                ),
                -1,
            )
            fed = feed * spun * starts / (2 * math.pi * teeth)
            x, y, place = np.moveaxis(tilt.apply(on_hob.reshape(-1, 3)).reshape(on_hob.shape), -1, 0)
            point = (pitch + body["pitch_diameter_mm"] / 2 + x + 1j * y) * np.exp(
                1j * (hand * spun * starts / teeth - place * math.tan(helix) / pitch)
            )
            crossings = [
                [np.interp(circle, abs(row)[order], each[order], np.nan, np.nan) for each in (level, np.angle(row))]
                for row, level in zip(point, place + fed, strict=True)
                for order in [np.argsort(abs(row))]
            ]
            along, half_gap = np.array(crossings)[np.isfinite(crossings).all(axis=1)].T
            if len(along):
                found = np.minimum(found, np.interp(places, along, ideal - half_gap, np.inf, np.inf))
    return 1000 * found * base * math.cos(math.asin(math.sin(helix) * math.cos(math.radians(20))))


@pytest.mark.parametrize(("helix", "body"), [(25, {}), (25, {"hand": "left", "edge": "straight", "rake_deg": 6})])
def test_the_map_is_what_the_listed_edge_cuts_in_three_dimensions(helix, body):
    result = compute(PLAIN, gears=[{"teeth": 23, "helix_angle_deg": helix}], body=TEXTBOOK | {"gashes": 9} | body)
    cells = next(view for view in result.views if view.key == "flank").picture(side=1)[0].layers[0]
    roll = np.linspace(*cells.x_range, cells.values.shape[1])[200]
    circle, places = math.hypot(result["gears.0.base_diameter_mm"] / 2, roll), np.linspace(0, 5, 401)
    brute = left_by_brute_force(result, 23, math.radians(helix), 2.5, circle, places)
    mapped = cells.values[:, 200]
    assert np.ptp(mapped) > 4
    assert [mapped.min(), mapped.mean()] == pytest.approx([brute.min(), brute.mean()], abs=0.2)


def test_swept_flats_agree_with_their_closed_form():
    """The flats are ρ Δ² / 8, with Δ = 2π z_0 / (z i). The deepest lies within one cut of the tip."""
    body = {"gashes": 8, "feed_mm": 0.1, "gash_form": "straight"}
    step, base = 2 * math.pi * 2 / (20 * 8), 20 * math.cos(math.radians(20))
    tip = math.sqrt(22**2 - base**2)
    swept = swept_um(PLAIN, body, gears=[{"teeth": 20}])
    assert 1000 * (tip - base * step) * step**2 / 8 <= swept <= 1000 * tip * step**2 / 8 + 0.05


@settings(max_examples=6, phases=[Phase.generate])
@given(st.floats(0.5, 25), st.integers(1, 4), st.integers(12, 150), st.floats(-35, 35), st.floats(-8, 8), st.booleans())
def test_the_exact_edge_cuts_the_involute_but_for_flats_and_marks(module, starts, teeth, helix, rake, straight):
    body = {"edge": "involute", "starts": starts, "rake_deg": rake, "gash_form": "straight" if straight else "helical"}
    table = PLAIN | {"module_mm": module, "gears": [{"teeth": teeth, "helix_angle_deg": helix}], "body": body}
    result = compute(table)
    cells = next(view for view in result.views if view.key == "flank").picture()[0].layers[0].values
    assert -1 < cells.min() < 1
    assert cells.max() <= result["gears.0.flank_error_um"] + 1


def test_the_sweep_finds_a_straight_edge_s_departure():
    body = {"edge": "straight", "outside_diameter_mm": 200, "starts": 3, "gashes": 36, "feed_mm": 0.2}
    result = compute(PLAIN, module_mm=10, gears=[{"teeth": 300}], body=body | {"tip_relief_deg": 6}, simulate=True)
    assert result["gears.0.flank_error_um"] == pytest.approx(result["worm_departure_um"], abs=1.5)
    assert result["worm_departure_um"] > 80


def test_a_class_limits_the_profile_error_and_the_feed_marks():
    """Class 7, m 2, d 40, b 20: F_α is 16 µm and f_fβ is 13 µm."""
    table = PLAIN | {"profile_error_um": None, "gears": [{"teeth": 20, "face_width_mm": 20}], "flank_class": 7}
    result = compute(table, body=TEXTBOOK | {"feed_mm": 3.5})
    assert [(check(result, key).limit, check(result, key).status) for key in ("profile_error", "helix_form")] == [
        (16, "fail"),
        (13, "fail"),
    ]
    with pytest.raises(InputError, match=r"flank_class.*module of 0.5 to 70 mm"):
        compute(table, module_mm=0.3)


def test_hoffmeisters_printed_chip_and_the_cutting_time():
    gear = {"teeth": 60, "helix_angle_deg": 15, "profile_shift": -0.1, "face_width_mm": 30}
    assert compute(PLAIN, gears=[gear], body=TEXTBOOK)["gears.0.chip_thickness_mm"] == pytest.approx(0.130, abs=5e-4)
    spur = compute(PLAIN, gears=[{"teeth": 60, "face_width_mm": 30}], body=TEXTBOOK | {"cutting_speed_m_min": 110})
    travel = math.sqrt(4.5 * (70 - 4.5)) + 30 + 2.5
    assert spur["gears.0.cutting_time_min"] == pytest.approx(60 * travel / (2.5 * 110e3 / (math.pi * 70) * 2), rel=0.01)


def test_regrinding_shrinks_the_hob_and_tilts_its_flank():
    """The worm's axial slope is sqrt(tan²γ_b - p² / r²), so an edge sunk by Δ is too steep by p² Δ / (r³ tan α)."""
    body = {"edge": "involute", "usable_length_mm": 12, "regrind_mm": 0.5, "outside_diameter_mm": 160}
    result = compute(PLAIN, module_mm=10, gears=[{"teeth": 2000}], body=body, profile_error_um=500)
    life, sunk, screw = (
        result["regrinding"],
        12 * math.tan(math.radians(10)),
        result["body.axial_pitch_mm"] / 2 / math.pi,
    )
    assert (life["regrinds"], life["outside_diameter_mm"]) == (24, pytest.approx(160 - 2 * sunk))
    assert math.tan(math.radians(life["lead_angle_deg"])) == pytest.approx(screw / (67.5 - sunk))
    assert result["gears.0.worn_swivel_angle_deg"] == pytest.approx(life["lead_angle_deg"])
    tilt = screw**2 * sunk / ((67.5 - sunk / 2) ** 3 * math.tan(math.radians(20)))
    assert life["worm_departure_um"] == pytest.approx(1000 * 20 * tilt * math.cos(math.radians(20)), rel=0.1)
    tight = result["gears.0.flank_error_um"] + life["worm_departure_um"] / 2
    short = compute(PLAIN, module_mm=10, gears=[{"teeth": 2000}], body=body, profile_error_um=tight)["regrinding"]
    assert (short["regrinds"], short["limited_by"]) == (12, "flank error")


def test_a_marked_lead_angle_sets_the_lead_and_the_swivel():
    marked = {"edge": "involute", "lead_angle_deg": "3°32'", "starts": 2}
    result = compute(PLAIN, body=marked)
    assert result["body.outside_diameter_mm"] == pytest.approx(4 / math.sin(math.radians(3 + 32 / 60)) + 5)
    worn = compute(PLAIN, body=marked | {"outside_diameter_mm": 67})
    assert worn["body.axial_pitch_mm"] == result["body.axial_pitch_mm"]
    assert worn["gears.0.swivel_angle_deg"] == pytest.approx(3 + 32 / 60)
    assert worn["worm_departure_um"] > 1 > result["worm_departure_um"]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ({"rake_deg": -30}, r"body.rake_deg: must be at least -\d"),
        ({"lead_angle_deg": 3, "outside_diameter_mm": 145}, r"body.lead_angle_deg: must be from 4.5\d+ to 5.7"),
        ({"gash_lead_mm": 300}, r"body.gash_lead_mm: must be at least 764.0 mm"),
        ({"usable_length_mm": 40}, r"body.usable_length_mm: must be at most"),
    ],
)
def test_a_body_that_cannot_be_made_is_refused_with_its_limit(body, words):
    with pytest.raises(InputError, match=words):
        compute(ARTICLE, body=body)


def test_an_undercut_worm_is_refused_with_the_diameter_that_would_do():
    table = PLAIN | {"pressure_angle_deg": 10, "profile": "din3972_2"}
    body = {"edge": "involute", "starts": 6, "outside_diameter_mm": 42, "gashes": 20}
    with pytest.raises(InputError, match="cannot be relieved") as refusal:
        compute(table, body=body)
    least = float(str(refusal.value).split("above ")[1].split()[0])
    assert compute(table, body=body | {"outside_diameter_mm": least + 0.02})["worm_departure_um"] < 1e-3
    with pytest.raises(InputError, match="cannot be relieved"):
        compute(table, body=body | {"outside_diameter_mm": least - 0.02})


@pytest.mark.parametrize("rake", [-10, 10])
def test_a_hob_typed_as_reground_is_the_new_one_worn_so_far(rake):
    body = {"edge": "involute", "starts": 2, "gashes": 12, "rake_deg": rake, "gash_form": "straight"}
    ground_off = 1.5 / math.tan(math.radians(10))
    new = compute(PLAIN, module_mm=5, body=body | {"outside_diameter_mm": 120, "usable_length_mm": ground_off})
    marked = {"lead_angle_deg": math.degrees(math.asin(10 / 107.5)), "outside_diameter_mm": 117}
    worn = compute(PLAIN, module_mm=5, body=body | marked | {"tip_relief_deg": 10.251})
    assert worn["worm_departure_um"] == pytest.approx(new["regrinding.worm_departure_um"], abs=0.05)


@pytest.mark.parametrize(("simulate", "status"), [(False, "warn"), (True, "fail")])
def test_feed_marks_are_judged_where_the_hob_is_smallest(simulate, status):
    """The textbook's 16.4 µm would pass f_fβ = 17 µm. A separate sweep of the edges gives 22.9 µm."""
    body = {"edge": "involute", "outside_diameter_mm": 125, "gashes": 12, "feed_mm": 4.9}
    gears = [{"teeth": 40, "face_width_mm": 60}]
    result = compute(PLAIN, module_mm=8, flank_class=7, simulate=simulate, body=body, gears=gears)
    marks = check(result, "helix_form")
    assert (marks.status, marks.value) == (status, pytest.approx(22.9, abs=0.4))

import csv
import io
import math

import ezdxf
import numpy as np
import pytest
import shapely
import trimesh
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.rack_sweep import rack_edges
from core.base.running.errors import InputError
from tests.core.hob.designs import ARTICLE, FREE, compute, sweep_of

TOLERANCE = 0.02
BODIES = {"right": {"length_mm": 100}, "left": {"hand": "left", "starts": 2, "gashes": 9, "length_mm": 100}}


def exact_profile():
    """Three teeth of the article's hob, from the sweep's own construction."""
    half = np.concatenate(
        [edge(np.linspace(0, 1, 400)) for edge in rack_edges(10, 20, *(ARTICLE[key] for key in FREE))]
    )
    root = 2.5 * math.pi + 12.5 * math.tan(math.radians(20)) - 12.5j
    half = np.r_[half[half.imag > -12.5], root, 5 * math.pi - 12.5j]
    row = np.concatenate([np.r_[-half[::-1].conj(), half] + 10 * math.pi * n for n in (-1, 0, 1)])
    return shapely.LineString(np.column_stack([row.real, row.imag]))


@pytest.fixture(scope="module", params=BODIES)
def hob(request, reloaded):
    result = compute(ARTICLE, body=BODIES[request.param], mesh_tolerance_mm=TOLERANCE)
    return reloaded(result.solids[0].mesh), result["body"]


def tip_points(solid, body):
    """The middle of each cutting edge's tip, as angle and z."""
    x, y, z = solid.vertices.T
    radius = np.hypot(x, y)
    on_tip = (radius > body["outside_diameter_mm"] / 2 - 1e-3) & (np.abs(z) < 45)
    return np.arctan2(y, x)[on_tip], z[on_tip]


def test_textbook_figures_of_the_tool():
    body = {"outside_diameter_mm": 70, "starts": 2, "gashes": 16, "feed_mm": 2.5}
    result = compute({"module_mm": 2, "profile": "iso53_a", "gears": [{"teeth": 60}], "body": body})
    figures = [
        result[f"body.{key}"] for key in ("pitch_diameter_mm", "lead_angle_deg", "axial_pitch_mm", "cam_rise_mm")
    ]
    assert figures == pytest.approx([65, 3.5281, 6.2951, 2.4235], abs=1e-4)
    assert result["body.gash_lead_mm"] == pytest.approx(3312, abs=0.5)
    assert [result["feed_marks_um"], result["gears.0.generating_flats_um"]] == pytest.approx([7.63, 0.44], abs=0.005)


def test_normal_section_of_the_cutting_face_is_the_profile(hob):
    """Cut the mesh just behind the gash's helicoid, and look at the cut along the thread."""
    solid, body = hob
    hand = 1 if body["hand"] == "right" else -1
    lead, radius = math.radians(body["lead_angle_deg"]), body["pitch_diameter_mm"] / 2
    x, y, z = (solid.vertices * (1, 1, hand)).T
    behind = np.angle((x + 1j * y) * np.exp(2j * math.pi * z / body["gash_lead_mm"])) * radius
    unwound = trimesh.Trimesh(
        np.column_stack([np.hypot(x, y), behind, z]), solid.faces[(x > 0)[solid.faces].all(axis=1)], process=False
    )
    cut = trimesh.intersections.mesh_plane(unwound, (0, 1, 0), (0, 0.03, 0))
    distance, _, height = np.vstack([cut.reshape(-1, 3), cut.mean(axis=1)]).T
    point = distance * np.exp(-2j * math.pi * height / body["gash_lead_mm"])
    section = np.column_stack([height * math.cos(lead) - point.imag * math.sin(lead), point.real - radius])
    tooth = section[(np.abs(section[:, 0]) < 5 * math.pi) & (section[:, 1] > -13)]
    assert len(tooth) > 40 and np.ptp(tooth[:, 1]) == pytest.approx(28.3, abs=TOLERANCE)
    assert shapely.distance(shapely.points(tooth), exact_profile()).max() < TOLERANCE


def test_hand_lead_and_gashes_measured_on_the_reloaded_mesh(hob):
    solid, body = hob
    hand = 1 if body["hand"] == "right" else -1
    angle, z = tip_points(solid, body)

    def off_thread(hand):
        pitches = z / body["axial_pitch_mm"] - hand * body["starts"] * angle / (2 * math.pi)
        return np.abs(pitches - np.round(pitches)).max()

    assert off_thread(hand) < 0.01 and off_thread(-hand) > 0.3
    gash = body["gashes"] * (angle / (2 * math.pi) + hand * z / body["gash_lead_mm"])
    assert np.abs(gash - np.round(gash)).max() < 1e-4
    assert len(set(np.round(gash) % body["gashes"])) == body["gashes"]


def test_relief_hubs_bore_and_keyway_of_the_reloaded_mesh(hob):
    solid, body = hob
    x, y, z = solid.vertices.T
    radius, angle, outside = np.hypot(x, y), np.arctan2(y, x), body["outside_diameter_mm"] / 2
    screw = (1 if body["hand"] == "right" else -1) * body["starts"] * body["axial_pitch_mm"] / (2 * math.pi)
    crest = (np.abs(z - screw * angle) < 0.02) & (angle > -1e-3) & (angle < 0.3) & (radius > outside - 10)
    assert np.polyfit(angle[crest] * outside, radius[crest], 1)[0] == pytest.approx(
        -math.tan(math.radians(10)), abs=1e-3
    )
    assert solid.body_count == 1 and solid.euler_number == 0
    assert z.max() == -z.min() == pytest.approx(50 + body["hub_length_mm"])
    end = z == z.max()
    assert [radius[end].min(), radius[end].max()] == pytest.approx(
        [body["bore_mm"] / 2, body["hub_diameter_mm"] / 2], abs=TOLERANCE
    )
    corner = (body["bore_mm"] / 2 + body["keyway_depth_mm"], body["keyway_width_mm"] / 2)
    assert np.hypot(x[end] - corner[0], y[end] - corner[1]).min() < 1e-4


@settings(max_examples=10)
@given(st.floats(0.3, 40), st.floats(14.5, 30), st.integers(1, 4), st.integers(6, 24), st.floats(2, 20), st.booleans())
def test_default_bodies_give_closed_hobs(module, angle, starts, gashes, relief, bare):
    body = {"starts": starts, "gashes": gashes, "tip_relief_deg": relief, "length_mm": 7 * module}
    table = {"module_mm": module, "pressure_angle_deg": angle, "profile": "din3972_2", "gears": [{"teeth": 30}]}
    body |= {"keyway_width_mm": 0, "hub_length_mm": 0} if bare else {}
    mesh = compute(table, body=body, mesh_tolerance_mm=module / 50).solids[0].mesh.as_stored()
    assert mesh.fault() is None
    assert len(mesh.faces) == 2 * len(mesh.vertices)  # one body with one hole through it


def test_a_hob_mesh_that_is_too_large_is_refused():
    with pytest.raises(InputError, match=r"mesh_tolerance_mm.* 0.01 mm would fit"):
        compute(ARTICLE, mesh_tolerance_mm=1e-4).solids[0].build()


def document(name, table=ARTICLE):
    return next(each for each in compute(table).documents if each.name == name).build().decode("utf-8-sig")


def test_profile_drawing_is_true_lines_and_arcs_with_its_sizes():
    space = ezdxf.read(io.StringIO(document("profile.dxf"))).modelspace()
    outline = space.query('*[layer=="OUTLINE"]')
    assert sorted(entity.dxftype() for entity in outline) == ["ARC"] * 2 + ["LINE"] * 7
    lines = [
        shapely.LineString([p.vec2 for p in (e.flattening(1e-5) if e.dxftype() == "ARC" else (e.dxf.start, e.dxf.end))])
        for e in outline
    ]
    exact = exact_profile().intersection(shapely.box(-5 * math.pi, -20, 5 * math.pi, 20))
    assert shapely.hausdorff_distance(shapely.MultiLineString(lines), exact) < 1e-4
    blocks = [dimension.get_geometry_block() for dimension in space.query("DIMENSION")]
    sizes = {text.text for block in blocks for text in block.query("MTEXT")}
    assert sizes == {"15.708", "31.416", "15.8", "28.3", "20°", "R3.9", "5.81", "0.6", "8.005°"}
    legs = [
        (d.defpoint3 - d.defpoint2, d.defpoint - d.defpoint4)
        for d in (e.dxf for e in space.query("DIMENSION") if e.dimtype == 2)
    ]
    redrawn = sorted((second.angle_deg - first.angle_deg) % 360 for first, second in legs)  # as LibreCAD measures
    assert redrawn == pytest.approx([8.005, 20], abs=1e-3)
    assert {"Cam rise", "8.032 mm"} <= {text.dxf.text for text in space.query("TEXT")}


def test_tooth_form_files_hold_the_swept_tooth():
    sweep = sweep_of(ARTICLE, ARTICLE, ARTICLE["gears"][0])
    rows = list(csv.reader(io.StringIO(document("gear-1-tooth.csv"))))[1:]
    space = ezdxf.read(io.StringIO(document("gear-1-outline.dxf"))).modelspace()
    radii = np.linspace(108, 126, 30)
    for state, half_gaps in (("hobbed", sweep.hobbed(radii)), ("ground", sweep.involute(radii))):
        points = shapely.points(radii * np.sin(math.pi / 22 - half_gaps), radii * np.cos(math.pi / 22 - half_gaps))
        (drawn,) = space.query(f'LWPOLYLINE[layer=="{state.upper()}"]')
        assert drawn.closed
        for line in (np.array([row[1:] for row in rows if row[0] == state], float), drawn.get_points("xy")):
            assert shapely.distance(points, shapely.LineString(line)).max() < 1e-3


def test_the_rolling_rack_touches_the_gear_and_never_cuts_into_it():
    view = next(
        view
        for view in compute(ARTICLE, gears=[{"teeth": 14, "helix_angle_deg": -30}]).views
        if view.key == "generation"
    )
    for roll in (0, 35, 50, 100):
        gear, _, rack = view.picture(roll=roll).layers
        gear, rack = shapely.Polygon(gear.outlines[0]), shapely.Polygon(rack.outlines[0])
        assert gear.distance(rack) < 2e-3 and not gear.buffer(-2e-3).intersects(rack)


def test_a_rounder_tip_lowers_the_root_stress_and_raises_the_form_diameter():
    result = compute(ARTICLE)
    stress, form = (plot.layers[0] for plot in next(v for v in result.views if v.key == "strength").picture())
    known = np.isfinite(stress.y)
    assert (np.diff(stress.y[known]) < 0).all() and form.y[-1] > form.y[0]
    assert np.interp(3.9, stress.x, stress.y) == pytest.approx(result["gears.0.root_stress_factor"], rel=1e-3)
    sharp = compute(ARTICLE, tip_radius_mm=2.0, protuberance_height_mm=5)
    assert sharp["gears.0.root_stress_factor"] > 1.05 * result["gears.0.root_stress_factor"]

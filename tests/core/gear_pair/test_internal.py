"""Rings, racks and shaper cutters, against KISSsoft, the tables of SDP/SI, and a brute-force sweep."""

import math
from itertools import islice

import numpy as np
import pytest
import shapely

from benchmarks.gear_pair_samples import internal_errors, shaped_errors
from core.base.geometry.shapes import rotated
from core.gear_pair import GearPairInput, Rack
from core.gear_pair.bodies import Body, poses
from core.gear_pair.interference import InternalMesh
from core.gear_pair.meshing import Engagement, Pair
from core.gear_pair.shaping import ShapedCut
from core.gear_pair.shifts import mesh_of
from core.gear_pair.views.in_mesh import section
from tests.core.gear_pair.pairs import both, check, compute, refusal

ANGLE = math.radians(20)
#: KISSsoft on the NREL 5 MW gearbox, published in gfsReboucas/Drivetrain.
RING = {
    "module_mm": 21,
    "teeth": [36, -93],
    "profile_shift": [0.5039, 0.11712],
    "centre_distance_mm": 584,
    "tip_diameter_mm": [815.663, 1906.081],
    "ball_diameter_mm": [40, 35],
    "tool_addendum_factor": [1.25, 1.25171],
    "tool_tip_radius_factor": [0.38, 0.3],
    "wheel": {"shaper": {"teeth": 30}},
}
SMALL = {"module_mm": 3, "teeth": [22, -60], "profile_shift": [0.3, -0.4], "thickness_allowance_mm": [-0.06, -0.08]}
RACK = SMALL | {"teeth": [22, 12], "rack": True, "profile_shift": [0.3, 0]}


def test_kisssoft_ring():
    result = compute(RING)
    assert [result["working_pressure_angle_deg"], result["transverse_contact_ratio"]] == pytest.approx(
        [15.630, 1.618], abs=1e-3
    )
    assert both(result, "root_diameter_mm") == pytest.approx([724.663, 2000.581], abs=3e-3)
    assert both(result, "active_diameter_mm") == pytest.approx([738.082, 1969.750], abs=3e-3)
    assert both(result, "tip_clearance_mm") == pytest.approx([8.459, 6.709], abs=3e-3)
    assert result["gears.1.tip_thickness_mm"] == pytest.approx(18.937, abs=3e-3)


@pytest.mark.parametrize(
    ("allowance", "between_balls", "form"),
    [(0, 1900.511, 1987.879), (-0.32, 1901.454, 1988.923), (-0.45, 1901.836, 1989.345)],
)
def test_that_ring_at_its_allowances(allowance, between_balls, form):
    ring = compute(RING, thickness_allowance_mm=[0, allowance])["gears.1"]
    assert [ring["over_balls_at_allowance_mm"], ring["form_diameter_mm"]] == pytest.approx(
        [between_balls, form], abs=3e-3
    )


@pytest.mark.parametrize(
    ("pinion", "shift", "angle", "distance", "ratio"),
    [(49, -1, 61.0605, 0.971, 1.105), (47, -0.4, 37.4155, 1.775, 1.726), (42, -0.01, 20.3854, 4.010, 2.088)],
)
def test_sdp_pairs_of_nearly_equal_teeth(pinion, shift, angle, distance, ratio):
    """The table's contact ratio counts the whole flanks, whatever the cutters leave of them."""
    mesh = Engagement(Pair(Rack(1.0, ANGLE, 1.25, 0.0), (pinion, -50)), (0.0, shift))
    path = sum(mesh.tip_lengths) - mesh.line_of_action
    assert math.degrees(mesh.working_angle) == pytest.approx(angle, abs=1e-4)
    assert [-mesh.centre_distance, path / mesh.base_pitch] == pytest.approx([distance, ratio], abs=1e-3)
    assert mesh.tips.leaving_margin > 0 > mesh.tips.radial_margin


def standard_ring(teeth, cutter_teeth, cutter_shift=0.0):
    return ShapedCut(Rack(1.0, ANGLE, 1.25, 0.0), -teeth, 0.0, cutter_teeth=cutter_teeth, cutter_shift=cutter_shift)


@pytest.mark.parametrize(
    ("cutter", "shift", "least"),
    [(15, 0, 34), (16, 0, 34), (20, 0, 38), (30, 0, 48), (50, 0, 68), (100, 0, 118), (15, 0.1625, 36)],
)
def test_sdp_least_ring_that_a_cutter_does_not_trim(cutter, shift, least):
    rings = range(max(34, cutter + 8), 130)
    assert next(z for z in rings if standard_ring(z, cutter, shift).ring_margin(1 - z / 2) >= 0) == least
    assert (standard_ring(least, cutter, shift).tip_limit < 1 - least / 2) == (cutter <= 22)


def test_standard_teeth_need_34_in_the_ring_and_9_more_than_the_pinion():
    table = {"module_mm": 1, "profile_shift": [0, 0]}
    assert [check(compute(table, teeth=[20, -z]), "ring_base").status for z in (33, 34)] == ["fail", "pass"]
    assert [check(compute(table, teeth=[z, -60]), "ring_tips").status for z in (52, 51)] == ["fail", "pass"]
    assert check(compute(table, teeth=[51, -60]), "ring_assembly").status == "warn"
    assert InternalMesh((23.0, 23.5), (26.0, 24.0), 1.0).leaving_margin < 0


@pytest.mark.parametrize(
    ("cutter_shift", "external", "ring"),
    [
        (0.4, [83.981, 86.924, 107.856], [187.212, 184.592, 171.296]),
        (0.0, [84.234, 86.680, 104.462], [187.500, 186.361, 172.915]),
        (-0.4, [84.291, 86.312, 100.681], [187.333, 186.846, 174.280]),
    ],
)
def test_a_cutter_through_its_life(cutter_shift, external, ring):
    for teeth, shift, expected in ((30, 0.3, external), (-60, 0.0, ring)):
        cut = ShapedCut(Rack(3.0, ANGLE, 3.75, 0.3), teeth, shift, cutter_teeth=25, cutter_shift=cutter_shift)
        assert 2 * np.abs([cut.root_radius, cut.form_radius, cut.tip_limit]) == pytest.approx(expected, abs=1e-3)


def test_a_ring_without_a_cutter_gets_the_root_that_kisssoft_lists():
    result = compute(RING, wheel=None, tool_addendum_factor=None)
    assert result["gears.1.root_diameter_mm"] == pytest.approx(2000.581, abs=3e-3)
    for shift in (-1.9, -1, 0.6):
        ring = compute(
            SMALL, teeth=[10, -40], profile_shift=[-shift / 2 if shift > 0 else 0, shift], tool_tip_radius_factor=0.1
        )
        assert ring["gears.1.root_diameter_mm"] <= 127.5 - 6 * ring["gears.1.generating_shift"] + 1e-9
        assert ring.solids[1].mesh.as_stored().fault() is None


def test_a_cutter_that_is_sound_when_new_fails_when_worn():
    table = {"module_mm": 3, "teeth": [25, -60], "profile_shift": [0.2, 0], "tool_tip_radius_factor": 0.1}
    cutter = {"teeth": 25, "profile_shift": 0.4}
    new = compute(table, wheel={"shaper": cutter})
    worn = compute(table, wheel={"shaper": cutter | {"regrind_mm": 2.4 / math.tan(math.radians(6))}})
    assert [check(each, "wheel_cutter_reach").status for each in (new, worn)] == ["pass", "fail"]
    assert both(worn, "root_diameter_mm", "shapers") == pytest.approx([187.212, 187.5, 187.333], abs=1e-3)
    assert any("memory" in note and "regrinding" in note for note in worn.notes)
    sized = compute(table, wheel={"shaper": cutter | {"tip_diameter_mm": 84.9}}, tool_addendum_factor=1.1)
    assert sized["gears.1.root_diameter_mm"] == pytest.approx(187.212, abs=1e-3)


@pytest.mark.parametrize("ring", [False, True])
def test_shaped_teeth_are_what_the_swept_cutter_leaves(ring):
    assert max(islice(shaped_errors(1, ring), 10)) < 2e-3


def test_internal_pairs_mesh_and_collide_as_the_swept_pinion_does():
    found = list(islice(internal_errors(1), 25))
    assert max(each.error for each in found) < 2e-3
    assert {each.tips_collide for each in found} == {True, False}


@pytest.mark.parametrize(
    "table", [SMALL | {"tool_tip_radius_factor": 0.2}, RACK, RACK | {"helix_angle_deg": -20, "tip_chamfer_mm": 0.2}]
)
@pytest.mark.parametrize("turn", [0, 0.4])
def test_the_drawn_parts_touch_on_one_side_and_show_the_backlash_on_the_other(table, turn):
    given = GearPairInput(**table)
    mesh, _ = mesh_of(given)
    loops = [
        rotated(section(Body(given, mesh, side), whole=True)[0], angle) + origin
        for side, (origin, angle) in enumerate(poses(mesh, turn))
    ]
    mate, transverse = shapely.LinearRing(loops[1]), mesh.backlash / math.cos(mesh.cuts[0].base_helix_angle)
    for share, gap in ((0, 0), (0.5, transverse / 2), (1, 0)):
        backed = shapely.LinearRing(rotated(loops[0], -share * transverse / mesh.cuts[0].base_radius))
        assert backed.distance(mate) == pytest.approx(gap, abs=2e-3)


def test_a_ring_s_chamfer_begins_at_its_tip_form_circle_and_leaves_its_land():
    given = GearPairInput(**SMALL, tip_chamfer_mm=0.4)
    form, ring = Body(given, mesh_of(given)[0], 1).form, compute(SMALL, tip_chamfer_mm=0.4)["gears.1"]
    curve, start, end = form.pieces[-1]
    assert 2 * curve(start)[0] == pytest.approx(ring["tip_diameter_mm"] + 0.8)
    assert ring["tip_diameter_mm"] * (math.pi / 60 - curve(end)[1]) == pytest.approx(ring["tip_land_mm"])
    assert ring["tip_thickness_mm"] - ring["tip_land_mm"] == pytest.approx(0.8 * (1 - math.tan(ANGLE)), rel=0.15)


def test_a_rack_by_hand():
    result = compute(RACK, ball_diameter_mm=[5, 5])
    sin, cos, tan = math.sin(ANGLE), math.cos(ANGLE), math.tan(ANGLE)
    path = math.sqrt(36.9**2 - (33 * cos) ** 2) - 33 * sin + (3 - 0.9) / sin
    assert result["transverse_contact_ratio"] == pytest.approx(path / (3 * math.pi * cos), abs=1e-5)
    assert [result["centre_distance_mm"], result["travel_per_turn_mm"]] == pytest.approx([33.9, 66 * math.pi], abs=1e-5)
    assert result["gears.1.over_pins_mm"] == pytest.approx(2.5 + 2.5 / sin - 3 * math.pi / 4 / tan, abs=1e-5)
    assert result["backlash.present_um"] == pytest.approx(140 * cos, abs=0.01)
    assert compute(RACK, profile_shift=None, centre_distance_mm=34.5)["profile_shift"] == pytest.approx(
        [0.5, 0], abs=1e-5
    )


def test_a_ring_has_the_pinion_s_hand_and_its_shifts_are_found_on_a_centre_distance():
    result = compute(SMALL, helix_angle_deg=15, profile_shift=None, centre_distance_mm=60)
    assert both(result, "hand") == ["right", "right"] and result["gears.1.over_pins_mm"] is None
    assert result.verdict == "pass"
    assert compute(SMALL, helix_angle_deg=15, profile_shift=result["profile_shift"])[
        "centre_distance_mm"
    ] == pytest.approx(60)


@pytest.mark.parametrize(
    ("table", "changes", "words"),
    [
        (SMALL, {"teeth": [30, -30]}, "teeth: the ring must have at least 31"),
        (SMALL, {"teeth": [-30, 60]}, "teeth: must be from 5"),
        (SMALL, {"profile_shift": [1, 1]}, "profile_shift: the sum must be below"),
        (SMALL, {"wheel": {"bore_mm": 20}}, "wheel.bore_mm: must be empty for a ring"),
        (SMALL, {"wheel": {"shaper": {"teeth": 60}}}, "wheel.shaper.teeth: must be below"),
        (SMALL, {"wheel": {"shaper": {"teeth": 55, "profile_shift": 0.6}}}, "wheel.shaper: a shaper cutter of 55"),
        (SMALL, {"wheel": {"shaper": {"teeth": 12, "profile_shift": 1}}}, "wheel.shaper.profile_shift: brings"),
        (SMALL, {"wheel": {"shaper": {"teeth": 30, "regrind_mm": 60}}}, "wheel.shaper.regrind_mm: must leave"),
        (SMALL, {"tip_diameter_mm": [73, 195]}, "tip_diameter_mm: the ring's tip, at 195.000 mm, must be below"),
        (RACK, {"profile_shift": [0.3, 0.1]}, "profile_shift: a rack's shift must be 0"),
        (RACK, {"wheel": {"shaper": {"teeth": 30}}}, "wheel.shaper: must be empty for a rack"),
    ],
)
def test_an_impossible_ring_or_rack_is_named(table, changes, words):
    assert refusal(table, **changes).startswith(words)

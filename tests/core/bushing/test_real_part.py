"""The measured bore, chamfers, grooves, the steel back, the punch's diameter, and the damage."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.base.running.errors import InputError
from core.bushing.pressing.element import follow_flow_curve, internal_forces
from core.bushing.pressing.resolution import PREVIEW_COST, preview, resolve
from core.bushing.pressing.simulation import press
from core.bushing.pressing.workpiece import mesh_shape, mesh_tube
from core.bushing.process import Die, FlowCurve, Tube
from core.bushing.shape import Groove, Shape

SHORT = {"length_mm": 12, "die_diameter_mm": 23.2, "die_half_angle_deg": 10, "simulate": True, "quality": "preview"}
BRONZE = FlowCurve(93_000, 0.34, 110, 450, 0.6, fracture_strain=0.2)
REPAIR = {"finished_bore_mm": 15.8, "finished_outer_mm": 24}


def bores(*pairs):
    return {"bores": [{"place_mm": place, "diameter_mm": diameter} for place, diameter in pairs]}


def groove(**changes):
    return {"grooves": [{"place_mm": 6, "width_mm": 4, "depth_mm": 1} | changes]}


@pytest.fixture(scope="module")
def plain(compute):
    return compute(**SHORT)


def test_two_equal_materials_press_as_one(compute, plain):
    same = {"youngs_modulus_mpa": 93_000, "poisson_ratio": 0.34, "yield_mpa": 110, "hardening_mpa": 450}
    back = same | {"hardening_exponent": 0.6, "elongation_percent": 13, "thickness_mm": 3}
    lined = compute(**SHORT, backing=back)["pressing"]
    for key in ("peak_force_kn", "bore_min_mm", "bore_max_mm", "outer_mid_mm", "length_mm", "damage"):
        assert lined[key] == pytest.approx(plain["pressing"][key], rel=1e-4)


def test_each_layer_of_a_narrow_ring_carries_its_own_flow_stress():
    """A ring wholly on the cone is in hoop compression, so the spreading force is 2 π Σ σ S L."""
    curves = [FlowCurve(93_000, 0.34, 100, 0, 1), FlowCurve(210_000, 0.3, 300, 0, 1)]
    shape = Shape(Tube(100, 96, 1), backing=1.5)
    pressing = press(mesh_shape(shape, curves, 4, 4), Die(99, 3, 0), resolve(shape.tube, 4).slower(4))
    assert pressing.outcome.radial_force == pytest.approx(2 * math.pi * (100 * 0.5 + 300 * 1.5), rel=0.04)


def test_the_lining_left_follows_from_its_volume(compute, status):
    result = compute(**SHORT, backing={"thickness_mm": 3.5}, repair=REPAIR | {"finished_bore_mm": 16.4})
    bond = 16.4 + 2 * result["repair.lining_left_mm"]
    area = (17**2 - 16**2) * 12 / result["pressing.length_mm"]
    assert bond == pytest.approx(math.sqrt(result["pressing.bore_min_mm"] ** 2 + area), abs=0.05)
    assert status(result, "lining_left") == "fail"


@settings(max_examples=20)
@given(st.floats(0, 1.2), st.floats(0.3, 2), st.floats(0, 0.6), st.booleans(), st.sampled_from([0, 1.5, 3.6]))
def test_the_mesh_has_the_volume_of_the_part(chamfer, depth, taper, inside, backing):
    chamfer = chamfer if chamfer > 0.15 else 0.0
    bore = ((0, 16 - taper), (20, 16))
    shape = Shape(Tube(24, 16, 20), bore, chamfer, chamfer, (Groove(inside, 10, 4, depth),), backing)
    a, b, sign = 8 - taper / 2, 8, 1 if inside else -1
    whole = math.pi * 20 * (12**2 - (a * a + a * b + b * b) / 3)
    corners = math.pi * chamfer**2 * (2 * 12 + a + b)  # Pappus, as is the groove
    cut = 2 * math.pi * 3 * depth * (((a + b) / 2 if inside else 12) + sign * depth * 4 / 9)
    piece = mesh_shape(shape, [BRONZE, BRONZE], 40, 8)
    assert piece.volume == pytest.approx(whole - corners - cut, rel=2e-4)
    assert piece.cells(piece.blocks["volume"]).min() > 0


def test_a_bell_mouth_stays_at_the_end_where_it_was_measured(compute, plain):
    def ends(result):
        curve = next(view for view in result.views if view.key == "profile").picture()[0].layers[0]
        return curve.y[[0, -1]]

    worn = compute(**SHORT, part=bores((0, 16), (4, 15.6)))
    assert ends(plain) - ends(worn) == pytest.approx([0.4, 0], abs=0.12)


def test_grooves_and_chamfers_are_no_part_of_the_bore(compute, plain, reloaded):
    cut = compute(**SHORT, part=groove() | {"bore_chamfer_mm": 1})
    assert cut["pressing.bore_max_mm"] == pytest.approx(plain["pressing.bore_max_mm"], abs=0.15)
    assert cut["pressing.peak_force_kn"] < plain["pressing.peak_force_kn"] and "estimate" not in cut.to_json()
    before, after = (reloaded(solid.mesh).volume for solid in cut.solids if solid.key in ("before", "after"))
    assert after == pytest.approx(before, rel=0.003)


def test_ovality_is_a_further_allowance(compute):
    free = {"die_diameter_mm": None, "die_half_angle_deg": None}
    oval, wider = (compute(**free, repair=REPAIR | more) for more in ({"ovality_mm": 0.1}, {"allowance_mm": 0.3}))
    assert oval["repair.die_diameter_mm"] == wider["repair.die_diameter_mm"]
    assert oval["repair.required_bore_mm"] == pytest.approx(15.5)


def test_only_the_rim_beyond_the_punch_overhangs_it():
    tube = Tube(24, 16, 12)
    pressing = press(mesh_tube(tube, BRONZE, 12, 4), Die(22.5, 15, 0.05), resolve(tube, 4), punch=21)
    radius, place = pressing.shapes[:-1, 0].T
    assert place[radius < 10.5].min() > -1e-6 and place[radius > 10.5].min() < -0.02


@pytest.mark.parametrize(("rate", "expected"), [(1e-4, 1.0), (-1e-4, 0.0)])
def test_damage_is_one_where_a_tensile_specimen_breaks_and_none_in_compression(rate, expected):
    piece = mesh_tube(Tube(20, 10, 5), FlowCurve(93_000, 0.34, 110, 450, 0.6, fracture_strain=0.1), 2, 2)
    nodes = piece.nodes
    while piece.plastic_strain.mean() < 0.1:
        for _ in range(10):
            across = -rate / 2 - piece.cells(piece.blocks["mean_stress"] + piece.blocks["s_rr"].mean(1)).mean() / 4e5
            step = nodes.position * (across, rate)  # which keeps the sides free of stress
            nodes.position[:] += step
            internal_forces(piece.blocks, piece.count, nodes.position, step, nodes.force)
        follow_flow_curve(piece.blocks, *piece.metal)
    assert piece.damage == pytest.approx(expected, abs=0.02)


def test_a_brittle_batch_cracks_and_the_map_shows_the_figure(compute, plain, status):
    brittle = compute(**SHORT, material={"yield_mpa": 110, "hardening_mpa": 450, "elongation_percent": 1})
    assert brittle["pressing.damage"] / plain["pressing.damage"] == pytest.approx(math.log(1.13) / math.log(1.01), 1e-3)
    assert status(brittle, "cracking") == "fail" and any("damage is an estimate" in note for note in brittle.notes)
    wall = next(view for view in brittle.views if view.key == "damage").picture()[0].layers[0]
    assert wall.values.max() == pytest.approx(brittle["pressing.damage"], rel=1e-5)


def test_a_ring_that_springs_out_of_the_die_gets_its_sizes(compute):
    """It leaves the land at its flow stress, and springs back by that over Young's modulus."""
    ring = {"outer_diameter_mm": 200, "inner_diameter_mm": 190, "length_mm": 5, "die_diameter_mm": 199}
    result = compute(**SHORT | ring | {"die_half_angle_deg": 20})
    assert result["pressing.outer_mid_mm"] == pytest.approx(199 * (1 + 127 / 93_000), abs=0.08)


@given(st.floats(0.03, 0.25), st.floats(0.3, 2))
def test_a_preview_stays_within_its_cost(wall, length):
    tube = Tube(40, 40 - 80 * wall, 40 * length)
    assert preview(tube).cost(tube, Die(39, 5, 0.05)) <= 1.25 * PREVIEW_COST


def test_a_split_bushing_and_a_flange_are_named(compute, plain):
    for result in (plain, compute()):
        assert any("split bushing, a flange" in item for item in result.not_checked)


@pytest.mark.parametrize(
    ("changes", "key", "limit"),
    [
        ({"part": bores((0, 16.2), (5, 16))}, "inner_diameter_mm", "16.2"),
        ({"part": bores((13, 16))}, "part.bores.0.place_mm", "12"),
        ({"part": bores((2, 16), (2, 15.9))}, "part.bores.1.place_mm", "differ"),
        ({"part": bores((2, 16), (4, 1.6))}, "part.bores.1.diameter_mm", "12"),
        ({"part": {"bore_chamfer_mm": 2, "outer_chamfer_mm": 2}}, "part.outer_chamfer_mm", "0.800"),
        ({"part": groove(depth_mm=3)}, "part.grooves.0.depth_mm", "2.800"),
        ({"part": groove(width_mm=0.5)}, "part.grooves.0.width_mm", "1.000"),
        ({"part": groove(place_mm=1)}, "part.grooves.0.place_mm", "2 to 10"),
        ({"part": groove(width_mm=11)}, "part.grooves", "quarter"),
        ({"backing": {"thickness_mm": 4}}, "backing.thickness_mm", "3.800"),
        ({"mandrel": {"diameter_mm": 16}}, "mandrel.diameter_mm", "16"),
        (
            {"repair": REPAIR, "housing": {"interference_mm": 0.02, "outer_diameter_mm": 24}},
            "housing.outer_diameter_mm",
            "24",
        ),
    ],
)
def test_what_does_not_fit_the_part_is_refused(design, changes, key, limit):
    with pytest.raises(InputError) as error:
        design(**SHORT | changes)
    assert error.value.problems[0].key == key and limit in error.value.problems[0].message


def value(result, key):
    return next(check.value for check in result.checks if check.key == key)


def test_the_thinnest_wall_is_that_under_a_groove_and_a_chamfer_takes_from_the_end_face(compute):
    part = groove(side="outside", depth_mm=2.5) | {"bore_chamfer_mm": 2}
    result = compute(**SHORT, part=part, repair=REPAIR)
    floor = next(solid for solid in result.solids if solid.key == "after").mesh.vertices
    radii = np.hypot(*floor[:, :2].T)
    in_groove = (np.abs(floor[:, 2] - floor[:, 2].mean()) < 1.5) & (radii > 8.5)
    assert value(result, "bronze_left") == pytest.approx(radii[in_groove].min() - 15.8 / 2, abs=0.05)
    assert value(result, "bronze_left") < 1.4
    punch = result["tooling.punch_diameter_mm"]
    assert value(result, "punch_face") == pytest.approx(100 * (punch**2 - 20**2) / (24**2 - 20**2))


@pytest.mark.parametrize(
    ("bore", "outer", "key", "left"),
    [(23.5, 24, "bronze_left", 0.25), (20.6, 24, "lining_left", -0.3), (17, 20.1, "back_left", 0.05)],
)
def test_a_repair_without_pressing_must_leave_wall_lining_and_back(compute, bore, outer, key, left):
    repair, no_die = (
        {"finished_bore_mm": bore, "finished_outer_mm": outer},
        dict.fromkeys(("die_diameter_mm", "die_half_angle_deg")),
    )
    result = compute(**SHORT | no_die, repair=repair, backing={"thickness_mm": 2})
    assert result.verdict == "fail" and value(result, key) == pytest.approx(left)

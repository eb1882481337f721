import json
import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from core.base.geometry.shapes import rotated
from core.base.running.errors import InputError
from core.design import Design
from core.design.examples import example
from core.gear_pair import GearPairInput, GearPairModel, tooth_form
from core.gear_pair.bodies import gear_angles
from core.gear_pair.contour import blocking_contour
from core.gear_pair.criteria import merits
from core.gear_pair.meshing import Engagement
from core.gear_pair.shifts import mesh_of

#: ISO/TR 6336-30, example 1.
ISO = {
    "module_mm": 8,
    "teeth": [17, 103],
    "helix_angle_deg": 15.8,
    "centre_distance_mm": 500,
    "wheel_profile_shift": 0,
    "face_width_mm": 100,
    "tip_diameter_mm": [159.66, 872.35],
    "tool_addendum_factor": 1.4,
    "tool_tip_radius_factor": 0.39,
    "thickness_allowance_mm": [-0.16, -0.16],
}
#: An FVA STplus listing, published in tkuhn39/semesterthesis.
STPLUS = {
    "module_mm": 2,
    "teeth": [12, 40],
    "profile_shift": [0, 0],
    "tip_diameter_mm": [28, 83.166],
    "tool_tip_radius_factor": 0.25,
    "thickness_allowance_mm": [-0.065, -0.085],
    "span_teeth": [3, 5],
    "ball_diameter_mm": [4, 3.5],
}
PLAIN = {"module_mm": 3, "teeth": [15, 30]}
EXAMPLE = Design.parse(example("gear_pair").text).tables["gear_pair"]


def compute(table, **changes):
    return GearPairModel(GearPairInput(**table | changes)).compute()


def both(result, key):
    return [result[f"gears.{side}.{key}"] for side in (0, 1)]


def status(result, key):
    return next(check.status for check in result.checks if check.key == key)


def press(result, label):
    return next(action for action in result.actions if action.label == label).edits()


def test_iso_example_from_its_centre_distance():
    result = compute(ISO)
    assert result["profile_shift"] == pytest.approx([0.14522, 0], abs=1e-5)
    assert result["working_pressure_angle_deg"] == pytest.approx(21.066, abs=1e-3)
    assert [result["transverse_contact_ratio"], result["overlap_ratio"]] == pytest.approx([1.549, 1.083], abs=1e-3)
    assert both(result, "root_diameter_mm") == pytest.approx([120.825, 833.515], abs=1e-3)
    assert both(result, "form_diameter_mm") == pytest.approx([132.248, 839.084], abs=1e-3)
    assert both(result, "active_diameter_mm") == pytest.approx([132.921, 845.225], abs=1e-3)


def test_stplus_listing_with_undercut():
    result = compute(STPLUS)
    assert result["transverse_contact_ratio"] == pytest.approx(1.226, abs=1e-3)
    assert both(result, "form_diameter_mm") == pytest.approx([22.651, 76.467], abs=4e-3)
    assert both(result, "span_mm") == pytest.approx([15.097, 27.690], abs=1e-3)
    assert both(result, "over_balls_mm") == pytest.approx([30.379, 85.002], abs=1e-3)
    assert result["gears.0.span_at_allowance_mm"] == pytest.approx(
        15.097 - 0.065 * math.cos(math.radians(20)), abs=1e-3
    )
    assert status(result, "pinion_root") == "fail"


@pytest.mark.parametrize(
    ("teeth", "helix", "shifts", "angle", "distance"),
    [([12, 24], 0, [0.6, 0.36], 26.0886, 56.4999), ([12, 60], 30, [0.09809, 0], 23.1126, 125.0)],
)
def test_khk_reference(teeth, helix, shifts, angle, distance):
    result = compute(PLAIN, teeth=teeth, helix_angle_deg=helix, profile_shift=shifts)
    assert [result["working_pressure_angle_deg"], result["centre_distance_mm"]] == pytest.approx(
        [angle, distance], abs=1e-4
    )


def test_size_over_balls_of_an_odd_helical_gear_by_dropping_a_ball_in():
    mesh, _ = mesh_of(GearPairInput(**EXAMPLE))
    cut = mesh.cuts[0]
    flank = tooth_form(cut, mesh.tip_radii[0], tolerance=2e-6)
    heights = np.linspace(-1.5, 1.5, 301)[:, None]
    surface = flank.radii * np.exp(1j * (flank.half_gaps + heights * math.tan(cut.helix_angle) / cut.pitch_radius))
    centre = brentq(lambda radius: np.hypot(np.abs(surface - radius), heights).min() - 3.5, 35, 45)
    size = compute(EXAMPLE, ball_diameter_mm=[7, 7])["gears.0.over_balls_at_allowance_mm"]
    assert size == pytest.approx(abs(centre - centre * np.exp(2j * math.pi * 8 / 17)) + 7, abs=1e-3)


def usable_region():
    return shapely.MultiPolygon(
        [shapely.Polygon(loop) for loop in blocking_contour(GearPairInput(**PLAIN).pair()).region]
    )


def test_unshifted_15_and_30_teeth_lie_outside_the_contour_as_the_article_finds():
    assert "outside" in compute(PLAIN, profile_shift=[0, 0]).summary
    assert [usable_region().contains(shapely.Point(x, 0)) for x in (0, 0.2)] == [False, True]


def outlines_in_mesh(mesh, turn):
    angles = gear_angles(mesh, turn)
    forms = [tooth_form(cut, tip).gear() for cut, tip in zip(mesh.cuts, mesh.tip_radii, strict=True)]
    return [shapely.Polygon(rotated(forms[i], angles[i]) + np.array([0, i * mesh.centre_distance])) for i in (0, 1)]


@pytest.mark.parametrize("turn", [0, 0.3, 0.7])
def test_drawn_gears_touch_on_one_side_and_show_the_backlash_on_the_other(turn):
    mesh, _ = mesh_of(GearPairInput(**EXAMPLE | {"helix_angle_deg": 0, "centre_distance_mm": 121}))
    pinion, wheel = outlines_in_mesh(mesh, turn)
    assert pinion.distance(wheel) < 2e-3 and pinion.intersection(wheel).area < 1e-3
    play = mesh.backlash / mesh.cuts[0].base_radius
    for share, gap in ((0.5, mesh.backlash / 2), (1.0, 0.0)):
        backed = shapely.Polygon(rotated(pinion.exterior.coords, -share * play))
        assert backed.distance(wheel) == pytest.approx(gap, abs=2e-3)


def test_fillet_interference_is_a_real_collision():
    pair = GearPairInput(module_mm=10, teeth=[20, 80], tool_addendum_factor=1.1, tool_tip_radius_factor=0.5).pair()
    mesh = Engagement(pair, (1.0, -1.0))
    assert mesh.root_margin(0) < 0 < mesh.tip_clearance(1)
    assert max(shapely.intersection(*outlines_in_mesh(mesh, turn)).area for turn in np.linspace(0, 1, 12)) > 0.01


def test_contour_agrees_with_the_checks_at_random_points():
    region = usable_region()
    seen = set()
    for shifts in np.random.default_rng(1).uniform(-0.4, 1.5, (40, 2)):
        if region.boundary.distance(shapely.Point(shifts)) > 0.005:
            inside = region.contains(shapely.Point(shifts))
            assert (compute(PLAIN, profile_shift=shifts).verdict != "fail") == inside
            seen.add(inside)
    assert seen == {True, False}


@pytest.mark.parametrize("criterion", range(5))
def test_each_weight_alone_finds_the_best_of_a_random_search(criterion):
    keys = [key for key in GearPairInput.model_fields if key.startswith("weight_")]
    best, _ = mesh_of(GearPairInput(**PLAIN, **{key: float(n == criterion) for n, key in enumerate(keys)}))
    tried = Engagement(best.pair, tuple(np.random.default_rng(2).uniform(-1, 2, (2, 4000))))
    thinner = np.minimum(tried.tip_thickness(0), tried.tip_thickness(1))
    allowed = (tried.margin > 0.005) & (tried.contact_ratio > 1.205) & (thinner > 0.255 * 3)
    assert best.margin > 0 and best.contact_ratio >= 1.2
    assert merits(best)[criterion] >= merits(tried)[criterion][allowed].max() * 0.999


def test_relative_stresses_against_closed_forms():
    """The 30° tangent's chord and lever in closed form, for a unit module; Hertz at the inner single contact."""
    result = compute(PLAIN, module_mm=1, teeth=[25, 40], profile_shift=[0.3, -0.3])
    teeth, shift, radius, angle = 25, 0.3, 0.38, math.radians(20)
    base = teeth / 2 * math.cos(angle)
    whole, pitch = 32.5 * math.sin(angle), math.pi * math.cos(angle)
    inner = math.sqrt(13.8**2 - base**2) - pitch
    assert result["relative_contact_stress"] == pytest.approx(math.sqrt(1 / inner + 1 / (whole - inner)))

    centre_y = radius - 1.25 + shift
    centre_x = math.pi / 4 - 1.25 * math.tan(angle) - (1 - math.sin(angle)) * radius / math.cos(angle)
    turn = brentq(
        lambda t: 2 * centre_y / teeth * math.tan(t) - (math.pi - 2 * centre_x) / teeth + math.pi / 3 - t, 0, 1.2
    )
    offset = centre_y / math.cos(turn) - radius
    chord = teeth * math.sin(math.pi / 3 - turn) + math.sqrt(3) * offset
    outer = inner + (2 - result["transverse_contact_ratio"]) * pitch
    load = outer / base - (math.pi / 2 + 2 * shift * math.tan(angle)) / teeth - math.tan(angle) + angle
    lever = base / math.cos(load) - (teeth * math.cos(math.pi / 3 - turn) + offset) / 2
    assert result["gears.0.relative_bending_stress"] == pytest.approx(6 * lever * math.cos(load) / chord**2, rel=1e-3)


def test_backlash_budget_by_hand_and_its_button():
    table = EXAMPLE | {"thickness_allowance_mm": [0, 0]}
    result, sin, cos = compute(table), math.sin(math.radians(20)), math.cos(math.radians(20))
    worst = 64 * sin + 6 * cos + 12 * sin + 64 * sin + 21 + 24 * cos
    assert result["backlash.worst_case_loss_um"] == pytest.approx(worst)
    statistical = math.sqrt((64 * sin) ** 2 + 10**2 + 11**2 + 2 * 12**2 + (12 * sin) ** 2 + (6 * cos) ** 2)
    assert result["backlash.statistical_loss_um"] == pytest.approx(statistical)
    assert sum(result["backlash.extra_shift"]) == pytest.approx(-(100 + worst) / 1000 / (8 * sin), abs=1e-5)
    assert (status(result, "backlash"), status(result, "contour_with_backlash")) == ("fail", "pass")
    applied = compute(table | press(result, "Apply the backlash"))
    assert applied.verdict == "pass"
    assert applied["backlash.present_um"] == pytest.approx(100 + worst, abs=2)


def test_extra_shift_can_push_the_pair_out_of_its_contour():
    result = compute(PLAIN, teeth=[12, 12], profile_shift=[0.1, 0.1], least_backlash_um=300)
    assert "inside" in result.summary and status(result, "contour_with_backlash") == "fail"


def test_dragging_keeps_a_given_centre_distance():
    moved = compute(EXAMPLE | compute(EXAMPLE).views[0].pick(0.9, 0.3))
    assert moved["profile_shift.0"] == pytest.approx((0.9 - 0.3 + 0.1958) / 2, abs=1e-3)
    assert moved["backlash.present_um"] == pytest.approx(compute(EXAMPLE)["backlash.present_um"], abs=0.1)
    assert compute(PLAIN).views[0].pick(0.4, 9)["profile_shift"] == [0.4, 3]


def test_no_optimum_is_a_failed_check():
    assert status(compute(PLAIN, teeth=[5, 5], pressure_angle_deg=12), "optimum") == "fail"


@pytest.mark.parametrize("table", [EXAMPLE, STPLUS, PLAIN | {"module_mm": 0.3}])
def test_the_pair_arrives_whole_in_the_hob_tab(table):
    pair = compute(table)
    edits = {f"hob.{key}": value for key, value in press(pair, "Send to the hob tab").items()}
    hob = Design.parse(example("hob-family").text).edited(edits).compute("hob")
    for key in ("active_diameter_mm", "tip_diameter_mm", "base_diameter_mm"):
        assert both(hob, key) == pytest.approx(both(pair, key), abs=2e-4)
    assert both(hob, "tip_thickness_mm") == pytest.approx(both(pair, "tip_thickness_mm"), abs=2e-4)


def test_a_rounded_full_radius_is_accepted():
    assert compute(PLAIN, tool_tip_radius_factor=0.472)["tool_tip_radius_mm"] == pytest.approx(3 * 0.47191, abs=1e-4)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"tool_tip_radius_factor": 0.5}, "tool_tip_radius_factor"),
        ({"tool_addendum_factor": 2.3}, "tool_addendum_factor"),
        ({"centre_distance_mm": 60}, "centre_distance_mm"),
        ({"profile_shift": [-1, -1]}, "profile_shift"),
        ({"profile_shift": [0, 0], "tip_diameter_mm": [40, 96]}, "tip_diameter_mm"),
        ({"profile_shift": [0, 0], "wheel_profile_shift": 0}, "wheel_profile_shift"),
        ({"span_teeth": [15, 3]}, "span_teeth"),
        ({"thickness_allowance_mm": [-2, 0]}, "thickness_allowance_mm"),
    ],
)
def test_impossible_input_names_its_key(changes, key):
    with pytest.raises(InputError) as refusal:
        compute(PLAIN, **changes)
    assert refusal.value.problems[0].key == key


def perhaps(strategy):
    return st.one_of(st.none(), strategy)


ANY_PAIR = st.fixed_dictionaries(
    {
        "module_mm": st.floats(0.1, 100),
        "pressure_angle_deg": st.floats(10, 35),
        "teeth": st.tuples(st.integers(5, 60), st.integers(5, 300)),
        "helix_angle_deg": st.floats(-60, 60),
        "profile_shift": perhaps(st.tuples(st.floats(-2, 3), st.floats(-2, 3))),
        "addendum_factor": st.floats(0.3, 2),
        "shorten_tips": st.booleans(),
        "tool_addendum_factor": st.floats(0.5, 1.6),
        "tool_tip_radius_factor": perhaps(st.floats(0, 0.3)),
        "least_backlash_um": st.floats(0, 300),
        "ball_diameter_mm": perhaps(st.tuples(st.floats(0.01, 50), st.floats(0.01, 50))),
        "face_width_mm": st.just(1.0),
    }
)


@settings(max_examples=40)
@given(ANY_PAIR)
def test_any_input_ends_in_a_whole_result_or_a_refusal(table):
    try:
        result = compute(table)
    except InputError as refusal:
        assert refusal.problems[0].key in GearPairInput.model_fields
        return
    json.dumps(result.to_json(), allow_nan=False)
    assert all(view.picture() for view in result.views)
    assert [solid.mesh.as_stored().fault() for solid in result.solids] == [None, None]

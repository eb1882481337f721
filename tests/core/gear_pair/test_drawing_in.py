"""A drawing as it is: chamfers, two cutters, thickness as a size, tolerances, inch teeth, and the files made of it."""

import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.base.geometry.mesh import Mesh
from core.base.running.errors import InputError
from core.design import Design
from core.gear_pair import Cut, GearPairInput, Rack, tooth_form
from core.gear_pair.allowances import fit_deviation, series_allowance
from core.gear_pair.meshing import Engagement, Pair
from core.sweep import sweep
from tests.core.gear_pair.pairs import both, check, compute, edited, refusal

ANGLE = math.radians(20)
#: FVA STplus listings, published in tkuhn39/semesterthesis.
HELICAL = {
    "module_mm": 3,
    "teeth": [25, 40],
    "helix_angle_deg": 30,
    "profile_shift": [0.3, -0.1],
    "shorten_tips": False,
    "span_teeth": [6, 7],
    "ball_diameter_mm": [6.5, 6],
}
CHAMFERED = {
    "module_mm": 2,
    "teeth": [20, 34],
    "profile_shift": [0.2, 0.1],
    "shorten_tips": False,
    "tip_chamfer_mm": [0.2, 0.3],
    "tool_tip_radius_factor": 0.25,
    "thickness_allowance_mm": [-0.065, -0.085],
}
RING = HELICAL | {"teeth": [25, -71], "helix_angle_deg": 0, "ball_diameter_mm": [5, 5], "span_teeth": [3, 7]}
RACK = RING | {"teeth": [25, 12], "rack": True, "profile_shift": [0.3, 0], "helix_angle_deg": 20}
C25 = {"thickness_series": "c25"}


def test_stplus_chamfers_shorten_the_contact():
    result = compute(CHAMFERED)
    assert result["transverse_contact_ratio"] == pytest.approx(1.371, abs=1e-3)
    assert both(result, "active_diameter_mm") == pytest.approx([38.318, 66.009], abs=2e-3)


def test_stplus_cutter_for_each_gear():
    table = {"module_mm": 1, "teeth": [72, 108], "centre_distance_mm": 91.5, "wheel_profile_shift": 1.0276}
    result = compute(table, tool_tip_radius_factor=[0.3, 0.462], thickness_allowance_mm=[-0.085, -0.25])
    assert both(result, "form_diameter_mm") == pytest.approx([70.863, 107.485], abs=2e-3)


@pytest.mark.parametrize(
    ("module", "teeth", "helix", "shift", "stock", "tip", "ramp", "expected"),
    [
        (2, 54, 0, 0.3037, 0, 112.95, 0.7388, [112.376, 0.287, 1.233]),
        (1, 52, 0, 0.0117, 0, 54.022, 0.8456, [53.788, 0.117, 0.634]),
        (5, 25, 20, 0.2184, 0, 145.522, 0.8, [144.041, 0.740, 2.340]),
        (5, 25, 20, 0.2184, 0.1, 145.522, 0.8, [145.108, 0.207, 2.973]),
    ],
)
def test_a_chamfer_is_the_one_that_a_hob_s_ramp_cuts(module, teeth, helix, shift, stock, tip, ramp, expected):
    """The first two rows are STplus's."""
    rack = Rack(module, ANGLE, 1.25 * module, 0.3 * module)
    cut = Cut(rack, teeth, shift, math.radians(helix), stock)
    form = tooth_form(cut, tip / 2, chamfer=cut.cut_by_line(rack.flank_x(-ramp * module), -ramp * module, math.pi / 4))
    curve, start, _ = form.pieces[-1]
    height = tip / 2 - curve(start)[0]
    pair = Pair(rack, (teeth, teeth), cut.helix_angle, tip_diameters=(tip, tip), chamfers=(height, 0.0))
    assert [tip - 2 * height, height, Engagement(pair, (shift, 0)).land(0)] == pytest.approx(expected, abs=2e-3)


def test_the_tip_of_that_first_gear_without_its_chamfer():
    assert Cut(Rack(2, ANGLE, 2.5, 0.6), 54, 0.3037).thickness(112.95 / 2) == pytest.approx(1.580, abs=2e-3)


def test_stplus_pins_and_balls_differ_on_odd_helical_teeth():
    pinion, wheel = compute(HELICAL)["gears"]
    assert [pinion["over_pins_mm"], pinion["over_balls_mm"]] == pytest.approx([99.756, 99.572], abs=1e-3)
    assert wheel["over_pins_mm"] == pytest.approx(wheel["over_balls_mm"])


def test_chords_against_the_handbook_s_tables():
    """For m = 1 and 20 teeth: 1.5692 at 1.0308, and a constant chord of 1.3870 at 0.7476."""
    gear = compute({"module_mm": 1, "teeth": [20, 40], "profile_shift": [0, 0]})["gears.0"]
    keys = ("chord", "chord_height", "constant_chord", "constant_chord_height")
    assert [gear[f"{key}_mm"] for key in keys] == pytest.approx([1.5692, 1.0308, 1.3870, 0.7476], abs=1e-4)
    assert compute(HELICAL)["transverse_module_mm"] == pytest.approx(2 * math.sqrt(3))


@pytest.mark.parametrize(
    ("table", "side", "size"),
    [
        *((HELICAL, 0, size) for size in ("span", "over_balls", "over_pins", "chord", "constant_chord")),
        *((RING, 1, size) for size in ("over_balls", "over_pins", "chord")),
        *((RACK, 1, size) for size in ("over_pins", "chord")),
    ],
)
def test_the_two_limits_of_a_size_give_back_the_allowances(table, side, size):
    gear = compute(table, accuracy=C25)["gears"][side]
    limits = [gear[f"{size}_at_lower_allowance_mm"], gear[f"{size}_at_allowance_mm"]]
    read = compute(table, **{("pinion", "wheel")[side]: {f"{size}_mm": limits}})["gears"][side]
    for key in ("upper_allowance_mm", "lower_allowance_mm"):
        assert read[key] == pytest.approx(gear[key], abs=1e-5)


def test_stplus_spans_without_shifts_give_the_shifts():
    table = {"module_mm": 2, "teeth": [12, 40], "span_teeth": [3, 5]}
    result = compute(table, pinion={"span_mm": 15.097}, wheel={"span_mm": 27.690 + 4 * 0.2 * math.sin(ANGLE)})
    assert result["profile_shift"] == pytest.approx([0, 0.2], abs=5e-4)
    held = compute(table, pinion={"span_mm": 15.5}, centre_distance_mm=52)
    assert sum(held["profile_shift"]) == pytest.approx(0, abs=1e-9) and held["gears.0.span_mm"] == pytest.approx(15.5)


@pytest.mark.parametrize(
    ("series", "diameter", "limits"),
    [("27cd", 100, (-70, -170)), ("c25", 40, (-65, -95)), ("CD 25", 341, (-130, -190)), ("cd25", -1953, (-320, -450))],
)
def test_din_3967(series, diameter, limits):
    upper, tolerance = series_allowance(series, diameter)
    assert (1000 * upper, 1000 * (upper - tolerance)) == pytest.approx(limits)


def test_a_range_of_sizes_holds_its_upper_end():
    assert [fit_deviation("js7", size) for size in (120, 120.01)] == [0.0175, 0.02]
    assert series_allowance("h21", 50)[1] < series_allowance("h21", 50.01)[1]


def test_backlash_ranges_of_kisssoft_and_stplus():
    stage = {"module_mm": 14, "teeth": [24, 95], "helix_angle_deg": 10, "centre_distance_mm": 861}
    accuracy = {"thickness_series": "cd25", "centre_distance_fit": "js6"}
    result = compute(stage, wheel_profile_shift=0.6691, accuracy=accuracy)
    assert result["backlash.circumferential_um"] == pytest.approx([359, 571], abs=1)
    assert result["backlash.centre_distance_deviation_um"] == 28
    result = compute(HELICAL, accuracy=C25)
    assert result["backlash.circumferential_um"] == pytest.approx([232, 337], abs=1)
    assert result["backlash.normal_um"] == pytest.approx([188, 273], abs=1)


def test_classes_and_fits_fill_the_budget_where_nothing_is_typed():
    table = {"module_mm": 2, "teeth": [20, 20], "profile_shift": [0, 0]}
    accuracy = {"flank_class": 7, "centre_distance_fit": "js7"}
    sin, cos = math.sin(ANGLE), math.cos(ANGLE)
    worst = 25 * sin + 2 * (31 * sin + 12 * cos + 17 * cos)
    assert compute(table, accuracy=accuracy)["backlash.worst_case_loss_um"] == pytest.approx(worst)
    typed = compute(table, accuracy=accuracy, runout_um=[11, 0])
    assert typed["backlash.worst_case_loss_um"] == pytest.approx(worst - 20 * sin)
    tiny = compute(table, module_mm=0.4, accuracy=accuracy)
    assert check(tiny, "pinion_class").status == "warn" and "tolerances" not in tiny["gears.0"]


def test_backlash_below_its_limit_never_passes():
    table = CHAMFERED | {"least_backlash_um": 141.2}
    assert (check(compute(table), "backlash").value, check(compute(table), "backlash").status) == (141.0, "fail")


@pytest.mark.parametrize(
    ("system", "pitch", "teeth", "inches"),
    [
        ("coarse", 8, 24, [3, 3.25, 2.6875, 0.28125]),
        ("fine", 32, 40, [1.25, 1.3125, 1.171, 0.07075]),
        ("stub", 6, 18, [3, 3.26667, 2.66667, 0.3]),
        ("fellows_stub", 6, 18, [3, 3.25, 2.6875, 0.28125]),
        ("full_depth", 10, 40, [4, 4.2, 3.7686, 0.2157]),
    ],
)
def test_inch_tooth_systems(system, pitch, teeth, inches):
    table = {"module_mm": f"{pitch} DP", "teeth": [teeth, 40], "profile_shift": [0, 0], "tooth_system": system}
    gear = compute(table, depth_pitch=8)["gears.0"]
    keys = ("reference_diameter", "tip_diameter", "root_diameter", "tooth_depth")
    assert [gear[f"{key}_mm"] / 25.4 for key in keys] == pytest.approx(inches, abs=1e-5)


@pytest.mark.parametrize(("angle", "addendum", "least"), [(14.5, 1, 32), (20, 1, 18), (20, 0.8, 14), (25, 1, 12)])
def test_the_least_teeth_without_undercut(angle, addendum, least):
    cut = Cut(Rack(1, math.radians(angle), addendum, 0), np.array([least - 1, least]), 0)
    assert cut.naturally_undercut.tolist() == [True, False]


def test_one_width_for_both_gears_stays_one_number_that_can_be_swept():
    design = Design({"gear_pair": HELICAL | {"face_width_mm": 30}})
    assert design.inputs("gear_pair").face_width_mm == 30
    assert sweep(design, "gear_pair.face_width_mm", 20, 40, 2).values("gears.1.face_width_mm") == [20, 40]
    unequal = design.edited({"gear_pair.face_width_mm": [30, 25]})
    assert sweep(unequal, "gear_pair.face_width_mm.1", 20, 40, 2).values("face_width_mm") == [20, 30]


def test_a_transverse_pitch_and_angle():
    result = compute(HELICAL, module_mm="8 DP", pressure_angle_deg=14.5, transverse_plane=True)
    assert result["gears.1.reference_diameter_mm"] == pytest.approx(5 * 25.4)
    assert result["transverse_pressure_angle_deg"] == pytest.approx(14.5)


def test_a_bore_and_a_keyway_take_their_volume(reloaded):
    keyed = {"bore_mm": 30, "keyway_width_mm": 8, "keyway_depth_mm": 3.3}
    whole, bored = (reloaded(compute(HELICAL, pinion=each).solids[0].mesh).volume for each in (None, keyed))
    within_circle = 4 * math.sqrt(15**2 - 16) + 15**2 * math.asin(4 / 15)
    assert whole - bored == pytest.approx(30 * (math.pi * 15**2 + 8 * 18.3 - within_circle), rel=1e-3)


@pytest.mark.parametrize("table", [HELICAL, RING | {"helix_angle_deg": -15}, RACK], ids=["wheel", "ring", "rack"])
def test_the_assembled_solids_do_not_collide_over_their_whole_width(table):
    result = compute(table, face_width_mm=[30, 16], tip_chamfer_mm=0.2, tool_tip_radius_factor=0.2, accuracy=C25)
    places = result.assemblies[0].placements()
    first, second = (solid.mesh.placed(places[solid.key]) for solid in result.solids)
    assert (first.to_manifold() ^ second.to_manifold()).volume() < 0.5
    sunk = Mesh(first.vertices + np.array([0, 0.5, 0]), first.faces)
    assert (sunk.to_manifold() ^ second.to_manifold()).volume() > 5


@pytest.mark.parametrize("table", [RING | {"teeth": [12, -40]}, RACK], ids=["ring", "rack"])
def test_exact_solids_have_the_volume_of_the_meshes(table):
    from core.base.geometry import brep

    pinion = {"bore_mm": 14, "keyway_width_mm": 4, "keyway_depth_mm": 1.8, "shaper": {"teeth": 20}}
    for solid in compute(table, pinion=pinion, tip_chamfer_mm=0.2).solids:
        assert brep.volume(solid.exact()) == pytest.approx(solid.mesh.volume, rel=1e-3)


def test_the_sheet_holds_the_limits_the_class_and_the_mate():
    result = compute(HELICAL, accuracy=C25 | {"flank_class": 7, "centre_distance_fit": "js7"})
    texts = [label.text for label in result.drawings[0].build().all_labels()]
    lower, upper = (result[f"gears.0.span_at_{limit}_mm"] for limit in ("lower_allowance", "allowance"))
    assert {f"{lower:.3f} to {upper:.3f}", "-0.125 to -0.085", "30° right", "Wheel, 40 teeth"} <= set(texts)
    assert texts[texts.index("Class, ISO 1328-1:2013") + 1] == "7"


@pytest.mark.parametrize("table", [HELICAL, RING, RACK], ids=["wheel", "ring", "rack"])
def test_what_was_chosen_can_be_typed_in(table):
    free = {key: value for key, value in table.items() if key != "profile_shift"} | {"weight_equal_sliding": 2}
    result = compute(free)
    typed = compute(edited(free, result.chosen))
    assert typed.chosen == {} and not [each for each in typed.checks if each.key.startswith("unused")]
    assert both(typed, "tooth_depth_mm") == pytest.approx(both(result, "tooth_depth_mm"), abs=1e-5)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"face_width_mm": [1, 2, 3]}, "face_width_mm: must be one value, or a list of 2"),
        ({"module_mm": None}, "module_mm: is required"),
        ({"tip_chamfer_mm": 8}, "tip_chamfer_mm: the pinion's must be below"),
        ({"accuracy": {"thickness_series": "ce25"}}, "accuracy.thickness_series: must be one of"),
        ({"accuracy": {"flank_class": 12}}, "accuracy.flank_class: must be from 1 to 11"),
        ({"module_mm": 0.3, "accuracy": {"thickness_series": "a30"}}, "accuracy.thickness_series: thins"),
        ({"module_mm": 90, "accuracy": {"centre_distance_fit": "js7"}}, "accuracy.centre_distance_fit: is tabulated"),
        ({"pinion": {"span_mm": 500}}, "pinion.span_mm: no shift from -2 to 3 gives 500 mm"),
        ({"pinion": {"span_mm": 47}}, "pinion.span_mm: means a generating shift"),
        ({"pinion": {"span_mm": 50}, "span_teeth": None}, "span_teeth: is required with pinion.span_mm"),
        ({"pinion": {"span_mm": 50, "chord_mm": 5}}, "pinion.chord_mm: must be empty"),
        ({"pinion": {"bore_mm": 85}}, "pinion.bore_mm: reaches a diameter"),
        ({"pinion": {"bore_mm": 70, "keyway_width_mm": 20, "keyway_depth_mm": 6}}, "pinion.keyway_depth_mm: reaches"),
        ({"tooth_system": "fellows_stub", "depth_pitch": 4}, "depth_pitch: must be from the gear's own pitch"),
    ],
)
def test_a_bad_drawing_is_named(changes, words):
    assert refusal(HELICAL, **changes).startswith(words)


def perhaps(strategy):
    return st.one_of(st.none(), strategy)


SHAPER = st.fixed_dictionaries(
    {"teeth": st.integers(12, 50), "profile_shift": st.floats(-0.5, 0.5), "regrind_mm": st.floats(0, 5)}
)
GROUND = {"protuberance_mm": perhaps(st.floats(0.01, 0.3)), "grinding_stock_mm": perhaps(st.floats(0.01, 0.3))}
ANY_DRAWING = st.fixed_dictionaries(
    {
        "module_mm": st.floats(1, 8),
        "pressure_angle_deg": st.floats(12, 28),
        "teeth": st.tuples(st.integers(6, 30), st.one_of(st.integers(-70, -31), st.integers(8, 40))),
        "rack": st.sampled_from([False, False, True]),
        "helix_angle_deg": st.sampled_from([0, 8, -35]),
        "profile_shift": st.tuples(st.floats(-0.8, 1.4), st.one_of(st.just(0), st.floats(-1.5, 0.8))),
        "tip_chamfer_mm": st.floats(0, 0.8),
        "face_width_mm": st.tuples(st.floats(4, 6), st.floats(4, 6)),
        "pinion": st.one_of(
            st.fixed_dictionaries({"shaper": SHAPER}), st.fixed_dictionaries(GROUND | {"bore_mm": st.floats(1, 9)})
        ),
        "accuracy": perhaps(st.just({"flank_class": 7, "thickness_series": "e25"})),
        "rating": perhaps(st.fixed_dictionaries({"torque_nm": st.floats(0.01, 1e4), "speed_rpm": st.floats(1, 1e5)})),
    }
)


@settings(max_examples=30)
@given(ANY_DRAWING)
def test_any_drawing_ends_in_a_whole_result_or_a_refusal(table):
    try:
        result = compute(table)
    except InputError as error:
        assert error.problems[0].key.split(".")[1] in GearPairInput.model_fields
        return
    json.dumps(result.to_json(), allow_nan=False)
    assert all(view.picture() for view in result.views if view.key != "contour")
    assert all(drawing.build().labels for drawing in result.drawings)
    assert [solid.mesh.as_stored().fault() for solid in result.solids] == [None, None]

"""A rating agrees with the rest of the design, and the sheets say what it rests on."""

import math

import numpy as np
import pytest

from tests.core.gear_pair.pairs import check, compute, edited, refusal
from tests.input_effects import reported_unused

DUTY = {"torque_nm": 215, "speed_rpm": 1000, "treatment": "case_hardened"}
COMMON = {"accuracy": {"flank_class": 7}, "rating": DUTY}
PAIR = COMMON | {
    "module_mm": 3,
    "teeth": [23, 58],
    "profile_shift": [0.2, 0],
    "face_width_mm": 30,
    "thickness_allowance_mm": [-0.2, -0.2],
}
SIZING = COMMON | {"sizing": {"ratio": 2.5, "centre_distance_mm": 125, "pinion_teeth": [22, 23], "listed": 1}}
RACK = {"module_mm": 2, "teeth": [25, 60], "rack": True}


def rated(table=PAIR, **duty):
    return table | {"rating": {key: value for key, value in (DUTY | duty).items() if value is not None}}


def warnings(result):
    return [each.key for each in result.checks if each.status == "warn"]


def words(result, side=0):
    return " ".join(label.text for label in result.drawings[side].build().framed().all_labels())


def test_typed_errors_of_helix_and_shafts_misalign_the_mesh():
    assert compute(PAIR).verdict == "pass"
    fixed = rated(dynamic_factor=1.1)
    plain = compute(fixed, helix_error_um=[3, 4])
    angle = math.radians(plain["working_pressure_angle_deg"])
    worse = compute(fixed, helix_error_um=[30, 40], parallelism_error_um=20, skew_error_um=60)
    added = worse["rating.misalignment_um"] - plain["rating.misalignment_um"]
    assert added == pytest.approx(50 - 5 + 20 * math.sin(angle) + 60 * math.cos(angle))
    assert check(worse, "pinion_pitting").status == "fail"


@pytest.mark.parametrize(
    ("key", "low", "high"), [("misalignment_um", 20, 60), ("face_load_factor", 1.1, 3), ("root_face_load_factor", 1, 3)]
)
def test_a_typed_face_load_must_cover_the_typed_errors(key, low, high):
    table = rated(**{key: low}) | {"skew_error_um": 60}
    (warning,) = (each for each in compute(table).checks if each.status == "warn")
    assert key not in edited(table, warning.fixes[0].edits)["rating"]
    assert check(compute(rated(table, **{key: high})), warning.key).status == "pass"


def test_the_rating_and_the_sheet_have_one_finish():
    drawn, typed = compute(PAIR, drawing={"roughness_um": 3.2}), compute(rated(flank_rz_um=19.2))
    assert drawn["rating.contact_safety"] == typed["rating.contact_safety"] != compute(PAIR)["rating.contact_safety"]
    assert "Flanks: Ra 3.2;" in words(typed)
    table = rated(flank_rz_um=4.8) | {"drawing": {"roughness_um": 3.2}}
    for fix in check(compute(table), "rating_finish").fixes:
        assert "rating_finish" not in warnings(compute(edited(table, fix.edits)))
    assert warnings(compute(table, drawing={"roughness_um": 0.8})) == []
    assert refusal(PAIR, drawing={"roughness_um": 50}).startswith("drawing.roughness_um: must be from")


def test_sizing_takes_the_errors_and_the_finish():
    plain = compute(SIZING)["sizing.candidates.0.contact_safety"]
    for change in ({"skew_error_um": 10}, {"helix_error_um": [20, 20]}, {"drawing": {"roughness_um": 1.6}}):
        result = compute(SIZING | change)
        assert result["sizing.candidates.0.contact_safety"] < plain
        assert reported_unused(result) == []


@pytest.mark.parametrize("design", [PAIR, SIZING], ids=["pair", "sizing"])
def test_a_steel_that_nobody_gave_warns(design):
    table = rated(design, treatment=None) | {"drawing": {"material": "C45 normalised"}}
    warning = check(compute(table), "rating_steel")
    assert warning.status == "warn" and "C45 normalised" in warning.advice
    settled = compute(edited(table, warning.fixes[0].edits))
    assert warnings(settled) == []
    assert any("does not read" in note and "Case hardened" in note for note in settled.notes)
    assert warnings(compute(rated(design, treatment=None, contact_limit_mpa=1500, root_limit_mpa=430))) == []


def test_the_sheet_states_what_the_pass_rests_on():
    duty = {"helix_modification": "crowned", "tip_relief_um": 25, "core_hardness": "30", "root_rz_um": 10}
    ground = {"grinding_stock_mm": 0.1, "notch_radius_mm": 0.9}
    text = words(compute(rated(**duty), pinion=ground, base_pitch_error_um=[4, 5], drawing={"material": "16MnCr5"}))
    wanted = ("crowned for errors", "Tip relief: 25 µm", "at least 30 HRC", "root fillets Rz 10 µm", "at least R0.9")
    assert [each for each in (*wanted, "base pitch 4 µm", "Rated as: Case hardened") if each not in text] == []


def test_relief_that_changes_nothing_is_reported():
    seen = set()
    for flank_class in (4, 8):
        table = PAIR | {"accuracy": {"flank_class": flank_class}}
        plain, relieved = compute(table), compute(rated(table, relief_suits_load=True))
        same = all(plain[key] == relieved[key] for key in ("rating.contact_safety", "rating.torque_capacity_nm"))
        assert reported_unused(relieved) == ["rating.relief_suits_load"] * same
        seen.add(same)
    assert seen == {True, False}


@pytest.mark.parametrize(
    "change", [{"profile_shift": None}, {"tool_tip_radius_factor": 0.38}, {"helix_angle_deg": 19.528, "module_mm": 50}]
)
def test_a_standard_rack_clears_its_pinion_s_fillet(change):
    result = compute(RACK | {"profile_shift": [0, 0]} | change)
    assert result.verdict != "fail" and check(result, "pinion_root").value >= 0


@pytest.mark.parametrize("change", [{"tool_tip_radius_factor": 0.381}, {"addendum_factor": 1.001}])
def test_a_real_interference_with_a_rack_fails(change):
    assert check(compute(RACK | change, profile_shift=[0, 0]), "pinion_root").status == "fail"


@pytest.mark.parametrize("teeth", [12, 400])
def test_a_rack_s_sheet_has_room_for_its_sizes(teeth):
    result = compute(RACK, teeth=[25, teeth], profile_shift=[0.2, 0], accuracy={"flank_class": 8})
    sizes = result.drawings[1].build().sizes
    assert len(sizes) == 4
    for size in sizes:
        assert size.label().width < np.linalg.norm(np.subtract(*size.ends()))
    assert "read at the pinion's diameter, Ø50" in words(result, 1)

"""ISO 6336 against its worked example, against KISSsoft and STplus listings, and against closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest

from core.base.inputs.fields import fields_of
from core.gear_pair import Cut, GearPairInput, Rack, root_factors
from core.gear_pair.assessment import assess
from core.gear_pair.inputs.factors import FactorInput
from core.gear_pair.inputs.rating import RatingInput
from core.gear_pair.loading import slides_little
from core.gear_pair.meshing import Engagement
from core.gear_pair.shaping import ShapedCut
from core.gear_pair.strength.rating import rate
from core.gear_pair.strength.root_form import root_section
from core.gear_pair.strength.steels import table_limits
from tests.core.gear_pair.pairs import both, check, compute, edited, refusal
from tests.input_effects import reported_unused

#: ISO/TR 6336-30:2022, example 1.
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
    "accuracy": {"flank_class": 5},
    "rating": {
        "torque_nm": 9000,
        "speed_rpm": 360,
        "life_h": 50000,
        "viscosity_40_mm2_s": 320,
        "core_hardness": 30,
        "flank_rz_um": 6,
        "root_rz_um": 18,
        "tip_relief_um": 70,
        "relief_suits_load": True,
        "flank_modification_factor": 1,
    },
}
#: KISSsoft 2017 on the NREL 5 MW gearbox, published in gfsReboucas/Drivetrain.
KISSSOFT = {"edition": 2006, "life_h": 175200, "face_load_factor": 1.15, "application_factor": 1.25}
STAGE_3 = {
    "module_mm": 14,
    "teeth": [24, 95],
    "helix_angle_deg": 10,
    "centre_distance_mm": 861,
    "profile_shift": [0.48, 0.6691],
    "face_width_mm": 360,
    "tip_diameter_mm": [380.747, 1395.376],
    "pinion": {"bore_mm": 179.1, "rim_mm": 70, "web_mm": 90},
    "wheel": {"bore_mm": 1193.32, "rim_mm": 70, "web_mm": 90},
    "accuracy": {"flank_class": 6, "edition": 1995},
    "base_pitch_error_um": [15.9, 15.9],
    "rating": KISSSOFT | {"power_kw": 5000, "speed_rpm": 1165.9, "root_limit_mpa": 430},
}
STAGE_2 = {
    "module_mm": 21,
    "teeth": [36, -93],
    "centre_distance_mm": 584,
    "profile_shift": [0.5039, 0.1171],
    "face_width_mm": 550,
    "tip_diameter_mm": [815.663, 1906.081],
    "tool_tip_radius_factor": [0.38, 0.3],
    "wheel": {"shaper": {"teeth": 30}},
    "accuracy": {"flank_class": 6, "edition": 1995},
    "base_pitch_error_um": [20.7, 20.7],
    "rating": KISSSOFT
    | {
        "torque_nm": 285900.4 * 0.378,
        "speed_rpm": 123.4,
        "meshes_per_turn": [1, 3],
        "load_sharing_factor": 1.1,
        "blank_factor": 0.862,
        "reduced_mass_kg_mm": 1.4684,
        "idler": "pinion",
        "treatment": ["case_hardened", "through_hardened"],
        "contact_limit_mpa": [1500, 700],
        "root_limit_mpa": [430, 290],
        "hardness": [700, 240],
        "yield_strength_mpa": 1000,
        "flank_rz_um": [4.8, 8],
    },
}
#: FVA STplus, kst-B, published in tkuhn39/semesterthesis.
STPLUS = {
    "module_mm": 2,
    "teeth": [36, 54],
    "centre_distance_mm": 91.5,
    "profile_shift": [0.1823, 0.3037],
    "face_width_mm": [22, 20],
    "tip_diameter_mm": [76.46, 112.95],
    "tip_chamfer_mm": [0, 0.287],
    "tool_tip_radius_factor": [0.25, 0.394],
    "rating": {
        "torque_nm": 106103.3 * 0.036,
        "speed_rpm": 1000,
        "life_h": 10000,
        "elastic_modulus_mpa": 210000,
        "contact_limit_mpa": 1460,
        "root_limit_mpa": 430,
        "flank_rz_um": 5,
        "viscosity_40_mm2_s": 100,
    },
}
PLAIN = {
    "module_mm": 3,
    "teeth": [21, 64],
    "profile_shift": [0.3, 0],
    "face_width_mm": 40,
    "thickness_allowance_mm": [-0.07, -0.07],
    "accuracy": {"flank_class": 6},
    "rating": {"torque_nm": 150, "speed_rpm": 1450, "treatment": "case_hardened"},
}


def rated(table, **changes):
    return compute(table | {"rating": table["rating"] | changes})


def as_printed(result, printed, share=5e-4):
    """To the last printed digit or a share, whichever is more. Two values are the gears'; one is the pair's."""
    for key, text in printed.items():
        found = both(result, key, "rating.gears") if " " in text else [result[f"rating.{key}"]]
        for value, digits in zip(found, text.split(), strict=True):
            last_digit = 10.0 ** -len(digits.partition(".")[2])
            assert value == pytest.approx(float(digits), rel=share, abs=last_digit), key


def test_the_example_of_iso_6336_30():
    printed = {
        "nominal_contact_stress_mpa": "1206.58207",
        "contact_stress_mpa": "1299 1299",
        "contact_strength_mpa": "1338.4805 1414.52551",
        "contact_safety": "1.03 1.09",
        "nominal_root_stress_mpa": "350 339",
        "root_stress_mpa": "395 382",
        "root_strength_mpa": "824 860",
        "root_safety": "2.09 2.25",
        "single_stiffness": "12.37047",
        "mesh_stiffness": "17.46485",
        "zone_factor": "2.39533",
        "elasticity_factor": "189.8117",
        "lubricant_factor": "1.04739 1.04739",
        "speed_factor": "0.96911 0.96911",
        "roughness_factor": "0.96599 0.96599",
    }
    worked_out_apart = {
        "resonance_ratio": "0.0396",
        "dynamic_factor": "1.0029",
        "misalignment_um": "31.60",
        "face_load_factor": "1.1561",
        "root_face_load_factor": "1.1253",
        "transverse_load_factor": "1.0000",
        "load_distribution_factor": "0.7767",
        "form_factor": "1.2609 1.0673",
        "stress_correction_factor": "1.7884 2.0460",
    }
    as_printed(compute(ISO), printed | worked_out_apart)


def test_the_edition_of_2006_gives_that_example_a_sixth_more_root_stress():
    old, new = (rated(ISO, edition=year)["rating.gears.0.nominal_root_stress_mpa"] for year in (2006, 2019))
    assert old / new == pytest.approx(1.15, abs=0.005)


def test_kisssoft_helical_stage():
    result = compute(STAGE_3)
    printed = {
        "single_stiffness": "13.832",
        "resonance_ratio": "0.410",
        "dynamic_factor": "1.092",
        "root_face_load_factor": "1.136",
        "transverse_load_factor": "1.069",
        "contact_stress_mpa": "739.61 739.61",
        "contact_strength_mpa": "1338.30 1387.31",
        "root_strength_mpa": "637.15 654.72",
    }
    as_printed(result, printed)
    as_printed(result, {"nominal_root_stress_mpa": "117.92 127.69", "root_stress_mpa": "195.64 211.85"}, 1e-3)
    bored = compute(STAGE_3, pinion={"bore_mm": 179.1}, wheel={"bore_mm": 1193.32})
    as_printed(bored, {"reduced_mass_kg_mm": "0.36503"})


def test_kisssoft_planet_and_ring():
    printed = {
        "cycles_million": "1297.1 1506.3",
        "single_stiffness": "14.053",
        "dynamic_factor": "1.06",
        "nominal_contact_stress_mpa": "312.44",
        "contact_stress_mpa": "404.76 404.76",
        "work_hardening_factor": "1.000 1.135",
        "contact_strength_mpa": "1388.39 732.21",
        "nominal_root_stress_mpa": "61.98 69.12",
        "root_stress_mpa": "102.77 114.61",
        "root_strength_mpa": "429.38 444.89",
    }
    as_printed(compute(STAGE_2), printed)


@pytest.mark.parametrize(("edition", "section"), [(2006, [56.76, 8.78, 30.32]), (2019, [57.49, 7.78, 30.36])])
def test_the_root_section_of_that_ring(edition, section):
    ring = rated(STAGE_2, edition=edition)["rating.gears.1"]
    assert [ring["root_chord_mm"], ring["fillet_radius_mm"], ring["bending_arm_mm"]] == pytest.approx(section, abs=0.01)


def test_stplus_spur_pair_with_a_chamfer_and_two_widths():
    result = compute(STPLUS)
    printed = {
        "form_factor": "1.932 1.603",
        "stress_correction_factor": "1.964 2.000",
        "nominal_root_stress_mpa": "9151.8 8504.1",
        "nominal_contact_stress_mpa": "4815.7",
        "single_contact_factor": "1.034 1.000",
        "contact_strength_mpa": "1218.8 1234.0",
        "root_strength_mpa": "741.8 746.0",
    }
    as_printed(result, printed)
    in_modules = [
        size / 2
        for key in ("root_chord", "bending_arm", "fillet_radius")
        for size in both(result, f"{key}_mm", "rating.gears")
    ]
    assert in_modules == pytest.approx([2.179, 2.256, 1.581, 1.390, 0.393, 0.451], abs=1e-3)


def traced_section(cut, tangent_deg):
    """Chord, height and curvature radius where the generated fillet has that slope, by differences."""
    radius, half_gap = cut.fillet(np.linspace(np.pi / 2, float(cut.rack.ramp_angle), 4001))
    points = radius * np.exp(1j * (np.pi / cut.teeth - half_gap))
    steps, middles = np.diff(points), (points[1:] + points[:-1]) / 2
    slopes = np.unwrap(np.angle(steps))
    columns = (2 * middles.imag, middles.real, np.abs(steps) / np.gradient(slopes))
    return [np.interp(-math.radians(tangent_deg), slopes, column) for column in columns]


def test_the_root_of_a_protuberance_hob_with_stock():
    cut = Cut(Rack(10, math.radians(20), 15.8, 3.9, 0.6, math.radians(8)), 22, 0.6869, 0.0, 0.25)
    section = [10 * size for size in root_section(cut)[:3]]
    assert section == pytest.approx([22.964, 102.819, 4.453], abs=1e-3)
    assert section == pytest.approx(traced_section(cut, 30), abs=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_a_shaped_root_section_is_that_of_the_traced_fillet(seed):
    random = np.random.default_rng(seed)
    teeth = int(random.integers(60, 120)) * -1 if seed % 2 else int(random.integers(15, 80))
    rack = Rack(1.0, math.radians(20), 1.25, random.uniform(0.05, 0.25))
    cut = ShapedCut(rack, teeth, random.uniform(-0.3, 0.3), cutter_teeth=30, cutter_shift=random.uniform(-0.2, 0.2))
    assert root_section(cut)[:3] == pytest.approx(traced_section(cut, 30 if teeth > 0 else 60), abs=1e-4)


def test_what_a_cutter_s_tip_radius_and_a_grinding_notch_are_worth():
    radii = np.array([0.0, 2, 3, 4])
    root = root_factors(Cut(Rack(10, math.radians(20), 12.5, radii), 200, 0.6), 1016)
    assert (np.diff(root.form_factor * root.stress_correction) < 0).all()
    assert root.in_range.tolist() == [False, True, True, True]
    ground = Cut(Rack(10, math.radians(20), 14, 3, 0.1, 0.1), 30, 0.0, 0.0, 0.3)
    sharp, blunt, too_sharp = (root_factors(ground, 160, notch_radius=radius) for radius in (0.8, 1e12, 0.04))
    assert sharp.stress_correction / blunt.stress_correction == pytest.approx(1.3 / (1.3 - 0.6 * 0.5), rel=1e-5)
    assert (sharp.in_range, too_sharp.in_range) == (True, False)


def test_a_notch_of_unknown_radius_is_warned_of_and_its_source_named():
    result = compute(PLAIN, pinion={"grinding_stock_mm": 0.1}, tool_addendum_factor=1.4)
    assert check(result, "pinion_notch").status == "warn"
    assert any("grinding notch, from one source" in note for note in result.notes)
    assert not any("grinding notch" in note for note in compute(PLAIN).notes)


@pytest.mark.parametrize("table", [PLAIN, ISO, STAGE_2], ids=["spur", "helical", "ring"])
def test_at_its_capacity_the_pair_just_meets_a_safety(table):
    capacity = compute(table)["rating.torque_capacity_nm"]
    at = rated(table, torque_nm=capacity)
    assert min(at["rating.contact_safety"] ** 2, at["rating.root_safety"] / 1.4) == pytest.approx(1, abs=2e-3)
    statuses = {each.status for each in rated(table, torque_nm=1.01 * capacity).checks if "safety" in each.label}
    assert "fail" in statuses


def test_every_factor_is_shown_and_its_override_counts():
    table = PLAIN | {"helix_angle_deg": 12}
    before = compute(table)
    for key, field in fields_of(FactorInput).items():
        path = f"rating.gears.0.{key}" if field.size else f"rating.{key}"
        after = rated(table, **{key: 1.3 * before[path]})
        assert after[path] == pytest.approx(1.3 * before[path]), key
        safeties = [
            (each["rating.gears.0.contact_safety"], each["rating.gears.0.root_safety"]) for each in (before, after)
        ]
        assert safeties[0] != safeties[1], key


def test_the_order_of_the_gears_does_not_matter():
    steels = ["case_hardened", "through_hardened"]
    forward = rated(PLAIN, treatment=steels)
    swapped = PLAIN | {"teeth": [64, 21], "profile_shift": [0, 0.3]}
    backward = rated(swapped, treatment=steels[::-1], torque_nm=150 * 64 / 21, speed_rpm=1450 * 21 / 64)
    for key in ("contact_safety", "root_safety"):
        assert both(backward, key, "rating.gears")[::-1] == pytest.approx(both(forward, key, "rating.gears"))


def test_a_rack_has_the_closed_forms_of_a_straight_tooth():
    result = compute(PLAIN, teeth=[21, 30], rack=True, thickness_allowance_mm=None)
    angle, rack = math.radians(20), result["rating.gears.1"]
    reach = 1.25 - 0.38
    chord = 2 * (math.pi / 4 + reach * math.tan(angle) + 0.38 / math.cos(angle) - 0.38 * math.cos(math.pi / 6))
    assert [rack["root_chord_mm"], rack["fillet_radius_mm"]] == pytest.approx([3 * chord, 3 * 0.38], abs=1e-4)
    line_load = 150 / 0.0315 / math.cos(angle) / 40
    hertz = math.sqrt(line_load / (31.5 * math.sin(angle)) * 206000 / (2 * math.pi * 0.91))
    assert result["rating.nominal_contact_stress_mpa"] == pytest.approx(hertz * result["rating.contact_ratio_factor"])


def test_the_dynamic_factor_through_resonance_by_hand():
    """With no deviations only the constants are left: 1 + 0.23 N below, 1.9 within, and never less than 1 above."""
    perfect = PLAIN | {"base_pitch_error_um": [1e-9, 1e-9]}
    onset = rated(perfect, profile_form_error_um=0)["rating.resonance_ratio"] / 1450
    for ratio, factor, status in ((0.5, 1.115, "pass"), (1.0, 1.9, "warn"), (2.0, 1.0, "pass")):
        result = rated(perfect, profile_form_error_um=0, speed_rpm=ratio / onset)
        assert (result["rating.dynamic_factor"], check(result, "rating_resonance").status) == (
            pytest.approx(factor),
            status,
        )


def test_a_short_life_meets_the_static_strength():
    static = rated(PLAIN, life_h=0.01)["rating.gears.0"]
    assert static["contact_strength_mpa"] == pytest.approx(1.6 * 1500)
    assert static["root_strength_mpa"] == pytest.approx(850 * 2.5 * (0.44 * static["stress_correction_factor"] + 0.12))
    hours = [cycles / (60 * 1450) for cycles in (math.sqrt(1e5 * 5e7), 5e7)]
    halfway, knee = (rated(PLAIN, life_h=each)["rating.gears.0.contact_strength_mpa"] for each in hours)
    assert halfway == pytest.approx(math.sqrt(2400 * knee))


@pytest.mark.parametrize(
    ("steel", "limits"),
    [
        (("normalised", "ML", 150), (340, 137.25)),
        (("through_hardened_carbon", "ME", 200), (599.6, 258.6)),
        (("through_hardened", "MQ", 300), (766.9, 314.5)),
        (("case_hardened", "MQ", 700, "28"), (1500, 461)),
        (("induction_hardened", "MQ", 600), (1206.6, 369)),
        (("nitrided", "ME", 700), (1450, 468)),
        (("nitrided_through_hardened", "ML", 500), (788, 258)),
    ],
)
def test_the_table_of_steels(steel, limits):
    assert table_limits(*steel) == pytest.approx(limits)


def test_a_load_chooses_the_shifts_with_the_most_reserve():
    free = PLAIN | {"profile_shift": None}
    best = assess(GearPairInput(**free)).rating
    tried = Engagement(best.gearing.mesh.pair, tuple(np.random.default_rng(3).uniform(-0.5, 1.5, (2, 3000))))
    others = rate(replace(best.gearing, mesh=tried))
    thick = np.minimum(tried.tip_thickness(0), tried.tip_thickness(1)) > 0.76
    allowed = (tried.margin > 0.005) & (tried.contact_ratio > 1.205) & thick & slides_little(tried) & others.in_range
    assert best.reserve >= 0.999 * others.reserve[allowed].max()
    by_weights = compute(free, rating=None)["profile_shift"]
    assert best.reserve > assess(GearPairInput(**PLAIN | {"profile_shift": by_weights})).rating.reserve


def test_outside_its_range_the_method_passes_nothing():
    deep = compute(PLAIN, teeth=[60, 90], addendum_factor=1.25, tool_addendum_factor=1.5, tool_tip_radius_factor=0.2)
    assert check(deep, "rating_range").status == "fail" and "rating" not in deep.to_json()
    thin = compute(PLAIN, pinion={"bore_mm": 52})
    assert check(thin, "pinion_rim").status == "fail"
    assert thin["rating.root_safety"] is thin["rating.torque_capacity_nm"] is None
    sharp = rated(
        PLAIN | {"teeth": [21, 300], "profile_shift": [0.3, 0.8], "tool_tip_radius_factor": 0.02}, torque_nm=20
    )
    assert [check(sharp, key).status for key in ("wheel_breakage", "wheel_root_range")] == ["warn", "warn"]
    assert check(compute(PLAIN, helix_angle_deg=35), "rating_helix").status == "warn"
    assert compute(PLAIN).verdict == "pass" and "Scuffing and micropitting" in compute(PLAIN).not_checked


def test_thin_rims_by_hand():
    bored = compute(PLAIN, pinion={"bore_mm": 45})
    rim, depth = (bored["gears.0.root_diameter_mm"] - 45) / 2, bored["gears.0.tooth_depth_mm"]
    assert bored["rating.gears.0.rim_factor"] == pytest.approx(1.6 * math.log(2.242 * depth / rim))
    ring = compute(STAGE_2, wheel=STAGE_2["wheel"] | {"rim_mm": 42})
    assert ring["rating.gears.1.rim_factor"] == pytest.approx(1.15 * math.log(8.324 / 2))
    assert any("memory" in note and "Y_B of a ring" in note for note in ring.notes)


def test_a_missing_class_is_assumed_aloud():
    table = {key: value for key, value in PLAIN.items() if key != "accuracy"}
    assumed = compute(table)
    stated = compute(edited(table, check(assumed, "rating_class").fixes[0].edits))
    assert stated["rating.root_safety"] == assumed["rating.root_safety"] < compute(PLAIN)["rating.root_safety"]


def test_overruled_inputs_are_named():
    result = rated(PLAIN, face_load_factor=1.2, helix_modification="crowned", hardness=700, tip_relief_um=20)
    assert sorted(reported_unused(result)) == ["rating.hardness", "rating.helix_modification", "rating.tip_relief_um"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"torque_nm": None}, "rating.torque_nm: is required"),
        ({"pinion_offset_mm": 20}, "rating.bearing_span_mm: is required"),
        ({"treatment": "through_hardened", "hardness": 500}, "rating.hardness: the pinion's must be from 200 to 360"),
        ({"treatment": ["brass", "Eh"]}, "rating.treatment: must be one of"),
    ],
)
def test_a_bad_duty_is_named(changes, words):
    assert refusal(PLAIN, rating=PLAIN["rating"] | changes).startswith(words)


def test_a_gear_beyond_the_classes_needs_its_deviations():
    tiny = PLAIN | {"module_mm": 0.3, "thickness_allowance_mm": None}
    assert "module of 0.5 to 70 mm" in refusal(tiny)
    typed = rated(tiny | {"base_pitch_error_um": [5, 5]}, profile_form_error_um=5, helix_slope_error_um=5)
    assert typed["rating.dynamic_factor"] > 1
    assert RatingInput(power_kw=math.pi, speed_rpm=30).torque == pytest.approx(1000)

"""Refusals, the effect of every input, and random designs."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.base.inputs.fields import fields_of
from core.base.running.errors import InputError
from core.bushing import BushingInput, BushingModel

REPAIR = {"finished_bore_mm": 15, "finished_outer_mm": 24}


def points(*pairs):
    return [{"strain": strain, "stress_mpa": stress} for strain, stress in pairs]


@pytest.mark.parametrize(
    ("changes", "key", "limit"),
    [
        ({"inner_diameter_mm": 26}, "inner_diameter_mm", "23.6"),
        ({"die_diameter_mm": 24}, "die_diameter_mm", "23.99"),
        ({"die_diameter_mm": 13}, "die_diameter_mm", "13.68 mm; a die of 13 mm would close the bore"),
        ({"die_diameter_mm": None}, "die_diameter_mm", "required"),
        ({"die_half_angle_deg": None}, "die_half_angle_deg", "required"),
        ({"friction": None}, "friction", "required"),
        ({"repair": REPAIR | {"finished_bore_mm": 25}}, "repair.finished_bore_mm", "24"),
        ({"trial": {"peak_force_kn": 20, "die_diameter_mm": 25}}, "trial.die_diameter_mm", "23.99"),
        ({"material": {"flow_curve": points((0.1, 200), (0.2, 300))}}, "material.flow_curve.0.strain", "0"),
        ({"material": {"flow_curve": points((0, 200), (0.2, 150))}}, "material.flow_curve.1.stress_mpa", "200"),
        ({"simulate": True, "wall_elements": 40, "length_mm": 100}, "wall_elements", "at most 22"),
        ({"simulate": True, "inner_diameter_mm": 23.5, "length_mm": 500}, "simulate", "3e+09"),
    ],
)
def test_refusals_name_the_field_and_the_limit(compute, changes, key, limit):
    with pytest.raises(InputError) as error:
        compute(**changes)
    assert error.value.problems[0].key == key
    assert limit in error.value.problems[0].message


SIMULATED = {"simulate": True, "quality": "preview", "length_mm": 8}
TRIAL = {"trial": {"peak_force_kn": 25}}
# key: (another value, what else must be set for it to matter)
CHANGES = {
    "outer_diameter_mm": (23.5, {}),
    "inner_diameter_mm": (15, {}),
    "length_mm": (20, {}),
    "die_diameter_mm": (23, {}),
    "die_half_angle_deg": (10, {}),
    "land_length_mm": (2, {}),
    "corner_radius_mm": (3, {}),
    "relief_angle_deg": (45, {"corner_radius_mm": 4}),
    "passes": (2, {}),
    "anneal": (True, {"passes": 2}),
    "lubricant": ("dry", {"friction": None, "lubricant": "castor_oil"}),
    "friction": (0.07, {}),
    "simulate": (False, SIMULATED),
    "quality": ("converged", SIMULATED),
    "wall_elements": (5, SIMULATED),
    "repair.finished_bore_mm": (15.5, {"repair": REPAIR}),
    "repair.finished_outer_mm": (25, {"repair": REPAIR}),
    "repair.allowance_mm": (0.4, {"repair": REPAIR}),
    "repair.ovality_mm": (0.1, {"repair": REPAIR}),
    "material.elongation_percent": (5, SIMULATED),
    "material.alloy": ("cusn12", {"material": {}}),
    "material.youngs_modulus_mpa": (60_000, SIMULATED),
    "material.poisson_ratio": (0.2, SIMULATED),
    "material.yield_mpa": (150, {}),
    "material.hardening_mpa": (600, {}),
    "material.hardening_exponent": (0.5, {}),
    "material.flow_curve": (points((0, 100), (0.5, 400)), {}),
    "trial.peak_force_kn": (22, TRIAL),
    "trial.die_diameter_mm": (22.3, TRIAL),
    "trial.die_half_angle_deg": (17, TRIAL),
    "tooling.allowable_stress_mpa": (500, {}),
    "tooling.punch_clearance_mm": (0.5, {}),
    "tooling.press_margin": (2, {}),
    "tooling.press_capacity_kn": (10, {}),
}


def test_the_changes_cover_every_input():
    keys = set()
    for key, field in fields_of(BushingInput).items():
        keys |= {f"{key}.{inner}" for inner in fields_of(field.model)} if field.model else {key}
    elsewhere = ("drawing.", "part.", "backing.", "calibration.", "mandrel.", "housing.")  # in tests/designs
    assert {key for key in keys if not key.startswith(elsewhere)} == set(CHANGES)


@pytest.mark.parametrize("key", CHANGES)
def test_every_input_changes_the_result(design, key):
    value, setting = CHANGES[key]
    before, (table, _, inner) = design(**setting), key.partition(".")
    after = before.replace(**{table: getattr(before, table).replace(**{inner: value}) if inner else value})
    assert BushingModel(before).compute().to_json() != BushingModel(after).compute().to_json()


@st.composite
def designs(draw, simulate):
    outer = draw(st.floats(4, 400))
    wall = outer * draw(st.floats(0.06 if simulate else 0.002, 0.4))
    values = {
        "outer_diameter_mm": outer,
        "inner_diameter_mm": outer - 2 * wall,
        "length_mm": wall * draw(st.floats(0.3, 5 if simulate else 50)),
        "die_diameter_mm": outer * (1 - draw(st.floats(0.05, 0.7)) ** 2),
        "die_half_angle_deg": draw(st.floats(2, 60)),
        "friction": draw(st.floats(0, 0.3)),
        "corner_radius_mm": draw(st.floats(0.1, 50)),
        "land_length_mm": draw(st.floats(0.2, 10)),
        "relief_angle_deg": draw(st.floats(2, 45)),
        "passes": draw(st.sampled_from([None, 2, 4])),
        "anneal": draw(st.booleans()),
        "material": {"yield_mpa": draw(st.floats(20, 1000)), "hardening_mpa": draw(st.floats(0, 3000))},
        "simulate": simulate,
        "quality": "preview",
    }
    if not simulate and draw(st.booleans()):
        finished = {"finished_bore_mm": (outer - 2 * wall) * draw(st.floats(0.5, 1.05)), "finished_outer_mm": outer}
        values |= {"die_diameter_mm": None, "die_half_angle_deg": None, "repair": finished}
    return values


def assert_refused_or_sound(values):
    try:
        result = BushingModel(BushingInput(**values)).compute()
    except InputError as error:
        assert error.problems[0].key
        return
    data = json.loads(json.dumps(result.to_json(), allow_nan=False))
    for sizes in (data[source] for source in ("estimate", "pressing") if source in data):
        assert 0 < sizes["bore_min_mm"] <= sizes["bore_mid_mm"] <= sizes["bore_max_mm"]
        assert sizes["bore_mid_mm"] < sizes["outer_mid_mm"] and sizes["peak_force_kn"] > 0
    assert all(solid.mesh.as_stored().fault() is None for solid in result.solids)
    assert all(view.picture() for view in result.views)


@settings(max_examples=30)
@given(designs(simulate=False))
def test_any_design_is_estimated_or_refused(values):
    assert_refused_or_sound(values)


@settings(max_examples=12)
@given(designs(simulate=True))
def test_any_design_is_simulated_or_refused(values):
    assert_refused_or_sound(values)

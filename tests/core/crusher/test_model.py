import json
import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError
from core.base.results.plots import Curve
from core.base.results.views import plots_of
from core.crusher import CrusherInput, CrusherModel
from core.crusher.inputs import ARTICLE_START, PHYSICAL_START
from core.export import export_files

ROOT = Path(__file__).parents[3]


def example(name):
    return CrusherInput.parse(tomllib.loads((ROOT / f"resources/examples/{name}.toml").read_text("utf-8"))["crusher"])


def test_quick_result_needs_neither_numba_nor_scipy():
    code = (
        "import sys; from core.crusher import *; from core.crusher.inputs import PHYSICAL_START as data;"
        "[view.picture() for view in CrusherModel(CrusherInput(physical=data)).compute().views];"
        "sys.exit(bool({'numba', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


def test_one_harmonic_alone_never_passes_a_design():
    result = CrusherModel(CrusherInput(dimensionless=ARTICLE_START)).compute()
    assert result["harmonic_balance.antiphase_stable"] and result.verdict == "warn"
    assert [fix.edits for check in result.checks for fix in check.fixes] == [{"simulate": True}]


def test_examples_show_what_they_promise():
    sound, stuck, article = (CrusherModel(example(f"crusher{name}")).compute() for name in ("", "-run-up", "-article"))
    assert sound.verdict == "pass" and sound["simulation.blows_per_revolution"] == 0.5
    assert stuck.verdict == "fail" and "stick" in stuck.summary
    assert article["simulation.regime"] == "antiphase" and not article["harmonic_balance.antiphase_stable"]


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"jaw_mass_kg": -1}, "physical.jaw_mass_kg"),
        ({"motor_rated_rpm": 1500}, "physical.motor_rated_rpm"),
        ({"rotor_inertia_kg_m2": 0.06}, "physical.rotor_inertia_kg_m2"),
        ({"rock_stiffness_kn_mm": 1e6}, "physical.rock_stiffness_kn_mm"),
        ({"rock_damping_n_s_mm": 1e5}, "physical.rock_damping_n_s_mm"),
        ({"jaw_damping_n_s_mm": 1e-3}, "physical.jaw_damping_n_s_mm"),
        ({"speed_range_rpm": (1, 900)}, "physical.speed_range_rpm"),
        ({"gap_range_mm": (3, 3)}, "physical.gap_range_mm"),
        ({"simulate": True, "end_gap_mm": 3, "gap_change_s": 3600, "speed_rpm": 5000}, "physical.gap_change_s"),
        ({"stability_map": True, "map_cells": (400, 400), "jaw_damping_n_s_mm": 0.3}, "map_cells"),
        ({"dimensionless": ARTICLE_START}, "dimensionless"),
    ],
)
def test_impossible_physical_data_is_refused_by_field(design, changes, key):
    with pytest.raises(InputError) as refusal:
        CrusherModel(design(**changes)).compute()
    assert refusal.value.problems[0].key == key


@pytest.mark.parametrize(
    "changes", [{"beta4": 1}, {"rotor_coupling": 0.3}, {"damping": 0}, {"frequency": 0}, {"n3": 0.1}]
)
def test_impossible_coefficients_are_refused_by_field(changes):
    with pytest.raises(InputError) as refusal:
        CrusherModel(CrusherInput(dimensionless=ARTICLE_START | changes)).compute()
    assert refusal.value.problems[0].key == f"dimensionless.{next(iter(changes))}"


@settings(max_examples=10)
@given(st.integers(0, 10**6))
def test_random_machines_end_in_a_finite_result_or_a_refusal(seed):
    random = np.random.default_rng(seed)
    kept = ("motor_rated_rpm", "motor_synchronous_rpm")
    data = {
        key: np.multiply(value, 1 if key in kept else 2.5 ** random.uniform(-1, 1))
        for key, value in PHYSICAL_START.items()
    }
    data["gap_mm"] = random.uniform(-10, 30)
    try:
        result = CrusherModel(CrusherInput(physical=data, simulate=True)).compute()
    except InputError as refusal:
        assert refusal.problems[0].key
        return
    json.dumps(result.to_json(), allow_nan=False)
    assert np.isfinite([result[f"simulation.{key}"] for key in ("stroke_mm", "peak_force_kn", "motor_power_kw")]).all()
    curves = [
        c for view in result.views for plot in plots_of(view.picture()) for c in plot.layers if isinstance(c, Curve)
    ]
    assert all(np.isfinite(curve.y).any() and np.shape(curve.x) == np.shape(curve.y) for curve in curves)


def test_gap_slider_redraws_the_response(design):
    view = CrusherModel(design()).compute().views[0]
    moved, direct = view.picture(gap=20), CrusherModel(design(gap_mm=20)).compute().views[0].picture()
    np.testing.assert_allclose(moved.layers[0].intervals, direct.layers[0].intervals)
    assert moved.layers[0].intervals != view.picture().layers[0].intervals


def test_jaws_of_the_3d_view_move_against_each_other(design):
    view = CrusherModel(design(simulate=True)).compute().views[-1]
    scenes = [view.picture(turn=turn) for turn in np.linspace(0, 2, 41)]
    left, right = np.array(
        [[part.placement[0, 3] for part in scene.parts if part.colour == "blue"] for scene in scenes]
    ).T
    assert np.ptp(left) > 40 and np.ptp(left + right) < 0.01
    assert "Schematic" in scenes[0].caption and "full equations" in scenes[0].caption


def test_schematic_is_one_closed_solid(design, reloaded):
    solid = reloaded(CrusherModel(design()).compute().solids[0].mesh)
    assert solid.body_count == 1


def test_every_plot_exports_as_csv(design, tmp_path):
    inputs = design(
        simulate=True, periodic_orbits=True, stability_map=True, map_cells=(3, 2), speed_range_rpm=(800, 900)
    )
    for file in export_files("crusher", inputs, CrusherModel(inputs).compute()):
        if file.name.endswith(".csv"):
            file.write(tmp_path / file.name)
    texts = {path.stem.removeprefix("crusher-"): path.read_text("utf-8-sig") for path in tmp_path.iterdir()}
    assert set(texts) == {"response", "bands", "map", "run", "motion", "portrait", "multipliers", "figures"}
    assert texts["map"].count("Full equations") == 6 and "Orbit, unstable" in texts["response"]

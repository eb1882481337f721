"""The mandrel, the fit to trials, the housing and the process sheet."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.base.running.job import Job
from core.bushing.inputs.operations import Housing
from core.bushing.press_fit import press_fit
from core.bushing.pressing.resolution import resolve
from core.bushing.pressing.simulation import _Run, die_surface, press
from core.bushing.pressing.stepping import Tools
from core.bushing.pressing.workpiece import mesh_tube
from core.bushing.process import Die, FlowCurve, Tube
from core.export import export_files

SHORT = {"length_mm": 12, "die_diameter_mm": 23.2, "die_half_angle_deg": 7.5, "simulate": True, "quality": "preview"}
REPAIR = {"finished_bore_mm": 15.8, "finished_outer_mm": 24}
BRONZE, STEEL = FlowCurve(93_000, 0.34, 110, 0, 1), FlowCurve(210_000, 0.3, 250, 0, 1)


@given(st.floats(0.3, 0.95), st.floats(1.1, 8), st.floats(0.05, 0.95))
def test_the_press_fit_is_lame_s(ratio, hub, split):
    """The textbook's two rings. Splitting the inner one into two layers of the same metal changes nothing."""
    tube = Tube(40, 40 * ratio, 30)
    housing = Housing(interference_mm=0.03, outer_diameter_mm=40 * hub, youngs_modulus_mpa=70_000, poisson_ratio=0.33)
    inner, outer = (1 + ratio**2) / (1 - ratio**2) - 0.34, (hub**2 + 1) / (hub**2 - 1) + 0.33
    pressure = 0.03 / 40 / (inner / 93_000 + outer / 70_000)
    hoop = 2 * pressure / (1 - ratio**2)
    for layers in ([(40, BRONZE)], [(tube.bore + 2 * split * tube.wall, BRONZE), (40, BRONZE)]):
        fit = press_fit(tube, layers, housing)
        assert [fit.pressure, fit.stress, fit.closure] == pytest.approx([pressure, hoop, hoop * tube.bore / 93_000])
        assert fit.force == pytest.approx(0.1 * pressure * math.pi * 40 * 30)


def test_a_thin_lined_wall_shares_the_fit_by_its_stiffnesses():
    fit = press_fit(Tube(400, 398, 30), [(399, BRONZE), (400, STEEL)], Housing(interference_mm=0.1))
    assert fit.pressure == pytest.approx(fit.closure / 399 * (93_000 * 0.5 + 210_000 * 0.5) / 199.5, rel=0.005)


def test_a_fit_that_yields_gives_a_range_and_warns(compute, status):
    light, tight = (compute(repair=REPAIR, housing={"interference_mm": size}) for size in (0.02, 0.08))
    assert (status(light, "housing"), status(tight, "housing")) == ("pass", "warn")
    assert light["housing.least_bore_mm"] is None
    assert tight["process"][-1]["bore_mm"] == pytest.approx([15.8 - 0.08 * 24 / 15.8, tight["housing.bore_mm"]])


@pytest.mark.parametrize("friction", [0, 0.1])
def test_a_plug_s_force_on_a_thin_ring(friction):
    """A ring in hoop tension on a wedge: F = 2 π σ S L tan(α + atan μ), at first yield."""
    tube = Tube(100, 98, 1)
    pressing = press(mesh_tube(tube, BRONZE, 4, 4), Die(99, 4, friction), resolve(tube, 4).slower(4), plug=True)
    expected = 2 * math.pi * 110 * math.tan(math.radians(4) + math.atan(friction))
    assert np.median(pressing.force[30:70]) == pytest.approx(expected, rel=0.03)
    assert pressing.outcome.bore_mid == pytest.approx(99 * (1 - 110 / 93_000), abs=0.03)


def test_the_force_to_strip_a_thin_ring_off_a_pilot():
    """A pilot that is a little over the ring's free bore stretches it elastically: F = μ 2 π E ε S L."""
    tube = Tube(100, 98, 1)
    run = _Run(
        mesh_tube(tube, BRONZE, 4, 4),
        Die(99, 4, 0.1),
        Tools(die_surface(Die(99, 4, 0.1)), 50.0, 0.0),
        resolve(tube, 4),
        Job(),
    )
    for radius in np.linspace(49, 49.02, 200):
        run.tools = run.tools._replace(pilot=radius)
        run.step(np.full(41, run.start - 5), 1.0)
    assert run.settle() == pytest.approx(2 * math.pi * 93_000 * 0.02 / 49.5, rel=0.02)


@pytest.mark.parametrize("position", ["after", "in_die"])
def test_a_mandrel_evens_out_the_bore_and_is_drawn(compute, reloaded, position):
    whole = SHORT | {"length_mm": 24}
    bare, result = compute(**whole), compute(**whole, repair=REPAIR, mandrel={"position": position})
    found, without = result["mandrel"], [bare["pressing.bore_min_mm"], bare["pressing.bore_max_mm"]]
    assert found["bore_without_mm"] == pytest.approx(without)
    assert found["stock_saved_mm"] == pytest.approx(np.ptp(without) - np.ptp(found["bore_mm"]))
    assert found["stock_saved_mm"] > np.ptp(without) / 3 and found["force_kn"] > 0
    assert result["repair.most_stock_mm"] == pytest.approx(15.8 - found["bore_mm"][0])
    assert position == "in_die" or found["bore_mm"][1] <= without[1] + 0.01
    solid = next(solid for solid in result.solids if solid.key == "mandrel")
    mesh = reloaded(solid.mesh)
    radii = np.hypot(*mesh.vertices[:, :2].T)
    assert np.abs(2 * radii - found["diameter_mm"]).min() < 1e-4
    assert 2 * radii[mesh.vertices[:, 2] < 1e-6].max() < found["bore_mm"][0]  # the nose enters
    words = [label.text for label in result.drawings[-1].build().all_labels()]
    assert f"Ø{found['diameter_mm']:g} ±0.005*" in words
    assert result.chosen == {"mandrel.diameter_mm": found["diameter_mm"]}


def test_the_process_sheet_is_in_order_and_in_the_report(compute, design):
    changes = {"passes": 2, "anneal": True, "repair": REPAIR, "housing": {"interference_mm": 0.02}}
    result = compute(**changes)
    steps = [row["operation"].split()[1] for row in result["process"]]
    assert steps == ["Clean,", "Press", "Anneal", "Press", "Build", "Turn,", "Press"]
    assert [result["process"][n]["force_kn"] for n in (1, 3)] == [row["peak_force_kn"] for row in result["passes"]]
    report = next(file for file in export_files("bushing", design(**changes), result) if file.name.endswith(".html"))
    assert "7. Press into the housing" in report.build(Job()).decode()


def seeded_trials(compute, dies, seed, sizes=("bore_mid_mm", "outer_mid_mm", "length_mm")):
    """Of a bronze 1.3 times as strong as the one entered, at a friction of 0.1, read with errors."""
    random, strong = np.random.default_rng(seed), {"yield_mpa": 143, "hardening_mpa": 585}
    for diameter, angle in dies:
        die = {"die_diameter_mm": diameter, "die_half_angle_deg": angle}
        found = compute(**SHORT | die, friction=0.1, material=strong)["pressing"]
        force = {"peak_force_kn": found["peak_force_kn"] * random.normal(1, 0.01)}
        yield die | force | {key: found[key] + random.normal(0, 0.005) for key in sizes}


def test_seeded_trials_give_back_their_strength_and_friction(compute, status):
    trials = list(seeded_trials(compute, [(23, 3), (22.8, 15)], seed=4))
    result = compute(**SHORT, friction=0.075, calibration={"trials": trials, "force_error_percent": 1})
    fit = result["calibration"]
    assert fit["strength_factor"] == pytest.approx(1.3, rel=0.06) and fit["friction"] == pytest.approx(0.1, abs=0.01)
    assert fit["strength_range"][0] < 1.3 < fit["strength_range"][1]
    assert fit["friction_range"][0] < 0.1 < fit["friction_range"][1]
    assert status(result, "calibration_match") == status(result, "calibration_doubt") == "pass"


def test_one_force_cannot_tell_strength_from_friction_and_the_die_allows_for_that(compute, status):
    trials = list(seeded_trials(compute, [(23.2, 7.5)], seed=1, sizes=()))
    sized = {"die_diameter_mm": None, "die_half_angle_deg": 4, "quality": "converged", "wall_elements": 8}
    result = compute(**SHORT | sized, repair=REPAIR, calibration={"trials": trials})
    assert status(result, "calibration_doubt") == "warn" and result["calibration.correlation"] < -0.9
    assert result["pressing.bore_error_mm"] >= 0.002 * 24 + result["calibration.bore_error_mm"] > 0.002 * 24 + 0.005
    assert result["pressing.bore_max_mm"] + result["pressing.bore_error_mm"] <= 15.6


def test_a_size_that_no_pressing_gives_fails(compute, status):
    trial = {"die_diameter_mm": 23.2, "die_half_angle_deg": 7.5, "peak_force_kn": 8, "outer_mid_mm": 23.8}
    assert status(compute(**SHORT, calibration={"trials": [trial]}), "calibration_match") == "fail"

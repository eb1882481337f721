"""Tooling, solids, the drawing and the curves."""

import io
import math

import ezdxf
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.bushing import estimate_errors
from core.bushing.tooling import critical_stress, lame_ratio, lame_stress, standard_press


@pytest.fixture(scope="module")
def result(compute):
    return compute(simulate=True, quality="preview")


def document(result, name):
    return next(item for item in result.documents if item.name == name).build()


@given(st.floats(1.05, 10))
def test_ring_stress_from_the_principal_stresses(ratio):
    hoop, radial = (ratio**2 + 1) / (ratio**2 - 1), -1
    assert lame_stress(ratio) == pytest.approx(math.sqrt(hoop**2 - hoop * radial + radial**2))
    assert lame_ratio(lame_stress(ratio)) == pytest.approx(ratio)


def test_a_weak_steel_gets_a_ring_that_just_holds_at_the_upper_end_of_the_force(compute, design):
    result, given = compute(tooling={"allowable_stress_mpa": 380}), design()
    error = estimate_errors.bounds(given.tube, given.die(22.5, 15, 0.05), given.material.curve)["radial_force"]
    stress = next(check.value for check in result.checks if check.key == "ring_stress")
    assert 370 < stress * (1 + error) <= 380
    assert result["tooling.ring_outer_mm"] > compute()["tooling.ring_outer_mm"]


def test_punch_buckles_as_euler_says_when_slender_and_yields_when_stocky():
    euler = math.pi**2 * 210_000 * (math.pi * 10**4 / 64) / (2 * 500) ** 2
    assert critical_stress(10, 500, 1000) * math.pi * 25 == pytest.approx(euler)
    assert critical_stress(10, 1, 1000) == pytest.approx(1000, rel=1e-3)


def test_press_capacity(compute, status):
    assert [standard_press(force) for force in (9e3, 25e3, 25.1e3, 64e3)] == [10e3, 25e3, 40e3, 100e3]
    assert [status(compute(tooling={"press_capacity_kn": size}), "press") for size in (25, 40)] == ["fail", "pass"]


def test_solids_have_the_right_volume_and_sizes(result, reloaded):
    solids = {solid.key: reloaded(solid.mesh) for solid in result.solids}
    radii = {key: np.hypot(*solid.vertices[:, :2].T) for key, solid in solids.items()}
    for key in ("before", "after"):
        assert solids[key].volume == pytest.approx(math.pi * (12**2 - 8**2) * 24, rel=0.002)
    assert 2 * radii["after"].min() == pytest.approx(result["pressing.bore_min_mm"], abs=1e-4)
    assert 2 * radii["die"].min() == pytest.approx(22.5, abs=1e-4)
    mouth = radii["die"][solids["die"].vertices[:, 2] > result["tooling.ring_height_mm"] - 1e-4]
    assert 2 * mouth.min() == pytest.approx(result["tooling.mouth_diameter_mm"], abs=1e-4)
    tip = radii["punch"][solids["punch"].vertices[:, 2] < 1e-4]
    assert 2 * tip.max() == pytest.approx(22.3, abs=1e-4)


def test_drawing_has_closed_outlines_and_true_dimensions(result):
    drawing = ezdxf.read(io.StringIO(document(result, "die.dxf").decode()))
    assert not drawing.audit().has_errors
    space = drawing.modelspace()
    measured = [float(dimension.get_measurement()) for dimension in space.query("DIMENSION")]
    tooling = result["tooling"]
    for size in (22.5, 3, 2, 15, tooling["ring_outer_mm"], tooling["ring_height_mm"], tooling["mouth_diameter_mm"]):
        assert min(abs(value - size) for value in measured) < 1e-6
    line_ends = [end for line in space.query("LINE[layer=='OUTLINE']") for end in (line.dxf.start, line.dxf.end)]
    arc_ends = [end for arc in space.query("ARC") for end in (arc.start_point, arc.end_point)]
    assert len(arc_ends) == 8
    for end in line_ends + arc_ends:
        assert sum(end.isclose(other, abs_tol=1e-9) for other in line_ends + arc_ends) >= 2


def test_force_curve_in_the_csv_has_the_reported_peak(result):
    rows = np.loadtxt(io.StringIO(document(result, "force.csv").decode("utf-8-sig")), delimiter=",", skiprows=1)
    assert rows[:, 2].max() == pytest.approx(result["pressing.peak_force_kn"])
    assert rows[-1, 1] == pytest.approx(result["pressing.stroke_mm"])


def test_the_slider_runs_from_the_plain_bushing_to_the_pressed_one(result):
    view = next(view for view in result.views if view.key == "pressing")
    first, last = (view.picture(stroke=stroke)[0].layers[-1] for stroke in (0, view.controls[0].high))
    assert first.values.max() == 0 and 2 * first.outlines[..., 1].min() == pytest.approx(16)
    assert last.values.max() == pytest.approx(result["pressing.plastic_strain_max"])
    assert 2 * last.outlines[..., 1].min() == pytest.approx(result["pressing.bore_min_mm"])

"""Printed values are from Skoibeda, Komyak and Zhukovets; the others were recomputed apart from this code."""

import io
import math

import ezdxf
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError, Job
from core.base.geometry.shapes import rotated
from core.machines.noncircular_gears import NoncircularGearsInput, NoncircularGearsModel
from core.machines.noncircular_gears.laws import elliptical, lobe_angles, tabulated, walking_wheel
from core.machines.noncircular_gears.meshing import meshing_of
from core.machines.noncircular_gears.pitch import article_constant, mirrored, pitch_pair
from core.machines.noncircular_gears.teeth import cut_gear, cutter_of

WALKING = {"centre_distance_mm": 75, "pinion_teeth": 18}
SWING = 150 / 372
LAW = walking_wheel(lobe_angles(4), SWING)


def compute(**changes):
    return NoncircularGearsModel(NoncircularGearsInput(**WALKING | changes)).compute()


def test_the_articles_closure():
    constant = article_constant(LAW, 4)
    assert constant == pytest.approx(3.207678, abs=1.5e-6)
    pinion = 75 / (1 + constant * walking_wheel(np.radians([0, 15, 30, 45]), SWING))
    assert pinion == pytest.approx([13.63, 14.08, 15.45, 17.82], abs=0.005)
    assert 75 - pinion == pytest.approx([61.37, 60.92, 59.55, 57.18], abs=0.005)
    assert 360 * constant / pitch_pair(LAW, 4, 75).constant == pytest.approx(362.80, abs=0.005)


def test_the_exact_closure():
    pair, at = pitch_pair(LAW, 4, 75), [1800, 2400, 3000, 3600]  # 0°, 15°, 30° and 45°
    assert (
        pair.constant
        == pytest.approx(2 * math.pi / (math.pi / 2 + SWING), rel=1e-7)
        == pytest.approx(3.182936, abs=1e-6)
    )
    assert np.degrees(pair.pinion.angle[at]) == pytest.approx([0, 66.13, 127.33, 180], abs=0.005)
    assert pair.pinion.radius[at] == pytest.approx([13.720, 14.166, 15.545, 17.930], abs=5e-4)
    assert pair.wheel.radius[at] == pytest.approx([61.280, 60.834, 59.455, 57.070], abs=5e-4)
    assert np.degrees(np.abs(pair.pinion.angle - 4 * pair.wheel.angle).max()) == pytest.approx(7.74, abs=0.005)
    assert 1 / np.array([pair.pinion.curvature.max(), pair.pinion.curvature.min()]) == pytest.approx(
        [14.4, 19.9], abs=0.05
    )
    assert pair.perimeter / (18 * math.pi) == pytest.approx(1.673, abs=5e-4)

    result = compute()
    assert result["ratio_range"] == pytest.approx([3.1829, 4.4664], abs=5e-5)
    assert result["perimeter_mm"] == pytest.approx(94.612, abs=5e-4)
    assert (result["obliquity_deg"], result["travel_mm"]) == pytest.approx((10.91, 116.87), abs=0.005)


@given(st.floats(0, 0.8), st.integers(1, 6))
def test_the_elliptical_pinion_is_an_ellipse_about_its_focus(eccentricity, lobes):
    pinion = pitch_pair(elliptical(lobe_angles(lobes), eccentricity, lobes), lobes, 100).pinion
    assert pinion.radius * (1 - eccentricity * np.cos(pinion.angle)) == pytest.approx(
        pinion.radius[0] * (1 + eccentricity), rel=1e-4
    )


RATIOS = st.lists(st.floats(0.8, 1.25), min_size=2, max_size=4)


@given(RATIOS, st.integers(1, 5))
def test_any_table_gives_curves_that_roll(ratios, lobes):
    positions = np.linspace(0, 100, len(ratios), endpoint=False)
    pair = pitch_pair(tabulated(lobe_angles(lobes), positions, np.array(ratios), lobes), lobes, 100)
    pinion, wheel = (shapely.LinearRing(curve.outline(4000)).length for curve in (pair.pinion, pair.wheel))
    assert wheel == pytest.approx(lobes * pinion, rel=1e-5)
    given = np.interp((positions + 50) % 100, np.linspace(0, 100, len(pair.ratio)), pair.ratio)
    assert given / given[0] == pytest.approx(np.array(ratios) / ratios[0], rel=1e-5)


def test_a_round_gear_gets_involute_teeth():
    pair = pitch_pair(np.ones(len(LAW)), 1, 60)  # module 2, 30 teeth
    outline = cut_gear(pair.pinion, cutter_of(2, 25, math.radians(20), 0), 30, 0.5, Job()).outline
    radius, angle = np.hypot(*outline.T), np.arctan2(*outline.T[::-1])
    flank, base = (radius > 28.7) & (radius < 31.95), 30 * math.cos(math.radians(20))
    pressure = np.arccos(base / radius[flank])
    half = math.pi / 60 + math.tan(math.radians(20)) - math.radians(20) - np.tan(pressure) + pressure
    off_centre = np.abs((angle[flank] + math.pi / 30) % (math.pi / 15) - math.pi / 30)
    assert flank.sum() > 300
    assert np.abs(base * (off_centre - half)).max() < 0.004  # 0.002 modules


def drawn_outline(result, name):
    drawing = ezdxf.read(io.StringIO(next(d for d in result.documents if d.name == name).build().decode()))
    return np.array(drawing.modelspace().query('LWPOLYLINE[layer=="OUTLINE"]').first.get_points("xy"))


@settings(max_examples=4)
@given(RATIOS, st.integers(1, 3), st.integers(26, 36))
def test_the_drawn_gears_mesh_through_a_full_turn(reloaded, ratios, lobes, teeth):
    """By polygon booleans on the DXF outlines: they never overlap, and a little more than the play makes them."""
    positions = np.linspace(0, 100, len(ratios), endpoint=False)
    rows = [{"position_percent": position, "ratio": ratio} for position, ratio in zip(positions, ratios, strict=True)]
    result = compute(law="table", ratios=rows, lobes=lobes, pinion_teeth=teeth)
    assert result.verdict != "fail"
    pair = pitch_pair(tabulated(lobe_angles(lobes), positions, np.array(ratios), lobes), lobes, 75)
    pinion, wheel = drawn_outline(result, "pinion.dxf"), drawn_outline(result, "wheel.dxf")
    slack = 0.04 * result["module_mm"] / pair.pinion.radius.min()
    for angle in np.linspace(0, 2 * math.pi * lobes, 41):
        placed = [pair.placed(rotated(pinion, extra), wheel, angle) for extra in (0, -slack, slack)]
        assert [shapely.Polygon(one).intersects(shapely.Polygon(other)) for one, other in placed] == [False, True, True]
    assert [reloaded(solid.mesh).euler_number for solid in result.solids] == [0, 0]


def test_the_mesh_test_finds_a_wrong_gear():
    pair, cutter = pitch_pair(np.ones(len(LAW)), 1, 40), cutter_of(2, 40, math.radians(20), 0.04)
    pinion, wheel = (
        cut_gear(curve, cutter, 20, gap, Job()).outline for curve, gap in ((pair.pinion, 0.5), (pair.wheel, 0))
    )
    ahead = meshing_of(pair, rotated(mirrored(pinion), 0.1 / 20), wheel, 2, 20, Job())
    cosine = math.cos(math.radians(20))
    assert ahead.driving == pytest.approx((0.04 - 0.1) * cosine, abs=0.004)
    assert ahead.coasting == pytest.approx((0.04 + 0.1) * cosine, abs=0.004)


def test_curves_too_sharp_for_teeth_give_blanks_and_fail():
    result = compute(blend_deg=0.5, pinion_teeth=10)
    assert (result.verdict, [solid.key for solid in result.solids]) == ("fail", ["pinion-blank", "wheel-blank"])


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"crank_mm": 500}, "crank_mm"),
        ({"law": "table"}, "ratios"),
        ({"pinion_teeth": 200}, "pinion_teeth"),
        ({"bore_mm": [30, 30]}, "bore_mm"),
    ],
)
def test_refusals(changes, key):
    with pytest.raises(InputError, match=key):
        compute(**changes)

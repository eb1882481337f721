import math

import numpy as np
import pytest
import shapely
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from benchmarks.rack_sweep import Sweep, rack_edges
from core.base.running.errors import InputError
from core.gear_pair import Cut, Rack, full_tip_radius, gear_solid, ramp_angle, tooth_form
from core.gear_pair.involute import inverse_involute, involute

TWO_MICRONS = 2e-3


@st.composite
def cuts(draw, plain=None):
    """A gear and its hob anywhere in the stated range, as the product's cut and as the sweep."""
    module, angle_deg = draw(st.floats(0.3, 40)), draw(st.floats(14.5, 30))
    teeth = draw(st.one_of(st.integers(6, 30), st.integers(6, 400)))
    helix_deg = draw(st.one_of(st.just(0.0), st.floats(-45, 45)))
    angle, shift = math.radians(angle_deg), draw(st.floats(-0.5, 1.2))
    stock = 0.0 if (draw(st.booleans()) if plain is None else plain) else draw(st.floats(0.005, 0.05)) * module
    protuberance = stock * draw(st.floats(1.2, 2.5))
    addendum = min(draw(st.floats(1.1, 1.7)), 0.97 * math.pi / (4 * math.tan(angle))) * module
    radius = draw(st.floats(0.1, 1)) * float(full_tip_radius(module, angle, addendum, protuberance))
    lowest = float(Rack(module, angle, addendum, radius, protuberance).protuberance_height)
    height = lowest * 1.01 + draw(st.floats(0, 0.6)) * module
    rack = Rack(module, angle, addendum, radius, protuberance, ramp_angle(angle, radius, protuberance, height))
    edges = rack_edges(module, angle_deg, addendum, radius, protuberance, height)
    return (
        Cut(rack, teeth, shift, math.radians(helix_deg), stock),
        Sweep(edges, module, angle_deg, teeth, shift, helix_deg, stock),
    )


def tip_of(cut):
    return float(cut.pitch_radius + (1 + cut.shift) * cut.rack.module)


def distance_to_sweep(form, sweep, ground):
    """The furthest that the swept flank lies from the drawn one."""
    radii = sweep.root_radius + (form.radii[-1] - sweep.root_radius) * np.linspace(0.002, 0.9999, 150) ** 2
    half_gaps = sweep.hobbed(radii)
    if ground and sweep.stock:
        half_gaps = np.where(radii > sweep.form_radius, sweep.involute(radii), half_gaps)
    angles = math.pi / sweep.teeth - half_gaps
    points = shapely.points(radii * np.sin(angles), radii * np.cos(angles))
    return shapely.distance(points, shapely.LineString(form.half)).max()


@settings(max_examples=120)
@given(cuts(), st.booleans())
def test_outline_follows_the_sweep_and_never_crosses_itself(case, ground):
    cut, sweep = case
    form = tooth_form(cut, tip_of(cut), ground)
    assert distance_to_sweep(form, sweep, ground) < TWO_MICRONS / 2
    assert form.radii[0] == pytest.approx(sweep.root_radius, abs=1e-9)
    outline = shapely.LinearRing(form.gear())
    assert outline.is_simple and outline.is_ccw


def test_a_nearly_upright_ramp_above_the_pitch_line_keeps_the_tolerance():
    sizes = (1.4946652776, 0.0748802127, 0.0991318291)
    rack = Rack(1.1, math.radians(14.5), *sizes, 0.00305)
    cut = Cut(rack, 272, 1.2, math.radians(-44.7), 0.055)
    sweep = Sweep(rack_edges(1.1, 14.5, *sizes, float(rack.protuberance_height)), 1.1, 14.5, 272, 1.2, -44.7, 0.055)
    assert distance_to_sweep(tooth_form(cut, tip_of(cut), ground=False), sweep, ground=False) < 1e-3


@settings(max_examples=60)
@given(cuts(plain=False))
def test_form_radius_and_undercut_agree_with_the_sweep(case):
    cut, sweep = case
    assert cut.undercut == pytest.approx(sweep.undercut, abs=TWO_MICRONS)
    assert cut.form_radius == pytest.approx(sweep.form_radius, abs=TWO_MICRONS)


@given(cuts(plain=True))
def test_plain_rack_gives_the_textbook_form_radius(case):
    cut, sweep = case
    rack, sine = cut.rack, math.sin(sweep.transverse)
    straight = rack.addendum - rack.tip_radius * (1 - math.sin(sweep.angle)) - cut.shift * rack.module
    curvature = sweep.pitch_radius * sine - straight / sine
    assume(curvature > 0)
    assert not cut.naturally_undercut
    assert cut.form_radius == pytest.approx(math.hypot(sweep.base_radius, curvature), abs=1e-6)


def undercut_pinion(helix_deg=0.0):
    """The pinion of the FVA STplus listing in tkuhn39/semesterthesis: m 2, z 12, allowance -0.065."""
    angle = math.radians(20)
    return Cut(Rack(2.0, angle, 2.5, 0.5), 12, -0.065 / (4 * math.tan(angle)), math.radians(helix_deg))


def test_outline_passes_through_the_listed_points():
    listed = [(2.199473, 9.150068), (1.583102, 9.705164), (1.465180, 10.34472), (1.611971, 11.21033)]
    listed += [(1.601671, 11.49468), (1.342502, 12.53739)]
    outline = shapely.LineString(tooth_form(undercut_pinion(), 14.0, tolerance=1e-5).half)
    assert shapely.distance(shapely.points(listed), outline).max() < 1e-4


def test_a_blank_that_is_too_large_gives_a_pointed_tooth():
    cut = undercut_pinion()
    form = tooth_form(cut, 16.0)
    assert form.pointed and not tooth_form(cut, 14.0).pointed
    assert cut.thickness(form.radii[-1]) == pytest.approx(0, abs=1e-6)


def test_undercut_that_parts_the_teeth_leaves_stumps(reloaded):
    cut = Cut(Rack(1.0, math.radians(14.5), 1.4, 0.1), 6, -0.7)
    form = tooth_form(cut, 3.3)
    assert form.pointed and form.radii.max() < cut.base_radius
    assert shapely.LinearRing(form.gear()).is_simple
    assert reloaded(gear_solid(cut, 3.3, 2.0, 0.005)).body_count == 1


def test_too_little_protuberance_leaves_a_step_of_the_missing_depth():
    cut = Cut(Rack(5.0, math.radians(20), 7.0, 1.5), 40, 0.0, stock=0.2)
    form = tooth_form(cut, 105.0)
    at_step = form.half_gaps[np.isclose(form.radii, cut.form_radius, rtol=0, atol=1e-6)]
    assert cut.normal_distance(np.ptp(at_step)) == pytest.approx(0.2, abs=1e-6)


def test_inverse_involute():
    angles = np.radians(np.linspace(0.5, 85, 500))
    assert inverse_involute(involute(angles)) == pytest.approx(angles, rel=1e-9)


@settings(max_examples=25)
@given(cuts())
def test_solid_reloads_closed_with_the_section_s_volume(reloaded, case):
    cut, _ = case
    module, tip = cut.rack.module, tip_of(cut)
    mesh = gear_solid(cut, tip, 2 * module, module / 100)
    section = shapely.Polygon(tooth_form(cut, tip).gear())
    assert reloaded(mesh).volume == pytest.approx(section.area * 2 * module, abs=section.length * 2 * module**2 / 100)
    top = (mesh.vertices[mesh.faces, 2] == 2 * module).all(axis=1)
    assert (mesh.face_normals()[top, 2] >= 0).all()


@pytest.mark.parametrize("helix_deg", [30.0, -30.0])
@pytest.mark.parametrize("tolerance", [0.02, 0.002])
def test_reloaded_helical_gear_has_its_hand_and_keeps_the_tolerance(reloaded, helix_deg, tolerance):
    cut = undercut_pinion(helix_deg)
    solid = reloaded(gear_solid(cut, 15.8, 10.0, tolerance))
    walls = solid.triangles[np.ptp(solid.triangles[:, :, 2], axis=1) > 0]
    walls = walls[np.random.default_rng(0).integers(len(walls), size=1200)]
    x, y, z = ((walls + np.roll(walls, 1, axis=1)) / 2).reshape(-1, 3).T
    exact = shapely.LinearRing(tooth_form(cut, 15.8, tolerance=1e-4).gear())

    def error(hand):
        """A right hand turns anticlockwise as it rises."""
        flat = (x + 1j * y) * np.exp(-1j * hand * z * math.sin(math.radians(30)) / 12)
        return shapely.distance(shapely.points(flat.real, flat.imag), exact).max()

    assert error(np.sign(helix_deg)) < tolerance < 0.5 < error(-np.sign(helix_deg))


def test_a_mesh_that_is_too_large_is_refused():
    with pytest.raises(InputError, match=r"mesh_tolerance_mm.*limit"):
        gear_solid(undercut_pinion(45), 18.5, 4000.0, 1e-4)

"""The pump as it is drawn, against polygon booleans, tooth counts and the ratios of a plain planetary set."""

import io
import math

import ezdxf
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from core import Job
from core.base.geometry.shapes import rotated
from core.machines.rotary_pump import RotaryPumpInput, RotaryPumpModel
from core.machines.rotary_pump.gearing import teeth_of
from core.machines.rotary_pump.layout import layout_of
from core.machines.rotary_pump.rolling import rolling_of
from core.machines.rotary_pump.satellite import Satellite


def inputs(m, n, **changes):
    return RotaryPumpInput(
        **{"rotor_lobes": m, "stator_lobes": n, "satellite_teeth": 10, "module_mm": 2, "width_mm": 9} | changes
    )


def drawn(document):
    lines = ezdxf.read(io.StringIO(document.build().decode())).modelspace().query("LWPOLYLINE")
    return np.array(max(lines, key=len).get_points("xy"))


@pytest.mark.parametrize(
    ("m", "n", "changes"), [(4, 6, {}), (2, 3, {"satellite_teeth": 9}), (4, 4, {"satellite_teeth": 8})]
)
def test_every_drawn_satellite_is_held_by_both_gears_through_a_full_turn(m, n, changes):
    result = RotaryPumpModel(inputs(m, n, **changes)).compute()
    assert result.verdict == "pass"
    rotor, stator, satellite = map(drawn, result.documents)
    for outline, count in zip((rotor, stator), result["cut.teeth"], strict=True):
        closed = shapely.Polygon(outline).buffer(6).buffer(-6)
        spaces = shapely.get_parts(closed.buffer(-0.6) - shapely.Polygon(outline))
        assert len(spaces) == count
    (view,) = (view for view in result.views if view.key == "assembly")
    ring = shapely.Point(0, 0).buffer(999) - shapely.Polygon(stator)
    for turn in np.random.default_rng(m).uniform(0, 360, 6):
        gears = shapely.Polygon(rotated(rotor, math.radians(turn))), ring
        shapely.prepare(gears)
        assert not gears[0].intersects(gears[1])
        for part in view.picture(turn=turn).parts[2:]:
            turned, centre = satellite @ part.placement[:2, :2].T, part.placement[:2, 3]
            play = 0.04 / changes.get("satellite_teeth", 10)  # half the backlash, as an angle
            for twist, touches in ((0, False), (0.85, False), (-0.85, False), (1.15, True), (-1.15, True)):
                body = shapely.Polygon(rotated(turned, twist * play) + centre)
                assert [gear.intersects(body) for gear in gears] == [touches, touches]


def test_the_volumes_as_cut_are_the_spaces_between_the_parts():
    design = inputs(4, 6, backlash_factor=0.01)
    teeth = teeth_of(layout_of(design), Satellite(10, 0.4, math.radians(20), 0.01), None, Job())
    (rotor, stator, satellite), areas = teeth.outlines, []
    for turn in np.linspace(0, teeth.rolling.cycle / 10, 7):
        places = zip(teeth.rolling.centres(turn), teeth.rolling.spins(turn), strict=True)
        satellites = [shapely.Polygon(rotated(satellite, spin) + centre).buffer(0.006) for centre, spin in places]
        free = shapely.Polygon(stator, [rotated(rotor, turn)]) - shapely.union_all(satellites)
        areas += sorted(shapely.area(shapely.get_parts(free)))[-10:]
    # The pockets that are trapped between two flanks in contact hold up to a square module at each mesh.
    assert (min(areas), max(areas)) == pytest.approx(teeth.chambers, abs=2.5)
    assert teeth.delivery.displacement == pytest.approx(4 * 6 * (max(areas) - min(areas)), rel=0.02)


@settings(max_examples=25)
@given(st.integers(2, 9), st.integers(1, 2), st.integers(8, 14), st.floats(0.01, 1), st.floats(0, 20))
def test_whole_teeth_give_the_mean_ratios_of_a_planetary_set(m, extra, satellite_teeth, depth, turn):
    deepest = layout_of(inputs(m, m + extra, satellite_teeth=satellite_teeth))
    layout = layout_of(
        inputs(m, m + extra, satellite_teeth=satellite_teeth, lobe_depth=max(depth * deepest.depth, 0.001))
    )
    count = round(layout.rotor_teeth / m)
    rolling, sun, ring = rolling_of(layout, satellite_teeth, count), count * m, count * (m + extra)
    for track in (rolling.rotor, rolling.stator):
        pitch = 2 * math.pi * track.rolling_radius / satellite_teeth
        assert shapely.LinearRing(track.wall(track.rolling_radius)).length == pytest.approx(
            pitch * count * track.lobes, rel=1e-5
        )
    carrier = rolling.cycle * sun / (sun + ring)  # Willis's equation, over a cycle
    turns = [turn, turn + rolling.cycle]
    assert np.diff(rolling.spins(turns), axis=0) == pytest.approx(carrier * (1 - ring / satellite_teeth), rel=1e-6)


@pytest.mark.parametrize(
    ("lobes", "changes", "key"),
    [
        ((1, 3), {}, "closed"),
        ((4, 6), {"lobe_teeth": 14}, "closed"),
        ((4, 6), {"lobe_teeth": 7}, "contact"),
        ((4, 6), {"required_volume_ratio": 2.6}, "volume_ratio"),
    ],
)
def test_a_pump_that_cannot_run_fails_and_keeps_closed_solids(reloaded, lobes, changes, key):
    result = RotaryPumpModel(inputs(*lobes, **changes)).compute()
    assert key in [check.key for check in result.checks if check.status == "fail"]
    assert [reloaded(solid.mesh).volume > 0 for solid in result.solids] == [True] * 3

"""The layouts are those of Volkov, Smirnov and Fadyushin; the values were recomputed apart from this code."""

import contextlib
import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from core import Cancelled, InputError, Job
from core.base.geometry.shapes import rotated
from core.machines.rotary_pump import RotaryPumpInput, RotaryPumpModel
from core.machines.rotary_pump.chambers import chamber_area, cycle_angle, delivery_of, ideal_flow
from core.machines.rotary_pump.layout import layout_of
from core.machines.rotary_pump.views import walls

PUMP = {"satellite_teeth": 10, "module_mm": 1, "width_mm": 1000}  # so that a cm³ is a square module


def inputs(m, n, **changes):
    return RotaryPumpInput(**PUMP | {"rotor_lobes": m, "stator_lobes": n} | changes)


def compute(m, n, **changes):
    """The layout alone, which is published before the teeth."""
    published = []
    job = Job(on_partial=lambda result: (published.append(result), job.cancel()))
    with contextlib.suppress(Cancelled):
        published.append(RotaryPumpModel(inputs(m, n, **changes)).compute(job))
    return published[0]


@pytest.mark.parametrize(
    ("m", "n", "angle", "depth", "largest", "smallest", "ratio"),
    [
        (1, 3, 84.54, 0.1901, 130.4, 67.8, 1.92),
        (2, 4, 84.54, 0.1268, 136.9, 60.2, 2.27),
        (4, 6, 84.54, 0.0760, 140.4, 56.1, 2.50),
        (6, 8, 84.54, 0.0543, 141.4, 54.9, 2.57),
        (8, 10, 84.54, 0.0422, 141.8, 54.5, 2.60),
        (1, 2, 42.27, 0.2535, 438.2, 131.4, 3.33),
        (2, 3, 42.27, 0.1521, 455.2, 118.0, 3.86),
        (3, 4, 42.27, 0.1086, 460.1, 114.3, 4.03),
        (4, 5, 42.27, 0.0845, 462.1, 112.7, 4.10),
        (5, 6, 42.27, 0.0691, 463.1, 111.9, 4.14),
        (9, 10, 42.27, 0.0400, 464.4, 110.9, 4.19),
        (1, 1, 8.454, 0.0769, 2639.7, 846.9, 3.12),  # outlines of 200, 400 and 20 000 points give 2639.54, .64, .67
        (2, 2, 16.91, 0.0769, 1278.1, 381.7, 3.35),
        (3, 3, 25.36, 0.0769, 826.0, 228.4, 3.62),
    ],
)
def test_the_table_of_layouts(m, n, angle, depth, largest, smallest, ratio):
    result = compute(m, n)
    assert (result["required_retention_deg"], result["volume_ratio"]) == pytest.approx((angle, ratio), abs=0.005)
    assert result["lobe_depth"] == pytest.approx(depth, abs=5.1e-5)
    assert (result["largest_chamber_cm3"], result["smallest_chamber_cm3"]) == pytest.approx(
        (largest, smallest), abs=0.06
    )
    assert {check.key for check in result.checks if check.status != "pass"} <= {"closed"}


def test_the_other_check_values():
    assert compute(4, 6, rotor_teeth=44)["required_retention_deg"] == pytest.approx(83.0, abs=0.05)
    assert compute(4, 6, rotor_teeth=44, allowed_retention_deg=45)["volume_ratio"] == pytest.approx(2.66, abs=0.005)
    assert compute(4, 6)["retention_deg"] == pytest.approx(41.6, abs=0.05)
    results = [compute(*lobes) for lobes in ((4, 6), (3, 4), (2, 3), (2, 2))]
    assert [result["displacement_cm3"] for result in results[:3]] == pytest.approx([2023, 4149, 2023], abs=0.6)
    assert [result["ripple_percent"] for result in results] == pytest.approx([5.1, 2.6, 5.4, 157.1], abs=0.05)


@pytest.mark.parametrize(
    ("lobes", "share", "shift", "ratio"),
    [(2, 0.509, 0.4, 5.33), (2, 0.509, 0, 6.50), (1, 0.254, 0.4, 6.36), (1, 0.254, 0, 8.248)],
)
def test_dwell_lobes(lobes, share, shift, ratio):
    """The last value is from outlines of 20 000 points; coarser ones give a little less."""
    result = compute(lobes, lobes, rotor_teeth=114, lobe_depth=4.15 / 57, ramp_share=share, satellite_shift=shift)
    assert result["volume_ratio"] == pytest.approx(ratio, abs=0.006)
    assert result["dwell_estimate"] == 8
    assert "dwell" in [check.key for check in result.checks if check.status == "warn"]


@settings(max_examples=30)
@given(st.integers(1, 9), st.integers(0, 2), st.integers(8, 14), st.floats(0.6, 1), st.floats(0, 7))
def test_chambers_are_what_the_outlines_leave(m, extra, teeth, share, turn):
    layout = layout_of(inputs(m, m + extra, satellite_teeth=teeth, ramp_share=share))
    rotor, stator = walls(layout)
    space = shapely.Polygon(stator, [rotated(rotor, turn)])
    satellites = shapely.MultiPoint(layout.centres(turn)).buffer(1.0005 * layout.satellite_radius, quad_segs=128)
    found = sorted(piece.area for piece in shapely.get_parts(space - satellites))
    areas = chamber_area(layout, turn, np.arange(layout.satellites))
    assert found == pytest.approx(sorted(areas), rel=0.004)
    assert areas.sum() == pytest.approx(chamber_area(layout, 0, np.arange(layout.satellites)).sum(), rel=1e-5)

    delivery, turns = delivery_of(layout), np.linspace(0, cycle_angle(layout), 2000, endpoint=False)
    assert 2 * math.pi * ideal_flow(layout, turns).mean() == pytest.approx(delivery.displacement, rel=1e-3)
    assert chamber_area(layout, turns).max() == pytest.approx(delivery.largest, rel=1e-4)


@settings(max_examples=30)
@given(
    st.integers(1, 20),
    st.integers(0, 4),
    st.integers(5, 40),
    st.floats(0.1, 1),
    st.none() | st.floats(5, 300),
    st.none() | st.floats(0.001, 0.6),
)
def test_any_layout_gives_closed_solids_or_is_refused(reloaded, m, extra, teeth, share, rotor, depth):
    try:
        result = compute(m, m + extra, satellite_teeth=teeth, ramp_share=share, rotor_teeth=rotor, lobe_depth=depth)
    except InputError as error:
        assert error.problems[0].key in ("lobe_depth", "rotor_teeth", "stator_lobes")
        return
    assert result["volume_ratio"] > 1
    for solid in result.solids:
        reloaded(solid.mesh)


@pytest.mark.parametrize(
    ("lobes", "changes", "key", "status"),
    [
        ((4, 6), {"lobe_depth": 0.1}, "retention", "fail"),
        ((2, 2), {"lobe_depth": 0.09}, "tips", "fail"),
        ((4, 7), {}, "extra_lobes", "warn"),
        ((3, 4), {"satellite_teeth": 20}, "satellite_teeth", "warn"),
    ],
)
def test_checks(lobes, changes, key, status):
    assert next(check for check in compute(*lobes, **changes).checks if check.key == key).status == status

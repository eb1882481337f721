"""Interval operations hold the exact result, in Python and compiled."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.workspace.covering.interval import Interval, cos_sin, root, square, turn_of
from core.workspace.covering.vectors import segment_distance, vector

numbers = st.floats(-1e6, 1e6)
intervals = st.tuples(numbers, numbers).map(lambda ends: Interval(*sorted(ends)))


@given(intervals, intervals)
def test_arithmetic_holds_the_exact_rational_results(a, b):
    divisor = Interval(abs(b.lo) + 0.1, abs(b.lo) + abs(b.hi) + 0.1)
    for x in map(Fraction, a):
        assert square(a).lo <= x * x <= square(a).hi
        for y, d in zip(map(Fraction, b), map(Fraction, divisor), strict=True):
            for found, exact in ((a + b, x + y), (a - b, x - y), (a * b, x * y), (a / divisor, x / d)):
                assert found.lo <= exact <= found.hi


@given(st.floats(1e-20, 1e12))
def test_root_is_rounded_outward(value):
    low, high = map(Fraction, root(Interval(value, value)))
    assert low**2 < value < high**2


@given(st.floats(-7, 7), st.floats(0, 7))
def test_cos_and_sin_hold_every_angle(start, width):
    cos, sin = cos_sin(turn_of(Interval(start, start + width)))
    for angle in np.linspace(start, start + width, 50):
        assert cos.lo <= math.cos(angle) <= cos.hi
        assert sin.lo <= math.sin(angle) <= sin.hi


def test_segment_distance_is_sharp_for_skew_parallel_and_crossing_segments(oracle):
    ends = np.random.default_rng(0).uniform(-100, 100, (300, 4, 3))
    ends[:100, :, 2] = 0
    ends[200:, 3] = ends[200:, 2] + 0.7 * (ends[200:, 1] - ends[200:, 0])
    for points, expected in zip(ends.tolist(), oracle.segment_gap(*np.moveaxis(ends, 1, 0)), strict=True):
        assert segment_distance(*map(vector, points)) == pytest.approx((expected, expected), abs=5e-3)


@pytest.mark.parametrize("name", ["planar_3rpr", "tripod", "delta", "stewart", "remote_centre"])
def test_compiled_margins_equal_the_python_ones_to_the_last_bit(model, name):
    """So the compiler has neither fused nor reordered the operations that round outward. One pose runs in Python."""
    switches = dict.fromkeys(["joint_angles", "frame_clearance", "leg_collisions", "singularity_free"], True)
    mechanism = model(name, limits=switches).inputs.build()
    pose = np.array([axis.value for axis in mechanism.pose_axes()]) + np.array([11.1, -7.3, 3.7])
    assert mechanism.margins(np.array([pose, pose]))[0].tolist() == mechanism.margins(pose)[0].tolist()

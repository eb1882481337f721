"""ISO 1328-1 against ISO/TR 6336-30:2022, example 1, and KISSsoft listings."""

import math
from dataclasses import astuple

import pytest

from core.gear_pair import flank_tolerances, outside_flank_classes


@pytest.mark.parametrize(
    ("flank_class", "sizes", "expected"),
    [
        # f_p, f_fα and f_Hβ of the first two rows are published; the rest was worked out apart from this code.
        (5, (8, 141.34, 100), (8.5, 24, 7.5, 9.5, 12, 8.0, 9.5, 12, 22)),
        (5, (8, 856.355, 100), (9.0, 35, 8.0, 9.5, 12, 9.0, 11, 14, 32)),
        (7, (2, 40, 20), (12, 34, 9.5, 12, 16, 12, 13, 17, 31)),
        (3, (1, 30, 10), (2.7, 8.0, 2.2, 2.8, 3.6, 2.7, 2.9, 4.0, 7.0)),
    ],
)
def test_the_edition_of_2013(flank_class, sizes, expected):
    assert astuple(flank_tolerances(flank_class, 2013, *sizes, teeth=20)) == expected


@pytest.mark.parametrize(("diameter", "published"), [(141.34, 7.95024), (856.355, 8.41790)])
def test_the_base_pitch_comes_from_the_rounded_pitch(diameter, published):
    transverse = math.atan(math.tan(math.radians(20)) / math.cos(math.radians(15.8)))
    assert flank_tolerances(5, 2013, 8, diameter, 100, 17, 15.8).base_pitch(transverse) == pytest.approx(
        published, 1e-5
    )


@pytest.mark.parametrize(
    ("sizes", "listed"),
    [
        ((14, 341.183, 360), (14, 50, 18, 15, 23, 18, 25, 40)),
        ((14, 1350.517, 360), (17, 78, 22, 18, 28, 19, 27, 63)),
        ((21, 378, 550), (18, 54, 21, 17, 27, 21, 29, 43)),
        ((21, -1953, 550), (22, 97, 27, 22, 35, 23, 32, 78)),
    ],
)
def test_the_edition_of_1995(sizes, listed):
    t = flank_tolerances(6, 1995, *sizes, teeth=24)
    profile = (t.profile_form, t.profile_slope, t.profile_total)
    assert (t.single_pitch, t.cumulative_pitch, *profile, t.helix_slope, t.helix_total, t.runout) == listed


def test_a_step_of_1995_holds_its_upper_end():
    at_the_ends = flank_tolerances(7, 1995, 3.5, 125, 40, 30)
    assert at_the_ends == flank_tolerances(7, 1995, 2.1, 51, 21, 30) != flank_tolerances(7, 1995, 3.6, 126, 41, 30)
    assert flank_tolerances(7, 1995, 0.5, 5, 4, 10) == flank_tolerances(7, 1995, 2, 20, 10, 10)


def test_a_tie_is_rounded_up():
    assert flank_tolerances(5, 2013, 2.5, 250, 20, 100).single_pitch == 6.5  # 6.25


@pytest.mark.parametrize(
    ("gear", "named"),
    [
        ((12, 2013, 2, 40, 20, 20), "classes 1 to 11"),
        ((7, 2013, 0.4, 40, 20, 100), "module of 0.5 to 70 mm"),
        ((7, 2013, 2, 40, 3, 20), "face width"),
        ((7, 2013, 2, 8, 20, 4), "number of teeth"),
        ((7, 2013, 2, 60, 20, 20, -46), "helix angle"),
        ((7, 1995, 40, 12000, 200, 300), "reference diameter of 5 to 10000 mm"),
    ],
)
def test_the_standard_is_not_extrapolated(gear, named):
    assert named in outside_flank_classes(*gear)
    with pytest.raises(ValueError, match=named):
        flank_tolerances(*gear)

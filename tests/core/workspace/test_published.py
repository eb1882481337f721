"""The articles' designs. Values called recomputed come from exact areas or fine rasters made apart from this code."""

import math

import numpy as np
import pytest
import shapely

from core.workspace.mechanisms import remote_motion


def annuli_area(degrees):
    """The table at one angle is the intersection of three annuli."""
    region = shapely.box(-999, -999, 999, 999)
    for gamma in np.radians([210, 330, 90]):
        centre = 400 * np.exp(1j * gamma) - 50 * np.exp(1j * (gamma + math.radians(degrees)))
        point = shapely.Point(centre.real, centre.imag)
        region &= point.buffer(500, 512) - point.buffer(200, 512)
    return region.area


@pytest.mark.parametrize(("degrees", "recomputed"), [(0, 78_391), (45, 72_028), (90, 41_936)])
def test_table_at_one_angle(model, degrees, recomputed):
    inner, outer = model("planar_3rpr", 0.25, planar={"angle_deg": [degrees, degrees]}).cover().area()
    assert annuli_area(degrees) == pytest.approx(recomputed, abs=2)
    assert inner < recomputed < outer < 1.005 * inner


def test_table_over_a_full_turn(model):
    result = model("planar_3rpr", 2).compute()
    for key, recomputed in (("pose_volume_mm2_rad", 279_337), ("area_mm2", 86_334), ("area_every_angle_mm2", 11_816)):
        assert result[key][0] < recomputed < result[key][1]
    assert np.diff(result["pose_volume_mm2_rad"]) < 286_567 - 272_211  # Codac 2.1.2 at the same resolution
    assert (np.array(result["inner_extent_mm"]) < (347, 331)).all()
    assert (np.array(result["extent_mm"]) > (347, 331)).all()


def test_tripod(model):
    result = model("tripod", 2).compute()
    assert result["volume_mm3"][0] < 8.66e6 < result["volume_mm3"][1] < 1.2 * result["volume_mm3"][0]
    assert result["extent_mm"] == pytest.approx([226, 260, 621], abs=4)  # as printed


@pytest.mark.parametrize(("angles", "recomputed"), [([-180, 180], 0.169e9), ([0, 180], 0.160e9)])
def test_robot_is_far_smaller_than_the_printed_volume(model, angles, recomputed):
    inner, outer = model("relative", 12, planar={"angle_deg": angles}).cover().volume()
    assert inner < recomputed < outer < 0.205e9


def test_delta(model):
    inner, outer = model("delta", 10, delta={"clearance_mm": 300}, limits={"frame_clearance": True}).cover().volume()
    assert inner < 1.4815e9 < outer < 1.11 * inner  # by sampling


def test_remote_centre_workspace_is_a_cone_between_spheres(model):
    result = model("remote_centre", 1).compute()
    exact = 2 * math.pi / 3 * (1 - math.cos(math.pi / 6)) * (120**3 - 50**3)
    assert result["volume_mm3"][0] < exact < result["volume_mm3"][1]
    assert result["arm.volume_mm3"] == pytest.approx(exact)


def test_remote_centre_inverse_as_printed(model):
    result = model(
        "remote_centre", 10, remote_centre={"position_mm": [0, 0, 10], "orientation_deg": [0, 30, 30]}
    ).compute()
    assert [*result["arm.angles_deg"], result["arm.insertion_mm"]] == pytest.approx([0, 0, 10])
    assert np.radians(result["arm.wrist_deg"]) == pytest.approx([0, 0.524, 0.524], abs=5e-4)
    assert result.verdict == "fail"  # 10 mm is short of the least insertion


def test_remote_centre_rates_as_printed_and_accelerations_as_recomputed(model):
    motion = {"velocity_mm_s": [1000] * 3, "acceleration_mm_s2": [200] * 3}
    arm = model("remote_centre", 10, remote_centre=motion).compute()["arm"]
    assert [*arm["rates_rad_s"], arm["rate_mm_s"]] == pytest.approx([10, -10, 1000])
    assert [*arm["accelerations_rad_s2"], arm["acceleration_mm_s2"]] == pytest.approx([202, -202, -19_800])
    assert arm["tracking_error_mm"] == pytest.approx(1.583, abs=1e-3)


def test_tracking_error_settles_at_the_steady_amplitude():
    errors = remote_motion.error_history(10, 10, 720, 12, np.linspace(0, 5, 5001))
    assert abs(errors[-1000:]).max() == pytest.approx(1.5835, abs=1e-4)

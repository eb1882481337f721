"""A path fits only if one continuous history of poses follows it."""

import numpy as np
import pytest

from benchmarks.passes_workspace_motion import follows, sampled_points
from core import Job
from core.workspace import INSIDE, OUTSIDE, WorkspaceInput, WorkspaceModel
from core.workspace.covering import Grid
from core.workspace.histories import follow
from core.workspace.histories.stations import stations_of
from core.workspace.part_files import Shape

TABLE = {"base_radius_mm": 400, "platform_radius_mm": 150, "leg_mm": [200, 500], "angle_deg": [-180, 180]}
TRIPOD = {"base_radius_mm": 400, "platform_radius_mm": 100, "leg_mm": [300, 600], "tool_offset_mm": 100}
TRIPOD |= {"psi_deg": [-90, 90], "theta_deg": [-90, 90]}
STIFF_HEAD = TRIPOD | {"psi_deg": [-1, 1], "theta_deg": [-1, 1]}
DESIGNS = {
    "planar_3rpr": {"resolution_mm": 3, "planar": TABLE},
    "tripod": {"resolution_mm": 3, "tripod": TRIPOD},
    "relative": {"resolution_mm": 8, "planar": TABLE, "tripod": STIFF_HEAD, "height_mm": 700},
    "remote_centre": {"resolution_mm": 2, "remote_centre": {"half_angle_deg": 30, "insertion_mm": [50, 120]}},
}


def design_of(mechanism, **changes):
    return {"mechanism": mechanism, "limits": {"costs": False}} | DESIGNS[mechanism] | changes


SHORT_TOOL = design_of("tripod", tripod=TRIPOD | {"tool_offset_mm": 30}, resolution_mm=1.5)


@pytest.fixture
def tried(tmp_path):
    def compute(mechanism, points, **changes):
        np.savetxt(tmp_path / "path.csv", points, "%.10g", ",", header="x,y,z", comments="")
        design = design_of(mechanism, part={"file": str(tmp_path / "path.csv")}, **changes)
        result = WorkspaceModel(WorkspaceInput(**design)).compute()
        return result, {check.key: check for check in result.checks}

    return compute


def driven(design, corners):
    mechanism, path = WorkspaceInput(**design).build(), Shape(np.stack([corners[:-1], corners[1:]], axis=1))
    return follow(mechanism, path, design["resolution_mm"] * mechanism.box_share, Job(), None, from_home=False).state


def test_a_move_that_needs_the_table_to_jump_fails_by_its_line(tried):
    corners = np.array([(-150.0, 110, 0), (-180, 130, 0), (70, 180, 0)])
    result, checks = tried("planar_3rpr", corners, resolution_mm=2)
    assert follows(design_of("planar_3rpr"), corners[:2], False)
    assert not follows(design_of("planar_3rpr"), corners, False)
    assert (checks["part"].status, checks["drive"].status, result["part.stop_line"]) == ("pass", "fail", 4)
    assert "line 4" in checks["drive"].advice
    assert "too long" in checks["drive"].advice or "too short" in checks["drive"].advice
    assert result.summary.startswith("The path cannot be driven")


@pytest.mark.parametrize(
    ("mechanism", "corners"),
    [
        ("planar_3rpr", [(-40, 0, 0), (40, 20, 0), (0, -30, 0)]),
        ("tripod", [(-20, 0, 400), (20, 10, 450), (0, -20, 380)]),
        ("relative", [(-40, 0, 250), (40, 20, 300), (0, -30, 280)]),
    ],
)
def test_a_path_in_the_middle_fits(tried, mechanism, corners):
    result, checks = tried(mechanism, corners)
    assert [checks[key].status for key in ("part", "drive", "part_singularity")] == ["pass"] * 3
    assert result.summary.startswith("The path fits.")
    assert result["part.stop_line"] is None


@pytest.mark.parametrize(
    ("design", "corners", "state"),
    [
        (design_of("planar_3rpr", resolution_mm=2), [(-24, -203, 0), (-218, 46, 0)], OUTSIDE),
        (design_of("tripod"), [(58, 92, 209), (-124, -5, 228)], INSIDE),
        (SHORT_TOOL, [(15, 24, 357), (-24, -2, 371)], OUTSIDE),
        (SHORT_TOOL, [(49, -29, 191), (-45, 6, 365)], OUTSIDE),
        (design_of("relative", resolution_mm=4), [(205, -56, 342), (-168, -143, 473)], OUTSIDE),
        (design_of("relative", resolution_mm=4), [(205, -56, 342), (0, 0, 400), (-100, -100, 473)], INSIDE),
    ],
)
def test_hard_paths_agree_with_sampled_poses(design, corners, state):
    assert driven(design, np.array(corners, float)) == state
    assert follows(design, np.array(corners, float), False, [(5, 240)]) == (state == INSIDE)


@pytest.mark.parametrize("mechanism", ["planar_3rpr", "tripod", "relative"])
def test_random_moves_that_are_driven_can_be_followed_by_sampled_poses(mechanism):
    design, random = design_of(mechanism), np.random.default_rng(3)
    moves = random.choice(sampled_points(design, random, 3000), (3, 2))
    proved = [move for move in moves if driven(design, move) == INSIDE]
    assert proved
    assert all(follows(design, move, False) for move in proved)


def test_a_table_with_a_full_turn_goes_on_through_the_end_of_its_range():
    """The same move needs angles on both sides of 0°, which is the seam of one range and the middle of the other."""
    corners = np.array([(-180.0, 130, 0), (0, 0, 0), (70, 180, 0)])
    ranges = [-180, 180], [0, 360], [10, 350]
    states = [driven(design_of("planar_3rpr", planar=TABLE | {"angle_deg": ends}), corners) for ends in ranges]
    assert [state == INSIDE for state in states] == [True, True, False]


def test_a_path_through_the_tables_singular_angle_is_warned_of(tried):
    result, checks = tried("planar_3rpr", [(-180, 130, 0), (0, 0, 0), (70, 180, 0)], resolution_mm=2)
    assert (checks["drive"].status, checks["part_singularity"].status) == ("pass", "warn")
    assert checks["part_singularity"].fixes[0].edits == {"limits.singularity_free": True}
    assert "not clear of singularities" in result.summary


def test_one_stray_move_in_forty_thousand_shows(tried):
    points = np.tile([(-30.0, 0, -90), (30, 0, -90)], (20_000, 1))
    points[31_001] = 55, 0, -90
    result, checks = tried("remote_centre", points)
    texts = {figure.key: figure.text for figure in result.figures}
    assert float(texts["part.unreachable_percent"]) > 0
    assert float(texts["part.reachable_percent"]) < 100
    assert (result["part.unreachable_moves"], result["part.stop_line"]) == (2, 31_003)
    assert "line 31003" in checks["part"].advice
    assert "leans too far" in checks["part"].advice


def test_stations_share_faces_and_hold_every_point_of_the_path():
    points = np.random.default_rng(0).uniform(0, 20, (30, 3))
    stations = stations_of(points, Grid((0.0, 0.0, 0.0), (1.0, 1.0, 1.0), (20, 20, 20)))
    assert (np.abs(np.diff(stations.boxes, axis=0)).sum(axis=1) == 1).all()
    for move, (first, last) in enumerate(zip([0, *stations.ends], stations.ends, strict=False)):
        sampled = np.linspace(points[move], points[move + 1], 500).astype(int)
        assert set(map(tuple, sampled.tolist())) <= set(map(tuple, stations.boxes[first : last + 1].tolist()))

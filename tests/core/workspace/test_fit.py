"""Parts and tool paths, in the remote-centre arm's workspace, where the answer is known in closed form."""

import numpy as np
import pytest
import trimesh

from core import InputError

CUBE = trimesh.creation.box((20, 20, 20))


def fitted(model, path, content, **part):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    result = model("remote_centre", 1.5, part={"file": str(path)} | part).compute()
    return result["part"], next(check.status for check in result.checks if check.key == "part")


@pytest.mark.parametrize(
    "content",
    [
        CUBE.export(file_type="stl"),
        b"solid cube".ljust(80) + CUBE.export(file_type="stl")[80:],
        CUBE.export(file_type="stl_ascii"),
        CUBE.export(file_type="stl_ascii").upper().replace("\n", "\r\n").encode("utf-16"),
    ],
    ids=["binary", "binary-headed-solid", "ascii", "ascii-utf16-capitals"],
)
def test_a_cube_fits_however_it_was_saved(model, tmp_path, content):
    part, status = fitted(model, tmp_path / "деталь 1.STL", content, shift_mm=[0, 0, -90])
    assert (part["size_mm"], part["reachable_percent"], status) == ([20, 20, 20], pytest.approx(100), "pass")


def test_unit_and_turn_place_the_part(model, tmp_path):
    bar = trimesh.creation.box((1, 2, 3)).export(file_type="stl")
    part, status = fitted(model, tmp_path / "bar.stl", bar, unit="inch", turn_deg=[90, 0, 90], shift_mm=[500, 0, 0])
    assert part["size_mm"] == pytest.approx([76.2, 25.4, 50.8])
    assert (part["unreachable_percent"], status) == (pytest.approx(100), "fail")


def test_a_triangle_is_tested_between_its_corners(model, tmp_path):
    """The plane z = -100 meets the cone in a disc, and all three corners are far outside it."""
    plane = trimesh.Trimesh([(-300, -200, -100), (300, -200, -100), (0, 300, -100)], [(0, 1, 2)])
    part, _ = fitted(model, tmp_path / "plane.stl", plane.export(file_type="stl"))
    exact = 100 * np.pi * 100**2 / 3 / plane.area
    assert 0.9 * exact < part["reachable_percent"] < exact < part["reachable_percent"] + part["undecided_percent"]


@pytest.mark.parametrize(
    "text",
    [
        "0,0,-20\n0,0,-120.0\n",
        "N;Z, mm;X, mm;Y, mm\r\n1;-20,0;0;0\r\n2;-120,0;0;0\r\n",
        "x y z feed\n0 0 -20 5\n0 0 -120 5",
    ],
)
def test_a_path_down_the_axis_is_reachable_between_the_spheres(model, tmp_path, text):
    part, status = fitted(model, tmp_path / "path.csv", text)
    assert 66 < part["reachable_percent"] <= 70 <= part["reachable_percent"] + part["undecided_percent"] < 74
    assert status == "fail"


@pytest.mark.parametrize(("depth", "status"), [(119.98, "pass"), (120, "warn"), (120.02, "fail")])
def test_a_path_is_decided_unless_it_ends_on_the_boundary(model, tmp_path, depth, status):
    assert fitted(model, tmp_path / "path.csv", f"0,0,-100\n0,0,-{depth}")[1] == status


def test_the_table_takes_a_path_of_x_and_y(model, tmp_path):
    (tmp_path / "path.csv").write_text("x,y\n-100,0\n100,0\n")
    result = model("planar_3rpr", 8, part={"file": str(tmp_path / "path.csv")}).compute()
    assert result["part.reachable_percent"] == pytest.approx(100)


def test_centring_moves_a_part_into_reach(model, tmp_path):
    CUBE.export(tmp_path / "cube.stl")
    part = {"file": str(tmp_path / "cube.stl"), "shift_mm": [300, 0, 0]}
    shift = model("remote_centre", 2, part=part).compute().actions[0].edits()["part.shift_mm"]
    assert model("remote_centre", 2, part=part | {"shift_mm": shift}).compute()["part.reachable_percent"] > 99.999


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.stl", b"", "not a whole STL"),
        ("a.stl", CUBE.export(file_type="stl")[:-30], "not a whole STL"),
        ("a.stl", CUBE.export(file_type="stl_ascii")[:-200], "not a whole STL"),
        ("a.stl", "solid\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 one 0\nendsolid", "not three numbers"),
        ("a.stl", "solid\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 nan 0\nendsolid", "not a number"),
        ("a.csv", "1,2\n3,4", "x, y and z"),
        ("a.csv", "1,2,3\n4,five,6", "line 2"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_file_is_refused_by_name(model, tmp_path, name, content, words):
    with pytest.raises(InputError, match=f"part.file: .*{words}"):
        fitted(model, tmp_path / name, content)

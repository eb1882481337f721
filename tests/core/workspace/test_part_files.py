"""Parts and paths in the formats and with the headings that people have."""

import io
import zipfile

import numpy as np
import openpyxl
import pytest
import trimesh

from core import InputError
from core.workspace import WorkspaceInput, WorkspaceModel
from core.workspace.inputs import PartInputs
from core.workspace.part_files import load_shape

BOX = trimesh.creation.box((4, 3, 2))
DELTA = {"base_radius_mm": 33.9, "platform_radius_mm": 0, "arm_mm": 170, "rod_mm": 320, "arm_deg": [-60, 90]}


@pytest.fixture
def saved(tmp_path):
    def save(name, content):
        (path := tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    return save


def size(file, **more):
    return np.ptp(load_shape(PartInputs(file=file, **more), planar=False).pieces, axis=(0, 1)).tolist()


def three_mf(unit):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(BOX.export(file_type="3mf"))) as source, zipfile.ZipFile(packed, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b'unit="millimeter"', f'unit="{unit}"'.encode()))
    return packed.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "scale"),
    [
        ("a.obj", lambda: BOX.export(file_type="obj"), 1),
        ("a.OBJ", lambda: "# This file uses centimeters as units\nmtllib gone.mtl\n" + BOX.export(file_type="obj"), 10),
        ("a.obj", lambda: "# Units in inches\n" + BOX.export(file_type="obj"), 25.4),
        ("a.ply", lambda: BOX.export(file_type="ply"), 1),
        (
            "a.ply",
            lambda: BOX.export(file_type="ply", encoding="ascii").replace(b"element", b"comment units: m\nelement", 1),
            1000,
        ),
        ("a.3mf", lambda: three_mf("inch"), 25.4),
        ("a.3mf", lambda: three_mf("micron"), 0.001),
        ("a.stl", lambda: BOX.export(file_type="stl") + bytes(777), 1),
        ("a.stl", lambda: BOX.export(file_type="stl") + b"saved by a scanner " * 9, 1),
        ("a.stl", lambda: BOX.export(file_type="stl_ascii").replace("endsolid", "end solid") + "\0\0", 1),
    ],
)
def test_a_part_in_its_stated_unit(saved, name, content, scale):
    assert size(saved(name, content())) == pytest.approx([4 * scale, 3 * scale, 2 * scale])


@pytest.mark.parametrize("rows", [0, 400], ids=["short", "long"])
@pytest.mark.parametrize(
    ("heading", "row", "wanted"),
    [
        ("time,px,py,pz", "9,4,3,2", [4, 3, 2]),
        ("# t x y z", "9 4 3 2", [4, 3, 2]),
        ("X (in),Y (in),Z (in)", "4,3,2", [101.6, 76.2, 50.8]),
        ("z_m;feed;y_m;x_m", "2;9;3;0,4", [400, 3000, 2000]),
        ("№;Координата Х, мм;Координата У, мм;Z", "1;4;3;2", [4, 3, 2]),
        ("v_x\tnozzle x\tY-Achse\ttcp_z", "9\t4\t3\t2", [4, 3, 2]),
        ("x,y,z", "1/2 in,3,2", [12.7, 3, 2]),
    ],
)
def test_a_path_s_columns(saved, heading, row, wanted, rows):
    zeros = "".join(c if c in ",;\t " else "0" for c in row.replace("0,4", "0").replace("1/2 in", "0"))
    file = saved("path.csv", "\n".join([heading, *[zeros] * (rows + 1), "", row]))
    assert size(file) == pytest.approx(wanted)
    assert load_shape(PartInputs(file=file), planar=False).lines[-1] == rows + 4


@pytest.mark.parametrize(
    ("name", "content", "complaint"),
    [
        ("a.csv", "0,0,0,0\n1,50,0,600", "4 columns and no heading.*columns ="),
        ("a.csv", "t,north,east,up\n0,1,2,3", "no column is known to hold 'X'"),
        ("a.csv", "X (in),Y,Z\n1,2,3", "'Y': has no unit"),
        ("a.csv", "# units: m\nx,y,z\n1,2,3", "the title says 'm'"),
        ("a.csv", "x (furlong),y,z\n1,2,3", "furlong"),
        ("a.csv", "x,y,z\n" + "1,2,3\n" * 400 + "1,5,2,3", "decimal commas"),
        ("a.csv", "x,y\n1,2", "x, y and z"),
        ("a.step", "ISO-10303-21;\nHEADER;\n#1=POINT(1,2);", r"no known format.*\.3mf.*G-code"),
        ("a.3mf", "not a zip", "not a whole 3MF"),
        ("a.obj", "v 0 0 0\nv 1 0 0", "no faces"),
        ("a.stl", bytes(80) + (5).to_bytes(4, "little") + BOX.export(file_type="stl")[84:], "goes on with more"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(saved, name, content, complaint):
    with pytest.raises(InputError, match=f"part.file: .*{complaint}"):
        size(saved(name, content))


def test_the_design_settles_columns_and_units(saved, tmp_path):
    assert size(
        saved("a.csv", "0,0,0,0\n9,4,3,2"), columns="#1 = skip; #2 = x_mm [cm]; #3 = y_mm; #4 = z_mm", unit="m"
    ) == [40, 3000, 2000]
    book = openpyxl.Workbook()
    for row in (["t", "x", "y", "z"], [0, 0, 0, 0], [9, 4, 3, 2]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert size(str(tmp_path / "a.xlsx"), unit="cm") == [40, 30, 20]


def test_the_result_says_how_the_file_was_read_and_what_it_leaves_out(saved):
    def computed(name, content, **more):
        part = {"file": saved(name, content), "shift_mm": [0, 0, -380], **more}
        inputs = WorkspaceInput(mechanism="delta", resolution_mm=10, delta=DELTA, limits={"costs": False}, part=part)
        result = WorkspaceModel(inputs).compute()
        return result, [check.key for check in result.checks if check.status != "pass"]

    program = "G21\nG1 X0 Y0 Z0\nG2 X20 I10\n"
    assert computed("a.nc", program)[1] == []
    assert computed("a.txt", program + "G28", unit="inch")[1] == ["followed", "unused.part.unit"]
    assert computed("a.nc", program + "G0 X400")[0].verdict == "fail"
    result, amiss = computed("a.csv", "t,x,y,z,yaw\n0,0,0,0,0\n1,9,0,0,45")
    assert amiss == ["orientation"] and "Left out: 't' (not needed), 'yaw'" in result.notes[0]

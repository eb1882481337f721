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
        ("a.obj", lambda: "# All dimensions in inches\n" + BOX.export(file_type="obj"), 25.4),
        ("a.obj", lambda: BOX.export(file_type="obj") + "\n# Einheit: Zoll", 25.4),
        ("a.obj", lambda: "# Flow meter for a 2 inch pipe\n" + BOX.export(file_type="obj"), 1),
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
        ("a.csv", "X (in),Y,Z\n1,2,3", "'Y', 'Z': has no unit"),
        ("a.csv", "# units: m\nx,y,z\n1,2,3", "line 1 says '# units: m'"),
        ("a.csv", "Incremental X,Incremental Y,Incremental Z\n1,2,3", "no column is known to hold 'X'"),
        ("a.csv", "x,y,z,unit\n1,2,3,mm\n1,2,3,Zoll", "several units"),
        ("a.csv", "x;y;z\n1.200;0;0\n12,5;0;0", "line 2: '1.200' is ambiguous"),
        ("a.csv", 'x,y,z\n"1,200",0,0\n0,12.5,0', "line 2: '1,200' is ambiguous"),
        ("a.csv", "x;y;z\n" + "0,5;0;0\n" * 400 + "1.5;0;0\n1.200;0;0", "line 403: '1.200' is ambiguous"),
        ("a.ply", BOX.export(file_type="ply", encoding="ascii").rsplit(b"\n", 7)[0], "not a whole PLY"),
        ("a.ply", BOX.export(file_type="ply")[:-26], "not a whole PLY"),
        ("a.csv", "x (furlong),y,z\n1,2,3", "furlong"),
        ("a.csv", "x,y,z\n" + "1,2,3\n" * 400 + "1,5,2,3", "decimal commas"),
        ("a.csv", "x,y\n1,2", "x, y and z"),
        ("a.dwg", "AC1032 drawing;\nHEADER;\n#1=POINT(1,2);", r"no known format.*\.3mf.*G-code"),
        ("a.step", "ISO-10303-21;\nHEADER;\n#1=POINT(1,2);", "not a whole STEP"),
        ("a.3mf", "not a zip", "not a whole 3MF"),
        ("a.obj", "v 0 0 0\nv 1 0 0", "no faces"),
        ("a.stl", bytes(80) + (5).to_bytes(4, "little") + BOX.export(file_type="stl")[84:], "goes on with more"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(saved, name, content, complaint):
    with pytest.raises(InputError, match=f"part.file: .*{complaint}"):
        size(saved(name, content))


ROWS = "0;0;0\n" * 400 + "4;3;2\n"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        *(
            ("a.csv", f"{title}\nx;y;z\n{ROWS}")
            for title in ("Tool path (in)", "Tool path [m]", "Координаты, м", "Alle Maße in Metern", "x;in inches")
        ),
        ("a.csv", f"x;y;z\n{ROWS}# all dimensions in inches"),
        ("a.csv", f"x;y;z;;Units;in\n{ROWS}"),
        *(("a.csv", f"x;y;z;Einheit\n0;0;0;{unit}\n4;3;2;{unit}") for unit in ("inches", "Zoll", "м")),
        ("a.csv", "x;y;z;Note\n" + "0;0;0;\n" * 400 + "4;3;2;from here in cm"),
        ("a.nc", "(PROGRAM IN INCHES)\nG0 X0 Y0 Z0\nX4 Y3 Z2"),
        ("a.obj", "# converted from inches\n" + BOX.export(file_type="obj")),
    ],
    ids=lambda value: value[:20],
)
def test_a_unit_in_a_remark_is_asked_about(saved, name, content):
    with pytest.raises(InputError, match="the key unit"):
        size(saved(name, content))
    assert size(saved(name, content), unit="cm") == [40, 30, 20]


@pytest.mark.parametrize(
    "content",
    [
        *(
            f"{title}\nx;y;z\n{ROWS}"
            for title in ("Tool path [mm]", "Flow meter in stock", "# 1/2 inch cutter", "Feed in m/min", "Путь в цехе")
        ),
        "x;y;z;Unit;Side\n0;0;0;mm;in\n4;3;2;mm;out",
        "x;y;z\n0;0;0\n1,5;0.25;0\n4.0;3;2",
        "Point;x;y;z\n" + "P;0;0;0\n" * 400 + "#P2;4;3;2",
    ],
    ids=lambda value: value[:20],
)
def test_ordinary_tables_are_not_asked_about(saved, content):
    assert size(saved("a.csv", content)) == [4, 3, 2]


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
    assert computed("a.nc", program + "G81 Z-900 R2")[0].summary.startswith("The moves that were followed fit;")
    steps = "Incremental moves\nx,y,z\n0,0,0\n9,0,0"
    assert (computed("a.csv", steps)[1], computed("a.csv", steps, columns="titles = skip")[1]) == (["positions"], [])
    assert computed("a.nc", program + "G0 X400")[0].verdict == "fail"
    result, amiss = computed("a.csv", "t,x,y,z,yaw\n0,0,0,0,0\n1,9,0,0,45")
    assert amiss == ["orientation"] and "Left out: 't' (not needed), 'yaw'" in result.notes[0]

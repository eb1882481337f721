"""STEP files: exact surfaces, names, units, assemblies, and the same solid as the STL."""

import math
import re

import numpy as np
import pytest
import shapely
from OCP.Bnd import Bnd_Box
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID

from benchmarks.shop import random_hob
from core.base.formats.mesh_files import read_mesh
from core.base.formats.step import facets, read_step, step_bytes
from core.base.geometry import brep
from core.base.geometry.brep.faces import parts_of
from core.base.geometry.curves import keyed_bore, polygon, round_loop
from core.base.geometry.shapes import rectangle
from core.base.results.result import Result, Solid
from core.base.running.errors import ExportError, InputError
from core.design import Design
from core.design.examples import example
from core.export import export_files, write_all
from core.hob import HobInput, HobModel


def surfaces(data):
    kinds = "PLANE|CYLINDRICAL_SURFACE|CONICAL_SURFACE|TOROIDAL_SURFACE|B_SPLINE_SURFACE_WITH_KNOTS"
    return set(re.findall(rf"= ({kinds})\(", data.decode("ascii")))


def computed(name, **edits):
    design, tool = Design.parse(example(name).text), example(name).tool
    return design.edited({f"{tool}.{key}": value for key, value in edits.items()}).compute(tool)


@pytest.mark.parametrize("name", ["bushing", "hot_pipe", "crank_bearing", "rotary_pump", "ball_reducer"])
def test_every_made_part_has_its_mesh_s_volume_and_place(name):
    for solid in [each for each in computed(name).solids if each.exact][:4]:
        shape, corners = read_step(step_bytes(solid.title, solid.exact())), solid.mesh.vertices
        assert brep.volume(shape) == pytest.approx(solid.mesh.volume, rel=0.005), solid.key
        points = facets(shape, 0.05).vertices
        assert [*points.min(axis=0), *points.max(axis=0)] == pytest.approx(
            [*corners.min(axis=0), *corners.max(axis=0)], abs=0.2
        )


def test_a_non_circular_gear_is_the_envelope_of_its_cutter():
    solid = computed("noncircular_gears-elliptical").solids[0]
    assert brep.volume(solid.exact()) == pytest.approx(solid.mesh.volume, rel=0.002)


def test_a_die_is_planes_cylinders_cones_and_its_two_radii():
    data = step_bytes("Die", computed("bushing").solids[0].exact())
    assert surfaces(data) == {"PLANE", "CYLINDRICAL_SURFACE", "CONICAL_SURFACE", "TOROIDAL_SURFACE"}
    assert b"SI_UNIT(.MILLI.,.METRE.)" in data


def test_a_helical_gear_s_flanks_are_the_involute_within_a_micrometre():
    table = {"module_mm": 8, "profile": "iso53_a", "gears": [{"teeth": 19, "helix_angle_deg": -25}]}
    data = step_bytes("Gear", HobModel(HobInput(**table)).compute().solids[1].exact())
    assert surfaces(data) == {"PLANE", "CYLINDRICAL_SURFACE", "B_SPLINE_SURFACE_WITH_KNOTS"}
    shape, helix = read_step(data), math.radians(-25)
    assert len(parts_of(shape, TopAbs_FACE)) == 6 * 19 + 2
    pitch, angle = 4 * 19 / math.cos(helix), math.atan(math.tan(math.radians(20)) / math.cos(helix))
    x, y, z = facets(shape, 0.1).vertices.T
    radius, base = np.hypot(x, y), pitch * math.cos(angle)
    on_flank = (radius > pitch - 4) & (radius < pitch + 7.9) & (z > 1e-6) & (z < 48 - 1e-6)
    from_middle = (np.arctan2(-x, y) - z * math.tan(helix) / pitch + math.pi / 19) % (2 * math.pi / 19) - math.pi / 19
    there = np.arccos(base / radius[on_flank])
    half = math.pi / 38 + math.tan(angle) - angle - np.tan(there) + there
    assert on_flank.sum() > 200
    assert np.abs(np.abs(from_middle[on_flank]) - half).max() * base < 1e-3


@pytest.mark.parametrize("seed", [5, 4])
def test_a_hob_is_valid_has_its_mesh_s_volume_and_holds_its_edge(seed):
    """A raked left-hand hob with thin teeth removed and helical gashes, and one with straight gashes."""
    table = random_hob(seed)
    result = HobModel(
        HobInput(**table | {"body": table["body"] | {"length_mm": 3.6 * table["module_mm"], "gashes": 8}})
    ).compute()
    solid = result.solids[0]
    shape = read_step(step_bytes("Hob", solid.exact()))
    assert brep.volume(shape) == pytest.approx(solid.mesh.volume, rel=0.005)
    rows = next(each for each in result.documents if each.name == "edge.csv").build().decode("utf-8").splitlines()
    for row in [row for row in rows if row.startswith("flank")][3::70]:
        radius, angle, z = map(float, row.split(",")[1:4])
        probe = brep.ball(1e-4, (radius * math.cos(math.radians(angle)), radius * math.sin(math.radians(angle)), z))
        near = [face for face in parts_of(shape, TopAbs_FACE) if _is_near(face, probe)]
        assert BRepExtrema_DistShapeShape(brep.compound(near), probe).Value() < 5e-3


def _is_near(face, probe):
    boxes = Bnd_Box(), Bnd_Box()
    for shape, box in zip((face, probe), boxes, strict=True):
        BRepBndLib.Add_s(shape, box, False)
    return boxes[0].Distance(boxes[1]) < 0.01


def test_thin_end_teeth_are_taken_off():
    body = {"edge": "involute", "length_mm": 23}
    table = {"module_mm": 2, "profile": "iso53_a", "gears": [{"teeth": 30}]}
    kept, removed = (
        HobModel(HobInput(**table, body=body | {"remove_thin_teeth": on})).compute() for on in (False, True)
    )

    def tip_corners(result):
        x, y, z = result.solids[0].mesh.vertices.T
        return z[np.hypot(x, y) > result["body.outside_diameter_mm"] / 2 - 1e-6]

    assert len(tip_corners(removed)) < len(tip_corners(kept))
    assert removed.solids[0].mesh.as_stored().fault() is None
    assert 0 < kept.solids[0].mesh.volume - removed.solids[0].mesh.volume < 0.01 * kept.solids[0].mesh.volume


def test_names_stay_text_and_an_assembly_keeps_its_places():
    ring = brep.prism(round_loop(10), 5, [keyed_bore(8, 2, 1)])
    moved = np.eye(4)
    moved[0, 3] = 30
    data = step_bytes("Пара 'A'); #1 = X \\", [("left", ring, np.eye(4)), ("right", brep.ball(2), moved)])
    assert rb"'\X2\041F\X0\\X2\0430\X0\\X2\0440\X0\\X2\0430\X0\ ''A''); #1 = X \\'" in data
    assert data.count(b"NEXT_ASSEMBLY_USAGE_OCCURRENCE") == 2
    assert facets(parts_of(read_step(data), TopAbs_SOLID)[1], 0.1).vertices[:, 0].min() == pytest.approx(28, abs=0.1)


def test_a_solid_that_is_not_valid_is_not_written_and_one_too_large_is_left_out(tmp_path):
    crossed = polygon([(0, 0), (4, 4), (4, 0), (0, 5)])
    many = polygon(shapely.get_coordinates(shapely.Point(0, 0).buffer(1000, quad_segs=3100))[:-1])
    solids = [
        Solid(key, key, None, lambda loop=loop: brep.prism(loop, 1)) for key, loop in (("a", crossed), ("b", many))
    ]
    files = [file for file in export_files("hob", None, Result("", [], [], solids=solids)) if ".step" in file.name]
    with pytest.raises(ExportError, match=r"hob-a\.step: it does not read back as a valid solid"):
        files[0].write(tmp_path / "a.step")
    told = []
    assert write_all(files[1:], tmp_path, left_out=told.append) == list(tmp_path.iterdir()) == []
    assert "12400 faces" in told[0]


def test_a_part_is_read_from_step_in_its_own_unit(tmp_path):
    data = step_bytes("Block", brep.prism(polygon(rectangle(0, 0, 3, 2)), 1))
    (tmp_path / "m.STP").write_bytes(data.replace(b"SI_UNIT(.MILLI.,.METRE.)", b"SI_UNIT($,.METRE.)"))
    assert np.ptp(read_mesh(tmp_path / "m.STP").corners, axis=(0, 1)) == pytest.approx([3000, 2000, 1000])
    (tmp_path / "cut.step").write_bytes(data[: len(data) // 2])
    with pytest.raises(InputError, match="not a whole STEP file"):
        read_mesh(tmp_path / "cut.step")

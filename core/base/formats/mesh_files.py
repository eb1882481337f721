"""The triangles of a part, from STL, OBJ, PLY, 3MF or STEP, with the unit that the file states."""

import io
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.formats.files import decode, read_bytes, unpacked_size
from core.base.formats.stated_units import units_declared
from core.base.inputs.units import convert
from core.base.running.errors import InputError

MESH_SUFFIXES = (".stl", ".obj", ".ply", ".3mf", ".step", ".stp")
#: A STEP part's facets lie this near to its faces, in mm.
STEP_TOLERANCE = 0.01
MAX_MESH_BYTES = 100 * 2**20  # two million triangles in a binary STL
_MAX_UNPACKED_BYTES = 200 * 2**20
_STL_HEADER, _STL_FACE = 84, np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_HEAD_BYTES = 4096
_MOST_COMMENTS = 1000  # that differ in more than their digits


@dataclass(frozen=True, eq=False)
class MeshFile:
    """(n, 3, 3) corners in the file's own unit. `unit` is empty if the file does not state one."""

    corners: NDArray[Any]
    kind: str
    unit: str = ""
    comments: Sequence[str] = ()

    @property
    def millimetres(self) -> float:
        """The length of the stated unit."""
        return convert(1, self.unit.lower(), "mm")


def read_mesh(path: Path | str) -> MeshFile:
    """Raises an `InputError` with an empty key."""
    content, name, suffix = read_bytes(path, MAX_MESH_BYTES), Path(path).name, Path(path).suffix.lower()
    if suffix == ".stl":
        return _stl(content, name)
    if suffix in (".step", ".stp"):
        return _step(content, name)
    try:
        mesh = _3mf(content) if suffix == ".3mf" else _obj(content) if suffix == ".obj" else _ply(content, name)
    except InputError:
        raise
    except Exception as error:  # trimesh fails on a damaged file in many ways
        raise InputError("", f"{name} is not a whole {suffix[1:].upper()} file: {str(error)[:100]}") from None
    if not len(mesh.corners):
        raise InputError("", f"{name} holds no faces")
    return mesh


def _stl(content: bytes, name: str) -> MeshFile:
    """The length tells a binary file from a text: many binary ones begin with the word "solid" too."""
    faces = int.from_bytes(content[_STL_HEADER - 4 : _STL_HEADER], "little")
    room = (len(content) - _STL_HEADER) // _STL_FACE.itemsize
    if 0 < faces <= room:
        with np.errstate(invalid="ignore"):  # a NaN is refused by the caller
            corners = np.frombuffer(content, _STL_FACE, room, _STL_HEADER)["corners"].astype(float)
        if room > faces and np.isin(corners[faces], corners[:faces]).any() and np.ptp(corners[faces], axis=0).any():
            raise InputError("", f"{name} says that it has {faces} triangles, but goes on with more; export it again")
        return _commented(corners[:faces], "binary STL", [content[: _STL_HEADER - 4].decode("latin-1").strip("\0 ")])
    text = decode(content).lower().replace(",", ".")
    found = re.findall(r"\bvertex\s+(\S+)\s+(\S+)\s+(\S+)", text)
    if not found or len(found) % 3 or not re.search(r"end[ \t_]*solid", text[text.rfind("vertex") :]):
        raise InputError("", f"{name} is not a whole STL file with at least one triangle")
    try:
        return _commented(np.array(found, float).reshape(-1, 3, 3), "ASCII STL", text[:200].splitlines()[:1])
    except ValueError:
        raise InputError("", f"{name} has a vertex that is not three numbers") from None


def _step(content: bytes, name: str) -> MeshFile:
    """OpenCASCADE converts the file's own unit, and places the parts of an assembly."""
    from core.base.formats.step import facets, read_step

    if b"END-ISO-10303-21" not in content[-_HEAD_BYTES:]:
        raise InputError("", f"{name} is not a whole STEP file")
    try:
        mesh = facets(read_step(content), STEP_TOLERANCE)
    except ValueError as error:
        raise InputError("", f"{name} cannot be read: {error}") from None
    return MeshFile(
        mesh.vertices[mesh.faces], f"STEP, converted from its own unit and meshed within {STEP_TOLERANCE} mm", "mm"
    )


def _obj(content: bytes) -> MeshFile:
    text = re.sub(r"(?m)^[ \t]+", "", decode(content)).replace("\t", " ")
    if re.search(r"(?m)^(?:surf|curv) ", text):
        raise InputError("", "the OBJ file has free-form surfaces; export it as a mesh")
    return _commented(_triangles(text.encode(), ".obj"), "OBJ", re.findall(r"#[^\r\n]*", text))


def _ply(content: bytes, name: str) -> MeshFile:
    head, _, body = content.partition(b"end_header")
    header = head[: 16 * _HEAD_BYTES].decode("utf-8", "replace")
    counts = {element: int(count) for element, count in re.findall(r"(?m)^element\s+(\S+)\s+(\d+)", header)}
    is_short = "format ascii" in header and len(body.strip().splitlines()) < sum(counts.values())
    if is_short or len(corners := _triangles(content, ".ply")) < counts.get("face", 0):
        raise InputError(
            "", f"{name} is not a whole PLY file: it ends before the {counts.get('face', 0)} faces it states"
        )
    return _commented(corners, "PLY", re.findall(r"(?m)^(?:comment|obj_info)[^\r\n]*", header))


def _commented(corners: NDArray[Any], kind: str, comments: Sequence[str]) -> MeshFile:
    """STL, OBJ and PLY have no place for a unit, but CAD programs name it in a comment."""
    distinct = list({re.sub(r"\d+", "", text): text for text in comments}.values())[:_MOST_COMMENTS]
    units = {unit for text in distinct for unit in units_declared(text)}
    return MeshFile(corners, kind, units.pop() if len(units) == 1 else "", distinct)


def _3mf(content: bytes) -> MeshFile:
    if unpacked_size(content) > _MAX_UNPACKED_BYTES:
        raise InputError("", f"the 3MF file unpacks to more than {_MAX_UNPACKED_BYTES >> 20} MB")
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        heads = [archive.open(name).read(_HEAD_BYTES) for name in archive.namelist() if name.lower().endswith(".model")]
    stated = (re.search(rb"<model\b[^>]*\sunit\s*=\s*[\"'](\w+)", head) for head in heads)
    units = {match[1].decode() if match else "millimeter" for match in stated}
    if len(units) != 1:
        raise InputError("", "the 3MF file must hold a model, all in one unit")
    return MeshFile(_triangles(content, ".3mf"), "3MF", units.pop())


def _triangles(content: bytes, suffix: str) -> NDArray[Any]:
    import trimesh

    scene = trimesh.load_scene(io.BytesIO(content), file_type=suffix[1:], process=False, skip_materials=True)
    meshes = [part for part in scene.dump() if isinstance(part, trimesh.Trimesh)]
    return np.concatenate([np.zeros((0, 3, 3)), *(np.asarray(mesh.triangles, float) for mesh in meshes)])

"""The triangles of a part, from STL, OBJ, PLY or 3MF, with the unit that the file states."""

import io
import re
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.formats.files import decode, read_bytes, unpacked_size
from core.base.inputs.units import convert
from core.base.running.errors import InputError

MESH_SUFFIXES = (".stl", ".obj", ".ply", ".3mf")
MAX_MESH_BYTES = 100 * 2**20  # two million triangles in a binary STL
_MAX_UNPACKED_BYTES = 200 * 2**20
_STL_HEADER, _STL_FACE = 84, np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_HEAD_BYTES = 4096
_UNIT_WORD = r"((?:milli|centi|micro)?met(?:er|re)s?|microns?|inch(?:es)?|feet|foot|[mc]?m|in|ft)\b"
_STATED_UNIT = re.compile(rf"\bunits?\b(?: are| in(?= \w))?[\s:=\"'(]*{_UNIT_WORD}|\buses {_UNIT_WORD} as units", re.I)


@dataclass(frozen=True, eq=False)
class MeshFile:
    """(n, 3, 3) corners in the file's own unit. `unit` is empty if the file does not state one."""

    corners: NDArray[Any]
    kind: str
    unit: str = ""

    @property
    def millimetres(self) -> float:
        """The length of the stated unit."""
        return convert(1, self.unit.lower(), "mm")


def read_mesh(path: Path | str) -> MeshFile:
    """Raises an `InputError` with an empty key."""
    content, name, suffix = read_bytes(path, MAX_MESH_BYTES), Path(path).name, Path(path).suffix.lower()
    if suffix == ".stl":
        return _stl(content, name)
    try:
        corners, unit = _3mf(content) if suffix == ".3mf" else _with_comments(content, suffix)
    except InputError:
        raise
    except Exception as error:  # trimesh fails on a damaged file in many ways
        raise InputError("", f"{name} is not a whole {suffix[1:].upper()} file: {str(error)[:100]}") from None
    if not len(corners):
        raise InputError("", f"{name} holds no faces")
    return MeshFile(corners, suffix[1:].upper(), unit)


def _stl(content: bytes, name: str) -> MeshFile:
    """The length tells a binary file from a text: many binary ones begin with the word "solid" too."""
    faces = int.from_bytes(content[_STL_HEADER - 4 : _STL_HEADER], "little")
    room = (len(content) - _STL_HEADER) // _STL_FACE.itemsize
    if 0 < faces <= room:
        with np.errstate(invalid="ignore"):  # a NaN is refused by the caller
            corners = np.frombuffer(content, _STL_FACE, room, _STL_HEADER)["corners"].astype(float)
        if room > faces and np.isin(corners[faces], corners[:faces]).any() and np.ptp(corners[faces], axis=0).any():
            raise InputError("", f"{name} says that it has {faces} triangles, but goes on with more; export it again")
        return MeshFile(corners[:faces], "binary STL", _unit_in(content[: _STL_HEADER - 4].decode("latin-1")))
    text = decode(content).lower().replace(",", ".")
    found = re.findall(r"\bvertex\s+(\S+)\s+(\S+)\s+(\S+)", text)
    if not found or len(found) % 3 or not re.search(r"end[ \t_]*solid", text[text.rfind("vertex") :]):
        raise InputError("", f"{name} is not a whole STL file with at least one triangle")
    try:
        return MeshFile(np.array(found, float).reshape(-1, 3, 3), "ASCII STL", _unit_in(text[:200].partition("\n")[0]))
    except ValueError:
        raise InputError("", f"{name} has a vertex that is not three numbers") from None


def _with_comments(content: bytes, suffix: str) -> tuple[NDArray[Any], str]:
    """OBJ and PLY have no place for a unit, but CAD programs name it in a comment."""
    if suffix == ".obj":
        text = re.sub(r"(?m)^[ \t]+", "", decode(content)).replace("\t", " ")
        if re.search(r"(?m)^(?:surf|curv) ", text):
            raise InputError("", "the OBJ file has free-form surfaces; export it as a mesh")
        content = text.encode()
    head = content[:_HEAD_BYTES].partition(b"end_header")[0].decode("utf-8", "replace")
    comments = re.findall(r"(?m)^(?:#|comment|obj_info).*", head)
    return _triangles(content, suffix), _unit_in("\n".join(comments))


def _3mf(content: bytes) -> tuple[NDArray[Any], str]:
    if unpacked_size(content) > _MAX_UNPACKED_BYTES:
        raise InputError("", f"the 3MF file unpacks to more than {_MAX_UNPACKED_BYTES >> 20} MB")
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        heads = [archive.open(name).read(_HEAD_BYTES) for name in archive.namelist() if name.lower().endswith(".model")]
    stated = (re.search(rb"<model\b[^>]*\sunit\s*=\s*[\"'](\w+)", head) for head in heads)
    units = {match[1].decode() if match else "millimeter" for match in stated}
    if len(units) != 1:
        raise InputError("", "the 3MF file must hold a model, all in one unit")
    return _triangles(content, ".3mf"), units.pop()


def _triangles(content: bytes, suffix: str) -> NDArray[Any]:
    import trimesh

    scene = trimesh.load_scene(io.BytesIO(content), file_type=suffix[1:], process=False, skip_materials=True)
    meshes = [part for part in scene.dump() if isinstance(part, trimesh.Trimesh)]
    return np.concatenate([np.zeros((0, 3, 3)), *(np.asarray(mesh.triangles, float) for mesh in meshes)])


def _unit_in(text: str) -> str:
    match = _STATED_UNIT.search(text)
    return (match[1] or match[2]).lower() if match else ""

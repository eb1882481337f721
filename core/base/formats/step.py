"""STEP files (ISO 10303-21, AP214) in millimetres, through OpenCASCADE. Import this only to write or read one."""

import io
import re
import threading
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from OCP.BRep import BRep_Tool
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.IFSelect import IFSelect_RetDone
from OCP.Message import Message
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_FACE, TopAbs_REVERSED, TopAbs_SOLID
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from core.base.geometry.brep.faces import Shape, parts_of, transformation
from core.base.geometry.brep.solids import compound, volume
from core.base.geometry.mesh import Mesh
from core.base.running.errors import ExportError

#: A part of an assembly: its name, its shape and its 4 x 4 placement.
Member = tuple[str, Shape, ArrayLike]

_MESH_ANGLE = 0.3  # radians between neighbouring facets
_translating = threading.Lock()  # OpenCASCADE's translators share their settings

Message.DefaultMessenger_s().ChangePrinters().Clear()  # or it reports to standard output, where the JSON goes


def step_bytes(name: str, content: Shape | Sequence[Member]) -> bytes:
    """A part or an assembly. Raises `ExportError` unless the file reads back as valid solids."""
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    tool, names = XCAFDoc_DocumentTool.ShapeTool_s(document.Main()), list[str]()

    def named(label: Shape, text: str) -> Shape:
        # OpenCASCADE would write raw UTF-8, so it gets a stand-in that is replaced below.
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(f"@name{len(names)}@"))
        names.append(text)
        return label

    if isinstance(content, Sequence):
        shapes, assembly = [shape for _, shape, _ in content], named(tool.NewShape(), name)
        for title, shape, matrix in content:
            part = named(tool.AddShape(shape, False), title)
            named(tool.AddComponent(assembly, part, TopLoc_Location(transformation(matrix))), title)
        tool.UpdateAssemblies()
    else:
        shapes = [content]
        named(tool.AddShape(content, False), name)
    with _translating:
        writer, stream = STEPCAFControl_Writer(), io.BytesIO()
        if not writer.Transfer(document) or writer.WriteStream(stream) != IFSelect_RetDone:
            raise ExportError("it could not be written as STEP")
    data = re.sub(rb"@name(\d+)@", lambda match: step_text(names[int(match[1])]), stream.getvalue())
    data = data.replace(b"Open CASCADE Shape Model", step_text(name), 1).replace(b"('Author')", b"('')", 1)
    read, written = parts_of(read_step(data), TopAbs_SOLID), parts_of(compound(shapes), TopAbs_SOLID)
    if not read or len(read) != len(written) or not all(map(_is_valid, read, written)):
        raise ExportError("it does not read back as a valid solid")
    return data


def _is_valid(read: Shape, written: Shape) -> bool:
    """The reader mends what it can. A solid that it had to cut up was not valid as written."""
    counts = {len(parts_of(each, TopAbs_FACE)) for each in (read, written)}
    return len(counts) == 1 and bool(BRepCheck_Analyzer(read, True, True).IsValid()) and volume(read) > 0


def step_text(text: str) -> bytes:
    """The inside of a STEP string: quotes and backslashes doubled, and all that is not plain ASCII by its code."""

    def coded(character: str) -> str:
        if " " <= character <= "~":
            return character * 2 if character in "'\\" else character
        code = ord(character)
        return f"\\X2\\{code:04X}\\X0\\" if code < 0x10000 else f"\\X4\\{code:08X}\\X0\\"

    return "".join(map(coded, " ".join(text.split()))).encode("ascii")


def read_step(data: bytes) -> Shape:
    """Everything in a file as one shape, in millimetres whatever its unit. Raises ValueError if it holds none."""
    with _translating:
        reader = STEPControl_Reader()
        if reader.ReadStream("part.step", io.BytesIO(data)) != IFSelect_RetDone or not reader.TransferRoots():
            raise ValueError("it is no STEP file, or holds no shape")
        return reader.OneShape()


def facets(shape: Shape, tolerance: float) -> Mesh:
    """The faces of a shape as triangles within a tolerance. Each face has vertices of its own."""
    BRepMesh_IncrementalMesh(shape, tolerance, False, _MESH_ANGLE, False)
    meshes = []
    for face in parts_of(shape, TopAbs_FACE):
        location = TopLoc_Location()
        if (found := BRep_Tool.Triangulation_s(TopoDS.Face(face), location)) is None:
            raise ValueError("one of its faces cannot be meshed")
        move = location.Transformation()
        points = [found.Node(index + 1).Transformed(move).Coord() for index in range(found.NbNodes())]
        triangles = np.array([found.Triangle(index + 1).Get() for index in range(found.NbTriangles())]) - 1
        meshes.append(
            Mesh(np.array(points), triangles[:, ::-1] if face.Orientation() == TopAbs_REVERSED else triangles)
        )
    if not meshes:
        raise ValueError("it holds no faces")
    return Mesh.joined(meshes)
